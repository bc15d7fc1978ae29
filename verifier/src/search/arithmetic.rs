//! Exact arithmetic for making inputs, in which a result past the limit of integers is simply zero.

use fastrand::Rng;
use janus_analysis::{Binary, Int};
use janus_syntax::Width;

pub(super) fn exact(operator: Binary, left: &Int, right: &Int) -> Int {
    operator.apply(left, right, Width::Unbounded).unwrap_or(Int::ZERO)
}

pub(super) fn sum(left: &Int, right: &Int) -> Int {
    exact(Binary::Add, left, right)
}

pub(super) fn difference(left: &Int, right: &Int) -> Int {
    exact(Binary::Subtract, left, right)
}

pub(super) fn negated(value: &Int) -> Int {
    difference(&Int::ZERO, value)
}

pub(super) fn magnitude(value: &Int) -> Int {
    if *value < Int::ZERO { negated(value) } else { value.clone() }
}

pub(super) fn power_of_two(exponent: u32) -> Int {
    exact(Binary::ShiftLeft, &1.into(), &i64::from(exponent).into())
}

/// The least and the greatest value of a fixed width.
pub(super) fn ends(width: Width) -> Option<[Int; 2]> {
    let below = |bits: u32| difference(&power_of_two(bits), &1.into());
    match width {
        Width::Unbounded => None,
        Width::Unsigned(bits) => Some([Int::ZERO, below(bits.into())]),
        Width::Signed(bits) => {
            Some([negated(&power_of_two(u32::from(bits) - 1)), below(u32::from(bits) - 1)])
        }
    }
}

pub(super) fn clamped(value: Int, width: Width) -> Int {
    match ends(width) {
        Some([least, greatest]) if !value.fits(width) => value.clamp(least, greatest),
        _ => value,
    }
}

/// A number from 0 to `count - 1`. `Rng::usize` would give other numbers where `usize` has 32 bits.
pub(super) fn below(rng: &mut Rng, count: usize) -> usize {
    rng.u64(..count.max(1) as u64) as usize
}

pub(super) fn one_in(rng: &mut Rng, count: usize) -> bool {
    below(rng, count) == 0
}

pub(super) fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> Option<&'a T> {
    items.get(below(rng, items.len()))
}

/// Not negative, and of at most `bits` bits. Each length is as likely as any other.
pub(super) fn of_any_length(rng: &mut Rng, bits: u64) -> Int {
    let length = rng.u64(0..=bits.min(62));
    rng.i64(0..1 << length).into()
}
