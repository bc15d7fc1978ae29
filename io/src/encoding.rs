//! Recognising how a text file is encoded.

use encoding_rs::{SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Encoding {
    /// One that `encoding_rs` can write as well as read.
    Bytes(&'static encoding_rs::Encoding),
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
}

impl Encoding {
    pub(crate) fn detect(bytes: &[u8]) -> Encoding {
        // Janus is mostly ASCII, so UTF-16 without a mark shows as zeros in every other byte.
        let sample = &bytes[..bytes.len().min(4096)];
        let zeros = |parity: usize| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
        match bytes {
            [0xff, 0xfe, 0, 0, ..] => Encoding::Utf32 { big_endian: false },
            [0, 0, 0xfe, 0xff, ..] => Encoding::Utf32 { big_endian: true },
            [0xff, 0xfe, ..] => Encoding::Utf16 { big_endian: false },
            [0xfe, 0xff, ..] => Encoding::Utf16 { big_endian: true },
            [0xef, 0xbb, 0xbf, ..] => Encoding::Bytes(UTF_8),
            _ if zeros(0).abs_diff(zeros(1)) * 5 > sample.len() => {
                Encoding::Utf16 { big_endian: zeros(0) > zeros(1) }
            }
            _ if std::str::from_utf8(bytes).is_ok() => Encoding::Bytes(UTF_8),
            _ if is_japanese(bytes) => Encoding::Bytes(SHIFT_JIS),
            _ => Encoding::Bytes(WINDOWS_1252),
        }
    }

    /// A byte-order mark stays, as U+FEFF.
    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        let encoding = match self {
            Encoding::Bytes(encoding) => encoding,
            Encoding::Utf16 { big_endian: true } => UTF_16BE,
            Encoding::Utf16 { big_endian: false } => UTF_16LE,
            Encoding::Utf32 { big_endian } => {
                let number = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                let character = |unit: &[u8]| char::from_u32(number(unit.try_into().ok()?));
                return bytes
                    .chunks(4)
                    .map(|unit| character(unit).unwrap_or(char::REPLACEMENT_CHARACTER))
                    .collect();
            }
        };
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    }

    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Encoding::Bytes(encoding) => encoding.encode(text).0.into_owned(),
            Encoding::Utf16 { big_endian } => text
                .encode_utf16()
                .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                .collect(),
            Encoding::Utf32 { big_endian } => text
                .chars()
                .map(u32::from)
                .flat_map(if big_endian { u32::to_be_bytes } else { u32::to_le_bytes })
                .collect(),
        }
    }
}

/// Accented Latin-1 can be valid Shift-JIS by chance, but then as lone kanji between ASCII letters.
fn is_japanese(bytes: &[u8]) -> bool {
    let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes) else {
        return false;
    };
    let is_kanji = |character: char| ('\u{4e00}'..='\u{9fff}').contains(&character);
    let is_kana = |character: char| ('\u{3000}'..='\u{30ff}').contains(&character);
    text.chars()
        .zip(text.chars().skip(1))
        .any(|(a, b)| is_kana(a) || is_kana(b) || is_kanji(a) && is_kanji(b))
}
