//! Changes an input until it meets the clauses, so that the search does not have to hit them by luck.
//!
//! A false comparison says what value one of its sides should have. That wish is handed down through the
//! operators to a cell or a size: `2 * n + 1 = size(a)` resizes `a`, or else sets `n`. A later clause may undo an
//! earlier one, so this goes round a few times, and spares what true comparisons have looked at.

mod wishes;

use super::arithmetic::{difference, magnitude, of_any_length, one_in, sum};
use super::random::Random;
use super::shape::Shapes;
use crate::evaluate::{Evaluator, plus};
use crate::{Forall, Path, Store, Term, TermKind, Undefined};
use janus_analysis::{Binary, Int, Query, Unary, VariableId};
use rustc_hash::FxHashSet;

const ROUNDS: usize = 10;
/// The nodes that the evaluations for one input may visit.
const MOST_WORK: u64 = 400_000;

/// How far past a bound a repaired value goes, and what new cells hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    /// Just to the bound, and zeros.
    Minimal,
    Varied,
}

/// A cell, or the size of a dimension.
#[derive(PartialEq, Eq, Hash)]
enum Spot {
    Cell(VariableId, Vec<Int>),
    Size(VariableId, usize),
}

pub(super) struct Repair<'a> {
    shapes: &'a Shapes,
    store: &'a mut Store,
    random: &'a mut Random,
    manner: Manner,
    counters: Vec<Int>,
    /// What the comparisons of this round have looked at so far.
    settled: FxHashSet<Spot>,
    pub work: u64,
}

impl<'a> Repair<'a> {
    pub(super) fn new(
        shapes: &'a Shapes,
        store: &'a mut Store,
        random: &'a mut Random,
        manner: Manner,
    ) -> Self {
        Repair { shapes, store, random, manner, counters: Vec::new(), settled: FxHashSet::default(), work: 0 }
    }

    /// Whether the store meets all the demands afterwards.
    pub(super) fn meet_demands(&mut self) -> bool {
        let demands = &self.shapes.demands;
        for round in 0..=ROUNDS {
            if demands.iter().all(|demand| self.truth(demand) == Some(true)) {
                return true;
            }
            if round == ROUNDS || self.work > MOST_WORK {
                break;
            }
            self.settled.clear();
            // Each round after the first starts with another demand, which then has its way.
            let (head, tail) = demands.split_at(if round < 2 { 0 } else { round % demands.len() });
            for demand in tail.iter().chain(head) {
                self.make(demand, true);
            }
        }
        false
    }

    /// Tries to give a condition this truth value.
    pub(super) fn make(&mut self, term: &Term, wanted: bool) {
        if self.work > MOST_WORK {
            return;
        }
        match &term.kind {
            TermKind::Unary(Unary::Not, operand) => self.make(operand, !wanted),
            TermKind::Forall(forall) => self.make_forall(forall, wanted),
            TermKind::Binary(operator, operands) | TermKind::ShortCircuit(operator, operands)
                if matches!(operator, Binary::And | Binary::Or) =>
            {
                if wanted == (*operator == Binary::And) {
                    self.make(&operands[0], wanted);
                    self.make(&operands[1], wanted);
                } else if self.truth(term) != Some(wanted) {
                    let side = self.side_to_change(operands);
                    self.make(&operands[side], wanted);
                }
            }
            TermKind::Constant(_)
            | TermKind::Counter(_)
            | TermKind::Load(_)
            | TermKind::Query(..)
            | TermKind::Zero(_)
            | TermKind::Unary(..)
            | TermKind::Binary(..)
            | TermKind::ShortCircuit(..)
            | TermKind::Choice(_) => self.make_atom(term, wanted),
        }
    }

    fn make_forall(&mut self, forall: &Forall, wanted: bool) {
        let (Some(low), Some(high)) = (self.defined(&forall.low), self.defined(&forall.high)) else { return };
        let length = difference(&high, &low);
        if !wanted {
            if length <= Int::ZERO {
                self.wish(&forall.high, plus(&low, 1));
            }
            self.counters.push(low);
            self.make(&forall.body, false);
            self.counters.pop();
            return;
        }
        // A bound that was drawn at random may be far too large to count to.
        if length.bits() > 9 && !self.is_constant(&forall.high) {
            let length = self.random.rng.i64(0..10);
            self.wish(&forall.high, plus(&low, length));
        }
        self.settle(&forall.high);
        let mut counter = low;
        while self.work <= MOST_WORK && self.value(&forall.high).is_ok_and(|high| counter < high) {
            self.counters.push(counter.clone());
            self.make(&forall.body, true);
            let is_hopeless = self.truth(&forall.body).is_none();
            self.counters.pop();
            if is_hopeless {
                return self.wish(&forall.high, counter);
            }
            counter = plus(&counter, 1);
        }
    }

