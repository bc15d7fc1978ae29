//! The machine on programs that once went wrong, and at its limits, in every way of running.

use janus_engine::Direction::{Backward, Forward};
use janus_engine::{Bounds, Compiling, FaultKind, Launch, Limits, Machine};

fn machine(text: &str, entry: &str, launch: Launch) -> Machine {
    let analysis = janus_analysis::analyse(text, janus_syntax::Options::default());
    let entry = analysis.program.entry(Some(entry)).unwrap();
    assert_eq!(analysis.blocking_errors(Some(entry)), []);
    Machine::new(analysis.program, entry, launch).unwrap()
}

/// Runs to the end or a fault, and back to the start. All ways of running must agree.
/// Returns the last store, the fault, and the output.
fn outcome(start: &Machine) -> (String, Option<FaultKind>, String) {
    let mut by_rules = start.clone();
    let mut fault = None;
    while !by_rules.is_at_end(Forward) && fault.is_none() {
        fault = by_rules.step(Forward).err();
    }
    let output = by_rules.take_output();
    let configuration = |machine: &Machine| (machine.step_number(), machine.configuration_text().to_string());
    for compiling in [Compiling::Never, Compiling::AtOnce] {
        let mut machine = start.clone();
        machine.set_compiling(compiling);
        assert_eq!(machine.run_to_end(Forward, u64::MAX, |_| true).err(), fault, "{compiling:?}");
        assert_eq!((configuration(&machine), &machine.take_output()), (configuration(&by_rules), &output));
        machine.run_to_end(Backward, u64::MAX, |_| true).unwrap();
        assert_eq!(configuration(&machine), configuration(start), "{compiling:?}");
    }
    (by_rules.store_json().to_string(), fault.map(|fault| fault.kind), output)
}

fn outcome_of_main(text: &str) -> (String, Option<FaultKind>, String) {
    outcome(&machine(text, "main", Launch::default()))
}

#[test]
fn a_cell_of_an_array_of_one_dimension_takes_no_second_index() {
    let mut launch = Launch::default();
    launch.changes.set("a[0]=0").unwrap();
    let start = machine("procedure p(int a[]) skip skip a[0][5] += 1", "p", launch);
    assert_eq!(outcome(&start), ("{}".to_owned(), Some(FaultKind::TypeMismatch), String::new()));
}

#[test]
fn a_local_that_begins_with_another_size_in_the_inverse_does_not_fit_a_sized_parameter() {
    let text = r#"procedure q(int b[3]) print("q")
                  procedure p(int n) local int a[3] call q(a) delocal int a[n]
                  procedure main() int n = 3 uncall p(n) n += 2 uncall p(n)"#;
    assert_eq!(
        outcome_of_main(text),
        (r#"{"n": 5}"#.to_owned(), Some(FaultKind::ArraySize), "q\n".to_owned())
    );
}

#[test]
fn a_u64_with_its_top_bit_set_stays_in_the_fast_code() {
    let text = "procedure main() u64 x = 18446744073709551557 u64 y
                iterate int i = 1 to 100 y += (x >> 1) + x / 3 + x % 7 + (x > 5) x ^= y << 1 end";
    let mut start = machine(text, "main", Launch::default());
    assert_eq!(outcome(&start).1, None);
    start.run_to_end(Forward, u64::MAX, |_| true).unwrap();
    assert_eq!(start.steps_by_rules(), 0);
}

#[test]
fn each_limit_is_met_at_the_same_step_and_can_be_left_backward() {
    let limited = |text: &str| {
        outcome(&machine(text, "main", Launch { limits: Limits::reduced(100_000), ..Launch::default() })).1
    };
    assert_eq!(limited("procedure p() call p() procedure main() call p()"), Some(FaultKind::DepthLimit));
    for text in [
        "procedure main() stack s from empty(s) loop push(1, s) until 0",
        "procedure p() local int a[50] call p() delocal int a[50] procedure main() call p()",
        "procedure p() local stack s call p() delocal stack s procedure main() call p()",
    ] {
        assert_eq!(limited(text), Some(FaultKind::StoreLimit), "{text}");
    }
}

#[test]
fn a_watch_of_a_local_ends_with_it_though_another_takes_its_word() {
    let text = "procedure q() local int t = 1 skip delocal int t = 1
                procedure r() local int u = 0 u += 7 delocal int u = 7
                procedure main() call q() call r()";
    let mut machine = machine(text, "main", Launch::default());
    machine.run(Forward, Bounds::steps(2)).unwrap();
    let t = machine.program().locals(machine.edge())[0];
    machine.set_watches(vec![machine.watch(&machine.variable(1, t))]);
    let mut changes = Vec::new();
    while !machine.is_at_end(Forward) {
        machine.run(Forward, Bounds::NONE).unwrap();
        if !machine.take_watch_hits().is_empty() {
            changes.push(machine.program().text(machine.block_ahead(Backward)));
        }
    }
    assert_eq!(changes, ["delocal int t = 1"]);
}

#[test]
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), ignore = "this build has no machine code")]
fn only_a_long_run_gets_machine_code_and_it_nests_a_million_calls() {
    let steps_by_machine_code = |depth: u32| {
        let text = format!(
            "procedure down(int n) if n > 0 then n -= 1 call down(n) n += 1 fi n > 0
             procedure main() int n = {depth} call down(n)"
        );
        let mut machine = machine(&text, "main", Launch::default());
        machine.run_to_end(Forward, u64::MAX, |_| true).unwrap();
        assert_eq!(
            (machine.step_number(), machine.store_json().to_string()),
            (6 * i64::from(depth) + 4, format!(r#"{{"n": {depth}}}"#))
        );
        machine.steps_by_machine_code()
    };
    assert_eq!(steps_by_machine_code(100_000), 0);
    assert!(steps_by_machine_code(1_000_000) > 3_000_000);
}

#[test]
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), ignore = "this build has no machine code")]
fn a_loop_too_long_for_one_region_comes_to_be_all_machine_code() {
    let body: String = (0..300).map(|number| format!("x += (y + {number}) % 7\n")).collect();
    let text = format!("procedure main() int x int y iterate int i = 1 to 1000000\n{body}y += 1 end");
    let mut machine = machine(&text, "main", Launch::default());
    _ = machine.run_to_end(Forward, 20_000_000, |_| true);
    let before = machine.steps_by_machine_code();
    _ = machine.run_to_end(Forward, 1_000_000, |_| true);
    assert!(machine.steps_by_machine_code() - before > 990_000);
}

#[test]
fn masks_round_something_that_the_fast_code_cannot_do_take_no_long_time() {
    let nested =
        (0..200).fold(format!("y + {}", "9".repeat(50)), |inner, _| format!("(({inner}) & 255) * 3"));
    assert_eq!(outcome_of_main(&format!("procedure main() int x int y x += {nested}")).1, None);
}
