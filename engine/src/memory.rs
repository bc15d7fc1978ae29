//! The store σ: machine words for all that fits one, and side tables for the rest.

use crate::watch::Watches;
use janus_analysis::Int;
use janus_syntax::Width;
use rustc_hash::FxHashMap;
use std::{cell::Cell, cell::RefCell, collections::BTreeMap, ops::Range};

/// The word of a cell whose value is in the side table.
pub(crate) const BIG: i64 = i64::MIN;
/// Set in a reference to a constant. It also puts the address out of bounds for a fast write.
pub(crate) const CONSTANT: i64 = 1 << 31;

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    /// Frames, each followed by its arrays. Those from `top` up are free.
    pub words: Vec<i64>,
    pub top: usize,
    bigs: FxHashMap<usize, Int>,
    pub stacks: Vec<Vec<Int>>,
    pub sparse: Vec<SparseArray>,
    /// The core arrays whose reach their words in the frame do not show yet.
    grown: RefCell<Vec<usize>>,
    pub usage: Usage,
    pub watches: Watches,
}

/// What counts towards the limits, besides words.
#[derive(Clone, Debug, Default)]
pub(crate) struct Usage {
    pub stack_entries: usize,
    pub far_cells: usize,
    pub big_bytes: usize,
}

/// A core array. The cells at small indices are words, so that they are as fast as a sized array's.
#[derive(Clone, Debug)]
pub(crate) struct SparseArray {
    /// The address of its three words in the frame.
    pub descriptor: usize,
    pub window: Range<usize>,
    /// How much of the window has been used, which is all that listing the cells must look at.
    pub reach: Cell<usize>,
    pub far: BTreeMap<Int, Int>,
}

/// A variable or a part of one. It holds only until the machine moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub(crate) site: Site,
    pub(crate) width: Width,
    pub(crate) constant: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    Cell(usize),
    /// A cell of a core array outside its window.
    FarCell(usize, Int),
    /// `shape` is the address of a length and a stride for each dimension; the last stride is 0.
    Array {
        cells: usize,
        shape: usize,
    },
    Sparse(usize),
    /// By the address of the word that holds its number.
    Stack(usize),
    /// Counted from the bottom.
    StackEntry(usize, usize),
}

impl Location {
    pub(crate) fn at(&self, site: Site) -> Location {
        Location { site, ..*self }
    }

    pub fn is_constant(&self) -> bool {
        self.constant
    }
}

impl Memory {
    /// The integer at a site that holds one.
    pub(crate) fn read(&self, site: &Site) -> Option<Int> {
        match site {
            Site::Cell(address) => Some(self.cell(*address)),
            Site::FarCell(array, index) => {
                Some(self.sparse[*array].far.get(index).cloned().unwrap_or(Int::ZERO))
            }
            Site::StackEntry(stack, position) => self.stack(*stack).get(*position).cloned(),
            Site::Array { .. } | Site::Sparse(_) | Site::Stack(_) => None,
        }
    }

    pub(crate) fn cell(&self, address: usize) -> Int {
        match self.words[address] {
            BIG => self.bigs[&address].clone(),
            small => small.into(),
        }
    }

    pub(crate) fn write(&mut self, site: &Site, value: Int) {
        if !self.watches.is_empty() && self.read(site).as_ref() != Some(&value) {
            self.watches.touch(site);
        }
        self.usage.big_bytes += heap_bytes(&value);
        let old = match site {
            Site::Cell(address) => {
                let word = value.small().unwrap_or(BIG);
                match (std::mem::replace(&mut self.words[*address], word), word) {
                    (_, BIG) => self.bigs.insert(*address, value),
                    (BIG, _) => self.bigs.remove(address),
                    _ => None,
                }
            }
            Site::FarCell(array, index) => {
                let (far, is_kept) = (&mut self.sparse[*array].far, !value.is_zero());
                let old = if is_kept { far.insert(index.clone(), value) } else { far.remove(index) };
                let (before, after) = (usize::from(old.is_some()), usize::from(is_kept));
                self.usage.far_cells = self.usage.far_cells + after - before;
                self.usage.big_bytes =
                    self.usage.big_bytes + after * heap_bytes(index) - before * heap_bytes(index);
                old
            }
            Site::StackEntry(stack, position) => {
                let number = self.words[*stack] as usize;
                Some(std::mem::replace(&mut self.stacks[number][*position], value))
            }
            Site::Array { .. } | Site::Sparse(_) | Site::Stack(_) => Some(value),
        };
        self.usage.big_bytes -= old.as_ref().map_or(0, heap_bytes);
    }

    /// Zeroes cells that are in use.
    pub(crate) fn clear(&mut self, cells: Range<usize>) {
        for address in cells {
            if std::mem::take(&mut self.words[address]) == BIG {
                self.usage.big_bytes -= self.bigs.remove(&address).as_ref().map_or(0, heap_bytes);
            }
        }
    }

