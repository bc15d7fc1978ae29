//! Structs, strings, `#define`, the spelling of 1982, and the other forms that come from PyJanus and RC3.

use crate::support::{janus, run};
use janus_syntax::{Dialect, Options};
use serde_json::json;

const POINT: &str = "struct Point { int x, int y }\n";

/// Checks what a run prints, that it goes back to its start, and that its formatted and inverted texts agree.
#[track_caller]
fn check(program: &str, expected: &str) {
    let ran = janus(&["run", "-"], program);
    assert_eq!((ran.status, &*ran.stdout), (0, expected), "{}", ran.stderr);
    let trace = janus(&["trace", "-", "--json", "--round-trip"], program).json_lines();
    assert_eq!(trace[0]["store"], trace[trace.len() - 1]["store"]);

    let formatted = janus(&["fmt", "-"], program).stdout;
    assert_eq!(janus(&["run", "-"], &formatted).stdout, expected, "{formatted}");
    let folder = tempfile::tempdir().unwrap();
    let store = folder.path().join("store.json");
    std::fs::write(&store, run(program, &[]).to_string()).unwrap();
    let inverse = janus(&["invert", "-"], program).stdout;
    assert_eq!(run(&inverse, &["--store", store.to_str().unwrap()])["store"], trace[0]["store"], "{inverse}");
}

#[test]
fn the_spelling_of_1982_is_classic() {
    check(
        "it b lop\nprocedure main\n it += 17\n it : b\n lop != b \\ 5\n if lop # 0 then it += b # 3 fi it # 0\n",
        "b = 17\nit = 1\nlop = 2\n",
    );
}

#[test]
fn classic_globals_may_have_a_type() {
    check(
        "#define N 2\nint total\nint level = 7\nint lo, hi\nint a[N] rest\nprocedure main\n total += level\n a[1] += N\n",
        "a[2] = {0, 2}\nhi = 0\nlevel = 7\nlo = 0\nrest = 0\ntotal = 7\n",
    );
    check("int x\nprocedure main\n int += 1\n x += int\n", "int = 1\nx = 1\n");
}

#[test]
fn structs_are_passed_swapped_and_copied() {
    let program = "struct Route { Point points[2]; int size; stack log; };
        procedure shear(Point p, ancilla Point fixed) p.x += p.y + fixed.x
        procedure all(Point ps[], Point step)
            iterate int i = 0 to size(ps) - 1 call shear(ps[i], step) end
        procedure main()
            Point p = {7}, q
            Point[2] spare
            Route route = {{{1, 2}, {3, 4}}, 2, {5, 6}}
            call all(route.points, p)
            local struct Point t = route.points[1]
            q.y += t.x
            delocal struct Point t = {14, 4}
            p <=> route.points[route.size - 2]
            spare <=> route.points
            push(route.size, route.log)
            show(spare[1], route.log)";
    check(
        &format!("{POINT}{program}"),
        "spare[1] = {x = 14, y = 4}, route.log = <2, 5, 6]
p = {x = 10, y = 2}
q = {x = 0, y = 14}
route = {points = {{x = 0, y = 0}, {x = 0, y = 0}}, size = 0, log = <2, 5, 6]}
spare[2] = {{x = 7, y = 0}, {x = 14, y = 4}}
",
    );
}

#[test]
fn a_swap_of_structs_cannot_change_its_own_index() {
    let program =
        format!("{POINT}procedure main() Point ps[2] = {{{{5, 0}}, {{6, 1}}}} ps[ps[0].y] <=> ps[1]");
    let result = run(&program, &[]);
    assert_eq!(result["error"]["code"], "aliasing");
    assert_eq!(result["store"], json!({"ps[0].x": 5, "ps[1].x": 6, "ps[1].y": 1}));

    let aliased = format!(
        "{POINT}procedure f(Point a, Point b) a <=> b procedure main() Point ps[2] int i call f(ps[i], ps[0])"
    );
    assert_eq!(run(&aliased, &[])["error"]["code"], "aliasing");
}

