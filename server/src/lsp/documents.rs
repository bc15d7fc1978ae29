//! The open documents and their analyses.

use super::verification::help::{Help, PendingHelp, Topic};
use crate::ide::Document;
use crate::ide::verdicts::Verdicts;
use futures::FutureExt;
use futures::future::{self, AbortHandle, Abortable};
use janus_analysis::ProcedureId;
use janus_engine::Fault;
use janus_syntax::Parse;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use tower_lsp::lsp_types::{Diagnostic, Url};

#[derive(Default)]
pub(super) struct Documents(BTreeMap<Url, Open>);

struct Open {
    snapshot: Arc<Snapshot>,
    tasks: Vec<Task>,
}

/// Work on one version of a text. Dropping this ends it.
struct Task(AbortHandle);

impl Drop for Task {
    fn drop(&mut self) {
        self.0.abort();
    }
}

/// One version of a text. It is analysed when something first needs that, so a burst of edits costs one analysis.
pub(super) struct Snapshot {
    pub uri: Url,
    pub text: String,
    pub version: i32,
    document: OnceLock<Document>,
    /// The text that was analysed last, with its tree, which the next parse reuses. All versions share it, and
    /// its lock keeps two versions of a large file from being analysed at once.
    last_parsed: Arc<Mutex<Option<(String, Parse)>>>,
    /// All versions share these too.
    verdicts: Arc<Mutex<Verdicts>>,
    findings: Mutex<Findings>,
    pub published: futures::lock::Mutex<Option<Vec<Diagnostic>>>,
}

/// What the background work has found out about one version.
#[derive(Default)]
pub(super) struct Findings {
    /// Of the trial run.
    pub fault: Option<Box<Fault>>,
    /// The procedures that are being verified on request.
    pub asked: Vec<ProcedureId>,
    pub helps: Vec<(Topic, PendingHelp)>,
}

impl Documents {
    pub(super) fn snapshot(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        self.0.get(uri).map(|open| open.snapshot.clone())
    }

    pub(super) fn uris(&self) -> Vec<Url> {
        self.0.keys().cloned().collect()
    }

    /// Gives the version that this one replaces.
    pub(super) fn set(&mut self, uri: &Url, text: String, version: i32) -> Option<Arc<Snapshot>> {
        let earlier = self.0.get(uri).map(|open| &open.snapshot);
        let snapshot = Snapshot {
            uri: uri.clone(),
            text,
            version,
            document: OnceLock::new(),
            last_parsed: earlier.map(|earlier| earlier.last_parsed.clone()).unwrap_or_default(),
            verdicts: earlier.map(|earlier| earlier.verdicts.clone()).unwrap_or_default(),
            findings: Mutex::default(),
            published: futures::lock::Mutex::default(),
        };
        let old = self.0.insert(uri.clone(), Open { snapshot: Arc::new(snapshot), tasks: Vec::new() })?;
        Some(old.snapshot)
    }

    /// Ends all work on a text, and forgets what it has found.
    pub(super) fn restart(&mut self, uri: &Url) -> Option<Arc<Snapshot>> {
        let open = self.0.get_mut(uri)?;
        open.tasks.clear();
        *open.snapshot.findings() = Findings::default();
        Some(open.snapshot.clone())
    }

    /// The work, which is dropped when this version is replaced or closed.
    pub(super) fn until_edit<F: Future>(&mut self, snapshot: &Snapshot, work: F) -> Abortable<F> {
        let (work, handle) = future::abortable(work);
        let task = Task(handle);
        if let Some(open) = self.0.get_mut(&snapshot.uri)
            && std::ptr::eq(&*open.snapshot, snapshot)
        {
            open.tasks.push(task);
        }
        work
    }

    pub(super) fn close(&mut self, uri: &Url) {
        self.0.remove(uri);
    }
}

impl Snapshot {
    /// Nothing if the analysis is no longer wanted when its turn comes.
    pub(super) fn analyse(&self, is_wanted: &dyn Fn() -> bool) -> Option<&Document> {
        if let Some(document) = self.document.get() {
            return Some(document);
        }
        let mut last_parsed = self.last_parsed.lock().unwrap_or_else(PoisonError::into_inner);
        if !is_wanted() {
            return None;
        }
        Some(self.document.get_or_init(|| {
            let earlier = last_parsed.take();
            let document =
                Document::after(earlier.as_ref().map(|(text, parse)| (&**text, parse)), &self.text);
            *last_parsed = Some((self.text.clone(), document.analysis.parse.clone()));
            document
        }))
    }

    /// Nothing before the first analysis.
    pub(super) fn document(&self) -> Option<&Document> {
        self.document.get()
    }

    /// For the work that follows a query of this version.
    pub(super) fn analysed(&self) -> &Document {
        self.document().expect("a query has analysed this version")
    }

    pub(super) fn verdicts(&self) -> MutexGuard<'_, Verdicts> {
        self.verdicts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For a job, which should not hold the lock for long.
    pub(super) fn copy_of_verdicts(&self) -> Verdicts {
        self.verdicts().clone()
    }

    pub(super) fn findings(&self) -> MutexGuard<'_, Findings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Nothing until it is ready.
    pub(super) fn help(&self, topic: Topic) -> Option<Arc<Help>> {
        let pending = self.findings().helps.iter().find(|(known, _)| *known == topic)?.1.clone();
        pending.now_or_never()?.ok()
    }
}
