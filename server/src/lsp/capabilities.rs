//! What the client can do, and what the server offers it.

use super::to_proto::tokens;
use super::{actions, ext, lenient, verification};
use janus_syntax::Columns;
use tower_lsp::lsp_types as lsp;

const ENCODINGS: [(lsp::PositionEncodingKind, Columns); 3] = [
    (lsp::PositionEncodingKind::UTF8, Columns::Utf8),
    (lsp::PositionEncodingKind::UTF16, Columns::Utf16),
    (lsp::PositionEncodingKind::UTF32, Columns::Characters),
];

/// The part of the client's capabilities that changes an answer.
pub(super) struct Abilities {
    pub columns: Columns,
    pub hover_format: lsp::MarkupKind,
    pub expands_snippets: bool,
    pub nests_symbols: bool,
    pub takes_parameter_offsets: bool,
    /// Otherwise a code action must be a command.
    pub takes_actions: bool,
    /// It asks for a code action's edit only when the user has chosen that action.
    pub resolves_edits: bool,
    pub applies_edits: bool,
    /// It takes edits that name a version, and refuses those for an old one.
    pub checks_versions: bool,
    pub prepares_renames: bool,
    pub most_folds: usize,
    pub gives_settings: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    /// The commands of code lenses that it can carry out.
    pub commands: Vec<String>,
}

impl Default for Abilities {
    fn default() -> Abilities {
        Abilities::of(&lsp::InitializeParams::default())
    }
}

impl Abilities {
    pub(super) fn of(params: &lsp::InitializeParams) -> Abilities {
        let client = params.capabilities.clone();
        let document = client.text_document.unwrap_or_default();
        let workspace = client.workspace.unwrap_or_default();
        let encodings = client.general.unwrap_or_default().position_encodings.unwrap_or_default();
        let hover_formats = document.hover.unwrap_or_default().content_format.unwrap_or_default();
        let completion = document.completion.unwrap_or_default().completion_item.unwrap_or_default();
        let code_action = document.code_action.unwrap_or_default();
        let resolved = code_action.resolve_support.unwrap_or_default().properties;
        let symbols = document.document_symbol.unwrap_or_default();
        let signature = document.signature_help.unwrap_or_default().signature_information.unwrap_or_default();
        let parameters = signature.parameter_information.unwrap_or_default();

        let options: ext::Commands = lenient::read(params.initialization_options.clone().unwrap_or_default());
        let experimental: ext::Experimental = lenient::read(client.experimental.unwrap_or_default());
        Abilities {
            columns: encodings.iter().find_map(columns_of).unwrap_or(Columns::Utf16),
            hover_format: hover_formats.into_iter().next().unwrap_or(lsp::MarkupKind::PlainText),
            expands_snippets: completion.snippet_support == Some(true),
            nests_symbols: symbols.hierarchical_document_symbol_support == Some(true),
            takes_parameter_offsets: parameters.label_offset_support == Some(true),
            takes_actions: code_action.code_action_literal_support.is_some(),
            resolves_edits: code_action.code_action_literal_support.is_some()
                && code_action.data_support == Some(true)
                && resolved.iter().any(|name| name == "edit"),
            applies_edits: workspace.apply_edit == Some(true),
            checks_versions: workspace.workspace_edit.unwrap_or_default().document_changes == Some(true),
            prepares_renames: document.rename.unwrap_or_default().prepare_support == Some(true),
            most_folds: document.folding_range.unwrap_or_default().range_limit.unwrap_or(u32::MAX) as usize,
            gives_settings: workspace.configuration == Some(true),
            refreshes_hints: workspace.inlay_hint.unwrap_or_default().refresh_support == Some(true),
            refreshes_lenses: workspace.code_lens.is_some_and(|lenses| lenses.refresh_support == Some(true)),
            commands: [options.commands, experimental.commands.commands].concat(),
        }
    }
}

fn columns_of(encoding: &lsp::PositionEncodingKind) -> Option<Columns> {
    ENCODINGS.into_iter().find(|(known, _)| known == encoding).map(|(_, columns)| columns)
}