#[test]
fn stores_name_fields_and_take_whole_structs() {
    let program = format!(
        "{POINT}struct Route {{ Point points[2], char name[4], bool open }}
         procedure f(Point ps[]) ps[0].y += size(ps)
         procedure main() Route route = {{{{{{1, 2}}}}}} skip"
    );
    let store = |flags: &[&str]| run(&program, flags)["store"].clone();
    assert_eq!(
        store(&[
            "--set",
            "route.points[1].x=5",
            "--set",
            "route.points[0]={y = 0}",
            "--set",
            "route.open=true"
        ]),
        json!({"route.points[0].x": 1, "route.points[1].x": 5, "route.open": 1})
    );
    assert_eq!(store(&["--value", r#"route={name = "A"}"#]), json!({"route.name[0]": 65}));
    assert_eq!(
        store(&["--entry", "f", "--value", "ps={{x = 1}, {}, {2, 3}}"]),
        json!({"ps[0].x": 1, "ps[0].y": 3, "ps[2].x": 2, "ps[2].y": 3})
    );
    for (value, problem) in [
        ("route.points[2].x=1", "cannot set `route.points[2].x`: that is outside"),
        ("route={z = 1}", "`Route` has no field `z`"),
        ("route.points=5", "it takes a value such as {{x = …}}"),
        ("route.open=2", "2 does not fit `bool`"),
    ] {
        let ran = janus(&["run", "-", "--set", value], &program);
        assert!(ran.status == 2 && ran.stderr.contains(problem), "{ran:?}");
    }
}

#[test]
fn a_choice_is_loosest_and_evaluates_one_side() {
    check(
        "procedure main() int a, b, c u8 small = 200
         a += 1 || 0 ? 2 : 1 / 0
         b += 0 ? 1 : 0 ? 2 : 3
         c += a = 0 ? small : 300
         iterate int i = 0 by a > 0 ? 2 : 1 to a > 0 ? 4 : 0 b += i end",
        "a = 2\nb = 9\nc = 300\nsmall = 200\n",
    );
}

#[test]
fn truth_values_print_as_words() {
    check(
        r#"procedure main() bool no, yes = 2, flags[2] int n
           flags[1] ^= 4
           n += yes + flags[1]
           printf("%d %b", yes, n)"#,
        "1 true\nflags[2] = {false, true}\nn = 2\nno = false\nyes = true\n",
    );
}

#[test]
fn a_string_is_its_codes_and_a_zero() {
    check(
        r#"procedure main() char word[] = "ok" string s[4] = "\x41\u000a" char c = 'z' int sum
           word[0] -= 'a' - 'A'
           sum += word[1] * 256 + (char) 300
           c += 200
           printf("%s!", word)"#,
        "Ok!\nc = 66\ns[4] = {65, 10, 0, 0}\nsum = 27436\nword[3] = {79, 107, 0}\n",
    );
}

#[test]
fn defines_name_constants_and_types() {
    check(
        "#define CELLS (WIDTH * 2)\n#define WIDTH 2\n#define code u8\n#define codes code[]\n#define HELLO \"hi\"
         procedure fill(codes out, code row[WIDTH]) out[CELLS - 1] -= row[0]
         procedure main()
             codes a[CELLS], b[WIDTH] = {1}
             call fill(a, b)
         #define LATE -3
             a[0] += (code) 1 - LATE
             print(HELLO)",
        "hi\na[4] = {4, 0, 0, 255}\nb[2] = {1, 0}\n",
    );
}

#[test]
fn lists_share_a_type() {
    check(
        "procedure add(int x, y) x += y
         procedure main()
             int n = 2, r
             ancilla u8 s = 1, t = 2
             stack pile = {8, 6, n}
             local u8 lo = 255, hi = 3
             ancilla int[n] a = 0, b = {1}
             lo += 1
             r += top(pile) + b[0] + hi
             delocal u8 hi = 3, lo
             call add(r, n)",
        "n = 2\npile = <8, 6, 2]\nr = 14\ns = 1\nt = 2\n",
    );
}

#[test]
fn new_words_are_still_names() {
    check(
        "procedure error(int constant, int error) error += constant
         procedure main()
             int struct, bool, char, string[1], read, write
             int constant
             int error
             constant += 2
             read += constant
             write += (char) - 1
             string[0] <=> read
             if constant then call error(constant, error) fi error
             write error
             struct += bool",
        "2\nbool = 0\nchar = 0\nconstant = 2\nerror = 2\nread = 0\nstring[1] = {2}\nstruct = 0\nwrite = -1\n",
    );
}

#[test]
fn read_takes_only_what_fits() {
    let program = "procedure main() u8 small read small write small + 1";
    assert_eq!(run(program, &["--input", "7"])["output"], "8\n");
    let result = run(program, &["--input", "256"]);
    assert_eq!((&result["error"]["code"], &result["steps"]), (&json!("information-lost"), &json!(0)));
}

#[test]
fn definitions_that_multiply_meet_a_limit() {
    let first_error = |program: String| {
        let analysis = janus_analysis::analyse(&program, Options::default());
        analysis
            .diagnostics
            .iter()
            .find(|found| found.is_error())
            .map(|error| error.message.clone())
            .unwrap_or_default()
    };
    let levels = |line: fn(usize) -> String, count| (1..count).map(line).collect::<String>();
    let main = "procedure main() S39 s skip";
    let doubling = levels(|n| format!("struct S{n} {{ S{0} a, S{0} b }}\n", n - 1), 40);
    assert!(first_error(format!("struct S0 {{ int x }}\n{doubling}{main}")).contains("limit of 1000 fields"));
    let arrays = levels(|n| format!("struct S{n} {{ S{} a[100] }}\n", n - 1), 40);
    assert!(
        first_error(format!("struct S0 {{ int x }}\n{arrays}{main}")).contains("limit of 16777216 cells")
    );
    let squares = levels(|n| format!("#define N{n} (N{0} * N{0})\n", n - 1), 40);
    assert!(first_error(format!("#define N0 3\n{squares}procedure main() skip")).contains("too large"));
    let chain = levels(|n| format!("#define N{n} N{}\n", n + 1), 20_000);
    assert_eq!(first_error(format!("{chain}#define N20000 1\nprocedure main() int x = N1 skip")), "");
}

#[test]
fn a_half_typed_line_keeps_the_dialect() {
    let classic =
        "int total\nint level = 7\nint lo, hi\nprocedure main\n    total : level\n    lo != hi \\ 2\n";
    let extended = "#define N 2\nstruct Point {\n    int x;\n    int y;\n}\nprocedure main()\n    Point p[N]\n    p[0].x += 1\n";
    for (program, dialect) in [(classic, Dialect::Classic), (extended, Dialect::Extended)] {
        let lines: Vec<&str> = program.lines().collect();
        for (number, line) in lines.iter().enumerate().filter(|(_, line)| !line.starts_with("procedure")) {
            for typed in 0..=line.len() {
                let text = [&lines[..number], &[&line[..typed]], &lines[number + 1..]].concat().join("\n");
                assert_eq!(janus_syntax::parse(&text, Options::default()).dialect, dialect, "{text}");
            }
        }
    }
}

#[test]
fn the_layout_of_definitions() {
    let messy = "#define  N  (2)\n  #define row int [ N ]\nstruct A{int x,y}\nstruct B\n{ A [2] a ; // two\nrow r;};\nprocedure main() B b b . a[0] . x+=N?1:2";
    let tidy = "#define N (2)\n#define row int[N]\n\nstruct A { int x, y }\n\nstruct B {\n    A[2] a; // two\n    row r;\n};\n\nprocedure main()\n    B b\n    b.a[0].x += N ? 1 : 2\n";
    assert_eq!(janus(&["fmt", "-"], messy).stdout, tidy);
    assert_eq!(janus(&["fmt", "-"], tidy).stdout, tidy);
}

#[test]
fn a_contract_can_name_a_whole_struct() {
    let verdict = |requires: &str| {
        let program = format!("{POINT}//@ requires {requires}\nprocedure f(Point p) assert p.x + p.y = 0");
        janus(&["verify", "-", "--solver", "none", "--json"], program).json()["procedures"][0]["verdict"]
            .clone()
    };
    assert_eq!(verdict("zero(p.x)"), "refuted");
    assert!(matches!(verdict("zero(p)").as_str(), Some("tested" | "proved")));
}
