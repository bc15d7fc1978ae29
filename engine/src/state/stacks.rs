//! The entries of all stacks, in one run of words that the fast code can push to and pop from.

use super::words::heap_bytes;
use janus_analysis::Int;
use janus_guarded::{BIG, StackHeader};
use rustc_hash::FxHashMap;

const FIRST_CAPACITY: u32 = 4;

/// The number of a stack. Stacks end in the opposite order of their beginning.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StackId(pub usize);

#[derive(Clone, Debug, Default)]
pub(crate) struct Stacks {
    /// Those from `count` up have ended. They are empty, and keep their room for the next stack to begin.
    pub headers: Vec<StackHeader>,
    pub count: usize,
    pub entries: Vec<i64>,
    pub total_height: usize,
    /// The entries that are `BIG`, by position.
    bigs: FxHashMap<usize, Int>,
    big_bytes: usize,
}

impl Stacks {
    pub(crate) fn begin(&mut self) -> StackId {
        if self.count == self.headers.len() {
            self.headers.push(StackHeader::default());
        }
        self.count += 1;
        StackId(self.count - 1)
    }

    pub(crate) fn end_newest(&mut self) {
        self.clear(StackId(self.count - 1));
        self.count -= 1;
    }

    pub(crate) fn big_bytes(&self) -> usize {
        self.big_bytes
    }

    pub(crate) fn height(&self, stack: StackId) -> usize {
        self.headers[stack.0].height as usize
    }

    pub(crate) fn entry(&self, stack: StackId, from_bottom: usize) -> Option<Int> {
        (from_bottom < self.height(stack)).then(|| self.read(self.position(stack, from_bottom)))
    }

    pub(crate) fn top(&self, stack: StackId) -> Option<Int> {
        self.entry(stack, self.height(stack).checked_sub(1)?)
    }

    /// Bottom first.
    pub(crate) fn all_entries(&self, stack: StackId) -> impl DoubleEndedIterator<Item = Int> + Clone {
        (0..self.height(stack)).map(move |from_bottom| self.read(self.position(stack, from_bottom)))
    }

    pub(crate) fn replace_entry(&mut self, stack: StackId, from_bottom: usize, value: Int) {
        let position = self.position(stack, from_bottom);
        self.take(position);
        self.put(position, value);
    }

    pub(crate) fn push(&mut self, stack: StackId, value: Int) {
        if self.headers[stack.0].height == self.headers[stack.0].capacity {
            self.grow(stack);
        }
        self.put(self.position(stack, self.height(stack)), value);
        self.headers[stack.0].height += 1;
        self.total_height += 1;
    }

    pub(crate) fn pop(&mut self, stack: StackId) -> Option<Int> {
        let position = self.position(stack, self.height(stack).checked_sub(1)?);
        self.headers[stack.0].height -= 1;
        self.total_height -= 1;
        Some(self.take(position))
    }

    pub(crate) fn clear(&mut self, stack: StackId) {
        while self.pop(stack).is_some() {}
    }

    pub(crate) fn swap(&mut self, first: StackId, second: StackId) {
        self.headers.swap(first.0, second.0);
    }

    fn position(&self, stack: StackId, from_bottom: usize) -> usize {
        self.headers[stack.0].start as usize + from_bottom
    }

    fn read(&self, position: usize) -> Int {
        match self.entries[position] {
            BIG => self.bigs[&position].clone(),
            word => word.into(),
        }
    }

    fn take(&mut self, position: usize) -> Int {
        let value = self.read(position);
        if self.entries[position] == BIG {
            self.bigs.remove(&position);
            self.big_bytes -= heap_bytes(&value);
        }
        value
    }

    fn put(&mut self, position: usize, value: Int) {
        self.entries[position] = value.small().unwrap_or(BIG);
        if self.entries[position] == BIG {
            self.big_bytes += heap_bytes(&value);
            self.bigs.insert(position, value);
        }
    }

    /// Doubles a full stack's room, after the room of all others.
    fn grow(&mut self, stack: StackId) {
        // Room that stacks have left or no longer need would otherwise be memory that no limit counts.
        if self.entries.len() > 3 * self.total_height + 8 * self.headers.len() + 4096 {
            self.pack();
        }
        let StackHeader { start, capacity, .. } = self.headers[stack.0];
        let is_last = (start + capacity) as usize == self.entries.len();
        let new_start = if is_last { start } else { self.entries.len() as u32 };
        let new_capacity = (2 * capacity).max(FIRST_CAPACITY);
        self.entries.resize((new_start + new_capacity) as usize, 0);
        self.relocate(stack, new_start, new_capacity);
    }

    /// Moves the stacks together, and leaves each just the room for its entries.
    fn pack(&mut self) {
        self.headers.truncate(self.count);
        let mut stacks: Vec<StackId> = (0..self.count).map(StackId).collect();
        stacks.sort_by_key(|stack| self.headers[stack.0].start);
        let mut end = 0;
        for stack in stacks {
            let height = self.headers[stack.0].height;
            self.relocate(stack, end, height);
            end += height;
        }
        self.entries.truncate(end as usize);
        self.entries.shrink_to_fit();
    }

    /// `start` must not be inside the stack's entries, except at their beginning.
    fn relocate(&mut self, stack: StackId, start: u32, capacity: u32) {
        let old = self.headers[stack.0];
        if old.start != start {
            for from_bottom in 0..old.height as usize {
                let value = self.take(old.start as usize + from_bottom);
                self.put(start as usize + from_bottom, value);
            }
        }
        self.headers[stack.0] = StackHeader { start, capacity, ..old };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_keep_their_order_and_little_room_is_left_over_as_they_move_between_stacks() {
        let mut stacks = Stacks::default();
        let ids: Vec<StackId> = (0..50).map(|_| stacks.begin()).collect();
        let values: Vec<Int> = (0..5_000).map(|n| Int::parse(&"9".repeat(1 + n % 25)).unwrap()).collect();
        for value in &values {
            stacks.push(ids[0], value.clone());
        }
        let big_bytes = stacks.big_bytes();
        for pair in ids[..49].windows(2) {
            while let Some(value) = stacks.pop(pair[0]) {
                stacks.push(pair[1], value);
            }
        }
        assert_eq!(Vec::from_iter(stacks.all_entries(ids[48])), values);
        assert_eq!((stacks.total_height, stacks.big_bytes()), (values.len(), big_bytes));
        assert!(stacks.entries.len() < 7 * values.len(), "{} words", stacks.entries.len());
    }
}
