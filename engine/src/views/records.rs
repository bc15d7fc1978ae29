//! Structs, put together from the variables that hold their leaves: `{x = 7, y = 0}`.

use super::values::{self, Style, brackets};
use crate::state::State;
use crate::state::location::{Location, Storage};
use janus_analysis::{Element, Int, RecordPlace, StructId, VariableId};
use std::fmt::{self, Write};

/// A variable as the text declares it, or a part of one. It holds only until the machine moves.
#[derive(Clone, Debug)]
pub enum Part {
    Plain(Location),
    Struct(Structured),
}

/// A struct, or an array of structs.
#[derive(Clone, Debug)]
pub struct Structured {
    structure: StructId,
    /// How many of the dimensions of each leaf are its own.
    rank: usize,
    leaves: Vec<Location>,
}

impl Structured {
    pub(crate) fn at(place: &RecordPlace, leaves: Vec<Location>) -> Structured {
        Structured { structure: place.structure, rank: place.sizes.len(), leaves }
    }

    /// None for one struct.
    pub(crate) fn sizes(&self, state: &State) -> Vec<usize> {
        let Storage::Array(array) = self.leaves[0].storage else { return Vec::new() };
        let mut sizes = state.memory.words.sizes(array);
        sizes.truncate(self.rank);
        sizes
    }

    pub(crate) fn element(&self, state: &State, index: &Int) -> Result<Structured, String> {
        let rank = self.rank.checked_sub(1).ok_or("there are too many indices")?;
        let leaves =
            self.leaves.iter().map(|leaf| values::element(state, leaf, index)).collect::<Result<_, _>>()?;
        Ok(Structured { structure: self.structure, rank, leaves })
    }

    /// None for an array.
    pub(crate) fn fields<'a>(&self, state: &'a State) -> Vec<(&'a str, Part)> {
        let mut fields = Vec::new();
        if self.rank > 0 {
            return fields;
        }
        for field in &state.program[self.structure].fields {
            let leaves = &self.leaves[field.leaves.clone()];
            let part = if let Element::Struct(structure) = field.ty.element {
                Part::Struct(Structured { structure, rank: field.ty.sizes.len(), leaves: leaves.to_vec() })
            } else {
                Part::Plain(leaves[0].clone())
            };
            fields.push((&*field.name, part));
        }
        fields
    }
}

/// The whole that `variable` is, or is a leaf of. All its leaves must be alive in the frame at `depth`.
pub(crate) fn whole(state: &State, depth: usize, variable: VariableId) -> Part {
    let Some(record) = state.program.record_of(variable) else {
        return Part::Plain(state.variable(depth, variable));
    };
    let leaves = record.leaves().map(|leaf| state.variable(depth, leaf)).collect();
    Part::Struct(Structured { structure: record.structure, rank: record.sizes.len(), leaves })
}

pub(crate) fn render(state: &State, part: &Part, mut style: Style) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    _ = match part {
        Part::Plain(location) => values::write_value(&mut text, state, location, &mut style),
        Part::Struct(value) => write_struct(&mut text, state, value, &mut style),
    };
    text
}

/// `p = {x = 7, y = 0}` or `ps[1] = {{x = 7, y = 0}}`.
pub(super) fn write_named(
    out: &mut impl Write,
    state: &State,
    name: &str,
    value: &Structured,
) -> fmt::Result {
    write!(out, "{name}{} = ", brackets(&value.sizes(state)))?;
    write_struct(out, state, value, &mut { Style::WHOLE })
}

fn write_struct(out: &mut impl Write, state: &State, value: &Structured, style: &mut Style) -> fmt::Result {
    out.write_char('{')?;
    let length = value.sizes(state).first().copied().unwrap_or(0);
    let elements = (0..length as i64)
        .map_while(|index| Some((None, Part::Struct(value.element(state, &index.into()).ok()?))));
    let fields = value.fields(state).into_iter().map(|(name, part)| (Some(name), part));
    for (position, (name, part)) in elements.chain(fields).enumerate() {
        if position > 0 {
            out.write_str(", ")?;
        }
        if style.items == 0 {
            out.write_char('…')?;
            break;
        }
        if let Some(name) = name {
            write!(out, "{name} = ")?;
        }
        match part {
            Part::Plain(location) => values::write_value(out, state, &location, style)?,
            Part::Struct(inner) => write_struct(out, state, &inner, style)?,
        }
    }
    out.write_char('}')
}
