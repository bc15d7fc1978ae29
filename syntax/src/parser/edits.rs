//! The pieces that fixes are made of. A position here is an index into all the tokens.

use super::Parser;
use crate::SyntaxKind as K;
use crate::token_set::{BINARY_OPERATORS, CLOSING_BRACKETS, UNARY_OPERATORS};
use crate::{Edit, TextRange, TextSize};
use std::ops::Range;

const BLANKS: [char; 2] = [' ', '\t'];

impl<'a> Parser<'a> {
    pub(super) fn range_of(&self, tokens: Range<usize>) -> TextRange {
        let start = self.tokens[tokens.start].range.start();
        if tokens.is_empty() {
            return TextRange::empty(start);
        }
        TextRange::new(start, self.tokens[tokens.end - 1].range.end())
    }

    pub(super) fn text_of(&self, tokens: Range<usize>) -> &'a str {
        &self.text[self.range_of(tokens)]
    }

    pub(super) fn spellings(&self, tokens: Range<usize>) -> Vec<&'a str> {
        self.tokens[tokens].iter().map(|token| &self.text[token.range]).collect()
    }

    /// Removes a token with the space that sets it apart, or its line if it is alone there. Comments stay.
    pub(super) fn removal(&self, index: usize) -> Edit {
        let range = self.tokens[index].range;
        let before = self.text[..usize::from(range.start())].trim_end_matches(BLANKS);
        let rest = &self.text[usize::from(range.end())..];
        let after = rest.trim_start_matches(BLANKS);
        let with_blanks_after = TextRange::new(range.start(), TextSize::of(self.text) - TextSize::of(after));
        let Some(lines_above) = before.strip_suffix("\r\n").or(before.strip_suffix(['\n', '\r'])) else {
            let is_word = |character: char| character.is_alphanumeric() || character == '_';
            let separator = if rest.starts_with(is_word) && !before.ends_with('(') { " " } else { "" };
            return Edit::replace(TextRange::new(TextSize::of(before), range.end()), separator);
        };
        if after.is_empty() || after.starts_with(['\n', '\r']) {
            return Edit::replace(with_blanks_after.cover_offset(TextSize::of(lines_above)), "");
        }
        Edit::replace(with_blanks_after, "")
    }

    /// The binary operators of an expression that are outside its brackets.
    pub(super) fn outer_operators(&self, expression: Range<usize>) -> Vec<usize> {
        let mut operators = Vec::new();
        let mut depth = 0_usize;
        let mut follows_operand = false;
        for index in expression {
            let kind = self.tokens[index].kind;
            if matches!(kind, K::LParen | K::LBracket) {
                depth += 1;
            } else if CLOSING_BRACKETS.contains(kind) {
                depth = depth.saturating_sub(1);
            } else if depth == 0 && follows_operand && BINARY_OPERATORS.contains(kind) {
                operators.push(index);
            }
            let ends_cast = kind == K::RParen && self.tokens[index - 1].kind.is_type();
            follows_operand =
                !BINARY_OPERATORS.contains(kind) && !UNARY_OPERATORS.contains(kind) && !ends_cast;
        }
        operators
    }
}

/// The edits in order of position, with those joined that meet. A hole stays at the end of its edit.
pub(super) fn in_order(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let mut joined: Vec<Edit> = Vec::new();
    for edit in edits {
        let start = edit.range.start();
        match joined.last_mut() {
            Some(last)
                if start < last.range.end() || start == last.range.end() && !last.text.ends_with(' ') =>
            {
                last.range = last.range.cover(edit.range);
                last.text += &edit.text;
            }
            _ => joined.push(edit),
        }
    }
    joined
}
