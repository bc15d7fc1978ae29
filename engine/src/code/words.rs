//! Arithmetic on machine words. Nothing as a result means that a word cannot hold it, or that it faults.

use super::*;

impl Interval {
    #[inline]
    pub(super) fn holds(self, value: i64) -> bool {
        value.wrapping_sub(self.low) as u64 <= self.span
    }
}

impl Outcomes {
    pub(super) fn new([less, equal, greater]: [bool; 3]) -> Outcomes {
        Outcomes(u8::from(less) | u8::from(equal) << 1 | u8::from(greater) << 2)
    }

    #[inline]
    pub(super) fn hold(self, left: i64, right: i64) -> bool {
        self.0 >> (u8::from(left >= right) + u8::from(left > right)) & 1 == 1
    }
}

#[inline]
pub(super) fn narrow(value: i64, unused: u8) -> i64 {
    value.wrapping_shl(unused.into()).wrapping_shr(unused.into())
}

/// Nothing if the result is a `u64` that no word holds.
#[inline]
pub(super) fn wrap(value: i64, width: Width) -> Option<i64> {
    match width {
        Width::Unbounded => Some(value),
        Width::Signed(bits) => Some(narrow(value, 64 - bits)),
        Width::Unsigned(bits) => i64::try_from(value as u64 & u64::MAX >> (64 - bits)).ok(),
    }
}

#[inline(always)]
pub(super) fn modulo(value: i64, divisor: u32, reciprocal: u64) -> Option<i64> {
    match u32::try_from(value) {
        Ok(small) => {
            Some(((u128::from(reciprocal.wrapping_mul(small.into())) * u128::from(divisor)) >> 64) as i64)
        }
        Err(_) => {
            std::hint::cold_path();
            value.checked_rem_euclid(divisor.into())
        }
    }
}

/// The offset of a cell in an array of exactly `rank` dimensions.
#[inline]
pub(super) fn offset(words: &[i64], shape: i64, registers: &[i64], first: u8, rank: u8) -> Option<usize> {
    let dimensions = words.get(shape as usize..)?.get(..2 * usize::from(rank))?.chunks_exact(2);
    let (mut offset, mut stride) = (0, 1);
    for (&index, dimension) in registers.get(first.into()..usize::from(first + rank))?.iter().zip(dimensions)
    {
        (stride != 0 && (index as u64) < dimension[0] as u64).then_some(())?;
        stride = dimension[1];
        offset += index * stride.max(1);
    }
    (stride == 0).then_some(offset as usize)
}

/// `*=` and `/=` must lose nothing; the other updates are plain operations.
#[inline]
pub(super) fn update(operator: Binary, width: Width, old: i64, operand: i64) -> Option<i64> {
    let exact = match operator {
        Binary::Multiply => old.checked_mul(operand).filter(|_| operand != 0)?,
        Binary::Divide => (old.checked_rem(operand)? == 0).then(|| old / operand)?,
        _ => return binary(operator, width, old, operand),
    };
    wrap(exact, width).filter(|&wrapped| wrapped == exact)
}

#[inline(always)]
pub(super) fn binary(operator: Binary, width: Width, a: i64, b: i64) -> Option<i64> {
    let modular =
        |(result, overflowed): (i64, bool)| (!overflowed || width != Width::Unbounded).then_some(result);
    let count = || u32::try_from(b).ok().filter(|&count| count < 64);
    let rounds_down = |remainder: i64| remainder != 0 && (remainder < 0) != (b < 0);
    let result = match operator {
        Binary::Add => modular(a.overflowing_add(b))?,
        Binary::Subtract => modular(a.overflowing_sub(b))?,
        Binary::Multiply => modular(a.overflowing_mul(b))?,
        Binary::Divide => a.checked_div(b)? - i64::from(rounds_down(a % b)),
        Binary::Remainder => a.checked_rem(b).map(|rest| if rounds_down(rest) { rest + b } else { rest })?,
        Binary::ShiftLeft => count().and_then(|count| modular((a << count, a << count >> count != a)))?,
        Binary::ShiftRight => a >> count()?,
        Binary::ShiftRightLogical => match width {
            Width::Signed(bits) => ((a as u64 & u64::MAX >> (64 - bits)) >> count()?) as i64,
            _ => a >> count()?,
        },
        Binary::Power => a.checked_pow(u32::try_from(b).ok()?)?,
        Binary::FixedMultiply => janus_analysis::fixed_multiply_words(a, b),
        Binary::BitAnd => a & b,
        Binary::BitOr => a | b,
        Binary::Xor => a ^ b,
        Binary::And => return Some(i64::from(a != 0 && b != 0)),
        Binary::Or => return Some(i64::from(a != 0 || b != 0)),
        Binary::Equal => return Some(i64::from(a == b)),
        Binary::NotEqual => return Some(i64::from(a != b)),
        Binary::Less => return Some(i64::from(a < b)),
        Binary::LessOrEqual => return Some(i64::from(a <= b)),
        Binary::Greater => return Some(i64::from(a > b)),
        Binary::GreaterOrEqual => return Some(i64::from(a >= b)),
    };
    wrap(result, width)
}
