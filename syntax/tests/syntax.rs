use expect_test::{Expect, expect};
use janus_syntax::Dialect::{self, Classic, Core, Extended};
use janus_syntax::{Options, Parse, format, invert_program};

fn parse(text: &str) -> Parse {
    janus_syntax::parse(text, Options::default())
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
}

const FRAGMENTS: &str = "struct #define P bool . ? 'A' read constant \
    procedure main p x a[ ] ( ) { } , += -= <=> = + - * ** */ << && ! 0 08 0x1F if then else fi from do loop until \
    call uncall skip local delocal int u8 stack iterate by to end push top \"s\" \" // /* */ ; : # − ≠ IF é 😀 \u{feff} \0 \\ ancilla read error \
    while for in range( def void elif endif done not and ++ -- % True const bool return repeat switch ' \"\"\" . ＋ ﬁx 7";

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

#[test]
fn warnings_do_not_crowd_out_an_error() {
    assert!(parse(&format!("{}x +=", "y += --x\n".repeat(1_500))).has_errors());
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

#[test]
fn the_tree_alone_gives_no_inverse_that_depends_on_a_scope_or_a_type() {
    let invert_body = |text: &str| {
        let body = parse(text).file().procedures().next().unwrap().body().unwrap();
        janus_syntax::invert_statements(text, &Vec::from_iter(body.statements()))
    };
    for text in [
        "procedure p(int x, u8 s) iterate int i = 0 by s to 3 x += i end",
        "procedure p(int x) local int a = 2 ancilla int b = a x += b delocal int a = 2",
        "procedure p(int x) x += 1 constant int c = 2 x += c",
        "procedure main() int x ancilla int t = 1 t -= x",
    ] {
        assert!(!parse(text).has_errors());
        assert_eq!((invert_program(&parse(text)), invert_body(text)), (None, None), "{text}");
    }
    let sized = "procedure p(int n, int a[n]) n += 1";
    assert_eq!(invert_program(&parse(sized)), None);
    assert_eq!(invert_body(sized).unwrap().text, "n -= 1");
    let plain = "procedure p(u8 x, int a[2]) constant int c = 2 iterate int i = 4 by -2 to 0 x += c end";
    assert!(invert_program(&parse(plain)).is_some() && invert_body(plain).is_some());

    let narrow = format!("procedure p(int x)\nskip\n// janus: ints=8\n{}", "x += 100\n".repeat(12));
    assert_eq!(parse(&invert_program(&parse(&narrow)).unwrap()).ints, parse(&narrow).ints);
    assert_eq!(invert_body(&narrow), None);
}

#[test]
fn a_markdown_fence_and_a_colour_code_are_named() {
    let errors = parse("```janus\n\x1b[1;31mx += 1\n").errors;
    assert_eq!(
        Vec::from_iter(errors.iter().map(|error| error.message.as_str())),
        ["this is the fence of a Markdown block, not Janus", "this is a terminal's colour code, not Janus"]
    );
}
