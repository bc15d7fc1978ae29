//! The formatter. It changes only white space, so every token and comment stays, in order.

use crate::SyntaxKind::{self, *};
use crate::lines::line_breaks;
use crate::{Parse, SyntaxNode, SyntaxToken, keep_override, line_ending};
use std::string::String;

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
    printer.node(&root, 0);
    printer.comments(if printer.in_procedure { Gap::Paragraph } else { Gap::Line(0) }, 0);
    printer.align_trailing_comments();
    if !printer.text.is_empty() {
        printer.text.push_str(printer.newline);
    }
    if original.starts_with('\u{feff}') {
        printer.text.insert(0, '\u{feff}');
    }
    printer.text
}

/// What the layout puts before a token.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    Nothing,
    Space,
    Line(usize),
    Paragraph,
}

#[derive(Default)]
struct Printer {
    text: String,
    newline: &'static str,
    indent: String,
    /// The comments since the last code, each with the line breaks before it.
    pending: Vec<(usize, SyntaxToken)>,
    /// Where in `text` a comment follows code on its line.
    trailing: Vec<usize>,
    /// The line breaks since the last code or comment.
    breaks: usize,
    /// Set by a node for its first token.
    forced: Option<Gap>,
    /// The last token's kind and its parent's.
    previous: Option<(SyntaxKind, SyntaxKind)>,
    /// The indentation of the last line that the layout itself began.
    level: usize,
    in_line_comment: bool,
    in_procedure: bool,
}

impl Printer {
    fn node(&mut self, node: &SyntaxNode, level: usize) {
        let parent = node.kind();
        for child in node.children_with_tokens() {
            match child {
                rowan::NodeOrToken::Node(child) => {
                    match (parent, child.kind()) {
                        (_, Procedure) => self.forced = Some(Gap::Paragraph),
                        (Block, _) => self.forced = Some(Gap::Line(level)),
                        (File, Decl) if self.source_breaks() > 0 || self.previous.is_none() => {
                            self.forced = Some(Gap::Line(0));
                        }
                        _ => {}
                    }
                    self.node(&child, level + usize::from(child.kind() == Block && parent != File));
                }
                rowan::NodeOrToken::Token(token) => match token.kind() {
                    Whitespace => self.breaks += line_breaks(token.text()),
                    Comment => self.pending.push((std::mem::take(&mut self.breaks), token)),
                    _ => self.code(&token, parent, level),
                },
            }
        }
    }

    fn source_breaks(&self) -> usize {
        self.breaks + self.pending.iter().map(|(breaks, _)| breaks).sum::<usize>()
    }

    fn code(&mut self, token: &SyntaxToken, parent: SyntaxKind, level: usize) {
        let kind = token.kind();
        let is_clause = match kind {
            ElseKw | FiKw | UntilKw | EndKw => true,
            // Without a `do` part, `loop` stays on the line of `from`.
            LoopKw => token.siblings_with_tokens(rowan::Direction::Prev).any(|before| before.kind() == DoKw),
            _ => false,
        };
        let gap = match self.forced.take() {
            Some(gap) => gap,
            None if is_clause => Gap::Line(level),
            None => self.spacing(kind, parent),
        };
        let had_comments = !self.pending.is_empty();
        let comment_level = match gap {
            Gap::Line(level) => level + usize::from(is_clause && !self.comments_line_up_with(token)),
            Gap::Paragraph => 0,
            Gap::Nothing | Gap::Space if had_comments => self.level + continuation(token),
            Gap::Nothing | Gap::Space => 0,
        };
        let gap = self.comments(gap, comment_level);
        let breaks = std::mem::take(&mut self.breaks);
        let opens_part = matches!(kind, ThenKw | DoKw | LoopKw);
        match gap {
            Gap::Paragraph => self.begin_line(0, true),
            Gap::Line(level) if had_comments && breaks == 0 && self.at_leading_comment() => {
                self.level = level;
                self.text.push(' ');
            }
            Gap::Line(level) => self.begin_line(level, breaks > 1 && !is_clause),
            _ if self.in_line_comment && opens_part => self.begin_line(level, false),
            _ if self.in_line_comment || breaks > 0 && !opens_part && parent != Procedure => {
                let closes = matches!(kind, RBrace | RParen);
                self.break_line(self.level + if closes { 0 } else { continuation(token) }, false);
            }
            _ if had_comments || gap == Gap::Space => self.text.push(' '),
            _ => {}
        }
        self.text.push_str(token.text());
        self.in_line_comment = false;
        self.in_procedure |= kind == ProcedureKw;
        self.previous = Some((kind, parent));
    }

