//! Statements that open no scope, and the rule that what a statement changes it must not read.

use super::expressions::{Shape, as_place};
use super::*;
use crate::action::Reading;
use SyntaxKind as K;
use janus_syntax::Edit;

impl Lowerer<'_> {
    pub(super) fn statement(&mut self, node: &ast::Stmt) -> Statement<u32> {
        let range = node.range();
        let action = match node {
            ast::Stmt::If(conditional) => return Statement::If(self.compound(conditional.parts(), range)),
            ast::Stmt::Loop(repetition) => return Statement::Loop(self.compound(repetition.parts(), range)),
            ast::Stmt::Update(update) => self.update(update),
            ast::Stmt::Swap(swap) => self.swap(swap),
            ast::Stmt::Call(call) => self.call(call, node.keyword() == K::UncallKw),
            ast::Stmt::Stack(operation) => self.push_or_pop(operation, node.keyword()),
            ast::Stmt::Read(read) => {
                read.target().and_then(|target| self.cell(&target, Access::Write)).map(Action::Read)
            }
            ast::Stmt::Assert(assert) => Some(Action::Assert(self.expression(assert.condition(), self.ints))),
            ast::Stmt::Error(error) => self.failure(error),
            ast::Stmt::Print(print) => self.print(print, node.keyword()).map(Action::Print),
            _ => Some(Action::Skip),
        };
        let action = action.unwrap_or(Action::Invalid);
        self.check_targets(&action);

        let flipping = match node {
            ast::Stmt::Update(update) => update.operator().filter(|operator| operator.kind().is_update()),
            ast::Stmt::Call(_) | ast::Stmt::Stack(_) => node.syntax().first_token(),
            _ => None,
        };
        let reversed = flipping
            .as_ref()
            .is_some_and(|t| matches!(t.kind(), K::MinusEq | K::SlashEq | K::UncallKw | K::PopKw));
        let spelling = match (flipping, node) {
            (Some(token), _) => Spelling::Flipping(token.text_range(), token.kind()),
            (None, ast::Stmt::Read(_)) => derived(&self.source[range], format!("un{}", &self.source[range])),
            (None, _) => Spelling::Verbatim,
        };
        Statement::Block(self.step(action, reversed, range, spelling))
    }

    fn compound(&mut self, parts: ast::Compound, statement: TextRange) -> Box<Compound<u32>> {
        let opening = self.condition(parts.opening, statement.start());
        let (first, second) = (self.block(parts.first), self.block(parts.second));
        Box::new(Compound { opening, first, second, closing: self.condition(parts.closing, statement.end()) })
    }

    fn condition(&mut self, node: Option<ast::Expr>, if_missing: TextSize) -> u32 {
        let range = node.as_ref().map_or(TextRange::empty(if_missing), AstNode::range);
        let condition = self.expression(node, self.ints);
        self.step(Action::Condition(condition), false, range, Spelling::Verbatim)
    }

    fn update(&mut self, node: &ast::UpdateStmt) -> Option<Action> {
        let target = node.target().and_then(|target| self.cell(&target, Access::Write));
        let value =
            self.expression(node.value(), target.as_ref().map_or(self.ints, |target| self.width(target)));
        let operator = match node.operator()?.kind() {
            K::PlusEq | K::MinusEq => Update::Add,
            K::CaretEq => Update::Xor,
            K::StarEq | K::SlashEq => Update::Multiply,
            _ => return None,
        };
        Some(Action::Update { target: target?, operator, value })
    }

    fn swap(&mut self, node: &ast::SwapStmt) -> Option<Action> {
        let mut places = node.places().map(|place| self.place(&place, Access::Write));
        let (left, right) = (places.next().flatten(), places.next().flatten());
        let (left, right) = (left?, right?);
        let cell = self.width(&left);
        let ty = match self.shape(&left) {
            Shape::IntOrArray if self.shape(&right).may_be_int() => Type::Int(cell),
            Shape::Int => Type::Int(cell),
            Shape::Array(Some(sizes)) => Type::Array { cell, sizes: sizes.into(), any_rank: false },
            Shape::Array(None) | Shape::IntOrArray => {
                Type::Array { cell, sizes: Box::default(), any_rank: true }
            }
            Shape::Sparse => Type::Sparse(cell),
            Shape::Stack => Type::Stack,
        };
        if !self.check_compatible(&right, &ty, &self.quote(left.range)) {
            return None;
        }
        if self.dialect != Dialect::Extended && ty != Type::Int(cell) {
            let message = format!(
                "swapping whole arrays belongs to the extended dialect, and this file is {}",
                self.dialect
            );
            self.error(Code::OtherDialect, node.range(), message);
        } else if left.same(&right) {
            let message = format!(
                "{} is swapped with itself; a swap needs two different places",
                self.quote(left.range)
            );
            self.error(Code::SelfReference, right.range, message);
        }
        Some(Action::Swap(left, right))
    }

    fn push_or_pop(&mut self, node: &ast::StackStmt, keyword: SyntaxKind) -> Option<Action> {
        let list = node.arg_list().filter(|_| self.dialect == Dialect::Extended)?;
        let Ok([item, stack]) = <[ast::Expr; 2]>::try_from(list.arguments().collect::<Vec<_>>()) else {
            self.resolve_quietly(list.syntax());
            let message = format!("`{0}` takes a value and a stack: `{0}(x, s)`", keyword.text());
            self.wrong_count(&list, Diagnostic::new(Code::ArgumentCount, list.range(), message));
            return None;
        };
        let (item, stack) = if self.names_stack(&item) && !self.names_stack(&stack) {
            self.report_wrong_order(&list, keyword, &item, &stack);
            (stack, item)
        } else {
            (item, stack)
        };
        let item = match as_place(&item) {
            Some(place) => self.cell(&place, Access::Write).map(Operand::Place),
            None => Some(Operand::Value(self.expression(Some(item), self.ints))),
        };
        let stack = self.place_of(&stack, Access::Write, "a stack", |shape| shape == Shape::Stack);
        Some(Action::Push { item: item?, stack: stack? })
    }

    fn names_stack(&self, node: &ast::Expr) -> bool {
        let variable = as_place(node).and_then(|place| self.names.get(&self.source[place.range()]));
        variable.is_some_and(|&id| self.variable(id).ty == Type::Stack)
    }

    fn report_wrong_order(
        &mut self,
        list: &ast::ArgList,
        keyword: SyntaxKind,
        stack: &ast::Expr,
        item: &ast::Expr,
    ) {
        let (stack, item) = (stack.range(), item.range());
        let message = format!(
            "the arguments of `{}` are in the wrong order: the value comes first, and then the stack {}",
            keyword.text(),
            self.quote(stack)
        );
        let edits = [Edit::replace(stack, &self.source[item]), Edit::replace(item, &self.source[stack])];
        self.report(
            Diagnostic::new(Code::TypeMismatch, list.range(), message).with_fix("Swap the arguments", edits),
        );
    }

    fn check_targets(&mut self, action: &Action) {
        for target in action.targets() {
            let variable = self.variable(target.variable);
            if variable.constant {
                let message = format!("`{}` is a constant, so it cannot be changed", variable.name);
                let error = Diagnostic::new(Code::ConstantChanged, target.range, message);
                self.report(error.with_related(variable.range, "declared here"));
            } else if let Some(read) = self.read_of(target, action) {
                let (name, changed) = (&variable.name, self.quote(target.range));
                let message = match self.dialect == Dialect::Core && !target.indices.is_empty() {
                    true => format!(
                        "`{name}` occurs in a statement that changes a cell of `{name}`, which the core dialect forbids: \
                         if it is the same cell, the old value is lost and the statement cannot be undone"
                    ),
                    false => format!(
                        "{changed} is read by the statement that changes it, so this could not be undone: \
                         going backwards needs the old value, which is gone"
                    ),
                };
                self.report(
                    Diagnostic::new(Code::SelfReference, read, message)
                        .with_related(target.range, "changed here"),
                );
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
            found = found.or(clashes.then_some(read.range));
        });
        found
    }
}
