//! Running the debugger between requests, and telling the client what it did.

use super::*;
use crate::debugger::{Event, Reason, Stop};
use std::time::{Duration, Instant};

/// A move runs this long before the next request is looked at, so a quick one ends before it.
const SLICE: Duration = Duration::from_millis(10);
const QUIET_TIME: Duration = Duration::from_millis(400);
const PROGRESS_ID: &str = "run";
/// The most words of the store, and entries of π, in the event after a stop and in the answer to a request.
const BRIEF: (usize, usize) = (2_000, 100);
const WHOLE: (usize, usize) = (2_000_000, 200_000);

pub(super) struct Progress {
    last_report: Instant,
    is_shown: bool,
}

pub(super) enum Detail {
    Brief,
    Whole,
}

impl Session {
    pub(crate) fn advance(&mut self) {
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

    fn announce_events(&mut self) {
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
                    self.print_store();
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
            // A client that began the move with a custom request does not know that the program runs.
            self.event("continued", json!({"threadId": THREAD, "allThreadsContinued": true}));
            self.progress = Some(Progress { last_report: Instant::now(), is_shown: false });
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
        if std::mem::replace(&mut progress.is_shown, true) {
            self.event("progressUpdate", json!({"progressId": PROGRESS_ID, "message": message}));
        } else {
            self.event(
                "progressStart",
                json!({"progressId": PROGRESS_ID, "title": title, "message": message, "cancellable": true}),
            );
        }
    }

    pub(super) fn end_progress(&mut self) {
        if self.progress.take().is_some_and(|progress| progress.is_shown) {
            self.event("progressEnd", json!({"progressId": PROGRESS_ID}));
        }
    }
}
