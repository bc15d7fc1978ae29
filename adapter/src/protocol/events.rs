//! Running the debugger between requests, and telling the client what it did.

use super::*;
use crate::debugger::{Event, Reason, Stop};
use std::time::{Duration, Instant};

/// A move runs this long before the next request is looked at, so a quick one ends before it.
const SLICE: Duration = Duration::from_millis(10);
const QUIET_TIME: Duration = Duration::from_millis(400);
/// The most words of the store, and entries of π, in the event after a stop and in the answer to a request.
const BRIEF: (usize, usize) = (2_000, 100);
const WHOLE: (usize, usize) = (2_000_000, 200_000);

pub(super) struct Progress {
    last_report: Instant,
    pub id: Option<String>,
}

pub(super) enum Detail {
    Brief,
    Whole,
}

impl Session {
    /// How long the work can wait for a request.
    pub(crate) fn delay(&self) -> Duration {
        match self.begins_at {
            Some(time) if self.story.is_none() => time.saturating_duration_since(Instant::now()),
            _ => Duration::ZERO,
        }
    }

    pub(super) fn announce_running(&mut self) {
        if !std::mem::replace(&mut self.has_continued, true) {
            self.event("continued", json!({"threadId": THREAD, "allThreadsContinued": true}));
        }
    }

    pub(crate) fn advance(&mut self) {
        if self.begins_at.is_some_and(|time| time <= Instant::now()) {
            self.end_waiting();
        }
        // A stop is announced with its configuration, so before the machine moves on.
        self.announce_events();
        let Ok(debugger) = self.debugger() else { return };
        let started = Instant::now();
        let advanced = janus_io::isolate(|| {
            while debugger.is_running() && started.elapsed() < SLICE {
                debugger.advance();
            }
        });
        self.announce_events();
        if let Err(bug) = advanced {
            self.output("stderr", &format!("{bug}\n"));
            self.finish(Some(1));
        }
        if self.is_running() {
            self.report_progress();
        }
        self.advance_story();
    }

    pub(super) fn announce_events(&mut self) {
        let Some(run) = &mut self.run else { return };
        let (events, is_debugged) = (run.debugger.take_events(), run.arguments.is_debugged());
        for event in events {
            match event {
                Event::Output(text) => self.output("stdout", &text),
                Event::Message(text) => self.output("console", &text),
                Event::Stopped(stop) if is_debugged || stop.reason == Reason::Pause => self.stopped(stop),
                Event::Stopped(Stop { reason: Reason::Fault, explanation, .. }) => {
                    self.output("stderr", &(explanation.unwrap_or_default() + "\n"));
                    self.finish(Some(1));
                }
                Event::Stopped(_) | Event::Finished => {
                    if !self.is_terminated {
                        self.print_store();
                    }
                    self.finish(Some(0));
                }
            }
        }
    }

    fn print_store(&mut self) {
        let Ok(run) = self.launched() else { return };
        let machine = &run.debugger.machine;
        let is_backward = !run.arguments.is_debugged() && run.arguments.is_backward();
        let too_large = || "The final store is too large to show here; `janus run` prints it.\n".to_owned();
        let listing =
            if machine.store_size() <= WHOLE.0 { machine.store_listing().to_string() } else { too_large() };
        if listing.is_empty() {
            return;
        }
        let heading = if is_backward { "Initial store:\n" } else { "Final store:\n" };
        self.output("console", heading);
        self.output("console", &listing);
    }

