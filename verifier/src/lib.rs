//! Judges whether a procedure keeps its contract on every input.
//!
//! Nothing here has a file, a clock or a thread, so it also runs in a browser. Only our own crates use it.
//!
//! - `term`: the expressions of clauses.
//! - `contract`: the clauses of a file, read from its comments.
//! - `input`: values for a procedure's parameters.
//! - `evaluate`: what a term means.
//! - `replay`: one input on the machine, which is the only judge of a failure.
//! - `search`: inputs built from the clauses, and the shrinking of one that fails.
//! - `proof`: invariants and proofs, with a solver that the host supplies.
//! - `verification`: the verdict.
//! - `help`: clauses and assertions for the editors to offer.

#![doc(hidden)]

mod contract;
mod evaluate;
mod help;
mod input;
mod proof;
mod replay;
mod search;
mod term;
mod verification;

pub use contract::{Clause, ClauseKind, ClauseText, Contract, Contracts, Highlight};
pub use evaluate::{Sample, Undefined};
pub use help::{AssertionHelp, Collision, Host, SearchOnly, Suggestion, Witness};
pub use help::{assertion_at, help_with_assertion, suggest_requires};
pub use input::{Input, Store, Value, input_variables, rank_of};
pub use proof::{Solver, SolverError, is_provable};
pub use replay::{Failure, Outcome, Replayer, is_size_assertion, replay};
pub use search::{Progress, Search, Tally};
pub use term::{Forall, Path, Term, TermKind, Time};
pub use verification::{Report, Verdict, Verification};
