//! The solver's process and pipes. Nothing here blocks for longer than it is asked to.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{self, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

/// The solver echoes this after each answer.
const END_OF_ANSWER: &str = "janus-end-of-answer";
const ANSWER_BYTES: u64 = 16 << 20;
const MEMORY_MEGABYTES: u32 = 2048;

pub(super) enum Heard {
    Answer(String),
    Nothing,
    /// The solver has closed its output, or has flooded it.
    End,
}

pub(super) struct Child {
    solver: process::Child,
    guard: Option<process::Child>,
    questions: Sender<String>,
    answers: Receiver<String>,
}

impl Child {
    /// The solver also ends itself soon after `time`, for systems that have no guard.
    pub(super) fn start(program: &Path, time: Duration) -> io::Result<Child> {
        let mut command = Command::new(program);
        command.args(["-in", "-smt2"]);
        command.arg(format!("-T:{}", time.as_secs() + 2)).arg(format!("-memory:{MEMORY_MEGABYTES}"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let guard = start_guard(&mut command);
        let mut solver = match command.spawn() {
            Ok(solver) => solver,
            Err(error) => {
                end_guard(guard);
                return Err(error);
            }
        };
        let (input, output) = (solver.stdin.take(), solver.stdout.take());
        let (questions, to_write) = mpsc::channel();
        let (read, answers) = mpsc::channel();
        let child = Child { solver, guard, questions, answers };
        let (Some(input), Some(output)) = (input, output) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        thread::Builder::new().spawn(move || write_questions(input, &to_write))?;
        thread::Builder::new().spawn(move || read_answers(output, &read))?;
        Ok(child)
    }

    /// If the solver has ended, `listen` says so.
    pub(super) fn send(&mut self, script: &str) {
        _ = self.questions.send(format!("{script}\n(echo \"{END_OF_ANSWER}\")\n"));
    }

    pub(super) fn listen(&mut self, time: Duration) -> Heard {
        match self.answers.recv_timeout(time) {
            Ok(answer) => Heard::Answer(answer),
            Err(RecvTimeoutError::Timeout) => Heard::Nothing,
            Err(RecvTimeoutError::Disconnected) => Heard::End,
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        _ = self.solver.kill();
        end_guard(self.guard.take());
        _ = self.solver.wait();
    }
}

fn write_questions(mut input: impl Write, questions: &Receiver<String>) -> io::Result<()> {
    for question in questions {
        input.write_all(question.as_bytes())?;
    }
    Ok(())
}

fn read_answers(output: impl Read, answers: &Sender<String>) -> io::Result<()> {
    let mut output = BufReader::new(output);
    let mut answer = String::new();
    loop {
        let line_start = answer.len();
        let room = ANSWER_BYTES - line_start as u64;
        if output.by_ref().take(room).read_line(&mut answer)? == 0 {
            return Ok(());
        }
        if answer[line_start..].trim().trim_matches('"') == END_OF_ANSWER {
            answer.truncate(line_start);
            answers.send(std::mem::take(&mut answer)).map_err(io::Error::other)?;
        }
    }
}

/// A busy solver does not read its input, so it would not notice that this process was killed. The guard is a
/// shell that only waits for its own input to close, and then kills its process group. That group is new: it
/// holds the guard, the solver, and whatever a solver that is a script has started.
#[cfg(unix)]
fn start_guard(solver: &mut Command) -> Option<process::Child> {
    use std::os::unix::process::CommandExt;
    let mut command = Command::new("/bin/sh");
    command.args(["-c", "read -r line; kill -s KILL 0"]).process_group(0);
    let guard = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()?;
    solver.process_group(guard.id().cast_signed());
    Some(guard)
}

#[cfg(not(unix))]
fn start_guard(_solver: &mut Command) -> Option<process::Child> {
    None
}

/// Waiting for a process closes its input first.
fn end_guard(guard: Option<process::Child>) {
    if let Some(mut guard) = guard {
        _ = guard.wait();
    }
}
