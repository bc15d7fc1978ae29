//! Wrapping and the bitwise operators. An update and its inverse cancel here, before any solver is asked.

use super::{Interval, Linear, Node, Operation, Term, Terms};
use janus_syntax::Width;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::collections::BTreeSet;

fn bits_of(width: Width) -> Option<u64> {
    match width {
        Width::Signed(bits) | Width::Unsigned(bits) => Some(bits.into()),
        Width::Unbounded => None,
    }
}

/// The number from `low` up to `low + 2^bits` that is congruent to `value`.
fn congruent(value: &BigInt, low: &BigInt, bits: u64) -> BigInt {
    (value - low).mod_floor(&(BigInt::one() << bits)) + low
}

impl Terms {
    pub(crate) fn wrap(&mut self, width: Width, term: Term) -> Term {
        let range = Interval::of_width(width);
        let (Some(bits), Some(low)) = (bits_of(width), &range.low) else { return term };
        if self.interval(term).is_within(&range) {
            return term;
        }
        let sum = self.modulo(term, bits);
        if sum.parts.is_empty() {
            return self.number(congruent(&sum.constant, low, bits));
        }
        let term = self.sum(sum);
        if self.interval(term).is_within(&range) { term } else { self.intern(Node::Wrap(width, term)) }
    }

    /// The simplest sum that has the same low bits.
    fn modulo(&self, term: Term, bits: u64) -> Linear {
        let outer = self.linear(term);
        let mut sum = Linear { constant: outer.constant, ..Linear::default() };
        for (mut part, factor) in outer.parts {
            if let Node::Wrap(width, inner) = self.node(part)
                && bits_of(*width) >= Some(bits)
            {
                part = *inner;
            }
            sum.add(&self.linear(part), &factor);
        }
        let low = -(BigInt::one() << (bits - 1));
        for number in sum.parts.values_mut().chain([&mut sum.constant]) {
            *number = congruent(number, &low, bits);
        }
        sum.parts.retain(|_, factor| !factor.is_zero());
        sum
    }

    pub(crate) fn xor(&mut self, operands: &[Term]) -> Term {
        let (mut constant, mut odd) = (BigInt::zero(), BTreeSet::new());
        let mut pending = operands.to_vec();
        while let Some(operand) = pending.pop() {
            if let Node::Xor(inner) = self.node(operand) {
                pending.extend(inner);
            } else if let Some(value) = self.as_number(operand) {
                constant ^= value;
            } else if !odd.insert(operand) {
                odd.remove(&operand);
            }
        }
        let mut operands: Vec<Term> = odd.into_iter().collect();
        if !constant.is_zero() || operands.is_empty() {
            operands.push(self.number(constant));
        }
        if let [only] = operands[..] { only } else { self.intern(Node::Xor(operands)) }
    }

    pub(crate) fn bit_and(&mut self, left: Term, right: Term) -> Term {
        if let (Some(a), Some(b)) = (self.as_number(left), self.as_number(right)) {
            let value = a & b;
            return self.number(value);
        }
        for (value, mask) in [(left, right), (right, left)] {
            let Some(mask) = self.as_number(mask) else { continue };
            let above: BigInt = mask + 1;
            if above.is_zero() {
                return value;
            }
            if (mask & &above).is_zero() {
                let modulus = self.number(above);
                return self.remainder(value, modulus);
            }
        }
        if left == right {
            return left;
        }
        self.intern(Node::Operation(Operation::BitAnd, left.min(right), left.max(right)))
    }

    pub(crate) fn bit_or(&mut self, left: Term, right: Term) -> Term {
        if let (Some(a), Some(b)) = (self.as_number(left), self.as_number(right)) {
            let value = a | b;
            return self.number(value);
        }
        if left == right || right == Term::ZERO {
            return left;
        }
        if left == Term::ZERO {
            return right;
        }
        self.intern(Node::Operation(Operation::BitOr, left.min(right), left.max(right)))
    }
}
