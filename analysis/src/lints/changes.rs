//! What some statements may change, for the lints on assertions.

use crate::effects::{Outside, OutsideSet};
use crate::expression::Reading;
use crate::{Action, Compound, Effects, Expr, Label, Place, ProcedureId, Program, VariableId, VariableKind};
use janus_syntax::Dialect;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Changes {
    variables: FxHashSet<VariableId>,
    /// Globals that callees change.
    globals: OutsideSet,
    any_parameter: bool,
    /// The statements contain `error`, so the author may not mean them to reach their end.
    pub fails: bool,
}

impl Changes {
    pub(super) fn absorb(&mut self, mut other: Changes) {
        // Moving the smaller set keeps deep nesting from taking quadratic time.
        if other.variables.len() > self.variables.len() {
            std::mem::swap(&mut self.variables, &mut other.variables);
        }
        self.variables.extend(other.variables);
        self.globals.unite(&other.globals);
        self.any_parameter |= other.any_parameter;
        self.fails |= other.fails;
    }
}

/// The procedure that is being checked.
pub(super) struct Scope<'a> {
    pub program: &'a Program,
    effects: &'a Effects,
    /// Changing one parameter may change another.
    is_aliased: bool,
}

impl<'a> Scope<'a> {
    pub(super) fn of(program: &'a Program, effects: &'a Effects, procedure: ProcedureId) -> Self {
        Scope { program, effects, is_aliased: effects.may_be_aliased(procedure) }
    }

    pub(super) fn add_block(&self, label: Label, changes: &mut Changes) {
        let action = self.program.action(label);
        changes.fails |= matches!(action, Action::Fail(_) | Action::Undefined(_));
        for target in action.targets() {
            self.add_place(target, changes);
        }
        let Some((callee, arguments)) = action.as_call() else { return };
        for argument in self.effects.changed_arguments(callee, arguments) {
            self.add_place(argument, changes);
        }
        if self.program.dialect != Dialect::Extended {
            changes.globals.unite(self.effects.changed_by(callee));
        }
    }

    fn add_place(&self, place: &Place, changes: &mut Changes) {
        changes.variables.insert(place.variable);
        changes.any_parameter |= self.program[place.variable].kind == VariableKind::Parameter;
    }

    pub(super) fn may_change(&self, changes: &Changes, id: VariableId) -> bool {
        let is_parameter = self.program[id].kind == VariableKind::Parameter;
        changes.variables.contains(&id)
            || changes.globals.contains(Outside(id.index()))
            || self.is_aliased && changes.any_parameter && is_parameter
    }

    pub(super) fn affects(&self, changes: &Changes, expression: &Expr) -> bool {
        let mut is_affected = false;
        expression.visit_reads(Reading::Always, &mut |place, _| {
            is_affected |= self.may_change(changes, place.variable);
        });
        is_affected
    }

    /// The opening and the closing condition.
    pub(super) fn conditions(&self, parts: &Compound) -> Option<[&'a Expr; 2]> {
        let Action::Condition(opening) = self.program.action(parts.opening) else { return None };
        let Action::Condition(closing) = self.program.action(parts.closing) else { return None };
        Some([opening, closing])
    }
}
