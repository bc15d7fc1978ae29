//! Exact integers that stay in a machine word for as long as they fit.

use crate::limits;
use janus_syntax::Width;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::{borrow::Cow, cmp::Ordering, fmt, sync::Arc};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds what fits `Small`, so equal values have equal forms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Arc<BigInt>),
}

impl Int {
    pub const ZERO: Int = Int(Repr::Small(0));

    /// Reads decimal, `0x` or `0b` digits after an optional sign. Gives nothing past the size limit.
    pub fn parse(text: &str) -> Option<Int> {
        if let Ok(small) = text.parse::<i64>() {
            return Some(small.into());
        }
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (radix, digits) = match unsigned.split_at_checked(2) {
            Some(("0x" | "0X", digits)) => (16, digits),
            Some(("0b" | "0B", digits)) => (2, digits),
            _ => (10, unsigned),
        };
        if digits.len() as u64 > limits::INTEGER_BITS || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        let magnitude = BigInt::parse_bytes(digits.as_bytes(), radix)?;
        let value = Int::from_big(if text.starts_with('-') { -magnitude } else { magnitude });
        if value.bits() <= limits::INTEGER_BITS { Some(value) } else { None }
    }

    #[inline]
    pub fn small(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(small) => Some(small),
            Repr::Big(_) => None,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.small() == Some(0)
    }

    /// The size of the magnitude.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(small) => (64 - small.unsigned_abs().leading_zeros()).into(),
            Repr::Big(big) => big.bits(),
        }
    }

    /// The value of this width that is congruent to this one.
    pub fn wrap(self, width: Width) -> Int {
        let low_word = || match &self.0 {
            Repr::Small(small) => *small as u64,
            Repr::Big(big) => {
                let magnitude = big.iter_u64_digits().next().unwrap_or(0);
                if big.is_negative() { magnitude.wrapping_neg() } else { magnitude }
            }
        };
        match width {
            Width::Unbounded => self,
            Width::Signed(bits) => ((low_word() << (64 - bits)) as i64 >> (64 - bits)).into(),
            Width::Unsigned(bits) => Int::from_wide((low_word() << (64 - bits) >> (64 - bits)).into()),
        }
    }

    pub fn fits(&self, width: Width) -> bool {
        self.clone().wrap(width) == *self
    }

    /// Decimal, but only the size of a number that is too long for a message.
    pub fn abbreviated(&self) -> String {
        match self.bits() {
            0..=1024 => self.to_string(),
            bits => format!("a number of {bits} bits"),
        }
    }

    pub fn hexadecimal(&self) -> String {
        format!("{:#x}", *self.big())
    }

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Repr::Small(small) => Cow::Owned(BigInt::from(*small)),
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }

    pub(crate) fn from_big(big: BigInt) -> Int {
        Int(big.to_i64().map_or_else(|| Repr::Big(Arc::new(big)), Repr::Small))
    }

    pub(crate) fn from_wide(wide: i128) -> Int {
        i64::try_from(wide).map_or_else(|_| Int::from_big(wide.into()), Int::from)
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(small: i64) -> Int {
        Int(Repr::Small(small))
    }
}

impl From<bool> for Int {
    fn from(truth: bool) -> Int {
        i64::from(truth).into()
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Int) -> Ordering {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Repr::Small(small) => small.fmt(f),
            Repr::Big(big) => big.fmt(f),
        }
    }
}
