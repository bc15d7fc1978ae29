//! `cargo bench` prints the figures of `docs/performance.md`, as ratios within one run.
//!
//! `cargo bench -- --peer 'COMMAND {}'` also times another interpreter; `{}` is a program in the extended
//! dialect. Other arguments choose among the parts `run`, `debug`, `edit` and `verify`.

mod client;
mod debugging;
mod editing;
mod native;
mod running;
mod verifying;

use std::time::{Duration, Instant};

const JANUS: &str = env!("CARGO_BIN_EXE_janus");
const ROUNDS: usize = 7;

fn main() {
    let (mut peers, mut parts) = (Vec::new(), Vec::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--peer" => peers.push(arguments.next().expect("a command after --peer")),
            "--bench" => {}
            "run" | "debug" | "edit" | "verify" => parts.push(argument),
            _ => panic!("`{argument}` is not `--peer`, `run`, `debug`, `edit` or `verify`"),
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let wanted = |part: &str| parts.is_empty() || parts.iter().any(|wanted| wanted == part);
    if wanted("run") {
        running::report(folder.path(), &peers);
    }
    if wanted("debug") {
        debugging::report(folder.path());
    }
    if wanted("edit") {
        editing::report();
    }
    if wanted("verify") {
        verifying::report(folder.path());
    }
}

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// The least of each time that `round` gives. A round holds all that is compared, so that a busy spell hits all alike.
fn fastest(mut round: impl FnMut() -> Vec<Duration>) -> Vec<f64> {
    let least =
        (0..ROUNDS).map(|_| round()).reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect());
    least.unwrap().iter().map(Duration::as_secs_f64).collect()
}
