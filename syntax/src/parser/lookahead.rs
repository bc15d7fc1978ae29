//! Telling what comes next without reading it. A position here counts from the current token.
//!
//! Line breaks mean nothing in a valid program. They are consulted only to tell which of two errors was made.

use super::Parser;
use crate::Dialect;
use crate::SyntaxKind as K;
use crate::token_set::{ASSIGNMENTS, BINARY_OPERATORS, CLOSING_BRACKETS, PHRASE_KEYWORDS, QUERIES};

/// A place with more tokens is not recognised ahead.
const PLACE_TOKENS: usize = 200;

impl<'a> Parser<'a> {
    pub(super) fn word(&self, ahead: usize) -> &'a str {
        &self.text[self.token(ahead).range]
    }

    /// Whether this token is of `kind`, and on the line of the one before it.
    pub(super) fn continues_with(&self, ahead: usize, kind: K) -> bool {
        self.nth(ahead) == kind && !self.token(ahead).starts_line
    }

    pub(super) fn touches_next(&self, ahead: usize) -> bool {
        self.token(ahead).range.end() == self.token(ahead + 1).range.start()
    }

    /// What follows the name at `ahead`, its indices and its fields.
    pub(super) fn after_place(&self, ahead: usize) -> Option<usize> {
        if self.nth(ahead) != K::Ident {
            return None;
        }
        let mut brackets = 0_u32;
        for next in ahead + 1..ahead + PLACE_TOKENS {
            match self.nth(next) {
                K::LBracket => brackets += 1,
                K::RBracket if brackets > 0 => brackets -= 1,
                K::Dot if brackets == 0 && self.continues_with(next + 1, K::Ident) => {}
                K::Ident if brackets == 0 && self.nth(next - 1) == K::Dot => {}
                _ if brackets == 0 => return Some(next),
                kind if ASSIGNMENTS.contains(kind) => return None,
                _ => {}
            }
        }
        None
    }

    /// Whether a name, its indices and an update operator come next.
    pub(super) fn at_update(&self) -> bool {
        self.is_update(0)
    }

    pub(super) fn is_update(&self, ahead: usize) -> bool {
        self.after_place(ahead).is_some_and(|next| ASSIGNMENTS.contains(self.nth(next)))
    }

    /// Whether this is a name that could not start an update, and so may be a word of some other language.
    pub(super) fn is_bare_word(&self, ahead: usize) -> bool {
        let next = self.nth(ahead + 1);
        let could_start_update = matches!(next, K::LBracket | K::Eq | K::Dot)
            || ASSIGNMENTS.contains(next)
            || (self.dialect == Dialect::Classic && self.old_operator(ahead + 1).is_some());
        self.nth(ahead) == K::Ident && !could_start_update
    }

    /// The operator of a statement that this token is in the spelling of 1982: `x : y` or `x != e`.
    pub(super) fn old_operator(&self, ahead: usize) -> Option<K> {
        match self.word(ahead) {
            ":" if self.continues_with(ahead + 1, K::Ident) && !self.is_update(ahead + 1) => Some(K::Swap),
            "!=" => Some(K::CaretEq),
            _ => None,
        }
    }

    /// Whether a second operand follows the word at `ahead` directly, as in `while x` or in prose.
    pub(super) fn has_operand_after(&self, ahead: usize) -> bool {
        let next = ahead + 1;
        if self.token(next).starts_line {
            return false;
        }
        match self.nth(next) {
            K::Number | K::String | K::Character => true,
            K::Ident => {
                let is_operator = |end: usize| {
                    ASSIGNMENTS.contains(self.nth(end))
                        || self.dialect == Dialect::Classic
                            && self.nth(end) == K::Colon
                            && self.old_operator(end).is_some()
                };
                let starts_update = self.after_place(next).is_none_or(is_operator);
                !starts_update && self.word(next) != "end" && !self.is_operator_word(next)
            }
            _ => false,
        }
    }

    fn is_operator_word(&self, ahead: usize) -> bool {
        super::habits::operators::symbol_for(self.word(ahead)).is_some()
    }

    /// Whether `++` or `--` starts at `ahead`.
    pub(super) fn is_double_sign(&self, ahead: usize) -> bool {
        matches!(self.nth(ahead), K::Plus | K::Minus)
            && self.nth(ahead + 1) == self.nth(ahead)
            && self.touches_next(ahead)
    }

    /// Whether the statement before this token is plainly over.
    pub(super) fn ends_statement(&self, ahead: usize) -> bool {
        let token = self.token(ahead);
        if matches!(token.kind, K::ThenKw | K::DoKw | K::ByKw | K::ToKw | K::Comma | K::RParen | K::RBracket)
        {
            return false;
        }
        if BINARY_OPERATORS.contains(token.kind) {
            return token.starts_line && self.is_double_sign(ahead);
        }
        token.starts_line
            || token.kind == K::Semicolon
            || PHRASE_KEYWORDS.contains(token.kind)
            || CLOSING_BRACKETS.contains(token.kind)
    }

    /// Whether this line is just `++x` or `--x`, which would otherwise go on the expression of the line before.
    pub(super) fn at_increment_line(&self) -> bool {
        self.token(0).starts_line
            && self.is_double_sign(0)
            && !self.token(2).starts_line
            && self.after_place(2).is_some_and(|end| {
                self.ends_statement(end) && (self.nth(end) != K::RBrace || self.is_in_braces())
            })
    }

    /// Whether this name starts a line that is a statement, right or wrong, and cannot be the rest of an unfinished one.
    pub(super) fn at_statement_line(&self) -> bool {
        if !self.token(0).starts_line {
            return false;
        }
        let Some(next) = self.after_place(0) else { return false };
        if ASSIGNMENTS.contains(self.nth(next)) {
            return true;
        }
        if self.token(next).starts_line {
            return false;
        }
        let is_increment = self.is_double_sign(next) && self.ends_statement(next + 2);
        let is_lossy_update = BINARY_OPERATORS.contains(self.nth(next)) && self.nth(next + 1) == K::Eq;
        is_increment || is_lossy_update || next == 1 && self.has_operand_after(0) && self.spelling() != "not"
    }

    /// Whether this line starts as `grow(x)` does. An expression has no calls.
    pub(super) fn at_call_line(&self) -> bool {
        self.token(0).starts_line
            && self.continues_with(1, K::LParen)
            && self.spelling() != "not"
            && !K::keyword_like(self.spelling()).is_some_and(|keyword| QUERIES.contains(keyword))
    }
}
