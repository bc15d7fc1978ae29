//! Operators. A check is left out where the ranges of the operands show that it cannot fail.

use super::Emitter;
use crate::terms::{Range, Term, TermId};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, Signature};
use janus_guarded::{BIG, Interval, Narrowing, Operator};

impl Emitter<'_> {
    /// Names an operation. Nothing is computed or checked until its value is asked for.
    pub(super) fn binary(&mut self, operator: Operator, left: TermId, right: TermId) -> TermId {
        match (self.lessons.terms.constant(left), self.lessons.terms.constant(right)) {
            (Some(left), Some(right)) if let Some(result) = operator.apply(left, right) => {
                self.constant(result)
            }
            (_, Some(0)) if operator == Operator::Add => left,
            _ => self.term(Term::Binary(operator, left, right)),
        }
    }

    /// Whether `index` is from 0 up to `length`, without that.
    pub(super) fn below(&mut self, index: TermId, length: TermId) -> TermId {
        let (indices, lengths) = (self.lessons.terms.range(index), self.lessons.terms.range(length));
        if indices.low >= 0 && indices.high < lengths.low {
            self.constant(1)
        } else {
            self.term(Term::Below(index, length))
        }
    }

    pub(super) fn require_within(&mut self, term: TermId, Interval { low, span }: Interval) {
        let wanted = Range { low: low.into(), high: i128::from(low) + i128::from(span) };
        let Some(count) = span.checked_add(1) else { return };
        if !self.lessons.terms.range(term).is_within(wanted) {
            let (shift, count) = (self.constant(low.wrapping_neg()), self.constant(count as i64));
            let shifted = self.binary(Operator::Add, term, shift);
            let is_within = self.term(Term::Below(shifted, count));
            self.require(is_within);
        }
    }

    /// A value to branch on.
    pub(super) fn truth(&mut self, condition: TermId) -> ir::Value {
        let (comparison, left, right) = match *self.lessons.terms.get(condition) {
            Term::Below(left, right) => (IntCC::UnsignedLessThan, left, right),
            Term::Binary(operator, left, right) if let Some(comparison) = comparison(operator) => {
                (comparison, left, right)
            }
            _ => return self.value_of(condition),
        };
        let (left, right) = (self.value_of(left), self.value_of(right));
        self.builder.ins().icmp(comparison, left, right)
    }

    /// For a comparison.
    pub(super) fn truth_as_word(&mut self, comparison: TermId) -> ir::Value {
        let truth = self.truth(comparison);
        self.builder.ins().uextend(I64, truth)
    }

    pub(super) fn narrow(&mut self, Narrowing { bits, is_signed }: Narrowing, operand: TermId) -> ir::Value {
        let (word, unused) = (self.value_of(operand), 64 - i64::from(bits));
        let shifted = self.builder.ins().ishl_imm_s(word, unused);
        if is_signed {
            self.builder.ins().sshr_imm_s(shifted, unused)
        } else {
            self.builder.ins().ushr_imm_s(shifted, unused)
        }
    }

    pub(super) fn compute(&mut self, operator: Operator, left_term: TermId, right_term: TermId) -> ir::Value {
        let (left, right) = (self.value_of(left_term), self.value_of(right_term));
        match operator {
            Operator::Add => self.builder.ins().iadd(left, right),
            Operator::Subtract => self.builder.ins().isub(left, right),
            Operator::Multiply => self.builder.ins().imul(left, right),
            Operator::ShiftLeft => self.builder.ins().ishl(left, right),
            Operator::ShiftRight => self.builder.ins().sshr(left, right),
            Operator::UnsignedShiftRight => self.builder.ins().ushr(left, right),
            Operator::And => self.builder.ins().band(left, right),
            Operator::Or => self.builder.ins().bor(left, right),
            Operator::Xor => self.builder.ins().bxor(left, right),
            Operator::CheckedAdd => self.checked(Operator::Add, left_term, right_term),
            Operator::CheckedSubtract => self.checked(Operator::Subtract, left_term, right_term),
            Operator::CheckedMultiply => self.checked(Operator::Multiply, left_term, right_term),
            Operator::CheckedShiftLeft => {
                let result = self.builder.ins().ishl(left, right);
                let back = self.builder.ins().sshr(result, right);
                let loses_nothing = self.builder.ins().icmp(IntCC::Equal, back, left);
                self.give_up_unless(loses_nothing);
                result
            }
            Operator::Divide => self.divide(left_term, right_term).0,
            Operator::Remainder => self.divide(left_term, right_term).1,
            Operator::DivideEvenly => {
                let (quotient, remainder) = self.divide(left_term, right_term);
                self.give_up_if(remainder);
                quotient
            }
            Operator::UnsignedDivide => {
                self.require(right_term);
                self.builder.ins().udiv(left, right)
            }
            Operator::UnsignedRemainder => {
                self.require(right_term);
                self.builder.ins().urem(left, right)
            }
            Operator::Power => self.call_out(power, left, right),
            Operator::FixedMultiply => self.call_out(fixed_multiply, left, right),
            Operator::CheckedPower => {
                let result = self.call_out(checked_power, left, right);
                self.give_up_at_big(result);
                result
            }
            Operator::Equal
            | Operator::NotEqual
            | Operator::Less
            | Operator::LessOrEqual
            | Operator::Greater
            | Operator::GreaterOrEqual => {
                let comparison = self.term(Term::Binary(operator, left_term, right_term));
                self.truth_as_word(comparison)
            }
        }
    }

    /// A sum, difference or product that gives up rather than wrap.
    fn checked(&mut self, wrapping: Operator, left: TermId, right: TermId) -> ir::Value {
        let terms = &self.lessons.terms;
        let exact = Range::exact(wrapping, terms.range(left), terms.range(right));
        if exact.is_some_and(|exact| exact.is_within(Range::WORD)) {
            return self.compute(wrapping, left, right);
        }
        // With a constant, one comparison of the other operand is cheaper than asking for the overflow flag.
        match (wrapping, terms.constant(right)) {
            (Operator::Add, Some(constant)) => {
                let (comparison, end) = if constant > 0 {
                    (Operator::LessOrEqual, i64::MAX)
                } else {
                    (Operator::GreaterOrEqual, i64::MIN)
                };
                let bound = self.constant(end - constant);
                let has_room = self.binary(comparison, left, bound);
                self.require(has_room);
                return self.compute(wrapping, left, right);
            }
            (Operator::Multiply, Some(constant @ 1..)) => {
                self.require_within(left, Interval::new(i64::MIN / constant, i64::MAX / constant));
                return self.compute(wrapping, left, right);
            }
            _ => {}
        }
        let (left, right) = (self.value_of(left), self.value_of(right));
        let (result, overflows) = match wrapping {
            Operator::Add => self.builder.ins().sadd_overflow(left, right),
            Operator::Subtract => self.builder.ins().ssub_overflow(left, right),
            _ => self.builder.ins().smul_overflow(left, right),
        };
        self.give_up_if(overflows);
        result
    }

    /// The quotient, rounded down, and its remainder.
    fn divide(&mut self, dividend_term: TermId, divisor_term: TermId) -> (ir::Value, ir::Value) {
        let (dividend, divisor) = (self.value_of(dividend_term), self.value_of(divisor_term));
        let terms = &self.lessons.terms;
        let quotient = match terms.constant(divisor_term) {
            Some(constant @ 1..) if constant.count_ones() == 1 => {
                self.builder.ins().sshr_imm_s(dividend, i64::from(constant.ilog2()))
            }
            Some(1..) if terms.range(dividend_term).low >= 0 => self.builder.ins().udiv(dividend, divisor),
            Some(1..) => {
                // The complement of a negative number is not negative, and rounding that down rounds this down.
                let sign = self.builder.ins().sshr_imm_s(dividend, 63);
                let magnitude = self.builder.ins().bxor(dividend, sign);
                let quotient = self.builder.ins().udiv(magnitude, divisor);
                self.builder.ins().bxor(quotient, sign)
            }
            _ => self.divide_by_anything(dividend_term, divisor_term),
        };
        let product = self.builder.ins().imul(quotient, divisor);
        (quotient, self.builder.ins().isub(dividend, product))
    }

    fn divide_by_anything(&mut self, dividend: TermId, divisor: TermId) -> ir::Value {
        // The processor would trap at a zero divisor, and at the lowest word divided by -1.
        self.require(divisor);
        let (dividend, divisor) = (self.storable(dividend), self.value_of(divisor));
        let truncated = self.builder.ins().sdiv(dividend, divisor);
        let product = self.builder.ins().imul(truncated, divisor);
        let remainder = self.builder.ins().isub(dividend, product);
        let signs = self.builder.ins().bxor(remainder, divisor);
        let minus_one_if_signs_differ = self.builder.ins().sshr_imm_s(signs, 63);
        let correction = self.builder.ins().select(remainder, minus_one_if_signs_differ, remainder);
        self.builder.ins().iadd(truncated, correction)
    }

    fn call_out(
        &mut self,
        function: extern "C" fn(i64, i64) -> i64,
        left: ir::Value,
        right: ir::Value,
    ) -> ir::Value {
        let mut signature = Signature::new(self.builder.func.signature.call_conv);
        signature.params = vec![AbiParam::new(I64); 2];
        signature.returns = vec![AbiParam::new(I64)];
        let signature = self.builder.import_signature(signature);
        let address = self.builder.ins().iconst(I64, function as usize as i64);
        let call = self.builder.ins().call_indirect(signature, address, &[left, right]);
        self.builder.inst_results(call)[0]
    }
}

fn comparison(operator: Operator) -> Option<IntCC> {
    let comparisons = [
        (Operator::Equal, IntCC::Equal),
        (Operator::NotEqual, IntCC::NotEqual),
        (Operator::Less, IntCC::SignedLessThan),
        (Operator::LessOrEqual, IntCC::SignedLessThanOrEqual),
        (Operator::Greater, IntCC::SignedGreaterThan),
        (Operator::GreaterOrEqual, IntCC::SignedGreaterThanOrEqual),
    ];
    comparisons.into_iter().find(|&(known, _)| known == operator).map(|(_, comparison)| comparison)
}

// The operators that need a loop. `BIG` stands for giving up, which only the checked one does.

extern "C" fn power(base: i64, exponent: i64) -> i64 {
    Operator::Power.apply(base, exponent).unwrap_or(BIG)
}

extern "C" fn checked_power(base: i64, exponent: i64) -> i64 {
    Operator::CheckedPower.apply(base, exponent).unwrap_or(BIG)
}

extern "C" fn fixed_multiply(left: i64, right: i64) -> i64 {
    Operator::FixedMultiply.apply(left, right).unwrap_or(BIG)
}
