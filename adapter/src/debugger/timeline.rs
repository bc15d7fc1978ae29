//! How many steps the run has on either side. The machine goes to look, and then comes back.

use super::*;
use janus_engine::Bounds;

/// Each way, in the machine's slices of a few milliseconds.
const SCOUTED_SLICES: u32 = 20;

#[derive(Default)]
pub(super) struct Timeline([Option<Reach>; 2]);

#[derive(Clone, Copy)]
pub(crate) struct Reach {
    pub step: i64,
    /// The run ends or sticks there.
    pub is_final: bool,
}

impl Timeline {
    /// A run begins at one of its ends.
    pub(super) fn of(machine: &Machine) -> Timeline {
        let end = |direction| machine.is_at_end(direction).then_some(Reach { step: 0, is_final: true });
        Timeline([Direction::Forward, Direction::Backward].map(end))
    }
}

impl Debugger {
    /// The furthest step known in a direction.
    pub(crate) fn reach(&mut self, direction: Direction) -> Reach {
        let here = self.machine.step_number();
        let is_ahead = |reach: &Reach| {
            if direction == Direction::Forward { reach.step > here } else { reach.step < here }
        };
        let known = self.timeline.0[direction as usize].filter(|reach| reach.is_final || is_ahead(reach));
        match known {
            Some(reach) => reach,
            None if self.is_running() => Reach { step: here, is_final: false },
            None => {
                let reach = self.scout(direction);
                *self.timeline.0[direction as usize].insert(reach)
            }
        }
    }

    pub(crate) fn learn_ends(&mut self, first: i64, last: i64) {
        self.timeline = Timeline([last, first].map(|step| Some(Reach { step, is_final: true })));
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
        while machine.step_number() != here
            && machine.run(direction.opposite(), Bounds::steps(machine.step_number().abs_diff(here))).is_ok()
        {
            machine.take_output();
        }
        machine.take_output();
        self.arm();
        reach
    }
}
