//! One `check` a feature. `$0` is the cursor, and two of them a selection.

use super::*;
use expect_test::{Expect, expect};

fn fixture(marked: &str) -> (Document, TextRange) {
    let (start, end) = (marked.find("$0").unwrap(), marked.rfind("$0").unwrap());
    let range =
        TextRange::new((start as u32).into(), (if end > start { end - 2 } else { end } as u32).into());
    (Document::new(&marked.replace("$0", "")), range)
}

fn at<T>(marked: &str, feature: impl FnOnce(&Document, TextSize) -> T) -> T {
    let (document, range) = fixture(marked);
    feature(&document, range.start())
}

/// The text with `‹…›` and a note around each range.
fn drawn(document: &Document, marks: impl IntoIterator<Item = (TextRange, String)>) -> String {
    let mut edits: Vec<_> = marks
        .into_iter()
        .map(|(range, note)| Edit::replace(range, format!("‹{}{note}›", &document.text()[range])))
        .collect();
    edits.sort_by_key(|edit| edit.range.start());
    apply(document.text(), &edits)
}

const ADD: &str = "// Adds b to a.\nprocedure add(int a, int b) a += b\n";

#[test]
fn definitions_and_references_follow_scopes() {
    let text = "procedure p(int x) x += 1 procedure main() int x call p(x$0) x -= 1";
    let found = at(text, |document, offset| {
        let definition = navigation::definition(document, offset).map(|range| (range, " defined".to_owned()));
        drawn(
            document,
            navigation::references(document, offset, false)
                .into_iter()
                .map(|range| (range, String::new()))
                .chain(definition),
        )
    });
    expect!["procedure p(int x) x += 1 procedure main() int ‹x defined› call p(‹x›) ‹x› -= 1"]
        .assert_eq(&found);
}

#[test]
fn highlights_tell_writes_from_reads_and_match_keywords() {
    let check = |text: &str, expected: Expect| {
        let found = at(text, |document, offset| {
            drawn(
                document,
                navigation::highlights(document, offset)
                    .into_iter()
                    .map(|(range, kind)| (range, format!(" {kind:?}"))),
            )
        });
        expected.assert_eq(found.lines().last().unwrap());
    };
    check(
        &format!("{ADD}procedure main() int x int y call add($0x, y) call add(y, x)"),
        expect!["procedure main() int ‹x Write› int y call add(‹x Write›, y) call add(y, ‹x Read›)"],
    );
    check(
        "if a then if b then skip fi b else skip f$0i a",
        expect!["‹if Other› a ‹then Other› if b then skip fi b ‹else Other› skip ‹fi Other› a"],
    );
    check("$0from a loop skip until b", expect!["‹from Other› a ‹loop Other› skip ‹until Other› b"]);
    check(
        "procedure main() lo$0cal int a local int b delocal int b delocal int a",
        expect!["procedure main() ‹local Other› int a local int b delocal int b ‹delocal Other› int a"],
    );
}

