//! The paper's big-step and small-step semantics, for the core dialect. They are written to be read beside
//! the paper, and share with the machine only what the operators mean.

mod big_step;
mod small_step;
mod store;
mod term;

use crate::fault::Cause;
use crate::{Fault, FaultKind, Machine};
use janus_analysis::{BlockKind, Label, ProcedureId, Program};
use store::Store;
use term::{Procedures, Term};

type Result<T> = std::result::Result<T, Box<Fault>>;

/// Entries of π, or premises still to be derived.
const STACK_LIMIT: usize = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    SmallStep,
    BigStep,
}

/// A configuration of the small-step semantics, or a judgement of the big-step one.
#[derive(Debug)]
pub struct Line {
    /// Nothing for the initial configuration.
    pub rule: Option<&'static str>,
    /// In the paper's notation.
    pub text: String,
    pub statement: String,
    /// As JSON. For a judgement, the store that it ends with.
    pub store: String,
    /// For a configuration: π, top first.
    pub stack: Option<Vec<String>>,
    /// For a judgement: how far it is from the root. Premises come before their conclusion.
    pub depth: Option<usize>,
}

pub struct Run<'a> {
    pub semantics: Semantics,
    pub entry: ProcedureId,
    pub max_steps: u64,
    pub trace: Option<&'a mut dyn FnMut(Line)>,
    /// Asked before each rule; false ends the run.
    pub proceed: &'a mut dyn FnMut(u64) -> bool,
}

impl Run<'_> {
    /// Runs from the store of a fresh machine, and leaves the last store in it. Returns the rules applied.
    pub fn on(self, machine: &mut Machine) -> (u64, Result<()>) {
        let program = machine.program().clone();
        let (procedures, initial) = (Procedures::of(&program), Store::of(&machine.state));
        let (body, semantics) = (procedures.body(self.entry), self.semantics);
        let mut state =
            State { program: &program, procedures: &procedures, store: initial.clone(), steps: 0, run: self };
        let result = match semantics {
            Semantics::SmallStep => small_step::run(&mut state, body),
            Semantics::BigStep => big_step::run(&mut state, body),
        };
        let steps = state.steps;
        for (location, value) in state.store.changes_since(&initial) {
            machine.state.memory.write(&location, value);
        }
        (steps, result)
    }
}

struct State<'a, 'r> {
    program: &'a Program,
    /// The paper's Γ.
    procedures: &'a Procedures<'a>,
    store: Store<'a>,
    steps: u64,
    run: Run<'r>,
}

impl State<'_, '_> {
    /// Checks the limits before a rule is applied to `statement`.
    fn may_step(&mut self, statement: &[Term], stack_length: usize) -> Result<()> {
        let range = statement
            .first()
            .map_or(self.program[self.run.entry].name_range, |term| self.program.range(term.label()));
        if self.steps == self.run.max_steps {
            Err(Fault::step_limit(range, self.steps))
        } else if stack_length > STACK_LIMIT || self.store.is_too_large() {
            let kind = if stack_length > STACK_LIMIT { FaultKind::DepthLimit } else { FaultKind::StoreLimit };
            Err(Fault::new(
                kind,
                range,
                "the stack or the store has grown past the limit of the reference semantics",
            ))
        } else if (self.run.proceed)(self.steps) {
            Ok(())
        } else {
            Err(Fault::interrupted(range, self.steps))
        }
    }

    fn is_true(&self, condition: Label) -> Result<bool> {
        self.store.is_true(condition)
    }

    fn assert(&self, condition: Label, expected: bool) -> Result<()> {
        if self.is_true(condition)? == expected {
            return Ok(());
        }
        // In an inverted statement, the assertion is what the text has as a test.
        let is_test = matches!(self.program[condition].kind, BlockKind::IfTest | BlockKind::LoopTest);
        let label = if is_test { self.program[condition].mirror } else { condition };
        let stuck = Cause::Assertion { label, expected }.at(self.program.range(label));
        Err(self.store.fault(&stuck, condition))
    }
}
