//! The inputs that the search tries: each meets `requires`, and none comes twice.

use super::arithmetic::{below, one_in, pick};
use super::ordered::Ordered;
use super::random::Random;
use super::repair::{Manner, Repair};
use super::shape::{Shapes, integers};
use crate::input::reachable;
use crate::{Contracts, Input, Term, TermKind};
use janus_analysis::{Action, Argument, Declaration, Expr, Initialiser, Int, Operand, ProcedureId, Program};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// So many attempts are made in order alone. After them, every fourth is.
const ORDERED_ATTEMPTS: u64 = 400;
const MOST_ATTEMPTS: u64 = 6_000;
const MOST_INPUTS: usize = 2_000;
/// In nodes of clauses, and in cells.
const MOST_WORK: u64 = 4_000_000;
const KEPT_INPUTS: usize = 64;

pub(crate) struct Inputs {
    pub(super) shapes: Shapes,
    /// The procedure's tests and assertions that name only variables of the input.
    conditions: Vec<Term>,
    ordered: Ordered,
    random: Random,
    seen: FxHashSet<Input>,
    /// Some that ran to the end. Where `requires` is hard to meet, their neighbours may.
    kept: Vec<Input>,
    attempts: u64,
    /// How many of them could not meet `requires`.
    unmet: u64,
    work: u64,
    ordered_work: u64,
}

impl Inputs {
    pub(crate) fn new(program: &Program, contracts: &Contracts, procedure: ProcedureId) -> Inputs {
        let shapes = Shapes::new(program, contracts, procedure);
        let mut conditions = Vec::new();
        for label in program.body(procedure, false).labels() {
            if let Action::Condition(condition) | Action::Assert(condition) = program.action(label)
                && let Some(term) = Term::of(condition)
                && term.paths().iter().all(|path| shapes.of(path.variable).is_some())
            {
                conditions.push(term);
            }
        }
        Inputs {
            shapes,
            conditions,
            ordered: Ordered::default(),
            random: Random::new(constants(program, contracts, procedure)),
            seen: FxHashSet::default(),
            kept: Vec::new(),
            attempts: 0,
            unmet: 0,
            work: 0,
            ordered_work: 0,
        }
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        let has_no_choice = self.shapes.variables.is_empty() && self.shapes.tape.is_none();
        self.attempts >= if has_no_choice { 1 } else { MOST_ATTEMPTS }
            || self.seen.len() >= MOST_INPUTS
            || self.work > MOST_WORK
    }

    /// Nothing if this attempt could not meet `requires`, or gave an input again.
    pub(crate) fn attempt(&mut self) -> Option<Input> {
        self.attempts += 1;
        let is_ordered_turn = self.attempts <= ORDERED_ATTEMPTS || self.attempts.is_multiple_of(4);
        // Where the clauses are hard to meet, small inputs seldom do, and must leave work for the others.
        let input = if is_ordered_turn && self.ordered_work < MOST_WORK / 4 {
            let (input, before) = (self.ordered.next(&self.shapes), self.work);
            let input = self.repaired(input, Manner::Minimal);
            self.ordered_work += self.work - before;
            input?
        } else {
            let input = self.draw();
            self.repaired(input, Manner::Varied)?
        };
        if self.seen.insert(input.clone()) { Some(input) } else { None }
    }

    pub(crate) fn remember(&mut self, input: Input) {
        if self.kept.len() < KEPT_INPUTS {
            self.kept.push(input);
        } else {
            self.kept[below(&mut self.random.rng, KEPT_INPUTS)] = input;
        }
    }

    /// With just the variables that can be chosen, and all of them.
    pub(super) fn completed(&self, input: &Input) -> Input {
        let mut completed = Input { tape: input.tape.clone(), ..Input::default() };
        for shape in &self.shapes.variables {
            let value = input.store.get(&shape.variable).cloned().unwrap_or_else(|| shape.zero());
            completed.store.insert(shape.variable, value);
        }
        completed
    }

