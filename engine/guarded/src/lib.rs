//! The guarded form: a step as operations on machine words, in which each premise of its rule is a guard.
//!
//! The engine makes this form, and decides there all that depends on types, widths and aliases. Whatever runs
//! it only has to know words. If a guard fails, the step *gives up*: it has changed nothing, and the rules take
//! it instead. So a guard may be stricter than its premise, but never looser.
//!
//! This crate serves the engine alone, and nothing in it is a stable interface.
#![doc(hidden)]

mod memory;
mod operator;
mod step;
mod value;

pub use memory::{ArraySlot, BIG, CONSTANT, CallSite, Frame, Slot, StackHeader, address_of};
pub use operator::{Interval, Narrowing, Operator};
pub use step::{Call, CalleeFrame, Effect, Exit, Filling, NewArray, Resumption, Step, Target};
pub use value::{Cell, Value, Variable};
