//! `janus run` against native code, in both directions and all dialects.

use crate::{JANUS, fastest, native, timed};
use serde_json::Value;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

pub(crate) struct Workload {
    pub name: &'static str,
    size: i64,
    native: fn(i64) -> i64,
    core: &'static str,
    /// What the classic form declares; the rest of it is the core form.
    globals: &'static str,
    extended: &'static str,
}

macro_rules! workload {
    ($name:ident, $size:expr, $globals:expr) => {
        Workload {
            name: stringify!($name),
            size: $size,
            native: native::$name,
            core: include_str!(concat!("programs/", stringify!($name), ".janus")),
            globals: $globals,
            extended: include_str!(concat!("programs/", stringify!($name), ".ja")),
        }
    };
}

pub(crate) const WORKLOADS: [Workload; 3] = [
    workload!(branches, 30_000_000, "n i total"),
    workload!(arrays, 60_000, "n round total k left[256] right[256]"),
    workload!(recursion, 44, "stairs total"),
];

impl Workload {
    pub(crate) fn extended(&self) -> String {
        self.extended.replace("SIZE", &self.size.to_string())
    }

    /// In the extended, core and classic dialects.
    fn files(&self, folder: &Path) -> [PathBuf; 3] {
        let core = self.core.replace("SIZE", &self.size.to_string());
        let classic = format!("{}\nprocedure main\n{core}", self.globals);
        [("extended", self.extended()), ("core", core), ("classic", classic)]
            .map(|(dialect, text)| save(folder, &format!("{}-{dialect}.ja", self.name), &text))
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
        "\n| program | ns a step | ÷ native | backward ÷ forward | core ÷ extended | classic ÷ extended |\n|---|---|---|---|---|---|"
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
            forward.chain([native, backward]).collect()
        });
        let [extended, core, classic, native, backward] = times[..] else { unreachable!() };
        let nanoseconds = extended * 1e9 / result["steps"].as_f64().unwrap();
        let [backward, core, classic] = [backward, core, classic].map(|time| time / extended);
        println!(
            "| {} | {nanoseconds:.1} | {:.1} | {backward:.2} | {core:.2} | {classic:.2} |",
            workload.name,
            extended / native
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
