//! Which procedures call which.

use super::{Branch, ProcedureId, Program};
use crate::{Action, Argument};
use janus_syntax::{Dialect, TextRange};
use rustc_hash::FxHashSet;
use typed_index_collections::{TiVec, ti_vec};

impl Program {
    /// For each procedure, whether a run from `entry` can call it.
    pub fn reachable_from(&self, entry: ProcedureId) -> Vec<bool> {
        let mut reachable = self.table_of_procedures(false);
        let mut pending = vec![entry];
        while let Some(procedure) = pending.pop() {
            if !reachable[procedure] {
                reachable[procedure] = true;
                pending.extend(self.calls_in(procedure).map(|(callee, _)| callee));
            }
        }
        reachable.into()
    }

    /// The names of missing procedures that are called only in a branch of an `if`. Generated extended programs
    /// dispatch to abstract methods in branches that they never take, and must still run.
    pub(crate) fn doubtful_calls(&self) -> FxHashSet<TextRange> {
        let mut names = FxHashSet::default();
        if self.dialect != Dialect::Extended {
            return names;
        }
        for block in &self.blocks {
            let Action::Undefined(name) = self.steps[block.step].action else { continue };
            let mut around = self.contexts(block.exits[0]);
            if around.any(|context| matches!(context.branch, Branch::IfTrue | Branch::IfFalse)) {
                names.insert(name);
            }
        }
        names
    }

    /// A table that has `value` for each procedure.
    pub(crate) fn table_of_procedures<T: Clone>(&self, value: T) -> TiVec<ProcedureId, T> {
        ti_vec![value; self.procedures.len()]
    }

    pub(crate) fn actions_of(&self, procedure: ProcedureId) -> impl Iterator<Item = &Action> {
        self.steps[self[procedure].steps.clone()].iter().map(|step| &step.action)
    }

    pub(crate) fn calls_in(&self, caller: ProcedureId) -> impl Iterator<Item = (ProcedureId, &[Argument])> {
        self.actions_of(caller).filter_map(Action::as_call)
    }

    pub(crate) fn calls(&self) -> impl Iterator<Item = (ProcedureId, &[Argument])> {
        self.steps.iter().filter_map(|step| step.action.as_call())
    }

    /// Callees before their callers, except within a recursion.
    pub(crate) fn callees_first(&self) -> Vec<ProcedureId> {
        enum Visit {
            Enter(ProcedureId),
            Leave(ProcedureId),
        }
        let mut order = Vec::new();
        let mut seen = self.table_of_procedures(false);
        let mut pending: Vec<Visit> = self.procedures().map(Visit::Enter).collect();
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Enter(procedure) if seen[procedure] => {}
                Visit::Enter(procedure) => {
                    seen[procedure] = true;
                    pending.push(Visit::Leave(procedure));
                    pending.extend(self.calls_in(procedure).map(|(callee, _)| Visit::Enter(callee)));
                }
                Visit::Leave(procedure) => order.push(procedure),
            }
        }
        order
    }
}
