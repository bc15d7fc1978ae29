//! The debug adapter.
//!
//! `debugger` is a plain state machine, `protocol` has the messages of DAP as types, and `session` joins the two.
//! They know no thread, file, clock or process: a `Host` supplies those. `stdio` is the host of `janus dap`.

mod debugger;
mod host;
mod protocol;
mod session;
#[cfg(not(target_family = "wasm"))]
mod stdio;

#[doc(hidden)]
pub use host::{File, Host};
#[doc(hidden)]
pub use session::Session;
#[cfg(not(target_family = "wasm"))]
pub use stdio::serve;
