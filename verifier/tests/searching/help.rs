//! Suggested contracts and assertions. `$` is the cursor.

use crate::{read, subject, verdict};
use janus_syntax::{Fix, TextSize};
use janus_verifier::{AssertionHelp, Collision, SearchOnly, help_with_assertion, suggest_requires};

fn apply(text: &str, fix: &Fix) -> String {
    let mut text = text.replace('$', "");
    for edit in fix.edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    }
    text
}

fn help(text: &str) -> AssertionHelp {
    let offset = TextSize::new(text.find('$').unwrap() as u32);
    help_with_assertion(&read(&text.replace('$', "")).0, offset, &mut SearchOnly)
}

/// The first expression. Each must make the procedure pass.
fn expression(text: &str) -> String {
    let AssertionHelp::Expressions(suggestions) = help(text) else { panic!("{text}\n{:?}", help(text)) };
    for suggestion in &suggestions {
        assert_eq!(verdict(&apply(text, &suggestion.fix)), "tested", "{}", suggestion.text);
    }
    suggestions[0].text.clone()
}

fn collision(text: &str) -> Collision {
    let AssertionHelp::Impossible(collision) = help(text) else { panic!("{text}\n{:?}", help(text)) };
    *collision
}

/// The text with the branch recorded, which must pass.
fn recorded(text: &str) -> String {
    let mended = apply(text, &collision(text).record.expect("an edit").fix);
    assert_eq!(verdict(&mended), "tested", "{mended}");
    assert!(read(&mended).0.diagnostics.iter().all(|found| !found.is_error()), "{mended}");
    mended
}

#[test]
fn a_fi_gets_the_simplest_assertion() {
    let cases = [
        ("procedure p(int x, int y)\n    if x > 0 then\n        y += 1\n    fi $\n", "x > 0"),
        ("procedure p(int x, int y)\n    i$f x > 0 then\n        y += 1\n", "x > 0"),
        ("procedure p(int x) if x > 1000 then x += 500 fi $x > 1000000", "x > 1000"),
        ("procedure p(int x) if x > 10 then x += 7 else x += 7 fi $x > 10", "x > 17"),
        ("procedure p(int x, int y) if x > 0 then x += y else x += y fi $x > 0", "x > y"),
        ("procedure p(int x) if x % 2 = 0 then x += 1 else x -= 1 fi $x = 0", "x % 2 = 1"),
        (
            "//@ requires empty(s)\nprocedure p(int x, stack s) if x > 5 then push(x, s) fi $x > 5",
            "!empty(s)",
        ),
        (
            "procedure p(int x, int y) if x > 0 && y > 0 then x += 3 y += 3 else x += 3 y += 3 fi $0",
            "x > 3 && y > 3",
        ),
        ("//@ requires y = 0\nprocedure p\n if x = 0 then y += 1 x += 1 fi $x = 0", "y = 1"),
    ];
    for (text, expected) in cases {
        assert_eq!(expression(text), expected, "{text}");
    }
}

#[test]
fn a_fi_in_a_recursion_is_learnt_from_every_level() {
    let text = "//@ requires n >= 0 && a = 0 && b = 0
procedure p(int n, int a, int b)
    if n = 0 then
        a += 1
        b += 1
    else
        n -= 1
        call p(n, a, b)
        a += b
        a <=> b
    fi$ n = 0";
    assert_eq!(expression(text), "b = 1");
}

#[test]
fn a_delocal_gets_its_value() {
    let cases = [
        ("procedure p(int x) local int t = x x += 5 delocal int t$", "x - 5"),
        ("procedure p(int x, int y) local int t = x y += t t += y delocal int t = $\n", "x + y"),
        ("procedure p(int x, int y) local int t = x / 2 y += t delocal int t = $0", "x / 2"),
        (
            "procedure p(int a[]) local int i = 0 from i = 0 loop i += 1 until i = size(a) delocal $int i = 0",
            "size(a)",
        ),
        ("procedure p(int x, int y) local int t = x * y t += 2 delocal int t = $0", "x * y + 2"),
    ];
    for (text, expected) in cases {
        assert_eq!(expression(text), expected, "{text}");
    }
}

#[test]
fn a_local_that_holds_lost_information_has_no_value() {
    let found = collision("procedure p(int x) local int t = 0 t <=> x delocal int t = $x");
    assert!(
        found
            .message
            .starts_with("no value can be right: the run from x = 1 ends with t = 1, and the run from x = 0")
    );
    assert!(found.record.is_none());
}

