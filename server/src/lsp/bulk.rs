//! The answers that grow with the file. tower-lsp turns each result into a tree of JSON values before it
//! writes it, which takes several times as long as finding it. These handlers give finished text instead.

use super::{Backend, MOST_ITEMS, messages};
use crate::ide::{colouring, hints};
use serde::Serialize;
use serde_json::Value;
use tower_lsp::LspServiceBuilder;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::{
    CodeActionRequest, InlayHintRequest, Request, SemanticTokensFullRequest,
};
use tower_lsp::lsp_types::{InlayHintParams, SemanticTokensParams};

/// A result that is JSON text already.
#[derive(Serialize)]
pub(super) struct Written {
    #[serde(rename = "$written")]
    pub json: String,
}

impl Written {
    fn of(result: &impl Serialize) -> Written {
        Written { json: messages::text(result) }
    }

    pub(super) fn text_in(result: &Value) -> Option<&str> {
        result.get("$written")?.as_str()
    }
}

const HINTS: &str = "$written/hints";
const TOKENS: &str = "$written/tokens";
/// These are here only because tower-lsp's type for their answer cannot hold an [`super::actions::Offer`].
const ACTIONS: &str = "$written/actions";

pub(super) fn register(builder: LspServiceBuilder<Backend>) -> LspServiceBuilder<Backend> {
    builder
        .custom_method(HINTS, Backend::hints)
        .custom_method(TOKENS, Backend::tokens)
        .custom_method(ACTIONS, Backend::code_actions)
}

/// The name under which a method is handled, since tower-lsp lets no handler replace a standard one.
pub(super) fn route(method: &str) -> &str {
    match method {
        InlayHintRequest::METHOD => HINTS,
        SemanticTokensFullRequest::METHOD => TOKENS,
        CodeActionRequest::METHOD => ACTIONS,
        _ => method,
    }
}

impl Backend {
    async fn hints(&self, params: InlayHintParams) -> Result<Option<Written>> {
        let wanted = self.settings().hints;
        self.query(params.text_document.uri, move |document, view| {
            let hints = hints::hints(document, view.span(params.range), wanted, MOST_ITEMS);
            Some(Written::of(&hints.into_iter().map(|hint| view.inlay_hint(hint)).collect::<Vec<_>>()))
        })
        .await
    }

    async fn tokens(&self, params: SemanticTokensParams) -> Result<Option<Written>> {
        self.query(params.text_document.uri, |document, view| {
            let colours = colouring::colours(document, document.whole(), MOST_ITEMS);
            Some(Written::of(&view.semantic_tokens(colours)))
        })
        .await
    }
}
