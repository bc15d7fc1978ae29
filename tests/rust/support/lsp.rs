//! A small LSP client for the built binary.

use super::JANUS;
use janus_io::{Incoming, MessageReader};
use janus_syntax::{Columns, Lines, Position};
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

pub(crate) const URI: &str = "untitled:Untitled-1";
/// Only so that a broken server fails the test instead of hanging it.
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Client {
    pub server: Child,
    pub input: ChildStdin,
    messages: Receiver<Value>,
    unread: VecDeque<Value>,
    sent: i64,
    pub capabilities: Value,
}

impl Client {
    pub(crate) fn uninitialized() -> Client {
        Client::with_flags(&[])
    }

    pub(crate) fn with_flags(flags: &[&str]) -> Client {
        let mut server = Command::new(JANUS)
            .args(["lsp", "--stdio"])
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (input, output, (sender, messages)) =
            (server.stdin.take().unwrap(), server.stdout.take().unwrap(), channel());
        std::thread::spawn(move || {
            MessageReader::new(output).try_for_each(|incoming| match incoming {
                Incoming::Message(message) => sender.send(message),
                malformed => panic!("{malformed:?}"),
            })
        });
        Client { server, input, messages, unread: VecDeque::new(), sent: 0, capabilities: Value::Null }
    }

    pub(crate) fn start(params: Value) -> Client {
        let mut client = Client::uninitialized();
        client.capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub(crate) fn new() -> Client {
        Client::start(json!({"capabilities": {}}))
    }

    pub(crate) fn write(&mut self, body: &str) {
        janus_io::write_message(&mut self.input, body.as_bytes()).unwrap();
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.write(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub(crate) fn send(&mut self, method: &str, params: Value) -> i64 {
        self.sent += 1;
        self.write(
            &json!({"jsonrpc": "2.0", "id": self.sent, "method": method, "params": params}).to_string(),
        );
        self.sent
    }

    pub(crate) fn wait(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(position) = self.unread.iter().position(&wanted) {
            return self.unread.remove(position).unwrap();
        }
        loop {
            let message = self.messages.recv_timeout(PATIENCE).expect("a message from the server");
            if wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    pub(crate) fn response(&mut self, id: i64) -> Value {
        self.wait(|message| message["id"] == id && message.get("method").is_none())
    }

    pub(crate) fn attempt(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.response(id)
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.attempt(method, params.clone());
        assert_eq!(response.get("error"), None, "{method} {params}");
        response["result"].take()
    }

    /// A request about the document.
    pub(crate) fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": URI});
        self.request(
            &if method.contains("janus/") { method.to_owned() } else { format!("textDocument/{method}") },
            params,
        )
    }

    /// Opens the document anew, and returns its first diagnostics.
    pub(crate) fn open(&mut self, text: &str) -> Value {
        self.sent += 1;
        let version = self.sent;
        self.unread.retain(|message| message["method"] != "textDocument/publishDiagnostics");
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": URI, "languageId": "janus", "version": version, "text": text}}),
        );
        self.diagnostics(version)
    }

    pub(crate) fn edit(&mut self, range: Value, text: &str) -> i64 {
        self.sent += 1;
        let params = json!({"textDocument": {"uri": URI, "version": self.sent}, "contentChanges": [{"range": range, "text": text}]});
        self.notify("textDocument/didChange", params);
        self.sent
    }

    pub(crate) fn diagnostics(&mut self, version: i64) -> Value {
        self.wait(|message| message["params"]["version"] == version)["params"]["diagnostics"].take()
    }

    /// Waits until the server ends by itself.
    pub(crate) fn exit_status(&mut self) -> Option<i32> {
        loop {
            match self.messages.recv_timeout(PATIENCE) {
                Ok(_) => {}
                Err(RecvTimeoutError::Disconnected) => return self.server.wait().unwrap().code(),
                Err(RecvTimeoutError::Timeout) => panic!("the server goes on"),
            }
        }
    }

    /// The next diagnostics, of whatever version.
    pub(crate) fn published(&mut self) -> Value {
        self.wait(|message| message["method"] == "textDocument/publishDiagnostics")["params"].take()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub(crate) fn at(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

pub(crate) fn span(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({"start": at(start.0, start.1), "end": at(end.0, end.1)})
}

pub(crate) fn everything() -> Value {
    span((0, 0), (u32::MAX >> 1, 0))
}

pub(crate) fn position_of(text: &str, offset: usize) -> Value {
    let position = Lines::new(text).position((offset as u32).into(), Columns::Utf16);
    at(position.line, position.column)
}

/// The text after edits that are in order of position.
pub(crate) fn applied(text: &str, edits: &Value) -> String {
    let (lines, mut result) = (Lines::new(text), text.to_owned());
    let offset = |at: &Value| {
        let [line, column] = ["line", "character"].map(|key| at[key].as_u64().unwrap() as u32);
        usize::from(lines.offset(Position { line, column }, Columns::Utf16))
    };
    for edit in edits.as_array().unwrap().iter().rev() {
        result.replace_range(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    result
}
