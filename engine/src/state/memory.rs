//! The store σ, by location.

use super::location::{Address, Array, Location, Span, Storage};
use super::sensors::Sensors;
use super::sparse::SparseArrays;
use super::stacks::{StackId, Stacks};
use super::words::Words;
use janus_analysis::Int;

pub(crate) use super::words::{cell_bytes, heap_bytes};

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    pub words: Words,
    pub stacks: Stacks,
    pub sparse: SparseArrays,
    pub sensors: Sensors,
}

impl Memory {
    /// `spare` words follow those in use.
    pub(crate) fn new(in_use: usize, spare: usize) -> Memory {
        Memory { words: Words::new(in_use, spare), ..Memory::default() }
    }

    /// σ(p), if that is an integer.
    pub(crate) fn read(&self, location: &Location) -> Option<Int> {
        match &location.storage {
            Storage::Cell(address) => Some(self.words.read(*address, location.width)),
            Storage::FarCell(array, index) => Some(self.sparse.read_far(*array, index)),
            Storage::StackEntry { stack, from_bottom } => self.stacks.entry(self.stack(*stack), *from_bottom),
            Storage::Array(_) | Storage::Sparse(_) | Storage::Stack(_) => None,
        }
    }

    /// σ[p ↦ v], where p holds an integer.
    pub(crate) fn write(&mut self, location: &Location, value: Int) {
        if !self.sensors.is_empty() && self.read(location).as_ref() != Some(&value) {
            self.sensors.trip(&location.storage);
        }
        match &location.storage {
            Storage::Cell(address) => self.words.write(*address, location.width, value),
            Storage::FarCell(array, index) => self.sparse.write_far(*array, index, value),
            Storage::StackEntry { stack, from_bottom } => {
                self.stacks.replace_entry(self.stack(*stack), *from_bottom, value)
            }
            Storage::Array(_) | Storage::Sparse(_) | Storage::Stack(_) => {}
        }
    }

    /// Makes an integer or an array zero, or a stack empty. A core array stays as it is.
    pub(crate) fn clear(&mut self, storage: &Storage) {
        match *storage {
            Storage::Cell(_) | Storage::Array(_) => self.words.clear(self.span(storage)),
            Storage::Stack(stack) => self.stacks.clear(self.stack(stack)),
            Storage::FarCell(..) | Storage::Sparse(_) | Storage::StackEntry { .. } => {}
        }
    }

    /// The stack whose number is at `address`.
    pub(crate) fn stack(&self, address: Address) -> StackId {
        StackId(self.words[address] as usize)
    }

    /// The cell or the row at an index that is within the array.
    pub(crate) fn element(&self, array: Array, index: usize) -> Storage {
        match self.words.row(array, index) {
            Some(row) => Storage::Array(row),
            None => Storage::Cell(array.cells + index),
        }
    }

    pub(crate) fn span(&self, storage: &Storage) -> Span {
        match *storage {
            Storage::Cell(start) | Storage::Stack(start) | Storage::StackEntry { stack: start, .. } => {
                Span { start, length: 1 }
            }
            Storage::Array(array) => self.words.cells(array),
            Storage::Sparse(array) => self.sparse.window(array),
            Storage::FarCell(..) => Span::default(),
        }
    }

    pub(crate) fn overlap(&self, first: &Location, second: &Location) -> bool {
        first.storage == second.storage || self.span(&first.storage).overlaps(self.span(&second.storage))
    }

    /// The memory of all integers that do not fit a word.
    pub(crate) fn big_bytes(&self) -> usize {
        self.words.big_bytes() + self.stacks.big_bytes() + self.sparse.big_bytes()
    }
}

/// The index, if it is from 0 up to `length`, without that.
pub(crate) fn offset_below(index: &Int, length: usize) -> Option<usize> {
    usize::try_from(index.small()?).ok().filter(|&offset| offset < length)
}
