//! Statements: which kind is lowered where, and those that need no file of their own.

use super::Lowerer;
use super::locals::Scope;
use crate::program::{Sense, Spelling, StepId};
use crate::{Access, Action, Compound, Statement, Update};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, SyntaxKind as K, SyntaxToken, TextRange, TextSize, Width};

impl<'a> Lowerer<'a> {
    /// Adds what `node` stands for to the block that is being read.
    pub(super) fn statement(&mut self, node: &ast::Stmt, scope: &mut Scope<'a>) {
        let range = node.range();
        let keyword = || flipping(node.syntax().first_token());
        let (action, spelling) = match node {
            ast::Stmt::Update(update) => (self.update(update), flipping(update.operator())),
            ast::Stmt::Call(call) => (self.call(call, node.keyword()), keyword()),
            ast::Stmt::Stack(operation) => (self.push_or_pop(operation, node.keyword()), keyword()),
            ast::Stmt::Skip(_) => (Some(Action::Skip), Spelling::Verbatim),
            ast::Stmt::Read(read) => {
                let text = &self.source[range];
                (self.read(read), Spelling::derived(text, format!("un{text}")))
            }
            ast::Stmt::Assert(assert) => {
                (Some(Action::Assert(self.expression(assert.condition(), self.ints))), Spelling::Verbatim)
            }
            ast::Stmt::Error(error) => (self.failure(error), Spelling::Verbatim),
            ast::Stmt::Print(print) => {
                (self.print(print, node.keyword()).map(Action::Print), Spelling::Verbatim)
            }

            // These need not be one block.
            ast::Stmt::Swap(swap) => return self.swap(swap, scope),
            ast::Stmt::If(conditional) => {
                return scope.statements.push(Statement::If(self.compound(conditional.parts(), range)));
            }
            ast::Stmt::Loop(repetition) => {
                return scope.statements.push(Statement::Loop(self.compound(repetition.parts(), range)));
            }
            ast::Stmt::Iterate(iterate) => {
                return scope.statements.extend(self.iterate(iterate).into_iter().flatten());
            }
            ast::Stmt::Local(list) if node.keyword() == K::DelocalKw => return self.delocal(list, scope),
            ast::Stmt::Local(list) => return self.local(list, scope),
            ast::Stmt::Decl(statement) => return self.block_scoped(statement, scope),
        };
        self.add_block(action, range, spelling, scope);
    }

    pub(super) fn add_block(
        &mut self,
        action: Option<Action>,
        range: TextRange,
        spelling: Spelling,
        scope: &mut Scope,
    ) {
        let action = action.unwrap_or(Action::Invalid);
        self.check_targets(&action);
        let is_reversed =
            matches!(spelling, Spelling::Flipping(_, K::MinusEq | K::SlashEq | K::UncallKw | K::PopKw));
        let sense = if is_reversed { Sense::Reversed } else { Sense::Plain };
        scope.statements.push(Statement::Block(self.step(action, sense, range, spelling)));
    }

    fn compound(&mut self, parts: ast::Compound, statement: TextRange) -> Box<Compound<StepId>> {
        let opening = self.condition(parts.opening, statement.start());
        let (first, second) = (self.block(parts.first), self.block(parts.second));
        Box::new(Compound { opening, first, second, closing: self.condition(parts.closing, statement.end()) })
    }

    fn condition(&mut self, node: Option<ast::Expr>, if_missing: TextSize) -> StepId {
        let range = node.as_ref().map_or(TextRange::empty(if_missing), AstNode::range);
        let condition = self.expression(node, self.ints);
        self.step(Action::Condition(condition), Sense::Plain, range, Spelling::Verbatim)
    }

    fn update(&mut self, node: &ast::UpdateStmt) -> Option<Action> {
        let target = node.target().and_then(|target| self.cell(&target, Access::Write));
        let value =
            self.value_for(node.value(), target.as_ref().map_or(self.ints, |target| self.width(target)));
        let operator = match node.operator()?.kind() {
            K::PlusEq | K::MinusEq => Update::Add,
            K::CaretEq => Update::Xor,
            K::StarEq | K::SlashEq => Update::Multiply,
            // The parser has reported an `=` or the like.
            _ => return None,
        };
        let (target, symbol) = (target?, node.operator()?);
        if self.width(&target) == Width::BOOL && operator != Update::Xor {
            let message =
                format!("{} is a `bool`, which only `^=` and `<=>` can change", self.quote(target.range));
            let error = Diagnostic::new(Code::TypeMismatch, symbol.text_range(), message);
            self.report(if operator == Update::Add { error.with_replacement("^=") } else { error });
        }
        Some(Action::Update { target, operator, value })
    }

    fn read(&mut self, node: &ast::ReadStmt) -> Option<Action> {
        Some(Action::Read(self.cell(&node.target()?, Access::Write)?))
    }
}

/// The spelling of a statement whose inverse has the inverse of this token.
fn flipping(token: Option<SyntaxToken>) -> Spelling {
    match token {
        Some(token) if token.kind().inverse() != token.kind() => {
            Spelling::Flipping(token.text_range(), token.kind())
        }
        _ => Spelling::Verbatim,
    }
}
