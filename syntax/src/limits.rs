//! Limits on source text. `docs/limits.md` states them for users.

pub const FILE_BYTES: usize = 16 << 20;
pub(crate) const TOKENS: usize = 3_000_000;
/// A procedure counts as one, and an `iterate` as four, by the memory that they take.
pub(crate) const STATEMENTS: usize = 500_000;
/// Blocks, brackets and operator chains together, since every walk of the tree recurses on each of them.
pub(crate) const NESTING: u32 = 2_000;
pub const DIAGNOSTICS: usize = 1_000;
/// The stack that a thread needs to walk the deepest tree, with room to spare in an unoptimised build.
pub const THREAD_STACK_BYTES: usize = 64 << 20;
