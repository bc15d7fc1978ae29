//! What the debugger has to tell.

use super::breakpoints::BreakpointId;

/// The output after which the rest is dropped, since an editor keeps all that it is sent.
const OUTPUT_BYTES: usize = 16 << 20;

#[derive(Debug, PartialEq)]
pub(crate) enum Event {
    Said(Speaker, String),
    Stopped(Stop),
    /// The run is over for good.
    Finished,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Speaker {
    Program,
    /// A log point, or the debugger itself.
    Debugger,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Stop {
    pub reason: Reason,
    pub breakpoints: Vec<BreakpointId>,
    pub explanation: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Step,
    Goto,
    Restart,
    Pause,
    Start,
    End,
    Fault,
    /// A broken clause, which does not stop the machine itself.
    Failure,
    Breakpoint,
    ProcedureBreakpoint,
    DataBreakpoint,
}

#[derive(Default)]
pub(crate) struct Events {
    pending: Vec<Event>,
    bytes_said: usize,
}

impl Events {
    pub(crate) fn take(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.pending)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }

    pub(super) fn push(&mut self, event: Event) {
        self.pending.push(event);
    }

    /// Texts of one speaker that follow each other are joined, so that a loop does not send one event each round.
    pub(super) fn say(&mut self, speaker: Speaker, text: String) {
        if text.is_empty() || self.bytes_said > OUTPUT_BYTES {
            return;
        }
        self.bytes_said = self.bytes_said.saturating_add(text.len());
        if self.bytes_said > OUTPUT_BYTES {
            let limit = OUTPUT_BYTES >> 20;
            let notice = format!("The output is past the limit of {limit} MiB; the rest is not shown.\n");
            self.push(Event::Said(Speaker::Debugger, notice));
            return;
        }
        match self.pending.last_mut() {
            Some(Event::Said(last_speaker, said)) if *last_speaker == speaker => said.push_str(&text),
            _ => self.push(Event::Said(speaker, text)),
        }
    }
}
