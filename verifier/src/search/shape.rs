//! What the types and the clauses say of each variable of an input, and changing values within that.

use super::arithmetic::clamped;
use crate::evaluate::offset_of;
use crate::input::{indices_of, reachable};
use crate::{Contracts, Store, Term, TermKind, Value, input_variables, is_size_assertion, rank_of};
use janus_analysis::{Action, Binary, Int, ProcedureId, Program, Query, Type, VariableId};
use janus_syntax::Width;
use std::collections::BTreeMap;

/// No array or stack is made larger than this, unless its declaration says so.
pub(super) const MOST_CELLS: usize = 20_000;

pub(super) struct Shapes {
    pub variables: Vec<Shape>,
    /// What `&&` joins in `requires`, and the sizes in parameters such as `int a[n]`.
    pub demands: Vec<Term>,
    /// The width of the tape's cells, if a run can reach a `read`.
    pub tape: Option<Width>,
}

pub(super) struct Shape {
    pub variable: VariableId,
    pub kind: Kind,
    pub width: Width,
    /// `requires` leaves no choice of its values, so none is spent on them.
    pub is_fixed: bool,
    /// For a field in an array of structs: the first field, and how many dimensions it shares with that.
    pub leader: Option<(VariableId, usize)>,
}

pub(super) enum Kind {
    Int,
    /// The declared size of each dimension, where there is one.
    Array(Vec<Option<usize>>),
    Sparse,
    Stack,
}

impl Shapes {
    pub(super) fn new(program: &Program, contracts: &Contracts, procedure: ProcedureId) -> Shapes {
        let requires = &contracts.of(procedure).requires;
        let mut demands: Vec<Term> =
            requires.iter().flat_map(|clause| clause.term.conjuncts()).cloned().collect();
        for label in program.body(procedure, false).labels() {
            if let Action::Assert(size) = program.action(label)
                && is_size_assertion(program, label)
            {
                demands.extend(Term::of(size));
            }
        }
        let shape_of = |variable: VariableId| {
            let ty = &program[variable].ty;
            let kind = match ty {
                Type::Int(_) => Kind::Int,
                Type::Sparse(_) => Kind::Sparse,
                Type::Stack => Kind::Stack,
                Type::Array { sizes, .. } => {
                    let mut sizes: Vec<_> = sizes.iter().map(|size| size.map(|size| size as usize)).collect();
                    sizes.resize(rank_of(program, contracts, variable), None);
                    Kind::Array(sizes)
                }
            };
            // A stack holds any integer, but only those that fit an `int` can be popped into one.
            let width = if *ty == Type::Stack { program.ints } else { ty.width() };
            let is_fixed = demands.iter().any(|demand| fixes(demand, variable));
            let shared = program.record_of(variable).map_or(0, |record| record.sizes.len());
            let leader = if shared > 0 { Some((program.head(variable), shared)) } else { None };
            Shape { variable, kind, width, is_fixed, leader }
        };
        let variables = input_variables(program, contracts, procedure).into_iter().map(shape_of).collect();
        Shapes { variables, demands, tape: tape_width(program, procedure) }
    }

    /// Whether the demands have a literal that may be why an array must be this long.
    pub(super) fn names_size_near(&self, length: usize) -> bool {
        let mut is_named = false;
        for demand in &self.demands {
            demand.visit(&mut |term| {
                if let TermKind::Constant(literal) = &term.kind {
                    is_named |= literal.small().is_some_and(|literal| literal.abs_diff(length as i64) < 10);
                }
            });
        }
        is_named
    }

    /// The variable whose size in this dimension is also that of `variable`.
    pub(super) fn leader(&self, variable: VariableId, dimension: usize) -> VariableId {
        match self.of(variable).and_then(|shape| shape.leader) {
            Some((leader, shared)) if dimension < shared => leader,
            Some(_) | None => variable,
        }
    }

    /// Gives all the fields in an array of structs the same number of elements.
    pub(super) fn align(&self, store: &mut Store) {
        for shape in &self.variables {
            let sizes = shape.shared_sizes(store);
            let Some(value) = store.get_mut(&shape.variable) else { continue };
            for (dimension, size) in sizes.into_iter().enumerate() {
                if lengths(value)[dimension] != size {
                    shape.resize(value, dimension, size, || Int::ZERO);
                }
            }
        }
    }

    pub(super) fn of(&self, variable: VariableId) -> Option<&Shape> {
        self.variables.iter().find(|shape| shape.variable == variable)
    }
}

/// That of the narrowest variable that is read.
fn tape_width(program: &Program, procedure: ProcedureId) -> Option<Width> {
    let mut widths = Vec::new();
    for label in reachable(program, procedure).into_iter().flat_map(|id| program.body(id, false).labels()) {
        if let Action::Read(place) = program.action(label) {
            widths.push(program[place.variable].ty.width());
        }
    }
    widths.into_iter().min_by_key(|width| match *width {
        Width::Signed(bits) | Width::Unsigned(bits) => u32::from(bits),
        Width::Unbounded => u32::MAX,
    })
}

