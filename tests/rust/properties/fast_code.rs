//! The fast code does what the rules do.

use super::{EVERY_DIALECT, direction, snapshot, step_through};
use crate::support::generate::{Case, for_all};
use janus_engine::{Bounds, Direction, Fault, Machine};

/// A run by the rules alone.
struct Expected {
    /// By the number of steps taken.
    snapshots: Vec<String>,
    output: String,
    fault: Option<Box<Fault>>,
}

fn by_rules(case: &Case, mut machine: Machine) -> Expected {
    let mut snapshots = vec![snapshot(&machine)];
    let fault = step_through(&mut machine, direction(case), |machine| snapshots.push(snapshot(machine)));
    Expected { snapshots, output: machine.take_output(), fault }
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
    let mut steps = run_to(machine, case, last);
    if expected.fault.is_some() {
        assert_eq!(machine.run(direction(case), Bounds::NONE).err(), expected.fault);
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

#[test]
fn it_agrees_with_the_rules_on_store_step_and_fault_and_takes_most_steps() {
    let (mut steps, mut left_to_rules) = (0, 0);
    for_all(EVERY_DIALECT, 4_000, |case| {
        let Some(mut machine) = case.machine() else { return };
        let expected = by_rules(case, machine.clone());
        steps += compare(case, &mut machine, &expected);
        left_to_rules += machine.steps_by_rules();
    });
    assert!(left_to_rules < steps / 5, "the rules took {left_to_rules} of {steps} steps");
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
