//! One comparison for all cells in a range, as sorting, filtering and searching need.

use super::Site;
use crate::proof::evaluate::Sample;
use crate::proof::term::{Hole, Node, Term};
use crate::proof::value::Value;

const MOST_ENDS: usize = 16;
const SAMPLES_FOR_RANGES: usize = 100;

/// A range of indices, with its two ends in each sample.
struct Span {
    ends: [Term; 2],
    values: Vec<[i128; 2]>,
}

impl Span {
    fn covers(&self, other: &Span) -> bool {
        self.values
            .iter()
            .zip(&other.values)
            .all(|(own, other)| other[0] >= other[1] || own[0] <= other[0] && other[1] <= own[1])
    }

    fn cells(&self) -> i128 {
        self.values.iter().map(|[low, high]| (high - low).max(0)).sum()
    }
}

impl Site<'_> {
    pub(super) fn guess_cells(&mut self) {
        let cut = self.cut;
        let samples: Vec<&Sample> = self.samples.iter().take(SAMPLES_FOR_RANGES).collect();
        for (slot, array) in &cut.now {
            let [Some(size)] = array.extent()[..] else { continue };
            let positions = self.positions(&samples, size);
            let spans = self.spans(&samples, &positions, size);
            for body in self.bodies(array, cut.before.get(slot), &positions, size) {
                // Only the widest ranges on which it is true are worth the solver's time.
                let mut kept: Vec<&Span> = Vec::new();
                for span in &spans {
                    if kept.iter().any(|wider| wider.covers(span)) {
                        continue;
                    }
                    let guess = self.terms.forall(Hole::dimension(0), Some(span.ends), body);
                    self.offer(guess);
                    if self.found.contains(&guess) {
                        kept.push(span);
                    }
                }
            }
        }
    }

    /// The integers that are indices of an array of this size, or just beyond it.
    fn positions(&mut self, samples: &[&Sample], size: Term) -> Vec<Term> {
        let mut scalars = [&self.moving[..], &self.steady].concat();
        for counter in self.moving.clone() {
            let last = self.terms.offset(size, -1);
            scalars.push(self.terms.subtract(last, counter));
        }
        let sizes = self.column(samples, size);
        let mut positions = vec![Term::ZERO, size];
        for scalar in scalars {
            let is_near = |(value, size): (Option<i128>, &Option<i128>)| {
                value.zip(*size).is_some_and(|(value, size)| (-1..=size).contains(&value))
            };
            if !positions.contains(&scalar)
                && self.column(samples, scalar).into_iter().zip(&sizes).all(is_near)
            {
                positions.push(scalar);
            }
        }
        positions.truncate(MOST_ENDS / 2);
        positions
    }

    /// The widest first.
    fn spans(&mut self, samples: &[&Sample], positions: &[Term], size: Term) -> Vec<Span> {
        let mut ends = Vec::new();
        for &position in positions {
            for end in [position, self.terms.offset(position, 1)] {
                let column: Option<Vec<i128>> = self.column(samples, end).into_iter().collect();
                ends.extend(column.map(|column| (end, column)));
            }
        }
        let (sizes, mut spans) = (self.column(samples, size), Vec::new());
        for (low, lows) in &ends {
            for (high, highs) in &ends {
                let values: Vec<[i128; 2]> =
                    lows.iter().zip(highs).map(|(&low, &high)| [low, high]).collect();
                let is_inside = |(&[low, high], size): (&[i128; 2], &Option<i128>)| {
                    low >= high || low >= 0 && Some(high) <= *size
                };
                if values.iter().any(|[low, high]| high - low > 1) && values.iter().zip(&sizes).all(is_inside)
                {
                    spans.push(Span { ends: [*low, *high], values });
                }
            }
        }
        spans.sort_by_key(|span| -span.cells());
        spans
    }

    /// Facts about the cell at the hole.
    fn bodies(&mut self, array: &Value, before: Option<&Value>, positions: &[Term], size: Term) -> Vec<Term> {
        let mut bodies = vec![self.terms.is_zero(array.cells)];
        bodies.extend(before.map(|before| self.terms.equal(array.cells, before.cells)));
        let mut others: Vec<(Term, Term)> = Vec::new();
        let index = self.terms.hole(Hole::dimension(0));
        for &position in positions.iter().filter(|&&position| position != size).chain([&index]) {
            for offset in [0, 1, -1] {
                let at = self.terms.offset(position, offset);
                others.push((
                    self.terms.in_range(at, [Term::ZERO, size]),
                    self.terms.select(array.cells, &[at]),
                ));
            }
        }
        others.extend(self.moving.iter().chain(&[Term::ZERO]).map(|&scalar| (Term::TRUE, scalar)));
        for (exists, other) in others {
            for comparison in [self.terms.at_most(array.cells, other), self.terms.at_most(other, array.cells)]
            {
                bodies.push(self.terms.implies(exists, comparison));
            }
        }
        for comparison in self.comparisons.clone() {
            for part in self.terms.subterms(&[comparison]) {
                if matches!(self.terms.node(part), Node::Apply(_, indices) if !indices.is_empty()) {
                    let body = self.terms.replace(comparison, part, array.cells);
                    bodies.extend([body, self.terms.not(body)]);
                }
            }
        }
        bodies.retain(|&body| self.terms.has_holes(body));
        bodies
    }
}
