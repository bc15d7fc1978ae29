//! Looking at variables without moving.

use crate::fault::Result;
use crate::memory::Site;
use crate::{Location, Machine};
use janus_analysis::{EdgeId, Expr, Int, Place, VariableId, VariableKind};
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
        match (value.bits() > self.bits, self.hexadecimal) {
            (true, _) => value.abbreviated(),
            (false, true) => value.hexadecimal(),
            (false, false) => value.to_string(),
        }
    }
}

impl Machine {
    /// The variables of the store, by name. They belong to the frame at depth 0.
    pub fn store_variables(&self) -> &[VariableId] {
        &self.roots
    }

    /// The variables that a debugger can name on an edge; later ones hide earlier ones.
    pub fn visible_variables(&self, edge: EdgeId) -> Vec<VariableId> {
        let globals = self.roots.iter().copied().filter(|&id| self.program[id].kind == VariableKind::Global);
        globals
            .chain(self.program.locals(edge))
            .filter(|&id| self.program[id].kind != VariableKind::Temporary)
            .collect()
    }

    /// A global, or a variable that is alive in the frame at `depth`.
    pub fn variable(&self, depth: usize, variable: VariableId) -> Location {
        self.evaluator(depth).variable(variable)
    }

    pub fn locate(&self, depth: usize, place: &Place) -> Result<Location> {
        self.evaluator(depth).locate(place)
    }

    pub fn evaluate(&self, depth: usize, expression: &Expr) -> Result<Int> {
        self.evaluator(depth).value(expression)
    }

    pub fn contents(&self, location: &Location) -> Contents {
        match &location.site {
            Site::Array { shape, .. } => Contents::Array(self.memory.dimension(*shape).0),
            Site::Sparse(array) => Contents::Array(self.memory.sparse_cells(*array).count()),
            Site::Stack(stack) => Contents::Stack(self.memory.stack(*stack).len()),
            site => Contents::Int(self.memory.read(site).unwrap_or(Int::ZERO)),
        }
    }

    /// The elements of an array or the entries of a stack (top first), with their indices, from `start` on.
    pub fn elements<'a>(
        &'a self,
        whole: &'a Location,
        start: usize,
    ) -> Box<dyn Iterator<Item = (Int, Location)> + 'a> {
        let memory = &self.memory;
        let numbered = move |index: usize, site| (Int::from(index as i64), whole.at(site));
        match whole.site {
            Site::Array { cells, shape } => Box::new(
                (start..memory.dimension(shape).0)
                    .map(move |index| numbered(index, memory.element(cells, shape, index))),
            ),
            Site::Stack(stack) => {
                let length = memory.stack(stack).len();
                Box::new(
                    (start..length)
                        .map(move |index| numbered(index, Site::StackEntry(stack, length - 1 - index))),
                )
            }
            Site::Sparse(array) => {
                let cells = memory.sparse_cells(array).skip(start);
                Box::new(
                    cells.map(move |(index, _)| {
                        (index.clone(), whole.at(memory.sparse_element(array, index)))
                    }),
                )
            }
            _ => Box::new(std::iter::empty()),
        }
    }

    /// As Jana writes values: `5`, `{0, 4, 0}`, `<5, 4]`, `nil`.
    pub fn render(&self, location: &Location, mut style: Style) -> String {
        let mut text = String::new();
        _ = self.write_value(&mut text, location, &mut style);
        text
    }

    /// `x = 5` or `a[3] = {0, 4, 0}`.
    pub(crate) fn write_named(
        &self,
        out: &mut impl Write,
        name: &str,
        location: &Location,
        mut style: Style,
    ) -> fmt::Result {
        let sizes =
            if let Site::Array { shape, .. } = location.site { self.memory.sizes(shape) } else { Vec::new() };
        write!(out, "{name}{} = ", brackets(&sizes))?;
        self.write_value(out, location, &mut style)
    }

    fn write_value(&self, out: &mut impl Write, location: &Location, style: &mut Style) -> fmt::Result {
        if let Some(value) = self.memory.read(&location.site) {
            self.spend_on(&value);
            style.items = style.items.saturating_sub(1);
            // A negative value of a fixed width shows its bits.
            let value = match location.width {
                janus_syntax::Width::Signed(bits) if style.hexadecimal => {
                    value.wrap(janus_syntax::Width::Unsigned(bits))
                }
                _ => value,
            };
            return out.write_str(&style.integer(&value));
        }
        let [opening, closing] = match location.site {
            Site::Stack(stack) if self.memory.stack(stack).is_empty() => return out.write_str("nil"),
            Site::Stack(_) => ['<', ']'],
            _ => ['{', '}'],
        };
        out.write_char(opening)?;
        for (position, (index, element)) in self.elements(location, 0).enumerate() {
            out.write_str(if position > 0 { ", " } else { "" })?;
            if style.items == 0 {
                out.write_char('…')?;
                break;
            }
            if let Site::Sparse(_) = location.site {
                write!(out, "[{}] = ", index.abbreviated())?;
            }
            self.write_value(out, &element, style)?;
        }
        out.write_char(closing)
    }
}

pub(crate) fn brackets(numbers: &[usize]) -> String {
    numbers.iter().map(|number| format!("[{number}]")).collect()
}
