//! Small arrays as wholes: beginning, ending and swapping them.

use super::Planner;
use super::places::{Reader, Row};
use janus_analysis::{Declaration, Initialiser, Place, Type};
use janus_guarded::{ArraySlot, CONSTANT, Cell, Effect, Filling, Interval, NewArray, Operator, Value};

/// A step on more cells would take longer than a step may, and than the rules' own overhead.
const MOST_CELLS: i64 = 128;
const MOST_LISTED: usize = 32;
/// The shape of more dimensions would repeat the sizes many times.
const MOST_DIMENSIONS: usize = 4;

/// What the declaration of an array gives.
struct Declared {
    sizes: Vec<Value>,
    /// All its cells, if they are written out.
    listed: Vec<Value>,
    /// Otherwise.
    filling: Filling,
}

impl Planner<'_> {
    pub(super) fn begin_array(self, declaration: &Declaration, guards: &mut Vec<Value>) -> Option<Effect> {
        let Declared { sizes, listed, filling } = self.declared_array(declaration, guards)?;
        let mut shape = Vec::new();
        for (dimension, length) in sizes.iter().enumerate() {
            let inner = &sizes[dimension + 1..];
            shape.extend([
                length.clone(),
                if inner.is_empty() { Value::Constant(0) } else { cell_count(inner) },
            ]);
        }
        Some(Effect::BeginArray(NewArray {
            array: ArraySlot(self.layout.slot(declaration.variable)),
            shape,
            flat_length: if let [length] = &sizes[..] { length.clone() } else { Value::Constant(0) },
            mark: if self.program[declaration.variable].constant { CONSTANT } else { 0 },
            count: if listed.is_empty() { cell_count(&sizes) } else { Value::Constant(0) },
            listed,
            filling,
        }))
    }

    pub(super) fn end_array(self, declaration: &Declaration, guards: &mut Vec<Value>) -> Option<Effect> {
        let Declared { sizes, listed, filling } = self.declared_array(declaration, guards)?;
        let array = ArraySlot(self.layout.slot(declaration.variable));
        let whole = Row { array, indices: Vec::new(), guards: Vec::new() };
        whole.require_sizes(sizes.iter().cloned().map(Some).collect(), guards)?;
        let count = if listed.is_empty() { cell_count(&sizes) } else { Value::Constant(0) };
        for (index, expected) in (0..).zip(listed) {
            let cell = Cell::Element { array, indices: Box::new([Value::Constant(index)]) };
            guards.push(Value::binary(Operator::Equal, Value::Read(Box::new(cell)), expected));
        }
        Some(Effect::EndArray { array, count, expected: filling })
    }

    fn declared_array(self, declaration: &Declaration, guards: &mut Vec<Value>) -> Option<Declared> {
        let Type::Array { cell, sizes: dimensions, .. } = &self.program[declaration.variable].ty else {
            return None;
        };
        let mut written = vec![None; dimensions.len()];
        for (size, expression) in written.iter_mut().zip(&declaration.sizes) {
            if let Some(expression) = expression {
                *size = Some(self.reader().word(expression)?.within(Interval::new(1, MOST_CELLS)));
            }
        }
        if !(1..=MOST_DIMENSIONS).contains(&written.len()) {
            return None;
        }
        match &declaration.value {
            Initialiser::Zero => {
                let sizes = written.into_iter().collect::<Option<_>>()?;
                Some(Declared { sizes, listed: Vec::new(), filling: Filling::Zeros })
            }
            Initialiser::Copy(original) => {
                let original = self.reader().row(original)?;
                let (reference, sizes) = sized(&original, written, guards)?;
                Some(Declared { sizes, listed: Vec::new(), filling: Filling::CopyOf(reference) })
            }
            Initialiser::Cells(items) => {
                let length = match &written[..] {
                    [Some(length)] => usize::try_from(length.as_constant()?).ok()?,
                    [None] => items.len(),
                    _ => return None,
                };
                if items.len() > length || length > MOST_LISTED {
                    return None;
                }
                let mut listed = vec![Value::Constant(0); length];
                for (word, item) in listed.iter_mut().zip(items) {
                    let Initialiser::Value(value) = item else { return None };
                    *word =
                        self.reader().converted(value, *cell)?.within(Interval::new(i64::MIN + 1, i64::MAX));
                }
                Some(Declared {
                    sizes: vec![Value::Constant(length as i64)],
                    listed,
                    filling: Filling::Zeros,
                })
            }
            Initialiser::Value(_) => None,
        }
    }

    /// Nothing unless `left` has more dimensions than indices, as it is declared.
    pub(super) fn swap_arrays(self, left: &Place, right: &Place, guards: &mut Vec<Value>) -> Option<Effect> {
        let Type::Array { sizes, .. } = &self.program[left.variable].ty else { return None };
        let rank = sizes
            .len()
            .checked_sub(left.indices.len())
            .filter(|rank| (1..=MOST_DIMENSIONS).contains(rank))?;
        for changing in [left.variable, right.variable] {
            let careful = Reader { planner: self, changing: Some(changing) };
            let indices = [careful.row(left)?.indices, careful.row(right)?.indices].concat();
            let may_read_itself =
                indices.iter().any(|index| index.contains(&|part| matches!(part, Value::ReadApart(_))));
            if may_read_itself || self.program[changing].constant || self.watching.has_watches {
                return None;
            }
        }
        let (first, sizes) = sized(&self.reader().row(left)?, vec![None; rank], guards)?;
        let (second, _) =
            sized(&self.reader().row(right)?, sizes.iter().cloned().map(Some).collect(), guards)?;
        // Rows of the same sizes are the same row, or else apart.
        guards.push(Value::binary(Operator::NotEqual, first.clone(), second.clone()));
        let references = [first, second].map(|reference| reference.within(Interval::new(0, CONSTANT - 1)));
        Some(Effect::SwapCells { references, count: cell_count(&sizes) })
    }
}

/// Guards that there is such a row, with these sizes. Returns the reference to its cells, and all its sizes.
fn sized(row: &Row, sizes: Vec<Option<Value>>, guards: &mut Vec<Value>) -> Option<(Value, Vec<Value>)> {
    let actual = (0..sizes.len()).map(|inner| row.length(inner)).collect::<Option<_>>()?;
    guards.extend(row.guards.iter().cloned());
    row.require_sizes(sizes, guards)?;
    let [reference, ..] = row.words()?;
    Some((reference, actual))
}

fn cell_count(sizes: &[Value]) -> Value {
    let product =
        sizes.iter().cloned().reduce(|product, size| Value::binary(Operator::Multiply, product, size));
    product.unwrap_or(Value::Constant(1)).within(Interval::new(1, MOST_CELLS))
}
