//! From the protocol's types to ours.

use super::to_proto::View;
use janus_syntax::{Columns, Lines, TextRange, TextSize};
use tower_lsp::lsp_types::{
    CallHierarchyItem, CodeAction, CodeActionKind, FormattingOptions, Position, Range,
    TextDocumentContentChangeEvent, TextDocumentIdentifier, TextDocumentPositionParams,
};

impl View<'_> {
    pub(super) fn offset(self, position: Position) -> TextSize {
        offset(&self.document.lines, position, self.abilities.columns)
    }

    pub(super) fn span(self, range: Range) -> TextRange {
        span(&self.document.lines, range, self.abilities.columns)
    }
}

fn offset(lines: &Lines, position: Position, columns: Columns) -> TextSize {
    lines.offset(janus_syntax::Position { line: position.line, column: position.character }, columns)
}

fn span(lines: &Lines, range: Range, columns: Columns) -> TextRange {
    TextRange::empty(offset(lines, range.start, columns)).cover_offset(offset(lines, range.end, columns))
}

/// Each change's range is in the text that the one before it left.
pub(super) fn changed_text(
    old: &str,
    changes: Vec<TextDocumentContentChangeEvent>,
    columns: Columns,
) -> String {
    let mut text = old.to_owned();
    for change in changes {
        match change.range {
            Some(range) => {
                let replaced = span(&Lines::new(&text), range, columns);
                text.replace_range(usize::from(replaced.start())..replaced.end().into(), &change.text);
            }
            None => text = change.text,
        }
    }
    text
}

pub(super) fn item_position(item: CallHierarchyItem) -> TextDocumentPositionParams {
    TextDocumentPositionParams::new(TextDocumentIdentifier::new(item.uri), item.selection_range.start)
}

pub(super) fn is_wanted(action: &CodeAction, only: Option<&[CodeActionKind]>) -> bool {
    let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
    // `refactor` covers `refactor.extract`, and the empty kind covers all.
    let covers = |wanted: &str| {
        wanted.is_empty()
            || kind.strip_prefix(wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    only.is_none_or(|only| only.iter().any(|wanted| covers(wanted.as_str())))
}

/// One level of indentation.
pub(super) fn indent(options: &FormattingOptions) -> String {
    const WIDEST: u32 = 16;
    if options.insert_spaces {
        " ".repeat(options.tab_size.clamp(1, WIDEST) as usize)
    } else {
        "\t".to_owned()
    }
}
