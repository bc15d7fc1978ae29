//! Starting a move, carrying it out in slices so that it can be paused, and stopping.

use super::Debugger;
use super::breakpoints::BreakpointId;
use super::events::{Event, Reason, Speaker, Stop};
use super::hits::{Arrival, Breakpoints};
use super::motion::{Motion, Move};
use janus_engine::Direction;

/// What a run does first.
#[derive(Clone)]
pub(crate) enum Beginning {
    /// It stops at step 0.
    Stop,
    /// It runs to the first breakpoint, which may be at step 0.
    Continue,
    /// It runs past all breakpoints, which only count their hits.
    RunToEnd(Direction),
    /// The same, as far as this step. `failure` says what is wrong there, though the machine can go on.
    RunToStep { step: i64, failure: Option<String> },
    /// It was launched at its end, and stops there.
    AtEnd,
}

impl Debugger {
    pub(crate) fn is_running(&self) -> bool {
        self.motion.is_some()
    }

    pub(crate) fn begin(&mut self, beginning: Beginning) {
        match beginning {
            Beginning::Stop => {
                let hits = self.meet_breakpoints(Direction::Forward, Breakpoints::Heeded);
                self.stop(Reason::Start, hits);
            }
            Beginning::Continue => {
                let hits = self.meet_breakpoints(Direction::Forward, Breakpoints::Heeded);
                match self.reason_for(&hits) {
                    Some(reason) => self.stop(reason, hits),
                    None => self.start(Move::Continue(Direction::Forward)),
                }
            }
            Beginning::RunToEnd(direction) => {
                self.meet_breakpoints(direction, Breakpoints::Ignored);
                self.start(Move::ToEnd(direction));
            }
            Beginning::RunToStep { step, failure } => {
                self.meet_breakpoints(Direction::Forward, Breakpoints::Ignored);
                self.start(Move::ToStep(step));
                self.failure = failure.map(|text| (step, text));
            }
            Beginning::AtEnd => self.stop(Reason::End, Vec::new()),
        }
    }

    /// [`Debugger::advance`] then carries the move out. One that is under way is paused first.
    pub(crate) fn start(&mut self, kind: Move) {
        self.pause();
        let motion = Motion::new(kind, &self.machine, &self.lines);
        let goes_on =
            motion.direction == Direction::Forward && motion.kind.breakpoints() == Breakpoints::Heeded;
        if self.is_at_known_end && goes_on {
            self.events.push(Event::Finished);
            return;
        }
        if let Move::LastChange { watches, .. } = &motion.kind {
            self.seek(watches.clone());
        }
        self.fault = None;
        self.failure = None;
        self.is_at_known_end = false;
        self.motion = Some(motion);
    }

    pub(crate) fn pause(&mut self) {
        if self.is_running() {
            self.stop(Reason::Pause, Vec::new());
        }
    }

    /// Carries the move on for a few milliseconds at most.
    pub(crate) fn advance(&mut self) {
        let Some(mut motion) = self.motion.take() else { return };
        let Some(bounds) = motion.bounds(&self.machine, &self.lines) else {
            return self.complete(&motion, Vec::new());
        };
        let Arrival { hits, has_sought_change, .. } =
            match self.run_slice(motion.direction, bounds, motion.kind.breakpoints()) {
                Ok(arrival) => arrival,
                Err(fault) => {
                    self.fault = Some((fault, motion.direction));
                    return self.stop(Reason::Fault, Vec::new());
                }
            };
        if let Move::LastChange { what, .. } = &motion.kind
            && has_sought_change
        {
            let statement = self.cite(self.machine.block_ahead(Direction::Forward));
            let explanation = format!("The last change of {what} is {statement}; it is the next step.");
            return self.stop_explained(Reason::DataBreakpoint, Vec::new(), Some(explanation));
        }
        let is_complete = motion.bounds(&self.machine, &self.lines).is_none();
        // A step that ends on a breakpoint is reported as a step, since it would have stopped there anyway.
        let is_complete_step = is_complete && !matches!(motion.kind, Move::Continue(_));
        match self.reason_for(&hits) {
            Some(Reason::Breakpoint | Reason::ProcedureBreakpoint) if is_complete_step => {
                self.complete(&motion, hits)
            }
            Some(reason) => self.stop(reason, hits),
            None if is_complete => self.complete(&motion, hits),
            None => self.motion = Some(motion),
        }
    }

    /// Ends a move that has gone as far as it was meant to, or as far as the run goes.
    fn complete(&mut self, motion: &Motion, hits: Vec<BreakpointId>) {
        if let Move::RestartFrame(depth) = motion.kind {
            if depth > self.machine.depth() {
                self.enter_call_again();
            }
            return self.stop(Reason::Restart, hits);
        }
        if let Move::LastChange { what, .. } = &motion.kind {
            self.events
                .say(Speaker::Debugger, format!("There has been no change of {what} since the start.\n"));
        }
        if let Some((step, text)) = &self.failure
            && *step == self.machine.step_number()
        {
            return self.stop_explained(Reason::Failure, hits, Some(text.clone()));
        }
        let is_goto = matches!(motion.kind, Move::ToStep(_));
        if motion.direction == Direction::Backward && self.machine.is_at_end(Direction::Backward) {
            let explanation = "The start: there is nothing more to undo.".to_owned();
            self.stop_explained(Reason::Start, hits, Some(explanation));
        } else if (motion.direction == Direction::Forward || is_goto)
            && self.machine.is_at_end(Direction::Forward)
        {
            self.stop(Reason::End, hits);
        } else if is_goto {
            self.stop(Reason::Goto, hits);
        } else {
            self.stop(Reason::Step, hits);
        }
    }

    /// Restarting a frame goes back out of its call, which is one step too far.
    fn enter_call_again(&mut self) {
        if let Err(fault) = self.machine.step(Direction::Forward) {
            self.fault = Some((fault, Direction::Forward));
        }
        self.last_direction = Some(Direction::Forward);
        self.machine.take_watch_hits();
        self.meet_breakpoints(Direction::Forward, Breakpoints::Ignored);
    }

    fn stop(&mut self, reason: Reason, hits: Vec<BreakpointId>) {
        let step = self.machine.step_number();
        let explanation = match reason {
            Reason::End => {
                Some(format!("The end, at step {step}. Step back from here, or continue to finish."))
            }
            Reason::Fault => self.fault.as_ref().map(|(fault, _)| self.describe_fault(fault)),
            Reason::DataBreakpoint => Some(self.describe_changes(&hits)),
            _ => None,
        };
        self.stop_explained(reason, hits, explanation);
    }

    fn stop_explained(
        &mut self,
        reason: Reason,
        breakpoints: Vec<BreakpointId>,
        explanation: Option<String>,
    ) {
        self.motion = None;
        self.seek(Vec::new());
        self.is_at_known_end = reason == Reason::End;
        self.handles.expire();
        self.events.push(Event::Stopped(Stop { reason, breakpoints, explanation }));
    }
}
