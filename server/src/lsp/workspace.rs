//! Symbols of the open documents and of the Janus files in the workspace's folders.

use super::*;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// A workspace may be a whole home folder, so the search is bounded.
const MOST_ENTRIES: usize = 50_000;
const MOST_BYTES: usize = 8 << 20;
const MOST_SYMBOLS: usize = 2_000;

impl Backend {
    pub(super) async fn workspace_symbols(&self, query: String) -> Result<Vec<SymbolInformation>> {
        let (open, folders) = {
            let state = self.state();
            (state.documents.uris(), state.folders.clone())
        };
        let mut symbols = Vec::new();
        for uri in open.iter().cloned() {
            let query = query.clone();
            symbols.extend(
                self.query(uri, move |_, view| Ok(Some(matching(view, &query)))).await?.unwrap_or_default(),
            );
        }
        let backend = self.clone();
        let search = tokio::task::spawn_blocking(move || {
            let open: BTreeSet<PathBuf> =
                open.iter().filter_map(|uri| uri.to_file_path().ok()?.canonicalize().ok()).collect();
            let (mut symbols, mut bytes) = (Vec::new(), 0);
            for path in janus_files(&folders)
                .into_iter()
                .filter(|path| path.canonicalize().is_ok_and(|path| !open.contains(&path)))
            {
                let (Ok(file), Ok(uri)) = (janus_io::TextFile::read(&path), Url::from_file_path(&path))
                else {
                    continue;
                };
                bytes += file.text.len();
                if bytes > MOST_BYTES || symbols.len() >= MOST_SYMBOLS {
                    break;
                }
                symbols.extend(matching(
                    View { document: &Document::new(&file.text), uri: &uri, abilities: backend.abilities() },
                    &query,
                ));
            }
            symbols
        });
        symbols.extend(search.await.map_err(|bug| failure(ErrorCode::InternalError, bug.to_string()))?);
        symbols.truncate(MOST_SYMBOLS);
        Ok(symbols)
    }
}

/// Procedures and the variables of the store.
fn matching(view: View, query: &str) -> Vec<SymbolInformation> {
    let symbols = ide::structure::symbols(view.document);
    let of_main = symbols
        .iter()
        .filter(|symbol| symbol.name == "main")
        .flat_map(|main| main.children.iter().map(|child| (child, Some(&main.name))));
    let found = symbols
        .iter()
        .map(|symbol| (symbol, None))
        .chain(of_main)
        .filter(|(symbol, _)| ide::structure::matches(&symbol.name, query));
    found
        .take(MOST_SYMBOLS)
        .map(|(symbol, container)| view.flat_symbol(symbol, symbol.name_range, container))
        .collect()
}

/// Follows no links, and skips hidden and generated folders.
fn janus_files(folders: &[Url]) -> BTreeSet<PathBuf> {
    let mut pending: Vec<PathBuf> = folders.iter().filter_map(|folder| folder.to_file_path().ok()).collect();
    let (mut files, mut budget) = (BTreeSet::new(), MOST_ENTRIES);
    while let Some(folder) = pending.pop() {
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten().take(budget) {
            budget -= 1;
            let (path, name, Ok(kind)) = (entry.path(), entry.file_name(), entry.file_type()) else {
                continue;
            };
            if kind.is_dir()
                && !name.to_string_lossy().starts_with('.')
                && name != "node_modules"
                && name != "target"
            {
                pending.push(path);
            } else if kind.is_file()
                && path
                    .extension()
                    .is_some_and(|extension| ["janus", "ja", "jan"].iter().any(|known| extension == *known))
            {
                files.insert(path);
            }
        }
    }
    files
}
