//! The labelled program and its control-flow graphs, as text, JSON, DOT and SVG.

mod caption;
mod dot;
mod json;
mod layout;
mod svg;
mod text;

pub use dot::dot;
pub use json::json;
pub use svg::svg;
pub use text::text;

use crate::{Body, Label, Program};

/// A pair of the paper's `flow`.
struct Arrow {
    from: Label,
    to: Label,
    /// For one that leaves a test, the outcome that takes it.
    name: Option<&'static str>,
}

/// In order. It is a set, so the two edges of an `if` without branches are one arrow.
fn flow(program: &Program, body: &Body) -> Vec<Arrow> {
    let mut arrows = Vec::new();
    for from in body.labels() {
        let arrow = |edge: crate::EdgeId, name| Arrow { from, to: program[edge].to, name };
        match *program.exits(from) {
            [yes, no] if program[yes].to == program[no].to => arrows.push(arrow(yes, Some("either"))),
            [yes, no] => arrows.extend([arrow(yes, Some("true")), arrow(no, Some("false"))]),
            ref others => arrows.extend(others.iter().map(|&edge| arrow(edge, None))),
        }
    }
    arrows.sort_by_key(|arrow| (arrow.from, arrow.to));
    arrows
}
