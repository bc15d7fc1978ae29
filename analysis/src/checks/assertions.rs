//! Assertions and `delocal` values that cannot hold, because nothing changes what they depend on.

use crate::action::Reading;
use crate::effects::Bits;
use crate::*;
use janus_syntax::Width;
use rustc_hash::FxHashSet;

pub(crate) fn assertions(program: &Program, effects: &Effects, diagnostics: &mut Vec<Diagnostic>) {
    for procedure in program.procedures().filter(|&id| !program[id].has_errors) {
        let mut checker =
            Checker { program, effects, diagnostics, aliased: effects.may_be_aliased(procedure) };
        checker.sequence(&program.body(procedure, false).statements);
    }
}

struct Checker<'a> {
    program: &'a Program,
    effects: &'a Effects,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// Changing one parameter may change another.
    aliased: bool,
}

/// What some statements may change.
#[derive(Default)]
struct Changes {
    variables: FxHashSet<VariableId>,
    /// Globals that callees change.
    globals: Bits,
    any_parameter: bool,
    /// They contain `error`, so the author may not mean them to reach their end.
    fails: bool,
}

/// A local integer whose value is `base + offset`, as long as nothing that `base` reads has changed.
struct Tracked<'a> {
    variable: VariableId,
    value: Option<(Option<&'a Expr>, Int)>,
    opening: Label,
}

/// Only the innermost locals are followed, which keeps the check linear.
const TRACKED_LOCALS: usize = 16;

impl Changes {
    fn absorb(&mut self, mut other: Changes) {
        if other.variables.len() > self.variables.len() {
            std::mem::swap(&mut self.variables, &mut other.variables);
        }
        self.variables.extend(other.variables);
        self.globals.unite(&other.globals);
        self.any_parameter |= other.any_parameter;
        self.fails |= other.fails;
    }
}

impl<'a> Checker<'a> {
    fn sequence(&mut self, statements: &[Statement]) -> Changes {
        let mut all = Changes::default();
        let mut locals = Vec::new();
        for statement in statements {
            let changes = match statement {
                Statement::Block(label) if locals.is_empty() => {
                    self.add_block(*label, &mut all);
                    Changes::default()
                }
                Statement::Block(label) => {
                    let mut changes = Changes::default();
                    self.add_block(*label, &mut changes);
                    changes
                }
                Statement::If(parts) => self.conditional(parts),
                Statement::Loop(parts) => self.repetition(parts),
            };
            self.track(statement, &changes, &mut locals);
            all.absorb(changes);
        }
        all
    }

    fn add_block(&self, label: Label, changes: &mut Changes) {
        let action = self.program.action(label);
        changes.fails |= matches!(action, Action::Fail(_) | Action::Undefined(_));
        let mut add = |place: &Place| {
            changes.variables.insert(place.variable);
            changes.any_parameter |= self.program[place.variable].kind == VariableKind::Parameter;
        };
        action.targets().for_each(&mut add);
        if let Action::Call { callee, arguments } = action {
            self.effects.changed_arguments(*callee, arguments).for_each(add);
            if self.program.dialect != janus_syntax::Dialect::Extended {
                changes.globals.unite(self.effects.changed_by(*callee));
            }
        }
    }

    fn may_change(&self, changes: &Changes, id: VariableId) -> bool {
        changes.variables.contains(&id)
            || changes.globals.contains(id.index())
            || self.aliased && changes.any_parameter && self.program[id].kind == VariableKind::Parameter
    }

    fn affects(&self, changes: &Changes, expression: &Expr) -> bool {
        let mut affected = false;
        expression
            .visit(Reading::Always, &mut |place, _| affected |= self.may_change(changes, place.variable));
        affected
    }

    fn conditions(&self, parts: &Compound) -> Option<[&'a Expr; 2]> {
        match [parts.opening, parts.closing].map(|label| self.program.action(label)) {
            [Action::Condition(opening), Action::Condition(closing)] => Some([opening, closing]),
            _ => None,
        }
    }

