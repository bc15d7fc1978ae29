//! The debugger: a machine, its breakpoints, and the move that it is making. It knows no protocol.

mod breakpoints;
mod conditions;
mod console;
mod inspection;
mod moves;
mod placement;
mod story;
mod timeline;

pub(crate) use breakpoints::{Breakpoint, Conditions, Target};
pub(crate) use console::{COMMANDS, Reply};
pub(crate) use inspection::{Named, Scope, Variable, Viewpoint};
pub(crate) use moves::{Calls, Move};
pub(crate) use story::{Change, Story, StorySearch, value_text};

use breakpoints::Breakpoints;
use janus_analysis::{Label, Program};
use janus_engine::{Direction, Fault, Machine, Watch};
use janus_syntax::Lines;
use std::collections::BTreeMap;

/// The output after which the rest is dropped, since an editor keeps all that it is sent.
const OUTPUT_BYTES: usize = 16 << 20;

pub(crate) struct Debugger {
    pub machine: Machine,
    pub lines: Lines,
    /// The way that the machine last moved.
    pub direction: Direction,
    has_moved: bool,
    /// Why it cannot go on, while it stands before that fault.
    pub fault: Option<(Box<Fault>, Direction)>,
    breakpoints: Vec<Breakpoint>,
    /// What a search for a change watches, besides the data breakpoints.
    sought: Vec<Watch>,
    motion: Option<moves::Motion>,
    /// The user has been told of the end, so that going forward ends the session.
    is_at_known_end: bool,
    marks: BTreeMap<String, i64>,
    handles: inspection::Handles,
    timeline: timeline::Timeline,
    events: Vec<Event>,
    output_bytes: usize,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Event {
    Output(String),
    /// From a log point, or the debugger itself.
    Message(String),
    Stopped(Stop),
    /// The run is over for good.
    Finished,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Stop {
    pub reason: Reason,
    pub breakpoints: Vec<u32>,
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
    Breakpoint,
    ProcedureBreakpoint,
    DataBreakpoint,
}

/// A block as it runs. A long one is cut, since a message may hold thousands.
pub(crate) fn block_text(program: &Program, label: Label) -> String {
    const MOST_CHARACTERS: usize = 200;
    let text = program.text(label);
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

impl Debugger {
    pub(crate) fn new(machine: Machine) -> Debugger {
        Debugger {
            lines: Lines::new(&machine.program().source),
            timeline: timeline::Timeline::of(&machine),
            machine,
            direction: Direction::Forward,
            has_moved: false,
            fault: None,
            breakpoints: Vec::new(),
            sought: Vec::new(),
            motion: None,
            is_at_known_end: false,
            marks: BTreeMap::new(),
            handles: inspection::Handles::default(),
            events: Vec::new(),
            output_bytes: 0,
        }
    }

    /// A stopped debugger at the same step, with the breakpoints that can stop it.
    fn copy(&self) -> Debugger {
        let mut copy = Debugger::new(self.machine.clone());
        copy.breakpoints =
            self.breakpoints.iter().filter(|breakpoint| !breakpoint.is_log_point()).cloned().collect();
        copy.arm();
        copy
    }

    pub(crate) fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    pub(crate) fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// Adds output or a message, joined to the last one if that is of its kind.
    fn say(&mut self, event: Event) {
        let (Event::Output(text) | Event::Message(text)) = &event else { return };
        let before = self.output_bytes;
        self.output_bytes = before.saturating_add(text.len());
        match (self.events.last_mut(), event) {
            _ if before > OUTPUT_BYTES || before == self.output_bytes => {}
            _ if self.output_bytes > OUTPUT_BYTES => {
                let notice = format!(
                    "The output is past the limit of {} MiB; the rest is not shown.\n",
                    OUTPUT_BYTES >> 20
                );
                self.events.push(Event::Message(notice));
            }
            (Some(Event::Output(last)), Event::Output(text))
            | (Some(Event::Message(last)), Event::Message(text)) => last.push_str(&text),
            (_, event) => self.events.push(event),
        }
    }

    /// The line, from 1, of a place in the source.
    fn line_of(&self, range: janus_syntax::TextRange) -> u32 {
        self.lines.line_and_column(range.start()).0
    }

    /// What was expected, the values involved, and the test that chose the branch.
    pub(crate) fn describe(&self, fault: &Fault) -> String {
        let mut text = format!("Line {}: {}", self.line_of(fault.range), fault.message());
        if let Some((range, note)) = &fault.related {
            text.push_str(&format!(
                "\nLine {}, {}: {note}",
                self.line_of(*range),
                self.machine.program().quote(*range)
            ));
        }
        text
    }
}
