//! Recursive procedures. Each body is translated once for each pattern of aliases among its arguments, between
//! a cut at its start and one at its end.

use super::calls::Port;
use super::{Location, Obstacle, Result, Translator};
use crate::proof::system::{Call, Cut, CutId, Event, Routine, Slot, Slots};
use crate::proof::term::{Binding, Term};
use crate::proof::value::Value;
use janus_analysis::{ProcedureId, VariableId, VariableKind};
use janus_syntax::TextRange;
use rustc_hash::FxHashMap;

const MOST_ROUTINES: usize = 40;

/// What the calls of one routine have in common.
#[derive(Clone)]
pub(super) struct Signature {
    procedure: ProcedureId,
    is_inverse: bool,
    formals: Vec<Formal>,
}

#[derive(Clone, PartialEq)]
struct Formal {
    variable: Option<VariableId>,
    /// The first port that is the same location, by position. It is also its slot in the routine.
    home: usize,
    constant: bool,
    rank: usize,
}

impl Translator<'_> {
    /// Stands for the body of the innermost frame.
    pub(super) fn call_routine(&mut self, ports: &[Port], range: TextRange) -> Result<()> {
        let values = self.values_of(ports);
        let mut formals: Vec<Formal> = Vec::new();
        for (position, (port, value)) in ports.iter().zip(&values).enumerate() {
            let Location { slot, indices, constant } = &port.location;
            let is_same = |other: &Port| other.location.slot == *slot && other.location.indices == *indices;
            let home = ports.iter().position(is_same).unwrap_or(position);
            formals.push(Formal { variable: port.variable, home, constant: *constant, rank: value.rank() });
            // The routine has a variable of its own for each location, which is right unless a change shows
            // through another.
            for other in &ports[..position] {
                if !is_same(other) && (port.may_change || other.may_change) {
                    let overlap = self.overlap(&port.location, &other.location);
                    self.require_not(overlap, "the arguments of {} are different places", range);
                }
            }
        }
        let routine = self.routine_for(formals, ports, &values)?;
        let [start, end] = [self.routines[routine].start, self.routines[routine].end].map(|id| id.0);
        let mut arguments = Binding::new();
        for (slot, formal) in &self.cuts[start].now {
            arguments.extend(formal.bound_with_sizes_to(self.terms, &values[slot.0]));
        }
        let mut results = Binding::new();
        for slot in self.cuts[end].changing.clone() {
            let result = values[slot.0].unknown(self.terms, self.program.ints);
            results.extend(self.cuts[end].now[&slot].bound_to(self.terms, &result));
            self.save(&ports[slot.0].location, &result);
        }
        self.events.push(Event::Call(Box::new(Call { guard: self.guard, routine, arguments, results })));
        Ok(())
    }

    fn routine_for(&mut self, formals: Vec<Formal>, ports: &[Port], values: &[Value]) -> Result<usize> {
        let (procedure, is_inverse) = (self.frame().procedure, self.frame().is_inverse);
        let is_wanted = |known: &Signature| {
            known.procedure == procedure && known.is_inverse == is_inverse && known.formals == formals
        };
        if let Some(known) = self.signatures.iter().position(is_wanted) {
            return Ok(known);
        }
        if self.signatures.len() == MOST_ROUTINES {
            return Err(Obstacle("it reaches too many recursive procedures for the solver".to_owned()));
        }
        let (first, mut at_start, mut changing) = (self.terms.next_symbol(), Slots::new(), Vec::new());
        for (position, formal) in formals.iter().enumerate() {
            if formal.home == position {
                at_start.insert(
                    Slot(position),
                    values[position].unknown_with_sizes(self.terms, self.program.ints),
                );
            }
            if ports[position].may_change && !changing.contains(&Slot(formal.home)) {
                changing.push(Slot(formal.home));
            }
        }
        let (middle, mut at_end) = (self.terms.next_symbol(), at_start.clone());
        for slot in &changing {
            at_end.insert(*slot, at_start[slot].unknown(self.terms, self.program.ints));
        }
        let cut = |scope, own, now: &Slots, before, changing| Cut {
            scope,
            own,
            now: now.clone(),
            before,
            changing,
            origins: Vec::new(),
            clauses: Vec::new(),
            first_round: None,
        };
        let (start, end) = (CutId(self.cuts.len()), CutId(self.cuts.len() + 1));
        self.cuts.push(cut(
            first..middle,
            first,
            &at_start,
            Slots::new(),
            at_start.keys().copied().collect(),
        ));
        self.cuts.push(cut(first..self.terms.next_symbol(), middle, &at_end, at_start, changing));
        self.routines.push(Routine { start, end, events: Vec::new(), results: Binding::new() });
        self.signatures.push(Signature { procedure, is_inverse, formals });
        Ok(self.routines.len() - 1)
    }

    /// A routine's body may add more routines.
    pub(super) fn translate_routines(&mut self) -> Result<()> {
        self.is_in_entry = false;
        let mut routine = 0;
        while routine < self.routines.len() {
            self.translate_routine(routine)?;
            routine += 1;
        }
        Ok(())
    }

    fn translate_routine(&mut self, routine: usize) -> Result<()> {
        let Signature { procedure, is_inverse, formals } = self.signatures[routine].clone();
        let [start, end] = [self.routines[routine].start, self.routines[routine].end].map(|id| id.0);
        let (at_start, at_end) = (self.cuts[start].now.clone(), self.cuts[end].now.clone());
        self.slots = self.slots.max(formals.len());
        self.guard = Term::TRUE;
        self.frames.clear();
        self.globals.clear();
        self.finished_calls.clear();

        let (mut variables, mut tape) = (FxHashMap::default(), Vec::new());
        for Formal { variable, home, constant, .. } in formals {
            let location = Location { slot: Slot(home), indices: Vec::new(), constant };
            match variable {
                Some(id) if self.program[id].kind == VariableKind::Global => {
                    _ = self.globals.insert(id, location)
                }
                Some(id) => _ = variables.insert(id, location),
                None => tape.push(location.slot),
            }
        }
        self.tape = tape.try_into().ok();
        self.store = at_start.clone();
        self.enter(procedure, is_inverse, variables);
        self.guess_from_contract([start, end], &at_start, &at_end);

        self.statements(&self.program.body(procedure, is_inverse).statements)?;
        let changing = &self.cuts[end].changing;
        self.check_unchanged(&at_start, &self.store, changing)?;
        let results = changing.iter().flat_map(|slot| at_end[slot].bound_to(self.terms, &self.store[slot]));
        self.routines[routine].results = results.collect();
        self.routines[routine].events = std::mem::take(&mut self.events);
        Ok(())
    }

    /// Gives both cuts the clauses of the contract. An inverse body starts where the written one ends.
    fn guess_from_contract(&mut self, cuts: [usize; 2], at_start: &Slots, at_end: &Slots) {
        let (earlier, later) = if self.frame().is_inverse { (at_end, at_start) } else { (at_start, at_end) };
        self.frames[0].old = earlier.clone();
        for store in [earlier, later] {
            self.store = store.clone();
            let clauses = self.clauses_of_frames();
            for cut in cuts {
                self.cuts[cut].clauses.extend(&clauses);
            }
        }
        self.frames[0].old = at_start.clone();
        self.store = at_start.clone();
    }
}
