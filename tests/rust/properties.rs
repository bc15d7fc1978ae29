//! The paper's lemmas, and that the compiled code does what the rules do, on generated programs.

use crate::support::generate;
use janus_analysis::{Int, Program, analyse};
use janus_engine::Direction::{Backward, Forward};
use janus_engine::reference::{Run, Semantics};
use janus_engine::{Bounds, Fault, Launch, Machine, StoreValues, Style};
use janus_syntax::Dialect::{self, Classic, Core, Extended};
use janus_syntax::{Options, Width};
use std::collections::BTreeSet;

const LONGEST_RUN: usize = 400;
const PAPER_RULES: &str = "AssVar AssArr Call UnCall Return1 Return2 Skip IfTrue1 IfTrue2 IfFalse1 IfFalse2 LoopMain LoopBase Loop1 Loop2";
const WIDTHS: [Width; 5] =
    [Width::Unbounded, Width::Signed(8), Width::Signed(16), Width::Signed(32), Width::Signed(64)];

/// `JANUS_SEEDS=100` runs a hundred times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("JANUS_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

fn machine(text: &str, ints: Option<Width>, launch: Launch) -> Option<Machine> {
    let analysis = analyse(text, Options { dialect: None, ints });
    let entry = analysis.program.entry(None).unwrap();
    analysis
        .blocking_errors(Some(entry))
        .is_empty()
        .then(|| Machine::new(analysis.program, entry, launch).unwrap())
}

fn with_input() -> Launch {
    Launch { input: Some((1..=6).map(Int::from).collect()), ..Launch::default() }
}

/// All of a configuration, the locals of every frame included.
fn state(machine: &Machine) -> String {
    let frame = |depth| {
        let locals = machine.program().locals(machine.frame_edge(depth));
        locals.into_iter().map(move |local| machine.render(&machine.variable(depth, local), Style::WHOLE))
    };
    let locals: Vec<String> = (0..=machine.depth()).flat_map(frame).collect();
    format!("{} {} {locals:?} {:?}", machine.step_number(), machine.configuration_text(), machine.tape())
}

struct Trace {
    states: Vec<String>,
    fault: Option<Box<Fault>>,
}

/// Steps by the rules, checking the loop lemma at each step.
fn trace(machine: &mut Machine, text: &str, rules: &mut BTreeSet<String>) -> Trace {
    let mut states = vec![state(machine)];
    while !machine.is_at_end(Forward) && states.len() < LONGEST_RUN {
        let before = states.last().unwrap();
        if let Err(fault) = machine.step(Forward) {
            assert_eq!(state(machine), *before, "a failed step changed something in\n{text}");
            rules.insert(fault.kind.code().to_owned());
            return Trace { states, fault: Some(fault) };
        }
        let (after, rule) = (state(machine), machine.last_rule(Forward).unwrap());
        machine.step(Backward).unwrap_or_else(|fault| panic!("{fault:?} in\n{text}"));
        assert_eq!((&state(machine), machine.last_rule(Backward)), (before, Some(rule)), "{text}");
        machine.step(Forward).unwrap();
        assert_eq!(state(machine), after, "{text}");
        rules.insert(rule.to_owned());
        states.push(after);
    }
    Trace { states, fault: None }
}

/// Runs the compiled code to steps picked at random, and then into the fault.
fn check_compiled_code(machine: &mut Machine, trace: &Trace, seed: u64, text: &str) {
    let (mut rng, last) = (fastrand::Rng::with_seed(seed), trace.states.len() as i64 - 1);
    for target in (0..12).map(|_| rng.i64(0..=last)).chain([0, last]) {
        while machine.step_number() != target {
            let direction = if target > machine.step_number() { Forward } else { Backward };
            machine
                .run(direction, Bounds::steps(target.abs_diff(machine.step_number())))
                .unwrap_or_else(|fault| panic!("{fault:?} in\n{text}"));
        }
        assert_eq!(state(machine), trace.states[target as usize], "{text}");
    }
    if trace.fault.is_some() {
        assert_eq!(machine.run(Forward, Bounds::NONE).err(), trace.fault, "{text}");
        assert_eq!(Some(&state(machine)), trace.states.last(), "{text}");
    }
}

