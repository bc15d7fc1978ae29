//! The function of each instruction.
//!
//! There is one for each operator, purpose and kind of first variable, so that it need not ask which it has.

use super::cpu::{require, small};
use super::instructions::{Op, Position, Purpose};
use super::threading::{Flow, Handler, Instruction, handle};
use janus_guarded::{CONSTANT, Operator, Variable};

/// The operators that [`Op::Update`] and its like can have.
pub(super) const UPDATES: [Operator; 5] =
    [Operator::CheckedAdd, Operator::CheckedSubtract, Operator::Add, Operator::Subtract, Operator::Xor];

/// A handler for instructions that match the pattern.
macro_rules! handler {
    ($cpu:ident, $pattern:pat => $work:expr) => {
        (|context, code, words, accumulator| {
            handle(
                context,
                code,
                words,
                accumulator,
                #[inline(always)]
                |$cpu, op| {
                    let $pattern = *op else { return require(false).and(None) };
                    $work
                },
            )
        }) as Handler
    };
}

/// Repeats `$body` for each choice, with `$name` a constant, and gives the one in which that equals `$value`.
macro_rules! fix {
    (operator $name:ident = $value:expr; $body:expr) => {
        fix!(each Operator [
            Add Subtract Multiply Power ShiftLeft ShiftRight UnsignedShiftRight And Or Xor
            CheckedAdd CheckedSubtract CheckedMultiply CheckedPower CheckedShiftLeft
            Divide Remainder UnsignedDivide UnsignedRemainder DivideEvenly FixedMultiply
            Equal NotEqual Less LessOrEqual Greater GreaterOrEqual
        ] $name = $value; $body)
    };
    (update $name:ident = $value:expr; $body:expr) => {
        fix!(some Operator [CheckedAdd CheckedSubtract Add Subtract Xor] $name = $value; $body)
    };
    (comparison $name:ident = $value:expr; $body:expr) => {
        fix!(some Operator [Equal NotEqual Less LessOrEqual Greater GreaterOrEqual] $name = $value; $body)
    };
    (purpose $name:ident = $value:expr; $body:expr) => {
        fix!(each Purpose [Read Aim Refer] $name = $value; $body)
    };
    (flag $name:ident = $value:expr; $body:expr) => {
        if $value { const $name: bool = true; $body } else { const $name: bool = false; $body }
    };
    // Here `$name` is a function that gives a variable its kind again, as a constant.
    (kind $name:ident = $value:expr; $body:expr) => {
        match $value {
            Variable::Own(_) => { use own as $name; $body }
            Variable::Referred(_) => { use referred as $name; $body }
        }
    };
    (each $type:ident [$($choice:ident)*] $name:ident = $value:expr; $body:expr) => {
        match $value { $($type::$choice => { const $name: $type = $type::$choice; $body })* }
    };
    (some $type:ident [$($choice:ident)*] $name:ident = $value:expr; $body:expr) => {
        $(if $value == $type::$choice { const $name: $type = $type::$choice; $body } else)* { Instruction::GIVE_UP.run }
    };
}

#[inline(always)]
fn own(variable: Variable) -> Variable {
    Variable::Own(variable.slot())
}

#[inline(always)]
fn referred(variable: Variable) -> Variable {
    Variable::Referred(variable.slot())
}

