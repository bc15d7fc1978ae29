//! The formatter. It changes only white space, so every token and comment stays, in order.

mod alignment;
mod clause;

pub use clause::lay_out_clause;

use crate::lines::line_breaks;
use crate::{Dialect, clauses};
use crate::{Parse, SyntaxKind, SyntaxNode, SyntaxToken, keep_override, line_ending};

const INDENT: &str = "    ";
/// Deeper blocks are not indented further, so that the output stays proportional to the input.
const DEEPEST_INDENT: usize = 40;

/// The file in the standard layout, with its own line endings; nothing if it has a syntax error.
pub fn format(parse: &Parse) -> Option<String> {
    if parse.has_errors() {
        return None;
    }
    let original = parse.syntax().to_string();
    Some(keep_override(&original, lay_out(parse, INDENT)).unwrap_or(original))
}

/// Any text in the standard layout, with `indent` for each level. Only white space differs from the original,
/// so a `// janus:` comment may now be on a line where it means something else: see [`keep_override`].
#[doc(hidden)]
pub fn lay_out(parse: &Parse, indent: &str) -> String {
    let root = parse.syntax();
    let original = root.to_string();
    let mut printer =
        Printer { newline: line_ending(&original), indent: indent.to_owned(), ..Printer::default() };
    printer.dialect = Some(parse.dialect);
    printer.node(&root, 0);
    printer.comments(if printer.in_procedure { Gap::Paragraph } else { Gap::Line(0) }, 0);
    let mut text = alignment::align_comments(&printer.text, &printer.trailing_comments);
    if !text.is_empty() {
        text.push_str(printer.newline);
    }
    if original.starts_with('\u{feff}') {
        text.insert(0, '\u{feff}');
    }
    text
}

/// What the layout puts before a token.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    Nothing,
    Space,
    /// A new line, at this level of indentation.
    Line(usize),
    /// A blank line, and no indentation.
    Paragraph,
}

#[derive(Clone, Copy, PartialEq)]
enum Break {
    NewLine,
    BlankLine,
}

impl Break {
    /// Any number of blank lines in the source becomes one.
    fn like_source(line_breaks: usize) -> Break {
        if line_breaks > 1 { Break::BlankLine } else { Break::NewLine }
    }
}

struct Comment {
    token: SyntaxToken,
    /// In the source.
    breaks_before: usize,
}

#[derive(Default)]
struct Printer {
    text: String,
    newline: &'static str,
    indent: String,
    dialect: Option<Dialect>,
    /// The comments since the last code. Where they go depends on the next code.
    pending: Vec<Comment>,
    /// Where in `text` a comment follows code on its line.
    trailing_comments: Vec<usize>,
    /// The source's line breaks since the last code or comment.
    breaks: usize,
    /// Set by a node for its first token.
    forced: Option<Gap>,
    /// The last code's kind and its parent's.
    previous: Option<(SyntaxKind, SyntaxKind)>,
    /// The indentation of the last line that the layout itself began.
    level: usize,
    in_line_comment: bool,
    in_procedure: bool,
    /// The last struct was not written on one line, so each of its fields gets a line.
    has_field_lines: bool,
}

impl Printer {
    fn node(&mut self, node: &SyntaxNode, level: usize) {
        let parent = node.kind();
        if parent == SyntaxKind::StructDef {
            self.has_field_lines = node.text().contains_char('\n') || node.text().contains_char('\r');
        }
        for child in node.children_with_tokens() {
            match child {
                rowan::NodeOrToken::Node(child) => {
                    self.forced = self.gap_before_node(&child, parent, level).or(self.forced);
                    let is_indented = child.kind() == SyntaxKind::Block && parent != SyntaxKind::File;
                    self.node(&child, if is_indented { level + 1 } else { level });
                }
                rowan::NodeOrToken::Token(token) => match token.kind() {
                    SyntaxKind::Whitespace => self.breaks += line_breaks(token.text()),
                    SyntaxKind::Comment => {
                        self.pending.push(Comment { token, breaks_before: std::mem::take(&mut self.breaks) });
                    }
                    _ => self.code(&token, parent, level),
                },
            }
        }
    }

