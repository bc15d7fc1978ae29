//! How the store and the calls are laid out in words.

/// In a cell or on a stack, this word says that the value is in a side table.
pub const BIG: i64 = i64::MIN;

/// A *reference* is an address, with this bit added if it leads to a constant. There are fewer words than this,
/// so a write through such a reference is out of bounds.
pub const CONSTANT: i64 = 1 << 31;

#[inline]
pub fn address_of(reference: i64) -> usize {
    (reference & (CONSTANT - 1)) as usize
}

/// The position of a word in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(pub u32);

/// The first of the three words by which a frame knows an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ArraySlot(pub Slot);

impl ArraySlot {
    pub const WORDS: u32 = 3;

    /// Holds the reference to the first cell.
    #[inline]
    pub fn cells(self) -> Slot {
        self.0
    }

    /// Holds the length if the array has one dimension, and else zero, so that one comparison checks both.
    #[inline]
    pub fn flat_length(self) -> Slot {
        Slot(self.0.0 + 1)
    }

    /// Holds the address of the shape: a length and a stride for each dimension. The last stride is zero.
    #[inline]
    pub fn shape(self) -> Slot {
        Slot(self.0.0 + 2)
    }
}

/// A call statement, by its number. Each is numbered next to its mirror.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct CallSite(pub u32);

impl CallSite {
    #[inline]
    pub fn mirror(self) -> CallSite {
        CallSite(self.0 ^ 1)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A call in progress.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Frame {
    /// The call that made it, as a forward run sees it.
    pub site: CallSite,
    /// The address of its first slot.
    pub base: u32,
}

/// Where a stack's entries are among those of all stacks, bottom first.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct StackHeader {
    pub start: u32,
    pub height: u32,
    pub capacity: u32,
}
