//! Reporting errors, without the echoes that one slip would cause.

use super::Parser;
use crate::SyntaxKind as K;
use crate::{Code, Diagnostic, Dialect, TextRange, limits};

impl Parser<'_> {
    pub(super) fn report(&mut self, error: Diagnostic) {
        if !self.abandoned && self.errors.len() <= limits::DIAGNOSTICS {
            self.errors.push(error);
        }
    }

    pub(super) fn report_first_on_line(&mut self, error: Diagnostic) {
        if !self.line_has_error {
            self.line_has_error = true;
            self.report(error);
        }
    }

    /// Called where a statement, a clause or an item may start.
    pub(super) fn begin_phrase(&mut self) {
        if self.token(0).starts_line && self.line_start != self.position {
            self.line_start = self.position;
            self.line_has_error = false;
        }
    }

    /// Reports that `wanted` is missing: at this token, or after the last one if this is on a later line.
    pub(super) fn unexpected(&mut self, wanted: &str) {
        let token = self.token(0);
        if !token.starts_line || self.position == 0 && token.kind != K::Eof {
            return self.stray(wanted);
        }
        let error = match self.position.checked_sub(1).map(|previous| self.tokens[previous].range) {
            Some(last) => Diagnostic::new(
                Code::Syntax,
                last,
                format!("expected {wanted} after {}", quote(&self.text[last])),
            ),
            None => Diagnostic::new(Code::Syntax, token.range, format!("expected {wanted}")),
        };
        self.report_first_on_line(error);
    }

    /// Reports that this token stands where `wanted` should.
    pub(super) fn stray(&mut self, wanted: &str) {
        let message = format!("expected {wanted}, found {}", quote(self.spelling()));
        let error =
            self.advice_on_token().unwrap_or(Diagnostic::new(Code::Syntax, self.token(0).range, message));
        self.report_first_on_line(error);
    }

    /// Reports that what starts here belongs to `home`, unless that is this file's dialect.
    pub(super) fn only_in(&mut self, home: Dialect, what: &str) {
        if self.dialect != home {
            self.foreign(self.token(0).range, what, &format!("the {home} dialect"));
        }
    }

    pub(super) fn foreign(&mut self, range: TextRange, what: &str, home: &str) {
        let message = format!("{what} belongs to {home}, and this file is in the {} dialect", self.dialect);
        self.report_first_on_line(Diagnostic::new(Code::OtherDialect, range, message));
    }
}

/// Names the dialects that have a construct.
pub(super) fn homes(has: impl Fn(Dialect) -> bool) -> String {
    let names: Vec<_> = Dialect::ALL.into_iter().filter(|&d| has(d)).map(|d| d.to_string()).collect();
    format!("the {} dialect{}", names.join(" and "), if names.len() > 1 { "s" } else { "" })
}

pub(super) fn quote(spelling: &str) -> String {
    match spelling.chars().next() {
        Some(first) if first.is_control() => format!("the character U+{:04X}", u32::from(first)),
        Some(first) if !first.is_ascii() && !first.is_alphabetic() => {
            format!("`{first}` (U+{:04X})", u32::from(first))
        }
        _ if spelling.len() > 40 => format!("`{}…`", &spelling[..spelling.floor_char_boundary(40)]),
        _ => format!("`{spelling}`"),
    }
}
