//! The values that a term can have, as far as its form shows.

use super::{Node, Operation, Term, Terms};
use janus_syntax::Width;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// A bound with more bits than this is dropped, or repeated squaring would fill the memory.
const BOUND_BITS: u64 = 512;

/// Both ends are included. A missing end is infinite.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Interval {
    pub low: Option<BigInt>,
    pub high: Option<BigInt>,
}

impl Interval {
    pub(crate) fn new(low: impl Into<BigInt>, high: impl Into<BigInt>) -> Interval {
        Interval { low: Some(low.into()), high: Some(high.into()) }
    }

    pub(crate) fn of_width(width: Width) -> Interval {
        match width {
            Width::Unbounded => Interval::default(),
            Width::Signed(bits) => Interval::signed(bits.into()),
            Width::Unsigned(bits) => Interval::unsigned(bits.into()),
        }
    }

    fn signed(bits: u64) -> Interval {
        let half = BigInt::from(1) << (bits - 1);
        Interval::new(-&half, half - 1)
    }

    fn unsigned(bits: u64) -> Interval {
        Interval::new(0, (BigInt::from(1) << bits) - 1)
    }

    pub(crate) fn ends(&self) -> Option<(&BigInt, &BigInt)> {
        self.low.as_ref().zip(self.high.as_ref())
    }

    pub(crate) fn is_natural(&self) -> bool {
        self.low.as_ref().is_some_and(|low| !low.is_negative())
    }

    pub(crate) fn is_positive(&self) -> bool {
        self.low.as_ref().is_some_and(BigInt::is_positive)
    }

    pub(crate) fn is_within(&self, outer: &Interval) -> bool {
        self.hull(outer) == *outer
    }

    /// The bits that hold each value in two's complement, with the sign.
    pub(crate) fn signed_bits(&self) -> Option<u64> {
        let bits = |end: &BigInt| if end.is_negative() { (!end).bits() } else { end.bits() };
        self.ends().map(|(low, high)| bits(low).max(bits(high)) + 1)
    }

    pub(crate) fn hull(&self, other: &Interval) -> Interval {
        Interval {
            low: self.low.as_ref().zip(other.low.as_ref()).map(|(a, b)| a.min(b).clone()),
            high: self.high.as_ref().zip(other.high.as_ref()).map(|(a, b)| a.max(b).clone()),
        }
    }

    pub(crate) fn meet(&self, other: &Interval) -> Interval {
        Interval {
            low: self.low.iter().chain(&other.low).max().cloned(),
            high: self.high.iter().chain(&other.high).min().cloned(),
        }
    }

    fn plus(&self, other: &Interval) -> Interval {
        let add = |a: &Option<BigInt>, b: &Option<BigInt>| Some(a.as_ref()? + b.as_ref()?);
        Interval { low: add(&self.low, &other.low), high: add(&self.high, &other.high) }
    }

    fn scaled(&self, factor: &BigInt) -> Interval {
        let [low, high] = [&self.low, &self.high].map(|end| end.as_ref().map(|end| end * factor));
        if factor.is_negative() { Interval { low: high, high: low } } else { Interval { low, high } }
    }

    fn times(&self, other: &Interval) -> Interval {
        match (self.ends(), other.ends()) {
            (Some(_), Some((low, high))) if low.bits().max(high.bits()) < BOUND_BITS && self.is_small() => {
                self.scaled(low).hull(&self.scaled(high))
            }
            _ if self.is_natural() && other.is_natural() => Interval::natural(),
            _ => Interval::default(),
        }
    }

    fn is_small(&self) -> bool {
        self.signed_bits().is_some_and(|bits| bits < BOUND_BITS)
    }

    fn natural() -> Interval {
        Interval { low: Some(BigInt::zero()), high: None }
    }

    /// What any bitwise operator gives on values of this interval.
    fn whole_bits(&self) -> Interval {
        match self.signed_bits() {
            Some(bits) if self.is_natural() => Interval::unsigned(bits - 1),
            Some(bits) => Interval::signed(bits),
            None if self.is_natural() => Interval::natural(),
            None => Interval::default(),
        }
    }
}

impl Terms {
    pub(super) fn interval_of(&self, node: &Node) -> Interval {
        match node {
            Node::Number(value) => Interval::new(value.clone(), value.clone()),
            Node::Apply(symbol, _) => self.info(*symbol).values.clone(),
            Node::Sum(sum) => {
                let mut total = Interval::new(sum.constant.clone(), sum.constant.clone());
                for (&part, factor) in &sum.parts {
                    total = total.plus(&self.interval(part).scaled(factor));
                }
                total
            }
            Node::Product(factors) => factors
                .iter()
                .fold(Interval::new(1, 1), |product, &factor| product.times(self.interval(factor))),
            Node::Operation(operation, left, right) => self.interval_of_operation(*operation, *left, *right),
            Node::Xor(operands) => {
                let hull = |hull: Interval, &operand| hull.hull(self.interval(operand));
                operands.iter().fold(Interval::new(0, 0), hull).whole_bits()
            }
            Node::Wrap(width, _) => Interval::of_width(*width),
            Node::Choose(_, yes, no) => self.interval(*yes).hull(self.interval(*no)),
            Node::Hole(_)
            | Node::Truth(_)
            | Node::IsZero(_)
            | Node::AtMostZero(_)
            | Node::Not(_)
            | Node::All(_)
            | Node::Forall(_) => Interval::default(),
        }
    }

    fn interval_of_operation(&self, operation: Operation, left: Term, right: Term) -> Interval {
        let (a, b, zero) = (self.interval(left), self.interval(right), Interval::new(0, 0));
        match operation {
            Operation::Quotient => match self.as_number(right) {
                Some(divisor) if divisor.is_positive() => {
                    let [low, high] = [&a.low, &a.high].map(|end| Some(end.as_ref()?.div_floor(divisor)));
                    Interval { low, high }
                }
                _ if b.is_natural() => a.hull(&zero),
                _ => a.hull(&a.scaled(&BigInt::from(-1))),
            },
            Operation::Remainder if b.is_natural() => {
                Interval { low: Some(BigInt::zero()), high: b.high.as_ref().map(|high| high - 1) }.hull(&zero)
            }
            Operation::Remainder => b.hull(&zero),
            Operation::Power if a.is_positive() => Interval { low: Some(1.into()), high: None },
            Operation::Power => Interval::default(),
            Operation::BitAnd => {
                let mut result = a.hull(b).whole_bits();
                for mask in [a, b] {
                    if mask.is_natural() {
                        result = result.meet(&mask.hull(&zero));
                    }
                }
                result
            }
            Operation::BitOr => a.hull(b).whole_bits(),
        }
    }
}
