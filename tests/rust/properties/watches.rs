//! A watch reports exactly the steps that change what it watches, in both directions.

use super::{EVERY_DIALECT, any_tier, direction, step_through};
use crate::support::generate::{Case, for_all};
use janus_analysis::{VariableId, VariableKind};
use janus_engine::{Bounds, Machine, Style};

/// A variable in the frame at a depth, whichever call has that frame.
#[derive(Clone, Copy, Debug)]
struct Watched {
    depth: usize,
    variable: VariableId,
}

impl Watched {
    /// Nothing while it does not exist.
    fn value(self, machine: &Machine) -> Option<String> {
        let is_local = machine.program()[self.variable].kind == VariableKind::Local;
        let exists = !is_local
            || self.depth <= machine.depth()
                && machine.program().locals(machine.frame_edge(self.depth)).contains(&self.variable);
        exists.then(|| machine.render(&machine.variable(self.depth, self.variable), Style::WHOLE))
    }
}

/// Goes to a step at random, and chooses a local there or else a variable of the store.
fn choose(case: &Case, machine: &mut Machine) -> Option<Watched> {
    let (mut rng, mut steps) = (case.rng(), 0);
    step_through(&mut machine.clone(), direction(case), |_| steps += 1);
    for _ in 0..rng.usize(..=steps) {
        machine.step(direction(case)).unwrap();
    }
    let program = machine.program();
    let locals =
        program.locals(machine.edge()).into_iter().filter(|&id| program[id].kind == VariableKind::Local);
    match rng.choice(Vec::from_iter(locals)) {
        Some(variable) => Some(Watched { depth: machine.depth(), variable }),
        None => Some(Watched { depth: 0, variable: *rng.choice(machine.store_variables())? }),
    }
}

#[test]
fn it_reports_the_changes_of_a_variable_and_the_ends_of_a_local() {
    let (mut of_locals, mut of_the_store) = (0, 0);
    for_all(EVERY_DIALECT, 2_000, |case| {
        let Some(mut by_rules) = case.machine() else { return };
        let mut machine = by_rules.clone();
        let Some(watched) = choose(case, &mut machine) else { return };
        let taken = |machine: &Machine| machine.step_number().unsigned_abs();

        let (mut expected, mut value) = (Vec::new(), watched.value(&by_rules));
        step_through(&mut by_rules, direction(case), |machine| {
            let old = std::mem::replace(&mut value, watched.value(machine));
            if old != value {
                expected.push(taken(machine));
            }
        });

        machine.set_compiling(any_tier(case));
        machine.set_watches(vec![machine.watch(&machine.variable(watched.depth, watched.variable))]);
        let mut run_to = |goal: u64| {
            let is_undoing = goal < taken(&machine);
            let way = if is_undoing { direction(case).opposite() } else { direction(case) };
            let mut reported = Vec::new();
            while taken(&machine) != goal {
                machine.run(way, Bounds::steps(taken(&machine).abs_diff(goal))).unwrap();
                if !machine.take_watch_hits().is_empty() {
                    reported.push(taken(&machine) + u64::from(is_undoing));
                }
            }
            reported.sort_unstable();
            reported
        };
        run_to(0);
        assert_eq!(run_to(taken(&by_rules)), expected, "{watched:?}, on the way there");
        assert_eq!(run_to(0), expected, "{watched:?}, on the way back");
        match by_rules.program()[watched.variable].kind {
            VariableKind::Local => of_locals += expected.len(),
            _ => of_the_store += expected.len(),
        }
    });
    assert!(of_locals > 300 && of_the_store > 300, "{of_locals} and {of_the_store} changes");
}
