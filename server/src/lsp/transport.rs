//! Feeds tower-lsp's service from standard input.
//!
//! Its own transport ends at malformed JSON, does not end at `exit`, rejects `shutdown` with parameters,
//! has no limit on a message's size, and dies with a handler that panics.

use super::{Backend, bulk, custom};
use futures::{FutureExt, SinkExt, StreamExt};
use janus_io::{Incoming, MessageReader};
use serde_json::{Value, json};
use std::io::{Read, Write};
use std::panic::AssertUnwindSafe;
use std::time::Duration;
use tokio::sync::mpsc;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_service::Service;

/// How long requests that are under way may still take when the client is done.
const GRACE: Duration = Duration::from_millis(1500);

/// Serves one client until it sends `exit` or its input ends. An `exit` without a `shutdown` is an error.
pub fn serve(input: impl Read + Send + 'static, output: impl Write) -> Result<(), String> {
    let (sender, incoming) = mpsc::unbounded_channel();
    let reader = std::thread::Builder::new()
        .spawn(move || MessageReader::new(input).try_for_each(|message| sender.send(message)));
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(2)
        .thread_stack_size(janus_syntax::limits::THREAD_STACK_BYTES)
        .build();
    let runtime = reader.and(runtime).map_err(|error| format!("cannot start the server: {error}"))?;
    let result = runtime.block_on(exchange(incoming, output));
    runtime.shutdown_background();
    result
}

async fn exchange(
    mut incoming: mpsc::UnboundedReceiver<Incoming>,
    mut output: impl Write,
) -> Result<(), String> {
    let (mut service, socket) = bulk::register(custom::register(LspService::build(Backend::new))).finish();
    let (mut to_client, mut from_client) = socket.split();
    // If the client has stopped reading, its closing of the input follows.
    let mut send =
        |body: Option<String>| _ = body.map(|body| janus_io::write_message(&mut output, body.as_bytes()));
    let mut under_way = futures::stream::FuturesUnordered::new();
    let (mut was_shut_down, mut result) = (false, Ok(()));
    loop {
        tokio::select! {
            biased;
            Some(message) = to_client.next() => send(serde_json::to_string(&message).ok()),
            Some(response) = under_way.next() => send(body(response)),
            message = incoming.recv() => match message.map(interpret) {
                None => break,
                Some(Message::Reply(reply)) => _ = from_client.send(reply).await,
                Some(Message::Invalid(response)) => send(body(Some(response))),
                Some(Message::Call(request)) if request.method() == "exit" => {
                    if !was_shut_down {
                        result = Err("the client sent `exit` without `shutdown`".to_owned());
                    }
                    break;
                }
                Some(Message::Call(request)) => {
                    was_shut_down |= request.method() == "shutdown";
                    let id = request.id().cloned();
                    let mut handling = Box::pin(contained(id, service.call(request)));
                    // Running each handler up to its first `await` here keeps edits and requests in order.
                    match futures::poll!(&mut handling) {
                        std::task::Poll::Ready(response) => send(body(response)),
                        std::task::Poll::Pending => under_way.push(handling),
                    }
                }
            },
        }
    }
    _ = tokio::time::timeout(GRACE, under_way.map(|response| send(body(response))).collect::<()>()).await;
    result
}

fn body(response: Option<Response>) -> Option<String> {
    let response = response?;
    match response.result().and_then(bulk::Written::text_in) {
        Some(result) => {
            Some(format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, json!(response.id())))
        }
        None => serde_json::to_string(&response).ok(),
    }
}

/// A panic fails its own request, and every request gets a response.
async fn contained<E>(
    id: Option<Id>,
    handling: impl Future<Output = Result<Option<Response>, E>>,
) -> Option<Response> {
    match AssertUnwindSafe(handling).catch_unwind().await {
        Ok(Ok(Some(response))) => Some(response),
        Ok(_) => Some(Response::from_error(id?, Error::method_not_found())),
        Err(_) => Some(Response::from_error(id?, Error::internal_error())),
    }
}

enum Message {
    Call(Request),
    Reply(Response),
    Invalid(Response),
}

fn interpret(incoming: Incoming) -> Message {
    let invalid = |message: &Value, code, problem: String| {
        let id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
        Message::Invalid(Response::from_error(id, super::failure(code, problem)))
    };
    let mut message = match incoming {
        Incoming::Message(message) => message,
        Incoming::Malformed { problem, start } => return invalid(&start, ErrorCode::ParseError, problem),
    };
    let (id, method) = (
        message.get("id").map(|id| serde_json::from_value::<Id>(id.clone())),
        message["method"].as_str().map(str::to_owned),
    );
    match (method, id.transpose()) {
        (Some(method), Ok(id)) => {
            let mut request = Request::build(bulk::route(&method).to_owned());
            match message["params"].take() {
                Value::Null if method == "initialized" => request = request.params(json!({})),
                params if params.is_null() || method == "shutdown" => {}
                params => request = request.params(params),
            }
            Message::Call(if let Some(id) = id { request.id(id) } else { request }.finish())
        }
        (None, Ok(Some(id))) if message.get("result").is_some() => {
            Message::Reply(Response::from_ok(id, message["result"].take()))
        }
        (None, Ok(Some(id))) if message.get("error").is_some() => {
            Message::Reply(Response::from_error(id, Error::internal_error()))
        }
        _ => invalid(
            &message,
            ErrorCode::InvalidRequest,
            "this is not a request, a notification or a response".to_owned(),
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_handler_becomes_its_error_response() {
        let handler = async { Ok::<_, ()>(Some(Vec::<Response>::new().remove(0))) };
        let response = contained(Some(Id::Number(7)), handler).now_or_never();
        assert_eq!(response, Some(Some(Response::from_error(Id::Number(7), Error::internal_error()))));
    }
}
