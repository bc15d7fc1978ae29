//! The adapter against `janus run`; its memory; and how soon it answers.

use crate::client::{Client, compare_memory};
use crate::running::{WORKLOADS, run, save};
use crate::{fastest, timed};
use serde_json::{Value, json};
use std::path::Path;
use std::time::Duration;

struct Debugger(Client);

impl Debugger {
    fn launch(program: &Path) -> Debugger {
        let mut debugger = Debugger(Client::start("dap"));
        debugger.request("initialize", json!({"adapterID": "janus"}));
        debugger.request("launch", json!({"program": program, "stopOnEntry": true}));
        debugger.go("configurationDone", json!({}), "entry");
        debugger
    }

    fn request(&mut self, command: &str, arguments: Value) -> Value {
        self.0.send(&json!({"seq": 1, "type": "request", "command": command, "arguments": arguments}));
        let mut response = self.0.wait(|message| message["type"] == "response");
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    /// The time to the stop and the configuration that follows it.
    fn go(&mut self, command: &str, arguments: Value, reason: &str) -> Duration {
        timed(|| {
            self.request(command, arguments);
            assert_eq!(self.0.wait(|message| message["event"] == "stopped")["body"]["reason"], reason);
            self.0.wait(|message| message["event"] == "janus/configuration");
        })
    }

    fn there_and_back(&mut self) -> [Duration; 2] {
        [("continue", "end"), ("reverseContinue", "entry")]
            .map(|(command, reason)| self.go(command, json!({"threadId": 1}), reason))
    }
}

pub(crate) fn report(folder: &Path) {
    println!(
        "\n| ÷ `janus run` | continue, breakpoint | reverse, breakpoint | continue, data breakpoint | reverse, data breakpoint |\n|---|---|---|---|---|"
    );
    for workload in WORKLOADS {
        // The breakpoint is in a branch that is never taken, and the watched variable never changes.
        let text = workload.extended().replace("main()\n", "main()\n    int quiet\n")
            + "    if quiet then\n        skip\n    fi quiet\n";
        let file = save(folder, "debugged.ja", &text);
        let (mut with_line, mut with_data) = (Debugger::launch(&file), Debugger::launch(&file));
        let set = [
            with_line.request(
                "setBreakpoints",
                json!({"source": {"path": file}, "breakpoints": [{"line": text.lines().count() - 1}]}),
            ),
            with_data.request("setDataBreakpoints", json!({"breakpoints": [{"dataId": "quiet"}]})),
        ];
        assert!(set.iter().all(|set| set["breakpoints"][0]["verified"] == true));
        let times = fastest(|| {
            [&[timed(|| _ = run(&file, &[]))][..], &with_line.there_and_back(), &with_data.there_and_back()]
                .concat()
        });
        let ratios: String = times[1..].iter().map(|time| format!(" {:.2} |", time / times[0])).collect();
        println!("| {} |{ratios}", workload.name);
    }

    report_searches(folder);

    let endless = save(folder, "endless.ja", "from i = 0 loop i += 1 call p until i < 0 procedure p x += i");
    let peak = |steps: i64| {
        let mut debugger = Debugger::launch(&endless);
        debugger.go("janus/goto", json!({"step": steps}), "goto");
        debugger.go("reverseContinue", json!({"threadId": 1}), "entry");
        debugger.0.peak_kilobytes()
    };
    compare_memory(
        "\nPeak memory for a thousand steps out and back, and for a billion",
        peak(1_000),
        peak(1_000_000_000),
    );

    let mut debugger = Debugger::launch(&endless);
    let pause = |_| {
        debugger.request("continue", json!({"threadId": 1}));
        std::thread::sleep(Duration::from_millis(53));
        debugger.go("pause", json!({"threadId": 1}), "pause")
    };
    println!("Pause, the slowest of 20: {:.1?}", (0..20).map(pause).max().unwrap());

    let mut debugger = Debugger::launch(&save(folder, "deep.ja", "call p procedure p x += 1 call p"));
    let mut step_back = |depth: i64| {
        debugger.go("janus/goto", json!({"step": 2 * depth + 100}), "goto");
        fastest(|| vec![debugger.go("stepBack", json!({"threadId": 1}), "step")])[0]
    };
    let (shallow, deep) = (step_back(100), step_back(1_000_000));
    println!(
        "One step back at a depth of a million: {:.2} ms, {:.2} × that at a hundred",
        deep * 1e3,
        deep / shallow
    );
}

/// What looks at every step of a hot loop, against `janus run`.
fn report_searches(folder: &Path) {
    let text = "procedure main()\n    int total\n    iterate int i = 1 to 50000000\n        total += i % 3\n    end\n";
    let file = save(folder, "searched.ja", text);
    let steps = run(&file, &[])["steps"].clone();
    let (mut conditional, mut plain) = (Debugger::launch(&file), Debugger::launch(&file));
    let never = json!({"source": {"path": file}, "breakpoints": [{"line": 4, "condition": "total < 0"}]});
    assert_eq!(conditional.request("setBreakpoints", never)["breakpoints"][0]["verified"], true);
    let times = fastest(|| {
        let going = plain.go("janus/goto", json!({"step": steps}), "end");
        plain.go("reverseContinue", json!({"threadId": 1}), "entry");
        let story =
            timed(|| assert_eq!(plain.request("janus/story", json!({"expression": "total"}))["last"], steps));
        vec![timed(|| _ = run(&file, &[])), conditional.there_and_back()[0], going, story]
    });
    let [conditional, going, story] = [1, 2, 3].map(|number| times[number] / times[0]);
    println!(
        "\nOver {steps} steps, ÷ `janus run`: a false condition in the loop {conditional:.2}, `goto` {going:.2}, a story {story:.2}"
    );
}
