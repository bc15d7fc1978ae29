//! Core arrays, which have a cell for every integer.
//!
//! The cells at small indices are a *window* of words, so that they are as fast as a sized array's. The others
//! are *far* cells, of which only those that are not zero are kept.

use super::location::{Address, Span, SparseId, Storage};
use super::words::{Words, heap_bytes};
use janus_analysis::Int;
use janus_guarded::{ArraySlot, Slot};
use janus_syntax::Width;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub(crate) struct SparseArrays {
    arrays: Vec<SparseArray>,
    /// The arrays whose reach has grown since [`SparseArrays::publish_reaches`].
    grown: RefCell<Vec<SparseId>>,
    far_cells: usize,
    big_bytes: usize,
}

#[derive(Clone, Debug)]
struct SparseArray {
    slot: ArraySlot,
    window: Span,
    /// How much of the window has been used, which is all that a listing of the cells must look at.
    reach: Cell<usize>,
    far: BTreeMap<Int, Int>,
}

impl SparseArrays {
    /// Makes the global at `slot` an array. It has no shape, so that word holds its number.
    pub(crate) fn add(&mut self, words: &mut Words, slot: Slot, window_length: usize) {
        let (slot, window) = (ArraySlot(slot), words.take(window_length));
        words[Address(0) + slot.cells()] = window.start.0 as i64;
        words[Address(0) + slot.shape()] = self.arrays.len() as i64;
        self.arrays.push(SparseArray { slot, window, reach: Cell::new(0), far: BTreeMap::new() });
    }

    pub(crate) fn far_cells(&self) -> usize {
        self.far_cells
    }

    pub(crate) fn big_bytes(&self) -> usize {
        self.big_bytes
    }

    pub(crate) fn window(&self, array: SparseId) -> Span {
        self.arrays[array.0].window
    }

    /// How many cells a listing looks at.
    pub(crate) fn cells_in_use(&self, array: SparseId) -> usize {
        self.arrays[array.0].reach.get() + self.arrays[array.0].far.len()
    }

    pub(crate) fn element(&self, array: SparseId, index: Int) -> Storage {
        let SparseArray { window, reach, .. } = &self.arrays[array.0];
        let Some(offset) = super::memory::offset_below(&index, window.length) else {
            return Storage::FarCell(array, index);
        };
        if offset >= reach.get() {
            reach.set((offset + 1).next_power_of_two().min(window.length));
            self.grown.borrow_mut().push(array);
        }
        Storage::Cell(window.start + offset)
    }

    /// Gives each array its reach as its length, so that the fast code can index it that far and no further.
    pub(crate) fn publish_reaches(&mut self, words: &mut Words) {
        while let Some(array) = self.grown.get_mut().pop() {
            let SparseArray { slot, reach, .. } = &self.arrays[array.0];
            words[Address(0) + slot.flat_length()] = reach.get() as i64;
        }
    }

    pub(crate) fn read_far(&self, array: SparseId, index: &Int) -> Int {
        self.arrays[array.0].far.get(index).cloned().unwrap_or(Int::ZERO)
    }

    pub(crate) fn write_far(&mut self, array: SparseId, index: &Int, value: Int) {
        let far = &mut self.arrays[array.0].far;
        if let Some(old) = far.remove(index) {
            self.far_cells -= 1;
            self.big_bytes -= heap_bytes(index) + heap_bytes(&old);
        }
        if !value.is_zero() {
            self.far_cells += 1;
            self.big_bytes += heap_bytes(index) + heap_bytes(&value);
            far.insert(index.clone(), value);
        }
    }

    /// With their indices, in order.
    pub(crate) fn non_zero_cells<'a>(
        &'a self,
        words: &'a Words,
        array: SparseId,
        width: Width,
    ) -> impl Iterator<Item = (Int, Int)> {
        let SparseArray { window, reach, far, .. } = &self.arrays[array.0];
        let near = words.non_zero_cells(Span { length: reach.get(), ..*window }, width);
        let near = near.map(|(offset, value)| (Int::from(offset as i64), value));
        let owned = |(index, value): (&Int, &Int)| (index.clone(), value.clone());
        far.range(..Int::ZERO).map(owned).chain(near).chain(far.range(Int::ZERO..).map(owned))
    }
}
