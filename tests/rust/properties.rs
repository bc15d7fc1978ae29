//! What must hold of every program, tried on generated ones.

mod fast_code;
mod inversion;
mod lemmas;
mod proofs;
mod quick_fixes;
mod rewriting;
mod warnings;
mod watches;

use crate::support::generate::Case;
use janus_engine::{Compiling, Direction, Fault, FaultKind, Machine, Style};
use janus_syntax::Dialect;

/// Runs are cut off here, since some never end.
const LONGEST_RUN: usize = 400;
/// And at a store of this many words, since a few squarings make numbers that are slow to compare.
const LARGEST_STORE: usize = 2_000;

/// Extended has the most constructs, so it gets the most cases.
const EVERY_DIALECT: &[Dialect] =
    &[Dialect::Extended, Dialect::Extended, Dialect::Extended, Dialect::Classic, Dialect::Core];

fn direction(case: &Case) -> Direction {
    if case.starts_at_end { Direction::Backward } else { Direction::Forward }
}

/// Compiling takes far longer than a short run, so only some cases get machine code.
fn any_tier(case: &Case) -> Compiling {
    if case.seed.is_multiple_of(4) { Compiling::AtOnce } else { Compiling::Never }
}

/// All of a configuration, the locals of every frame included.
fn snapshot(machine: &Machine) -> String {
    let mut locals = Vec::new();
    // Endless recursion would make each snapshot long, and the outer frames are in earlier ones.
    for depth in (0..=machine.depth()).rev().take(8) {
        for local in machine.program().locals(machine.frame_edge(depth)) {
            locals.push(machine.render(&machine.variable(depth, local), Style::WHOLE));
        }
    }
    let edge = &machine.program()[machine.edge()];
    format!(
        "step {}, ℓ{} → ℓ{}, {} {} {locals:?} {:?}",
        machine.step_number(),
        edge.from,
        edge.to,
        machine.control_stack_text(16),
        machine.store_json(),
        machine.tape()
    )
}

/// Steps by the rules until the run ends, faults or is cut off. `after_step` sees each new configuration.
fn step_through(
    machine: &mut Machine,
    direction: Direction,
    mut after_step: impl FnMut(&mut Machine),
) -> Option<Box<Fault>> {
    for _ in 0..LONGEST_RUN {
        if machine.is_at_end(direction) || machine.store_size() > LARGEST_STORE {
            break;
        }
        if let Err(fault) = machine.step(direction) {
            return Some(fault);
        }
        after_step(machine);
    }
    None
}

/// What a user would see of a run.
#[derive(Clone, Debug, PartialEq)]
enum Outcome {
    Ended { store: String, output: String },
    Stuck(FaultKind),
    CutOff,
}

fn outcome(case: &Case) -> Outcome {
    let Some(mut machine) = case.machine() else { return Outcome::CutOff };
    match step_through(&mut machine, direction(case), |_| {}) {
        Some(fault) => Outcome::Stuck(fault.kind),
        None if machine.is_at_end(direction(case)) => {
            let output = machine.take_output();
            Outcome::Ended { store: machine.store_json().to_string(), output }
        }
        None => Outcome::CutOff,
    }
}

/// Whether both runs came to an end, and then asserts that it is the same one. They may take different numbers
/// of steps, and a stuck run may come to another of its faults first.
fn assert_same_outcome(expected: &Outcome, rewritten: &Case) -> bool {
    match (expected, outcome(rewritten)) {
        (Outcome::CutOff, _) | (Outcome::Stuck(_), Outcome::Stuck(_) | Outcome::CutOff) => false,
        (Outcome::Ended { .. }, Outcome::CutOff) => {
            // It may only have needed more steps: copies of a recursive call multiply them at each level.
            let mut machine = rewritten.machine().unwrap();
            let result = machine.run_to_end(direction(rewritten), 1_000 * LONGEST_RUN as u64, |_| true);
            assert_eq!(result, Ok(()), "rewritten as {rewritten:?}");
            false
        }
        (_, actual) => {
            assert_eq!(actual, *expected, "rewritten as {rewritten:?}");
            true
        }
    }
}

fn assert_same_outcome_but_for_output(case: &Case, rewritten: &Case) -> bool {
    let expected = match (outcome(case), outcome(rewritten)) {
        (Outcome::Ended { store, .. }, Outcome::Ended { output, .. }) => Outcome::Ended { store, output },
        (expected, _) => expected,
    };
    assert_same_outcome(&expected, rewritten)
}

/// The texts of the comments, in alphabetical order.
fn comments(text: &str) -> Vec<String> {
    let parse = janus_syntax::parse(text, janus_syntax::Options::default());
    let mut comments = Vec::new();
    for (kind, range) in parse.tokens(parse.syntax().text_range()) {
        if kind == janus_syntax::SyntaxKind::Comment {
            comments.push(text[range].trim_end().to_owned());
        }
    }
    comments.sort();
    comments
}

fn assert_keeps_comments(original: &str, rewritten: &str) {
    let mut kept = comments(rewritten);
    for comment in comments(original) {
        let position = kept.iter().position(|other| *other == comment);
        kept.remove(position.unwrap_or_else(|| panic!("`{comment}` is lost in\n{rewritten}")));
    }
}
