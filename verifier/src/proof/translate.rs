//! Runs a procedure on symbols in place of values, with one obligation for each premise of each rule.
//!
//! A callee that is not recursive runs in its caller's place, on the caller's own locations, so aliases need no
//! further thought. Contracts of callees are never believed: `requires` is an obligation, and `ensures` a guess.

mod blocks;
mod calls;
mod declarations;
mod entry;
mod expressions;
mod footprints;
mod loops;
mod routines;

use super::system::{Claim, Cut, Event, Routine, Slot, Slots, System, Write};
use super::term::{Term, Terms};
use super::value::Value;
use crate::Contracts;
use calls::FinishedCall;
use footprints::Footprints;
use janus_analysis::{Compound, ProcedureId, Program, Statement, VariableId};
use janus_syntax::TextRange;
use routines::Signature;
use rustc_hash::FxHashMap;

/// Bounds on the work of one translation, and on the recursion over its terms.
const MOST_BLOCKS: usize = 30_000;
const DEEPEST_TERM: u32 = 3_000;
const DEEPEST_NESTING: usize = 400;

/// What to do with loops and recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Plan {
    /// Cut each of them.
    Cut,
    /// Write out the loops whose number of rounds is known and small, and cut the rest.
    CutUnknown,
    /// Follow them for this many rounds or calls that depend on the input.
    Unroll(usize),
    /// The same, for inputs whose exact integers are small, so that all can be given to the solver as bits.
    UnrollNarrow(usize),
}

/// Why a procedure cannot be translated: a sentence for the user.
#[derive(Debug)]
pub(super) struct Obstacle(pub String);

type Result<T> = std::result::Result<T, Obstacle>;

/// A variable, a cell or a row.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Location {
    slot: Slot,
    indices: Vec<Term>,
    constant: bool,
}

struct Frame {
    procedure: ProcedureId,
    variables: FxHashMap<VariableId, Location>,
    /// The store and the guard at its start.
    old: Slots,
    guard: Term,
    is_inverse: bool,
}

struct Translator<'a> {
    program: &'a Program,
    contracts: &'a Contracts,
    footprints: Footprints,
    terms: &'a mut Terms,
    plan: Plan,
    /// Whether to go on, as far as time is concerned.
    has_time: &'a dyn Fn() -> bool,

    globals: FxHashMap<VariableId, Location>,
    /// The tape of `read` and the position of its head, if the procedure can come to a `read`.
    tape: Option<[Slot; 2]>,
    frames: Vec<Frame>,
    store: Slots,
    /// Under which a run comes here.
    guard: Term,
    events: Vec<Event>,
    writes: Vec<Write>,
    finished_calls: Vec<FinishedCall>,
    /// The first frame is that of the procedure to be proved, and not of a routine.
    is_in_entry: bool,

    cuts: Vec<Cut>,
    routines: Vec<Routine>,
    signatures: Vec<Signature>,
    has_unrolled: bool,
    slots: usize,
    blocks: usize,
    nesting: usize,
}

pub(super) fn translate(
    program: &Program,
    contracts: &Contracts,
    procedure: ProcedureId,
    plan: Plan,
    terms: &mut Terms,
    has_time: &dyn Fn() -> bool,
) -> Result<System> {
    let mut translator = Translator {
        program,
        contracts,
        footprints: Footprints::new(program, contracts, procedure),
        terms,
        plan,
        has_time,
        globals: FxHashMap::default(),
        tape: None,
        frames: Vec::new(),
        store: Slots::new(),
        guard: Term::TRUE,
        events: Vec::new(),
        writes: Vec::new(),
        finished_calls: Vec::new(),
        is_in_entry: true,
        cuts: Vec::new(),
        routines: Vec::new(),
        signatures: Vec::new(),
        has_unrolled: false,
        slots: 0,
        blocks: 0,
        nesting: 0,
    };
    let inputs = translator.start(procedure)?;
    let tape = translator.tape.map(|[cells, _]| translator.store[&cells].clone());
    translator.statements(&program.body(procedure, false).statements)?;
    translator.require_clauses(&contracts.of(procedure).ensures, "{} holds at the end")?;
    let events = std::mem::take(&mut translator.events);
    translator.translate_routines()?;
    let Translator { routines, cuts, has_unrolled, .. } = translator;
    Ok(System { inputs, tape, events, routines, cuts, has_unrolled })
}

impl Plan {
    fn bound(self) -> Option<usize> {
        match self {
            Plan::Cut | Plan::CutUnknown => None,
            Plan::Unroll(bound) | Plan::UnrollNarrow(bound) => Some(bound),
        }
    }
}

