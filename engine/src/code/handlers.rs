//! What each instruction does.

use super::execute::{Cpu, Flow, Handler, handle, require};
use super::words::{binary, modulo, narrow, update, wrap};
use super::*;
use crate::memory::{BIG, address, pop_and_shrink};
use janus_analysis::Int;

impl Instruction {
    pub(super) fn new(op: Op, watches: bool) -> Instruction {
        let indirect = match op {
            Op::Load(var)
            | Op::LoadModulo { var, .. }
            | Op::LoadPlus { var, .. }
            | Op::ElementAt { var, .. }
            | Op::AimElementAt { var, .. } => var.indirect,
            Op::AddConstant { var, .. }
            | Op::AddVar { var, .. }
            | Op::TestVar { var, .. }
            | Op::AssertVar { var, .. } => var.indirect,
            Op::TestVars { left, .. } | Op::AssertVars { left, .. } => left.indirect,
            _ => false,
        };
        let narrows = match op {
            Op::LoadPlus { unused, .. }
            | Op::Plus { unused, .. }
            | Op::Times { unused, .. }
            | Op::PlusSaved { unused, .. } => unused > 0,
            Op::AddConstant { unused, .. }
            | Op::AddVar { unused, .. }
            | Op::Add { unused }
            | Op::Subtract { unused } => unused > 0,
            _ => false,
        };
        let makers = [
            [
                [handler::<false, false, false>, handler::<false, false, true>],
                [handler::<false, true, false>, handler::<false, true, true>],
            ],
            [
                [handler::<true, false, false>, handler::<true, false, true>],
                [handler::<true, true, false>, handler::<true, true, true>],
            ],
        ];
        let run = makers[usize::from(indirect)][usize::from(narrows)][usize::from(watches)](op);
        Instruction { run, op }
    }
}

/// Makes a function of each arm.
macro_rules! handlers {
    ($op:ident, $cpu:ident: $($pattern:pat => $work:expr,)*) => {
        match $op {
            $(
                #[allow(unused_variables, reason = "the fields are for the function")]
                $pattern => |state, code, words, acc| {
                    handle(state, code, words, acc, WATCHES, #[inline(always)] |$cpu, $op| {
                        let $pattern = *$op else { return require(false).and(None) };
                        $work
                    })
                },
            )*
        }
    };
}

