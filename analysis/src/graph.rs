//! The labelled program and its control-flow graphs, as text, JSON, DOT and SVG.

mod caption;
mod layout;
mod svg;

pub use svg::svg;

use crate::{Body, Label, Program, Statement};
use janus_syntax::Lines;
use serde_json::Value;
use std::fmt::Write;

/// The format of `janus cfg --format json`. It is made as text, which takes a tenth of the memory of a tree.
pub fn json(program: &Program, bodies: &[&Body], lines: &Lines) -> String {
    let block = |label: Label| {
        let ((line, column), text) =
            (lines.line_and_column(program.range(label).start()), Value::from(program.text(label)));
        format!(r#"{{"label": {label}, "text": {text}, "line": {line}, "column": {column}}}"#)
    };
    let procedure = |body: &&Body| {
        let blocks = body.labels().map(block).collect::<Vec<_>>().join(", ");
        let edges =
            flow(program, body).map(|(from, to, _)| format!("[{from}, {to}]")).collect::<Vec<_>>().join(", ");
        let name = Value::from(&*program[body.procedure].name);
        format!(
            r#"{{"name": {name}, "inverse": {}, "blocks": [{blocks}], "edges": [{edges}]}}"#,
            body.inverse
        )
    };
    format!(r#"{{"procedures": [{}]}}"#, bodies.iter().map(procedure).collect::<Vec<_>>().join(", "))
}

/// Each body with its blocks in brackets, as in the paper, and then its edges.
pub fn text(program: &Program, bodies: &[&Body]) -> String {
    let mut text = String::new();
    for body in bodies {
        let keyword = if program[body.procedure].is_main_body { "" } else { "procedure " };
        _ = writeln!(text, "{}{keyword}{}", if text.is_empty() { "" } else { "\n" }, program.title(body));
        let ends = [body.start, body.stop].map(Statement::Block);
        for part in [&ends[..1], &body.statements, &ends[1..]] {
            listing(program, part, 1, &mut text);
        }
        let edges: Vec<String> = flow(program, body).map(|(from, to, _)| format!("({from},{to})")).collect();
        _ = writeln!(text, "    flow = {{{}}}", edges.join(", "));
    }
    text
}

fn listing(program: &Program, statements: &[Statement], depth: usize, text: &mut String) {
    let indent = "    ".repeat(depth.min(40));
    let block = |label: Label| format!("[{}]{label}", program.text(label));
    for statement in statements {
        let (parts, [opener, first, second, closer]) = match statement {
            Statement::Block(label) => {
                _ = writeln!(text, "{indent}{}", block(*label));
                continue;
            }
            Statement::If(parts) => (parts, ["if", " then", "else", "fi"]),
            Statement::Loop(parts) => (parts, ["from", " do", "loop", "until"]),
        };
        _ = writeln!(
            text,
            "{indent}{opener} {}{}",
            block(parts.opening),
            if parts.first.is_empty() { "" } else { first }
        );
        listing(program, &parts.first, depth + 1, text);
        if !parts.second.is_empty() {
            _ = writeln!(text, "{indent}{second}");
            listing(program, &parts.second, depth + 1, text);
        }
        _ = writeln!(text, "{indent}{closer} {}", block(parts.closing));
    }
}

/// One Graphviz graph, with a cluster for each body.
pub fn dot(program: &Program, bodies: &[&Body]) -> String {
    // Graphviz reads backslash escapes and HTML entities inside quoted labels.
    let quoted = |text: &str| {
        let plain = text.replace(char::is_control, " ");
        format!("\"{}\"", plain.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
    };
    let mut dot = "digraph cfg {\n  node [shape=box, fontname=monospace];\n".to_owned();
    for body in bodies {
        _ = writeln!(
            dot,
            "  subgraph cluster_{} {{\n    label={};",
            body.start,
            quoted(&program.title(body))
        );
        for label in body.labels() {
            _ = writeln!(
                dot,
                "    {label} [label={}];",
                quoted(&format!("ℓ{label}  {}", program.text(label)))
            );
        }
        for (from, to, name) in flow(program, body) {
            _ = writeln!(
                dot,
                "    {from} -> {to}{};",
                name.map(|name| format!(" [label={}]", quoted(name))).unwrap_or_default()
            );
        }
        dot.push_str("  }\n");
    }
    dot + "}\n"
}

/// The paper's `flow`: a set of pairs, in order. An edge from a test is named after the outcome that takes it.
fn flow(program: &Program, body: &Body) -> impl Iterator<Item = (Label, Label, Option<&'static str>)> {
    body.labels().flat_map(move |from| {
        let mut edges = match *program.exits(from) {
            [yes, no] if program[yes].to == program[no].to => vec![(from, program[yes].to, Some("either"))],
            [yes, no] => vec![(from, program[yes].to, Some("true")), (from, program[no].to, Some("false"))],
            ref others => others.iter().map(|&edge| (from, program[edge].to, None)).collect(),
        };
        edges.sort();
        edges
    })
}
