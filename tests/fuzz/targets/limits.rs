//! A run that meets a limit stops before it in all three ways of running, and can be undone. A piece of text
//! that is repeated past the nesting limit does not overflow the stack.
#![no_main]

use janus_engine::Limits;
use janus_syntax::Options;

/// More than the nesting limit.
const REPEATS: usize = 2_100;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // These leave room for a few calls, cells and entries.
    let divisor = [100_000, 1_000_000, 4_000_000][text.len() % 3];
    janus_fuzz::compare_runs(text, Limits::reduced(divisor));

    // What stands between two backticks is repeated.
    let parts: Vec<&str> = text.splitn(3, '`').collect();
    if let [before, repeated, after] = parts[..]
        && repeated.len() <= 16
    {
        let long = [before, &repeated.repeat(REPEATS), after].concat();
        let work = move || {
            let analysis = janus_analysis::analyse(&long, Options::default());
            assert_eq!(analysis.parse.syntax().to_string(), long);
            _ = janus_syntax::format(&analysis.parse);
            _ = janus_analysis::invert_program(&analysis);
            janus_fuzz::compare_runs(&long, Limits::reduced(10_000));
        };
        janus_io::spawn(work).unwrap().join().unwrap();
    }
});
