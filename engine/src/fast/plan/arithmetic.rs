//! Expressions as operations on words.
//!
//! An integer's *word* is the integer itself, but for a `u64`, whose word has the same bits. Where only the low
//! bits of a value matter, as inside a sum that wraps, nothing needs to be checked or wrapped on the way.

use super::places::Reader;
use janus_analysis::{Binary, Expr, ExprKind, Int, Unary};
use janus_guarded::{Interval, Narrowing, Operator, Value};
use janus_syntax::Width;

const U64: Width = Width::Unsigned(64);
/// The rules fault at an integer limit that sums and products of larger constants might reach.
const LARGEST_CONSTANT_BITS: u64 = 128;

impl Reader<'_> {
    /// The value, which gives up unless that is an `i64`.
    pub(super) fn signed(self, expression: &Expr) -> Option<Value> {
        let word = self.word(expression)?;
        Some(if may_use_top_bit(expression) { word.within(Interval::NON_NEGATIVE) } else { word })
    }

    /// The word of the value wrapped to `width`.
    pub(super) fn converted(self, expression: &Expr, width: Width) -> Option<Value> {
        match width {
            Width::Unbounded => self.signed(expression),
            _ if fits(expression, width) => self.word(expression),
            Width::Signed(bits) | Width::Unsigned(bits) => {
                Some(narrowed(self.low_bits(expression, bits)?, width))
            }
        }
    }

    pub(super) fn word(self, expression: &Expr) -> Option<Value> {
        let width = expression.width;
        if let Some(constant) = literal(expression) {
            let word = if width == U64 { constant.wrap(Width::Signed(64)) } else { constant };
            return Some(Value::Constant(word.small()?));
        }
        if let Some((operand, mask)) = as_masked(expression) {
            let low_bits = self.low_bits(operand, (64 - mask.leading_zeros()) as u8)?;
            return Some(Value::binary(Operator::And, low_bits, Value::Constant(mask)));
        }
        if let Width::Signed(bits) | Width::Unsigned(bits) = width
            && let Some(low_bits) = self.wrapping(expression, bits)
        {
            return Some(narrowed(low_bits?, width));
        }
        match &expression.kind {
            ExprKind::Load(place) => self.load(place),
            ExprKind::Query(query, place) => Some(narrowed(self.query(*query, place)?, width)),
            ExprKind::Unary(Unary::Not, operand) => Some(self.word(operand)?.is_zero()),
            ExprKind::Unary(Unary::Cast, operand) => self.converted(operand, width),
            ExprKind::Unary(Unary::Negate, operand) => {
                Some(Value::binary(Operator::CheckedMultiply, self.signed(operand)?, Value::Constant(-1)))
            }
            ExprKind::Unary(Unary::Complement, operand) => {
                Some(Value::binary(Operator::Xor, self.signed(operand)?, Value::Constant(-1)))
            }
            ExprKind::Binary(operator, operands) => self.binary(*operator, width, operands),
            ExprKind::ShortCircuit(operator, operands) => {
                let (left, right) = (self.word(&operands[0])?, self.truth(&operands[1])?);
                let is_or = *operator == Binary::Or;
                let choices =
                    if is_or { [left, Value::Constant(1), right] } else { [left, right, Value::Constant(0)] };
                Some(Value::Choose(Box::new(choices)))
            }
            ExprKind::Choose(parts) => {
                let [condition, if_true, if_false] = &**parts;
                let (if_true, if_false) = (self.converted(if_true, width)?, self.converted(if_false, width)?);
                Some(Value::Choose(Box::new([self.word(condition)?, if_true, if_false])))
            }
            ExprKind::Constant(_) | ExprKind::Invalid => None,
        }
    }

    /// A word whose lowest `bits` bits are those of the value.
    pub(super) fn low_bits(self, expression: &Expr, bits: u8) -> Option<Value> {
        if let Some(constant) = literal(expression) {
            let is_small_enough = constant.bits() <= LARGEST_CONSTANT_BITS;
            return if is_small_enough {
                constant.wrap(Width::Signed(64)).small().map(Value::Constant)
            } else {
                None
            };
        }
        let keeps_those_bits = match expression.width {
            Width::Unbounded => true,
            Width::Signed(own) | Width::Unsigned(own) => own >= bits,
        };
        if keeps_those_bits && let Some(low_bits) = self.wrapping(expression, bits) {
            return low_bits;
        }
        self.word(expression)
    }

    /// Nothing unless the low bits of the result follow from the low bits of the operands.
    /// Otherwise the plan for those bits, if there is one.
    fn wrapping(self, expression: &Expr, bits: u8) -> Option<Option<Value>> {
        let with = |operator, left: &Expr, right: Option<Value>| {
            Some(Value::binary(operator, self.low_bits(left, bits)?, right?))
        };
        if let ExprKind::Unary(operator, operand) = &expression.kind {
            return match operator {
                Unary::Negate => Some(with(Operator::Multiply, operand, Some(Value::Constant(-1)))),
                Unary::Complement => Some(with(Operator::Xor, operand, Some(Value::Constant(-1)))),
                Unary::Cast if expression.width != Width::Unbounded && !fits(operand, expression.width) => {
                    Some(self.low_bits(operand, bits))
                }
                Unary::Cast | Unary::Not => None,
            };
        }
        let ExprKind::Binary(operator, operands) = &expression.kind else { return None };
        let [left, right] = &**operands;
        let right_bits = || self.low_bits(right, bits);
        Some(match classify(*operator) {
            Class::Ring { wrapping, .. } => with(wrapping, left, right_bits()),
            Class::ShiftLeft => with(Operator::ShiftLeft, left, self.shift_count(right)),
            // An exact power may pass the integer limit.
            Class::Power if expression.width != Width::Unbounded => with(
                Operator::Power,
                left,
                self.signed(right).map(|power| power.within(Interval::NON_NEGATIVE)),
            ),
            Class::Power
            | Class::Division { .. }
            | Class::ShiftRight
            | Class::Fixed
            | Class::Logic(_)
            | Class::Comparison(_) => {
                return None;
            }
        })
    }

    /// An operation whose result is exact, or cannot be had from the low bits of its operands.
    fn binary(self, operator: Binary, width: Width, [left, right]: &[Expr; 2]) -> Option<Value> {
        let on_signed = |operator| Some(Value::binary(operator, self.signed(left)?, self.signed(right)?));
        let on_words = |operator| Some(Value::binary(operator, self.word(left)?, self.word(right)?));
        let are_unsigned = fits(left, U64) && fits(right, U64);
        match classify(operator) {
            Class::Ring { checked, .. } => on_signed(checked),
            Class::Power => on_signed(Operator::CheckedPower),
            Class::ShiftLeft => {
                Some(Value::binary(Operator::CheckedShiftLeft, self.signed(left)?, self.shift_count(right)?))
            }
            Class::Division { unsigned, .. }
                if are_unsigned && left.width == width && right.width == width =>
            {
                on_words(unsigned)
            }
            Class::Division { signed, .. } => {
                // Dividing by a positive number makes nothing larger.
                let is_positive = literal(right).is_some_and(|divisor| divisor > Int::ZERO);
                let stays_within = is_positive && fits(left, width) && fits(right, width);
                Some(if stays_within { on_signed(signed)? } else { narrowed(on_signed(signed)?, width) })
            }
            Class::ShiftRight => self.shift_right(operator, width, left, right),
            Class::Fixed => Some(narrowed(on_signed(Operator::FixedMultiply)?, width)),
            Class::Logic(operator) => Some(Value::binary(operator, self.truth(left)?, self.truth(right)?)),
            Class::Comparison(operator) if !are_unsigned => on_signed(operator),
            Class::Comparison(operator)
                if operator.commutes() || !may_use_top_bit(left) && !may_use_top_bit(right) =>
            {
                on_words(operator)
            }
            Class::Comparison(operator) => {
                // With their top bits flipped, unsigned words compare as signed ones do.
                let flipped =
                    |side| Some(Value::binary(Operator::Xor, self.word(side)?, Value::Constant(i64::MIN)));
                Some(Value::binary(operator, flipped(left)?, flipped(right)?))
            }
        }
    }

    fn shift_right(self, operator: Binary, width: Width, left: &Expr, right: &Expr) -> Option<Value> {
        let count = self.shift_count(right)?;
        let (shifted, operand) = match width {
            Width::Signed(bits) if operator == Binary::ShiftRightLogical => {
                let unsigned = self.converted(left, Width::Unsigned(bits))?;
                return Some(narrowed(Value::binary(Operator::UnsignedShiftRight, unsigned, count), width));
            }
            U64 if fits(left, U64) => (Operator::UnsignedShiftRight, self.word(left)?),
            _ => (Operator::ShiftRight, self.signed(left)?),
        };
        let result = Value::binary(shifted, operand, count);
        Some(if fits(left, width) { result } else { narrowed(result, width) })
    }

    fn shift_count(self, count: &Expr) -> Option<Value> {
        Some(self.word(count)?.within(Interval::new(0, 63)))
    }

    /// 0 or 1.
    fn truth(self, expression: &Expr) -> Option<Value> {
        let word = self.word(expression)?;
        Some(if is_truth(expression) {
            word
        } else {
            Value::binary(Operator::NotEqual, word, Value::Constant(0))
        })
    }
}

