//! Comparisons, connectives and quantifiers.

use super::{Forall, Hole, Linear, Node, Term, Terms};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

/// A quantifier over at most this many known values is written out.
const MOST_CASES: i64 = 64;

impl Term {
    pub(crate) fn truth(value: bool) -> Term {
        if value { Term::TRUE } else { Term::FALSE }
    }
}

fn starts_negative(sum: &Linear) -> bool {
    sum.parts.values().next().is_some_and(BigInt::is_negative)
}

impl Terms {
    pub(crate) fn is_zero(&mut self, term: Term) -> Term {
        let range = self.interval(term);
        if range.is_positive() || range.high.as_ref().is_some_and(BigInt::is_negative) {
            return Term::FALSE;
        }
        let sum = self.linear(term);
        if sum.parts.is_empty() {
            return Term::truth(sum.constant.is_zero());
        }
        if let Some(truth) = self.by_cases(&sum, BigInt::is_zero) {
            return truth;
        }
        let divisor = if starts_negative(&sum) { -sum.content() } else { sum.content() };
        if !sum.constant.is_multiple_of(&divisor) {
            return Term::FALSE;
        }
        let term = self.sum(sum.divided(&divisor));
        self.intern(Node::IsZero(term))
    }

    pub(crate) fn at_most_zero(&mut self, term: Term) -> Term {
        let range = self.interval(term);
        if range.is_positive() || range.high.as_ref().is_some_and(|high| !high.is_positive()) {
            return Term::truth(!range.is_positive());
        }
        let mut sum = self.linear(term);
        if let Some(truth) = self.by_cases(&sum, |value| !value.is_positive()) {
            return truth;
        }
        // Of a comparison and its opposite only one is a node, so that the two are seen to be opposite.
        if starts_negative(&sum) {
            let opposite = self.subtract(Term::ONE, term);
            let opposite = self.at_most_zero(opposite);
            return self.not(opposite);
        }
        // The constant has to be rounded up.
        let divisor = sum.content();
        sum.constant += &divisor - 1;
        let term = self.sum(sum.divided(&divisor));
        self.intern(Node::AtMostZero(term))
    }

    /// Applies a test to a sum that only chooses between two numbers, as the result of a comparison does.
    fn by_cases(&mut self, sum: &Linear, test: impl Fn(&BigInt) -> bool) -> Option<Term> {
        let (&part, factor) = sum.parts.first_key_value()?;
        let Node::Choose(condition, yes, no) = *self.node(part) else { return None };
        if sum.parts.len() > 1 {
            return None;
        }
        let outcome = |case| Some(test(&(self.as_number(case)? * factor + &sum.constant)));
        Some(match (outcome(yes)?, outcome(no)?) {
            (true, false) => condition,
            (false, true) => self.not(condition),
            (both, _) => Term::truth(both),
        })
    }

    pub(crate) fn is_not_zero(&mut self, term: Term) -> Term {
        let is_zero = self.is_zero(term);
        self.not(is_zero)
    }

    pub(crate) fn equal(&mut self, left: Term, right: Term) -> Term {
        let difference = self.subtract(left, right);
        self.is_zero(difference)
    }

    pub(crate) fn all_equal(&mut self, left: &[Term], right: &[Term]) -> Term {
        let pairs: Vec<Term> = left.iter().zip(right).map(|(&a, &b)| self.equal(a, b)).collect();
        self.all(&pairs)
    }

    pub(crate) fn at_most(&mut self, left: Term, right: Term) -> Term {
        let difference = self.subtract(left, right);
        self.at_most_zero(difference)
    }

    pub(crate) fn less(&mut self, left: Term, right: Term) -> Term {
        let opposite = self.at_most(right, left);
        self.not(opposite)
    }

    /// `low <= value < high`
    pub(crate) fn in_range(&mut self, value: Term, [low, high]: [Term; 2]) -> Term {
        let both = [self.at_most(low, value), self.less(value, high)];
        self.all(&both)
    }

    pub(crate) fn not(&mut self, term: Term) -> Term {
        if let Node::Not(inner) = self.node(term) {
            return *inner;
        }
        if let Node::Truth(value) = self.node(term) {
            return Term::truth(!value);
        }
        self.intern(Node::Not(term))
    }

    pub(crate) fn conjuncts(&self, term: Term) -> Vec<Term> {
        if let Node::All(parts) = self.node(term) {
            return parts.clone();
        }
        if term == Term::TRUE { Vec::new() } else { vec![term] }
    }

    pub(crate) fn all(&mut self, terms: &[Term]) -> Term {
        let mut parts: Vec<Term> = terms.iter().flat_map(|&term| self.conjuncts(term)).collect();
        parts.sort_unstable();
        parts.dedup();
        let is_part = |term: &Term| parts.binary_search(term).is_ok();
        let is_denied = |&part: &Term| match self.node(part) {
            Node::Not(denied) => self.conjuncts(*denied).iter().all(is_part),
            _ => part == Term::FALSE,
        };
        if parts.iter().any(is_denied) {
            return Term::FALSE;
        }
        match parts[..] {
            [] => Term::TRUE,
            [only] => only,
            _ => self.intern(Node::All(parts)),
        }
    }

    pub(crate) fn and(&mut self, left: Term, right: Term) -> Term {
        self.all(&[left, right])
    }

    pub(crate) fn any(&mut self, terms: &[Term]) -> Term {
        let opposites: Vec<Term> = terms.iter().map(|&term| self.not(term)).collect();
        let none = self.all(&opposites);
        self.not(none)
    }

    pub(crate) fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        let opposite = self.not(premise);
        self.any(&[opposite, conclusion])
    }

    /// One of two integers.
    pub(crate) fn choose(&mut self, condition: Term, mut yes: Term, mut no: Term) -> Term {
        if let Node::Not(opposite) = *self.node(condition) {
            return self.choose(opposite, no, yes);
        }
        if let Node::Truth(value) = *self.node(condition) {
            return if value { yes } else { no };
        }
        if let Node::Choose(same, inner, _) = *self.node(yes)
            && same == condition
        {
            yes = inner;
        }
        if let Node::Choose(same, _, inner) = *self.node(no)
            && same == condition
        {
            no = inner;
        }
        if yes == no { yes } else { self.intern(Node::Choose(condition, yes, no)) }
    }

    /// 1 or 0.
    pub(crate) fn indicator(&mut self, condition: Term) -> Term {
        self.choose(condition, Term::ONE, Term::ZERO)
    }

    pub(crate) fn forall(&mut self, hole: Hole, range: Option<[Term; 2]>, body: Term) -> Term {
        if body == Term::TRUE {
            return body;
        }
        if let Some([low, high]) = range {
            let length = self.subtract(high, low);
            if let Some(length) = self.as_number(length).and_then(BigInt::to_i64)
                && length <= MOST_CASES
                && self.len() < Terms::ROOM
            {
                let mut cases = Vec::new();
                for offset in 0..length {
                    let value = self.offset(low, offset);
                    cases.push(self.fill(body, &[(hole, value)]));
                }
                return self.all(&cases);
            }
        }
        self.intern(Node::Forall(Forall { hole, range, body }))
    }

    /// What a quantifier says of one value.
    pub(crate) fn instance(&mut self, forall: Forall, value: Term) -> Term {
        let applies = forall.range.map_or(Term::TRUE, |range| self.in_range(value, range));
        if applies == Term::FALSE {
            return Term::TRUE;
        }
        let body = self.fill(forall.body, &[(forall.hole, value)]);
        self.implies(applies, body)
    }
}
