//! The debugger: a machine, its breakpoints, and the move that it is making. It knows no protocol.

pub(crate) mod breakpoints;
pub(crate) mod command;
mod conditions;
pub(crate) mod console;
pub(crate) mod events;
mod explanations;
pub(crate) mod expressions;
mod frames;
pub(crate) mod handles;
mod hits;
pub(crate) mod motion;
pub(crate) mod moves;
pub(crate) mod placement;
pub(crate) mod story;
mod structs;
#[cfg(test)]
mod tests;
mod timeline;
pub(crate) mod variables;
mod watches;

use breakpoints::Breakpoint;
use events::Events;
use handles::Handles;
use janus_engine::{Direction, Fault, Machine, Watch};
use janus_syntax::Lines;
use motion::Motion;
use std::collections::BTreeMap;
use timeline::Timeline;

pub(crate) struct Debugger {
    pub machine: Machine,
    pub lines: Lines,
    /// What has happened since the client was last told.
    pub events: Events,
    /// Why the machine cannot go on in a direction, while it stands before that fault.
    pub fault: Option<(Box<Fault>, Direction)>,
    /// The step that the launch named as a failure, and its words for it. The next move forgets it.
    pub failure: Option<(i64, String)>,
    /// Nothing until the first step.
    last_direction: Option<Direction>,
    breakpoints: Vec<Breakpoint>,
    /// What a search for a change watches, besides the data breakpoints.
    sought: Vec<Watch>,
    motion: Option<Motion>,
    /// The user has been told of the end, so going forward now ends the session.
    is_at_known_end: bool,
    /// Step numbers, by the names that the console gave them.
    marks: BTreeMap<String, i64>,
    handles: Handles,
    timeline: Timeline,
}

impl Debugger {
    pub(crate) fn new(machine: Machine) -> Debugger {
        Debugger {
            lines: Lines::new(&machine.program().source),
            timeline: Timeline::of(&machine),
            machine,
            events: Events::default(),
            fault: None,
            failure: None,
            last_direction: None,
            breakpoints: Vec::new(),
            sought: Vec::new(),
            motion: None,
            is_at_known_end: false,
            marks: BTreeMap::new(),
            handles: Handles::default(),
        }
    }

    /// Takes over from the debugger of the run before a restart.
    pub(crate) fn succeed(&mut self, earlier: &Debugger) {
        self.handles = Handles::following(&earlier.handles);
        self.repeat_console_breakpoints(earlier);
    }

    /// A stopped debugger at the same step, with the breakpoints that can stop it.
    fn copy(&self) -> Debugger {
        let mut copy = Debugger::new(self.machine.clone());
        let stopping = self.breakpoints.iter().filter(|breakpoint| breakpoint.log.is_none());
        copy.add_breakpoints(stopping.cloned());
        copy
    }

    /// The way that the machine last moved; forward at first.
    pub(crate) fn direction(&self) -> Direction {
        self.last_direction.unwrap_or(Direction::Forward)
    }

    /// The name of the rule that led here.
    pub(crate) fn last_rule(&self) -> Option<&'static str> {
        self.machine.last_rule(self.last_direction?)
    }
}
