//! A resilient recursive-descent parser. Each loop of the grammar consumes a token or leaves.
//!
//! The grammar is in `items`, `definitions`, `declarations`, `statements`, `compound`, `closers` and `expressions`.
//! What people write in its place is in `habits`.

mod closers;
mod compound;
mod cursor;
mod declarations;
mod definitions;
mod edits;
mod errors;
mod expressions;
mod habits;
mod items;
mod keywords;
mod lookahead;
mod nesting;
mod statements;
mod unsupported;

use crate::SyntaxKind as K;
use crate::lexer::{self, Findings, Lexed, Token};
use crate::{Code, Diagnostic, Dialect, TextRange, limits, not_text};
use rowan::{GreenNode, GreenNodeBuilder};
use std::collections::HashSet;
use std::ops::Range;

pub(crate) struct Parsed {
    pub green: GreenNode,
    /// Warnings too.
    pub errors: Vec<Diagnostic>,
    pub reach: Reach,
    /// See [`crate::Parse::is_unsupported`].
    pub is_unsupported: bool,
}

/// How much of the text decided how each procedure was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Only its own, so it can be parsed again alone.
    Procedure,
    File,
}

/// Whether indentation decides which open statement a closing keyword belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Indentation {
    Ignored,
    Consulted,
}

pub(crate) fn file(text: &str, dialect: Dialect) -> Parsed {
    let plain = procedures(text, dialect);
    if let Some(complaint) = not_text::complaint(text)
        && plain.errors.iter().any(Diagnostic::is_error)
    {
        return refuse(text, Code::NotText, complaint.to_owned());
    }
    if !plain.errors.iter().any(|error| error.code == Code::Unclosed) {
        return plain;
    }
    // An `if` without its `fi` takes that of the `if` around it. Indentation tells which one lacks it.
    let guided = run(text, dialect, Indentation::Consulted, items::file);
    let better = if guided.errors.len() <= plain.errors.len() { guided } else { plain };
    Parsed { reach: Reach::File, ..better }
}

/// Parses a file, or some of its procedures, in one pass.
pub(crate) fn procedures(text: &str, dialect: Dialect) -> Parsed {
    run(text, dialect, Indentation::Ignored, items::file)
}

pub(crate) fn lone_expression(text: &str, dialect: Dialect) -> Parsed {
    run(text, dialect, Indentation::Ignored, |p| {
        expressions::initialiser(p);
        if !p.at(K::Eof) {
            p.unexpected("the end of the expression");
            p.skip_while(|_| true);
        }
    })
}

fn run(text: &str, dialect: Dialect, indentation: Indentation, rule: fn(&mut Parser)) -> Parsed {
    if text.len() > limits::FILE_BYTES {
        let message = format!("the file is larger than the limit of {} MiB", limits::FILE_BYTES >> 20);
        return refuse(text, Code::SourceLimit, message);
    }
    let Lexed { code, trivia, found, may_be_numbered } = lexer::lex(text, dialect);
    if code.len() > limits::TOKENS {
        let message = format!("the file has more than the limit of {} tokens", limits::TOKENS);
        return refuse(text, Code::SourceLimit, message);
    }
    let defined_names = definitions::names(text, &code);
    let depends_on_whole = may_be_numbered || !defined_names.is_empty();
    let mut p = Parser {
        text,
        dialect,
        tokens: code,
        position: 0,
        trivia: trivia.into_iter().peekable(),
        builder: GreenNodeBuilder::new(),
        found,
        line_has_error: false,
        line_start: 0,
        abandoned: false,
        depth: 0,
        statements: 0,
        open: Vec::new(),
        indentation,
        changed: Vec::new(),
        procedure_names: None,
        defined_names,
        end_of_defines: 0,
        variable_types: None,
        reach: if depends_on_whole { Reach::File } else { Reach::Procedure },
    };
    p.builder.start_node(K::File.raw());
    rule(&mut p);
    if p.statements > limits::STATEMENTS {
        let message = format!("the file has more than the limit of {} statements", limits::STATEMENTS);
        return refuse(text, Code::SourceLimit, message);
    }
    p.flush_trivia();
    p.builder.finish_node();
    let Findings { mut errors, warnings } = p.found;
    errors.extend(warnings);
    let is_unsupported = unsupported::keep_only_the_cause(text, &mut errors);
    let reach = if is_unsupported { Reach::File } else { p.reach };
    Parsed { green: p.builder.finish(), errors, reach, is_unsupported }
}

/// The whole text as one token, with one error.
fn refuse(text: &str, code: Code, message: String) -> Parsed {
    let green = GreenNode::new(K::File.raw(), [rowan::GreenToken::new(K::Unknown.raw(), text).into()]);
    let errors = vec![Diagnostic::new(code, TextRange::default(), message)];
    Parsed { green, errors, reach: Reach::File, is_unsupported: false }
}

struct Parser<'a> {
    text: &'a str,
    dialect: Dialect,
    tokens: Vec<Token>,
    position: usize,
    trivia: std::iter::Peekable<std::vec::IntoIter<(K, TextRange)>>,
    builder: GreenNodeBuilder<'static>,
    found: Findings,
    /// Further errors on a line are usually echoes of its first.
    line_has_error: bool,
    /// The token that began that line.
    line_start: usize,
    /// The nesting limit was passed, and the rest of the procedure skipped.
    abandoned: bool,
    depth: u32,
    /// Counted against the limit.
    statements: usize,
    /// Innermost last.
    open: Vec<nesting::Open>,
    indentation: Indentation,
    /// The tokens in this procedure that name what a statement may change.
    changed: Vec<Range<usize>>,
    /// Collected when first needed.
    procedure_names: Option<HashSet<&'a str>>,
    /// The names of the structs and the `#define`s, any of which may be a type.
    defined_names: HashSet<&'a str>,
    /// The token after the last run of `#define` lines that was looked through.
    end_of_defines: usize,
    /// The types, such as `int`, that a classic program uses as variables. Collected when first needed.
    variable_types: Option<HashSet<&'a str>>,
    reach: Reach,
}
