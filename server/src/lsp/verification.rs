//! Finding verdicts, in the background and on request, and showing them as lenses.
//!
//! All this work belongs to one version of a text, and ends when the next arrives. Only the verdicts outlast it.

pub(super) mod help;
#[cfg(test)]
mod tests;

use super::documents::Snapshot;
use super::ext::{VerifyArgument, VerifyResult};
use super::to_proto::View;
use super::{Backend, MOST_ITEMS, refusal};
use crate::ProofAttempt;
use crate::ide::verdicts::{self, Name, Record, Watched};
use crate::ide::{Document, lenses};
use janus_analysis::ProcedureId;
use janus_verifier::{Progress, Report, Verdict, Verification};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CodeLens, MessageType};

pub(super) const VERIFY: &str = "janus.verify";

/// For the search and the proof of one procedure together.
const TIME_OUT: Duration = Duration::from_secs(10);
/// A slice of the search ends after this time, or after this many of the search's own steps.
const SLICE_TIME: Duration = Duration::from_millis(4);
const SLICE_STEPS: u32 = 200;
/// So many procedures are searched before the first is proved, so that a slow proof delays few refutations.
const BATCH: usize = 8;

/// A procedure whose search is over.
struct Searched {
    procedure: ProcedureId,
    verification: Verification,
    time_left: Duration,
}

/// What can be said at once when the user asks for a verdict.
enum Known {
    Final(Arc<Record>),
    /// The message of a verdict that another try may improve: the solver may have been missing, or the machine busy.
    Open(String),
    Nothing,
}

/// Ends a solver when the task that waits for it is dropped.
#[derive(Default)]
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Marks a procedure as being verified on request, for as long as it lives.
struct Asked<'a> {
    backend: &'a Backend,
    snapshot: &'a Snapshot,
    procedure: ProcedureId,
}

impl<'a> Asked<'a> {
    fn new(backend: &'a Backend, snapshot: &'a Snapshot, procedure: ProcedureId) -> Asked<'a> {
        snapshot.findings().asked.push(procedure);
        backend.refresh_lenses();
        Asked { backend, snapshot, procedure }
    }
}

impl Drop for Asked<'_> {
    fn drop(&mut self) {
        self.snapshot.findings().asked.retain(|&other| other != self.procedure);
        self.backend.refresh_lenses();
    }
}

impl Backend {
    /// Gives each procedure with a contract its verdict, unless it has it already.
    pub(super) async fn verify_contracts(&self, snapshot: &Arc<Snapshot>) -> Result<()> {
        let (known, solver) = (snapshot.clone(), self.settings().solver);
        let wanted = self.query_snapshot(snapshot.clone(), move |document, _| {
            known.verdicts().forget_removed(document);
            known.copy_of_verdicts().wanted(document, &solver)
        });
        for batch in wanted.await?.chunks(BATCH) {
            let mut unrefuted = Vec::new();
            for &procedure in batch {
                match self.search(snapshot, procedure).await {
                    ControlFlow::Break(report) => {
                        _ = self.announce(snapshot, procedure, report, None).await?
                    }
                    ControlFlow::Continue(searched) => unrefuted.push(searched),
                }
            }
            for searched in unrefuted {
                self.prove(snapshot, searched).await?;
            }
        }
        Ok(())
    }

    /// The command of the Verify lens. It gives nothing if an edit comes before the verdict.
    pub(super) async fn verify_on_request(&self, argument: VerifyArgument) -> Result<Option<VerifyResult>> {
        let snapshot = self.state().documents.snapshot(&argument.uri);
        let snapshot =
            snapshot.ok_or_else(|| refusal(format!("the document {} is not open", argument.uri)))?;
        let name = argument.procedure.map_or(Name::MainBody, |name| Name::Procedure(name.into()));
        let work = self.state().documents.until_edit(&snapshot, self.verify_named(&snapshot, name));
        let Ok(record) = work.await else { return Ok(None) };
        let record = record?;
        Ok(Some(VerifyResult { verdict: record.verdict, message: record.message.clone() }))
    }

    async fn verify_named(&self, snapshot: &Arc<Snapshot>, name: Name) -> Result<Arc<Record>> {
        let (verdicts, solver) = (snapshot.copy_of_verdicts(), self.settings().solver);
        let found = self.query_snapshot(snapshot.clone(), move |document, _| {
            let procedure = name.find(document.program())?;
            if !verdicts::can_be_verified(document, procedure) {
                let report = Verification::new(&document.analysis, &document.contracts, procedure).report();
                return Some((
                    procedure,
                    Known::Final(Arc::new(Record::new(document, procedure, &report, &solver))),
                ));
            }
            let known = match verdicts.current(document, procedure) {
                Some(record) if record.is_decisive() => Known::Final(record.clone()),
                Some(record) => Known::Open(record.message.clone()),
                None => Known::Nothing,
            };
            Some((procedure, known))
        });
        let (procedure, known) =
            found.await?.ok_or_else(|| refusal("there is no such procedure".to_owned()))?;
        match &known {
            Known::Final(record) => {
                self.client.show_message(MessageType::INFO, &record.message).await;
                return Ok(record.clone());
            }
            Known::Open(message) => self.client.show_message(MessageType::INFO, message).await,
            Known::Nothing => {}
        }

        let asked = Asked::new(self, snapshot, procedure);
        let record = match self.search(snapshot, procedure).await {
            ControlFlow::Break(report) => self.announce(snapshot, procedure, report, None).await?,
            ControlFlow::Continue(searched) => self.prove(snapshot, searched).await?,
        };
        drop(asked);
        let lens_says_it_all = record.is_decisive() && self.abilities().refreshes_lenses;
        let was_said = matches!(&known, Known::Open(message) if *message == record.message);
        if !lens_says_it_all && !was_said {
            self.client.show_message(MessageType::INFO, &record.message).await;
        }
        Ok(record)
    }

