//! What each procedure may read and change outside itself, through its calls too.

use crate::{Access, Argument, Occurrence, Place, ProcedureId, Program, VariableId, VariableKind};
use fixedbitset::FixedBitSet;
use janus_syntax::Dialect;
use std::collections::VecDeque;
use typed_index_collections::TiVec;

#[derive(Debug)]
pub struct Effects {
    procedures: TiVec<ProcedureId, Effect>,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Effect {
    reads: OutsideSet,
    changes: OutsideSet,
    /// Some call may pass it overlapping arguments.
    aliased: bool,
}

/// A variable that a procedure's callers can see: a parameter by its position in the extended dialect, and a
/// global by its number in the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Outside(pub usize);

impl Outside {
    pub(crate) fn of(program: &Program, id: VariableId) -> Option<Outside> {
        let variable = &program[id];
        match (variable.kind, variable.owner) {
            (VariableKind::Parameter, Some(owner)) => {
                Some(Outside(id.index() - program[owner].parameters.first()?.index()))
            }
            (VariableKind::Global, None) => Some(Outside(id.index())),
            _ => None,
        }
    }

    /// The place that a call passes for this parameter.
    pub(crate) fn argument(self, arguments: &[Argument]) -> Option<&Place> {
        arguments[self.0].reference()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct OutsideSet(FixedBitSet);

impl OutsideSet {
    /// All variables from this one up share a bit, which bounds the memory and only overestimates.
    const LAST_BIT: usize = 4095;

    fn insert(&mut self, program: &Program, place: &Place) {
        if let Some(Outside(index)) = Outside::of(program, place.variable) {
            self.0.grow_and_insert(index.min(Self::LAST_BIT));
        }
    }

    pub(crate) fn contains(&self, Outside(index): Outside) -> bool {
        self.0.contains(index.min(Self::LAST_BIT))
    }

    pub(crate) fn unite(&mut self, other: &OutsideSet) {
        self.0.union_with(&other.0);
    }
}

impl Effects {
    /// Summarises each procedure again whenever a callee's summary has grown.
    pub(crate) fn of(program: &Program) -> Effects {
        let mut effects = Effects { procedures: program.table_of_procedures(Effect::default()) };
        let mut callers = program.table_of_procedures(Vec::new());
        for caller in program.procedures() {
            for (callee, _) in program.calls_in(caller) {
                callers[callee].push(caller);
            }
        }
        let mut is_queued = program.table_of_procedures(true);
        let mut queue = VecDeque::from(program.callees_first());
        while let Some(procedure) = queue.pop_front() {
            is_queued[procedure] = false;
            let effect = effects.summarise(program, procedure);
            if effect == effects.procedures[procedure] {
                continue;
            }
            effects.procedures[procedure] = effect;
            for &caller in &callers[procedure] {
                if !is_queued[caller] {
                    is_queued[caller] = true;
                    queue.push_back(caller);
                }
            }
        }
        effects.find_aliasing(program);
        effects
    }

    fn summarise(&self, program: &Program, procedure: ProcedureId) -> Effect {
        let mut effect = Effect::default();
        for action in program.actions_of(procedure) {
            action.visit_reads(&mut |place, _| effect.reads.insert(program, place));
            for target in action.targets() {
                effect.changes.insert(program, target);
            }
            let Some((callee, arguments)) = action.as_call() else { continue };
            let inner = &self.procedures[callee];
            if program.dialect != Dialect::Extended {
                effect.reads.unite(&inner.reads);
                effect.changes.unite(&inner.changes);
            }
            for (parameter, place) in references(arguments) {
                if inner.reads.contains(parameter) {
                    effect.reads.insert(program, place);
                }
                if inner.changes.contains(parameter) {
                    effect.changes.insert(program, place);
                }
            }
        }
        effect
    }

    fn find_aliasing(&mut self, program: &Program) {
        let mut pending: Vec<ProcedureId> = program.procedures().collect();
        while let Some(caller) = pending.pop() {
            let is_caller_aliased = self.procedures[caller].aliased;
            for (callee, arguments) in program.calls_in(caller) {
                let mut passed: Vec<_> = references(arguments).map(|(_, place)| place.variable).collect();
                passed.sort_unstable();
                let parameters = passed.iter().filter(|&&id| program[id].kind == VariableKind::Parameter);
                let passes_aliases = is_caller_aliased && parameters.count() > 1;
                let passes_one_twice = passed.windows(2).any(|pair| pair[0] == pair[1]);
                if (passes_aliases || passes_one_twice) && !self.procedures[callee].aliased {
                    self.procedures[callee].aliased = true;
                    pending.push(callee);
                }
            }
        }
    }

    /// Whether the procedure may read this parameter of its own, or this global.
    pub fn reads(&self, program: &Program, procedure: ProcedureId, variable: VariableId) -> bool {
        Outside::of(program, variable)
            .is_some_and(|outside| self.procedures[procedure].reads.contains(outside))
    }

    /// Whether the procedure may change this parameter of its own, or this global.
    pub fn changes(&self, program: &Program, procedure: ProcedureId, variable: VariableId) -> bool {
        Outside::of(program, variable).is_some_and(|outside| self.changed_by(procedure).contains(outside))
    }

    pub(crate) fn changed_by(&self, procedure: ProcedureId) -> &OutsideSet {
        &self.procedures[procedure].changes
    }

    pub(crate) fn may_be_aliased(&self, procedure: ProcedureId) -> bool {
        self.procedures[procedure].aliased
    }

    /// The reference arguments of a call that the callee may change.
    pub(crate) fn changed_arguments<'a>(
        &'a self,
        callee: ProcedureId,
        arguments: &'a [Argument],
    ) -> impl Iterator<Item = &'a Place> {
        let changed = self.changed_by(callee);
        references(arguments).filter(|&(parameter, _)| changed.contains(parameter)).map(|(_, place)| place)
    }

    /// `occurrences` must be in order of position.
    pub(crate) fn mark_changed_arguments(&self, program: &Program, occurrences: &mut [Occurrence]) {
        for place in program.calls().flat_map(|(callee, arguments)| self.changed_arguments(callee, arguments))
        {
            let start = place.range.start();
            if let Ok(found) = occurrences.binary_search_by_key(&start, |name| name.range.start()) {
                occurrences[found].access = Access::Write;
            }
        }
    }
}

fn references(arguments: &[Argument]) -> impl Iterator<Item = (Outside, &Place)> {
    let numbered = arguments.iter().enumerate();
    numbered.filter_map(|(position, argument)| Some((Outside(position), argument.reference()?)))
}
