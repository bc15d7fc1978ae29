//! The code actions that rest on verification: debugging a refutation, a value for a `fi` or a `delocal`, and
//! a contract.
//!
//! Finding those takes a while, so it is done in the background. A request takes what is ready.

use super::CancelOnDrop;
use crate::ProofAttempt;
use crate::ide::verdicts::{Standing, shortened};
use crate::ide::{Document, verdicts};
use crate::lsp::documents::Snapshot;
use crate::lsp::ext::ContractRequest;
use crate::lsp::scheduler::Scheduler;
use crate::lsp::to_proto::View;
use crate::lsp::{Backend, failure, from_proto};
use futures::FutureExt;
use futures::channel::oneshot;
use futures::future::{self, Shared};
use janus_analysis::{ProcedureId, Role};
use janus_syntax::{Code, TextRange, TextSize};
use janus_verifier::{AssertionHelp, Collision, Suggestion, Verdict, Verification};
use serde::Deserialize;
use std::ops::ControlFlow;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;
use tower_lsp::jsonrpc::{ErrorCode, Result};
use tower_lsp::lsp_types::{self as lsp, CodeAction, CodeActionKind, CodeActionParams, MessageType};

/// Its argument is a text, which the server asks the client to show.
pub(in crate::lsp) const SHOW_MESSAGE: &str = "janus.showMessage";
const SUGGEST_CONTRACT: &str = "Suggest a contract";

/// Each guess is checked on an analysis of the whole text.
const LARGEST_TEXT: usize = 256 << 10;
const MOST_PREPARED: usize = 4;
const MOST_DIAGNOSTICS: usize = 50;
/// How long a request that the user made waits for help that is not ready.
const PATIENCE: Duration = Duration::from_millis(1500);
const TIME: Duration = Duration::from_secs(6);
const TIME_OF_A_PROOF: Duration = Duration::from_secs(1);
/// The help cannot be found in slices, so on a host with one thread it holds up all else for this long at most.
const TIME_UNASKED_ON_ONE_THREAD: Duration = Duration::from_millis(150);
const TITLE_CHARACTERS: usize = 140;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lsp) enum Topic {
    /// The range of a `fi` or a `delocal`.
    Assertion(TextRange),
    Contract(ProcedureId),
}

pub(in crate::lsp) enum Help {
    Assertion(AssertionHelp),
    Contract(std::result::Result<Suggestion, String>),
}

/// It fails if the work was ended.
pub(in crate::lsp) type PendingHelp = Shared<oneshot::Receiver<Arc<Help>>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Occasion {
    /// The user waits for it.
    Asked,
    Unasked,
}

/// A diagnostic that the help may have an answer to.
struct Trouble {
    diagnostic: lsp::Diagnostic,
    /// The `fi` or the `delocal` that it is about.
    assertion: Option<TextRange>,
    refuted: Option<Standing>,
}

impl Backend {
    /// Starts to look for help with the first assertions that have a diagnostic.
    pub(in crate::lsp) fn prepare_help(&self, snapshot: &Arc<Snapshot>) {
        let (backend, known) = (self.clone(), snapshot.clone());
        self.spawn_until_edit(snapshot, async move {
            let Ok(troubles) = backend.troubles(&known, None).await else { return };
            for assertion in troubles.iter().filter_map(|trouble| trouble.assertion).take(MOST_PREPARED) {
                _ = backend.help(&known, Topic::Assertion(assertion), Occasion::Unasked).await;
            }
        });
    }

