//! Definitions, references, highlights, and widening a selection.

use super::Document;
use janus_analysis::{Access, Occurrence, Symbol};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{SyntaxKind, TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Highlight {
    Read,
    Write,
    Other,
}

pub(crate) fn definition(document: &Document, offset: TextSize) -> Option<TextRange> {
    if let Some(&declaration) = document.counter_mentions(offset).first() {
        return Some(declaration);
    }
    Some(match document.occurrence_at(offset)?.symbol {
        Symbol::Variable(id) => document.program()[id].range,
        Symbol::Procedure(id) => document.program()[id].name_range,
        Symbol::Struct(id) => document.program()[id].name_range,
        Symbol::Field(id) => document.program()[id].name_range,
        Symbol::Define(id) => document.program()[id].name_range,
    })
}

/// The declaration of the name at `offset`, and its uses.
pub(crate) fn mentions(document: &Document, offset: TextSize) -> Vec<TextRange> {
    occurrences(document, offset).map(|name| name.range).chain(document.counter_mentions(offset)).collect()
}

pub(crate) fn uses(document: &Document, offset: TextSize) -> Vec<TextRange> {
    occurrences(document, offset)
        .filter(|name| name.access != Access::Declare)
        .map(|name| name.range)
        .chain(document.counter_mentions(offset).into_iter().skip(1))
        .collect()
}

pub(super) fn occurrences(document: &Document, offset: TextSize) -> impl Iterator<Item = &Occurrence> {
    let symbol = document.occurrence_at(offset).map(|name| name.symbol);
    let all = document.analysis.occurrences.iter().chain(&document.clause_names);
    let mut same: Vec<&Occurrence> = all.filter(|name| Some(name.symbol) == symbol).collect();
    same.sort_by_key(|name| name.range.start());
    same.into_iter()
}

/// A name's occurrences, or the keywords that belong to the one at `offset`.
pub(crate) fn highlights(document: &Document, offset: TextSize) -> Vec<(TextRange, Highlight)> {
    let mut highlights = Vec::new();
    for name in occurrences(document, offset) {
        let kind = match name.symbol {
            Symbol::Procedure(_) | Symbol::Struct(_) | Symbol::Define(_) => Highlight::Other,
            Symbol::Variable(_) | Symbol::Field(_) if name.access == Access::Read => Highlight::Read,
            Symbol::Variable(_) | Symbol::Field(_) => Highlight::Write,
        };
        highlights.push((name.range, kind));
    }
    highlights.extend(document.counter_mentions(offset).into_iter().map(|range| (range, Highlight::Read)));
    for keyword in matching_keywords(document, offset).unwrap_or_default() {
        highlights.push((keyword, Highlight::Other));
    }
    highlights
}

fn matching_keywords(document: &Document, offset: TextSize) -> Option<Vec<TextRange>> {
    let keyword = document.token_at(offset).filter(|token| token.kind().is_keyword())?;
    match ast::Stmt::cast(keyword.parent()?)? {
        statement @ (ast::Stmt::If(_) | ast::Stmt::Loop(_) | ast::Stmt::Iterate(_)) => {
            let keywords =
                statement.syntax().children_with_tokens().filter(|child| child.kind().is_keyword());
            Some(keywords.map(|keyword| keyword.text_range()).collect())
        }
        ast::Stmt::Local(list) => Some(ends_of_locals(document, &list)),
        ast::Stmt::Update(_)
        | ast::Stmt::Swap(_)
        | ast::Stmt::Call(_)
        | ast::Stmt::Skip(_)
        | ast::Stmt::Decl(_)
        | ast::Stmt::Stack(_)
        | ast::Stmt::Assert(_)
        | ast::Stmt::Error(_)
        | ast::Stmt::Print(_)
        | ast::Stmt::Read(_) => None,
    }
}

/// The `local` and `delocal` keywords of all the variables of a list.
fn ends_of_locals(document: &Document, list: &ast::LocalStmt) -> Vec<TextRange> {
    let mut keywords = Vec::new();
    for name in list.declarations().filter_map(|declaration| declaration.name()) {
        for mention in occurrences(document, name.text_range().start()) {
            if matches!(mention.access, Access::Declare | Access::Delocal) {
                keywords.extend(keyword_of_list(document, mention.range));
            }
        }
    }
    keywords.sort_by_key(|keyword: &TextRange| keyword.start());
    keywords.dedup();
    keywords
}

fn keyword_of_list(document: &Document, name: TextRange) -> Option<TextRange> {
    let list = document.token_before(name.end())?.parent_ancestors().find_map(ast::LocalStmt::cast)?;
    Some(list.syntax().first_token()?.text_range())
}

/// The ranges around `offset`, innermost first.
pub(crate) fn selections(document: &Document, offset: TextSize) -> Vec<TextRange> {
    let Some(token) = document.token_at(offset) else { return vec![document.whole()] };
    let mut ranges = Vec::new();
    if token.kind() != SyntaxKind::Whitespace {
        ranges.push(token.text_range());
    }
    ranges.extend(token.parent_ancestors().map(|node| node.text_range()));
    ranges.dedup();
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::{drawn, with_cursor};
    use expect_test::{Expect, expect};

    #[test]
    fn definitions_and_uses_follow_scopes() {
        let (document, cursor) =
            with_cursor("procedure p(int x) x += 1 procedure main() int x call p(x$0) x -= 1");
        let mut marks = vec![(definition(&document, cursor).unwrap(), " defined".to_owned())];
        marks.extend(uses(&document, cursor).into_iter().map(|range| (range, String::new())));
        expect!["procedure p(int x) x += 1 procedure main() int ‹x defined› call p(‹x›) ‹x› -= 1"]
            .assert_eq(&drawn(document.text(), marks));
        assert_eq!(mentions(&document, cursor).len(), 3);
    }

    fn check_highlights(marked: &str, expected: Expect) {
        let (document, cursor) = with_cursor(marked);
        let marks =
            highlights(&document, cursor).into_iter().map(|(range, kind)| (range, format!(" {kind:?}")));
        expected.assert_eq(&drawn(document.text(), marks));
    }

    #[test]
    fn an_argument_is_written_if_the_callee_changes_it() {
        check_highlights(
            "procedure p(int x, int y) call q($0x, y) call q(y, x) procedure q(int a, int b) a += b",
            expect![
                "procedure p(int ‹x Write›, int y) call q(‹x Write›, y) call q(y, ‹x Read›) procedure q(int a, int b) a += b"
            ],
        );
    }

    #[test]
    fn a_keyword_highlights_its_partners() {
        check_highlights(
            "if a then if b then skip fi b else skip f$0i a",
            expect!["‹if Other› a ‹then Other› if b then skip fi b ‹else Other› skip ‹fi Other› a"],
        );
        check_highlights(
            "$0from a loop skip until b",
            expect!["‹from Other› a ‹loop Other› skip ‹until Other› b"],
        );
        check_highlights(
            "procedure main() lo$0cal int a local int b delocal int b delocal int a",
            expect!["procedure main() ‹local Other› int a local int b delocal int b ‹delocal Other› int a"],
        );
    }

    #[test]
    fn a_selection_widens_along_the_tree() {
        let (document, cursor) = with_cursor("skip a[1] += $01 + 2");
        let texts: Vec<_> =
            selections(&document, cursor).into_iter().map(|range| &document.text()[range]).collect();
        assert_eq!(texts, ["1", "1 + 2", "a[1] += 1 + 2", "skip a[1] += 1 + 2"]);
    }
}
