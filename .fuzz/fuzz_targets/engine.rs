//! Whatever the checker lets through runs the same by the rules and by the compiled code, and is undone exactly.
#![no_main]

use janus_engine::Direction::{Backward, Forward};
use janus_engine::{Launch, Limits, Machine};

const STEPS: u64 = 300;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let analysis = janus_analysis::analyse(text, janus_syntax::Options::default());
    let program = &analysis.program;
    janus_analysis::graph::svg(program, &program.bodies().collect::<Vec<_>>());
    for entry in
        program.procedures().take(3).filter(|&entry| analysis.blocking_errors(Some(entry)).is_empty())
    {
        let launch = Launch {
            limits: Limits::reduced(10_000),
            input: Some(vec![1.into(), 2.into()]),
            ..Launch::default()
        };
        let [Ok(mut by_rules), Ok(mut by_code)] =
            [launch.clone(), launch].map(|launch| Machine::new(program.clone(), entry, launch))
        else {
            continue;
        };
        let state = |machine: &Machine| {
            (machine.step_number(), machine.configuration_text().to_string(), machine.tape().clone())
        };
        let first = state(&by_rules);
        let fault = (0..STEPS).try_for_each(|_| by_rules.step(Forward)).err();
        let same_fault = by_code.run_to_end(Forward, STEPS, |_| true).err();
        assert!(fault.is_none() || fault == same_fault);
        assert_eq!((state(&by_code), by_code.take_output()), (state(&by_rules), by_rules.take_output()));
        (0..STEPS).try_for_each(|_| by_rules.step(Backward)).unwrap();
        by_code.run_to_end(Backward, STEPS, |_| true).unwrap();
        assert_eq!([state(&by_rules), state(&by_code)], [first.clone(), first]);
    }
});
