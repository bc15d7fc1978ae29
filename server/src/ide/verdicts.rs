//! The verdicts of one file, kept from one version of its text to the next.

mod fingerprints;

pub(crate) use fingerprints::{Fingerprints, Name};

use super::{Document, inputs};
use fingerprints::{Anchor, Fingerprint};
use janus_analysis::{ProcedureId, Program, Role};
use janus_syntax::TextRange;
use janus_verifier::{Failure, Report, Verdict};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Only so many procedures of a file are verified unasked, since each must be looked at after every edit.
const MOST_CONTRACTS: usize = 200;
const INPUT_CHARACTERS_IN_LENS: usize = 40;
const INPUT_CHARACTERS_IN_MESSAGE: usize = 400;

#[derive(Clone, Default)]
pub(crate) struct Verdicts(FxHashMap<Name, Arc<Record>>);

/// A verdict, with nothing in it that belongs to one version of the text.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    fingerprint: Fingerprint,
    /// `proved`, `refuted`, `tested` or `unknown`.
    pub verdict: &'static str,
    /// Short enough for a lens.
    pub title: String,
    pub message: String,
    pub refutation: Option<Refutation>,
    /// The setting under which it was found.
    solver: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Refutation {
    pub code: &'static str,
    place: Option<Anchor>,
    related: Option<(Anchor, String)>,
    /// Why no expression can be right at the place, once that is known.
    pub lesson: Option<String>,
    pub run: FailingRun,
}

/// What a debugger needs to get to a failure.
#[derive(Clone, Debug)]
pub(crate) struct FailingRun {
    /// For a title. Empty if the procedure has no input.
    pub short_input: String,
    pub values: BTreeMap<String, String>,
    pub tape: Option<String>,
    /// The step of a broken clause and the words for it. At a fault the machine stops by itself.
    pub broken_clause: Option<(i64, String)>,
}

/// A verdict as it is shown in one version of the text.
pub(crate) struct Standing {
    pub procedure: ProcedureId,
    pub record: Arc<Record>,
    /// Otherwise the procedure has changed, and this verdict only stands until the next is found.
    pub is_current: bool,
}

/// Which procedures get a new verdict after an edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Watched {
    WithContracts,
    None,
}

impl Watched {
    pub(crate) fn procedures(self, document: &Document) -> Vec<ProcedureId> {
        let program = document.program();
        if self == Watched::None {
            return Vec::new();
        }
        let with_contracts = document.contracts.procedures().take(MOST_CONTRACTS);
        // Of two procedures with one name, only the first can have a verdict.
        with_contracts.filter(|&id| Name::of(program, id).find(program) == Some(id)).collect()
    }
}

/// While an error or a half-written clause is in the way, the last verdict says more than `unknown` would.
pub(crate) fn can_be_verified(document: &Document, id: ProcedureId) -> bool {
    !document.contracts.of(id).has_mistakes && document.analysis.blocking_errors(Some(id)).is_empty()
}

impl Verdicts {
    pub(crate) fn insert(&mut self, name: Name, record: Arc<Record>) {
        self.0.insert(name, record);
    }

    /// The verdict on the procedure as it is now.
    pub(crate) fn current(&self, document: &Document, id: ProcedureId) -> Option<&Arc<Record>> {
        let record = self.0.get(&Name::of(document.program(), id))?;
        if record.fingerprint == document.fingerprints().of_procedure(document, id) {
            Some(record)
        } else {
            None
        }
    }

    /// In textual order.
    pub(crate) fn standings(&self, document: &Document, watched: Watched) -> Vec<Standing> {
        let watched = watched.procedures(document);
        let mut standings = Vec::new();
        for (name, record) in &self.0 {
            let Some(procedure) = name.find(document.program()) else { continue };
            let is_current = self.current(document, procedure).is_some();
            if is_current || watched.contains(&procedure) {
                standings.push(Standing { procedure, record: record.clone(), is_current });
            }
        }
        standings.sort_by_key(|standing| standing.procedure);
        standings
    }

    /// The procedures that need a verdict. Those that were just edited come first, since the user waits for them.
    pub(crate) fn wanted(&self, document: &Document, solver: &str) -> Vec<ProcedureId> {
        let mut wanted = Watched::WithContracts.procedures(document);
        wanted.retain(|&id| {
            let is_judged = self.current(document, id).is_some_and(|record| record.is_final_for(solver));
            !is_judged && can_be_verified(document, id)
        });
        wanted.sort_by_key(|&id| !self.0.contains_key(&Name::of(document.program(), id)));
        wanted
    }