    pub(in crate::lsp) async fn verified_actions(
        &self,
        snapshot: &Arc<Snapshot>,
        params: &CodeActionParams,
    ) -> Result<Vec<CodeAction>> {
        let troubles = self.troubles(snapshot, Some(params.range)).await?;
        let view = self.view(snapshot, snapshot.analysed());
        let is_wanted = |kind| {
            from_proto::is_wanted(
                &CodeAction { kind: Some(kind), ..CodeAction::default() },
                params.context.only.as_deref(),
            )
        };
        let mut topics = Vec::new();
        if is_wanted(CodeActionKind::QUICKFIX) {
            topics.extend(troubles.iter().filter_map(|trouble| trouble.assertion).map(Topic::Assertion));
            topics.truncate(MOST_PREPARED);
        }
        let lacking =
            procedure_that_lacks_a_contract(view.document, view.offset(params.range.start), &troubles);
        if !self.abilities().resolves_edits && is_wanted(CodeActionKind::REFACTOR_REWRITE) {
            topics.extend(lacking.map(Topic::Contract));
        }
        // An editor also asks at each move of the cursor, which must start no work.
        if params.context.trigger_kind != Some(lsp::CodeActionTriggerKind::AUTOMATIC) && !topics.is_empty() {
            let all =
                future::join_all(topics.iter().map(|&topic| self.help(snapshot, topic, Occasion::Asked)));
            future::select(all, pin!(self.scheduler.sleep(PATIENCE))).await;
        }

        let mut actions = Vec::new();
        for (position, trouble) in troubles.iter().enumerate() {
            if let Some(assertion) = trouble.assertion
                && troubles[..position].iter().all(|earlier| earlier.assertion != Some(assertion))
                && let Some(Help::Assertion(help)) = snapshot.help(Topic::Assertion(assertion)).as_deref()
            {
                actions.extend(assertion_actions(view, trouble, help));
            }
            actions.extend(debug_action(view, trouble));
        }
        actions.extend(lacking.and_then(|procedure| contract_action(snapshot, view, procedure)));
        Ok(actions)
    }

    /// Finds the edit of "Suggest a contract". If there is none, the user is told why.
    pub(in crate::lsp) async fn resolve_action(&self, mut action: CodeAction) -> Result<CodeAction> {
        let Some(Ok(request)) = action.data.as_ref().map(ContractRequest::deserialize) else {
            return Ok(action);
        };
        let outdated = || failure(ErrorCode::ContentModified, "the text has changed".to_owned());
        let snapshot = self.state().documents.snapshot(&request.uri).ok_or_else(outdated)?;
        let document =
            snapshot.document().filter(|_| snapshot.version == request.version).ok_or_else(outdated)?;
        let procedure = document.program().procedure_named(&request.procedure).ok_or_else(outdated)?;
        let help = self
            .help(&snapshot, Topic::Contract(procedure), Occasion::Asked)
            .await
            .map_err(|_| outdated())?;
        match &*help {
            Help::Contract(Ok(suggestion)) => {
                action.edit =
                    Some(self.view(&snapshot, document).workspace_edit(suggestion.fix.edits.clone()));
            }
            Help::Contract(Err(reason)) => {
                self.client.show_message(MessageType::INFO, no_contract(reason)).await
            }
            Help::Assertion(_) => {}
        }
        Ok(action)
    }

    /// Those that touch `within`, or all.
    async fn troubles(&self, snapshot: &Arc<Snapshot>, within: Option<lsp::Range>) -> Result<Vec<Trouble>> {
        let (known, watched) = (snapshot.clone(), self.settings().watched());
        self.query_snapshot(snapshot.clone(), move |document, view| {
            let mut found = Vec::new();
            for standing in known.copy_of_verdicts().standings(document, watched) {
                let place =
                    standing.record.refutation.as_ref().and_then(|refutation| refutation.place(document));
                if let (Some(place), Some(diagnostic)) = (place, view.refutation(&standing)) {
                    found.push((place, diagnostic, Some(standing)));
                }
            }
            found.extend(known.findings().fault.as_ref().map(|fault| (fault.range, view.fault(fault), None)));
            let suspects = document.analysis.diagnostics.iter().filter(|found| is_about_a_value(found.code));
            found.extend(
                suspects.take(MOST_DIAGNOSTICS).map(|found| (found.range, view.diagnostic(found), None)),
            );

            let within = within.map_or(document.whole(), |range| view.span(range));
            let mut troubles = Vec::new();
            for (range, diagnostic, refuted) in found {
                let assertion = assertion_at(document, range);
                if range.cover(assertion.unwrap_or(range)).intersect(within).is_some() {
                    troubles.push(Trouble { diagnostic, assertion, refuted });
                }
            }
            troubles
        })
        .await
    }

