//! Text to a lossless tree, for all three dialects of Janus; and the formatter and inverter on that tree.

pub mod ast;
#[doc(hidden)]
pub mod clauses;
mod comments;
mod diagnostic;
mod dialect;
mod format;
mod invert;
mod kind;
mod lexer;
pub mod limits;
mod lines;
mod not_text;
mod overrides;
mod parser;
mod recognise;
mod reparse;
mod token_set;

#[doc(hidden)]
pub use comments::with_comments;
pub use diagnostic::{Code, Diagnostic, Edit, Fix};
pub use dialect::{Dialect, Options, Width};
#[doc(hidden)]
pub use format::lay_out_clause;
pub use format::{format, lay_out};
pub use invert::{invert_program, invert_statements};
pub use kind::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};
pub use lines::{Columns, Lines, Position, line_ending};
pub use overrides::keep_override;
pub use rowan::{TextRange, TextSize};

use ast::AstNode;
use rowan::GreenNode;

/// A parsed file. Unlike a [`SyntaxNode`], it can be sent between threads.
#[derive(Clone, Debug, PartialEq)]
pub struct Parse {
    green: GreenNode,
    reach: parser::Reach,
    is_unsupported: bool,
    pub errors: Vec<Diagnostic>,
    pub dialect: Dialect,
    /// What `int` means in this file.
    pub ints: Width,
}

/// Parses any text. `options` override the file's `// janus:` comment, which overrides the guess.
pub fn parse(text: &str, options: Options) -> Parse {
    parse_after(None, text, options)
}

/// The same as [`parse`], but it reuses what it can of an earlier text's tree.
pub fn parse_after(earlier: Option<(&str, &Parse)>, text: &str, options: Options) -> Parse {
    let (comment, mut errors) = overrides::read(text);
    let dialect = options.dialect.or(comment.dialect).unwrap_or_else(|| recognise::guess(text));
    let ints = options.ints.or(comment.ints).unwrap_or(dialect.default_ints());
    let reused = match earlier {
        Some((old_text, old)) if old.dialect == dialect => reparse::file(old, old_text, text),
        _ => None,
    };
    let parsed = reused.unwrap_or_else(|| parser::file(text, dialect));
    errors.extend(parsed.errors);
    Parse {
        green: parsed.green,
        reach: parsed.reach,
        is_unsupported: parsed.is_unsupported,
        errors,
        dialect,
        ints,
    }
}

/// Parses one expression, as typed into a debugger.
pub fn parse_expression(text: &str, dialect: Dialect) -> Result<ast::Expr, Diagnostic> {
    let parser::Parsed { green, errors, .. } = parser::lone_expression(text, dialect);
    let expression = SyntaxNode::new_root(green).children().find_map(ast::Expr::cast);
    match (errors.into_iter().find(Diagnostic::is_error), expression) {
        (None, Some(expression)) => Ok(expression),
        (Some(error), _) => Err(error),
        (None, None) => Err(Diagnostic::new(Code::Syntax, TextRange::default(), "expected an expression")),
    }
}

/// The tokens of a text that is no whole file, such as a clause in a comment.
#[doc(hidden)]
pub fn tokens(text: &str, dialect: Dialect) -> impl Iterator<Item = (SyntaxKind, TextRange)> {
    lexer::scan(text, dialect).map(|(kind, span)| (kind, lexer::range(span)))
}

impl Parse {
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn file(&self) -> ast::File {
        ast::File(self.syntax())
    }

    /// The tokens that reach into a range. Far faster than a walk of the tree, which makes a node for each.
    pub fn tokens(&self, within: TextRange) -> impl Iterator<Item = (SyntaxKind, TextRange)> {
        let (mut pending, mut offset) = (vec![self.green.children()], TextSize::new(0));
        std::iter::from_fn(move || {
            while offset < within.end() {
                let Some(child) = pending.last_mut()?.next() else {
                    pending.pop();
                    continue;
                };
                let range = TextRange::at(offset, child.text_len());
                if range.end() <= within.start() {
                    offset = range.end();
                    continue;
                }
                match child {
                    rowan::NodeOrToken::Node(node) => pending.push(node.children()),
                    rowan::NodeOrToken::Token(token) => {
                        offset = range.end();
                        return Some((ast::kind_of(token), range));
                    }
                }
            }
            None
        })
    }

    /// Whether the file needs a preprocessor or has the C-like spelling. Its errors then say only that, since
    /// any others may well follow from it.
    #[doc(hidden)]
    pub fn is_unsupported(&self) -> bool {
        self.is_unsupported
    }

    pub fn has_errors(&self) -> bool {
        self.errors.iter().any(Diagnostic::is_error)
    }
}
