//! What the operators of Janus mean, as terms. The tests compare each with the machine's, at the edges of each
//! width.

use super::term::{Term, Terms};
use janus_analysis::{Binary, Int, Unary};
use janus_syntax::Width;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// Shifting a fixed width any further changes nothing.
const LONGEST_SHIFT: u64 = 64;

pub(super) fn to_big(value: &Int) -> BigInt {
    match value.small() {
        Some(small) => small.into(),
        None => value.to_string().parse().expect("an integer prints as decimal digits"),
    }
}

pub(super) fn unary(terms: &mut Terms, operator: Unary, operand: Term, width: Width) -> Term {
    let exact = match operator {
        Unary::Negate => terms.negate(operand),
        Unary::Complement => {
            let negated = terms.negate(operand);
            terms.offset(negated, -1)
        }
        Unary::Not => {
            let is_zero = terms.is_zero(operand);
            terms.indicator(is_zero)
        }
        Unary::Cast => operand,
    };
    terms.wrap(width, exact)
}

/// What the right operand must meet, or the operator faults.
pub(super) fn premise(terms: &mut Terms, operator: Binary, right: Term) -> Term {
    match operator {
        Binary::Divide | Binary::Remainder => terms.is_not_zero(right),
        Binary::Power | Binary::ShiftLeft | Binary::ShiftRight | Binary::ShiftRightLogical => {
            terms.at_most(Term::ZERO, right)
        }
        Binary::Add
        | Binary::Subtract
        | Binary::Multiply
        | Binary::FixedMultiply
        | Binary::BitAnd
        | Binary::BitOr
        | Binary::Xor
        | Binary::And
        | Binary::Or
        | Binary::Equal
        | Binary::NotEqual
        | Binary::Less
        | Binary::LessOrEqual
        | Binary::Greater
        | Binary::GreaterOrEqual => Term::TRUE,
    }
}

pub(super) fn binary(terms: &mut Terms, operator: Binary, [a, b]: [Term; 2], width: Width) -> Term {
    let exact = match operator {
        Binary::Add => terms.add(a, b),
        Binary::Subtract => terms.subtract(a, b),
        Binary::Multiply => terms.multiply(a, b),
        Binary::Divide => terms.quotient(a, b),
        Binary::Remainder => terms.remainder(a, b),
        Binary::Power => terms.power(a, b),
        Binary::FixedMultiply => fixed_multiply(terms, a, b),
        Binary::ShiftLeft => shift(terms, [a, b], width, Terms::multiply),
        Binary::ShiftRight => shift(terms, [a, b], width, Terms::quotient),
        Binary::ShiftRightLogical => {
            let unsigned = match width {
                Width::Signed(bits) => terms.wrap(Width::Unsigned(bits), a),
                Width::Unsigned(_) | Width::Unbounded => a,
            };
            shift(terms, [unsigned, b], width, Terms::quotient)
        }
        Binary::BitAnd => terms.bit_and(a, b),
        Binary::BitOr => terms.bit_or(a, b),
        Binary::Xor => terms.xor(&[a, b]),
        Binary::And | Binary::Or => {
            let both = [terms.is_not_zero(a), terms.is_not_zero(b)];
            let truth = if operator == Binary::And { terms.all(&both) } else { terms.any(&both) };
            terms.indicator(truth)
        }
        Binary::Equal => compare(terms, Terms::equal, a, b),
        Binary::NotEqual => {
            let is_equal = terms.equal(a, b);
            terms.choose(is_equal, Term::ZERO, Term::ONE)
        }
        Binary::Less => compare(terms, Terms::less, a, b),
        Binary::LessOrEqual => compare(terms, Terms::at_most, a, b),
        Binary::Greater => compare(terms, Terms::less, b, a),
        Binary::GreaterOrEqual => compare(terms, Terms::at_most, b, a),
    };
    terms.wrap(width, exact)
}

type Combine = fn(&mut Terms, Term, Term) -> Term;

fn compare(terms: &mut Terms, relation: Combine, left: Term, right: Term) -> Term {
    let truth = relation(terms, left, right);
    terms.indicator(truth)
}

/// Multiplies or divides by a power of two. Where the count has few values that matter, each is a case of its
/// own, since solvers know little of powers.
fn shift(terms: &mut Terms, [value, count]: [Term; 2], width: Width, scale: Combine) -> Term {
    let highest = terms.interval(count).high.as_ref().and_then(BigInt::to_u64).unwrap_or(u64::MAX);
    if width == Width::Unbounded && highest > LONGEST_SHIFT {
        let two = terms.number(2);
        let factor = terms.power(two, count);
        return scale(terms, value, factor);
    }
    let by = |terms: &mut Terms, places: u64| {
        let factor = terms.number(BigInt::from(1) << places);
        let exact = scale(terms, value, factor);
        terms.wrap(width, exact)
    };
    let last = highest.min(LONGEST_SHIFT);
    let mut result = by(terms, last);
    for places in (0..last).rev() {
        let number = terms.number(places);
        let applies = terms.equal(count, number);
        if applies != Term::FALSE {
            let shifted = by(terms, places);
            result = terms.choose(applies, shifted, result);
        }
    }
    result
}

/// Adds `|b| >> p` for each bit `31 - p` of `|a|`, and applies both signs.
fn fixed_multiply(terms: &mut Terms, a: Term, b: Term) -> Term {
    let [a_is_negative, b_is_negative] = [a, b].map(|operand| terms.less(operand, Term::ZERO));
    let (a, b) = (negated_if(terms, a_is_negative, a), negated_if(terms, b_is_negative, b));
    let (two, mut sum) = (terms.number(2), Term::ZERO);
    for places in 1..32 {
        let [weight, divisor] = [31 - places, places].map(|bits| terms.number(1_i64 << bits));
        let upper_bits = terms.quotient(a, weight);
        let bit = terms.remainder(upper_bits, two);
        let (is_set, part) = (terms.is_not_zero(bit), terms.quotient(b, divisor));
        let summand = terms.choose(is_set, part, Term::ZERO);
        sum = terms.add(sum, summand);
    }
    let sum = negated_if(terms, a_is_negative, sum);
    negated_if(terms, b_is_negative, sum)
}

fn negated_if(terms: &mut Terms, condition: Term, value: Term) -> Term {
    let negated = terms.negate(value);
    terms.choose(condition, negated, value)
}
