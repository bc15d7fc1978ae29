//! Every public Rust item of version 0.1.0, as a program written against that version may use it: by its path,
//! with its signature and its traits, and each struct as a literal and as a pattern with all its fields.
//!
//! The check is that this compiles, so none of the `check_` functions is called. Never edit a line here to
//! make it compile: give the item a re-export or a forwarder. An enum may gain variants.

#![allow(dead_code, clippy::type_complexity, reason = "signatures are written out, and only compiled")]

mod analysis;
mod engine;
mod io;
mod syntax;

use janus_analysis::analyse;
use janus_engine::{Direction, Launch, Machine};
use janus_syntax::Options;
use std::io::{Read, Write};

macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {{
        fn check<T: $($traits)+>() {}
        check::<$type>();
    }};
}

macro_rules! variants {
    ($type:ty: $($variant:ident),+) => {
        $(let _: $type = <$type>::$variant;)+
    };
}

use {implements, variants};

fn check_server(input: impl Read + Send + 'static, output: impl Write) -> Result<(), String> {
    janus_server::serve(input, output)
}

fn check_adapter(input: impl Read + Send + 'static, output: impl Write) -> std::io::Result<()> {
    janus_adapter::serve(input, output)
}

#[test]
fn a_program_runs_there_and_back_through_the_released_items() {
    let analysis = analyse("x += 3 y += x * x", Options { dialect: None, ints: None });
    let entry = analysis.program.entry(None).unwrap();
    let mut machine = Machine::new(analysis.program, entry, Launch::default()).unwrap();
    machine.run_to_end(Direction::Forward, u64::MAX, |_| true).unwrap();
    assert_eq!(machine.store_listing().to_string(), "x = 3\ny = 9\n");
    machine.run_to_end(Direction::Backward, u64::MAX, |_| true).unwrap();
    assert_eq!(machine.store_listing().to_string(), "x = 0\ny = 0\n");
}
