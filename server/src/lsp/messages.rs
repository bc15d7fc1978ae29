//! JSON-RPC messages, between what a client really sends and what tower-lsp accepts.

use super::bulk::{self, Written};
use super::{failure, lenient};
use janus_io::Incoming;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::lsp_types::InitializeParams;
use tower_lsp::lsp_types::notification::{Initialized, Notification};
use tower_lsp::lsp_types::request::{
    CodeActionRequest, Completion, Initialize, Request as _, Shutdown, SignatureHelpRequest,
};

pub(super) enum Message {
    /// A request or a notification.
    Call(Request),
    /// The client's answer to a request of the server.
    Reply(Response),
    /// None of those; this response says so.
    Invalid(Response),
}

pub(super) fn interpret(incoming: Incoming) -> Message {
    let mut message = match incoming {
        Incoming::Message(message) => message,
        Incoming::Malformed { problem, start } => return invalid(&start, ErrorCode::ParseError, problem),
    };
    let method = message["method"].as_str().map(str::to_owned);
    let id = message.get("id").map(Id::deserialize).transpose();
    match (method, id) {
        (Some(method), Ok(id)) => Message::Call(call(&method, id, message["params"].take())),
        (None, Ok(Some(id))) if message.get("result").is_some() => {
            Message::Reply(Response::from_ok(id, message["result"].take()))
        }
        (None, Ok(Some(id))) if message.get("error").is_some() => {
            Message::Reply(Response::from_error(id, Error::internal_error()))
        }
        _ => {
            let problem = "this is not a request, a notification or a response".to_owned();
            invalid(&message, ErrorCode::InvalidRequest, problem)
        }
    }
}

fn call(method: &str, id: Option<Id>, params: Value) -> Request {
    let params = acceptable(method, params);
    let mut request = Request::build(bulk::route(method).to_owned());
    if !params.is_null() {
        request = request.params(params);
    }
    if let Some(id) = id {
        request = request.id(id);
    }
    request.finish()
}

/// tower-lsp fails a whole request for one value that it does not know, even one that we never look at.
fn acceptable(method: &str, mut params: Value) -> Value {
    match (method, &mut params) {
        // Clients differ in how they write "no parameters".
        (Shutdown::METHOD, _) => return Value::Null,
        (Initialized::METHOD, _) => return Value::Object(Map::new()),
        (Initialize::METHOD, Value::Object(members)) => {
            if !members.get("capabilities").is_some_and(Value::is_object) {
                members.insert("capabilities".to_owned(), Value::Object(Map::new()));
            }
            return serde_json::to_value(lenient::read::<InitializeParams>(params)).unwrap_or_default();
        }
        (Completion::METHOD | SignatureHelpRequest::METHOD, Value::Object(members)) => {
            _ = members.remove("context")
        }
        (CodeActionRequest::METHOD, Value::Object(members)) => {
            // They may be another server's.
            if let Some(Value::Object(context)) = members.get_mut("context") {
                context.insert("diagnostics".to_owned(), Value::Array(Vec::new()));
            }
        }
        _ => {}
    }
    params
}

fn invalid(message: &Value, code: ErrorCode, problem: String) -> Message {
    let id = Id::deserialize(&message["id"]).unwrap_or(Id::Null);
    Message::Invalid(Response::from_error(id, failure(code, problem)))
}

pub(super) fn response_text(response: &Response) -> String {
    match response.result().and_then(Written::text_in) {
        Some(result) => format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, text(response.id())),
        None => text(response),
    }
}

pub(super) fn text(message: &impl Serialize) -> String {
    serde_json::to_string(message).expect("the protocol's types are made of what JSON can hold")
}
