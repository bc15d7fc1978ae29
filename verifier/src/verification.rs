//! From the search and the proof to a verdict.

use crate::input::reachable;
use crate::proof::{Conclusion, Prover};
use crate::search::{Progress, Search, Tally};
use crate::{Contracts, Failure, Solver, SolverError};
use janus_analysis::{Analysis, ProcedureId, Program};
use std::sync::Arc;

const NO_SOLVER: &str = "there is no solver";
const UNUSABLE_SOLVER: &str = "the solver cannot be used";
const CANCELLED: &str = "the proof was cancelled";
const STOPPED: &str = "the time ran out during the search";

#[derive(Clone, Debug)]
pub struct Report {
    pub verdict: Verdict,
    /// How many inputs met `requires` and ran to their end or their failure.
    pub inputs: u64,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Proved,
    Refuted(Box<Failure>),
    /// With what was not proved, or why.
    Tested(String),
    /// With why no input was judged.
    Unknown(String),
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Proved => "proved",
            Verdict::Refuted(_) => "refuted",
            Verdict::Tested(_) => "tested",
            Verdict::Unknown(_) => "unknown",
        }
    }

    /// Whether inputs were judged, and none failed.
    pub fn passes(&self) -> bool {
        matches!(self, Verdict::Proved | Verdict::Tested(_))
    }
}

/// The judging of one procedure. A host calls `advance` until that is done, then `prove` if it has a solver,
/// and may ask for the `report` at any time.
pub struct Verification {
    program: Arc<Program>,
    contracts: Arc<Contracts>,
    procedure: ProcedureId,
    /// Or why there can be none.
    search: Result<Search, String>,
    progress: Progress,
    /// Why no proof may be tried.
    obstacle: Option<String>,
    /// Nothing until a proof was tried.
    proof: Option<Result<(), String>>,
}

impl Verification {
    pub fn new(analysis: &Analysis, contracts: &Arc<Contracts>, procedure: ProcedureId) -> Verification {
        let program = &analysis.program;
        let search = if !analysis.blocking_errors(Some(procedure)).is_empty() {
            Err("the program has errors".to_owned())
        } else if contracts.of(procedure).has_mistakes {
            Err("a clause of its contract has a mistake".to_owned())
        } else {
            Ok(Search::new(program, contracts, procedure))
        };
        let mistaken = reachable(program, procedure).into_iter().find(|&id| contracts.of(id).has_mistakes);
        let obstacle = mistaken.map(|id| format!("a clause of `{}` has a mistake", program[id].name));
        let (program, contracts) = (Arc::clone(program), Arc::clone(contracts));
        Verification {
            program,
            contracts,
            procedure,
            search,
            progress: Progress::Working,
            obstacle,
            proof: None,
        }
    }

    /// One slice of the search, which takes a few milliseconds at most.
    pub fn advance(&mut self) -> Progress {
        self.progress = self.search.as_mut().map_or(Progress::Done, Search::advance);
        self.progress
    }

    /// Advances while `proceed` allows it. `Working` means that it was stopped.
    pub fn search(&mut self, proceed: &mut dyn FnMut() -> bool) -> Progress {
        self.progress = self.search.as_mut().map_or(Progress::Done, |search| search.run(proceed));
        self.progress
    }

    /// Tries for a proof, or for a failure that the search has missed, in the solver's time. An error says that
    /// the solver is unusable, with a note to be shown once, or that it was cancelled.
    pub fn prove(&mut self, solver: &mut dyn Solver) -> Result<(), SolverError> {
        let outcome = self.consult(solver);
        match outcome {
            Err(SolverError::Unusable(_)) => self.proof = Some(Err(UNUSABLE_SOLVER.to_owned())),
            Err(_) => self.proof = Some(Err(CANCELLED.to_owned())),
            Ok(()) => {}
        }
        outcome
    }

    fn consult(&mut self, solver: &mut dyn Solver) -> Result<(), SolverError> {
        let (program, contracts, procedure) = (&self.program, &self.contracts, self.procedure);
        let Ok(search) = &mut self.search else { return Ok(()) };
        if search.failure().is_some() || self.obstacle.is_some() {
            return Ok(());
        }
        // A contract that no input meets is never proved, so one input has to be seen to the end first.
        if search.tally().finished == 0 {
            let Some(witness) = Prover::new(program, contracts, procedure, solver).witness()? else {
                return Ok(());
            };
            judge(search, witness, solver, |search| search.tally().finished > 0);
            if search.failure().is_some() {
                return Ok(());
            }
        }
        match Prover::new(program, contracts, procedure, solver).prove()? {
            Conclusion::Proved => self.proof = Some(Ok(())),
            Conclusion::Open(reason) => self.proof = Some(Err(reason)),
            Conclusion::Refuted(input) => judge(search, input, solver, |search| search.failure().is_some()),
        }
        Ok(())
    }

    pub fn report(&self) -> Report {
        let search = match &self.search {
            Ok(search) => search,
            Err(reason) => return Report { verdict: Verdict::Unknown(reason.clone()), inputs: 0 },
        };
        let Tally { finished, unfinished } = search.tally();
        let verdict = if let Some(failure) = search.failure() {
            Verdict::Refuted(Box::new(failure.clone()))
        } else if finished == 0 {
            Verdict::Unknown(match (self.progress, unfinished) {
                (Progress::Working, _) => STOPPED.to_owned(),
                (Progress::Done, 0) => "no input that meets `requires` was found".to_owned(),
                (Progress::Done, _) => "no run came to an end within the limits".to_owned(),
            })
        } else {
            match (&self.proof, &self.obstacle) {
                (Some(Ok(())), _) => Verdict::Proved,
                (Some(Err(reason)), _) | (None, Some(reason)) => Verdict::Tested(reason.clone()),
                (None, None) if self.progress == Progress::Working => Verdict::Tested(STOPPED.to_owned()),
                (None, None) => Verdict::Tested(NO_SOLVER.to_owned()),
            }
        };
        Report { verdict, inputs: finished }
    }
}

/// Has the search run an input from the solver until `is_seen`, since a run that it had begun may end first. Then it
/// shrinks a failure for as long as there is time.
fn judge(search: &mut Search, input: crate::Input, solver: &dyn Solver, is_seen: fn(&Search) -> bool) {
    search.offer(input);
    while !is_seen(search) && search.advance() == Progress::Working {}
    if search.failure().is_some() {
        search.run(&mut || !solver.time_left().is_zero());
    }
}
