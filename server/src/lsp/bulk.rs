//! The answers that grow with the file. tower-lsp turns each result into a tree of JSON values before it
//! writes it, which takes several times as long as finding it. These hand the transport finished text.

use super::*;
use serde::Serialize;
use serde_json::Value;
use tower_lsp::LspServiceBuilder;

/// A result that is JSON text already.
#[derive(Serialize)]
pub(super) struct Written {
    #[serde(rename = "$written")]
    pub json: String,
}

impl Written {
    fn of(result: &impl Serialize) -> Result<Option<Written>> {
        let json = serde_json::to_string(result)
            .map_err(|error| failure(ErrorCode::InternalError, error.to_string()))?;
        Ok(Some(Written { json }))
    }

    pub(super) fn text_in(result: &Value) -> Option<&str> {
        result.get("$written")?.as_str()
    }
}

const HINTS: &str = "$written/hints";
const TOKENS: &str = "$written/tokens";

pub(super) fn register(builder: LspServiceBuilder<Backend>) -> LspServiceBuilder<Backend> {
    builder.custom_method(HINTS, Backend::hints).custom_method(TOKENS, Backend::tokens)
}

/// The name under which a method is handled, since tower-lsp lets no handler replace a standard one.
pub(super) fn route(method: &str) -> &str {
    match method {
        "textDocument/inlayHint" => HINTS,
        "textDocument/semanticTokens/full" => TOKENS,
        _ => method,
    }
}

impl Backend {
    async fn hints(&self, params: InlayHintParams) -> Result<Option<Written>> {
        let Settings { labels, edges, .. } = self.state().settings;
        self.query(params.text_document.uri, move |document, view| {
            let hints = ide::hints::hints(document, view.span(params.range), labels, edges, MOST_ITEMS);
            Written::of(&hints.into_iter().map(|hint| view.inlay_hint(hint)).collect::<Vec<_>>())
        })
        .await
    }

    async fn tokens(&self, params: SemanticTokensParams) -> Result<Option<Written>> {
        self.query(params.text_document.uri, |document, view| {
            Written::of(&view.semantic_tokens(ide::colouring::colours(
                document,
                document.whole(),
                MOST_ITEMS,
            )))
        })
        .await
    }
}
