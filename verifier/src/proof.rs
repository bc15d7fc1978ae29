//! Proves a contract with an SMT solver, or finds an input that breaks it.
//!
//! `translate` turns the procedure into a `system` of `term`s. `simulate` runs that on the search's inputs, `guess`
//! proposes invariants that fit the runs, and `induction` keeps the true ones and proves the obligations. Each
//! question goes through `oracle`, `instantiate` and `smt` to the solver. A model becomes an input in `models`,
//! and is believed only once the machine has run it.

mod evaluate;
mod guess;
mod induction;
mod instantiate;
mod models;
mod operators;
mod oracle;
mod simulate;
mod smt;
mod solver;
mod system;
mod term;
#[cfg(test)]
mod tests;
mod translate;
mod value;

pub use solver::{Solver, SolverError};

use crate::search::Inputs;
use crate::{Contracts, Input, Outcome, Replayer};
use guess::Tier;
use induction::Induction;
use janus_analysis::{ProcedureId, Program};
use oracle::{Answer, Effort, Model, Oracle, Question};
use std::sync::Arc;
use std::time::Duration;
use system::{Event, System};
use term::{Term, Terms};
use translate::{Obstacle, Plan, translate};

/// How long the machine may run on an input from the solver.
const REPLAY_EFFORT: u64 = 20_000_000;
const ATTEMPTS_FOR_SAMPLES: usize = 900;
/// The search starts with this many tiny inputs, which are all much alike.
const TINY_ATTEMPTS: usize = 400;
const OUT_OF_TIME: &str = "the solver ran out of time";

pub(crate) enum Conclusion {
    Proved,
    /// The machine fails on this input.
    Refuted(Input),
    /// With what was not proved, or why.
    Open(String),
}

/// Why an attempt ends early.
enum Stop {
    Concluded(Conclusion),
    Solver(SolverError),
}

impl From<SolverError> for Stop {
    fn from(error: SolverError) -> Stop {
        Stop::Solver(error)
    }
}

/// An attempt that returns has settled nothing.
type Attempt = Result<(), Stop>;

pub(crate) struct Prover<'a> {
    program: &'a Arc<Program>,
    contracts: &'a Arc<Contracts>,
    procedure: ProcedureId,
    oracle: Oracle<'a>,
    /// Inputs that meet `requires`, once some are needed.
    inputs: Option<Vec<Input>>,
    /// What the latest attempt could not show.
    gap: Option<String>,
}

/// The prover alone, for tests of it. Unlike a verdict, this is also true where no input meets `requires`.
pub fn is_provable(
    program: &Arc<Program>,
    contracts: &Arc<Contracts>,
    procedure: ProcedureId,
    solver: &mut dyn Solver,
) -> bool {
    matches!(Prover::new(program, contracts, procedure, solver).prove(), Ok(Conclusion::Proved))
}

