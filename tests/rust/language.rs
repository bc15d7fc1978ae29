//! What each construct means, in each dialect.

use crate::support::{janus, run};
use serde_json::{Value, json};

fn value_in(dialect: &str, expression: &str) -> String {
    let program = match dialect {
        "core" => format!("r += {expression}"),
        "classic" => format!("r procedure main r += {expression}"),
        _ => format!("procedure main() int r r += {expression}"),
    };
    let result = run(&program, &["--dialect", dialect]);
    result["error"]["code"]
        .as_str()
        .map_or_else(|| result["store"].get("r").map_or("0".to_owned(), Value::to_string), str::to_owned)
}

#[test]
fn operators_have_each_dialects_meaning() {
    for (expression, [core, classic, extended]) in [
        ("-7 / 2", ["-4"; 3]),
        ("-7 % 2", ["1"; 3]),
        ("7 % -2", ["-1"; 3]),
        ("1 % 0", ["division-by-zero"; 3]),
        ("5 -1 + 08 + 0x10 + 0b11 + ~0 + !7 + (-6 & 7)", ["32"; 3]),
        ("2147483647 + 1", ["2147483648", "-2147483648", "2147483648"]),
        ("-9223372036854775807 - 1 - 1", ["-9223372036854775809", "-1", "-9223372036854775809"]),
        ("0 && 1 / 0", ["division-by-zero", "0", "0"]),
        ("1 || 0 && 0", ["1", "1", "0"]),
        ("4 | 2 & 1", ["4", "4", "0"]),
        ("6 ^ 3 | 2", ["7", "7", "7"]),
        ("2 = 1 < 3", ["0", "1", "1"]),
        ("1 << 2 + 1", ["other-dialect", "5", "8"]),
        ("-8 >> 1", ["other-dialect", "2147483644", "-4"]),
        ("1 << -1", ["other-dialect", "invalid-operand", "invalid-operand"]),
        ("1073741824 */ -1001", ["other-dialect", "-500", "other-dialect"]),
        ("2 ** 3 ** 2", ["other-dialect", "other-dialect", "64"]),
        ("(u8) 300 + (i8) 200", ["other-dialect", "other-dialect", "-12"]),
    ] {
        assert_eq!(
            ["core", "classic", "extended"].map(|dialect| value_in(dialect, expression)),
            [core, classic, extended],
            "{expression}"
        );
    }
}

/// The store, or the code of the fault, of `main` with these procedures before it.
fn extended(procedures: &str, main: &str) -> Value {
    let program = format!("{procedures}\nprocedure main()\n{main}");
    assert_eq!(janus(&["check", "-"], &program).status, 0, "{program}");
    let result = run(&program, &[]);
    result.get("error").map_or(&result["store"], |error| &error["code"]).clone()
}

