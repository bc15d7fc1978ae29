//! `files/NAME.json` is what `janus run files/NAME.* --json` printed in version 0.1.0. Never make them anew.

use crate::support::{ROOT, janus};
use serde_json::{Value, json};

const FOLDER: &str = "tests/rust/released/files";

/// Each program, with the flags of its run.
const RUNS: [(&str, &[&str]); 6] = [
    ("fib.ja", &["--set", "n=200"]),
    ("run-length.ja", &[]),
    ("matrix.ja", &[]),
    ("cells.janus", &[]),
    ("tape.janus", &["--input", "5,7,9"]),
    ("wrong-fi.ja", &[]),
];

fn saved_path(program: &str) -> String {
    format!("{FOLDER}/{}.json", program.split('.').next().unwrap())
}

fn saved(program: &str) -> Value {
    serde_json::from_slice(&std::fs::read(format!("{ROOT}/{}", saved_path(program))).unwrap()).unwrap()
}

fn run(program: &str, flags: &[&str]) -> Value {
    janus(&[&["run", &format!("{FOLDER}/{program}"), "--json"], flags].concat(), "").json()
}

/// An object other than the store may gain members, and a message may be reworded.
fn assert_still_has(new: &Value, old: &Value, path: &str) {
    let Value::Object(members) = old else { return assert_eq!(new, old, "{path}") };
    for (name, value) in members {
        if name == "message" {
            assert!(new[name].is_string(), "{path}.{name}");
        } else if name == "store" {
            assert_eq!(&new[name], value, "{path}.{name}");
        } else {
            assert_still_has(&new[name], value, &format!("{path}.{name}"));
        }
    }
}

#[test]
fn the_same_runs_give_what_was_saved() {
    for (program, flags) in RUNS {
        assert_still_has(&run(program, flags), &saved(program), program);
    }
}

#[test]
fn a_saved_run_opens_with_its_whole_store() {
    for (program, _) in RUNS {
        let opened = run(program, &["--store", &saved_path(program), "--backward", "--max-steps", "0"]);
        assert_eq!(opened["store"], saved(program)["store"], "{program}");
    }
}

#[test]
fn a_saved_run_goes_back_to_its_start() {
    for (program, start) in [
        ("fib.ja", json!({"n": 200})),
        ("matrix.ja", json!({"m[0][0]": 1, "m[0][1]": 2, "m[1][0]": 3, "m[1][1]": 4})),
        ("cells.janus", json!({})),
        ("tape.janus", json!({})),
    ] {
        let back = run(program, &["--store", &saved_path(program), "--backward"]);
        assert_still_has(&back, &json!({"error": null, "store": start}), program);
    }
    let rewound = run("tape.janus", &["--store", &saved_path("tape.janus"), "--backward"]);
    assert_eq!(rewound["tape"], json!({"cells": [5, 7, 9], "head": 0}));
}
