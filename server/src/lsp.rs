//! The LSP layer: tower-lsp's handlers, each of which converts its parameters, asks `ide`, and converts back.

mod bulk;
mod custom;
mod documents;
mod ext;
mod from_proto;
mod settings;
mod to_proto;
mod transport;
mod workspace;

pub use transport::serve;

use crate::ide::{self, Document};
use documents::Documents;
use janus_syntax::TextSize;
use settings::{Abilities, Settings};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use to_proto::View;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

/// The most hints, tokens or other items in one answer, so that it fits in memory.
const MOST_ITEMS: usize = 200_000;

/// Cheap to clone, so that tasks can hold it.
#[derive(Clone)]
struct Backend {
    client: Client,
    abilities: Arc<OnceLock<Abilities>>,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    documents: Documents,
    settings: Settings,
    folders: Vec<Url>,
}

impl Backend {
    fn new(client: Client) -> Backend {
        Backend { client, abilities: Arc::default(), state: Arc::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn abilities(&self) -> &Abilities {
        self.abilities.get_or_init(Abilities::default)
    }

    /// Answers from the text as it is now, whatever edits arrive meanwhile. Nothing if it is not open.
    async fn query<T: Send + 'static>(
        &self,
        uri: Url,
        answer: impl FnOnce(&Document, View) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.state().documents.snapshot(&uri) else { return Ok(None) };
        let backend = self.clone();
        let work = move |document: &Document| {
            answer(document, View { document, uri: &uri, abilities: backend.abilities() })
        };
        snapshot.with_document(work).await.map_err(|bug| failure(ErrorCode::InternalError, bug))?
    }

    async fn query_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        answer: impl FnOnce(&Document, TextSize, View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.query(at.text_document.uri, move |document, view| {
            Ok(answer(document, view.offset(at.position), view))
        })
        .await
    }

    /// Applies settings to what the client already shows.
    fn configure(&self, given: &serde_json::Value) {
        let (old, abilities) = (self.state().settings, self.abilities());
        let new = old.updated(given);
        self.state().settings = new;
        if new.background_run != old.background_run {
            let open = self.state().documents.uris();
            open.into_iter().for_each(|uri| self.diagnose(uri));
        }
        // A request to the client is never awaited in a handler: tower-lsp panics at the reply if that was cancelled.
        let client = self.client.clone();
        if abilities.refreshes_hints && (new.labels, new.edges) != (old.labels, old.edges) {
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
        let client = self.client.clone();
        if abilities.refreshes_lenses && new.lenses != old.lenses {
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
    }

    fn pull_settings(&self) {
        let backend = self.clone();
        if self.abilities().gives_settings {
            tokio::spawn(async move {
                let section = ConfigurationItem { scope_uri: None, section: Some("janus".to_owned()) };
                let given = backend.client.configuration(vec![section]).await;
                given.iter().flatten().for_each(|settings| backend.configure(settings));
            });
        }
    }
}

fn failure(code: ErrorCode, message: String) -> Error {
    Error { code, message: message.into(), data: None }
}

/// The protocol's RequestFailed: well formed, but it cannot be done.
fn refusal(message: String) -> Error {
    failure(ErrorCode::ServerError(-32803), message)
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = self.abilities.get_or_init(|| Abilities::of(&params));
        let mut state = self.state();
        state.settings = state.settings.updated(&params.initialization_options.unwrap_or_default());
        state.folders = params
            .workspace_folders
            .into_iter()
            .flatten()
            .map(|folder| folder.uri)
            .chain(params.root_uri)
            .collect();
        let info =
            ServerInfo { name: "janus".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(InitializeResult { capabilities: settings::capabilities(abilities), server_info: Some(info) })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.pull_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        self.state().documents = Documents::default();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.as_object().is_some_and(|settings| !settings.is_empty()) {
            self.configure(&params.settings)
        } else {
            self.pull_settings()
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let folders = &mut self.state().folders;
        folders.retain(|folder| params.event.removed.iter().all(|removed| removed.uri != *folder));
        folders.extend(params.event.added.into_iter().map(|folder| folder.uri));
    }

    // The next three change the documents before any `await`, where handlers could be reordered.

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, text, version, .. } = params.text_document;
        self.state().documents.set(&uri, text, version);
        self.diagnose(uri);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let Some(old) = self.state().documents.snapshot(&uri) else { return };
        let text = from_proto::changed_text(&old.text, params.content_changes, self.abilities().columns);
        self.state().documents.set(&uri, text, version);
        self.diagnose(uri);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.state().documents.close(&params.text_document.uri);
        self.client.publish_diagnostics(params.text_document.uri, Vec::new(), None).await;
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.query_at(params.text_document_position_params, |document, offset, view| {
            Some(view.location(ide::navigation::definition(document, offset)?).into())
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.query_at(params.text_document_position, move |document, offset, view| {
            let ranges = ide::navigation::references(document, offset, params.context.include_declaration);
            Some(ranges.into_iter().take(MOST_ITEMS).map(|range| view.location(range)).collect())
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.query_at(params.text_document_position_params, |document, offset, view| {
            Some(
                ide::navigation::highlights(document, offset)
                    .into_iter()
                    .take(MOST_ITEMS)
                    .map(|found| view.highlight(found))
                    .collect(),
            )
        })
        .await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.query_at(params, |document, offset, view| {
            Some(PrepareRenameResponse::Range(view.range(ide::rename::prepare(document, offset)?)))
        })
        .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.query(text_document.uri, move |document, view| {
            let edits =
                ide::rename::rename(document, view.offset(position), &params.new_name).map_err(refusal)?;
            if edits.len() > MOST_ITEMS {
                return Err(refusal(format!("this name occurs more than the limit of {MOST_ITEMS} times")));
            }
            Ok(Some(view.workspace_edit(edits)))
        })
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.query_at(params.text_document_position, |document, offset, view| {
            let (word, items) = ide::completion::complete(document, offset);
            Some(CompletionResponse::Array(
                items.into_iter().take(MOST_ITEMS).map(|item| view.completion(word, item)).collect(),
            ))
        })
        .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.query_at(params.text_document_position_params, |document, offset, view| {
            ide::signature::signature(document, offset).map(|signature| view.signature_help(signature))
        })
        .await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.query_at(params.text_document_position_params, |document, offset, view| {
            ide::hover::hover(document, offset).map(|(range, sections)| view.hover(range, sections))
        })
        .await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.query(params.text_document.uri, |document, view| {
            Ok(Some(view.outline(ide::structure::symbols(document))))
        })
        .await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        self.workspace_symbols(params.query).await.map(Some)
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.query_at(params.text_document_position_params, |document, offset, view| {
            Some(vec![view.call_item(ide::calls::procedure_at(document, offset)?, None)])
        })
        .await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.query_at(from_proto::item_position(params.item), |document, offset, view| {
            let calls = ide::calls::incoming(document, ide::calls::procedure_at(document, offset)?);
            Some(
                calls
                    .into_iter()
                    .map(|calls| view.calls(calls))
                    .map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges })
                    .collect(),
            )
        })
        .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.query_at(from_proto::item_position(params.item), |document, offset, view| {
            let calls = ide::calls::outgoing(document, ide::calls::procedure_at(document, offset)?);
            Some(
                calls
                    .into_iter()
                    .map(|calls| view.calls(calls))
                    .map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges })
                    .collect(),
            )
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.query(params.text_document.uri, |document, _| {
            Ok(Some(
                ide::structure::folds(document)
                    .into_iter()
                    .take(MOST_ITEMS)
                    .map(to_proto::folding_range)
                    .collect(),
            ))
        })
        .await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.query(params.text_document.uri, move |document, view| {
            let around =
                |position| view.selection_range(ide::structure::selections(document, view.offset(position)));
            Ok(Some(params.positions.into_iter().map(around).collect()))
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.query(params.text_document.uri, move |document, view| {
            Ok(Some(
                view.semantic_tokens(ide::colouring::colours(document, view.span(params.range), MOST_ITEMS))
                    .into(),
            ))
        })
        .await
    }

    async fn inline_value(&self, params: InlineValueParams) -> Result<Option<Vec<InlineValue>>> {
        self.query(params.text_document.uri, move |document, view| {
            let names = ide::colouring::inline_values(
                document,
                view.span(params.range),
                view.offset(params.context.stopped_location.start),
            );
            Ok(Some(names.into_iter().take(MOST_ITEMS).map(|name| view.inline_value(name)).collect()))
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let indent = from_proto::indent(&params.options);
        self.query(params.text_document.uri, move |document, view| {
            Ok(Some(view.text_edits(ide::formatting::whole_text(document, &indent))))
        })
        .await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let indent = from_proto::indent(&params.options);
        self.query(params.text_document.uri, move |document, view| {
            Ok(Some(view.text_edits(ide::formatting::selection(document, view.span(params.range), &indent))))
        })
        .await
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let indent = from_proto::indent(&params.options);
        self.query_at(params.text_document_position, move |document, offset, view| {
            Some(view.text_edits(ide::formatting::finished_line(document, offset, &indent)))
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.query(params.text_document.uri, move |document, view| {
            let actions = ide::actions::actions(document, view.span(params.range))
                .into_iter()
                .map(|action| view.code_action(action));
            let is_wanted =
                |action: &CodeAction| from_proto::is_wanted(action, params.context.only.as_deref());
            Ok(Some(actions.filter(is_wanted).map(Into::into).collect()))
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let enabled = self.state().settings.lenses;
        self.query(params.text_document.uri, move |document, view| {
            let lenses = ide::lenses::lenses(document, MOST_ITEMS).into_iter().filter(|_| enabled);
            Ok(Some(lenses.filter_map(|lens| view.code_lens(lens)).collect()))
        })
        .await
    }
}
