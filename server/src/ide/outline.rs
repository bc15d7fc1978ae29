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
    Struct,
    Field,
}

/// At most [`MOST_SYMBOLS`], children included. Variables are left out before procedures.
pub(crate) fn symbols(document: &Document) -> Vec<Symbol> {
    let program = document.program();
    let mut procedures: Vec<Symbol> =
        program.procedures().take(MOST_SYMBOLS).map(|id| procedure_symbol(document, id)).collect();
    let mut room = MOST_SYMBOLS - procedures.len();
    let mut symbols = definition_symbols(program, &mut room);
    let named = program
        .variables()
        .filter(|&id| program[id].kind != VariableKind::Temporary && program.head(id) == id);
    for id in named.take(room) {
        match program[id].owner {
            Some(owner) => procedures[owner.index()].children.push(variable_symbol(program, id)),
            None => symbols.push(variable_symbol(program, id)),
        }
    }
    procedures.retain(|procedure| !procedure.name.is_empty() && !procedure.range.is_empty());
    symbols.append(&mut procedures);
    symbols.sort_by_key(|symbol| symbol.range.start());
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

/// The structs with their fields, and the `#define`s. Each takes one of `room`.
fn definition_symbols(program: &Program, room: &mut usize) -> Vec<Symbol> {
    let symbol = |name: &str, detail: String, kind, range, name_range| Symbol {
        name: name.to_owned(),
        detail,
        kind,
        range,
        name_range,
        children: Vec::new(),
    };
    let mut symbols = Vec::new();
    for structure in program.structs() {
        let Some(left) = room.checked_sub(1 + structure.fields.len()) else { break };
        *room = left;
        let mut whole =
            symbol(&structure.name, String::new(), SymbolKind::Struct, structure.range, structure.name_range);
        for field in &structure.fields {
            let detail = program.declare(&field.ty, &field.name);
            whole.children.push(symbol(
                &field.name,
                detail,
                SymbolKind::Field,
                field.name_range,
                field.name_range,
            ));
        }
        symbols.push(whole);
    }
    for define in program.defines().iter().take(*room) {
        *room -= 1;
        let detail =
            program.source[TextRange::new(define.name_range.end(), define.range.end())].trim().to_owned();
        symbols.push(symbol(&define.name, detail, SymbolKind::Constant, define.range, define.name_range));
    }
    symbols
}

fn variable_symbol(program: &Program, id: VariableId) -> Symbol {
    let variable = &program[id];
    let kind = match variable.ty {
        _ if program.record_of(id).is_some() => SymbolKind::Variable,
        Type::Int(_) => SymbolKind::Variable,
        Type::Array { .. } | Type::Sparse(_) | Type::Stack => SymbolKind::Array,
    };
    Symbol {
        name: program.written_name(id).to_owned(),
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
