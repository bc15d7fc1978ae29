//! Loops: written out round by round, or cut at their `from`.

use super::{Obstacle, Plan, Result, Translator};
use crate::Clause;
use crate::proof::system::{Cut, CutId, Event, Loop, Slot, Slots};
use crate::proof::term::{Binding, Symbol, Term};
use janus_analysis::{Compound, Label};

/// A loop with more rounds than this is cut even if their number is known.
const MOST_KNOWN_ROUNDS: usize = 64;

impl<'a> Translator<'a> {
    pub(super) fn repetition(&mut self, repetition: &Compound) -> Result<()> {
        let range = self.program.range(repetition.opening);
        self.require_clauses(self.hints(repetition), "{} holds on entering its loop")?;
        let assertion = self.condition(repetition.opening)?;
        self.require(assertion, "{} is true on entering the loop", range);
        if let Some(bound) = self.plan.bound() {
            return self.unroll(repetition, bound);
        }
        if self.plan == Plan::CutUnknown && self.unroll_known(repetition)? {
            self.has_unrolled = true;
            return Ok(());
        }
        self.cut(repetition)
    }

    /// The `invariant` clauses, which are a part of the claim in the procedure to be proved.
    fn hints(&self, repetition: &Compound) -> &'a [Clause] {
        if self.is_at_top() { self.written_hints(repetition) } else { &[] }
    }

    fn written_hints(&self, repetition: &Compound) -> &'a [Clause] {
        let invariants = &self.contracts.of(self.frame().procedure).invariants;
        invariants.get(&repetition.opening).map_or(&[], Vec::as_slice)
    }

    /// From a false `until` to just after the `from`.
    fn go_round(&mut self, repetition: &Compound) -> Result<()> {
        self.spend()?;
        self.statements(&repetition.second)?;
        self.require_clauses(self.hints(repetition), "{} holds after each round")?;
        let assertion = self.condition(repetition.opening)?;
        self.require_not(assertion, "{} is false after each round", self.program.range(repetition.opening));
        Ok(())
    }

    fn unroll(&mut self, repetition: &Compound, bound: usize) -> Result<()> {
        let (outer, mut exits) = (self.guard, Vec::new());
        loop {
            self.statements(&repetition.first)?;
            let exit = self.condition(repetition.closing)?;
            let stays = self.terms.not(exit);
            let guard = self.terms.and(self.guard, stays);
            if guard == Term::FALSE {
                break;
            }
            if exit != Term::FALSE {
                if exits.len() == bound {
                    self.give_up_where(stays);
                    break;
                }
                exits.push((exit, self.store.clone()));
            }
            self.guard = guard;
            self.go_round(repetition)?;
        }
        self.guard = outer;
        for (exit, store) in exits.iter().rev() {
            self.join(*exit, store);
        }
        Ok(())
    }

    /// Writes the loop out if no test depends on the input. Otherwise changes nothing, and returns false.
    fn unroll_known(&mut self, repetition: &Compound) -> Result<bool> {
        let (store, finished_calls) = (self.store.clone(), self.finished_calls.clone());
        let (events, writes, had_unrolled) = (self.events.len(), self.writes.len(), self.has_unrolled);
        for _ in 0..=MOST_KNOWN_ROUNDS {
            self.statements(&repetition.first)?;
            match self.condition(repetition.closing)? {
                Term::TRUE => return Ok(true),
                Term::FALSE => self.go_round(repetition)?,
                _ => break,
            }
        }
        (self.store, self.finished_calls, self.has_unrolled) = (store, finished_calls, had_unrolled);
        self.events.truncate(events);
        self.writes.truncate(writes);
        Ok(false)
    }

    fn cut(&mut self, repetition: &Compound) -> Result<()> {
        let (before, changing) = (self.store.clone(), self.changed_by(repetition));
        let own = self.terms.next_symbol();
        for slot in &changing {
            self.store.insert(*slot, before[slot].unknown(self.terms, self.program.ints));
        }
        let head = self.store.clone();
        let outer_events = std::mem::take(&mut self.events);
        let outer_writes = std::mem::take(&mut self.writes);
        let cut = self.loop_cut(repetition, own, &before, &changing)?;

        self.statements(&repetition.first)?;
        let exit = self.condition(repetition.closing)?;
        let (first, first_writes) = (std::mem::take(&mut self.events), std::mem::take(&mut self.writes));
        let (at_exit, guard, finished_calls) = (self.store.clone(), self.guard, self.finished_calls.clone());

        let stays = self.terms.not(exit);
        self.guard = self.terms.and(guard, stays);
        self.go_round(repetition)?;
        let second = std::mem::replace(&mut self.events, outer_events);
        let writes = [first_writes, std::mem::replace(&mut self.writes, outer_writes)];
        let after = std::mem::replace(&mut self.store, at_exit);
        (self.guard, self.finished_calls) = (guard, finished_calls);

        self.check_unchanged(&head, &after, &changing)?;
        let [entry, next] = [&before, &after].map(|store| -> Binding {
            changing.iter().flat_map(|slot| head[slot].bound_to(self.terms, &store[slot])).collect()
        });
        self.events.push(Event::Loop(Box::new(Loop {
            guard,
            cut,
            entry,
            next,
            first,
            exit,
            second,
            writes,
        })));
        Ok(())
    }

    fn changed_by(&self, repetition: &Compound) -> Vec<Slot> {
        let labels = (repetition.opening.index()..=repetition.closing.index()).map(Label::from);
        let changed = self.footprints.of_blocks(self.program, labels).changed;
        let mut slots: Vec<Slot> = changed.iter().filter_map(|&id| Some(self.lookup(id)?.slot)).collect();
        slots.extend(self.tape.into_iter().flatten());
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    /// A proof would be wrong if a variable that changes were taken for one that does not.
    pub(super) fn check_unchanged(&self, before: &Slots, after: &Slots, changing: &[Slot]) -> Result<()> {
        if before.iter().all(|(slot, value)| changing.contains(slot) || after.get(slot) == Some(value)) {
            return Ok(());
        }
        Err(Obstacle("it changes a variable in a way that the prover does not follow".to_owned()))
    }

    /// Describes the head of a loop, and assumes there what each arrival has been required to meet.
    fn loop_cut(
        &mut self,
        repetition: &Compound,
        own: Symbol,
        before: &Slots,
        changing: &[Slot],
    ) -> Result<CutId> {
        let first_round = self.condition(repetition.opening)?;
        for event in &mut self.events {
            if let Event::Require(premise, _) = *event {
                *event = Event::Assume(premise);
            }
        }
        let hints = self.all_hold(self.hints(repetition))?;
        self.assume(hints);

        let mut clauses = self.clauses_of_frames();
        clauses.extend(self.all_hold(self.written_hints(repetition)).ok());
        self.cuts.push(Cut {
            scope: Symbol::FIRST..self.terms.next_symbol(),
            own,
            now: self.store.clone(),
            before: before.clone(),
            changing: changing.to_vec(),
            origins: self.frames.iter().flat_map(|frame| frame.old.values().cloned()).collect(),
            clauses,
            first_round: Some(first_round),
        });
        Ok(CutId(self.cuts.len() - 1))
    }

    /// The contracts of the running procedures, read in the current store.
    pub(super) fn clauses_of_frames(&mut self) -> Vec<Term> {
        let (mut clauses, mut inner_frames) = (Vec::new(), Vec::new());
        while let Some(frame) = self.frames.last() {
            let contract = self.contracts.of(frame.procedure);
            for clause in contract.requires.iter().chain(&contract.ensures) {
                clauses.extend(self.holds(&clause.term).ok());
            }
            inner_frames.extend(self.frames.pop());
        }
        self.frames.extend(inner_frames.into_iter().rev());
        clauses
    }
}
