//! Matching closing keywords to open statements, and the limit on nesting.

use super::{Indentation, Parser};
use crate::SyntaxKind as K;
use crate::lexer::Token;
use crate::{Code, Diagnostic, Edit, TextRange, TextSize, limits};

/// The keyword that opens the statement which `clause` continues or closes.
pub(super) fn opener_of(clause: K) -> Option<K> {
    match clause {
        K::ElseKw | K::FiKw => Some(K::IfKw),
        K::LoopKw | K::UntilKw => Some(K::FromKw),
        K::EndKw => Some(K::IterateKw),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    /// Runs `rule` one level deeper, unless that passes the limit.
    pub(super) fn nested<T: Default>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        if !self.has_room_for(1) {
            return T::default();
        }
        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        result
    }

    /// Whether a subtree of this height fits here. If not, skips the rest of the procedure.
    pub(super) fn has_room_for(&mut self, height: u32) -> bool {
        if self.depth + height <= limits::NESTING {
            return true;
        }
        let message = format!(
            "blocks, brackets and operator chains nest deeper here than the limit of {}; split this up",
            limits::NESTING
        );
        self.report(Diagnostic::new(Code::SourceLimit, self.token(0).range, message));
        self.abandoned = true;
        if !self.at(K::ProcedureKw) && !self.at(K::Eof) {
            self.skip_while(|p| !p.at(K::ProcedureKw));
        }
        false
    }

    /// Whether this token continues or closes some open statement.
    pub(super) fn at_open_clause(&self) -> bool {
        opener_of(self.current()).is_some_and(|opener| self.open.iter().rev().any(|open| open.kind == opener))
    }

    /// Whether indentation says that the innermost open statement has ended without its closing keyword.
    pub(super) fn at_dedent(&self) -> bool {
        let token = self.token(0);
        let has_ended =
            |open: &Token| token.indent <= open.indent && self.tokens[self.position - 1].indent > open.indent;
        self.indentation == Indentation::Consulted
            && token.starts_line
            && !matches!(token.kind, K::ThenKw | K::DoKw)
            && self.open.last().is_some_and(has_ended)
    }

    /// The text between the keyword at token `first` and `end`.
    pub(super) fn condition_text(&self, first: usize, end: TextSize) -> &'a str {
        &self.text[TextRange::new(self.tokens[first + 1].range.start().min(end), end)]
    }

    /// Reports that a `then` or a `do` is missing here, and offers to add it.
    pub(super) fn missing_keyword(&mut self, keyword: K) {
        let (errors, word, end) = (self.errors.len(), keyword.text(), self.previous_end());
        self.unexpected(&format!("`{word}`"));
        if let Some(error) = self.errors.get_mut(errors) {
            *error = error
                .clone()
                .with_fix(format!("Add the missing `{word}`"), [Edit::insert(end, format!(" {word}"))]);
        }
    }

    /// Consumes `clause` if it belongs to the innermost open statement.
    pub(super) fn eat_clause(&mut self, clause: K) -> bool {
        let token = self.token(0);
        let Some((own, outer)) = self.open.split_last() else { return false };
        if token.kind != clause {
            return false;
        }
        let lines_up = |open: &Token| open.kind == own.kind && open.indent == token.indent;
        if self.indentation == Indentation::Consulted
            && token.starts_line
            && token.indent < own.indent
            && outer.iter().any(lines_up)
        {
            return false;
        }
        self.begin_phrase();
        self.eat(clause)
    }

    /// Reports that the statement which starts at token `first` lacks `closer`, and offers to add it.
    pub(super) fn unclosed(&mut self, first: usize, head_end: TextSize, closer: K) {
        if self.abandoned || self.errors.len() > limits::DIAGNOSTICS {
            return;
        }
        let opener = self.tokens[first];
        let condition = self.condition_text(first, head_end);
        let (word, opening) = (closer.text(), opener.kind.text());
        let (message, line) = match closer {
            K::EndKw => ("this `iterate` has no `end`".to_owned(), "end".to_owned()),
            _ => {
                let role = if closer == K::FiKw {
                    "an assertion that tells which branch ran"
                } else {
                    "the test that ends it"
                };
                (
                    format!("this `{opening}` has no `{word}`; close it with `{word}` and {role}"),
                    format!("{word} {condition}"),
                )
            }
        };
        // The body ends where the indentation returns to that of the opening line.
        let is_dedented = |token: &Token| {
            token.starts_line
                && token.indent <= opener.indent
                && !matches!(token.kind, K::ThenKw | K::ElseKw | K::DoKw | K::LoopKw)
        };
        let body = &self.tokens[first..self.position];
        let second_line =
            body[1..].iter().find(|token| token.starts_line && !matches!(token.kind, K::ThenKw | K::DoKw));
        let indented = second_line.filter(|token| token.indent > opener.indent);
        let length = indented.and_then(|_| body[1..].iter().position(is_dedented)).unwrap_or(body.len() - 1);
        let last = body[length].range;
        let edit = Edit::line_after(self.text, last.end(), opener.range.start(), &line);
        self.report(
            Diagnostic::new(Code::Unclosed, opener.range, message)
                .with_related(last, format!("`{word}` is expected after this"))
                .with_fix(format!("Add the missing `{word}`"), [edit]),
        );
    }
}
