//! Flags, formats and exit statuses.

use crate::support::{example, files_in, janus, run};
use serde_json::json;

const SUM3: &str = "examples/sum3.janus";

#[test]
fn every_example_is_clean_and_formatted_and_undone_by_its_inverse() {
    let folder = tempfile::tempdir().unwrap();
    let store = folder.path().join("final.json");
    for (path, text) in files_in("examples") {
        assert_eq!(
            (janus(&["check", "-"], &text).stdout.as_str(), janus(&["fmt", "-"], &text).stdout),
            ("", text.clone()),
            "{path:?}"
        );
        let result = run(&text, &[]);
        if path.to_str().unwrap().contains("wrong-fi") {
            assert_eq!(result["error"]["code"], "assertion-failed");
            continue;
        }
        std::fs::write(&store, result.to_string()).unwrap();
        let (first, store) = (&run(&text, &["--max-steps", "0"])["store"], store.to_str().unwrap());
        assert_eq!(run(&text, &["--backward", "--store", store])["store"], *first, "{path:?}");
        assert_eq!(
            run(&janus(&["invert", "-"], &text).stdout, &["--store", store])["store"],
            *first,
            "{path:?}"
        );
    }
}

#[test]
fn a_stuck_run_gives_the_assertion_its_values_and_the_store() {
    let result = run(&example("wrong-fi-core.janus"), &[]);
    assert_eq!((&result["store"], &result["steps"]), (&json!({"evens": 1, "i": 3, "n": 5}), &json!(17)));
    let message =
        "the assertion `evens > 0` should be false after the `else` branch, but it is true (evens = 1)";
    assert_eq!(
        ["code", "message", "line", "column"].map(|key| &result["error"][key]),
        [&json!("assertion-failed"), &json!(message), &json!(12), &json!(12)]
    );
    assert_eq!(result["error"]["related"][0]["line"], 10);
}

#[test]
fn a_round_trip_returns_from_a_stuck_state_and_from_a_step_limit() {
    for (flags, furthest) in [(&[][..], 17), (&["--max-steps", "4"], 4)] {
        let ran = janus(
            &[&["trace", "examples/wrong-fi-core.janus", "--round-trip", "--json"], flags].concat(),
            "",
        );
        let steps: Vec<_> = ran.json_lines().iter().map(|line| line["step"].as_i64().unwrap()).collect();
        assert_eq!((ran.status, steps), (1, (0..=furthest).chain((0..furthest).rev()).collect()));
    }
}

#[test]
fn a_store_without_a_past_says_so() {
    let result = janus(&["run", SUM3, "--backward", "--set", "n=1"], "");
    assert!(result.status == 1 && result.stderr.contains("this store has no past"), "{result:?}");
}

