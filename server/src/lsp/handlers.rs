//! The standard requests and notifications. Each converts its parameters, asks `ide`, and converts back.

use super::capabilities::{self, Abilities};
use super::documents::Documents;
use super::settings::Given;
use super::{Backend, MOST_ITEMS, from_proto, refusal, to_proto};
use crate::ide::{
    calls, colouring, completion, folding, formatting, hover, inline_values, navigation, outline, rename,
    signature,
};
use tower_lsp::jsonrpc::Result;
use tower_lsp::{LanguageServer, lsp_types as lsp};

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: lsp::InitializeParams) -> Result<lsp::InitializeResult> {
        let abilities = self.abilities.get_or_init(|| Abilities::of(&params));
        if let Some(process) = params.process_id {
            self.watch_process(process);
        }
        let mut state = self.state();
        state.settings.initial = Given::read(&params.initialization_options.unwrap_or_default());
        state.folders.extend(params.workspace_folders.into_iter().flatten().map(|folder| folder.uri));
        state.folders.extend(params.root_uri);
        let info =
            lsp::ServerInfo { name: "janus".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(lsp::InitializeResult { capabilities: capabilities::offered(abilities), server_info: Some(info) })
    }

    async fn initialized(&self, _: lsp::InitializedParams) {
        self.pull_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        self.state().documents = Documents::default();
        Ok(())
    }

    async fn did_change_configuration(&self, params: lsp::DidChangeConfigurationParams) {
        self.configure(|layers| layers.pushed = Given::read(&params.settings));
        self.pull_settings();
    }

    async fn did_change_workspace_folders(&self, params: lsp::DidChangeWorkspaceFoldersParams) {
        let folders = &mut self.state().folders;
        folders.retain(|folder| params.event.removed.iter().all(|removed| removed.uri != *folder));
        folders.extend(params.event.added.into_iter().map(|folder| folder.uri));
    }

    // The next three change the documents before any `await`, after which a later message could overtake them.

    async fn did_open(&self, params: lsp::DidOpenTextDocumentParams) {
        let lsp::TextDocumentItem { uri, text, version, .. } = params.text_document;
        self.set_text(&uri, text, version);
    }

    async fn did_change(&self, params: lsp::DidChangeTextDocumentParams) {
        let lsp::VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let Some(old) = self.state().documents.snapshot(&uri) else { return };
        let text = from_proto::changed_text(&old.text, params.content_changes, self.abilities().columns);
        // Otherwise this may be the last holder, and free the old analysis here instead of in a job.
        drop(old);
        self.set_text(&uri, text, version);
    }

    async fn did_close(&self, params: lsp::DidCloseTextDocumentParams) {
        self.state().documents.close(&params.text_document.uri);
        self.client.publish_diagnostics(params.text_document.uri, Vec::new(), None).await;
    }

    async fn goto_definition(
        &self,
        params: lsp::GotoDefinitionParams,
    ) -> Result<Option<lsp::GotoDefinitionResponse>> {
        self.query_at(params.text_document_position_params, |document, offset, view| {
            Some(view.location(navigation::definition(document, offset)?).into())
        })
        .await
    }

    async fn references(&self, params: lsp::ReferenceParams) -> Result<Option<Vec<lsp::Location>>> {
        self.query_at(params.text_document_position, move |document, offset, view| {
            let ranges = if params.context.include_declaration {
                navigation::mentions(document, offset)
            } else {
                navigation::uses(document, offset)
            };
            Some(convert(ranges, |range| view.location(range)))
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: lsp::DocumentHighlightParams,
    ) -> Result<Option<Vec<lsp::DocumentHighlight>>> {
        self.query_at(params.text_document_position_params, |document, offset, view| {
            Some(convert(navigation::highlights(document, offset), |(range, kind)| {
                view.highlight(range, kind)
            }))
        })
        .await
    }

    async fn prepare_rename(
        &self,
        params: lsp::TextDocumentPositionParams,
    ) -> Result<Option<lsp::PrepareRenameResponse>> {
        self.query_at(params, |document, offset, view| {
            Some(lsp::PrepareRenameResponse::Range(view.range(rename::prepare(document, offset)?)))
        })
        .await
    }

    async fn rename(&self, params: lsp::RenameParams) -> Result<Option<lsp::WorkspaceEdit>> {
        let outcome = self.query_at(params.text_document_position, move |document, offset, view| {
            Some(rename::rename(document, offset, &params.new_name).and_then(|edits| {
                if edits.len() > MOST_ITEMS {
                    return Err(format!("this name occurs more than the limit of {MOST_ITEMS} times"));
                }
                Ok(view.workspace_edit(edits))
            }))
        });
        outcome.await?.transpose().map_err(refusal)
    }

    async fn completion(&self, params: lsp::CompletionParams) -> Result<Option<lsp::CompletionResponse>> {
        self.query_at(params.text_document_position, |document, offset, view| {
            let (word, items) = completion::complete(document, offset);
            Some(convert(items, |item| view.completion(word, item)).into())
        })
        .await
    }

    async fn signature_help(&self, params: lsp::SignatureHelpParams) -> Result<Option<lsp::SignatureHelp>> {
        self.query_at(params.text_document_position_params, |document, offset, view| {
            Some(view.signature_help(signature::signature(document, offset)?))
        })
        .await
    }

    async fn hover(&self, params: lsp::HoverParams) -> Result<Option<lsp::Hover>> {
        self.query_at(params.text_document_position_params, |document, offset, view| {
            let (range, sections) = hover::hover(document, offset)?;
            Some(view.hover(range, sections))
        })
        .await
    }

    async fn document_symbol(
        &self,
        params: lsp::DocumentSymbolParams,
    ) -> Result<Option<lsp::DocumentSymbolResponse>> {
        self.query(params.text_document.uri, |document, view| Some(view.outline(outline::symbols(document))))
            .await
    }

    async fn symbol(
        &self,
        params: lsp::WorkspaceSymbolParams,
    ) -> Result<Option<Vec<lsp::SymbolInformation>>> {
        self.workspace_symbols(params.query).await.map(Some)
    }

    async fn prepare_call_hierarchy(
        &self,
        params: lsp::CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<lsp::CallHierarchyItem>>> {
        self.query_at(params.text_document_position_params, |document, offset, view| {
            Some(vec![view.call_item(calls::procedure_at(document, offset)?)])
        })
        .await
    }

    async fn incoming_calls(
        &self,
        params: lsp::CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<lsp::CallHierarchyIncomingCall>>> {
        self.query_at(from_proto::item_position(params.item), |document, offset, view| {
            let groups = calls::incoming(document, calls::procedure_at(document, offset)?);
            Some(convert(groups, |group| {
                let (from, from_ranges) = view.calls(group);
                lsp::CallHierarchyIncomingCall { from, from_ranges }
            }))
        })
        .await
    }

    async fn outgoing_calls(
        &self,
        params: lsp::CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<lsp::CallHierarchyOutgoingCall>>> {
        self.query_at(from_proto::item_position(params.item), |document, offset, view| {
            let groups = calls::outgoing(document, calls::procedure_at(document, offset)?);
            Some(convert(groups, |group| {
                let (to, from_ranges) = view.calls(group);
                lsp::CallHierarchyOutgoingCall { to, from_ranges }
            }))
        })
        .await
    }

    async fn folding_range(&self, params: lsp::FoldingRangeParams) -> Result<Option<Vec<lsp::FoldingRange>>> {
        self.query(params.text_document.uri, |document, view| {
            let mut folds = folding::folds(document);
            folds.truncate(view.abilities.most_folds);
            Some(convert(folds, to_proto::folding_range))
        })
        .await
    }

    async fn selection_range(
        &self,
        params: lsp::SelectionRangeParams,
    ) -> Result<Option<Vec<lsp::SelectionRange>>> {
        self.query(params.text_document.uri, move |document, view| {
            let around =
                |position| view.selection_range(navigation::selections(document, view.offset(position)));
            Some(params.positions.into_iter().map(around).collect())
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: lsp::SemanticTokensRangeParams,
    ) -> Result<Option<lsp::SemanticTokensRangeResult>> {
        self.query(params.text_document.uri, move |document, view| {
            Some(
                view.semantic_tokens(colouring::colours(document, view.span(params.range), MOST_ITEMS))
                    .into(),
            )
        })
        .await
    }

    async fn inline_value(&self, params: lsp::InlineValueParams) -> Result<Option<Vec<lsp::InlineValue>>> {
        self.query(params.text_document.uri, move |document, view| {
            let stopped_at = view.offset(params.context.stopped_location.start);
            let places = inline_values::inline_values(document, view.span(params.range), stopped_at);
            Some(convert(places, |place| view.inline_value(place)))
        })
        .await
    }

    async fn formatting(&self, params: lsp::DocumentFormattingParams) -> Result<Option<Vec<lsp::TextEdit>>> {
        let indent = from_proto::indent(&params.options);
        self.query(params.text_document.uri, move |document, view| {
            Some(view.text_edits(formatting::whole_text(document, &indent)))
        })
        .await
    }

    async fn range_formatting(
        &self,
        params: lsp::DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<lsp::TextEdit>>> {
        let indent = from_proto::indent(&params.options);
        self.query(params.text_document.uri, move |document, view| {
            Some(view.text_edits(formatting::selection(document, view.span(params.range), &indent)))
        })
        .await
    }

    async fn on_type_formatting(
        &self,
        params: lsp::DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<lsp::TextEdit>>> {
        let indent = from_proto::indent(&params.options);
        self.query_at(params.text_document_position, move |document, offset, view| {
            Some(view.text_edits(formatting::finished_line(document, offset, &indent)))
        })
        .await
    }

    async fn execute_command(&self, params: lsp::ExecuteCommandParams) -> Result<Option<serde_json::Value>> {
        self.execute(params).await
    }

    async fn code_action_resolve(&self, action: lsp::CodeAction) -> Result<lsp::CodeAction> {
        self.resolve_action(action).await
    }

    async fn code_lens(&self, params: lsp::CodeLensParams) -> Result<Option<Vec<lsp::CodeLens>>> {
        let Some(snapshot) = self.state().documents.snapshot(&params.text_document.uri) else {
            return Ok(None);
        };
        if !self.settings().shows_lenses {
            return Ok(Some(Vec::new()));
        }
        self.lenses(snapshot).await.map(Some)
    }
}

/// Converts as many items as one answer may have.
fn convert<T, U>(items: Vec<T>, conversion: impl FnMut(T) -> U) -> Vec<U> {
    items.into_iter().take(MOST_ITEMS).map(conversion).collect()
}
