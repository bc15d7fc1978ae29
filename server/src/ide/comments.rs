//! The comments that belong to a declaration.

use super::Document;
use janus_syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize};

impl Document {
    /// The comments on the lines directly above the line of `offset`, first to last.
    pub(super) fn comments_above(&self, offset: TextSize) -> Vec<SyntaxToken> {
        let mut comments = Vec::new();
        let mut line = self.line_number(offset);
        while let Some(comment) = line.checked_sub(1).and_then(|above| self.comment_ending_line(above)) {
            let start = comment.text_range().start();
            line = self.line_number(start);
            if self.code_before(start).is_some_and(|code| self.line_number(code.text_range().end()) == line) {
                break;
            }
            comments.push(comment);
        }
        comments.reverse();
        comments
    }

    /// The comment that ends the line of a declaration, or else those above it, without their marks.
    pub(super) fn documentation(&self, name: TextRange) -> Option<String> {
        let comments = match self.comment_ending_line(self.line_number(name.start())) {
            Some(comment) => vec![comment],
            None => self.comments_above(name.start()),
        };
        let mut lines = Vec::new();
        for comment in comments.iter().filter(|comment| self.clause_at(comment.text_range().end()).is_none())
        {
            for line in comment.text().strip_suffix("*/").unwrap_or(comment.text()).lines() {
                let words = line.trim_start().trim_start_matches(['/', '*', ';']).trim();
                if !words.starts_with("janus:") {
                    lines.push(words);
                }
            }
        }
        let text = lines.join("\n").trim().to_owned();
        if text.is_empty() { None } else { Some(text) }
    }

    fn comment_ending_line(&self, number: u32) -> Option<SyntaxToken> {
        let line = self.lines.line(number)?;
        let written = self.text()[line].trim_end();
        if written.is_empty() {
            return None;
        }
        self.token_before(line.start() + TextSize::of(written))
            .filter(|last| last.kind() == SyntaxKind::Comment)
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::with_selection;

    fn documentation(marked: &str) -> Option<String> {
        let (document, name) = with_selection(marked);
        document.documentation(name)
    }

    #[test]
    fn the_comments_directly_above_are_joined() {
        let text = "// Far.\n\n// janus: ints=8\n// One.\n/* Two.\n * Three. */\nprocedure $0p skip";
        assert_eq!(documentation(text).unwrap(), "One.\nTwo.\nThree.");
    }

    #[test]
    fn a_comment_after_code_belongs_to_that_code() {
        assert_eq!(documentation("// Above.\nprocedure $0p // Beside.\nskip").unwrap(), "Beside.");
        assert_eq!(documentation("x += 1 // Other.\nprocedure $0p skip"), None);
    }
}
