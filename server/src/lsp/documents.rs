//! The open documents, their analyses, and pushing their diagnostics.

use super::*;
use std::collections::HashMap;
use std::time::Duration;
use tokio::sync::oneshot;
use tokio::task::AbortHandle;

/// The pause in typing after which the program is run.
const PAUSE: Duration = Duration::from_millis(400);

#[derive(Default)]
pub(super) struct Documents(HashMap<Url, Open>);

struct Open {
    snapshot: Arc<Snapshot>,
    diagnosing: Option<AbortHandle>,
}

/// One version of a text. It is analysed when something first needs that, so a burst of edits costs one analysis.
pub(super) struct Snapshot {
    pub text: String,
    version: i32,
    document: OnceLock<Document>,
    /// The version analysed last, with its tree. All share it, so two of a large file are not analysed at once.
    last: Arc<Mutex<Option<(String, janus_syntax::Parse)>>>,
}

impl Drop for Open {
    fn drop(&mut self) {
        self.diagnosing.iter().for_each(AbortHandle::abort);
    }
}

impl Documents {
    pub(super) fn snapshot(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        self.0.get(uri).map(|open| open.snapshot.clone())
    }

    pub(super) fn uris(&self) -> Vec<Url> {
        self.0.keys().cloned().collect()
    }

    pub(super) fn set(&mut self, uri: &Url, text: String, version: i32) {
        let last = self.0.get(uri).map(|open| open.snapshot.last.clone()).unwrap_or_default();
        let snapshot = Arc::new(Snapshot { text, version, document: OnceLock::new(), last });
        // Freeing a large analysis takes a while, and the next diagnostics need not wait for that.
        if let Some(old) = self.0.insert(uri.clone(), Open { snapshot, diagnosing: None }) {
            let snapshot = old.snapshot.clone();
            drop(old);
            tokio::task::spawn_blocking(move || drop(snapshot));
        }
    }

    pub(super) fn close(&mut self, uri: &Url) {
        self.0.remove(uri);
    }
}

impl Snapshot {
    /// Does `work` on another thread, unless the caller is cancelled first. A panic becomes a message.
    pub(super) async fn with_document<T: Send + 'static>(
        self: Arc<Self>,
        work: impl FnOnce(&Document) -> T + Send + 'static,
    ) -> std::result::Result<T, String> {
        let (sender, receiver) = oneshot::channel();
        tokio::task::spawn_blocking(move || {
            let result = janus_io::isolate(|| self.analysed(|| !sender.is_closed()).map(work));
            result.transpose().map(|result| sender.send(result).is_ok())
        });
        receiver.await.map_err(|error| error.to_string())?
    }

    /// Nothing if it is no longer wanted when its turn comes.
    fn analysed(&self, is_wanted: impl Fn() -> bool) -> Option<&Document> {
        if let Some(document) = self.document.get() {
            return is_wanted().then_some(document);
        }
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        let analyse = || {
            let earlier = last.take();
            let document =
                Document::after(earlier.as_ref().map(|(text, parse)| (&**text, parse)), &self.text);
            *last = Some((self.text.clone(), document.analysis.parse.clone()));
            document
        };
        is_wanted().then(|| self.document.get_or_init(analyse))
    }
}

impl Backend {
    /// Publishes the static diagnostics at once, and a fault of the trial run after a pause. An edit cancels both.
    pub(super) fn diagnose(&self, uri: Url) {
        let mut state = self.state();
        let runs = state.settings.background_run;
        let Some(open) = state.documents.0.get_mut(&uri) else { return };
        let task = tokio::spawn(self.clone().publish(uri, open.snapshot.clone(), runs));
        open.diagnosing.replace(task.abort_handle()).inspect(|outdated| outdated.abort());
    }

    async fn publish(self, uri: Url, snapshot: Arc<Snapshot>, runs: bool) -> Option<()> {
        let convert = |document: &Document, view: View| {
            Ok(Some(document.analysis.diagnostics.iter().map(|found| view.diagnostic(found)).collect()))
        };
        let mut diagnostics: Vec<Diagnostic> = self.query(uri.clone(), convert).await.ok()??;
        self.client.publish_diagnostics(uri.clone(), diagnostics.clone(), Some(snapshot.version)).await;
        runs.then_some(())?;
        tokio::time::sleep(PAUSE).await;

        // On a thread of its own, so that no request waits for it.
        let (sender, receiver) = oneshot::channel();
        let analysed = snapshot.clone();
        let run = move || {
            let fault = ide::trial::trial(&analysed.document.get()?.analysis, || !sender.is_closed())?;
            sender.send(fault).ok()
        };
        janus_io::spawn(run).ok()?;
        let fault = receiver.await.ok()?;
        diagnostics.push(
            View { document: snapshot.document.get()?, uri: &uri, abilities: self.abilities() }.fault(&fault),
        );
        self.client.publish_diagnostics(uri, diagnostics, Some(snapshot.version)).await;
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_bug_in_one_feature_leaves_the_document_usable() {
        let (mut documents, uri) = (Documents::default(), Url::parse("untitled:one").unwrap());
        documents.set(&uri, "x += 1".to_owned(), 1);
        let snapshot = documents.snapshot(&uri).unwrap();
        let failed = snapshot.clone().with_document(|_| panic!("a bug")).await;
        assert_eq!(failed, Err::<(), _>("internal error in janus: a bug".to_owned()));
        assert_eq!(snapshot.with_document(|document| document.text().len()).await, Ok(6));
    }
}
