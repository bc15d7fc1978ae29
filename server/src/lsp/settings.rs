//! The user's settings, what the client can do, and what the server offers.

use crate::ide::hints::Edges;
use janus_syntax::Columns;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{InitializeParams, ServerCapabilities};

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub labels: bool,
    pub edges: Edges,
    pub background_run: bool,
    pub lenses: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { labels: true, edges: Edges::default(), background_run: true, lenses: true }
    }
}

impl Settings {
    /// `given` is the section `janus`, or an object that has it. What it leaves out or misspells stays as it is.
    pub(super) fn updated(self, given: &Value) -> Settings {
        let given = given.get("janus").unwrap_or(given);
        let flag = |group: &str, name: &str, old| given[group][name].as_bool().unwrap_or(old);
        Settings {
            labels: flag("inlayHints", "labels", self.labels),
            edges: match given["inlayHints"]["edges"].as_str() {
                Some("none") => Edges::None,
                Some("jumps") => Edges::Jumps,
                Some("all") => Edges::All,
                _ => self.edges,
            },
            background_run: flag("backgroundRun", "enable", self.background_run),
            lenses: flag("codeLens", "enable", self.lenses),
        }
    }
}

pub(super) struct Abilities {
    pub columns: Columns,
    pub snippets: bool,
    pub markdown: bool,
    pub nested_symbols: bool,
    pub parameter_offsets: bool,
    pub gives_settings: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    /// The commands of code lenses that it can carry out.
    pub commands: Vec<String>,
}

impl Default for Abilities {
    fn default() -> Abilities {
        Abilities::of(&InitializeParams::default())
    }
}

impl Abilities {
    pub(super) fn of(params: &InitializeParams) -> Abilities {
        let client = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let has = |pointer: &str| client.pointer(pointer) == Some(&Value::Bool(true));
        let list = |value: Option<&Value>| -> Vec<String> {
            value
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
                .filter_map(|item| Some(item.as_str()?.to_owned()))
                .collect()
        };
        let columns = list(client.pointer("/general/positionEncodings"))
            .into_iter()
            .find_map(|name| ENCODINGS.into_iter().find(|known| known.0 == name));
        let mut commands =
            list(params.initialization_options.as_ref().and_then(|options| options.get("commands")));
        commands.extend(list(client.pointer("/experimental/commands/commands")));
        Abilities {
            columns: columns.map_or(Columns::Utf16, |known| known.1),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            markdown: list(client.pointer("/textDocument/hover/contentFormat"))
                .iter()
                .any(|format| format == "markdown"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            parameter_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            gives_settings: has("/workspace/configuration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            commands,
        }
    }
}

const ENCODINGS: [(&str, Columns); 3] =
    [("utf-8", Columns::Utf8), ("utf-16", Columns::Utf16), ("utf-32", Columns::Characters)];

pub(super) fn capabilities(abilities: &Abilities) -> ServerCapabilities {
    let encoding = ENCODINGS.into_iter().find(|known| known.1 == abilities.columns).map(|known| known.0);
    let legend = json!({"tokenTypes": super::to_proto::TOKEN_TYPES, "tokenModifiers": super::to_proto::TOKEN_MODIFIERS});
    let capabilities = json!({
        "positionEncoding": encoding,
        "textDocumentSync": {"openClose": true, "change": 2},
        "callHierarchyProvider": true,
        "codeActionProvider": {"codeActionKinds": ["quickfix", "refactor.rewrite", "refactor.extract"]},
        "codeLensProvider": {"resolveProvider": false},
        "completionProvider": {},
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentRangeFormattingProvider": true,
        "documentOnTypeFormattingProvider": {"firstTriggerCharacter": "\n"},
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "hoverProvider": true,
        "inlayHintProvider": true,
        "inlineValueProvider": true,
        "referencesProvider": true,
        "renameProvider": {"prepareProvider": true},
        "selectionRangeProvider": true,
        "semanticTokensProvider": {"legend": legend, "full": true, "range": true},
        "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
        "workspaceSymbolProvider": true,
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    });
    serde_json::from_value(capabilities).expect("the capabilities above follow the protocol")
}
