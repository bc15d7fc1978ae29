//! One direction of the search for a story.
//!
//! A watched change is far slower than a plain step. So once a period is crowded, the machine runs to its end
//! unwatched, and then turns round to find the period's last change.

use super::changes::{Change, Changes};
use crate::debugger::Debugger;
use crate::debugger::expressions::Named;
use crate::debugger::hits::Breakpoints;
use janus_analysis::{ProcedureId, VariableId, VariableKind};
use janus_engine::{Bounds, Direction, Style, Watch};
use std::collections::BTreeSet;

/// An endless run is given up here, even if nobody cancels the search.
const MOST_STEPS: u64 = 10_000_000_000;
/// Past either of these the breakpoints are dropped, since meeting one is slow even where it does not stop.
const MOST_STOPS: usize = 500;
const MOST_BREAKPOINTS_MET: u32 = 100_000;
const VALUE: Style = Style { items: 32, ..Style::BRIEF };

pub(super) struct Scan {
    copy: Debugger,
    watch: Watch,
    home: Option<Home>,
    direction: Direction,
    origin: i64,
    phase: Phase,
    /// The end of the last crowded period, which is not to be skipped a second time.
    skipped_to: i64,
    stops: BTreeSet<i64>,
    breakpoints_met: u32,
    has_all_stops: bool,
}

/// The frame that a local belongs to.
#[derive(Clone, Copy)]
pub(super) struct Home {
    depth: usize,
    procedure: ProcedureId,
}

impl Home {
    /// Nothing unless the place is a whole local of its own frame.
    pub(super) fn of(debugger: &Debugger, place: &Named) -> Option<Home> {
        let (machine, depth) = (&debugger.machine, place.depth);
        let is_it = |id: VariableId| {
            machine.program()[id].kind == VariableKind::Local && machine.variable(depth, id) == place.location
        };
        if machine.program().locals(machine.frame_edge(depth)).into_iter().any(is_it) {
            Some(Home { depth, procedure: debugger.frame_procedure(depth) })
        } else {
            None
        }
    }

    /// A call of another procedure is in progress at this depth.
    fn is_taken(self, debugger: &Debugger) -> bool {
        debugger.machine.depth() >= self.depth && debugger.frame_procedure(self.depth) != self.procedure
    }
}

enum Phase {
    Watching,
    /// Running unwatched to `skipped_to`.
    Skipping(Seen),
    /// Going the opposite way, to the last change that was skipped.
    Returning(Seen),
    /// The run ends here, or is stuck.
    AtTheEnd,
    GivenUp,
}

/// The last configuration that was watched before a skip.
#[derive(Clone)]
struct Seen {
    step: i64,
    value: Option<String>,
}

impl Scan {
    pub(super) fn new(debugger: &Debugger, watch: Watch, home: Option<Home>, direction: Direction) -> Scan {
        let mut copy = debugger.copy();
        let origin = copy.machine.step_number();
        let mut stops = BTreeSet::new();
        // Arriving backward counts no hit, so this only asks whether a breakpoint stops here.
        if !copy.meet_breakpoints(Direction::Backward, Breakpoints::Heeded).is_empty() {
            stops.insert(origin);
        }
        Scan {
            copy,
            watch,
            home,
            direction,
            origin,
            phase: Phase::Watching,
            skipped_to: origin,
            stops,
            breakpoints_met: 0,
            has_all_stops: true,
        }
    }

    pub(super) fn is_done(&self) -> bool {
        matches!(self.phase, Phase::AtTheEnd | Phase::GivenUp)
    }

    pub(super) fn has_met_the_end(&self) -> bool {
        matches!(self.phase, Phase::AtTheEnd)
    }

    pub(super) fn stops(&self) -> &BTreeSet<i64> {
        &self.stops
    }

    pub(super) fn has_all_stops(&self) -> bool {
        self.has_all_stops
    }

    /// The furthest step whose value follows from the changes found.
    pub(super) fn reach(&self) -> i64 {
        match &self.phase {
            Phase::Skipping(seen) | Phase::Returning(seen) => seen.step,
            Phase::Watching | Phase::AtTheEnd | Phase::GivenUp => self.step(),
        }
    }

    pub(super) fn value_at_reach(&self) -> Option<String> {
        match &self.phase {
            Phase::Skipping(seen) | Phase::Returning(seen) => seen.value.clone(),
            Phase::Watching | Phase::AtTheEnd | Phase::GivenUp => self.value(),
        }
    }