#[test]
fn extended_statements_do_what_the_manual_says() {
    let big: Value = serde_json::from_str(r#"{"x": 18446744073709551615}"#).unwrap();
    for (main, expected) in [
        (
            "int n = 2 int a[n] int m[2][2] = {{1}, {2, 3}} a[1] += size(a) + size(m[0])",
            json!({"n": 2, "a[1]": 4, "m[0][0]": 1, "m[1][0]": 2, "m[1][1]": 3}),
        ),
        ("u8 x = 250 i8 y = 127 x += 10 y += 1", json!({"x": 4, "y": -128})),
        ("u64 x x -= 1", big),
        ("int x = 3 x *= 4 x /= -6", json!({"x": -2})),
        ("int x = 3 x /= 2", json!("information-lost")),
        ("int x = 3 int z x *= z", json!("information-lost")),
        ("u8 x = 200 x *= 2", json!("information-lost")),
        (
            "int x = 5 int a[2] stack s push(x, s) push(4, s) push(top(s), s) pop(a[1], s)",
            json!({"a[1]": 4, "s": [4, 5]}),
        ),
        ("stack s push(1, s) pop(2, s)", json!("pop-failed")),
        ("u8 x stack s push(256, s) pop(x, s)", json!("information-lost")),
        ("int x stack s x += top(s)", json!("empty-stack")),
        (
            "int x iterate int i = 5 by -2 to 1 x += i end iterate int i = 0 to -1 x += 99 end",
            json!({"x": 9}),
        ),
        ("int end iterate int i = 1 to 2 end += i end", json!({"end": 3})),
        ("int x local int p = 1, int q = p + 1 x += q delocal int p = 1, int q = p + 1", json!({"x": 2})),
        ("int x skip ancilla int t = x x += 1", json!("delocal-failed")),
        ("ancilla int t t += 1", json!("delocal-failed")),
        (
            "int a[] = {1, 2} int b[2] stack s stack t push(7, s) a <=> b s <=> t",
            json!({"b[0]": 1, "b[1]": 2, "t": [7]}),
        ),
        ("int a[] = {1, 0} a[a[0]] += 5", json!({"a[0]": 1, "a[1]": 5})),
        ("int a[2] int i int j a[i] += a[j]", json!("aliasing")),
        ("int a[2] int i int j a[i] <=> a[j]", json!("aliasing")),
        ("int x' = 1 assert x' = 2", json!("assertion-failed")),
        ("error(\"no\")", json!("user-error")),
    ] {
        assert_eq!(extended("", main), expected, "{main}");
    }
}

#[test]
fn arguments_are_references_and_must_mean_the_same_on_return() {
    let add = "procedure add(int a, int b) if b then a += b fi b";
    let bump = "procedure bump(int cell, int i) i += 1 cell += 1";
    let corner = "procedure corner(int a[]) a[1][1] += size(a[0])";
    for (procedures, main, expected) in [
        (add, "int x call add(x, 2 + 3) uncall add(x, 1)", json!({"x": 4})),
        (add, "int x call add(x, x)", json!({})),
        (add, "int x = 1 call add(x, x)", json!("aliasing")),
        (add, "int x = 1 call add(x, x + 0)", json!("argument-changed")),
        (add, "int x = 1 call add(5, x)", json!("argument-changed")),
        (add, "constant int c = 1 int x = 1 call add(c, x)", json!("constant-changed")),
        (bump, "int a[3] int i call bump(a[i], i)", json!("argument-changed")),
        (corner, "int m[2][3] call corner(m)", json!({"m[1][1]": 3})),
        (corner, "int m[2][3] call corner(m[0])", json!("type-mismatch")),
        ("procedure p(int a[n], int n) skip", "int a[3] call p(a, 4)", json!("assertion-failed")),
        (
            "procedure p(ancilla int t, int x) t += 1 x += t t -= 1",
            "int t = 4 int x call p(t, x)",
            json!({"t": 4, "x": 5}),
        ),
        ("procedure p(ancilla stack s) push(1, s)", "stack s call p(s)", json!("delocal-failed")),
    ] {
        assert_eq!(extended(procedures, main), expected, "{procedures}: {main}");
    }
}

#[test]
fn output_and_the_store_print_as_jana_prints_them() {
    let program = r#"procedure say(int x, int a[], stack s)
        print("50%\t\"so\"") show(x, a, s) printf("%d %a %t %%", x + 1, a, s)
    procedure main() int x int a[3] = {0, 4} stack s stack e push(4, s) push(5, s) uncall say(x, a, s)"#;
    let expected = "1 {0, 4, 0} <5, 4] %\nx = 0, a[3] = {0, 4, 0}, s = <5, 4]\n50%\t\"so\"\na[3] = {0, 4, 0}\ne = nil\ns = <5, 4]\nx = 0\n";
    assert_eq!(janus(&["run", "-"], program).stdout, expected);
    assert_eq!(
        janus(&["run", "-"], "a[2] += 7 a[-1] += 1 a[9999999999999999999] += 2 size -= 0").stdout,
        "a[-1] = 1\na[2] = 7\na[9999999999999999999] = 2\nsize = 0\n"
    );
}

#[test]
fn read_exchanges_with_the_tape_and_is_undone_from_the_result_alone() {
    let program = "x y ; two globals\nprocedure main x += 9 read x read y";
    let result = run(program, &["--input", "-4,5"]);
    assert_eq!(
        (&result["store"], &result["tape"]),
        (&json!({"x": -4, "y": 5}), &json!({"cells": [9, 0], "head": 2}))
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, result.to_string()).unwrap();
    let back = run(program, &["--backward", "--store", file.path().to_str().unwrap()]);
    assert_eq!((&back["store"], &back["tape"]), (&json!({}), &json!({"cells": [-4, 5], "head": 0})));
    assert!(run(program, &["--input", "1"])["error"]["message"].as_str().unwrap().contains("--input"));
}

#[test]
fn fibonacci_200_is_exact_in_both_directions() {
    let (low, high) =
        ("280571172992510140037611932413038677189525", "453973694165307953197296969697410619233826");
    assert_eq!(
        janus(&["run", "examples/fib.ja", "--set", "n=200"], "").stdout,
        format!("high = {high}\nlow = {low}\nn = 0\n")
    );
    let back = janus(
        &["run", "examples/fib.ja", "--backward", "--store", "-"],
        format!(r#"{{"low": {low}, "high": {high}}}"#),
    );
    assert_eq!(back.stdout, "high = 0\nlow = 0\nn = 200\n");
}

#[test]
fn the_entry_and_the_width_can_be_chosen() {
    let classic = "x procedure a x += 1 procedure main_fwd x += 2 procedure z x += 200";
    assert_eq!(run(classic, &[])["store"], json!({"x": 2}));
    assert_eq!(run(&classic.replace("main_fwd", "b"), &["--ints", "8"])["store"], json!({"x": -56}));
    assert_eq!(
        run(&format!("// janus: dialect=classic ints=8\n{classic}"), &["--entry", "z"])["store"],
        json!({"x": -56})
    );
    let parameters = "procedure last(int a[], int x) x += a[size(a) - 1]";
    assert_eq!(run(parameters, &["--entry", "last", "--set", "a[2]=7"])["store"], json!({"a[2]": 7, "x": 7}));
    assert_eq!(run(parameters, &[])["error"]["code"], "no-entry");
}

#[test]
fn only_errors_that_the_entry_can_reach_stop_a_run() {
    assert_eq!(run("x += 1 procedure p y += y", &[])["store"], json!({"x": 1}));
    assert_eq!(run("if 0 then call p fi 0 procedure p y += y", &[])["error"]["code"], "self-reference");
    assert_eq!(run("x += 1 procedure p y +=", &[])["error"]["code"], "syntax");
    let dispatch = "procedure main() int x if x then call abstract() fi x";
    assert_eq!((run(dispatch, &[]).get("error"), janus(&["check", "-"], dispatch).status), (None, 1));
    assert_eq!(run(dispatch, &["--set", "x=1"])["error"]["code"], "undefined-procedure");
}

#[test]
fn a_claim_about_declared_values_does_not_stop_a_run_from_others() {
    let text = "procedure main() int a[2] a[a[0]] += 1";
    assert_eq!(crate::support::janus(&["check", "-"], text).status, 1);
    assert_eq!(run(text, &["--set", "a[0]=1"])["store"], serde_json::json!({"a[0]": 1, "a[1]": 1}));
    assert_eq!(run(text, &[])["error"]["code"], "aliasing");
    let indexed = "procedure main() int n = 5 int a[2] a[n] += 1 local int b[n - 5] delocal int b[n - 5]";
    assert_eq!(run(indexed, &["--set", "n=6"])["error"]["code"], "index-out-of-range");
    assert_eq!(run(&indexed.replace("a[2]", "a[n + 2]"), &["--set", "n=6"])["store"]["a[6]"], 1);
}
