//! Formatting, renaming and each refactoring keep the results of generated programs.

use crate::support::generate;
use crate::support::lsp::*;
use janus_engine::{Direction, Launch, Machine};
use janus_syntax::ast::{AstNode, Block};
use janus_syntax::{Dialect, Options};
use serde_json::{Value, json};

/// The final store, or nothing if the program sticks.
fn result(text: &str) -> Option<Value> {
    let analysis = janus_analysis::analyse(text, Options::default());
    let entry = analysis.program.entry(None).unwrap();
    assert_eq!(analysis.blocking_errors(Some(entry)), [], "{text}");
    let mut machine = Machine::new(analysis.program, entry, Launch::default()).unwrap();
    machine.run_to_end(Direction::Forward, u64::MAX, |_| true).ok()?;
    serde_json::from_str(&machine.store_json().to_string()).ok()
}

/// Programs that run to their end, open in a client, with their results.
fn each_program(mut check: impl FnMut(&mut Client, &str, Value, &mut fastrand::Rng) -> bool) {
    let (mut client, mut checked) = (Client::new(), 0);
    for seed in 0..150 {
        let text = generate::program(seed, Dialect::ALL[seed as usize % 3]);
        if let Some(store) = result(&text) {
            client.open(&text);
            checked += usize::from(check(&mut client, &text, store, &mut fastrand::Rng::with_seed(seed)));
        }
    }
    assert!(checked > 25, "only {checked} programs");
}

fn refactor(client: &mut Client, text: &str, range: std::ops::Range<usize>, title: &str) -> Option<String> {
    let range = json!({"start": position_of(text, range.start), "end": position_of(text, range.end)});
    let actions = client.ask("codeAction", json!({"range": range, "context": {"diagnostics": []}}));
    let action = actions
        .as_array()
        .unwrap()
        .iter()
        .find(|action| action["title"].as_str().unwrap().starts_with(title))?;
    Some(applied(text, &action["edit"]["changes"][URI]))
}

/// Some consecutive statements of some block.
fn selection(text: &str, rng: &mut fastrand::Rng) -> std::ops::Range<usize> {
    let blocks: Vec<Block> = janus_syntax::parse(text, Options::default())
        .syntax()
        .descendants()
        .filter_map(Block::cast)
        .collect();
    let statements: Vec<_> = blocks[rng.usize(..blocks.len())].statements().collect();
    let first = rng.usize(..statements.len());
    statements[first].range().cover(statements[rng.usize(first..statements.len())].range()).into()
}

#[test]
fn formatting_keeps_results_and_is_idempotent() {
    each_program(|client, text, store, _| {
        let options = json!({"options": {"tabSize": 4, "insertSpaces": true}});
        let formatted = applied(text, &client.ask("formatting", options.clone()));
        assert_eq!(result(&formatted), Some(store), "{text}");
        client.open(&formatted);
        assert_eq!(client.ask("formatting", options), json!([]), "{formatted}");
        true
    });
}

#[test]
fn renaming_keeps_results() {
    each_program(|client, text, store, rng| {
        let names = janus_analysis::analyse(text, Options::default()).occurrences;
        let name = names[rng.usize(..names.len())].range;
        let params = json!({"textDocument": {"uri": URI}, "position": position_of(text, name.start().into()), "newName": "renamed"});
        let Some(edits) = client.attempt("textDocument/rename", params).pointer("/result/changes").cloned()
        else {
            return false;
        };
        let renamed =
            result(&applied(text, &edits[URI])).unwrap().to_string().replace("renamed", &text[name]);
        assert_eq!(serde_json::from_str::<Value>(&renamed).unwrap(), store, "{text}");
        true
    });
}

#[test]
fn extracting_keeps_results() {
    each_program(|client, text, store, rng| {
        let extracted: Vec<_> =
            (0..4).filter_map(|_| refactor(client, text, selection(text, rng), "Extract")).collect();
        extracted.iter().for_each(|new| assert_eq!(result(new).as_ref(), Some(&store), "{new}"));
        !extracted.is_empty()
    });
}

#[test]
fn calling_the_written_inverse_is_uncalling() {
    each_program(|client, text, store, _| {
        let mut new = text.to_owned();
        for name in ["p3", "p2", "p1"] {
            client.open(&new);
            let header = new.find(&format!("procedure {name}")).unwrap();
            let Some(with_inverse) = refactor(client, &new, header..header, "Write out") else { continue };
            new = with_inverse.replace(&format!("uncall {name}"), &format!("call {name}_inverse"));
        }
        assert_eq!(result(&new), Some(store), "{new}");
        new.contains("call p")
    });
}

#[test]
fn a_selection_with_its_uncompute_does_nothing_and_so_does_one_with_its_inverse() {
    each_program(|client, text, store, rng| {
        // After two copies of the selection, undoing the second leaves the program as it was.
        let range = selection(text, rng);
        let (before, selected, after) = (&text[..range.start], &text[range.clone()], &text[range.end..]);
        let doubled = format!("{before}{selected}\n{selected}{after}");
        client.open(&doubled);
        let Some(uncomputed) = refactor(client, &doubled, range.clone(), "Add the uncompute") else {
            return false;
        };
        assert_eq!(result(&uncomputed).as_ref(), Some(&store), "{uncomputed}");

        let tripled = format!("{before}{selected}\n{selected}\n{selected}{after}");
        client.open(&tripled);
        let inverted =
            refactor(client, &tripled, range.end + 1..range.end + 1 + selected.len(), "Invert").unwrap();
        assert_eq!(result(&inverted), Some(store), "{inverted}");
        true
    });
}
