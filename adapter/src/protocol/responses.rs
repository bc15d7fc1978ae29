//! The bodies of responses, and the types in them.

use super::client::Client;
use dap::responses::{
    BreakpointLocationsResponse, CompletionsResponse, DataBreakpointInfoResponse, EvaluateResponse,
    ExceptionInfoResponse, ScopesResponse, SetExpressionResponse, SourceResponse, StackTraceResponse,
    ThreadsResponse, VariablesResponse,
};
use dap::types::{BreakpointLocation, Capabilities, Source};
use serde::Serialize;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// A body, or why the request has failed.
pub(crate) type Answer = Result<Body, String>;

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub(crate) enum Body {
    Empty,
    Error {
        error: ErrorMessage,
    },
    Capabilities(Box<Capabilities>),
    Continue {
        all_threads_continued: bool,
    },
    Breakpoints {
        breakpoints: Vec<Breakpoint>,
    },
    BreakpointLocations(BreakpointLocationsResponse),
    DataBreakpointInfo(DataBreakpointInfoResponse),
    Threads(ThreadsResponse),
    StackTrace(StackTraceResponse),
    Scopes(ScopesResponse),
    Variables(VariablesResponse),
    Evaluated(EvaluateResponse),
    /// `setVariable` answers with the same members.
    Assigned(SetExpressionResponse),
    Completions(CompletionsResponse),
    ExceptionInfo(ExceptionInfoResponse),
    Source(SourceResponse),
    Configuration(Configuration),
    Timeline {
        step: i64,
        first: i64,
        first_is_final: bool,
        last: i64,
        last_is_final: bool,
    },
    Story(Story),
}

impl Body {
    pub(crate) fn capabilities(client: &Client) -> Body {
        Body::Capabilities(Box::new(Capabilities {
            supports_breakpoint_locations_request: Some(true),
            supports_cancel_request: Some(true),
            supports_clipboard_context: Some(true),
            supports_completions_request: Some(true),
            supports_conditional_breakpoints: Some(true),
            supports_configuration_done_request: Some(true),
            supports_data_breakpoints: Some(true),
            supports_evaluate_for_hovers: Some(true),
            supports_exception_info_request: Some(true),
            supports_function_breakpoints: Some(true),
            supports_hit_conditional_breakpoints: Some(true),
            supports_log_points: Some(true),
            supports_restart_frame: Some(true),
            supports_restart_request: Some(true),
            supports_set_expression: Some(true),
            supports_set_variable: Some(true),
            supports_step_back: Some(true),
            supports_stepping_granularity: Some(true),
            supports_terminate_request: Some(true),
            supports_value_formatting_options: Some(true),
            supports_delayed_stack_trace_loading: Some(client.may_delay_frames()),
            ..Capabilities::default()
        }))
    }

    /// The answer to a line in the console that is no expression.
    pub(crate) fn said(result: String) -> Body {
        Body::Evaluated(EvaluateResponse { result, ..EvaluateResponse::default() })
    }

    pub(super) fn is_empty(&self) -> bool {
        matches!(self, Body::Empty)
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ErrorMessage {
    pub id: u32,
    pub format: String,
    pub variables: BTreeMap<&'static str, String>,
    pub show_user: bool,
}

#[derive(Serialize)]
pub(crate) struct Breakpoint {
    pub id: u32,
    pub verified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<Unverified>,
    #[serde(flatten)]
    pub position: Option<BreakpointPosition>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Unverified {
    Pending,
    Failed,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum BreakpointPosition {
    Placed {
        source: Box<Source>,
        #[serde(flatten)]
        range: BreakpointLocation,
    },
    AsRequested {
        line: i64,
        #[serde(skip_serializing_if = "Option::is_none")]
        column: Option<i64>,
    },
}

/// ⟨σ, ℓ, ℓ′, π⟩, with the rule that led to it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Configuration {
    pub step: i64,
    pub direction: &'static str,
    pub rule: Option<&'static str>,
    pub last: u32,
    pub next: u32,
    pub stack: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub stack_truncated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub store: Option<Value>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub store_omitted: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Story {
    pub name: String,
    pub first: i64,
    pub last: i64,
    pub is_complete: bool,
    pub is_sampled: bool,
    pub is_cancelled: bool,
    pub points: Vec<Point>,
    pub breakpoints: BTreeSet<i64>,
    pub has_all_breakpoints: bool,
}

#[derive(Serialize)]
pub(crate) struct Point {
    pub step: i64,
    pub value: String,
    pub number: Option<f64>,
    #[serde(flatten)]
    pub statement: Option<Statement>,
}

#[derive(Serialize)]
pub(crate) struct Statement {
    pub label: u32,
    pub text: String,
    pub line: i64,
}
