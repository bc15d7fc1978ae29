//! A procedure as formulas: what may be assumed and what must be shown, in the order of a run.
//!
//! For every run of the machine, the symbols have values at which each term is what the machine computes. What
//! has been required is assumed from then on, since only the first failure of a run has to be excluded.

use super::term::{Binding, Symbol, Term};
use super::value::Value;
use janus_analysis::{Program, VariableId};
use janus_syntax::{Lines, TextRange};
use std::collections::BTreeMap;
use std::ops::Range;

pub(super) struct System {
    /// The values at the start, in terms of the symbols that an input decides.
    pub inputs: Vec<(VariableId, Value)>,
    pub tape: Option<Value>,
    pub events: Vec<Event>,
    pub routines: Vec<Routine>,
    pub cuts: Vec<Cut>,
    /// Some loop was written out because its number of rounds is known.
    pub has_unrolled: bool,
}

/// Each formula already says under which branches it applies.
pub(super) enum Event {
    Assume(Term),
    Require(Term, Claim),
    /// The translation follows a run only as long as this holds.
    Horizon(Term),
    Loop(Box<Loop>),
    Call(Box<Call>),
}

/// An obligation in words. `{}` stands for the text at `range`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Claim {
    pub wording: &'static str,
    pub range: TextRange,
}

/// A variable of some frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot(pub usize);

pub(super) type Slots = BTreeMap<Slot, Value>;

/// One round of a loop, from just after its `from`, for any values of the variables that it changes.
pub(super) struct Loop {
    pub guard: Term,
    pub cut: CutId,
    /// What the cut's symbols are on entering, and in the next round.
    pub entry: Binding,
    pub next: Binding,
    /// The `do` part and the test's premises; the test; the `loop` part and the `from`.
    pub first: Vec<Event>,
    pub exit: Term,
    pub second: Vec<Event>,
    /// The cells that each part changes outside its inner loops.
    pub writes: [Vec<Write>; 2],
}

#[derive(Clone)]
pub(super) struct Write {
    pub slot: Slot,
    pub indices: Vec<Term>,
    pub value: Term,
}

/// A call of a recursive procedure.
pub(super) struct Call {
    pub guard: Term,
    pub routine: usize,
    /// The routine's symbols for its start and for its end, in the caller's terms. The results are new symbols.
    pub arguments: Binding,
    pub results: Binding,
}

/// A body of a recursive procedure, for one pattern of aliases among its arguments.
pub(super) struct Routine {
    /// What holds at each call, and what relates the end to the start.
    pub start: CutId,
    pub end: CutId,
    pub events: Vec<Event>,
    /// What the symbols of the end are after the events.
    pub results: Binding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct CutId(pub usize);

/// A point at which exact values are given up for an invariant, which has to be found.
pub(super) struct Cut {
    /// The symbols that an invariant may have. Those from `own` on stand for this point.
    pub scope: Range<Symbol>,
    pub own: Symbol,
    /// All else is only material for guesses: the variables here, and the earlier values of those that change.
    pub now: Slots,
    pub before: Slots,
    /// Those that have new symbols here.
    pub changing: Vec<Slot>,
    /// The values at the start of the procedures that are running.
    pub origins: Vec<Value>,
    /// The clauses, as they would read here.
    pub clauses: Vec<Term>,
    /// For a loop, its `from`, which holds in the first round only.
    pub first_round: Option<Term>,
}

impl Claim {
    pub(super) fn text(self, program: &Program) -> String {
        let (line, _) = Lines::new(&program.source).line_and_column(self.range.start());
        format!("{} (line {line})", self.wording.replace("{}", &program.quote(self.range)))
    }
}

/// Visits each event, and then those within it.
pub(super) fn visit_events<'a>(events: &'a [Event], visit: &mut impl FnMut(&'a Event)) {
    for event in events {
        visit(event);
        if let Event::Loop(repetition) = event {
            visit_events(&repetition.first, visit);
            visit_events(&repetition.second, visit);
        }
    }
}

impl System {
    pub(super) fn cut(&self, id: CutId) -> &Cut {
        &self.cuts[id.0]
    }

    /// Those of the procedure and of each routine, with those within loops.
    pub(super) fn all_events(&self) -> Vec<&Event> {
        let mut all = Vec::new();
        visit_events(&self.events, &mut |event| all.push(event));
        for routine in &self.routines {
            visit_events(&routine.events, &mut |event| all.push(event));
        }
        all
    }
}
