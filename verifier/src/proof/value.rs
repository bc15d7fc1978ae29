//! What a variable holds, as terms.

use super::term::{Binding, Hole, Interval, SymbolInfo, Term, Terms};
use janus_syntax::Width;

/// No array or stack is longer, since the machine's limits are far below this. So `size(a) + 1` fits 32 bits.
const LONGEST: i64 = 1 << 30;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Value {
    /// The integer, or the cells with a hole for each index. A stack's bottom has the index 0.
    pub cells: Term,
    pub shape: Shape,
    pub width: Width,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// The sizes. An integer has none.
    Array(Vec<Term>),
    Sparse,
    /// The height.
    Stack(Term),
}

impl Value {
    pub(super) fn integer(value: Term, width: Width) -> Value {
        Value { cells: value, shape: Shape::Array(Vec::new()), width }
    }

    pub(super) fn empty_stack() -> Value {
        Value { cells: Term::ZERO, shape: Shape::Stack(Term::ZERO), width: Width::Unbounded }
    }

    /// For each dimension its size, unless it has a cell for every integer.
    pub(super) fn extent(&self) -> Vec<Option<Term>> {
        match &self.shape {
            Shape::Array(sizes) => sizes.iter().copied().map(Some).collect(),
            Shape::Sparse => vec![None],
            Shape::Stack(height) => vec![Some(*height)],
        }
    }

    pub(super) fn sizes(&self) -> Vec<Term> {
        self.extent().into_iter().flatten().collect()
    }

    pub(super) fn rank(&self) -> usize {
        self.extent().len()
    }

    /// The integer or the height: what can change, and is no cell.
    pub(super) fn scalar(&self) -> Option<Term> {
        match &self.shape {
            Shape::Array(sizes) if sizes.is_empty() => Some(self.cells),
            Shape::Stack(height) => Some(*height),
            Shape::Array(_) | Shape::Sparse => None,
        }
    }

    pub(super) fn is_like(&self, other: &Value) -> bool {
        std::mem::discriminant(&self.shape) == std::mem::discriminant(&other.shape)
            && self.rank() == other.rank()
            && self.width == other.width
    }

    /// A cell or a row. There must be no more indices than dimensions.
    pub(super) fn part(&self, terms: &mut Terms, indices: &[Term]) -> Value {
        if indices.is_empty() {
            return self.clone();
        }
        let sizes = self.sizes().into_iter().skip(indices.len()).collect();
        Value { cells: terms.select(self.cells, indices), shape: Shape::Array(sizes), width: self.width }
    }

    /// Any value that the same variable can have later. `ints` is the width of the program's `int`.
    pub(super) fn unknown(&self, terms: &mut Terms, ints: Width) -> Value {
        let info =
            SymbolInfo { values: Interval::of_width(self.width), is_word: self.width != Width::Unbounded };
        let shape = match &self.shape {
            Shape::Stack(_) => Shape::Stack(unknown_length(terms, 0, ints)),
            Shape::Array(_) | Shape::Sparse => self.shape.clone(),
        };
        let (symbol, holes) = (terms.new_symbol(info), terms.dimensions(self.rank()));
        Value { cells: terms.apply(symbol, holes), shape, width: self.width }
    }

    /// The same, where the sizes of an array are unknown too.
    pub(super) fn unknown_with_sizes(&self, terms: &mut Terms, ints: Width) -> Value {
        let mut resized = self.clone();
        if let Shape::Array(sizes) = &mut resized.shape {
            sizes.fill_with(|| unknown_length(terms, 1, ints));
        }
        resized.unknown(terms, ints)
    }

    /// For a value that [`Value::unknown`] made: its symbols, as they are in `actual`.
    pub(super) fn bound_to(&self, terms: &Terms, actual: &Value) -> Binding {
        let mut pairs = vec![(self.cells, actual.cells)];
        if let (Shape::Stack(own), Shape::Stack(other)) = (&self.shape, &actual.shape) {
            pairs.push((*own, *other));
        }
        pairs.into_iter().filter_map(|(own, other)| Some((terms.as_symbol(own)?, other))).collect()
    }

    /// For a value that [`Value::unknown_with_sizes`] made.
    pub(super) fn bound_with_sizes_to(&self, terms: &Terms, actual: &Value) -> Binding {
        let mut binding = self.bound_to(terms, actual);
        if let (Shape::Array(own), Shape::Array(other)) = (&self.shape, &actual.shape) {
            binding.extend(
                own.iter().zip(other).filter_map(|(&own, &other)| Some((terms.as_symbol(own)?, other))),
            );
        }
        binding
    }

    /// The two must be alike.
    pub(super) fn equals(&self, terms: &mut Terms, other: &Value) -> Term {
        let same_sizes = terms.all_equal(&self.sizes(), &other.sizes());
        let same_cell = terms.equal(self.cells, other.cells);
        let same_cells = self.for_each_cell(terms, same_cell);
        terms.and(same_sizes, same_cells)
    }

    pub(super) fn is_zero(&self, terms: &mut Terms) -> Term {
        if let Some(scalar) = self.scalar() {
            return terms.is_zero(scalar);
        }
        let is_zero = terms.is_zero(self.cells);
        self.for_each_cell(terms, is_zero)
    }

    /// Binds the holes of the dimensions in `fact`.
    pub(super) fn for_each_cell(&self, terms: &mut Terms, mut fact: Term) -> Term {
        for (dimension, size) in self.extent().into_iter().enumerate().rev() {
            fact = terms.forall(Hole::dimension(dimension), size.map(|size| [Term::ZERO, size]), fact);
        }
        fact
    }

    /// Of two values of one variable, this one if `condition` holds.
    pub(super) fn or_else(&self, terms: &mut Terms, condition: Term, other: &Value) -> Value {
        let shape = match (&self.shape, &other.shape) {
            (Shape::Stack(own), Shape::Stack(other)) => Shape::Stack(terms.choose(condition, *own, *other)),
            _ => self.shape.clone(),
        };
        Value { cells: terms.choose(condition, self.cells, other.cells), shape, width: self.width }
    }
}

fn unknown_length(terms: &mut Terms, least: i64, ints: Width) -> Term {
    let info = SymbolInfo { values: Interval::new(least, LONGEST), is_word: ints != Width::Unbounded };
    let symbol = terms.new_symbol(info);
    terms.apply(symbol, Vec::new())
}
