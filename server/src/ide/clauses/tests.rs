//! Each editing feature on clauses.

use crate::ide::actions::testing::check_action;
use crate::ide::fixture::{drawn, with_cursor};
use crate::ide::hover::Section;
use crate::ide::{Document, apply, colouring, completion, formatting, hover, navigation, rename};
use expect_test::expect;

const FILL: &str = "\
// Fills an array.
//@ requires zero(a) && n = size(a)
//@ ensures forall k in 0..n: a[k] = old(n)
procedure fill(int a[], int n)
    //@ invariant i <= n
    iterate int i = 0 to n - 1
        a[i] += n
    end
";

fn marked(before: &str) -> String {
    FILL.replacen(before, &format!("$0{before}"), 1)
}

fn renamed(marked: &str, name: &str) -> String {
    let (document, cursor) = with_cursor(marked);
    rename::rename(&document, cursor, name)
        .map_or_else(|reason| reason, |edits| apply(document.text(), &edits))
}

fn completions(marked: &str) -> String {
    let (document, cursor) = with_cursor(marked);
    let labels: Vec<String> =
        completion::complete(&document, cursor).1.into_iter().map(|item| item.label).collect();
    labels.join(" ")
}

#[test]
fn a_clause_is_coloured_like_code() {
    let text = "//@ ensures forall k in 0..size(a): zero(a[k]) // all\nprocedure p(int a[]) skip";
    let document = Document::new(text);
    let tokens = colouring::colours(&document, document.line_at(0.into()), usize::MAX);
    expect![[r#"
        ‹//@  Comment›‹ensures Keyword› ‹forall Keyword› ‹k Variable› ‹in Keyword› ‹0 Number›..‹size Keyword›(‹a Parameter›): ‹zero Keyword›(‹a Parameter›[‹k Variable›])‹ // all Comment›
        procedure p(int a[]) skip"#]]
        .assert_eq(&drawn(text, tokens.iter().map(|token| (token.range, format!(" {:?}", token.class)))));
}

#[test]
fn references_include_clauses_and_lead_out_of_them() {
    let (document, cursor) = with_cursor(&marked("n = size"));
    let mentions = navigation::mentions(&document, cursor);
    expect![[r#"
        // Fills an array.
        //@ requires zero(a) && ‹n› = size(a)
        //@ ensures forall k in 0..‹n›: a[k] = old(‹n›)
        procedure fill(int a[], int ‹n›)
            //@ invariant i <= ‹n›
            iterate int i = 0 to ‹n› - 1
                a[i] += ‹n›
            end
    "#]]
    .assert_eq(&drawn(FILL, mentions.iter().map(|&range| (range, String::new()))));
    assert_eq!(navigation::definition(&document, cursor), Some(mentions[3]));
}

#[test]
fn rename_reaches_every_clause() {
    let wanted = FILL.replace(" n", " len").replace("(n)", "(len)").replace("..n", "..len");
    assert_eq!(renamed(&marked("n - 1"), "len"), wanted);
    assert_eq!(renamed(&marked("n = size"), "len"), wanted);
    assert_eq!(renamed(&marked("i = 0"), "j"), FILL.replace(" i ", " j ").replace("[i]", "[j]"));
    assert_eq!(renamed(&marked("k]"), "j"), FILL.replace("k in", "j in").replace("[k]", "[j]"));
    assert_eq!(
        renamed("//@ requires x > (x +\nprocedure p(int $0x) skip", "y"),
        "//@ requires y > (y +\nprocedure p(int y) skip"
    );
    assert_eq!(
        renamed("x\n//@ requires x\nprocedure p skip\nprocedure main $0x += 1", "zero"),
        "zero\n//@ requires zero\nprocedure p skip\nprocedure main zero += 1"
    );
}

#[test]
fn rename_refuses_to_change_what_a_clause_means() {
    let classic = "a[3] $0n\n//@ requires forall k in 0..3: a[k] < n\nprocedure p skip";
    let results = [renamed(&marked("n - 1"), "k"), renamed(&marked("k]"), "n"), renamed(classic, "k")];
    expect![[r#"
        `k` already means something else in a clause that has this name
        `n` already means something else in a clause that has this name
        `k` already means something else in a clause that has this name"#]]
    .assert_eq(&results.join("\n"));
}

#[test]
fn completion_knows_where_in_a_clause_it_is() {
    let results = [
        completions("//@ $0\nprocedure p(int x) skip"),
        completions("procedure p(int x)\n//@ i$0\nfrom 1 until 1"),
        completions("//@ requires x > $0\nprocedure p(int x) local int t delocal int t"),
        completions("//@ ensures forall k in 0..x: $0\nprocedure p(int x) skip"),
        completions("procedure p(int x) local int t\n//@ invariant $0\nfrom 1 until 1 delocal int t"),
    ];
    expect![[r#"
        requires ensures
        invariant
        x zero forall size top empty true false nil
        x k zero old forall size top empty true false nil
        x t zero old forall size top empty true false nil"#]]
    .assert_eq(&results.join("\n"));
    for clause in ["requires forall $0", "requires x // and $0", "requires 1$0", "requires$0"] {
        assert_eq!(completions(&format!("//@ {clause}\nprocedure p(int x) skip")), "", "{clause}");
    }
}

#[test]
fn hover_explains_a_clause_and_shows_a_procedures_contract() {
    let sections = |before| {
        let (document, cursor) = with_cursor(&marked(before));
        hover::hover(&document, cursor).unwrap().1
    };
    assert_eq!(sections("a) &&")[0], Section::Code("int a[]".to_owned()));
    assert!(
        matches!(&sections("old")[0], Section::Text(text) if text.contains("when the procedure started"))
    );
    let lines: Vec<&str> = FILL.lines().collect();
    assert_eq!(
        sections("fill(")[..2],
        [Section::Code(lines[1..4].join("\n")), Section::Text("Fills an array.".to_owned())]
    );
}

#[test]
fn a_finished_clause_is_formatted() {
    for (typed, wanted) in
        [("    //@requires x>0 ", "//@ requires x > 0"), ("    //@invariant x>0", "    //@ invariant x > 0")]
    {
        let (document, cursor) = with_cursor(&format!("procedure p(int x)\n{typed}\n$0"));
        let edits = formatting::finished_line(&document, cursor, "    ");
        assert_eq!(apply(document.text(), &edits), format!("procedure p(int x)\n{wanted}\n"));
    }
}

#[test]
fn a_slip_in_a_clause_has_a_quick_fix() {
    check_action(
        "//@ $0require x > 0\nprocedure p(int x) x += 1",
        "",
        expect![[r#"
            //@ requires x > 0
            procedure p(int x) x += 1"#]],
    );
}

#[test]
fn the_inverse_procedure_says_when_the_clauses_hold() {
    check_action(
        &marked("fill("),
        "Write out",
        expect![[r#"
        // Fills an array.
        //@ requires zero(a) && n = size(a)
        //@ ensures forall k in 0..n: a[k] = old(n)
        procedure fill(int a[], int n)
            //@ invariant i <= n
            iterate int i = 0 to n - 1
                a[i] += n
            end

        // when run backward: requires zero(a) && n = size(a)
        // when run backward: ensures forall k in 0..n: a[k] = old(n)
        procedure fill_inverse(int a[], int n)
            // when run backward: invariant i <= n
            iterate int i = n - 1 by -1 to 0
                a[i] -= n
            end
    "#]],
    );
}

#[test]
fn an_invariant_moves_with_its_loop_but_is_no_clause_there() {
    let selected = marked("iterate").replace("end\n", "end$0\n").replace("<= n\n", "<= n\n\n");
    check_action(
        &selected,
        "Invert",
        expect![[r#"
        // Fills an array.
        //@ requires zero(a) && n = size(a)
        //@ ensures forall k in 0..n: a[k] = old(n)
        procedure fill(int a[], int n)
            // when run backward: invariant i <= n

            iterate int i = n - 1 by -1 to 0
                a[i] -= n
            end
    "#]],
    );
    check_action(
        &selected,
        "Add the uncompute",
        expect![[r#"
        // Fills an array.
        //@ requires zero(a) && n = size(a)
        //@ ensures forall k in 0..n: a[k] = old(n)
        procedure fill(int a[], int n)
            //@ invariant i <= n

            iterate int i = 0 to n - 1
                a[i] += n
            end
            // when run backward: invariant i <= n

            iterate int i = n - 1 by -1 to 0
                a[i] -= n
            end
    "#]],
    );
    check_action(
        &selected,
        "Extract",
        expect![[r#"
        // Fills an array.
        //@ requires zero(a) && n = size(a)
        //@ ensures forall k in 0..n: a[k] = old(n)
        procedure fill(int a[], int n)
            call extracted(n, a)

        procedure extracted(int n, int a[])
            // when called from fill: invariant i <= n

            iterate int i = 0 to n - 1
                a[i] += n
            end
    "#]],
    );
}

#[test]
fn a_new_procedure_does_not_take_its_neighbours_contract() {
    check_action(
        "x\n// Adds.\n//@ requires x > 0\n\nprocedure last\n    $0x += 2$0\n",
        "Extract",
        expect![[r#"
            x
            procedure extracted
                x += 2

            // Adds.
            //@ requires x > 0

            procedure last
                call extracted
        "#]],
    );
}
