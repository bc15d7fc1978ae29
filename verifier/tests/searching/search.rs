//! What the search finds, and how small it makes it.

use crate::{read, report, subject, verdict};
use janus_engine::{Launch, Machine};
use janus_verifier::{Progress, Verdict, Verification};

#[test]
fn inputs_are_built_from_clauses_that_luck_would_not_meet() {
    for requires in [
        "x = 1000003 && y = 3 * x + 7",
        "x > 5000000 && x < 5000100 && y % 97 = 5",
        "x + y = 123456 && x > y && y > 60000",
        "x * x = y && x > 1000",
        "size(a) = 2 * size(s) + 1 && size(s) = x && x > 20",
        "size(a) = 500 && a[499] = 7",
        "size(a) > 12 && forall k in 1..size(a): a[k - 1] < a[k]",
        "size(a) > 8 && forall i in 0..size(a): a[i] >= 0 && a[i] < size(a) && forall j in 0..i: a[i] != a[j]",
        "x > 15 && forall k in 0..x: a[k] = k * k",
        "top(s) = 77777 && size(s) = 9 && !zero(a)",
        "x = -4321 || y = 8765",
        "(x & 4095) = 2730 && y >> 8 = 999",
    ] {
        let text =
            format!("//@ requires {requires}\nprocedure p(int x, int y, int a[], stack s)\n    skip\n");
        let (_, report) = report(&text);
        assert!(report.verdict.passes() && report.inputs >= 100, "{requires}: {report:?}");
    }
}

#[test]
fn a_failure_is_shrunk_to_the_smallest() {
    let cases = [
        ("procedure p(int x) assert x < 70001", "assertion-failed: x = 70001"),
        ("procedure p(i32 x) assert x - 1 < x", "assertion-failed: x = -2147483648"),
        ("procedure p(u64 x) assert x + 1 != 0", "assertion-failed: x = 18446744073709551615"),
        ("procedure p(int x) assert x < 2 ** 63", "assertion-failed: x = 9223372036854775808"),
        ("procedure p(int x, int y) assert x != y || x < 5000", "assertion-failed: x = 5000, y = 5000"),
        ("procedure p(int x) if 7 * x + 3 = 864195 then error(\"hit\") fi 0", "user-error: x = 123456"),
        ("procedure p(stack s) assert size(s) < 5", "assertion-failed: s = <0, 0, 0, 0, 0]"),
        ("procedure p(int m[][]) m[0][1] += 1", "index-out-of-range: m = {{0}}"),
        ("procedure p(int a[]) assert size(a) < 3 || a[2] < 900", "assertion-failed: a = {0, 0, 900}"),
        ("procedure p(int a[100]) assert a[99] != 1", "assertion-failed: a[100] = {[99] = 1, 0, …}"),
    ];
    for (text, expected) in cases {
        assert_eq!(verdict(text), expected, "{text}");
    }
}

#[test]
fn shrinking_stays_within_requires() {
    let text =
        "//@ requires x >= 300 && size(a) = y && y > 2\nprocedure p(int x, int y, int a[])\n    a[y] += x";
    assert_eq!(verdict(text), "index-out-of-range: x = 300, y = 3, a = {0, 0, 0}");
}

#[test]
fn a_failure_after_a_long_run_is_found() {
    let text =
        "//@ requires n > 0 && i = 0\nprocedure p(int n, int i)\n from i % 50000 = 0 loop i += 1 until i = n";
    assert_eq!(verdict(text), "assertion-failed: n = 50000, i = 0");
}

const TAKE: &str = "//@ requires n > 0\n//@ ensures n = 99\nprocedure take(int n)\n    n -= 1\n";

#[test]
fn a_call_starts_and_an_uncall_ends_within_the_callees_requires() {
    let with = |requires: &str, body: &str| {
        verdict(&format!("{TAKE}//@ requires {requires}\nprocedure p(int n)\n{body}"))
    };
    assert_eq!(with("n >= 0", "call take(n)"), "contract-failed: n = 0");
    assert_eq!(with("n >= -1", "uncall take(n)"), "contract-failed: n = -1");
    assert_eq!(with("n >= 0", "uncall take(n)"), "tested");
    // The callee's wrong `ensures` is not the caller's fault.
    assert_eq!(with("n >= 1", "call take(n)"), "tested");
}

#[test]
fn calls_within_an_inverse_body_are_checked_too() {
    let text = format!("{TAKE}procedure give(int n) uncall take(n)\nprocedure p(int n) uncall give(n)");
    assert_eq!(verdict(&text), "contract-failed: n = 0");
}

#[test]
fn a_recursive_call_must_meet_requires() {
    let text = "//@ requires n >= 0\nprocedure p(int n)\n if n > 0 then call p(n - 2) fi n > 0";
    assert_eq!(verdict(text), "contract-failed: n = 1");
}