    fn make_atom(&mut self, term: &Term, wanted: bool) {
        if self.defined(term).is_some_and(|value| value.is_zero() == wanted) {
            match term.as_binary().and_then(|(operator, sides)| Some((operator.outcomes()?, sides))) {
                Some((outcomes, sides)) => self.compare(outcomes.map(|holds| holds == wanted), sides),
                None => self.wish(term, wanted.into()),
            }
        }
        self.settle(term);
    }

    /// `allowed` says whether the left side may be less than, equal to and greater than the right.
    fn compare(&mut self, mut allowed: [bool; 3], sides: &[Term; 2]) {
        let side = self.side_to_change(sides);
        if side == 1 {
            allowed.reverse();
        }
        let (Ok(own), Ok(other)) = (self.value(&sides[side]), self.value(&sides[1 - side])) else { return };
        let [may_be_less, may_be_equal, may_be_greater] = allowed;
        let mut distance = Int::from(!may_be_equal);
        if self.manner == Manner::Varied
            && (may_be_less || may_be_greater)
            && !one_in(&mut self.random.rng, 3)
        {
            // No farther than it was on the wrong side, so that a value between two bounds settles.
            let bits = magnitude(&difference(&own, &other)).bits().max(2);
            let is_size = matches!(sides[side].kind, TermKind::Query(Query::Size, _));
            distance = sum(&distance, &of_any_length(&mut self.random.rng, if is_size { 3 } else { bits }));
        }
        let goes_up = may_be_greater && (!may_be_less || self.random.rng.bool());
        let target = if goes_up { sum(&other, &distance) } else { difference(&other, &distance) };
        self.wish(&sides[side], target);
        // A size or a narrow integer may not go that far. Then the other side must come to meet it.
        if let Ok(reached) = self.value(&sides[side])
            && !allowed[(reached.cmp(&other) as i8 + 1) as usize]
        {
            let target = if goes_up { difference(&reached, &distance) } else { sum(&reached, &distance) };
            self.wish(&sides[1 - side], target);
        }
    }

    /// The operand that has a variable, and if both have, one that no true comparison depends on.
    fn side_to_change(&mut self, sides: &[Term; 2]) -> usize {
        let [left, right] = [0, 1].map(|side| self.freedom(&sides[side]));
        if left == right || left > 0 && right > 0 && one_in(&mut self.random.rng, 16) {
            return usize::from(self.random.rng.bool());
        }
        usize::from(right > left)
    }

    /// 0 if nothing in the term can change, 1 if all that can is settled, and else 2.
    fn freedom(&mut self, term: &Term) -> u8 {
        let spots = self.spots(term);
        if spots.iter().any(|spot| !self.settled.contains(spot)) { 2 } else { u8::from(!spots.is_empty()) }
    }

    fn is_constant(&mut self, term: &Term) -> bool {
        self.freedom(term) == 0
    }

    fn settle(&mut self, term: &Term) {
        let spots = self.spots(term);
        self.settled.extend(spots);
    }

    /// What the term looks at and can be changed.
    fn spots(&mut self, term: &Term) -> Vec<Spot> {
        let Some(path) = term.path() else {
            return term.children().into_iter().flat_map(|child| self.spots(child)).collect();
        };
        let Some(shape) = self.shapes.of(path.variable) else { return Vec::new() };
        let dimension = path.indices.len();
        if let TermKind::Query(Query::Size | Query::Empty, _) = term.kind {
            return if shape.is_resizable(dimension) {
                vec![Spot::Size(path.variable, dimension)]
            } else {
                Vec::new()
            };
        }
        vec![Spot::Cell(path.variable, self.indices(path).unwrap_or_default())]
    }

    fn evaluate<T>(&mut self, work: impl FnOnce(&mut Evaluator) -> T) -> T {
        let mut evaluator = Evaluator::new(&*self.store, &*self.store);
        evaluator.counters = std::mem::take(&mut self.counters);
        let result = work(&mut evaluator);
        self.work += evaluator.work;
        self.counters = evaluator.counters;
        result
    }

    fn value(&mut self, term: &Term) -> Result<Int, Undefined> {
        self.evaluate(|evaluator| evaluator.value(term))
    }

    fn truth(&mut self, term: &Term) -> Option<bool> {
        self.value(term).ok().map(|value| !value.is_zero())
    }

    fn indices(&mut self, path: &Path) -> Option<Vec<Int>> {
        self.evaluate(|evaluator| evaluator.indices(path)).ok()
    }
}
