//! `push` and `pop`.

use super::Lowerer;
use super::places::Shape;
use crate::{Access, Action, Operand, Type};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Dialect, Edit, SyntaxKind};

impl Lowerer<'_> {
    pub(super) fn push_or_pop(&mut self, node: &ast::StackStmt, keyword: SyntaxKind) -> Option<Action> {
        // Outside the extended dialect, the parser has said why this cannot be.
        if self.dialect != Dialect::Extended {
            return None;
        }
        let list = node.arg_list()?;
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
        let item = match self.as_place(&item) {
            Some(place) => self.cell(&place, Access::Write).map(Operand::Place),
            None => Some(Operand::Value(self.expression(Some(item), self.ints))),
        };
        let stack = self.place_of(&stack, Access::Write, "a stack", |shape| shape == Shape::Stack);
        Some(Action::Push { item: item?, stack: stack? })
    }

    fn names_stack(&self, node: &ast::Expr) -> bool {
        let variable = self.as_place(node).and_then(|place| self.names.get(&self.source[place.range()]));
        variable.is_some_and(|&id| {
            self.variable(id).ty == Type::Stack && self.definitions.record_of(id).is_none()
        })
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
}
