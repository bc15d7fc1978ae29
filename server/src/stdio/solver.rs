//! The solver that the settings name.

use crate::ProofAttempt;
use janus_io::SolverProcess;
use janus_verifier::{SolverError, Verification};
use std::path::{Path, PathBuf};

/// The error is a note for the user.
pub(super) fn prove(verification: &mut Verification, attempt: &ProofAttempt) -> Result<(), String> {
    let Some(program) = program(&attempt.solver)? else { return Ok(()) };
    let mut solver = SolverProcess::new(program, attempt.time, attempt.cancelled.clone());
    match verification.prove(&mut solver) {
        Err(SolverError::Unusable(note)) => Err(note),
        // The report says what became of the proof.
        Ok(()) | Err(SolverError::GaveUp | SolverError::TimedOut | SolverError::Cancelled) => Ok(()),
    }
}

/// Nothing if the user wants no solver.
fn program(setting: &str) -> Result<Option<PathBuf>, String> {
    match setting {
        "none" => Ok(None),
        "" | "z3" => SolverProcess::find_z3().map(Some).ok_or_else(|| {
            "`z3` is not on PATH, so contracts are only tested; install Z3 4.8 or later to prove them, \
             or set `janus.solver` to its path or to `none`"
                .to_owned()
        }),
        path if Path::new(path).is_absolute() => Ok(Some(path.into())),
        // It would name a program in whatever folder the user has opened.
        relative => Err(format!(
            "`janus.solver` is `{relative}`, so contracts are only tested; set it to `z3`, `none` or an absolute path"
        )),
    }
}
