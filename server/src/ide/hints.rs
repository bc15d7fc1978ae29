//! Labels and edges beside the code.

use super::Document;
use janus_analysis::{BlockKind, Label, Program};
use janus_syntax::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wanted {
    pub labels: bool,
    pub edges: Edges,
}

impl Default for Wanted {
    fn default() -> Wanted {
        Wanted { labels: true, edges: Edges::Jumps }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Edges {
    None,
    /// Where control does not simply fall through to the next label.
    Jumps,
    All,
}

#[derive(Debug)]
pub(crate) struct Hint {
    pub offset: TextSize,
    pub parts: Vec<Part>,
    pub tooltip: Option<&'static str>,
    pub precedes_code: bool,
}

#[derive(Debug)]
pub(crate) struct Part {
    pub text: String,
    /// The block to which a click goes.
    pub link: Option<TextRange>,
}

pub(crate) fn hints(document: &Document, within: TextRange, wanted: Wanted, limit: usize) -> Vec<Hint> {
    let program = document.program();
    let mut hints = Vec::new();
    for id in program.procedures() {
        let procedure = &program[id];
        // The `start` of a main body may stand above its range.
        let is_near = procedure.is_main_body || procedure.range.intersect(within).is_some();
        if procedure.range.is_empty() || !is_near {
            continue;
        }
        for label in program.body(id, false).labels() {
            let offset = place(document, label);
            if hints.len() >= limit || !within.contains_inclusive(offset) {
                continue;
            }
            let precedes_code = program[label].kind == BlockKind::Start && offset == procedure.range.start();
            if wanted.labels {
                hints.push(Hint { offset, parts: label_parts(program, label), tooltip: None, precedes_code });
            }
            let targets = shown_targets(program, label, wanted.edges);
            if !targets.is_empty() {
                let tooltip =
                    if targets.len() == 2 { Some("where it goes if true | if false") } else { None };
                hints.push(Hint { offset, parts: edge_parts(program, &targets), tooltip, precedes_code });
            }
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn label_parts(program: &Program, label: Label) -> Vec<Part> {
    let mut parts = vec![Part { text: format!("ℓ{label}"), link: None }];
    // These two are not in the text, so their hints name them.
    if matches!(program[label].kind, BlockKind::Start | BlockKind::Stop) {
        parts.push(Part { text: format!(" {}", program.text(label)), link: None });
    }
    parts
}

fn shown_targets(program: &Program, label: Label, edges: Edges) -> Vec<Label> {
    let mut targets: Vec<Label> = program.exits(label).iter().map(|&edge| program[edge].to).collect();
    targets.dedup();
    let is_shown = match edges {
        Edges::None => false,
        Edges::Jumps => targets.iter().any(|target| target.number() != label.number() + 1),
        Edges::All => true,
    };
    if is_shown { targets } else { Vec::new() }
}

fn edge_parts(program: &Program, targets: &[Label]) -> Vec<Part> {
    let mut parts = Vec::new();
    for (mark, &target) in ["→", "|"].into_iter().zip(targets) {
        parts.push(Part { text: mark.to_owned(), link: None });
        parts.push(Part { text: target.to_string(), link: Some(program.range(target)) });
    }
    parts
}

/// After the block, like the paper's superscripts. `start` follows the header; a main body has none, so its
/// `start` takes the blank line above if there is one, and leaves the first statement in line.
fn place(document: &Document, label: Label) -> TextSize {
    let (program, block) = (document.program(), &document.program()[label]);
    let end = program.range(label).end();
    if block.kind != BlockKind::Start {
        return end;
    }
    if !program[block.procedure].is_main_body {
        return document.header_end(block.procedure);
    }
    match document.line_number(end).checked_sub(1).and_then(|above| document.lines.line(above)) {
        Some(above) if above.is_empty() => above.start(),
        _ => end,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::drawn;
    use expect_test::expect;

    fn hinted(text: &str, wanted: Wanted) -> String {
        let document = Document::new(text);
        let hints = hints(&document, document.whole(), wanted, usize::MAX).into_iter();
        drawn(
            text,
            hints.map(|hint| {
                (TextRange::empty(hint.offset), hint.parts.into_iter().map(|part| part.text).collect())
            }),
        )
    }

    #[test]
    fn by_default_each_block_has_its_label_and_only_jumps_are_shown() {
        let text = "\ncall p\nprocedure p\n  if x then\n    y += 1\n  else\n    skip\n  fi y\n";
        expect![[r#"
            ‹ℓ1 start›
            call p‹ℓ2›‹ℓ3 stop›
            procedure p‹ℓ4 start›
              if x‹ℓ5›‹→6|7› then
                y += 1‹ℓ6›‹→8›
              else
                skip‹ℓ7›
              fi y‹ℓ8›‹ℓ9 stop›
        "#]]
        .assert_eq(&hinted(text, Wanted::default()));
    }

    #[test]
    fn labels_and_edges_are_chosen_apart() {
        assert_eq!(hinted("skip", Wanted { labels: false, edges: Edges::All }), "‹→2›skip‹→3›");
        assert_eq!(hinted("if x fi x", Wanted { labels: false, edges: Edges::None }), "if x fi x");
    }
}
