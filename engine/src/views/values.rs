//! The contents of locations, and their text as Jana writes it: `5`, `{0, 4, 0}`, `<5, 4]`, `nil`.

use super::records::{self, Structured};
use crate::rules::output::Printed;
use crate::state::State;
use crate::state::location::{Location, Storage};
use crate::state::memory::offset_below;
use janus_analysis::Int;
use janus_syntax::Width;
use std::fmt::{self, Write};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Contents {
    Int(Int),
    /// An array, with its length; for a core array, the number of its non-zero cells.
    Array(usize),
    Stack(usize),
}

/// How a value is written.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub hexadecimal: bool,
    /// After this many cells or entries, `…` stands for the rest.
    pub items: usize,
    /// An integer of more bits is only described.
    pub bits: u64,
}

impl Style {
    pub const WHOLE: Style = Style { hexadecimal: false, items: usize::MAX, bits: u64::MAX };
    pub const BRIEF: Style = Style { hexadecimal: false, items: 12, bits: 1024 };

    pub fn integer(self, value: &Int) -> String {
        if value.bits() > self.bits {
            value.abbreviated()
        } else if self.hexadecimal {
            value.hexadecimal()
        } else {
            value.to_string()
        }
    }
}

pub(crate) fn contents(state: &State, location: &Location) -> Contents {
    let memory = &state.memory;
    match location.storage {
        Storage::Array(array) => Contents::Array(memory.words.length(array)),
        Storage::Sparse(_) => Contents::Array(elements(state, location, 0).count()),
        Storage::Stack(stack) => Contents::Stack(memory.stacks.height(memory.stack(stack))),
        Storage::Cell(_) | Storage::FarCell(..) | Storage::StackEntry { .. } => {
            Contents::Int(memory.read(location).unwrap_or(Int::ZERO))
        }
    }
}

/// An element of an array, or an entry of a stack counted from the top.
pub(crate) fn element(state: &State, whole: &Location, index: &Int) -> Result<Location, String> {
    let memory = &state.memory;
    Ok(whole.part(match whole.storage {
        Storage::Stack(stack) => {
            let height = memory.stacks.height(memory.stack(stack));
            let from_top = offset_below(index, height).ok_or("the stack has no such entry")?;
            Storage::StackEntry { stack, from_bottom: height - 1 - from_top }
        }
        Storage::Sparse(array) => memory.sparse.element(array, index.clone()),
        Storage::Array(array) => {
            let offset =
                offset_below(index, memory.words.length(array)).ok_or("that is outside the array")?;
            memory.element(array, offset)
        }
        Storage::Cell(_) | Storage::FarCell(..) | Storage::StackEntry { .. } => {
            return Err("there are too many indices".to_owned());
        }
    }))
}

/// The elements of an array or the entries of a stack (top first), with their indices, from `start` on.
pub(crate) fn elements<'a>(
    state: &'a State,
    whole: &'a Location,
    start: usize,
) -> Box<dyn Iterator<Item = (Int, Location)> + 'a> {
    let with_location = move |index: Int| Some((index.clone(), element(state, whole, &index).ok()?));
    match whole.storage {
        Storage::Sparse(array) => {
            let cells = state.memory.sparse.non_zero_cells(&state.memory.words, array, whole.width);
            Box::new(cells.skip(start).map_while(move |(index, _)| with_location(index)))
        }
        _ => Box::new(
            (start as u64..=i64::MAX as u64).map_while(move |index| with_location(Int::from(index as i64))),
        ),
    }
}

pub(crate) fn render(state: &State, location: &Location, mut style: Style) -> String {
    let mut text = String::new();
    _ = write_value(&mut text, state, location, &mut style);
    text
}

/// Adds a line that the program prints to `output`.
pub(crate) fn print(output: &mut String, state: &State, line: &[Printed]) {
    let start = output.len();
    for piece in line {
        // Writing to a string cannot fail.
        _ = match piece {
            Printed::Text(text) => output.write_str(text),
            Printed::Integer(value) => write!(output, "{value}"),
            Printed::Contents(location) => write_value(output, state, location, &mut { Style::WHOLE }),
            Printed::Characters(array) => write_characters(output, state, array),
            Printed::NamedRecord(place, leaves) => {
                let name = &state.program.source[place.range];
                records::write_named(output, state, name, &Structured::at(place, leaves.clone()))
            }
            Printed::Named(place, location) => {
                write_named(output, state, &state.program.source[place.range], location)
            }
        };
    }
    output.push('\n');
    state.effort.spend(output.len() - start);
}

/// Up to the first zero. The codes are those of Latin-1.
fn write_characters(out: &mut impl Write, state: &State, array: &Location) -> fmt::Result {
    for (_, cell) in elements(state, array, 0) {
        match state.memory.read(&cell).and_then(|code| u8::try_from(code.small()?).ok()) {
            None | Some(0) => break,
            Some(code) => out.write_char(code.into())?,
        }
    }
    Ok(())
}

/// `x = 5` or `a[3] = {0, 4, 0}`.
pub(super) fn write_named(
    out: &mut impl Write,
    state: &State,
    name: &str,
    location: &Location,
) -> fmt::Result {
    out.write_str(name)?;
    if let Storage::Array(array) = location.storage {
        out.write_str(&brackets(&state.memory.words.sizes(array)))?;
    }
    out.write_str(" = ")?;
    write_value(out, state, location, &mut { Style::WHOLE })
}

/// Counts the integers that it writes off `style.items`.
pub(super) fn write_value(
    out: &mut impl Write,
    state: &State,
    location: &Location,
    style: &mut Style,
) -> fmt::Result {
    if let Some(mut value) = state.memory.read(location) {
        state.effort.spend_on(&value);
        style.items = style.items.saturating_sub(1);
        if location.width == Width::BOOL {
            return write!(out, "{}", !value.is_zero());
        }
        // In hexadecimal, a negative value of a fixed width shows its bits.
        if let (Width::Signed(bits), true) = (location.width, style.hexadecimal) {
            value = value.wrap(Width::Unsigned(bits));
        }
        return out.write_str(&style.integer(&value));
    }
    let [opening, closing] = match location.storage {
        Storage::Stack(_) if contents(state, location) == Contents::Stack(0) => return out.write_str("nil"),
        Storage::Stack(_) => ['<', ']'],
        _ => ['{', '}'],
    };
    out.write_char(opening)?;
    for (position, (index, element)) in elements(state, location, 0).enumerate() {
        if position > 0 {
            out.write_str(", ")?;
        }
        if style.items == 0 {
            out.write_char('…')?;
            break;
        }
        if let Storage::Sparse(_) = location.storage {
            write!(out, "[{}] = ", index.abbreviated())?;
        }
        write_value(out, state, &element, style)?;
    }
    out.write_char(closing)
}

/// `[2][3]`
pub(super) fn brackets(numbers: &[usize]) -> String {
    numbers.iter().map(|number| format!("[{number}]")).collect()
}
