//! Messages for the usual mistakes: misspelt keywords, and habits from other languages.

use super::Parser;
use crate::SyntaxKind as K;
use crate::token_set::BINARY_OPERATORS;
use crate::{Code, Diagnostic, Dialect, Edit};

impl Parser<'_> {
    /// Explains a statement that starts with a name and is no update, if its intent is plain.
    pub(super) fn advise_on_statement(&mut self, first: usize) {
        let range = self.tokens[first].range;
        let (word, on_line) = (&self.text[range], !self.token(0).starts_line);
        let advice = match word {
            "while" | "for" | "repeat" if on_line => "a loop is `from ASSERTION do … loop … until TEST`",
            "elif" | "elsif" | "elseif" if on_line => {
                "write `else`, and in it another `if` with a `fi` of its own"
            }
            "return" => "a procedure ends at its last statement, and gives its results by changing variables",
            "bool" | "float" | "char" | "long" | "var" | "let" if on_line && self.at(K::Ident) => {
                "variables hold integers, and 0 is false"
            }
            _ if on_line && matches!(self.current(), K::Plus | K::Minus) && self.nth(1) == self.current() => {
                "write `+= 1` or `-= 1`"
            }
            _ if on_line && self.at(K::LParen) => {
                let error =
                    Diagnostic::new(Code::Syntax, range, format!("to run a procedure, write `call {word}`"));
                return self.report_first_on_line(
                    error.with_fix("Add `call`", [Edit::insert(range.start(), "call ")]),
                );
            }
            _ => return,
        };
        self.report_first_on_line(Diagnostic::new(
            Code::Syntax,
            range,
            format!("this is not Janus: {advice}"),
        ));
    }

    /// What to say of a token that stands where it cannot, if there is more to say than that.
    pub(super) fn advice_on_token(&self) -> Option<Diagnostic> {
        let (token, spelling) = (self.token(0), self.spelling());
        let old_spelling = |new: &str| {
            let message = format!("`{spelling}` is the 1982 spelling, which is not supported; write `{new}`");
            Diagnostic::new(Code::Unsupported, token.range, message).with_replacement(new)
        };
        let instead =
            |message: &str, new| Diagnostic::new(Code::Syntax, token.range, message).with_replacement(new);
        Some(match spelling {
            "#" if token.starts_line => instead("a comment starts with `//`", "//"),
            ":" => old_spelling("<=>"),
            "#" => old_spelling("!="),
            "\\" => old_spelling("%"),
            "and" => instead("Janus writes `&&` for `and`", "&&"),
            "or" => instead("Janus writes `||` for `or`", "||"),
            ";" if self.token(1).starts_line => {
                let message = "statements need no `;`, which belongs to the classic dialect's comments";
                Diagnostic::new(Code::OtherDialect, token.range, message)
                    .with_fix("Remove `;`", [Edit::replace(token.range, "")])
            }
            ";" => {
                let message = "statements need no `;`, and only the classic dialect starts a comment with it; here that is `//`";
                Diagnostic::new(Code::OtherDialect, token.range, message)
            }
            _ => return None,
        })
    }

    /// Reports the `=` of `x = e`, where `first` is the token `x`.
    pub(super) fn plain_assignment(&mut self, first: usize) {
        let message = format!(
            "`{}` would overwrite the old value, which could not be undone; use `+=`, `-=`, `^=` or `<=>`",
            self.spelling()
        );
        let error = Diagnostic::new(Code::PlainAssignment, self.token(0).range, message);
        let repeats_target = self.position == first + 1
            && self.text[self.token(1).range] == self.text[self.tokens[first].range];
        // After `x = x - a`, another operator would change its meaning under `-=`.
        let is_simple =
            matches!(self.nth(3), K::Ident | K::Number) && !BINARY_OPERATORS.contains(self.nth(4));
        self.report_first_on_line(match self.nth(2) {
            _ if !repeats_target => error.with_replacement("+=").with_replacement("^="),
            operator @ (K::Plus | K::Minus | K::Caret) if is_simple => {
                let (update, replaced) =
                    (format!("{}=", operator.text()), self.token(0).range.cover(self.token(2).range));
                error.with_fix(format!("Write it with `{update}`"), [Edit::replace(replaced, update)])
            }
            _ => error,
        });
    }

    /// Reports a `fi` or `until` with nothing after it. `opening` is the statement's first condition.
    pub(super) fn missing_condition(&mut self, opening: &str) {
        let keyword = self.tokens[self.position - 1];
        let error = |message| Diagnostic::new(Code::Syntax, keyword.range, message);
        self.report_first_on_line(match keyword.kind {
            K::FiKw => error("`fi` needs an assertion that is true after `then` and false after `else`, so that a backward run knows the branch")
                .with_fix("Repeat the test", [Edit::insert(keyword.range.end(), format!(" {opening}"))]),
            _ => error("`until` needs the test that ends the loop"),
        });
    }

    /// Reports that the name before this token lacks the `()` that the extended dialect wants.
    pub(super) fn missing_parentheses(&mut self, what: &str) {
        if self.dialect == Dialect::Extended && !self.line_has_error {
            let (name, errors) = (self.tokens[self.position - 1].range, self.errors.len());
            self.foreign(name, &format!("{what} without `()`"), "the core and classic dialects");
            if let Some(error) = self.errors.get_mut(errors) {
                *error = error.clone().with_fix("Add `()`", [Edit::insert(name.end(), "()")]);
            }
        }
    }
}
