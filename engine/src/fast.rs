//! The rules' common cases on machine words.
//!
//! `plan` puts each step into the guarded form. `portable` runs that form anywhere, and `hot` has the parts that
//! run most compiled to machine code. Wherever a guard fails (on an overflow, a large integer, an alias, a false
//! assertion or a watched word) the step is left to the rules.

#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), path = "fast/no_machine_code.rs")]
mod hot;
mod plan;
mod portable;
mod stops;

use crate::direction::{Bounds, Direction};
use crate::state::State;
use hot::HotCode;
use janus_analysis::{EdgeId, ProcedureId, VariableId};
use plan::{Planner, Watching};
use std::sync::Arc;
pub(crate) use stops::Stops;

/// When steps are compiled to machine code, where that can be done at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub enum Compiling {
    Never,
    #[default]
    WhenHot,
    /// For tests, whose runs are too short to get hot.
    AtOnce,
}

#[derive(Clone, Debug)]
pub(crate) struct FastCode {
    entry: ProcedureId,
    watching: Watching,
    stops: Stops,
    /// Made when it is first needed, and shared by clones of the machine until one of them changes it.
    portable: Option<Arc<portable::Code>>,
    hot: HotCode,
}

impl FastCode {
    pub(crate) fn new(entry: ProcedureId) -> FastCode {
        FastCode {
            entry,
            watching: Watching::default(),
            stops: Stops::default(),
            portable: None,
            hot: HotCode::default(),
        }
    }

    pub(crate) fn entry(&self) -> ProcedureId {
        self.entry
    }

    /// Takes as many steps as it can within `bounds`, which may be none.
    pub(crate) fn run(&mut self, state: &mut State, direction: Direction, bounds: Bounds) {
        state.memory.sparse.publish_reaches(&mut state.memory.words);
        let start = state.step;
        loop {
            let left = |state: &State| Bounds { steps: bounds.steps - state.step.abs_diff(start), ..bounds };
            self.hot.run(state, direction, left(state));
            let before = state.step;
            let allowed = Bounds { steps: left(state).steps.min(self.hot.portable_steps()), ..bounds };
            self.portable(state).run(state, direction, allowed);
            let taken = state.step.abs_diff(before);
            if self.hot.note_portable_steps(state.edge_ahead(direction), taken) {
                self.compile(state);
                // That has taken a slice's time.
                return state.effort.exhaust();
            }
            // The portable code ends where machine code begins. If it has not moved, neither can that.
            if taken == 0 {
                return;
            }
        }
    }

    fn compile(&mut self, state: &State) {
        let planner = Planner {
            program: &state.program,
            layout: &state.layout,
            watching: &self.watching,
            stops: &self.stops,
        };
        self.hot.compile(planner, state);
        self.mark_ends(state);
    }

    /// How many steps take a few milliseconds at most.
    pub(crate) fn steps_per_slice(&mut self, state: &State) -> u64 {
        self.portable(state).steps_per_slice()
    }

    fn portable(&mut self, state: &State) -> &portable::Code {
        if self.portable.is_none() {
            let planner = Planner {
                program: &state.program,
                layout: &state.layout,
                watching: &self.watching,
                stops: &self.stops,
            };
            self.portable = Some(Arc::new(portable::Code::new(planner, self.entry)));
            self.mark_ends(state);
        }
        self.portable.get_or_insert_default()
    }

    /// Makes the portable code give up at stops, so that they cost nothing until they are reached, and at the
    /// entries of machine code.
    fn mark_ends(&mut self, state: &State) {
        if let Some(code) = &mut self.portable {
            let ends = self.stops.unconditional(&state.program).chain(self.hot.entries()).collect();
            Arc::make_mut(code).give_up_at(&ends);
        }
    }

    pub(crate) fn set_stops(&mut self, state: &State, stops: Stops) {
        if stops.is_same(&self.stops) {
            return;
        }
        // A condition is a guard in the code.
        if stops.has_conditions() || self.stops.has_conditions() {
            self.portable = None;
        }
        self.stops = stops;
        self.hot.discard();
        self.mark_ends(state);
    }

    pub(crate) fn is_stop(&self, edge: EdgeId) -> bool {
        self.stops.contains(edge)
    }

    /// `locals` are those that are watched, each with the depth of its frame.
    pub(crate) fn set_watches(&mut self, count: usize, locals: Vec<(usize, VariableId)>) {
        let watching = Watching { has_watches: count > 0, locals };
        if watching != self.watching {
            self.watching = watching;
            self.portable = None;
            self.hot.discard();
        }
    }

    pub(crate) fn set_compiling(&mut self, state: &State, compiling: Compiling) {
        self.hot = HotCode::new(compiling);
        self.mark_ends(state);
    }

    pub(crate) fn steps_by_machine_code(&self) -> u64 {
        self.hot.steps_taken()
    }
}
