//! An SMT solver as a child process, which ends when its time is up, when it is cancelled or dropped, and when
//! this process dies.

mod child;

use child::{Child, Heard};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// How soon a cancellation is noticed.
const POLL: Duration = Duration::from_millis(10);
/// A program that is silent for this long on a trivial question is no solver.
const GREETING_PATIENCE: Duration = Duration::from_secs(5);
/// Both answers are asked for, so that a program which always says `unsat` proves nothing.
const GREETING: &str = "(push)(assert false)(check-sat)(pop)(push)(check-sat)(pop)";
const LONGEST_TIME: Duration = Duration::from_secs(7 * 24 * 3600);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SolverFailure {
    /// This question took too long, or ended the solver. The next one gets a new process.
    GaveUp,
    TimedOut,
    Cancelled,
    /// The solver is missing or broken. The text is a note for the user.
    Unusable(String),
}

/// Z3, or a program that is called like it. The process starts at the first question.
pub struct SolverProcess {
    program: PathBuf,
    deadline: Instant,
    cancelled: Arc<AtomicBool>,
    child: Option<Child>,
    /// Why the program cannot be used, once that is known.
    unusable: Option<String>,
}

impl SolverProcess {
    /// `time` counts from now. Any thread may set `cancelled`.
    pub fn new(program: impl Into<PathBuf>, time: Duration, cancelled: Arc<AtomicBool>) -> SolverProcess {
        let deadline = Instant::now() + time.min(LONGEST_TIME);
        SolverProcess { program: program.into(), deadline, cancelled, child: None, unusable: None }
    }

    /// Where `z3` is on `PATH`, if it is.
    pub fn find_z3() -> Option<PathBuf> {
        let name = format!("z3{}", std::env::consts::EXE_SUFFIX);
        let folders = std::env::var_os("PATH")?;
        // A relative entry would run a program from whatever folder the user has opened.
        let absolute = std::env::split_paths(&folders).filter(|folder| folder.is_absolute());
        absolute.map(|folder| folder.join(&name)).find(|file| file.is_file())
    }

    /// Gives the next procedure its own `time`, and a process that remembers nothing.
    pub fn restart(&mut self, time: Duration) {
        self.child = None;
        self.deadline = Instant::now() + time.min(LONGEST_TIME);
    }

    /// Zero after a cancellation too.
    pub fn time_left(&self) -> Duration {
        if self.cancelled.load(Ordering::Relaxed) {
            return Duration::ZERO;
        }
        self.deadline.saturating_duration_since(Instant::now())
    }

    /// Sends SMT-LIB commands, and returns all that the solver prints for them within `patience`.
    pub fn ask(&mut self, script: &str, patience: Duration) -> Result<String, SolverFailure> {
        if let Some(note) = &self.unusable {
            return Err(SolverFailure::Unusable(note.clone()));
        }
        let running = self.child.take();
        self.check_time()?;
        let mut child = match running {
            Some(child) => child,
            None => self.start()?,
        };
        let answer = self.exchange(&mut child, script, patience)?;
        self.child = Some(child);
        Ok(answer)
    }

    fn check_time(&self) -> Result<(), SolverFailure> {
        if self.cancelled.load(Ordering::Relaxed) {
            Err(SolverFailure::Cancelled)
        } else if Instant::now() >= self.deadline {
            Err(SolverFailure::TimedOut)
        } else {
            Ok(())
        }
    }

    fn start(&mut self) -> Result<Child, SolverFailure> {
        let mut child = match Child::start(&self.program, self.time_left()) {
            Ok(child) => child,
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                return Err(self.refuse("was not found"));
            }
            Err(error) => return Err(self.refuse(format_args!("could not be started ({error})"))),
        };
        match self.exchange(&mut child, GREETING, GREETING_PATIENCE) {
            Ok(answer) if answer.split_whitespace().eq(["unsat", "sat"]) => Ok(child),
            Ok(_) | Err(SolverFailure::GaveUp) => Err(self.refuse("does not answer as Z3 does")),
            Err(failure) => Err(failure),
        }
    }

    fn refuse(&mut self, problem: impl fmt::Display) -> SolverFailure {
        let note = unusable_note(&self.program, problem);
        self.unusable = Some(note.clone());
        SolverFailure::Unusable(note)
    }

    fn exchange(&self, child: &mut Child, script: &str, patience: Duration) -> Result<String, SolverFailure> {
        let asked = Instant::now();
        child.send(script);
        loop {
            match child.listen(POLL) {
                Heard::Answer(answer) => return Ok(answer),
                Heard::Nothing if asked.elapsed() < patience => self.check_time()?,
                Heard::Nothing | Heard::End => return self.check_time().and(Err(SolverFailure::GaveUp)),
            }
        }
    }
}

fn unusable_note(program: &Path, problem: impl fmt::Display) -> String {
    format!(
        "the solver `{}` {problem}, so contracts are only tested; install Z3 4.8 or later to prove them",
        program.display()
    )
}
