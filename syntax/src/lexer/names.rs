//! Keywords of the extended dialect that are names where they cannot be the keyword.

use super::Token;
use crate::SyntaxKind as K;
use crate::token_set::BEFORE_NAMES;

/// Makes names of `error` and `constant` where they start nothing, and of any keyword that is a field.
pub(super) fn release_keywords(code: &mut [Token]) {
    for index in 1..code.len().saturating_sub(1) {
        let [previous, token, next] = [code[index - 1], code[index], code[index + 1]];
        let is_name = match token.kind {
            kind if previous.kind == K::Dot => kind.is_keyword() && !token.starts_line,
            K::ErrorKw => is_error_a_name(previous, token, next),
            K::ConstantKw => is_constant_a_name(previous, token, next),
            _ => false,
        };
        if is_name {
            code[index].kind = K::Ident;
        }
    }
}

fn is_error_a_name(previous: Token, token: Token, next: Token) -> bool {
    if next.kind == K::LParen {
        return matches!(previous.kind, K::ProcedureKw | K::CallKw | K::UncallKw) && !token.starts_line;
    }
    // These are wrong as statements, but were meant as those.
    let is_statement = next.starts_line && token.starts_line || matches!(next.kind, K::Ident | K::String);
    !is_statement || is_awaited(previous, token, next)
}

fn is_constant_a_name(previous: Token, token: Token, next: Token) -> bool {
    let may_be_qualifier =
        next.kind.is_type() || next.kind == K::Ident || token.starts_line && next.starts_line;
    if !may_be_qualifier {
        return true;
    }
    let starts_declaration = token.starts_line && !next.starts_line && next.kind.is_type();
    !starts_declaration && is_awaited(previous, token, next)
}

/// Whether what comes before `token` is unfinished without a name.
fn is_awaited(previous: Token, token: Token, next: Token) -> bool {
    if BEFORE_NAMES.contains(previous.kind) {
        return true;
    }
    // It ends a line such as `write error`, `Point constant` or `int lo, error`.
    let ends_line = next.starts_line && !token.starts_line;
    let is_in_list = previous.kind == K::Comma && (token.kind == K::ErrorKw || !next.kind.is_type());
    let follows_word = previous.kind == K::Ident && (previous.starts_line || token.kind == K::ErrorKw);
    ends_line && (is_in_list || follows_word)
}
