//! Draws graphs as SVG. Colours are attributes, so that a page's style sheet can override them by class.

use super::layout::{Layout, NODE_HEIGHT, Node, Point, layout};
use crate::{BlockKind, Body, EdgeId, Program};
use std::fmt::Write;

const MARGIN: i64 = 16;
const TITLE_HEIGHT: i64 = 28;

/// The bodies side by side.
pub fn svg(program: &Program, bodies: &[&Body]) -> String {
    let (mut drawing, mut width, mut height) = (String::new(), MARGIN, 0);
    for body in bodies {
        let Layout { nodes, routes, extent } = layout(program, body);
        let title = program.title(body);
        let half_title = title.chars().count() as i64 * 4;
        let (x, y) = (width + extent.left.max(half_title), MARGIN + TITLE_HEIGHT);
        _ = writeln!(drawing, r#"<g class="procedure" transform="translate({x} {y})">"#);
        _ = writeln!(drawing, r#"<text class="title" y="-14" font-weight="bold">{}</text>"#, escape(&title));
        routes.iter().for_each(|(edge, points)| draw_edge(program, *edge, points, &mut drawing));
        nodes.iter().for_each(|node| draw_block(program, node, &mut drawing));
        drawing.push_str("</g>\n");
        width = x + extent.right.max(half_title) + 2 * MARGIN;
        height = height.max(y + extent.height + MARGIN);
    }
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="12" text-anchor="middle" fill="#1f2328">
<rect class="background" width="100%" height="100%" fill="#ffffff"/>
{drawing}</svg>
"##
    )
}

fn draw_block(program: &Program, node: &Node, drawing: &mut String) {
    let Node { label, text, top: (x, y), half_width } = node;
    let (class, fill, radius) = match program[*label].kind {
        BlockKind::Start | BlockKind::Stop => ("end", "#eaeef2", NODE_HEIGHT / 2),
        BlockKind::Statement => ("statement", "#f6f8fa", 3),
        BlockKind::IfTest | BlockKind::LoopTest => ("test", "#ddf4ff", 8),
        BlockKind::IfAssertion | BlockKind::LoopAssertion => ("assertion", "#fff8c5", 8),
    };
    _ = writeln!(
        drawing,
        r##"<g class="block {class}" data-label="{label}"><title>{}</title><rect x="{}" y="{y}" width="{}" height="{NODE_HEIGHT}" rx="{radius}" fill="{fill}" stroke="#57606a"/><text x="{x}" y="{}"><tspan class="label" fill="#57606a">ℓ{label}</tspan> {}</text></g>"##,
        escape(&program.text(*label)),
        x - half_width,
        2 * half_width,
        y + 17,
        escape(text),
    );
}

fn draw_edge(program: &Program, edge: EdgeId, points: &[Point], drawing: &mut String) {
    let ([first, second, ..], [.., before, tip]) = (points, points) else { return };
    let (from, to) = (program[edge].from, program[edge].to);
    let direction = |a: &Point, b: &Point| ((b.0 - a.0).signum(), (b.1 - a.1).signum());
    let (dx, dy) = direction(before, tip);
    let corner = |side: i64| (tip.0 - 7 * dx + 4 * side * dy, tip.1 - 7 * dy + 4 * side * dx);
    let list =
        |points: &[Point]| points.iter().map(|(x, y)| format!("{x},{y}")).collect::<Vec<_>>().join(" ");
    _ = write!(
        drawing,
        r##"<g class="edge" data-from="{from}" data-to="{to}"><polyline points="{}" fill="none" stroke="#57606a"/><polygon points="{}" fill="#57606a"/>"##,
        list(points),
        list(&[*tip, corner(1), corner(-1)]),
    );
    if let [if_true, _] = program.exits(from) {
        let (x, y) = match direction(first, second) {
            (0, dy) => (first.0 + 20, first.1 + 10 * dy + 3),
            (dx, _) => (first.0 + 22 * dx, first.1 - 5),
        };
        _ = write!(drawing, r#"<text x="{x}" y="{y}" font-size="10">{}</text>"#, edge == *if_true);
    }
    drawing.push_str("</g>\n");
}

fn escape(text: &str) -> String {
    let allowed = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
