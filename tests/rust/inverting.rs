//! The inverse text does what a backward run does, from stores that have a past and from stores that have none.

use crate::support::janus;
use janus_analysis::{Analysis, analyse, invert_program};
use janus_engine::{Direction, Launch, Machine, StoreValues};
use janus_syntax::{Options, SyntaxKind};

/// The final store, or the code of the fault. `values` is `name=value`, with `;` between several.
fn outcome(analysis: &Analysis, entry: &str, values: &str, direction: Direction) -> Result<String, String> {
    let entry = analysis.program.entry(Some(entry)).unwrap();
    assert_eq!(analysis.blocking_errors(Some(entry)), [], "{}", analysis.program.source);
    let mut changes = StoreValues::default();
    for (name, value) in values.split(';').filter_map(|pair| pair.split_once('=')) {
        changes.set_whole(name.trim(), value).unwrap();
    }
    let launch = Launch { changes, backward: direction == Direction::Backward, ..Launch::default() };
    let mut machine = Machine::new(analysis.program.clone(), entry, launch).unwrap();
    match machine.run_to_end(direction, 100_000, |_| true) {
        Ok(_) => Ok(machine.store_json().to_string()),
        Err(fault) => Err(fault.kind.code().to_owned()),
    }
}

fn comments(analysis: &Analysis) -> Vec<&str> {
    let tokens = analysis.parse.tokens(analysis.parse.syntax().text_range());
    let comments = tokens.filter(|&(kind, _)| kind == SyntaxKind::Comment);
    let mut texts: Vec<&str> = comments.map(|(_, range)| &analysis.program.source[range]).collect();
    texts.sort_unstable();
    texts
}

/// `stores` pairs each store with "ok", or with the code of the fault that going backwards from it meets.
#[track_caller]
fn check(text: &str, entry: &str, stores: &[(&str, &str)]) {
    let original = analyse(text, Options::default());
    let inverse = invert_program(&original).unwrap();
    let inverted = analyse(&inverse.text, Options::default());
    let twice = analyse(&invert_program(&inverted).unwrap().text, Options::default());
    assert_eq!(comments(&inverted), comments(&original), "{}", inverse.text);

    let inverse_bodies = original.program.bodies().filter(|body| body.inverse);
    let labels: Vec<_> = inverse_bodies.flat_map(|body| body.labels()).collect();
    assert_eq!(Vec::from_iter(inverse.blocks.iter().map(|&(label, _)| label)), labels, "{}", inverse.text);

    for &(values, expected) in stores {
        let context = format!("from {values}:\n{}", inverse.text);
        let backward = outcome(&original, entry, values, Direction::Backward);
        assert_eq!(backward.as_ref().map_or_else(String::as_str, |_| "ok"), expected, "{context}");
        assert_eq!(outcome(&inverted, entry, values, Direction::Forward), backward, "{context}");
        let forward = outcome(&original, entry, values, Direction::Forward);
        assert_eq!(outcome(&twice, entry, values, Direction::Forward), forward, "{context}");
    }
}

#[test]
fn an_iterate_counts_back_in_the_width_of_its_counter() {
    let widths = ["int", "u8", "i8", "u16", "i64"];
    for (counter, step) in widths.iter().flat_map(|counter| widths.map(|step| (counter, step))) {
        for by in ["s", "s + 1", "-(-s)", "- /* minus */ (0 - s)", "(u8) s", "size(a)", "~(-1 - s)"] {
            let text = format!(
                "procedure p({step} s, int a[2], int x) iterate {counter} i = 0 by {by} to 6 x *= 2 x += i end"
            );
            let is_narrow_negation = step.starts_with('u') && (by.starts_with("- ") || by.starts_with("-("));
            let original = analyse(&text, Options::default());
            let inverted = analyse(&invert_program(&original).unwrap().text, Options::default());
            let result = outcome(&original, "p", "s=2", Direction::Forward);
            assert!(result.is_ok() || is_narrow_negation, "{text}");
            // With `by 2` the rounds make 22 of 0, and with `by 3` they make 12.
            for values in ["s=2; x=22", "s=2; x=12", "s=2; x=5"] {
                let backward = outcome(&original, "p", values, Direction::Backward);
                assert_eq!(outcome(&inverted, "p", values, Direction::Forward), backward, "{text}");
            }
        }
    }
    check("procedure p(i8 s, int x) iterate int i = 0 by s to -256 x += i end", "p", &[("s=-128", "ok")]);
    check("procedure p(u8 s, int x) iterate int i = 0 by -s to 510 x += i end", "p", &[("s=1", "ok")]);
    check("procedure p(u8 n, int x) iterate int i to n x += i end", "p", &[("n=255", "ok")]);
    check("procedure p(int n, int x) iterate u8 i = n by -1 to 250 x += i end", "p", &[("n=259", "ok")]);
}

