//! Parsing JSON from outside, within limits.

use crate::text::BYTE_ORDER_MARK;
use crate::{ReadError, TextFile};
use serde_json::Value;

/// Room for the largest program with its characters escaped.
#[doc(hidden)]
pub const JSON_BYTES: usize = 64 << 20;
/// A parsed value takes some hundred bytes, however short its text.
const MOST_VALUES: usize = 3_000_000;
/// The length of `\uD83D`.
const UNICODE_ESCAPE_BYTES: usize = 6;

/// [`crate::read_json`] without a file. `name` is only for errors.
#[doc(hidden)]
pub fn decode_json(name: &str, bytes: &[u8]) -> Result<Value, ReadError> {
    let text: String = TextFile::decode_within(JSON_BYTES, name, bytes)?.text.chars().map(plain).collect();
    parse(text.into_bytes()).map_err(|error| error.in_file(name))
}

/// What was meant by a character that came from a word processor.
fn plain(character: char) -> char {
    match character {
        '“' | '”' | '„' => '"',
        '−' | '–' => '-',
        '\r' | '\n' => character,
        '\u{200b}' | '\u{1a}' | BYTE_ORDER_MARK => ' ',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}

/// Invalid UTF-8 becomes U+FFFD. So does half of a surrogate pair, which editors can send.
pub(crate) fn parse(mut bytes: Vec<u8>) -> Result<Value, ReadError> {
    let (mut position, mut values, mut is_in_string) = (0, 0, false);
    while let Some(&byte) = bytes.get(position) {
        let mut length = 1;
        match byte {
            b'\\' => length = mend_escape(&mut bytes[position..]),
            b'"' => is_in_string = !is_in_string,
            b',' | b'[' | b'{' if !is_in_string => values += 1,
            _ => {}
        }
        position += length;
    }
    if values > MOST_VALUES {
        return Err(ReadError::TooLarge(format!("the JSON has more than the limit of {MOST_VALUES} values")));
    }
    serde_json::from_str(&String::from_utf8_lossy(&bytes))
        .map_err(|error| ReadError::Unreadable(format!("this is not JSON: {error}")))
}

/// Replaces the escape at the start of `text` if it is a lone surrogate. Returns how many bytes to pass over.
fn mend_escape(text: &mut [u8]) -> usize {
    match (escaped_unit(text, 0), escaped_unit(text, UNICODE_ESCAPE_BYTES)) {
        (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => 2 * UNICODE_ESCAPE_BYTES,
        (Some(0xd800..=0xdfff), _) => {
            text[..UNICODE_ESCAPE_BYTES].copy_from_slice(b"\\ufffd");
            UNICODE_ESCAPE_BYTES
        }
        _ => 2,
    }
}

/// The UTF-16 code unit of the Unicode escape at `start`, if there is one.
fn escaped_unit(text: &[u8], start: usize) -> Option<u16> {
    let digits = text.get(start..start + UNICODE_ESCAPE_BYTES)?.strip_prefix(b"\\u")?;
    u16::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pasted_json_is_read_from_bytes_and_an_error_names_its_file() {
        let pasted: Vec<u8> = "\u{feff}{“n”:\u{a0}−6}".encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(decode_json("store.json", &pasted).unwrap(), serde_json::json!({"n": -6}));
        assert!(
            decode_json("store.json", b"{")
                .unwrap_err()
                .to_string()
                .starts_with("store.json: this is not JSON")
        );
    }
}
