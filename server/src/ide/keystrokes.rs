//! Every feature must answer for text that is half typed, with places that exist in it.

#![allow(clippy::disallowed_methods, clippy::disallowed_macros, reason = "the test reads the examples")]

use super::inputs::Run;
use super::{
    Document, actions, calls, colouring, completion, folding, formatting, graph, hints, hover, inline_values,
    inputs, inverse, lenses, navigation, outline, rename, signature,
};
use janus_engine::Direction;
use janus_syntax::{Edit, TextRange, TextSize};

#[test]
fn every_feature_answers_at_every_keystroke_of_every_example() {
    let Ok(examples) = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples")) else {
        return eprintln!("skipped: the examples are not in this package");
    };
    for example in examples {
        let text = std::fs::read_to_string(example.unwrap().path()).unwrap();
        for typed in (0..=text.len()).filter_map(|length| text.get(..length)) {
            let document = &Document::new(typed);
            let cursor = document.whole().end();
            let mut ranges = ranges_at(document, cursor);
            ranges.extend(ranges_of_document(document));
            ranges.extend(edits_at(document, cursor).into_iter().map(|edit| edit.range));
            assert!(ranges.iter().all(|&range| document.whole().contains_range(range)), "{typed}");
            check_other_answers(document, cursor);
        }
    }
}

fn ranges_at(document: &Document, cursor: TextSize) -> Vec<TextRange> {
    let mut ranges = navigation::mentions(document, cursor);
    ranges.extend(navigation::definition(document, cursor));
    ranges.extend(navigation::highlights(document, cursor).into_iter().map(|(range, _)| range));
    ranges.extend(navigation::selections(document, cursor));
    ranges.extend(rename::prepare(document, cursor));
    ranges.extend(hover::hover(document, cursor).map(|(range, _)| range));
    ranges.push(completion::complete(document, cursor).0);
    ranges.extend(inline_values::inline_values(document, document.whole(), cursor));
    if let Some(procedure) = calls::procedure_at(document, cursor) {
        ranges.extend(calls::incoming(document, procedure).into_iter().flat_map(|calls| calls.names));
        ranges.extend(calls::outgoing(document, procedure).into_iter().flat_map(|calls| calls.names));
    }
    ranges
}

fn ranges_of_document(document: &Document) -> Vec<TextRange> {
    let mut ranges: Vec<TextRange> = outline::symbols(document).iter().map(|symbol| symbol.range).collect();
    ranges.extend(colouring::colours(document, document.whole(), usize::MAX).iter().map(|token| token.range));
    for hint in hints::hints(document, document.whole(), hints::Wanted::default(), usize::MAX) {
        ranges.push(TextRange::empty(hint.offset));
    }
    for lens in lenses::lenses(document, usize::MAX) {
        ranges.push(document.program()[lens.procedure].name_range);
    }
    ranges
}

fn edits_at(document: &Document, cursor: TextSize) -> Vec<Edit> {
    let mut edits = rename::rename(document, cursor, "new").unwrap_or_default();
    edits.extend(formatting::whole_text(document, "\t"));
    edits.extend(formatting::finished_line(document, cursor, "\t"));
    for selected in [document.line_at(cursor), document.whole()] {
        edits.extend(formatting::selection(document, selected, "\t"));
        edits.extend(actions::actions(document, selected).into_iter().flat_map(|action| action.fix.edits));
    }
    edits
}

fn check_other_answers(document: &Document, cursor: TextSize) {
    let (program, typed) = (document.program(), document.text());
    let last_line = document.line_number(cursor);
    assert!(folding::folds(document).iter().all(|fold| fold.last_line <= last_line), "{typed}");
    assert!(signature::signature(document, cursor).is_none_or(|help| help.label.ends_with(')')), "{typed}");
    assert!(graph::json(document).is_ok(), "{typed}");
    let has_inverse = inverse::inverse(document).is_ok();
    assert!(!(has_inverse && document.analysis.parse.has_errors()), "{typed}");
    if let Some(entry) = graph::choose(document, None, Some(cursor)) {
        assert!(graph::svg(document, program.body(entry, true)).is_ok(), "{typed}");
        // The examples come from runs, so once a line is enough.
        if typed.ends_with('\n') {
            let run = Run { entry, direction: Direction::Backward };
            for (id, example) in inputs::inputs(document, run, &|| true).variables {
                assert_eq!(
                    inputs::check_value(document, run, program.written_name(id), &example),
                    Ok(()),
                    "{typed}"
                );
            }
        }
    }
}
