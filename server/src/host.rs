//! What the server needs from the place where it runs.

use janus_verifier::Verification;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;
use tower_lsp::lsp_types::Url;

/// Time, threads, files and processes. A host that has only a clock, like a web worker, implements only
/// [`Host::now`].
pub trait Host: Send + Sync + 'static {
    /// The time since some fixed moment. It never falls.
    fn now(&self) -> Duration;

    /// Takes a job to another thread. A job that is given back is done by [`crate::Server::poll`], a slice a call.
    fn offload(&self, job: Job) -> Option<Job> {
        Some(job)
    }

    /// Whether [`Host::offload`] takes jobs, so that a long slice holds nothing up.
    fn has_threads(&self) -> bool {
        false
    }

    /// Asks for a call of [`crate::Server::poll`], since an offloaded job has finished. It comes from any thread.
    fn wake(&self) {}

    /// The Janus files under `folders` with their texts, except the `open` ones. It is called inside a job.
    fn closed_files(&self, _folders: &[Url], _open: &[Url]) -> Box<dyn Iterator<Item = (Url, String)>> {
        Box::new(std::iter::empty())
    }

    /// Whether the process with this id is still there. The server ends when its client's process has.
    fn is_running(&self, _process: u32) -> bool {
        true
    }

    /// Tries a proof, after the search. It is called inside a job. The error is a note about the solver.
    fn prove(&self, _verification: &mut Verification, _attempt: &ProofAttempt) -> Result<(), String> {
        Ok(())
    }
}

pub struct ProofAttempt {
    /// The setting `janus.solver`.
    pub solver: String,
    pub time: Duration,
    /// Once this is set, the solver must end.
    pub cancelled: Arc<AtomicBool>,
}

/// Work that may take a while. It needs a stack of [`janus_syntax::limits::THREAD_STACK_BYTES`].
pub struct Job {
    pub(crate) urgency: Urgency,
    /// Does the next part, and breaks when nothing is left.
    pub(crate) slice: Box<dyn FnMut() -> ControlFlow<()> + Send>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// The user is waiting for it.
    Awaited,
    /// It may take seconds, and must not hold up the others.
    Background,
}

impl Job {
    pub fn urgency(&self) -> Urgency {
        self.urgency
    }

    /// Does all of it. It ends early if its result is no longer wanted.
    pub fn finish(mut self) {
        while (self.slice)().is_continue() {}
    }
}
