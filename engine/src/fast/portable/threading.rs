//! Going from one instruction to the next.
//!
//! Each instruction's function ends by calling the next one's. The optimiser makes those calls jumps, so the
//! accumulator stays in a register and each jump is predicted on its own. Nothing relies on that: a *chain* of
//! such calls is cut so soon that it fits the stack as plain calls too.

use super::cpu::{Context, Cpu};
use super::instructions::{Op, Position};

/// The most instructions that call each other in a row.
pub(super) const CHAIN: usize = 2048;

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub run: Handler,
    pub op: Op,
}

/// Takes the code from its own instruction on, the store's words, and the accumulator.
pub(super) type Handler = for<'a> fn(&mut Context<'a>, &'a [Instruction], &mut [i64], i64);

/// What follows an instruction that has not given up.
pub(super) enum Flow {
    /// The next instruction, of the same step.
    Next,
    /// An instruction of the same step elsewhere.
    Continue(Position),
    /// The step is done, and the next one's code follows.
    Done,
    /// The step is done, and the next one's code is elsewhere.
    Jump(Position),
}

impl Instruction {
    pub(super) const GIVE_UP: Instruction =
        Instruction { run: |context, code, _, _| stop(context, code), op: Op::GiveUp };
}

/// Runs from `context.position` until `context.steps` are taken or an instruction gives up.
pub(super) fn run_chain(context: &mut Context, words: &mut [i64]) {
    let code = &context.code[context.position..];
    (code[0].run)(context, code, words, 0);
}

/// The body of every handler: does `work`, and goes on.
#[inline(always)]
pub(super) fn handle<'a>(
    context: &mut Context<'a>,
    code: &'a [Instruction],
    words: &mut [i64],
    accumulator: i64,
    work: impl FnOnce(&mut Cpu, &Op) -> Option<Flow>,
) {
    let [instruction, _, ..] = code else { return stop(context, code) };
    let mut cpu = Cpu { context, words, accumulator };
    let flow = work(&mut cpu, &instruction.op);
    let Cpu { context, words, accumulator } = cpu;
    match flow {
        None => stop(context, code),
        Some(Flow::Next) => go_on(context, &code[1..], words, accumulator),
        Some(Flow::Continue(position)) => go_on(context, code_from(context, position), words, accumulator),
        Some(Flow::Done) => end_step(context, &code[1..], words, accumulator),
        Some(Flow::Jump(position)) => end_step(context, code_from(context, position), words, accumulator),
    }
}

#[inline(always)]
fn code_from<'a>(context: &Context<'a>, position: Position) -> &'a [Instruction] {
    // One comparison, which spares both the slice and `go_on` their own.
    assert!(position.index() < context.code.len());
    &context.code[position.index()..]
}

#[inline(always)]
fn end_step<'a>(context: &mut Context<'a>, code: &'a [Instruction], words: &mut [i64], accumulator: i64) {
    context.steps -= 1;
    if context.steps == 0 { stop(context, code) } else { go_on(context, code, words, accumulator) }
}

#[inline(always)]
fn go_on<'a>(context: &mut Context<'a>, code: &'a [Instruction], words: &mut [i64], accumulator: i64) {
    (code[0].run)(context, code, words, accumulator)
}

#[cold]
fn stop(context: &mut Context, code: &[Instruction]) {
    context.position = context.code.len() - code.len();
}
