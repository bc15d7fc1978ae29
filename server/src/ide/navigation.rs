//! Definitions, references and highlights.

use super::*;
use janus_analysis::{Access, Symbol};
use janus_syntax::SyntaxKind::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Highlight {
    Read,
    Write,
    Other,
}

pub(crate) fn definition(document: &Document, offset: TextSize) -> Option<TextRange> {
    Some(declaration(document, document.occurrence_at(offset)?.symbol))
}

fn declaration(document: &Document, symbol: Symbol) -> TextRange {
    match symbol {
        Symbol::Variable(id) => document.program()[id].range,
        Symbol::Procedure(id) => document.program()[id].name_range,
    }
}

pub(crate) fn references(document: &Document, offset: TextSize, with_declaration: bool) -> Vec<TextRange> {
    occurrences(document, offset)
        .filter(|name| with_declaration || name.access != Access::Declare)
        .map(|name| name.range)
        .collect()
}

pub(super) fn occurrences(document: &Document, offset: TextSize) -> impl Iterator<Item = &Occurrence> {
    let symbol = document.occurrence_at(offset).map(|name| name.symbol);
    document.analysis.occurrences.iter().filter(move |name| Some(name.symbol) == symbol)
}

/// A name's occurrences, or the keywords that belong to the one at `offset`.
pub(crate) fn highlights(document: &Document, offset: TextSize) -> Vec<(TextRange, Highlight)> {
    let kind = |name: &Occurrence| match (name.symbol, name.access) {
        (Symbol::Procedure(_), _) => Highlight::Other,
        (_, Access::Read) => Highlight::Read,
        _ => Highlight::Write,
    };
    let names = occurrences(document, offset).map(|name| (name.range, kind(name)));
    let keywords = document.token_at(offset).and_then(|token| matching_keywords(document, &token));
    names.chain(keywords.into_iter().flatten().map(|keyword| (keyword, Highlight::Other))).collect()
}

fn matching_keywords(document: &Document, token: &SyntaxToken) -> Option<Vec<TextRange>> {
    let statement = token.parent().filter(|_| token.kind().is_keyword())?;
    match statement.kind() {
        IfStmt | LoopStmt | IterateStmt => {
            let keywords = statement.children_with_tokens().filter(|child| child.kind().is_keyword());
            Some(keywords.map(|keyword| keyword.text_range()).collect())
        }
        LocalStmt => {
            let list = ast::LocalStmt::cast(statement)?;
            let names = list.declarations().filter_map(|declaration| declaration.name());
            let ends = names.flat_map(|name| ends_of_local(document, name.text_range().start()));
            let mut keywords: Vec<_> =
                ends.filter_map(|end| Some(end.syntax().first_token()?.text_range())).collect();
            keywords.sort_by_key(|keyword| keyword.start());
            keywords.dedup();
            Some(keywords)
        }
        _ => None,
    }
}

/// The `local` and the `delocal` of the variable at `offset`.
fn ends_of_local(document: &Document, offset: TextSize) -> impl Iterator<Item = ast::LocalStmt> {
    let ends =
        occurrences(document, offset).filter(|name| matches!(name.access, Access::Declare | Access::Delocal));
    ends.filter_map(|name| {
        document.token_before(name.range.end())?.parent_ancestors().find_map(ast::LocalStmt::cast)
    })
}