    fn warn(&mut self, code: Code, at: Label, message: String, (other, note): (Label, &str)) {
        let warning = Diagnostic::new(code, self.program.range(at), message);
        self.diagnostics.push(warning.with_related(self.program.range(other), note));
    }

    fn repetition(&mut self, parts: &Compound) -> Changes {
        let first = self.sequence(&parts.first);
        let Some([assertion, test]) = self.conditions(parts) else { return first };
        let always_leaves = test.constant().is_some_and(|value| !value.is_zero())
            || assertion.same(test) && !self.affects(&first, test);
        let mut changes = self.sequence(&parts.second);
        changes.absorb(first);
        if always_leaves || changes.fails {
            return changes;
        }
        if !self.affects(&changes, assertion) {
            let message = "nothing in the loop changes this assertion, so a second round fails: \
                           it must be true on entry and false on every later round";
            self.warn(
                Code::ConstantFrom,
                parts.opening,
                message.to_owned(),
                (parts.closing, "the loop ends here"),
            );
        }
        if !self.affects(&changes, test) {
            let message =
                "nothing in the loop changes this test, so the loop ends in its first round or never";
            self.warn(
                Code::ConstantUntil,
                parts.closing,
                message.to_owned(),
                (parts.opening, "the loop starts here"),
            );
        }
        changes
    }

    fn conditional(&mut self, parts: &Compound) -> Changes {
        let [mut then, otherwise] = [&parts.first, &parts.second].map(|branch| self.sequence(branch));
        if let Some([test, assertion]) = self.conditions(parts) {
            // `if x = 0 then x += 1 fi x != 0` is a way of saying that the omitted branch is never taken.
            let is_untouched = !self.affects(&then, test) && !self.affects(&otherwise, test);
            let is_meant =
                |truth: bool| is_untouched || !if truth { &parts.first } else { &parts.second }.is_empty();
            let contradicts = |(changes, truth): &(&Changes, bool)| {
                is_meant(*truth)
                    && !changes.fails
                    && !self.affects(changes, test)
                    && exclusive(test, assertion, *truth)
            };
            if let Some((_, truth)) = [(&then, true), (&otherwise, false)].into_iter().find(contradicts) {
                let branch = if truth { "then" } else { "else" };
                let message = format!(
                    "this must be {truth} after the `{branch}` branch, but it cannot be: the test {} was {truth}, \
                     and the branch changes nothing in it",
                    self.program.quote(self.program.range(parts.opening))
                );
                self.warn(Code::Contradiction, parts.closing, message, (parts.opening, "the test"));
            }
        }
        then.absorb(otherwise);
        then
    }

    /// Follows the values of the block's own locals through one statement.
    fn track(&mut self, statement: &Statement, changes: &Changes, locals: &mut Vec<Tracked<'a>>) {
        let block = if let Statement::Block(label) = statement {
            Some((*label, self.program.action(*label)))
        } else {
            None
        };
        if let Some((label, Action::Local(declaration))) = block {
            let (variable, value) = (declaration.variable, self.linear_value(declaration));
            if !self.program[label].reversed {
                if let Some(forgotten) = locals.len().checked_sub(TRACKED_LOCALS) {
                    locals[forgotten].value = None;
                }
                locals.push(Tracked { variable, value, opening: label });
            } else if let Some(local) = locals.pop() {
                self.check_delocal(&local, label, value);
            }
            return;
        }
        for local in locals.iter_mut().rev().take(TRACKED_LOCALS) {
            let Some((base, offset)) = local.value.take() else { continue };
            let offset = match block {
                _ if changes.fails || base.is_some_and(|base| self.affects(changes, base)) => None,
                _ if !self.may_change(changes, local.variable) => Some(offset),
                Some((label, Action::Update { operator, value, .. }))
                    if *operator == Update::Add || *operator == Update::Xor && base.is_none() =>
                {
                    let operator = operator.operator(self.program[label].reversed);
                    value.constant().and_then(|value| operator.apply(&offset, &value, Width::Unbounded).ok())
                }
                _ => None,
            };
            local.value = offset.map(|offset| (base, offset));
        }
    }

