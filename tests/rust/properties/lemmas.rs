//! The paper's lemmas and theorems.

use super::{EVERY_DIALECT, LONGEST_RUN, direction, snapshot, step_through};
use crate::support::generate::{Case, for_all};
use janus_engine::reference::{Line, Run, Semantics};
use janus_engine::{Direction, Machine};
use janus_syntax::Dialect;
use std::collections::BTreeSet;

const PAPER_RULES: &str = "AssVar AssArr Call UnCall Return1 Return2 Skip IfTrue1 IfTrue2 IfFalse1 IfFalse2 \
                           LoopMain LoopBase Loop1 Loop2";

/// Each step can be undone by the rule of the same name, and one that fails changes nothing.
/// `others` are the further rules and the faults that the cases must show.
fn check_loop_lemma(dialects: &'static [Dialect], count: u32, others: &str) {
    let mut seen = BTreeSet::new();
    for_all(dialects, count, |case| {
        let Some(mut machine) = case.machine() else { return };
        let (there, back) = (direction(case), direction(case).opposite());
        let mut before = snapshot(&machine);
        let fault = step_through(&mut machine, there, |machine| {
            let (after, rule) = (snapshot(machine), machine.last_rule(there).unwrap());
            machine.step(back).unwrap();
            assert_eq!((&snapshot(machine), machine.last_rule(back)), (&before, Some(rule)));
            machine.step(there).unwrap();
            assert_eq!(snapshot(machine), after);
            seen.insert(rule);
            before = after;
        });
        if let Some(fault) = fault {
            assert_eq!(snapshot(&machine), before, "the step that failed changed something");
            seen.insert(fault.kind.code());
        }
    });
    let wanted = PAPER_RULES.split_whitespace().chain(others.split_whitespace());
    assert_eq!(Vec::from_iter(wanted.filter(|name| !seen.contains(name))), [""; 0], "never seen");
}

#[test]
fn the_loop_lemma_holds_in_core() {
    check_loop_lemma(&[Dialect::Core], 200, "Swap assertion-failed");
}

#[test]
fn the_loop_lemma_holds_in_classic() {
    check_loop_lemma(&[Dialect::Classic], 300, "Read Unread Output end-of-input index-out-of-range");
}

#[test]
fn the_loop_lemma_holds_in_extended() {
    let others = "Swap Local Delocal Push Pop Mul Div Assert Output aliasing argument-changed array-size \
                  delocal-failed division-by-zero index-out-of-range information-lost type-mismatch";
    check_loop_lemma(&[Dialect::Extended], 1_500, others);
}

#[test]
fn the_three_semantics_agree() {
    let mut rules = BTreeSet::new();
    for_all(&[Dialect::Core], 200, |case| {
        let case = Case { starts_at_end: false, ..case.clone() };
        let mut machine = case.machine().unwrap();
        let fault = step_through(&mut machine, Direction::Forward, |_| {});
        if fault.is_none() && !machine.is_at_end(Direction::Forward) {
            return;
        }
        let store = |machine: &Machine| machine.store_json().to_string();
        let expected = (store(&machine), fault.map(|fault| (fault.kind, fault.range)));
        for semantics in [Semantics::SmallStep, Semantics::BigStep] {
            let mut machine = case.machine().unwrap();
            let mut note = |line: Line| rules.extend(line.rule.map(|rule| format!("{semantics:?} {rule}")));
            let entry = machine.program().entry(Some(&case.entry)).unwrap();
            let max_steps = 10 * LONGEST_RUN as u64;
            let run = Run { semantics, entry, max_steps, trace: Some(&mut note), proceed: &mut |_| true };
            let fault = run.on(&mut machine).1.err();
            assert_eq!((store(&machine), fault.map(|fault| (fault.kind, fault.range))), expected);
        }
    });
    // The paper's 14 and 11 rules, and a swap in each.
    assert_eq!(rules.len(), 15 + 12, "{rules:?}");
}

#[test]
fn the_flow_of_the_inverse_is_the_flow_turned_round() {
    for_all(EVERY_DIALECT, 100, |case| {
        let program = case.analysis().program;
        for id in program.edges() {
            let (edge, mirror) = (&program[id], &program[program[id].mirror]);
            assert_eq!((mirror.from, mirror.to), (program[edge.to].mirror, program[edge.from].mirror));
            assert!(program.exits(mirror.from).contains(&edge.mirror));
            assert_eq!(mirror.mirror, id);
        }
    });
}
