//! Stands in for `hot` where there is no compiler. All steps stay with the portable code.

use super::Compiling;
use super::plan::Planner;
use crate::direction::{Bounds, Direction};
use crate::state::State;
use janus_analysis::EdgeId;

#[derive(Clone, Debug, Default)]
pub(super) struct HotCode {}

impl HotCode {
    pub(super) fn new(_: Compiling) -> HotCode {
        HotCode {}
    }

    pub(super) fn run(&mut self, _: &mut State, _: Direction, _: Bounds) {}

    pub(super) fn portable_steps(&self) -> u64 {
        u64::MAX
    }

    pub(super) fn note_portable_steps(&mut self, _: EdgeId, _: u64) -> bool {
        false
    }

    pub(super) fn compile(&mut self, _: Planner, _: &State) {}

    pub(super) fn entries(&self) -> impl Iterator<Item = EdgeId> {
        std::iter::empty()
    }

    pub(super) fn discard(&mut self) {}

    pub(super) fn steps_taken(&self) -> u64 {
        0
    }
}
