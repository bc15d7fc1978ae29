//! Sequences and statements. A comment moves with the statement that it is above or after.

use super::{Callees, Inverter};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{SyntaxToken, TextRange, with_comments};

impl Inverter<'_> {
    pub(super) fn block(&mut self, block: &ast::Block) {
        self.statements(&block.statements().collect::<Vec<_>>());
    }

    /// An `ancilla` or a `constant` that comes first lasts to the end, so it stays as it is.
    pub(super) fn statements(&mut self, statements: &[ast::Stmt]) {
        let leading = statements.iter().take_while(|statement| matches!(statement, ast::Stmt::Decl(_)));
        let (kept, rest) = statements.split_at(leading.count());
        for statement in kept {
            self.kept_ancilla(statement);
        }
        self.reversed(rest);
    }

    /// I[[s₁ s₂]] = I[[s₂]] I[[s₁]].
    pub(super) fn reversed(&mut self, statements: &[ast::Stmt]) {
        let extents: Vec<TextRange> = statements.iter().map(with_comments).collect();
        let (Some(first), Some(last)) = (extents.first(), extents.last()) else { return };
        let indented_like = statements[0].range().start();
        let has_comments = |index: usize| extents[index] != statements[index].range();
        let ancillas = self.ancilla_ends(statements);

        self.writer.copy_until(first.start());
        for ancilla in &ancillas.at_end {
            self.reopen_ancilla(ancilla);
            self.writer.new_line(indented_like);
        }
        for (index, statement) in statements.iter().enumerate().rev() {
            self.writer.skip_to(extents[index].start());
            self.statement(statement, extents[index], ancillas.at_statement(index));
            self.writer.copy_until(extents[index].end());
            let Some(next) = index.checked_sub(1) else { break };

            // What stood between the two statements still does.
            self.writer.skip_to(extents[next].end());
            if (has_comments(index) || has_comments(next)) && !self.writer.is_at_line_end() {
                self.writer.new_line(indented_like);
                let gap = &self.program.source[TextRange::new(extents[next].end(), extents[index].start())];
                self.writer.push(gap.trim_start());
            } else {
                self.writer.copy_until(extents[index].start());
            }
        }
        self.writer.skip_to(last.end());
        if has_comments(0) && !self.writer.is_at_line_end() {
            self.writer.new_line(indented_like);
        }
    }

    /// `extent` is the statement with its comments, and `ancillas` are those that end with it.
    fn statement(&mut self, statement: &ast::Stmt, extent: TextRange, ancillas: &[ast::Decl]) {
        self.writer.copy_until(statement.range().start());
        let keyword = statement.syntax().first_token();
        match statement {
            ast::Stmt::Update(update) => self.simple(statement, update.operator()),
            ast::Stmt::Stack(_) => self.simple(statement, keyword),
            ast::Stmt::Call(_) => match self.callees {
                Callees::Unchanged => self.simple(statement, keyword),
                Callees::Inverted => self.simple(statement, None),
            },
            ast::Stmt::Swap(_)
            | ast::Stmt::Skip(_)
            | ast::Stmt::Assert(_)
            | ast::Stmt::Error(_)
            | ast::Stmt::Print(_)
            | ast::Stmt::Read(_) => self.simple(statement, None),
            ast::Stmt::If(conditional) => self.compound(conditional.parts()),
            ast::Stmt::Loop(repetition) => self.compound(repetition.parts()),
            ast::Stmt::Iterate(iterate) => self.iterate(iterate),
            ast::Stmt::Local(list) => self.local_list(list, extent, ancillas),
            ast::Stmt::Decl(ancilla) => self.close_ancilla(ancilla),
        }
    }

    /// A statement of one block, in whose inverse only the token `flipped` changes.
    fn simple(&mut self, statement: &ast::Stmt, flipped: Option<SyntaxToken>) {
        self.mirror(self.origins.block(statement.range()), |writer| {
            if let Some(token) = flipped
                && token.kind().inverse() != token.kind()
            {
                writer.replace(token.text_range(), token.kind().inverse().text());
            }
            writer.copy_until(statement.range().end());
        });
    }

    /// The two conditions of an `if` or a loop change places.
    fn compound(&mut self, parts: ast::Compound) {
        let (Some(opening), Some(closing)) = (parts.opening, parts.closing) else { return };
        self.condition(&opening, &closing);
        for block in [parts.first, parts.second].iter().flatten() {
            self.block(block);
        }
        self.condition(&closing, &opening);
    }

    fn condition(&mut self, old: &ast::Expr, new: &ast::Expr) {
        self.writer.leave_out(old.range());
        self.mirror(self.origins.block(new.range()), |writer| writer.copy(new.range()));
    }
}