    fn gap_before_node(&self, node: &SyntaxNode, parent: SyntaxKind, level: usize) -> Option<Gap> {
        let kind = node.kind();
        if matches!(kind, SyntaxKind::Procedure | SyntaxKind::StructDef) {
            return Some(Gap::Paragraph);
        }
        if kind == SyntaxKind::Define {
            let starts_group =
                parent == SyntaxKind::File && node.prev_sibling().is_some_and(|above| above.kind() != kind);
            return Some(if starts_group { Gap::Paragraph } else { Gap::Line(0) });
        }
        if parent == SyntaxKind::StructDef && self.has_field_lines && starts_with_type(node) {
            return Some(Gap::Line(1));
        }
        if parent == SyntaxKind::Block {
            return Some(Gap::Line(level));
        }
        // Globals stay on the lines on which they were written.
        if kind == SyntaxKind::Decl && parent == SyntaxKind::File && self.starts_line_in_source() {
            return Some(Gap::Line(0));
        }
        None
    }

    fn starts_line_in_source(&self) -> bool {
        self.previous.is_none()
            || self.breaks > 0
            || self.pending.iter().any(|comment| comment.breaks_before > 0)
    }

    fn code(&mut self, token: &SyntaxToken, parent: SyntaxKind, level: usize) {
        let gap = match self.forced.take() {
            Some(gap) => gap,
            None if is_clause(token) => Gap::Line(level),
            None if token.kind() == SyntaxKind::RBrace
                && parent == SyntaxKind::StructDef
                && self.has_field_lines =>
            {
                Gap::Line(0)
            }
            None => self.spacing(token, parent),
        };
        let had_comments = !self.pending.is_empty();
        let gap = if had_comments { self.comments(gap, self.comment_level(gap, token)) } else { gap };
        let breaks = std::mem::take(&mut self.breaks);
        let opens_part = matches!(token.kind(), SyntaxKind::ThenKw | SyntaxKind::DoKw | SyntaxKind::LoopKw)
            || token.kind() == SyntaxKind::LBrace && parent == SyntaxKind::StructDef;
        let is_wrapped = breaks > 0 && !opens_part && parent != SyntaxKind::Procedure;
        match gap {
            Gap::Paragraph => self.begin_line(0, Break::BlankLine),
            Gap::Line(level) if had_comments && breaks == 0 && self.at_leading_comment() => {
                self.level = level;
                self.text.push(' ');
            }
            Gap::Line(level) if is_clause(token) => self.begin_line(level, Break::NewLine),
            Gap::Line(level) => self.begin_line(level, Break::like_source(breaks)),
            Gap::Nothing | Gap::Space => {
                if self.in_line_comment && opens_part {
                    self.begin_line(level, Break::NewLine);
                } else if self.in_line_comment || is_wrapped {
                    let closes = matches!(token.kind(), SyntaxKind::RBrace | SyntaxKind::RParen);
                    let level = if closes { self.level } else { self.level + continuation(token) };
                    self.break_line(level, Break::NewLine);
                } else if had_comments || gap == Gap::Space {
                    self.text.push(' ');
                }
            }
        }
        self.text.push_str(token.text());
        self.in_line_comment = false;
        self.in_procedure |= token.kind() == SyntaxKind::ProcedureKw;
        self.previous = Some((token.kind(), parent));
    }

    fn spacing(&self, token: &SyntaxToken, parent: SyntaxKind) -> Gap {
        use SyntaxKind::{
            ArgList, ArrayExpr, Comma, Dot, LBrace, LBracket, LParen, ParamList, QueryExpr, RBrace, RBracket,
            RParen, Semicolon, StructDef, UnaryExpr,
        };
        // Joined, `- -x` would read as C's decrement.
        let is_minus_after_minus = token.kind() == SyntaxKind::Minus && self.text.ends_with('-');
        if is_minus_after_minus && token.prev_token().is_some_and(|before| before.kind().is_trivia()) {
            return Gap::Space;
        }
        let tight_after = matches!(
            self.previous,
            Some((LParen | LBracket | Dot, _) | (LBrace, ArrayExpr) | (_, UnaryExpr))
        );
        let tight_before = matches!(token.kind(), RParen | RBracket | Comma | LBracket | Dot)
            || token.kind() == RBrace && parent != StructDef
            || token.kind() == Semicolon && parent == StructDef
            || token.kind() == LParen && matches!(parent, ParamList | ArgList | QueryExpr);
        if tight_after || tight_before { Gap::Nothing } else { Gap::Space }
    }

    /// Whether the current line holds just a block comment, which the next statement may follow.
    fn at_leading_comment(&self) -> bool {
        let line = self.text.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start();
        !self.in_line_comment && line.starts_with("/*") && line.find("*/") == Some(line.len() - 2)
    }

