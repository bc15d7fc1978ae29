//! The core of the adapter: it takes messages, works in slices, and gives messages.

mod breakpoints;
mod configuration;
mod console;
mod dispatch;
mod inspection;
mod launch;
mod moves;
mod placement;
mod progress;
mod run;
mod stops;
mod story;
#[cfg(test)]
mod tests;

use crate::Host;
use crate::debugger::Debugger;
use crate::protocol::client::Client;
use crate::protocol::outbox::Outbox;
use crate::protocol::requests::{Header, Request};
use breakpoints::RequestedBreakpoints;
use dap::types::OutputEventCategory as Category;
use janus_io::Incoming;
use launch::Readiness;
use progress::Progress;
use run::Run;
use serde_json::Value;
use std::time::Duration;
use story::PendingStory;

/// How long a move, or a search for a story, works before the next request is looked at.
const SLICE: Duration = Duration::from_millis(10);
const NO_RUN: &str = "no program has been launched";

/// The dealings with one client.
///
/// A host gives each message to [`Session::handle`] or [`Session::handle_text`]. Between messages it calls
/// [`Session::work`] while [`Session::has_work`]. After each of these it sends on [`Session::take_messages`].
pub struct Session {
    host: Box<dyn Host>,
    client: Client,
    outbox: Outbox,
    /// The request that is being handled. A handler that will answer later takes it.
    unanswered: Option<Header>,
    readiness: Readiness,
    run: Option<Run>,
    requested: RequestedBreakpoints,
    /// Of a move that has outlasted its first slice.
    progress: Option<Progress>,
    story: Option<PendingStory>,
    /// The event `continued` has been sent since the last stop.
    has_continued: bool,
    /// The last stop that the client was told of is at a fault.
    shows_fault: bool,
    /// The event `terminated` has been sent since the last launch or restart.
    is_terminated: bool,
    is_over: bool,
}

impl Session {
    pub fn new(host: impl Host + 'static) -> Session {
        Session {
            host: Box::new(host),
            client: Client::default(),
            outbox: Outbox::default(),
            unanswered: None,
            readiness: Readiness::Configuring,
            run: None,
            requested: RequestedBreakpoints::default(),
            progress: None,
            story: None,
            has_continued: false,
            shows_fault: false,
            is_terminated: false,
            is_over: false,
        }
    }

    /// Handles a message, and does a first slice of any work, so that a quick move ends before the next request.
    pub fn handle(&mut self, incoming: Incoming) {
        match incoming {
            Incoming::Message(message) if message["type"] == "response" => {}
            Incoming::Message(message) => self.answer(message, None),
            Incoming::Malformed { problem, start } => self.answer(start, Some(problem)),
        }
        self.work();
    }

    /// The same for a message as JSON, without a header.
    pub fn handle_text(&mut self, message: &str) {
        self.handle(Incoming::parse(message.into()));
    }

    pub fn has_work(&self) -> bool {
        self.is_running() || self.story.is_some() || matches!(self.readiness, Readiness::Reconfiguring { .. })
    }

    /// How long [`Session::work`] would find nothing to do. A host may wait that long for a message instead.
    pub fn delay(&self) -> Duration {
        match self.readiness {
            Readiness::Reconfiguring { until } if self.story.is_none() => {
                until.saturating_sub(self.host.now())
            }
            _ => Duration::ZERO,
        }
    }

    /// Works for some milliseconds.
    pub fn work(&mut self) {
        if let Readiness::Reconfiguring { until } = self.readiness
            && self.host.now() >= until
        {
            self.end_reconfiguring();
        }
        self.advance_move();
        self.advance_story();
    }

    /// The responses and events since this was last asked, in order, each as JSON without a header.
    pub fn take_messages(&mut self) -> Vec<String> {
        self.outbox.take()
    }

    /// The client has disconnected.
    pub fn is_over(&self) -> bool {
        self.is_over
    }

    /// `damage` says why only the start of the message could be read.
    fn answer(&mut self, mut message: Value, damage: Option<String>) {
        let Some(header) = Header::of(&message) else {
            let problem = damage.as_deref().unwrap_or("it has no `command` or no `seq`");
            return self.outbox.output(Category::Stderr, format!("A message was ignored: {problem}\n"));
        };
        // The response goes before the events that the request causes.
        let position = self.outbox.end();
        self.unanswered = Some(header.clone());
        let request = match damage {
            Some(problem) => Err(problem),
            None => Request::parse(&header.command, message["arguments"].take()),
        };
        let answer = request.and_then(|request| janus_io::isolate(|| self.dispatch(request))?);
        if answer.is_err() && header.is_launch() && self.run.is_none() {
            self.terminate();
        }
        if let Some(header) = self.unanswered.take() {
            self.outbox.respond_at(position, header, answer);
        }
    }

    fn is_running(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.debugger.is_running())
    }

    fn launched(&self) -> Result<&Run, String> {
        Ok(self.run.as_ref().ok_or(NO_RUN)?)
    }

    fn debugger(&mut self) -> Result<&mut Debugger, String> {
        Ok(&mut self.run.as_mut().ok_or(NO_RUN)?.debugger)
    }
}
