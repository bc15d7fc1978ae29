//! What the command line, the server and the adapter share at their edges: texts as people save them, and
//! the framing that both protocols use. Only `file`, `solver` and `spawn` need an operating system.

mod encoding;
mod error;
mod file;
mod framing;
mod json;
#[cfg(not(target_arch = "wasm32"))]
mod solver;
mod text;
mod threads;

pub use error::ReadError;
pub use file::{read_bytes, read_json};
pub use framing::{Incoming, MessageReader, write_message};
pub use json::{JSON_BYTES, decode_json};
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub use solver::{SolverFailure, SolverProcess};
pub use text::TextFile;
pub use threads::{isolate, spawn};
