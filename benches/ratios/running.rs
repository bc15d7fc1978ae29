//! `janus run` against native code, in both directions and all dialects.

use crate::{JANUS, fastest, native, timed};
use janus_engine::{Compiling, Direction, Launch, Machine};
use serde_json::Value;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

pub(crate) struct Workload {
    pub name: &'static str,
    size: i64,
    native: fn(i64) -> i64,
    extended: &'static str,
    /// If it can be written in core: that text, and the globals that make it a classic program.
    core: Option<(&'static str, &'static str)>,
}

macro_rules! workload {
    ($name:ident, $size:expr, $core:expr) => {
        Workload {
            name: stringify!($name),
            size: $size,
            native: native::$name,
            extended: include_str!(concat!("programs/", stringify!($name), ".ja")),
            core: $core,
        }
    };
}

pub(crate) const WORKLOADS: [Workload; 6] = [
    workload!(branches, 100_000_000, Some((include_str!("programs/branches.janus"), "n i total"))),
    workload!(
        arrays,
        100_000,
        Some((include_str!("programs/arrays.janus"), "n round total k left[256] right[256]"))
    ),
    workload!(recursion, 46, Some((include_str!("programs/recursion.janus"), "stairs total"))),
    workload!(stacks, 30_000, None),
    workload!(widths, 40_000_000, None),
    workload!(matrices, 8_000, None),
];

impl Workload {
    pub(crate) fn extended(&self) -> String {
        self.extended.replace("SIZE", &self.size.to_string())
    }

    /// In the extended dialect, and then perhaps in core and classic.
    fn files(&self, folder: &Path) -> Vec<PathBuf> {
        let mut texts = vec![("extended", self.extended())];
        if let Some((core, globals)) = self.core {
            let core = core.replace("SIZE", &self.size.to_string());
            texts.extend([("core", core.clone()), ("classic", format!("{globals}\nprocedure main\n{core}"))]);
        }
        texts
            .iter()
            .map(|(dialect, text)| save(folder, &format!("{}-{dialect}.ja", self.name), text))
            .collect()
    }

    /// The nanoseconds that a step takes without machine code.
    fn portable_step(&self) -> f64 {
        const STEPS: u64 = 20_000_000;
        let program = janus_analysis::analyse(&self.extended(), janus_syntax::Options::default()).program;
        let entry = program.entry(None).unwrap();
        let time = fastest(|| {
            let mut machine = Machine::new(program.clone(), entry, Launch::default()).unwrap();
            machine.set_compiling(Compiling::Never);
            let time = timed(|| _ = machine.run_to_end(Direction::Forward, STEPS, |_| true));
            assert_eq!(machine.step_number(), STEPS as i64);
            vec![time]
        });
        time[0] * 1e9 / STEPS as f64
    }
}

pub(crate) fn save(folder: &Path, name: &str, text: &str) -> PathBuf {
    std::fs::write(folder.join(name), text).unwrap();
    folder.join(name)
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

pub(crate) fn run(file: &Path, flags: &[&str]) -> Value {
    serde_json::from_str(&output(Command::new(JANUS).args(["run", "--json"]).arg(file).args(flags))).unwrap()
}

pub(crate) fn report(folder: &Path, peers: &[String]) {
    println!(
        "\n| program | ns a step | ÷ native | backward ÷ forward | portable ÷ native | core ÷ extended | classic ÷ extended |\n|---|---|---|---|---|---|---|"
    );
    let mut peer_lines = Vec::new();
    for workload in WORKLOADS {
        let (files, total) = (workload.files(folder), (workload.native)(workload.size));
        let result = run(&files[0], &[]);
        let store = save(folder, "final.json", &result.to_string());
        let times = fastest(|| {
            let forward =
                files.iter().map(|file| timed(|| assert_eq!(run(file, &[])["store"]["total"], total)));
            let native = timed(|| _ = black_box((workload.native)(black_box(workload.size))));
            let backward = timed(|| {
                assert_eq!(
                    run(&files[0], &["--backward", "--store", store.to_str().unwrap()])["steps"],
                    result["steps"]
                )
            });
            [native, backward].into_iter().chain(forward).collect()
        });
        let [native, backward, extended, ref others @ ..] = times[..] else { unreachable!() };
        let steps = result["steps"].as_f64().unwrap();
        let portable = workload.portable_step() * steps / 1e9;
        let [core, classic] = [0, 1].map(|dialect| {
            others.get(dialect).map_or(String::new(), |time| format!("{:.2}", time / extended))
        });
        println!(
            "| {} | {:.2} | {:.1} | {:.2} | {:.0} | {core} | {classic} |",
            workload.name,
            extended * 1e9 / steps,
            extended / native,
            backward / extended,
            portable / native
        );
        for peer in peers {
            let mut words =
                peer.split_whitespace().map(|word| word.replace("{}", files[0].to_str().unwrap()));
            let mut command = Command::new(words.next().expect("a command after --peer"));
            command.args(words);
            let once = |_| {
                timed(|| {
                    assert!(
                        output(&mut command).contains(&total.to_string()),
                        "`{peer}` does not print the total"
                    )
                })
            };
            let time = (0..2).map(once).min().unwrap().as_secs_f64();
            peer_lines.push(format!(
                "`{peer}` on {}: {:.0} × native, {:.1} × janus",
                workload.name,
                time / native,
                time / extended
            ));
        }
    }
    peer_lines.iter().for_each(|line| println!("{line}"));
}
