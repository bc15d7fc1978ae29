//! The parts of the store that a place can name.

use janus_analysis::Int;
use janus_guarded::Slot;
use janus_syntax::Width;
use std::ops::{Add, Range};

/// A variable or a part of one. It holds only until the machine moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub(crate) storage: Storage,
    pub(crate) width: Width,
    pub(crate) is_constant: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Cell(Address),
    /// A cell of a core array that is outside its window.
    FarCell(SparseId, Int),
    Array(Array),
    Sparse(SparseId),
    /// By the word that holds its number.
    Stack(Address),
    StackEntry {
        stack: Address,
        from_bottom: usize,
    },
}

/// An array, or a row of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Array {
    pub cells: Address,
    /// Of a length and a stride for each dimension. The last stride is zero.
    pub shape: Address,
}

/// The position of a word in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Address(pub usize);

/// The number of a core array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SparseId(pub usize);

/// Consecutive words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: Address,
    pub length: usize,
}

impl Location {
    /// A part of this location.
    pub(crate) fn part(&self, storage: Storage) -> Location {
        Location { storage, ..*self }
    }

    pub fn is_constant(&self) -> bool {
        self.is_constant
    }
}

impl Add<usize> for Address {
    type Output = Address;

    fn add(self, words: usize) -> Address {
        Address(self.0 + words)
    }
}

impl Add<Slot> for Address {
    type Output = Address;

    fn add(self, slot: Slot) -> Address {
        self + slot.0 as usize
    }
}

impl Span {
    pub(crate) fn range(self) -> Range<usize> {
        self.start.0..self.start.0 + self.length
    }

    pub(crate) fn addresses(self) -> impl Iterator<Item = Address> {
        self.range().map(Address)
    }

    pub(crate) fn contains(self, address: Address) -> bool {
        self.range().contains(&address.0)
    }

    pub(crate) fn overlaps(self, other: Span) -> bool {
        self.range().start < other.range().end && other.range().start < self.range().end
    }
}
