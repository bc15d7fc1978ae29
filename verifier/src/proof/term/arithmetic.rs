//! Sums, products, divisions and powers. Polynomials are multiplied out, so that equal ones are one term.

use super::{Node, Operation, Term, Terms};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};
use std::collections::BTreeMap;

/// A product is left as it is if multiplying it out would give more parts, or longer products.
const MOST_PARTS: usize = 64;
const MOST_FACTORS: usize = 8;
/// Larger numbers are not multiplied or raised here.
const MOST_BITS: u64 = 1 << 14;

/// A constant plus multiples of terms that are no sums. No factor is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Linear {
    pub constant: BigInt,
    pub parts: BTreeMap<Term, BigInt>,
}

impl Linear {
    pub(crate) fn add(&mut self, other: &Linear, factor: &BigInt) {
        self.constant += &other.constant * factor;
        for (&part, multiple) in &other.parts {
            let sum = self.parts.entry(part).or_default();
            *sum += multiple * factor;
            if sum.is_zero() {
                self.parts.remove(&part);
            }
        }
    }

    /// The greatest common divisor of the factors.
    pub(crate) fn content(&self) -> BigInt {
        self.parts.values().fold(BigInt::zero(), |divisor, factor| divisor.gcd(factor))
    }

    /// `divisor` must divide each factor. The constant is rounded down.
    pub(crate) fn divided(mut self, divisor: &BigInt) -> Linear {
        self.constant = self.constant.div_floor(divisor);
        for factor in self.parts.values_mut() {
            *factor /= divisor;
        }
        self
    }
}

impl Terms {
    pub(crate) fn linear(&self, term: Term) -> Linear {
        if let Node::Sum(sum) = self.node(term) {
            return sum.clone();
        }
        match self.as_number(term) {
            Some(value) => Linear { constant: value.clone(), parts: BTreeMap::new() },
            None => Linear { constant: BigInt::zero(), parts: BTreeMap::from([(term, BigInt::one())]) },
        }
    }

    pub(crate) fn sum(&mut self, sum: Linear) -> Term {
        match sum.parts.first_key_value() {
            None => self.number(sum.constant),
            Some((&part, factor)) if sum.parts.len() == 1 && factor.is_one() && sum.constant.is_zero() => {
                part
            }
            Some(_) => self.intern(Node::Sum(sum)),
        }
    }

    /// `left + factor * right`
    pub(crate) fn add_multiple(&mut self, left: Term, factor: impl Into<BigInt>, right: Term) -> Term {
        let mut sum = self.linear(left);
        sum.add(&self.linear(right), &factor.into());
        self.sum(sum)
    }

    pub(crate) fn add(&mut self, left: Term, right: Term) -> Term {
        self.add_multiple(left, 1, right)
    }

    pub(crate) fn subtract(&mut self, left: Term, right: Term) -> Term {
        self.add_multiple(left, -1, right)
    }

    pub(crate) fn offset(&mut self, term: Term, amount: impl Into<BigInt>) -> Term {
        self.add_multiple(term, amount, Term::ONE)
    }

    pub(crate) fn negate(&mut self, term: Term) -> Term {
        self.subtract(Term::ZERO, term)
    }

    pub(crate) fn multiply(&mut self, left: Term, right: Term) -> Term {
        let (first, second) = (self.summands(left), self.summands(right));
        let is_huge = first.iter().chain(&second).any(|(_, factor)| factor.bits() > MOST_BITS);
        let is_scaling = self.as_number(left).or(self.as_number(right)).is_some();
        if is_huge || !is_scaling && first.len() * second.len() > MOST_PARTS {
            return self.intern(Node::Product(vec![left.min(right), left.max(right)]));
        }
        let mut total = Linear::default();
        for (a, a_factor) in &first {
            for (b, b_factor) in &second {
                let product = self.monomial(*a, *b);
                total.add(&self.linear(product), &(a_factor * b_factor));
            }
        }
        self.sum(total)
    }

    fn summands(&self, term: Term) -> Vec<(Term, BigInt)> {
        let Linear { constant, mut parts } = self.linear(term);
        if !constant.is_zero() {
            parts.insert(Term::ONE, constant);
        }
        parts.into_iter().collect()
    }

    fn monomial(&mut self, left: Term, right: Term) -> Term {
        if left == Term::ONE || right == Term::ONE {
            return if left == Term::ONE { right } else { left };
        }
        let mut factors = Vec::new();
        for term in [left, right] {
            if let Node::Product(inner) = self.node(term) {
                factors.extend(inner);
            } else {
                factors.push(term);
            }
        }
        if factors.len() > MOST_FACTORS {
            factors = vec![left, right];
        }
        factors.sort_unstable();
        self.intern(Node::Product(factors))
    }

    pub(crate) fn operation(&mut self, operation: Operation, left: Term, right: Term) -> Term {
        match operation {
            Operation::Quotient => self.quotient(left, right),
            Operation::Remainder => self.remainder(left, right),
            Operation::Power => self.power(left, right),
            Operation::BitAnd => self.bit_and(left, right),
            Operation::BitOr => self.bit_or(left, right),
        }
    }

    pub(crate) fn quotient(&mut self, dividend: Term, divisor: Term) -> Term {
        if dividend == Term::ZERO || divisor == Term::ZERO {
            return Term::ZERO;
        }
        if let Some(divisor) = self.as_number(divisor).cloned() {
            let sum = self.linear(dividend);
            if sum.content().is_multiple_of(&divisor) {
                return self.sum(sum.divided(&divisor));
            }
            if divisor.is_negative() {
                let (dividend, divisor) = (self.negate(dividend), self.number(-divisor));
                return self.quotient(dividend, divisor);
            }
        }
        self.intern(Node::Operation(Operation::Quotient, dividend, divisor))
    }

    pub(crate) fn remainder(&mut self, mut dividend: Term, divisor: Term) -> Term {
        if dividend == Term::ZERO || divisor == Term::ZERO {
            return Term::ZERO;
        }
        if let Some(modulus) = self.as_number(divisor).cloned() {
            let range = self.interval(dividend);
            if range.is_natural() && range.high.as_ref().is_some_and(|high| *high < modulus) {
                return dividend;
            }
            let mut sum = self.linear(dividend);
            sum.parts.retain(|_, factor| !factor.is_multiple_of(&modulus));
            if sum.parts.is_empty() {
                return self.number(sum.constant.mod_floor(&modulus));
            }
            dividend = self.sum(sum);
        }
        self.intern(Node::Operation(Operation::Remainder, dividend, divisor))
    }

    pub(crate) fn power(&mut self, base: Term, exponent: Term) -> Term {
        if base == Term::ONE || self.as_number(exponent).is_some_and(|count| !count.is_positive()) {
            return Term::ONE;
        }
        if let Some(count) = self.as_number(exponent).and_then(BigInt::to_u32) {
            match self.as_number(base) {
                Some(value) if value.bits() * u64::from(count) <= MOST_BITS => {
                    let power = Pow::pow(value, count);
                    return self.number(power);
                }
                _ if count as usize <= MOST_FACTORS => {
                    return (1..count).fold(base, |power, _| self.multiply(power, base));
                }
                _ => {}
            }
        }
        self.intern(Node::Operation(Operation::Power, base, exponent))
    }
}
