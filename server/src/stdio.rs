//! The host that serves one client over a pair of streams, with threads and the file system.

#![allow(clippy::disallowed_methods, reason = "a host is where the I/O belongs")]

mod files;
mod processes;

use crate::{Host, Job, Next, Server, Urgency, Url};
use janus_io::{Incoming, MessageReader};
use std::io::{self, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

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
    mut output: impl Write,
) -> Result<(), String> {
    let (sender, events) = mpsc::channel();
    let host = start_threads(input, sender).map_err(|error| format!("cannot start the server: {error}"))?;
    let mut server = Server::new(host);
    if let Some(process) = client_process {
        server.watch_process(process);
    }
    loop {
        let next = server.poll();
        for message in server.take_outgoing() {
            // If the client has stopped reading, the end of its input follows.
            _ = janus_io::write_message(&mut output, message.as_bytes());
        }
        let first = match next {
            Next::Exit(result) => return result,
            Next::Idle => events.recv().ok(),
            Next::PollAfter(delay) => events.recv_timeout(delay).ok(),
        };
        for event in first.into_iter().chain(events.try_iter()).take(EVENTS_AT_ONCE) {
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
    events: Sender<Event>,
    awaited_jobs: Sender<Job>,
}

fn start_threads(input: impl Read + Send + 'static, events: Sender<Event>) -> io::Result<Threads> {
    let (awaited_jobs, queue) = mpsc::channel();
    let queue = Arc::new(Mutex::new(queue));
    for _ in 0..WORKERS {
        let queue = queue.clone();
        janus_io::spawn(move || {
            while let Some(job) = next_job(&queue) {
                job.finish();
            }
        })?;
    }
    let host = Threads { started: Instant::now(), events: events.clone(), awaited_jobs };
    std::thread::Builder::new().spawn(move || {
        for message in MessageReader::new(input) {
            events.send(Event::Message(message))?;
        }
        events.send(Event::InputEnded)
    })?;
    Ok(host)
}

/// A function of its own, so that the lock is released before the job starts.
fn next_job(queue: &Mutex<Receiver<Job>>) -> Option<Job> {
    queue.lock().ok()?.recv().ok()
}

impl Host for Threads {
    fn now(&self) -> Duration {
        self.started.elapsed()
    }

    fn offload(&self, job: Job) -> Option<Job> {
        match job.urgency() {
            Urgency::Awaited => self.awaited_jobs.send(job).err().map(|unsent| unsent.0),
            Urgency::Background => {
                // If no thread can be started, the server does without the result.
                _ = janus_io::spawn(move || job.finish());
                None
            }
        }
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
}
