//! The messages of the Debug Adapter Protocol, and our own additions to it, as types.
//!
//! They have only the members that this adapter reads or writes.

pub(crate) mod client;
pub(crate) mod events;
pub(crate) mod outbox;
pub(crate) mod requests;
pub(crate) mod responses;

/// A Janus program has one thread.
pub(crate) const THREAD: u32 = 1;
