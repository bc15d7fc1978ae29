//! Reading clauses: their meaning, their mistakes, and what the editors get.

use crate::{read, subject, verdict};
use janus_verifier::{Highlight, Input, Outcome, Value, replay};

/// Each warning, as the text that it points at and its message.
fn warnings(text: &str) -> Vec<String> {
    read(text)
        .1
        .warnings
        .iter()
        .map(|warning| format!("{}: {}", &text[warning.range], warning.message))
        .collect()
}

#[test]
fn a_mistake_is_one_warning_at_its_place() {
    let cases = [
        ("requires m > 0", "m: `m` is not declared here"),
        ("require n > 0", "require: a clause starts with `requires`, `ensures` or `invariant`"),
        ("requires", "//@ requires: `requires` needs a condition"),
        ("requires old(n) > 0", "old(n): `requires` speaks only of the start, so leave `old` out"),
        ("requires a > 0", "a: `a` is an array, but an integer is needed here"),
        ("requires zero(n", "zero: this `zero(` has no `)`"),
        ("requires zero()", "zero(): `zero` needs an operand"),
        ("requires forall k in 0..n", "forall k in 0..n: write `forall k in a..b: e`, where `b` is left out"),
        ("requires forall n in 0..3: a[n]", "n: there is already a variable `n` here; rename one"),
        ("requires (forall k in 0..n: a[k]) && k", "k: `k` is not declared here"),
        ("invariant n > 0", "invariant: `invariant` belongs directly above `from` or `iterate`"),
    ];
    for (clause, expected) in cases {
        let text = format!("//@ {clause}\nprocedure p(int n, int a[])\n    a[0] += n\n");
        assert_eq!(warnings(&text), [expected]);
        assert_eq!(verdict(&text), "unknown: a clause of its contract has a mistake");
    }
}

#[test]
fn a_clause_in_a_body_is_never_silently_dropped() {
    let text = "procedure p(int n)\n    //@ ensures n = 0\n    n += 1\n";
    assert_eq!(warnings(text), ["ensures: `ensures` belongs directly above `procedure`"]);
    assert_eq!(verdict(text), "unknown: a clause of its contract has a mistake");
}

#[test]
fn tags_of_other_tools_are_no_clauses() {
    let (_, contracts) = read("//@author someone\nprocedure p(int n)\n    n += 1\n");
    assert!(contracts.warnings.is_empty() && contracts.procedures().next().is_none());
}

#[test]
fn a_local_has_no_old_value() {
    let text = "procedure p(int n)\n//@ invariant old(i) = 0\niterate int i = 0 to 3 n += 1 end";
    assert_eq!(warnings(text), ["i: `i` does not exist yet when the procedure starts"]);
}

#[test]
fn or_before_and_is_warned_of_and_still_read() {
    let text = "//@ requires n = 1 || n = 2 && n = 3\nprocedure p(int n)\n    skip\n";
    assert!(
        warnings(text)[0].starts_with("n = 1 || n = 2: in the extended dialect this `||` applies before")
    );
    assert_eq!(verdict(text), "unknown: no input that meets `requires` was found");
}

#[test]
fn no_prefix_of_a_clause_panics() {
    let clause =
        "ensures (forall k in 0..size(old(a)): old(a)[k] = a[old(n) + k] || zero(é)) && !zero(a) // …";
    for (end, _) in clause.char_indices() {
        let text = format!("//@ {}\nprocedure p(int n, int a[], int é)\n    skip\n", &clause[..end]);
        let (analysis, contracts) = read(&text);
        assert!(contracts.of(subject(&analysis)).is_written());
        assert!(
            contracts
                .warnings
                .iter()
                .all(|warning| text.get(std::ops::Range::<usize>::from(warning.range)).is_some())
        );
    }
}

#[test]
fn editors_get_the_names_and_the_tokens() {
    let text =
        "//@ ensures forall k in 0..n: old(a)[k] = zero(n) + m\nprocedure p(int n, int a[])\n    skip\n";
    let (_, contracts) = read(text);
    let names: Vec<&str> = contracts.occurrences.iter().map(|found| &text[found.range]).collect();
    assert_eq!(names, ["n", "a", "n"]);
    let spelt = |wanted: fn(&Highlight) -> bool| -> Vec<&str> {
        contracts.texts[0]
            .tokens
            .iter()
            .filter(|(kind, _)| wanted(kind))
            .map(|(_, range)| &text[*range])
            .collect()
    };
    assert_eq!(spelt(|kind| *kind == Highlight::Keyword), ["ensures", "forall", "in", "old", "zero"]);
    assert_eq!(spelt(|kind| matches!(kind, Highlight::Counter(_))), ["k", "k"]);
}

/// Whether the clause holds after a run from `n = 2`, `a = {5, 6, 7}` and `b = 200`.
fn holds(clause: &str) -> bool {
    let text =
        format!("//@ ensures {clause}\nprocedure p(int n, int a[], u8 b)\n    n -= 1\n    a[1] += 10\n");
    let (analysis, contracts) = read(&text);
    assert_eq!(contracts.warnings, []);
    let values =
        [Value::Int(2.into()), Value::array(vec![3], [5, 6, 7].map(Into::into)), Value::Int(200.into())];
    let store = analysis.program[subject(&analysis)].parameters.iter().copied().zip(values).collect();
    match replay(&analysis.program, &contracts, subject(&analysis), &Input { store, tape: Vec::new() }) {
        Outcome::Held => true,
        Outcome::Failed(_) => false,
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_forms_mix_freely_into_expressions() {
    for clause in [
        "old(a[n]) = 7 && old(a)[n] = 6 && a[old(n)] = 7 && a[n] = 16",
        "old(n + old(n)) * 2 = 8",
        "zero(n - 1) + zero(a) + 1 = 2",
        "forall i in 0..size(a): forall j in 0..i: old(a[j] < a[i])",
        "old(forall k in 0..n: a[k] < 7) && !(forall k in 0..3: a[k] < 8)",
        "forall k in 5..0: 0",
        "b + 100 = 44 && old(b) + 56 + zero(a) = 0 && (int) b + 100 = 300",
        "-7 / 2 = -4 // rounds down",
    ] {
        assert!(holds(clause), "{clause}");
    }
    for clause in ["a[3] = 0", "!(1 / (n - 1))", "forall k in 0..4: a[k] > 0"] {
        assert!(!holds(clause), "{clause} faults, so it is false");
    }
}

#[test]
fn the_words_of_clauses_stay_usable_as_names() {
    let text = "//@ requires zero(zero) && old = 1 && forall = in\n//@ ensures zero = old(old)\nprocedure p\n    zero += old\n    forall += in\n";
    assert_eq!(verdict(text), "tested");
}
