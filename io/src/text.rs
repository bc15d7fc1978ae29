//! A text from bytes in whatever encoding they have, and back to bytes in the same one. No file is touched here.

use crate::ReadError;
use crate::encoding::Encoding;
use janus_syntax::limits::FILE_BYTES;
use std::io;

pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Debug)]
pub struct TextFile {
    /// Without a byte-order mark.
    pub text: String,
    encoding: Encoding,
    has_mark: bool,
    /// Encoding the text gives the same bytes again.
    is_lossless: bool,
}

impl TextFile {
    /// Reads the bytes of a program. `name` is only for the error that they are too many.
    #[doc(hidden)]
    pub fn decode(name: &str, bytes: &[u8]) -> Result<TextFile, ReadError> {
        TextFile::decode_within(FILE_BYTES, name, bytes)
    }

    pub(crate) fn decode_within(limit: usize, name: &str, bytes: &[u8]) -> Result<TextFile, ReadError> {
        if bytes.len() > limit {
            return Err(ReadError::TooLarge(format!(
                "{name} is larger than the limit of {} MiB",
                limit >> 20
            )));
        }
        let encoding = Encoding::detect(bytes);
        let mut text = encoding.decode(bytes);
        let is_lossless = encoding.encode(&text) == bytes;
        let has_mark = text.starts_with(BYTE_ORDER_MARK);
        if has_mark {
            text.remove(0);
        }
        Ok(TextFile { text, encoding, has_mark, is_lossless })
    }

    /// `text` in this file's encoding; an error if the file has bytes that writing it would lose.
    pub fn encode(&self, text: &str) -> io::Result<Vec<u8>> {
        if !self.is_lossless {
            return Err(io::Error::other(
                "it has bytes that are not valid in its encoding, and they would be lost",
            ));
        }
        let mark = if self.has_mark { BYTE_ORDER_MARK.to_string() } else { String::new() };
        Ok(self.encoding.encode(&(mark + text)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_is_read_from_bytes_and_written_back() {
        let samples: [(&[u8], &str); 9] = [
            (b"x \xc3\xa9", "x é"),
            (b"\xef\xbb\xbfx", "x"),
            (b"\xff\xfex\0\xe9\0", "xé"),
            (b"\xfe\xff\0x\0\xe9", "xé"),
            (b"x\0y\0", "xy"),
            (b"\xff\xfe\0\0x\0\0\0", "x"),
            (b"\0\0\xfe\xff\0\0\0x", "x"),
            (b"caf\xe9 x", "café x"),
            (b"x \x82\xa0", "x あ"),
        ];
        for (bytes, text) in samples {
            let file = TextFile::decode("sample", bytes).unwrap();
            assert_eq!(file.text, text);
            assert_eq!(file.encode(text).unwrap(), bytes);
        }
    }

    #[test]
    fn bytes_that_would_be_lost_are_not_written_back() {
        let file = TextFile::decode("sample", b"\xef\xbb\xbfx\xff").unwrap();
        assert_eq!(file.text, "x\u{fffd}");
        assert!(file.encode("x").is_err());
    }
}
