//! The language server. `ide` has the features as plain functions; `lsp` is the only part that knows the protocol.

mod ide;
mod lsp;

#[doc(hidden)]
pub use ide::actions::on_text::{AppliedAction, code_actions, renamed};
pub use lsp::serve;
