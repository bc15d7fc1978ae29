//! Finding, making and ending the variables of a frame.

use super::State;
use super::limits::Growth;
use super::location::{Address, Array, Location, SparseId, Storage};
use super::memory::{cell_bytes, heap_bytes};
use janus_analysis::{Int, Type, VariableId, VariableKind};
use janus_guarded::{ArraySlot, CONSTANT, Slot, address_of};
use janus_syntax::Width;

/// The whole value of a variable.
pub(crate) enum Whole {
    Int(Int),
    /// The cells that are not zero have their offsets, and are in order.
    Array {
        sizes: Vec<usize>,
        non_zero: Vec<(usize, Int)>,
    },
    /// Bottom first.
    Stack(Vec<Int>),
}

impl Whole {
    /// Adds what a new variable of this value and width takes, beside its slots.
    pub(crate) fn add_to(&self, growth: &mut Growth, width: Width) {
        match self {
            Whole::Int(value) => growth.big_bytes += cell_bytes(value, width),
            Whole::Array { sizes, non_zero } => {
                growth.words += 2 * sizes.len() + sizes.iter().product::<usize>();
                growth.big_bytes += non_zero.iter().map(|(_, value)| cell_bytes(value, width)).sum::<usize>();
            }
            Whole::Stack(entries) => {
                growth.stacks += 1;
                growth.stack_entries += entries.len();
                growth.big_bytes += entries.iter().map(heap_bytes).sum::<usize>();
            }
        }
    }
}

impl State {
    /// A global, or a variable that is alive in the frame at `depth`.
    pub(crate) fn variable(&self, depth: usize, id: VariableId) -> Location {
        let (variable, words) = (&self.program[id], &self.memory.words);
        let base = if variable.kind == VariableKind::Global { Address(0) } else { self.calls.base(depth) };
        let slot = self.layout.slot(id);
        let holds_reference =
            variable.kind == VariableKind::Parameter || matches!(variable.ty, Type::Array { .. });
        let reference = if holds_reference { words[base + slot] } else { (base + slot).0 as i64 };
        let address = Address(address_of(reference));
        let shape_word = || words[base + ArraySlot(slot).shape()] as usize;
        let storage = match variable.ty {
            Type::Int(_) => Storage::Cell(address),
            Type::Stack => Storage::Stack(address),
            Type::Array { .. } => Storage::Array(Array { cells: address, shape: Address(shape_word()) }),
            Type::Sparse(_) => Storage::Sparse(SparseId(shape_word())),
        };
        let is_constant = variable.constant || reference & CONSTANT != 0;
        Location { storage, width: variable.ty.width(), is_constant }
    }

    /// Makes a variable of the innermost frame, for which the limits have made room.
    pub(crate) fn begin_variable(&mut self, id: VariableId, value: Whole) -> Location {
        let (base, slot) = (self.calls.base(self.calls.depth), self.layout.slot(id));
        let width = self.program[id].ty.width();
        let storage = self.allocate(base + slot, width, value);
        let location = Location { storage, width, is_constant: self.program[id].constant };
        if let Storage::Array(_) = location.storage {
            self.bind(base, slot, &location);
        }
        location
    }

    /// Ends the innermost frame's newest variable.
    pub(crate) fn end_variable(&mut self, id: VariableId) {
        let storage = self.variable(self.calls.depth, id).storage;
        self.memory.clear(&storage);
        if let Storage::Stack(_) = storage {
            self.memory.stacks.end_newest();
        }
        if let Storage::Array(array) = storage {
            self.memory.words.top = array.shape;
        }
    }

    /// Puts an integer or a stack at `address`, and an array after the words in use.
    pub(crate) fn allocate(&mut self, address: Address, width: Width, value: Whole) -> Storage {
        let memory = &mut self.memory;
        match value {
            Whole::Int(value) => {
                // Whatever had this word before may have left anything in it.
                memory.words[address] = 0;
                memory.words.write(address, width, value);
                Storage::Cell(address)
            }
            Whole::Stack(entries) => {
                let stack = memory.stacks.begin();
                memory.words[address] = stack.0 as i64;
                for entry in entries {
                    memory.stacks.push(stack, entry);
                }
                Storage::Stack(address)
            }
            Whole::Array { sizes, non_zero } => {
                let array = memory.words.add_array(&sizes);
                for (offset, value) in non_zero {
                    memory.words.write(array.cells + offset, width, value);
                }
                Storage::Array(array)
            }
        }
    }

    /// Makes a slot of the frame at `base` refer to a location.
    pub(crate) fn bind(&mut self, base: Address, slot: Slot, location: &Location) {
        let address = self.memory.span(&location.storage).start;
        let words = &mut self.memory.words;
        words[base + slot] = address.0 as i64 + if location.is_constant { CONSTANT } else { 0 };
        if let Storage::Array(array) = location.storage {
            let flat_length = if words.stride(array) == 0 { words.length(array) } else { 0 };
            words[base + ArraySlot(slot).flat_length()] = flat_length as i64;
            words[base + ArraySlot(slot).shape()] = array.shape.0 as i64;
        }
    }
}
