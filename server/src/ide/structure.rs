//! The outline, folding, selection ranges and code lenses.

use super::*;
use janus_syntax::SyntaxKind::*;
use std::string::String;

/// In one answer. A symbol takes several times the memory of other items.
pub(super) const MOST_SYMBOLS: usize = 50_000;

#[derive(Debug)]
pub(crate) struct Symbol {
    pub name: String,
    pub detail: String,
    pub kind: SymbolKind,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SymbolKind {
    Procedure,
    Variable,
    Array,
    Constant,
}

/// At most [`MOST_SYMBOLS`], children included. Variables are left out before procedures.
pub(crate) fn symbols(document: &Document) -> Vec<Symbol> {
    let program = document.program();
    let mut procedures: Vec<Symbol> =
        program.procedures().take(MOST_SYMBOLS).map(|id| procedure_symbol(document, id)).collect();
    let mut globals = Vec::new();
    let named = program.variables().filter(|&id| program[id].kind != VariableKind::Temporary);
    for id in named.take(MOST_SYMBOLS - procedures.len()) {
        let variable = &program[id];
        let kind = match variable.ty {
            _ if variable.constant => SymbolKind::Constant,
            janus_analysis::Type::Int(_) => SymbolKind::Variable,
            _ => SymbolKind::Array,
        };
        let (name, range) = (variable.name.to_string(), variable.range);
        let symbol = Symbol {
            name,
            detail: program.signature(id),
            kind,
            range,
            name_range: range,
            children: Vec::new(),
        };
        variable.owner.map_or(&mut globals, |owner| &mut procedures[owner.index()].children).push(symbol);
    }
    procedures.retain(|procedure| !procedure.name.is_empty() && !procedure.range.is_empty());
    globals.into_iter().chain(procedures).collect()
}

pub(crate) fn procedure_symbol(document: &Document, id: ProcedureId) -> Symbol {
    let janus_analysis::Procedure { name, range, name_range, .. } = &document.program()[id];
    let detail = document.signature(id)[name.len()..].to_owned();
    Symbol {
        name: name.to_string(),
        detail,
        kind: SymbolKind::Procedure,
        range: *range,
        name_range: *name_range,
        children: Vec::new(),
    }
}

/// Whether the letters of `query` occur in `name` in order, in any case.
pub(crate) fn matches(name: &str, query: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
}

#[derive(Debug, PartialEq)]
pub(crate) struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub is_comment: bool,
}

/// A closing keyword stays visible, since its assertion is half of the statement.
pub(crate) fn folds(document: &Document) -> Vec<Fold> {
    let mut folds: Vec<Fold> = Vec::new();
    let mut comment_run: Option<usize> = None;
    for element in document.analysis.parse.syntax().descendants_with_tokens() {
        let (range, kind) = (element.text_range(), element.kind());
        let start = match kind {
            Procedure | ArrayExpr | Comment => range.start(),
            Block if element.parent().is_some_and(|parent| !matches!(parent.kind(), Procedure | File)) => {
                document
                    .code_before(range.start())
                    .map_or(range.start(), |keyword| keyword.text_range().start())
            }
            Whitespace => continue,
            _ => {
                comment_run = None;
                continue;
            }
        };
        let fold = Fold {
            first_line: document.line_number(start),
            last_line: document.line_number(range.end()),
            is_comment: kind == Comment,
        };
        match comment_run
            .map(|run| &mut folds[run])
            .filter(|run| fold.is_comment && run.last_line + 1 == fold.first_line)
        {
            Some(run) => run.last_line = fold.last_line,
            None => {
                comment_run = fold.is_comment.then_some(folds.len());
                folds.push(fold);
            }
        }
    }
    folds.retain(|fold| fold.last_line > fold.first_line);
    folds
}

/// The ranges around `offset`, innermost first.
pub(crate) fn selections(document: &Document, offset: TextSize) -> Vec<TextRange> {
    let Some(token) = document.token_at(offset) else { return vec![document.whole()] };
    let own = (token.kind() != Whitespace).then(|| token.text_range());
    let mut ranges: Vec<_> =
        own.into_iter().chain(token.parent_ancestors().map(|node| node.text_range())).collect();
    ranges.dedup();
    ranges
}