    /// It breaks if that has settled the verdict.
    async fn search(
        &self,
        snapshot: &Arc<Snapshot>,
        procedure: ProcedureId,
    ) -> ControlFlow<Report, Searched> {
        let (snapshot, scheduler) = (snapshot.clone(), self.scheduler.clone());
        let may_prove = scheduler.host.has_threads() && self.settings().solver != "none";
        let kept_for_proof = if may_prove { TIME_OUT / 2 } else { Duration::ZERO };
        let (mut unfinished, mut time_left) = (None, TIME_OUT);
        let searched = self.scheduler.compute_in_background(move || {
            let (document, start) = (snapshot.analysed(), scheduler.host.now());
            let mut verification = unfinished
                .take()
                .unwrap_or_else(|| Verification::new(&document.analysis, &document.contracts, procedure));
            let mut steps = 0;
            let progress = verification.search(&mut || {
                steps += 1;
                steps == 1 || steps <= SLICE_STEPS && scheduler.host.now() < start + SLICE_TIME
            });
            time_left = time_left.saturating_sub(scheduler.host.now() - start);
            if progress == Progress::Done || time_left <= kept_for_proof {
                return ControlFlow::Break(Searched { procedure, verification, time_left });
            }
            unfinished = Some(verification);
            ControlFlow::Continue(())
        });
        match searched.await {
            Ok(searched) => match searched.verification.report() {
                report @ Report { verdict: Verdict::Refuted(_), .. } => ControlFlow::Break(report),
                _ => ControlFlow::Continue(searched),
            },
            Err(bug) => ControlFlow::Break(Report { verdict: Verdict::Unknown(bug), inputs: 0 }),
        }
    }

    async fn prove(&self, snapshot: &Arc<Snapshot>, searched: Searched) -> Result<Arc<Record>> {
        let Searched { procedure, mut verification, time_left } = searched;
        let (cancel, scheduler) = (CancelOnDrop::default(), self.scheduler.clone());
        let attempt =
            ProofAttempt { solver: self.settings().solver, time: time_left, cancelled: cancel.0.clone() };
        let proved = self.scheduler.compute_in_background(move || {
            let note = scheduler.host.prove(&mut verification, &attempt).err();
            ControlFlow::Break((verification.report(), note))
        });
        let (report, note) =
            proved.await.unwrap_or_else(|bug| (Report { verdict: Verdict::Unknown(bug), inputs: 0 }, None));
        self.announce(snapshot, procedure, report, note).await
    }

    /// `note` says what is wrong with the solver.
    async fn announce(
        &self,
        snapshot: &Arc<Snapshot>,
        procedure: ProcedureId,
        report: Report,
        note: Option<String>,
    ) -> Result<Arc<Record>> {
        let solver = self.settings().solver;
        let made = self.query_snapshot(snapshot.clone(), move |document, _| {
            (Name::of(document.program(), procedure), Record::new(document, procedure, &report, &solver))
        });
        let (name, record) = made.await?;
        let record = Arc::new(record);
        snapshot.verdicts().insert(name, record.clone());
        self.refresh_lenses();
        self.publish(snapshot).await;
        if record.refutation.is_some() {
            self.prepare_help(snapshot);
        }
        if let Some(note) = note
            && self.state().solver_note.replace(note.clone()).as_ref() != Some(&note)
        {
            self.client.show_message(MessageType::WARNING, note).await;
        }
        Ok(record)
    }

    pub(super) fn refresh_lenses(&self) {
        if self.abilities().refreshes_lenses {
            let client = self.client.clone();
            self.scheduler.spawn(async move { client.code_lens_refresh().await });
        }
    }

    /// A verdict comes before a procedure's other lenses, and an offer to verify after them.
    pub(super) async fn lenses(&self, snapshot: Arc<Snapshot>) -> Result<Vec<CodeLens>> {
        let (known, watched) = (snapshot.clone(), self.settings().watched());
        self.query_snapshot(snapshot, move |document, view| {
            let verdicts = verdict_lenses(&known, document, view, watched);
            let mut all = Vec::new();
            for group in lenses::lenses(document, MOST_ITEMS).chunk_by(|a, b| a.procedure == b.procedure) {
                let procedure = group[0].procedure;
                let verdict =
                    verdicts.iter().find(|(id, _)| *id == procedure).and_then(|(_, lens)| lens.clone());
                let offer =
                    if verdict.is_none() { view.verify_lens(procedure, "Verify".to_owned()) } else { None };
                all.extend(verdict);
                all.extend(group.iter().filter_map(|&lens| view.code_lens(lens)));
                all.extend(offer);
            }
            all
        })
        .await
    }
}

/// For the procedures that have a verdict or will soon. The first lens of each counts.
fn verdict_lenses(
    snapshot: &Snapshot,
    document: &Document,
    view: View,
    watched: Watched,
) -> Vec<(ProcedureId, Option<CodeLens>)> {
    let mut under_way = snapshot.findings().asked.clone();
    let mut lenses = Vec::new();
    for standing in snapshot.copy_of_verdicts().standings(document, watched) {
        lenses.push((standing.procedure, view.verdict_lens(&standing)));
    }
    for id in watched.procedures(document) {
        if lenses.iter().all(|(judged, _)| *judged != id) && verdicts::can_be_verified(document, id) {
            under_way.push(id);
        }
    }
    lenses.extend(under_way.into_iter().map(|id| (id, view.verify_lens(id, "Verifying…".to_owned()))));
    lenses
}
