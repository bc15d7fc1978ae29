//! The commands that run nothing: `check`, `cfg`, `invert` and `fmt`.

use crate::arguments::{GraphFormat, Language};
use crate::report::{Problem, Severity, print_first_errors};
use crate::source::{Source, is_standard_input, name_of};
use crate::{Failure, Outcome};
use janus_analysis::limits::GRAPH_BLOCKS;
use janus_analysis::{Analysis, Body, analyse, graph};
use janus_syntax::Diagnostic;
use janus_verifier::Contracts;
use serde_json::{Value, json};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub(crate) fn check(files: &[PathBuf], language: &Language, out: &mut impl Write) -> Outcome {
    each_file(files, |path| {
        let source = Source::read(path)?;
        let diagnostics = diagnostics_of(&source, language);
        for diagnostic in &diagnostics {
            writeln!(out, "{}", Problem::from(diagnostic).render(&source, &io::stdout()))?;
        }
        verdict(&diagnostics)
    })
}

pub(crate) fn check_as_json(files: &[PathBuf], language: &Language, out: &mut impl Write) -> Outcome {
    let mut collected = Vec::new();
    let outcome = each_file(files, |path| {
        let mut collect = |mut object: Value, severity: Severity| {
            object["severity"] = severity.name().into();
            object["file"] = name_of(path).into();
            collected.push(object);
        };
        let source = match Source::read(path) {
            Err(Failure::Aborted(message)) => {
                collect(Problem::too_large_json(message), Severity::Error);
                return Err(Failure::Program);
            }
            source => source?,
        };
        let diagnostics = diagnostics_of(&source, language);
        for problem in diagnostics.iter().map(Problem::from) {
            collect(problem.json(&source.lines), problem.severity);
        }
        verdict(&diagnostics)
    });
    writeln!(out, "{}", json!({"diagnostics": collected}))?;
    outcome
}

/// Those of the program and those of its contracts, in order of position.
fn diagnostics_of(source: &Source, language: &Language) -> Vec<Diagnostic> {
    let analysis = analyse(&source.file.text, language.options());
    let warnings = Contracts::read(&analysis).warnings;
    let mut diagnostics = analysis.diagnostics;
    for warning in warnings {
        let position = diagnostics.partition_point(|other| other.range.start() <= warning.range.start());
        diagnostics.insert(position, warning);
    }
    diagnostics
}

fn verdict(diagnostics: &[Diagnostic]) -> Outcome {
    if diagnostics.iter().any(Diagnostic::is_error) { Err(Failure::Program) } else { Ok(()) }
}

pub(crate) fn cfg(
    file: &Path,
    format: GraphFormat,
    only: Option<&str>,
    language: &Language,
    out: &mut impl Write,
) -> Outcome {
    let source = Source::read(file)?;
    let program = &runnable(&source, language)?.program;
    let only = match only {
        Some(name) => Some(
            program
                .procedure_named(name)
                .ok_or_else(|| Failure::Usage(format!("there is no procedure `{name}`")))?,
        ),
        None => None,
    };
    let bodies: Vec<&Body> =
        program.bodies().filter(|body| only.is_none_or(|only| body.procedure == only)).collect();
    let blocks: usize = bodies.iter().map(|body| body.labels().count()).sum();
    if blocks > GRAPH_BLOCKS {
        return Err(Failure::Aborted(format!(
            "the graphs have {blocks} blocks, more than the limit of {GRAPH_BLOCKS}; choose one with `--procedure`"
        )));
    }
    let text = match format {
        GraphFormat::Text => graph::text(program, &bodies),
        GraphFormat::Json => graph::json(program, &bodies, &source.lines) + "\n",
        GraphFormat::Dot => graph::dot(program, &bodies),
        GraphFormat::Svg => graph::svg(program, &bodies),
    };
    Ok(out.write_all(text.as_bytes())?)
}

pub(crate) fn invert(file: &Path, language: &Language, out: &mut impl Write) -> Outcome {
    let source = Source::read(file)?;
    match janus_analysis::invert_program(&runnable(&source, language)?) {
        Ok(inverse) => Ok(out.write_all(inverse.text.as_bytes())?),
        Err(problem) => Err(refusal(&[problem], &source)),
    }
}

pub(crate) fn fmt(files: &[PathBuf], language: &Language, out: &mut impl Write) -> Outcome {
    each_file(files, |path| {
        let source = Source::read(path)?;
        let formatted = formatted(&source, language)?;
        let unwritable = |error| Failure::Usage(format!("cannot rewrite {}: {error}", source.name));
        if is_standard_input(path) {
            out.write_all(&source.file.encode(&formatted).map_err(unwritable)?)?;
        } else if formatted != source.file.text {
            source.file.replace(path, &formatted).map_err(unwritable)?;
        }
        Ok(())
    })
}

pub(crate) fn check_format(files: &[PathBuf], language: &Language, out: &mut impl Write) -> Outcome {
    each_file(files, |path| {
        let source = Source::read(path)?;
        if formatted(&source, language)? == source.file.text {
            return Ok(());
        }
        writeln!(out, "{} is not formatted", source.name)?;
        Err(Failure::Program)
    })
}

fn formatted(source: &Source, language: &Language) -> Result<String, Failure> {
    let parse = janus_syntax::parse(&source.file.text, language.options());
    janus_syntax::format(&parse).ok_or_else(|| refusal(&parse.errors, source))
}

/// Prints why the program is refused.
fn refusal(errors: &[Diagnostic], source: &Source) -> Failure {
    print_first_errors(&errors.iter().map(Problem::from).collect::<Vec<_>>(), source);
    Failure::Program
}

/// The analysis, unless the file has errors that would stop a run.
fn runnable(source: &Source, language: &Language) -> Result<Analysis, Failure> {
    let analysis = analyse(&source.file.text, language.options());
    let errors = analysis.blocking_errors(analysis.program.entry(None).ok());
    if !errors.is_empty() {
        return Err(refusal(&errors, source));
    }
    Ok(analysis)
}

/// One file's failure does not stop the others.
fn each_file(files: &[PathBuf], mut handle: impl FnMut(&Path) -> Outcome) -> Outcome {
    let mut worst = 0;
    for path in files {
        match handle(path) {
            Ok(()) => {}
            Err(failure @ Failure::Output(_)) => return Err(failure),
            Err(failure) => worst = failure.report().max(worst),
        }
    }
    if worst == 0 { Ok(()) } else { Err(Failure::Status(worst)) }
}
