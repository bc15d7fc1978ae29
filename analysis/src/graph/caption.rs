//! The text of a block as it is drawn, and the size of the box around it.

use crate::{BlockKind, Label, Program};
use textwrap::core::display_width;

pub(super) const FONT_SIZE: i64 = 13;
pub(super) const LINE_HEIGHT: i64 = 16;
pub(super) const SIDE_PADDING: i64 = 10;
pub(super) const TOP_PADDING: i64 = 4;
/// Longer text goes on in the next line.
const COLUMNS: usize = 48;

pub(super) struct Caption {
    /// `if`, `fi`, `from` or `until`, with which the first line starts; empty for other blocks.
    pub keyword: &'static str,
    pub lines: Vec<String>,
    /// The room for the label, to the left of the lines.
    pub label_width: i64,
    pub half_width: i64,
    pub height: i64,
}

impl Caption {
    pub(super) fn of(program: &Program, label: Label) -> Caption {
        let keyword = match program[label].kind {
            BlockKind::IfTest => "if",
            BlockKind::IfAssertion => "fi",
            BlockKind::LoopAssertion => "from",
            BlockKind::LoopTest => "until",
            BlockKind::Start | BlockKind::Stop | BlockKind::Statement => "",
        };
        let text = format!("{keyword} {}", program.text(label)).replace(char::is_control, " ");
        let options = textwrap::Options::new(COLUMNS)
            .subsequent_indent("  ")
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        let lines: Vec<String> = textwrap::wrap(text.trim(), options).into_iter().map(String::from).collect();
        let label_width = text_width(&format!("ℓ{label} "));
        let lines_width = lines.iter().map(|line| text_width(line)).max().unwrap_or(0);
        Caption {
            keyword,
            label_width,
            half_width: (label_width + lines_width) / 2 + SIDE_PADDING,
            height: lines.len() as i64 * LINE_HEIGHT + 2 * TOP_PADDING,
            lines,
        }
    }
}

/// A character of the usual monospace fonts is just over six tenths of the font's size.
pub(super) fn text_width(text: &str) -> i64 {
    display_width(text) as i64 * FONT_SIZE * 61 / 100
}
