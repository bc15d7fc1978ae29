//! Puts steps into the guarded form. This is the only place beside the rules that knows their premises.
//!
//! A function here that returns nothing leaves its whole step to the rules.

mod arithmetic;
mod arrays;
mod calls;
mod locals;
mod places;

use super::stops::Stops;
use crate::state::layout::Layout;
use arithmetic::{fitting, narrowed, range_of_width, signed};
use janus_analysis::{
    Action, BlockKind, EdgeId, Expr, Operand, Place, ProcedureId, Program, Type, Update, VariableId,
};
use janus_guarded::{Cell, Effect, Exit, Interval, Operator, Step, Value, Variable};
use janus_syntax::Width;
use places::Reader;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Watching {
    pub has_watches: bool,
    /// Each with the depth of its frame. The rules begin and end these, so that the watch can follow them.
    pub locals: Vec<(usize, VariableId)>,
}

#[derive(Clone, Copy)]
pub(super) struct Planner<'a> {
    pub program: &'a Program,
    pub layout: &'a Layout,
    pub watching: &'a Watching,
    pub stops: &'a Stops,
}

impl<'a> Planner<'a> {
    /// The forward step from `edge`.
    pub(super) fn step(self, edge: EdgeId) -> Option<Step> {
        let label = self.program[edge].to;
        let block = &self.program[label];
        let [if_true, if_false] = block.exits;
        let mut step = Step { guards: Vec::new(), effect: Effect::Nothing, exit: Exit::Next(if_true) };
        for condition in self.stops.conditions(self.program, edge) {
            step.guards.push(self.condition_of_stop(condition, block.procedure)?.is_zero());
        }
        match self.program.action(label) {
            Action::Skip if block.kind == BlockKind::Stop => {
                step.exit = Exit::Return { frame_size: self.layout.frame_size(block.procedure) }
            }
            Action::Skip => {}
            Action::Condition(test) if matches!(block.kind, BlockKind::IfTest | BlockKind::LoopTest) => {
                step.exit = Exit::Branch { condition: self.reader().word(test)?, if_true, if_false }
            }
            Action::Condition(assertion) if !self.program.expected(edge) => {
                step.guards.push(self.reader().word(assertion)?.is_zero())
            }
            Action::Condition(assertion) | Action::Assert(assertion) => {
                step.guards.push(self.reader().word(assertion)?)
            }
            Action::Update { target, operator, value } => {
                let new = self.new_value(target, *operator, block, value)?;
                step.effect = Effect::Update { target: self.target(target, &[target])?, value: new }
            }
            Action::Swap(left, right) => step.effect = self.swap(left, right, &mut step.guards)?,
            Action::Call { .. } => step.exit = Exit::Call(self.call(label, &mut step.guards)?),
            Action::Local(declaration) if block.reversed => {
                step.effect = self.end(declaration, &mut step.guards)?
            }
            Action::Local(declaration) => step.effect = self.begin(declaration, &mut step.guards)?,
            Action::Push { item, stack } if block.reversed => {
                step.effect = self.pop(item, stack, &mut step.guards)?
            }
            Action::Push { item, stack } => step.effect = self.push(item, stack)?,
            // These are rare, or slow anyway.
            Action::Read(_)
            | Action::Restored(_)
            | Action::Fail(_)
            | Action::Print(_)
            | Action::Undefined(_)
            | Action::Invalid => return None,
        }
        Some(step)
    }

    /// Unlike a statement, it may name `main`'s variables from another procedure, whose frame has no slots for them.
    fn condition_of_stop(self, condition: &Expr, procedure: ProcedureId) -> Option<Value> {
        let is_in_frame =
            |place: &&Place| self.program[place.variable].owner.is_none_or(|owner| owner == procedure);
        if Action::Assert(condition.clone()).places().iter().all(is_in_frame) {
            self.reader().word(condition)
        } else {
            None
        }
    }

    /// For expressions of a step that changes nothing that they could read.
    fn reader(self) -> Reader<'a> {
        Reader { planner: self, changing: None }
    }

    fn new_value(
        self,
        target: &Place,
        operator: Update,
        block: &janus_analysis::Block,
        operand: &Expr,
    ) -> Option<Value> {
        let reader = Reader { planner: self, changing: Some(target.variable) };
        let width = self.program[target.variable].ty.width();
        let (wrapping, checked) = match (operator, block.reversed) {
            (Update::Add, false) => (Operator::Add, Operator::CheckedAdd),
            (Update::Add, true) => (Operator::Subtract, Operator::CheckedSubtract),
            (Update::Xor, _) => (Operator::Xor, Operator::Xor),
            // These never wrap, and must lose nothing.
            (Update::Multiply, reversed) => {
                let operator = if reversed { Operator::DivideEvenly } else { Operator::CheckedMultiply };
                let factor = reader.signed(operand)?.within(Interval::NON_ZERO);
                return Some(fitting(Value::binary(operator, signed(Value::Old, width), factor), width));
            }
        };
        Some(match width {
            Width::Unbounded => Value::binary(checked, Value::Old, reader.signed(operand)?),
            Width::Signed(bits) | Width::Unsigned(bits) => {
                narrowed(Value::binary(wrapping, Value::Old, reader.low_bits(operand, bits)?), width)
            }
        })
    }

    fn swap(self, left: &Place, right: &Place, guards: &mut Vec<Value>) -> Option<Effect> {
        if self.program[left.variable].ty == Type::Stack {
            return Some(Effect::SwapStacks([self.changing_stack(left)?, self.changing_stack(right)?]));
        }
        if let Type::Array { sizes, .. } = &self.program[left.variable].ty
            && left.indices.len() < sizes.len()
        {
            return self.swap_arrays(left, right, guards);
        }
        let both = [left, right];
        Some(Effect::Swap([self.target(left, &both)?, self.target(right, &both)?]))
    }

    fn push(self, item: &Operand, stack: &Place) -> Option<Effect> {
        let stack = self.changing_stack(stack)?;
        Some(match item {
            Operand::Place(place) => {
                let value = signed(Value::Old, self.program[place.variable].ty.width());
                Effect::Push { stack, value, source: Some(self.target(place, &[place])?) }
            }
            Operand::Value(value) => {
                Effect::Push { stack, value: self.reader().signed(value)?, source: None }
            }
        })
    }

    fn pop(self, item: &Operand, stack: &Place, guards: &mut Vec<Value>) -> Option<Effect> {
        let stack = self.changing_stack(stack)?;
        match item {
            Operand::Place(place) => {
                let destination = self.target(place, &[place])?;
                for index in destination.cell.indices() {
                    require_other_stacks(index, stack, guards);
                }
                let accepted = range_of_width(self.program[place.variable].ty.width());
                Some(Effect::Pop { stack, accepted, destination: Some(destination) })
            }
            Operand::Value(value) => {
                let value = self.reader().signed(value)?;
                require_other_stacks(&value, stack, guards);
                guards.push(Value::binary(Operator::Equal, Value::Top(stack), value));
                Some(Effect::Pop { stack, accepted: range_of_width(Width::Unbounded), destination: None })
            }
        }
    }
}

/// Guards that `value` does not look at `popped`, which the rule would show it without its top.
fn require_other_stacks(value: &Value, popped: Variable, guards: &mut Vec<Value>) {
    if let Value::Top(stack) | Value::Height(stack) = *value {
        let number = |stack| Value::Read(Box::new(Cell::Variable(stack)));
        guards.push(Value::binary(Operator::NotEqual, number(stack), number(popped)));
    }
    for operand in value.operands() {
        require_other_stacks(operand, popped, guards);
    }
}