fn check_dialect(dialect: Dialect, count: u64, expected: &str) {
    let (mut seen, mut finished, mut stuck) = (BTreeSet::new(), 0, 0);
    for seed in seeds(count) {
        let text = generate::program(seed, dialect);
        let Some(mut machine) = machine(&text, Some(WIDTHS[seed as usize % WIDTHS.len()]), with_input())
        else {
            continue;
        };
        let trace = trace(&mut machine, &text, &mut seen);
        check_compiled_code(&mut machine, &trace, seed, &text);
        *if trace.fault.is_some() { &mut stuck } else { &mut finished } += 1;
    }
    let missing: Vec<_> =
        PAPER_RULES.split(' ').chain(expected.split(' ')).filter(|rule| !seen.contains(*rule)).collect();
    assert!(
        missing.is_empty() && finished > count / 8 && stuck > count / 8,
        "{finished} finished, {stuck} stuck, never {missing:?}"
    );
}

#[test]
fn the_loop_lemma_holds_in_core() {
    check_dialect(Core, 200, "Swap assertion-failed division-by-zero");
}

#[test]
fn the_loop_lemma_holds_in_classic() {
    check_dialect(Classic, 200, "Read Unread Output aliasing end-of-input index-out-of-range");
}

#[test]
fn the_loop_lemma_holds_under_aliasing_and_every_width() {
    let faults = "aliasing argument-changed delocal-failed pop-failed information-lost index-out-of-range";
    check_dialect(Extended, 800, &format!("Swap Local Delocal Push Pop Mul Div Assert Output {faults}"));
}

#[test]
fn a_watch_reports_exactly_the_steps_that_change_its_variable() {
    let mut hits = 0;
    for seed in seeds(150) {
        let text = generate::program(seed, Dialect::ALL[seed as usize % 3]);
        let mut machine = machine(&text, None, with_input()).unwrap();
        let variables = machine.store_variables();
        let location =
            machine.variable(0, variables[fastrand::Rng::with_seed(seed).usize(..variables.len())]);
        let (mut changes, mut value) = (Vec::new(), machine.render(&location, Style::WHOLE));
        while !machine.is_at_end(Forward) && machine.step(Forward).is_ok() {
            let old = std::mem::replace(&mut value, machine.render(&location, Style::WHOLE));
            changes.extend((old != value).then(|| machine.step_number()));
        }
        machine.set_watches(vec![machine.watch(&location)]);
        let mut reported = Vec::new();
        while !machine.is_at_end(Backward) {
            machine.run(Backward, Bounds::NONE).unwrap();
            reported.extend(machine.take_watch_hits().iter().map(|_| machine.step_number() + 1));
        }
        reported.reverse();
        assert_eq!(reported, changes, "{text}");
        hits += changes.len();
    }
    assert!(hits > 100);
}

#[test]
fn the_three_semantics_agree() {
    let mut rules = BTreeSet::new();
    for seed in seeds(200) {
        let text = generate::program(seed, Core);
        let fresh = || machine(&text, None, Launch::default()).unwrap();
        let outcome = |machine: &Machine, result: Result<(), Box<Fault>>| {
            (machine.store_json().to_string(), result.map_err(|fault| (fault.kind, fault.range)))
        };
        let mut reversible = fresh();
        let result = reversible.run_to_end(Forward, u64::MAX, |_| true);
        let expected = outcome(&reversible, result);
        for semantics in [Semantics::SmallStep, Semantics::BigStep] {
            let (mut machine, trace) = (fresh(), &mut |line: janus_engine::reference::Line| {
                rules.extend(line.rule.map(|rule| format!("{semantics:?} {rule}")))
            });
            let entry = machine.program().entry(None).unwrap();
            let (_, result) =
                Run { semantics, entry, max_steps: u64::MAX, trace: Some(trace), proceed: &mut |_| true }
                    .on(&mut machine);
            assert_eq!(outcome(&machine, result), expected, "{semantics:?} on\n{text}");
        }
    }
    // The paper's 14 and 11 rules, and a swap in each.
    assert_eq!(rules.len(), 15 + 12, "{rules:?}");
}

/// The edges of a body, between the blocks' positions in it.
fn flow(program: &Program, name: &str, inverse: bool) -> (Vec<String>, BTreeSet<(u32, u32)>) {
    let body = program.body(program.procedure_named(name).unwrap(), inverse);
    let edges = body.labels().flat_map(|label| program.exits(label)).map(|&edge| &program[edge]);
    let position = |label: janus_analysis::Label| label.number() - body.start.number();
    let texts = body.labels().map(|label| program.text(label).replace("uncall", "call"));
    (texts.collect(), edges.map(|edge| (position(edge.from), position(edge.to))).collect())
}

