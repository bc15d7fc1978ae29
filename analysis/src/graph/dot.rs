//! Graphs for Graphviz.

use super::{Arrow, flow};
use crate::{Body, Program};
use std::fmt::Write;

/// One Graphviz graph, with a cluster for each body.
pub fn dot(program: &Program, bodies: &[&Body]) -> String {
    let mut dot = "digraph cfg {\n  node [shape=box, fontname=monospace];\n".to_owned();
    for body in bodies {
        _ = writeln!(dot, "  subgraph cluster_{} {{", body.start);
        _ = writeln!(dot, "    label={};", quoted(&program.title(body)));
        for label in body.labels() {
            let text = quoted(&format!("ℓ{label}  {}", program.text(label)));
            _ = writeln!(dot, "    {label} [label={text}];");
        }
        for Arrow { from, to, name } in flow(program, body) {
            match name {
                Some(name) => _ = writeln!(dot, "    {from} -> {to} [label={}];", quoted(name)),
                None => _ = writeln!(dot, "    {from} -> {to};"),
            }
        }
        dot.push_str("  }\n");
    }
    dot + "}\n"
}

/// Graphviz reads backslash escapes and HTML entities inside quoted labels.
fn quoted(text: &str) -> String {
    let plain = text.replace(char::is_control, " ");
    format!("\"{}\"", plain.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
