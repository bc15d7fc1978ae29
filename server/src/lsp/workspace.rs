//! Symbols of the open documents and of the Janus files in the workspace's folders.

use super::to_proto::View;
use super::{Backend, internal_error};
use crate::ide::{Document, outline};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{SymbolInformation, Url};

/// A workspace may be a whole home folder, so the search is bounded.
const MOST_BYTES: usize = 8 << 20;
const MOST_SYMBOLS: usize = 2_000;

impl Backend {
    pub(super) async fn workspace_symbols(&self, query: String) -> Result<Vec<SymbolInformation>> {
        let open = self.state().documents.uris();
        let mut symbols = Vec::new();
        for uri in &open {
            let query = query.clone();
            let found = self.query(uri.clone(), move |_, view| Some(matching(view, &query))).await?;
            symbols.extend(found.unwrap_or_default());
        }
        let backend = self.clone();
        let search = self.scheduler.compute(move |_| Some(backend.search_closed_files(&open, &query)));
        symbols.extend(search.await.map_err(internal_error)?);
        symbols.truncate(MOST_SYMBOLS);
        Ok(symbols)
    }

    fn search_closed_files(&self, open: &[Url], query: &str) -> Vec<SymbolInformation> {
        let folders = self.state().folders.clone();
        let mut symbols = Vec::new();
        let mut bytes = 0;
        for (uri, text) in self.scheduler.host.closed_files(&folders, open) {
            bytes += text.len();
            if bytes > MOST_BYTES || symbols.len() >= MOST_SYMBOLS {
                break;
            }
            let view = View {
                document: &Document::new(&text),
                uri: &uri,
                version: None,
                abilities: self.abilities(),
            };
            symbols.extend(matching(view, query));
        }
        symbols
    }
}

/// Procedures and the variables of the store.
fn matching(view: View, query: &str) -> Vec<SymbolInformation> {
    let symbols = outline::symbols(view.document);
    let mut candidates: Vec<_> = symbols.iter().map(|symbol| (symbol, None)).collect();
    for main in symbols.iter().filter(|symbol| symbol.name == "main") {
        candidates.extend(main.children.iter().map(|child| (child, Some(main.name.as_str()))));
    }
    candidates.retain(|(symbol, _)| outline::matches(&symbol.name, query));
    candidates.truncate(MOST_SYMBOLS);
    candidates.into_iter().map(|(symbol, owner)| view.flat_symbol(symbol, symbol.name_range, owner)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lsp::editor::Editor;
    use serde_json::json;

    #[test]
    fn symbols_come_from_the_open_document_and_then_from_the_hosts_files() {
        let mut editor = Editor::new();
        let file = (Url::parse("memory:two").unwrap(), "procedure main() int sum int other".to_owned());
        editor.world.lock().unwrap().files.push(file);
        editor.open("procedure sumDigits skip");
        let found = editor.ask("workspace/symbol", json!({"query": "SUM"}));
        let places: Vec<_> = found
            .as_array()
            .unwrap()
            .iter()
            .map(|symbol| [&symbol["name"], &symbol["location"]["uri"]])
            .collect();
        assert_eq!(places, [["sumDigits", "untitled:one"], ["sum", "memory:two"]]);
    }
}
