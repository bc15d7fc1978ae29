//! Running work so that neither a deep program nor a bug ends the process.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{io, thread};

/// Starts a thread whose stack holds the deepest program within the limits.
pub fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<thread::JoinHandle<T>> {
    thread::Builder::new().stack_size(janus_syntax::limits::THREAD_STACK_BYTES).spawn(work)
}

/// Runs `work`, and turns a panic into a message, so that a bug fails one request and not the process.
pub fn isolate<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let literal = panic.downcast_ref::<&str>().copied();
        format!("internal error in janus: {}", formatted.or(literal).unwrap_or("unknown cause"))
    })
}
