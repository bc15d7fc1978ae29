//! A resilient recursive-descent parser. Each loop of the grammar consumes a token or leaves.
//!
//! The grammar is in `items`, `declarations`, `statements`, `compound` and `expressions`.

mod advice;
mod compound;
mod cursor;
mod declarations;
mod errors;
mod expressions;
mod items;
mod keywords;
mod nesting;
mod statements;

use crate::SyntaxKind as K;
use crate::lexer::{self, Lexed, Token};
use crate::{Code, Diagnostic, Dialect, TextRange, limits};
use rowan::{GreenNode, GreenNodeBuilder};

pub(crate) struct Parsed {
    pub green: GreenNode,
    pub errors: Vec<Diagnostic>,
    pub reach: Reach,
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
    let Lexed { code, trivia, errors } = lexer::lex(text, dialect);
    if code.len() > limits::TOKENS {
        let message = format!("the file has more than the limit of {} tokens", limits::TOKENS);
        return refuse(text, Code::SourceLimit, message);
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
        indentation,
    };
    p.builder.start_node(K::File.raw());
    rule(&mut p);
    if p.statements > limits::STATEMENTS {
        let message = format!("the file has more than the limit of {} statements", limits::STATEMENTS);
        return refuse(text, Code::SourceLimit, message);
    }
    p.flush_trivia();
    p.builder.finish_node();
    Parsed { green: p.builder.finish(), errors: p.errors, reach: Reach::Procedure }
}

/// The whole text as one token, with one error.
fn refuse(text: &str, code: Code, message: String) -> Parsed {
    let green = GreenNode::new(K::File.raw(), [rowan::GreenToken::new(K::Unknown.raw(), text).into()]);
    Parsed { green, errors: vec![Diagnostic::new(code, TextRange::default(), message)], reach: Reach::File }
}

struct Parser<'a> {
    text: &'a str,
    dialect: Dialect,
    tokens: Vec<Token>,
    position: usize,
    trivia: std::iter::Peekable<std::vec::IntoIter<(K, TextRange)>>,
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
    indentation: Indentation,
}
