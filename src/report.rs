//! Diagnostics and faults, for people and as JSON.

use crate::source::Source;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use janus_engine::Fault;
use janus_syntax::{Code, Columns, Diagnostic, Lines, TextRange, limits};
use serde_json::{Value, json};
use std::io::{IsTerminal, Write};

/// A longer line is only pointed at, not shown.
const LONGEST_EXCERPT: usize = 2_000;
/// A command that refuses a program shows so many of its errors. `check` shows them all.
const SHOWN_ERRORS: usize = 20;

/// Prints the first errors, and counts the rest.
pub(crate) fn print_first_errors(problems: &[Problem], source: &Source) {
    let mut errors: Vec<&Problem> =
        problems.iter().filter(|problem| problem.severity == Severity::Error).collect();
    if errors.is_empty() {
        errors.extend(problems);
    }
    errors.sort_by_key(|error| error.range.start());
    for error in errors.iter().take(SHOWN_ERRORS) {
        error.print_to_stderr(source);
    }
    let rest = errors.len().saturating_sub(SHOWN_ERRORS);
    if rest > 0 {
        let bound = if errors.len() >= limits::DIAGNOSTICS { "at least " } else { "" };
        let noun = if rest == 1 { "error" } else { "errors" };
        _ = writeln!(std::io::stderr(), "… and {bound}{rest} more {noun}, which `janus check` shows");
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

pub(crate) struct Problem {
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    pub range: TextRange,
    pub related: Vec<(TextRange, String)>,
    pub notes: Vec<String>,
}

impl From<&Diagnostic> for Problem {
    fn from(diagnostic: &Diagnostic) -> Problem {
        let Diagnostic { code, range, message, related, .. } = diagnostic.clone();
        Problem {
            code: code.name(),
            severity: if diagnostic.is_error() { Severity::Error } else { Severity::Warning },
            message,
            range,
            related,
            notes: Vec::new(),
        }
    }
}

impl From<&Fault> for Problem {
    fn from(fault: &Fault) -> Problem {
        let related = fault.related.iter().cloned().collect();
        Problem {
            code: fault.kind.code(),
            severity: Severity::Error,
            message: fault.message(),
            range: fault.range,
            related,
            notes: Vec::new(),
        }
    }
}

impl Problem {
    /// An error of the file as a whole.
    pub(crate) fn of_file(code: &'static str, message: String) -> Problem {
        Problem {
            code,
            severity: Severity::Error,
            message,
            range: TextRange::default(),
            related: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// A file that was refused unread, for its size.
    pub(crate) fn too_large_json(message: String) -> Value {
        Problem::of_file(Code::SourceLimit.name(), message).json(&Lines::new(""))
    }

    pub(crate) fn json(&self, lines: &Lines) -> Value {
        let located = |mut object: Value, range: TextRange| {
            let [(line, column), (end_line, end_column)] =
                [range.start(), range.end()].map(|at| lines.line_and_column(at));
            for (key, number) in
                [("line", line), ("column", column), ("endLine", end_line), ("endColumn", end_column)]
            {
                object[key] = number.into();
            }
            object
        };
        let mut object = located(json!({"code": self.code, "message": self.message}), self.range);
        object["related"] = self
            .related
            .iter()
            .map(|(range, message)| located(json!({"message": message}), *range))
            .collect();
        object
    }

    pub(crate) fn render(&self, source: &Source, stream: &impl IsTerminal) -> String {
        if self.code == Code::NotText.name() {
            return format!("error[{}]: {}: {}", self.code, source.name, self.message);
        }
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.code));
        let line_of = |range: &TextRange| source.lines.position(range.start(), Columns::Utf8).line;
        let marks: Vec<_> = [(self.range, None)]
            .into_iter()
            .chain(self.related.iter().map(|(range, note)| (*range, Some(note))))
            .collect();
        for on_one_line in marks.chunk_by(|a, b| line_of(&a.0) == line_of(&b.0)) {
            let (number, column) = source.lines.line_and_column(on_one_line[0].0.start());
            let Some(line) =
                source.lines.line(number - 1).filter(|line| usize::from(line.len()) <= LONGEST_EXCERPT)
            else {
                group = group
                    .element(Origin::path(&source.name).line(number as usize).char_column(column as usize));
                continue;
            };
            let annotations = on_one_line.iter().map(|&(range, note)| {
                let [start, end] =
                    [range.start(), range.end()].map(|at| usize::from(at.min(line.end()) - line.start()));
                match note {
                    Some(note) => AnnotationKind::Context.span(start..end).label(note.as_str()),
                    None => AnnotationKind::Primary.span(start..end),
                }
            });
            let excerpt = Snippet::source(&source.file.text[line])
                .line_start(number as usize)
                .path(source.name.as_str());
            group = group.element(excerpt.annotations(annotations));
        }
        let group = group.elements(self.notes.iter().map(|note| Level::NOTE.message(note)));
        let coloured = cfg!(unix)
            && stream.is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group]) + "\n"
    }

    pub(crate) fn print_to_stderr(&self, source: &Source) {
        let mut stderr = std::io::stderr();
        _ = writeln!(stderr, "{}", self.render(source, &std::io::stderr()));
    }
}
