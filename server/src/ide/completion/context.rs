//! What can stand at the word being typed, judged by the code before it.

use crate::ide::Document;
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize};

pub(super) enum Expected {
    /// A name that the user is making up.
    NewName,
    Statement,
    /// The keywords that can follow the head of an `if`, a `from` or an `iterate`.
    Clause(&'static [SyntaxKind]),
    UpdateOperator,
    Operand,
    Variable,
    Procedure,
    Type,
    Field,
    /// A type, `ancilla` or `constant`.
    Parameter,
    /// The type and the name of the local that ends here.
    EndingLocal,
    /// Its name alone.
    EndingLocalName,
}

/// `previous` is the last code before the word, which starts at `start`.
pub(super) fn expected(document: &Document, previous: &SyntaxToken, start: TextSize) -> Expected {
    use SyntaxKind as Kind;
    let is_in = |kind| previous.parent().is_some_and(|parent| parent.kind() == kind);
    let is_on_same_line = document.line_number(previous.text_range().end()) == document.line_number(start);
    match previous.kind() {
        Kind::CallKw | Kind::UncallKw => Expected::Procedure,
        Kind::ProcedureKw | Kind::ErrorKw | Kind::StructKw | Kind::DefineKw => Expected::NewName,
        Kind::Dot if is_on_same_line => Expected::Field,
        Kind::Ident if is_on_same_line && is_in(Kind::Define) => Expected::Operand,
        Kind::Ident if is_in(Kind::StructDef) => Expected::NewName,
        Kind::LBrace | Kind::Comma | Kind::Semicolon if is_in(Kind::StructDef) && is_in_fields(previous) => {
            Expected::Type
        }
        Kind::Ident | Kind::RBracket if is_in_fields(previous) => {
            if is_on_same_line {
                Expected::NewName
            } else {
                Expected::Type
            }
        }
        Kind::Comma if is_in(Kind::DeclStmt) || is_in(Kind::File) => Expected::NewName,
        Kind::LParen | Kind::Comma if is_in(Kind::ParamList) => Expected::Parameter,
        Kind::Comma if is_in(Kind::LocalStmt) => Expected::Type,
        Kind::LocalKw | Kind::AncillaKw | Kind::ConstantKw | Kind::IterateKw => Expected::Type,
        Kind::DelocalKw => Expected::EndingLocal,
        kind if kind.is_type() => match document.code_before(previous.text_range().start()) {
            Some(before) if before.kind() == Kind::DelocalKw => Expected::EndingLocalName,
            _ => Expected::NewName,
        },
        Kind::Swap | Kind::ReadKw => Expected::Variable,
        Kind::Ident | Kind::RBracket if is_on_same_line && is_lone_place(previous) => {
            Expected::UpdateOperator
        }
        kind if ends_operand(kind) => match clauses_after_head(previous, start) {
            Some(clauses) if is_on_same_line => Expected::Clause(clauses),
            _ => Expected::Statement,
        },
        Kind::ThenKw | Kind::ElseKw | Kind::DoKw | Kind::LoopKw | Kind::SkipKw | Kind::EndKw => {
            Expected::Statement
        }
        Kind::String | Kind::Unknown | Kind::Semicolon | Kind::Dot => Expected::Statement,
        _ => Expected::Operand,
    }
}

/// Whether a token is inside the braces of a struct.
fn is_in_fields(token: &SyntaxToken) -> bool {
    let Some(structure) = token.parent_ancestors().find_map(ast::StructDef::cast) else { return false };
    structure
        .token(SyntaxKind::RBrace)
        .is_none_or(|closer| token.text_range().end() <= closer.text_range().start())
}

fn ends_operand(kind: SyntaxKind) -> bool {
    use SyntaxKind::{Character, FalseKw, Ident, NilKw, Number, RBrace, RBracket, RParen, TrueKw};
    matches!(kind, RParen | RBracket | RBrace | Ident | Number | Character | TrueKw | FalseKw | NilKw)
}

/// A place that no operator follows yet is no statement, so the parser puts it in an error node.
fn is_lone_place(last: &SyntaxToken) -> bool {
    last.parent_ancestors().nth(1).is_some_and(|node| node.kind() == SyntaxKind::Error)
}

fn clauses_after_head(previous: &SyntaxToken, start: TextSize) -> Option<&'static [SyntaxKind]> {
    use SyntaxKind::{
        Block, ByKw, DoKw, ElseKw, FiKw, IfStmt, IterateStmt, LoopKw, LoopStmt, ThenKw, ToKw, UntilKw,
    };
    let owner = previous
        .parent_ancestors()
        .find(|node| node.kind() == Block || ast::Stmt::cast(node.clone()).is_some())?;
    let has_passed = |keyword| {
        owner.children_with_tokens().any(|child| child.kind() == keyword && child.text_range().end() <= start)
    };
    if owner.kind() == IfStmt && !has_passed(FiKw) {
        Some(&[ThenKw, ElseKw])
    } else if owner.kind() == LoopStmt && !has_passed(UntilKw) {
        Some(&[DoKw, LoopKw])
    } else if owner.kind() == IterateStmt && !has_passed(ToKw) {
        Some(if has_passed(ByKw) { &[ToKw] } else { &[ByKw, ToKw] })
    } else {
        None
    }
}

