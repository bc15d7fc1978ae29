//! Bounds on integers and heights, and their remainders.

use super::Site;
use crate::proof::evaluate::Sample;
use crate::proof::term::{Node, Term};
use num_integer::Integer;

const MOST_CASES: usize = 6;

impl Site<'_> {
    /// Each comparison of the program, its opposite, and both moved by one.
    pub(super) fn varied_comparisons(&mut self) -> Vec<Term> {
        let mut guesses = Vec::new();
        for comparison in self.comparisons.clone() {
            guesses.extend([comparison, self.terms.not(comparison)]);
            let (Node::IsZero(difference) | Node::AtMostZero(difference)) = *self.terms.node(comparison)
            else {
                continue;
            };
            let difference = self.terms.without_wraps(difference);
            // Near misses of a polynomial are seldom invariants, and slow down every question that has them.
            let is_product = |&part: &Term| matches!(self.terms.node(part), Node::Product(_));
            if self.terms.linear(difference).parts.keys().any(is_product) {
                continue;
            }
            for offset in [1, 0, -1] {
                let moved = self.terms.offset(difference, offset);
                guesses.extend([self.terms.at_most_zero(moved), self.terms.at_most(Term::ZERO, moved)]);
            }
            let samples: Vec<&Sample> = self.samples.iter().collect();
            let values = self.column(&samples, difference);
            guesses.extend(self.congruence(difference, &values));
        }
        guesses
    }

    pub(super) fn column(&mut self, samples: &[&Sample], term: Term) -> Vec<Option<i128>> {
        samples.iter().map(|sample| self.value(sample, term)).collect()
    }

    /// The tightest small bounds on each changing integer, and on its distance from each other one.
    pub(super) fn bounds(&mut self, samples: &[&Sample]) -> Vec<Term> {
        let others: Vec<Term> = self.moving.iter().chain(&self.steady).copied().chain([Term::ZERO]).collect();
        let columns: Vec<_> = others.iter().map(|&term| self.column(samples, term)).collect();
        let mut guesses = Vec::new();
        for first in 0..self.moving.len() {
            for second in (first + 1..others.len()).rev() {
                let difference = self.terms.subtract(others[first], others[second]);
                let pairs = columns[first].iter().zip(&columns[second]);
                let values: Vec<Option<i128>> = pairs.map(|(&a, &b)| a?.checked_sub(b?)).collect();
                let least = values.iter().flatten().copied().min().unwrap_or(i128::MAX);
                let most = values.iter().flatten().copied().max().unwrap_or(-i128::MAX);
                for (side, lowest) in
                    [(difference, least), (self.terms.negate(difference), most.saturating_neg())]
                {
                    for bound in [1, 0, -1].into_iter().filter(|&bound| bound <= lowest).take(2) {
                        let bound = self.terms.number(bound);
                        guesses.push(self.terms.at_most(bound, side));
                    }
                }
                guesses.extend(self.congruence(difference, &values));
            }
            guesses.extend(self.bounds_by_start(others[first]));
        }
        guesses
    }

    /// A number that a variable starts with is not among the steady terms.
    fn bounds_by_start(&mut self, scalar: Term) -> Vec<Term> {
        let cut = self.cut;
        let slot = cut.changing.iter().find(|slot| cut.now[slot].scalar() == Some(scalar));
        let Some(start) = slot.and_then(|slot| cut.before.get(slot)?.scalar()) else { return Vec::new() };
        vec![self.terms.at_most(start, scalar), self.terms.at_most(scalar, start)]
    }

    fn congruence(&mut self, term: Term, values: &[Option<i128>]) -> Option<Term> {
        let first = values.iter().flatten().next()?;
        let distances = values.iter().flatten().filter_map(|value| value.checked_sub(*first)?.checked_abs());
        let modulus = distances.fold(0, |modulus: i128, distance| modulus.gcd(&distance));
        if !(2..=1 << 16).contains(&modulus) {
            return None;
        }
        let (rest, modulus) = (self.terms.number(first.mod_floor(&modulus)), self.terms.number(modulus));
        let remainder = self.terms.remainder(term, modulus);
        Some(self.terms.equal(remainder, rest))
    }

    /// Facts that hold only where a comparison of the program is true, or only where it is false.
    pub(super) fn guess_by_cases(&mut self) {
        let mut tests: Vec<Term> = self.cut.first_round.into_iter().collect();
        tests.extend(self.comparisons.clone());
        let mut partitions = Vec::new();
        for test in tests {
            let truths: Vec<bool> =
                self.samples.iter().map(|sample| self.value(sample, test) == Some(1)).collect();
            let splits = truths.contains(&true) && truths.contains(&false);
            if !splits || partitions.contains(&truths) || partitions.len() == MOST_CASES {
                continue;
            }
            for (case, truth) in [(test, true), (self.terms.not(test), false)] {
                let within = self.samples.iter().zip(&truths).filter(|(_, is_true)| **is_true == truth);
                let samples: Vec<&Sample> = within.map(|(sample, _)| sample).collect();
                let mut facts = self.equations(&samples, 1);
                facts.extend(self.bounds(&samples));
                for comparison in self.comparisons.clone() {
                    facts.extend([comparison, self.terms.not(comparison)]);
                }
                for fact in facts {
                    if !self.found.contains(&fact) {
                        let guess = self.terms.implies(case, fact);
                        self.offer(guess);
                    }
                }
            }
            partitions.push(truths);
        }
    }
}
