//! One comparison for all cells in a range, as sorting, filtering and searching need.

use super::Site;
use crate::proof::evaluate::Sample;
use crate::proof::term::{Hole, Node, Term};
use crate::proof::value::Value;

const MOST_ENDS: usize = 16;
const SAMPLES_FOR_RANGES: usize = 100;

/// A range of indices, with its two ends in each sample.
pub(super) struct Span {
    ends: [Term; 2],
    values: Vec<[i128; 2]>,
}

impl Span {
    pub(super) fn covers(&self, other: &Span) -> bool {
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
            if !self.is_relevant(array.cells) {
                continue;
            }
            let positions = self.positions(&samples, size);
            let spans = self.spans(&samples, &positions, size);
            for (body, pivot) in self.bodies(array, cut.before.get(slot), &positions, size) {
                // Only the widest ranges on which it is true are worth the solver's time.
                let mut kept: Vec<&Span> = Vec::new();
                for span in &spans {
                    if kept.iter().any(|wider| wider.covers(span))
                        || pivot.is_some_and(|pivot| !self.borders(span, pivot))
                    {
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
        for counter in scalars.clone() {
            if self.counts_from_end(counter, size) {
                let last = self.terms.offset(size, -1);
                scalars.push(self.terms.subtract(last, counter));
            }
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

    /// Whether the program has something like `a[n - i]` or `j = n - i`.
    fn counts_from_end(&self, counter: Term, size: Term) -> bool {
        let has_both = |term: Term, parts: usize| {
            matches!(self.terms.node(term), Node::Sum(sum) if sum.parts.len() >= parts
            && sum.parts.contains_key(&counter)
            && (sum.parts.contains_key(&size) || self.terms.as_number(size).is_some()))
        };
        let least = if self.terms.as_number(size).is_some() { 2 } else { 3 };
        counter != size
            && self.vocabulary.terms.iter().any(|&term| match self.terms.node(term) {
                Node::Apply(_, indices) => indices.iter().any(|&index| has_both(index, 2)),
                _ => has_both(term, least),
            })
    }

    /// Whether an index is at one end of a span, or just outside it.
    fn borders(&mut self, span: &Span, index: Term) -> bool {
        let [low, high] = span.ends;
        let ends = [(low, -2), (low, -1), (low, 0), (high, -1), (high, 0)];
        ends.into_iter().any(|(end, offset)| self.terms.offset(end, offset) == index)
    }

    pub(super) fn span(&mut self, samples: &[&Sample], ends: [Term; 2]) -> Option<Span> {
        let values =
            samples.iter().map(|sample| Some([self.value(sample, ends[0])?, self.value(sample, ends[1])?]));
        Some(Span { ends, values: values.collect::<Option<_>>()? })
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

    /// Facts about the cell at the hole. One that compares it with a fixed cell comes with that cell's index.
    fn bodies(
        &mut self,
        array: &Value,
        before: Option<&Value>,
        positions: &[Term],
        size: Term,
    ) -> Vec<(Term, Option<Term>)> {
        let mut bodies = vec![(self.terms.is_zero(array.cells), None)];
        bodies.extend(before.map(|before| (self.terms.equal(array.cells, before.cells), None)));
        let index = self.terms.hole(Hole::dimension(0));
        let mut others = vec![self.terms.offset(index, 1)];
        for &position in positions.iter().filter(|&&position| position != size && position != Term::ZERO) {
            others.extend([0, 1, -1].map(|offset| self.terms.offset(position, offset)));
        }
        for at in others {
            let (exists, other) =
                (self.terms.in_range(at, [Term::ZERO, size]), self.terms.select(array.cells, &[at]));
            let pivot = if self.terms.has_holes(at) { None } else { Some(at) };
            for comparison in [self.terms.at_most(array.cells, other), self.terms.at_most(other, array.cells)]
            {
                bodies.push((self.terms.implies(exists, comparison), pivot));
            }
        }
        for scalar in [&self.moving[..], &[Term::ZERO]].concat() {
            bodies.extend([
                (self.terms.at_most(array.cells, scalar), None),
                (self.terms.at_most(scalar, array.cells), None),
            ]);
        }
        for comparison in self.comparisons.clone() {
            let mut cells = self.terms.subterms(&[comparison]);
            cells.retain(
                |&part| matches!(self.terms.node(part), Node::Apply(_, indices) if !indices.is_empty()),
            );
            if let [cell] = cells[..] {
                let body = self.terms.replace(comparison, cell, array.cells);
                bodies.extend([(body, None), (self.terms.not(body), None)]);
            }
        }
        bodies.retain(|&(body, _)| self.terms.has_holes(body));
        bodies
    }
}
