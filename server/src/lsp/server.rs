//! The core: messages in, messages out.
//!
//! It drives tower-lsp's service itself. That library's own transport ends at malformed JSON, does not end at
//! `exit`, has no limit on a message's size, reorders handlers, and dies with one that panics.

use super::messages::{self, Message};
use super::scheduler::Scheduler;
use super::uris::Spellings;
use super::{Backend, bulk, custom};
use crate::Host;
use futures::future::BoxFuture;
use futures::stream::FuturesUnordered;
use futures::{FutureExt, SinkExt, StreamExt};
use janus_io::Incoming;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::notification::{Exit, Notification};
use tower_lsp::lsp_types::request::{Request as _, Shutdown};
use tower_lsp::{ClientSocket, LspService};
use tower_service::Service;

/// How long requests that are under way may still take when the client is done.
const GRACE: Duration = Duration::from_millis(1500);

/// The language server for one client.
///
/// A host hands it each message with [`Server::receive`]. Then it calls [`Server::poll`], sends what
/// [`Server::take_outgoing`] gives, and polls again when [`Next`] says so. A host with one thread should let
/// waiting messages in between two polls: that is how an edit cancels the work on an older text.
pub struct Server {
    service: LspService<Backend>,
    client: ClientSocket,
    scheduler: Arc<Scheduler>,
    alarm: Arc<Alarm>,
    handlers: FuturesUnordered<BoxFuture<'static, Option<Response>>>,
    tasks: FuturesUnordered<BoxFuture<'static, ()>>,
    spellings: Spellings,
    outgoing: Vec<String>,
    was_shut_down: bool,
    ending: Option<Ending>,
}

/// When the server wants its next poll, besides after each message and each [`Host::wake`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Next {
    Idle,
    /// The time is zero while there is work to do.
    PollAfter(Duration),
    /// Never: the session is over. An error says why it was not ended properly.
    Exit(Result<(), String>),
}

struct Ending {
    deadline: Duration,
    result: Result<(), String>,
}

impl Server {
    pub fn new(host: impl Host) -> Server {
        let scheduler = Arc::new(Scheduler::new(host));
        let builder = LspService::build(|client| Backend::new(client, scheduler.clone()));
        let (service, client) = bulk::register(custom::register(builder)).finish();
        Server {
            service,
            client,
            alarm: Arc::new(Alarm { has_rung: AtomicBool::new(false), scheduler: scheduler.clone() }),
            scheduler,
            handlers: FuturesUnordered::new(),
            tasks: FuturesUnordered::new(),
            spellings: Spellings::default(),
            outgoing: Vec::new(),
            was_shut_down: false,
            ending: None,
        }
    }

    /// Takes one message as JSON text, without a header.
    pub fn receive(&mut self, json: &str) {
        self.receive_parsed(Incoming::parse(json.into()));
    }

    pub fn receive_parsed(&mut self, mut incoming: Incoming) {
        if self.ending.is_some() {
            return;
        }
        if let Incoming::Message(message) = &mut incoming {
            self.spellings.protect(message);
        }
        match messages::interpret(incoming) {
            Message::Call(request) if request.method() == Exit::METHOD => {
                self.end_abruptly("the client sent `exit` without `shutdown`");
            }
            Message::Call(request) => self.call(request),
            Message::Reply(reply) => _ = self.client.send(reply).now_or_never(),
            Message::Invalid(response) => self.respond(Some(response)),
        }
    }

    /// Ends the session when this process ends, like the one that the client names in `initialize`.
    pub fn watch_process(&mut self, process: u32) {
        self.service.inner().watch_process(process);
    }

    /// No more messages will come. The requests that are under way get a moment to finish.
    pub fn end_input(&mut self) {
        self.end(Ok(()));
    }

