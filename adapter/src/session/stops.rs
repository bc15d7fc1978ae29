//! Telling the client what the debugger has done: output, stops, and the end of the run.

use super::Session;
use super::configuration::WHOLE;
use crate::debugger::events::{self, Reason, Speaker, Stop};
use crate::debugger::moves::Beginning;
use crate::protocol::THREAD;
use crate::protocol::events::{Event, Stopped};
use crate::protocol::responses::{Answer, Body};
use dap::responses::ExceptionInfoResponse;
use dap::types::{ExceptionBreakMode, OutputEventCategory as Category};
use janus_engine::Direction;

impl Session {
    pub(super) fn announce_events(&mut self) {
        let Some(run) = &mut self.run else { return };
        let (is_debugged, step) = (run.is_debugged(), run.debugger.machine.step_number());
        for event in run.debugger.events.take() {
            match event {
                events::Event::Said(Speaker::Program, text) => self.outbox.output(Category::Stdout, text),
                events::Event::Said(Speaker::Debugger, text) => self.outbox.output(Category::Console, text),
                events::Event::Stopped(stop) if is_debugged || stop.reason == Reason::Pause => {
                    self.announce_stop(stop, step)
                }
                // Without debugging, any other stop is the end of the run.
                events::Event::Stopped(Stop { reason: Reason::Fault, explanation, .. }) => {
                    self.outbox.output(Category::Stderr, explanation.unwrap_or_default() + "\n");
                    self.exit(1);
                }
                events::Event::Stopped(_) | events::Event::Finished => {
                    if !self.is_terminated {
                        self.print_store();
                    }
                    self.exit(0);
                }
            }
        }
    }

    /// A new store may get past the fault. Clients take their marks of a fault away only when the run moves.
    pub(super) fn announce_end_of_fault(&mut self) {
        let Some(step) = self.run.as_ref().map(|run| run.debugger.machine.step_number()) else { return };
        self.announce_running();
        self.announce_stop(Stop { reason: Reason::Step, breakpoints: Vec::new(), explanation: None }, step);
    }

    fn announce_stop(&mut self, Stop { reason, breakpoints, explanation }: Stop, step: i64) {
        self.end_progress();
        self.has_continued = false;
        let is_fault = matches!(reason, Reason::Fault | Reason::Failure);
        self.shows_fault = is_fault;
        // Not every client shows a stop's own text.
        if let Some(text) = &explanation {
            let category = if is_fault { Category::Stderr } else { Category::Console };
            self.outbox.output(category, format!("{text}\n"));
        }
        let description = if self.client.shows_step_itself() {
            bare_description(reason)
        } else {
            Some(description(reason, step))
        };
        self.outbox.event(Event::Stopped(Stopped {
            reason: name(reason),
            description,
            text: if is_fault { explanation } else { None },
            thread_id: THREAD,
            all_threads_stopped: true,
            hit_breakpoint_ids: breakpoints.iter().map(|id| id.0).collect(),
        }));
        self.announce_configuration();
    }

    fn print_store(&mut self) {
        let Some(run) = &self.run else { return };
        let machine = &run.debugger.machine;
        let listing = if machine.store_size() <= WHOLE.words {
            machine.store_listing().to_string()
        } else {
            "The final store is too large to show here; `janus run` prints it.\n".to_owned()
        };
        if !listing.is_empty() {
            let has_run_backward = matches!(run.beginning(), Beginning::RunToEnd(Direction::Backward));
            self.outbox.output(
                Category::Console,
                if has_run_backward { "Initial store:\n" } else { "Final store:\n" },
            );
            self.outbox.output(Category::Console, listing);
        }
    }

    pub(super) fn exception_info(&self) -> Answer {
        let debugger = &self.launched()?.debugger;
        if let Some((step, text)) = &debugger.failure
            && *step == debugger.machine.step_number()
        {
            let description = format!("{text}\nStep back to see how it came to this.");
            return Ok(exception("contract-failed", description));
        }
        let (fault, direction) = debugger.fault.as_ref().ok_or("the program is not stopped at a fault")?;
        let hint = match direction {
            Direction::Backward => "Go forward again, or change the store.",
            Direction::Forward if debugger.last_change(None).is_err() => {
                "Step back to see how it came to this."
            }
            Direction::Forward => "Step back, or use `last-change`, to see how it came to this.",
        };
        let description = format!("{}\n{hint}", debugger.describe_fault(fault));
        Ok(exception(fault.kind.code(), description))
    }
}

fn exception(code: &str, description: String) -> Body {
    Body::ExceptionInfo(ExceptionInfoResponse {
        exception_id: code.to_owned(),
        description: Some(description),
        break_mode: ExceptionBreakMode::Always,
        details: None,
    })
}

fn name(reason: Reason) -> &'static str {
    match reason {
        Reason::Step => "step",
        Reason::Goto => "goto",
        Reason::Restart => "restart",
        Reason::Pause => "pause",
        Reason::Start => "entry",
        Reason::End => "end",
        Reason::Fault | Reason::Failure => "exception",
        Reason::Breakpoint => "breakpoint",
        Reason::ProcedureBreakpoint => "function breakpoint",
        Reason::DataBreakpoint => "data breakpoint",
    }
}

/// It has the step, because VS Code keeps the description in view but hides the Machine scope.
fn description(reason: Reason, step: i64) -> String {
    match reason {
        Reason::Step | Reason::Goto | Reason::Restart => format!("Step {step}"),
        Reason::Pause => format!("Step {step}: paused"),
        Reason::Start => format!("Step {step}: at the start"),
        Reason::End => format!("Step {step}: at the end"),
        Reason::Fault => format!("Stuck at step {step}"),
        Reason::Failure => format!("Step {step}: broken contract"),
        Reason::Breakpoint | Reason::ProcedureBreakpoint => format!("Step {step}: breakpoint"),
        Reason::DataBreakpoint => format!("Step {step}: change of a value"),
    }
}

/// Only where the name of the reason would not be understood.
fn bare_description(reason: Reason) -> Option<String> {
    match reason {
        Reason::Start => Some("At the start".to_owned()),
        Reason::End => Some("At the end".to_owned()),
        Reason::Fault => Some("Stuck".to_owned()),
        Reason::Failure => Some("Broken contract".to_owned()),
        _ => None,
    }
}