/// The operators, by how they are done on words.
enum Class {
    Ring { wrapping: Operator, checked: Operator },
    Power,
    ShiftLeft,
    ShiftRight,
    Division { signed: Operator, unsigned: Operator },
    Fixed,
    Logic(Operator),
    Comparison(Operator),
}

fn classify(operator: Binary) -> Class {
    let ring = |wrapping, checked| Class::Ring { wrapping, checked };
    match operator {
        Binary::Add => ring(Operator::Add, Operator::CheckedAdd),
        Binary::Subtract => ring(Operator::Subtract, Operator::CheckedSubtract),
        Binary::Multiply => ring(Operator::Multiply, Operator::CheckedMultiply),
        Binary::BitAnd => ring(Operator::And, Operator::And),
        Binary::BitOr => ring(Operator::Or, Operator::Or),
        Binary::Xor => ring(Operator::Xor, Operator::Xor),
        Binary::Power => Class::Power,
        Binary::ShiftLeft => Class::ShiftLeft,
        Binary::ShiftRight | Binary::ShiftRightLogical => Class::ShiftRight,
        Binary::Divide => Class::Division { signed: Operator::Divide, unsigned: Operator::UnsignedDivide },
        Binary::Remainder => {
            Class::Division { signed: Operator::Remainder, unsigned: Operator::UnsignedRemainder }
        }
        Binary::FixedMultiply => Class::Fixed,
        Binary::And => Class::Logic(Operator::And),
        Binary::Or => Class::Logic(Operator::Or),
        Binary::Equal => Class::Comparison(Operator::Equal),
        Binary::NotEqual => Class::Comparison(Operator::NotEqual),
        Binary::Less => Class::Comparison(Operator::Less),
        Binary::LessOrEqual => Class::Comparison(Operator::LessOrEqual),
        Binary::Greater => Class::Comparison(Operator::Greater),
        Binary::GreaterOrEqual => Class::Comparison(Operator::GreaterOrEqual),
    }
}

