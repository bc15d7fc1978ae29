//! The beginning and the end of locals: integers, empty stacks, and small arrays of zeros.

use super::Planner;
use super::places::Row;
use janus_analysis::{Declaration, Initialiser, Type, VariableId};
use janus_guarded::{ArraySlot, CONSTANT, Cell, Effect, Interval, NewArray, Operator, Value};

/// Filling or checking a larger array takes longer than a step may, and than the rules' own overhead.
const MOST_CELLS: i64 = 128;

impl Planner<'_> {
    pub(super) fn begin(self, declaration: &Declaration, guards: &mut Vec<Value>) -> Option<Effect> {
        let (variable, slot) = (&self.program[declaration.variable], self.layout.slot(declaration.variable));
        self.require_unwatched(declaration.variable, 0, guards);
        match (&variable.ty, &declaration.value) {
            (Type::Int(_), _) => Some(Effect::Begin { slot, value: self.declared_integer(declaration)? }),
            (Type::Stack, Initialiser::Zero) => Some(Effect::BeginStack(slot)),
            (Type::Array { .. }, Initialiser::Zero) => {
                let sizes = self.declared_sizes(declaration)?;
                let mut shape = Vec::new();
                for (dimension, length) in sizes.iter().enumerate() {
                    let inner = &sizes[dimension + 1..];
                    shape.extend([
                        length.clone(),
                        if inner.is_empty() { Value::Constant(0) } else { cells(inner) },
                    ]);
                }
                let flat_length = if let [length] = &sizes[..] { length.clone() } else { Value::Constant(0) };
                let mark = if variable.constant { CONSTANT } else { 0 };
                Some(Effect::BeginArray(NewArray {
                    array: ArraySlot(slot),
                    shape,
                    flat_length,
                    cells: cells(&sizes),
                    mark,
                }))
            }
            (Type::Stack | Type::Array { .. } | Type::Sparse(_), _) => None,
        }
    }

    pub(super) fn end(self, declaration: &Declaration, guards: &mut Vec<Value>) -> Option<Effect> {
        let slot = self.layout.slot(declaration.variable);
        self.require_unwatched(declaration.variable, 0, guards);
        match (&self.program[declaration.variable].ty, &declaration.value) {
            (Type::Int(_), _) => {
                guards.push(self.has_declared_integer(declaration)?);
                Some(Effect::Nothing)
            }
            (Type::Stack, Initialiser::Zero) => Some(Effect::EndStack(slot)),
            (Type::Array { .. }, Initialiser::Zero) => {
                let (array, sizes) = (ArraySlot(slot), self.declared_sizes(declaration)?);
                let whole = Row { array, indices: Vec::new(), guards: Vec::new() };
                whole.require_sizes(sizes.iter().cloned().map(Some).collect(), guards)?;
                Some(Effect::EndArray { array, cells: cells(&sizes) })
            }
            (Type::Stack | Type::Array { .. } | Type::Sparse(_), _) => None,
        }
    }

    /// The word that the declaration of an integer gives it.
    pub(super) fn declared_integer(self, declaration: &Declaration) -> Option<Value> {
        let Type::Int(width) = self.program[declaration.variable].ty else { return None };
        match &declaration.value {
            Initialiser::Zero => Some(Value::Constant(0)),
            Initialiser::Value(value) => self.reader().converted(value, width),
            Initialiser::Cells(_) | Initialiser::Copy(_) => None,
        }
    }

    pub(super) fn has_declared_integer(self, declaration: &Declaration) -> Option<Value> {
        let actual = Value::Read(Box::new(Cell::Variable(self.variable(declaration.variable))));
        Some(Value::binary(Operator::Equal, actual, self.declared_integer(declaration)?))
    }

    /// `calls_below` is how many calls deeper than the local's frame the step starts.
    pub(super) fn require_unwatched(self, local: VariableId, calls_below: usize, guards: &mut Vec<Value>) {
        for &(depth, watched) in &self.watching.locals {
            if watched == local {
                guards.push(Value::binary(
                    Operator::NotEqual,
                    Value::Depth,
                    Value::Constant((depth + calls_below) as i64),
                ));
            }
        }
    }

    fn declared_sizes(self, declaration: &Declaration) -> Option<Vec<Value>> {
        let mut sizes = Vec::new();
        for size in &declaration.sizes {
            sizes.push(self.reader().word(size.as_ref()?)?.within(Interval::new(1, MOST_CELLS)));
        }
        // The shape of more dimensions would repeat the sizes many times.
        if (1..=4).contains(&sizes.len()) { Some(sizes) } else { None }
    }
}

fn cells(sizes: &[Value]) -> Value {
    let product =
        sizes.iter().cloned().reduce(|product, size| Value::binary(Operator::Multiply, product, size));
    product.unwrap_or(Value::Constant(1)).within(Interval::new(1, MOST_CELLS))
}