    /// Starts the work, unless that has been done for this text.
    fn help(&self, snapshot: &Arc<Snapshot>, topic: Topic, occasion: Occasion) -> PendingHelp {
        let (sender, receiver) = oneshot::channel();
        let pending = receiver.shared();
        {
            let helps = &mut snapshot.findings().helps;
            // Work that ran out of time has dropped its sender, and gets another chance.
            helps.retain(|(_, earlier)| !matches!(earlier.clone().now_or_never(), Some(Err(_))));
            if let Some((_, earlier)) = helps.iter().find(|(known, _)| *known == topic) {
                return earlier.clone();
            }
            helps.push((topic, pending.clone()));
        }
        let (backend, known) = (self.clone(), snapshot.clone());
        self.spawn_until_edit(snapshot, async move {
            let Some(help) = backend.find_help(&known, topic, occasion).await else { return };
            _ = sender.send(Arc::new(help));
            backend.publish(&known).await;
        });
        pending
    }

    /// Nothing if it was not asked for and has run out of time.
    async fn find_help(&self, snapshot: &Arc<Snapshot>, topic: Topic, occasion: Occasion) -> Option<Help> {
        let time = match occasion {
            _ if self.scheduler.host.has_threads() => TIME,
            Occasion::Asked => PATIENCE,
            Occasion::Unasked => TIME_UNASKED_ON_ONE_THREAD,
        };
        let cancel = CancelOnDrop::default();
        let attempt = ProofAttempt {
            solver: self.settings().solver,
            time: TIME_OF_A_PROOF,
            cancelled: cancel.0.clone(),
        };
        let mut host = Helper { scheduler: self.scheduler.clone(), attempt, deadline: Duration::ZERO };
        let snapshot = snapshot.clone();
        let found = self.scheduler.compute_in_background(move || {
            let analysis = &snapshot.analysed().analysis;
            host.deadline = host.scheduler.host.now() + time;
            let help = match topic {
                Topic::Assertion(range) => {
                    Help::Assertion(janus_verifier::help_with_assertion(analysis, range.end(), &mut host))
                }
                Topic::Contract(id) => {
                    Help::Contract(janus_verifier::suggest_requires(analysis, id, &mut host))
                }
            };
            let was_hurried =
                time == TIME_UNASKED_ON_ONE_THREAD && host.scheduler.host.now() >= host.deadline;
            ControlFlow::Break(if was_hurried { None } else { Some(help) })
        });
        found.await.ok()?
    }
}

impl Help {
    /// Why no expression can be right, if that is so.
    pub(in crate::lsp) fn lesson(&self) -> Option<&str> {
        match self {
            Help::Assertion(AssertionHelp::Impossible(collision)) => Some(&collision.message),
            Help::Assertion(_) | Help::Contract(_) => None,
        }
    }
}

struct Helper {
    scheduler: Arc<Scheduler>,
    attempt: ProofAttempt,
    deadline: Duration,
}

impl janus_verifier::Host for Helper {
    fn proceed(&mut self) -> bool {
        !self.attempt.cancelled.load(Ordering::Relaxed) && self.scheduler.host.now() < self.deadline
    }

    /// The user hears of a broken solver with the verdicts.
    fn prove(&mut self, verification: &mut Verification) {
        _ = self.scheduler.host.prove(verification, &self.attempt);
    }
}

fn is_about_a_value(code: Code) -> bool {
    matches!(
        code,
        Code::Syntax | Code::Unclosed | Code::SelfReference | Code::Contradiction | Code::ImpossibleDelocal
    )
}

fn assertion_at(document: &Document, trouble: TextRange) -> Option<TextRange> {
    if document.text().len() > LARGEST_TEXT {
        return None;
    }
    janus_verifier::assertion_at(&document.analysis, trouble.start())
}

/// The procedure whose header the cursor is on, if it has no `requires`; or one that is refuted there. The entry
/// must call it, since the suggestion comes from those calls.
fn procedure_that_lacks_a_contract(
    document: &Document,
    cursor: TextSize,
    troubles: &[Trouble],
) -> Option<ProcedureId> {
    let program = document.program();
    let on_header = program
        .procedure_at(cursor)
        .filter(|&id| cursor <= document.header_end(id) && document.contracts.of(id).requires.is_empty());
    let id = on_header.or(troubles.iter().find_map(|trouble| Some(trouble.refuted.as_ref()?.procedure)))?;
    let entry = program.entry(None).ok()?;
    let is_called =
        id != entry && program[id].role() == Role::Ordinary && program.reachable_from(entry)[id.index()];
    if is_called && document.text().len() <= LARGEST_TEXT && verdicts::can_be_verified(document, id) {
        Some(id)
    } else {
        None
    }
}

