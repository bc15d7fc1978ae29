//! A resilient recursive-descent parser: the cursor, the tree builder and error reporting.
//! The grammar is in the submodules. Each of its loops consumes a token or leaves.

mod advice;
mod expressions;
mod items;
mod nesting;
mod statements;

use crate::SyntaxKind::{self, *};
use crate::lexer::{self, Lexed, Token};
use crate::{Code, Diagnostic, Dialect, TextRange, TextSize, limits};
use rowan::{Checkpoint, GreenNode, GreenNodeBuilder};
use std::string::String;

/// Also says whether indentation was consulted.
pub(crate) fn file(text: &str, dialect: Dialect) -> ((GreenNode, Vec<Diagnostic>), bool) {
    let plain = unguided(text, dialect);
    if !plain.1.iter().any(|error| error.code == Code::Unclosed) {
        return (plain, false);
    }
    // An `if` without its `fi` takes that of the `if` around it. Indentation tells which one lacks it.
    let guided = run(text, dialect, true, items::file);
    (if guided.1.len() <= plain.1.len() { guided } else { plain }, true)
}

pub(crate) fn unguided(text: &str, dialect: Dialect) -> (GreenNode, Vec<Diagnostic>) {
    run(text, dialect, false, items::file)
}

pub(crate) fn lone_expression(text: &str, dialect: Dialect) -> (GreenNode, Vec<Diagnostic>) {
    run(text, dialect, false, |p| {
        expressions::initialiser(p);
        if !p.at(Eof) {
            p.unexpected("the end of the expression");
            p.skip_while(|_| true);
        }
    })
}

fn run(text: &str, dialect: Dialect, guided: bool, rule: fn(&mut Parser)) -> (GreenNode, Vec<Diagnostic>) {
    if text.len() > limits::FILE_BYTES {
        return refuse(
            text,
            format!("the file is larger than the limit of {} MiB", limits::FILE_BYTES >> 20),
        );
    }
    let Lexed { code, trivia, errors } = lexer::lex(text, dialect);
    if code.len() > limits::TOKENS {
        return refuse(text, format!("the file has more than the limit of {} tokens", limits::TOKENS));
    }
    let mut p = Parser {
        text,
        dialect,
        tokens: code,
        position: 0,
        trivia: trivia.into_iter().peekable(),
        builder: GreenNodeBuilder::new(),
        errors,
        line_has_error: false,
        line_start: 0,
        abandoned: false,
        depth: 0,
        statements: 0,
        open: Vec::new(),
        guided,
    };
    p.builder.start_node(raw(File));
    rule(&mut p);
    if p.statements > limits::STATEMENTS {
        return refuse(
            text,
            format!("the file has more than the limit of {} statements", limits::STATEMENTS),
        );
    }
    p.flush_trivia();
    p.builder.finish_node();
    (p.builder.finish(), p.errors)
}

fn refuse(text: &str, message: String) -> (GreenNode, Vec<Diagnostic>) {
    let green = GreenNode::new(raw(File), [rowan::GreenToken::new(raw(Unknown), text).into()]);
    (green, vec![Diagnostic::new(Code::SourceLimit, TextRange::default(), message)])
}

pub(crate) fn raw(kind: SyntaxKind) -> rowan::SyntaxKind {
    rowan::SyntaxKind(kind as u16)
}

struct Parser<'a> {
    text: &'a str,
    dialect: Dialect,
    tokens: Vec<Token>,
    position: usize,
    trivia: std::iter::Peekable<std::vec::IntoIter<(SyntaxKind, TextRange)>>,
    builder: GreenNodeBuilder<'static>,
    errors: Vec<Diagnostic>,
    /// Further errors on a line are usually echoes of its first.
    line_has_error: bool,
    /// The token that began that line.
    line_start: usize,
    /// The nesting limit was passed, and the rest of the procedure skipped.
    abandoned: bool,
    depth: u32,
    /// Counted against the limit.
    statements: usize,
    /// The `if`, `from` and `iterate` keywords whose statements are unfinished, innermost last.
    open: Vec<Token>,
    /// Indentation decides which open statement a closing keyword belongs to.
    guided: bool,
}

impl<'a> Parser<'a> {
    fn token(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    fn nth(&self, ahead: usize) -> SyntaxKind {
        self.token(ahead).kind
    }

    fn current(&self) -> SyntaxKind {
        self.nth(0)
    }

    fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    fn spelling(&self) -> &'a str {
        &self.text[self.token(0).range]
    }

    fn previous_end(&self) -> TextSize {
        self.position.checked_sub(1).map_or(0.into(), |previous| self.tokens[previous].range.end())
    }

    fn bump(&mut self) {
        let token = self.token(0);
        if token.kind != Eof {
            self.flush_trivia();
            self.builder.token(raw(token.kind), &self.text[token.range]);
            self.position += 1;
        }
    }

    fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, kind: SyntaxKind) {
        if !self.eat(kind) {
            self.unexpected(&format!("`{}`", kind.text()));
        }
    }

    fn flush_trivia(&mut self) {
        let start = self.token(0).range.start();
        while let Some((kind, range)) = self.trivia.next_if(|(_, range)| range.start() < start) {
            self.builder.token(raw(kind), &self.text[range]);
        }
    }

    /// Nodes start and end with code; white space and comments lie between them.
    fn mark(&mut self) -> Checkpoint {
        self.flush_trivia();
        self.builder.checkpoint()
    }

    fn wrap(&mut self, start: Checkpoint, kind: SyntaxKind) {
        self.builder.start_node_at(start, raw(kind));
        self.builder.finish_node();
    }

    fn node<T>(&mut self, kind: SyntaxKind, contents: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.mark();
        let result = contents(self);
        self.wrap(start, kind);
        result
    }

    /// Puts this token, and those after it that `more` accepts, into an error node.
    fn skip_while(&mut self, more: impl Fn(&Self) -> bool) {
        self.node(Error, |p| {
            p.bump();
            while !p.at(Eof) && more(p) {
                p.bump();
            }
        });
    }

    fn report(&mut self, error: Diagnostic) {
        if !self.abandoned && self.errors.len() <= limits::DIAGNOSTICS {
            self.errors.push(error);
        }
    }

    fn report_first_on_line(&mut self, error: Diagnostic) {
        if !std::mem::replace(&mut self.line_has_error, true) {
            self.report(error);
        }
    }

    /// Called where a statement, a clause or an item may start.
    fn begin_phrase(&mut self) {
        if self.token(0).starts_line
            && std::mem::replace(&mut self.line_start, self.position) != self.position
        {
            self.line_has_error = false;
        }
    }

    /// Reports that `wanted` is missing: at this token, or after the last one if this is on a later line.
    fn unexpected(&mut self, wanted: &str) {
        let token = self.token(0);
        if !token.starts_line || self.position == 0 && token.kind != Eof {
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
    fn stray(&mut self, wanted: &str) {
        let message = format!("expected {wanted}, found {}", quote(self.spelling()));
        let error =
            self.advice_on_token().unwrap_or(Diagnostic::new(Code::Syntax, self.token(0).range, message));
        self.report_first_on_line(error);
    }

    /// Reports that what starts here belongs to `home`, unless that is this file's dialect.
    fn only_in(&mut self, home: Dialect, what: &str) {
        if self.dialect != home {
            self.foreign(self.token(0).range, what, &format!("the {home} dialect"));
        }
    }

    fn foreign(&mut self, range: TextRange, what: &str, home: &str) {
        let message = format!("{what} belongs to {home}, and this file is in the {} dialect", self.dialect);
        self.report_first_on_line(Diagnostic::new(Code::OtherDialect, range, message));
    }

    /// Reads a name as the keyword that it spells, where no name can stand: `end`, a keyword in capitals,
    /// or one from another dialect. `fits` says which keywords make sense here.
    fn promote(&mut self, fits: impl Fn(&Self, SyntaxKind) -> bool) {
        if !self.at(Ident) {
            return;
        }
        let Some(keyword) = SyntaxKind::keyword_like(self.spelling()).filter(|&kind| fits(self, kind)) else {
            return;
        };
        let (range, word) = (self.token(0).range, keyword.text());
        if keyword != EndKw && !self.dialect.reserves(keyword) {
            self.foreign(range, &format!("`{word}`"), &homes(|dialect| dialect.reserves(keyword)));
        } else if self.spelling() != word {
            let message = format!("keywords are in lower case; write `{word}`");
            self.report(Diagnostic::new(Code::KeywordCase, range, message).with_replacement(word));
        }
        self.tokens[self.position].kind = keyword;
    }

    fn name(&mut self, wanted: &str) {
        let token = self.token(0);
        if self.eat(Ident) {
        } else if token.kind.is_keyword() && !token.starts_line && token.kind > SkipKw {
            let message = format!(
                "`{}` is a keyword of the {} dialect; use another name",
                self.spelling(),
                self.dialect
            );
            self.report_first_on_line(Diagnostic::new(Code::Syntax, token.range, message));
            self.skip_while(|_| false);
        } else {
            self.unexpected(wanted);
        }
    }
}

/// Names the dialects that have a construct.
fn homes(has: impl Fn(Dialect) -> bool) -> String {
    let names: Vec<_> = Dialect::ALL.into_iter().filter(|&d| has(d)).map(|d| d.to_string()).collect();
    format!("the {} dialect{}", names.join(" and "), if names.len() > 1 { "s" } else { "" })
}

fn quote(spelling: &str) -> String {
    match spelling.chars().next() {
        Some(first) if first.is_control() => format!("the character U+{:04X}", u32::from(first)),
        Some(first) if !first.is_ascii() && !first.is_alphabetic() => {
            format!("`{first}` (U+{:04X})", u32::from(first))
        }
        _ if spelling.len() > 40 => format!("`{}…`", &spelling[..spelling.floor_char_boundary(40)]),
        _ => format!("`{spelling}`"),
    }
}
