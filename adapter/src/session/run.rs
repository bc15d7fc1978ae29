//! Loading a program, as the launch arguments say.

use crate::debugger::Debugger;
use crate::debugger::moves::Beginning;
use crate::protocol::requests::{LaunchArguments, StartAt};
use crate::{File, Host};
use janus_engine::{Direction, Launch, LaunchError, Machine, StoreValues};
use janus_io::TextFile;
use janus_syntax::{Diagnostic, Lines, Options, TextRange};
use serde_json::Value;

/// How much of an error the one line of a failed launch quotes.
const QUOTED_CHARACTERS: usize = 160;

pub(super) struct Run {
    pub debugger: Debugger,
    pub file: File,
    pub arguments: LaunchArguments,
    /// The first line, from 0, at which the client's text may differ from the one that runs.
    pub first_edited_line: Option<u32>,
}

/// Why a program could not be launched.
pub(super) struct Refusal {
    /// One line, for a dialog.
    pub summary: String,
    /// For the console.
    pub details: String,
}

impl From<String> for Refusal {
    fn from(problem: String) -> Refusal {
        Refusal { details: problem.clone(), summary: problem }
    }
}

impl Run {
    pub(super) fn load(host: &dyn Host, arguments: LaunchArguments) -> Result<Run, Refusal> {
        let file = host.locate(arguments.cwd.as_deref(), &arguments.program)?;
        let text = read_program(host, &file)?;
        let analysis = janus_analysis::analyse(&text, options(&arguments)?);
        let entry = analysis.program.entry(arguments.entry.as_deref().filter(|name| !name.is_empty()));
        let errors = analysis.blocking_errors(entry.clone().ok());
        if !errors.is_empty() {
            return Err(refuse(&file, &Lines::new(&text), &errors));
        }
        let machine =
            Machine::new(analysis.program, entry?, launch(host, &arguments)?).map_err(
                |error| match error {
                    LaunchError::Fault(fault) => {
                        let place = position(&file.path, &Lines::new(&text), fault.range);
                        format!("{place}: {} [{}]", fault.message(), fault.kind.code())
                    }
                    LaunchError::Values(problem) => problem,
                },
            )?;
        Ok(Run { debugger: Debugger::new(machine), file, arguments, first_edited_line: None })
    }

    /// The program as it was loaded.
    pub(super) fn text(&self) -> &str {
        &self.debugger.machine.program().source
    }

    pub(super) fn is_debugged(&self) -> bool {
        self.arguments.no_debug != Some(true)
    }

    pub(super) fn beginning(&self) -> Beginning {
        let is_backward = self.arguments.backward == Some(true);
        if !self.is_debugged() {
            Beginning::RunToEnd(if is_backward { Direction::Backward } else { Direction::Forward })
        } else if is_backward {
            Beginning::AtEnd
        } else if self.arguments.start_at == Some(StartAt::End) {
            Beginning::RunToEnd(Direction::Forward)
        } else if let Some(StartAt::Step(step)) = self.arguments.start_at {
            Beginning::RunToStep { step, failure: self.arguments.failure.clone() }
        } else if self.arguments.stop_on_entry == Some(true) {
            Beginning::Stop
        } else {
            Beginning::Continue
        }
    }

    /// Whether a line, from 0, may now hold other text than the run has there.
    pub(super) fn is_edited_at(&self, line: u32) -> bool {
        self.first_edited_line.is_some_and(|edited| line >= edited)
    }
}

pub(super) fn read_program(host: &dyn Host, file: &File) -> Result<String, String> {
    let bytes = read(host, file, janus_syntax::limits::FILE_BYTES)?;
    Ok(TextFile::decode(&file.path, &bytes).map_err(|error| error.to_string())?.text)
}

fn read(host: &dyn Host, file: &File, limit: usize) -> Result<Vec<u8>, String> {
    host.read(file, limit).map_err(|problem| format!("cannot read {}: {problem}", file.path))
}

fn options(arguments: &LaunchArguments) -> Result<Options, String> {
    Ok(Options {
        dialect: arguments.dialect.as_deref().map(str::parse).transpose()?,
        ints: arguments.ints.as_ref().map(|ints| text_of(ints).parse()).transpose()?,
    })
}

fn launch(host: &dyn Host, arguments: &LaunchArguments) -> Result<Launch, String> {
    let mut launch =
        Launch { backward: arguments.backward == Some(true), limits: host.limits(), ..Launch::default() };
    if let Some(given) = &arguments.store {
        let values = store(host, arguments.cwd.as_deref(), given);
        launch.store = Some(values.map_err(|problem| format!("in `store`: {problem}"))?);
    }
    for (name, value) in arguments.values.iter().flatten() {
        launch
            .changes
            .set_whole(name, &text_of(value))
            .map_err(|problem| format!("the value of `{name}`: {problem}"))?;
    }
    if let Some(input) = &arguments.input {
        let tape = janus_engine::parse_integers(&text_of(input).replace(['[', ']', '{', '}', '"'], " "));
        launch.input = Some(tape.map_err(|problem| format!("in `input`: {problem}"))?);
    }
    Ok(launch)
}

/// A store is given as an object, or as the name of a file that has one.
fn store(host: &dyn Host, folder: Option<&str>, given: &Value) -> Result<StoreValues, String> {
    let Value::String(name) = given else { return StoreValues::from_json(given) };
    let file = host.locate(folder, name)?;
    let json = janus_io::decode_json(&file.path, &read(host, &file, janus_io::JSON_BYTES)?);
    StoreValues::from_json(&json.map_err(|error| error.to_string())?)
}

/// A string as it is, and a number or a list as JSON writes it.
fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// `errors` is not empty.
fn refuse(file: &File, lines: &Lines, errors: &[Diagnostic]) -> Refusal {
    let mut details = "The program has errors:".to_owned();
    for error in errors {
        details += &format!(
            "\n{}: {} [{}]",
            position(&file.path, lines, error.range),
            error.message,
            error.code.name()
        );
    }
    let first = &errors[0];
    let first_line = first.message.lines().next().unwrap_or_default();
    let mut message: String = first_line.chars().take(QUOTED_CHARACTERS).collect();
    if message != first.message {
        message.push('…');
    }
    let place = position(&file.name, lines, first.range);
    let mut summary = format!("The program has errors. {place}: {message} [{}]", first.code.name());
    if errors.len() > 1 {
        summary += &format!(" (and {} more)", errors.len() - 1);
    }
    Refusal { summary, details }
}

fn position(name: &str, lines: &Lines, range: TextRange) -> String {
    let (line, column) = lines.line_and_column(range.start());
    format!("{name}:{line}:{column}")
}
