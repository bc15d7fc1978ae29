//! `janus run`, and what `janus trace` shares with it.

use crate::arguments::{RunArguments, Semantics};
use crate::interrupt::Supervisor;
use crate::report::Problem;
use crate::source::{Source, is_standard_input};
use crate::{Failure, Outcome};
use janus_analysis::ProcedureId;
use janus_engine::reference::{self, Line};
use janus_engine::{Direction, Fault, FaultKind, Launch, LaunchError, Machine, StoreValues};
use janus_syntax::Dialect;
use serde_json::Value;
use std::io::Write;

/// What `--json` may hold back until the run ends.
const CAPTURED_BYTES: usize = 64 << 20;
/// A failed run shows a store of at most this many words.
const SHOWN_STORE: usize = 200;
/// Writing a store that has run away could take minutes, so after a limit one of more words is left out.
const CUT_SHORT_STORE: usize = 1 << 21;
const SHOWN_CALLS: usize = 8;

pub(crate) struct Session<'a> {
    pub arguments: &'a RunArguments,
    pub machine: Machine,
    pub direction: Direction,
    pub supervisor: Supervisor,
    entry: ProcedureId,
}

pub(crate) fn run(arguments: &RunArguments, out: &mut impl Write) -> Outcome {
    let source = match Source::read(&arguments.file) {
        Err(Failure::Aborted(message)) if arguments.json => {
            return refuse_json(&Problem::too_large_json(message), out);
        }
        source => source?,
    };
    let mut session = match Session::start(arguments, &source, true)? {
        Ok(session) => session,
        Err(problems) if arguments.json => return refuse_json(&problems[0].json(&source.lines), out),
        Err(problems) => return refuse(&problems, &source),
    };
    let mut captured = String::new();
    let (steps, result) = match arguments.semantics {
        Semantics::Reversible => session.run(out, arguments.json.then_some(&mut captured))?,
        _ => session.run_reference(None),
    };
    session.supervisor.clear();
    let machine = &session.machine;
    if arguments.json {
        if result.as_ref().is_err_and(|fault| fault.kind.is_limit()) && machine.store_size() > CUT_SHORT_STORE
        {
            write!(out, r#"{{"store": {{}}, "storeOmitted": true"#)?;
        } else {
            write!(out, r#"{{"store": {}"#, machine.store_json())?;
        }
        write!(out, r#", "steps": {steps}, "output": {}"#, Value::from(captured))?;
        machine.tape().json().map_or(Ok(()), |tape| write!(out, r#", "tape": {tape}"#))?;
        if let Err(fault) = &result {
            write!(out, r#", "error": {}"#, Problem::from(&**fault).json(&source.lines))?;
        }
        writeln!(out, "}}")?;
    } else if let Err(fault) = &result {
        session.describe(fault, steps, &source).print_to_stderr(&source);
    } else {
        write!(out, "{}", machine.store_listing())?;
    }
    result.map_err(|fault| failure(&fault))
}

pub(crate) fn refuse(problems: &[Problem], source: &Source) -> Outcome {
    crate::report::print_first_errors(problems, source);
    Err(Failure::Program)
}

fn refuse_json(error: &Value, out: &mut impl Write) -> Outcome {
    writeln!(out, r#"{{"store": {{}}, "steps": 0, "output": "", "error": {error}}}"#)?;
    Err(Failure::Program)
}

pub(crate) fn failure(fault: &Fault) -> Failure {
    if fault.kind == FaultKind::Interrupted { Failure::Interrupted } else { Failure::Program }
}

type Ending = (u64, Result<(), Box<Fault>>);

impl<'a> Session<'a> {
    /// The inner error is what is wrong with the program; there is at least one problem in it.
    pub(crate) fn start(
        arguments: &'a RunArguments,
        source: &Source,
        shows_progress: bool,
    ) -> Result<Result<Self, Vec<Problem>>, Failure> {
        let launch = launch(arguments)?;
        let analysis = janus_analysis::analyse(&source.file.text, arguments.language.options());
        let program = analysis.program.clone();
        let entry = program.entry(arguments.entry.as_deref());
        let errors = analysis.blocking_errors(entry.clone().ok());
        drop(analysis);
        let entry = match entry {
            _ if !errors.is_empty() => return Ok(Err(errors.iter().map(Problem::from).collect())),
            Ok(entry) => entry,
            Err(message) if arguments.entry.is_some() => return Err(Failure::Usage(message)),
            Err(message) => return Ok(Err(vec![Problem::of_file("no-entry", message)])),
        };
        if arguments.semantics != Semantics::Reversible && program.dialect != Dialect::Core {
            let message = format!(
                "the paper's reference semantics are for the core dialect, and {} is {}",
                source.name, program.dialect
            );
            return Err(Failure::Usage(message));
        }
        if program[entry].is_main_body
            && program.body(entry, false).statements.is_empty()
            && let Some(last) = program.procedures().rfind(|&id| id != entry)
        {
            _ = writeln!(
                std::io::stderr(),
                "note: nothing runs, since there is no statement before the first procedure; \
                 add a first line such as `call {name}`, or use `--entry {name}`",
                name = program[last].name
            );
        }
        let direction = if arguments.backward { Direction::Backward } else { Direction::Forward };
        match Machine::new(program, entry, launch) {
            Ok(machine) => Ok(Ok(Session {
                arguments,
                machine,
                direction,
                entry,
                supervisor: Supervisor::start(shows_progress),
            })),
            Err(LaunchError::Fault(fault)) => Ok(Err(vec![Problem::from(&*fault)])),
            Err(LaunchError::Values(message)) => Err(Failure::Usage(message)),
        }
    }

    pub(crate) fn max_steps(&self) -> u64 {
        self.arguments.max_steps.unwrap_or(u64::MAX)
    }

    fn run(&mut self, out: &mut impl Write, mut captured: Option<&mut String>) -> std::io::Result<Ending> {
        let (mut written, max_steps) = (Ok(()), self.max_steps());
        let Session { machine, supervisor, direction, .. } = self;
        let mut between = |machine: &mut Machine| {
            let output = machine.take_output();
            let has_room = match &mut captured {
                Some(captured) => {
                    captured.push_str(&output);
                    captured.len() <= CAPTURED_BYTES
                }
                None if output.is_empty() => true,
                None => {
                    supervisor.clear();
                    written = out.write_all(output.as_bytes()).and_then(|()| out.flush());
                    written.is_ok()
                }
            };
            has_room && supervisor.proceed(machine.step_number().unsigned_abs())
        };
        let mut result = machine.run_to_end(*direction, max_steps, &mut between);
        if result.is_err() {
            between(machine);
        }
        written?;
        if result.is_ok() && !machine.is_at_end(*direction) {
            result = Err(self.cut_short(self.direction));
        }
        Ok((self.machine.step_number().unsigned_abs(), result))
    }

    /// Why a run that had neither ended nor failed was stopped.
    pub(crate) fn cut_short(&self, direction: Direction) -> Box<Fault> {
        let range = self.machine.program().range(self.machine.block_ahead(direction));
        if self.supervisor.is_interrupted() {
            return Fault::interrupted(range, self.machine.step_number().unsigned_abs());
        }
        let reason = format!(
            "the output is past the limit of {} MiB for `--json`; run without it",
            CAPTURED_BYTES >> 20
        );
        Fault::new(FaultKind::OutputLimit, range, reason)
    }

    pub(crate) fn run_reference(&mut self, trace: Option<&mut dyn FnMut(Line) -> bool>) -> Ending {
        let (is_big_step, max_steps) = (self.arguments.semantics == Semantics::BigStep, self.max_steps());
        let semantics =
            if is_big_step { reference::Semantics::BigStep } else { reference::Semantics::SmallStep };
        let wanted = std::cell::Cell::new(true);
        let mut trace = trace.map(|trace| |line| wanted.set(wanted.get() && trace(line)));
        let proceed =
            &mut |steps: u64| wanted.get() && (!steps.is_multiple_of(256) || self.supervisor.proceed(steps));
        let trace = trace.as_mut().map(|trace| trace as &mut dyn FnMut(Line));
        reference::Run { semantics, entry: self.entry, max_steps, trace, proceed }.on(&mut self.machine)
    }

    /// The fault with the calls that led to it, and the store if that is small.
    pub(crate) fn describe(&self, fault: &Fault, steps: u64, source: &Source) -> Problem {
        let (machine, program) = (&self.machine, self.machine.program());
        let mut problem = Problem::from(fault);
        for depth in (0..machine.depth()).rev().take(SHOWN_CALLS) {
            let call = program[machine.frame_edge(depth)].to;
            let (line, _) = source.lines.line_and_column(program.range(call).start());
            problem.notes.push(format!(
                "within `{}` in {}, line {line}",
                program.text(call),
                program.title(program.body_of(call))
            ));
        }
        if machine.depth() > SHOWN_CALLS {
            problem.notes.push(format!("within {} more calls", machine.depth() - SHOWN_CALLS));
        }
        let store = if machine.store_size() <= SHOWN_STORE {
            machine.store_listing().to_string()
        } else {
            String::new()
        };
        let store =
            if store.is_empty() { store } else { format!(", with {}", store.trim_end().replace('\n', ", ")) };
        problem.notes.push(format!("after {steps} step{}{store}", if steps == 1 { "" } else { "s" }));
        problem
    }
}

fn launch(arguments: &RunArguments) -> Result<Launch, Failure> {
    if arguments.backward && arguments.semantics != Semantics::Reversible {
        return Err(Failure::Usage("only the reversible semantics has backward rules".to_owned()));
    }
    let mut launch = Launch { backward: arguments.backward, ..Launch::default() };
    if let Some(path) = &arguments.store {
        if is_standard_input(path) && is_standard_input(&arguments.file) {
            return Err(Failure::Usage(
                "the program and the store cannot both come from standard input".to_owned(),
            ));
        }
        let store = StoreValues::from_json(&janus_io::read_json(path)?);
        launch.store =
            Some(store.map_err(|problem| Failure::Usage(format!("{}: {problem}", path.display())))?);
    }
    for assignment in &arguments.value {
        let wrong = |problem: &str| Failure::Usage(format!("--value {assignment}: {problem}"));
        let (name, text) = assignment
            .split_once('=')
            .ok_or_else(|| wrong("write a variable, `=` and a value, as in `a={3, 1, 2}`"))?;
        launch.changes.set_whole(name, text).map_err(|problem| wrong(&problem))?;
    }
    for assignment in &arguments.set {
        launch
            .changes
            .set(assignment)
            .map_err(|problem| Failure::Usage(format!("--set {assignment}: {problem}")))?;
    }
    let input = arguments.input.as_deref().map(janus_engine::parse_integers).transpose();
    launch.input = input.map_err(|problem| Failure::Usage(format!("--input: {problem}")))?;
    Ok(launch)
}
