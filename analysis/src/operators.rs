//! What the operators mean: the paper's ⟦⊙⟧, for every width.

use crate::{Int, limits};
use janus_syntax::Width;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Pow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    /// The classic `*/`.
    FixedMultiply,
    ShiftLeft,
    ShiftRight,
    /// The classic `>>`, which shifts zeros into a fixed width.
    ShiftRightLogical,
    BitAnd,
    BitOr,
    Xor,
    /// `&&` on two values. Whether the second is evaluated is the expression's affair.
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// How the widths of a binary operator's operands and of its result depend on each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    /// All three have one width.
    Arithmetic,
    /// The result has the width of the left operand. The right one is a count.
    Counting,
    /// Each operand has its own width, and the result is 0 or 1.
    Logical,
    /// The operands have one width, and the result is 0 or 1. See [`Binary::outcomes`].
    Comparison([bool; 3]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    Complement,
    /// Only wraps to the expression's width.
    Cast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticError {
    ZeroDivisor,
    NegativeShift,
    NegativeExponent,
    TooLarge,
}

impl Binary {
    pub fn apply(self, a: &Int, b: &Int, width: Width) -> Result<Int, ArithmeticError> {
        let exact = match self {
            Binary::Add => exactly(a, b, |a, b| a + b, |a, b| a + b),
            Binary::Subtract => exactly(a, b, |a, b| a - b, |a, b| a - b),
            Binary::Multiply => exactly(a, b, |a, b| a * b, |a, b| a * b),
            Binary::Divide | Binary::Remainder if b.is_zero() => return Err(ArithmeticError::ZeroDivisor),
            Binary::Divide => exactly(a, b, Integer::div_floor, Integer::div_floor),
            Binary::Remainder => exactly(a, b, Integer::mod_floor, Integer::mod_floor),
            Binary::Power => power(a, b, width)?,
            Binary::FixedMultiply => fixed_multiply(a, b),
            Binary::ShiftLeft => shift_left(a, shift_count(b, width)?),
            Binary::ShiftRight => shift_right(a, shift_count(b, width)?),
            Binary::ShiftRightLogical => shift_right(&without_sign(a, width), shift_count(b, width)?),
            Binary::BitAnd => exactly(a, b, |a, b| a & b, |a, b| a & b),
            Binary::BitOr => exactly(a, b, |a, b| a | b, |a, b| a | b),
            Binary::Xor => exactly(a, b, |a, b| a ^ b, |a, b| a ^ b),
            Binary::And => (!a.is_zero() && !b.is_zero()).into(),
            Binary::Or => (!a.is_zero() || !b.is_zero()).into(),
            Binary::Equal => (a == b).into(),
            Binary::NotEqual => (a != b).into(),
            Binary::Less => (a < b).into(),
            Binary::LessOrEqual => (a <= b).into(),
            Binary::Greater => (a > b).into(),
            Binary::GreaterOrEqual => (a >= b).into(),
        };
        within_limit(exact.wrap(width))
    }

    /// For a comparison, whether it holds when the left side is less, equal and greater.
    pub fn outcomes(self) -> Option<[bool; 3]> {
        match self.family() {
            Family::Comparison(outcomes) => Some(outcomes),
            Family::Arithmetic | Family::Counting | Family::Logical => None,
        }
    }

    pub(crate) fn family(self) -> Family {
        match self {
            Binary::Add
            | Binary::Subtract
            | Binary::Multiply
            | Binary::Divide
            | Binary::Remainder
            | Binary::FixedMultiply
            | Binary::BitAnd
            | Binary::BitOr
            | Binary::Xor => Family::Arithmetic,
            Binary::Power | Binary::ShiftLeft | Binary::ShiftRight | Binary::ShiftRightLogical => {
                Family::Counting
            }
            Binary::And | Binary::Or => Family::Logical,
            Binary::Equal => Family::Comparison([false, true, false]),
            Binary::NotEqual => Family::Comparison([true, false, true]),
            Binary::Less => Family::Comparison([true, false, false]),
            Binary::LessOrEqual => Family::Comparison([true, true, false]),
            Binary::Greater => Family::Comparison([false, false, true]),
            Binary::GreaterOrEqual => Family::Comparison([false, true, true]),
        }
    }
}

impl Unary {
    pub fn apply(self, a: Int, width: Width) -> Result<Int, ArithmeticError> {
        match self {
            Unary::Negate => Binary::Subtract.apply(&Int::ZERO, &a, width),
            Unary::Complement => Binary::Subtract.apply(&Int::from(-1), &a, width),
            Unary::Not => Ok(a.is_zero().into()),
            Unary::Cast => Ok(a.wrap(width)),
        }
    }
}

/// Uses machine integers where both operands fit a word, since no result then overflows two.
fn exactly(
    a: &Int,
    b: &Int,
    on_words: impl FnOnce(&i128, &i128) -> i128,
    on_big: impl FnOnce(&BigInt, &BigInt) -> BigInt,
) -> Int {
    match (a.small(), b.small()) {
        (Some(a), Some(b)) => Int::from_wide(on_words(&a.into(), &b.into())),
        _ => Int::from_big(on_big(&a.big(), &b.big())),
    }
}

fn shift_count(count: &Int, width: Width) -> Result<u64, ArithmeticError> {
    if *count < Int::ZERO {
        return Err(ArithmeticError::NegativeShift);
    }
    // Any larger count gives the same result, or passes the limit as well.
    let enough = if width == Width::Unbounded { limits::INTEGER_BITS + 1 } else { 64 };
    Ok(count.small().map_or(enough, |count| enough.min(count as u64)))
}

fn shift_left(a: &Int, count: u64) -> Int {
    match a.small() {
        Some(small) if count < 64 => Int::from_wide(i128::from(small) << count),
        _ => Int::from_big(&*a.big() << count),
    }
}

fn shift_right(a: &Int, count: u64) -> Int {
    match a.small() {
        Some(small) => (small >> count.min(63)).into(),
        None => Int::from_big(&*a.big() >> count),
    }
}

/// The same bits, read as an unsigned number.
fn without_sign(a: &Int, width: Width) -> Int {
    match width {
        Width::Signed(bits) => a.clone().wrap(Width::Unsigned(bits)),
        Width::Unsigned(_) | Width::Unbounded => a.clone(),
    }
}

fn within_limit(value: Int) -> Result<Int, ArithmeticError> {
    if value.bits() > limits::INTEGER_BITS { Err(ArithmeticError::TooLarge) } else { Ok(value) }
}

fn power(base: &Int, exponent: &Int, width: Width) -> Result<Int, ArithmeticError> {
    if *exponent < Int::ZERO {
        return Err(ArithmeticError::NegativeExponent);
    }
    if width != Width::Unbounded {
        return Ok(Int::from_big(base.big().modpow(&exponent.big(), &(BigInt::from(1) << 64))));
    }
    if base.bits() <= 1 {
        // The powers of -1, 0 and 1 depend only on whether the exponent is zero, odd or even.
        let reduced: u8 = if exponent.is_zero() { 0 } else { 2 - u8::from(exponent.big().is_odd()) };
        return Ok(Int::from_big(Pow::pow(&*base.big(), reduced)));
    }
    let exponent = exponent.small().ok_or(ArithmeticError::TooLarge)? as u64;
    if (base.bits() - 1).saturating_mul(exponent) > limits::INTEGER_BITS {
        return Err(ArithmeticError::TooLarge);
    }
    let exponent = exponent as u32;
    let small = base.small().and_then(|base| base.checked_pow(exponent));
    Ok(small.map_or_else(|| Int::from_big(Pow::pow(&*base.big(), exponent)), Int::from))
}

/// The product of two fractions of 2³¹, summed bit by bit as the classic interpreter does.
fn fixed_multiply(a: &Int, b: &Int) -> Int {
    if let (Some(a), Some(b)) = (a.small(), b.small()) {
        return fixed_multiply_words(a, b).into();
    }
    let low_word = a.big().iter_u64_digits().next().unwrap_or(0);
    let sum: BigInt = fraction_shifts(low_word).map(|p| BigInt::from(b.big().magnitude() >> p)).sum();
    Int::from_big(if (*a < Int::ZERO) != (*b < Int::ZERO) { -sum } else { sum })
}

/// `a */ b`, which never overflows a word.
pub fn fixed_multiply_words(a: i64, b: i64) -> i64 {
    let sum = fraction_shifts(a.unsigned_abs()).map(|p| b.unsigned_abs() >> p).sum::<u64>() as i64;
    if (a < 0) != (b < 0) { -sum } else { sum }
}

fn fraction_shifts(magnitude: u64) -> impl Iterator<Item = u32> {
    (1..32).filter(move |p| magnitude >> (31 - p) & 1 == 1)
}