/// Whether the demand is `zero(x)`, `empty(x)` or `x = 5`.
fn fixes(demand: &Term, variable: VariableId) -> bool {
    let is_whole =
        |term: &Term| term.path().is_some_and(|path| path.variable == variable && path.indices.is_empty());
    if let Some((Binary::Equal, [left, right])) = demand.as_binary() {
        return matches!(left.kind, TermKind::Load(_)) && is_whole(left) && right.paths().is_empty();
    }
    matches!(demand.kind, TermKind::Zero(_) | TermKind::Query(Query::Empty, _)) && is_whole(demand)
}

impl Shape {
    /// The smallest value.
    pub(super) fn zero(&self) -> Value {
        match &self.kind {
            Kind::Int => Value::Int(Int::ZERO),
            Kind::Array(sizes) => Value::array(sizes.iter().map(|size| size.unwrap_or(1)).collect(), []),
            Kind::Sparse => Value::Sparse(BTreeMap::new()),
            Kind::Stack => Value::Stack(Vec::new()),
        }
    }

    /// The first sizes, as far as `store` has them in the leader.
    pub(super) fn shared_sizes(&self, store: &Store) -> Vec<usize> {
        let Some((leader, shared)) = self.leader else { return Vec::new() };
        store.get(&leader).map(lengths).unwrap_or_default().into_iter().take(shared).collect()
    }

    pub(super) fn is_resizable(&self, dimension: usize) -> bool {
        match &self.kind {
            Kind::Array(sizes) => sizes.get(dimension) == Some(&None),
            Kind::Stack => true,
            Kind::Int | Kind::Sparse => false,
        }
    }

    /// Sets the integer at these indices, or a stack's entry counted from the top, as nearly as its width allows.
    pub(super) fn write(&self, value: &mut Value, indices: &[Int], new: Int) {
        let new = clamped(new, self.width);
        match (value, indices) {
            (Value::Int(value), _) => *value = new,
            (Value::Array { sizes, cells }, _) => {
                if let Ok(offset) = offset_of(sizes, indices) {
                    put(cells, offset, new);
                }
            }
            (Value::Sparse(cells), [index]) => put(cells, index.clone(), new),
            (Value::Stack(entries), [index]) => {
                if let Ok(offset) = offset_of(&[entries.len()], std::slice::from_ref(index)) {
                    entries[offset] = new;
                }
            }
            (Value::Sparse(_) | Value::Stack(_), _) => {}
        }
    }

    /// Gives a dimension of an array, or a stack, this length as nearly as it can. New cells come from `fill`.
    pub(super) fn resize(
        &self,
        value: &mut Value,
        dimension: usize,
        length: usize,
        mut fill: impl FnMut() -> Int,
    ) {
        if !self.is_resizable(dimension) {
            return;
        }
        match value {
            Value::Stack(entries) => entries.resize_with(length.min(MOST_CELLS), fill),
            Value::Array { sizes, cells } => {
                let (old_length, inner) =
                    (sizes[dimension], sizes[dimension + 1..].iter().product::<usize>());
                let outer: usize = sizes[..dimension].iter().product();
                let length = length.min(MOST_CELLS / (outer * inner)).max(1);
                let mut old = std::mem::take(cells);
                for offset in 0..outer * length * inner {
                    let (before, within) = (offset / (length * inner), offset % (length * inner));
                    if within < old_length * inner {
                        cells.extend(
                            old.remove(&(before * old_length * inner + within)).map(|cell| (offset, cell)),
                        );
                    } else if !self.is_fixed {
                        put(cells, offset, fill());
                    }
                }
                sizes[dimension] = length;
            }
            Value::Int(_) | Value::Sparse(_) => {}
        }
    }
}

pub(super) fn put<K: Ord>(cells: &mut BTreeMap<K, Int>, key: K, value: Int) {
    if value.is_zero() {
        cells.remove(&key);
    } else {
        cells.insert(key, value);
    }
}

/// The integers that a value keeps, which leaves out the zeros of arrays.
pub(super) fn integers(value: &Value) -> Vec<&Int> {
    match value {
        Value::Int(value) => vec![value],
        Value::Array { cells, .. } => cells.values().collect(),
        Value::Sparse(cells) => cells.values().collect(),
        Value::Stack(entries) => entries.iter().collect(),
    }
}

/// The indices, as [`Shape::write`] takes them, of each of [`integers`].
pub(super) fn positions(value: &Value) -> Vec<Vec<Int>> {
    match value {
        Value::Int(_) => vec![Vec::new()],
        Value::Array { sizes, cells } => cells.keys().map(|&offset| indices_of(sizes, offset)).collect(),
        Value::Sparse(cells) => cells.keys().map(|index| vec![index.clone()]).collect(),
        Value::Stack(entries) => (0..entries.len() as i64).map(|index| vec![index.into()]).collect(),
    }
}

/// The length of each dimension of an array, or the height of a stack.
pub(super) fn lengths(value: &Value) -> Vec<usize> {
    match value {
        Value::Array { sizes, .. } => sizes.clone(),
        Value::Stack(entries) => vec![entries.len()],
        Value::Int(_) | Value::Sparse(_) => Vec::new(),
    }
}
