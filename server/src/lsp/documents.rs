//! The open documents and their analyses.

use crate::ide::Document;
use futures::future::AbortHandle;
use janus_syntax::Parse;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use tower_lsp::lsp_types::Url;

#[derive(Default)]
pub(super) struct Documents(BTreeMap<Url, Open>);

struct Open {
    snapshot: Arc<Snapshot>,
    diagnosis: Option<Diagnosis>,
}

/// The task that finds a document's diagnostics. Dropping this ends it.
pub(super) struct Diagnosis(pub AbortHandle);

impl Drop for Diagnosis {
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
        let last_parsed = self.0.get(uri).map(|open| open.snapshot.last_parsed.clone()).unwrap_or_default();
        let snapshot = Snapshot { uri: uri.clone(), text, version, document: OnceLock::new(), last_parsed };
        let old = self.0.insert(uri.clone(), Open { snapshot: Arc::new(snapshot), diagnosis: None })?;
        Some(old.snapshot)
    }

    pub(super) fn set_diagnosis(&mut self, uri: &Url, diagnosis: Diagnosis) {
        if let Some(open) = self.0.get_mut(uri) {
            open.diagnosis = Some(diagnosis);
        }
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
}
