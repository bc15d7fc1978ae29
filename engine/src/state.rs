//! The configuration ⟨σ, ℓ, ℓ′, π⟩.
//!
//! σ is the memory and the tape. ℓ and ℓ′ are the ends of one edge. Of π only the calls are kept, since the
//! entries for `if`s and loops follow from the edge.

pub(crate) mod calls;
pub(crate) mod effort;
pub(crate) mod layout;
pub(crate) mod limits;
pub(crate) mod location;
pub(crate) mod memory;
mod sensors;
mod sparse;
mod stacks;
pub(crate) mod tape;
pub(crate) mod variables;
mod words;

use crate::direction::Direction;
use calls::Calls;
use effort::Effort;
use janus_analysis::{BlockKind, EdgeId, Label, Program, VariableId};
use layout::Layout;
use limits::Limits;
use memory::Memory;
use std::sync::Arc;
use tape::Tape;

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub program: Arc<Program>,
    pub layout: Arc<Layout>,
    pub limits: Limits,
    /// The variables that a user calls the store, in order of name.
    pub store_variables: Vec<VariableId>,

    pub memory: Memory,
    pub tape: Tape,
    pub edge: EdgeId,
    pub calls: Calls,

    /// Forward steps less backward steps.
    pub step: i64,
    pub effort: Effort,
}

impl State {
    /// The edge from which a forward step does what the next step in `direction` does.
    pub(crate) fn edge_ahead(&self, direction: Direction) -> EdgeId {
        direction.orient_edge(&self.program, self.edge)
    }

    pub(crate) fn is_at_end(&self, direction: Direction) -> bool {
        let next = self.program[self.edge_ahead(direction)].to;
        self.calls.depth == 0 && self.program[next].kind == BlockKind::Stop
    }

    /// The call that made the frame at `depth`, as a run in `direction` sees it.
    pub(crate) fn call_at(&self, depth: usize, direction: Direction) -> Label {
        self.layout.call_of(direction.orient_site(self.calls.frames[depth].site))
    }

    /// Where the frame at `depth` stands: for a caller, just before its call.
    pub(crate) fn frame_edge(&self, depth: usize) -> EdgeId {
        if depth >= self.calls.depth {
            return self.edge;
        }
        let call = self.call_at(depth + 1, Direction::Forward);
        self.program.entrances(call).next().unwrap_or(self.edge)
    }

    pub(crate) fn store_variable_named(&self, name: &str) -> Option<VariableId> {
        let found = self.store_variables.binary_search_by_key(&name, |&id| &self.program[id].name);
        found.ok().map(|position| self.store_variables[position])
    }
}
