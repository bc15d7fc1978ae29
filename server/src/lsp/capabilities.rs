//! What the client can do, and what the server offers it.

use super::to_proto::tokens;
use super::{ext, lenient};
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
        let symbols = document.document_symbol.unwrap_or_default();
        let signature = document.signature_help.unwrap_or_default().signature_information.unwrap_or_default();
        let parameters = signature.parameter_information.unwrap_or_default();

        let options: ext::Commands = lenient::read(params.initialization_options.clone().unwrap_or_default());
        let experimental: ext::Experimental = lenient::read(client.experimental.unwrap_or_default());
        let has_markdown = hover_formats.contains(&lsp::MarkupKind::Markdown);
        Abilities {
            columns: encodings.iter().find_map(columns_of).unwrap_or(Columns::Utf16),
            hover_format: if has_markdown { lsp::MarkupKind::Markdown } else { lsp::MarkupKind::PlainText },
            expands_snippets: completion.snippet_support == Some(true),
            nests_symbols: symbols.hierarchical_document_symbol_support == Some(true),
            takes_parameter_offsets: parameters.label_offset_support == Some(true),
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
    let actions = lsp::CodeActionOptions {
        code_action_kinds: Some(vec![
            lsp::CodeActionKind::QUICKFIX,
            lsp::CodeActionKind::REFACTOR_REWRITE,
            lsp::CodeActionKind::REFACTOR_EXTRACT,
        ]),
        ..Default::default()
    };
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
        code_action_provider: Some(actions.into()),
        code_lens_provider: Some(lsp::CodeLensOptions { resolve_provider: Some(false) }),
        completion_provider: Some(lsp::CompletionOptions::default()),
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
        rename_provider: Some(lsp::OneOf::Right(rename)),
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