impl Translator<'_> {
    fn statements(&mut self, statements: &[Statement]) -> Result<()> {
        if self.guard == Term::FALSE {
            return Ok(());
        }
        self.nesting += 1;
        for statement in statements {
            self.spend()?;
            match statement {
                Statement::Block(label) => self.block(*label)?,
                Statement::If(conditional) => self.conditional(conditional)?,
                Statement::Loop(repetition) => self.repetition(repetition)?,
            }
        }
        self.nesting -= 1;
        Ok(())
    }

    fn spend(&mut self) -> Result<()> {
        self.blocks += 1;
        let is_too_large = self.blocks > MOST_BLOCKS
            || self.nesting > DEEPEST_NESTING
            || self.terms.deepest() > DEEPEST_TERM
            || self.terms.len() > Terms::ROOM;
        if is_too_large || !(self.has_time)() {
            return Err(Obstacle("with its callees, it is too large for the solver".to_owned()));
        }
        Ok(())
    }

    fn conditional(&mut self, conditional: &Compound) -> Result<()> {
        let test = self.condition(conditional.opening)?;
        let range = self.program.range(conditional.closing);
        self.branch(
            test,
            |this| {
                this.statements(&conditional.first)?;
                let assertion = this.condition(conditional.closing)?;
                this.require(assertion, "{} is true after the `then` branch", range);
                Ok(())
            },
            |this| {
                this.statements(&conditional.second)?;
                let assertion = this.condition(conditional.closing)?;
                this.require_not(assertion, "{} is false after the `else` branch", range);
                Ok(())
            },
        )
    }

    /// Runs both branches, each under its guard, and joins their stores.
    fn branch(
        &mut self,
        test: Term,
        if_true: impl FnOnce(&mut Self) -> Result<()>,
        if_false: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (outer, opposite) = (self.guard, self.terms.not(test));
        let guards = [test, opposite].map(|condition| self.terms.and(outer, condition));
        if guards[1] == Term::FALSE {
            return if_true(self);
        }
        if guards[0] == Term::FALSE {
            return if_false(self);
        }
        let before = self.store.clone();
        self.guard = guards[0];
        if_true(self)?;
        let after_true = std::mem::replace(&mut self.store, before);
        self.guard = guards[1];
        if_false(self)?;
        self.guard = outer;
        self.join(test, &after_true);
        Ok(())
    }

    /// Makes the store `other` wherever `condition` holds.
    fn join(&mut self, condition: Term, other: &Slots) {
        for (slot, value) in &mut self.store {
            if other[slot] != *value {
                *value = other[slot].or_else(self.terms, condition, value);
            }
        }
    }

    fn assume(&mut self, fact: Term) {
        let fact = self.terms.implies(self.guard, fact);
        if fact != Term::TRUE {
            self.events.push(Event::Assume(fact));
        }
    }

    fn require(&mut self, fact: Term, wording: &'static str, range: TextRange) {
        let fact = self.terms.implies(self.guard, fact);
        if fact != Term::TRUE {
            self.events.push(Event::Require(fact, Claim { wording, range }));
        }
    }

    fn require_not(&mut self, fact: Term, wording: &'static str, range: TextRange) {
        let opposite = self.terms.not(fact);
        self.require(opposite, wording, range);
    }

    /// Runs for which `condition` holds here are not followed further.
    fn give_up_where(&mut self, condition: Term) {
        let beyond = self.terms.and(self.guard, condition);
        self.events.push(Event::Horizon(self.terms.not(beyond)));
    }

    fn frame(&self) -> &Frame {
        self.frames.last().expect("the entry's frame is never left")
    }

    fn is_at_top(&self) -> bool {
        self.is_in_entry && self.frames.len() == 1
    }

    fn enter(
        &mut self,
        procedure: ProcedureId,
        is_inverse: bool,
        variables: FxHashMap<VariableId, Location>,
    ) {
        self.frames.push(Frame {
            procedure,
            variables,
            old: self.store.clone(),
            guard: self.guard,
            is_inverse,
        });
    }

    fn allocate(&mut self, value: Value) -> Slot {
        self.slots += 1;
        self.store.insert(Slot(self.slots), value);
        Slot(self.slots)
    }

    fn lookup(&self, variable: VariableId) -> Option<&Location> {
        self.frame().variables.get(&variable).or(self.globals.get(&variable))
    }

    fn load(&mut self, location: &Location) -> Value {
        self.store[&location.slot].part(self.terms, &location.indices)
    }

    /// `value` must be like the old one. An array keeps its sizes.
    fn save(&mut self, location: &Location, value: &Value) {
        let Location { slot, indices, .. } = location;
        let mut whole = self.store[slot].clone();
        whole.cells = self.terms.store(whole.cells, indices, value.cells);
        if let super::value::Shape::Stack(_) = value.shape {
            whole.shape = value.shape.clone();
        } else if !indices.is_empty() && value.rank() == 0 {
            self.writes.push(Write { slot: *slot, indices: indices.clone(), value: value.cells });
        }
        self.store.insert(*slot, whole);
    }

    fn overlap(&mut self, first: &Location, second: &Location) -> Term {
        if first.slot != second.slot {
            return Term::FALSE;
        }
        self.terms.all_equal(&first.indices, &second.indices)
    }

    fn obstacle(&self, wording: &'static str, range: TextRange) -> Obstacle {
        Obstacle(Claim { wording, range }.text(self.program))
    }

    fn mismatch(&self, range: TextRange) -> Obstacle {
        self.obstacle("{} does not have the type that is needed", range)
    }
}
