//! The habits of people who come from C and Python.
//!
//! None of this is Janus. Each habit is read as it was meant, so that it is one error which names it, and
//! gets a fix where the meaning is certain. A form that becomes Janus moves from here into the grammar.

pub(super) mod assignment;
pub(super) mod bodies;
pub(super) mod headers;
pub(super) mod loops;
pub(super) mod operators;
pub(super) mod punctuation;
pub(super) mod statements;
pub(super) mod truth;
pub(super) mod types;