pub(super) fn offered(abilities: &Abilities) -> lsp::ServerCapabilities {
    let encoding = ENCODINGS.into_iter().find(|(_, columns)| *columns == abilities.columns);
    let synchronisation = lsp::TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(lsp::TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let action_kinds = lsp::CodeActionOptions {
        code_action_kinds: Some(vec![
            lsp::CodeActionKind::QUICKFIX,
            lsp::CodeActionKind::REFACTOR_REWRITE,
            lsp::CodeActionKind::REFACTOR_EXTRACT,
        ]),
        resolve_provider: Some(true),
        ..Default::default()
    };
    let mut commands = vec![verification::VERIFY.to_owned(), verification::help::SHOW_MESSAGE.to_owned()];
    if !abilities.takes_actions {
        commands.push(actions::APPLY_EDIT.to_owned());
    }
    let rename =
        lsp::RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let colouring = lsp::SemanticTokensOptions {
        legend: tokens::legend(),
        full: Some(lsp::SemanticTokensFullOptions::Bool(true)),
        range: Some(true),
        ..Default::default()
    };
    let folders = lsp::WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(lsp::OneOf::Left(true)),
    };
    lsp::ServerCapabilities {
        position_encoding: encoding.map(|(encoding, _)| encoding),
        text_document_sync: Some(synchronisation.into()),
        call_hierarchy_provider: Some(true.into()),
        code_action_provider: Some(if abilities.takes_actions { action_kinds.into() } else { true.into() }),
        execute_command_provider: Some(lsp::ExecuteCommandOptions { commands, ..Default::default() }),
        code_lens_provider: Some(lsp::CodeLensOptions { resolve_provider: Some(false) }),
        completion_provider: Some(lsp::CompletionOptions {
            trigger_characters: Some(vec![".".to_owned()]),
            ..Default::default()
        }),
        definition_provider: Some(lsp::OneOf::Left(true)),
        document_formatting_provider: Some(lsp::OneOf::Left(true)),
        document_range_formatting_provider: Some(lsp::OneOf::Left(true)),
        document_on_type_formatting_provider: Some(lsp::DocumentOnTypeFormattingOptions {
            first_trigger_character: "\n".to_owned(),
            more_trigger_character: None,
        }),
        document_highlight_provider: Some(lsp::OneOf::Left(true)),
        document_symbol_provider: Some(lsp::OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(lsp::OneOf::Left(true)),
        inline_value_provider: Some(lsp::OneOf::Left(true)),
        references_provider: Some(lsp::OneOf::Left(true)),
        rename_provider: Some(if abilities.prepares_renames {
            lsp::OneOf::Right(rename)
        } else {
            lsp::OneOf::Left(true)
        }),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(colouring.into()),
        signature_help_provider: Some(lsp::SignatureHelpOptions {
            trigger_characters: Some(vec!["(".to_owned(), ",".to_owned()]),
            ..Default::default()
        }),
        workspace_symbol_provider: Some(lsp::OneOf::Left(true)),
        workspace: Some(lsp::WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: None,
        }),
        ..Default::default()
    }
}

#[cfg(test)]
mod tests {
    use crate::lsp::editor::{Editor, at};
    use serde_json::{Value, json};

    fn hover_kind(editor: &mut Editor) -> Value {
        editor.open("x += 1");
        editor.ask("textDocument/hover", json!({"position": at(0, 0)}))["contents"]["kind"].take()
    }

    #[test]
    fn unknown_values_are_ignored_and_their_neighbours_are_not() {
        let mut editor = Editor::start(json!({
            "processId": -1,
            "trace": "compact",
            "rootUri": "no address",
            "clientInfo": {"version": 7},
            "workspaceFolders": [{"uri": "::"}, {"uri": "", "name": ""}],
            "capabilities": {
                "general": {"positionEncodings": ["utf-7", "utf-8"]},
                "window": [],
                "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"}},
                "textDocument": {
                    "hover": {"contentFormat": ["html", "markdown", "plaintext"]},
                    "foldingRange": {"foldingRangeKind": {"valueSet": ["region", "licence"]}},
                    "publishDiagnostics": {"tagSupport": "some"},
                    "completion": {"completionItem": {"documentationFormat": ["asciidoc"]}},
                },
            },
        }));
        assert_eq!(editor.capabilities["positionEncoding"], "utf-8");
        assert_eq!(hover_kind(&mut editor), "markdown");
    }

    #[test]
    fn capabilities_may_be_missing() {
        for params in [json!({}), json!({"capabilities": []}), json!({"capabilities": null})] {
            assert_eq!(hover_kind(&mut Editor::start(params)), "plaintext");
        }
    }

    #[test]
    fn the_first_hover_format_is_the_preferred_one() {
        let hover = json!({"contentFormat": ["plaintext", "markdown"]});
        assert_eq!(hover_kind(&mut Editor::able_to(json!({"textDocument": {"hover": hover}}))), "plaintext");
    }

    #[test]
    fn rename_options_and_the_number_of_folds_follow_the_client() {
        assert_eq!(Editor::new().capabilities["renameProvider"], true);
        let document = json!({"rename": {"prepareSupport": true}, "foldingRange": {"rangeLimit": 1}});
        let mut editor = Editor::able_to(json!({"textDocument": document}));
        assert_eq!(editor.capabilities["renameProvider"], json!({"prepareProvider": true}));
        editor.open("procedure p\nskip\nprocedure q\nskip");
        assert_eq!(
            editor.ask("textDocument/foldingRange", json!({})),
            json!([{"startLine": 0, "endLine": 1}])
        );
    }
}
