//! The format of `janus cfg --format json`.

use super::flow;
use crate::{Body, Label, Program};
use janus_syntax::Lines;
use serde_json::Value;

/// It is made as text, which takes a tenth of the memory of a tree.
pub fn json(program: &Program, bodies: &[&Body], lines: &Lines) -> String {
    let procedures = list(bodies.iter().map(|body| procedure(program, body, lines)));
    format!(r#"{{"procedures": {procedures}}}"#)
}

fn procedure(program: &Program, body: &Body, lines: &Lines) -> String {
    let name = Value::from(&*program[body.procedure].name);
    let blocks = list(body.labels().map(|label| block(program, label, lines)));
    let edges = list(flow(program, body).iter().map(|arrow| format!("[{}, {}]", arrow.from, arrow.to)));
    format!(r#"{{"name": {name}, "inverse": {}, "blocks": {blocks}, "edges": {edges}}}"#, body.inverse)
}

fn block(program: &Program, label: Label, lines: &Lines) -> String {
    let text = Value::from(program.text(label));
    let (line, column) = lines.line_and_column(program.range(label).start());
    format!(r#"{{"label": {label}, "text": {text}, "line": {line}, "column": {column}}}"#)
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}
