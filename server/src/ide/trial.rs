//! Running the entry while the user pauses, to find the assertion that fails.

use super::*;
use janus_engine::{Direction, Fault, FaultKind, Launch, LaunchError, Limits, Machine};

/// Setting up a larger program would take longer than the user pauses.
const BLOCKS: usize = 500_000;
const STEPS: u64 = 50_000_000;
/// Of a few milliseconds each; the bound for programs whose steps are slow.
const SLICES: u32 = 500;
/// A sixteenth of a real run's limits, about 100 MB.
const MEMORY_DIVISOR: usize = 16;

pub(super) fn can_run(analysis: &Analysis, entry: ProcedureId) -> bool {
    analysis.program.blocks().len() <= BLOCKS && analysis.blocking_errors(Some(entry)).is_empty()
}

/// The fault at which the program sticks. Running out of budget or of input says nothing about the program.
pub(crate) fn trial(analysis: &Analysis, is_wanted: impl Fn() -> bool) -> Option<Box<Fault>> {
    let entry = analysis.program.entry(None).ok().filter(|&entry| can_run(analysis, entry))?;
    let launch = Launch { limits: Limits::reduced(MEMORY_DIVISOR), ..Launch::default() };
    let mut slices = 0..SLICES;
    let fault = match Machine::new(analysis.program.clone(), entry, launch) {
        Ok(mut machine) => {
            let between = |machine: &mut Machine| {
                machine.take_output();
                slices.next().is_some() && is_wanted()
            };
            machine.run_to_end(Direction::Forward, STEPS, between).err()?
        }
        Err(LaunchError::Fault(fault)) => fault,
        Err(LaunchError::Values(_)) => return None,
    };
    let is_news = !fault.kind.is_limit()
        && !matches!(fault.kind, FaultKind::EndOfInput | FaultKind::UndefinedProcedure);
    is_news.then_some(fault)
}
