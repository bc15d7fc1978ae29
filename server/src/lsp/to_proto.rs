//! From our types to the protocol's.

mod actions;
mod diagnostics;
mod hover;
mod symbols;
pub(super) mod tokens;
mod typing;
mod verdicts;

use super::capabilities::Abilities;
use crate::ide::Document;
use crate::ide::folding::Fold;
use crate::ide::hints::{Hint, Part};
use crate::ide::navigation::Highlight;
use janus_syntax::{Edit, Lines, TextRange, TextSize};
use tower_lsp::lsp_types as lsp;

/// Some JSON readers refuse deeper nesting.
const DEEPEST_SELECTION: usize = 100;

/// A document as one client addresses it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub document: &'a Document,
    pub uri: &'a lsp::Url,
    /// Nothing for a file that is not open.
    pub version: Option<i32>,
    pub abilities: &'a Abilities,
}

impl View<'_> {
    pub(super) fn range(self, range: TextRange) -> lsp::Range {
        self.range_in(&self.document.lines, range)
    }

    /// A range of any text.
    pub(super) fn range_in(self, lines: &Lines, range: TextRange) -> lsp::Range {
        lsp::Range::new(self.position_in(lines, range.start()), self.position_in(lines, range.end()))
    }

    fn position_in(self, lines: &Lines, offset: TextSize) -> lsp::Position {
        let position = lines.position(offset, self.abilities.columns);
        lsp::Position::new(position.line, position.column)
    }

    pub(super) fn location(self, range: TextRange) -> lsp::Location {
        lsp::Location::new(self.uri.clone(), self.range(range))
    }

    pub(super) fn text_edits(self, edits: Vec<Edit>) -> Vec<lsp::TextEdit> {
        edits.into_iter().map(|edit| lsp::TextEdit::new(self.range(edit.range), edit.text)).collect()
    }

    pub(super) fn highlight(self, range: TextRange, kind: Highlight) -> lsp::DocumentHighlight {
        let kind = match kind {
            Highlight::Read => lsp::DocumentHighlightKind::READ,
            Highlight::Write => lsp::DocumentHighlightKind::WRITE,
            Highlight::Other => lsp::DocumentHighlightKind::TEXT,
        };
        lsp::DocumentHighlight { range: self.range(range), kind: Some(kind) }
    }

    /// `ranges` is innermost first.
    pub(super) fn selection_range(self, ranges: Vec<TextRange>) -> lsp::SelectionRange {
        let mut selection = None;
        for range in ranges.into_iter().take(DEEPEST_SELECTION).rev() {
            selection =
                Some(lsp::SelectionRange { range: self.range(range), parent: selection.map(Box::new) });
        }
        selection.unwrap_or_default()
    }

    pub(super) fn inline_value(self, place: TextRange) -> lsp::InlineValue {
        let expression = Some(self.document.text()[place].to_owned());
        lsp::InlineValueEvaluatableExpression { range: self.range(place), expression }.into()
    }

    pub(super) fn inlay_hint(self, mut hint: Hint) -> lsp::InlayHint {
        let label = match hint.parts.len() {
            1 => hint.parts.remove(0).text.into(),
            _ => hint.parts.into_iter().map(|part| self.hint_part(part)).collect::<Vec<_>>().into(),
        };
        let position = self.position_in(&self.document.lines, hint.offset);
        lsp::InlayHint {
            position,
            label,
            tooltip: hint.tooltip.map(|tooltip| tooltip.to_owned().into()),
            padding_left: if position.character > 0 { Some(true) } else { None },
            padding_right: if hint.precedes_code { Some(true) } else { None },
            kind: None,
            text_edits: None,
            data: None,
        }
    }

    fn hint_part(self, part: Part) -> lsp::InlayHintLabelPart {
        let location = part.link.map(|block| self.location(block));
        lsp::InlayHintLabelPart { value: part.text, location, ..Default::default() }
    }
}

pub(super) fn folding_range(fold: Fold) -> lsp::FoldingRange {
    let kind = if fold.is_comment { Some(lsp::FoldingRangeKind::Comment) } else { None };
    lsp::FoldingRange { start_line: fold.first_line, end_line: fold.last_line, kind, ..Default::default() }
}
