use expect_test::{Expect, expect};
use janus_syntax::{Columns, Lines, Options};

/// Draws each diagnostic's range under its line.
fn check(text: &str, expected: Expect) {
    let lines = Lines::new(text);
    let mut shown = String::new();
    for found in janus_analysis::analyse(text, Options::default()).diagnostics {
        let start = lines.position(found.range.start(), Columns::Characters);
        let line = &text[lines.line(start.line).unwrap()];
        // A snapshot cannot hold an indentation that all its lines share.
        let indentation = line.len() - line.trim_start().len();
        let marks =
            " ".repeat(start.column as usize - indentation) + &"^".repeat(text[found.range].chars().count());
        shown += &format!("{}\n{marks} {}: {}\n", line.trim_start(), found.code.name(), found.message);
    }
    expected.assert_eq(&shown);
}

fn check_clean(text: &str) {
    let found = janus_analysis::analyse(text, Options::default()).diagnostics;
    assert!(found.iter().all(|found| found.code.name() == "unused"), "{text}\n{found:#?}");
}

#[test]
fn core_well_formedness() {
    check(
        "x += 1 + x\na[i] -= a[j]\nb[b[0]] ^= 1\nx <=> a[x]\ny += a\ny += 2147483648 + -2147483648\ncall prok\ncall proc\nprocedure proc skip\nprocedure proc skip",
        expect![[r#"
            x += 1 + x
                     ^ self-reference: `x` is read by the statement that changes it, so this could not be undone: going backwards needs the old value, which is gone
            a[i] -= a[j]
                    ^^^^ self-reference: `a` occurs in a statement that changes a cell of `a`, which the core dialect forbids: if it is the same cell, the old value is lost and the statement cannot be undone
            b[b[0]] ^= 1
              ^^^^ self-reference: `b` occurs in a statement that changes a cell of `b`, which the core dialect forbids: if it is the same cell, the old value is lost and the statement cannot be undone
            x <=> a[x]
                    ^ self-reference: `x` is read by the statement that changes it, so this could not be undone: going backwards needs the old value, which is gone
            y += a
                 ^ type-mismatch: `a` is an array, but an integer is needed here
            y += 2147483648 + -2147483648
                 ^^^^^^^^^^ literal-range: the paper's grammar has only 32-bit literals; other tools may refuse this one
            call prok
                 ^^^^ undefined-procedure: there is no procedure `prok`; did you mean `proc`?
            procedure proc skip
                      ^^^^ duplicate-procedure: there is already a procedure `proc`; rename one of them
        "#]],
    );
}

#[test]
fn names_types_and_sizes() {
    check(
        "procedure f(int a[3], u8 b)\n a[0] += b\nprocedure main()\n int count\n int a[4]\n int z[0]\n int w[2] = {1, 2, 3}\n constant int c = 1\n stack s\n cuont += 1\n a[4] += s\n call f(a, count)\n call f(a)\n c += 1\n s <=> count\n printf(\"%a %d\", count)\n printf(\"%t\", z)\n int late",
        expect![[r#"
             int z[0]
                   ^ array-size: an array needs at least one cell, but this size is 0
             int w[2] = {1, 2, 3}
             ^^^^^^^^^^^^^^^^^^^^ array-size: there are 3 values here for 2 cells
             cuont += 1
             ^^^^^ undeclared-variable: `cuont` is not declared here; did you mean `count`?
             a[4] += s
               ^ index-out-of-range: index 4 is outside `a`, whose indices run from 0 to 3
             a[4] += s
                     ^ type-mismatch: `s` is a stack, but an integer is needed here
             call f(a, count)
                    ^ array-size: `a` has the size [4], but the parameter `a` has [3]
             call f(a, count)
                       ^^^^^ type-mismatch: `count` has the type `int`, but the parameter `b` has `u8`
             call f(a)
                   ^^^ argument-count: `f` takes 2 arguments, but this gives 1
             c += 1
             ^ constant-changed: `c` is a constant, so it cannot be changed
             s <=> count
                   ^^^^^ type-mismatch: `count` is an integer, but `s` is a stack
             printf("%a %d", count)
                    ^^^^^^^ printf-format: this format takes 2 values, but gets 1
             printf("%t", z)
                          ^ printf-format: `%t` prints a stack, but `z` is an array
             int late
             ^^^^^^^^ misplaced-declaration: plain declarations belong at the start of `main`; here, use `local` and `delocal`
        "#]],
    );
}

#[test]
fn locals_must_pair_up() {
    check(
        "procedure a()\n local int x = 0\nprocedure b()\n local int x local int y\n delocal int x delocal int y\nprocedure c()\n local int x\n delocal int y\nprocedure d(int x)\n local int x delocal int x\nprocedure e()\n local int x\n delocal int x = x\nprocedure f()\n local int x\n delocal stack x",
        expect![[r#"
             local int x = 0
                       ^ missing-delocal: `x` has no `delocal` in this block, to say what value it ends with
             delocal int x delocal int y
                         ^ delocal-mismatch: `y` began after `x`, so its `delocal` must come first
             delocal int y
                         ^ delocal-mismatch: the open local is `x`, not `y`
             local int x delocal int x
                       ^ duplicate-variable: there is already a variable `x` here; rename one of them
             delocal int x = x
                             ^ self-reference: the final value of `x` is given by `x` itself, so this could not be undone: going backwards, `x` does not exist yet
             delocal stack x
                     ^^^^^^^ delocal-mismatch: this began as `int x`, so it cannot end as `stack x`
        "#]],
    );
}

#[test]
fn aliasing_is_an_error_only_where_it_is_certain() {
    let procedures = "procedure add(int a, int b)\n a += b\nprocedure via(int a[], int b[])\n call add(a[1], b[1])\nprocedure maybe(int a, int b)\n if b then a += b fi b\n";
    check(
        &format!(
            "{procedures}procedure main()\n int x int m[2] constant int c = 1\n m[m[0]] += 1\n call add(x, x)\n call via(m, m)\n call add(c, x)\n call maybe(x, x)"
        ),
        expect![[r#"
             m[m[0]] += 1
               ^^^^ self-reference: with its declared values, `m[m[0]]` is `m[0]`: the statement changes its own index, so it could not be undone
             call add(x, x)
                         ^ aliased-arguments: `a` and `b` of `add` both refer to `x` here, so `a += b` would use the place that it changes, and could not be undone
             call via(m, m)
                         ^ aliased-arguments: `a` and `b` of `via` both refer to `m` here, so `a += b` would use the place that it changes, and could not be undone
             call add(c, x)
                      ^ constant-changed: `c` is a constant, but `add` changes this argument
        "#]],
    );
    check_clean(&format!(
        "{procedures}procedure main() int i int j int m[2] call add(m[i], m[j]) call add(m[0], m[1]) m[0] += size(m) m[i] += i && m[i]"
    ));
}

#[test]
fn assertions_that_cannot_hold() {
    check(
        "procedure p(int i, int n, int x)\n from i = 0 loop x += 1 until i = n\n if x > 3 then n += 1 fi x <= 3\n if x = 1 then skip fi x = 2\n local int t = 1 t += 2\n delocal int t = 4\n local int u = n\n delocal int u = n + 1\n x += 1 || n && i",
        expect![[r#"
            from i = 0 loop x += 1 until i = n
                 ^^^^^ constant-from: nothing in the loop changes this assertion, so a second round fails: it must be true on entry and false on every later round
            from i = 0 loop x += 1 until i = n
                                         ^^^^^ constant-until: nothing in the loop changes this test, so the loop ends in its first round or never
            if x > 3 then n += 1 fi x <= 3
                                    ^^^^^^ contradiction: this must be true after the `then` branch, but it cannot be: the test `x > 3` was true, and the branch changes nothing in it
            if x = 1 then skip fi x = 2
                                  ^^^^^ contradiction: this must be true after the `then` branch, but it cannot be: the test `x = 1` was true, and the branch changes nothing in it
            delocal int t = 4
            ^^^^^^^^^^^^^^^^^ impossible-delocal: `t` is always 3 here, so it cannot end with this value
            delocal int u = n + 1
            ^^^^^^^^^^^^^^^^^^^^^ impossible-delocal: `u` is always `n` here, so it cannot end with this value
            x += 1 || n && i
                 ^^^^^^ precedence: in the extended dialect this `||` applies before the `&&`, unlike in C; add parentheses
        "#]],
    );
}

#[test]
fn no_warning_where_something_may_change() {
    check_clean("from i = 0 loop call step until i = 3 procedure step i += 1");
    check_clean("if x = 0 then x += 1 fi x != 0 if y > 3 then skip fi y > 2");
    check_clean(
        "procedure p(int i, int j) from i = 0 loop j += 1 until i = 3 procedure main() int x call p(x, x)",
    );
    check_clean(
        "procedure main() int n local int t = n n -= 1 delocal int t = n + 1 local u8 w = 255 w += 1 delocal u8 w = 0",
    );
}

#[test]
fn a_syntax_error_has_no_echoes() {
    check(
        "procedure p(int x)\n  local int t\n  if x then\n    x += 1\n  delocal int t\nprocedure q(stackk s)\n  push(1, s)\n  x += 1",
        expect![[r#"
            if x then
            ^^ unclosed: this `if` has no `fi`; close it with `fi` and an assertion that tells which branch ran
            procedure q(stackk s)
                        ^^^^^^ syntax: expected a type such as `int`, found `stackk`
            x += 1
            ^ undeclared-variable: `x` is not declared here
        "#]],
    );
}

#[test]
fn an_iterate_that_misses_its_end() {
    check(
        "procedure p() iterate int i = 5 to 0 skip end\niterate int i = 0 by 2 to 5 skip end\niterate int i = 1 to 0 skip end\niterate u8 i = 0 to 255 skip end",
        expect![[r#"
            procedure p() iterate int i = 5 to 0 skip end
                                            ^^^^ endless-iterate: counting from 5 by 1 never comes to 0, so this loop does not end
            iterate int i = 0 by 2 to 5 skip end
                                   ^^^^ endless-iterate: counting from 0 by 2 never comes to 5, so this loop does not end
            iterate u8 i = 0 to 255 skip end
                             ^^^^^^ literal-range: the value after 255 wraps round to 0 in `u8`, so this loop runs no round; count with a wider type
        "#]],
    );
}

#[test]
fn a_misspelt_call_leaves_no_procedure_unused() {
    let found = janus_analysis::analyse("call grwo procedure grow x += 1", Options::default()).diagnostics;
    assert_eq!(Vec::from_iter(found.iter().map(|found| found.code.name())), ["undefined-procedure"]);
}

#[test]
fn unused_names() {
    check(
        "procedure spare(int _a, int b)\n skip\nprocedure main()\n int x\n iterate int i = 1 to 2 skip end\n local int t delocal int t",
        expect![[r#"
            procedure spare(int _a, int b)
                      ^^^^^ unused: `spare` is never called
            procedure spare(int _a, int b)
                                        ^ unused: `b` is never used
            int x
                ^ unused: `x` is never used
            local int t delocal int t
                      ^ unused: `t` is never used
        "#]],
    );
}
