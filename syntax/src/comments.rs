//! The comments that belong to a statement, and move with it.

use crate::ast::{AstNode, Stmt};
use crate::lines::line_breaks;
use crate::{SyntaxKind, SyntaxToken, TextRange, clauses};
use std::iter::successors;

/// A statement with the comment lines directly above it and the comments that end its last line.
pub fn with_comments(statement: &Stmt) -> TextRange {
    with_lines_above(statement).cover(with_end_of_line(statement))
}

/// A `// janus:` comment belongs to the file.
fn with_lines_above(statement: &Stmt) -> TextRange {
    let first = first_clause_above(statement).or(statement.syntax().first_token());
    let mut extent =
        statement.range().cover(first.as_ref().map_or(statement.range(), SyntaxToken::text_range));
    for token in successors(first, SyntaxToken::prev_token).skip(1) {
        if token.kind() == SyntaxKind::Comment
            && starts_line(&token)
            && crate::overrides::settings(token.text()).is_none()
        {
            extent = extent.cover(token.text_range());
        } else if token.kind() != SyntaxKind::Whitespace || line_breaks(token.text()) > 1 {
            break;
        }
    }
    extent
}

/// An invariant belongs to the next statement, even across blank lines.
fn first_clause_above(statement: &Stmt) -> Option<SyntaxToken> {
    let before = successors(statement.syntax().first_token(), SyntaxToken::prev_token).skip(1);
    let trivia = before.take_while(|token| token.kind().is_trivia());
    let is_clause = |text: &str| clauses::statement(text).is_some() || clauses::former_clause(text).is_some();
    trivia.filter(|token| is_clause(token.text()) && starts_line(token)).last()
}

fn with_end_of_line(statement: &Stmt) -> TextRange {
    let mut extent = statement.range();
    for token in successors(statement.syntax().last_token(), SyntaxToken::next_token).skip(1) {
        if token.kind() == SyntaxKind::Comment {
            extent = extent.cover(token.text_range());
        } else if token.kind() != SyntaxKind::Whitespace {
            // More code follows on the line, and the comments may be about that.
            return statement.range();
        } else if line_breaks(token.text()) > 0 {
            break;
        }
    }
    extent
}

fn starts_line(token: &SyntaxToken) -> bool {
    let Some(space) = token.prev_token() else { return true };
    space.kind() == SyntaxKind::Whitespace && (line_breaks(space.text()) > 0 || space.prev_token().is_none())
}
