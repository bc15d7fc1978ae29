//! Computing a word. This changes nothing, and may give up.

use crate::{ArraySlot, Interval, Narrowing, Operator, Slot};

/// An integer or a stack of the current frame. A stack's word is its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    /// The slot is its word.
    Own(Slot),
    /// The slot holds a reference to its word.
    Referred(Slot),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    Variable(Variable),
    /// Gives up unless the array has as many dimensions as there are indices, and each is within its length.
    Element {
        array: ArraySlot,
        indices: Box<[Value]>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Constant(i64),
    /// Gives up if the cell's word is [`crate::BIG`].
    Read(Box<Cell>),
    /// Likewise, and also if it is the cell that the step changes.
    ReadApart(Box<Cell>),
    /// Reads the cell that the step changes.
    Old,
    Reference(Box<Cell>),
    /// A word of the current frame that no statement changes: a reference, or one of an array's three.
    FrameWord(Slot),
    /// In a [`crate::Resumption`], such a word of the frame that is being left.
    CalleeWord(Slot),
    /// Words of an array's shape. They mean nothing unless the strides before them are not zero.
    Length {
        array: ArraySlot,
        dimension: u8,
    },
    Stride {
        array: ArraySlot,
        dimension: u8,
    },
    /// Gives up if the stack is empty, or its top is [`crate::BIG`].
    Top(Variable),
    Height(Variable),
    /// The number of calls in progress before the step.
    Depth,
    Binary(Operator, Box<[Value; 2]>),
    Narrow(Narrowing, Box<Value>),
    /// Gives up unless the value is within the interval.
    Within(Interval, Box<Value>),
    /// The second, but gives up if the first is zero.
    Provided(Box<[Value; 2]>),
    /// The second if the first is not zero, and else the third. The other is not computed.
    Choose(Box<[Value; 3]>),
}

impl Variable {
    #[inline(always)]
    pub fn slot(self) -> Slot {
        let (Variable::Own(slot) | Variable::Referred(slot)) = self;
        slot
    }
}

impl Cell {
    pub fn indices(&self) -> &[Value] {
        match self {
            Cell::Variable(_) => &[],
            Cell::Element { indices, .. } => indices,
        }
    }
}

impl Value {
    /// The values that this one is computed from.
    pub fn operands(&self) -> &[Value] {
        match self {
            Value::Read(cell) | Value::ReadApart(cell) | Value::Reference(cell) => cell.indices(),
            Value::Binary(_, operands) | Value::Provided(operands) => &operands[..],
            Value::Choose(operands) => &operands[..],
            Value::Narrow(_, operand) | Value::Within(_, operand) => std::slice::from_ref(operand),
            Value::Constant(_)
            | Value::Old
            | Value::Depth
            | Value::FrameWord(_)
            | Value::CalleeWord(_)
            | Value::Length { .. }
            | Value::Stride { .. }
            | Value::Top(_)
            | Value::Height(_) => &[],
        }
    }

    /// Whether `test` accepts this value or one that it is computed from.
    pub fn contains(&self, test: &impl Fn(&Value) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.contains(test))
    }

    pub fn as_constant(&self) -> Option<i64> {
        if let Value::Constant(constant) = self { Some(*constant) } else { None }
    }

    /// The variable, if all that this does is read one.
    pub fn as_variable(&self) -> Option<Variable> {
        let (Value::Read(cell) | Value::ReadApart(cell)) = self else { return None };
        if let Cell::Variable(variable) = **cell { Some(variable) } else { None }
    }

    /// Works out at once what needs no store, and puts a constant on the right where it can.
    pub fn binary(operator: Operator, left: Value, right: Value) -> Value {
        match (left.as_constant(), right.as_constant()) {
            (Some(left), Some(right)) if let Some(result) = operator.apply(left, right) => {
                Value::Constant(result)
            }
            (Some(_), None) if operator.commutes() => Value::binary(operator, right, left),
            (None, Some(constant)) => left.with_constant(operator, constant),
            _ => Value::Binary(operator, Box::new([left, right])),
        }
    }

    /// Turns subtractions into additions, and gathers them: an `iterate` up to `n - 1` ends at `n - 1 + 1`.
    fn with_constant(self, operator: Operator, constant: i64) -> Value {
        match (operator, constant.checked_neg()) {
            (Operator::Subtract, Some(negated)) => return self.with_constant(Operator::Add, negated),
            (Operator::CheckedSubtract, Some(negated)) => {
                return self.with_constant(Operator::CheckedAdd, negated);
            }
            _ => {}
        }
        let is_addition = operator == Operator::Add || operator == Operator::CheckedAdd;
        if is_addition
            && let Value::Binary(inner, operands) = &self
            && *inner == operator
            && let Some(sum) = operands[1].as_constant().and_then(|earlier| earlier.checked_add(constant))
        {
            let first = operands[0].clone();
            return if sum == 0 { first } else { first.with_constant(operator, sum) };
        }
        Value::Binary(operator, Box::new([self, Value::Constant(constant)]))
    }

    pub fn narrow(self, narrowing: Narrowing) -> Value {
        match self.as_constant() {
            Some(constant) => Value::Constant(narrowing.apply(constant)),
            None => Value::Narrow(narrowing, Box::new(self)),
        }
    }

    pub fn within(self, interval: Interval) -> Value {
        match self.as_constant() {
            Some(constant) if interval.contains(constant) => self,
            _ => Value::Within(interval, Box::new(self)),
        }
    }

    /// 1 if it is zero, and else 0.
    pub fn is_zero(self) -> Value {
        if let Value::Binary(operator, operands) = &self
            && let Some(negation) = operator.negation()
        {
            return Value::Binary(negation, operands.clone());
        }
        Value::binary(Operator::Equal, self, Value::Constant(0))
    }
}
