//! The messages of the Debug Adapter Protocol, and our own additions to it, as types.
//!
//! They are the `dap` crate's wherever it agrees with the specification. It does not where it spells a member in
//! snake case (`Breakpoint`, `SourceBreakpoint`, `ContinueResponse`), writes a missing member as `null` (most events,
//! and `Message`), or refuses a value that it does not know (`InitializeArguments`, the steps' granularity).

pub(crate) mod client;
pub(crate) mod events;
pub(crate) mod outbox;
pub(crate) mod requests;
pub(crate) mod responses;

/// A Janus program has one thread.
pub(crate) const THREAD: i64 = 1;
