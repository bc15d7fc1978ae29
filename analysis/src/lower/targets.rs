//! What a statement changes must be no constant, and must not be read by that statement.

use super::Lowerer;
use super::places::Shape;
use crate::expression::Reading;
use crate::program::root_name;
use crate::{Action, Place};
use janus_syntax::{Code, Diagnostic, Dialect, TextRange};

impl Lowerer<'_> {
    pub(super) fn check_targets(&mut self, action: &Action) {
        for target in action.targets() {
            let variable = self.variable(target.variable);
            if variable.constant {
                let message =
                    format!("`{}` is a constant, so it cannot be changed", root_name(&variable.name));
                let error = Diagnostic::new(Code::ConstantChanged, target.range, message);
                self.report(error.with_related(variable.range, "declared here"));
            } else if let Some(read) = self.read_of(target, action) {
                let (name, changed) = (&variable.name, self.quote(target.range));
                let message = if self.dialect == Dialect::Core && !target.indices.is_empty() {
                    format!(
                        "`{name}` occurs in a statement that changes a cell of `{name}`, which the core dialect forbids: \
                         if it is the same cell, the old value is lost and the statement cannot be undone"
                    )
                } else {
                    format!(
                        "{changed} is read by the statement that changes it, so this could not be undone: \
                         going backwards needs the old value, which is gone"
                    )
                };
                let error = Diagnostic::new(Code::SelfReference, read, message);
                self.report(error.with_related(target.range, "changed here"));
            }
        }
    }

    /// Where the action reads `target`, if that is certain or the dialect forbids even the chance.
    fn read_of(&self, target: &Place, action: &Action) -> Option<TextRange> {
        // `pop` evaluates its other argument after it has taken the top, so both directions see one stack.
        if self.shape(target) == Shape::Stack {
            return None;
        }
        let any_occurrence = self.dialect == Dialect::Core || target.indices.is_empty();
        let mut found = None;
        action.visit_reads(&mut |read, reading| {
            let clashes = read.variable == target.variable
                && reading != Reading::Size
                && (any_occurrence || reading == Reading::Always && read.same(target));
            if clashes && found.is_none() {
                found = Some(read.range);
            }
        });
        found
    }
}
