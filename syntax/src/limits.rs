//! Limits on source text. `docs/limits.md` states them for users.

pub const FILE_BYTES: usize = 16 << 20;
pub(crate) const TOKENS: usize = 3_000_000;
/// A procedure counts as one, and an `iterate` as four, by the memory that they take.
pub(crate) const STATEMENTS: usize = 500_000;
/// Blocks, brackets and operator chains together, since every walk of the tree recurses on each of them.
/// WebAssembly calls use the stack of the browser's thread, which may be as small as half a megabyte.
pub(crate) const NESTING: u32 = if cfg!(target_family = "wasm") { 400 } else { 2_000 };
/// The names that share one type, as in `int lo, hi`. Each looks back along the list for it.
pub(crate) const SHARING_NAMES: usize = 200;
pub const DIAGNOSTICS: usize = 1_000;
/// The stack that a thread needs to walk the deepest tree, with room to spare in an unoptimised build.
pub const THREAD_STACK_BYTES: usize = 64 << 20;
