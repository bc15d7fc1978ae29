//! Starting moves, and carrying them on between requests.

use super::launch::Readiness;
use super::progress::Progress;
use super::{SLICE, Session};
use crate::debugger::motion::{Calls, Move};
use crate::protocol::THREAD;
use crate::protocol::events::Event;
use crate::protocol::requests::Stepping;
use dap::events::ContinuedEventBody;
use dap::types::{OutputEventCategory as Category, SteppingGranularity as Granularity};
use janus_engine::Direction;

pub(super) fn step(direction: Direction, calls: Calls, stepping: Stepping) -> Move {
    match stepping.granularity.0 {
        None | Some(Granularity::Statement) => Move::Step(direction, calls),
        Some(Granularity::Line) => Move::Line(direction, calls),
        Some(Granularity::Instruction) => Move::Step(direction, Calls::Entered),
    }
}

pub(super) fn step_out(direction: Direction, stepping: Stepping) -> Move {
    match stepping.granularity.0 {
        None | Some(Granularity::Statement | Granularity::Line) => Move::Out(direction),
        Some(Granularity::Instruction) => Move::Step(direction, Calls::Entered),
    }
}

impl Session {
    pub(super) fn start(&mut self, kind: Move) -> Result<(), String> {
        if self.readiness == Readiness::Configuring {
            return Err("the run starts at `configurationDone`".to_owned());
        }
        self.end_reconfiguring();
        let debugger = self.debugger()?;
        debugger.pause();
        let has_interrupted = !debugger.events.is_empty();
        self.announce_events();
        self.debugger()?.start(kind);
        // After the stop that it has just been sent, the client no longer expects this move.
        if has_interrupted && self.is_running() {
            self.announce_running();
        }
        Ok(())
    }

    /// For a request from which the client cannot tell that the program moves.
    pub(super) fn start_announced(&mut self, kind: Move) -> Result<(), String> {
        self.start(kind)?;
        self.announce_running();
        Ok(())
    }

    pub(super) fn announce_running(&mut self) {
        if !self.has_continued {
            self.has_continued = true;
            self.outbox.event(Event::Continued(ContinuedEventBody {
                thread_id: THREAD,
                all_threads_continued: Some(true),
            }));
        }
    }

    pub(super) fn advance_move(&mut self) {
        // A stop is announced with its configuration, so before the machine moves on.
        self.announce_events();
        let Some(run) = &mut self.run else { return };
        let end_of_slice = self.host.now() + SLICE;
        let outcome = janus_io::isolate(|| {
            while run.debugger.is_running() {
                run.debugger.advance();
                if self.host.now() >= end_of_slice {
                    break;
                }
            }
        });
        self.announce_events();
        if let Err(bug) = outcome {
            self.outbox.output(Category::Stderr, bug + "\n");
            self.exit(1);
        }
        if self.is_running() {
            self.announce_running();
            self.report_progress();
        }
    }

    fn report_progress(&mut self) {
        let (Some(run), now) = (&self.run, self.host.now()) else { return };
        let progress = self.progress.get_or_insert(Progress::new(now));
        if self.client.shows_progress() && progress.take_turn(now) {
            let title = format!("Running {}", run.debugger.direction().name());
            progress.report(&mut self.outbox, title, run.debugger.machine.step_number());
        }
    }

    pub(super) fn end_progress(&mut self) {
        if let Some(progress) = self.progress.take() {
            progress.end(&mut self.outbox);
        }
    }
}