    /// Does what is due, and at most one slice of a job that the host has not taken.
    pub fn poll(&mut self) -> Next {
        self.scheduler.ring_timers();
        self.advance();
        self.scheduler.work();
        self.advance();
        if self.service.inner().state().client_has_ended {
            self.end_abruptly("the client's process has ended");
        }

        let delay = self.scheduler.time_to_work();
        let Some(ending) = &self.ending else { return delay.map_or(Next::Idle, Next::PollAfter) };
        let time_left = ending.deadline.saturating_sub(self.scheduler.host.now());
        if self.handlers.is_empty() || time_left.is_zero() {
            return Next::Exit(ending.result.clone());
        }
        Next::PollAfter(time_left.min(delay.unwrap_or(time_left)))
    }

    /// The messages for the client, as JSON texts without headers, in order.
    pub fn take_outgoing(&mut self) -> Vec<String> {
        self.outgoing.drain(..).map(|message| self.spellings.restore(message)).collect()
    }

    fn call(&mut self, request: Request) {
        self.was_shut_down |= request.method() == Shutdown::METHOD;
        let id = request.id().cloned();
        let mut handler = contained(id, self.service.call(request)).boxed();
        // Running each handler up to its first `await` here keeps edits and requests in order.
        match (&mut handler).now_or_never() {
            Some(response) => self.respond(response),
            None => self.handlers.push(handler),
        }
    }

    /// Runs the handlers and the tasks until each waits for a job, a timer or the client.
    fn advance(&mut self) {
        let waker = Waker::from(self.alarm.clone());
        let mut context = Context::from_waker(&waker);
        loop {
            self.alarm.has_rung.store(false, Ordering::SeqCst);
            while let Poll::Ready(Some(response)) = self.handlers.poll_next_unpin(&mut context) {
                self.respond(response);
            }
            while let Poll::Ready(Some(())) = self.tasks.poll_next_unpin(&mut context) {}
            self.collect_calls_to_client();
            let new_tasks = self.scheduler.take_new_tasks();
            if new_tasks.is_empty() && !self.alarm.has_rung.load(Ordering::SeqCst) {
                return;
            }
            self.tasks.extend(new_tasks);
        }
    }

    fn respond(&mut self, response: Option<Response>) {
        self.collect_calls_to_client();
        if let Some(response) = response {
            self.outgoing.push(messages::response_text(&response));
        }
    }

    fn collect_calls_to_client(&mut self) {
        while let Some(Some(call)) = self.client.next().now_or_never() {
            self.outgoing.push(messages::text(&call));
        }
    }

    /// Ends the session, with an error unless the client has asked for a shutdown.
    fn end_abruptly(&mut self, problem: &str) {
        self.end(if self.was_shut_down { Ok(()) } else { Err(problem.to_owned()) });
    }

    fn end(&mut self, result: Result<(), String>) {
        self.ending.get_or_insert(Ending { deadline: self.scheduler.host.now() + GRACE, result });
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.scheduler.clear();
    }
}

/// Wakes the server when a handler or a task can go on.
struct Alarm {
    has_rung: AtomicBool,
    scheduler: Arc<Scheduler>,
}

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        self.has_rung.store(true, Ordering::SeqCst);
        self.scheduler.host.wake();
    }
}

