//! Limits on values that both the checker and the machine enforce. `docs/limits.md` states them for users.

pub const INTEGER_BITS: u64 = 1 << 20;
pub const ARRAY_CELLS: u64 = 1 << 24;
pub(crate) const ARRAY_RANK: usize = 64;
/// In the graphs that are written out at once.
pub const GRAPH_BLOCKS: usize = 500_000;
/// The integers, arrays and stacks that one struct is made of, through the structs within it.
pub(crate) const STRUCT_LEAVES: usize = 1_000;
pub(crate) const STRUCT_DEPTH: usize = 32;
/// The same, over each place where a file declares, passes, swaps or prints a whole struct.
pub(crate) const FILE_LEAVES: usize = 500_000;
