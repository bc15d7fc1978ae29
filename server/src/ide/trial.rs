//! Running the entry while the user pauses, to find the assertion that fails.

use janus_analysis::{Analysis, ProcedureId};
use janus_engine::{Bounds, Direction, Fault, FaultKind, Launch, LaunchError, Limits, Machine};
use std::ops::ControlFlow;

/// Setting up a larger program would take longer than the user pauses.
const BLOCKS: usize = 500_000;
const STEPS: u64 = 50_000_000;
/// Of a few milliseconds each; the bound for programs whose steps are slow.
const SLICES: u32 = 500;
/// A sixteenth of a real run's limits, about 100 MB.
const MEMORY_DIVISOR: usize = 16;

#[derive(Default)]
pub(crate) struct Trial {
    /// Made by the first slice.
    machine: Option<Machine>,
    slices_done: u32,
}

impl Trial {
    /// Works for a few milliseconds. It breaks when the run is over, with the fault at which the program sticks.
    pub(crate) fn advance(&mut self, analysis: &Analysis) -> ControlFlow<Option<Box<Fault>>> {
        let Some(machine) = &mut self.machine else { return self.start(analysis) };
        let steps_left = STEPS.saturating_sub(machine.step_number().unsigned_abs());
        if machine.is_at_end(Direction::Forward) || steps_left == 0 || self.slices_done == SLICES {
            return ControlFlow::Break(None);
        }
        self.slices_done += 1;
        if let Err(fault) = machine.run(Direction::Forward, Bounds::steps(steps_left)) {
            return ControlFlow::Break(worth_showing(fault));
        }
        machine.take_output();
        ControlFlow::Continue(())
    }

    fn start(&mut self, analysis: &Analysis) -> ControlFlow<Option<Box<Fault>>> {
        let Ok(entry) = analysis.program.entry(None) else { return ControlFlow::Break(None) };
        if !can_run(analysis, entry) {
            return ControlFlow::Break(None);
        }
        match Machine::new(analysis.program.clone(), entry, small_launch()) {
            Ok(machine) => {
                self.machine = Some(machine);
                ControlFlow::Continue(())
            }
            Err(LaunchError::Fault(fault)) => ControlFlow::Break(worth_showing(fault)),
            Err(LaunchError::Values(_)) => ControlFlow::Break(None),
        }
    }
}

pub(super) fn can_run(analysis: &Analysis, entry: ProcedureId) -> bool {
    analysis.program.blocks().len() <= BLOCKS && analysis.blocking_errors(Some(entry)).is_empty()
}

/// For a run that the user did not ask for.
pub(super) fn small_launch() -> Launch {
    Launch { limits: Limits::reduced(MEMORY_DIVISOR), ..Launch::default() }
}

/// Running out of budget or of input says nothing about the program, and a missing procedure is an error already.
fn worth_showing(fault: Box<Fault>) -> Option<Box<Fault>> {
    if fault.kind.is_limit() || matches!(fault.kind, FaultKind::EndOfInput | FaultKind::UndefinedProcedure) {
        return None;
    }
    Some(fault)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::Document;

    fn fault(text: &str) -> Option<&'static str> {
        let (document, mut trial) = (Document::new(text), Trial::default());
        loop {
            if let ControlFlow::Break(fault) = trial.advance(&document.analysis) {
                return fault.map(|fault| fault.kind.code());
            }
        }
    }

    #[test]
    fn a_fault_is_found() {
        assert_eq!(fault("if 1 then x += 1 fi x = 0"), Some("assertion-failed"));
        assert_eq!(fault("from i = 0 loop i += 1 until i = 3000000 i += 1 / 0"), Some("division-by-zero"));
    }

    #[test]
    fn its_own_budget_and_static_errors_are_not_reported() {
        assert_eq!(fault("call p procedure p call p"), None);
        assert_eq!(fault("from i = 0 loop i += 1 until i < 0"), None);
        assert_eq!(fault("x procedure main read x"), None);
        assert_eq!(fault("x += x"), None);
    }
}
