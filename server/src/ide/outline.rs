//! The procedures and variables of a document, as a tree.

use super::Document;
use janus_analysis::{ProcedureId, Program, Type, VariableId, VariableKind};
use janus_syntax::TextRange;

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
    let mut symbols = Vec::new();
    let named = program.variables().filter(|&id| program[id].kind != VariableKind::Temporary);
    for id in named.take(MOST_SYMBOLS - procedures.len()) {
        match program[id].owner {
            Some(owner) => procedures[owner.index()].children.push(variable_symbol(program, id)),
            None => symbols.push(variable_symbol(program, id)),
        }
    }
    procedures.retain(|procedure| !procedure.name.is_empty() && !procedure.range.is_empty());
    symbols.append(&mut procedures);
    symbols
}

pub(crate) fn procedure_symbol(document: &Document, id: ProcedureId) -> Symbol {
    let procedure = &document.program()[id];
    Symbol {
        name: procedure.name.to_string(),
        detail: document.signature(id)[procedure.name.len()..].to_owned(),
        kind: SymbolKind::Procedure,
        range: procedure.range,
        name_range: procedure.name_range,
        children: Vec::new(),
    }
}

fn variable_symbol(program: &Program, id: VariableId) -> Symbol {
    let variable = &program[id];
    let kind = match variable.ty {
        Type::Int(_) => SymbolKind::Variable,
        Type::Array { .. } | Type::Sparse(_) | Type::Stack => SymbolKind::Array,
    };
    Symbol {
        name: variable.name.to_string(),
        detail: program.signature(id),
        kind: if variable.constant { SymbolKind::Constant } else { kind },
        range: variable.range,
        name_range: variable.range,
        children: Vec::new(),
    }
}

/// Whether the letters of `query` occur in `name` in order, in any case.
pub(crate) fn matches(name: &str, query: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_are_the_children_of_their_procedure() {
        let mut lines = Vec::new();
        for symbol in symbols(&Document::new("procedure p(int a[]) skip procedure main() int x stack s")) {
            let children: Vec<String> = symbol.children.into_iter().map(|child| child.detail).collect();
            lines.push(format!("{}{}: {}", symbol.name, symbol.detail, children.join(", ")));
        }
        assert_eq!(lines, ["p(int a[]): int a[]", "main(): int x, stack s"]);
    }

    #[test]
    fn the_limit_counts_children() {
        let procedure = |number| format!("procedure p{number}(int a, int b, int c, int d) skip\n");
        let symbols = symbols(&Document::new(&(0..11_000).map(procedure).collect::<String>()));
        let children: usize = symbols.iter().map(|symbol| symbol.children.len()).sum();
        assert_eq!((symbols.len(), children), (11_000, MOST_SYMBOLS - 11_000));
    }
}
