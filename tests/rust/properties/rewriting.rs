//! Formatting, renaming and each refactoring keep what a program does.

use super::{
    EVERY_DIALECT, Outcome, assert_keeps_comments, assert_same_outcome, assert_same_outcome_but_for_output,
    outcome,
};
use crate::support::generate::for_all;
use janus_syntax::ast::{AstNode, Block};
use janus_syntax::{Options, TextRange, TextSize, parse};

/// The text after the refactoring whose title starts so, if that is offered for `range`.
fn refactored(text: &str, range: TextRange, title: &str) -> Option<String> {
    let actions = janus_server::code_actions(text, range);
    let result = actions.into_iter().find(|action| action.title.starts_with(title))?.result;
    assert_keeps_comments(text, &result);
    Some(result)
}

/// Some consecutive statements of some block.
fn selection(text: &str, rng: &mut fastrand::Rng) -> Option<TextRange> {
    let blocks =
        Vec::from_iter(parse(text, Options::default()).syntax().descendants().filter_map(Block::cast));
    let statements = Vec::from_iter(rng.choice(blocks)?.statements());
    let first = rng.choice(0..statements.len())?;
    let last = rng.usize(first..statements.len());
    Some(statements[first].range().cover(statements[last].range()))
}

#[test]
fn formatting_keeps_the_result_and_is_idempotent() {
    let mut ended = 0;
    for_all(EVERY_DIALECT, 400, |case| {
        let format = |text: &str| janus_syntax::format(&parse(text, Options::default())).unwrap();
        let formatted = format(&case.text);
        assert_eq!(format(&formatted), formatted);
        assert_keeps_comments(&case.text, &formatted);
        assert_eq!(parse(&formatted, Options::default()).ints, case.analysis().parse.ints, "{formatted}");
        ended += u32::from(assert_same_outcome(&outcome(case), &case.with_text(formatted)));
    });
    assert!(ended > 100);
}

#[test]
fn renaming_keeps_the_result() {
    let mut ended = 0;
    for_all(EVERY_DIALECT, 400, |case| {
        let (names, mut rng) = (case.analysis().occurrences, case.rng());
        let (Some(name), Some(other)) = (rng.choice(&names), rng.choice(&names)) else { return };
        // A name that is in use must be refused, unless the two never meet.
        let (old, new) =
            (&case.text[name.range], if rng.bool() { "renamed" } else { &case.text[other.range] });
        let Ok(text) = janus_server::renamed(&case.text, name.range.start(), new) else { return };
        let mut renamed = case.with_text(text);
        let is_in_store = case.values.iter().any(|(variable, _)| variable == old);
        if case.entry == old {
            renamed.entry = new.to_owned();
        }
        for (variable, _) in renamed.values.iter_mut().filter(|(variable, _)| variable == old) {
            *variable = new.to_owned();
        }
        // It may be a field, which the value of a struct names.
        for (_, value) in &mut renamed.values {
            for start in ["{", ", "] {
                *value = value.replace(&format!("{start}{old} = "), &format!("{start}{new} = "));
            }
        }
        // The store and the output are by name, so only the numbers in them are compared.
        let numbers = |outcome: Outcome| match outcome {
            Outcome::Ended { store, .. } => {
                let store: serde_json::Map<String, serde_json::Value> = serde_json::from_str(&store).unwrap();
                let mut values = Vec::from_iter(store.values().map(ToString::to_string));
                values.sort();
                Outcome::Ended { store: values.join(" "), output: String::new() }
            }
            other => other,
        };
        let expected = numbers(outcome(case));
        ended += u32::from(is_in_store && matches!(expected, Outcome::Ended { .. }));
        assert_eq!(numbers(outcome(&renamed)), expected, "renamed as {renamed:?}");
    });
    assert!(ended > 20);
}

#[test]
fn extracting_a_procedure_keeps_the_result() {
    let mut ended = 0;
    for_all(EVERY_DIALECT, 500, |case| {
        let (expected, mut rng) = (outcome(case), case.rng());
        for _ in 0..3 {
            let extracted =
                selection(&case.text, &mut rng).and_then(|range| refactored(&case.text, range, "Extract"));
            if let Some(text) = extracted {
                ended += u32::from(assert_same_outcome(&expected, &case.with_text(text)));
            }
        }
    });
    assert!(ended > 200);
}

#[test]
fn calling_the_written_inverse_is_uncalling() {
    let mut ended = 0;
    for_all(EVERY_DIALECT, 600, |case| {
        let mut text = case.text.clone();
        for name in ["p1", "p2", "p3"] {
            let Some(header) = text.find(&format!("procedure {name}")) else { continue };
            let cursor = TextRange::empty(TextSize::new(header as u32));
            if let Some(with_inverse) = refactored(&text, cursor, "Write out") {
                text = with_inverse.replace(&format!("uncall {name}"), &format!("call {name}_inverse"));
            }
        }
        let calls_an_inverse = text.lines().any(|line| line.contains("call ") && line.contains("_inverse"));
        if calls_an_inverse {
            ended += u32::from(assert_same_outcome(&outcome(case), &case.with_text(text)));
        }
    });
    assert!(ended > 40);
}

#[test]
fn the_inverse_of_a_selection_undoes_it() {
    let mut ended = 0;
    for_all(EVERY_DIALECT, 600, |case| {
        let Some(range) = selection(&case.text, &mut case.rng()) else { return };
        let selected = &case.text[range];
        // A copy of a declaration or of the override would mean something else, and a copy of output is seen.
        if ["ancilla", "constant", "janus:", "show", "print", "write"]
            .iter()
            .any(|word| selected.contains(word))
        {
            return;
        }
        let with_copies = |count: usize| {
            let mut text = case.text.clone();
            text.insert_str(range.end().into(), &format!("\n{selected}").repeat(count));
            text
        };
        let is_unchanged = |text: &str| parse(text, Options::default()).ints == case.analysis().parse.ints;
        let second_copy = range + range.len() + TextSize::of('\n');
        let rewritings =
            [(with_copies(1), range, "Add the uncompute"), (with_copies(2), second_copy, "Invert")];
        for (text, range, title) in rewritings {
            if let Some(undone) = refactored(&text, range, title).filter(|_| is_unchanged(&text)) {
                // A copy of a call prints what its callee does, so the outputs are not compared.
                ended += u32::from(assert_same_outcome_but_for_output(case, &case.with_text(undone)));
            }
        }
    });
    assert!(ended > 150);
}
