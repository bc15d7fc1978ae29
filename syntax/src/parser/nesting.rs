//! The statements that are open, which closing keyword belongs to which, and the limit on nesting.

use super::habits::bodies::Translation;
use super::{Indentation, Parser};
use crate::SyntaxKind as K;
use crate::{Code, Diagnostic, limits};

/// A statement, or a procedure written as in another language, whose end has not come yet.
pub(super) struct Open {
    /// Its keyword. For a loop that Janus lacks, that is a name.
    pub kind: K,
    /// The index of that token.
    pub first: usize,
    pub indent: u16,
    pub body_end: BodyEnd,
    pub translation: Option<Translation>,
}

/// What ends the body that is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BodyEnd {
    /// As in Janus.
    Keyword,
    /// As in C.
    Brace,
    /// As in Python.
    Dedent,
}

/// The keyword that opens the statement which `clause` continues or closes.
pub(super) fn opener_of(clause: K) -> Option<K> {
    match clause {
        K::ElseKw | K::FiKw => Some(K::IfKw),
        K::LoopKw | K::UntilKw => Some(K::FromKw),
        K::EndKw => Some(K::IterateKw),
        _ => None,
    }
}

impl Parser<'_> {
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

    /// Makes a node of this keyword and what `rest` reads. Meanwhile it is the innermost open statement.
    pub(super) fn open_node(&mut self, node: K, rest: impl FnOnce(&mut Self)) {
        let keyword = self.token(0);
        self.open.push(Open {
            kind: keyword.kind,
            first: self.position,
            indent: keyword.indent,
            body_end: BodyEnd::Keyword,
            translation: None,
        });
        self.node(node, |p| {
            p.bump();
            rest(p);
        });
        if let Some(Open { translation: Some(translation), .. }) = self.open.pop() {
            self.report(translation.into_error());
        }
    }

    pub(super) fn innermost(&mut self) -> &mut Open {
        self.open.last_mut().expect("only the rules inside `open_node` ask")
    }

    pub(super) fn is_in_braces(&self) -> bool {
        self.open.iter().rev().any(|open| open.body_end == BodyEnd::Brace)
    }

    /// Whether this token continues or closes some open statement.
    pub(super) fn at_open_clause(&self) -> bool {
        match opener_of(self.current()) {
            Some(opener) => self.open.iter().rev().any(|open| open.kind == opener),
            None => self.at(K::RBrace) && self.is_in_braces(),
        }
    }

    /// Whether indentation says that the innermost open statement has ended without its closing keyword.
    pub(super) fn at_dedent(&self) -> bool {
        let token = self.token(0);
        let Some(open) = self.open.last() else { return false };
        if !token.starts_line || token.indent > open.indent || matches!(token.kind, K::ThenKw | K::DoKw) {
            return false;
        }
        match open.body_end {
            BodyEnd::Dedent => true,
            BodyEnd::Brace => false,
            BodyEnd::Keyword => {
                self.indentation == Indentation::Consulted
                    && open.kind != K::ProcedureKw
                    && self.tokens[self.position - 1].indent > open.indent
            }
        }
    }

    /// Whether indentation counts here, and gives this token to a statement around the innermost one.
    pub(super) fn lines_up_further_out(&self) -> bool {
        let token = self.token(0);
        let Some((own, outer)) = self.open.split_last() else { return false };
        let is_further_left = if own.translation.is_some() {
            token.indent < own.indent || !self.tokens[own.first].starts_line
        } else {
            self.indentation == Indentation::Consulted && token.indent < own.indent
        };
        is_further_left
            && token.starts_line
            && outer.iter().any(|open| open.kind == own.kind && open.indent == token.indent)
    }

    /// Whether this is `clause`, and belongs to the innermost open statement.
    pub(super) fn at_own_clause(&self, clause: K) -> bool {
        self.at(clause) && !self.lines_up_further_out()
    }

    pub(super) fn eat_clause(&mut self, clause: K) -> bool {
        if !self.at_own_clause(clause) {
            return false;
        }
        self.begin_phrase();
        self.eat(clause)
    }
}
