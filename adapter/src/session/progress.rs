//! The progress of long work, which the client shows and can cancel.

use super::Session;
use crate::protocol::events::Event;
use crate::protocol::outbox::Outbox;
use std::time::Duration;

/// The time before the first report, and between two.
const QUIET_TIME: Duration = Duration::from_millis(300);

pub(super) struct Progress {
    last_report: Duration,
    /// Nothing until the client has been told.
    id: Option<String>,
}

impl Progress {
    pub(super) fn new(now: Duration) -> Progress {
        Progress { last_report: now, id: None }
    }

    /// Whether it is time for a report. If so, the wait for the next one starts.
    pub(super) fn take_turn(&mut self, now: Duration) -> bool {
        let is_due = now > self.last_report + QUIET_TIME;
        if is_due {
            self.last_report = now;
        }
        is_due
    }

    pub(super) fn report(&mut self, outbox: &mut Outbox, title: String, step: i64) {
        let message = format!("step {step}");
        if let Some(progress_id) = self.id.clone() {
            return outbox.event(Event::ProgressUpdate { progress_id, message });
        }
        let progress_id = outbox.new_progress_id();
        self.id = Some(progress_id.clone());
        outbox.event(Event::ProgressStart { progress_id, title, message, cancellable: true });
    }

    pub(super) fn end(self, outbox: &mut Outbox) {
        if let Some(progress_id) = self.id {
            outbox.event(Event::ProgressEnd { progress_id });
        }
    }

    fn has_id(&self, id: Option<&str>) -> bool {
        id.is_some() && self.id.as_deref() == id
    }
}

impl Session {
    /// Ends the search for a story, or pauses a move.
    pub(super) fn cancel(&mut self, request_id: Option<i64>, progress_id: Option<&str>) {
        if let Some(story) = &self.story {
            let is_its_request =
                story.request.as_ref().is_some_and(|request| Some(request.seq) == request_id);
            if is_its_request || story.progress.has_id(progress_id) {
                self.end_story();
            }
        }
        if let (Some(run), Some(progress)) = (&mut self.run, &self.progress)
            && progress.has_id(progress_id)
        {
            run.debugger.pause();
        }
    }
}
