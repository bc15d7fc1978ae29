//! Guesses that are the goals themselves, or the goals as far as a loop has come.

use super::{Site, Tier};
use crate::proof::term::{Forall, Node, Term};

const MOST_GOALS: usize = 60;

impl Site<'_> {
    pub(super) fn guess_from_goals(&mut self, wishes: &[Term], tier: Tier) {
        let mut goals = Vec::new();
        for &wish in self.cut.clauses.iter().chain(wishes) {
            if self.moves(wish) {
                self.split(wish, &mut goals);
            }
        }
        goals.retain(|&goal| self.can_state(goal) && self.moves(goal));
        goals.truncate(MOST_GOALS);
        for &goal in &goals {
            self.offer(goal);
        }
        if tier == Tier::Linear {
            return;
        }
        let counters = self.counters();
        for goal in goals {
            if self.found.contains(&goal) {
                continue;
            }
            for guess in self.narrowed(goal, &counters) {
                self.offer(guess);
            }
            // `p = 2 ** n` is reached by way of `p = 2 ** i`.
            let Some(repetition) = self.repetition else { continue };
            let parts = self.terms.subterms(&[goal]);
            for bound in self.steady.clone().into_iter().filter(|bound| parts.contains(bound)) {
                for &counter in &counters {
                    for progress in [counter, self.terms.subtract(bound, counter)] {
                        let guess = self.terms.replace(goal, bound, progress);
                        if !self.terms.is_quantified(guess) {
                            self.offer(guess);
                        }
                    }
                }
            }
            if !self.terms.is_quantified(goal) {
                let guess = self.terms.implies(repetition.exit, goal);
                self.offer(guess);
            }
        }
    }

    /// The conjuncts of a goal, also under quantifiers, and with and without the guard of an implication.
    fn split(&mut self, goal: Term, parts: &mut Vec<Term>) {
        for part in self.terms.conjuncts(goal) {
            if let Node::Forall(Forall { hole, range, body }) = *self.terms.node(part) {
                let mut bodies = Vec::new();
                self.split(body, &mut bodies);
                for body in bodies {
                    let whole = self.terms.forall(hole, range, body);
                    if !parts.contains(&whole) {
                        parts.push(whole);
                    }
                }
                continue;
            }
            if parts.contains(&part) {
                continue;
            }
            parts.push(part);
            let Node::Not(denied) = *self.terms.node(part) else { continue };
            for premise in self.terms.conjuncts(denied) {
                let alternative = self.terms.not(premise);
                if premise != denied && self.terms.is_quantified(alternative) {
                    self.split(alternative, parts);
                }
            }
        }
    }

    /// The integers that change and that may mark how far a loop has come, with their neighbours.
    pub(super) fn counters(&mut self) -> Vec<Term> {
        const MOST_COUNTERS: usize = 4;
        let mut counters = Vec::new();
        for scalar in self.moving.clone() {
            let is_small = |value: i128| (-2..=1_100).contains(&value);
            if counters.len() < 3 * MOST_COUNTERS
                && self.samples.iter().all(|sample| self.value(sample, scalar).is_none_or(is_small))
            {
                counters.extend([0, 1, -1].map(|offset| self.terms.offset(scalar, offset)));
            }
        }
        counters
    }

    /// A quantified goal, with a counter for one end of one of its ranges.
    fn narrowed(&mut self, goal: Term, counters: &[Term]) -> Vec<Term> {
        let Node::Forall(Forall { hole, range: Some([low, high]), body }) = *self.terms.node(goal) else {
            return Vec::new();
        };
        let mut guesses = Vec::new();
        for &counter in counters {
            let from_end = self.terms.subtract(high, counter);
            for range in [[low, counter], [counter, high], [from_end, high], [low, from_end]] {
                guesses.push(self.terms.forall(hole, Some(range), body));
            }
        }
        // A range that leaves the goal's own would speak of cells that may not exist.
        let samples: Vec<_> = self.samples.iter().take(super::SAMPLES_FOR_QUANTIFIED).collect();
        if !self.terms.has_holes(low)
            && !self.terms.has_holes(high)
            && let Some(whole) = self.span(&samples, [low, high])
        {
            guesses.retain(|&guess| {
                let Node::Forall(Forall { range: Some(ends), .. }) = *self.terms.node(guess) else {
                    return true;
                };
                self.span(&samples, ends).is_none_or(|span| whole.covers(&span))
            });
        }
        for body in self.narrowed(body, counters) {
            guesses.push(self.terms.forall(hole, Some([low, high]), body));
        }
        guesses
    }
}
