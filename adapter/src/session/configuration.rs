//! Where the machine is: its configuration, and its place on the timeline.

use super::Session;
use crate::protocol::events::{Event, LocatedConfiguration};
use crate::protocol::responses::{Answer, Body, Configuration};
use janus_engine::Direction;

/// A larger store is left out of a configuration, and a deeper π is cut.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    pub words: usize,
    stack_entries: usize,
}

/// For the event, which follows every stop.
const BRIEF: Detail = Detail { words: 2_000, stack_entries: 100 };
pub(super) const WHOLE: Detail = Detail { words: 2_000_000, stack_entries: 200_000 };

impl Session {
    pub(super) fn configuration(&self, detail: Detail) -> Result<Configuration, String> {
        let debugger = &self.launched()?.debugger;
        let machine = &debugger.machine;
        let mut store = None;
        if machine.store_size() <= detail.words {
            store = Some(
                serde_json::from_str(&machine.store_json().to_string()).map_err(|error| error.to_string())?,
            );
        }
        let mut entries = machine.control_stack();
        Ok(Configuration {
            step: machine.step_number(),
            direction: debugger.direction().name(),
            rule: debugger.last_rule(),
            last: machine.block_ahead(Direction::Backward).number(),
            next: machine.block_ahead(Direction::Forward).number(),
            stack: entries.by_ref().take(detail.stack_entries).collect(),
            stack_truncated: entries.next().is_some(),
            store_omitted: store.is_none(),
            store,
        })
    }

    pub(super) fn announce_configuration(&mut self) {
        let (Some(run), Ok(configuration)) = (&self.run, self.configuration(BRIEF)) else { return };
        let (debugger, program) = (&run.debugger, run.debugger.machine.program());
        let last = debugger.machine.block_ahead(Direction::Backward);
        let next = debugger.machine.block_ahead(Direction::Forward);
        self.outbox.event(Event::Configuration(Box::new(LocatedConfiguration {
            configuration,
            procedure: program[program[next].procedure].name.to_string(),
            inverse: program[next].inverse,
            source: self.client.source(&run.file),
            last_text: debugger.block_text(last),
            next_text: debugger.block_text(next),
            last_range: self.client.range(&debugger.lines, program.range(last)),
            next_range: self.client.range(&debugger.lines, program.range(next)),
        })));
    }

    pub(super) fn timeline(&mut self) -> Answer {
        let debugger = self.debugger()?;
        let (first, last) = (debugger.reach(Direction::Backward), debugger.reach(Direction::Forward));
        Ok(Body::Timeline {
            step: debugger.machine.step_number(),
            first: first.step,
            first_is_final: first.is_final,
            last: last.step,
            last_is_final: last.is_final,
        })
    }
}