/// With `WATCHES`, its writes look out for watched words.
#[rustfmt::skip]
pub(super) fn handler<const WATCHES: bool>(op: Op) -> Handler {
    match op {
        Op::Store => handler!(cpu, Op::Store => {
            let target = cpu.take_aim();
            cpu.store::<WATCHES>(target, cpu.accumulator)
        }),
        Op::Update(operator, narrowing) => fix!(update OPERATOR = operator; fix!(flag NARROWS = narrowing.is_some();
            handler!(cpu, Op::Update(_, narrowing) => {
                let target = cpu.take_aim();
                cpu.update::<WATCHES>(target, OPERATOR, cpu.accumulator, if NARROWS { Some(narrowing?) } else { None })
            }))),
        Op::UpdateByConstant { operator, narrowing, target, .. } =>
            fix!(update OPERATOR = operator; fix!(flag NARROWS = narrowing.is_some(); fix!(kind first = target;
                handler!(cpu, Op::UpdateByConstant { narrowing, target, constant, .. } => {
                    let target = cpu.reference(first(target))? as usize;
                    cpu.update::<WATCHES>(target, OPERATOR, constant, if NARROWS { Some(narrowing?) } else { None })
                })))),
        Op::UpdateByVariable { operator, narrowing, target, .. } =>
            fix!(update OPERATOR = operator; fix!(flag NARROWS = narrowing.is_some(); fix!(kind first = target;
                handler!(cpu, Op::UpdateByVariable { narrowing, target, other, .. } => {
                    let (target, source) = (cpu.reference(first(target))? as usize, cpu.address(other)?);
                    require(target != source)?;
                    let operand = small(cpu.word(source)?)?;
                    cpu.update::<WATCHES>(target, OPERATOR, operand, if NARROWS { Some(narrowing?) } else { None })
                })))),
        Op::Swap(_) => handler!(cpu, Op::Swap(saved) => cpu.swap::<WATCHES>(saved)),
        Op::SwapStacks(..) => handler!(cpu, Op::SwapStacks(first, second) => cpu.swap_stacks::<WATCHES>(first, second)),
        Op::Push(_) => handler!(cpu, Op::Push(stack) => cpu.push::<WATCHES>(stack)),
        Op::Pop(..) => handler!(cpu, Op::Pop(stack, accepted) => cpu.pop::<WATCHES>(stack, accepted)),
        _ => handler_that_no_watch_concerns(op),
    }
}

