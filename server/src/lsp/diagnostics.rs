//! Pushing a document's diagnostics: the static ones at once, and a fault of the trial run after a pause.

use super::Backend;
use super::documents::{Diagnosis, Snapshot};
use crate::ide::trial::Trial;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;
use tower_lsp::lsp_types::{Diagnostic, Url};

/// The pause in typing after which the program is run.
const PAUSE: Duration = Duration::from_millis(400);

impl Backend {
    /// Starts anew. An edit cancels what has not been published yet.
    pub(super) fn diagnose(&self, uri: &Url) {
        let Some(snapshot) = self.state().documents.snapshot(uri) else { return };
        let (task, handle) = futures::future::abortable(self.clone().publish_all(snapshot));
        self.state().documents.set_diagnosis(uri, Diagnosis(handle));
        self.scheduler.spawn(task);
    }

    async fn publish_all(self, snapshot: Arc<Snapshot>) {
        let converted = self.query_snapshot(snapshot.clone(), |document, view| {
            document.diagnostics().map(|found| view.diagnostic(found)).collect::<Vec<_>>()
        });
        let Ok(mut diagnostics) = converted.await else { return };
        self.publish(&snapshot, diagnostics.clone()).await;
        if !self.settings().runs_in_background {
            return;
        }
        self.scheduler.sleep(PAUSE).await;
        if let Some(fault) = self.run_in_background(snapshot.clone()).await {
            diagnostics.push(fault);
            self.publish(&snapshot, diagnostics).await;
        }
    }

    async fn run_in_background(&self, snapshot: Arc<Snapshot>) -> Option<Diagnostic> {
        let analysed = snapshot.clone();
        let mut trial = Trial::default();
        let fault = self.scheduler.compute_in_background(move || match analysed.document() {
            Some(document) => trial.advance(&document.analysis),
            None => ControlFlow::Break(None),
        });
        let fault = fault.await.ok()??;
        Some(self.view(&snapshot, snapshot.document()?).fault(&fault))
    }

    async fn publish(&self, snapshot: &Snapshot, diagnostics: Vec<Diagnostic>) {
        self.client.publish_diagnostics(snapshot.uri.clone(), diagnostics, Some(snapshot.version)).await;
    }
}
