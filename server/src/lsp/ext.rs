//! The messages that this server adds to the protocol. `docs/language-server.md` explains them.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use tower_lsp::lsp_types::{Position, Range, TextDocumentIdentifier, Url};

/// Of `janus/cfg` and `janus/inverse`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DocumentParams {
    pub text_document: TextDocumentIdentifier,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct GraphParams {
    pub text_document: TextDocumentIdentifier,
    pub procedure: Option<String>,
    pub position: Option<Position>,
    pub inverse: Option<bool>,
    pub format: Option<GraphFormat>,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum GraphFormat {
    #[default]
    Svg,
    Text,
}

#[derive(Serialize)]
pub(super) struct Graph {
    pub procedures: Vec<GraphProcedure>,
    pub procedure: String,
    pub inverse: bool,
    pub content: String,
    pub blocks: Vec<Block>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct GraphProcedure {
    pub name: String,
    pub has_inverse: bool,
}

#[derive(Serialize)]
pub(super) struct Block {
    pub label: u32,
    pub range: Range,
}

#[derive(Serialize)]
pub(super) struct Inverse {
    pub text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
    /// Their ranges are in `text`.
    pub blocks: Vec<Block>,
}

/// Names a run, in `janus/inputs` and `janus/checkInputs`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct InputsParams {
    pub text_document: TextDocumentIdentifier,
    pub entry: Option<String>,
    pub backward: Option<bool>,
    pub values: Option<Values>,
    pub input: Option<String>,
}

/// Texts by the variable's name.
#[derive(Deserialize)]
#[serde(untagged)]
pub(super) enum Values {
    Named(Map<String, Value>),
    /// How Lua writes an empty table.
    Empty([Value; 0]),
}

#[derive(Serialize)]
pub(super) struct Inputs {
    pub entry: String,
    pub variables: Vec<InputVariable>,
    pub reads: bool,
}

#[derive(Serialize)]
pub(super) struct InputVariable {
    pub name: String,
    pub declaration: String,
    pub example: String,
}

#[derive(Serialize)]
pub(super) struct InputProblems {
    pub problems: Vec<InputProblem>,
}

#[derive(Serialize)]
pub(super) struct InputProblem {
    /// Null for the tape.
    pub name: Option<String>,
    pub message: String,
}

/// The commands of code lenses that a client can carry out, in its `initializationOptions`.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Commands {
    pub commands: Vec<String>,
}

/// The other place for them: the client's `experimental` capabilities.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Experimental {
    pub commands: Commands,
}

/// The argument of a code lens's command.
#[derive(Serialize)]
pub(super) struct LensArgument<'a> {
    pub uri: &'a Url,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entry: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub procedure: Option<&'a str>,
}

/// The argument of `janus.verify`.
#[derive(Deserialize, Serialize)]
pub(super) struct VerifyArgument {
    pub uri: Url,
    /// Nothing for the main body of a core program.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub procedure: Option<String>,
}

#[derive(Serialize)]
pub(super) struct VerifyResult {
    pub verdict: &'static str,
    pub message: String,
}

/// The argument of `janus.debugInput`.
#[derive(Serialize)]
pub(super) struct DebugInputArgument<'a> {
    pub uri: &'a Url,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entry: Option<String>,
    pub values: &'a BTreeMap<String, String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}

/// The `data` of the code action "Suggest a contract".
#[derive(Deserialize, Serialize)]
pub(super) struct ContractRequest {
    pub uri: Url,
    pub version: i32,
    pub procedure: String,
}
