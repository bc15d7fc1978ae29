//! The clauses, the search and the help with writing. None of these tests needs a solver.

mod clauses;
mod help;
mod search;

use janus_analysis::{Analysis, ProcedureId, analyse};
use janus_syntax::Options;
use janus_verifier::{Contracts, Report, Verdict, Verification};
use std::sync::Arc;

fn read(text: &str) -> (Analysis, Arc<Contracts>) {
    let analysis = analyse(text, Options::default());
    let contracts = Arc::new(Contracts::read(&analysis));
    (analysis, contracts)
}

/// Each test's procedure is called `p`.
fn subject(analysis: &Analysis) -> ProcedureId {
    analysis.program.procedure_named("p").expect("a procedure `p`")
}

fn report(text: &str) -> (Analysis, Report) {
    let (analysis, contracts) = read(text);
    let mut verification = Verification::new(&analysis, &contracts, subject(&analysis));
    verification.search(&mut || true);
    let report = verification.report();
    (analysis, report)
}

/// `tested`, `unknown: REASON`, or `CODE: INPUT`.
fn verdict(text: &str) -> String {
    let (analysis, report) = report(text);
    match report.verdict {
        Verdict::Refuted(failure) => format!("{}: {}", failure.code, failure.input.text(&analysis.program)),
        Verdict::Unknown(reason) => format!("unknown: {reason}"),
        Verdict::Proved | Verdict::Tested(_) => report.verdict.name().to_owned(),
    }
}
