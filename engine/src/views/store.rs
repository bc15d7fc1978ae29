//! The whole store: as JSON, in the paper's notation, and as Jana lists it.
//!
//! Each is written as it is made, since a store may be far larger as text than in memory.

use super::records::{self, Part};
use super::values::write_named;
use crate::state::State;
use crate::state::location::Storage;
use crate::state::tape::Tape;
use janus_analysis::Int;
use std::fmt::{self, Display, Formatter, Write};

/// Takes the name of a location, and its value.
pub(crate) type Binding<'a> = &'a mut dyn FnMut(&str, &dyn Display) -> fmt::Result;

/// Gives `bind` each location that is not zero. A stack's value is a JSON list, top first.
pub(super) fn bindings(state: &State, bind: Binding) -> fmt::Result {
    let memory = &state.memory;
    for &variable in &state.store_variables {
        let (name, location) = (&state.program[variable].name, state.variable(0, variable));
        match location.storage {
            Storage::Array(array) => {
                let sizes = memory.words.sizes(array);
                for (offset, value) in memory.words.non_zero_cells(memory.words.cells(array), location.width)
                {
                    bind(&state.program.cell_name(variable, &indices_of(offset, &sizes)), &value)?;
                }
            }
            Storage::Sparse(array) => {
                for (index, value) in memory.sparse.non_zero_cells(&memory.words, array, location.width) {
                    bind(&format!("{name}[{index}]"), &value)?;
                }
            }
            Storage::Stack(address) => {
                let stack = memory.stack(address);
                if memory.stacks.height(stack) > 0 {
                    bind(name, &json_list(memory.stacks.all_entries(stack).rev()))?;
                }
            }
            Storage::Cell(_) | Storage::FarCell(..) | Storage::StackEntry { .. } => {
                if let Some(value) = memory.read(&location).filter(|value| !value.is_zero()) {
                    bind(name, &value)?;
                }
            }
        }
    }
    Ok(())
}

/// The indices of the cell at `offset` in an array of these sizes.
pub(super) fn indices_of(mut offset: usize, sizes: &[usize]) -> Vec<usize> {
    let mut indices = vec![0; sizes.len()];
    for (index, size) in indices.iter_mut().zip(sizes).rev() {
        *index = offset % size;
        offset /= size;
    }
    indices
}

/// `{"n": 3, "a[2]": 1}`. Names have no characters that JSON escapes.
pub(crate) fn write_json(f: &mut Formatter, bindings: impl FnOnce(Binding) -> fmt::Result) -> fmt::Result {
    let mut separator = "";
    f.write_char('{')?;
    bindings(&mut |name, value| write!(f, "{}\"{name}\": {value}", std::mem::replace(&mut separator, ", ")))?;
    f.write_char('}')
}

/// `{n ↦ 3, a[2] ↦ 1}`, or `ε` for the store of zeros.
pub(crate) fn write_notation(
    f: &mut Formatter,
    bindings: impl FnOnce(Binding) -> fmt::Result,
) -> fmt::Result {
    let mut separator = "{";
    bindings(&mut |name, value| write!(f, "{}{name} ↦ {value}", std::mem::replace(&mut separator, ", ")))?;
    f.write_char(if separator == "{" { 'ε' } else { '}' })
}

pub(crate) fn json(state: &State) -> impl Display {
    fmt::from_fn(move |f| write_json(f, |bind| bindings(state, bind)))
}

/// One variable a line. A core array has a line for each non-zero cell.
pub(crate) fn listing(state: &State) -> impl Display {
    fmt::from_fn(move |f| {
        let memory = &state.memory;
        for variable in state.program.heads(&state.store_variables) {
            let (name, location) = (state.program.written_name(variable), state.variable(0, variable));
            if let Part::Struct(value) = records::whole(state, 0, variable) {
                records::write_named(f, state, name, &value)?;
                f.write_char('\n')?;
            } else if let Storage::Sparse(array) = location.storage {
                for (index, value) in memory.sparse.non_zero_cells(&memory.words, array, location.width) {
                    writeln!(f, "{name}[{index}] = {value}")?;
                }
            } else {
                write_named(f, state, name, &location)?;
                f.write_char('\n')?;
            }
        }
        Ok(())
    })
}

/// An upper bound, in words, of what writing the store looks at.
pub(crate) fn size(state: &State) -> usize {
    let memory = &state.memory;
    let size_of = |&variable| match state.variable(0, variable).storage {
        Storage::Sparse(array) => memory.sparse.cells_in_use(array),
        Storage::Stack(stack) => memory.stacks.height(memory.stack(stack)),
        storage => memory.span(&storage).length,
    };
    state.store_variables.iter().map(size_of).sum::<usize>() + memory.big_bytes() / 8
}

impl Tape {
    /// The form that `--store` reads back; nothing if there was no input.
    pub fn json(&self) -> Option<String> {
        if self.cells.is_empty() {
            return None;
        }
        Some(format!(r#"{{"cells": {}, "head": {}}}"#, json_list(self.cells.iter().cloned()), self.head))
    }
}

fn json_list(values: impl Iterator<Item = Int> + Clone) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('[')?;
        for (position, value) in values.clone().enumerate() {
            write!(f, "{}{value}", if position > 0 { ", " } else { "" })?;
        }
        f.write_char(']')
    })
}
