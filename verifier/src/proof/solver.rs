//! What the prover needs of its host: a solver, and the time that is left.

use std::time::Duration;

/// Z3, spoken to in SMT-LIB.
pub trait Solver {
    /// All that the solver prints for these commands. No script relies on an earlier one.
    fn ask(&mut self, script: &str, patience: Duration) -> Result<String, SolverError>;

    /// Zero after a cancellation too.
    fn time_left(&self) -> Duration;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SolverError {
    /// This question took longer than its patience. Others may still be asked.
    GaveUp,
    TimedOut,
    Cancelled,
    /// The solver is missing or broken. The text is a note for the user.
    Unusable(String),
}

#[cfg(not(target_arch = "wasm32"))]
impl Solver for janus_io::SolverProcess {
    fn ask(&mut self, script: &str, patience: Duration) -> Result<String, SolverError> {
        use janus_io::SolverFailure;
        janus_io::SolverProcess::ask(self, script, patience).map_err(|failure| match failure {
            SolverFailure::GaveUp => SolverError::GaveUp,
            SolverFailure::TimedOut => SolverError::TimedOut,
            SolverFailure::Cancelled => SolverError::Cancelled,
            SolverFailure::Unusable(note) => SolverError::Unusable(note),
        })
    }

    fn time_left(&self) -> Duration {
        janus_io::SolverProcess::time_left(self)
    }
}
