//! Frames and arrays as machine words, with a side table for the integers that do not fit one.

use super::location::{Address, Array, Span};
use janus_analysis::Int;
use janus_guarded::BIG;
use janus_syntax::Width;
use rustc_hash::FxHashMap;
use std::ops::{Index, IndexMut};

#[derive(Clone, Debug, Default)]
pub(crate) struct Words {
    /// Frames, each followed by its arrays.
    pub all: Vec<i64>,
    /// The first word that is free.
    pub top: Address,
    bigs: FxHashMap<Address, Int>,
    big_bytes: usize,
}

impl Words {
    /// `spare` words follow those in use. Zeroed pages cost nothing until they are touched.
    pub(crate) fn new(in_use: usize, spare: usize) -> Words {
        Words { all: vec![0; in_use + spare], top: Address(in_use), ..Words::default() }
    }

    /// The room never goes past `limit`, so that the fast code need not know that limit.
    pub(crate) fn make_room(&mut self, more: usize, limit: usize) {
        let needed = self.top.0 + more;
        if needed > self.all.len() {
            let length = needed.max(2 * self.all.len()).min(limit);
            self.all.reserve_exact(length - self.all.len());
            self.all.resize(length, 0);
        }
    }

    /// Takes free words into use.
    pub(crate) fn take(&mut self, length: usize) -> Span {
        let start = self.top;
        self.top = start + length;
        Span { start, length }
    }

    pub(crate) fn big_bytes(&self) -> usize {
        self.big_bytes
    }

    /// A `u64` is kept as the `i64` with the same bits, so that all its values fit a word.
    pub(crate) fn read(&self, address: Address, width: Width) -> Int {
        let stored = match self[address] {
            BIG => self.bigs[&address].clone(),
            word => word.into(),
        };
        if width == Width::Unsigned(64) { stored.wrap(width) } else { stored }
    }

    pub(crate) fn write(&mut self, address: Address, width: Width, value: Int) {
        let stored = if width == Width::Unsigned(64) { value.wrap(Width::Signed(64)) } else { value };
        self.clear(Span { start: address, length: 1 });
        self[address] = stored.small().unwrap_or(BIG);
        if self[address] == BIG {
            self.big_bytes += heap_bytes(&stored);
            self.bigs.insert(address, stored);
        }
    }

    /// Zeroes cells that are in use.
    pub(crate) fn clear(&mut self, cells: Span) {
        for address in cells.addresses() {
            if std::mem::take(&mut self[address]) == BIG
                && let Some(old) = self.bigs.remove(&address)
            {
                self.big_bytes -= heap_bytes(&old);
            }
        }
    }

    /// Puts an array of zeros after the words in use.
    pub(crate) fn add_array(&mut self, sizes: &[usize]) -> Array {
        let shape = self.take(2 * sizes.len()).start;
        for (dimension, &length) in sizes.iter().enumerate() {
            let inner = &sizes[dimension + 1..];
            let stride: usize = if inner.is_empty() { 0 } else { inner.iter().product() };
            self[shape + 2 * dimension] = length as i64;
            self[shape + 2 * dimension + 1] = stride as i64;
        }
        let cells = self.take(sizes.iter().product());
        self.all[cells.range()].fill(0);
        Array { cells: cells.start, shape }
    }

    /// Of the first dimension.
    pub(crate) fn length(&self, array: Array) -> usize {
        self[array.shape] as usize
    }

    /// The cells in each row of an array; zero if it has one dimension.
    pub(crate) fn stride(&self, array: Array) -> usize {
        self[array.shape + 1] as usize
    }

    /// Nothing if the array has one dimension.
    pub(crate) fn row(&self, array: Array, index: usize) -> Option<Array> {
        match self.stride(array) {
            0 => None,
            stride => Some(Array { cells: array.cells + index * stride, shape: array.shape + 2 }),
        }
    }

    pub(crate) fn sizes(&self, array: Array) -> Vec<usize> {
        std::iter::successors(Some(array), |&array| self.row(array, 0)).map(|row| self.length(row)).collect()
    }

    pub(crate) fn cells(&self, array: Array) -> Span {
        Span { start: array.cells, length: self.length(array) * self.stride(array).max(1) }
    }

    /// With their offsets, in order.
    pub(crate) fn non_zero_cells(&self, cells: Span, width: Width) -> impl Iterator<Item = (usize, Int)> {
        let non_zero = cells.addresses().enumerate().filter(|&(_, address)| self[address] != 0);
        non_zero.map(move |(offset, address)| (offset, self.read(address, width)))
    }
}

impl Index<Address> for Words {
    type Output = i64;

    fn index(&self, address: Address) -> &i64 {
        &self.all[address.0]
    }
}

impl IndexMut<Address> for Words {
    fn index_mut(&mut self, address: Address) -> &mut i64 {
        &mut self.all[address.0]
    }
}

/// The memory that a value takes beside its word, with its entry in a table.
pub(crate) fn heap_bytes(value: &Int) -> usize {
    if value.small().is_some() { 0 } else { 128 + value.bits() as usize / 8 }
}

/// Likewise in a cell of this width.
pub(crate) fn cell_bytes(value: &Int, width: Width) -> usize {
    if width == Width::Unbounded { heap_bytes(value) } else { 0 }
}
