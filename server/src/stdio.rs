//! The host that serves one client over a pair of streams, with tokio's timers and threads, and the file system.

#![allow(clippy::disallowed_methods, reason = "a host is where the I/O belongs")]

mod files;
mod processes;
mod solver;

use crate::{Host, Job, Next, ProofAttempt, Server, Urgency, Url};
use janus_io::{Incoming, MessageReader};
use janus_verifier::Verification;
use std::io::{self, Read, Write};
use std::time::{Duration, Instant};
use tokio::runtime::{self, Runtime};
use tokio::sync::mpsc::{self, UnboundedReceiver, UnboundedSender};

/// With two, a slow request does not hold up a quick one. More would only analyse more versions at once.
const WORKERS: usize = 2;
/// Edits that have arrived together are applied together, so that only the last is analysed.
const EVENTS_AT_ONCE: usize = 64;

enum Event {
    Message(Incoming),
    InputEnded,
    Woken,
}

/// Serves one client until it sends `exit` or its input ends. An `exit` without a `shutdown` is an error.
pub fn serve(input: impl Read + Send + 'static, output: impl Write) -> Result<(), String> {
    serve_process(None, input, output)
}

/// The same as [`serve`], but it also ends when the client's process does.
#[doc(hidden)]
pub fn serve_process(
    client_process: Option<u32>,
    input: impl Read + Send + 'static,
    output: impl Write,
) -> Result<(), String> {
    let cannot_start = |error| format!("cannot start the server: {error}");
    let (sender, events) = mpsc::unbounded_channel();
    let runtime = start_runtime().map_err(cannot_start)?;
    start_reading(input, sender.clone()).map_err(cannot_start)?;
    let host = Threads { started: Instant::now(), events: sender, runtime: runtime.handle().clone() };
    let mut server = Server::new(host);
    if let Some(process) = client_process {
        server.watch_process(process);
    }
    let result = runtime.block_on(exchange(server, events, output));
    // Nobody waits for the jobs that are still running.
    runtime.shutdown_background();
    result
}

fn start_runtime() -> io::Result<Runtime> {
    runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(WORKERS)
        .thread_stack_size(janus_syntax::limits::THREAD_STACK_BYTES)
        .build()
}

/// Reading blocks for the whole session, so it has a thread of its own and not one of the workers.
fn start_reading(input: impl Read + Send + 'static, events: UnboundedSender<Event>) -> io::Result<()> {
    std::thread::Builder::new().spawn(move || {
        for message in MessageReader::new(input) {
            events.send(Event::Message(message))?;
        }
        events.send(Event::InputEnded)
    })?;
    Ok(())
}

async fn exchange(
    mut server: Server,
    mut events: UnboundedReceiver<Event>,
    mut output: impl Write,
) -> Result<(), String> {
    let mut arrived = Vec::new();
    loop {
        let next = server.poll();
        for message in server.take_outgoing() {
            // If the client has stopped reading, the end of its input follows.
            _ = janus_io::write_message(&mut output, message.as_bytes());
        }
        let arrival = events.recv_many(&mut arrived, EVENTS_AT_ONCE);
        match next {
            Next::Exit(result) => return result,
            Next::Idle => _ = arrival.await,
            Next::PollAfter(delay) => _ = tokio::time::timeout(delay, arrival).await,
        }
        for event in arrived.drain(..) {
            match event {
                Event::Message(message) => server.receive_parsed(message),
                Event::InputEnded => server.end_input(),
                Event::Woken => {}
            }
        }
    }
}

struct Threads {
    started: Instant,
    events: UnboundedSender<Event>,
    runtime: runtime::Handle,
}

impl Host for Threads {
    fn now(&self) -> Duration {
        self.started.elapsed()
    }

    fn offload(&self, job: Job) -> Option<Job> {
        match job.urgency() {
            Urgency::Awaited => _ = self.runtime.spawn_blocking(move || job.finish()),
            // It would hold up a worker. If no thread can be started, the server does without the result.
            Urgency::Background => _ = janus_io::spawn(move || job.finish()),
        }
        None
    }

    fn has_threads(&self) -> bool {
        true
    }

    fn wake(&self) {
        _ = self.events.send(Event::Woken);
    }

    fn closed_files(&self, folders: &[Url], open: &[Url]) -> Box<dyn Iterator<Item = (Url, String)>> {
        Box::new(files::closed_files(folders, open))
    }

    fn is_running(&self, process: u32) -> bool {
        processes::is_running(process)
    }

    fn prove(&self, verification: &mut Verification, attempt: &ProofAttempt) -> Result<(), String> {
        solver::prove(verification, attempt)
    }
}
