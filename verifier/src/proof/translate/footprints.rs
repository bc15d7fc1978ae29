//! What each procedure names and changes, through its calls too, and which procedures are recursive.

use crate::Contracts;
use crate::input::reachable;
use janus_analysis::{Action, Argument, Label, Operand, ProcedureId, Program, VariableId, VariableKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

pub(super) struct Footprints {
    of: FxHashMap<ProcedureId, Footprint>,
    pub uses_tape: bool,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Footprint {
    /// Also those that only a `requires` names.
    pub named: BTreeSet<VariableId>,
    pub changed: BTreeSet<VariableId>,
    called: FxHashSet<ProcedureId>,
}

impl Footprints {
    pub(super) fn new(program: &Program, contracts: &Contracts, entry: ProcedureId) -> Footprints {
        let procedures = reachable(program, entry);
        let of = procedures.iter().map(|&id| (id, Footprint::default())).collect();
        let mut labels = procedures.iter().flat_map(|&id| program.body(id, false).labels());
        let uses_tape = labels.any(|label| matches!(program.action(label), Action::Read(_)));
        let mut footprints = Footprints { of, uses_tape };
        loop {
            let mut has_grown = false;
            for &procedure in &procedures {
                let mut footprint = footprints.of_blocks(program, program.body(procedure, false).labels());
                for clause in &contracts.of(procedure).requires {
                    footprint.named.extend(clause.term.paths().iter().map(|path| path.variable));
                }
                has_grown |= footprint != *footprints.of(procedure);
                footprints.of.insert(procedure, footprint);
            }
            if !has_grown {
                return footprints;
            }
        }
    }

    pub(super) fn of(&self, procedure: ProcedureId) -> &Footprint {
        &self.of[&procedure]
    }

    pub(super) fn is_recursive(&self, procedure: ProcedureId) -> bool {
        self.of(procedure).called.contains(&procedure)
    }

    pub(super) fn of_blocks(&self, program: &Program, labels: impl Iterator<Item = Label>) -> Footprint {
        let mut footprint = Footprint::default();
        for label in labels {
            let action = program.action(label);
            footprint.named.extend(action.places().iter().map(|place| place.variable));
            match action {
                Action::Update { target, .. }
                | Action::Read(target)
                | Action::Push { item: Operand::Value(_), stack: target } => {
                    footprint.changed.insert(target.variable);
                }
                Action::Swap(first, second) | Action::Push { item: Operand::Place(first), stack: second } => {
                    footprint.changed.extend([first.variable, second.variable]);
                }
                Action::Call { callee, arguments } => {
                    self.add_call(program, *callee, arguments, &mut footprint)
                }
                Action::Skip
                | Action::Condition(_)
                | Action::Local(_)
                | Action::Assert(_)
                | Action::Restored(_)
                | Action::Fail(_)
                | Action::Print(_)
                | Action::Undefined(_)
                | Action::Invalid => {}
            }
        }
        footprint
    }

    fn add_call(
        &self,
        program: &Program,
        callee: ProcedureId,
        arguments: &[Argument],
        caller: &mut Footprint,
    ) {
        let inner = self.of(callee);
        let is_global = |id: &&VariableId| program[**id].kind == VariableKind::Global;
        caller.named.extend(inner.named.iter().filter(is_global));
        caller.changed.extend(inner.changed.iter().filter(is_global));
        caller.called.extend(inner.called.iter().chain([&callee]));
        for (argument, parameter) in arguments.iter().zip(&program[callee].parameters) {
            if let Argument::Reference(place) = argument
                && inner.changed.contains(parameter)
            {
                caller.changed.insert(place.variable);
            }
        }
    }
}
