//! `janus verify`: a verdict for each procedure, as text or as JSON.

use crate::arguments::VerifyArguments;
use crate::report::{Problem, Severity, print_first_errors};
use crate::source::Source;
use crate::{Failure, Outcome};
use janus_analysis::{Analysis, ProcedureId, Program, analyse};
use janus_io::SolverProcess;
use janus_syntax::Diagnostic;
use janus_verifier::{Contracts, Report, SolverError, Verdict, Verification};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::sync::Arc;
use std::time::Instant;

const NO_Z3: &str =
    "`z3` is not on the PATH, so contracts are only tested; install Z3 4.8 or later to prove them";

pub(crate) fn verify(arguments: &VerifyArguments, out: &mut impl Write) -> Outcome {
    let source = Source::read(&arguments.file)?;
    let analysis = analyse(&source.file.text, arguments.language.options());
    let (program, contracts) = (&*analysis.program, Arc::new(Contracts::read(&analysis)));
    let procedures = chosen(&analysis, &contracts, &arguments.procedure)?;
    let errors: Vec<Problem> = blocking_errors(&analysis, &procedures).iter().map(Problem::from).collect();
    let warnings: Vec<Problem> = contracts.warnings.iter().map(Problem::from).collect();
    if !arguments.json {
        // After a syntax error, a clause may only seem to be wrong.
        print_first_errors(if errors.is_empty() { &warnings } else { &errors }, &source);
        if procedures.is_empty() && errors.is_empty() {
            let advice = "write `//@ requires …` above one, or name one with `--procedure`";
            writeln!(out, "no procedure has a contract; {advice}")?;
        }
    }

    let (mut objects, mut is_refuted) = (Vec::new(), false);
    let (mut solver, mut note) = chosen_solver(arguments);
    let is_any_tried = !procedures.is_empty() && errors.is_empty();
    for procedure in procedures {
        let start = Instant::now();
        let mut verification = Verification::new(&analysis, &contracts, procedure);
        // The search is usually over at once. Where it is not, the proof still needs its share.
        let search_time = if solver.is_some() { arguments.timeout / 2 } else { arguments.timeout };
        verification.search(&mut || start.elapsed() < search_time);
        if let Some(solver) = &mut solver {
            solver.restart(arguments.timeout.saturating_sub(start.elapsed()));
            if let Err(SolverError::Unusable(problem)) = verification.prove(solver) {
                note = Some(problem);
            }
        }
        let report = verification.report();
        is_refuted |= matches!(report.verdict, Verdict::Refuted(_));
        if arguments.json {
            objects.push(report_json(program, procedure, &report, &source));
        } else {
            print_report(program, procedure, &report, &source, out)?;
            out.flush()?;
        }
    }
    let note = if is_any_tried { note } else { None };
    if let Some(note) = &note {
        eprintln!("note: {note}");
    }
    if arguments.json {
        let mut whole = json!({"procedures": objects});
        if let Some(note) = note {
            whole["note"] = note.into();
        }
        if let Some(error) = errors.first() {
            whole["error"] = error.json(&source.lines);
        }
        if !warnings.is_empty() {
            whole["warnings"] = warnings.iter().map(|warning| warning.json(&source.lines)).collect();
        }
        writeln!(out, "{whole}")?;
    }
    if is_refuted || !errors.is_empty() { Err(Failure::Program) } else { Ok(()) }
}

/// The solver, or else a note if the user has not asked for none.
fn chosen_solver(arguments: &VerifyArguments) -> (Option<SolverProcess>, Option<String>) {
    let program = match &arguments.solver {
        Some(name) if name.as_os_str() == "none" => return (None, None),
        Some(path) => path.clone(),
        None => match SolverProcess::find_z3() {
            Some(path) => path,
            None => return (None, Some(NO_Z3.to_owned())),
        },
    };
    (Some(SolverProcess::new(program, arguments.timeout, Arc::default())), None)
}

/// Those named, in that order, or else those with a contract.
fn chosen(analysis: &Analysis, contracts: &Contracts, names: &[String]) -> Result<Vec<ProcedureId>, Failure> {
    if names.is_empty() {
        return Ok(contracts.procedures().collect());
    }
    let mut procedures = Vec::new();
    for name in names {
        match analysis.program.procedure_named(name) {
            Some(procedure) if procedures.contains(&procedure) => {}
            Some(procedure) => procedures.push(procedure),
            // The syntax error may be why it is missing.
            None if analysis.parse.has_errors() => {}
            None => return Err(Failure::Usage(format!("there is no procedure `{name}`"))),
        }
    }
    Ok(procedures)
}

fn blocking_errors(analysis: &Analysis, procedures: &[ProcedureId]) -> Vec<Diagnostic> {
    let mut errors = analysis.blocking_errors(None);
    for &procedure in procedures {
        for error in analysis.blocking_errors(Some(procedure)) {
            if !errors.contains(&error) {
                errors.push(error);
            }
        }
    }
    errors
}

fn problem_of(failure: &janus_verifier::Failure) -> Problem {
    Problem {
        code: failure.code,
        severity: Severity::Error,
        message: failure.message(),
        range: failure.range,
        related: failure.related.iter().cloned().collect(),
        notes: Vec::new(),
    }
}

fn report_json(program: &Program, procedure: ProcedureId, report: &Report, source: &Source) -> Value {
    let name = &*program[procedure].name;
    let mut object = json!({"name": name, "verdict": report.verdict.name(), "inputs": report.inputs});
    match &report.verdict {
        Verdict::Proved => {}
        Verdict::Tested(reason) | Verdict::Unknown(reason) => object["reason"] = reason.as_str().into(),
        Verdict::Refuted(failure) => {
            object["input"] = failure.input.json(program);
            if !failure.input.tape.is_empty() {
                object["tape"] = failure.input.tape_json();
            }
            object["error"] = problem_of(failure).json(&source.lines);
        }
    }
    object
}

fn print_report(
    program: &Program,
    procedure: ProcedureId,
    report: &Report,
    source: &Source,
    out: &mut impl Write,
) -> io::Result<()> {
    let name = &program[procedure].name;
    match &report.verdict {
        Verdict::Proved => writeln!(out, "{name}: proved"),
        Verdict::Unknown(reason) => writeln!(out, "{name}: unknown: {reason}"),
        Verdict::Tested(reason) => {
            let noun = if report.inputs == 1 { "input" } else { "inputs" };
            writeln!(out, "{name}: tested on {} {noun}, not proved: {reason}", report.inputs)
        }
        Verdict::Refuted(failure) => {
            match failure.input.text(program).as_str() {
                "" => writeln!(out, "{name}: refuted")?,
                input => writeln!(out, "{name}: refuted by {input}")?,
            }
            writeln!(out, "{}", problem_of(failure).render(source, &io::stdout()))
        }
    }
}
