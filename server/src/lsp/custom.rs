//! The handlers of the requests that are this server's own.

use super::bulk::Written;
use super::to_proto::View;
use super::{Backend, MOST_ITEMS, ext, refusal};
use crate::ide::inputs::Run;
use crate::ide::{self, Document};
use janus_engine::Direction;
use janus_syntax::Lines;
use serde_json::Value;
use std::time::Duration;
use tower_lsp::LspServiceBuilder;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

/// The user waits this long for a prompt with good defaults, and then gets one with zeros.
const TIME_FOR_DEFAULTS: Duration = Duration::from_millis(200);

pub(super) fn register(builder: LspServiceBuilder<Backend>) -> LspServiceBuilder<Backend> {
    builder
        .custom_method("janus/cfg", Backend::cfg)
        .custom_method("janus/graph", Backend::graph)
        .custom_method("janus/inverse", Backend::inverse)
        .custom_method("janus/inputs", Backend::inputs)
        .custom_method("janus/checkInputs", Backend::check_inputs)
}

impl Backend {
    /// Unlike the standard requests, these say so if the document is not open.
    async fn ask<T: Send + 'static>(
        &self,
        uri: Url,
        answer: impl FnOnce(&Document, View) -> std::result::Result<T, String> + Send + 'static,
    ) -> Result<T> {
        let Some(snapshot) = self.state().documents.snapshot(&uri) else {
            return Err(Error::invalid_params(format!("{uri} is not open")));
        };
        self.query_snapshot(snapshot, answer).await?.map_err(refusal)
    }

    async fn cfg(&self, params: ext::DocumentParams) -> Result<Written> {
        self.ask(params.text_document.uri, |document, _| Ok(Written { json: ide::graph::json(document)? }))
            .await
    }

    async fn graph(&self, params: ext::GraphParams) -> Result<Option<ext::Graph>> {
        self.ask(params.text_document.uri, move |document, view| {
            let program = document.program();
            let offset = params.position.map(|position| view.offset(position));
            let Some(procedure) = ide::graph::choose(document, params.procedure.as_deref(), offset) else {
                return Ok(None);
            };
            let has_inverse = !program[procedure].is_main_body;
            let body = program.body(procedure, has_inverse && params.inverse == Some(true));
            let content = match params.format.unwrap_or_default() {
                ext::GraphFormat::Svg => ide::graph::svg(document, body)?,
                ext::GraphFormat::Text => ide::graph::text(document, body)?,
            };
            let procedures = program.procedures().map(|id| ext::GraphProcedure {
                name: program[id].name.to_string(),
                has_inverse: !program[id].is_main_body,
            });
            let blocks = body
                .labels()
                .map(|label| ext::Block { label: label.number(), range: view.range(program.range(label)) });
            Ok(Some(ext::Graph {
                procedures: procedures.take(MOST_ITEMS).collect(),
                procedure: program[procedure].name.to_string(),
                inverse: body.inverse,
                content,
                blocks: blocks.take(MOST_ITEMS).collect(),
            }))
        })
        .await
    }

    async fn inverse(&self, params: ext::DocumentParams) -> Result<ext::Inverse> {
        self.ask(params.text_document.uri, |document, view| {
            let inverse = match ide::inverse::inverse(document) {
                Ok(inverse) => inverse,
                Err(problem) => {
                    return Ok(ext::Inverse { text: None, problem: Some(problem), blocks: Vec::new() });
                }
            };
            let lines = Lines::new(&inverse.text);
            let blocks = inverse.blocks.into_iter().take(MOST_ITEMS).map(|(label, range)| ext::Block {
                label: label.number(),
                range: view.range_in(&lines, range),
            });
            Ok(ext::Inverse { blocks: blocks.collect(), text: Some(inverse.text), problem: None })
        })
        .await
    }

    async fn inputs(&self, params: ext::InputsParams) -> Result<ext::Inputs> {
        let scheduler = self.scheduler.clone();
        self.ask(params.text_document.uri.clone(), move |document, _| {
            let (program, run) = (document.program(), run(document, &params)?);
            let deadline = scheduler.host.now() + TIME_FOR_DEFAULTS;
            let inputs = ide::inputs::inputs(document, run, &|| scheduler.host.now() < deadline);
            let variables = inputs.variables.into_iter().map(|(id, example)| ext::InputVariable {
                name: program.written_name(id).to_owned(),
                declaration: program.signature(id),
                example,
            });
            Ok(ext::Inputs {
                entry: program[run.entry].name.to_string(),
                variables: variables.collect(),
                reads: inputs.reads,
            })
        })
        .await
    }

    async fn check_inputs(&self, params: ext::InputsParams) -> Result<ext::InputProblems> {
        self.ask(params.text_document.uri.clone(), move |document, _| {
            let run = run(document, &params)?;
            let mut problems = Vec::new();
            if let Some(ext::Values::Named(values)) = params.values {
                for (name, value) in values {
                    let text = if let Value::String(text) = value { text } else { value.to_string() };
                    if let Err(message) = ide::inputs::check_value(document, run, &name, &text) {
                        problems.push(ext::InputProblem { name: Some(name), message });
                    }
                }
            }
            if let Err(message) = ide::inputs::check_tape(document, &params.input.unwrap_or_default()) {
                problems.push(ext::InputProblem { name: None, message });
            }
            Ok(ext::InputProblems { problems })
        })
        .await
    }
}

fn run(document: &Document, params: &ext::InputsParams) -> std::result::Result<Run, String> {
    let entry = document.program().entry(params.entry.as_deref())?;
    let direction = if params.backward == Some(true) { Direction::Backward } else { Direction::Forward };
    Ok(Run { entry, direction })
}
