//! Requests and their arguments.

use super::client::Client;
use dap::requests::{
    BreakpointLocationsArguments, CancelArguments, CompletionsArguments, DataBreakpointInfoArguments,
    EvaluateArguments, RestartFrameArguments, ScopesArguments, SetDataBreakpointsArguments,
    SetExpressionArguments, SetFunctionBreakpointsArguments, SetVariableArguments, StackTraceArguments,
    VariablesArguments,
};
use dap::types::{Source, SteppingGranularity};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

/// What a response repeats of its request.
#[derive(Clone)]
pub(crate) struct Header {
    pub seq: i64,
    pub command: String,
}

impl Header {
    pub(crate) fn of(message: &Value) -> Option<Header> {
        Some(Header { seq: message["seq"].as_i64()?, command: message["command"].as_str()?.to_owned() })
    }

    /// It asks for a first run, however malformed its arguments are.
    pub(crate) fn is_launch(&self) -> bool {
        matches!(&*self.command, "launch" | "attach")
    }

    /// The user would not notice otherwise that it has failed.
    pub(crate) fn has_its_errors_shown(&self) -> bool {
        matches!(&*self.command, "launch" | "restart")
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(crate) enum Request {
    Initialize(Client),
    Launch(LaunchArguments),
    Attach(IgnoredAny),
    Restart {
        arguments: Option<LaunchArguments>,
    },
    ConfigurationDone(IgnoredAny),
    Terminate(IgnoredAny),
    Disconnect(IgnoredAny),
    Cancel(CancelArguments),

    Continue(IgnoredAny),
    ReverseContinue(IgnoredAny),
    Next(Stepping),
    StepIn(Stepping),
    StepOut(Stepping),
    StepBack(Stepping),
    #[serde(rename = "janus/stepBackIn")]
    StepBackIn(Stepping),
    #[serde(rename = "janus/stepBackOut")]
    StepBackOut(Stepping),
    #[serde(rename = "janus/goto")]
    Goto {
        #[serde(default)]
        step: Lenient<i64>,
    },
    #[serde(rename = "janus/lastChange")]
    LastChange(ChosenPlace),
    RestartFrame(RestartFrameArguments),
    Pause(IgnoredAny),

    SetBreakpoints(SetBreakpointsArguments),
    SetFunctionBreakpoints(SetFunctionBreakpointsArguments),
    SetDataBreakpoints(SetDataBreakpointsArguments),
    SetExceptionBreakpoints(IgnoredAny),
    DataBreakpointInfo(DataBreakpointInfoArguments),
    BreakpointLocations(BreakpointLocationsArguments),

    Threads(IgnoredAny),
    StackTrace(StackTraceArguments),
    Scopes(ScopesArguments),
    Variables(VariablesArguments),
    Evaluate(EvaluateArguments),
    SetVariable(SetVariableArguments),
    SetExpression(SetExpressionArguments),
    Completions(CompletionsArguments),
    ExceptionInfo(IgnoredAny),
    Source(IgnoredAny),
    #[serde(rename = "janus/configuration")]
    Configuration(IgnoredAny),
    #[serde(rename = "janus/timeline")]
    Timeline(IgnoredAny),
    #[serde(rename = "janus/story")]
    Story(ChosenPlace),
    #[serde(rename = "janus/cancelStory")]
    CancelStory(IgnoredAny),
}

impl Request {
    pub(crate) fn parse(command: &str, arguments: Value) -> Result<Request, String> {
        // A restart whose launch arguments have no `program` means the old ones.
        let is_plain_restart = command == "restart" && !arguments["arguments"]["program"].is_string();
        let arguments = if arguments.is_null() || is_plain_restart { Map::new().into() } else { arguments };
        // serde reads an enum from an object whose one key is the variant.
        let text = Value::from_iter([(command, arguments)]).to_string();
        // Read from a text, a wrong number gets a better message than read from a `Value`.
        serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(&text)).map_err(|error| {
            let message = error.to_string();
            if error.inner().to_string().starts_with(&format!("unknown variant `{command}`, expected one of"))
            {
                return format!("the request `{command}` is not supported");
            }
            let located = message.strip_prefix(command).unwrap_or(&message);
            let problem = located.rsplit_once(" at line ").map_or(located, |(problem, _)| problem);
            format!("the arguments are malformed: {}", problem.trim_start_matches(['.', ':', ' ']))
        })
    }
}

/// A member that is taken to be missing if its value is not understood.
pub(crate) struct Lenient<T>(pub Option<T>);

impl<T> Default for Lenient<T> {
    fn default() -> Self {
        Lenient(None)
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Lenient(serde_json::from_value(Value::deserialize(deserializer)?).ok()))
    }
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct LaunchArguments {
    pub program: String,
    pub cwd: Option<String>,
    pub stop_on_entry: Option<bool>,
    pub no_debug: Option<bool>,
    pub entry: Option<String>,
    pub store: Option<Value>,
    pub values: Option<Map<String, Value>>,
    pub input: Option<Value>,
    pub ints: Option<Value>,
    pub dialect: Option<String>,
    pub start_at: Option<StartAt>,
    pub failure: Option<String>,
    pub backward: Option<bool>,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(try_from = "Value")]
pub(crate) enum StartAt {
    Start,
    End,
    Step(i64),
}

impl TryFrom<Value> for StartAt {
    type Error = String;

    fn try_from(given: Value) -> Result<StartAt, String> {
        match (given.as_str(), given.as_i64()) {
            (Some("start"), _) => Ok(StartAt::Start),
            (Some("end"), _) => Ok(StartAt::End),
            (_, Some(step @ 0..)) => Ok(StartAt::Step(step)),
            _ => Err(format!("expected `start` or `end` or the number of a step, but found {given}")),
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Stepping {
    pub granularity: Lenient<SteppingGranularity>,
}

/// Either a child of a variable, or an expression in a frame.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ChosenPlace {
    pub variables_reference: Option<i64>,
    pub name: Option<String>,
    pub expression: Option<String>,
    pub frame_id: Option<i64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SetBreakpointsArguments {
    pub source: Source,
    pub source_modified: Option<bool>,
    pub breakpoints: Option<Vec<SourceBreakpoint>>,
    /// The older form of `breakpoints`.
    pub lines: Option<Vec<i64>>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SourceBreakpoint {
    pub line: i64,
    pub column: Option<i64>,
    pub condition: Option<String>,
    pub hit_condition: Option<String>,
    pub log_message: Option<String>,
}