    pub(crate) fn stack(&self, address: usize) -> &[Int] {
        &self.stacks[self.words[address] as usize]
    }

    pub(crate) fn push(&mut self, address: usize, value: Int) {
        self.usage.stack_entries += 1;
        self.usage.big_bytes += heap_bytes(&value);
        self.stacks[self.words[address] as usize].push(value);
    }

    pub(crate) fn pop(&mut self, address: usize) -> Option<Int> {
        let value = pop_and_shrink(&mut self.stacks[self.words[address] as usize])?;
        self.usage.stack_entries -= 1;
        self.usage.big_bytes -= heap_bytes(&value);
        Some(value)
    }

    /// The length and the stride of an array's first dimension.
    pub(crate) fn dimension(&self, shape: usize) -> (usize, usize) {
        (self.words[shape] as usize, self.words[shape + 1] as usize)
    }

    pub(crate) fn sizes(&self, mut shape: usize) -> Vec<usize> {
        let mut sizes = vec![self.dimension(shape).0];
        while self.dimension(shape).1 != 0 {
            shape += 2;
            sizes.push(self.dimension(shape).0);
        }
        sizes
    }

    /// The cell or the row at a valid index of an array.
    pub(crate) fn element(&self, cells: usize, shape: usize, index: usize) -> Site {
        match self.dimension(shape).1 {
            0 => Site::Cell(cells + index),
            stride => Site::Array { cells: cells + index * stride, shape: shape + 2 },
        }
    }

    pub(crate) fn sparse_element(&self, array: usize, index: Int) -> Site {
        let SparseArray { window, reach, .. } = &self.sparse[array];
        match index
            .small()
            .and_then(|index| usize::try_from(index).ok())
            .filter(|&index| index < window.len())
        {
            Some(index) => {
                if index >= reach.get() {
                    reach.set((index + 1).next_power_of_two().min(window.len()));
                    self.grown.borrow_mut().push(array);
                }
                Site::Cell(window.start + index)
            }
            None => Site::FarCell(array, index),
        }
    }

    /// Lets the compiled code index core arrays as far as they have been used.
    pub(crate) fn expose_sparse_cells(&mut self) {
        while let Some(array) = self.grown.get_mut().pop() {
            self.words[self.sparse[array].descriptor + 1] = self.sparse[array].reach.get() as i64;
        }
    }

    /// The non-zero cells of a core array, in order of index.
    pub(crate) fn sparse_cells(&self, array: usize) -> impl Iterator<Item = (Int, Int)> {
        let SparseArray { window, reach, far, .. } = &self.sparse[array];
        let near = (0..reach.get()).filter(|index| self.words[window.start + index] != 0);
        let near = near.map(|index| (Int::from(index as i64), self.cell(window.start + index)));
        let owned = |(index, value): (&Int, &Int)| (index.clone(), value.clone());
        far.range(..Int::ZERO).map(owned).chain(near).chain(far.range(Int::ZERO..).map(owned))
    }

    /// The words that a site covers.
    pub(crate) fn span(&self, site: &Site) -> Range<usize> {
        match *site {
            Site::Cell(address) | Site::Stack(address) | Site::StackEntry(address, _) => address..address + 1,
            Site::Array { cells, shape } => {
                let (length, stride) = self.dimension(shape);
                cells..cells + length * stride.max(1)
            }
            Site::Sparse(array) => self.sparse[array].window.clone(),
            Site::FarCell(..) => 0..0,
        }
    }

    pub(crate) fn overlap(&self, a: &Site, b: &Site) -> bool {
        let (first, second) = (self.span(a), self.span(b));
        a == b || first.start < second.end && second.start < first.end
    }

    /// Writes the words by which a frame refers to a location.
    pub(crate) fn bind(&mut self, slot: usize, location: &Location) {
        self.words[slot] =
            self.span(&location.site).start as i64 | if location.constant { CONSTANT } else { 0 };
        if let Site::Array { shape, .. } = location.site {
            let (length, stride) = self.dimension(shape);
            self.words[slot + 1] = if stride == 0 { length as i64 } else { 0 };
            self.words[slot + 2] = shape as i64;
        }
    }
}

#[inline]
pub(crate) fn address(reference: i64) -> usize {
    (reference & (CONSTANT - 1)) as usize
}

/// Gives room back, or entries moved from stack to stack would hold memory that no limit counts.
#[inline]
pub(crate) fn pop_and_shrink(stack: &mut Vec<Int>) -> Option<Int> {
    if stack.capacity() > 1024 + 4 * stack.len() {
        stack.shrink_to(2 * stack.len());
    }
    stack.pop()
}

/// The memory of a value that does not fit a word, with its entry in a table.
pub(crate) fn heap_bytes(value: &Int) -> usize {
    if value.small().is_some() { 0 } else { 128 + value.bits() as usize / 8 }
}
