//! The DAP layer: the envelope, the dispatch of requests, and events.
//!
//! The `dap` crate's argument types are used where they agree with the specification. Its server and its
//! response types do not, so messages are written here as JSON.

mod breakpoints;
mod coordinates;
mod events;
mod inspection;
mod launch;
mod story;

use crate::debugger::{Calls, Debugger, Move, Viewpoint};
use coordinates::Coordinates;
use janus_engine::Direction::{Backward, Forward};
use janus_io::Incoming;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::io::{self, Write};

const THREAD: u32 = 1;

type Answer = Result<Value, String>;

#[derive(Default)]
pub(crate) struct Session {
    client: Client,
    /// `configurationDone` has come, so a launch starts at once.
    is_configured: bool,
    /// After a restart with a new text: when to begin, if the client does not send its breakpoints again.
    begins_at: Option<std::time::Instant>,
    /// The client takes the program to be running, since it was told so after the last stop.
    has_continued: bool,
    is_terminated: bool,
    progress_count: u64,
    run: Option<launch::Run>,
    requested: breakpoints::Requested,
    progress: Option<events::Progress>,
    story: Option<story::PendingStory>,
    /// The `seq` of the request that is being handled.
    current_request: i64,
    /// Messages without their `seq`.
    outbox: Vec<Value>,
    sent: u64,
    is_over: bool,
}

#[derive(Default)]
struct Client {
    coordinates: Coordinates,
    shows_progress: bool,
    can_invalidate: bool,
    id: String,
}

impl Session {
    pub(crate) fn is_over(&self) -> bool {
        self.is_over
    }

    pub(crate) fn has_work(&self) -> bool {
        self.is_running() || self.story.is_some() || self.begins_at.is_some()
    }