#[test]
fn an_invariant_is_checked_on_entry_and_after_each_round() {
    let message = |invariant: &str| {
        let text = format!(
            "//@ requires n >= 0\nprocedure p(int n, int sum)\n//@ invariant {invariant}\niterate int i = 1 to n sum += i end"
        );
        match report(&text).1.verdict {
            Verdict::Refuted(failure) => failure.message(),
            other => other.name().to_owned(),
        }
    };
    assert_eq!(message("2 * (sum - old(sum)) = i * (i - 1)"), "tested");
    assert_eq!(message("i > 1"), "on entering the loop, the invariant `i > 1` is false (i = 1)");
    assert_eq!(message("i < 4"), "after a round of the loop, the invariant `i < 4` is false (i = 4)");
}

#[test]
fn the_globals_are_the_input_in_core_and_classic() {
    let core = "other += 1\n//@ requires i >= 0\n//@ ensures a[i] > 0\nprocedure p\n    a[i] += 1";
    assert_eq!(verdict(core), "contract-failed: a = {[0] = -1}, i = 0");
    let classic = "x a[3] unused\n//@ requires x > 0\n//@ ensures x > 0\nprocedure p\n    x += 1";
    assert_eq!(verdict(classic), "contract-failed: x = 2147483647");
}

#[test]
fn the_tape_is_part_of_an_input() {
    let text = "x y\n//@ requires x = 0 && y = 0\nprocedure p\n    read x\n    y += 10 / (x - 3)";
    assert_eq!(verdict(text), "division-by-zero: x = 0, y = 0, the tape 3");
}

#[test]
fn an_array_has_the_rank_that_its_uses_need_and_the_size_that_it_declares() {
    assert_eq!(verdict("procedure q(int r[]) r[0] += 1\nprocedure p(int m[]) call q(m[0])"), "tested");
    assert_eq!(verdict("procedure p(int n, int a[n]) a[n - 1] += 1"), "tested");
}

#[test]
fn limits_are_no_failures() {
    let endless = "//@ requires i = 0\nprocedure p(int i) from i = 0 loop i += 1 until i < 0";
    assert_eq!(verdict(endless), "unknown: no run came to an end within the limits");
    assert_eq!(verdict("procedure p(int n) if n != 0 then call p(n - 1) fi n != 0"), "tested");
}

#[test]
fn a_stopped_search_says_so_and_slices_do_not_change_the_answer() {
    let text = "procedure p(int x, int y) assert x * y != 391 || x = 1 || y = 1";
    let (analysis, contracts) = read(text);
    let mut verification = Verification::new(&analysis, &contracts, subject(&analysis));
    for _ in 0..10 {
        verification.advance();
    }
    assert!(
        matches!(verification.report().verdict, Verdict::Tested(reason) if reason.contains("time ran out"))
    );
    while verification.advance() == Progress::Working {}
    assert_eq!(format!("{:?}", verification.report()), format!("{:?}", report(text).1));
}

const POINT: &str = "struct Point { int x, u8 marks[2] }\n";

#[test]
fn a_struct_is_an_input_field_by_field() {
    let with = |rest: &str| verdict(&format!("{POINT}{rest}"));
    let moved = "procedure p(Point a, Point b) b.x += a.x b.marks[1] += 1";
    assert_eq!(
        with(&format!("//@ requires zero(b)\n//@ ensures b.x = old(a).x && !zero(b)\n{moved}")),
        "tested"
    );
    assert_eq!(
        with(&format!("//@ ensures b.marks[1] > old(b.marks[1])\n{moved}")),
        "contract-failed: a.x = 0, a.marks = {0, 0}, b.x = 0, b.marks = {0, 255}"
    );
}

#[test]
fn the_fields_of_an_array_of_structs_have_one_length() {
    let text = format!(
        "{POINT}//@ requires size(ps) > 2 && forall k in 0..size(ps): ps[k].x = k
         procedure p(Point ps[]) assert ps[2].marks[1] != 9"
    );
    let (analysis, report) = report(&text);
    let Verdict::Refuted(failure) = report.verdict else { panic!("{report:?}") };
    let store = failure.input.json(&analysis.program).to_string();
    assert_eq!(store, r#"{"ps[1].x":1,"ps[2].x":2,"ps[2].marks[1]":9}"#);

    // The editors launch a debugger with these.
    let mut launch = Launch::default();
    for (name, value) in failure.input.values(&analysis.program) {
        launch.changes.set_whole(&name, &value).unwrap();
    }
    let machine = Machine::new(analysis.program.clone(), subject(&analysis), launch).unwrap();
    assert_eq!(machine.store_json().to_string(), r#"{"ps[2].marks[1]": 9, "ps[1].x": 1, "ps[2].x": 2}"#);

    let swap = "//@ ensures size(ps) = size(old(ps))\nprocedure p(Point ps[]) ps[size(ps) - 1].marks[0] += 1";
    assert_eq!(verdict(&format!("{POINT}{swap}")), "tested");
}

#[test]
fn clauses_can_choose_and_name_truths_characters_and_definitions() {
    let text = "#define LAST 2
//@ requires up ? x > 900 : x < -900
//@ requires word[LAST] = 'z' && (up ? forall k in 0..LAST: word[k] = 'a' : zero(word[0]))
procedure p(bool up, int x, char word[]) assert !up";
    assert_eq!(verdict(text), "assertion-failed: up = 1, x = 901, word = {97, 97, 122}");
}
