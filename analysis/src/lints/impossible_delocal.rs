//! `impossible-delocal`: a local is known to end with another value than its `delocal` says.
//!
//! ```text
//! local int t = 1
//! t += 2
//! delocal int t = 1
//! ```

use super::changes::{Changes, Scope};
use super::warning_at;
use crate::{
    Action, Binary, Declaration, Expr, Initialiser, Int, Label, Program, Statement, Type, Update, VariableId,
};
use janus_syntax::{Code, Diagnostic, Width};

/// Only the innermost locals are followed, which keeps the check linear.
const FOLLOWED_LOCALS: usize = 16;

/// The open locals of one block, outermost first.
#[derive(Default)]
pub(super) struct Locals<'a>(Vec<Local<'a>>);

struct Local<'a> {
    variable: VariableId,
    opening: Label,
    value: Option<Sum<'a>>,
}

/// `base + offset`, as long as nothing that `base` reads has changed.
struct Sum<'a> {
    base: Option<&'a Expr>,
    offset: Int,
}

impl<'a> Locals<'a> {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Follows the values through one statement of the block, which makes `changes`.
    pub(super) fn follow(
        &mut self,
        scope: &Scope<'a>,
        statement: &Statement,
        changes: &Changes,
    ) -> Option<Diagnostic> {
        let program = scope.program;
        if let Statement::Block(label) = *statement
            && let Action::Local(declaration) = program.action(label)
        {
            let value = Sum::declared(program, declaration);
            if program[label].reversed {
                return check(program, &self.0.pop()?, label, value?);
            }
            if let Some(forgotten) = self.0.len().checked_sub(FOLLOWED_LOCALS) {
                self.0[forgotten].value = None;
            }
            self.0.push(Local { variable: declaration.variable, opening: label, value });
            return None;
        }
        for local in self.0.iter_mut().rev().take(FOLLOWED_LOCALS) {
            let Some(value) = local.value.take() else { continue };
            if changes.fails || value.base.is_some_and(|base| scope.affects(changes, base)) {
                continue;
            }
            let is_changed = scope.may_change(changes, local.variable);
            local.value = if is_changed { value.updated(program, statement) } else { Some(value) };
        }
        None
    }
}

impl<'a> Sum<'a> {
    fn declared(program: &Program, declaration: &'a Declaration) -> Option<Self> {
        let Type::Int(width) = program[declaration.variable].ty else { return None };
        let Initialiser::Value(value) = &declaration.value else {
            return Some(Sum { base: None, offset: Int::ZERO });
        };
        if let Some(offset) = value.constant() {
            return Some(Sum { base: None, offset });
        }
        if let Some((operator @ (Binary::Add | Binary::Subtract), [base, term])) = value.as_binary()
            && value.width == width
            && let Some(term) = term.constant()
        {
            return Some(Sum { base: Some(base), offset: operator.apply(&Int::ZERO, &term, width).ok()? });
        }
        Some(Sum { base: Some(value), offset: Int::ZERO })
    }

    /// The value after a statement that changes the local, if that is an update by a constant.
    fn updated(self, program: &Program, statement: &Statement) -> Option<Self> {
        let Statement::Block(label) = *statement else { return None };
        let Action::Update { operator, value, .. } = program.action(label) else { return None };
        let acts_on_offset = match operator {
            Update::Add => true,
            Update::Xor => self.base.is_none(),
            Update::Multiply => false,
        };
        if !acts_on_offset {
            return None;
        }
        let operator = operator.operator(program[label].reversed);
        let offset = operator.apply(&self.offset, &value.constant()?, Width::Unbounded).ok()?;
        Some(Sum { base: self.base, offset })
    }
}

fn check(program: &Program, local: &Local, delocal: Label, claimed: Sum) -> Option<Diagnostic> {
    let (known, variable) = (local.value.as_ref()?, &program[local.variable]);
    let offset = known.offset.clone().wrap(variable.ty.width());
    if offset == claimed.offset.wrap(variable.ty.width()) {
        return None;
    }
    let actual = match (known.base, claimed.base) {
        (None, None) => offset.abbreviated(),
        (Some(base), Some(claimed_base)) if base.same(claimed_base) => {
            let base = program.quote(base.range);
            if offset.is_zero() { base } else { format!("{base} plus {}", offset.abbreviated()) }
        }
        _ => return None,
    };
    let message = format!("`{}` is always {actual} here, so it cannot end with this value", variable.name);
    let warning = warning_at(program, Code::ImpossibleDelocal, delocal, message);
    Some(warning.with_related(program.range(local.opening), "it begins here"))
}