    /// The indentation of the pending comments that have lines of their own.
    fn comment_level(&self, gap: Gap, next: &SyntaxToken) -> usize {
        match gap {
            Gap::Line(level) if is_clause(next) && !self.comments_line_up_with(next) => level + 1,
            Gap::Line(level) if next.kind() == SyntaxKind::RBrace => level + 1,
            Gap::Line(level) => level,
            Gap::Paragraph => 0,
            Gap::Nothing | Gap::Space => self.level + continuation(next),
        }
    }

    /// Whether the comments before an `else` or the like were written about it, and not about the lines above.
    fn comments_line_up_with(&self, clause: &SyntaxToken) -> bool {
        let mut own_lines = self.pending.iter().filter(|comment| comment.breaks_before > 0).peekable();
        own_lines.peek().is_some()
            && self.breaks > 0
            && own_lines.all(|comment| source_indent(&comment.token) <= source_indent(clause))
    }

    /// Prints the pending comments, and returns what is left of the gap before the next token.
    fn comments(&mut self, mut gap: Gap, level: usize) -> Gap {
        for Comment { token, breaks_before } in std::mem::take(&mut self.pending) {
            let is_line_comment = !token.text().starts_with("/*");
            if breaks_before == 0 && !self.text.is_empty() {
                self.text.push(' ');
                if is_line_comment {
                    self.trailing_comments.push(self.text.len());
                }
            } else if gap != Gap::Paragraph {
                self.break_line(level, Break::like_source(breaks_before));
            } else if self.in_procedure && source_indent(&token) > 0 && !is_about_procedure(&token) {
                // Before a procedure or the end, an indented comment still belongs to the body above.
                self.break_line(1, Break::like_source(breaks_before));
            } else {
                // This one belongs to the next procedure, so the blank line goes above it.
                self.break_line(level, Break::BlankLine);
                gap = Gap::Line(0);
            }
            self.in_line_comment = is_line_comment;
            let clause = self.dialect.and_then(|dialect| lay_out_clause(token.text(), dialect));
            self.text.push_str(clause.as_deref().unwrap_or(token.text().trim_end()));
        }
        gap
    }

    /// Starts a line from which wrapped lines take their indentation.
    fn begin_line(&mut self, level: usize, kind: Break) {
        self.level = level;
        self.break_line(level, kind);
    }

    fn break_line(&mut self, level: usize, kind: Break) {
        if self.text.is_empty() {
            return;
        }
        self.text.push_str(self.newline);
        if kind == Break::BlankLine {
            self.text.push_str(self.newline);
        }
        for _ in 0..level.min(DEEPEST_INDENT) {
            self.text.push_str(&self.indent);
        }
    }
}

/// Whether a keyword starts a line at the level of the statement that it continues or closes.
fn is_clause(token: &SyntaxToken) -> bool {
    use SyntaxKind::{DoKw, ElseKw, EndKw, FiKw, LoopKw, UntilKw};
    if token.kind() == LoopKw {
        // Without a `do` part, `loop` stays on the line of `from`.
        return token.siblings_with_tokens(rowan::Direction::Prev).any(|before| before.kind() == DoKw);
    }
    matches!(token.kind(), ElseKw | FiKw | UntilKw | EndKw)
}

fn is_about_procedure(comment: &SyntaxToken) -> bool {
    matches!(clauses::statement(comment.text()).and_then(clauses::keyword), Some("requires" | "ensures"))
}

fn starts_with_type(declaration: &SyntaxNode) -> bool {
    declaration.first_token().is_some_and(|first| first.kind().is_type())
}

/// The white space before a token that starts its line.
fn source_indent(token: &SyntaxToken) -> usize {
    token.prev_token().map_or(0, |space| space.text().rsplit(['\n', '\r']).next().unwrap_or_default().len())
}

/// How much further a wrapped line is indented: twice in a head, so that it does not read as the body.
fn continuation(token: &SyntaxToken) -> usize {
    use SyntaxKind::{Block, IfStmt, IterateStmt, LoopStmt, ParamList};
    let mut within_statement = token.parent_ancestors().take_while(|node| node.kind() != Block);
    let is_in_head =
        within_statement.any(|node| matches!(node.kind(), ParamList | IfStmt | LoopStmt | IterateStmt));
    if is_in_head { 2 } else { 1 }
}
