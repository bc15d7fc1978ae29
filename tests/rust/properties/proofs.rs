//! Nothing is proved that the machine refutes. The prover runs alone here, so the search cannot cover for it.

use super::{EVERY_DIALECT, step_through};
use crate::support::generate::{Case, for_all};
use janus_analysis::{Analysis, ProcedureId, Type};
use janus_engine::{Contents, Direction, Location, Machine};
use janus_io::SolverProcess;
use janus_verifier::{Contracts, Verdict, Verification, is_provable};
use std::sync::Arc;
use std::time::Duration;

fn proves(analysis: &Analysis, procedure: ProcedureId) -> bool {
    let z3 = SolverProcess::find_z3().expect("this test needs `z3` on the PATH; scripts/test installs it");
    let mut solver = SolverProcess::new(z3, Duration::from_secs(2), Arc::default());
    let contracts = Arc::new(Contracts::read(analysis));
    contracts.warnings.is_empty() && is_provable(&analysis.program, &contracts, procedure, &mut solver)
}

fn on_a_large_stack(work: impl FnOnce() + Send + 'static) {
    janus_io::spawn(work).unwrap().join().unwrap();
}

#[test]
fn what_is_proved_survives_the_search() {
    on_a_large_stack(|| {
        let mut proved = 0;
        for_all(EVERY_DIALECT, 30, |case| {
            let analysis = case.analysis();
            for procedure in analysis.program.procedures().filter(|&id| proves(&analysis, id)) {
                let mut verification =
                    Verification::new(&analysis, &Arc::new(Contracts::read(&analysis)), procedure);
                verification.search(&mut || true);
                let verdict = verification.report().verdict;
                assert!(
                    !matches!(verdict, Verdict::Refuted(_)),
                    "{}: {verdict:?}",
                    analysis.program[procedure].name
                );
                proved += 1;
            }
        });
        assert!(proved > 5, "{proved}");
    });
}

/// Clauses that are true of the machine's store, and say as much of it as clauses can.
fn description(machine: &Machine) -> Vec<String> {
    let mut clauses = Vec::new();
    for &variable in machine.store_variables() {
        let (name, location) = (&machine.program()[variable].name, machine.variable(0, variable));
        match (&machine.program()[variable].ty, machine.contents(&location)) {
            (Type::Sparse(_), Contents::Array(0)) => clauses.push(format!("zero({name})")),
            _ => describe(machine, name, &location, &mut clauses),
        }
    }
    clauses
}

fn describe(machine: &Machine, name: &str, location: &Location, clauses: &mut Vec<String>) {
    match machine.contents(location) {
        Contents::Int(value) => clauses.push(format!("{name} = {value}")),
        Contents::Stack(height) => {
            clauses.push(format!("size({name}) = {height}"));
            if let Some((_, top)) = machine.elements(location, 0).next() {
                describe(machine, &format!("top({name})"), &top, clauses);
            }
        }
        Contents::Array(length) => {
            if machine.program().dialect == janus_syntax::Dialect::Extended {
                clauses.push(format!("size({name}) = {length}"));
            }
            for (index, part) in machine.elements(location, 0) {
                describe(machine, &format!("{name}[{index}]"), &part, clauses);
            }
        }
    }
}

/// With `requires` describing the start of one run, that the run faults or ends otherwise is never proved.
#[test]
fn what_one_run_contradicts_is_not_proved() {
    on_a_large_stack(|| {
        let mut confirmed = 0;
        for_all(EVERY_DIALECT, 80, |case| {
            let case = Case { starts_at_end: false, ..case.clone() };
            let (Some(mut machine), program) = (case.machine(), case.analysis().program) else { return };
            let entry = program.entry(Some(&case.entry)).unwrap();
            let is_main = program[entry].role() == janus_analysis::Role::Main;
            if program[entry].is_main_body
                || is_main && !case.values.is_empty()
                || !has_the_ranks_of_an_input(&case, &machine)
            {
                return;
            }
            let requires: String =
                description(&machine).iter().map(|clause| format!("//@ requires {clause}\n")).collect();
            let proves_that = |ensures: &str| {
                let (before, after) = case.text.split_at(program[entry].range.start().into());
                proves(
                    &case.with_text(format!("{before}\n{requires}//@ ensures {ensures}\n{after}")).analysis(),
                    entry,
                )
            };
            match step_through(&mut machine, Direction::Forward, |_| {}) {
                Some(fault) if fault.kind.is_limit() || fault.kind == janus_engine::FaultKind::EndOfInput => {
                }
                Some(fault) => assert!(!proves_that("1") || is_refused_size(&machine), "{fault:?}"),
                None if machine.is_at_end(Direction::Forward) => {
                    let results = description(&machine).join(") && (");
                    assert!(!proves_that(&format!("!(({results}))")));
                    confirmed += usize::from(proves_that(&format!("({results})")));
                }
                None => {}
            }
        });
        assert!(confirmed > 5, "{confirmed}");
    });
}

/// A run may give `int a[]` more dimensions than it uses, and an input may not.
fn has_the_ranks_of_an_input(case: &Case, machine: &Machine) -> bool {
    let (program, contracts) = (machine.program(), Contracts::read(&case.analysis()));
    machine.store_variables().iter().all(|&variable| {
        let (mut location, mut rank) = (machine.variable(0, variable), 0);
        while let Contents::Array(1..) = machine.contents(&location) {
            (location, rank) = (machine.element(&location, &0.into()).unwrap(), rank + 1);
        }
        !matches!(program[variable].ty, Type::Array { .. })
            || rank == janus_verifier::rank_of(program, &contracts, variable)
    })
}

/// An array of another size than `int a[n]` states is no input.
fn is_refused_size(machine: &Machine) -> bool {
    machine.depth() == 0
        && janus_verifier::is_size_assertion(machine.program(), machine.block_ahead(Direction::Forward))
}
