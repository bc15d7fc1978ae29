//! The protocol layer. `server` takes and gives messages, `handlers` answer them by asking `ide`, and
//! `from_proto` and `to_proto` convert between the two worlds.

mod actions;
mod bulk;
mod capabilities;
mod custom;
mod diagnostics;
mod documents;
#[cfg(test)]
mod editor;
mod ext;
mod from_proto;
mod handlers;
mod lenient;
mod messages;
mod scheduler;
mod server;
mod settings;
mod to_proto;
mod uris;
mod verification;
mod workspace;

pub use server::{Next, Server};

use crate::ide::Document;
use capabilities::Abilities;
use documents::{Documents, Snapshot};
use janus_syntax::TextSize;
use scheduler::Scheduler;
use settings::Layers;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;
use to_proto::View;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{TextDocumentPositionParams, Url};

/// The most hints, tokens or other items in one answer, so that it fits in memory.
const MOST_ITEMS: usize = 200_000;
const PROCESS_CHECK_INTERVAL: Duration = Duration::from_secs(1);

/// What the handlers share. It is cheap to clone, so that tasks and jobs can hold it.
#[derive(Clone)]
struct Backend {
    /// Only tasks may await its requests. If a handler did and was cancelled, tower-lsp would panic at the reply.
    client: Client,
    scheduler: Arc<Scheduler>,
    abilities: Arc<OnceLock<Abilities>>,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    documents: Documents,
    settings: Layers,
    folders: Vec<Url>,
    client_has_ended: bool,
    /// What the user was last told about the solver, which is not said twice.
    solver_note: Option<String>,
}

impl Backend {
    fn new(client: Client, scheduler: Arc<Scheduler>) -> Backend {
        Backend { client, scheduler, abilities: Arc::default(), state: Arc::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn abilities(&self) -> &Abilities {
        self.abilities.get_or_init(Abilities::default)
    }

    fn view<'a>(&'a self, snapshot: &'a Snapshot, document: &'a Document) -> View<'a> {
        View { document, uri: &snapshot.uri, version: Some(snapshot.version), abilities: self.abilities() }
    }

    /// An editor that crashes may leave the server's input open.
    fn watch_process(&self, process: u32) {
        let backend = self.clone();
        self.scheduler.spawn(async move {
            loop {
                backend.scheduler.sleep(PROCESS_CHECK_INTERVAL).await;
                if !backend.scheduler.host.is_running(process) {
                    backend.state().client_has_ended = true;
                    return;
                }
            }
        });
    }

    fn set_text(&self, uri: &Url, text: String, version: i32) {
        let old = self.state().documents.set(uri, text, version);
        if let Some(old) = old {
            self.scheduler.discard(old);
        }
        self.diagnose(uri);
    }

    /// Answers from the text as it is now, whatever edits arrive meanwhile. Nothing if it is not open.
    async fn query<T: Send + 'static>(
        &self,
        uri: Url,
        answer: impl FnOnce(&Document, View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.state().documents.snapshot(&uri) else { return Ok(None) };
        self.query_snapshot(snapshot, answer).await
    }

    async fn query_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        answer: impl FnOnce(&Document, TextSize, View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.query(at.text_document.uri, move |document, view| {
            answer(document, view.offset(at.position), view)
        })
        .await
    }

    async fn query_snapshot<T: Send + 'static>(
        &self,
        snapshot: Arc<Snapshot>,
        answer: impl FnOnce(&Document, View) -> T + Send + 'static,
    ) -> Result<T> {
        let backend = self.clone();
        let answered = self.scheduler.compute(move |is_wanted| {
            let document = snapshot.analyse(is_wanted)?;
            Some(answer(document, backend.view(&snapshot, document)))
        });
        answered.await.map_err(internal_error)
    }
}

fn failure(code: ErrorCode, message: String) -> Error {
    Error { code, message: message.into(), data: None }
}

fn internal_error(message: String) -> Error {
    failure(ErrorCode::InternalError, message)
}

/// The protocol's RequestFailed: well formed, but it cannot be done.
fn refusal(message: String) -> Error {
    failure(ErrorCode::ServerError(-32803), message)
}
