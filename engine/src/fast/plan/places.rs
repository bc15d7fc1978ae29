//! Places as cells, and which of them might be the same.

use super::Planner;
use janus_analysis::{Expr, ExprKind, Place, Query, Type, VariableId, VariableKind};
use janus_guarded::{ArraySlot, Cell, Interval, Operator, Target, Value, Variable};

/// Plans the reading of expressions.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub planner: Planner<'a>,
    /// The variable in which the step changes a cell, which must therefore not be read.
    pub changing: Option<VariableId>,
}

/// An array, or the row of one that some indices select.
pub(super) struct Row {
    pub array: ArraySlot,
    pub indices: Vec<Value>,
    /// That there is such a row.
    pub guards: Vec<Value>,
}

impl Planner<'_> {
    pub(super) fn variable(self, id: VariableId) -> Variable {
        match self.program[id].kind {
            VariableKind::Parameter => Variable::Referred(self.layout.slot(id)),
            VariableKind::Global | VariableKind::Local | VariableKind::Temporary => {
                Variable::Own(self.layout.slot(id))
            }
        }
    }

    pub(super) fn changing_stack(self, stack: &Place) -> Option<Variable> {
        if self.program[stack.variable].constant { None } else { Some(self.variable(stack.variable)) }
    }

    /// A cell that the statement changes. The indices of `all`, the places that it changes, must not read it.
    pub(super) fn target(self, place: &Place, all: &[&Place]) -> Option<Target> {
        if self.program[place.variable].constant {
            return None;
        }
        let careful = Reader { planner: self, changing: Some(place.variable) };
        let mut independent = Vec::new();
        for index in all.iter().flat_map(|place| &place.indices) {
            let index = careful.index(index)?;
            if index.contains(&|part| matches!(part, Value::ReadApart(_))) {
                independent.push(index);
            }
        }
        Some(Target { cell: self.reader().cell(place)?, independent })
    }

    /// Two variables can share a cell only if they are one, or are parameters of one width.
    fn may_overlap(self, first: VariableId, second: VariableId) -> bool {
        let (one, other) = (&self.program[first], &self.program[second]);
        let are_parameters = one.kind == VariableKind::Parameter && other.kind == VariableKind::Parameter;
        first == second || are_parameters && one.ty.width() == other.ty.width()
    }
}

impl Reader<'_> {
    /// Nothing if the place is a whole array or a stack.
    pub(super) fn cell(self, place: &Place) -> Option<Cell> {
        match self.planner.program[place.variable].ty {
            Type::Int(_) => Some(Cell::Variable(self.planner.variable(place.variable))),
            Type::Array { .. } | Type::Sparse(_) if !place.indices.is_empty() => {
                let indices = place.indices.iter().map(|index| self.index(index)).collect::<Option<_>>()?;
                Some(Cell::Element { array: ArraySlot(self.planner.layout.slot(place.variable)), indices })
            }
            Type::Array { .. } | Type::Sparse(_) | Type::Stack => None,
        }
    }

    pub(super) fn load(self, place: &Place) -> Option<Value> {
        let cell = Box::new(self.cell(place)?);
        match self.changing {
            Some(changing) if self.planner.may_overlap(changing, place.variable) => {
                Some(Value::ReadApart(cell))
            }
            _ => Some(Value::Read(cell)),
        }
    }

    /// An index need only be right if it is within the array, which no negative word is. So a `u64` needs no
    /// guard for its top bit.
    fn index(self, index: &Expr) -> Option<Value> {
        let word = self.word(index)?;
        // A sum that has to wrap at 32 bits is outside every array as it stands, so it gives up.
        if let (ExprKind::Binary(..), Value::Narrow(narrowing, sum)) = (&index.kind, &word)
            && narrowing.bits >= 32
            && matches!(**sum, Value::Binary(Operator::Add, _))
        {
            return Some((**sum).clone());
        }
        Some(word)
    }

    pub(super) fn row(self, place: &Place) -> Option<Row> {
        let array = ArraySlot(self.planner.layout.slot(place.variable));
        let mut row = Row { array, indices: Vec::new(), guards: Vec::new() };
        for index in &place.indices {
            let (index, dimension) = (self.index(index)?, row.dimension(0)?);
            let non_negative = index.clone().within(Interval::NON_NEGATIVE);
            row.guards.push(Value::Stride { array, dimension });
            row.guards.push(Value::binary(Operator::Less, non_negative, Value::Length { array, dimension }));
            row.indices.push(index);
        }
        Some(row)
    }

    pub(super) fn query(self, query: Query, place: &Place) -> Option<Value> {
        let (ty, stack) = (&self.planner.program[place.variable].ty, self.planner.variable(place.variable));
        match (query, ty) {
            (Query::Top, Type::Stack) => Some(Value::Top(stack)),
            (Query::Empty, Type::Stack) => Some(Value::Height(stack).is_zero()),
            (Query::Size, Type::Stack) => Some(Value::Height(stack)),
            (Query::Size, Type::Array { .. }) => {
                let row = self.row(place)?;
                let length = row.length(0)?;
                Some(
                    row.guards
                        .into_iter()
                        .rfold(length, |value, guard| Value::Provided(Box::new([guard, value]))),
                )
            }
            (Query::Top | Query::Empty, Type::Array { .. }) | (_, Type::Int(_) | Type::Sparse(_)) => None,
        }
    }
}

impl Row {
    /// The array's dimension that is the row's dimension `inner`.
    fn dimension(&self, inner: usize) -> Option<u8> {
        u8::try_from(self.indices.len() + inner).ok()
    }

    pub(super) fn length(&self, inner: usize) -> Option<Value> {
        Some(Value::Length { array: self.array, dimension: self.dimension(inner)? })
    }

    fn stride(&self, inner: usize) -> Option<Value> {
        Some(Value::Stride { array: self.array, dimension: self.dimension(inner)? })
    }

    /// Guards that it has one dimension for each of `sizes`, and the lengths that those give.
    pub(super) fn require_sizes(&self, sizes: Vec<Option<Value>>, guards: &mut Vec<Value>) -> Option<()> {
        let last = sizes.len().checked_sub(1)?;
        for (inner, size) in sizes.into_iter().enumerate() {
            guards.push(if inner == last { self.stride(inner)?.is_zero() } else { self.stride(inner)? });
            if let Some(size) = size {
                guards.push(Value::binary(Operator::Equal, self.length(inner)?, size));
            }
        }
        Some(())
    }

    /// The three words by which a frame knows it.
    pub(super) fn words(&self) -> Option<[Value; 3]> {
        let array = self.array;
        let [mut cells, flat_length, shape] =
            [array.cells(), array.flat_length(), array.shape()].map(Value::FrameWord);
        if self.indices.is_empty() {
            return Some([cells, flat_length, shape]);
        }
        for (dimension, index) in (0..=u8::MAX).zip(&self.indices) {
            let offset = Value::binary(Operator::Multiply, index.clone(), Value::Stride { array, dimension });
            cells = Value::binary(Operator::Add, cells, offset);
        }
        let flat_length = Value::Choose(Box::new([self.stride(0)?, Value::Constant(0), self.length(0)?]));
        Some([
            cells,
            flat_length,
            Value::binary(Operator::Add, shape, Value::Constant(2 * self.indices.len() as i64)),
        ])
    }
}
