//! Parsing an edited text by parsing only the procedures around the edit.

use crate::parser::{self, Parsed, Reach};
use crate::{Code, Diagnostic, Parse, SyntaxKind, TextSize, limits, not_text};
use std::ops::Range;

/// Within these sizes no limit on a file can be passed, so its tokens and statements need no counting.
const TEXT_BYTES: usize = 3 << 19;
const WINDOW_BYTES: usize = 1 << 16;

/// What [`parser::file`] gives for `text`, unless the edit could change how the rest is read.
pub(crate) fn file(old: &Parse, old_text: &str, text: &str) -> Option<Parsed> {
    let (children, bytes) = window(old, old_text, edited_range(old_text, text));
    let part = text.get(bytes.start..text.len() - (old_text.len() - bytes.end))?;
    let is_small = text.len() <= TEXT_BYTES && part.len() <= WINDOW_BYTES;
    let has_errors_elsewhere = old.errors.iter().any(|error| !bytes.contains(&error.range.start().into()));
    if !is_small || old.reach == Reach::File || has_errors_elsewhere || reach_far(&old.errors) {
        return None;
    }
    if not_text::complaint(text).is_some() {
        return None;
    }
    let Parsed { green, mut errors, reach, is_unsupported } = parser::procedures(part, old.dialect);
    if reach == Reach::File || reach_far(&errors) {
        return None;
    }
    // An unchanged procedure at the end shows that the parser is back in step there.
    let old_last = old.green.children().take(children.end).rev().find_map(|child| child.into_node());
    let new_last = green.children().rev().find_map(|child| child.into_node());
    if bytes.end < old_text.len() && new_last != old_last {
        return None;
    }
    for error in &mut errors {
        shift(error, TextSize::new(bytes.start as u32));
    }
    let green = old.green.splice_children(children, green.children().map(|child| child.to_owned()));
    Some(Parsed { green, errors, reach, is_unsupported })
}

/// Whether these errors may change how the text after them is read, or hide others.
fn reach_far(errors: &[Diagnostic]) -> bool {
    errors.len() >= limits::DIAGNOSTICS
        || errors.iter().any(|error| matches!(error.code, Code::Unclosed | Code::SourceLimit))
}

/// The bytes of `old` between what both texts start with and what both end with.
fn edited_range(old: &str, new: &str) -> Range<usize> {
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let same = |(a, b): &(&u8, &u8)| a == b;
    let start = old.iter().zip(new).take_while(same).count();
    start..old.len() - old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(same).count()
}

/// A place where the text can be split: before a procedure that starts its line.
struct Cut {
    child: usize,
    offset: usize,
}

/// The root's children, and their bytes, from a whole procedure before the edit to a whole one after it.
fn window(old: &Parse, old_text: &str, edit: Range<usize>) -> (Range<usize>, Range<usize>) {
    let (mut cuts, mut offset) = (Vec::new(), 0);
    for (index, child) in old.green.children().enumerate() {
        let starts_line = old_text[..offset].ends_with(['\n', '\r']);
        if starts_line
            && old_text[offset..].starts_with("procedure ")
            && child.kind() == SyntaxKind::Procedure.raw()
        {
            cuts.push(Cut { child: index, offset });
        }
        offset += usize::from(child.text_len());
    }
    let before = cuts
        .iter()
        .rev()
        .filter(|cut| cut.offset < edit.start)
        .nth(1)
        .unwrap_or(&Cut { child: 0, offset: 0 });
    let end = Cut { child: old.green.children().len(), offset: old_text.len() };
    let after = cuts.iter().filter(|cut| cut.offset > edit.end).nth(1).unwrap_or(&end);
    (before.child..after.child, before.offset..after.offset)
}

fn shift(error: &mut Diagnostic, by: TextSize) {
    error.range += by;
    for (range, _) in &mut error.related {
        *range += by;
    }
    for edit in error.fixes.iter_mut().flat_map(|fix| &mut fix.edits) {
        edit.range += by;
    }
}
