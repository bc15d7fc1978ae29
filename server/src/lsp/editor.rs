//! For tests: a client and a host in memory, with one thread and a clock that moves only when told to.

use super::{Next, Server};
use crate::{Host, Job, ProofAttempt, Urgency, Url};
use janus_verifier::Verification;
use serde_json::{Value, json};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

#[derive(Default)]
pub(super) struct World {
    now: Duration,
    pub files: Vec<(Url, String)>,
    pub ended_process: Option<u32>,
    /// For each proof that was tried, the setting of the solver. None succeeds.
    pub proofs: Vec<String>,
    /// If present, background jobs wait here for the test to do them, and a proof lasts until it is cancelled.
    pub held_jobs: Option<Vec<Job>>,
    /// The flag that ends the last proof.
    pub cancelled: Option<Arc<AtomicBool>>,
    pub solver_note: Option<String>,
}

impl Host for Arc<Mutex<World>> {
    fn now(&self) -> Duration {
        self.lock().unwrap().now
    }

    fn offload(&self, job: Job) -> Option<Job> {
        match &mut self.lock().unwrap().held_jobs {
            Some(held) if job.urgency() == Urgency::Background => held.push(job),
            _ => return Some(job),
        }
        None
    }

    fn closed_files(&self, _: &[Url], _: &[Url]) -> Box<dyn Iterator<Item = (Url, String)>> {
        Box::new(self.lock().unwrap().files.clone().into_iter())
    }

    fn is_running(&self, process: u32) -> bool {
        self.lock().unwrap().ended_process != Some(process)
    }

    fn prove(&self, _: &mut Verification, attempt: &ProofAttempt) -> Result<(), String> {
        let mut world = self.lock().unwrap();
        world.proofs.push(attempt.solver.clone());
        world.cancelled = Some(attempt.cancelled.clone());
        let (is_endless, note) = (world.held_jobs.is_some(), world.solver_note.clone());
        drop(world);
        while is_endless && !attempt.cancelled.load(Ordering::Relaxed) {
            std::thread::yield_now();
        }
        note.map_or(Ok(()), Err)
    }
}

pub(super) struct Editor {
    pub server: Server,
    pub world: Arc<Mutex<World>>,
    /// Of its one document.
    pub uri: &'static str,
    pub version: i32,
    /// What the server said that it can do.
    pub capabilities: Value,
    requests_sent: i64,
    unread: Vec<Value>,
}

impl Editor {
    pub(super) fn new() -> Editor {
        Editor::able_to(json!({}))
    }

    pub(super) fn able_to(capabilities: Value) -> Editor {
        Editor::start(json!({"capabilities": capabilities}))
    }

    pub(super) fn start(params: Value) -> Editor {
        let world = Arc::<Mutex<World>>::default();
        let mut editor = Editor {
            server: Server::new(world.clone()),
            world,
            uri: "untitled:one",
            version: 0,
            capabilities: Value::Null,
            requests_sent: 0,
            unread: Vec::new(),
        };
        editor.capabilities = editor.ask("initialize", params)["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor.settle();
        editor
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        self.server.receive(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request about the document, and gives its id.
    pub(super) fn send(&mut self, method: &str, mut params: Value) -> i64 {
        self.requests_sent += 1;
        params["textDocument"] = json!({"uri": self.uri});
        let request = json!({"jsonrpc": "2.0", "id": self.requests_sent, "method": method, "params": params});
        self.server.receive(&request.to_string());
        self.requests_sent
    }

    /// The result of a request, which must succeed.
    pub(super) fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.settle();
        let mut response = self.response(id);
        assert_eq!(response.get("error"), None, "{method}");
        response["result"].take()
    }

    pub(super) fn response(&mut self, id: i64) -> Value {
        let is_response = |message: &Value| message["id"] == id && message.get("method").is_none();
        self.unread.remove(self.unread.iter().position(is_response).expect("a response"))
    }

    /// The server's calls of this method since they were last taken.
    pub(super) fn take_calls(&mut self, method: &str) -> Vec<Value> {
        self.unread.extract_if(.., |message| message["method"] == method).collect()
    }

    /// Answers the server's requests of this method, of which there must be one.
    pub(super) fn reply(&mut self, method: &str, result: Value) {
        self.settle();
        let [request] = &self.take_calls(method)[..] else { panic!("not exactly one {method}") };
        self.server.receive(&json!({"jsonrpc": "2.0", "id": request["id"], "result": result}).to_string());
        self.settle();
    }

    /// For each publication of diagnostics since the last look, its codes.
    pub(super) fn published_codes(&mut self) -> Vec<String> {
        let mut publications = Vec::new();
        for call in self.take_calls("textDocument/publishDiagnostics") {
            let diagnostics = call["params"]["diagnostics"].as_array().unwrap();
            let codes: Vec<&str> = diagnostics.iter().map(|found| found["code"].as_str().unwrap()).collect();
            publications.push(codes.join(" "));
        }
        publications
    }

    pub(super) fn open(&mut self, text: &str) {
        self.version += 1;
        let document = json!({"uri": self.uri, "languageId": "janus", "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.settle();
    }

    pub(super) fn replace_text(&mut self, text: &str) {
        self.version += 1;
        let document = json!({"uri": self.uri, "version": self.version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [{"text": text}]}),
        );
    }

    pub(super) fn wait(&mut self, milliseconds: u64) {
        self.world.lock().unwrap().now += Duration::from_millis(milliseconds);
    }

    pub(super) fn poll(&mut self) -> Next {
        let next = self.server.poll();
        for text in self.server.take_outgoing() {
            self.unread.push(serde_json::from_str(&text).unwrap());
        }
        next
    }

    /// Polls until the server waits for the clock or for a message.
    pub(super) fn settle(&mut self) -> Next {
        loop {
            let next = self.poll();
            if next != Next::PollAfter(Duration::ZERO) {
                return next;
            }
        }
    }
}

pub(super) fn at(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

pub(super) fn everything() -> Value {
    json!({"start": at(0, 0), "end": at(9999, 0)})
}
