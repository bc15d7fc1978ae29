//! `files/launch.json` has every launch argument of version 0.1.0.

use crate::support::{ROOT, janus};
use janus_io::{Incoming, MessageReader};
use serde_json::{Value, json};

/// The store at the first stop, or else all that was printed.
fn outcome(mut configuration: Value) -> Value {
    configuration["cwd"] = json!(format!("{ROOT}/tests/rust/released/files"));
    let mut input = Vec::new();
    let requests = [
        ("initialize", json!({"adapterID": "janus"})),
        ("launch", configuration),
        ("configurationDone", json!({})),
    ];
    for (seq, (command, arguments)) in (1..).zip(requests) {
        let request = json!({"seq": seq, "type": "request", "command": command, "arguments": arguments});
        janus_io::write_message(&mut input, request.to_string().as_bytes()).unwrap();
    }
    let mut printed = String::new();
    for message in MessageReader::new(janus(&["dap"], input).stdout.as_bytes()) {
        let Incoming::Message(message) = message else { panic!("{message:?}") };
        assert_ne!(message["success"], false, "{message}");
        if message["event"] == "janus/configuration" {
            return message["body"]["store"].clone();
        }
        printed += message["body"]["output"].as_str().unwrap_or_default();
    }
    json!(printed)
}

#[test]
fn each_configuration_starts_where_it_did() {
    let file: Value = serde_json::from_str(include_str!("files/launch.json")).unwrap();
    let outcomes = Vec::from_iter(file["configurations"].as_array().unwrap().iter().cloned().map(outcome));
    let saved: Value = serde_json::from_str(include_str!("files/run-length.json")).unwrap();
    assert_eq!(outcomes[0], json!({"n": 3}));
    assert_eq!(outcomes[1], saved["store"]);
    assert_eq!(outcomes[2], json!({"first": 12, "second": 7}));
    assert!(outcomes[3].as_str().unwrap().ends_with("first = 3\nsecond = 2\n"), "{}", outcomes[3]);
}
