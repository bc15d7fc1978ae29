//! Any bytes are read to their end, and each message that comes out survives being written and read again.
#![no_main]

use janus_io::{Incoming, MessageReader, write_message};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut framed = Vec::new();
    write_message(&mut framed, bytes).unwrap();
    assert_eq!(MessageReader::new(&framed[..]).count(), 1);
    for incoming in MessageReader::new(bytes).chain(MessageReader::new(&framed[..])) {
        let Incoming::Message(message) = &incoming else { continue };
        _ = janus_engine::StoreValues::from_json(message);
        let mut written = Vec::new();
        write_message(&mut written, message.to_string().as_bytes()).unwrap();
        assert_eq!(MessageReader::new(&written[..]).next(), Some(incoming));
    }
});
