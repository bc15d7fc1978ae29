//! The messages that wait to be sent, and their envelopes.

use super::events::Event;
use super::requests::Header;
use super::responses::{Answer, Body, ErrorMessage};
use dap::types::OutputEventCategory;
use serde::Serialize;

#[derive(Default)]
pub(crate) struct Outbox {
    waiting: Vec<Message>,
    last_seq: u64,
    last_progress_id: u64,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Message {
    Response(Response),
    Event(Event),
}

#[derive(Serialize)]
struct Response {
    request_seq: i64,
    command: String,
    success: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip_serializing_if = "Body::is_empty")]
    body: Body,
}

#[derive(Serialize)]
struct Numbered {
    seq: u64,
    #[serde(flatten)]
    message: Message,
}

impl Outbox {
    pub(crate) fn event(&mut self, event: Event) {
        self.waiting.push(Message::Event(event));
    }

    pub(crate) fn output(&mut self, category: OutputEventCategory, text: impl Into<String>) {
        self.event(Event::Output { category, output: text.into() });
    }

    /// The position that the next message will have.
    pub(crate) fn end(&self) -> usize {
        self.waiting.len()
    }

    pub(crate) fn respond(&mut self, request: Header, answer: Answer) {
        self.respond_at(self.end(), request, answer);
    }

    pub(crate) fn respond_at(&mut self, position: usize, request: Header, answer: Answer) {
        let (message, body) = match answer {
            Ok(body) => (None, body),
            Err(problem) => {
                // In a format, braces in the user's text would be read as placeholders.
                let format = if problem.contains('{') { "{_text}".to_owned() } else { problem.clone() };
                let variables = [("_text", problem.clone())].into();
                let error =
                    ErrorMessage { id: 1, format, variables, show_user: request.has_its_errors_shown() };
                (Some(problem), Body::Error { error })
            }
        };
        let Header { seq, command } = request;
        let response = Response { request_seq: seq, command, success: message.is_none(), message, body };
        self.waiting.insert(position, Message::Response(response));
    }

    pub(crate) fn new_progress_id(&mut self) -> String {
        self.last_progress_id += 1;
        self.last_progress_id.to_string()
    }

    /// The messages as JSON, numbered in order.
    pub(crate) fn take(&mut self) -> Vec<String> {
        let mut texts = Vec::new();
        for message in self.waiting.drain(..) {
            self.last_seq += 1;
            let text = serde_json::to_string(&Numbered { seq: self.last_seq, message });
            texts.push(text.expect("all keys of a message are strings"));
        }
        texts
    }
}
