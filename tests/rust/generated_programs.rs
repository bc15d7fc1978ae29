//! Writes generated programs out, for tests that are not in Rust.

use crate::support::generate::for_all;
use janus_syntax::Dialect;
use serde_json::{Map, Value, json};

/// The file named by `JANUS_GENERATED` gets a JSON list: each program's `text`, and the arguments to `launch` it.
#[test]
#[ignore = "it checks nothing; tests/web runs it to get its programs"]
fn write_out() {
    let file = std::env::var_os("JANUS_GENERATED").expect("JANUS_GENERATED names the file to write");
    let mut programs = Vec::new();
    for_all(&[Dialect::Extended, Dialect::Extended, Dialect::Classic, Dialect::Core], 200, |case| {
        let values: Map<_, _> =
            case.values.iter().map(|(name, value)| (name.clone(), json!(value))).collect();
        let launch = json!({
            "entry": case.entry,
            "values": values,
            "input": [1, 2, 3, 4, 5, 6],
            "backward": case.starts_at_end,
        });
        programs.push(json!({"text": case.text, "launch": launch}));
    });
    std::fs::write(file, Value::Array(programs).to_string()).unwrap();
}
