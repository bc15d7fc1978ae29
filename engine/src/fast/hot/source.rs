//! What the compiler needs to know of the program around some hot edges.

use crate::direction::Direction;
use crate::fast::plan::Planner;
use crate::state::State;
use janus_analysis::{Action, BlockKind, Body, EdgeId, Label, Type};
use janus_guarded::{Call, CallSite, Resumption, Step};
use janus_native::{LoopRole, Source};
use rustc_hash::FxHashSet;

/// In blocks, with those of the procedures that it calls in turn.
const LARGEST_INLINED: usize = 40;
/// Of a loop that is compiled twice, likewise.
const LARGEST_REPEATED: usize = 120;
/// How many of the calls in progress, and how many calls of one body, a region can return to.
const MOST_CALLERS: usize = 8;

pub(super) struct HotSource<'a> {
    planner: Planner<'a>,
    /// In order, so that the same run makes the same code.
    hot: Vec<EdgeId>,
    /// The calls in progress. The sample may have seen neither their beginning nor their end.
    waiting: Vec<Label>,
    unconditional_stops: FxHashSet<EdgeId>,
}

impl<'a> HotSource<'a> {
    pub(super) fn new(planner: Planner<'a>, hot: FxHashSet<EdgeId>, state: &State) -> Self {
        let depths = (1..=state.calls.depth).rev().take(MOST_CALLERS);
        let calls = depths.map(|depth| state.call_at(depth, Direction::Forward));
        let waiting = calls.flat_map(|call| [call, planner.program[call].mirror]).collect();
        HotSource { waiting, ..HotSource::of(planner, hot) }
    }

    /// Takes all that can be reached from these edges to be hot.
    pub(super) fn of_everything(planner: Planner<'a>, edges: &FxHashSet<EdgeId>) -> Self {
        let program = planner.program;
        let mut hot = FxHashSet::default();
        for &edge in edges {
            let reachable = program.reachable_from(program[program[edge].to].procedure);
            hot.extend(
                program.edges().filter(|&other| reachable[program[program[other].to].procedure.index()]),
            );
        }
        HotSource::of(planner, hot)
    }

    fn of(planner: Planner<'a>, hot: FxHashSet<EdgeId>) -> Self {
        let mut hot = Vec::from_iter(hot);
        hot.sort_unstable();
        HotSource {
            planner,
            hot,
            waiting: Vec::new(),
            unconditional_stops: planner.stops.unconditional(planner.program).collect(),
        }
    }

    /// Where a run keeps coming back to: the next round of a loop, and the start of a body that is not inlined.
    pub(super) fn entries(&self) -> Vec<EdgeId> {
        let program = self.planner.program;
        let is_entry = |&edge: &EdgeId| {
            let from = program[edge].from;
            let starts_body = program[from].kind == BlockKind::Start && !self.is_small(program.body_of(from));
            // A deep recursion may return for a long time without coming to either.
            let ends_call =
                self.callee_of(from).is_some_and(|callee| callee.procedure == program[from].procedure);
            self.repeats_loop(edge) || starts_body || ends_call
        };
        self.hot.iter().copied().filter(is_entry).collect()
    }

    /// The hot edges that could be compiled and are not, to which a compiled step leads.
    pub(super) fn edges_after(&self, compiled: &FxHashSet<EdgeId>) -> Vec<EdgeId> {
        let program = self.planner.program;
        let is_next = |&edge: &EdgeId| {
            let follows = program.entrances(program[edge].from).any(|before| compiled.contains(&before));
            follows && !compiled.contains(&edge) && self.step(edge).is_some()
        };
        self.hot.iter().copied().filter(is_next).collect()
    }

    fn repeats_loop(&self, edge: EdgeId) -> bool {
        let program = self.planner.program;
        program[program[edge].to].kind == BlockKind::LoopAssertion && !program.expected(edge)
    }

    fn callee_of(&self, label: Label) -> Option<&'a Body> {
        let program = self.planner.program;
        let Action::Call { callee, .. } = program.action(label) else { return None };
        Some(program.body(*callee, program[label].reversed))
    }

    fn is_small(&self, body: &Body) -> bool {
        self.count_straight_blocks(body.labels(), &mut { LARGEST_INLINED }, true)
    }

    /// Counts blocks, and those of their callees, off `room`. Returns whether there is room, and none is a loop.
    /// A recursion runs out of room.
    fn count_straight_blocks(
        &self,
        labels: impl Iterator<Item = Label>,
        room: &mut usize,
        is_callee: bool,
    ) -> bool {
        let program = self.planner.program;
        for label in labels {
            let begins_array = matches!(program.action(label), Action::Local(local) if matches!(program[local.variable].ty, Type::Array { .. }));
            if *room == 0 || program[label].kind == BlockKind::LoopTest || is_callee && begins_array {
                return false;
            }
            *room -= 1;
            if let Some(callee) = self.callee_of(label)
                && !((is_callee || self.is_small(callee))
                    && self.count_straight_blocks(callee.labels(), room, true))
            {
                return false;
            }
        }
        true
    }
}

impl Source for HotSource<'_> {
    fn step(&self, edge: EdgeId) -> Option<Step> {
        if self.unconditional_stops.contains(&edge) { None } else { self.planner.step(edge) }
    }

    fn resumption(&self, site: CallSite) -> Option<Resumption> {
        self.planner.resumption(site)
    }

    fn slots(&self, edge: EdgeId) -> u32 {
        let Planner { program, layout, .. } = self.planner;
        layout.globals_size + layout.frame_size(program[program[edge].to].procedure)
    }

    fn callers(&self, edge: EdgeId) -> Vec<CallSite> {
        let program = self.planner.program;
        let seen = self.hot.iter().flat_map(|&hot| [program[hot].from, program[hot].to]);
        let mut sites = Vec::new();
        for label in seen.chain(self.waiting.iter().copied()) {
            if self.callee_of(label).is_some_and(|callee| callee.last_edge == edge) {
                let site = self.planner.layout.site_of(label);
                if !sites.contains(&site) && sites.len() < MOST_CALLERS {
                    sites.push(site);
                }
            }
        }
        sites
    }

    fn is_inlined(&self, call: &Call) -> bool {
        self.callee_of(self.planner.layout.call_of(call.site)).is_some_and(|callee| self.is_small(callee))
    }

    fn loop_role(&self, edge: EdgeId) -> LoopRole {
        let program = self.planner.program;
        let (from, to) = (program[edge].from, program[edge].to);
        if program[from].kind == BlockKind::LoopTest && program[from].exits[0] == edge {
            return LoopRole::Leaves;
        }
        // A loop's blocks are numbered between its assertion and its test.
        let inside = program
            .body_of(to)
            .labels()
            .skip_while(|&label| label <= to)
            .take_while(|&label| label < program[to].partner);
        if self.repeats_loop(edge) && self.count_straight_blocks(inside, &mut { LARGEST_REPEATED }, false) {
            LoopRole::Repeats
        } else {
            LoopRole::None
        }
    }

    fn is_hot(&self, edge: EdgeId) -> bool {
        self.hot.binary_search(&edge).is_ok()
    }

    fn has_watches(&self) -> bool {
        self.planner.watching.has_watches
    }
}
