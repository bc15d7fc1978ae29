//! The reversible machine of Lanese and Vidal's semantics, and their two reference semantics.
//!
//! The machine's state is the store, one edge of a control-flow graph and the calls in progress.
//! Nothing here records the past.

mod code;
mod configuration;
mod evaluate;
mod fault;
mod inspect;
mod launch;
mod layout;
mod listing;
mod locals;
mod machine;
mod memory;
pub mod reference;
mod rules;
mod store;
mod watch;

pub use fault::{Fault, FaultKind};
pub use inspect::{Contents, Style};
pub use launch::{Launch, LaunchError, Limits, Tape};
pub use machine::{Bounds, Direction, Machine};
pub use memory::Location;
pub use store::{StoreValues, parse_integers};
pub use watch::Watch;
