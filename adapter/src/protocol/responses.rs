//! The bodies of responses, and the types in them.

use super::client::Client;
use super::requests::FrameId;
use serde::Serialize;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// What the adapter offers to every client.
const CAPABILITIES: [&str; 20] = [
    "supportsBreakpointLocationsRequest",
    "supportsCancelRequest",
    "supportsClipboardContext",
    "supportsCompletionsRequest",
    "supportsConditionalBreakpoints",
    "supportsConfigurationDoneRequest",
    "supportsDataBreakpoints",
    "supportsEvaluateForHovers",
    "supportsExceptionInfoRequest",
    "supportsFunctionBreakpoints",
    "supportsHitConditionalBreakpoints",
    "supportsLogPoints",
    "supportsRestartFrame",
    "supportsRestartRequest",
    "supportsSetExpression",
    "supportsSetVariable",
    "supportsStepBack",
    "supportsSteppingGranularity",
    "supportsTerminateRequest",
    "supportsValueFormattingOptions",
];

/// A body, or why the request has failed.
pub(crate) type Answer = Result<Body, String>;

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub(crate) enum Body {
    Empty,
    Error {
        error: ErrorMessage,
    },
    Capabilities(BTreeMap<&'static str, bool>),
    Continue {
        all_threads_continued: bool,
    },
    Breakpoints {
        breakpoints: Vec<Breakpoint>,
    },
    BreakpointLocations {
        breakpoints: Vec<Range>,
    },
    Watchable {
        data_id: String,
        description: String,
        access_types: [&'static str; 1],
        can_persist: bool,
    },
    Unwatchable {
        data_id: (),
        description: String,
    },
    Threads {
        threads: [Thread; 1],
    },
    StackTrace {
        stack_frames: Vec<StackFrame>,
        total_frames: usize,
    },
    Scopes {
        scopes: Vec<Scope>,
    },
    Variables {
        variables: Vec<Variable>,
    },
    Evaluated {
        result: String,
        #[serde(flatten)]
        shape: Shape,
    },
    Assigned {
        value: String,
        #[serde(flatten)]
        shape: Shape,
    },
    Completions {
        targets: Vec<Completion>,
    },
    ExceptionInfo {
        exception_id: &'static str,
        description: String,
        break_mode: &'static str,
    },
    Source {
        content: String,
    },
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
        let mut capabilities = BTreeMap::from(CAPABILITIES.map(|name| (name, true)));
        capabilities.insert("supportsDelayedStackTraceLoading", client.may_delay_frames());
        Body::Capabilities(capabilities)
    }

    /// The answer to a line in the console that is no expression.
    pub(crate) fn said(result: String) -> Body {
        Body::Evaluated { result, shape: Shape::default() }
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

#[derive(Clone, Serialize)]
pub(crate) struct Source {
    pub name: String,
    pub path: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Range {
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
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
        source: Source,
        #[serde(flatten)]
        range: Range,
    },
    AsRequested {
        line: i64,
        #[serde(skip_serializing_if = "Option::is_none")]
        column: Option<i64>,
    },
}

#[derive(Serialize)]
pub(crate) struct Thread {
    pub id: u32,
    pub name: &'static str,
}

#[derive(Serialize)]
pub(crate) struct StackFrame {
    pub id: FrameId,
    pub name: String,
    pub source: Source,
    #[serde(flatten)]
    pub range: Range,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Scope {
    pub name: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub presentation_hint: Option<&'static str>,
    pub variables_reference: u64,
    pub expensive: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Variable {
    pub name: String,
    pub value: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evaluate_name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub presentation_hint: Option<PresentationHint>,
    #[serde(flatten)]
    pub shape: Shape,
}

#[derive(Serialize)]
pub(crate) struct PresentationHint {
    pub attributes: [&'static str; 1],
}

/// The type of a value, and how to ask for its children.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Shape {
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub ty: Option<String>,
    /// Zero if it has no children.
    pub variables_reference: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub indexed_variables: Option<usize>,
}

#[derive(Serialize)]
pub(crate) struct Completion {
    pub label: String,
    #[serde(rename = "type")]
    pub kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<&'static str>,
    pub start: u32,
    pub length: u32,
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
    pub line: u32,
}