#[test]
fn an_iterate_whose_body_changes_its_step_bounds_or_counter() {
    check("procedure p(int s, int x) iterate int i = 0 by s to 6 x += i s += 1 end", "p", &[("s=4", "ok")]);
    check("procedure p(int n, int x) iterate int i = 0 to n x += i n -= 1 end", "p", &[("n=3", "ok")]);
    check("procedure p(int x) iterate int i = 0 to 7 x += i i += 1 end", "p", &[("", "ok")]);
}

#[test]
fn ancillas_and_constants_keep_their_scopes() {
    for body in [
        "local int a = 2 ancilla int b = a x += b delocal int a = 2",
        "local int a = 2 ancilla int b = a local int c = b x += c delocal int a = 2, int c = b",
        "local int a = 2, int c = a constant int b = c ancilla u8 d = b x += d delocal int c = 2 delocal int a = 2",
        "x += 1 ancilla int a = y local int b = a ancilla int c[] = {a, b} x += c[1] delocal int b = y x += a",
        "ancilla int a = y // first\nx += a ancilla /* one */ int b = /* two */ a + 1 // three\nx += b",
        "if y then x += 1 ancilla stack s push(y, s) pop(y, s) else constant int k = 3 x += k fi y",
        "local int a = 1 ancilla int b = a x += b delocal int a = 1 // done\nlocal int b = 5 x += b delocal int b = 5",
    ] {
        check(&format!("procedure p(int x, int y) {body}"), "p", &[("", "ok"), ("x=9; y=4", "ok")]);
    }
    let text = "procedure p(int x) x += 1 ancilla int t = 0 t += x";
    check(text, "p", &[("x=0", "ok"), ("x=1", "delocal-failed")]);
}

#[test]
fn a_constant_stays_constant_and_no_other_variable_becomes_one() {
    let touch = "procedure touch(int v, int y) if y then v += 1 v -= 1 fi y\n";
    let stores = [("y=0", "ok"), ("y=1", "constant-changed")];
    check(&format!("{touch}procedure p(int y) skip constant int c = 1 call touch(c, y)"), "p", &stores);
    check(
        &format!("{touch}procedure p(int y) local constant int c call touch(c, y) delocal int c"),
        "p",
        &stores,
    );
    check("procedure p(int y) local int c c += 1 y += c delocal constant int c = 1", "p", &[("", "ok")]);
}

#[test]
fn a_size_is_checked_where_the_inverse_ends() {
    let stores = [("n=3; a={1, 2}", "ok"), ("n=2; a={1, 2}", "assertion-failed")];
    check("procedure p(int n, int a[n]) n += 1", "p", &stores);
    check("procedure p(int a[n /* cells */ | 0], int n) ancilla int t = 1 n += t // grow", "p", &stores);
    check("procedure p(int n, ancilla int a[n]) n += 1 procedure q(int n, int a[n + 1])", "p", &stores);
    check(
        "procedure p(int n, int m[n][n + 1]) n += 1",
        "p",
        &[("n=2; m={{1, 2}}", "ok"), ("n=2; m={{1}}", "assertion-failed")],
    );
    let narrow = "procedure q(u8 n, int a[n]) skip procedure main() u8 n int a[258] call q(n, a)";
    check(narrow, "main", &[("n=2", "assertion-failed")]);
    let rank = "procedure q(int n, int a[n]) skip procedure r(int a[]) call q(2, a) \
                procedure main() int m[2][2] call r(m)";
    check(rank, "main", &[("", "array-size")]);
}

