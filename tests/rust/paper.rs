//! Sum3 against the figures of Lanese and Vidal, "A Reversible Semantics for Janus".

use crate::support::janus;
use serde_json::{Value, json};

const SUM3: &str = "examples/sum3.janus";

/// The forward derivation: rule, n, i, total, ℓ, ℓ′, π. The backward one is the same, read upwards.
const DERIVATION: &str = "
    -        0 0 0  1  2
    AssVar   3 0 0  2  3
    Call     3 0 0  5  6 call(3)
    AssVar   3 1 0  6  7 call(3)
    LoopMain 3 1 0  7  8 loop1(7,13) call(3)
    IfFalse1 3 1 0  8 10 if_false(8,11) loop1(7,13) call(3)
    Skip     3 1 0 10 11 if_false(8,11) loop1(7,13) call(3)
    IfFalse2 3 1 0 11 13 loop1(7,13) call(3)
    Loop1    3 1 0 13 12 loop2(7,13) call(3)
    AssVar   3 2 0 12  7 loop2(7,13) call(3)
    Loop2    3 2 0  7  8 loop1(7,13) call(3)
    IfFalse1 3 2 0  8 10 if_false(8,11) loop1(7,13) call(3)
    Skip     3 2 0 10 11 if_false(8,11) loop1(7,13) call(3)
    IfFalse2 3 2 0 11 13 loop1(7,13) call(3)
    Loop1    3 2 0 13 12 loop2(7,13) call(3)
    AssVar   3 3 0 12  7 loop2(7,13) call(3)
    Loop2    3 3 0  7  8 loop1(7,13) call(3)
    IfTrue1  3 3 0  8  9 if_true(8,11) loop1(7,13) call(3)
    AssVar   3 3 3  9 11 if_true(8,11) loop1(7,13) call(3)
    IfTrue2  3 3 3 11 13 loop1(7,13) call(3)
    LoopBase 3 3 3 13 14 call(3)
    AssVar   6 3 3 14 15 call(3)
    Return1  6 3 3  3  4";

#[test]
fn the_derivations_are_those_of_the_figures() {
    let rows: Vec<Vec<&str>> =
        DERIVATION.trim().lines().map(|row| row.split_whitespace().collect()).collect();
    let configuration = |step: usize, direction: &str, rule: &str| {
        let number = |column: usize| rows[step][column].parse::<u32>().unwrap();
        let store: Value = [("n", 1), ("i", 2), ("total", 3)]
            .map(|(name, column)| (name, number(column)))
            .into_iter()
            .filter(|cell| cell.1 != 0)
            .collect();
        let rule = Some(rule).filter(|&rule| rule != "-");
        json!({"step": step, "direction": direction, "rule": rule, "last": number(4), "next": number(5), "stack": rows[step][6..], "store": store})
    };
    let forward = (0..=22).map(|step| configuration(step, "forward", rows[step][0]));
    let backward = (0..22).rev().map(|step| configuration(step, "backward", rows[step + 1][0]));
    assert_eq!(
        janus(&["trace", SUM3, "--round-trip", "--json"], "").json_lines(),
        forward.chain(backward).collect::<Vec<_>>()
    );
}

#[test]
fn the_labels_and_graphs_are_those_of_the_figures() {
    let graphs = janus(&["cfg", SUM3, "--format", "json"], "").json();
    let [main, procedure, inverse] = graphs["procedures"].as_array().unwrap().as_slice() else {
        panic!("{graphs}")
    };
    let blocks = |body: &Value| {
        let blocks = body["blocks"].as_array().unwrap().iter();
        blocks
            .map(|block| format!("{} {}", block["label"], block["text"].as_str().unwrap()))
            .collect::<Vec<_>>()
            .join("; ")
    };
    assert_eq!(blocks(main), "1 start; 2 n += 3; 3 call sumMul3; 4 stop");
    assert_eq!(main["edges"], json!([[1, 2], [2, 3], [3, 4]]));
    assert_eq!(
        blocks(procedure),
        "5 start; 6 i += 1; 7 i == 1; 8 (i % 3) == 0; 9 total += i; 10 skip; 11 (i % 3) == 0; 12 i += 1; 13 i >= n; 14 n += total; 15 stop"
    );
    let edges = json!([
        [5, 6],
        [6, 7],
        [7, 8],
        [8, 9],
        [8, 10],
        [9, 11],
        [10, 11],
        [11, 13],
        [12, 7],
        [13, 12],
        [13, 14],
        [14, 15]
    ]);
    assert_eq!(procedure["edges"], edges);
    assert_eq!((&inverse["name"], &inverse["inverse"]), (&json!("sumMul3"), &json!(true)));
    assert_eq!(inverse["blocks"][1], json!({"label": 17, "text": "n -= total", "line": 18, "column": 5}));
    assert_eq!(inverse["blocks"][10]["label"], 26);
}

#[test]
fn the_reference_traces_use_the_papers_rules() {
    let rules = |semantics: &str| {
        let lines = janus(
            &["trace", "-", "--json", "--semantics", semantics],
            "x += 1 if x then uncall p fi y procedure p y += 2",
        )
        .json_lines();
        assert_eq!(lines.last().unwrap()["store"], json!({"x": 1, "y": -2}));
        lines
            .iter()
            .map(|line| {
                line["rule"].as_str().unwrap_or("-").to_owned()
                    + &">".repeat(line["depth"].as_u64().unwrap_or(0) as usize)
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(
        rules("small-step"),
        ["-", "Seq1", "AssVarS", "Seq2", "IfTrue1", "UnCallS", "AssVarS", "IfTrue2"]
    );
    assert_eq!(rules("big-step"), ["AssVar>", "AssVar>>>", "UnCall>>", "IfTrue>", "Seq"]);
}
