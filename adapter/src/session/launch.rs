//! Launching, restarting and ending a run.

use super::Session;
use super::run::{Refusal, Run};
use crate::protocol::events::Event;
use crate::protocol::requests::LaunchArguments;
use dap::events::ExitedEventBody;
use dap::types::OutputEventCategory as Category;
use std::time::Duration;

/// How long a restart waits for a client to send its breakpoints again.
const PATIENCE: Duration = Duration::from_secs(1);

/// Whether the client has set its breakpoints, so that a run may begin.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Readiness {
    /// The first `configurationDone` has not come.
    Configuring,
    /// The client has been asked to configure again. Not every client does, so the wait has an end.
    Reconfiguring {
        until: Duration,
    },
    Ready,
}

impl Session {
    pub(super) fn launch(&mut self, arguments: LaunchArguments) -> Result<(), String> {
        if self.run.is_some() {
            return Err("a program has been launched already; use `restart`".to_owned());
        }
        self.load(arguments)
    }

    /// Reads the file again. If that fails, the old run stays.
    pub(super) fn restart(&mut self, arguments: Option<LaunchArguments>) -> Result<(), String> {
        match arguments {
            Some(arguments) => self.load(arguments),
            None => self.load(self.launched()?.arguments.clone()),
        }
    }

    fn load(&mut self, arguments: LaunchArguments) -> Result<(), String> {
        let mut run = match Run::load(&*self.host, arguments) {
            Ok(run) => run,
            Err(Refusal { summary, details }) => {
                self.outbox.output(Category::Stderr, details + "\n");
                return Err(summary);
            }
        };
        self.end_story();
        self.end_progress();
        let mut is_edited = false;
        if let Some(earlier) = self.run.take() {
            run.debugger.succeed(&earlier.debugger);
            is_edited = earlier.text() != run.text();
            if self.readiness != Readiness::Configuring {
                self.announce_running();
            }
        }
        self.run = Some(run);
        self.is_terminated = false;
        self.requested.forget_places();
        match self.readiness {
            Readiness::Configuring => self.place_remaining_breakpoints(),
            Readiness::Ready if !is_edited => self.begin(),
            // The edit may have moved the client's breakpoints, and some clients say so only when asked.
            Readiness::Ready | Readiness::Reconfiguring { .. } => {
                self.outbox.event(Event::Initialized);
                self.readiness = Readiness::Reconfiguring { until: self.host.now() + PATIENCE };
            }
        }
        Ok(())
    }

    pub(super) fn configuration_done(&mut self) {
        if self.readiness != Readiness::Ready {
            self.begin();
        }
    }

    pub(super) fn end_reconfiguring(&mut self) {
        if let Readiness::Reconfiguring { .. } = self.readiness {
            self.begin();
        }
    }

    fn begin(&mut self) {
        self.readiness = Readiness::Ready;
        self.place_remaining_breakpoints();
        if let Some(run) = &mut self.run {
            run.debugger.begin(run.beginning());
        }
    }

    /// Ends a run that has come to its end, or to a fault.
    pub(super) fn exit(&mut self, exit_code: i64) {
        self.abandon_work();
        if !self.is_terminated {
            self.outbox.event(Event::Exited(ExitedEventBody { exit_code }));
        }
        self.terminate();
    }

    /// The run stays, stopped, so that late requests are answered and `restart` works.
    pub(super) fn terminate(&mut self) {
        self.abandon_work();
        if !self.is_terminated {
            self.is_terminated = true;
            self.outbox.event(Event::Terminated);
        }
    }

    pub(super) fn disconnect(&mut self) {
        self.abandon_work();
        self.is_over = true;
    }

    fn abandon_work(&mut self) {
        self.end_story();
        self.end_progress();
        if let Some(run) = &mut self.run {
            run.debugger.pause();
            // The client is not to hear of that stop.
            run.debugger.events.take();
        }
        if let Readiness::Reconfiguring { .. } = self.readiness {
            self.readiness = Readiness::Ready;
        }
    }
}
