//! Pushing a document's diagnostics: the static ones at once, and those of the trial run and of verification
//! after a pause.

use super::Backend;
use super::documents::Snapshot;
use super::to_proto::View;
use super::verification::help::Topic;
use crate::ide::trial::Trial;
use crate::ide::verdicts::Watched;
use janus_syntax::TextRange;
use std::sync::Arc;
use std::time::Duration;
use tower_lsp::lsp_types::{Diagnostic, DiagnosticRelatedInformation, Url};

/// The pause in typing after which the program is run and verified.
const PAUSE: Duration = Duration::from_millis(400);

impl Backend {
    /// Starts anew. An edit cancels what has not been published yet.
    pub(super) fn diagnose(&self, uri: &Url) {
        let Some(snapshot) = self.state().documents.restart(uri) else { return };
        self.spawn_until_edit(&snapshot, self.clone().publish_all(snapshot.clone()));
    }

    pub(super) fn spawn_until_edit(
        &self,
        snapshot: &Snapshot,
        task: impl Future<Output = ()> + Send + 'static,
    ) {
        let task = self.state().documents.until_edit(snapshot, task);
        self.scheduler.spawn(task);
    }

    async fn publish_all(self, snapshot: Arc<Snapshot>) {
        self.publish(&snapshot).await;
        let settings = self.settings();
        if snapshot.document().is_none() || !settings.runs_in_background && !settings.verifies_in_background {
            return;
        }
        self.scheduler.sleep(PAUSE).await;
        if settings.verifies_in_background {
            self.prepare_help(&snapshot);
        }
        let trial = async {
            if settings.runs_in_background
                && self.run_in_background(&snapshot).await
                && settings.verifies_in_background
            {
                self.prepare_help(&snapshot);
            }
        };
        let verification = async {
            if settings.verifies_in_background {
                _ = self.verify_contracts(&snapshot).await;
            }
        };
        futures::future::join(trial, verification).await;
    }

    /// Whether it has found a fault.
    async fn run_in_background(&self, snapshot: &Arc<Snapshot>) -> bool {
        let analysed = snapshot.clone();
        let mut trial = Trial::default();
        let fault =
            self.scheduler.compute_in_background(move || trial.advance(&analysed.analysed().analysis));
        let Ok(Some(fault)) = fault.await else { return false };
        snapshot.findings().fault = Some(fault);
        self.publish(snapshot).await;
        true
    }

    /// Sends all that is known of this text, if that has changed.
    pub(super) async fn publish(&self, snapshot: &Arc<Snapshot>) {
        // The lock keeps a list that was made earlier from being sent later.
        let mut published = snapshot.published.lock().await;
        let (known, watched) = (snapshot.clone(), self.settings().watched());
        let converted =
            self.query_snapshot(snapshot.clone(), move |_, view| all_diagnostics(&known, view, watched));
        let Ok(diagnostics) = converted.await else { return };
        if published.as_ref() != Some(&diagnostics) {
            self.client
                .publish_diagnostics(snapshot.uri.clone(), diagnostics.clone(), Some(snapshot.version))
                .await;
            *published = Some(diagnostics);
        }
    }
}

fn all_diagnostics(snapshot: &Snapshot, view: View, watched: Watched) -> Vec<Diagnostic> {
    let lessons = lessons(snapshot);
    for (assertion, lesson) in &lessons {
        snapshot.verdicts().teach(view.document, *assertion, lesson.as_deref());
    }
    let with_lesson = |range: TextRange, mut diagnostic: Diagnostic| {
        for (assertion, lesson) in
            lessons.iter().filter(|(assertion, _)| assertion.intersect(range).is_some())
        {
            let Some(lesson) = lesson else { continue };
            let note =
                DiagnosticRelatedInformation { location: view.location(*assertion), message: lesson.clone() };
            diagnostic.related_information.get_or_insert_default().push(note);
        }
        diagnostic
    };
    let mut diagnostics: Vec<Diagnostic> =
        view.document.diagnostics().map(|found| with_lesson(found.range, view.diagnostic(found))).collect();
    if let Some(fault) = &snapshot.findings().fault {
        diagnostics.push(with_lesson(fault.range, view.fault(fault)));
    }
    let standings = snapshot.copy_of_verdicts().standings(view.document, watched);
    diagnostics.extend(standings.iter().filter_map(|standing| view.refutation(standing)));
    diagnostics
}

/// The assertions that have been looked at, each with the reason if nothing can be right there.
fn lessons(snapshot: &Snapshot) -> Vec<(TextRange, Option<String>)> {
    let topics: Vec<Topic> = snapshot.findings().helps.iter().map(|(topic, _)| *topic).collect();
    let mut lessons = Vec::new();
    for topic in topics {
        if let (Topic::Assertion(assertion), Some(help)) = (topic, snapshot.help(topic)) {
            lessons.push((assertion, help.lesson().map(str::to_owned)));
        }
    }
    lessons
}
