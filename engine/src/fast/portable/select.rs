//! Chooses the instructions of a step. A method that returns nothing leaves the step to the rules.

use super::handlers::UPDATES;
use super::instructions::{Cells, Moves, Op, Position, Purpose, Register};
use super::select_values::as_interval;
use janus_analysis::EdgeId;
use janus_guarded::{
    Call, CalleeFrame, Cell, Effect, Exit, Filling, Interval, NewArray, Operator, Resumption, Slot, Step,
    Target, Value, Variable,
};

const FIRST: Register = Register(0);

#[derive(Default)]
pub(super) struct Selector {
    pub ops: Vec<Op>,
    /// The instructions that jump to an edge's code, which may not have its place yet.
    pub jumps: Vec<(Position, EdgeId)>,
}

/// The cheapest way to tell whether a condition holds.
enum Condition {
    Accumulator(Interval),
    Variable(Variable, Interval),
    Variables(Operator, Variable, Variable),
}

impl Selector {
    pub(super) fn position(&self) -> Position {
        Position(self.ops.len() as u32)
    }

    /// Adds an instruction whose position operand is to become that of `edge`.
    pub(super) fn jump(&mut self, op: Op, edge: EdgeId) {
        self.jumps.push((self.position(), edge));
        self.ops.push(op);
    }

    /// The code of the step from `follower` will come next. It is one that this step can lead to.
    pub(super) fn step(&mut self, step: &Step, follower: Option<EdgeId>) -> Option<()> {
        let only_asserts = matches!((&step.effect, &step.exit), (Effect::Nothing, Exit::Next(_)));
        if only_asserts && let Some((last, others)) = step.guards.split_last() {
            self.guards(others)?;
            return self.assertion(last);
        }
        self.guards(&step.guards)?;
        let last = match &step.exit {
            Exit::Next(_) => self.effect(&step.effect)?,
            Exit::Branch { condition, if_true, if_false } if follower == Some(*if_true) => {
                return self.test(&condition.clone().is_zero(), *if_false);
            }
            Exit::Branch { condition, if_true, .. } => return self.test(condition, *if_true),
            Exit::Call(call) => self.call(call)?,
            Exit::Return { frame_size } => Op::Return { frame_size: *frame_size },
        };
        self.ops.push(last);
        Some(())
    }

    pub(super) fn resumption(&mut self, resumption: &Resumption, frame_size: u32) -> Option<()> {
        self.guards(&resumption.guards)?;
        self.jump(Op::Leave { frame_size, next: Position::default() }, resumption.next);
        Some(())
    }

    fn guards(&mut self, guards: &[Value]) -> Option<()> {
        guards.iter().try_for_each(|guard| self.guard(guard, FIRST))
    }

    fn assertion(&mut self, condition: &Value) -> Option<()> {
        let op = match self.condition(condition)? {
            Condition::Accumulator(interval) => Op::Assert(interval),
            Condition::Variable(variable, interval) => Op::AssertVariable(variable, interval),
            Condition::Variables(operator, left, right) => Op::AssertVariables(operator, left, right),
        };
        self.ops.push(op);
        Some(())
    }

    /// Goes to `edge` if the condition holds.
    fn test(&mut self, condition: &Value, edge: EdgeId) -> Option<()> {
        let to = Position::default();
        let op = match self.condition(condition)? {
            Condition::Accumulator(interval) => Op::Test(interval, to),
            Condition::Variable(variable, interval) => Op::TestVariable(variable, interval, to),
            Condition::Variables(operator, left, right) => Op::TestVariables(operator, left, right, to),
        };
        self.jump(op, edge);
        Some(())
    }

    fn condition(&mut self, condition: &Value) -> Option<Condition> {
        if let Value::Binary(operator, operands) = condition
            && operator.is_comparison()
            && let (Some(left), Some(right)) = (operands[0].as_variable(), operands[1].as_variable())
        {
            return Some(Condition::Variables(*operator, left, right));
        }
        let (subject, interval) = as_interval(condition);
        if let Some(variable) = subject.as_variable() {
            return Some(Condition::Variable(variable, interval));
        }
        self.value(subject, FIRST)?;
        Some(Condition::Accumulator(interval))
    }

