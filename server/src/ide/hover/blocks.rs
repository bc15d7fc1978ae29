//! A block's label, its edges and its inverse.

use super::Section;
use crate::ide::Document;
use janus_analysis::{BlockKind, Label, Program};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{SyntaxKind, SyntaxToken};

const INVERSE_LINES: usize = 16;
/// A longer statement is not inverted just to show its first lines.
const INVERSE_BYTES: u32 = 1 << 16;

/// The block that holds a token, or that its keyword introduces.
pub(super) fn block_at(document: &Document, token: &SyntaxToken) -> Option<Label> {
    use SyntaxKind::{FiKw, FromKw, IfKw, UntilKw};
    let (program, range) = (document.program(), token.text_range());
    let labels = program.body(program.procedure_at(range.start())?, false).labels();
    let mut blocks =
        labels.filter(|&label| !matches!(program[label].kind, BlockKind::Start | BlockKind::Stop));
    if matches!(token.kind(), IfKw | FiKw | FromKw | UntilKw) {
        let condition = token.parent()?.children().find(|child| child.text_range().start() >= range.end())?;
        return blocks.find(|&label| program.range(label) == condition.text_range());
    }
    blocks.find(|&label| program.range(label).contains_range(range))
}

pub(super) fn describe(document: &Document, label: Label, token: &SyntaxToken) -> Vec<Section> {
    let (program, block) = (document.program(), &document.program()[label]);
    let statement = token.parent_ancestors().find_map(ast::Stmt::cast);
    let role = if matches!(statement, Some(ast::Stmt::Iterate(_))) {
        format!(", the iterate's block {}", program.text(label))
    } else {
        role(program, label)
    };
    let whole_inverse = statement.and_then(|statement| inverse_of_compound(document, statement));
    let mirror =
        if program[block.procedure].is_main_body { String::new() } else { format!(" (ℓ{})", block.mirror) };
    vec![
        Section::Text(format!("ℓ{label}{role}")),
        Section::Text(edges(program, label)),
        Section::Text(format!("Inverse{mirror}:")),
        Section::Code(whole_inverse.unwrap_or_else(|| program.text(block.mirror))),
    ]
}

fn role(program: &Program, label: Label) -> String {
    let partner = program[label].partner;
    match program[label].kind {
        BlockKind::IfTest => format!(", the test that chooses the branch; its assertion is ℓ{partner}"),
        BlockKind::IfAssertion => format!(", the assertion that must agree with the test ℓ{partner}"),
        BlockKind::LoopAssertion => {
            ", the assertion that must be true on entry and false on later rounds".to_owned()
        }
        BlockKind::LoopTest => ", the test that ends the loop".to_owned(),
        BlockKind::Start | BlockKind::Stop | BlockKind::Statement => String::new(),
    }
}

fn edges(program: &Program, label: Label) -> String {
    let from: Vec<String> = program.entrances(label).map(|edge| format!("ℓ{}", program[edge].from)).collect();
    let to = match *program.exits(label) {
        [yes, no] => format!("ℓ{} if true, ℓ{} if false", program[yes].to, program[no].to),
        ref others => others.iter().map(|&edge| format!("ℓ{}", program[edge].to)).collect(),
    };
    format!("In from {}; out to {to}", from.join(" and "))
}

/// Nothing for a simple statement, whose inverse is its block's mirror.
fn inverse_of_compound(document: &Document, statement: ast::Stmt) -> Option<String> {
    let range = statement.range();
    let is_compound = matches!(statement, ast::Stmt::If(_) | ast::Stmt::Loop(_) | ast::Stmt::Iterate(_));
    let errors = &document.analysis.parse.errors;
    let has_error = errors.iter().any(|error| error.is_error() && range.intersect(error.range).is_some());
    if !is_compound || has_error || u32::from(range.len()) >= INVERSE_BYTES {
        return None;
    }
    let inverse = match janus_analysis::invert_statements(&document.analysis, &[statement]) {
        Ok(edit) => edit.text,
        Err(problem) => {
            let line = document.line_number(problem.range.start()) + 1;
            return Some(format!("// On line {line}, {}.", problem.message));
        }
    };
    let indentation = document.indentation(range.start());
    let mut lines: Vec<&str> =
        inverse.lines().map(|line| line.strip_prefix(indentation).unwrap_or(line)).collect();
    if lines.len() > INVERSE_LINES {
        lines.splice(INVERSE_LINES - 2..lines.len() - 1, ["    …"]);
    }
    Some(lines.join("\n"))
}
