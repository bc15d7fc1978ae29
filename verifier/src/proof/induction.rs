//! Finds which guesses are invariants, and then proves the obligations from them.
//!
//! All guesses are assumed at their cuts, and those that do not follow at some arrival are dropped, until none is.
//! What remains holds by induction on the length of a run. This is the method known as Houdini.

use super::oracle::{Answer, Effort, Model, Oracle, Question};
use super::solver::SolverError;
use super::system::{Claim, CutId, Event, System};
use super::term::{Symbol, Term, Terms};
use rustc_hash::FxHashSet;

type Result<T> = std::result::Result<T, SolverError>;

pub(super) struct Induction<'a> {
    system: &'a System,
    /// For each cut: what is known to hold, and what is still being tried.
    invariants: Vec<Vec<Term>>,
    guesses: Vec<Vec<Term>>,
    /// The obligations that are proved, by their position in a walk.
    proved: FxHashSet<usize>,
    /// The facts, as one term, from which a goal was shown to follow.
    settled: FxHashSet<(Term, Term)>,
}

/// The first obligation that was not proved.
pub(super) struct Gap {
    pub claim: Claim,
    /// Values at which it fails, as far as the invariants tell.
    pub model: Option<Model>,
    /// The solver ran out of effort, so more might help.
    pub is_undecided: bool,
}

#[derive(Clone, Copy)]
enum Task {
    Sift(Effort),
    Prove(Effort),
}

/// One pass over all events.
struct Walk<'a, 'b, 'c> {
    induction: &'b mut Induction<'a>,
    terms: &'b mut Terms,
    oracle: &'b mut Oracle<'c>,
    task: Task,
    wanted: &'b [Symbol],
    facts: Vec<Term>,
    /// Obligations that follow each other are first tried together.
    waiting: Vec<(usize, Term, Claim)>,
    position: usize,
    has_dropped: bool,
    gap: Option<Gap>,
}

impl<'a> Induction<'a> {
    pub(super) fn new(system: &'a System) -> Induction<'a> {
        let none = vec![Vec::new(); system.cuts.len()];
        let (proved, settled) = Default::default();
        Induction { system, invariants: none.clone(), guesses: none, proved, settled }
    }

    /// Adds those of the guesses that are invariants. Returns whether there were any.
    pub(super) fn strengthen(
        &mut self,
        terms: &mut Terms,
        oracle: &mut Oracle,
        guesses: Vec<Vec<Term>>,
        effort: Effort,
    ) -> Result<bool> {
        self.guesses = guesses;
        for (cut, guesses) in self.guesses.iter_mut().enumerate() {
            // A symbol from elsewhere could mean one thing where a guess is checked and another where it is used.
            let scope = &self.system.cuts[cut].scope;
            guesses.retain(|&guess| terms.is_within(guess, scope) && !terms.has_holes(guess));
            guesses.retain(|guess| !self.invariants[cut].contains(guess));
        }
        let outcome = self.sift_until_stable(terms, oracle, effort);
        let survivors = std::mem::replace(&mut self.guesses, vec![Vec::new(); self.system.cuts.len()]);
        outcome?;
        let has_any = survivors.iter().any(|survivors| !survivors.is_empty());
        for (invariants, survivors) in self.invariants.iter_mut().zip(survivors) {
            invariants.extend(survivors);
        }
        Ok(has_any)
    }

    fn sift_until_stable(&mut self, terms: &mut Terms, oracle: &mut Oracle, effort: Effort) -> Result<()> {
        while self.walk(terms, oracle, Task::Sift(effort), &[])?.0 {}
        Ok(())
    }

    /// Nothing if every obligation is proved. A model has the `wanted` symbols.
    pub(super) fn prove(
        &mut self,
        terms: &mut Terms,
        oracle: &mut Oracle,
        effort: Effort,
        wanted: &[Symbol],
    ) -> Result<Option<Gap>> {
        Ok(self.walk(terms, oracle, Task::Prove(effort), wanted)?.1)
    }

    fn walk(
        &mut self,
        terms: &mut Terms,
        oracle: &mut Oracle,
        task: Task,
        wanted: &[Symbol],
    ) -> Result<(bool, Option<Gap>)> {
        let system = self.system;
        let (facts, waiting) = Default::default();
        let mut walk = Walk {
            induction: self,
            terms,
            oracle,
            task,
            wanted,
            facts,
            waiting,
            position: 0,
            has_dropped: false,
            gap: None,
        };
        walk.events(&system.events)?;
        for routine in &system.routines {
            walk.facts.clear();
            walk.assume_cut(routine.start, Term::TRUE, &[]);
            walk.events(&routine.events)?;
            walk.check_cut(routine.end, Term::TRUE, &routine.results)?;
        }
        Ok((walk.has_dropped, walk.gap))
    }
}

impl Walk<'_, '_, '_> {
    fn events(&mut self, events: &[Event]) -> Result<()> {
        for event in events {
            if !matches!(event, Event::Require(..)) {
                self.flush()?;
            }
            match event {
                Event::Assume(fact) => self.facts.push(*fact),
                Event::Require(fact, claim) => {
                    self.position += 1;
                    self.waiting.push((self.position, *fact, *claim));
                }
                Event::Horizon(_) => unreachable!("a system with cuts follows every run"),
                Event::Loop(repetition) => {
                    let (cut, guard) = (repetition.cut, repetition.guard);
                    self.check_cut(cut, guard, &repetition.entry)?;
                    self.assume_cut(cut, guard, &[]);
                    self.events(&repetition.first)?;
                    let (at_test, stays) = (self.facts.len(), self.terms.not(repetition.exit));
                    self.facts.extend([guard, stays]);
                    self.events(&repetition.second)?;
                    self.check_cut(cut, Term::TRUE, &repetition.next)?;
                    self.facts.truncate(at_test);
                    self.facts.push(self.terms.implies(guard, repetition.exit));
                }
                Event::Call(call) => {
                    let routine = &self.induction.system.routines[call.routine];
                    self.check_cut(routine.start, call.guard, &call.arguments)?;
                    self.assume_cut(routine.end, call.guard, &[&call.arguments[..], &call.results].concat());
                }
            }
        }
        self.flush()
    }

