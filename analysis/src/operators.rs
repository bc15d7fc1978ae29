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
        use Binary::*;
        if let Some(outcomes) = self.outcomes() {
            return Ok(outcomes[(a.cmp(b) as i8 + 1) as usize].into());
        }
        let exact = match self {
            And => (!a.is_zero() && !b.is_zero()).into(),
            Or => (!a.is_zero() || !b.is_zero()).into(),
            Divide | Remainder if b.is_zero() => return Err(ArithmeticError::ZeroDivisor),
            Power => power(a, b, width)?,
            FixedMultiply => fixed_multiply(a, b),
            ShiftLeft | ShiftRight | ShiftRightLogical => self.shift(a, b, width)?,
            _ => match (a.small(), b.small()) {
                (Some(a), Some(b)) => Int::from_wide(self.ring(&i128::from(a), &i128::from(b))),
                _ => Int::from_big(self.ring::<BigInt>(&a.big(), &b.big())),
            },
        };
        within_limit(exact.wrap(width))
    }

    /// For a comparison, whether it holds when the left side is less, equal and greater.
    pub fn outcomes(self) -> Option<[bool; 3]> {
        Some(match self {
            Binary::Equal => [false, true, false],
            Binary::NotEqual => [true, false, true],
            Binary::Less => [true, false, false],
            Binary::LessOrEqual => [true, true, false],
            Binary::Greater => [false, false, true],
            Binary::GreaterOrEqual => [false, true, true],
            _ => return None,
        })
    }

    /// The operators that read the same for machine integers and big ones.
    fn ring<T: Integer>(self, a: &T, b: &T) -> T
    where
        for<'a> &'a T: num_traits::NumOps<&'a T, T>
            + std::ops::BitAnd<Output = T>
            + std::ops::BitOr<Output = T>
            + std::ops::BitXor<Output = T>,
    {
        match self {
            Binary::Add => a + b,
            Binary::Subtract => a - b,
            Binary::Multiply => a * b,
            Binary::Divide => a.div_floor(b),
            Binary::Remainder => a.mod_floor(b),
            Binary::BitAnd => a & b,
            Binary::BitOr => a | b,
            _ => a ^ b,
        }
    }

    fn shift(self, a: &Int, count: &Int, width: Width) -> Result<Int, ArithmeticError> {
        if *count < Int::ZERO {
            return Err(ArithmeticError::NegativeShift);
        }
        // Any larger count gives the same result, or passes the limit as well.
        let enough = if width == Width::Unbounded { limits::INTEGER_BITS + 1 } else { 64 };
        let count = count.small().map_or(enough, |count| enough.min(count as u64));
        let a = match (self, width) {
            (Binary::ShiftRightLogical, Width::Signed(bits)) => a.clone().wrap(Width::Unsigned(bits)),
            _ => a.clone(),
        };
        Ok(match (self, a.small()) {
            (Binary::ShiftLeft, Some(small)) if count < 64 => Int::from_wide(i128::from(small) << count),
            (Binary::ShiftLeft, _) => Int::from_big(&*a.big() << count),
            (_, Some(small)) => (small >> count.min(63)).into(),
            (_, None) => Int::from_big(&*a.big() >> count),
        })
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
    let affordable =
        |exponent: &i64| (base.bits() - 1).saturating_mul(*exponent as u64) <= limits::INTEGER_BITS;
    let exponent = exponent.small().filter(affordable).ok_or(ArithmeticError::TooLarge)? as u32;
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
