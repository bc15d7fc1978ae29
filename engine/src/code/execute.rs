//! Runs the code. Each instruction has its own function, which ends by calling the next one's. The optimiser
//! makes those calls jumps, so the state stays in registers and each jump is predicted on its own.
//! Nothing relies on that: a chain is cut after so few instructions that it fits the stack as plain calls.

use super::*;
use crate::machine::Frame;
use crate::memory::{BIG, Memory, address};
use crate::{Bounds, Direction, Machine};
use janus_analysis::Int;
use std::ops::Range;

pub(super) const NO_AIM: usize = usize::MAX;

/// The instruction's own slice of the code, the store's words, and the accumulator.
pub(super) type Handler = for<'a> fn(&mut State<'a>, &'a [Instruction], &mut [i64], i64);

/// What does not fit the registers.
pub(super) struct State<'a> {
    pub code: &'a [Instruction],
    pub frames: &'a mut [Frame],
    pub stacks: &'a mut [Vec<Int>],
    /// How many more entries the stacks may take.
    pub stack_room: usize,
    /// A bit for each watched word.
    pub watched: &'a [u64],
    /// 1 for a backward run, to flip call sites with.
    pub backward: u32,
    pub floor: usize,
    pub depth: usize,
    pub base: usize,
    pub top: usize,
    pub aim: usize,
    pub registers: [i64; REGISTERS],
    /// Left in this chain.
    pub steps: u64,
    /// Where the chain ended.
    pub position: usize,
}

impl Machine {
    /// Takes as many steps as the code can, within `bounds`.
    pub(crate) fn run_code(&mut self, direction: Direction, bounds: Bounds) {
        let position = self.code.starts[self.oriented(self.edge, direction).index()] as usize;
        if matches!(self.code.instructions[position].op, Op::GiveUp) {
            return;
        }
        self.memory.expose_sparse_cells();
        let Memory { words, stacks, usage, watches, top, .. } = &mut self.memory;
        let stack_room = self.limits.stack_entries.saturating_sub(usage.stack_entries);
        let mut state = State {
            code: &self.code.instructions,
            base: self.frames[self.depth].base as usize,
            frames: &mut self.frames,
            stacks,
            stack_room,
            watched: &watches.bits,
            backward: direction as u32,
            floor: bounds.depth,
            depth: self.depth,
            top: *top,
            aim: NO_AIM,
            registers: [0; REGISTERS],
            steps: 0,
            position,
        };
        let (mut taken, steps_per_chain) = (0, (CHAIN / self.code.longest_block.max(1)) as u64);
        while state.steps == 0 && taken < bounds.steps {
            let (allowed, code) = (steps_per_chain.min(bounds.steps - taken), &state.code[state.position..]);
            state.steps = allowed;
            (code[0].run)(&mut state, code, words, 0);
            taken += allowed - state.steps;
        }
        usage.stack_entries = usage.stack_entries + stack_room - state.stack_room;
        (self.depth, *top) = (state.depth, state.top);
        let end = self.code.edges[state.position];
        self.edge = self.oriented(end, direction);
        self.step += direction.sign() * taken as i64;
    }
}

/// What follows an instruction that has succeeded.
pub(super) enum Flow {
    /// The next instruction of the same step.
    Next,
    /// An instruction of the same step elsewhere.
    Continue(u32),
    /// The step is done, and the next one's code follows.
    Done,
    Jump(u32),
}

/// One instruction's view of the machine. A method that returns nothing gives the step up to the rules.
pub(super) struct Cpu<'s, 'a, 'w> {
    pub state: &'s mut State<'a>,
    pub words: &'w mut [i64],
    pub acc: i64,
    watches: bool,
}

/// The frame of every handler: does `work`, and goes on.
#[inline(always)]
pub(super) fn handle<'a>(
    state: &mut State<'a>,
    code: &'a [Instruction],
    words: &mut [i64],
    acc: i64,
    watches: bool,
    work: impl FnOnce(&mut Cpu, &Op) -> Option<Flow>,
) {
    let [instruction, _, ..] = code else { return stop(state, code.len()) };
    let mut cpu = Cpu { state, words, acc, watches };
    let flow = work(&mut cpu, &instruction.op);
    let Cpu { state, words, acc, .. } = cpu;
    match flow {
        None => stop(state, code.len()),
        Some(Flow::Next) => go_on(state, &code[1..], words, acc, false),
        Some(Flow::Done) => go_on(state, &code[1..], words, acc, true),
        Some(Flow::Continue(to)) => go_on(state, code_from(state, to), words, acc, false),
        Some(Flow::Jump(to)) => go_on(state, code_from(state, to), words, acc, true),
    }
}

#[inline(always)]
fn code_from<'a>(state: &State<'a>, position: u32) -> &'a [Instruction] {
    // One comparison, which spares both the slice and `go_on` their own.
    assert!((position as usize) < state.code.len());
    &state.code[position as usize..]
}

#[inline(always)]
fn go_on<'a>(state: &mut State<'a>, code: &'a [Instruction], words: &mut [i64], acc: i64, ends_step: bool) {
    state.steps -= u64::from(ends_step);
    match code.first() {
        Some(next) if !ends_step || state.steps > 0 => (next.run)(state, code, words, acc),
        _ => stop(state, code.len()),
    }
}

