//! How much the store may hold, and how deep calls may nest.

use super::memory::Memory;
use crate::fault::{Cause, Resource, Result};
use janus_syntax::TextRange;

/// `docs/limits.md` states the defaults for users. Together they stay under 2 GB.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub(crate) depth: usize,
    pub(crate) cells: usize,
    pub(crate) stacks: usize,
    pub(crate) stack_entries: usize,
    pub(crate) far_cells: usize,
    pub(crate) big_bytes: usize,
}

/// What a step would add to the store.
#[derive(Clone, Copy, Default)]
pub(crate) struct Growth {
    pub words: usize,
    pub stacks: usize,
    pub stack_entries: usize,
    pub far_cells: usize,
    pub big_bytes: usize,
}

impl Limits {
    /// The default limits, each divided by `divisor`.
    pub fn reduced(divisor: usize) -> Limits {
        Limits {
            depth: 10_000_000 / divisor,
            cells: (1 << 26) / divisor,
            stacks: (1 << 22) / divisor,
            stack_entries: (1 << 24) / divisor,
            far_cells: (1 << 22) / divisor,
            big_bytes: (1 << 28) / divisor,
        }
    }

    /// Checks that `memory` may grow so, and makes room for the words.
    pub(crate) fn admit(&self, memory: &mut Memory, growth: Growth, range: TextRange) -> Result<()> {
        let demands = [
            (Resource::Stacks, growth.stacks, memory.stacks.count, self.stacks),
            (Resource::StackEntries, growth.stack_entries, memory.stacks.total_height, self.stack_entries),
            (Resource::FarCells, growth.far_cells, memory.sparse.far_cells(), self.far_cells),
            (Resource::BigBytes, growth.big_bytes, memory.big_bytes(), self.big_bytes),
            (Resource::Cells, growth.words, memory.words.top.0, self.cells),
        ];
        for (resource, more, used, limit) in demands {
            if more > 0 && used + more > limit {
                return Err(Cause::StoreFull { resource, limit }.at(range));
            }
        }
        memory.words.make_room(growth.words, self.cells);
        Ok(())
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::reduced(1)
    }
}
