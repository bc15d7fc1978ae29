//! Changing the store from outside the program.

use super::values::{Entry, Given, StoreValues};
use crate::state::State;
use crate::state::location::{Location, Storage};
use crate::views::values::element;
use janus_analysis::Int;

/// How many of the store's variables a message names.
const LISTED_NAMES: usize = 20;

pub(super) fn all(state: &mut State, values: &StoreValues) -> Result<(), String> {
    for entry in &values.entries {
        let Entry { name, indices, .. } = entry;
        let variable = state.store_variable_named(name).ok_or_else(|| no_such_variable(state, name))?;
        let whole = state.variable(0, variable);
        if indices.is_empty() && values.has_whole(name) {
            state.memory.clear(&whole.storage);
        }
        if let Err(problem) = one(state, whole, entry) {
            let indices: Vec<String> = indices.iter().map(Int::abbreviated).collect();
            let place = state.program.cell_name(variable, &indices);
            let declaration = state.program.signature(variable);
            return Err(format!("cannot set `{place}`: {problem} (it is declared `{declaration}`)"));
        }
    }
    Ok(())
}

fn no_such_variable(state: &State, name: &str) -> String {
    let names: Vec<&str> =
        state.store_variables.iter().take(LISTED_NAMES).map(|&id| &*state.program[id].name).collect();
    let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
    format!("the store has no variable `{name}`; it has: {known}")
}

fn one(state: &mut State, mut location: Location, entry: &Entry) -> Result<(), String> {
    for index in &entry.indices {
        location = element(state, &location, index)?;
    }
    given(state, &location, &entry.value)
}

fn given(state: &mut State, location: &Location, value: &Given) -> Result<(), String> {
    let items = match value {
        Given::Int(_) if state.memory.read(location).is_none() => {
            return Err("it takes a list such as [5, 4], not an integer".to_owned());
        }
        Given::Int(value) => return integer(state, location, value.clone()),
        Given::List(items) => items,
        Given::Fields(_) => return Err("it is no struct, so it has no fields".to_owned()),
        Given::Zero => {
            state.memory.clear(&location.storage);
            return Ok(());
        }
    };
    match location.storage {
        Storage::Stack(address) => {
            let stack = state.memory.stack(address);
            state.memory.stacks.clear(stack);
            for item in items.iter().rev() {
                let Given::Int(entry) = item else { return Err("a stack holds integers".to_owned()) };
                state.memory.stacks.push(stack, entry.clone());
            }
        }
        Storage::Array(_) | Storage::Sparse(_) => {
            for (index, item) in (0_i64..).zip(items) {
                given(state, &element(state, location, &index.into())?, item)?;
            }
        }
        Storage::Cell(_) | Storage::FarCell(..) | Storage::StackEntry { .. } => {
            return Err("it takes an integer, not a list".to_owned());
        }
    }
    Ok(())
}

pub(crate) fn integer(state: &mut State, location: &Location, value: Int) -> Result<(), String> {
    if state.memory.read(location).is_none() {
        return Err("only an integer can be set; set the cells or entries one by one".to_owned());
    }
    if !value.fits(location.width) {
        return Err(format!("{} does not fit `{}`", value.abbreviated(), location.width));
    }
    state.memory.write(location, value);
    Ok(())
}
