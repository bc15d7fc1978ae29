//! The reversible machine of Lanese and Vidal's semantics, and their two reference semantics.
//!
//! Nothing here records the past. Each module uses only those above it in this list:
//!
//! - `fault`: why no rule applies, as data.
//! - `state`: the configuration ⟨σ, ℓ, ℓ′, π⟩.
//! - `rules`: the paper's rules and ours, which alone decide what a step does and what faults.
//! - `fast`: the common cases of the rules on machine words.
//! - `views`: a configuration or a fault as text, as JSON, and as watches see it.
//! - `launch`: the first configuration.
//! - `machine`: all of these behind one type.
//! - `reference`: the semantics that the machine is tested against.

mod direction;
mod fast;
mod fault;
mod launch;
mod machine;
pub mod reference;
mod rules;
mod state;
mod views;

pub use direction::{Bounds, Direction};
#[doc(hidden)]
pub use fast::Compiling;
pub use fault::{Fault, FaultKind};
pub use launch::values::{StoreValues, parse_integers};
pub use launch::{Launch, LaunchError};
pub use machine::Machine;
pub use state::limits::Limits;
pub use state::location::Location;
pub use state::tape::Tape;
#[doc(hidden)]
pub use views::records::{Part, Structured};
pub use views::values::{Contents, Style};
pub use views::watches::Watch;