/// `e & 1023`, or `e % 128`, which is `e & 127` for negative numbers too, since `%` rounds down.
fn as_masked(expression: &Expr) -> Option<(&Expr, i64)> {
    let ExprKind::Binary(operator, operands) = &expression.kind else { return None };
    let constant = literal(&operands[1])?.small()?;
    let mask = if *operator == Binary::BitAnd && constant >= 0 {
        constant
    } else if *operator == Binary::Remainder && constant > 0 && constant.count_ones() == 1 {
        constant - 1
    } else {
        return None;
    };
    if Int::from(mask).fits(expression.width) { Some((&operands[0], mask)) } else { None }
}

/// A number, perhaps with a sign.
fn literal(expression: &Expr) -> Option<Int> {
    let number = if let ExprKind::Unary(_, operand) = &expression.kind { operand } else { expression };
    if let ExprKind::Constant(_) = number.kind { expression.constant() } else { None }
}

/// Whether it is always 0 or 1.
fn is_truth(expression: &Expr) -> bool {
    if let ExprKind::Binary(operator, _) = &expression.kind {
        return matches!(classify(*operator), Class::Logic(_) | Class::Comparison(_));
    }
    matches!(expression.kind, ExprKind::Unary(Unary::Not, _) | ExprKind::ShortCircuit(..))
}

/// Whether every value that the expression can have is one of `width`.
fn fits(expression: &Expr, width: Width) -> bool {
    if let Some(constant) = literal(expression) {
        return constant.fits(width);
    }
    is_truth(expression)
        || match (expression.width, width) {
            (_, Width::Unbounded) => true,
            (Width::Signed(own), Width::Signed(bits)) | (Width::Unsigned(own), Width::Unsigned(bits)) => {
                own <= bits
            }
            (Width::Unsigned(own), Width::Signed(bits)) => own < bits,
            (Width::Unbounded, _) | (Width::Signed(_), Width::Unsigned(_)) => false,
        }
}

/// Whether its word may be negative though it is not.
fn may_use_top_bit(expression: &Expr) -> bool {
    expression.width == U64 && !fits(expression, Width::Signed(64))
}

/// From the low bits of a value, the word of that value wrapped to `width`.
pub(super) fn narrowed(low_bits: Value, width: Width) -> Value {
    match width {
        Width::Unbounded | Width::Signed(64) | Width::Unsigned(64) => low_bits,
        Width::Signed(bits) => low_bits.narrow(Narrowing { bits, is_signed: true }),
        Width::Unsigned(bits) => low_bits.narrow(Narrowing { bits, is_signed: false }),
    }
}

/// From the word of an integer of `width`, its value. It gives up unless that is an `i64`.
pub(super) fn signed(word: Value, width: Width) -> Value {
    if width == U64 { word.within(Interval::NON_NEGATIVE) } else { word }
}

/// Gives up unless the value is one of `width`.
pub(super) fn fitting(value: Value, width: Width) -> Value {
    if let Width::Unbounded | Width::Signed(64) = width { value } else { value.within(range_of_width(width)) }
}

/// The `i64`s that are values of `width`.
pub(super) fn range_of_width(width: Width) -> Interval {
    match width {
        Width::Unbounded => Interval::new(i64::MIN, i64::MAX),
        Width::Signed(bits) => Interval::new(i64::MIN >> (64 - bits), i64::MAX >> (64 - bits)),
        Width::Unsigned(bits) => Interval::new(0, i64::MAX >> 63_u8.saturating_sub(bits)),
    }
}
