//! Stores that runs have passed through. What is false in one of them is no invariant.

use crate::{Sample, Store, Value};
use janus_analysis::{BlockKind, Label, ProcedureId, VariableId, VariableKind};
use janus_engine::{Direction, Machine};
use std::collections::BTreeMap;

/// Copying stores is slow, so only so many runs, and so many stops of each, are sampled.
const SAMPLED_RUNS: usize = 80;
const STOPS_PER_RUN: usize = 60;
const SAMPLES_PER_PLACE: usize = 300;
const LARGEST_STORE_WORDS: usize = 5_000;

/// From the bodies as written, of the procedure under test and of its callees.
#[derive(Clone, Debug, Default)]
pub struct Samples {
    /// At each arrival at a loop's `from`, by its label. `now` has the locals too.
    pub loops: BTreeMap<Label, Vec<Sample>>,
    /// At the end of a procedure.
    pub ends: BTreeMap<ProcedureId, Vec<Sample>>,
    runs: usize,
    stops: usize,
    /// How the frame at each depth began.
    starts: BTreeMap<usize, Store>,
}

impl Samples {
    pub(crate) fn wants_more(&self) -> bool {
        self.runs < SAMPLED_RUNS
    }

    pub(super) fn begin_run(&mut self) {
        self.runs += 1;
        self.stops = 0;
        self.starts.clear();
    }

    /// `globals` may have the entry's parameters too.
    pub(super) fn take(&mut self, machine: &Machine, globals: &[VariableId]) {
        let (program, edge, depth) = (machine.program(), machine.edge(), machine.depth());
        let next = machine.block_ahead(Direction::Forward);
        let body = program.body_of(next);
        self.stops += 1;
        let is_wanted = self.stops <= STOPS_PER_RUN || depth == 0 && edge == body.last_edge;
        if self.runs > SAMPLED_RUNS
            || !is_wanted
            || body.inverse
            || machine.store_size() > LARGEST_STORE_WORDS
        {
            if edge == body.first_edge {
                self.starts.remove(&depth);
            }
            return;
        }
        let globals = globals.iter().copied().filter(|&id| {
            program[id].kind == VariableKind::Global && (program[id].owner.is_none() || depth == 0)
        });
        let variables = globals.chain(program.locals(edge));
        let now: Store = variables.map(|id| (id, Value::of_variable(machine, depth, id))).collect();
        if edge == body.first_edge {
            self.starts.insert(depth, now.clone());
        }
        let Some(old) = self.starts.get(&depth).cloned() else { return };
        let list = match program[next].kind {
            BlockKind::LoopAssertion => self.loops.entry(next).or_default(),
            BlockKind::Stop => self.ends.entry(body.procedure).or_default(),
            BlockKind::Start
            | BlockKind::Statement
            | BlockKind::IfTest
            | BlockKind::IfAssertion
            | BlockKind::LoopTest => return,
        };
        if list.len() < SAMPLES_PER_PLACE {
            list.push(Sample { old, now });
        }
    }
}
