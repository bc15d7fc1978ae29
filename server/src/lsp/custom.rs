//! The requests that are this server's own.

use super::*;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::LspServiceBuilder;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params {
    text_document: TextDocumentIdentifier,
    procedure: Option<String>,
    position: Option<Position>,
    inverse: Option<bool>,
    format: Option<Format>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
enum Format {
    Svg,
    Text,
}

pub(super) fn register(builder: LspServiceBuilder<Backend>) -> LspServiceBuilder<Backend> {
    builder
        .custom_method("janus/cfg", Backend::cfg)
        .custom_method("janus/graph", Backend::graph)
        .custom_method("janus/inverse", Backend::inverse)
}

impl Backend {
    /// Unlike the standard requests, these say so if the document is not open.
    async fn ask<T: Send + 'static>(
        &self,
        uri: Url,
        answer: impl FnOnce(&Document, View) -> std::result::Result<T, String> + Send + 'static,
    ) -> Result<T> {
        let answered = self
            .query(uri.clone(), |document, view| answer(document, view).map(Some).map_err(refusal))
            .await?;
        answered.ok_or_else(|| Error::invalid_params(format!("{uri} is not open")))
    }

    async fn cfg(&self, params: Params) -> Result<bulk::Written> {
        self.ask(params.text_document.uri, |document, _| {
            Ok(bulk::Written { json: ide::graph::json(document)? })
        })
        .await
    }

    async fn graph(&self, params: Params) -> Result<Value> {
        let Params { text_document, procedure, position, inverse, format } = params;
        self.ask(text_document.uri, move |document, view| {
            let (program, offset) = (document.program(), position.map(|position| view.offset(position)));
            let Some(body) = ide::graph::choose(document, procedure.as_deref(), offset, inverse == Some(true)) else { return Ok(Value::Null) };
            let content = ide::graph::draw(document, body, format == Some(Format::Text))?;
            let procedures = program.procedures().map(|id| json!({"name": &*program[id].name, "hasInverse": !program[id].is_main_body}));
            let blocks = body.labels().map(|label| json!({"label": label.number(), "range": view.range(program.range(label))}));
            Ok(json!({
                "procedures": procedures.take(MOST_ITEMS).collect::<Value>(), "procedure": &*program[body.procedure].name,
                "inverse": body.inverse, "content": content, "blocks": blocks.take(MOST_ITEMS).collect::<Value>(),
            }))
        })
        .await
    }

    async fn inverse(&self, params: Params) -> Result<Value> {
        let answer = |document: &Document, _: View| match ide::graph::inverse(document) {
            Ok(text) => Ok(json!({"text": text})),
            Err(problem) => Ok(json!({"text": null, "problem": problem})),
        };
        self.ask(params.text_document.uri, answer).await
    }
}