#[test]
fn set_changes_one_location_and_store_replaces_all() {
    let file = "examples/uncompute.ja";
    let first = |flags: &[&str], input| {
        janus(&[&["run", file, "--json", "--max-steps", "0"], flags].concat(), input).json()["store"].take()
    };
    assert_eq!(first(&["--set", "a=-0x10"], ""), json!({"a": -16, "b": 462}));
    assert_eq!(
        first(&["--store", "-", "--set", "divisor = 1"], r#"{"a": 5}"#),
        json!({"a": 5, "divisor": 1})
    );
    assert_eq!(janus(&["run", SUM3, "--max-steps", "22"], "").status, 0);
}

#[test]
fn a_wrong_call_exits_with_2_and_names_the_cause() {
    for (arguments, cause) in [
        ("run missing.ja", "cannot read missing.ja"),
        ("check examples", "cannot read examples"),
        ("run examples/fib.ja --entry fob", "no procedure `fob`"),
        ("run examples/fib.ja --set m=1", "no variable `m`"),
        ("run examples/fib.ja --set n", "--set n"),
        ("run examples/fib.ja --set n=1.5", "`1.5` is not an integer"),
        ("run examples/fib.ja --set n[0]=1", "too many indices"),
        ("run examples/sort.ja --set rank[6]=1", "outside the array"),
        ("run examples/fib.ja --ints 8 --set n=128", "does not fit"),
        ("run examples/fib.ja --ints 7", "not an integer width"),
        ("run examples/fib.ja --input 1,x", "`x` is not an integer"),
        ("run examples/fib.ja --store examples/fib.ja", "not JSON"),
        ("run examples/fib.ja --semantics big-step", "core dialect"),
        ("trace examples/sum3.janus --semantics small-step --round-trip", "backward rules"),
        ("cfg examples/fib.ja --procedure fob", "no procedure `fob`"),
    ] {
        let ran = janus(&arguments.split(' ').collect::<Vec<_>>(), "");
        assert!(
            ran.status == 2 && ran.stderr.contains(cause) && ran.stdout.is_empty(),
            "{arguments}: {ran:?}"
        );
    }
}

#[test]
fn check_goes_through_all_files_and_gives_the_worst_status() {
    let ran = janus(&["check", "--json", "missing.ja", "-", SUM3], "é += 1\nx += é + x");
    let found = &ran.json()["diagnostics"][0];
    assert_eq!(ran.status, 2);
    assert_eq!(
        json!([found["file"], found["severity"], found["code"], found["line"], found["column"]]),
        json!(["<stdin>", "error", "self-reference", 2, 10])
    );
    assert_eq!(janus(&["check", "-"], "x += 4294967296").status, 0);
}

#[test]
fn text_in_a_graph_stays_text() {
    let program = r#"procedure main() print("<script>&amp;\"\\N")"#;
    let svg = janus(&["cfg", "-", "--format", "svg"], program).stdout;
    assert!(
        svg.contains(r"print(&quot;&lt;script&gt;&amp;amp;\&quot;\\N&quot;)") && !svg.contains("<script"),
        "{svg}"
    );
    let dot = janus(&["cfg", "-", "--format", "dot"], program).stdout;
    assert!(dot.contains(r#"2 [label="ℓ2  print(\"<script>&amp;amp;\\\"\\\\N\")"];"#), "{dot}");
}

#[test]
fn the_drawing_has_every_block_and_edge_and_no_overlap() {
    for (path, text) in files_in("examples") {
        let (svg, graphs) = (
            janus(&["cfg", "-", "--format", "svg"], &text).stdout,
            janus(&["cfg", "-", "--format", "json"], &text).json(),
        );
        for (drawing, body) in
            svg.split(r#"<g class="procedure""#).skip(1).zip(graphs["procedures"].as_array().unwrap())
        {
            for edge in body["edges"].as_array().unwrap() {
                assert!(
                    drawing.contains(&format!(r#"data-from="{}" data-to="{}""#, edge[0], edge[1])),
                    "{path:?} {edge}"
                );
            }
            let numbers = |rect: &str| {
                rect.split('"').skip(1).step_by(2).take(4).map(|number| number.parse().unwrap()).collect()
            };
            let boxes: Vec<Vec<i64>> = drawing.split("<rect x").skip(1).map(numbers).collect();
            assert_eq!(boxes.len(), body["blocks"].as_array().unwrap().len());
            let overlap = |a: &[i64], b: &[i64]| {
                (0..2).all(|axis| a[axis] < b[axis] + b[axis + 2] && b[axis] < a[axis] + a[axis + 2])
            };
            assert!(boxes.iter().all(|a| boxes.iter().filter(|b| overlap(a, b)).count() == 1), "{path:?}");
        }
    }
}

#[test]
fn help_has_examples_and_shells_get_completions() {
    assert!(janus(&["--help"], "").stdout.contains("janus trace sum3.janus --round-trip"));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(janus(&["completions", shell], "").stdout.contains("round-trip"), "{shell}");
    }
}
