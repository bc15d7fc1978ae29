//! The public items of `janus-io` 0.1.0.

use super::implements;
use janus_io::{Incoming, MessageReader, ReadError, TextFile, isolate, read_json, spawn, write_message};
use serde_json::Value;
use std::fmt::{Debug, Display};
use std::io::{Read, Write};
use std::path::Path;
use std::thread::JoinHandle;

fn check_functions_and_constants() {
    let _: fn(&Path) -> Result<Value, ReadError> = read_json;
    fn call_write_message(output: &mut impl Write, body: &[u8]) -> std::io::Result<()> {
        write_message(output, body)
    }
    fn call_spawn<T: Send + 'static>(
        work: impl FnOnce() -> T + Send + 'static,
    ) -> std::io::Result<JoinHandle<T>> {
        spawn(work)
    }
    fn call_isolate<T>(work: impl FnOnce() -> T) -> Result<T, String> {
        isolate(work)
    }
}

fn check_read_error() {
    implements!(ReadError: Send + Sync + Debug + Display);
    let _: fn(String) -> ReadError = ReadError::Unreadable;
    let _: fn(String) -> ReadError = ReadError::TooLarge;
}

fn check_text_file() {
    implements!(TextFile: Send + Sync + Debug);
    _ = |TextFile { text, .. }: TextFile| {
        let _: String = text;
    };
    let _: fn(&Path) -> Result<TextFile, ReadError> = TextFile::read;
    let _: fn(&TextFile, &str) -> std::io::Result<Vec<u8>> = TextFile::encode;
    let _: fn(&TextFile, &Path, &str) -> std::io::Result<()> = TextFile::replace;
}

fn check_incoming() {
    implements!(Incoming: Send + Sync + Debug + PartialEq);
    let _: fn(Value) -> Incoming = Incoming::Message;
    _ = |problem: String, start: Value| Incoming::Malformed { problem, start };
}

fn check_message_reader() {
    implements!(MessageReader<std::io::Empty>: Send + Sync + Iterator<Item = Incoming>);
    fn new<R: Read>(input: R) -> MessageReader<R> {
        MessageReader::new(input)
    }
}
