//! Looks for an input on which a procedure breaks its contract, and makes that input small.
//!
//! It tries small inputs in order and then random ones, from a fixed seed. Its budget is counted in inputs and
//! steps and not in time, so the same file gives the same answer on every machine.

mod arithmetic;
mod inputs;
mod ordered;
mod random;
mod repair;
mod shape;
mod shrink;

pub(crate) use inputs::{Inputs, constants, expressions};

use crate::replay::PATIENT_EFFORT;
use crate::{Contracts, Failure, Input, Outcome, Replayer};
use janus_analysis::{ProcedureId, Program};
use shrink::Shrinker;
use std::collections::VecDeque;
use std::sync::Arc;

/// The effort of one run. Many inputs never end, so only every few get the long one.
pub(crate) const SHORT_RUN: u64 = 30_000;
const LONG_RUN: u64 = 4_000_000;
const LONG_RUN_EVERY: u64 = 24;
const ALL_SHORT_RUNS: u64 = 20_000_000;
const ALL_LONG_RUNS: u64 = 48_000_000;
const ALL_SHRINKING: u64 = 100_000_000;
/// The first inputs are the smallest. If one of them takes long, it most likely never ends.
const ALWAYS_SHORT: u64 = 200;

pub struct Search {
    inputs: Inputs,
    replayer: Replayer,
    /// From outside, such as a solver's. They come first, and get more patience.
    offered: VecDeque<Input>,
    /// The input on the machine, with the effort that it may take.
    running: Option<(Input, u64)>,
    /// Present from the first failure on.
    shrinker: Option<Shrinker>,
    failure: Option<Box<Failure>>,
    tally: Tally,
    first_unfinished: Option<Input>,
    short_effort: u64,
    long_effort: u64,
    shrinking_effort: u64,
}

/// Of the inputs that met `requires`, up to the first failure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub finished: u64,
    pub unfinished: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Working,
    Done,
}

impl Search {
    /// Nothing that `procedure` can reach may have errors.
    pub fn new(program: &Arc<Program>, contracts: &Arc<Contracts>, procedure: ProcedureId) -> Search {
        Search {
            inputs: Inputs::new(program, contracts, procedure),
            replayer: Replayer::new(program, contracts, procedure),
            offered: VecDeque::new(),
            running: None,
            shrinker: None,
            failure: None,
            tally: Tally::default(),
            first_unfinished: None,
            short_effort: 0,
            long_effort: 0,
            shrinking_effort: 0,
        }
    }

    /// Does one slice of the work, which takes a few milliseconds at most.
    pub fn advance(&mut self) -> Progress {
        let outcome = if self.running.is_some() {
            self.replayer.resume()
        } else {
            match self.next() {
                Next::Done => return Progress::Done,
                Next::Nothing => return Progress::Working,
                Next::Run(input, effort) => {
                    let outcome = self.replayer.start(&input, effort);
                    self.running = Some((input, effort));
                    outcome
                }
            }
        };
        if let Some(outcome) = outcome
            && let Some((input, effort)) = self.running.take()
        {
            self.record(input, effort, outcome);
        }
        Progress::Working
    }

    /// Advances while `proceed` allows it. `Working` means that it was stopped.
    pub fn run(&mut self, proceed: &mut dyn FnMut() -> bool) -> Progress {
        while proceed() {
            if self.advance() == Progress::Done {
                return Progress::Done;
            }
        }
        Progress::Working
    }

    /// Has this input tried next, even if the search was done or was stopped within a run.
    pub fn offer(&mut self, input: Input) {
        if self.shrinker.is_none() {
            self.running = None;
        }
        self.offered.push_back(input);
    }

    /// The smallest so far.
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_deref()
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }

    fn next(&mut self) -> Next {
        if let Some(shrinker) = &mut self.shrinker {
            if self.shrinking_effort > ALL_SHRINKING {
                return Next::Done;
            }
            return shrinker.next(&mut self.inputs);
        }
        if let Some(input) = self.offered.pop_front() {
            return Next::Run(input, PATIENT_EFFORT);
        }
        if self.short_effort > ALL_SHORT_RUNS || self.inputs.is_exhausted() {
            // A procedure whose inputs all take long still deserves a verdict.
            if self.tally.finished == 0
                && let Some(input) = self.first_unfinished.take()
            {
                self.tally.unfinished -= 1;
                return Next::Run(input, PATIENT_EFFORT);
            }
            return Next::Done;
        }
        let Some(input) = self.inputs.attempt() else { return Next::Nothing };
        let Tally { finished, unfinished } = self.tally;
        let tried = finished + unfinished;
        let effort = if self.long_effort > ALL_LONG_RUNS {
            SHORT_RUN
        } else if finished == 0 && tried >= LONG_RUN_EVERY
            || tried >= ALWAYS_SHORT && tried.is_multiple_of(LONG_RUN_EVERY)
        {
            LONG_RUN
        } else {
            SHORT_RUN
        };
        Next::Run(input, effort)
    }

    fn record(&mut self, input: Input, allowed: u64, outcome: Outcome) {
        let effort = self.replayer.effort();
        if let Some(shrinker) = &mut self.shrinker {
            self.shrinking_effort += effort;
            if let Outcome::Failed(failure) = outcome {
                shrinker.accept(input);
                self.failure = Some(failure);
            }
            return;
        }
        if allowed == SHORT_RUN {
            self.short_effort += effort;
        } else {
            self.long_effort += effort;
        }
        match outcome {
            Outcome::Rejected => {}
            Outcome::Unfinished => {
                self.tally.unfinished += 1;
                if self.tally.unfinished == 1 && allowed < PATIENT_EFFORT {
                    self.first_unfinished = Some(input);
                }
            }
            Outcome::Held => {
                self.tally.finished += 1;
                self.inputs.remember(input);
            }
            Outcome::Failed(failure) => {
                self.tally.finished += 1;
                let start = self.inputs.completed(&failure.input);
                self.shrinker = Some(Shrinker::new(start, SHORT_RUN.max(2 * effort)));
                self.failure = Some(failure);
            }
        }
    }
}

enum Next {
    /// With the effort that the run may take.
    Run(Input, u64),
    /// This attempt gave no new input.
    Nothing,
    Done,
}
