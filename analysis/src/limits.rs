//! Limits on values that both the checker and the machine enforce. `docs/limits.md` states them for users.

pub const INTEGER_BITS: u64 = 1 << 20;
pub const ARRAY_CELLS: u64 = 1 << 24;
pub(crate) const ARRAY_RANK: usize = 64;
/// In the graphs that are written out at once.
pub const GRAPH_BLOCKS: usize = 500_000;
