//! A client for either protocol.

use serde_json::Value;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStdout, Command, Stdio};

pub(crate) struct Client {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Client {
    pub(crate) fn start(command: &str) -> Client {
        let mut child = Command::new(crate::JANUS)
            .arg(command)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        Client { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    pub(crate) fn send(&mut self, message: &Value) {
        janus_io::write_message(self.child.stdin.as_mut().unwrap(), message.to_string().as_bytes()).unwrap();
    }

    /// The next message, unparsed, so that a long answer's time is the server's and not this client's.
    pub(crate) fn receive(&mut self) -> Vec<u8> {
        let header: String = (&mut self.output).lines().take(2).map(Result::unwrap).collect();
        let mut body = vec![0; header.strip_prefix("Content-Length: ").expect("a message").parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        body
    }

    /// Drops the messages before it.
    pub(crate) fn wait(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| serde_json::from_slice(&self.receive()).unwrap()).find(wanted).unwrap()
    }

    /// The peak of its resident memory, on Linux.
    pub(crate) fn peak_kilobytes(&self) -> Option<i64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).ok()?;
        status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

pub(crate) fn compare_memory(what: &str, before: Option<i64>, after: Option<i64>) {
    match before.zip(after) {
        Some((before, after)) => println!("{what}: {before} kB, then {after} kB ({:+} kB)", after - before),
        None => println!("{what}: skipped, as memory is measured only on Linux"),
    }
}
