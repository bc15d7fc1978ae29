//! The solver's process, with shell scripts in the place of Z3.
#![cfg(target_os = "linux")]

use janus_io::{SolverFailure, SolverProcess};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const LONG: Duration = Duration::from_secs(600);
/// Greets as Z3 does. Then it starts a helper that never reads, and notes that helper's id.
const BUSY: &str = "read a; read b; printf 'unsat\\nsat\\njanus-end-of-answer\\n'; read c
sleep 600 & echo $! > \"$0.new\"; mv \"$0.new\" \"$0.pid\"; wait";

/// Another process writes the script, since a file that any thread here has open for writing cannot be run.
fn script(folder: &Path, body: &str) -> PathBuf {
    let file = folder.join("solver");
    let write = "printf '#!/bin/sh\\n%s\\n' \"$1\" > \"$0\"; chmod +x \"$0\"";
    assert!(Command::new("sh").args(["-c", write]).arg(&file).arg(body).status().unwrap().success());
    file
}

fn wait_until(what: &str, condition: impl Fn() -> bool) {
    for _ in 0..6000 {
        if condition() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never happened that {what}");
}

fn wait_for_start(solver: &Path) {
    wait_until("the solver was busy", || solver.with_extension("pid").exists());
}

fn wait_for_end(solver: &Path) {
    let helper = std::fs::read_to_string(solver.with_extension("pid")).unwrap();
    wait_until("the solver ended", || {
        match std::fs::read_to_string(format!("/proc/{}/stat", helper.trim())) {
            Ok(status) => status.contains(") Z "),
            Err(_) => true,
        }
    });
}

fn note_for(program: &Path) -> String {
    match SolverProcess::new(program, LONG, Arc::default()).ask("(check-sat)", LONG) {
        Err(SolverFailure::Unusable(note)) => note,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_missing_or_broken_solver_gets_a_note() {
    let folder = tempfile::tempdir().unwrap();
    assert!(note_for(&folder.path().join("absent")).contains("absent` was not found"));
    assert!(note_for(folder.path()).contains("could not be started"));
    let always_unsat = "while read line; do echo unsat; echo unsat; echo janus-end-of-answer; done";
    for body in ["exit 3", "exec cat /dev/zero", always_unsat] {
        assert!(note_for(&script(folder.path(), body)).contains("does not answer as Z3 does"), "{body}");
    }
}

#[test]
fn a_cancellation_ends_a_busy_solver() {
    let folder = tempfile::tempdir().unwrap();
    let (program, cancelled) = (script(folder.path(), BUSY), Arc::new(AtomicBool::new(false)));
    let mut solver = SolverProcess::new(&program, LONG, Arc::clone(&cancelled));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            wait_for_start(&program);
            cancelled.store(true, Ordering::Relaxed);
        });
        assert_eq!(solver.ask("(check-sat)", LONG), Err(SolverFailure::Cancelled));
    });
    wait_for_end(&program);
}

#[test]
fn a_slow_question_and_the_deadline_are_told_apart() {
    let folder = tempfile::tempdir().unwrap();
    let mut solver = SolverProcess::new(script(folder.path(), BUSY), LONG, Arc::default());
    assert_eq!(solver.ask("(check-sat)", Duration::from_millis(20)), Err(SolverFailure::GaveUp));
    solver.restart(Duration::from_millis(50));
    assert_eq!(solver.ask("(check-sat)", LONG), Err(SolverFailure::TimedOut));
}

/// The test runs itself as the parent that is killed.
#[test]
fn a_killed_parent_leaves_no_solver() {
    if let Some(program) = std::env::var_os("JANUS_TEST_SOLVER") {
        _ = SolverProcess::new(program, LONG, Arc::default()).ask("(check-sat)", LONG);
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let program = script(folder.path(), BUSY);
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.arg("a_killed_parent_leaves_no_solver").env("JANUS_TEST_SOLVER", &program);
    let mut parent = command.stdout(Stdio::null()).spawn().unwrap();
    wait_for_start(&program);
    parent.kill().unwrap();
    parent.wait().unwrap();
    wait_for_end(&program);
}
