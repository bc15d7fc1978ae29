//! Runs the guarded form anywhere, as instructions for an accumulator that each have a function of their own.

mod arrange;
mod cpu;
mod effects;
mod handlers;
mod instructions;
mod select;
mod select_values;
mod threading;

use super::plan::Planner;
use crate::direction::{Bounds, Direction};
use crate::state::State;
use crate::state::location::Address;
use cpu::{Context, NO_AIM};
use instructions::{Op, Position, REGISTERS, Return};
use janus_analysis::{EdgeId, ProcedureId};
use rustc_hash::FxHashSet;
use threading::{CHAIN, Instruction};

const INSTRUCTIONS_PER_SLICE: usize = 1 << 22;

#[derive(Clone, Debug, Default)]
pub(super) struct Code {
    /// The last one only gives up, so that every other has one after it.
    instructions: Vec<Instruction>,
    /// For each instruction, the edge that the machine is on until its step is done.
    edges: Vec<EdgeId>,
    /// For each edge, the first instruction of one copy of its step.
    starts: Vec<Position>,
    /// For each call site.
    returns: Vec<Return>,
    /// In instructions.
    longest_step: usize,
    /// The instructions that [`Code::give_up_at`] has replaced.
    replaced: Vec<(usize, Instruction)>,
}

impl Code {
    pub(super) fn new(planner: Planner, entry: ProcedureId) -> Code {
        arrange::arrange(planner, entry)
    }

    pub(super) fn steps_per_slice(&self) -> u64 {
        (INSTRUCTIONS_PER_SLICE / self.longest_step.max(4)) as u64
    }

    /// Makes the steps from exactly these edges give up.
    pub(super) fn give_up_at(&mut self, edges: &FxHashSet<EdgeId>) {
        for (position, instruction) in self.replaced.drain(..) {
            self.instructions[position] = instruction;
        }
        for (position, edge) in self.edges.iter().enumerate() {
            if edges.contains(edge) {
                self.replaced.push((position, self.instructions[position]));
                self.instructions[position] = Instruction::GIVE_UP;
            }
        }
    }

    /// Takes as many steps as it can within `bounds`.
    pub(super) fn run(&self, state: &mut State, direction: Direction, bounds: Bounds) {
        let position = self.starts[state.edge_ahead(direction).index()].index();
        if let Op::GiveUp = self.instructions[position].op {
            return;
        }
        let (memory, calls) = (&mut state.memory, &mut state.calls);
        let mut context = Context {
            code: &self.instructions,
            returns: &self.returns,
            direction,
            base: calls.base(calls.depth).0,
            top: memory.words.top.0,
            frames: &mut calls.frames,
            depth: calls.depth,
            floor: bounds.depth,
            stack_headers: &mut memory.stacks.headers,
            stack_entries: &mut memory.stacks.entries,
            stack_count: memory.stacks.count,
            total_height: memory.stacks.total_height,
            height_limit: state.limits.stack_entries,
            watched: &memory.sensors.words,
            aim: NO_AIM,
            registers: [0; REGISTERS],
            steps: 0,
            position,
        };
        let steps_per_chain = (CHAIN / self.longest_step) as u64;
        let mut taken = 0;
        // A chain that ends with steps left over has given up.
        while context.steps == 0 && taken < bounds.steps {
            let allowed = steps_per_chain.min(bounds.steps - taken);
            context.steps = allowed;
            threading::run_chain(&mut context, &mut memory.words.all);
            taken += allowed - context.steps;
        }
        let Context { top, depth, stack_count, total_height, position, .. } = context;
        memory.words.top = Address(top);
        (memory.stacks.count, memory.stacks.total_height) = (stack_count, total_height);
        calls.depth = depth;
        state.edge = direction.orient_edge(&state.program, self.edges[position]);
        state.step += direction.sign() * taken as i64;
    }
}
