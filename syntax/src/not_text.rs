//! Telling a picture, an archive or a document from a program, so that it gets one error and not a thousand.

const SAMPLE_BYTES: usize = 4096;

/// What to say of `text` if it turns out to have errors. A valid program may have anything in its comments.
pub(crate) fn complaint(text: &str) -> Option<&'static str> {
    if text.starts_with("%PDF-") {
        return Some("this is a PDF, not a text file; copy the program out of it");
    }
    if text.starts_with("{\\rtf") {
        return Some("this is a rich-text document, not a text file; save it as plain text");
    }
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let unprintable = sample.chars().filter(|&character| is_unprintable(character)).count();
    if unprintable >= 4 && unprintable * 50 > sample.len() { Some("this is not a text file") } else { None }
}

fn is_unprintable(character: char) -> bool {
    let is_private = ('\u{e000}'..='\u{f8ff}').contains(&character);
    let starts_colour = character == '\x1b';
    character.is_control() && !character.is_whitespace() && !starts_colour
        || character == char::REPLACEMENT_CHARACTER
        || is_private
}