/// The handler is made for whether the first variable is `INDIRECT`, whether a result `NARROWS`, and whether
/// there are `WATCHES`, so that it need not ask.
fn handler<const INDIRECT: bool, const NARROWS: bool, const WATCHES: bool>(op: Op) -> Handler {
    macro_rules! first {
        ($var:expr) => {
            Var { slot: $var.slot, indirect: INDIRECT }
        };
    }
    macro_rules! fit {
        ($checked:expr, $unused:expr) => {
            if NARROWS { narrow($checked?, $unused) } else { $checked? }
        };
    }
    handlers! { op, cpu:
        Op::GiveUp => None,
        Op::Goto(to) => Some(Flow::Continue(to)),
        Op::Constant(value) => cpu.give(value),
        Op::Load(var) => cpu.give(cpu.load(first!(var))?),
        Op::LoadPlus { var, constant, unused } => cpu.give(fit!(cpu.load(first!(var))?.checked_add(constant), unused)),
        Op::Element { array } => cpu.give(cpu.read(address(cpu.element(array, cpu.acc)?))?),
        Op::ElementAt { array, var, constant, mask } => {
            let index = cpu.load(first!(var))?.checked_add(constant.into())? & i64::from(mask);
            cpu.give(cpu.read(address(cpu.element(array, index)?))?)
        },
        Op::ElementOfRank { array, first, rank } => cpu.give(cpu.read(address(cpu.element_of_rank(array, first, rank)?))?),
        Op::Length { array } => cpu.give(cpu.word(cpu.slot(array + 2)? as usize)?),
        Op::Top(stack) => cpu.give(cpu.state.stacks.get(cpu.value(stack)? as usize)?.last()?.small()?),
        Op::Height(stack) => cpu.give(cpu.state.stacks.get(cpu.value(stack)? as usize)?.len() as i64),
        Op::Save(register) => {
            *cpu.register(register) = cpu.acc;
            Some(Flow::Next)
        },
        Op::Plus { constant, unused } => cpu.give(fit!(cpu.acc.checked_add(constant), unused)),
        Op::Times { constant, unused } => cpu.give(fit!(cpu.acc.checked_mul(constant), unused)),
        Op::Mask(mask) => cpu.give(cpu.acc & mask),
        Op::Modulo { divisor, reciprocal } => cpu.give(modulo(cpu.acc, divisor, reciprocal)?),
        Op::LoadModulo { var, divisor, reciprocal } => cpu.give(modulo(cpu.load(first!(var))?, divisor, reciprocal)?),
        Op::PlusSaved { register, unused } => {
            let saved = *cpu.register(register);
            cpu.give(fit!(saved.checked_add(cpu.acc), unused))
        },
        Op::WithConstant(operator, width, constant) => cpu.give(binary(operator, width, cpu.acc, constant)?),
        Op::WithVar(operator, width, var) => cpu.give(binary(operator, width, cpu.acc, cpu.load(var)?)?),
        Op::WithSaved(operator, width, register) => {
            let saved = *cpu.register(register);
            cpu.give(binary(operator, width, saved, cpu.acc)?)
        },
        Op::SkipIf { truth, to } => {
            cpu.acc = i64::from(cpu.acc != 0);
            Some(if (cpu.acc != 0) == truth { Flow::Continue(to) } else { Flow::Next })
        },

        Op::Aim(var) => cpu.aim_at(cpu.destination(var)?),
        Op::AimElement { array } => cpu.aim_at(cpu.element(array, cpu.acc)? as usize),
        Op::AimElementAt { array, var } => {
            let index = cpu.source(first!(var))?;
            let cell = cpu.element(array, cpu.small(index)?)? as usize;
            require(cell != index).and_then(|()| cpu.aim_at(cell))
        },
        Op::AimElementOfRank { array, first, rank } => cpu.aim_at(cpu.element_of_rank(array, first, rank)? as usize),
        Op::SaveAim(register) => {
            *cpu.register(register) = cpu.take_aim() as i64;
            Some(Flow::Next)
        },
        Op::RestoreAim(register) => {
            let saved = *cpu.register(register);
            cpu.aim_at(saved as usize)
        },
        Op::PassAim(slot) => {
            *cpu.words.get_mut(cpu.state.top + slot as usize)? = cpu.take_aim() as i64;
            Some(Flow::Next)
        },
        Op::Pass(var, slot) => {
            *cpu.words.get_mut(cpu.state.top + slot as usize)? = cpu.destination(var)? as i64;
            Some(Flow::Next)
        },
        Op::CheckAim(slot) => {
            let passed = cpu.word(cpu.state.frames.get(cpu.state.depth)?.base as usize + slot as usize)?;
            require(passed == cpu.take_aim() as i64).map(|()| Flow::Next)
        },
        Op::SetTemporary(slot) => cpu.write(cpu.local(slot), cpu.acc).map(|_| Flow::Next),
        Op::CheckTemporary(slot) => cpu.check_local(slot).map(|()| Flow::Next),

        Op::Skip => Some(Flow::Done),
        Op::AddConstant { var, constant, unused } => {
            let target = cpu.destination(first!(var))?;
            cpu.write(target, fit!(cpu.small(target)?.checked_add(constant), unused))
        },
        Op::AddVar { var, other, subtract, unused } => {
            let (target, source) = (cpu.destination(first!(var))?, cpu.source(other)?);
            let operand = require(target != source).and(cpu.small(source))?;
            cpu.write(target, fit!(cpu.small(target)?.checked_add(if subtract { -operand } else { operand }), unused))
        },
        Op::Add { unused } => {
            let target = cpu.take_aim();
            cpu.write(target, fit!(cpu.small(target)?.checked_add(cpu.acc), unused))
        },
        Op::Subtract { unused } => {
            let target = cpu.take_aim();
            cpu.write(target, fit!(cpu.small(target)?.checked_sub(cpu.acc), unused))
        },
        Op::Update(operator, width) => {
            let target = cpu.take_aim();
            cpu.write(target, update(operator, width, cpu.small(target)?, cpu.acc)?)
        },
        Op::Swap(register) => {
            let (a, b) = (*cpu.register(register) as usize, cpu.take_aim());
            require(a != b && cpu.word(a)? != BIG && cpu.word(b)? != BIG).and(cpu.unwatched(a)).and(cpu.unwatched(b))?;
            cpu.words.swap(a, b);
            Some(Flow::Done)
        },
        Op::Open(slot) => cpu.write(cpu.local(slot), cpu.acc),
        Op::Close(slot) => cpu.check_local(slot).map(|()| Flow::Done),
        Op::Push { stack, cell } => {
            let stack = cpu.destination(stack)?;
            let number = require(cpu.state.stack_room > 0).and(cpu.unwatched(stack)).and(cpu.word(stack))? as usize;
            if cell {
                let source = cpu.take_aim();
                cpu.acc = cpu.small(source)?;
                cpu.write(source, 0)?;
            }
            cpu.state.stacks[number].push(cpu.acc.into());
            cpu.state.stack_room -= 1;
            Some(Flow::Done)
        },
        Op::Pop { stack, cell, width } => {
            let stack = cpu.destination(stack)?;
            let number = cpu.unwatched(stack).and(cpu.word(stack))? as usize;
            let value = cpu.state.stacks.get(number)?.last().and_then(Int::small)?;
            if cell {
                let target = cpu.take_aim();
                require(cpu.word(target)? == 0 && wrap(value, width) == Some(value))?;
                cpu.write(target, value)?;
            } else {
                require(value == cpu.acc)?;
            }
            drop_top(&mut cpu.state.stacks[number]);
            cpu.state.stack_room += 1;
            Some(Flow::Done)
        },
        Op::Test { interval, to } => branch(interval.holds(cpu.acc), to),
        Op::TestVar { var, interval, to } => branch(interval.holds(cpu.value(first!(var))?), to),
        Op::TestVars { left, right, outcomes, to } => branch(outcomes.hold(cpu.value(first!(left))?, cpu.value(right)?), to),
        Op::Assert { interval } => require(interval.holds(cpu.acc)).map(|()| Flow::Done),
        Op::AssertVar { var, interval } => require(interval.holds(cpu.value(first!(var))?)).map(|()| Flow::Done),
        Op::AssertVars { left, right, outcomes } => {
            require(outcomes.hold(cpu.value(first!(left))?, cpu.value(right)?)).map(|()| Flow::Done)
        },
        Op::Call { moves: Moves { count: 0, .. }, .. } => call::<0>(cpu, op),
        Op::Call { moves: Moves { count: 1, .. }, .. } => call::<1>(cpu, op),
        Op::Call { moves: Moves { count: 2, .. }, .. } => call::<2>(cpu, op),
        Op::Call { moves: Moves { count: 3, .. }, .. } => call::<3>(cpu, op),
        Op::Call { moves: Moves { count: 4, .. }, .. } => call::<4>(cpu, op),
        Op::Call { moves: Moves { count: 5, .. }, .. } => call::<5>(cpu, op),
        Op::Call { moves: Moves { count: 6.., .. }, .. } => call::<6>(cpu, op),
        Op::CallInPlace { site, frame_size, returns } => {
            let frame = cpu.state.base..cpu.state.top + frame_size as usize;
            cpu.enter::<0>(site, returns, Moves::default(), frame).map(|()| Flow::Done)
        },
        Op::Return { frame_size } => {
            let state = &mut *cpu.state;
            require(state.depth > state.floor)?;
            let (callee, caller) = (state.frames.get(state.depth)?, state.frames.get(state.depth - 1)?);
            let Return(to) = callee.returns[state.backward as usize & 1];
            state.base = caller.base as usize;
            if to & Return::CHECKS == 0 { cpu.leave(frame_size, to) } else { Some(Flow::Continue(to - Return::CHECKS)) }
        },
        Op::Leave { frame_size, to } => cpu.leave(frame_size, to),
    }
}

#[inline(always)]
fn call<const MOVES: usize>(cpu: &mut Cpu, op: &Op) -> Option<Flow> {
    let Op::Call { site, frame_size, returns, moves } = *op else { return None };
    let frame = cpu.state.top..cpu.state.top + frame_size as usize;
    cpu.enter::<MOVES>(site, returns, moves, frame).map(|()| Flow::Done)
}

#[inline(always)]
fn branch(condition: bool, to: u32) -> Option<Flow> {
    if condition {
        // Keeps this a jump, which is predicted; a conditional move would make the next step wait for it.
        std::hint::black_box(());
        return Some(Flow::Jump(to));
    }
    Some(Flow::Done)
}

/// Apart, since a value with a destructor would keep the handler's last call from being a jump.
#[inline(never)]
fn drop_top(stack: &mut Vec<Int>) {
    pop_and_shrink(stack);
}
