//! The cores of the language server and the debug adapter, for a host written in JavaScript.
//!
//! `../binding.ts` is the one user of what is exported here, and `../out/glue.d.ts` gives it the types.

mod host;

use host::JavaScript;
use janus_io::TextFile;
use janus_server::Next;
use std::time::Duration;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

/// A panic ends in a trap, which carries no message. So the host is told the message first.
#[wasm_bindgen(start)]
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
}

#[wasm_bindgen]
pub struct Server {
    core: janus_server::Server,
    is_over: bool,
}

#[wasm_bindgen]
impl Server {
    pub fn start() -> Server {
        Server { core: janus_server::Server::new(JavaScript), is_over: false }
    }

    pub fn receive(&mut self, message: &str) {
        self.core.receive(message);
    }

    /// Works for a moment. Gives the milliseconds until there is more to do, or nothing if there is no more.
    pub fn work(&mut self) -> Option<f64> {
        match self.core.poll() {
            Next::Idle => None,
            Next::PollAfter(delay) => Some(milliseconds(delay)),
            Next::Exit(_) => {
                self.is_over = true;
                None
            }
        }
    }

    #[wasm_bindgen(js_name = takeMessages)]
    pub fn take_messages(&mut self) -> Vec<String> {
        self.core.take_outgoing()
    }

    #[wasm_bindgen(js_name = isOver)]
    pub fn is_over(&self) -> bool {
        self.is_over
    }
}

/// It has the same methods as [`Server`], so that one loop drives both.
#[wasm_bindgen]
pub struct Adapter {
    core: janus_adapter::Session,
}

#[wasm_bindgen]
impl Adapter {
    pub fn start() -> Adapter {
        Adapter { core: janus_adapter::Session::new(JavaScript) }
    }

    pub fn receive(&mut self, message: &str) {
        self.core.handle_text(message);
    }

    pub fn work(&mut self) -> Option<f64> {
        self.core.work();
        if self.core.has_work() { Some(milliseconds(self.core.delay())) } else { None }
    }

    #[wasm_bindgen(js_name = takeMessages)]
    pub fn take_messages(&mut self) -> Vec<String> {
        self.core.take_messages()
    }

    #[wasm_bindgen(js_name = isOver)]
    pub fn is_over(&self) -> bool {
        self.core.is_over()
    }
}

/// The text of a file in any encoding that `janus` reads.
#[wasm_bindgen]
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, JsError> {
    match TextFile::decode(name, bytes) {
        Ok(file) => Ok(file.text),
        Err(error) => Err(JsError::new(&error.to_string())),
    }
}

/// `text` in the encoding of the file `original`, or nothing if it would not be read back as the same text.
#[wasm_bindgen]
pub fn encode(original: &[u8], text: &str) -> Option<Vec<u8>> {
    let bytes = TextFile::decode("", original).ok()?.encode(text).ok()?;
    let read_back = TextFile::decode("", &bytes).ok()?;
    if read_back.text == text { Some(bytes) } else { None }
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1000.0
}
