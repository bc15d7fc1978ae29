//! What the command line, the server and the adapter share at their edges: files as people save them, and
//! the framing that both protocols use.

mod encoding;
mod file;
mod framing;
mod json;

pub use file::{ReadError, TextFile, read_json};
pub use framing::{Incoming, MessageReader, write_message};

/// Starts a thread whose stack holds the deepest program within the limits.
pub fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> std::io::Result<std::thread::JoinHandle<T>> {
    std::thread::Builder::new().stack_size(janus_syntax::limits::THREAD_STACK_BYTES).spawn(work)
}

/// Runs `work`, and turns a panic into a message, so that a bug fails one request and not the process.
pub fn isolate<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).map_err(|panic| {
        let text =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("internal error in janus: {}", text.unwrap_or("unknown cause"))
    })
}
