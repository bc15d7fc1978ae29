//! The language server. `ide` has the features as plain functions; `lsp` is the only part that knows the protocol.

mod ide;
mod lsp;

pub use lsp::serve;
