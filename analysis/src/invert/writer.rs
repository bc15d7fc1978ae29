//! Builds a text from pieces of the source and new words.

use crate::Label;
use janus_syntax::{SyntaxKind, SyntaxNode, TextRange, TextSize};

pub(super) struct Writer<'a> {
    source: &'a str,
    newline: &'static str,
    /// The source before this has been copied or passed over.
    cursor: TextSize,
    pub text: String,
    /// Where in `text` each block of an inverse body stands.
    pub marks: Vec<(Label, TextRange)>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(source: &'a str, cursor: TextSize) -> Self {
        let newline = janus_syntax::line_ending(source);
        Writer { source, newline, cursor, text: String::new(), marks: Vec::new() }
    }

    /// Keeps apart words that would run together.
    pub(super) fn push(&mut self, text: &str) {
        if self.text.ends_with(is_in_word) && text.starts_with(is_in_word) {
            self.text.push(' ');
        }
        self.text.push_str(text);
    }

    /// Copies any part of the source, and leaves the cursor where it is.
    pub(super) fn copy(&mut self, range: TextRange) {
        self.push(&self.source[range]);
    }

    /// Copies the part of `node` that starts at `start`, without the comments, which belong to another copy.
    pub(super) fn copy_code(&mut self, node: &SyntaxNode, start: TextSize) {
        for token in node.descendants_with_tokens().filter_map(|element| element.into_token()) {
            if token.text_range().start() < start || token.kind() == SyntaxKind::Comment {
                continue;
            }
            if token.kind() != SyntaxKind::Whitespace {
                self.push(token.text());
            } else if !self.text.ends_with(' ') {
                self.push(" ");
            }
        }
    }

    pub(super) fn copy_until(&mut self, offset: TextSize) {
        if offset > self.cursor {
            self.copy(TextRange::new(self.cursor, offset));
            self.cursor = offset;
        }
    }

    pub(super) fn skip_to(&mut self, offset: TextSize) {
        self.cursor = offset;
    }

    /// Copies up to `range` and passes over it, so that what is written next takes its place.
    pub(super) fn leave_out(&mut self, range: TextRange) {
        self.copy_until(range.start());
        self.skip_to(range.end());
    }

    pub(super) fn replace(&mut self, range: TextRange, text: &str) {
        self.leave_out(range);
        self.push(text);
    }

    /// Starts a line that is indented like the one which holds `like`.
    pub(super) fn new_line(&mut self, like: TextSize) {
        // A whole program may be on one line, so only the text nearby is searched.
        const NEARBY_BYTES: usize = 400;
        let end = usize::from(like);
        let before = &self.source[self.source.ceil_char_boundary(end.saturating_sub(NEARBY_BYTES))..end];
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        self.text.push_str(self.newline);
        self.text.push_str(&line[..line.len() - line.trim_start().len()]);
    }

    /// Whether only blanks stand between the cursor and the end of its line.
    pub(super) fn is_at_line_end(&self) -> bool {
        let rest = self.source[usize::from(self.cursor)..].trim_start_matches([' ', '\t']);
        rest.is_empty() || rest.starts_with(['\n', '\r'])
    }

    /// Where the text that `write` adds stands.
    pub(super) fn range_of(&mut self, write: impl FnOnce(&mut Writer)) -> TextRange {
        let start = TextSize::of(&self.text);
        write(self);
        TextRange::new(start, TextSize::of(&self.text))
    }

    pub(super) fn mark(&mut self, label: Label, range: TextRange) {
        self.marks.push((label, range));
    }

    /// The text, fit to be followed by the source at the cursor.
    pub(super) fn finish(mut self) -> String {
        if self.text.ends_with(is_in_word) && self.source[usize::from(self.cursor)..].starts_with(is_in_word)
        {
            self.text.push(' ');
        }
        self.text
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '\''
}
