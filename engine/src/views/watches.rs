//! Following a location as the machine moves.
//!
//! A local is followed by its name and its call depth and not by its address, which belongs to other variables
//! at other times, and may differ each time that the local begins.

use super::store::indices_of;
use super::values::element;
use crate::state::State;
use crate::state::location::{Address, Location, Storage};
use janus_analysis::{Action, Argument, Int, VariableId, VariableKind};

/// A location that can be watched as the machine moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Watch(Subject);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Subject {
    /// A part of the store that lasts the whole run.
    Lasting(Location),
    /// The part of a local that these indices select.
    Local(LocalVariable, Vec<usize>),
}

/// A local, or the temporary of an argument, in the frame at a depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LocalVariable {
    pub depth: usize,
    pub variable: VariableId,
}

impl Watch {
    pub fn is_local(&self) -> bool {
        self.local().is_some()
    }

    pub(crate) fn local(&self) -> Option<LocalVariable> {
        match self.0 {
            Subject::Lasting(_) => None,
            Subject::Local(local, _) => Some(local),
        }
    }

    pub(crate) fn of(state: &State, location: &Location) -> Watch {
        // An entry of a stack comes and goes, so the whole stack is watched.
        let location = match location.storage {
            Storage::StackEntry { stack, .. } => location.part(Storage::Stack(stack)),
            _ => location.clone(),
        };
        let start = state.memory.span(&location.storage).start;
        let Some(local) = local_at(state, start) else { return Watch(Subject::Lasting(location)) };
        let Storage::Array(whole) = state.variable(local.depth, local.variable).storage else {
            return Watch(Subject::Local(local, Vec::new()));
        };
        let words = &state.memory.words;
        let mut indices = indices_of(start.0 - whole.cells.0, &words.sizes(whole));
        if let Storage::Array(row) = location.storage {
            indices.truncate(indices.len() - words.sizes(row).len());
        }
        Watch(Subject::Local(local, indices))
    }

    /// Nothing for a local that is not alive now.
    pub(crate) fn location(&self, state: &State) -> Option<Location> {
        match &self.0 {
            Subject::Lasting(location) => Some(location.clone()),
            Subject::Local(LocalVariable { depth, variable }, indices) => {
                if *depth > state.calls.depth || !locals_at(state, *depth).contains(variable) {
                    return None;
                }
                let whole = state.variable(*depth, *variable);
                indices
                    .iter()
                    .try_fold(whole, |array, &index| element(state, &array, &Int::from(index as i64)).ok())
            }
        }
    }
}

/// The locals that are alive in the frame at `depth`, with the temporaries of the call that it waits for.
fn locals_at(state: &State, depth: usize) -> Vec<VariableId> {
    let (program, edge) = (&state.program, state.frame_edge(depth));
    let mut locals = program.locals(edge);
    locals.retain(|&id| program[id].kind != VariableKind::Parameter);
    if depth < state.calls.depth
        && let Action::Call { arguments, .. } = program.action(program[edge].to)
    {
        for argument in arguments {
            if let Argument::Temporary(declaration) = argument {
                locals.push(declaration.variable);
            }
        }
    }
    locals
}

fn local_at(state: &State, address: Address) -> Option<LocalVariable> {
    let depth = state.calls.owner_of(address);
    let holds_address =
        |&id: &VariableId| state.memory.span(&state.variable(depth, id).storage).contains(address);
    let variable = locals_at(state, depth).into_iter().find(holds_address)?;
    Some(LocalVariable { depth, variable })
}

/// Keeps the memory's sensors on the watched locations.
#[derive(Clone, Debug, Default)]
pub(crate) struct Watcher {
    pub watches: Vec<Watch>,
    /// Where each was after the last step.
    locations: Vec<Option<Location>>,
}

impl Watcher {
    pub(crate) fn new(state: &mut State, watches: Vec<Watch>) -> Watcher {
        let watcher =
            Watcher { locations: watches.iter().map(|watch| watch.location(state)).collect(), watches };
        watcher.place_sensors(state);
        state.memory.sensors.tripped.clear();
        watcher
    }

    /// The beginning and the end of a local count as changes to it.
    pub(crate) fn follow_step(&mut self, state: &mut State) {
        for number in 0..self.watches.len() {
            let location = self.watches[number].location(state);
            if location != self.locations[number] {
                self.locations[number] = location;
                self.place_sensors(state);
                state.memory.sensors.tripped.insert(number);
            }
        }
    }

    fn place_sensors(&self, state: &mut State) {
        let with_span =
            |location: &Location| (location.storage.clone(), state.memory.span(&location.storage));
        let placed = self.locations.iter().map(|location| location.as_ref().map(with_span)).collect();
        state.memory.sensors.place(placed);
    }
}
