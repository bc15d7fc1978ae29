//! `janus verify` as a command: its statuses, its JSON, and that each counterexample replays.

use crate::support::{Ran, janus, run};
use serde_json::{Value, json};

const HALVE: &str = "//@ requires x % 2 = 0\nprocedure halve(int x)\n    x /= 2\n";

fn verify(program: &str, flags: &[&str]) -> Ran {
    janus(&[&["verify", "-", "--solver", "none"], flags].concat(), program)
}

fn judged(program: &str, name: &str) -> Value {
    verify(program, &["--json", "--procedure", name]).json()["procedures"][0].take()
}

#[test]
fn only_procedures_with_a_contract_are_judged_unless_named() {
    let program = format!("{HALVE}procedure third(int x)\n    x /= 3\n");
    let all = verify(&program, &["--json"]);
    assert_eq!((all.status, all.json()["procedures"].as_array().unwrap().len()), (0, 1));
    assert_eq!(all.json()["procedures"][0]["verdict"], "tested");

    let named = verify(&program, &["--procedure", "third", "--procedure", "halve"]);
    assert_eq!(named.status, 1);
    assert!(named.stdout.starts_with("third: refuted by x = 1\nerror[information-lost]"), "{named:?}");
    assert!(named.stdout.contains("x /= 3") && named.stdout.contains("halve: tested on"), "{named:?}");
}

#[test]
fn a_wrong_call_has_status_2_and_a_wrong_program_status_1() {
    assert_eq!(verify(HALVE, &["--procedure", "nothing"]).status, 2);
    assert_eq!(verify(HALVE, &["--timeout", "0"]).status, 2);
    let broken = verify(&format!("{HALVE}    x +=\n"), &["--json"]);
    assert_eq!((broken.status, &broken.json()["error"]["code"]), (1, &json!("syntax")));
    assert_eq!(broken.json()["procedures"][0]["verdict"], "unknown");
}

#[test]
fn a_mistake_in_a_clause_is_a_warning_and_never_a_success() {
    let program = HALVE.replace("x % 2", "y % 2");
    let checked = janus(&["check", "-", "--json"], &program);
    assert_eq!((checked.status, &checked.json()["diagnostics"][0]["code"]), (0, &json!("invalid-clause")));
    assert_eq!(judged(&program, "halve")["verdict"], "unknown");
}

#[test]
fn a_time_out_is_no_proof() {
    let result = janus(&["verify", "-", "--json", "--timeout", "0.000000001"], HALVE).json();
    assert_eq!(result["procedures"][0]["verdict"], "unknown");
}

#[test]
fn each_counterexample_replays() {
    let programs = [
        "procedure p(int a[]) a[2] += 1\nprocedure main() int a[9] call p(a)",
        "procedure p(int a[]) assert size(a) < 4\nprocedure main() int a[2] call p(a)",
        "procedure p(int m[][], stack s) assert size(m[0]) < 3 || size(s) < 2",
        "procedure p(u64 x) assert x + 1 > x",
        "procedure p x += 1 / (a[i] + 2)",
        "x y[4]\nprocedure p read x y[x] += 1",
    ];
    let folder = tempfile::tempdir().unwrap();
    let store = folder.path().join("input.json");
    for program in programs {
        let result = judged(program, "p");
        assert_eq!(result["verdict"], "refuted", "{program}");
        std::fs::write(&store, result["input"].to_string()).unwrap();
        let tape: Vec<String> =
            result["tape"].as_array().into_iter().flatten().map(Value::to_string).collect();
        let flags = ["--entry", "p", "--store", store.to_str().unwrap(), "--input", &tape.join(",")];
        assert_eq!(run(program, &flags)["error"], result["error"], "{program}");
    }
}

#[test]
fn a_store_without_a_stated_size_still_gets_that_of_mains_array() {
    let program = "procedure p(int a[], int n) n += size(a)\nprocedure main() int a[9] int n call p(a, n)";
    let folder = tempfile::tempdir().unwrap();
    let store = folder.path().join("input.json");
    for (input, size) in [(r#"{"a[1]": 0}"#, 9), (r#"{"a[1]": 0, "size(a)": 2}"#, 2)] {
        std::fs::write(&store, input).unwrap();
        assert_eq!(run(program, &["--entry", "p", "--store", store.to_str().unwrap()])["store"]["n"], size);
    }
}