#[cold]
fn stop(state: &mut State, instructions_left: usize) {
    state.position = state.code.len() - instructions_left;
}

#[inline(always)]
pub(super) fn require(condition: bool) -> Option<()> {
    if !condition {
        std::hint::cold_path();
    }
    condition.then_some(())
}

impl Cpu<'_, '_, '_> {
    #[inline(always)]
    pub(super) fn give(&mut self, value: i64) -> Option<Flow> {
        self.acc = value;
        Some(Flow::Next)
    }

    #[inline(always)]
    pub(super) fn word(&self, address: usize) -> Option<i64> {
        require(address < self.words.len()).map(|()| self.words[address])
    }

    #[inline(always)]
    pub(super) fn local(&self, slot: u32) -> usize {
        self.state.base + slot as usize
    }

    #[inline(always)]
    pub(super) fn slot(&self, slot: u32) -> Option<i64> {
        self.word(self.local(slot))
    }

    /// The address to write to, which for a constant is out of bounds.
    #[inline(always)]
    pub(super) fn destination(&self, var: Var) -> Option<usize> {
        Some(if var.indirect { self.slot(var.slot)? as usize } else { self.local(var.slot) })
    }

    #[inline(always)]
    pub(super) fn source(&self, var: Var) -> Option<usize> {
        Some(if var.indirect { address(self.slot(var.slot)?) } else { self.local(var.slot) })
    }

    #[inline(always)]
    pub(super) fn small(&self, address: usize) -> Option<i64> {
        let value = self.word(address)?;
        require(value != BIG).map(|()| value)
    }

    /// For a step that has no aim.
    #[inline(always)]
    pub(super) fn value(&self, var: Var) -> Option<i64> {
        self.small(self.source(var)?)
    }

    #[inline(always)]
    pub(super) fn read(&self, address: usize) -> Option<i64> {
        require(address != self.state.aim)?;
        self.small(address)
    }

    #[inline(always)]
    pub(super) fn load(&self, var: Var) -> Option<i64> {
        self.read(self.source(var)?)
    }

    /// The reference to a cell of an array of one dimension.
    #[inline(always)]
    pub(super) fn element(&self, array: u32, index: i64) -> Option<i64> {
        require((index as u64) < self.slot(array + 1)? as u64)?;
        Some(self.slot(array)? + index)
    }

    #[inline(always)]
    pub(super) fn element_of_rank(&self, array: u32, first: u8, rank: u8) -> Option<i64> {
        Some(
            self.slot(array)?
                + words::offset(self.words, self.slot(array + 2)?, &self.state.registers, first, rank)?
                    as i64,
        )
    }

    #[inline(always)]
    pub(super) fn register(&mut self, number: u8) -> &mut i64 {
        &mut self.state.registers[usize::from(number) % REGISTERS]
    }

    #[inline(always)]
    pub(super) fn aim_at(&mut self, address: usize) -> Option<Flow> {
        self.state.aim = address;
        Some(Flow::Next)
    }

    #[inline(always)]
    pub(super) fn take_aim(&mut self) -> usize {
        std::mem::replace(&mut self.state.aim, NO_AIM)
    }

    #[inline(always)]
    pub(super) fn unwatched(&self, address: usize) -> Option<()> {
        require(
            !self.watches
                || self.state.watched.get(address / 64).is_none_or(|bits| bits >> (address % 64) & 1 == 0),
        )
    }

    #[inline(always)]
    pub(super) fn write(&mut self, address: usize, value: i64) -> Option<Flow> {
        require(value != BIG && address < self.words.len())?;
        self.unwatched(address)?;
        self.words[address] = value;
        Some(Flow::Done)
    }

    /// Checks a local that is about to end against the accumulator.
    #[inline(always)]
    pub(super) fn check_local(&self, slot: u32) -> Option<()> {
        self.unwatched(self.local(slot))?;
        require(self.small(self.local(slot))? == self.acc)
    }

    #[inline(always)]
    pub(super) fn enter<const MOVES: usize>(
        &mut self,
        site: u32,
        returns: [Return; 2],
        moves: Moves,
        frame: Range<usize>,
    ) -> Option<()> {
        // All loads come before the first store, since some processors hold loads back behind stores.
        let mut passed = [0; MOVES];
        for (number, word) in passed.iter_mut().enumerate() {
            *word = self.destination(Var {
                slot: moves.slots[number].into(),
                indirect: moves.indirect >> number & 1 == 1,
            })? as i64;
        }
        let State { depth, backward, .. } = *self.state;
        let returns = if backward == 0 { returns } else { [returns[1], returns[0]] };
        require(frame.end <= self.words.len())?;
        *self.state.frames.get_mut(depth + 1)? =
            Frame { site: site ^ backward, base: frame.start as u32, returns };
        if MOVES > 0 {
            self.words.get_mut(frame.start..frame.start + MOVES)?.copy_from_slice(&passed);
        }
        (self.state.depth, self.state.base, self.state.top) = (depth + 1, frame.start, frame.end);
        Some(())
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, frame_size: u32, next: u32) -> Option<Flow> {
        self.state.top -= frame_size as usize;
        self.state.depth -= 1;
        Some(Flow::Jump(next))
    }
}