    fn is_running(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.debugger.is_running())
    }

    pub(crate) fn handle(&mut self, incoming: Incoming) {
        let (request, problem) = match incoming {
            Incoming::Message(message) if message["type"] == "response" => return,
            Incoming::Message(message) => (message, None),
            Incoming::Malformed { problem, start } => (start, Some(problem)),
        };
        let (Some(command), Some(seq)) = (request["command"].as_str(), request["seq"].as_i64()) else {
            let problem = problem.unwrap_or_else(|| "it has no `command` or no `seq`".to_owned());
            return self.output("stderr", &format!("A message was ignored: {problem}\n"));
        };
        // The response goes before the events that the request causes.
        let position = self.outbox.len();
        self.current_request = seq;
        let arguments = request.get("arguments").filter(|arguments| !arguments.is_null());
        let answer = problem.map_or_else(
            || janus_io::isolate(|| self.dispatch(command, arguments.unwrap_or(&json!({}))))?,
            Err,
        );
        if self.story.as_ref().is_some_and(|story| story.request == Some(seq)) && answer == Ok(Value::Null) {
            return;
        }
        self.respond(seq, command, answer);
        self.outbox[position..].rotate_right(1);
    }

    fn respond(&mut self, seq: i64, command: &str, answer: Answer) {
        let mut response =
            json!({"type": "response", "request_seq": seq, "command": command, "success": answer.is_ok()});
        match answer {
            Ok(Value::Null) => {}
            Ok(body) => response["body"] = body,
            Err(message) => {
                // A format would read braces in the user's text as placeholders.
                let shown = matches!(command, "launch" | "restart");
                response["body"] = json!({"error": {"id": 1, "format": "{_text}", "variables": {"_text": message}, "showUser": shown}});
                if !message.contains('{') {
                    response["body"]["error"]["format"] = message.as_str().into();
                }
                response["message"] = message.into();
            }
        }
        self.outbox.push(response);
    }

    fn dispatch(&mut self, command: &str, arguments: &Value) -> Answer {
        let by_rule = arguments["granularity"] == "instruction";
        let by_line = arguments["granularity"] == "line";
        match command {
            "initialize" => self.initialize(arguments),
            "launch" => self.launch(arguments).inspect_err(|_| self.launch_failed()),
            "restart" => self.restart(arguments),
            "configurationDone" => self.configuration_done(),
            "terminate" => self.terminate(),
            "disconnect" => {
                self.end_story();
                self.is_over = true;
                Ok(Value::Null)
            }
            "attach" => {
                self.launch_failed();
                Err("there is nothing to attach to; use a `launch` request".to_owned())
            }

            "continue" => self.start(Move::Continue(Forward)).map(|_| json!({"allThreadsContinued": true})),
            "reverseContinue" => self.start(Move::Continue(Backward)),
            "stepIn" if by_line => self.start(Move::Line(Forward, Calls::Entered)),
            "next" if by_line => self.start(Move::Line(Forward, Calls::SteppedOver)),
            "stepBack" if by_line => self.start(Move::Line(Backward, Calls::SteppedOver)),
            "janus/stepBackIn" if by_line => self.start_announced(Move::Line(Backward, Calls::Entered)),
            "janus/stepBackOut" if by_rule => self.start_announced(Move::Rule(Backward)),
            "stepIn" => self.start(Move::Rule(Forward)),
            "next" | "stepOut" if by_rule => self.start(Move::Rule(Forward)),
            "stepBack" if by_rule => self.start(Move::Rule(Backward)),
            "next" => self.start(Move::Over(Forward)),
            "stepOut" => self.start(Move::Out(Forward)),
            "stepBack" => self.start(Move::Over(Backward)),
            "janus/stepBackIn" => self.start_announced(Move::Rule(Backward)),
            "janus/stepBackOut" => self.start_announced(Move::Out(Backward)),
            "janus/goto" => self.start_announced(Move::ToStep(
                arguments["step"].as_i64().ok_or("`step` must be a step number")?,
            )),
            "janus/lastChange" => self.last_change(arguments),
            "restartFrame" => {
                let depth =
                    self.depth(Some(parse::<dap::requests::RestartFrameArguments>(arguments)?.frame_id))?;
                self.start_announced(Move::RestartFrame(depth))
            }
            "pause" => self.debugger().map(Debugger::pause).map(|()| Value::Null),
            "janus/story" => self.story(arguments),
            "janus/cancelStory" => {
                self.end_story();
                Ok(Value::Null)
            }
            "cancel" => {
                let is_named =
                    |id: &Option<String>| id.as_ref().is_some_and(|id| arguments["progressId"] == **id);
                if self.story.as_ref().is_some_and(|story| {
                    is_named(&story.progress_id)
                        || story.request.is_some_and(|request| arguments["requestId"] == request)
                }) {
                    self.end_story();
                }
                if self.progress.as_ref().is_some_and(|progress| is_named(&progress.id)) {
                    self.debugger()?.pause();
                }
                Ok(Value::Null)
            }

            "setBreakpoints" => self.set_breakpoints(arguments),
            "setFunctionBreakpoints" => self.set_function_breakpoints(parse(arguments)?),
            "setDataBreakpoints" => self.set_data_breakpoints(parse(arguments)?),
            "dataBreakpointInfo" => self.data_breakpoint_info(parse(arguments)?),
            "breakpointLocations" => self.breakpoint_locations(parse(arguments)?),
            // A stuck machine cannot go on, so every fault stops.
            "setExceptionBreakpoints" => Ok(Value::Null),

            "threads" => Ok(json!({"threads": [{"id": THREAD, "name": "main"}]})),
            "stackTrace" => self.stack_trace(parse(arguments)?),
            "scopes" => self.scopes(parse(arguments)?),
            "variables" => self.variables(parse(arguments)?),
            "evaluate" => self.evaluate(parse(arguments)?),
            "setVariable" => self.set_variable(parse(arguments)?),
            "setExpression" => self.set_expression(parse(arguments)?),
            "completions" => self.completions(parse(arguments)?),
            "exceptionInfo" => self.exception_info(),
            "source" => Ok(json!({"content": self.debugger()?.machine.program().source})),
            "janus/configuration" => self.configuration(events::Detail::Whole),
            "janus/timeline" => self.timeline(),
            _ => Err(format!("the request `{command}` is not supported")),
        }
    }

    fn initialize(&mut self, arguments: &Value) -> Answer {
        self.client = Client {
            coordinates: Coordinates::of(arguments),
            shows_progress: arguments["supportsProgressReporting"] == true,
            id: arguments["clientID"].as_str().unwrap_or_default().to_owned(),
            can_invalidate: arguments["supportsInvalidatedEvent"] == true,
        };
        self.event("initialized", Value::Null);
        Ok(json!({
            "supportsBreakpointLocationsRequest": true,
            "supportsCancelRequest": true,
            "supportsClipboardContext": true,
            "supportsCompletionsRequest": true,
            "supportsConditionalBreakpoints": true,
            "supportsConfigurationDoneRequest": true,
            "supportsDataBreakpoints": true,
            // With it, VS Code often leaves a false "Load More Stack Frames" row. It pages a deep stack anyway.
        "supportsDelayedStackTraceLoading": arguments["clientID"] != "vscode",
            "supportsEvaluateForHovers": true,
            "supportsExceptionInfoRequest": true,
            "supportsFunctionBreakpoints": true,
            "supportsHitConditionalBreakpoints": true,
            "supportsLogPoints": true,
            "supportsRestartFrame": true,
            "supportsRestartRequest": true,
            "supportsSetExpression": true,
            "supportsSetVariable": true,
            "supportsStepBack": true,
            "supportsSteppingGranularity": true,
            "supportsTerminateRequest": true,
            "supportsValueFormattingOptions": true,
        }))
    }

    fn start(&mut self, kind: Move) -> Answer {
        if !self.is_configured {
            return Err("the run starts at `configurationDone`".to_owned());
        }
        self.end_waiting();
        // The stop that interrupts a run makes the client forget that it has asked for this move.
        let interrupts = self.is_running() || self.debugger()?.has_events();
        self.debugger()?.pause();
        self.announce_events();
        self.debugger()?.start(kind);
        if interrupts && self.is_running() {
            self.announce_running();
        }
        Ok(Value::Null)
    }

    /// For a request from which the client cannot tell that the program moves.
    fn start_announced(&mut self, kind: Move) -> Answer {
        self.start(kind)?;
        self.announce_running();
        Ok(Value::Null)
    }

    fn viewpoint(&self, frame: Option<i64>) -> Result<Viewpoint, String> {
        let depth = self.depth(frame)?;
        Ok(if frame.is_some() { Viewpoint::Frame(depth) } else { Viewpoint::Global })
    }

    fn new_progress_id(&mut self) -> String {
        self.progress_count += 1;
        self.progress_count.to_string()
    }

    fn launched(&self) -> Result<&launch::Run, String> {
        self.run.as_ref().ok_or_else(|| "no program has been launched".to_owned())
    }

    fn debugger(&mut self) -> Result<&mut Debugger, String> {
        self.run
            .as_mut()
            .map(|run| &mut run.debugger)
            .ok_or_else(|| "no program has been launched".to_owned())
    }

    /// The depth of a frame, by default the innermost. A frame's id is its depth plus one.
    fn depth(&self, frame: Option<i64>) -> Result<usize, String> {
        let innermost = self.launched()?.debugger.machine.depth();
        let Some(frame) = frame else { return Ok(innermost) };
        let depth = usize::try_from(frame).ok().and_then(|frame| frame.checked_sub(1));
        depth.filter(|&depth| depth <= innermost).ok_or_else(|| format!("there is no frame {frame}"))
    }

    fn event(&mut self, name: &str, body: Value) {
        let mut event = json!({"type": "event", "event": name});
        if !body.is_null() {
            event["body"] = body;
        }
        self.outbox.push(event);
    }

    fn output(&mut self, category: &str, text: &str) {
        self.event("output", json!({"category": category, "output": text}));
    }

    pub(crate) fn flush(&mut self, output: &mut impl Write) -> io::Result<()> {
        for mut message in self.outbox.drain(..) {
            self.sent += 1;
            message["seq"] = self.sent.into();
            janus_io::write_message(output, message.to_string().as_bytes())?;
        }
        Ok(())
    }
}

fn parse<T: DeserializeOwned>(arguments: &Value) -> Result<T, String> {
    // From text, since a value's numbers keep every digit and so give poor messages.
    let text = arguments.to_string();
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(&text)).map_err(|error| {
        let message = error.to_string();
        format!(
            "the arguments are malformed: {}",
            message.rsplit_once(" at line ").map_or(&*message, |(problem, _)| problem)
        )
    })
}

/// An object without its null members, which the protocol does not allow.
fn without_nulls(mut object: Value) -> Value {
    object.as_object_mut().into_iter().for_each(|members| members.retain(|_, value| !value.is_null()));
    object
}
