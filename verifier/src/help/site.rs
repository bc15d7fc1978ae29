//! The `fi` or the `delocal` at a place in the text, which may have no expression yet.

use super::{indentation, line_before};
use janus_analysis::Analysis;
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Edit, SyntaxKind, SyntaxNode, TextRange, TextSize};

pub(super) struct Site {
    pub construct: Construct,
    /// From the keyword, or the variable's type, to the end of the expression.
    pub range: TextRange,
    /// What an expression replaces.
    hole: TextRange,
    /// What must be written before it.
    prefix: String,
}

pub(super) enum Construct {
    Fi(ast::IfStmt),
    Delocal,
}

/// The range of the `fi`, or the `delocal` of an integer, that `offset` is in or just after. This runs nothing.
pub fn assertion_at(analysis: &Analysis, offset: TextSize) -> Option<TextRange> {
    Some(Site::at(analysis, offset)?.range)
}

impl Site {
    pub(super) fn at(analysis: &Analysis, offset: TextSize) -> Option<Site> {
        let source = &analysis.program.source;
        // The cursor may be in the space after a bare `fi`.
        let before = source.get(..usize::from(offset))?.trim_end_matches([' ', '\t']);
        let root = analysis.parse.syntax();
        for offset in [offset, TextSize::of(before)] {
            for token in root.token_at_offset(offset) {
                if let Some(site) = token.parent_ancestors().find_map(|node| Site::of(source, node, offset)) {
                    return Some(site);
                }
            }
        }
        None
    }

    fn of(source: &str, node: SyntaxNode, offset: TextSize) -> Option<Site> {
        if let Some(conditional) = ast::IfStmt::cast(node.clone()) {
            return Site::of_if(source, conditional).filter(|site| site.range.contains_inclusive(offset));
        }
        let list = ast::LocalStmt::cast(node)?;
        list.token(SyntaxKind::DelocalKw)?;
        let item = list.declarations().find(|item| offset <= item.range().end())?;
        if item.sizes().next().is_some() || item.token(SyntaxKind::StackKw).is_some() {
            return None;
        }
        let (hole, prefix) = match item.value() {
            Some(value) => (value.range(), ""),
            None if item.token(SyntaxKind::Eq).is_some() => (spaces_after(source, item.range().end()), " "),
            None => (TextRange::empty(item.range().end()), " = "),
        };
        Some(Site { construct: Construct::Delocal, range: item.range(), hole, prefix: prefix.to_owned() })
    }

    fn of_if(source: &str, conditional: ast::IfStmt) -> Option<Site> {
        let whole = conditional.range();
        let (range, hole, prefix) = match (conditional.token(SyntaxKind::FiKw), conditional.parts().closing) {
            (Some(fi), Some(closing)) => {
                (fi.text_range().cover(closing.range()), closing.range(), String::new())
            }
            (Some(fi), None) => {
                (fi.text_range(), spaces_after(source, fi.text_range().end()), " ".to_owned())
            }
            // The error of a missing `fi` is on its `if`.
            (None, _) => {
                let line = Edit::line_after(source, whole.end(), whole.start(), "fi ");
                (conditional.token(SyntaxKind::IfKw)?.text_range(), line.range, line.text)
            }
        };
        Some(Site { construct: Construct::Fi(conditional), range, hole, prefix })
    }

    pub(super) fn fill(&self, expression: &str) -> Edit {
        Edit::replace(self.hole, format!("{}{expression}", self.prefix))
    }

    /// Where the expression starts after `fill`.
    pub(super) fn start(&self) -> TextSize {
        self.hole.start() + TextSize::of(&self.prefix)
    }

    /// Adds a statement at the end of a part of the `if`, which ends before `closer`.
    pub(super) fn append(source: &str, part: Option<&ast::Block>, closer: TextSize, statement: &str) -> Edit {
        let line = line_before(source, closer);
        if !line.trim().is_empty() {
            return Edit::insert(closer, format!("{statement} "));
        }
        let deeper = format!("{line}{}", if line.contains('\t') { "\t" } else { "    " });
        let own =
            part.map(|part| indentation(source, part.range().start())).filter(|own| own.len() > line.len());
        let text = format!("{}{statement}{}", own.unwrap_or(&deeper), janus_syntax::line_ending(source));
        Edit::insert(closer - TextSize::of(line), text)
    }
}

/// The spaces that end the line at `offset`. Those before a comment stay.
fn spaces_after(source: &str, offset: TextSize) -> TextRange {
    let rest = &source[usize::from(offset)..];
    let after = rest.trim_start_matches([' ', '\t']);
    if after.is_empty() || after.starts_with(['\n', '\r']) {
        return TextRange::at(offset, TextSize::of(rest) - TextSize::of(after));
    }
    TextRange::empty(offset)
}
