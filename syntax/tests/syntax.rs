use expect_test::{Expect, expect};
use janus_syntax::Dialect::{self, Classic, Core, Extended};
use janus_syntax::{Options, Parse, format, invert_program};

fn parse(text: &str) -> Parse {
    janus_syntax::parse(text, Options::default())
}

/// Each error as `line:column code message`, and the text after its first fix.
fn check_errors(text: &str, expected: Expect) {
    let lines = janus_syntax::Lines::new(text);
    let mut shown = String::new();
    for error in parse(text).errors {
        let (line, column) = lines.line_and_column(error.range.start());
        shown += &format!("{line}:{column} {} {}\n", error.code.name(), error.message);
        if let Some(fix) = error.fixes.first().filter(|_| error.code.name() == "unclosed") {
            let mut fixed = text.to_owned();
            fix.edits
                .iter()
                .rev()
                .for_each(|edit| fixed.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text));
            assert_eq!(parse(&fixed).errors, []);
            shown += &fixed;
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn a_missing_fi_is_one_error_at_the_if_that_lacks_it() {
    check_errors(
        "if a then\n    if b then\n        x += 1\n    y += 1\nfi a\nz += 1\n",
        expect![[r#"
        2:5 unclosed this `if` has no `fi`; close it with `fi` and an assertion that tells which branch ran
        if a then
            if b then
                x += 1
            fi b
            y += 1
        fi a
        z += 1
    "#]],
    );
    check_errors(
        "from i = 0 do\n    if b then\n        x += 1\n    else\n        skip\nuntil i = 9\nprocedure p\n    skip\n",
        expect![[r#"
            2:5 unclosed this `if` has no `fi`; close it with `fi` and an assertion that tells which branch ran
            from i = 0 do
                if b then
                    x += 1
                else
                    skip
                fi b
            until i = 9
            procedure p
                skip
        "#]],
    );
    check_errors(
        "procedure main()\n  iterate int i = 1 to 2\n    skip // why\n  skip\n",
        expect![[r#"
        2:3 unclosed this `iterate` has no `end`
        procedure main()
          iterate int i = 1 to 2
            skip // why
          end
          skip
    "#]],
    );
}

#[test]
fn a_half_typed_line_does_not_take_the_next() {
    check_errors(
        "x +=\ny += 1\nz\ncall\nw[1] <=>\nv += 1\nif (a then skip fi a\nfi b\nq = 3\np(1)\n",
        expect![[r#"
            1:3 syntax expected an expression after `+=`
            3:1 syntax expected `+=`, `-=`, `^=` or `<=>` after `z`
            4:1 syntax expected a procedure's name after `call`
            5:6 syntax expected a variable after `<=>`
            7:7 syntax expected `)`, found `then`
            8:1 syntax this `fi` has no `if` before it
            9:3 plain-assignment `=` would overwrite the old value, which could not be undone; use `+=`, `-=`, `^=` or `<=>`
            10:1 syntax to run a procedure, write `call p`
        "#]],
    );
    check_errors(
        "procedure p(int a, b, int\nprocedure main()\n  int size\n  call p(1,\n  local x\n  top += 1\n",
        expect![[r#"
            1:20 syntax expected a type such as `int`, found `b`
            3:7 syntax `size` is a keyword of the extended dialect; use another name
            4:11 syntax expected an expression after `,`
            5:9 syntax expected a type such as `int`, found `x`
            6:3 syntax `top` is a keyword of the extended dialect; use another name
        "#]],
    );
}

#[test]
fn pasted_characters_and_capitals_are_named() {
    check_errors(
        "x −= 1\nIF x ≠ 1 ∧ y ≤ 2 THEN y ˆ= x FI x\nIF += Size\n",
        expect![[r#"
        1:3 pasted-character `−=` (U+2212) is not Janus; write `-=`
        2:6 pasted-character `≠` (U+2260) is not Janus; write `!=`
        2:10 pasted-character `∧` (U+2227) is not Janus; write `&&`
        2:14 pasted-character `≤` (U+2264) is not Janus; write `<=`
        2:25 pasted-character `ˆ=` (U+02C6) is not Janus; write `^=`
        2:1 keyword-case keywords are in lower case; write `if`
        2:18 keyword-case keywords are in lower case; write `then`
        2:30 keyword-case keywords are in lower case; write `fi`
    "#]],
    );
    check_errors(
        "PROCEDURE main()\n  INT x\n  print(“hi”)\n  x += 1 €\n",
        expect![[r#"
        3:9 pasted-character curly quotes do not make a string; write `"`
        1:1 keyword-case keywords are in lower case; write `procedure`
        2:3 keyword-case keywords are in lower case; write `int`
        4:10 syntax expected a statement, found `€` (U+20AC)
    "#]],
    );
}

#[test]
fn a_misspelt_keyword_or_a_foreign_habit_is_one_error() {
    check_errors(
        "proceduree p(int x)\n  iff (x) < 1 then\n    skip\n  ﬁ x <> 0\n  form x do\n    x++\n  untill x\n  if x then\n    skip\n  endif\nprocedure main()\n  int a, b\n  while a < 3\n  call p(a a)\n  # note\n",
        expect![[r#"
            4:3 pasted-character `ﬁ` (U+FB01) is not Janus; write `fi`
            4:7 pasted-character `<>` is not Janus; write `!=`
            1:1 syntax `proceduree` starts no statement; did you mean `procedure`?
            2:3 syntax `iff` starts no statement; did you mean `if`?
            5:3 syntax `form` starts no statement; did you mean `from`?
            6:5 syntax this is not Janus: write `+= 1` or `-= 1`
            7:3 syntax `untill` starts no statement; did you mean `until`?
            10:3 syntax `endif` starts no statement; did you mean `fi`?
            12:8 syntax each variable needs a declaration of its own, as in `int x  int y`
            13:3 syntax this is not Janus: a loop is `from ASSERTION do … loop … until TEST`
            14:12 syntax expected `,`, found `a`
            15:3 syntax a comment starts with `//`
        "#]],
    );
}

#[test]
fn constructs_of_other_dialects_say_so() {
    check_errors(
        "x += 1\ny += 1\nlocal int t = 0\nwrite x\nx *= 2\ny += size(a)\nskip;\ncall p(x)\nprocedure p skip\n",
        expect![[r#"
            3:1 other-dialect `local` belongs to the extended dialect, and this file is in the core dialect
            4:1 other-dialect `write` belongs to the classic dialect, and this file is in the core dialect
            5:3 other-dialect `*=` belongs to the extended dialect, and this file is in the core dialect
            6:6 other-dialect `size` belongs to the extended dialect, and this file is in the core dialect
            7:5 other-dialect statements need no `;`, which belongs to the classic dialect's comments
            8:7 other-dialect an argument list belongs to the extended dialect, and this file is in the core dialect
        "#]],
    );
    check_errors(
        "a b\nprocedure main\n  a : b\n  if a # 0 then push(a, b) fi a\n  a += b \\ 2\n",
        expect![[r#"
            3:5 unsupported `:` is the 1982 spelling, which is not supported; write `<=>`
            4:8 unsupported `#` is the 1982 spelling, which is not supported; write `!=`
            5:10 unsupported `\` is the 1982 spelling, which is not supported; write `%`
        "#]],
    );
    check_errors(
        "procedure main()\n  int x\n  read x\n  error oops\n  call external f(x)\n  call g\n",
        expect![[r#"
            3:3 other-dialect `read` belongs to the classic dialect, and this file is in the extended dialect
            4:9 other-dialect `error name` belongs to the classic dialect, and this file is in the extended dialect
            5:8 unsupported external procedures are not supported; write the procedure in Janus
            6:8 other-dialect a call without `()` belongs to the core and classic dialects, and this file is in the extended dialect
        "#]],
    );
}

const SAMPLES: [(Dialect, &str); 6] = [
    (Core, "n += 3\ncall p\nprocedure p\n  i += n\n  top ^= i\n"),
    (Core, "call p\nprocedure p\n  x += 1\n"),
    (Classic, "n x[4] ; globals\nprocedure p\n  n += 1\nprocedure main\n  call p\n"),
    (Classic, "x\nprocedure p\n  x += 1\n"),
    (Extended, "procedure p(int x)\n  x += 1\nprocedure main()\n  int y\n  call p(y)\n"),
    (Extended, "procedure main()\n  skip\n"),
];

#[test]
fn a_half_typed_line_anywhere_does_not_flip_the_dialect() {
    for (dialect, text) in SAMPLES {
        let typed: &[&str] = match dialect {
            Extended => &["procedure q(int z)", "call p(y)", "int z", "y += 1"],
            Classic => &["procedure q", "call p", "fresh more[3]", "write x"],
            Core => &["procedure q", "call p", "x += 1", "if x then", "int += size"],
        };
        for (start, _) in text.match_indices('\n').map(|(at, _)| (at + 1, ())).chain([(0, ())]) {
            let in_preamble = !text[..start].contains("procedure");
            let fits = |line: &&&str| {
                dialect == Core || !in_preamble || !line.contains("call") && !line.contains('=')
            };
            for line in
                typed.iter().filter(fits).flat_map(|line| (0..=line.len()).map(|length| &line[..length]))
            {
                let edited = format!("{}{line}\n{}", &text[..start], &text[start..]);
                assert_eq!(parse(&edited).dialect, dialect, "{edited}");
            }
        }
    }
}

#[test]
fn the_override_comment_wins_and_prose_is_none() {
    assert_eq!(
        parse("// Janus: a reversible language\n/* janus: dialect=classic, ints=8 */\nprocedure p skip")
            .dialect,
        Classic
    );
    check_errors(
        "// janus: dialect=modern\n// janus: bits=8\nskip",
        expect![[r#"
        1:1 invalid-override `modern` is not a dialect; use core, classic or extended
        2:1 invalid-override `bits` is not a setting; use `dialect=` or `ints=`
    "#]],
    );
}

const FRAGMENTS: &str = "procedure main p x a[ ] ( ) { } , += -= <=> = + - * ** */ << && ! 0 08 0x1F if then else fi from do loop until \
    call uncall skip local delocal int u8 stack iterate by to end push top \"s\" \" // /* */ ; : # − ≠ IF é 😀 \u{feff} \0 \\ ancilla read error";

#[test]
fn any_text_parses_and_prints_back_byte_for_byte() {
    let fragments: Vec<&str> = FRAGMENTS.split(' ').chain([" ", " ", "\n", "\r", "\r\n", "\t"]).collect();
    for seed in 0..3_000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let piece = |_| {
            if rng.u8(..20) == 0 {
                rng.char(..).to_string()
            } else {
                fragments[rng.usize(..fragments.len())].to_owned() + [" ", ""][rng.usize(..2)]
            }
        };
        let text: String = (0..seed % 40).map(piece).collect();
        for dialect in Dialect::ALL.map(Some).into_iter().chain([None]) {
            let parsed = janus_syntax::parse(&text, Options { dialect, ints: None });
            assert_eq!(parsed.syntax().to_string(), text);
            assert!(
                parsed
                    .errors
                    .iter()
                    .all(|error| text.get(std::ops::Range::<usize>::from(error.range)).is_some()),
                "{text:?}"
            );
        }
    }
}

#[test]
fn parsing_after_an_edit_gives_what_parsing_afresh_does() {
    let fragments: Vec<&str> = FRAGMENTS.split(' ').chain(["", "", " ", "\n", "\nprocedure "]).collect();
    let procedures = [
        "procedure p(int x)\n    if x then\n        x += a[1] /* c */\n    fi x\n// \"d\"\n",
        "procedure p\r\n  from x do call p until y // é\r\n  x <=> y procedure q skip\r\n",
    ];
    let mut reused = 0;
    for seed in 0..800 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text = procedures[seed as usize % 2].repeat(7);
        let (mut old, mut at) = (parse(&text), rng.usize(..text.len()));
        for _ in 0..3 {
            let old_text = text.clone();
            at = text.floor_char_boundary(at + rng.usize(..8));
            let removed = at..text.floor_char_boundary(at + rng.usize(..4).pow(3));
            text.replace_range(removed, fragments[rng.usize(..fragments.len())]);
            let new = janus_syntax::parse_after(Some((&old_text, &old)), &text, Options::default());
            assert!(new == parse(&text), "from\n{old_text}\nto\n{text}");
            let last = |parse: &Parse| {
                parse.syntax().last_child().map(|node| std::ptr::from_ref(node.green()).addr())
            };
            reused += usize::from(last(&new) == last(&old));
            old = new;
        }
    }
    assert!(reused > 400, "{reused}");
}

fn check_format(text: &str, expected: Expect) {
    let formatted = format(&parse(text)).unwrap();
    expected.assert_eq(&formatted);
    assert_eq!(format(&parse(&formatted)).unwrap(), formatted);
}

#[test]
fn formatting_lays_out_statements_and_keeps_comments() {
    check_format(
        "// head\n\n\nn  x[ 3 ] ; globals\ni\n// about p\nprocedure p if n=0\nthen x[0]+=-1 // one\n// before else\nelse /* two */ skip\n\n\n fi !n\n  // tail\nprocedure main from i=0 loop i+=1 until i=3 from 1 do skip loop skip until 1",
        expect![[r#"
            // head

            n x[3] ; globals
            i

            // about p
            procedure p
                if n = 0 then
                    x[0] += -1 // one
                // before else
                else /* two */
                    skip
                fi !n
                // tail

            procedure main
                from i = 0 loop
                    i += 1
                until i = 3
                from 1 do
                    skip
                loop
                    skip
                until 1
        "#]],
    );
    check_format(
        "procedure main( )int m[2][2]={\n{1,2},\n{3,4}\n}int x x+=(u8)size( m )+ // why\n2 iterate int i=0 by 2 to 4 printf(\"%d\",i) end",
        expect![[r#"
            procedure main()
                int m[2][2] = {
                    {1, 2},
                    {3, 4}
                }
                int x
                x += (u8) size(m) + // why
                    2
                iterate int i = 0 by 2 to 4
                    printf("%d", i)
                end
        "#]],
    );
    check_format(
        "procedure p(int a,\nint b)\nif a &&\nb then\n  a+=1 // one\n  b-=100 // two\n// otherwise\nelse skip fi a",
        expect![[r#"
            procedure p(int a,
                    int b)
                if a &&
                        b then
                    a += 1   // one
                    b -= 100 // two
                // otherwise
                else
                    skip
                fi a
        "#]],
    );
    assert_eq!(format(&parse("x+=")), None);
}

#[test]
fn inverting_moves_comments_with_their_statements() {
    let text = "// janus: ints=32\nprocedure p(int x, stack s)\n// first\nx += 1 // one\n\nlocal int a = x, int b = a\nif x then push(a, s) call p(x, s) fi b\ndelocal int b = 2, int a = 1\n\
        ancilla int t = x\niterate int i = 1 by x + 1 to 9 t *= 2 end\nprocedure main()\nint x = 4\nx -= 2\nx ^= 1";
    expect![[r#"
        // janus: ints=32
        procedure p(int x, stack s)
            local int t = x
            iterate int i = 9 by -(x + 1) to 1
                t /= 2
            end
            delocal int t = x
            local int a = 1, int b = 2
            if b then
                call p(x, s)
                pop(a, s)
            fi x
            delocal int a = x, int b = a

            // first
            x -= 1 // one

        procedure main()
            int x = 4
            x ^= 1
            x += 2
    "#]]
    .assert_eq(&invert_program(&parse(text)).unwrap());
}
