//! Reporting errors, without the echoes that one slip would cause.

use super::Parser;
use super::habits::punctuation;
use crate::SyntaxKind as K;
use crate::{Code, Diagnostic, Dialect, TextRange};

impl Parser<'_> {
    /// For a slip after which the parser is in step again, so that it is no echo and causes none.
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        if !self.abandoned {
            self.found.add(diagnostic);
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

    pub(super) fn unexpected(&mut self, wanted: &str) {
        self.report_first_on_line(self.expectation(wanted));
    }

    /// The error that `wanted` is missing: at this token, or after the last one if this is on a later line.
    pub(super) fn expectation(&self, wanted: &str) -> Diagnostic {
        let token = self.token(0);
        if !token.starts_line || self.position == 0 && token.kind != K::Eof {
            return self.found_instead(wanted);
        }
        if self.position == 0 {
            return Diagnostic::new(Code::Syntax, token.range, format!("expected {wanted}"));
        }
        let last = self.tokens[self.position - 1].range;
        Diagnostic::new(Code::Syntax, last, format!("expected {wanted} after {}", quote(&self.text[last])))
    }

    /// Reports that this token stands where `wanted` should.
    pub(super) fn stray(&mut self, wanted: &str) {
        self.report_first_on_line(self.found_instead(wanted));
    }

    fn found_instead(&self, wanted: &str) -> Diagnostic {
        punctuation::advice(self).unwrap_or_else(|| {
            let message = format!("expected {wanted}, found {}", quote(self.spelling()));
            Diagnostic::new(Code::Syntax, self.token(0).range, message)
        })
    }

    /// Reports that what starts here belongs to `home`, unless that is this file's dialect.
    pub(super) fn only_in(&mut self, home: Dialect, what: &str) {
        if self.dialect != home {
            self.report_first_on_line(self.foreign(
                self.token(0).range,
                what,
                &format!("the {home} dialect"),
            ));
        }
    }

    pub(super) fn foreign(&self, range: TextRange, what: &str, home: &str) -> Diagnostic {
        let message = format!("{what} belongs to {home}, and this file is in the {} dialect", self.dialect);
        Diagnostic::new(Code::OtherDialect, range, message)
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