const CLAMP: &str = "procedure p(int x)
    if x > 100000 then
        x -= 777
    fi $x > 100000

procedure main()
    int x = 5
    call p(x)
";

#[test]
fn two_inputs_that_meet_are_shown_even_far_from_zero() {
    let [first, second] = collision(CLAMP).inputs.map(|input| input.store["x"].as_i64().unwrap());
    assert!(first > 100_000 && second <= 100_000 && first - 777 == second, "{first}, {second}");
}

#[test]
fn a_flag_records_a_branch_that_is_taken_once() {
    let expected = "//@ requires taken = 0
procedure p(int x, int taken)
    if x > 100000 then
        x -= 777
        taken += 1
    fi taken = 1

procedure main()
    int x = 5
    int taken
    call p(x, taken)
";
    assert_eq!(recorded(CLAMP), expected);
}

#[test]
fn a_stack_records_the_branches_of_a_loop() {
    let text = "procedure p(int a[])
    iterate int i = 0 to size(a) - 1
        if a[i] < 0 then
            a[i] *= -1
        fi $
    end
procedure both(int a[]) call p(a) uncall p(a)
";
    let expected = "procedure p(int a[], stack branches)
    iterate int i = 0 to size(a) - 1
        if a[i] < 0 then
            a[i] *= -1
            push(1, branches)
        else
            push(0, branches)
        fi top(branches) = 1
    end
procedure both(int a[], stack branches) call p(a, branches) uncall p(a, branches)
";
    assert_eq!(recorded(text), expected);
}

#[test]
fn core_and_classic_record_in_globals() {
    let once = "procedure p\n    if x > 0 then x -= 1 fi $x > 0\n";
    assert!(recorded(once).ends_with("if x > 0 then x -= 1 taken += 1 fi taken = 1\n"));
    assert!(recorded(&format!("x\n{once}")).starts_with("taken\nx\n//@ requires taken = 0\n"));
    let often = "//@ requires i = 0\nprocedure p\n from i = 0 loop\n  if x > 0 then x -= 1 fi $x > 0\n  i += 1\n until i = 3\n";
    assert!(recorded(often).contains("fi branches[recorded] = 1\n  recorded += 1\n"));
    assert!(recorded(&format!("x i\n{often}")).starts_with("branches[10000] recorded\n"));
}

fn requires(text: &str) -> Result<String, String> {
    let (analysis, _) = read(text);
    let suggestion = suggest_requires(&analysis, subject(&analysis), &mut SearchOnly)?;
    assert_eq!(verdict(&apply(text, &suggestion.fix)), "tested", "{}", suggestion.text);
    Ok(suggestion.text)
}

#[test]
fn requires_says_what_the_calls_have_in_common_and_the_procedure_needs() {
    let cases = [
        (
            "procedure p(int a, int b, int q) q += a / b\nprocedure main() int a = 17 int b = 5 int q call p(a, b, q)",
            "a >= 0 && b > 0 && q = 0",
        ),
        (
            "procedure p(int a[], int b[]) iterate int i = 0 to size(a) - 1 b[i] += a[i] end
             procedure main() int x[] = {3, 1} int y[2] call p(x, y)",
            "zero(b) && size(a) = size(b)",
        ),
        (
            "procedure p(int at[], int n[]) iterate int i = 0 to size(at) - 1 n[at[i]] += 1 end
             procedure main() int at[] = {2, 0, 1, 2} int n[3] call p(at, n)",
            "zero(n) && (forall k in 0..size(at): at[k] >= 0) && (forall k in 0..size(at): at[k] < size(n))",
        ),
        (
            "procedure p(stack s, int x) pop(x, s)\nprocedure main() stack s int x = 4 uncall p(s, x)",
            "x = 0 && !empty(s)",
        ),
        ("a[4] b[4] i\nprocedure p a[i] += b[i]\nprocedure main i += 2 call p", "zero(a) && i >= 0 && i < 4"),
        ("n += 4 call p\nprocedure p from i = 0 loop i += 1 until i >= n", "n >= 0 && i = 0"),
    ];
    for (text, expected) in cases {
        assert_eq!(requires(text).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn requires_needs_a_call() {
    let text = "procedure p(int x) x += 1\nprocedure main() int x skip";
    assert_eq!(requires(text), Err("the run of `main` made no call of `p`".to_owned()));
}
