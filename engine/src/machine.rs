//! The machine: a configuration ⟨σ, ℓ, ℓ′, π⟩, and moving it in either direction.
//!
//! The paper proves flow⁻¹(s) = flow(I⟦s⟧), and each backward rule is likewise a forward rule of the inverse
//! program. So a step back mirrors the edge into the inverse body, steps forward there, and mirrors it again.

use crate::code::Code;
use crate::evaluate::Evaluator;
use crate::fault::Result;
use crate::layout::Layout;
use crate::memory::Memory;
use crate::{Fault, Limits, Tape};
use janus_analysis::{BlockKind, EdgeId, Int, Label, Program, VariableId};
use std::{cell::Cell, sync::Arc};

/// The work, in nodes of an expression, after which a run returns so that it can be interrupted.
const WORK_PER_SLICE: u64 = 100_000;
const OUTPUT_PER_SLICE: usize = 1 << 14;

#[derive(Clone, Debug)]
pub struct Machine {
    pub(crate) program: Arc<Program>,
    pub(crate) layout: Layout,
    pub(crate) code: Code,
    pub(crate) limits: Limits,
    /// The variables of the store, by name.
    pub(crate) roots: Vec<VariableId>,

    pub(crate) memory: Memory,
    pub(crate) tape: Tape,
    /// ℓ and ℓ′.
    pub(crate) edge: EdgeId,
    /// The entry's frame, then the calls of π up to `depth`. The rest is room to grow.
    pub(crate) frames: Vec<Frame>,
    pub(crate) depth: usize,
    pub(crate) step: i64,

    pub(crate) steps_by_rules: u64,
    pub(crate) output: String,
    pub(crate) work: Cell<u64>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    /// The call that made it, as the forward run sees it.
    pub site: u32,
    pub base: u32,
    /// Follows from `site`; here, a return finds it sooner.
    pub returns: [crate::code::Return; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// How far [`Machine::run`] may go.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub steps: u64,
    /// Leaving the call at this depth ends the run. The entry, at 0, is never left.
    pub depth: usize,
}

impl Bounds {
    pub const NONE: Bounds = Bounds::steps(u64::MAX);

    pub const fn steps(steps: u64) -> Bounds {
        Bounds { steps, depth: 0 }
    }
}

impl Direction {
    pub fn opposite(self) -> Direction {
        if self == Direction::Forward { Direction::Backward } else { Direction::Forward }
    }

    pub fn name(self) -> &'static str {
        if self == Direction::Forward { "forward" } else { "backward" }
    }

    pub(crate) fn sign(self) -> i64 {
        if self == Direction::Forward { 1 } else { -1 }
    }
}

impl Machine {
    /// Applies one rule, unless the run is at its end in that direction. A fault changes nothing.
    pub fn step(&mut self, direction: Direction) -> Result<()> {
        if self.is_at_end(direction) {
            return Ok(());
        }
        let (program, edge) = (Arc::clone(&self.program), self.oriented(self.edge, direction));
        match self.apply_rule(&program, edge, direction) {
            Ok(next) => self.edge = self.oriented(next, direction),
            Err(fault) => return Err(self.explain(fault, edge, direction)),
        }
        self.step += direction.sign();
        self.steps_by_rules += 1;
        self.settle_watches();
        self.spend(4);
        Ok(())
    }

    /// Steps until a bound, the end, a stop or a watched change is reached, but for a few milliseconds at
    /// most. So callers loop, and look at the machine to see why it returned. A stop at the start is passed.
    pub fn run(&mut self, direction: Direction, bounds: Bounds) -> Result<()> {
        let (start, steps) = (self.step, bounds.steps.min(self.code.steps_per_slice()));
        self.work.set(0);
        let is_done = |machine: &Machine| {
            machine.step.abs_diff(start) >= steps
                || machine.is_at_end(direction)
                || machine.step != start && (machine.depth < bounds.depth || machine.is_at_stop())
                || machine.work.get() > WORK_PER_SLICE
                || machine.output.len() > OUTPUT_PER_SLICE && machine.step != start
                || machine.memory.watches.has_hits() && machine.step != start
        };
        while !is_done(self) {
            self.run_code(direction, Bounds { steps: steps - self.step.abs_diff(start), ..bounds });
            if !is_done(self) {
                self.step(direction)?;
            }
        }
        Ok(())
    }

    /// Runs to the end, failing after `steps` steps. `between` is called every few milliseconds, and ends the
    /// run early by returning false.
    pub fn run_to_end(
        &mut self,
        direction: Direction,
        steps: u64,
        mut between: impl FnMut(&mut Machine) -> bool,
    ) -> Result<()> {
        let start = self.step;
        while !self.is_at_end(direction) {
            let left = steps - self.step.abs_diff(start);
            if left == 0 {
                return Err(Fault::step_limit(self.program.range(self.block_ahead(direction)), steps));
            }
            self.run(direction, Bounds::steps(left))?;
            if !between(self) {
                break;
            }
        }
        Ok(())
    }

    /// [`Machine::run`] returns on reaching one of these edges, from either side.
    pub fn set_stops(&mut self, edges: impl IntoIterator<Item = EdgeId>) {
        self.code.set_stops(&self.program, edges);
    }

    pub fn is_at_stop(&self) -> bool {
        self.code.is_stop(self.edge)
    }

    /// Whether the entry has no more to do, or nothing to undo.
    pub fn is_at_end(&self, direction: Direction) -> bool {
        self.depth == 0
            && self.program[self.program[self.oriented(self.edge, direction)].to].kind == BlockKind::Stop
    }

    /// What the program has printed since this was last asked. Only forward steps print.
    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.output)
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// Forward steps less backward steps.
    pub fn step_number(&self) -> i64 {
        self.step
    }

    /// How many steps, in either direction, the fast code has left to the rules.
    #[doc(hidden)]
    pub fn steps_by_rules(&self) -> u64 {
        self.steps_by_rules
    }

    /// The number of calls in progress.
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn edge(&self) -> EdgeId {
        self.edge
    }

    /// The block that the next step in this direction does or undoes: ℓ′ or ℓ.
    pub fn block_ahead(&self, direction: Direction) -> Label {
        let edge = &self.program[self.edge];
        if direction == Direction::Forward { edge.to } else { edge.from }
    }

    /// Where the frame at `depth` stands: for a caller, just before its call.
    pub fn frame_edge(&self, depth: usize) -> EdgeId {
        let call = (depth < self.depth).then(|| self.call_at(depth + 1, Direction::Forward));
        call.and_then(|call| self.program.entrances(call).next()).unwrap_or(self.edge)
    }

    pub fn tape(&self) -> &Tape {
        &self.tape
    }

    /// The call that made the frame at `depth`, as a run in this direction sees it.
    pub(crate) fn call_at(&self, depth: usize, direction: Direction) -> Label {
        self.layout.sites[(self.frames[depth].site ^ direction as u32) as usize]
    }

    pub(crate) fn oriented(&self, edge: EdgeId, direction: Direction) -> EdgeId {
        if direction == Direction::Forward { edge } else { self.program[edge].mirror }
    }

    pub(crate) fn evaluator(&self, depth: usize) -> Evaluator<'_> {
        Evaluator { machine: self, base: self.frames[depth].base as usize, changing: &[] }
    }

    pub(crate) fn spend(&self, work: u64) {
        self.work.set(self.work.get().saturating_add(work));
    }

    /// Multiplying, dividing and printing take up to the square of a number's length.
    pub(crate) fn spend_on(&self, value: &Int) {
        if value.small().is_none() {
            self.spend(4 + (value.bits() / 512).pow(2));
        }
    }
}