/// What continues or closes the innermost statement that is open at `start`.
pub(super) fn open_clauses(previous: &SyntaxToken, start: TextSize) -> &'static [SyntaxKind] {
    const CLAUSES: [(SyntaxKind, &[SyntaxKind]); 3] = [
        (SyntaxKind::IfStmt, &[SyntaxKind::ThenKw, SyntaxKind::ElseKw, SyntaxKind::FiKw]),
        (SyntaxKind::LoopStmt, &[SyntaxKind::DoKw, SyntaxKind::LoopKw, SyntaxKind::UntilKw]),
        (SyntaxKind::IterateStmt, &[SyntaxKind::EndKw]),
    ];
    for node in previous.parent_ancestors() {
        let Some(&(_, mut left)) = CLAUSES.iter().find(|(kind, _)| *kind == node.kind()) else { continue };
        for child in node.children_with_tokens().take_while(|child| child.text_range().end() <= start) {
            if let Some(passed) = left.iter().position(|&clause| clause == child.kind()) {
                left = &left[passed + 1..];
            }
        }
        if !left.is_empty() {
            return left;
        }
    }
    &[]
}

/// In `top(`, `empty(`, and the second argument of `push` and `pop`.
pub(super) fn wants_stack(previous: &SyntaxToken) -> bool {
    let Some(parent) = previous.parent() else { return false };
    if let Some(query) = ast::QueryExpr::cast(parent.clone()) {
        return query.keyword() != SyntaxKind::SizeKw;
    }
    previous.kind() == SyntaxKind::Comma
        && parent.parent().is_some_and(|owner| owner.kind() == SyntaxKind::StackStmt)
}

/// Whether `offset` is inside a comment, a string or a number. `token` holds the character before it.
pub(super) fn is_in_literal(token: &SyntaxToken, offset: TextSize) -> bool {
    let text = token.text();
    let is_closed = match token.kind() {
        SyntaxKind::Comment => text.starts_with("/*") && text.ends_with("*/"),
        SyntaxKind::String => text.len() >= 2 && text.ends_with('"'),
        SyntaxKind::Character => true,
        SyntaxKind::Number => false,
        _ => return false,
    };
    !is_closed || offset < token.text_range().end()
}

/// What follows on the line of a word, which may go on after `cursor`.
pub(super) fn rest_of_line(document: &Document, cursor: TextSize) -> &str {
    let rest = &document.text()[TextRange::new(cursor, document.line_at(cursor).end().max(cursor))];
    rest.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\'')).trim_start()
}

/// Whether a name, a number or a bracket comes next on the line.
pub(super) fn precedes_code(document: &Document, cursor: TextSize) -> bool {
    rest_of_line(document, cursor).starts_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '(' | '!'))
}
