//! Putting terms in the place of holes, symbols and other terms.

use super::{Forall, Hole, Linear, Node, Symbol, Term, Terms};
use rustc_hash::FxHashMap;

/// What symbols stand for. The term for an array has a hole for each dimension.
pub(crate) type Binding = Vec<(Symbol, Term)>;

#[derive(Clone, Copy)]
enum Change<'a> {
    Holes(&'a [(Hole, Term)]),
    Symbols(&'a [(Symbol, Term)]),
    Term { old: Term, new: Term },
    DropWraps,
}

struct Rewriter<'a> {
    terms: &'a mut Terms,
    change: Change<'a>,
    done: FxHashMap<Term, Term>,
}

impl Terms {
    /// Fills all the holes at once.
    pub(crate) fn fill(&mut self, term: Term, values: &[(Hole, Term)]) -> Term {
        self.rewrite(term, Change::Holes(values))
    }

    /// The cell or the row of an array at these indices.
    pub(crate) fn select(&mut self, cells: Term, indices: &[Term]) -> Term {
        let mut values = Vec::new();
        for dimension in 0..Hole::LIMIT {
            let hole = Hole::dimension(dimension);
            if !indices.is_empty() && self.has_hole(cells, hole) {
                let value = match indices.get(dimension) {
                    Some(&index) => index,
                    None => self.hole(Hole::dimension(dimension - indices.len())),
                };
                values.push((hole, value));
            }
        }
        self.fill(cells, &values)
    }

    /// The array whose cell or row at these indices is `part`.
    pub(crate) fn store(&mut self, cells: Term, indices: &[Term], part: Term) -> Term {
        let mut shifted = Vec::new();
        for dimension in 0..Hole::LIMIT - indices.len() {
            if self.has_hole(part, Hole::dimension(dimension)) {
                shifted.push((
                    Hole::dimension(dimension),
                    self.hole(Hole::dimension(dimension + indices.len())),
                ));
            }
        }
        let (part, holes) = (self.fill(part, &shifted), self.dimensions(indices.len()));
        let is_there = self.all_equal(&holes, indices);
        self.choose(is_there, part, cells)
    }

    /// The holes of an array of this rank.
    pub(crate) fn dimensions(&mut self, rank: usize) -> Vec<Term> {
        (0..rank).map(|dimension| self.hole(Hole::dimension(dimension))).collect()
    }

    pub(crate) fn bind(&mut self, term: Term, binding: &[(Symbol, Term)]) -> Term {
        self.rewrite(term, Change::Symbols(binding))
    }

    /// Only for guesses: a quantifier may capture a hole of `new`.
    pub(crate) fn replace(&mut self, term: Term, old: Term, new: Term) -> Term {
        self.rewrite(term, Change::Term { old, new })
    }

    /// Only for guesses: the term as it would be if nothing overflowed.
    pub(crate) fn without_wraps(&mut self, term: Term) -> Term {
        self.rewrite(term, Change::DropWraps)
    }

    fn rewrite(&mut self, term: Term, change: Change) -> Term {
        Rewriter { terms: self, change, done: FxHashMap::default() }.term(term)
    }
}

impl Rewriter<'_> {
    fn term(&mut self, term: Term) -> Term {
        let may_change = match self.change {
            Change::Holes(values) => values.iter().any(|&(hole, _)| self.terms.has_hole(term, hole)),
            Change::Symbols(binding) => binding.iter().any(|&(symbol, _)| self.terms.reaches(term, symbol)),
            Change::Term { old, new } if term == old => return new,
            Change::Term { old, .. } => term > old,
            Change::DropWraps => true,
        };
        if !may_change {
            return term;
        }
        if let Some(&result) = self.done.get(&term) {
            return result;
        }
        let result = self.rebuild(term);
        self.done.insert(term, result);
        result
    }

    fn each(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|&term| self.term(term)).collect()
    }

    fn rebuild(&mut self, term: Term) -> Term {
        match &*self.terms.shared(term) {
            Node::Number(_) | Node::Truth(_) => term,
            Node::Hole(hole) => {
                let Change::Holes(values) = self.change else { return term };
                values.iter().find(|(filled, _)| filled == hole).map_or(term, |&(_, value)| value)
            }
            Node::Apply(symbol, arguments) => {
                let arguments = self.each(arguments);
                if let Change::Symbols(binding) = self.change
                    && let Some(&(_, value)) = binding.iter().find(|(bound, _)| bound == symbol)
                {
                    return self.terms.select(value, &arguments);
                }
                self.terms.apply(*symbol, arguments)
            }
            Node::Sum(sum) => {
                let mut total = Linear { constant: sum.constant.clone(), ..Linear::default() };
                for (&part, factor) in &sum.parts {
                    let part = self.term(part);
                    total.add(&self.terms.linear(part), factor);
                }
                self.terms.sum(total)
            }
            Node::Product(factors) => self
                .each(factors)
                .into_iter()
                .fold(Term::ONE, |product, factor| self.terms.multiply(product, factor)),
            Node::Operation(operation, left, right) => {
                let (left, right) = (self.term(*left), self.term(*right));
                self.terms.operation(*operation, left, right)
            }
            Node::Xor(operands) => {
                let operands = self.each(operands);
                self.terms.xor(&operands)
            }
            Node::Wrap(width, inner) => {
                let inner = self.term(*inner);
                if matches!(self.change, Change::DropWraps) { inner } else { self.terms.wrap(*width, inner) }
            }
            Node::Choose(condition, yes, no) => match self.term(*condition) {
                Term::TRUE => self.term(*yes),
                Term::FALSE => self.term(*no),
                condition => {
                    let (yes, no) = (self.term(*yes), self.term(*no));
                    self.terms.choose(condition, yes, no)
                }
            },
            Node::IsZero(inner) => self.through(*inner, Terms::is_zero),
            Node::AtMostZero(inner) => self.through(*inner, Terms::at_most_zero),
            Node::Not(inner) => self.through(*inner, Terms::not),
            Node::All(parts) => {
                let parts = self.each(parts);
                self.terms.all(&parts)
            }
            Node::Forall(forall) => self.forall(*forall),
        }
    }

    fn through(&mut self, inner: Term, make: fn(&mut Terms, Term) -> Term) -> Term {
        let inner = self.term(inner);
        make(self.terms, inner)
    }

    fn forall(&mut self, Forall { mut hole, range, body }: Forall) -> Term {
        let range = range.map(|ends| ends.map(|end| self.term(end)));
        let Change::Holes(values) = self.change else {
            let body = self.term(body);
            return self.terms.forall(hole, range, body);
        };
        let mut inner: Vec<(Hole, Term)> = values.to_vec();
        inner.retain(|&(filled, _)| filled != hole && self.terms.has_hole(body, filled));
        let holes_of = |term: Term| self.terms.entries[term.index()].holes;
        let arriving = inner.iter().fold(0, |holes, &(_, value)| holes | holes_of(value));
        if arriving & hole.bit() != 0 {
            // The quantifier would capture a hole of a value, so it takes the highest hole that is not in use.
            let unused = Hole(63 - (arriving | holes_of(body)).leading_ones() as u8);
            inner.push((hole, self.terms.hole(unused)));
            hole = unused;
        }
        let body = self.terms.fill(body, &inner);
        self.terms.forall(hole, range, body)
    }
}