    fn linear_value(&self, declaration: &'a Declaration) -> Option<(Option<&'a Expr>, Int)> {
        let Type::Int(width) = self.program[declaration.variable].ty else { return None };
        let Initialiser::Value(value) = &declaration.value else { return Some((None, Int::ZERO)) };
        if let Some(constant) = value.constant() {
            return Some((None, constant));
        }
        if let ExprKind::Binary(operator @ (Binary::Add | Binary::Subtract), operands) = &value.kind
            && let Some(constant) = operands[1].constant().filter(|_| value.width == width)
        {
            return Some((Some(&operands[0]), operator.apply(&Int::ZERO, &constant, width).ok()?));
        }
        Some((Some(value), Int::ZERO))
    }

    fn check_delocal(&mut self, local: &Tracked, label: Label, claimed: Option<(Option<&Expr>, Int)>) {
        let (Some((base, offset)), Some((claimed_base, claimed))) = (&local.value, claimed) else { return };
        let Variable { name, ty, .. } = &self.program[local.variable];
        let (offset, claimed) = (offset.clone().wrap(ty.width()), claimed.wrap(ty.width()));
        let actual = match (base, claimed_base) {
            (None, None) => offset.abbreviated(),
            (Some(base), Some(other)) if base.same(other) => {
                let base = self.program.quote(base.range);
                if offset.is_zero() { base } else { format!("{base} plus {}", offset.abbreviated()) }
            }
            _ => return,
        };
        if offset != claimed {
            let message = format!("`{name}` is always {actual} here, so it cannot end with this value");
            self.warn(Code::ImpossibleDelocal, label, message, (local.opening, "it begins here"));
        }
    }
}

/// Whether, in one store, the two conditions cannot both have the value `truth`.
fn exclusive(a: &Expr, b: &Expr, truth: bool) -> bool {
    let (a, b) = (Comparison::of(a, truth), Comparison::of(b, truth));
    if a.left.constant().is_some() || !a.left.same(b.left) {
        return false;
    }
    let bound = |comparison: &Comparison| comparison.right.map_or(Some(0), |right| right.constant()?.small());
    match (bound(&a), bound(&b), a.right, b.right) {
        (Some(p), Some(q), ..) => {
            let holds =
                |c: &Comparison, bound: i64, x: i128| c.outcomes[(x.cmp(&bound.into()) as i8 + 1) as usize];
            let mut samples =
                [p, q].into_iter().flat_map(|bound| [-1, 0, 1].map(|near| i128::from(bound) + near));
            !samples.any(|x| holds(&a, p, x) && holds(&b, q, x))
        }
        (_, _, Some(p), Some(q)) => p.same(q) && !(0..3).any(|order| a.outcomes[order] && b.outcomes[order]),
        _ => false,
    }
}

/// `left` compared with `right`, or with zero.
struct Comparison<'a> {
    left: &'a Expr,
    right: Option<&'a Expr>,
    outcomes: [bool; 3],
}

impl<'a> Comparison<'a> {
    fn of(condition: &'a Expr, truth: bool) -> Self {
        let (left, right, outcomes) = match &condition.kind {
            ExprKind::Unary(Unary::Not, operand) => return Self::of(operand, !truth),
            ExprKind::Binary(operator, sides) if let Some(outcomes) = operator.outcomes() => {
                (&sides[0], Some(&sides[1]), outcomes)
            }
            _ => (condition, None, [true, false, true]),
        };
        Comparison { left, right, outcomes: outcomes.map(|holds| holds == truth) }
    }
}
