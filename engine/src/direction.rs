//! Which way the machine moves, and how far.
//!
//! The paper proves flow⁻¹(s) = flow(I⟦s⟧), and each backward rule is likewise a forward rule of the inverse
//! program. So a step back mirrors the edge into the inverse body, steps forward there, and mirrors it again.

use janus_analysis::{EdgeId, Program};
use janus_guarded::CallSite;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// How far [`crate::Machine::run`] may go.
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
        match self {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Direction::Forward => "forward",
            Direction::Backward => "backward",
        }
    }

    /// What a step adds to the step number.
    pub(crate) fn sign(self) -> i64 {
        match self {
            Direction::Forward => 1,
            Direction::Backward => -1,
        }
    }

    /// The edge from which a forward step does what a step in this direction does from `edge`.
    /// Applied again, it gives `edge` back.
    pub(crate) fn orient_edge(self, program: &Program, edge: EdgeId) -> EdgeId {
        match self {
            Direction::Forward => edge,
            Direction::Backward => program[edge].mirror,
        }
    }

    /// Likewise for a call.
    #[inline]
    pub(crate) fn orient_site(self, site: CallSite) -> CallSite {
        match self {
            Direction::Forward => site,
            Direction::Backward => site.mirror(),
        }
    }
}