    pub(super) fn advance(&mut self, changes: &mut Changes) {
        match &self.phase {
            Phase::Watching => self.watch_for_a_change(changes),
            Phase::Skipping(seen) => self.skip(seen.clone()),
            Phase::Returning(seen) => self.return_towards(seen.step),
            Phase::AtTheEnd | Phase::GivenUp => {}
        }
    }

    fn watch_for_a_change(&mut self, changes: &mut Changes) {
        if self.step().abs_diff(self.origin) >= MOST_STEPS {
            self.phase = Phase::GivenUp;
            return;
        }
        // Another procedure's variables may be where the local was, and watching them would only be slow.
        let (watches, bounds) = match self.home {
            Some(home) if home.is_taken(&self.copy) => {
                (Vec::new(), Bounds { depth: home.depth, ..Bounds::NONE })
            }
            _ => (vec![self.watch.clone()], Bounds::NONE),
        };
        self.copy.seek(watches);
        match self.run(self.direction, bounds) {
            Outcome::Blocked => self.phase = Phase::AtTheEnd,
            Outcome::Moved => {}
            Outcome::Changed => {
                let Some(change) = self.change_just_passed() else { return };
                let step = change.step;
                changes.add(change);
                let Some(period) = changes.crowded_period(step) else { return };
                // The change that leads to a step is undone on leaving that step backward.
                let end = match self.direction {
                    Direction::Forward => *period.end(),
                    Direction::Backward => *period.start() - 1,
                };
                if end != self.skipped_to {
                    self.skipped_to = end;
                    self.phase = Phase::Skipping(Seen { step: self.step(), value: self.value() });
                    self.copy.seek(Vec::new());
                }
            }
        }
    }

    fn skip(&mut self, seen: Seen) {
        let left = Bounds::steps(self.skipped_to.abs_diff(self.step()));
        if left.steps == 0 || self.run(self.direction, left) == Outcome::Blocked {
            self.copy.seek(vec![self.watch.clone()]);
            self.phase = Phase::Returning(seen);
        }
    }

    /// Stops on the near side of the last change skipped, so that watching meets it next.
    fn return_towards(&mut self, step: i64) {
        let left = Bounds::steps(step.abs_diff(self.step()));
        match self.run(self.direction.opposite(), left) {
            Outcome::Moved => {}
            Outcome::Changed | Outcome::Blocked => self.phase = Phase::Watching,
        }
    }

    fn run(&mut self, direction: Direction, bounds: Bounds) -> Outcome {
        let before = self.step();
        if bounds.steps == 0 || self.copy.machine.is_at_end(direction) {
            return Outcome::Blocked;
        }
        let arrival = self.copy.run_slice(direction, bounds, Breakpoints::Heeded);
        self.copy.events.take();
        let Ok(arrival) = arrival else { return Outcome::Blocked };
        if self.step() == before {
            return Outcome::Moved;
        }
        if direction == self.direction && !arrival.hits.is_empty() {
            self.stops.insert(self.step());
        }
        if arrival.is_at_breakpoint {
            self.breakpoints_met += 1;
            if self.stops.len() > MOST_STOPS || self.breakpoints_met > MOST_BREAKPOINTS_MET {
                self.has_all_stops = false;
                self.copy.remove_breakpoints(|_| true);
            }
        }
        if arrival.has_sought_change { Outcome::Changed } else { Outcome::Moved }
    }

    /// The change that the last step made or undid. Nothing if the local was alive on neither side of it.
    fn change_just_passed(&mut self) -> Option<Change> {
        let (here, beyond) = (self.value(), self.value_one_step_away(self.direction.opposite()));
        if here.is_none() && beyond.is_none() {
            return None;
        }
        let label = self.copy.machine.block_ahead(self.direction.opposite());
        Some(match self.direction {
            Direction::Forward => Change { step: self.step(), label, value: here },
            Direction::Backward => Change { step: self.step() + 1, label, value: beyond },
        })
    }

    fn value_one_step_away(&mut self, direction: Direction) -> Option<String> {
        self.copy.machine.step(direction).ok()?;
        let value = self.value();
        // A step that has succeeded can be undone.
        _ = self.copy.machine.step(direction.opposite());
        self.copy.machine.take_watch_hits();
        value
    }

    fn value(&self) -> Option<String> {
        let location = self.copy.machine.watched_location(&self.watch)?;
        Some(self.copy.machine.render(&location, VALUE))
    }

    fn step(&self) -> i64 {
        self.copy.machine.step_number()
    }
}

#[derive(PartialEq)]
enum Outcome {
    Moved,
    /// The last step changed the value.
    Changed,
    /// The bound, the end of the run or a fault allows no further step.
    Blocked,
}
