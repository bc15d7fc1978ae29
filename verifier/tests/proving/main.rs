//! Typical procedures with true contracts, which must be proved, and wrong variants of them, which must not.
//!
//! In `programs`, a comment `// wrong: OLD => NEW` makes a variant: the next `OLD` becomes `NEW`, and the next
//! procedure with a contract must then be refuted. `JANUS_PROCEDURE=name` picks procedures by a part of their name.

use janus_analysis::{ProcedureId, analyse};
use janus_io::SolverProcess;
use janus_syntax::Options;
use janus_verifier::{Contracts, Solver, SolverError, Verdict, Verification, is_provable};
use std::sync::Arc;
use std::time::Duration;

/// The effort of each question is fixed, so the time only has to be enough for a busy machine.
const TIME: Duration = Duration::from_secs(60);
const WRONG: &str = "// wrong: ";

fn z3() -> SolverProcess {
    let program =
        SolverProcess::find_z3().expect("these tests need `z3` on the PATH; scripts/test installs it");
    SolverProcess::new(program, TIME, Arc::default())
}

/// The search stops after so many slices, which leaves the rest to the solver.
fn verdict_after(slices: usize, text: &str, procedure: ProcedureId, solver: &mut dyn Solver) -> Verdict {
    let analysis = analyse(text, Options::default());
    let contracts = Arc::new(Contracts::read(&analysis));
    assert!(analysis.blocking_errors(Some(procedure)).is_empty(), "{:#?}", analysis.diagnostics);
    assert!(contracts.warnings.is_empty(), "{:#?}", contracts.warnings);
    let mut verification = Verification::new(&analysis, &contracts, procedure);
    for _ in 0..slices {
        verification.advance();
    }
    _ = verification.prove(solver);
    verification.report().verdict
}

/// Without the search, a false proof cannot hide behind a failure that the search has found.
fn prover_alone_accepts(text: &str, procedure: ProcedureId) -> bool {
    let analysis = analyse(text, Options::default());
    is_provable(&analysis.program, &Arc::new(Contracts::read(&analysis)), procedure, &mut z3())
}

fn check(text: &'static str) {
    let work = move || {
        let analysis = analyse(text, Options::default());
        let (program, contracts) = (&analysis.program, Contracts::read(&analysis));
        let wanted = std::env::vars().find(|(name, _)| name == "JANUS_PROCEDURE").unwrap_or_default().1;
        let (mut problems, mut previous_end) = (Vec::new(), 0);
        for procedure in contracts.procedures() {
            let (name, start) = (&program[procedure].name, program[procedure].name_range.start().into());
            let comments = std::mem::replace(&mut previous_end, start)..start;
            if !name.contains(&wanted) {
                continue;
            }
            let mut solver = z3();
            match verdict_after(40, text, procedure, &mut solver) {
                Verdict::Proved => {}
                other => problems.push(format!("{name}: {other:?} after {:.2?}", TIME - solver.time_left())),
            }
            for (offset, _) in text.match_indices(WRONG).filter(|(offset, _)| comments.contains(offset)) {
                let (comment, rest) = text[offset + WRONG.len()..].split_once('\n').unwrap();
                let (old, new) = comment.split_once(" => ").unwrap();
                let at = text.len() - rest.len() + code_position(rest, old);
                let variant = format!("{}{new}{}", &text[..at], &text[at + old.len()..]);
                assert!(!prover_alone_accepts(&variant, procedure), "{name} is proved with `{comment}`");
                match verdict_after(40, &variant, procedure, &mut z3()) {
                    Verdict::Refuted(_) => {}
                    other => problems.push(format!("{name} with `{comment}`: {other:?}")),
                }
            }
        }
        assert!(problems.is_empty(), "{}", problems.join("\n"));
    };
    janus_io::spawn(work).unwrap().join().unwrap();
}

/// Where `piece` first stands outside the comments that describe variants.
fn code_position(text: &str, piece: &str) -> usize {
    let is_code = |&at: &usize| !text[..at].rsplit('\n').next().unwrap().starts_with(WRONG);
    text.match_indices(piece).map(|(at, _)| at).find(is_code).unwrap_or_else(|| panic!("no `{piece}`"))
}

macro_rules! programs {
    ($($name:ident: $file:literal,)*) => {
        $(#[test]
        fn $name() {
            check(include_str!(concat!("programs/", $file)));
        })*
    };
}

programs! {
    arithmetic: "arithmetic.ja",
    arrays: "arrays.ja",
    calls: "calls.ja",
    classic: "classic.ja",
    core: "core.janus",
    stacks: "stacks.ja",
    words: "words.ja",
}

const COUNT: &str = "//@ requires n >= 0 && i = 0\n//@ ensures i = n
procedure count(int n, int i) from i = 0 loop i += 1 until i = n";

/// Gives every question the same answer.
struct Stubborn(Result<String, SolverError>);

impl Solver for Stubborn {
    fn ask(&mut self, _: &str, _: Duration) -> Result<String, SolverError> {
        self.0.clone()
    }

    fn time_left(&self) -> Duration {
        TIME
    }
}

#[test]
fn no_answer_but_unsat_is_a_proof() {
    let texts = ["unknown\n", "timeout\n", "", "sat\n", "(error \"line 3\")\nunsat\n"]
        .map(|text| Ok(text.to_owned()));
    let errors = [SolverError::GaveUp, SolverError::TimedOut, SolverError::Cancelled].map(Err);
    for answer in texts.into_iter().chain(errors) {
        let verdict = verdict_after(40, COUNT, 0.into(), &mut Stubborn(answer.clone()));
        assert!(matches!(verdict, Verdict::Tested(_)), "{answer:?}: {verdict:?}");
    }
}

#[test]
fn a_contract_that_no_input_meets_is_not_proved() {
    let text = "//@ requires x * x = 2\nprocedure never(int x) error(\"no\")";
    assert!(matches!(verdict_after(40, text, 0.into(), &mut z3()), Verdict::Unknown(_)));
}

#[test]
fn the_solver_finds_an_input_for_a_hard_requires() {
    let text = "//@ requires (x ^ (x >> 13)) * 40503 = 77777777\n//@ ensures y = old(y) + x
procedure add(u32 x, u32 y) y += x";
    assert!(matches!(verdict_after(40, text, 0.into(), &mut z3()), Verdict::Proved));
}

#[test]
fn what_is_not_proved_is_named() {
    let text = "//@ requires x > 0 && y > 0 && z > 0\nprocedure cubes(int x, int y, int z)
assert x * x * x + y * y * y != z * z * z";
    let mut solver = z3();
    solver.restart(Duration::from_secs(3));
    let Verdict::Tested(reason) = verdict_after(40, text, 0.into(), &mut solver) else { panic!() };
    assert!(reason.contains("(line 3)") || reason.contains("time"), "{reason}");
}
