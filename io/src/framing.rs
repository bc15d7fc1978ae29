//! `Content-Length` framing. After a bad message, reading resumes at the next header.

use crate::{JSON_BYTES, json};
use serde_json::Value;
use std::io::{self, BufRead, BufReader, Read, Write};

/// How much of a line's end is kept while looking for a header.
const HEADER_BYTES: usize = 256;

#[derive(Debug, PartialEq)]
pub enum Incoming {
    Message(Value),
    /// `start` has the message's first members, where they could be read, so that a reply can name it.
    Malformed {
        problem: String,
        start: Value,
    },
}

impl Incoming {
    /// Reads the body of one message, which has come without a header.
    #[doc(hidden)]
    pub fn parse(body: Vec<u8>) -> Incoming {
        if body.len() > JSON_BYTES {
            return Incoming::malformed(too_large(body.len()), &body);
        }
        let start = body[..body.len().min(HEADER_BYTES)].to_vec();
        match json::parse(body) {
            Ok(message) => Incoming::Message(message),
            Err(error) => Incoming::malformed(error.to_string(), &start),
        }
    }

    fn malformed(problem: String, body: &[u8]) -> Incoming {
        Incoming::Malformed { problem, start: first_members(body) }
    }
}

/// Yields messages until the input ends.
pub struct MessageReader<R> {
    input: BufReader<R>,
    /// Why a message was refused before any of its body had come.
    refused: Option<String>,
}

impl<R: Read> MessageReader<R> {
    pub fn new(input: R) -> Self {
        MessageReader { input: BufReader::new(input), refused: None }
    }

    /// Reads up to the end of the next header that has a length, and returns that as it is written.
    fn content_length(&mut self) -> Option<String> {
        let mut length = None;
        loop {
            let line = self.line()?;
            if let Some((_, value)) = line.rsplit_once("content-length:") {
                length = Some(value.trim().to_owned());
            } else if line.is_empty() && length.is_some() {
                return length;
            }
        }
    }

    /// The end of the next line, in lower case. Only the end is kept, as the line may be a huge refused body.
    fn line(&mut self) -> Option<String> {
        let mut line = Vec::new();
        while !line.ends_with(b"\n") {
            if self.input.by_ref().take(1 << 16).read_until(b'\n', &mut line).ok()? == 0 {
                return None;
            }
            line.drain(..line.len().saturating_sub(HEADER_BYTES));
        }
        Some(String::from_utf8_lossy(&line).trim().to_ascii_lowercase())
    }
}

impl<R: Read> Iterator for MessageReader<R> {
    type Item = Incoming;

    fn next(&mut self) -> Option<Incoming> {
        // The refusal is repeated once the body says which request it was.
        if let Some(problem) = self.refused.take()
            && let start @ Value::Object(_) = first_members(self.input.fill_buf().ok()?)
        {
            return Some(Incoming::Malformed { problem, start });
        }
        let digits = self.content_length()?;
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return Some(Incoming::malformed(format!("`{digits}` is not a Content-Length"), &[]));
        }
        let length = digits.parse().unwrap_or(usize::MAX);
        if length > JSON_BYTES {
            if self.input.buffer().is_empty() {
                self.refused = Some(too_large(&digits));
            }
            return Some(Incoming::malformed(too_large(&digits), self.input.buffer()));
        }
        let mut body = Vec::new();
        if self.input.by_ref().take(length as u64).read_to_end(&mut body).ok()? < length {
            return None;
        }
        Some(Incoming::parse(body))
    }
}

fn too_large(length: impl std::fmt::Display) -> String {
    format!("a message of {length} bytes is larger than the limit of {} MiB", JSON_BYTES >> 20)
}

/// The longest run of whole members at the start of a broken object, or null.
fn first_members(body: &[u8]) -> Value {
    for end in (0..body.len().min(HEADER_BYTES)).rev() {
        if body[end] == b','
            && let Ok(members) = serde_json::from_slice(&[&body[..end], b"}"].concat())
        {
            return members;
        }
    }
    Value::Null
}

pub fn write_message(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    output.write_all(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat())?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    fn framed(body: &str) -> String {
        format!("Content-Length: {}\r\n\r\n{body}", body.len())
    }

    fn read(input: &str) -> Vec<Result<Value, Value>> {
        let outcome = |incoming| match incoming {
            Incoming::Message(message) => Ok(message),
            Incoming::Malformed { start, .. } => Err(start),
        };
        MessageReader::new(input.as_bytes()).map(outcome).collect()
    }

    #[test]
    fn reading_resumes_after_each_kind_of_bad_message() {
        let good = framed(r#"{"id":2}"#);
        for (bad, start) in [
            (framed(r#"{"id":1,"params":{"a":1,"#), json!({"id": 1})),
            ("Content-Length: x\r\n\r\n{}".to_owned(), json!(null)),
            (
                "Content-Length: 99999999999999999999999\r\n\r\n{\"id\":1,\"text\":\"…".to_owned(),
                json!({"id": 1}),
            ),
            (framed(&"[".repeat(100_000)), json!(null)),
            (framed(&format!("[{}0]", "0,".repeat(3_000_000))), json!(null)),
        ] {
            assert_eq!(read(&(bad + &good)), [Err(start), Ok(json!({"id": 2}))]);
        }
    }

    #[test]
    fn headers_may_vary_and_follow_stray_text() {
        assert_eq!(
            read("noise\r\n\r\ncontent-length:2\r\nContent-Type: x\r\n\r\n{}Content-Length: 9\r\n\r\n{"),
            [Ok(json!({}))]
        );
    }

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let message = framed(r#"["\ud83d\ude00", "\ud83dx", "\ude00\ud83d", "\\ud83d"]"#);
        assert_eq!(read(&message), [Ok(json!(["😀", "\u{fffd}x", "\u{fffd}\u{fffd}", "\\ud83d"]))]);
    }
}
