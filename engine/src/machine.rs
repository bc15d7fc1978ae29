//! The machine: a configuration, and moving it in either direction.

mod inspection;

use crate::direction::{Bounds, Direction};
use crate::fast::{Compiling, FastCode, Stops};
use crate::fault::Fault;
use crate::launch::{self, Launch, LaunchError};
use crate::rules;
use crate::state::State;
use crate::state::layout::Layout;
use crate::state::location::Location;
use crate::views::watches::{Watch, Watcher};
use crate::views::{values, wording};
use janus_analysis::{EdgeId, Expr, Int, ProcedureId, Program};
use std::sync::Arc;

/// The rules' effort, and the bytes of output, after which a run returns so that it can be interrupted.
const EFFORT_PER_SLICE: u64 = 100_000;
const OUTPUT_PER_SLICE: usize = 1 << 14;

#[derive(Clone, Debug)]
pub struct Machine {
    /// The state has it too, but a rule reads this one while it changes the state.
    program: Arc<Program>,
    pub(crate) state: State,
    fast: FastCode,
    watcher: Watcher,
    output: String,
    steps_by_rules: u64,
}

impl Machine {
    /// The configuration of step 0. Nothing that `entry` can reach may have errors.
    pub fn new(program: Arc<Program>, entry: ProcedureId, launch: Launch) -> Result<Machine, LaunchError> {
        let state = launch::first_state(&program, Arc::new(Layout::new(&program)), entry, &launch)?;
        let (fast, watcher) = (FastCode::new(entry), Watcher::default());
        Ok(Machine { program, state, fast, watcher, output: String::new(), steps_by_rules: 0 })
    }

    /// Starts again from step 0 of another launch, without watches. Unlike [`Machine::new`], this keeps the
    /// fast code and the stops.
    #[doc(hidden)]
    pub fn restart(&mut self, launch: &Launch) -> Result<(), LaunchError> {
        let layout = Arc::clone(&self.state.layout);
        self.state = launch::first_state(&self.program, layout, self.fast.entry(), launch)?;
        self.output.clear();
        self.set_watches(Vec::new());
        Ok(())
    }

    /// Applies one rule, unless the run is at its end in that direction. A fault changes nothing.
    pub fn step(&mut self, direction: Direction) -> Result<(), Box<Fault>> {
        if self.is_at_end(direction) {
            return Ok(());
        }
        match rules::step(&self.program, &mut self.state, direction) {
            Err(stuck) => return Err(wording::fault_of_step(&self.state, &stuck, direction)),
            Ok(Some(line)) if direction == Direction::Forward => {
                values::print(&mut self.output, &self.state, &line)
            }
            Ok(_) => {}
        }
        self.steps_by_rules += 1;
        self.watcher.follow_step(&mut self.state);
        Ok(())
    }

    /// Steps until a bound, the end, a stop or a watched change is reached, but for a few milliseconds at
    /// most. So callers loop, and look at the machine to see why it returned. A stop at the start is passed.
    pub fn run(&mut self, direction: Direction, bounds: Bounds) -> Result<(), Box<Fault>> {
        let start = self.state.step;
        let steps = bounds.steps.min(self.fast.steps_per_slice(&self.state));
        self.state.effort.reset();
        let is_done = |machine: &Machine| {
            let taken = machine.state.step.abs_diff(start);
            taken >= steps || machine.is_at_end(direction) || taken > 0 && machine.needs_attention(bounds)
        };
        while !is_done(self) {
            let left = steps - self.state.step.abs_diff(start);
            self.fast.run(&mut self.state, direction, Bounds { steps: left, ..bounds });
            if !is_done(self) {
                self.step(direction)?;
            }
        }
        Ok(())
    }

    fn needs_attention(&self, bounds: Bounds) -> bool {
        self.depth() < bounds.depth
            || self.is_at_stop()
            || !self.state.memory.sensors.tripped.is_clear()
            || self.state.effort.spent() > EFFORT_PER_SLICE
            || self.output.len() > OUTPUT_PER_SLICE
    }

    /// Runs to the end, failing after `steps` steps. `between` is called every few milliseconds, and ends the
    /// run early by returning false.
    pub fn run_to_end(
        &mut self,
        direction: Direction,
        steps: u64,
        mut between: impl FnMut(&mut Machine) -> bool,
    ) -> Result<(), Box<Fault>> {
        let start = self.state.step;
        while !self.is_at_end(direction) {
            let left = steps - self.state.step.abs_diff(start);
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
        self.set_conditional_stops(edges.into_iter().map(|edge| (edge, None)));
    }

    /// Likewise, but a run may pass a stop whose condition is false. It may also return there all the same.
    #[doc(hidden)]
    pub fn set_conditional_stops(&mut self, edges: impl IntoIterator<Item = (EdgeId, Option<Expr>)>) {
        let mut stops = Stops::default();
        for (edge, condition) in edges {
            stops.add(edge, condition);
        }
        self.fast.set_stops(&self.state, stops);
    }

    pub fn is_at_stop(&self) -> bool {
        self.fast.is_stop(self.state.edge)
    }

    /// [`Machine::run`] returns after each step that changes one of these.
    pub fn set_watches(&mut self, list: Vec<Watch>) {
        let locals = list.iter().filter_map(Watch::local).map(|local| (local.depth, local.variable));
        self.fast.set_watches(list.len(), locals.collect());
        self.watcher = Watcher::new(&mut self.state, list);
    }

    /// The positions, in the list of watches, of those that have changed since this was last asked.
    pub fn take_watch_hits(&mut self) -> Vec<usize> {
        let tripped = &mut self.state.memory.sensors.tripped;
        let hits = tripped.ones().collect();
        tripped.clear();
        hits
    }

    /// What the program has printed since this was last asked. Only forward steps print.
    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.output)
    }

    /// Changes an integer from outside the program. The run then has the past and the future of the new store.
    pub fn assign(&mut self, location: &Location, value: Int) -> Result<(), String> {
        launch::assign::integer(&mut self.state, location, value)?;
        self.take_watch_hits();
        Ok(())
    }

    /// Goes to an edge of the same body that has the same locals, by no rule. The verifier does this to look
    /// past an assertion that is not written yet.
    #[doc(hidden)]
    pub fn move_to(&mut self, edge: EdgeId) {
        debug_assert_eq!(self.program[edge].local, self.program[self.state.edge].local);
        self.state.edge = edge;
    }

    #[doc(hidden)]
    pub fn set_compiling(&mut self, compiling: Compiling) {
        self.fast.set_compiling(&self.state, compiling);
    }

    /// How many steps, in either direction, machine code has taken.
    #[doc(hidden)]
    pub fn steps_by_machine_code(&self) -> u64 {
        self.fast.steps_by_machine_code()
    }

    /// How many steps, in either direction, the fast code has left to the rules.
    #[doc(hidden)]
    pub fn steps_by_rules(&self) -> u64 {
        self.steps_by_rules
    }
}
