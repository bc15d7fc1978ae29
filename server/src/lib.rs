//! The language server, in three layers.
//!
//! - `ide` has the features as plain functions, and knows no protocol.
//! - `lsp` is the core: it takes messages and gives messages, and knows no thread, file, clock or process.
//! - A `Host` supplies those. `stdio` is the host for standard input and output.

mod host;
mod ide;
mod lsp;
#[cfg(not(target_family = "wasm"))]
mod stdio;

#[doc(hidden)]
pub use host::{Host, Job, ProofAttempt, Urgency};
#[doc(hidden)]
pub use ide::actions::on_text::{AppliedAction, code_actions, renamed};
#[doc(hidden)]
pub use lsp::{Next, Server};
#[cfg(not(target_family = "wasm"))]
pub use stdio::{serve, serve_process};
#[doc(hidden)]
pub use tower_lsp::lsp_types::Url;
