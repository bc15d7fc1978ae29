//! Outlines and call hierarchies.

use super::View;
use crate::ide::calls::{CallKind, Calls};
use crate::ide::outline::{self, Symbol, SymbolKind};
use janus_analysis::ProcedureId;
use janus_syntax::TextRange;
use tower_lsp::lsp_types as lsp;

impl View<'_> {
    pub(crate) fn outline(self, symbols: Vec<Symbol>) -> lsp::DocumentSymbolResponse {
        if self.abilities.nests_symbols {
            return lsp::DocumentSymbolResponse::Nested(self.nested_symbols(symbols));
        }
        let mut flat = Vec::new();
        for symbol in &symbols {
            flat.push(self.flat_symbol(symbol, symbol.range, None));
            for child in &symbol.children {
                flat.push(self.flat_symbol(child, child.range, Some(&symbol.name)));
            }
        }
        lsp::DocumentSymbolResponse::Flat(flat)
    }

    #[expect(deprecated, reason = "the protocol's type has the field")]
    fn nested_symbols(self, symbols: Vec<Symbol>) -> Vec<lsp::DocumentSymbol> {
        let convert = |symbol: Symbol| lsp::DocumentSymbol {
            name: symbol.name,
            detail: Some(symbol.detail),
            kind: symbol_kind(symbol.kind),
            range: self.range(symbol.range),
            selection_range: self.range(symbol.name_range),
            children: if symbol.children.is_empty() {
                None
            } else {
                Some(self.nested_symbols(symbol.children))
            },
            tags: None,
            deprecated: None,
        };
        symbols.into_iter().map(convert).collect()
    }

    #[expect(deprecated, reason = "the protocol's type has the field")]
    pub(crate) fn flat_symbol(
        self,
        symbol: &Symbol,
        range: TextRange,
        owner: Option<&str>,
    ) -> lsp::SymbolInformation {
        lsp::SymbolInformation {
            name: symbol.name.clone(),
            kind: symbol_kind(symbol.kind),
            location: self.location(range),
            container_name: owner.map(str::to_owned),
            tags: None,
            deprecated: None,
        }
    }

    pub(crate) fn call_item(self, procedure: ProcedureId) -> lsp::CallHierarchyItem {
        let symbol = outline::procedure_symbol(self.document, procedure);
        lsp::CallHierarchyItem {
            name: if symbol.name.is_empty() { "procedure".to_owned() } else { symbol.name },
            kind: lsp::SymbolKind::FUNCTION,
            detail: Some(symbol.detail),
            uri: self.uri.clone(),
            range: self.range(symbol.range),
            selection_range: self.range(symbol.name_range),
            tags: None,
            data: None,
        }
    }

    pub(crate) fn calls(self, calls: Calls) -> (lsp::CallHierarchyItem, Vec<lsp::Range>) {
        let keyword = match calls.kind {
            CallKind::Call => "call",
            CallKind::Uncall => "uncall",
        };
        let item =
            lsp::CallHierarchyItem { detail: Some(keyword.to_owned()), ..self.call_item(calls.procedure) };
        (item, calls.names.into_iter().map(|name| self.range(name)).collect())
    }
}

fn symbol_kind(kind: SymbolKind) -> lsp::SymbolKind {
    match kind {
        SymbolKind::Procedure => lsp::SymbolKind::FUNCTION,
        SymbolKind::Variable => lsp::SymbolKind::VARIABLE,
        SymbolKind::Array => lsp::SymbolKind::ARRAY,
        SymbolKind::Struct => lsp::SymbolKind::STRUCT,
        SymbolKind::Field => lsp::SymbolKind::FIELD,
        SymbolKind::Constant => lsp::SymbolKind::CONSTANT,
    }
}