    /// Whether the current line holds just a block comment, which the next statement may follow.
    fn at_leading_comment(&self) -> bool {
        let line = self.text.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start();
        !self.in_line_comment && line.starts_with("/*") && line.find("*/") == Some(line.len() - 2)
    }

    /// Prints the pending comments, and returns what is left of the gap before the next token.
    fn comments(&mut self, mut gap: Gap, level: usize) -> Gap {
        for (breaks, comment) in std::mem::take(&mut self.pending) {
            if breaks == 0 && !self.text.is_empty() {
                self.text.push(' ');
                self.trailing.extend((!comment.text().starts_with("/*")).then_some(self.text.len()));
            } else {
                // Before a procedure or the end, an indented comment still belongs to the body above.
                if gap == Gap::Paragraph && self.in_procedure && indent(&comment) > 0 {
                    self.break_line(1, breaks > 1);
                } else {
                    self.break_line(level, breaks > 1 || gap == Gap::Paragraph);
                    if gap == Gap::Paragraph {
                        gap = Gap::Line(0);
                    }
                }
            }
            self.in_line_comment = !comment.text().starts_with("/*");
            self.text.push_str(comment.text().trim_end());
        }
        gap
    }

    /// Whether the comments before an `else` or the like were written about it, and not about the lines above.
    fn comments_line_up_with(&self, clause: &SyntaxToken) -> bool {
        let mut own_lines = self.pending.iter().filter(|(breaks, _)| *breaks > 0).peekable();
        own_lines.peek().is_some()
            && self.breaks > 0
            && own_lines.all(|(_, comment)| indent(comment) <= indent(clause))
    }

    /// Puts the comments that end consecutive lines in one column.
    fn align_trailing_comments(&mut self) {
        const WIDEST_CODE: usize = 100;
        let line_start =
            |at: usize| self.text[..at].rfind(['\n', '\r']).map_or(0, |line_break| line_break + 1);
        let comments: Vec<(usize, usize)> =
            self.trailing.iter().map(|&at| (at, self.text[line_start(at)..at].chars().count())).collect();
        let are_neighbours = |a: &(usize, usize), b: &(usize, usize)| {
            a.1.max(b.1) <= WIDEST_CODE && line_breaks(&self.text[a.0..b.0]) == 1
        };
        let (mut aligned, mut copied) = (String::new(), 0);
        for group in comments.chunk_by(are_neighbours) {
            let widest = group.iter().map(|comment| comment.1).max().unwrap_or(0);
            for &(at, column) in group {
                aligned.extend([&self.text[copied..at], &" ".repeat(widest - column)]);
                copied = at;
            }
        }
        self.text = aligned + &self.text[copied..];
    }

    fn begin_line(&mut self, level: usize, blank_before: bool) {
        self.level = level;
        self.break_line(level, blank_before);
    }

    fn break_line(&mut self, level: usize, blank_before: bool) {
        if !self.text.is_empty() {
            self.text.extend(std::iter::repeat_n(self.newline, 1 + usize::from(blank_before)));
            self.text.extend(std::iter::repeat_n(self.indent.as_str(), level.min(DEEPEST_INDENT)));
        }
    }

    fn spacing(&self, kind: SyntaxKind, parent: SyntaxKind) -> Gap {
        let tight_after = matches!(self.previous, Some((LParen | LBracket | LBrace, _) | (_, UnaryExpr)));
        let tight_before = matches!(kind, RParen | RBracket | RBrace | Comma | LBracket)
            || kind == LParen && matches!(parent, ParamList | ArgList | QueryExpr);
        if tight_after || tight_before { Gap::Nothing } else { Gap::Space }
    }
}

/// The white space before a token that starts its line.
fn indent(token: &SyntaxToken) -> usize {
    token.prev_token().map_or(0, |space| space.text().rsplit(['\n', '\r']).next().unwrap_or_default().len())
}

/// How much further a wrapped line is indented: twice in a head, so that it does not read as the body.
fn continuation(token: &SyntaxToken) -> usize {
    let owner = token
        .parent_ancestors()
        .find(|node| matches!(node.kind(), ParamList | IfStmt | LoopStmt | IterateStmt | Block));
    if owner.is_some_and(|owner| owner.kind() != Block) { 2 } else { 1 }
}
