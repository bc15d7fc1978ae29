//! Putting the comments that end consecutive lines in one column.

use crate::lines::line_breaks;

/// A longer line does not push its neighbours' comments aside.
const WIDEST_CODE: usize = 100;

struct Comment {
    offset: usize,
    column: usize,
}

/// `offsets` says where in `text` each such comment starts, in order.
pub(super) fn align_comments(text: &str, offsets: &[usize]) -> String {
    let mut comments = Vec::new();
    for &offset in offsets {
        let line_start = text[..offset].rfind(['\n', '\r']).map_or(0, |line_break| line_break + 1);
        comments.push(Comment { offset, column: text[line_start..offset].chars().count() });
    }
    let are_neighbours = |upper: &Comment, lower: &Comment| {
        upper.column.max(lower.column) <= WIDEST_CODE && line_breaks(&text[upper.offset..lower.offset]) == 1
    };
    let mut aligned = String::new();
    let mut copied = 0;
    for group in comments.chunk_by(are_neighbours) {
        let column = group.iter().map(|comment| comment.column).max().unwrap_or(0);
        for comment in group {
            aligned += &text[copied..comment.offset];
            aligned += &" ".repeat(column - comment.column);
            copied = comment.offset;
        }
    }
    aligned + &text[copied..]
}
