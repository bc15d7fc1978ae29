//! The three ways of running agree, in both directions.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| janus_fuzz::compare_runs(
    text,
    janus_engine::Limits::reduced(10_000)
));
