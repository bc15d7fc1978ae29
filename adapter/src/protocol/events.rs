//! Events.

use super::responses::{Breakpoint, Configuration};
use dap::events::{ContinuedEventBody, ExitedEventBody};
use dap::types::{BreakpointEventReason, BreakpointLocation, InvalidatedAreas, OutputEventCategory, Source};
use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "event", content = "body", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(crate) enum Event {
    Initialized,
    Stopped(Stopped),
    Continued(ContinuedEventBody),
    Exited(ExitedEventBody),
    Terminated,
    Output {
        category: OutputEventCategory,
        output: String,
    },
    Breakpoint {
        reason: BreakpointEventReason,
        breakpoint: Breakpoint,
    },
    Invalidated {
        areas: [InvalidatedAreas; 1],
    },
    ProgressStart {
        progress_id: String,
        title: String,
        message: String,
        cancellable: bool,
    },
    ProgressUpdate {
        progress_id: String,
        message: String,
    },
    ProgressEnd {
        progress_id: String,
    },
    #[serde(rename = "janus/configuration")]
    Configuration(Box<LocatedConfiguration>),
    #[serde(rename = "janus/storyProgress")]
    StoryProgress {
        step: i64,
        first: i64,
        last: i64,
    },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Stopped {
    pub reason: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    pub thread_id: i64,
    pub all_threads_stopped: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub hit_breakpoint_ids: Vec<u32>,
}

/// A configuration, with what an editor needs to show it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct LocatedConfiguration {
    #[serde(flatten)]
    pub configuration: Configuration,
    pub procedure: String,
    pub inverse: bool,
    pub source: Source,
    pub last_text: String,
    pub next_text: String,
    pub last_range: BreakpointLocation,
    pub next_range: BreakpointLocation,
}
