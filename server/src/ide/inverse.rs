//! The inverse program as a text of its own, with the labels that the debugger reports during an uncall.

use super::Document;
use janus_analysis::{Action, Analysis, BlockKind, Body, Label};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Options, TextRange};
use rustc_hash::FxHashMap;

pub(crate) struct Inverse {
    pub text: String,
    /// Each block of each inverse body, in order of label, with its place in `text`.
    pub blocks: Vec<(Label, TextRange)>,
}

pub(crate) fn inverse(document: &Document) -> Result<Inverse, String> {
    let parse = &document.analysis.parse;
    let text = janus_syntax::invert_program(parse).ok_or_else(|| syntax_problem(document))?;
    let options = Options { dialect: Some(parse.dialect), ints: Some(parse.ints) };
    let inverted = janus_analysis::analyse(&text, options);

    let mut blocks = Vec::new();
    for (original, written) in document.program().procedures().zip(inverted.program.procedures()) {
        let written_body = inverted.program.body(written, false);
        let places: FxHashMap<Rank, Label> = ranks(&inverted, written_body).into_iter().collect();
        for (rank, label) in ranks(&document.analysis, document.program().body(original, true)) {
            let place = places.get(&rank).copied().unwrap_or(written_body.start);
            blocks.push((label, inverted.program.range(place)));
        }
    }
    blocks.sort_by_key(|&(label, _)| label);
    Ok(Inverse { text, blocks })
}

fn syntax_problem(document: &Document) -> String {
    let errors = document.analysis.parse.errors.iter().filter(|error| error.is_error());
    match errors.min_by_key(|error| error.range.start()) {
        Some(error) => {
            let line = document.line_number(error.range.start()) + 1;
            format!("The program has a syntax error on line {line}: {}", error.message)
        }
        None => "The program has no inverse that can be written.".to_owned(),
    }
}

/// An inverse body and its text have the same blocks, but only within a group are they in the same order:
/// the inverse of an `iterate` counts before its body, and its text counts after.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Group {
    Written,
    /// The blocks that the head of the body's nth `iterate` stands for.
    Iterate(usize),
    /// The checks that the ancillas of `main` are restored.
    Restored,
}

/// A group, and a position in it.
type Rank = (Group, usize);

fn ranks(analysis: &Analysis, body: &Body) -> Vec<(Rank, Label)> {
    let mut iterates = FxHashMap::default();
    let mut counts = FxHashMap::default();
    let mut ranks = Vec::new();
    for label in body.labels() {
        let group = if matches!(analysis.program.action(label), Action::Restored(_)) {
            Group::Restored
        } else if let Some(iterate) = owning_iterate(analysis, label) {
            let next = iterates.len();
            Group::Iterate(*iterates.entry(iterate).or_insert(next))
        } else {
            Group::Written
        };
        let count = counts.entry(group).or_insert(0);
        ranks.push(((group, *count), label));
        *count += 1;
    }
    ranks
}

fn owning_iterate(analysis: &Analysis, label: Label) -> Option<TextRange> {
    if matches!(analysis.program[label].kind, BlockKind::Start | BlockKind::Stop) {
        return None;
    }
    let element = analysis.parse.syntax().covering_element(analysis.program.range(label));
    let statement = element.ancestors().find_map(ast::Stmt::cast)?;
    let ast::Stmt::Iterate(iterate) = statement else { return None };
    Some(iterate.range())
}

#[cfg(test)]
mod tests {
    use super::*;
    use expect_test::{Expect, expect};

    /// Each block as it runs, and the text that it points at.
    fn check(text: &str, expected: Expect) {
        let document = Document::new(text);
        let inverse = inverse(&document).unwrap();
        let mut lines = String::new();
        for (label, range) in inverse.blocks {
            lines += &format!("ℓ{label} {} at ‹{}›\n", document.program().text(label), &inverse.text[range]);
        }
        expected.assert_eq(&lines);
    }

    #[test]
    fn blocks_have_the_labels_of_the_inverse_bodies() {
        check(
            "call p\nprocedure p\n  x += 1\n  if x then y -= 2 fi y\n",
            expect![[r#"
            ℓ10 start at ‹p›
            ℓ11 y at ‹y›
            ℓ12 y += 2 at ‹y += 2›
            ℓ13 x at ‹x›
            ℓ14 x -= 1 at ‹x -= 1›
            ℓ15 stop at ‹›
            ℓ16 start at ‹›
            ℓ17 uncall p at ‹call p›
            ℓ18 stop at ‹›
        "#]],
        );
    }

    #[test]
    fn the_blocks_of_an_iterate_point_at_its_head() {
        check(
            "procedure p(int x)\n  iterate int i = 0 to 3\n    x += i\n    x *= 2\n  end\n",
            expect![[r#"
            ℓ10 start at ‹p›
            ℓ11 local int i = 3 + 1 at ‹iterate›
            ℓ12 i = 3 + 1 at ‹int i = 3›
            ℓ13 i -= 1 at ‹end›
            ℓ14 x /= 2 at ‹x /= 2›
            ℓ15 x -= i at ‹x -= i›
            ℓ16 i = 0 at ‹to 0›
            ℓ17 delocal int i = 0 at ‹end›
            ℓ18 stop at ‹›
        "#]],
        );
    }

    #[test]
    fn a_syntax_error_is_named() {
        let problem = inverse(&Document::new("x += 1\ny += )")).err().unwrap();
        assert!(problem.starts_with("The program has a syntax error on line 2: "), "{problem}");
    }
}