    fn assume_cut(&mut self, cut: CutId, guard: Term, binding: &[(Symbol, Term)]) {
        for &fact in self.induction.invariants[cut.0].iter().chain(&self.induction.guesses[cut.0]) {
            let fact = self.terms.bind(fact, binding);
            self.facts.push(self.terms.implies(guard, fact));
        }
    }

    /// Drops the guesses of a cut that do not follow at this arrival.
    fn check_cut(&mut self, cut: CutId, guard: Term, binding: &[(Symbol, Term)]) -> Result<()> {
        let guesses = self.induction.guesses[cut.0].clone();
        if guesses.is_empty() {
            return Ok(());
        }
        let facts = [&self.facts[..], &[guard]].concat();
        let context = self.terms.all(&facts);
        let mut open = Vec::new();
        for guess in guesses {
            let goal = self.terms.bind(guess, binding);
            if goal != Term::TRUE
                && !facts.contains(&goal)
                && !self.induction.settled.contains(&(context, goal))
            {
                open.push((guess, goal));
            }
        }
        let dropped = self.sift(&facts, open.clone())?;
        for (guess, goal) in open {
            if !dropped.contains(&guess) {
                self.induction.settled.insert((context, goal));
            }
        }
        self.has_dropped |= !dropped.is_empty();
        self.induction.guesses[cut.0].retain(|guess| !dropped.contains(guess));
        Ok(())
    }

    /// The guesses whose goals were not shown to follow.
    fn sift(&mut self, facts: &[Term], mut open: Vec<(Term, Term)>) -> Result<Vec<Term>> {
        let (Task::Sift(effort) | Task::Prove(effort)) = self.task;
        let mut dropped = Vec::new();
        while !open.is_empty() {
            let goals: Vec<Term> = open.iter().map(|&(_, goal)| goal).collect();
            let question = Question { facts, goals: &goals, effort, wanted: &[], leading: 0 };
            match self.oracle.ask(self.terms, &question)? {
                Answer::Holds => break,
                Answer::Fails(model) => {
                    dropped.extend(model.failing.iter().rev().map(|&at| open.remove(at).0))
                }
                Answer::Unknown(_) if open.len() == 1 => dropped.push(open.remove(0).0),
                Answer::Unknown(Some(model)) => {
                    for &suspect in model.failing.iter().rev() {
                        dropped.extend(self.sift(facts, vec![open.remove(suspect)])?);
                    }
                }
                Answer::Unknown(None) => dropped.extend(self.sift(facts, open.split_off(open.len() / 2))?),
            }
        }
        Ok(dropped)
    }

    /// Proves the waiting obligations, if that is the task, and assumes them.
    fn flush(&mut self) -> Result<()> {
        let waiting = std::mem::take(&mut self.waiting);
        self.discharge(&waiting)
    }

    fn discharge(&mut self, obligations: &[(usize, Term, Claim)]) -> Result<()> {
        let open = obligations.iter().filter(|(position, ..)| !self.induction.proved.contains(position));
        let goals: Vec<Term> = open.map(|&(_, fact, _)| fact).collect();
        if let (Task::Prove(effort), None, false) = (self.task, &self.gap, goals.is_empty()) {
            let effort = if obligations.len() > 1 { effort.min(Effort::Light) } else { effort };
            let question =
                Question { facts: &self.facts, goals: &goals, effort, wanted: self.wanted, leading: 0 };
            match (self.oracle.ask(self.terms, &question)?, obligations) {
                (Answer::Holds, _) => {
                    self.induction.proved.extend(obligations.iter().map(|&(position, ..)| position))
                }
                (Answer::Fails(model), &[(_, _, claim)]) => {
                    self.gap = Some(Gap { claim, model: Some(model), is_undecided: false });
                }
                (Answer::Unknown(_), &[(_, _, claim)]) => {
                    self.gap = Some(Gap { claim, model: None, is_undecided: true })
                }
                (Answer::Fails(_) | Answer::Unknown(_), _) => {
                    let (first, second) = obligations.split_at(obligations.len() / 2);
                    self.discharge(first)?;
                    return self.discharge(second);
                }
            }
        }
        self.facts.extend(obligations.iter().map(|&(_, fact, _)| fact));
        Ok(())
    }
}
