use super::*;
use expect_test::{Expect, expect};

pub(in crate::ide) fn fixture(marked: &str) -> (Document, TextRange) {
    let (start, end) = (marked.find("$0").unwrap(), marked.rfind("$0").unwrap());
    let range =
        TextRange::new((start as u32).into(), (if end > start { end - 2 } else { end } as u32).into());
    (Document::new(&marked.replace("$0", "")), range)
}

/// The text after the action whose title starts so; it must have no errors.
fn check_action(text: &str, title: &str, expected: Expect) {
    let (document, range) = fixture(text);
    let actions = actions::actions(&document, range);
    let action = actions
        .iter()
        .find(|action| action.fix.title.starts_with(title))
        .unwrap_or_else(|| panic!("{actions:?}"));
    let result = apply(document.text(), &action.fix.edits);
    expected.assert_eq(&result);
    assert!(!Document::new(&result).analysis.diagnostics.iter().any(|diagnostic| diagnostic.is_error()));
}

#[test]
fn quick_fixes_remove_their_errors() {
    check_action(
        "total\nprocedure main\n    $0totl += 1\n",
        "Replace",
        expect![[r#"
        total
        procedure main
            total += 1
    "#]],
    );
    check_action(
        "a b // globals\nprocedure main\n    $0c[12] += 1\n",
        "Declare",
        expect![[r#"
        a b // globals
        c[13]
        procedure main
            c[12] += 1
    "#]],
    );
    check_action(
        "procedure main()\n    int x\n    push(x, $0s)\n",
        "Declare",
        expect![[r#"
            procedure main()
                int x
                stack s
                push(x, s)
        "#]],
    );
    check_action(
        "procedure p(int x)\n    x += $0y // note\n",
        "Declare",
        expect![[r#"
        procedure p(int x)
            local int y
            x += y // note
            delocal int y
    "#]],
    );
    check_action(
        "procedure main()\n    int a[2]\n    stack s\n    call $0f(a, a[0], s, 1)\n",
        "Create",
        expect![[r#"
            procedure main()
                int a[2]
                stack s
                call f(a, a[0], s, 1)

            procedure f(int a[], int value2, stack s, int value4)
                skip
        "#]],
    );
    check_action(
        "x\n// Runs.\nprocedure last\n    call $0f\n",
        "Create",
        expect![[r#"
        x
        procedure f
            skip

        // Runs.
        procedure last
            call f
    "#]],
    );
    check_action(
        "$0if n = 0 then\n    i += 1\nx += 1\n",
        "Add the missing",
        expect![[r#"
        if n = 0 then
            i += 1
        fi n = 0
        x += 1
    "#]],
    );
    check_action(
        "procedure p(int x)\n    local int $0t = x\n    x += 1\n",
        "Add the missing",
        expect![[r#"
        procedure p(int x)
            local int t = x
            x += 1
            delocal int t = x
    "#]],
    );
    check_action(
        "procedure p(int x) x += $0a[0]",
        "Add the parameter",
        expect!["procedure p(int x, int a[]) x += a[0]"],
    );
    check_action("x $0= x - 1", "Write", expect!["x -= 1"]);
    check_action("if x < 3 then skip $0fi", "Repeat", expect!["if x < 3 then skip fi x < 3"]);
    check_action("x $0−= 1", "Replace", expect!["x -= 1"]);
    check_action(
        "procedure p(int x) x += $01 || 2 && 3",
        "Add parentheses",
        expect!["procedure p(int x) x += (1 || 2) && 3"],
    );
}

#[test]
fn refactorings_write_inverses_and_extract() {
    let text = "procedure p(int x, int y, stack s)\n    if y then\n        $0x += y // add\n        push(y, s)$0\n    fi 1\n";
    check_action(
        text,
        "Invert",
        expect![[r#"
        procedure p(int x, int y, stack s)
            if y then
                pop(y, s)
                x -= y // add
            fi 1
    "#]],
    );
    check_action(
        text,
        "Add the uncompute",
        expect![[r#"
        procedure p(int x, int y, stack s)
            if y then
                x += y // add
                push(y, s)
                pop(y, s)
                x -= y // add
            fi 1
    "#]],
    );
    check_action(
        text,
        "Extract",
        expect![[r#"
        procedure p(int x, int y, stack s)
            if y then
                call extracted(x, y, s)
            fi 1

        procedure extracted(int x, int y, stack s)
            x += y // add
            push(y, s)
    "#]],
    );
    check_action(
        "call p\n\nprocedure $0p\n    x += 1\n    call q\n\nprocedure q\n    skip\n",
        "Write out",
        expect![[r#"
            call p

            procedure p
                x += 1
                call q

            procedure p_inverse
                uncall q
                x -= 1

            procedure q
                skip
        "#]],
    );
}

#[test]
fn a_selection_that_cuts_a_statement_or_a_scope_has_no_refactoring() {
    for text in [
        "if x then $0y += 1 fi x z += 1$0",
        "x += $01 y += 1$0",
        "procedure p() $0local int t skip$0 delocal int t",
        "procedure main() $0int x x += 1$0",
    ] {
        let (document, range) = fixture(text);
        assert!(actions::actions(&document, range).is_empty(), "{text}");
    }
}
