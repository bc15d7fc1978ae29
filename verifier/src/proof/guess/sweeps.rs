//! What a loop has done to an array so far, read off its counters and the cells that one round changes.
//!
//! If round `t` writes `v(t)` to `a[f(t)]`, then each cell that an earlier round has hit holds that value, and
//! each other cell is as it was.

use super::Site;
use crate::proof::system::{Event, Loop, Slot};
use crate::proof::term::{Binding, Hole, Node, Symbol, Term};
use num_traits::Signed;

const DEEPEST_NEST: usize = 3;
const MOST_SWEEPS: usize = 12;

/// The cells that one statement changes in the rounds of some nested loops.
#[derive(Clone)]
struct Sweep {
    slot: Slot,
    /// For each loop, outermost first: the hole that numbers its rounds, and how many there are.
    rounds: Vec<(Hole, Term)>,
    indices: Vec<Term>,
    /// Alternatives for what the cell holds afterwards.
    values: Vec<Term>,
}

/// An integer that each round changes by the same amount.
#[derive(Clone, Copy)]
struct Stepper {
    symbol: Symbol,
    start: Term,
    step: Term,
}

impl Site<'_> {
    fn steppers(&mut self, repetition: &Loop) -> Vec<Stepper> {
        let (cut, mut steppers) = (self.system.cut(repetition.cut), Vec::new());
        let scalars: Vec<Term> = cut.changing.iter().filter_map(|slot| cut.now[slot].scalar()).collect();
        for (&(symbol, start), &(_, next)) in repetition.entry.iter().zip(&repetition.next) {
            let Some(&now) = scalars.iter().find(|&&scalar| self.terms.as_symbol(scalar) == Some(symbol))
            else {
                continue;
            };
            let next = self.terms.without_wraps(next);
            let step = self.terms.subtract(next, now);
            if !self.terms.reaches(step, cut.own) && self.is_relevant(now) {
                steppers.push(Stepper { symbol, start, step });
            }
        }
        steppers
    }

    /// How many rounds are over, by the first integer that counts them.
    fn rounds_done(&mut self, steppers: &[Stepper]) -> Option<Term> {
        let size = |stepper: &&Stepper| self.terms.as_number(stepper.step).map(|step| step.bits());
        let counter = *steppers.iter().filter(|stepper| size(stepper) > Some(0)).rev().min_by_key(size)?;
        let now = self.terms.apply(counter.symbol, Vec::new());
        let distance = self.terms.subtract(now, counter.start);
        Some(self.terms.quotient(distance, counter.step))
    }

    fn in_round(&mut self, steppers: &[Stepper], round: Term) -> Binding {
        let mut binding = Binding::new();
        for stepper in steppers {
            let distance = self.terms.multiply(round, stepper.step);
            binding.push((stepper.symbol, self.terms.add(stepper.start, distance)));
        }
        binding
    }

    /// Equations between the integers that step evenly. They need no samples.
    pub(super) fn steps_in_unison(&mut self) -> Vec<Term> {
        let steppers = self.repetition.map_or(Vec::new(), |repetition| self.steppers(repetition));
        let Some(done) = self.rounds_done(&steppers) else { return Vec::new() };
        let mut guesses = Vec::new();
        for (symbol, expected) in self.in_round(&steppers, done) {
            let now = self.terms.apply(symbol, Vec::new());
            let difference = self.terms.subtract(now, expected);
            guesses.extend(self.zero_in_any_width(difference));
        }
        guesses
    }

    /// The round in which a test such as `i = n` or `i >= n` becomes true.
    fn last_round(&mut self, repetition: &Loop, steppers: &[Stepper], hole: Hole) -> Option<Term> {
        let round = self.terms.hole(hole);
        let (binding, exit) = (self.in_round(steppers, round), self.terms.without_wraps(repetition.exit));
        let exit = self.terms.bind(exit, &binding);
        let difference = match *self.terms.node(exit) {
            Node::IsZero(difference) | Node::AtMostZero(difference) => difference,
            Node::Not(stays) => {
                let Node::AtMostZero(difference) = *self.terms.node(stays) else { return None };
                self.terms.offset(difference, -1)
            }
            _ => return None,
        };
        self.solve(difference, Term::ZERO, hole)
    }

    /// The value of `hole` for which `term` is `wanted`, if there is one.
    fn solve(&mut self, term: Term, wanted: Term, hole: Hole) -> Option<Term> {
        let (unknown, mut sum) = (self.terms.hole(hole), self.terms.linear(term));
        let factor = sum.parts.remove(&unknown)?;
        let rest = self.terms.sum(sum);
        if self.terms.has_hole(rest, hole) {
            return None;
        }
        let distance = if factor.is_negative() {
            self.terms.subtract(rest, wanted)
        } else {
            self.terms.subtract(wanted, rest)
        };
        let factor = self.terms.number(factor.abs());
        Some(self.terms.quotient(distance, factor))
    }

    /// Those of a loop and of the loops in it, if its two parts have run so many times.
    fn sweeps(&mut self, repetition: &Loop, counts: [Term; 2], depth: usize) -> Vec<Sweep> {
        let (cut, hole) = (self.system.cut(repetition.cut), Hole::quantifier(depth));
        let (steppers, round) = (self.steppers(repetition), self.terms.hole(hole));
        let in_round = self.in_round(&steppers, round);
        let mut untouched = repetition.entry.clone();
        untouched.retain(|&(symbol, _)| {
            cut.now
                .values()
                .any(|value| value.rank() > 0 && self.terms.as_symbol(value.cells) == Some(symbol))
        });
        let mut sweeps = Vec::new();
        for (part, events) in [&repetition.first, &repetition.second].into_iter().enumerate() {
            let mut of_round = Vec::new();
            for write in repetition.writes[part].iter().filter(|write| cut.changing.contains(&write.slot)) {
                let (array, before) = (cut.now[&write.slot].cells, cut.before[&write.slot].cells);
                let next = self.terms.bind(array, &repetition.next);
                let last = self.terms.select(next, &write.indices);
                let value = if self.terms.is_within(last, &cut.scope) { last } else { write.value };
                // As in `a[i] += a[i - 1]`, the other cells that it reads may have their final values already.
                let (cell, old_cell) =
                    (self.terms.select(array, &write.indices), self.terms.select(before, &write.indices));
                let values =
                    vec![self.terms.bind(value, &untouched), self.terms.replace(value, cell, old_cell)];
                of_round.push(Sweep {
                    slot: write.slot,
                    rounds: Vec::new(),
                    indices: write.indices.clone(),
                    values,
                });
            }
            for event in events {
                let Event::Loop(inner) = event else { continue };
                let inner_steppers = self.steppers(inner);
                let Some(last) =
                    self.last_round(inner, &inner_steppers, hole).filter(|_| depth + 1 < DEEPEST_NEST)
                else {
                    continue;
                };
                let counts = [self.terms.offset(last, 1), last];
                for mut sweep in self.sweeps(inner, counts, depth + 1) {
                    sweep.values =
                        sweep.values.iter().map(|&value| self.terms.bind(value, &untouched)).collect();
                    of_round.push(sweep);
                }
            }
            for mut sweep in of_round.into_iter().take(MOST_SWEEPS) {
                for position in
                    sweep.indices.iter_mut().chain(sweep.rounds.iter_mut().map(|(_, count)| count))
                {
                    *position = self.terms.without_wraps(*position);
                    *position = self.terms.bind(*position, &in_round);
                }
                sweep.values = sweep.values.iter().map(|&value| self.terms.bind(value, &in_round)).collect();
                sweep.rounds.insert(0, (hole, counts[part]));
                sweeps.push(sweep);
            }
        }
        sweeps
    }

    /// Under which the cell at the holes of the dimensions has been hit, and its values then.
    fn hit(&mut self, mut sweep: Sweep) -> (Term, Vec<Term>) {
        let (position, mut conditions) = (self.terms.dimensions(sweep.indices.len()), Vec::new());
        let holes: Vec<Hole> = sweep.rounds.iter().map(|&(hole, _)| hole).collect();
        for &(hole, count) in &sweep.rounds {
            let round = self.terms.hole(hole);
            conditions.push(self.terms.in_range(round, [Term::ZERO, count]));
        }
        for (solved, &hole) in holes.iter().enumerate() {
            let mut solution = None;
            for (&index, &wanted) in sweep.indices.iter().zip(&position) {
                if solution.is_none()
                    && !holes[solved + 1..].iter().any(|&later| self.terms.has_hole(index, later))
                {
                    solution = self.solve(index, wanted, hole);
                }
            }
            let Some(solution) = solution else { continue };
            for term in sweep.indices.iter_mut().chain(&mut sweep.values).chain(&mut conditions) {
                *term = self.terms.fill(*term, &[(hole, solution)]);
            }
        }
        conditions.extend(
            sweep.indices.iter().zip(&position).map(|(&index, &wanted)| self.terms.equal(index, wanted)),
        );
        conditions.retain(|&condition| {
            self.terms.is_within(condition, &self.cut.scope)
                && !holes.iter().any(|&hole| self.terms.has_hole(condition, hole))
        });
        (self.terms.all(&conditions), sweep.values)
    }

    pub(super) fn guess_from_sweeps(&mut self) {
        let (Some(repetition), cut) = (self.repetition, self.cut) else { return };
        let steppers = self.steppers(repetition);
        let done = self.rounds_done(&steppers);
        let sweeps = done.map_or(Vec::new(), |done| self.sweeps(repetition, [done; 2], 0));
        for slot in cut.changing.iter().filter(|slot| cut.now[slot].rank() > 0) {
            let (array, mut hits) = (&cut.now[slot], Vec::new());
            if !self.is_relevant(array.cells) {
                continue;
            }
            let mut facts = Vec::new();
            for sweep in sweeps.iter().filter(|sweep| sweep.slot == *slot) {
                let (hit, values) = self.hit(sweep.clone());
                hits.push(hit);
                facts.extend(values.into_iter().map(|value| (hit, value)));
            }
            let is_hit = self.terms.any(&hits);
            facts.push((self.terms.not(is_hit), cut.before[slot].cells));
            for (condition, value) in facts {
                let has_value = self.terms.equal(array.cells, value);
                let fact = self.terms.implies(condition, has_value);
                let guess = array.for_each_cell(self.terms, fact);
                self.offer(guess);
            }
        }
        if let Some(done) = done {
            self.guess_of_earlier_rounds(&steppers, done);
        }
    }

    /// A comparison with a cell came out the same way in each earlier round, as in a search.
    fn guess_of_earlier_rounds(&mut self, steppers: &[Stepper], done: Term) {
        let hole = Hole::quantifier(0);
        let round = self.terms.hole(hole);
        let in_round = self.in_round(steppers, round);
        for comparison in self.comparisons.clone() {
            let earlier = self.terms.bind(comparison, &in_round);
            let is_cell =
                |&part: &Term| self.terms.as_symbol(part).is_some() && self.terms.has_hole(part, hole);
            if !self.terms.subterms(&[earlier]).iter().any(is_cell) {
                continue;
            }
            for body in [earlier, self.terms.not(earlier)] {
                let guess = self.terms.forall(hole, Some([Term::ZERO, done]), body);
                self.offer(guess);
            }
        }
    }
}
