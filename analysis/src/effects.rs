//! What each procedure may read and change outside itself, through its calls too.

use crate::*;
use janus_syntax::Dialect;

#[derive(Debug)]
pub struct Effects {
    procedures: Vec<Effect>,
}

/// Indexed by a parameter's position in the extended dialect, and by a global's number in the others.
#[derive(Clone, Debug, Default, PartialEq)]
struct Effect {
    reads: Bits,
    changes: Bits,
    /// Some call may pass it overlapping arguments.
    aliased: bool,
}

/// All indices from `SHARED` up share one bit, which bounds the memory and only overestimates.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Bits(Vec<u64>);

impl Bits {
    const SHARED: usize = 4095;

    pub(crate) fn insert(&mut self, index: usize) {
        let index = index.min(Self::SHARED);
        self.0.resize(self.0.len().max(index / 64 + 1), 0);
        self.0[index / 64] |= 1 << (index % 64);
    }

    pub(crate) fn contains(&self, index: usize) -> bool {
        let index = index.min(Self::SHARED);
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    pub(crate) fn unite(&mut self, other: &Bits) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }
}

impl Effects {
    pub(crate) fn of(program: &Program) -> Effects {
        let mut effects = Effects { procedures: vec![Effect::default(); program.procedures.len()] };
        let mut callers = vec![Vec::new(); program.procedures.len()];
        for caller in program.procedures() {
            program.calls_in(caller).for_each(|(callee, _)| callers[callee.index()].push(caller));
        }
        let mut queued = vec![true; program.procedures.len()];
        let mut queue = std::collections::VecDeque::from(program.callees_first());
        while let Some(procedure) = queue.pop_front() {
            queued[procedure.index()] = false;
            let effect = effects.summarise(program, procedure);
            if effect != effects.procedures[procedure.index()] {
                effects.procedures[procedure.index()] = effect;
                let idle = |caller: &&ProcedureId| !std::mem::replace(&mut queued[caller.index()], true);
                queue.extend(callers[procedure.index()].iter().filter(idle));
            }
        }
        effects.find_aliasing(program);
        effects
    }

    fn summarise(&self, program: &Program, procedure: ProcedureId) -> Effect {
        let mut effect = Effect::default();
        let note = |bits: &mut Bits, place: &Place| {
            outside_index(program, place.variable).map(|index| bits.insert(index))
        };
        for action in program.actions_of(procedure) {
            action.visit_reads(&mut |place, _| _ = note(&mut effect.reads, place));
            action.targets().for_each(|place| _ = note(&mut effect.changes, place));
            let Action::Call { callee, arguments } = action else { continue };
            let inner = &self.procedures[callee.index()];
            if program.dialect != Dialect::Extended {
                effect.reads.unite(&inner.reads);
                effect.changes.unite(&inner.changes);
            }
            for (position, place) in references(arguments) {
                if inner.reads.contains(position) {
                    note(&mut effect.reads, place);
                }
                if inner.changes.contains(position) {
                    note(&mut effect.changes, place);
                }
            }
        }
        effect
    }

    fn find_aliasing(&mut self, program: &Program) {
        let mut pending: Vec<ProcedureId> = program.procedures().collect();
        while let Some(caller) = pending.pop() {
            let inherited = self.procedures[caller.index()].aliased;
            for (callee, arguments) in program.calls_in(caller) {
                let mut passed: Vec<_> = references(arguments).map(|(_, place)| place.variable).collect();
                let parameters =
                    passed.iter().filter(|&&id| program[id].kind == VariableKind::Parameter).count();
                passed.sort_unstable();
                let overlaps =
                    inherited && parameters > 1 || passed.windows(2).any(|pair| pair[0] == pair[1]);
                if overlaps && !std::mem::replace(&mut self.procedures[callee.index()].aliased, true) {
                    pending.push(callee);
                }
            }
        }
    }

    /// Whether the procedure may read this parameter of its own, or this global.
    pub fn reads(&self, program: &Program, procedure: ProcedureId, variable: VariableId) -> bool {
        outside_index(program, variable)
            .is_some_and(|index| self.procedures[procedure.index()].reads.contains(index))
    }

    /// Whether the procedure may change this parameter of its own, or this global.
    pub fn changes(&self, program: &Program, procedure: ProcedureId, variable: VariableId) -> bool {
        outside_index(program, variable).is_some_and(|index| self.changed_by(procedure).contains(index))
    }

    pub(crate) fn changed_by(&self, procedure: ProcedureId) -> &Bits {
        &self.procedures[procedure.index()].changes
    }

    pub(crate) fn may_be_aliased(&self, procedure: ProcedureId) -> bool {
        self.procedures[procedure.index()].aliased
    }

    /// The reference arguments of a call that the callee may change.
    pub(crate) fn changed_arguments<'a>(
        &'a self,
        callee: ProcedureId,
        arguments: &'a [Argument],
    ) -> impl Iterator<Item = &'a Place> {
        references(arguments)
            .filter(move |(position, _)| self.changed_by(callee).contains(*position))
            .map(|(_, place)| place)
    }

    /// `occurrences` must be in order of position.
    pub(crate) fn mark_changed_arguments(&self, program: &Program, occurrences: &mut [Occurrence]) {
        let calls = program.procedures().flat_map(|caller| program.calls_in(caller));
        for place in calls.flat_map(|(callee, arguments)| self.changed_arguments(callee, arguments)) {
            if let Ok(found) =
                occurrences.binary_search_by_key(&place.range.start(), |name| name.range.start())
            {
                occurrences[found].access = Access::Write;
            }
        }
    }
}

fn references(arguments: &[Argument]) -> impl Iterator<Item = (usize, &Place)> {
    arguments.iter().enumerate().filter_map(|(position, argument)| Some((position, argument.reference()?)))
}

/// Where an effect records a variable that callers can see.
pub(crate) fn outside_index(program: &Program, id: VariableId) -> Option<usize> {
    let variable = &program[id];
    match (variable.kind, variable.owner) {
        (VariableKind::Parameter, Some(owner)) => {
            Some(id.index() - program[owner].parameters.first()?.index())
        }
        (VariableKind::Global, None) => Some(id.index()),
        _ => None,
    }
}