#[test]
fn the_reversed_flow_is_the_flow_of_the_inverse() {
    for seed in seeds(90) {
        let dialect = Dialect::ALL[seed as usize % 3];
        let analysis = analyse(&generate::program(seed, dialect), Options::default());
        let program = &analysis.program;
        for edge in program.edges().map(|edge| &program[edge]) {
            let mirror = &program[edge.mirror];
            assert_eq!((mirror.from, mirror.to), (program[edge.to].mirror, program[edge.from].mirror));
            assert!(
                program.exits(mirror.from).contains(&edge.mirror)
                    && std::ptr::eq(&program[mirror.mirror], edge)
            );
        }
        if dialect == Core {
            let formatted = analyse(&janus_syntax::format(&analysis.parse).unwrap(), Options::default());
            let inverted =
                analyse(&janus_syntax::invert_program(&analysis.parse).unwrap(), Options::default());
            for name in ["main", "p1", "p2", "p3"] {
                assert_eq!(
                    flow(&formatted.program, name, true),
                    flow(&inverted.program, name, false),
                    "{}",
                    program.source
                );
            }
        }
    }
}

fn invert(text: &str) -> String {
    janus_syntax::invert_program(&janus_syntax::parse(text, Options::default()))
        .unwrap_or_else(|| panic!("{text}"))
}

#[test]
fn inverting_twice_is_the_identity() {
    let code = |text: &str| {
        let parse = janus_syntax::parse(text, Options::default());
        let tokens = parse
            .tokens(parse.syntax().text_range())
            .filter(|token| token.0 != janus_syntax::SyntaxKind::Whitespace);
        let (mut comments, code): (Vec<_>, Vec<_>) = tokens
            .map(|(_, range)| text[range].to_owned())
            .partition(|token| token.len() > 1 && token.starts_with('/') && token != "/=");
        comments.sort();
        (code, comments)
    };
    for seed in seeds(150) {
        // An `ancilla` after other statements inverts to `local` and `delocal`, and those stay.
        let text = generate::program(seed, Dialect::ALL[seed as usize % 3]);
        let text = if text.contains("ancilla") || text.contains("constant") { invert(&text) } else { text };
        assert_eq!(code(&invert(&invert(&text))), code(&text), "{text}");
    }
}

#[test]
fn the_inverse_program_takes_the_final_store_to_the_first() {
    let mut checked = 0;
    for seed in seeds(300) {
        let text = generate::program(seed, Dialect::ALL[seed as usize % 3]);
        let mut forward = machine(&text, None, Launch::default()).unwrap();
        let first = forward.store_json().to_string();
        if forward.run_to_end(Forward, u64::MAX, |_| true).is_ok() {
            let store =
                StoreValues::from_json(&serde_json::from_str(&forward.store_json().to_string()).unwrap())
                    .unwrap();
            let mut inverse =
                machine(&invert(&text), None, Launch { store: Some(store), ..Launch::default() })
                    .unwrap_or_else(|| panic!("{text}"));
            inverse
                .run_to_end(Forward, u64::MAX, |_| true)
                .unwrap_or_else(|fault| panic!("{fault:?} in the inverse of\n{text}"));
            assert_eq!(inverse.store_json().to_string(), first, "{text}");
            checked += 1;
        }
    }
    assert!(checked > 60);
}

#[test]
fn a_warning_that_an_assertion_cannot_hold_is_never_wrong() {
    use janus_syntax::Code::ImpossibleDelocal;
    let mut warned = 0;
    for seed in seeds(200) {
        let text = generate::program(seed, Extended)
            .replace(" = 2\n", " = 3\n")
            .replace("delocal int c1 = ", "delocal int c1 = 1 + ");
        let analysis = analyse(&text, Options::default());
        let doomed: Vec<_> = analysis
            .diagnostics
            .iter()
            .filter(|warning| warning.code == ImpossibleDelocal)
            .map(|warning| warning.range)
            .collect();
        let Some(mut machine) = machine(&text, None, Launch::default()) else { continue };
        while !machine.is_at_end(Forward) && machine.step(Forward).is_ok() {
            let passed = machine.block_ahead(Backward);
            assert!(
                machine.program()[passed].inverse || !doomed.contains(&machine.program().range(passed)),
                "{text}"
            );
        }
        warned += doomed.len();
    }
    assert!(warned > 0);
}
