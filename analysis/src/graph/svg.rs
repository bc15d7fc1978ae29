//! Draws graphs as SVG. Colours are attributes, so that a page's style sheet can override them by class.

use super::caption::{FONT_SIZE, LINE_HEIGHT, SIDE_PADDING, TOP_PADDING, text_width};
use super::layout::{Area, Node, Point, Route, layout};
use crate::{BlockKind, Body, Program};
use std::fmt::Write;

const MARGIN: i64 = 16;
const TITLE_HEIGHT: i64 = 28;
const FONTS: &str = "Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const TEXT_COLOUR: &str = "#1f2328";
const LINE_COLOUR: &str = "#57606a";
/// From the top of a line of text to its baseline.
const ASCENT: i64 = 12;
const ARROW_LENGTH: i64 = 7;
const ARROW_HALF_WIDTH: i64 = 4;

/// The bodies side by side.
pub fn svg(program: &Program, bodies: &[&Body]) -> String {
    let mut drawing = String::new();
    let (mut width, mut height) = (0, 0);
    for body in bodies {
        let layout = layout(program, body);
        let title = program.title(body);
        let half_title = text_width(&title) / 2;
        let x = width + MARGIN + layout.reach.left.max(half_title);
        let y = MARGIN + TITLE_HEIGHT;
        _ = writeln!(drawing, r#"<g class="procedure" transform="translate({x} {y})">"#);
        _ = writeln!(
            drawing,
            r#"<text class="title" y="-14" text-anchor="middle" font-weight="bold">{}</text>"#,
            escape(&title)
        );
        for &area in &layout.loops {
            draw_shade(area, &mut drawing);
        }
        for route in &layout.routes {
            draw_edge(program, route, &mut drawing);
        }
        for node in &layout.nodes {
            draw_block(program, node, &mut drawing);
        }
        drawing.push_str("</g>\n");
        width = x + layout.reach.right.max(half_title) + MARGIN;
        height = height.max(y + layout.height + MARGIN);
    }
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{FONTS}" font-size="{FONT_SIZE}" fill="{TEXT_COLOUR}">
<rect class="background" width="100%" height="100%" fill="#ffffff"/>
{drawing}</svg>
"##
    )
}

/// A translucent grey suits light and dark pages, and grows darker where loops nest.
fn draw_shade(area: Area, drawing: &mut String) {
    _ = writeln!(
        drawing,
        r##"<rect class="loop" {} rx="8" fill="#8c959f" fill-opacity="0.09"/>"##,
        bounds(area)
    );
}

fn draw_block(program: &Program, node: &Node, drawing: &mut String) {
    let Node { label, caption, area } = node;
    let (class, fill, radius) = match program[*label].kind {
        BlockKind::Start | BlockKind::Stop => ("end", "#eaeef2", caption.height / 2),
        BlockKind::Statement => ("statement", "#ffffff", 3),
        BlockKind::IfTest | BlockKind::LoopTest => ("test", "#ddf4ff", 8),
        BlockKind::IfAssertion | BlockKind::LoopAssertion => ("assertion", "#fff8c5", 8),
    };
    _ = write!(
        drawing,
        r#"<g class="block {class}" data-label="{label}"><title>{}</title><rect {} rx="{radius}" fill="{fill}" stroke="{LINE_COLOUR}"/>"#,
        escape(&program.text(*label)),
        bounds(*area),
    );
    let left = area.left + SIDE_PADDING;
    let mut y = area.top + TOP_PADDING + ASCENT;
    _ = write!(
        drawing,
        r#"<text x="{left}" y="{y}"><tspan class="label" fill="{LINE_COLOUR}">ℓ{label}</tspan>"#
    );
    for (index, line) in caption.lines.iter().enumerate() {
        // SVG drops the spaces that indent a line.
        let text = line.trim_start();
        let x = left + caption.label_width + text_width(&line[..line.len() - text.len()]);
        _ = write!(drawing, r#" <tspan x="{x}" y="{y}">"#);
        match text.strip_prefix(caption.keyword) {
            Some(rest) if index == 0 && !caption.keyword.is_empty() => {
                _ = write!(
                    drawing,
                    r#"<tspan font-weight="bold">{}</tspan>{}"#,
                    caption.keyword,
                    escape(rest)
                );
            }
            _ => drawing.push_str(&escape(text)),
        }
        drawing.push_str("</tspan>");
        y += LINE_HEIGHT;
    }
    drawing.push_str("</text></g>\n");
}

fn draw_edge(program: &Program, route: &Route, drawing: &mut String) {
    let points = &route.points[..];
    let (&[first, second, ..], &[.., before_tip, tip]) = (points, points) else { return };
    let (from, to) = (program[route.edge].from, program[route.edge].to);
    _ = write!(
        drawing,
        r#"<g class="edge" data-from="{from}" data-to="{to}"><polyline points="{}" fill="none" stroke="{LINE_COLOUR}"/><polygon points="{}" fill="{LINE_COLOUR}"/>"#,
        list(points),
        list(&arrowhead(before_tip, tip)),
    );
    if let [if_true, _] = program.exits(from) {
        let (x, y, anchor) = if first.x == second.x {
            (first.x + 8, first.y + 13, "start")
        } else if first.x < second.x {
            (first.x + 5, first.y - 4, "start")
        } else {
            (first.x - 5, first.y - 4, "end")
        };
        let outcome = route.edge == *if_true;
        _ = write!(
            drawing,
            r#"<text x="{x}" y="{y}" text-anchor="{anchor}" font-size="11">{outcome}</text>"#
        );
    }
    drawing.push_str("</g>\n");
}

fn arrowhead(from: Point, tip: Point) -> [Point; 3] {
    let (dx, dy) = ((tip.x - from.x).signum(), (tip.y - from.y).signum());
    let corner = |side: i64| Point {
        x: tip.x - ARROW_LENGTH * dx + side * ARROW_HALF_WIDTH * dy,
        y: tip.y - ARROW_LENGTH * dy + side * ARROW_HALF_WIDTH * dx,
    };
    [tip, corner(1), corner(-1)]
}

fn bounds(area: Area) -> String {
    let Area { left, right, top, bottom } = area;
    format!(r#"x="{left}" y="{top}" width="{}" height="{}""#, right - left, bottom - top)
}

fn list(points: &[Point]) -> String {
    points.iter().map(|Point { x, y }| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
}

fn escape(text: &str) -> String {
    let allowed = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