    /// A syntax error may hide a procedure for a moment, so nothing is forgotten then.
    pub(crate) fn forget_removed(&mut self, document: &Document) {
        if !document.analysis.parse.has_errors() {
            self.0.retain(|name, _| name.find(document.program()).is_some());
        }
    }

    /// Adds to each refutation within `assertion` why nothing can be right there.
    pub(crate) fn teach(&mut self, document: &Document, assertion: TextRange, lesson: Option<&str>) {
        for record in self.0.values_mut() {
            let place = record.refutation.as_ref().and_then(|refutation| refutation.place(document));
            if place.is_some_and(|place| place.intersect(assertion).is_some())
                && let Some(refutation) = &mut Arc::make_mut(record).refutation
            {
                refutation.lesson = lesson.map(str::to_owned);
            }
        }
    }
}

impl Record {
    pub(crate) fn new(document: &Document, id: ProcedureId, report: &Report, solver: &str) -> Record {
        let program = document.program();
        let name = &program[id].name;
        let inputs = format!("{} {}", report.inputs, if report.inputs == 1 { "input" } else { "inputs" });
        let mut refutation = None;
        let (title, message) = match &report.verdict {
            Verdict::Proved if document.contracts.of(id).is_written() => {
                ("✓ Proved".to_owned(), format!("`{name}` is proved to keep its contract on every input"))
            }
            Verdict::Proved => {
                ("✓ Proved".to_owned(), format!("`{name}` is proved not to fail on any input"))
            }
            Verdict::Tested(reason) => (
                format!("Tested on {inputs}"),
                format!("`{name}` did not fail on {inputs}, but is not proved: {reason}"),
            ),
            Verdict::Unknown(reason) => {
                ("? Unknown".to_owned(), format!("`{name}` has no verdict: {reason}"))
            }
            Verdict::Refuted(failure) => {
                refutation = Some(Refutation::new(document, id, failure));
                let by = |word: &str, longest: usize| match input_text(program, id, failure, longest) {
                    text if text.is_empty() => text,
                    text => format!(" {word} {text}"),
                };
                let message = format!(
                    "`{name}` fails{}: {}",
                    by("for", INPUT_CHARACTERS_IN_MESSAGE),
                    failure.message()
                );
                (format!("✗ Refuted{}", by("by", INPUT_CHARACTERS_IN_LENS)), message)
            }
        };
        let fingerprint = document.fingerprints().of_procedure(document, id);
        Record {
            fingerprint,
            verdict: report.verdict.name(),
            title,
            message,
            refutation,
            solver: solver.to_owned(),
        }
    }

    pub(crate) fn is_decisive(&self) -> bool {
        matches!(self.verdict, "proved" | "refuted")
    }

    /// No solver can take back what the machine has shown.
    fn is_final_for(&self, solver: &str) -> bool {
        self.refutation.is_some() || self.solver == solver
    }
}

impl Refutation {
    fn new(document: &Document, id: ProcedureId, failure: &Failure) -> Refutation {
        let program = document.program();
        let anchor = |range| document.fingerprints().anchor(program, range);
        let mut run = FailingRun {
            short_input: input_text(program, id, failure, INPUT_CHARACTERS_IN_LENS),
            values: BTreeMap::new(),
            tape: None,
            broken_clause: None,
        };
        if program[id].role() != Role::Main {
            run.values = failure.input.values(program);
        }
        if inputs::readers(program).contains(&id) {
            run.tape = Some(failure.input.tape_text());
        }
        if failure.is_broken_clause() {
            run.broken_clause = Some((failure.step, failure.message()));
        }
        let related =
            failure.related.as_ref().and_then(|(range, note)| Some((anchor(*range)?, note.clone())));
        Refutation { code: failure.code, place: anchor(failure.range), related, lesson: None, run }
    }

    /// The failing block or clause. Nothing once the user has changed it.
    pub(crate) fn place(&self, document: &Document) -> Option<TextRange> {
        document.fingerprints().locate(document.program(), self.place.as_ref()?)
    }

    pub(crate) fn related(&self, document: &Document) -> Option<(TextRange, String)> {
        let (anchor, note) = self.related.as_ref()?;
        Some((document.fingerprints().locate(document.program(), anchor)?, note.clone()))
    }
}

/// The variables of `main` are no input, since it declares their values.
fn input_text(program: &Program, id: ProcedureId, failure: &Failure, longest: usize) -> String {
    let mut input = failure.input.clone();
    if program[id].role() == Role::Main {
        input.store.clear();
    }
    shortened(input.text(program), longest)
}

pub(crate) fn shortened(text: String, longest: usize) -> String {
    match text.char_indices().nth(longest) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}
