//! Parsing JSON from outside, within limits.

use crate::ReadError;
use serde_json::Value;

/// Room for the largest program with its characters escaped.
pub(crate) const BYTES: usize = 64 << 20;
/// A parsed value takes some hundred bytes, however short its text.
const VALUES: usize = 3_000_000;

/// Invalid UTF-8, and half a surrogate pair as editors can send, become U+FFFD.
pub(crate) fn parse(mut bytes: Vec<u8>) -> Result<Value, ReadError> {
    let (mut position, mut values, mut in_string) = (0, 0, false);
    while let Some(&byte) = bytes.get(position) {
        position += match byte {
            b'\\' => mend_escape(&mut bytes[position..]),
            _ => {
                in_string ^= byte == b'"';
                values += usize::from(!in_string && matches!(byte, b',' | b'[' | b'{'));
                1
            }
        };
    }
    if values > VALUES {
        return Err(ReadError::TooLarge(format!("the JSON has more than the limit of {VALUES} values")));
    }
    serde_json::from_str(&String::from_utf8_lossy(&bytes))
        .map_err(|error| ReadError::Unreadable(format!("this is not JSON: {error}")))
}

/// Returns the length of the escape at the start of `text`, after replacing it if it is a lone surrogate.
fn mend_escape(text: &mut [u8]) -> usize {
    let unit = |at: usize| {
        u16::from_str_radix(std::str::from_utf8(text.get(at..at + 6)?.strip_prefix(b"\\u")?).ok()?, 16).ok()
    };
    match (unit(0), unit(6)) {
        (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => 12,
        (Some(0xd800..=0xdfff), _) => {
            text[..6].copy_from_slice(b"\\ufffd");
            6
        }
        _ => 2,
    }
}
