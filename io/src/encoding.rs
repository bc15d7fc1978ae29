//! Recognising how a text file is encoded.

use encoding_rs::{SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Encoding {
    /// One that `encoding_rs` can write as well as read.
    Bytes(&'static encoding_rs::Encoding),
    Utf16(ByteOrder),
    Utf32(ByteOrder),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

impl Encoding {
    pub(crate) fn detect(bytes: &[u8]) -> Encoding {
        match bytes {
            [0xff, 0xfe, 0, 0, ..] => Encoding::Utf32(ByteOrder::Little),
            [0, 0, 0xfe, 0xff, ..] => Encoding::Utf32(ByteOrder::Big),
            [0xff, 0xfe, ..] => Encoding::Utf16(ByteOrder::Little),
            [0xfe, 0xff, ..] => Encoding::Utf16(ByteOrder::Big),
            [0xef, 0xbb, 0xbf, ..] => Encoding::Bytes(UTF_8),
            _ => Encoding::guess(bytes),
        }
    }

    /// For a file without a byte-order mark.
    fn guess(bytes: &[u8]) -> Encoding {
        // Janus is mostly ASCII, so UTF-16 shows as a zero in every other byte.
        let sample = &bytes[..bytes.len().min(4096)];
        let zeros_from = |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        let (even_zeros, odd_zeros) = (zeros_from(0), zeros_from(1));
        if even_zeros.abs_diff(odd_zeros) > sample.len() / 5 {
            Encoding::Utf16(if even_zeros > odd_zeros { ByteOrder::Big } else { ByteOrder::Little })
        } else if std::str::from_utf8(bytes).is_ok() {
            Encoding::Bytes(UTF_8)
        } else if is_japanese(bytes) {
            Encoding::Bytes(SHIFT_JIS)
        } else {
            Encoding::Bytes(WINDOWS_1252)
        }
    }

    /// A byte-order mark stays, as U+FEFF.
    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        let encoding = match self {
            Encoding::Bytes(encoding) => encoding,
            Encoding::Utf16(ByteOrder::Big) => UTF_16BE,
            Encoding::Utf16(ByteOrder::Little) => UTF_16LE,
            Encoding::Utf32(order) => {
                let character = |unit| utf32_character(unit, order).unwrap_or(char::REPLACEMENT_CHARACTER);
                return bytes.chunks(4).map(character).collect();
            }
        };
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    }

    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let code_points = text.chars().map(u32::from);
        match self {
            Encoding::Bytes(encoding) => encoding.encode(text).0.into_owned(),
            Encoding::Utf16(ByteOrder::Big) => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Utf16(ByteOrder::Little) => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf32(ByteOrder::Big) => code_points.flat_map(u32::to_be_bytes).collect(),
            Encoding::Utf32(ByteOrder::Little) => code_points.flat_map(u32::to_le_bytes).collect(),
        }
    }
}

fn utf32_character(unit: &[u8], order: ByteOrder) -> Option<char> {
    let unit = unit.try_into().ok()?;
    char::from_u32(match order {
        ByteOrder::Big => u32::from_be_bytes(unit),
        ByteOrder::Little => u32::from_le_bytes(unit),
    })
}

/// Accented Latin-1 can be valid Shift-JIS by chance, but then as lone kanji between ASCII letters.
fn is_japanese(bytes: &[u8]) -> bool {
    let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes) else {
        return false;
    };
    let is_kanji = |character: char| ('\u{4e00}'..='\u{9fff}').contains(&character);
    let is_kana = |character: char| ('\u{3000}'..='\u{30ff}').contains(&character);
    // In `blåbär` each accent and the letter after it make a kanji, but no two accents stand together.
    let has_high_pair = bytes.windows(2).any(|pair| !pair[0].is_ascii() && !pair[1].is_ascii());
    let mut neighbours = text.chars().zip(text.chars().skip(1));
    neighbours.any(|(a, b)| is_kana(a) || is_kana(b) || (has_high_pair && is_kanji(a) && is_kanji(b)))
}

#[cfg(test)]
mod tests {
    use super::is_japanese;

    #[test]
    fn accents_between_letters_are_not_taken_for_kanji() {
        assert!(!is_japanese(b"// bl\xe5b\xe4r"));
        assert!(is_japanese(b"// \x89\xc2\x8b\x74"));
    }
}
