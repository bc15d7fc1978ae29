//! Byte offsets to lines and columns, and back. A line ends at LF, CRLF or CR.

use crate::{TextRange, TextSize};
use line_index::{LineCol, LineIndex, WideEncoding, WideLineCol};

#[derive(Debug)]
pub struct Lines {
    index: LineIndex,
    /// Where each line's text ends, before its line break.
    ends: Vec<TextSize>,
}

/// Zero-based.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Columns {
    Utf8,
    Utf16,
    Characters,
}

impl Lines {
    pub fn new(text: &str) -> Lines {
        // `line-index` breaks at LF only. Both replacements keep every offset.
        let index = if text.contains('\r') {
            LineIndex::new(&text.replace("\r\n", " \n").replace('\r', "\n"))
        } else {
            LineIndex::new(text)
        };
        let end = |line: TextRange| line.start() + TextSize::of(text[line].trim_end_matches(['\r', '\n']));
        let ends = (0..).map_while(|line| index.line(line)).map(end).collect();
        Lines { index, ends }
    }

    /// A line's text without its line break.
    pub fn line(&self, line: u32) -> Option<TextRange> {
        Some(TextRange::new(self.index.line(line)?.start(), *self.ends.get(line as usize)?))
    }

    pub fn position(&self, offset: TextSize, columns: Columns) -> Position {
        let mut offset = offset.min(self.index.len());
        let narrow = loop {
            match self.index.try_line_col(offset) {
                Some(narrow) => break narrow,
                None => offset -= TextSize::new(1),
            }
        };
        let wide = columns.wide().and_then(|encoding| self.index.to_wide(encoding, narrow));
        Position { line: narrow.line, column: wide.map_or(narrow.col, |wide| wide.col) }
    }

    /// The line and column for people to read: from 1, in characters.
    pub fn line_and_column(&self, offset: TextSize) -> (u32, u32) {
        let position = self.position(offset, Columns::Characters);
        (position.line + 1, position.column + 1)
    }

    /// A position past the end of its line or of the text, or inside a character, moves back to a real one.
    pub fn offset(&self, position: Position, columns: Columns) -> TextSize {
        let Some(line) = self.line(position.line) else { return self.index.len() };
        let wide = WideLineCol { line: position.line, col: position.column.min(line.len().into()) };
        let narrow = columns.wide().and_then(|encoding| self.index.to_utf8(encoding, wide));
        let LineCol { col, .. } = narrow.unwrap_or(LineCol { line: wide.line, col: wide.col });
        let mut offset = line.end().min(line.start() + TextSize::new(col));
        while self.index.try_line_col(offset).is_none() {
            offset -= TextSize::new(1);
        }
        offset
    }
}

impl Columns {
    fn wide(self) -> Option<WideEncoding> {
        match self {
            Columns::Utf8 => None,
            Columns::Utf16 => Some(WideEncoding::Utf16),
            Columns::Characters => Some(WideEncoding::Utf32),
        }
    }
}

/// The text's first line break; LF if it has none.
pub fn line_ending(text: &str) -> &'static str {
    match &text[first_line(text).len()..] {
        rest if rest.starts_with("\r\n") => "\r\n",
        rest if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// Searches for each line break in turn, which on a very long line is far faster than for both at once.
pub(crate) fn first_line(text: &str) -> &str {
    let line = &text[..text.find('\n').unwrap_or(text.len())];
    &line[..line.find('\r').unwrap_or(line.len())]
}

fn last_line(text: &str) -> &str {
    let line = &text[text.rfind('\n').map_or(0, |at| at + 1)..];
    &line[line.rfind('\r').map_or(0, |at| at + 1)..]
}

pub(crate) fn line_breaks(text: &str) -> usize {
    text.matches('\n').count() + text.matches('\r').count() - text.matches("\r\n").count()
}

/// What starts a new line that is indented like the one which holds `offset`.
pub(crate) fn new_line_like(text: &str, offset: TextSize) -> String {
    let rest = &text[usize::from(offset)..];
    let ending = line_ending(if first_line(rest).len() < rest.len() { rest } else { text });
    format!("{ending}{}", indentation(text, offset))
}

/// The white space that starts the line which holds `offset`.
pub(crate) fn indentation(text: &str, offset: TextSize) -> &str {
    let line = last_line(&text[..usize::from(offset)]);
    &line[..line.len() - line.trim_start().len()]
}
