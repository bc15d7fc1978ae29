//! From the search and the proof to a verdict.

use crate::input::reachable;
use crate::search::{Progress, Search, Tally};
use crate::{Contracts, Failure};
use janus_analysis::{Analysis, ProcedureId};
use std::sync::Arc;

const NO_SOLVER: &str = "there is no solver";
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
        Verification { search, progress: Progress::Working, obstacle, proof: None }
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
