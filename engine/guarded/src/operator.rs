//! Arithmetic on words.

/// Unless its name says otherwise, an operator reads words as signed, and wraps round their ends.
/// A `Checked` one gives up where it would wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Reads the exponent as unsigned.
    Power,
    /// The shifts use only the low six bits of the count.
    ShiftLeft,
    ShiftRight,
    UnsignedShiftRight,
    And,
    Or,
    Xor,
    CheckedAdd,
    CheckedSubtract,
    CheckedMultiply,
    CheckedPower,
    CheckedShiftLeft,
    /// The divisions give up at a zero divisor, and where the quotient is no word. These two round down.
    Divide,
    Remainder,
    UnsignedDivide,
    UnsignedRemainder,
    /// Gives up unless there is no remainder.
    DivideEvenly,
    /// The classic `*/`.
    FixedMultiply,
    /// The comparisons give 0 or 1.
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Operator {
    /// Nothing where it gives up.
    #[inline(always)]
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        let count = right as u32 % 64;
        let rounds_down = |remainder: i64| remainder != 0 && (remainder < 0) != (right < 0);
        Some(match self {
            Operator::Add => left.wrapping_add(right),
            Operator::Subtract => left.wrapping_sub(right),
            Operator::Multiply => left.wrapping_mul(right),
            Operator::Power => wrapping_power(left, right as u64),
            Operator::ShiftLeft => left << count,
            Operator::ShiftRight => left >> count,
            Operator::UnsignedShiftRight => (left as u64 >> count) as i64,
            Operator::And => left & right,
            Operator::Or => left | right,
            Operator::Xor => left ^ right,
            Operator::CheckedAdd => left.checked_add(right)?,
            Operator::CheckedSubtract => left.checked_sub(right)?,
            Operator::CheckedMultiply => left.checked_mul(right)?,
            Operator::CheckedPower => left.checked_pow(u32::try_from(right).ok()?)?,
            Operator::CheckedShiftLeft if (left << count) >> count == left => left << count,
            Operator::CheckedShiftLeft => return None,
            Operator::Divide => left.checked_div(right)? - i64::from(rounds_down(left % right)),
            Operator::Remainder => {
                let remainder = left.checked_rem(right)?;
                if rounds_down(remainder) { remainder + right } else { remainder }
            }
            Operator::UnsignedDivide => (left as u64).checked_div(right as u64)? as i64,
            Operator::UnsignedRemainder => (left as u64).checked_rem(right as u64)? as i64,
            Operator::DivideEvenly if left.checked_rem(right)? == 0 => left / right,
            Operator::DivideEvenly => return None,
            Operator::FixedMultiply => janus_analysis::fixed_multiply_words(left, right),
            Operator::Equal => i64::from(left == right),
            Operator::NotEqual => i64::from(left != right),
            Operator::Less => i64::from(left < right),
            Operator::LessOrEqual => i64::from(left <= right),
            Operator::Greater => i64::from(left > right),
            Operator::GreaterOrEqual => i64::from(left >= right),
        })
    }

    /// For a comparison, the one that holds exactly when it does not.
    pub fn negation(self) -> Option<Operator> {
        const OPPOSITES: [(Operator, Operator); 3] = [
            (Operator::Equal, Operator::NotEqual),
            (Operator::Less, Operator::GreaterOrEqual),
            (Operator::Greater, Operator::LessOrEqual),
        ];
        let (first, second) =
            OPPOSITES.into_iter().find(|&(first, second)| self == first || self == second)?;
        Some(if self == first { second } else { first })
    }

    pub fn is_comparison(self) -> bool {
        self.negation().is_some()
    }

    pub fn commutes(self) -> bool {
        use Operator::{Add, And, CheckedAdd, CheckedMultiply, Equal, Multiply, NotEqual, Or, Xor};
        [Add, Multiply, And, Or, Xor, CheckedAdd, CheckedMultiply, Equal, NotEqual].contains(&self)
    }
}

fn wrapping_power(mut base: i64, mut exponent: u64) -> i64 {
    let mut result = 1_i64;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = result.wrapping_mul(base);
        }
        base = base.wrapping_mul(base);
        exponent /= 2;
    }
    result
}

/// Wrapping a word to fewer than 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Narrowing {
    pub bits: u8,
    pub is_signed: bool,
}

impl Narrowing {
    #[inline(always)]
    pub fn apply(self, word: i64) -> i64 {
        let unused = 64_u32.wrapping_sub(self.bits.into());
        let shifted = word.wrapping_shl(unused);
        if self.is_signed {
            shifted.wrapping_shr(unused)
        } else {
            (shifted as u64).wrapping_shr(unused) as i64
        }
    }
}

/// The words from `low` up to `low + span`. It may go round the ends of a word, and so leave out a middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: i64,
    pub span: u64,
}

impl Interval {
    pub const NON_ZERO: Interval = Interval::new(1, -1);
    pub const NON_NEGATIVE: Interval = Interval::new(0, i64::MAX);

    /// From `low` up to and including `high`.
    pub const fn new(low: i64, high: i64) -> Interval {
        Interval { low, span: high.wrapping_sub(low) as u64 }
    }

    #[inline(always)]
    pub fn contains(self, word: i64) -> bool {
        word.wrapping_sub(self.low) as u64 <= self.span
    }
}
