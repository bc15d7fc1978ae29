//! The rules' common cases on machine words.
//!
//! `plan` puts each step into the guarded form, and `portable` runs that form. Wherever a guard fails (on an
//! overflow, a large integer, an alias, a false assertion or a watched word) the step is left to the rules.

mod plan;
mod portable;

use crate::direction::{Bounds, Direction};
use crate::state::State;
use janus_analysis::{EdgeId, ProcedureId, Program, VariableId};
use plan::{Planner, Watching};
use rustc_hash::FxHashSet;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct FastCode {
    entry: ProcedureId,
    watching: Watching,
    stops: FxHashSet<EdgeId>,
    /// Made when it is first needed, and shared by clones of the machine until one of them changes it.
    portable: Option<Arc<portable::Code>>,
}

impl FastCode {
    pub(crate) fn new(entry: ProcedureId) -> FastCode {
        FastCode { entry, watching: Watching::default(), stops: FxHashSet::default(), portable: None }
    }

    pub(crate) fn entry(&self) -> ProcedureId {
        self.entry
    }

    /// Takes as many steps as it can within `bounds`, which may be none.
    pub(crate) fn run(&mut self, state: &mut State, direction: Direction, bounds: Bounds) {
        state.memory.sparse.publish_reaches(&mut state.memory.words);
        self.portable(state).run(state, direction, bounds);
    }

    /// How many steps take a few milliseconds at most.
    pub(crate) fn steps_per_slice(&mut self, state: &State) -> u64 {
        self.portable(state).steps_per_slice()
    }

    fn portable(&mut self, state: &State) -> &portable::Code {
        self.portable.get_or_insert_with(|| {
            let planner =
                Planner { program: &state.program, layout: &state.layout, watching: &self.watching };
            let mut code = portable::Code::new(planner, self.entry);
            code.give_up_at(&both_ways(&state.program, &self.stops));
            Arc::new(code)
        })
    }

    /// The code gives up on these edges, so that a breakpoint costs nothing until it is reached.
    pub(crate) fn set_stops(&mut self, program: &Program, stops: FxHashSet<EdgeId>) {
        if stops == self.stops {
            return;
        }
        if let Some(code) = &mut self.portable {
            Arc::make_mut(code).give_up_at(&both_ways(program, &stops));
        }
        self.stops = stops;
    }

    pub(crate) fn is_stop(&self, edge: EdgeId) -> bool {
        !self.stops.is_empty() && self.stops.contains(&edge)
    }

    /// `locals` are those that are watched, each with the depth of its frame.
    pub(crate) fn set_watches(&mut self, count: usize, locals: Vec<(usize, VariableId)>) {
        let watching = Watching { has_watches: count > 0, locals };
        if watching != self.watching {
            self.watching = watching;
            self.portable = None;
        }
    }
}

/// A backward run meets an edge as its mirror.
fn both_ways(program: &Program, edges: &FxHashSet<EdgeId>) -> FxHashSet<EdgeId> {
    edges.iter().flat_map(|&edge| [edge, program[edge].mirror]).collect()
}