    fn stopped(&mut self, Stop { reason, breakpoints, explanation }: Stop) {
        self.end_progress();
        let (name, description) = match reason {
            Reason::Step => ("step", None),
            Reason::Goto => ("goto", None),
            Reason::Restart => ("restart", None),
            Reason::Pause => ("pause", None),
            Reason::Start => ("entry", Some("At the start")),
            Reason::End => ("end", Some("At the end")),
            Reason::Fault => ("exception", Some("Stuck")),
            Reason::Breakpoint => ("breakpoint", None),
            Reason::ProcedureBreakpoint => ("function breakpoint", None),
            Reason::DataBreakpoint => ("data breakpoint", None),
        };
        self.has_continued = false;
        // VS Code keeps the description in view, and the step nowhere else. The Neovim plugin has its own.
        let description = match self.launched().map(|run| run.debugger.machine.step_number()) {
            Ok(step) if self.client.id != "neovim" => Some(match reason {
                Reason::Step | Reason::Goto | Reason::Restart => format!("Step {step}"),
                Reason::Pause => format!("Step {step}: paused"),
                Reason::Start => format!("Step {step}: at the start"),
                Reason::End => format!("Step {step}: at the end"),
                Reason::Fault => format!("Stuck at step {step}"),
                Reason::Breakpoint | Reason::ProcedureBreakpoint => format!("Step {step}: breakpoint"),
                Reason::DataBreakpoint => format!("Step {step}: change of a value"),
            }),
            _ => description.map(str::to_owned),
        };
        // Not every client shows a stop's own text.
        if let Some(text) = &explanation {
            self.output(if reason == Reason::Fault { "stderr" } else { "console" }, &format!("{text}\n"));
        }
        let (hits, text) = (
            Some(breakpoints).filter(|hits| !hits.is_empty()),
            explanation.filter(|_| reason == Reason::Fault),
        );
        let body = json!({
            "reason": name, "description": description, "text": text,
            "threadId": THREAD, "allThreadsStopped": true, "hitBreakpointIds": hits,
        });
        self.event("stopped", without_nulls(body));
        self.announce_configuration();
    }

    pub(super) fn announce_configuration(&mut self) {
        if let Ok(configuration) = self.configuration(Detail::Brief) {
            self.event("janus/configuration", configuration);
        }
    }

    /// A store or a π beyond the limit is left out or cut, and a member says so.
    pub(super) fn configuration(&self, detail: Detail) -> Answer {
        let launch::Run { debugger, path, .. } = self.launched()?;
        let (machine, program) = (&debugger.machine, debugger.machine.program());
        let (words, entries) = if matches!(detail, Detail::Brief) { BRIEF } else { WHOLE };
        let (edge, mut stack) = (&program[machine.edge()], machine.control_stack());
        let mut body = json!({
            "step": machine.step_number(), "direction": debugger.direction.name(), "rule": debugger.last_rule(),
            "last": edge.from.number(), "next": edge.to.number(), "stack": stack.by_ref().take(entries).collect::<Value>(),
        });
        if stack.next().is_some() {
            body["stackTruncated"] = true.into();
        }
        match machine.store_size() <= words {
            true => {
                body["store"] = serde_json::from_str(&machine.store_json().to_string())
                    .map_err(|error| error.to_string())?
            }
            false => body["storeOmitted"] = true.into(),
        }
        if matches!(detail, Detail::Brief) {
            let range =
                |label| self.client.coordinates.locate(json!({}), &debugger.lines, program.range(label));
            body["procedure"] = (*program[program[edge.to].procedure].name).into();
            body["lastText"] = crate::debugger::block_text(program, edge.from).into();
            body["nextText"] = crate::debugger::block_text(program, edge.to).into();
            body["inverse"] = program[edge.to].inverse.into();
            body["source"] = self.client.coordinates.source(path);
            (body["lastRange"], body["nextRange"]) = (range(edge.from), range(edge.to));
        }
        Ok(body)
    }

    pub(super) fn timeline(&mut self) -> Answer {
        let debugger = self.debugger()?;
        let (first, last) = (debugger.reach(Backward), debugger.reach(Forward));
        Ok(json!({
            "step": debugger.machine.step_number(),
            "first": first.step, "firstIsFinal": first.is_final, "last": last.step, "lastIsFinal": last.is_final,
        }))
    }

    fn report_progress(&mut self) {
        let Some(progress) = &mut self.progress else {
            self.announce_running();
            self.progress = Some(Progress { last_report: Instant::now(), id: None });
            return;
        };
        let Some(run) = self
            .run
            .as_ref()
            .filter(|_| self.client.shows_progress && progress.last_report.elapsed() > QUIET_TIME)
        else {
            return;
        };
        let (title, message) = (
            format!("Running {}", run.debugger.direction.name()),
            format!("step {}", run.debugger.machine.step_number()),
        );
        progress.last_report = Instant::now();
        if let Some(id) = progress.id.clone() {
            self.event("progressUpdate", json!({"progressId": id, "message": message}));
        } else {
            let id = self.new_progress_id();
            self.progress = Some(Progress { last_report: Instant::now(), id: Some(id.clone()) });
            self.event(
                "progressStart",
                json!({"progressId": id, "title": title, "message": message, "cancellable": true}),
            );
        }
    }

    pub(super) fn end_progress(&mut self) {
        if let Some(id) = self.progress.take().and_then(|progress| progress.id) {
            self.event("progressEnd", json!({"progressId": id}));
        }
    }
}
