//! How many steps the run has on either side. The machine goes to look, and then comes back.

use super::Debugger;
use janus_engine::{Bounds, Direction, Machine};

/// How far it looks each way, in the machine's slices of a few milliseconds.
const SCOUTED_SLICES: u32 = 20;

#[derive(Default)]
pub(super) struct Timeline {
    first: Option<Reach>,
    last: Option<Reach>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reach {
    pub step: i64,
    /// The run ends or sticks there.
    pub is_final: bool,
}

impl Timeline {
    /// A run begins at one of its ends.
    pub(super) fn of(machine: &Machine) -> Timeline {
        let mut timeline = Timeline::default();
        for direction in [Direction::Backward, Direction::Forward] {
            if machine.is_at_end(direction) {
                *timeline.side(direction) = Some(Reach { step: machine.step_number(), is_final: true });
            }
        }
        timeline
    }

    fn side(&mut self, direction: Direction) -> &mut Option<Reach> {
        match direction {
            Direction::Backward => &mut self.first,
            Direction::Forward => &mut self.last,
        }
    }
}

impl Debugger {
    /// The furthest step known in a direction.
    pub(crate) fn reach(&mut self, direction: Direction) -> Reach {
        let here = self.machine.step_number();
        if let Some(known) = *self.timeline.side(direction) {
            let is_ahead =
                if direction == Direction::Forward { known.step > here } else { known.step < here };
            if known.is_final || is_ahead {
                return known;
            }
        }
        if self.is_running() {
            return Reach { step: here, is_final: false };
        }
        let reach = self.scout(direction);
        *self.timeline.side(direction) = Some(reach);
        reach
    }

    pub(crate) fn learn_ends(&mut self, first: i64, last: i64) {
        self.timeline.first = Some(Reach { step: first, is_final: true });
        self.timeline.last = Some(Reach { step: last, is_final: true });
    }

    fn scout(&mut self, direction: Direction) -> Reach {
        let (here, machine) = (self.machine.step_number(), &mut self.machine);
        machine.set_stops([]);
        machine.set_watches(Vec::new());
        let mut slices = 0;
        let result = machine.run_to_end(direction, u64::MAX, |machine| {
            machine.take_output();
            slices += 1;
            slices < SCOUTED_SLICES
        });
        let reach =
            Reach { step: machine.step_number(), is_final: result.is_err() || machine.is_at_end(direction) };
        while machine.step_number() != here {
            let way_back = Bounds::steps(machine.step_number().abs_diff(here));
            if machine.run(direction.opposite(), way_back).is_err() {
                break;
            }
            machine.take_output();
        }
        machine.take_output();
        self.arm();
        reach
    }
}
