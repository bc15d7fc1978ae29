//! Chooses the instructions that compute a value. `free` is the first register that they may use.

use super::instructions::{Divisor, Op, Position, Purpose, Register};
use super::select::Selector;
use janus_guarded::{Cell, Interval, Operator, Value, Variable};

impl Selector {
    /// Leaves the value in the accumulator.
    pub(super) fn value(&mut self, value: &Value, free: Register) -> Option<()> {
        let op = match value {
            Value::Constant(constant) => Op::Constant(*constant),
            // Every read checks the aim, which costs less than two kinds of each instruction would.
            Value::Read(cell) | Value::ReadApart(cell) => self.cell(cell, Purpose::Read, free)?,
            Value::Reference(cell) => self.cell(cell, Purpose::Refer, free)?,
            Value::Old => Op::Old,
            Value::Depth => Op::Depth,
            Value::FrameWord(slot) => Op::FrameWord(*slot),
            Value::CalleeWord(slot) => Op::CalleeWord(*slot),
            Value::Length { array, dimension } => {
                Op::ShapeWord { array: *array, word: 2 * u16::from(*dimension) }
            }
            Value::Stride { array, dimension } => {
                Op::ShapeWord { array: *array, word: 2 * u16::from(*dimension) + 1 }
            }
            Value::Top(stack) => Op::Top(*stack),
            Value::Height(stack) => Op::Height(*stack),
            Value::Binary(operator, operands) => self.binary(*operator, &operands[0], &operands[1], free)?,
            Value::Narrow(narrowing, operand) => {
                self.value(operand, free)?;
                Op::Narrow(*narrowing)
            }
            Value::Within(interval, operand) => {
                self.value(operand, free)?;
                Op::Require(*interval)
            }
            Value::Provided(parts) => {
                self.guard(&parts[0], free)?;
                return self.value(&parts[1], free);
            }
            Value::Choose(parts) => return self.choice(parts, free),
        };
        self.ops.push(op);
        Some(())
    }

    pub(super) fn guard(&mut self, guard: &Value, free: Register) -> Option<()> {
        let (subject, interval) = as_interval(guard);
        self.value(subject, free)?;
        self.ops.push(Op::Require(interval));
        Some(())
    }

    fn choice(&mut self, [condition, then, otherwise]: &[Value; 3], free: Register) -> Option<()> {
        self.value(condition, free)?;
        let jump = self.leave_room();
        self.value(then, free)?;
        // After `&&`, the zero that is wanted is in the accumulator already.
        if *otherwise == Value::Constant(0) {
            self.ops[jump.index()] = Op::JumpIfZero(self.position());
            return Some(());
        }
        let over_otherwise = self.leave_room();
        self.ops[jump.index()] = Op::JumpIfZero(self.position());
        self.value(otherwise, free)?;
        self.ops[over_otherwise.index()] = Op::Goto(self.position());
        Some(())
    }

    /// For a jump whose target is not known yet.
    fn leave_room(&mut self) -> Position {
        let position = self.position();
        self.ops.push(Op::GiveUp);
        position
    }

    /// Adds all but the last instruction, and returns that.
    fn binary(&mut self, operator: Operator, left: &Value, right: &Value, free: Register) -> Option<Op> {
        if let Some(constant) = right.as_constant() {
            let divisor = if operator == Operator::Remainder { Divisor::new(constant) } else { None };
            if let Some(variable) = left.as_variable() {
                let plain = Op::VariableWithConstant(operator, variable, constant);
                return Some(divisor.map_or(plain, |divisor| Op::VariableModulo(variable, divisor)));
            }
            self.value(left, free)?;
            return Some(divisor.map_or(Op::WithConstant(operator, constant), Op::Modulo));
        }
        if let Some(variable) = right.as_variable() {
            self.value(left, free)?;
            return Some(Op::WithVariable(operator, variable));
        }
        if operator.commutes() && left.as_variable().is_some() {
            return self.binary(operator, right, left, free);
        }
        self.value(left, free)?;
        self.ops.push(Op::Save(free));
        self.value(right, free.next()?)?;
        Some(Op::WithSaved(operator, free))
    }

    /// Adds all but the last instruction, and returns that.
    pub(super) fn cell(&mut self, cell: &Cell, purpose: Purpose, free: Register) -> Option<Op> {
        let (array, indices) = match cell {
            Cell::Variable(variable) => return Some(Op::Variable(purpose, *variable)),
            Cell::Element { array, indices } => (*array, &indices[..]),
        };
        if let [index] = indices {
            if let Some((index, offset, mask)) = as_usual_index(index) {
                return Some(Op::ElementAt { purpose, array, index, offset, mask });
            }
            self.value(index, free)?;
            return Some(Op::Element(purpose, array));
        }
        if let [row, column] = indices
            && let (Some(row), Some(column)) = (row.as_variable(), column.as_variable())
        {
            return Some(Op::ElementAtBoth { purpose, array, row, column });
        }
        self.save_all(indices, free)?;
        Some(Op::ElementOfRank { purpose, array, first: free, rank: indices.len() as u8 })
    }

    /// Puts values in consecutive registers, and returns the one after them.
    pub(super) fn save_all<'v>(
        &mut self,
        values: impl IntoIterator<Item = &'v Value>,
        first: Register,
    ) -> Option<Register> {
        let mut register = first;
        for value in values {
            self.value(value, register)?;
            self.ops.push(Op::Save(register));
            register = register.next()?;
        }
        Some(register)
    }
}

/// `i`, `i + 1`, and either on a ring of 2ⁿ cells: the variable, the offset and the mask.
fn as_usual_index(index: &Value) -> Option<(Variable, i32, i32)> {
    let (index, mask) = with_constant(index, Operator::And).unwrap_or((index, -1));
    // A checked sum that would give up wraps to a word that is outside every array, unless it is masked.
    let checked = if mask == -1 { with_constant(index, Operator::CheckedAdd) } else { None };
    let (index, offset) = with_constant(index, Operator::Add).or(checked).unwrap_or((index, 0));
    Some((index.as_variable()?, offset, mask))
}

fn with_constant(value: &Value, wanted: Operator) -> Option<(&Value, i32)> {
    let Value::Binary(operator, operands) = value else { return None };
    if *operator == wanted {
        Some((&operands[0], i32::try_from(operands[1].as_constant()?).ok()?))
    } else {
        None
    }
}

/// A value, and the interval in which that lies exactly when `condition` is not zero.
pub(super) fn as_interval(condition: &Value) -> (&Value, Interval) {
    if let Value::Binary(operator, operands) = condition
        && let Some(bound) = operands[1].as_constant()
        && let (Some(below), Some(above)) = (bound.checked_sub(1), bound.checked_add(1))
    {
        let intervals = [
            (Operator::Equal, bound, bound),
            (Operator::NotEqual, above, below),
            (Operator::Less, i64::MIN, below),
            (Operator::LessOrEqual, i64::MIN, bound),
            (Operator::Greater, above, i64::MAX),
            (Operator::GreaterOrEqual, bound, i64::MAX),
        ];
        if let Some(&(_, low, high)) = intervals.iter().find(|(comparison, ..)| comparison == operator) {
            return (&operands[0], Interval::new(low, high));
        }
    }
    (condition, Interval::NON_ZERO)
}