fn contract_action(snapshot: &Snapshot, view: View, procedure: ProcedureId) -> Option<CodeAction> {
    let mut action = CodeAction {
        title: SUGGEST_CONTRACT.to_owned(),
        kind: Some(CodeActionKind::REFACTOR_REWRITE),
        ..CodeAction::default()
    };
    if view.abilities.resolves_edits {
        let procedure = view.document.program()[procedure].name.to_string();
        let request = ContractRequest { uri: view.uri.clone(), version: snapshot.version, procedure };
        action.data = Some(serde_json::to_value(request).ok()?);
        return Some(action);
    }
    match &*snapshot.help(Topic::Contract(procedure))? {
        Help::Contract(Ok(suggestion)) => {
            action.edit = Some(view.workspace_edit(suggestion.fix.edits.clone()))
        }
        Help::Contract(Err(reason)) => {
            action.command = Some(show_message(SUGGEST_CONTRACT, &no_contract(reason)))
        }
        Help::Assertion(_) => return None,
    }
    Some(action)
}

fn no_contract(reason: &str) -> String {
    format!("no contract can be suggested: {reason}")
}

fn assertion_actions(view: View, trouble: &Trouble, help: &AssertionHelp) -> Vec<CodeAction> {
    let edit = |title: String, suggestion: &Suggestion| CodeAction {
        edit: Some(view.workspace_edit(suggestion.fix.edits.clone())),
        ..quick_fix(title, trouble)
    };
    let mut actions = Vec::new();
    match help {
        AssertionHelp::Expressions(suggestions) => {
            for suggestion in suggestions {
                let evidence = match suggestion.verdict {
                    Verdict::Proved => "proved",
                    Verdict::Tested(_) | Verdict::Unknown(_) => "tested",
                    Verdict::Refuted(_) => "something else still fails",
                };
                actions.push(edit(format!("{} ({evidence})", suggestion.fix.title), suggestion));
            }
        }
        AssertionHelp::Impossible(collision) => {
            actions.extend(collision.record.as_ref().map(|record| edit(record.fix.title.clone(), record)));
            let title = collision_title(collision);
            actions.push(CodeAction {
                command: Some(show_message(&title, &collision.message)),
                ..quick_fix(title, trouble)
            });
        }
        AssertionHelp::Nothing(_) => {}
    }
    actions
}

fn collision_title(collision: &Collision) -> String {
    let [first, second] = &collision.inputs;
    if first.text == second.text {
        return "Explain why nothing can be right here".to_owned();
    }
    shortened(
        format!("Explain why nothing here tells ({}) from ({})", first.text, second.text),
        TITLE_CHARACTERS,
    )
}

fn debug_action(view: View, trouble: &Trouble) -> Option<CodeAction> {
    let standing = trouble.refuted.as_ref().filter(|standing| standing.is_current)?;
    let run = &standing.record.refutation.as_ref()?.run;
    let name = &view.document.program()[standing.procedure].name;
    let title = match run.short_input.as_str() {
        "" => format!("Debug `{name}` up to this failure"),
        input => format!("Debug `{name}` with {input}"),
    };
    let command = view.debug_command(standing.procedure, run, title.clone())?;
    Some(CodeAction { command: Some(command), ..quick_fix(title, trouble) })
}

fn quick_fix(title: String, trouble: &Trouble) -> CodeAction {
    let diagnostics = Some(vec![trouble.diagnostic.clone()]);
    CodeAction { title, kind: Some(CodeActionKind::QUICKFIX), diagnostics, ..CodeAction::default() }
}

fn show_message(title: &str, text: &str) -> lsp::Command {
    lsp::Command::new(title.to_owned(), SHOW_MESSAGE.to_owned(), Some(vec![text.into()]))
}
