//! Launching, restarting and ending a run.

use super::*;
use crate::debugger::Reason;
use janus_engine::{Launch, LaunchError, Machine, StoreValues};
use janus_syntax::{Lines, Options, TextRange};
use serde::Deserialize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// How long a restart waits for a client to send its breakpoints again.
const PATIENCE: Duration = Duration::from_secs(1);

/// The most characters of an error that the one line of a failed launch quotes.
const QUOTED_CHARACTERS: usize = 160;

/// Why a program could not be launched.
struct Refusal {
    /// One line, for a dialog.
    summary: String,
    /// For the console.
    details: String,
}

impl From<String> for Refusal {
    fn from(problem: String) -> Refusal {
        Refusal { details: problem.clone(), summary: problem }
    }
}

pub(super) struct Run {
    pub debugger: Debugger,
    /// Absolute, but otherwise as the client spelled it.
    pub path: PathBuf,
    pub identity: PathBuf,
    pub arguments: Arguments,
    /// The first line, from 0, at which the client's text may differ from the one that runs.
    pub first_edited_line: Option<u32>,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Arguments {
    program: String,
    cwd: Option<String>,
    stop_on_entry: Option<bool>,
    no_debug: Option<bool>,
    entry: Option<String>,
    store: Option<Value>,
    values: Option<serde_json::Map<String, Value>>,
    input: Option<Value>,
    ints: Option<Value>,
    dialect: Option<String>,
    start_at: Option<StartAt>,
    backward: Option<bool>,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
enum StartAt {
    Start,
    End,
}

impl Session {
    pub(super) fn launch(&mut self, arguments: &Value) -> Answer {
        if self.run.is_some() {
            return Err("a program has been launched already; use `restart`".to_owned());
        }
        self.load(parse(arguments)?)
    }

    /// Reads the file again. If that fails, the old run stays.
    pub(super) fn restart(&mut self, arguments: &Value) -> Answer {
        let given = arguments.get("arguments").filter(|launch| launch["program"].is_string());
        self.load(given.map_or_else(|| self.launched().map(|run| run.arguments.clone()), parse)?)
    }

    fn load(&mut self, arguments: Arguments) -> Answer {
        let mut run = match Run::load(arguments) {
            Ok(run) => run,
            Err(Refusal { summary, details }) => {
                self.output("stderr", &format!("{details}\n"));
                return Err(summary);
            }
        };
        self.end_story();
        self.end_progress();
        self.run.iter().for_each(|old| run.debugger.inherit_from_console(&old.debugger));
        let source = |run: &Run| run.debugger.machine.program().clone();
        let is_edited = self.run.as_ref().is_some_and(|old| source(old).source != source(&run).source);
        let is_restart = self.run.replace(run).is_some();
        self.is_terminated = false;
        self.requested.forget_places();
        if is_restart && self.is_configured {
            self.announce_running();
        }
        // The edit may have moved the client's breakpoints, and some clients say so only when asked.
        if self.is_configured && (is_edited || self.begins_at.is_some()) {
            self.event("initialized", Value::Null);
            self.begins_at = Some(Instant::now() + PATIENCE);
            return Ok(Value::Null);
        }
        self.place_requested_breakpoints();
        if self.is_configured {
            self.begin();
        }
        Ok(Value::Null)
    }

    pub(super) fn configuration_done(&mut self) -> Answer {
        if !std::mem::replace(&mut self.is_configured, true) {
            self.begin();
        }
        self.end_waiting();
        Ok(Value::Null)
    }

    pub(super) fn end_waiting(&mut self) {
        if self.begins_at.take().is_some() {
            self.place_requested_breakpoints();
            self.begin();
        }
    }

    pub(super) fn launch_failed(&mut self) {
        if self.run.is_none() {
            self.finish(None);
        }
    }

    fn begin(&mut self) {
        let Some(Run { debugger, arguments, .. }) = &mut self.run else { return };
        match (arguments.is_debugged(), arguments.backward == Some(true)) {
            (false, backward) => debugger.start(Move::ToEnd(if backward { Backward } else { Forward })),
            (true, true) => debugger.stop(Reason::End, Vec::new()),
            (true, false) if arguments.start_at == Some(StartAt::End) => debugger.begin_at_end(),
            (true, false) => debugger.begin(arguments.stop_on_entry == Some(true)),
        }
    }

    pub(super) fn terminate(&mut self) -> Answer {
        self.finish(None);
        Ok(Value::Null)
    }

    /// The run stays, stopped, so that late requests are answered and `restart` works.
    pub(super) fn finish(&mut self, exit_code: Option<u8>) {
        self.end_story();
        if let Some(run) = &mut self.run {
            run.debugger.pause();
            run.debugger.take_events();
        }
        self.end_progress();
        self.begins_at = None;
        if std::mem::replace(&mut self.is_terminated, true) {
            return;
        }
        exit_code.into_iter().for_each(|code| self.event("exited", json!({"exitCode": code})));
        self.event("terminated", Value::Null);
    }
}

impl Run {
    fn load(arguments: Arguments) -> Result<Run, Refusal> {
        let path = arguments.resolve(&arguments.program)?;
        let text = janus_io::TextFile::read(&path).map_err(|error| error.to_string())?.text;
        let analysis = janus_analysis::analyse(&text, arguments.options()?);
        let entry = analysis.program.entry(arguments.entry.as_deref().filter(|name| !name.is_empty()));
        let located = |range: TextRange, code: &str, message: &str, lines: &Lines| {
            let (line, column) = lines.line_and_column(range.start());
            format!("{}:{line}:{column}: {message} [{code}]", path.display())
        };
        let errors = analysis.blocking_errors(entry.clone().ok());
        if let Some(first) = errors.first() {
            let lines = Lines::new(&text);
            let shown =
                errors.iter().map(|error| located(error.range, error.code.name(), &error.message, &lines));
            let details = format!("The program has errors:\n{}", shown.collect::<Vec<_>>().join("\n"));
            let (line, column) = lines.line_and_column(first.range.start());
            let file = path.file_name().unwrap_or_default().display();
            let mut message: String =
                first.message.lines().next().unwrap_or_default().chars().take(QUOTED_CHARACTERS).collect();
            if message != first.message {
                message.push('…');
            }
            let others = match errors.len() - 1 {
                0 => String::new(),
                1 => " (and 1 more)".to_owned(),
                more => format!(" (and {more} more)"),
            };
            let code = first.code.name();
            return Err(Refusal {
                summary: format!(
                    "The program has errors. {file}:{line}:{column}: {message} [{code}]{others}"
                ),
                details,
            });
        }
        let machine =
            Machine::new(analysis.program, entry?, arguments.launch()?).map_err(|error| match error {
                LaunchError::Fault(fault) => {
                    located(fault.range, fault.kind.code(), &fault.message(), &Lines::new(&text))
                }
                LaunchError::Values(problem) => problem,
            })?;
        Ok(Run {
            debugger: Debugger::new(machine),
            identity: coordinates::identity(&path),
            path,
            arguments,
            first_edited_line: None,
        })
    }
}

impl Arguments {
    pub(super) fn is_debugged(&self) -> bool {
        self.no_debug != Some(true)
    }

    pub(super) fn is_backward(&self) -> bool {
        self.backward == Some(true)
    }

    fn resolve(&self, file: &str) -> Result<PathBuf, String> {
        let path = coordinates::path(self.cwd.as_deref().unwrap_or_default()).join(coordinates::path(file));
        std::path::absolute(path).map_err(|error| format!("`{file}` is not a path: {error}"))
    }

    fn options(&self) -> Result<Options, String> {
        let ints =
            self.ints.as_ref().map(|ints| ints.as_str().map_or_else(|| ints.to_string().parse(), str::parse));
        Ok(Options { dialect: self.dialect.as_deref().map(str::parse).transpose()?, ints: ints.transpose()? })
    }

    fn launch(&self) -> Result<Launch, String> {
        let store = self.store.as_ref().map(|store| match store {
            Value::String(file) => StoreValues::from_json(
                &janus_io::read_json(&self.resolve(file)?).map_err(|error| error.to_string())?,
            ),
            _ => StoreValues::from_json(store),
        });
        let input = self.input.as_ref().map(|input| {
            janus_engine::parse_integers(&text_of(input).replace(['[', ']', '{', '}', '"'], " "))
        });
        let mut changes = StoreValues::default();
        for (name, value) in self.values.iter().flatten() {
            changes
                .set_whole(name, &text_of(value))
                .map_err(|problem| format!("the value of `{name}`: {problem}"))?;
        }
        Ok(Launch {
            store: store.transpose().map_err(|problem| format!("in `store`: {problem}"))?,
            input: input.transpose().map_err(|problem| format!("in `input`: {problem}"))?,
            changes,
            backward: self.backward == Some(true),
            ..Launch::default()
        })
    }
}

/// A string as it is, and a number or a list as JSON writes it.
fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
