//! `janus verify`: how soon a counterexample and a proof come, and where a hopeless proof is given up.

use crate::running::save;
use crate::{JANUS, fastest, timed};
use serde_json::Value;
use std::path::Path;
use std::process::Command;

const WRONG_FI: &str = "//@ requires bill > 0 && paid >= 0
procedure pay(int balance, int bill, int paid)
    if balance >= bill then
        balance -= bill
        paid += bill
    fi paid > 0
";

const PAST_THE_END: &str = "//@ requires size(a) >= 8 && forall k in 1..size(a): a[k - 1] < a[k]
procedure gaps(int a[], int total)
    iterate int i = 1 to size(a)
        total += a[i] - a[i - 1]
    end
";

const TRIANGLE: &str = "//@ requires n >= 0 && i = 0 && total = 0
//@ ensures i = n && total >= n
procedure triangle(int n, int i, int total)
    from i = 0 loop
        i += 1
        total += i
    until i = n
";

const ADD_ALL: &str = "//@ requires size(a) = size(b)
//@ ensures forall k in 0..size(a): a[k] = old(a[k]) + b[k]
procedure add_all(int a[], int b[])
    iterate int i = 0 to size(a) - 1
        a[i] += b[i]
    end
";

/// True, but no solver knows why.
const CUBES: &str = "//@ requires x > 0 && y > 0 && z > 0
procedure cubes(int x, int y, int z)
    assert x * x * x + y * y * y != z * z * z
";

fn verdict(file: &Path) -> String {
    let output = Command::new(JANUS).args(["verify", "--json"]).arg(file).output().unwrap();
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    result["procedures"][0]["verdict"].as_str().unwrap().to_owned()
}

pub(crate) fn report(folder: &Path) {
    println!("\n| procedure | verdict | ms | aim, ms |\n|---|---|---|---|");
    let mut cases = vec![
        ("a wrong `fi`", WRONG_FI, "refuted", 100),
        ("an index past the end", PAST_THE_END, "refuted", 100),
    ];
    let has_solver = janus_io::SolverProcess::find_z3().is_some();
    if has_solver {
        cases.extend([
            ("a loop", TRIANGLE, "proved", 2_000),
            ("a loop over arrays", ADD_ALL, "proved", 2_000),
        ]);
    }
    for (name, text, expected, aim) in cases {
        let file = save(folder, "verify.ja", text);
        let times = fastest(|| vec![timed(|| assert_eq!(verdict(&file), expected))]);
        println!("| {name} | {expected} | {:.0} | {aim} |", times[0] * 1e3);
    }
    if !has_solver {
        return println!("The proofs are skipped: `z3` is not on PATH.");
    }
    let file = save(folder, "verify.ja", CUBES);
    let time = timed(|| assert_eq!(verdict(&file), "tested"));
    println!("| beyond the solver | tested | {} | 10000 |", time.as_millis());
}