/// A panic fails its own request, and every request gets a response.
async fn contained<E>(
    id: Option<Id>,
    handler: impl Future<Output = Result<Option<Response>, E>>,
) -> Option<Response> {
    match AssertUnwindSafe(handler).catch_unwind().await {
        Ok(Ok(Some(response))) => Some(response),
        Ok(_) => Some(Response::from_error(id?, Error::method_not_found())),
        Err(_) => Some(Response::from_error(id?, Error::internal_error())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lsp::editor::Editor;
    use serde_json::json;

    const LATE_FAULT: &str = "from i = 0 loop i += 1 until i = 5000000\ni += 1 / 0";

    #[test]
    fn a_panic_in_a_handler_becomes_its_error_response() {
        let handler = async { Ok::<_, ()>(Some(Vec::<Response>::new().remove(0))) };
        let response = contained(Some(Id::Number(7)), handler).now_or_never();
        assert_eq!(response, Some(Some(Response::from_error(Id::Number(7), Error::internal_error()))));
    }

    #[test]
    fn a_panic_in_a_job_fails_only_that_job() {
        let mut editor = Editor::new();
        editor.open("x += 1");
        let scheduler = editor.server.scheduler.clone();
        let mut failing = Box::pin(scheduler.compute::<()>(|_| panic!("a bug")));
        assert_eq!((&mut failing).now_or_never(), None);
        editor.settle();
        assert_eq!(failing.now_or_never(), Some(Err("internal error in janus: a bug".to_owned())));
        assert_eq!(editor.ask("textDocument/documentSymbol", json!({}))[0]["name"], "x");
    }

    #[test]
    fn the_background_run_waits_for_the_hosts_clock() {
        let mut editor = Editor::new();
        editor.open("x += 1 / x2");
        assert_eq!(editor.settle(), Next::PollAfter(Duration::from_millis(400)));
        assert_eq!(editor.published_codes(), [""]);
        editor.wait(399);
        assert_eq!(editor.settle(), Next::PollAfter(Duration::from_millis(1)));
        editor.wait(1);
        assert_eq!(editor.settle(), Next::Idle);
        assert_eq!(editor.published_codes(), ["division-by-zero"]);
    }

    #[test]
    fn a_request_is_answered_between_two_slices_of_the_background_run() {
        let mut editor = Editor::new();
        editor.open(LATE_FAULT);
        editor.published_codes();
        editor.wait(400);
        for _ in 0..3 {
            assert_eq!(editor.poll(), Next::PollAfter(Duration::ZERO));
        }
        let id = editor.send("textDocument/documentSymbol", json!({}));
        assert_eq!(editor.poll(), Next::PollAfter(Duration::ZERO));
        assert_eq!(editor.response(id)["result"][0]["name"], "main");
        assert!(editor.published_codes().is_empty());
        editor.settle();
        assert_eq!(editor.published_codes(), ["division-by-zero"]);
    }

    #[test]
    fn an_edit_ends_the_background_run_and_a_burst_is_analysed_once() {
        let mut editor = Editor::new();
        editor.open(LATE_FAULT);
        editor.published_codes();
        editor.wait(400);
        editor.poll();
        for text in ["x +", "x += x", "x += 1"] {
            editor.replace_text(text);
        }
        editor.settle();
        editor.wait(400);
        assert_eq!(editor.settle(), Next::Idle);
        assert_eq!(editor.published_codes(), [""]);
    }

    #[test]
    fn requests_under_way_are_answered_before_the_end() {
        let mut editor = Editor::new();
        editor.open("skip");
        let id = editor.send("janus/inverse", json!({}));
        editor.server.end_input();
        assert_eq!(editor.settle(), Next::Exit(Ok(())));
        assert_eq!(editor.response(id)["result"]["text"], "skip\n");
    }

    #[test]
    fn text_that_is_no_message_gets_an_error() {
        for text in ["", "{\"id\": ", "\r\n\r\n"] {
            let mut editor = Editor::new();
            editor.server.receive(text);
            assert!(editor.server.take_outgoing()[0].contains("-32700"), "{text}");
        }
    }

    #[test]
    fn the_session_ends_with_the_clients_process() {
        let mut editor = Editor::start(json!({"processId": 7, "capabilities": {}}));
        editor.world.lock().unwrap().ended_process = Some(8);
        editor.wait(1000);
        assert_eq!(editor.settle(), Next::PollAfter(Duration::from_secs(1)));
        editor.world.lock().unwrap().ended_process = Some(7);
        editor.wait(1000);
        assert_eq!(editor.settle(), Next::Exit(Err("the client's process has ended".to_owned())));
    }
}
