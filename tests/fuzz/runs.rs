//! What the targets that run programs share.

use janus_engine::Direction::{Backward, Forward};
use janus_engine::{Compiling, Launch, Limits, Machine};

const STEPS: u64 = 300;

/// Whatever the checker lets through runs the same by the rules, the portable code and machine code, and is
/// undone exactly.
pub fn compare_runs(text: &str, limits: Limits) {
    let analysis = janus_analysis::analyse(text, janus_syntax::Options::default());
    let program = &analysis.program;
    for entry in program.procedures().rev().take(2) {
        if !analysis.blocking_errors(Some(entry)).is_empty() {
            continue;
        }
        let launch = Launch { limits, input: Some(vec![1.into(), 2.into()]), ..Launch::default() };
        let Ok(start) = Machine::new(program.clone(), entry, launch) else { continue };
        let state = |machine: &Machine| {
            (machine.step_number(), machine.configuration_text().to_string(), machine.tape().clone())
        };

        let mut by_rules = start.clone();
        let fault = (0..STEPS).try_for_each(|_| by_rules.step(Forward)).err();
        let output = by_rules.take_output();
        for compiling in [Compiling::Never, Compiling::AtOnce] {
            let mut machine = start.clone();
            machine.set_compiling(compiling);
            let same_fault = machine.run_to_end(Forward, STEPS, |_| true).err();
            assert!(
                fault.is_none() || fault == same_fault,
                "{compiling:?}: {same_fault:?}, and not {fault:?}"
            );
            assert_eq!(
                (state(&machine), machine.take_output()),
                (state(&by_rules), output.clone()),
                "{compiling:?}"
            );
            machine.run_to_end(Backward, STEPS, |_| true).unwrap();
            assert_eq!(state(&machine), state(&start), "{compiling:?}");
        }
        (0..STEPS).try_for_each(|_| by_rules.step(Backward)).unwrap();
        assert_eq!(state(&by_rules), state(&start));
    }
}