    /// This and the methods below add all but the step's last instruction, and return that.
    fn effect(&mut self, effect: &Effect) -> Option<Op> {
        Some(match effect {
            Effect::Nothing => Op::Skip,
            Effect::Update { target, value } => self.update(target, value)?,
            Effect::Begin { slot, value } => {
                self.value(value, FIRST)?;
                Op::Begin(*slot)
            }
            Effect::Swap([first, second]) => {
                self.aim(first, FIRST)?;
                self.ops.push(Op::SaveAim(FIRST));
                self.aim(second, FIRST.next()?)?;
                Op::Swap(FIRST)
            }
            Effect::SwapStacks([first, second]) => Op::SwapStacks(*first, *second),
            Effect::Push { stack, value, source } => {
                if let Some(source) = source {
                    self.aim(source, FIRST)?;
                }
                self.value(value, FIRST)?;
                Op::Push(*stack)
            }
            Effect::Pop { stack, accepted, destination } => {
                if let Some(destination) = destination {
                    self.aim(destination, FIRST)?;
                }
                Op::Pop(*stack, *accepted)
            }
            Effect::BeginStack(slot) => Op::BeginStack(*slot),
            Effect::EndStack(slot) => Op::EndStack(*slot),
            Effect::BeginArray(NewArray { array, shape, flat_length, mark, listed, count, filling }) => {
                for (slot, word) in (0..).zip(shape.iter().chain(listed)) {
                    self.value(word, FIRST)?;
                    self.ops.push(Op::Pass(Slot(slot)));
                }
                let free = self.save_all([flat_length], FIRST)?;
                let filling = self.cells(filling, count, free)?;
                let (shape_words, listed) = (shape.len() as u8, listed.len() as u8);
                Op::BeginArray { array: *array, shape_words, listed, is_constant: *mark != 0, filling }
            }
            Effect::EndArray { array, count, expected } => {
                Op::EndArray(*array, self.cells(expected, count, FIRST)?)
            }
            Effect::SwapCells { references, count } => {
                let free = self.save_all(references, FIRST)?;
                self.value(count, free)?;
                Op::SwapCells(FIRST, FIRST.next()?)
            }
        })
    }

    /// Leaves `count` in the accumulator.
    fn cells(&mut self, filling: &Filling, count: &Value, free: Register) -> Option<Cells> {
        let (cells, free) = match filling {
            Filling::Zeros => (Cells::Zeros, free),
            Filling::CopyOf(reference) => (Cells::At(free), self.save_all([reference], free)?),
        };
        self.value(count, free)?;
        Some(cells)
    }

    fn update(&mut self, target: &Target, value: &Value) -> Option<Op> {
        let (narrowing, result) = match value {
            Value::Narrow(narrowing, result) => (Some(*narrowing), &**result),
            _ => (None, value),
        };
        let (operator, operand) = match result {
            Value::Binary(operator, operands) if operands[0] == Value::Old && UPDATES.contains(operator) => {
                (*operator, &operands[1])
            }
            _ => {
                self.aim(target, FIRST)?;
                self.value(value, FIRST)?;
                return Some(Op::Store);
            }
        };
        if let (Cell::Variable(target), []) = (&target.cell, &target.independent[..]) {
            if let Some(constant) = operand.as_constant() {
                return Some(Op::UpdateByConstant { operator, narrowing, target: *target, constant });
            }
            if let Some(other) = operand.as_variable() {
                return Some(Op::UpdateByVariable { operator, narrowing, target: *target, other });
            }
        }
        self.aim(target, FIRST)?;
        self.value(operand, FIRST)?;
        Some(Op::Update(operator, narrowing))
    }

    fn aim(&mut self, target: &Target, free: Register) -> Option<()> {
        let aim = self.cell(&target.cell, Purpose::Aim, free)?;
        self.ops.push(aim);
        let checked: &[Variable] = match aim {
            Op::ElementAt { index, .. } => &[index],
            Op::ElementAtBoth { row, column, .. } => &[row, column],
            _ => &[],
        };
        for index in &target.independent {
            let reads_another = |part: &Value| {
                matches!(part, Value::ReadApart(_))
                    && part.as_variable().is_none_or(|read| !checked.contains(&read))
            };
            if index.contains(&reads_another) {
                self.value(index, free)?;
            }
        }
        Some(())
    }

    fn call(&mut self, Call { site, temporaries, frame, frame_size, .. }: &Call) -> Option<Op> {
        for (slot, value) in temporaries {
            self.value(value, FIRST)?;
            self.ops.push(Op::SetTemporary(*slot));
        }
        let CalleeFrame::Fresh(words) = frame else {
            return Some(Op::CallSharing { site: *site, frame_size: *frame_size });
        };
        // The call itself makes the first few moves. Each of the others takes instructions of its own.
        let mut moves = Moves::default();
        for (slot, word) in (0..).zip(words) {
            let is_next = slot == u32::from(moves.count) && usize::from(moves.count) < Moves::MOST;
            if is_next
                && let Some(source) = as_move(word)
                && let Ok(from) = u8::try_from(source.slot().0)
            {
                moves.slots[usize::from(moves.count)] = from;
                moves.copied |= u8::from(matches!(source, Variable::Referred(_))) << moves.count;
                moves.count += 1;
            } else {
                self.value(word, FIRST)?;
                self.ops.push(Op::Pass(Slot(slot)));
            }
        }
        Some(Op::Call { site: *site, frame_size: *frame_size, moves })
    }
}

/// The variable whose reference the word is.
fn as_move(word: &Value) -> Option<Variable> {
    if let Value::FrameWord(slot) = word {
        return Some(Variable::Referred(*slot));
    }
    let Value::Reference(cell) = word else { return None };
    if let Cell::Variable(variable) = **cell { Some(variable) } else { None }
}
