//! Compiles a *region* of steps in the guarded form to machine code, with Cranelift.
//!
//! The code writes every change to memory at once, so it can be left between any two steps: all that an exit
//! has to say is the edge and how many steps were taken. What it keeps in registers is only a cache.
//!
//! The code is memory-safe whatever steps it is given. It makes each access to the store through an
//! `emit::memory::Address`, which cannot be had without its bounds check; `emit::stacks` and `emit::calls`
//! check theirs where they make them. All `unsafe` is in `code.rs`.
//!
//! This crate serves the engine alone, and nothing in it is a stable interface.
#![doc(hidden)]

mod code;
mod emit;
mod graph;
mod terms;

pub use code::{Code, Configuration, Entry, Stop};
use janus_analysis::EdgeId;
use janus_guarded::{Call, CallSite, Resumption, Step};

/// The program, as far as the compiler asks about it.
pub trait Source {
    /// Nothing if the code must not take this step.
    fn step(&self, edge: EdgeId) -> Option<Step>;
    fn resumption(&self, site: CallSite) -> Option<Resumption>;
    /// How many slots the steps of this edge's body use.
    fn slots(&self, edge: EdgeId) -> u32;
    /// The calls to which a return from this edge's body is likely to go.
    fn callers(&self, edge: EdgeId) -> Vec<CallSite>;
    /// Whether the callee is small, and has no loop and no recursion, so that the call should get its own copy.
    fn is_inlined(&self, call: &Call) -> bool;
    fn loop_role(&self, edge: EdgeId) -> LoopRole;
    /// Hot edges are compiled first, and only a few others beside them.
    fn is_hot(&self, edge: EdgeId) -> bool;
    fn has_watches(&self) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LoopRole {
    /// It leads into another round of a loop that has no loop in it, and only calls that are inlined.
    /// Such a loop is compiled twice, so that the later rounds can use what the first one has checked.
    Repeats,
    Leaves,
    None,
}

/// Why there is no machine code. The steps can still be run in another way.
#[derive(Debug)]
pub struct Unavailable(pub String);

/// Compiles the steps that can be reached from `entries`, up to a limit of size.
pub fn compile(source: &dyn Source, entries: &[EdgeId]) -> Result<Code, Unavailable> {
    let graph = graph::Graph::explore(source, entries);
    let (bytes, exits) = emit::machine_code(&graph, source)?;
    Code::new(&bytes, graph.entries(), exits, graph.edges())
}
