//! Which handler each request goes to.

use super::Session;
use super::configuration::WHOLE;
use super::moves::{step, step_out};
use crate::debugger::motion::{Calls, Move};
use crate::protocol::THREAD;
use crate::protocol::events::Event;
use crate::protocol::requests::Request;
use crate::protocol::responses::{Answer, Body};
use dap::responses::{SourceResponse, ThreadsResponse};
use dap::types::Thread;
use janus_engine::Direction::{Backward, Forward};

impl Session {
    pub(super) fn dispatch(&mut self, request: Request) -> Answer {
        match request {
            Request::Initialize(client) => {
                self.client = client;
                self.outbox.event(Event::Initialized);
                return Ok(Body::capabilities(&self.client));
            }
            Request::Launch(arguments) => self.launch(arguments)?,
            Request::Attach(_) => {
                return Err("there is nothing to attach to; use a `launch` request".to_owned());
            }
            Request::Restart { arguments } => self.restart(arguments)?,
            Request::ConfigurationDone(_) => self.configuration_done(),
            Request::Terminate(_) => self.terminate(),
            Request::Disconnect(_) => self.disconnect(),
            Request::Cancel(work) => self.cancel(work.request_id, work.progress_id.as_deref()),

            Request::Continue(_) => {
                self.start(Move::Continue(Forward))?;
                return Ok(Body::Continue { all_threads_continued: true });
            }
            Request::ReverseContinue(_) => self.start(Move::Continue(Backward))?,
            Request::StepIn(stepping) => self.start(step(Forward, Calls::Entered, stepping))?,
            Request::Next(stepping) => self.start(step(Forward, Calls::SteppedOver, stepping))?,
            Request::StepOut(stepping) => self.start(step_out(Forward, stepping))?,
            Request::StepBackIn(stepping) => {
                self.start_announced(step(Backward, Calls::Entered, stepping))?
            }
            Request::StepBack(stepping) => self.start(step(Backward, Calls::SteppedOver, stepping))?,
            Request::StepBackOut(stepping) => self.start_announced(step_out(Backward, stepping))?,
            Request::Goto { step } => {
                self.start_announced(Move::ToStep(step.0.ok_or("`step` must be a step number")?))?
            }
            Request::LastChange(place) => {
                self.start_announced(self.launched()?.debugger.last_change(self.chosen_place(place)?)?)?
            }
            Request::RestartFrame(arguments) => {
                self.start_announced(Move::RestartFrame(self.depth(Some(arguments.frame_id))?))?
            }
            Request::Pause(_) => self.debugger()?.pause(),

            Request::SetBreakpoints(arguments) => return self.set_breakpoints(arguments),
            Request::SetFunctionBreakpoints(arguments) => {
                return Ok(self.set_function_breakpoints(arguments.breakpoints));
            }
            Request::SetDataBreakpoints(arguments) => {
                return Ok(self.set_data_breakpoints(arguments.breakpoints));
            }
            // A stuck machine cannot go on, so every fault stops.
            Request::SetExceptionBreakpoints(_) => {}
            Request::DataBreakpointInfo(arguments) => return self.data_breakpoint_info(arguments),
            Request::BreakpointLocations(arguments) => return Ok(self.breakpoint_locations(arguments)),

            Request::Threads(_) => {
                let threads = vec![Thread { id: THREAD, name: "main".to_owned() }];
                return Ok(Body::Threads(ThreadsResponse { threads }));
            }
            Request::StackTrace(arguments) => return self.stack_trace(arguments),
            Request::Scopes(arguments) => return self.scopes(arguments.frame_id),
            Request::Variables(arguments) => return self.variables(arguments),
            Request::Evaluate(arguments) => return self.evaluate(arguments),
            Request::SetVariable(arguments) => return self.set_variable(arguments),
            Request::SetExpression(arguments) => return self.set_expression(arguments),
            Request::Completions(arguments) => return self.completions(arguments),
            Request::ExceptionInfo(_) => return self.exception_info(),
            Request::Source(_) => {
                let content = self.launched()?.text().to_owned();
                return Ok(Body::Source(SourceResponse { content, mime_type: None }));
            }
            Request::Configuration(_) => return self.configuration(WHOLE).map(Body::Configuration),
            Request::Timeline(_) => return self.timeline(),
            Request::Story(place) => self.story(place)?,
            Request::CancelStory(_) => self.end_story(),
        }
        // The rest are only acknowledged.
        Ok(Body::Empty)
    }
}
