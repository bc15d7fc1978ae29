//! Puts steps into the guarded form. This is the only place beside the rules that knows their premises.
//!
//! A function here that returns nothing leaves its whole step to the rules.

mod arithmetic;
mod calls;
mod locals;
mod places;

use crate::state::layout::Layout;
use arithmetic::{fitting, narrowed, range_of_width, signed};
use janus_analysis::{Action, BlockKind, EdgeId, Expr, Operand, Place, Program, Type, Update, VariableId};
use janus_guarded::{Effect, Exit, Interval, Operator, Step, Value};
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
}

impl<'a> Planner<'a> {
    /// The forward step from `edge`.
    pub(super) fn step(self, edge: EdgeId) -> Option<Step> {
        let label = self.program[edge].to;
        let block = &self.program[label];
        let [if_true, if_false] = block.exits;
        let mut step = Step { guards: Vec::new(), effect: Effect::Nothing, exit: Exit::Next(if_true) };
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
            Action::Swap(left, right) => step.effect = self.swap(left, right)?,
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

    fn swap(self, left: &Place, right: &Place) -> Option<Effect> {
        if self.program[left.variable].ty == Type::Stack {
            return Some(Effect::SwapStacks([self.changing_stack(left)?, self.changing_stack(right)?]));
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
        // The rule shows `item` the stack without its top, and any stack might be that one.
        let reads_a_stack =
            |value: &Value| value.contains(&|part| matches!(part, Value::Top(_) | Value::Height(_)));
        let stack = self.changing_stack(stack)?;
        match item {
            Operand::Place(place) => {
                let destination = self.target(place, &[place])?;
                if destination.cell.indices().iter().any(reads_a_stack) {
                    return None;
                }
                let accepted = range_of_width(self.program[place.variable].ty.width());
                Some(Effect::Pop { stack, accepted, destination: Some(destination) })
            }
            Operand::Value(value) => {
                let value = self.reader().signed(value)?;
                if reads_a_stack(&value) {
                    return None;
                }
                guards.push(Value::binary(Operator::Equal, Value::Top(stack), value));
                Some(Effect::Pop { stack, accepted: range_of_width(Width::Unbounded), destination: None })
            }
        }
    }
}
