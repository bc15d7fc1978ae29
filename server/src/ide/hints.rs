//! Labels and edges beside the code.

use super::*;
use janus_analysis::{BlockKind, Label};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Edges {
    None,
    /// Where control does not simply fall through to the next label.
    #[default]
    Jumps,
    All,
}

#[derive(Debug)]
pub(crate) struct Hint {
    pub offset: TextSize,
    /// Each with the block that it links to.
    pub parts: Vec<(String, Option<TextRange>)>,
    pub tooltip: Option<&'static str>,
    pub precedes_code: bool,
}

pub(crate) fn hints(
    document: &Document,
    within: TextRange,
    labels: bool,
    edges: Edges,
    limit: usize,
) -> Vec<Hint> {
    let program = document.program();
    let is_near =
        |&id: &ProcedureId| program[id].is_main_body || program[id].range.intersect(within).is_some();
    let bodies = program
        .procedures()
        .filter(|&id| !program[id].range.is_empty())
        .filter(is_near)
        .map(|id| program.body(id, false));
    let mut hints = Vec::new();
    for label in bodies.flat_map(|body| body.labels()) {
        let (block, offset) = (&program[label], place(document, label));
        if hints.len() >= limit || !within.contains_inclusive(offset) {
            continue;
        }
        let precedes_code =
            block.kind == BlockKind::Start && offset == program[block.procedure].range.start();
        let hint = |parts, tooltip| Hint { offset, parts, tooltip, precedes_code };
        if labels {
            // `start` and `stop` are not in the text, so their hints name them.
            let name = matches!(block.kind, BlockKind::Start | BlockKind::Stop)
                .then(|| format!(" {}", program.text(label)));
            hints.push(hint(
                [format!("ℓ{label}")].into_iter().chain(name).map(|text| (text, None)).collect(),
                None,
            ));
        }
        let mut targets: Vec<Label> = program.exits(label).iter().map(|&edge| program[edge].to).collect();
        targets.dedup();
        let jumps = targets.iter().any(|target| target.number() != label.number() + 1);
        if edges == Edges::All && !targets.is_empty() || edges == Edges::Jumps && jumps {
            let link = |(mark, target): (&str, &Label)| {
                [(mark.to_owned(), None), (target.to_string(), Some(program.range(*target)))]
            };
            let parts = ["→", "|"].into_iter().zip(&targets).flat_map(link).collect();
            hints.push(hint(parts, (targets.len() == 2).then_some("where it goes if true | if false")));
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// After the block, like the paper's superscripts. `start` follows the header; a main body has none, so its
/// `start` takes the blank line above if there is one, and leaves the first statement in line.
fn place(document: &Document, label: Label) -> TextSize {
    let (program, block) = (document.program(), &document.program()[label]);
    let end = program.range(label).end();
    match block.kind {
        BlockKind::Start if program[block.procedure].is_main_body => {
            let above = document.line_number(end).checked_sub(1).and_then(|line| document.lines.line(line));
            above.filter(|line| line.is_empty()).map_or(end, TextRange::start)
        }
        BlockKind::Start => document.header_end(block.procedure),
        _ => end,
    }
}
