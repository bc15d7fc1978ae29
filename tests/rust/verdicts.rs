//! The language server's solver, as a real process.
#![cfg(target_os = "linux")]

use crate::support::lsp::Client;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// Its input has no bound, so that ranges alone do not prove it and the solver is asked.
const ADD: &str = "\
//@ requires n >= 0
//@ ensures sum >= old(sum)
procedure add(int n, int sum)
    sum += n * n - n
";

/// Greets as Z3 does, notes its id, and then never answers.
const SILENT: &str = "read a; read b; printf 'unsat\\nsat\\njanus-end-of-answer\\n'
echo $$ > \"$0.new\"; mv \"$0.new\" \"$0.pid\"; exec sleep 600";

fn client_with(settings: Value) -> Client {
    let capabilities = json!({"workspace": {"codeLens": {"refreshSupport": true}}});
    Client::start(json!({"capabilities": capabilities, "initializationOptions": settings}))
}

/// Another process writes the script, since a file that any thread here has open for writing cannot be run.
fn script(folder: &Path, body: &str) -> PathBuf {
    let file = folder.join("solver");
    let write = "printf '#!/bin/sh\\n%s\\n' \"$1\" > \"$0\"; chmod +x \"$0\"";
    assert!(Command::new("sh").args(["-c", write]).arg(&file).arg(body).status().unwrap().success());
    file
}

fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    for _ in 0..6000 {
        if condition() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never happened that {what}");
}

#[test]
fn a_contract_is_proved_in_the_background() {
    if janus_io::SolverProcess::find_z3().is_none() {
        return eprintln!("skipped: `z3` is not on PATH");
    }
    let mut client = client_with(json!({}));
    client.open(ADD);
    client.wait(|message| message["method"] == "workspace/codeLens/refresh");
    assert_eq!(client.ask("codeLens", json!({}))[0]["command"]["title"], "✓ Proved");
}

#[test]
fn a_busy_solver_holds_up_no_request_and_does_not_outlive_a_killed_server() {
    let folder = tempfile::tempdir().unwrap();
    let solver = script(folder.path(), SILENT);
    let mut client = client_with(json!({"solver": solver}));
    client.open(ADD);
    wait_until("the solver started", || solver.with_extension("pid").exists());
    assert_eq!(client.ask("codeLens", json!({}))[0]["command"]["title"], "Verifying…");

    client.server.kill().unwrap();
    client.server.wait().unwrap();
    let id = std::fs::read_to_string(solver.with_extension("pid")).unwrap();
    let status = format!("/proc/{}/stat", id.trim());
    wait_until("the solver ended", || {
        std::fs::read_to_string(&status).map_or(true, |text| text.contains(") Z "))
    });
}

#[test]
fn a_solver_that_cannot_be_used_gets_a_note_and_proves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let liar = script(folder.path(), "while read line; do echo unsat; echo janus-end-of-answer; done");
    for (solver, wanted) in [
        (json!(folder.path().join("missing")), "was not found"),
        (json!(liar), "does not answer as Z3 does"),
        (json!("./solver"), "an absolute path"),
    ] {
        let mut client = client_with(json!({"solver": solver}));
        client.open(ADD);
        let note = client.wait(|message| message["method"] == "window/showMessage");
        assert!(note["params"]["message"].as_str().unwrap().contains(wanted), "{note}");
        let lenses = client.ask("codeLens", json!({}));
        assert!(lenses[0]["command"]["title"].as_str().unwrap().starts_with("Tested"), "{lenses}");
    }
}
