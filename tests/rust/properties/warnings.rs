//! What the checker says must fault does fault.

use super::step_through;
use crate::support::generate::{Case, for_all};
use janus_engine::Direction;
use janus_syntax::{Code, Dialect};

#[test]
fn no_run_passes_a_delocal_that_is_called_impossible() {
    let mut warned = 0;
    for_all(&[Dialect::Extended], 300, |case| {
        let mut text = String::new();
        let mut rng = case.rng();
        for line in case.text.lines() {
            let ends_in_value =
                line.starts_with("delocal int x") && line.contains('=') && !line.contains(',');
            let is_spoilt = ends_in_value && rng.bool();
            text += &if is_spoilt { format!("{line} + 1\n") } else { format!("{line}\n") };
        }
        let case = Case { text, starts_at_end: false, ..case.clone() };
        let warnings = case.analysis().diagnostics.into_iter();
        let doomed = Vec::from_iter(warnings.filter(|found| found.code == Code::ImpossibleDelocal));
        let Some(mut machine) = case.machine() else { return };
        step_through(&mut machine, Direction::Forward, |machine| {
            let passed = machine.block_ahead(Direction::Backward);
            let range = machine.program().range(passed);
            assert!(machine.program()[passed].inverse || doomed.iter().all(|warning| warning.range != range));
        });
        warned += doomed.len();
    });
    assert!(warned > 10);
}