#[test]
fn the_ancillas_of_main_are_checked_where_the_inverse_starts() {
    let text = "procedure main() int n = 2 ancilla u8 t = n + 256 // spare\nint t_final t -= 1";
    check(text, "main", &[("", "ok"), ("t=1", "delocal-failed"), ("n=7; t=7", "ok")]);
    let text = "procedure main() ancilla int a[] = {1, 2} ancilla stack s a[0] += 1";
    check(text, "main", &[("", "ok"), ("a={2, 2}", "delocal-failed"), ("s=<1]", "delocal-failed")]);
}

#[test]
fn the_override_comment_keeps_its_effect() {
    let text = format!("if a then x += 1 fi a\n// janus: ints=8\nx += 100\n{}", "x += 100\n".repeat(12));
    check(&text, "main", &[("", "ok")]);
    check(&format!("{}y += 200 // janus: ints=8\n", "x += 100\n".repeat(12)), "main", &[("", "ok")]);
}

#[test]
fn each_block_is_found_in_the_text() {
    let text = "procedure p(int n, int a[n])\nn += 1\nancilla int t = n\niterate int i = 1 to t\nif i then skip fi t\nend";
    let analysis = analyse(text, Options::default());
    let inverse = invert_program(&analysis).unwrap();
    let places: Vec<&str> = inverse.blocks.iter().map(|&(_, range)| &inverse.text[range]).collect();
    assert_eq!(
        places.join("; "),
        "p; local int t = n; iterate; int i = t; end; t; skip; i; to 1; end; delocal int t = n; n -= 1; \
         assert size(a) = n; "
    );
}

#[test]
fn the_inverse_reads_the_reversed_tape() {
    let text = "x y\nprocedure get read y\nprocedure main read x call get x += y";
    let inverse = janus(&["invert", "-"], text).stdout;
    let backward = janus(&["run", "-", "--backward", "--set", "x=9", "--set", "y=4", "--input", "1,2"], text);
    let forward = janus(&["run", "-", "--set", "x=9", "--set", "y=4", "--input", "2,1"], inverse);
    assert_eq!((forward.status, &forward.stdout), (0, &backward.stdout));
}

#[test]
fn an_inverse_that_could_not_run_is_refused_with_its_place() {
    let text =
        "procedure main()\nint n = 2\nlocal int a[n]\nif n > 5 then a[5] += 1 fi n > 5\ndelocal int a[2]";
    let refused = janus(&["invert", "-"], text);
    assert_eq!((refused.status, refused.stdout.as_str()), (1, ""));
    assert!(
        refused.stderr.contains("index 5 is outside `a`") && refused.stderr.contains(":4:15"),
        "{refused:?}"
    );
}

#[test]
fn clauses_become_comments_about_a_backward_run_and_return_with_a_second_inversion() {
    let text = "\
//@ requires zero(a)
//@ ensures a[0] = n
procedure fill(int n, int a[n])
    //@ invariant i <= n
    iterate int i = 0 to n - 1
        a[i] += n
    end
";
    let inverse =
        analyse(&invert_program(&analyse(text, Options::default())).unwrap().text, Options::default());
    let statements = ["ensures a[0] = n", "invariant i <= n", "requires size(a) = n", "requires zero(a)"];
    assert_eq!(comments(&inverse), statements.map(|statement| format!("// when run backward: {statement}")));

    let twice = analyse(&invert_program(&inverse).unwrap().text, Options::default());
    assert_eq!(comments(&twice), statements.map(|statement| format!("//@ {statement}")));
    assert_eq!(janus_verifier::Contracts::read(&twice).warnings, []);
}
