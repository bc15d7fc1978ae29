//! Decides when steps are compiled to machine code, keeps that code, and runs it.
//!
//! Steps of the portable code make *heat*. When there is enough, the next few thousand steps are taken one by
//! one to see which edges they are on, and those become a region. That set of edges is all that is noted.

mod source;

use super::Compiling;
use super::plan::Planner;
use crate::direction::{Bounds, Direction};
use crate::state::State;
use crate::state::location::Address;
use janus_analysis::EdgeId;
use janus_native::{Code, Configuration, Entry};
use rustc_hash::{FxHashMap, FxHashSet};
use source::HotSource;
use std::sync::Arc;

/// The portable code takes about as long for this many steps as compiling a small region does.
const HOT: u64 = 1 << 20;
const SAMPLED_STEPS: u64 = 4_096;
/// Going into machine code and out again costs about as much as this many portable steps.
const HEAT_OF_ENTERING: u64 = 8;
/// Likewise for compiling a byte of code. Waiting that long keeps compiling from taking most of a run.
const HEAT_PER_BYTE: u64 = 256;
/// Past this, all machine code is freed, and what is still hot is compiled again.
const MOST_BYTES: usize = 8 << 20;

#[derive(Clone, Debug)]
pub(super) struct HotCode {
    compiling: Compiling,
    /// A region is freed when newer ones have taken over all its entries.
    entries: FxHashMap<EdgeId, (Arc<Code>, Entry)>,
    /// The bytes of all regions since the code was last discarded.
    bytes: usize,
    heat: u64,
    /// The heat at which sampling starts. It doubles each time that the sample gives no new code.
    threshold: u64,
    sample: FxHashSet<EdgeId>,
    steps_taken: u64,
}

impl Default for HotCode {
    fn default() -> HotCode {
        HotCode::new(Compiling::default())
    }
}

impl HotCode {
    pub(super) fn new(compiling: Compiling) -> HotCode {
        let threshold = match compiling {
            Compiling::Never => u64::MAX,
            Compiling::WhenHot => HOT,
            Compiling::AtOnce => 0,
        };
        HotCode {
            compiling,
            entries: FxHashMap::default(),
            bytes: 0,
            heat: 0,
            threshold,
            sample: FxHashSet::default(),
            steps_taken: 0,
        }
    }

    /// Takes steps for as long as there is machine code that can.
    pub(super) fn run(&mut self, state: &mut State, direction: Direction, mut bounds: Bounds) {
        while !self.is_sampling()
            && let Some((code, entry)) = self.entries.get(&state.edge_ahead(direction))
        {
            let steps = run_code(code, *entry, state, direction, bounds);
            if steps == 0 {
                return;
            }
            bounds.steps -= steps;
            self.steps_taken += steps;
            self.heat += HEAT_OF_ENTERING;
        }
    }

    fn is_sampling(&self) -> bool {
        self.heat >= self.threshold && self.compiling != Compiling::AtOnce
    }

    /// How many steps the portable code may take before this wants to hear of them.
    pub(super) fn portable_steps(&self) -> u64 {
        match self.compiling {
            Compiling::Never | Compiling::WhenHot => self.threshold.saturating_sub(self.heat).max(1),
            Compiling::AtOnce => 1,
        }
    }

    /// The portable code has taken `steps` steps and come to `edge`. Returns whether it is time to compile.
    pub(super) fn note_portable_steps(&mut self, edge: EdgeId, steps: u64) -> bool {
        if self.compiling == Compiling::AtOnce {
            return self.sample.is_empty() && self.sample.insert(edge);
        }
        if self.is_sampling() {
            self.sample.insert(edge);
        }
        // A step that is left to the rules counts too.
        self.heat = self.heat.saturating_add(steps.max(1));
        self.heat >= self.threshold.saturating_add(SAMPLED_STEPS) && self.compiling != Compiling::Never
    }

    /// Compiles the sample, unless that would add nothing.
    pub(super) fn compile(&mut self, planner: Planner, state: &State) {
        let source = match self.compiling {
            Compiling::AtOnce => HotSource::of_everything(planner, &self.sample),
            Compiling::Never | Compiling::WhenHot => {
                HotSource::new(planner, std::mem::take(&mut self.sample), state)
            }
        };
        let entries = self.new_entries(&source);
        self.heat = 0;
        self.threshold = self.threshold.saturating_mul(2);
        if entries.is_empty() {
            return;
        }
        let Ok(code) = janus_native::compile(&source, &entries) else {
            // What refused this region would refuse the next.
            (self.compiling, self.threshold) = (Compiling::Never, u64::MAX);
            return;
        };
        if self.bytes + code.size_in_bytes() > MOST_BYTES {
            self.entries.clear();
            self.bytes = 0;
        }
        self.bytes += code.size_in_bytes();
        if self.compiling == Compiling::WhenHot && !code.entries().is_empty() {
            self.threshold = HOT + HEAT_PER_BYTE * code.size_in_bytes() as u64;
        }
        let code = Arc::new(code);
        for &entry in code.entries() {
            self.entries.insert(entry.edge, (Arc::clone(&code), entry));
        }
    }

    /// Where a new region should start. Nowhere, if the regions that there are have all the hot steps.
    fn new_entries(&self, source: &HotSource) -> Vec<EdgeId> {
        let mut entries = source.entries();
        // Only `AtOnce` keeps its sample: the one edge that the run is on.
        entries.extend(Vec::from_iter(self.sample.iter().filter(|edge| !entries.contains(edge))));
        if entries.iter().any(|edge| !self.entries.contains_key(edge)) {
            return entries;
        }
        // A loop that is too long for one region goes on in another.
        let compiled = self.entries.values().flat_map(|(code, _)| code.edges()).copied().collect();
        source.edges_after(&compiled)
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = EdgeId> {
        self.entries.keys().copied()
    }

    /// Frees the machine code, which has the stops and watches of its time built in.
    pub(super) fn discard(&mut self) {
        *self = HotCode { steps_taken: self.steps_taken, ..HotCode::new(self.compiling) };
    }

    pub(super) fn steps_taken(&self) -> u64 {
        self.steps_taken
    }
}

/// Returns the number of steps taken.
fn run_code(code: &Code, entry: Entry, state: &mut State, direction: Direction, bounds: Bounds) -> u64 {
    let (memory, calls) = (&mut state.memory, &mut state.calls);
    let mut configuration = Configuration {
        top: memory.words.top.0,
        words: &mut memory.words.all,
        frames: &mut calls.frames,
        depth: calls.depth,
        floor: bounds.depth,
        is_backward: direction == Direction::Backward,
        stack_headers: &mut memory.stacks.headers,
        stack_entries: &mut memory.stacks.entries,
        stack_count: memory.stacks.count,
        total_height: memory.stacks.total_height,
        height_limit: state.limits.stack_entries,
        watched: memory.sensors.words.as_slice(),
    };
    let stop = code.run(entry, &mut configuration, bounds.steps);
    let Configuration { top, depth, stack_count, total_height, .. } = configuration;
    memory.words.top = Address(top);
    (memory.stacks.count, memory.stacks.total_height) = (stack_count, total_height);
    calls.depth = depth;
    state.edge = direction.orient_edge(&state.program, stop.edge);
    state.step += direction.sign() * stop.steps as i64;
    stop.steps
}
