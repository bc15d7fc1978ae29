//! The debug adapter. `debugger` is a plain state machine; `protocol` is the only part that knows DAP.

mod debugger;
mod protocol;

use janus_io::MessageReader;
use std::io::{self, Read, Write};
use std::sync::mpsc::{self, RecvTimeoutError};

/// Serves one client until it disconnects or its input ends.
pub fn serve(input: impl Read + Send + 'static, output: impl Write) -> io::Result<()> {
    // Requests are read on their own thread, so that none waits for the machine, nor the machine for one.
    let (sender, requests) = mpsc::sync_channel(16);
    std::thread::Builder::new()
        .spawn(move || MessageReader::new(input).try_for_each(|message| sender.send(message)))?;
    let mut session = protocol::Session::default();
    let mut output = io::BufWriter::new(output);
    while !session.is_over() {
        let request = if session.has_work() {
            requests.recv_timeout(session.delay())
        } else {
            requests.recv().map_err(RecvTimeoutError::from)
        };
        match request {
            Ok(request) => session.handle(request),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        session.flush(&mut output)?;
        session.advance();
        session.flush(&mut output)?;
    }
    Ok(())
}
