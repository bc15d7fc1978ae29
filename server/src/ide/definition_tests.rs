//! Structs, fields and `#define` names, through all the features.

use super::actions::actions;
use super::fixture::{with_cursor, with_selection};
use super::hover::Section;
use super::inputs::{Run, check_value, inputs};
use super::{Document, apply, colouring, completion, hover, navigation, outline, rename, signature};
use janus_engine::Direction;

const HEAD: &str =
    "#define N (1 + 1)\nstruct Point { int x, int y }\nstruct Route { Point points[N], int x }\n";

fn in_main(statements: &str) -> String {
    format!("{HEAD}procedure main()\n    Point p\n    Route route\n    {statements}\n")
}

fn completions(marked: &str) -> Vec<String> {
    let (document, cursor) = with_cursor(marked);
    completion::complete(&document, cursor).1.into_iter().map(|item| item.label).collect()
}

/// The lines that an action adds or changes.
fn new_lines(marked: &str, title: &str) -> Vec<String> {
    let (document, range) = with_selection(marked);
    let action =
        actions(&document, range).into_iter().find(|action| action.fix.title.starts_with(title)).unwrap();
    let after = apply(document.text(), &action.fix.edits);
    let is_new = |line: &&str| !document.text().lines().any(|old| old == *line) && !line.is_empty();
    after.lines().filter(is_new).map(|line| line.trim().to_owned()).collect()
}

#[test]
fn a_dot_is_followed_by_the_fields_of_what_is_before_it() {
    assert_eq!(completions(&in_main("route.$0")), ["points", "x"]);
    assert_eq!(completions(&in_main("route.points[p.x].$0\n    p.x += 1")), ["x", "y"]);
    assert_eq!(completions(&in_main("p.x += route.po$0")), ["points", "x"]);
    assert_eq!(completions(&in_main("route.points.$0")), [""; 0]);
    assert_eq!(completions(&in_main("p.x += $0"))[..3], ["p", "route", "N"]);
    assert!(completions(&in_main("local $0")).ends_with(&["Point".to_owned(), "Route".to_owned()]));
    assert!(completions("struct A { int x, $0 }\nprocedure main() skip").contains(&"bool".to_owned()));
}

#[test]
fn a_field_is_renamed_only_in_its_own_struct() {
    let renamed = |marked: &str, name: &str| {
        let (document, cursor) = with_cursor(marked);
        rename::rename(&document, cursor, name).map(|edits| apply(document.text(), &edits))
    };
    let text = renamed(&in_main("p.$0x += route.x + route.points[N - 1].x"), "east").unwrap();
    assert!(
        text.contains("{ int east, int y }") && text.contains("p.east += route.x + route.points[N - 1].east")
    );
    assert!(
        renamed(&in_main("p.$0x += 1"), "y").unwrap_err().contains("already used as the name of a field")
    );
    assert_eq!(renamed(&in_main("p.x += $0N"), "COUNT").unwrap().matches("COUNT").count(), 3);
    assert!(renamed(&in_main("p.x += $0N"), "p").is_err());
    assert_eq!(renamed(&in_main("$0Point q"), "Spot").unwrap().matches("Spot").count(), 4);
    assert!(
        renamed(&in_main("$0p.y += 1"), "at").unwrap().contains("Point at\n    Route route\n    at.y += 1")
    );
}

#[test]
fn names_lead_to_their_definitions_and_say_what_they_are() {
    for (statement, code, mentions) in [
        ("route.$0points[0].y += 1", "Point points[2]", 2),
        ("$0route.x += 1", "Route route", 2),
        ("p.x += $0N", "#define N (1 + 1)", 3),
        ("$0Point q", "struct Point { int x, int y }", 4),
    ] {
        let (document, cursor) = with_cursor(&in_main(statement));
        assert_eq!(hover::hover(&document, cursor).unwrap().1[0], Section::Code(code.to_owned()));
        let found = navigation::mentions(&document, cursor);
        assert_eq!((found.len(), Some(found[0])), (mentions, navigation::definition(&document, cursor)));
    }
}

#[test]
fn a_struct_is_one_variable_everywhere() {
    let (document, cursor) = with_cursor(
        &(in_main("call f(p, $0route.points)") + "procedure f(Point a, Point b[]) a.y += b[0].y"),
    );
    let help = signature::signature(&document, cursor).unwrap();
    assert_eq!((&*help.label, help.active), ("f(Point a, Point b[])", 1));

    let children =
        |symbol: &outline::Symbol| symbol.children.iter().map(|child| child.name.clone()).collect::<Vec<_>>();
    let outline: Vec<_> = outline::symbols(&document)
        .iter()
        .map(|symbol| format!("{} {}", symbol.name, children(symbol).join(",")))
        .collect();
    assert_eq!(outline, ["N ", "Point x,y", "Route points,x", "main p,route", "f a,b"]);

    let run = Run { entry: document.program().entry(Some("f")).unwrap(), direction: Direction::Forward };
    let examples: Vec<String> =
        inputs(&document, run, &|| true).variables.into_iter().map(|(_, example)| example).collect();
    assert_eq!(examples, ["{x = 0, y = 0}", "{{x = 0, y = 0}, {x = 0, y = 0}}"]);
    assert_eq!(check_value(&document, run, "a", "{1, 2}"), Ok(()));
    assert!(check_value(&document, run, "b", "{{z = 1}}").unwrap_err().contains("no field `z`"));
}

#[test]
fn fixes_and_refactorings_write_the_names_of_structs() {
    assert_eq!(new_lines(&in_main("$0q.y += 1"), "Declare"), ["Point q"]);
    assert_eq!(
        new_lines(&in_main("call $0g(route.points, p, p.x)"), "Create")[0],
        "procedure g(Point value1[], Point p, int value3)"
    );
    assert_eq!(
        new_lines(&in_main("$0p <=> route.points[N - 1]$0"), "Extract"),
        ["call extracted(p, route)", "procedure extracted(Point p, Route route)"]
    );
}

#[test]
fn definitions_have_colours_of_their_own() {
    let document = Document::new("#define N 'a'\nstruct A { bool b }\nprocedure main() A a a.b ^= N");
    let colours = colouring::colours(&document, document.whole(), usize::MAX);
    let classes: Vec<String> = colours.iter().map(|token| format!("{:?}", token.class)).collect();
    assert_eq!(
        classes.join(" "),
        "Keyword Define String Keyword Struct Type Field Keyword Procedure Struct Variable Variable Field Define"
    );
}