impl<'a> Prover<'a> {
    pub(crate) fn new(
        program: &'a Arc<Program>,
        contracts: &'a Arc<Contracts>,
        procedure: ProcedureId,
        solver: &'a mut dyn Solver,
    ) -> Prover<'a> {
        Prover { program, contracts, procedure, oracle: Oracle::new(solver), inputs: None, gap: None }
    }

    /// `Proved` says nothing of whether any input meets `requires`.
    pub(crate) fn prove(&mut self) -> Result<Conclusion, SolverError> {
        match self.attempts() {
            Ok(()) => Ok(Conclusion::Open(self.gap.take().unwrap_or_else(|| OUT_OF_TIME.to_owned()))),
            Err(Stop::Concluded(conclusion)) => Ok(conclusion),
            Err(Stop::Solver(SolverError::TimedOut | SolverError::GaveUp)) => {
                Ok(Conclusion::Open(match &self.gap {
                    Some(gap) => format!("{gap}, and {OUT_OF_TIME}"),
                    None => OUT_OF_TIME.to_owned(),
                }))
            }
            Err(Stop::Solver(error)) => Err(error),
        }
    }

    fn attempts(&mut self) -> Attempt {
        let mut terms = Terms::new();
        if let Some(system) =
            self.translate(Plan::CutUnknown, &mut terms).filter(|system| system.has_unrolled)
        {
            self.with_share(0.4, |this| this.by_induction(&system, &mut terms))?;
        }
        let mut terms = Terms::new();
        if let Some(system) = self.translate(Plan::Cut, &mut terms) {
            self.with_share(0.75, |this| this.by_induction(&system, &mut terms))?;
        }
        for plan in
            [Plan::Unroll(2), Plan::UnrollNarrow(2), Plan::Unroll(8), Plan::Unroll(32), Plan::Unroll(260)]
        {
            self.with_share(0.6, |this| this.by_unrolling(plan))?;
        }
        if self.oracle.has_time() { Ok(()) } else { Err(SolverError::TimedOut.into()) }
    }

    /// Lets an attempt use only a part of the time that is left.
    fn with_share(&mut self, share: f64, attempt: impl FnOnce(&mut Self) -> Attempt) -> Attempt {
        let outer = self.oracle.reserve;
        self.oracle.reserve += self.oracle.time_left().mul_f64(1.0 - share);
        let outcome = attempt(self);
        self.oracle.reserve = outer;
        match outcome {
            Err(Stop::Solver(SolverError::TimedOut)) if self.oracle.time_left() > Duration::ZERO => Ok(()),
            outcome => outcome,
        }
    }

    fn translate(&mut self, plan: Plan, terms: &mut Terms) -> Option<System> {
        match translate(self.program, self.contracts, self.procedure, plan, terms, &|| self.oracle.has_time())
        {
            Ok(system) => Some(system),
            Err(Obstacle(reason)) => {
                if plan == Plan::Cut && self.oracle.has_time() {
                    self.gap = Some(reason);
                }
                None
            }
        }
    }

    fn by_induction(&mut self, system: &System, terms: &mut Terms) -> Attempt {
        let (mut induction, wanted) = (Induction::new(system), models::symbols(system, terms));
        let (mut samples, mut gap) = (Vec::new(), None);
        let mut tiers = vec![Tier::Linear];
        if !system.cuts.is_empty() {
            samples = simulate::samples(system, terms, self.inputs());
            tiers.extend([Tier::Derived, Tier::Broad]);
        }
        for tier in tiers {
            if tier == Tier::Broad {
                // The broad guesses are costly, and in vain if the contract is false.
                self.with_share(0.2, |this| this.by_unrolling(Plan::Unroll(3)))?;
            }
            let guesses = guess::guesses(system, terms, &samples, tier, &|| self.oracle.has_time());
            let effort = if tier == Tier::Broad { Effort::Light } else { Effort::Hasty };
            if induction.strengthen(terms, &mut self.oracle, guesses, effort)? || tier < Tier::Broad {
                let is_first_try = tier == Tier::Linear && !system.cuts.is_empty();
                let effort = if is_first_try { Effort::Hasty } else { Effort::Usual };
                gap = induction.prove(terms, &mut self.oracle, effort, &wanted)?;
                self.note(system, terms, gap.as_ref(), tier)?;
            }
        }
        if gap.is_some_and(|gap| gap.is_undecided) {
            let gap = induction.prove(terms, &mut self.oracle, Effort::Heavy, &wanted)?;
            self.note(system, terms, gap.as_ref(), Tier::Broad)?;
        }
        Ok(())
    }

    /// Concludes if there is no gap, or if its model is a real failure.
    fn note(&mut self, system: &System, terms: &Terms, gap: Option<&induction::Gap>, tier: Tier) -> Attempt {
        let Some(gap) = gap else { return Err(Stop::Concluded(Conclusion::Proved)) };
        self.gap = Some(format!("it was not shown that {}", gap.claim.text(self.program)));
        match &gap.model {
            // With only the first invariants, a model is seldom worth a long run.
            Some(model) if tier > Tier::Linear || system.cuts.is_empty() => {
                self.try_model(system, terms, model)
            }
            Some(_) | None => Ok(()),
        }
    }

    /// Looks for a failure within the plan's bound. If there is none, and no run goes further, that is a proof.
    fn by_unrolling(&mut self, plan: Plan) -> Attempt {
        let mut terms = Terms::new();
        let Some(system) = self.translate(plan, &mut terms) else { return Ok(()) };
        let is_safe = claim_of(&system.events, &mut terms, Aim::NoFailure);
        match self.find_input(&system, &mut terms, is_safe)? {
            Found::Nothing if matches!(plan, Plan::Unroll(_)) => {
                let is_complete = claim_of(&system.events, &mut terms, Aim::NoneGoesFurther);
                let question = Question {
                    facts: &[],
                    goals: &[is_complete],
                    effort: Effort::Usual,
                    wanted: &[],
                    leading: 0,
                };
                match self.oracle.ask(&mut terms, &question)? {
                    Answer::Holds => Err(Stop::Concluded(Conclusion::Proved)),
                    Answer::Fails(_) | Answer::Unknown(_) => Ok(()),
                }
            }
            Found::Failing(input) => Err(Stop::Concluded(Conclusion::Refuted(input))),
            Found::Nothing | Found::Passing(_) | Found::Unknown => Ok(()),
        }
    }

    /// An input that meets `requires` and whose run ends, for when the search has found none.
    pub(crate) fn witness(&mut self) -> Result<Option<Input>, SolverError> {
        for plan in [Plan::Unroll(2), Plan::UnrollNarrow(2), Plan::Unroll(16), Plan::Cut] {
            let mut terms = Terms::new();
            let Some(system) = self.translate(plan, &mut terms) else { continue };
            let none_ends = claim_of(&system.events, &mut terms, Aim::NoneEnds);
            match self.find_input(&system, &mut terms, none_ends) {
                Ok(Found::Passing(input) | Found::Failing(input)) => return Ok(Some(input)),
                Ok(Found::Nothing | Found::Unknown) => {}
                Err(SolverError::TimedOut) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }

    /// Runs inputs for which `claim` is false. A model has only the cells that the question names, which may not
    /// meet a `forall`, so the second try is with arrays that are short enough for all cells to be named.
    fn find_input(&mut self, system: &System, terms: &mut Terms, claim: Term) -> Result<Found, SolverError> {
        let (wanted, mut found) = (models::symbols(system, terms), Found::Unknown);
        for longest in [None, Some(8), Some(200)] {
            let facts = longest.map_or(Vec::new(), |longest| models::sizes_at_most(system, terms, longest));
            let leading = longest.unwrap_or(0);
            let question =
                Question { facts: &facts, goals: &[claim], effort: Effort::Usual, wanted: &wanted, leading };
            match self.oracle.ask(terms, &question)? {
                Answer::Holds if longest.is_none() => return Ok(Found::Nothing),
                Answer::Holds => {}
                Answer::Unknown(_) => break,
                Answer::Fails(model) => {
                    let Some(input) = models::input(system, terms, &model) else { continue };
                    match self.replay(&input) {
                        Outcome::Failed(_) => return Ok(Found::Failing(input)),
                        Outcome::Held => found = Found::Passing(input),
                        Outcome::Rejected | Outcome::Unfinished => {}
                    }
                }
            }
            if longest.is_some() && (facts.is_empty() || matches!(found, Found::Passing(_))) {
                break;
            }
        }
        Ok(found)
    }

    fn try_model(&mut self, system: &System, terms: &Terms, model: &Model) -> Attempt {
        match models::input(system, terms, model) {
            Some(input) if matches!(self.replay(&input), Outcome::Failed(_)) => {
                Err(Stop::Concluded(Conclusion::Refuted(input)))
            }
            Some(_) | None => Ok(()),
        }
    }

    fn replay(&self, input: &Input) -> Outcome {
        let mut replayer = Replayer::new(self.program, self.contracts, self.procedure);
        let mut outcome = replayer.start(input, REPLAY_EFFORT);
        while outcome.is_none() && self.oracle.has_time() {
            outcome = replayer.resume();
        }
        outcome.unwrap_or(Outcome::Unfinished)
    }

    fn inputs(&mut self) -> &[Input] {
        self.inputs.get_or_insert_with(|| {
            let mut source = Inputs::new(self.program, self.contracts, self.procedure);
            let (mut tiny, mut varied) = (Vec::new(), Vec::new());
            for attempt in 0..ATTEMPTS_FOR_SAMPLES {
                if source.is_exhausted() || !self.oracle.has_time() {
                    break;
                }
                if attempt < TINY_ATTEMPTS { &mut tiny } else { &mut varied }.extend(source.attempt());
            }
            let rest = tiny.split_off(tiny.len().min(12));
            [tiny, varied, rest].concat()
        })
    }
}

/// What came of the inputs for which a claim is false.
enum Found {
    /// There is no such input.
    Nothing,
    Failing(Input),
    Passing(Input),
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    NoFailure,
    NoneGoesFurther,
    NoneEnds,
}

/// One formula for a claim about the runs that the events follow.
fn claim_of(events: &[Event], terms: &mut Terms, aim: Aim) -> Term {
    let mut rest = vec![Term::truth(aim != Aim::NoneEnds)];
    for event in events.iter().rev() {
        match (event, aim) {
            (Event::Require(fact, _), Aim::NoFailure) | (Event::Horizon(fact), Aim::NoneGoesFurther) => {
                rest.push(*fact)
            }
            (Event::Assume(fact) | Event::Horizon(fact), _) => {
                let later = terms.all(&rest);
                rest = vec![terms.implies(*fact, later)];
            }
            (Event::Require(..) | Event::Loop(_) | Event::Call(_), _) => {}
        }
    }
    terms.all(&rest)
}
