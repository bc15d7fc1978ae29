//! Lets runs pass a `fi` or a `delocal` whatever it says, and notes what it should have said.

use crate::{Store, Value};
use janus_analysis::{Action, EdgeId, Int, Label, Program, VariableId};
use janus_engine::{Bounds, Direction, Machine};

const SIGHTINGS_PER_RUN: usize = 24;
const LARGEST_STORE_WORDS: usize = 5_000;
const BACKWARD_STEPS: u64 = 5_000;

pub(crate) struct Probe {
    /// In the body as written. A `delocal` there has the value 0.
    label: Label,
    /// Those that the expression may name.
    variables: Vec<VariableId>,
    /// Of the current run.
    pub sightings: Vec<Sighting>,
    /// Machines at the start of a run that would get to the store of a sighting by the other branch.
    pub rivals: Vec<Machine>,
    pub wants_rivals: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Sighting {
    pub store: Store,
    /// The local's value; or 1 after `then` and 0 after `else`.
    pub wanted: Int,
}

impl Probe {
    pub(crate) fn new(label: Label, variables: Vec<VariableId>) -> Probe {
        Probe { label, variables, sightings: Vec::new(), rivals: Vec::new(), wants_rivals: true }
    }

    pub(super) fn stops(&self, program: &Program) -> impl Iterator<Item = EdgeId> {
        program.entrances(self.label).chain(program.entrances(program[self.label].mirror))
    }

    /// An uncall needs the expression that is being looked for.
    pub(super) fn is_stuck(&self, machine: &Machine) -> bool {
        machine.block_ahead(Direction::Forward) == machine.program()[self.label].mirror
    }

    /// Whether it has moved the machine to another edge.
    pub(super) fn pass(&mut self, machine: &mut Machine) -> bool {
        if machine.block_ahead(Direction::Forward) != self.label {
            return false;
        }
        let program = std::sync::Arc::clone(machine.program());
        if let Action::Local(declaration) = program.action(self.label) {
            if let Value::Int(value) = Value::of_variable(machine, machine.depth(), declaration.variable) {
                self.note(machine, value);
            }
            _ = machine.assign(&machine.variable(machine.depth(), declaration.variable), Int::ZERO);
            return false;
        }
        if self.wants_rivals && self.sightings.is_empty() {
            self.rivals.extend(rival(machine, self.label));
        }
        self.note(machine, program.expected(machine.edge()).into());
        machine.move_to(program[self.label].exits[0]);
        true
    }

    fn note(&mut self, machine: &Machine, wanted: Int) {
        if self.sightings.len() < SIGHTINGS_PER_RUN && machine.store_size() <= LARGEST_STORE_WORDS {
            let copy = |&id: &VariableId| (id, Value::of_variable(machine, machine.depth(), id));
            self.sightings.push(Sighting { store: self.variables.iter().map(copy).collect(), wanted });
        }
    }
}

/// Runs backward from the `fi` through the branch that was not taken.
fn rival(machine: &Machine, fi: Label) -> Option<Machine> {
    let other = machine.program().entrances(fi).find(|&edge| edge != machine.edge())?;
    let mut rival = machine.clone();
    rival.move_to(other);
    let start = rival.step_number();
    while !rival.is_at_end(Direction::Backward) {
        let left = BACKWARD_STEPS.checked_sub(rival.step_number().abs_diff(start) + 1)?;
        rival.run(Direction::Backward, Bounds::steps(left + 1)).ok()?;
    }
    Some(rival)
}