#[rustfmt::skip]
fn handler_that_no_watch_concerns(op: Op) -> Handler {
    match op {
        Op::GiveUp => Instruction::GIVE_UP.run,
        Op::Goto(_) => handler!(_cpu, Op::Goto(position) => Some(Flow::Continue(position))),
        Op::JumpIfZero(_) => handler!(cpu, Op::JumpIfZero(position) => {
            Some(if jumps(cpu.accumulator == 0) { Flow::Continue(position) } else { Flow::Next })
        }),

        Op::Constant(_) => handler!(cpu, Op::Constant(value) => cpu.give(value)),
        Op::Old => handler!(cpu, Op::Old => cpu.give(small(cpu.word(cpu.context.aim)?)?)),
        Op::Depth => handler!(cpu, Op::Depth => cpu.give(cpu.context.depth as i64)),
        Op::FrameWord(_) => handler!(cpu, Op::FrameWord(slot) => cpu.give(cpu.slot(slot)?)),
        Op::CalleeWord(_) => handler!(cpu, Op::CalleeWord(slot) => {
            let callee = cpu.context.frames.get(cpu.context.depth)?;
            cpu.give(cpu.word((callee.base + slot.0) as usize)?)
        }),
        Op::ShapeWord { .. } => handler!(cpu, Op::ShapeWord { array, word } => {
            cpu.give(cpu.word(cpu.slot(array.shape())? as usize + usize::from(word))?)
        }),
        Op::Top(_) => handler!(cpu, Op::Top(stack) => cpu.give(cpu.top(cpu.stack(stack)?)?)),
        Op::Height(_) => handler!(cpu, Op::Height(stack) => cpu.give(cpu.stack(stack)?.height.into())),

        Op::Variable(Purpose::Read, variable) => fix!(kind first = variable;
            handler!(cpu, Op::Variable(_, variable) => cpu.give(cpu.load(first(variable))?))),
        Op::Variable(purpose, variable) => fix!(purpose PURPOSE = purpose; fix!(kind first = variable;
            handler!(cpu, Op::Variable(_, variable) => cpu.use_cell(PURPOSE, cpu.reference(first(variable))?, &[])))),
        Op::Element(purpose, _) => fix!(purpose PURPOSE = purpose;
            handler!(cpu, Op::Element(_, array) => cpu.use_cell(PURPOSE, cpu.element(array, cpu.accumulator)?, &[]))),
        Op::ElementAt { purpose, index, .. } => fix!(purpose PURPOSE = purpose; fix!(kind first = index;
            handler!(cpu, Op::ElementAt { array, index, offset, mask, .. } => {
                let address = cpu.address(first(index))?;
                let index = cpu.read(address)?.wrapping_add(offset.into()) & i64::from(mask);
                cpu.use_cell(PURPOSE, cpu.element(array, index)?, &[address])
            }))),
        Op::ElementAtBoth { purpose, .. } => fix!(purpose PURPOSE = purpose;
            handler!(cpu, Op::ElementAtBoth { array, row, column, .. } => {
                let (row, column) = (cpu.address(row)?, cpu.address(column)?);
                let cell = cpu.element_of_rank(array, &[cpu.read(row)?, cpu.read(column)?])?;
                cpu.use_cell(PURPOSE, cell, &[row, column])
            })),
        Op::ElementOfRank { purpose, .. } => fix!(purpose PURPOSE = purpose;
            handler!(cpu, Op::ElementOfRank { array, first, rank, .. } => {
                let indices = cpu.context.registers.get(usize::from(first.0)..)?.get(..usize::from(rank))?;
                cpu.use_cell(PURPOSE, cpu.element_of_rank(array, indices)?, &[])
            })),

        Op::Save(_) => handler!(cpu, Op::Save(register) => {
            *cpu.register(register) = cpu.accumulator;
            Some(Flow::Next)
        }),
        Op::WithConstant(operator, _) => fix!(operator OPERATOR = operator;
            handler!(cpu, Op::WithConstant(_, constant) => cpu.give(OPERATOR.apply(cpu.accumulator, constant)?))),
        Op::WithVariable(operator, variable) => fix!(operator OPERATOR = operator; fix!(kind first = variable;
            handler!(cpu, Op::WithVariable(_, right) => cpu.give(OPERATOR.apply(cpu.accumulator, cpu.load(first(right))?)?)))),
        Op::WithSaved(operator, _) => fix!(operator OPERATOR = operator;
            handler!(cpu, Op::WithSaved(_, register) => {
                let left = *cpu.register(register);
                cpu.give(OPERATOR.apply(left, cpu.accumulator)?)
            })),
        Op::VariableWithConstant(operator, variable, _) => fix!(operator OPERATOR = operator; fix!(kind first = variable;
            handler!(cpu, Op::VariableWithConstant(_, left, right) => cpu.give(OPERATOR.apply(cpu.load(first(left))?, right)?)))),
        Op::Modulo(_) => handler!(cpu, Op::Modulo(divisor) => cpu.give(divisor.remainder(cpu.accumulator)?)),
        Op::VariableModulo(variable, _) => fix!(kind first = variable;
            handler!(cpu, Op::VariableModulo(variable, divisor) => cpu.give(divisor.remainder(cpu.load(first(variable))?)?))),
        Op::Narrow(_) => handler!(cpu, Op::Narrow(narrowing) => cpu.give(narrowing.apply(cpu.accumulator))),
        Op::Require(_) => handler!(cpu, Op::Require(interval) => require(interval.contains(cpu.accumulator)).and(Some(Flow::Next))),

        Op::SaveAim(_) => handler!(cpu, Op::SaveAim(register) => {
            *cpu.register(register) = cpu.take_aim() as i64;
            Some(Flow::Next)
        }),
        Op::SetTemporary(_) => handler!(cpu, Op::SetTemporary(slot) => cpu.begin(slot, cpu.accumulator).and(Some(Flow::Next))),
        Op::Pass(_) => handler!(cpu, Op::Pass(slot) => {
            *cpu.words.get_mut(cpu.context.top + slot.0 as usize)? = cpu.accumulator;
            Some(Flow::Next)
        }),

        Op::Skip => handler!(_cpu, Op::Skip => Some(Flow::Done)),
        Op::Begin(_) => handler!(cpu, Op::Begin(slot) => cpu.begin(slot, cpu.accumulator).and(Some(Flow::Done))),
        Op::BeginStack(_) => handler!(cpu, Op::BeginStack(slot) => cpu.begin_stack(slot)),
        Op::EndStack(_) => handler!(cpu, Op::EndStack(slot) => cpu.end_stack(slot)),
        Op::BeginArray { .. } => handler!(cpu, Op::BeginArray { array, shape_words, listed, is_constant, filling } => {
            let listed = usize::from(shape_words)..usize::from(shape_words + listed);
            cpu.begin_array(array, listed, if is_constant { CONSTANT } else { 0 }, filling).and(Some(Flow::Done))
        }),
        Op::EndArray(..) => handler!(cpu, Op::EndArray(array, expected) => cpu.end_array(array, expected).and(Some(Flow::Done))),
        Op::SwapCells(..) => handler!(cpu, Op::SwapCells(first, second) => cpu.swap_cells(first, second).and(Some(Flow::Done))),

        Op::Test(..) => handler!(cpu, Op::Test(interval, to) => branch(interval.contains(cpu.accumulator), to)),
        Op::TestVariable(variable, ..) => fix!(kind first = variable;
            handler!(cpu, Op::TestVariable(variable, interval, to) => branch(interval.contains(cpu.value(first(variable))?), to))),
        Op::TestVariables(operator, left, ..) => fix!(comparison OPERATOR = operator; fix!(kind first = left;
            handler!(cpu, Op::TestVariables(_, left, right, to) => {
                branch(OPERATOR.apply(cpu.value(first(left))?, cpu.value(right)?)? != 0, to)
            }))),
        Op::Assert(_) => handler!(cpu, Op::Assert(interval) => assertion(interval.contains(cpu.accumulator))),
        Op::AssertVariable(variable, _) => fix!(kind first = variable;
            handler!(cpu, Op::AssertVariable(variable, interval) => assertion(interval.contains(cpu.value(first(variable))?)))),
        Op::AssertVariables(operator, left, _) => fix!(comparison OPERATOR = operator; fix!(kind first = left;
            handler!(cpu, Op::AssertVariables(_, left, right) => {
                assertion(OPERATOR.apply(cpu.value(first(left))?, cpu.value(right)?)? != 0)
            }))),

        Op::Call { moves, .. } => {
            [call::<0>, call::<1>, call::<2>, call::<3>, call::<4>, call::<5>, call::<6>, call::<7>, call::<8>][usize::from(moves.count)]()
        }
        Op::CallSharing { .. } => handler!(cpu, Op::CallSharing { site, frame_size } => cpu.enter(site, cpu.context.base, frame_size)),
        Op::Return { .. } => handler!(cpu, Op::Return { frame_size } => cpu.start_return(frame_size)),
        Op::Leave { .. } => handler!(cpu, Op::Leave { frame_size, next } => cpu.leave(frame_size, next)),

        Op::Store | Op::Update(..) | Op::UpdateByConstant { .. } | Op::UpdateByVariable { .. }
        | Op::Swap(_) | Op::SwapStacks(..) | Op::Push(_) | Op::Pop(..) => handler::<true>(op),
    }
}

fn call<const MOVES: usize>() -> Handler {
    handler!(cpu, Op::Call { site, frame_size, moves } => cpu.call::<MOVES>(site, frame_size, moves))
}

#[inline(always)]
fn assertion(holds: bool) -> Option<Flow> {
    require(holds)?;
    Some(Flow::Done)
}

#[inline(always)]
fn branch(condition: bool, to: Position) -> Option<Flow> {
    Some(if jumps(condition) { Flow::Jump(to) } else { Flow::Done })
}

/// Keeps a choice a jump, which is predicted. A conditional move would make the next instruction wait for it.
#[inline(always)]
fn jumps(condition: bool) -> bool {
    if condition {
        std::hint::black_box(());
        return true;
    }
    false
}
