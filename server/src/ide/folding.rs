//! The lines that can be folded away.

use super::Document;
use janus_syntax::{SyntaxElement, SyntaxKind, TextSize};

#[derive(Debug, PartialEq)]
pub(crate) struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub is_comment: bool,
}

/// A closing keyword stays visible, since its assertion is half of the statement.
pub(crate) fn folds(document: &Document) -> Vec<Fold> {
    let mut folds: Vec<Fold> = Vec::new();
    let mut follows_comment = false;
    for element in document.analysis.parse.syntax().descendants_with_tokens() {
        if element.kind() == SyntaxKind::Whitespace {
            continue;
        }
        let is_comment = element.kind() == SyntaxKind::Comment;
        if let Some(start) = fold_start(document, &element) {
            let first_line = document.line_number(start);
            let last_line = document.line_number(element.text_range().end());
            match folds.last_mut() {
                // Comments on consecutive lines fold as one.
                Some(above) if is_comment && follows_comment && above.last_line + 1 == first_line => {
                    above.last_line = last_line;
                }
                _ => folds.push(Fold { first_line, last_line, is_comment }),
            }
        }
        follows_comment = is_comment;
    }
    folds.retain(|fold| fold.last_line > fold.first_line);
    folds
}

/// A part of a statement folds into the line of its keyword.
fn fold_start(document: &Document, element: &SyntaxElement) -> Option<TextSize> {
    let (kind, start) = (element.kind(), element.text_range().start());
    if matches!(
        kind,
        SyntaxKind::Procedure | SyntaxKind::StructDef | SyntaxKind::ArrayExpr | SyntaxKind::Comment
    ) {
        return Some(start);
    }
    if kind != SyntaxKind::Block
        || matches!(element.parent()?.kind(), SyntaxKind::Procedure | SyntaxKind::File)
    {
        return None;
    }
    Some(document.code_before(start)?.text_range().start())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_procedures_and_branches_fold() {
        let text = "// One.
                    // Two.
                    procedure p(int a)
                        if a then
                            skip
                        else
                            skip
                        fi a";
        let folds = folds(&Document::new(text));
        let lines: Vec<_> =
            folds.iter().map(|fold| (fold.first_line..=fold.last_line, fold.is_comment)).collect();
        assert_eq!(lines, [(0..=1, true), (2..=7, false), (3..=4, false), (5..=6, false)]);
    }
}
