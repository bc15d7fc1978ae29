//! The host of `janus dap`: two streams, the file system and the system's clock.

use crate::{File, Host, Session};
use janus_io::MessageReader;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use url::Url;

/// Serves one client until it disconnects or its input ends.
#[allow(clippy::disallowed_methods, reason = "the host is where the clock belongs")]
pub fn serve(input: impl Read + Send + 'static, output: impl Write) -> io::Result<()> {
    // Requests are read on their own thread, so that none waits for the machine, nor the machine for one.
    let (sender, requests) = mpsc::sync_channel(16);
    std::thread::Builder::new().spawn(move || {
        for message in MessageReader::new(input) {
            if sender.send(message).is_err() {
                break;
            }
        }
    })?;
    let mut session = Session::new(System { started: Instant::now() });
    let mut output = io::BufWriter::new(output);
    while !session.is_over() {
        let request = if session.has_work() {
            requests.recv_timeout(session.delay())
        } else {
            requests.recv().map_err(RecvTimeoutError::from)
        };
        match request {
            Ok(request) => session.handle(request),
            Err(RecvTimeoutError::Timeout) => session.work(),
            Err(RecvTimeoutError::Disconnected) => break,
        }
        for message in session.take_messages() {
            janus_io::write_message(&mut output, message.as_bytes())?;
        }
    }
    Ok(())
}

struct System {
    started: Instant,
}

impl Host for System {
    fn now(&self) -> Duration {
        self.started.elapsed()
    }

    fn locate(&self, folder: Option<&str>, name: &str) -> Result<File, String> {
        let given = path_of(folder.unwrap_or_default()).join(path_of(name));
        let path = std::path::absolute(given).map_err(|error| format!("`{name}` is not a path: {error}"))?;
        Ok(File {
            name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            path: path.to_string_lossy().into_owned(),
            uri: uri_of(&path),
            identity: uri_of(path.canonicalize().as_ref().unwrap_or(&path)),
        })
    }

    fn read(&self, file: &File, limit: usize) -> Result<Vec<u8>, String> {
        // The identity is a URI, which unlike `path` can hold a name that is not Unicode.
        janus_io::read_bytes(&path_of(&file.identity), limit).map_err(|error| error.to_string())
    }
}

/// From a path or a `file:` URI.
fn path_of(name: &str) -> PathBuf {
    if let Ok(uri) = Url::parse(name)
        && uri.scheme() == "file"
        && let Ok(path) = uri.to_file_path()
    {
        return path;
    }
    name.into()
}

fn uri_of(path: &Path) -> String {
    Url::from_file_path(path).map_or_else(|()| path.to_string_lossy().into_owned(), String::from)
}
