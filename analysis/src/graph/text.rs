//! The labelled program as the paper prints it.

use super::flow;
use crate::{Body, Compound, Label, Program, Statement};
use std::fmt::Write;

/// Deeper blocks are not indented further, so that the output stays proportional to the input.
const DEEPEST_INDENT: usize = 40;

/// Each body with its blocks in brackets, and then its edges.
pub fn text(program: &Program, bodies: &[&Body]) -> String {
    let mut listing = Listing { program, text: String::new() };
    for body in bodies {
        listing.body(body);
    }
    listing.text
}

struct Listing<'a> {
    program: &'a Program,
    text: String,
}

impl Listing<'_> {
    fn body(&mut self, body: &Body) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        if !self.program[body.procedure].is_main_body {
            self.text.push_str("procedure ");
        }
        self.line(0, &self.program.title(body));
        self.line(1, &self.block(body.start));
        self.statements(&body.statements, 1);
        self.line(1, &self.block(body.stop));
        let pairs: Vec<String> =
            flow(self.program, body).iter().map(|arrow| format!("({},{})", arrow.from, arrow.to)).collect();
        self.line(1, &format!("flow = {{{}}}", pairs.join(", ")));
    }

    fn statements(&mut self, statements: &[Statement], depth: usize) {
        for statement in statements {
            match statement {
                Statement::Block(label) => self.line(depth, &self.block(*label)),
                Statement::If(parts) => self.compound(parts, ["if", "then", "else", "fi"], depth),
                Statement::Loop(parts) => self.compound(parts, ["from", "do", "loop", "until"], depth),
            }
        }
    }

    fn compound(&mut self, parts: &Compound, [opener, first, second, closer]: [&str; 4], depth: usize) {
        let head = format!("{opener} {}", self.block(parts.opening));
        if parts.first.is_empty() {
            self.line(depth, &head);
        } else {
            self.line(depth, &format!("{head} {first}"));
            self.statements(&parts.first, depth + 1);
        }
        if !parts.second.is_empty() {
            self.line(depth, second);
            self.statements(&parts.second, depth + 1);
        }
        self.line(depth, &format!("{closer} {}", self.block(parts.closing)));
    }

    fn block(&self, label: Label) -> String {
        format!("[{}]{label}", self.program.text(label))
    }

    fn line(&mut self, depth: usize, line: &str) {
        _ = writeln!(self.text, "{}{line}", "    ".repeat(depth.min(DEEPEST_INDENT)));
    }
}