#[test]
fn completion_depends_on_the_context() {
    let labels = |text: &str| {
        at(text, |document, offset| {
            completion::complete(document, offset)
                .1
                .iter()
                .map(|item| &*item.label)
                .collect::<Vec<_>>()
                .join(" ")
        })
    };
    let results = [
        labels("n += 1\nif n then\n  to$0\nfi n"),
        labels("count += 1\nx += co$0"),
        labels("if x $0"),
        labels("x += 1 // $0"),
        labels("x\nprocedure main\n  $0"),
        labels(&format!("{ADD}procedure main() uncall $0")),
        labels("procedure p(int a) local int t = a t += $0 delocal int t local int u"),
        labels("procedure p(int a, stack s) push(a, $0"),
        labels("if x < 3 then skip fi $0"),
        labels("x += 1\nx $0"),
        labels("procedure p(int a, $0"),
        labels("procedure p(int a)\n local int t = a\n delocal $0"),
        labels("procedure main()\n int x\n iterate int i = 0 $0"),
    ];
    expect![[r#"
        n else fi if from call uncall skip procedure
        count
        then else

        x if from call uncall skip error read write procedure
        add
        a size top empty true false nil
        s
        x < 3 x
        += -= ^= <=>
        int i8 i16 i32 i64 u8 u16 u32 u64 stack ancilla constant
        int t int i8 i16 i32 i64 u8 u16 u32 u64 stack
        by to"#]]
    .assert_eq(&results.join("\n"));
    let snippet = at(&format!("{ADD}procedure main() call a$0"), |document, offset| {
        completion::complete(document, offset).1.remove(0).snippet
    });
    assert_eq!(snippet.as_deref(), Some("add(${1:a}, ${2:b})"));
}

#[test]
fn signature_help_follows_the_commas() {
    let help = |call: &str| {
        at(&format!("{ADD}procedure main() int x {call}"), signature::signature)
            .map(|help| (help.label, help.active, help.documentation))
    };
    assert_eq!(
        help("call add((x), $0"),
        Some(("add(int a, int b)".to_owned(), 1, Some("Adds b to a.".to_owned())))
    );
    assert_eq!(help("call add($0x, 1)").unwrap().1, 0);
    assert_eq!(help("call add(x, 1)$0"), None);
}

#[test]
fn hover_shows_labels_edges_inverses_and_effects() {
    let check = |text: &str, expected: Expect| {
        let sections = at(text, hover::hover).unwrap().1;
        let text = |section| {
            if let hover::Section::Code(text) | hover::Section::Text(text) = section {
                text
            } else {
                "---".to_owned()
            }
        };
        expected.assert_eq(&sections.into_iter().map(text).collect::<Vec<_>>().join("\n"));
    };
    check(
        "call p\nprocedure p\n  $0if a then\n    b += 1\n    call p\n  fi b",
        expect![[r#"
        ℓ5, the test that chooses the branch; its assertion is ℓ8
        In from ℓ4; out to ℓ6 if true, ℓ8 if false
        Inverse (ℓ14):
        if b then
          uncall p
          b -= 1
        fi a"#]],
    );
    check(
        "call $0outer\n// Does it all.\nprocedure outer uncall inner\nprocedure inner a += b",
        expect![[r#"
            procedure outer
            Does it all.
            Reads: b
            Changes: a
            Labels ℓ4–ℓ6; inverted, ℓ10–ℓ12
            ---
            ℓ2
            In from ℓ1; out to ℓ3
            Inverse:
            uncall outer"#]],
    );
    check(
        "procedure main()\n  u8 x // a byte\n  $0x += 1",
        expect![[r#"
        u8 x
        Variable of main, and so part of the store.
        a byte
        ---
        ℓ2
        In from ℓ1; out to ℓ3
        Inverse (ℓ5):
        x -= 1"#]],
    );
}

#[test]
fn the_call_hierarchy_tells_calls_from_uncalls() {
    let (document, range) = fixture("call p uncall p call p procedure $0p call q procedure q skip");
    let procedure = calls::procedure_at(&document, range.start()).unwrap();
    let brief = |calls: Vec<calls::Calls>| {
        calls
            .iter()
            .map(|calls| (&*document.program()[calls.procedure].name, calls.are_uncalls, calls.sites.len()))
            .collect::<Vec<_>>()
    };
    assert_eq!(brief(calls::incoming(&document, procedure)), [("main", false, 2), ("main", true, 1)]);
    assert_eq!(brief(calls::outgoing(&document, procedure)), [("q", false, 1)]);
}

#[test]
fn outline_folds_selections_and_lenses() {
    let (document, range) = fixture(
        "// one\n// two\nprocedure p(int a[])\n  if a[0] then\n    a[1] += $01 + 2\n  else\n    skip\n  fi 1\nprocedure main()\n  int x",
    );
    let name = |symbol: &structure::Symbol| {
        format!(
            "{}{} {:?}",
            symbol.name,
            symbol.detail,
            symbol.children.iter().map(|child| &child.detail).collect::<Vec<_>>()
        )
    };
    assert_eq!(
        structure::symbols(&document).iter().map(name).collect::<Vec<_>>(),
        [r#"p(int a[]) ["int a[]"]"#, r#"main() ["int x"]"#]
    );
    let folds: Vec<_> = structure::folds(&document)
        .iter()
        .map(|fold| (fold.first_line, fold.last_line, fold.is_comment))
        .collect();
    assert_eq!(folds, [(0, 1, true), (2, 7, false), (3, 4, false), (5, 6, false), (8, 9, false)]);
    let selections = structure::selections(&document, range.start());
    assert_eq!(
        selections[..3].iter().map(|&range| &document.text()[range]).collect::<Vec<_>>(),
        ["1", "1 + 2", "a[1] += 1 + 2"]
    );
}

#[test]
fn colours_and_inline_values() {
    let (document, stop) = fixture(
        "procedure p(constant int c, int x) /* a\nb */ $0x += c + c local int t delocal int t\nprocedure main() int y",
    );
    let note = |token: &colouring::Coloured| {
        let flags = [(token.is_declaration, "+"), (token.is_constant, "!"), (token.is_changed, "=")];
        format!(
            ":{}{}",
            &format!("{:?}", token.class)[..3],
            flags.map(|(is_set, mark)| if is_set { mark } else { "" }).concat()
        )
    };
    expect![[r#"
        ‹procedure:Key› ‹p:Pro+›(‹constant:Key› ‹int:Typ› ‹c:Par+!›, ‹int:Typ› ‹x:Par+›) ‹/* a:Com›
        ‹b */:Com› ‹x:Par=› += ‹c:Par!› + ‹c:Par!› ‹local:Key› ‹int:Typ› ‹t:Var+› ‹delocal:Key› ‹int:Typ› ‹t:Var›
        ‹procedure:Key› ‹main:Pro+›() ‹int:Typ› ‹y:Var+›"#]].assert_eq(&drawn(
        &document,
        colouring::colours(&document, document.whole(), 99).iter().map(|token| (token.range, note(token))),
    ));
    let values = colouring::inline_values(&document, document.whole(), stop.start());
    assert_eq!(values.iter().map(|&range| &document.text()[range]).collect::<Vec<_>>(), ["c", "x", "x", "c"]);
}

#[test]
fn a_trial_run_reports_faults_but_not_its_own_budget() {
    let fault =
        |text, wanted| trial::trial(&Document::new(text).analysis, || wanted).map(|fault| fault.kind.code());
    assert_eq!(fault("if 1 then x += 1 fi x = 0", true), Some("assertion-failed"));
    let late = "from i = 0 loop i += 1 until i = 3000000 i += 1 / 0";
    assert_eq!((fault(late, true), fault(late, false)), (Some("division-by-zero"), None));
    for harmless in [
        "call p procedure p call p",
        "from i = 0 loop i += 1 until i < 0",
        "x procedure main read x",
        "x += x",
    ] {
        assert_eq!(fault(harmless, true), None, "{harmless}");
    }
}

#[test]
fn every_feature_answers_at_every_keystroke_of_every_example() {
    let Ok(examples) = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples")) else {
        return eprintln!("skipped: the examples are not in this package");
    };
    for text in examples.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap()) {
        for typed in (0..=text.len()).filter_map(|length| text.get(..length)) {
            let document = &Document::new(typed);
            let (whole, cursor) = (document.whole(), document.whole().end());
            let line = document.lines.line(document.line_number(cursor)).unwrap();
            let mut ranges = navigation::references(document, cursor, true);
            ranges.extend(
                navigation::definition(document, cursor).into_iter().chain(rename::prepare(document, cursor)),
            );
            ranges.extend(navigation::highlights(document, cursor).iter().map(|found| found.0));
            ranges.extend(
                hover::hover(document, cursor)
                    .map(|hover| hover.0)
                    .into_iter()
                    .chain([completion::complete(document, cursor).0]),
            );
            ranges.extend(
                structure::selections(document, cursor)
                    .into_iter()
                    .chain(colouring::inline_values(document, whole, cursor)),
            );
            ranges.extend(structure::symbols(document).iter().map(|symbol| symbol.range));
            ranges.extend(colouring::colours(document, whole, usize::MAX).iter().map(|token| token.range));
            ranges.extend(
                hints::hints(document, whole, true, hints::Edges::All, usize::MAX)
                    .iter()
                    .map(|hint| TextRange::empty(hint.offset)),
            );
            ranges.extend(
                lenses::lenses(document, 99).iter().map(|lens| document.program()[lens.procedure].name_range),
            );
            let calls = calls::procedure_at(document, cursor)
                .into_iter()
                .flat_map(|id| [calls::incoming(document, id), calls::outgoing(document, id)]);
            ranges.extend(calls.flatten().flat_map(|calls| calls.sites));
            let fixes = [line, whole]
                .into_iter()
                .flat_map(|range| actions::actions(document, range))
                .flat_map(|action| action.fix.edits);
            ranges.extend(
                fixes
                    .chain(formatting::finished_line(document, cursor, "\t"))
                    .chain(rename::rename(document, cursor, "new").unwrap_or_default())
                    .map(|edit| edit.range),
            );
            assert!(ranges.iter().all(|&range| whole.contains_range(range)), "{typed}");
            assert!(
                structure::folds(document).iter().all(|fold| fold.last_line <= document.line_number(cursor))
            );
            assert!(signature::signature(document, cursor).is_none_or(|help| help.label.ends_with(')')));
            assert!(
                graph::json(document).is_ok()
                    && inverse::inverse(document).is_ok() != document.analysis.parse.has_errors()
            );
            assert!(
                graph::choose(document, None, Some(cursor)).is_none_or(|id| graph::svg(
                    document,
                    document.program().body(id, true)
                )
                .is_ok())
            );
        }
    }
}

#[test]
fn the_limit_on_an_outline_counts_children() {
    let procedure = |number| format!("procedure p{number}(int a, int b, int c, int d) skip\n");
    let symbols = structure::symbols(&Document::new(&(0..11_000).map(procedure).collect::<String>()));
    let children: usize = symbols.iter().map(|symbol| symbol.children.len()).sum();
    assert_eq!((symbols.len(), children), (11_000, structure::MOST_SYMBOLS - 11_000));
}