    pub(super) fn repaired(&mut self, mut input: Input, manner: Manner) -> Option<Input> {
        // Without variables to change, only the machine can say whether `requires` is met.
        if self.shapes.variables.is_empty() {
            return Some(input);
        }
        self.shapes.align(&mut input.store);
        self.work += input.store.values().map(|value| integers(value).len() as u64).sum::<u64>();
        let mut repair = Repair::new(&self.shapes, &mut input.store, &mut self.random, manner);
        let is_met = repair.meet_demands();
        self.work += repair.work;
        self.unmet += u64::from(!is_met);
        if is_met { Some(input) } else { None }
    }

    /// Cells are drawn in patterns, such as a permutation, which a later change of size would spoil.
    fn fresh(&mut self) -> Input {
        let mut input = self.random.input(&self.shapes);
        self.shapes.align(&mut input.store);
        let mut repair = Repair::new(&self.shapes, &mut input.store, &mut self.random, Manner::Varied);
        for demand in self.shapes.demands.iter().filter(|demand| !matches!(demand.kind, TermKind::Forall(_)))
        {
            repair.make(demand, true);
        }
        self.work += repair.work;
        self.random.refill(&self.shapes, &mut input);
        input
    }

    fn draw(&mut self) -> Input {
        let is_hard = self.unmet > self.attempts / 2;
        let neighbour = if one_in(&mut self.random.rng, if is_hard { 2 } else { 5 }) {
            pick(&mut self.random.rng, &self.kept)
        } else {
            None
        };
        let mut input = match neighbour.cloned() {
            Some(mut input) => {
                self.random.vary(&self.shapes, &mut input);
                input
            }
            None => self.fresh(),
        };
        // A branch such as `if 3 * x = y + 1000` is never taken by luck.
        while one_in(&mut self.random.rng, 3)
            && let Some(condition) = pick(&mut self.random.rng, &self.conditions)
        {
            let wanted = self.random.rng.bool();
            let mut repair = Repair::new(&self.shapes, &mut input.store, &mut self.random, Manner::Varied);
            repair.make(condition, wanted);
            self.work += repair.work;
        }
        input
    }
}

/// The literals that a run or a clause can meet, in order of value.
pub(crate) fn constants(program: &Program, contracts: &Contracts, procedure: ProcedureId) -> Vec<Int> {
    const MOST_BITS: u64 = 256;
    let mut constants = BTreeSet::new();
    let mut add = |term: &Term| {
        term.visit(&mut |part| {
            if let TermKind::Constant(value) = &part.kind
                && value.bits() <= MOST_BITS
            {
                constants.insert(value.clone());
            }
        });
    };
    for reached in reachable(program, procedure) {
        for label in program.body(reached, false).labels() {
            for term in expressions(program.action(label)).into_iter().filter_map(Term::of) {
                add(&term);
            }
        }
        for clause in contracts.of(reached).clauses() {
            add(&clause.term);
        }
    }
    constants.into_iter().collect()
}

/// The values that an action computes with, without its indices.
pub(crate) fn expressions(action: &Action) -> Vec<&Expr> {
    fn declared(declaration: &Declaration) -> Vec<&Expr> {
        let value = if let Initialiser::Value(value) = &declaration.value { Some(value) } else { None };
        declaration.sizes.iter().flatten().chain(value).collect()
    }
    match action {
        Action::Condition(value)
        | Action::Assert(value)
        | Action::Update { value, .. }
        | Action::Push { item: Operand::Value(value), .. } => vec![value],
        Action::Local(declaration) | Action::Restored(declaration) => declared(declaration),
        Action::Call { arguments, .. } => {
            let mut values = Vec::new();
            for argument in arguments {
                if let Argument::Temporary(declaration) = argument {
                    values.extend(declared(declaration));
                }
            }
            values
        }
        Action::Skip
        | Action::Swap(..)
        | Action::Push { item: Operand::Place(_), .. }
        | Action::Read(_)
        | Action::Fail(_)
        | Action::Print(_)
        | Action::Undefined(_)
        | Action::Invalid => Vec::new(),
    }
}
