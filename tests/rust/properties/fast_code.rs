//! The fast code does what the rules do.

use super::{EVERY_DIALECT, any_tier, direction, snapshot, step_through};
use crate::support::generate::{Case, for_all};
use janus_analysis::Operand;
use janus_engine::{Bounds, Compiling, Direction, Fault, Machine};

/// A run by the rules alone.
struct Expected {
    /// By the number of steps taken.
    snapshots: Vec<String>,
    output: String,
    fault: Option<Box<Fault>>,
    is_cut_off: bool,
}

fn by_rules(case: &Case, mut machine: Machine) -> Expected {
    let mut snapshots = vec![snapshot(&machine)];
    let fault = step_through(&mut machine, direction(case), |machine| snapshots.push(snapshot(machine)));
    let is_cut_off = fault.is_none() && !machine.is_at_end(direction(case));
    Expected { snapshots, output: machine.take_output(), fault, is_cut_off }
}

/// Runs to the configuration after `steps` steps from the start, and returns how many steps that took.
fn run_to(machine: &mut Machine, case: &Case, steps: usize) -> u64 {
    let target = if case.starts_at_end { -(steps as i64) } else { steps as i64 };
    let distance = target.abs_diff(machine.step_number());
    let direction = if target > machine.step_number() { Direction::Forward } else { Direction::Backward };
    while machine.step_number() != target {
        assert!(!machine.is_at_end(direction), "it ends early, at {}", snapshot(machine));
        machine.run(direction, Bounds::steps(target.abs_diff(machine.step_number()))).unwrap();
    }
    distance
}

/// Runs through once and into the fault, and then to and fro. Returns how many steps it took.
fn compare(case: &Case, machine: &mut Machine, expected: &Expected) -> u64 {
    let last = expected.snapshots.len() - 1;
    let mut steps = last as u64;
    if expected.is_cut_off {
        run_to(machine, case, last);
    } else {
        assert_eq!(
            machine
                .run_to_end(direction(case), u64::MAX, |machine| machine.step_number().abs() <= last as i64)
                .err(),
            expected.fault
        );
    }
    assert_eq!(snapshot(machine), expected.snapshots[last]);
    assert_eq!(machine.take_output(), expected.output);
    let mut rng = case.rng();
    for target in (0..6).map(|_| rng.usize(..=last)).chain([0]) {
        steps += run_to(machine, case, target);
        assert_eq!(snapshot(machine), expected.snapshots[target]);
    }
    steps
}

/// The shares of all steps that the rules and machine code took.
fn check_agreement(compiling: Compiling, count: u32) -> (f64, f64) {
    let (mut steps, mut by_the_rules, mut by_machine_code) = (0, 0, 0);
    for_all(EVERY_DIALECT, count, |case| {
        let Some(mut machine) = case.machine() else { return };
        let expected = by_rules(case, machine.clone());
        machine.set_compiling(compiling);
        steps += compare(case, &mut machine, &expected);
        by_the_rules += machine.steps_by_rules();
        by_machine_code += machine.steps_by_machine_code();
    });
    (by_the_rules as f64 / steps as f64, by_machine_code as f64 / steps as f64)
}

#[test]
fn the_portable_code_agrees_with_the_rules_on_store_step_and_fault_and_takes_most_steps() {
    let (by_the_rules, by_machine_code) = check_agreement(Compiling::Never, 3_000);
    assert!(by_the_rules < 0.2 && by_machine_code == 0.0, "the rules took a share of {by_the_rules}");
}

#[test]
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), ignore = "this build has no machine code")]
fn so_does_machine_code() {
    let (_, by_machine_code) = check_agreement(Compiling::AtOnce, 600);
    assert!(by_machine_code > 0.4, "machine code took a share of {by_machine_code}");
}

#[test]
fn it_stops_where_the_rules_reach_a_stop_in_both_directions() {
    let mut stops = 0;
    for_all(EVERY_DIALECT, 400, |case| {
        let Some(mut machine) = case.machine() else { return };
        let (there, back) = (direction(case), direction(case).opposite());
        let mut edges = vec![machine.edge()];
        step_through(&mut machine, there, |machine| edges.push(machine.edge()));
        let stop = edges[case.rng().usize(..edges.len())];
        let last = edges.len() - 1;
        let expected = Vec::from_iter((1..last).filter(|&step| edges[step] == stop));

        machine.set_compiling(any_tier(case));
        machine.set_stops([stop]);
        for (direction, goal) in [(back, 0), (there, last)] {
            let mut reached = Vec::new();
            let taken = |machine: &Machine| machine.step_number().unsigned_abs() as usize;
            while taken(&machine) != goal {
                machine.run(direction, Bounds::steps(taken(&machine).abs_diff(goal) as u64)).unwrap();
                if machine.is_at_stop() && taken(&machine) != goal {
                    reached.push(taken(&machine));
                }
            }
            reached.sort_unstable();
            assert_eq!(reached, expected, "going {direction:?} to {stop:?}");
        }
        stops += expected.len();
    });
    assert!(stops > 400);
}

#[test]
fn it_passes_a_stop_only_where_its_condition_is_false() {
    let (mut reached, mut passed) = (0, 0);
    for_all(EVERY_DIALECT, 600, |case| {
        let Some(mut machine) = case.machine() else { return };
        let (mut by_rules, mut edges, mut rng) = (machine.clone(), Vec::new(), case.rng());
        step_through(&mut by_rules.clone(), direction(case), |machine| edges.push(machine.edge()));
        let Some(&stop) = rng.choice(&edges) else { return };
        let (program, visible) = (machine.program().clone(), machine.visible_variables(stop));
        let Some(&variable) = rng.choice(&visible) else { return };
        let Ok(Operand::Value(condition)) =
            program.operand(&format!("{} % 2", program[variable].name), &visible)
        else {
            return;
        };
        let holds = |machine: &Machine| {
            machine.edge() == stop && !machine.evaluate(machine.depth(), &condition).unwrap().is_zero()
        };
        let mut expected = Vec::new();
        step_through(&mut by_rules, direction(case), |machine| {
            expected.extend(holds(machine).then_some(machine.step_number()))
        });

        machine.set_compiling(any_tier(case));
        machine.set_conditional_stops([(stop, Some(condition.clone()))]);
        let (mut actual, mut returns) = (Vec::new(), 0);
        while machine.step_number() != by_rules.step_number() {
            let left = machine.step_number().abs_diff(by_rules.step_number());
            machine.run(direction(case), Bounds::steps(left)).unwrap();
            actual.extend(holds(&machine).then_some(machine.step_number()));
            returns += usize::from(machine.edge() == stop);
        }
        assert_eq!(actual, expected, "at {stop:?}, if {} is odd", program[variable].name);
        reached += expected.len();
        passed += edges.iter().filter(|&&edge| edge == stop).count() - returns;
    });
    assert!(reached > 100 && passed > 100, "{reached} reached and {passed} passed");
}
