//! What a run must be given before it starts, and whether a value that the user typed will do.

mod examples;

use super::{Document, trial};
use janus_analysis::{Action, ProcedureId, Program, Type, VariableId};
use janus_engine::{Direction, LaunchError, Machine, StoreValues};
use janus_syntax::Dialect;
use rustc_hash::{FxHashMap, FxHashSet};

/// Nobody answers more questions, and the bound keeps the lenses of a huge file cheap.
const MOST_GLOBALS: usize = 1_000;

#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub entry: ProcedureId,
    pub direction: Direction,
}

pub(crate) struct Inputs {
    /// Each with a value that can serve as the default.
    pub variables: Vec<(VariableId, String)>,
    /// The run can reach a `read`, so it needs a tape.
    pub reads: bool,
}

pub(crate) fn inputs(document: &Document, run: Run, has_time: examples::HasTime) -> Inputs {
    let variables = variables(document, run, document.program().entry(None).ok());
    Inputs {
        variables: examples::examples(document, run, &variables, has_time),
        reads: readers(document.program()).contains(&run.entry),
    }
}

/// The variables to ask for. `own_entry` is where the program starts if no entry is named.
pub(super) fn variables(document: &Document, run: Run, own_entry: Option<ProcedureId>) -> Vec<VariableId> {
    let (program, effects) = (document.program(), &document.analysis.effects);
    let globals = program
        .globals
        .iter()
        .take(MOST_GLOBALS)
        .map(|global| global.variable)
        .filter(|&id| program.head(id) == id);
    if Some(run.entry) == own_entry {
        return match run.direction {
            Direction::Forward => Vec::new(),
            // A constant ends with the value that it was declared with.
            Direction::Backward => globals.filter(|&id| !program[id].constant).collect(),
        };
    }
    if program.dialect == Dialect::Extended {
        return program.heads(&program[run.entry].parameters);
    }
    globals
        .filter(|&id| effects.reads(program, run.entry, id) || effects.changes(program, run.entry, id))
        .collect()
}

/// The procedures from which a run can reach a `read`.
pub(super) fn readers(program: &Program) -> FxHashSet<ProcedureId> {
    let mut callers = FxHashMap::<ProcedureId, Vec<ProcedureId>>::default();
    let mut pending = Vec::new();
    for label in program.blocks() {
        let action = program.action(label);
        if let Action::Read(_) = action {
            pending.push(program[label].procedure);
        } else if let Action::Call { callee, .. } = action {
            callers.entry(*callee).or_default().push(program[label].procedure);
        }
    }
    let mut readers = FxHashSet::default();
    while let Some(procedure) = pending.pop() {
        readers.insert(procedure);
        pending.extend(callers.remove(&procedure).unwrap_or_default());
    }
    readers
}

/// Sets the run up with this value, so that the prompt accepts what the run accepts.
pub(crate) fn check_value(document: &Document, run: Run, name: &str, text: &str) -> Result<(), String> {
    let program = document.program();
    let parameters = &program.heads(&program[run.entry].parameters);
    let globals = program.globals.iter().map(|global| global.variable);
    let mut store = parameters.iter().copied().chain(globals);
    if let Some(variable) = store.find(|&id| *program[id].name == *name) {
        check_shape(&program[variable].ty, name, text.trim())?;
    }
    StoreValues::default().set_whole(name, text)?;

    // The other parameters need values too, since an array gets its size from one.
    let mut values = Vec::new();
    for &parameter in parameters {
        let value = if program.written_name(parameter) == name {
            text.to_owned()
        } else {
            examples::zero(program, parameter)
        };
        values.push((program.written_name(parameter), value));
    }
    values.push((name, text.to_owned()));
    match launch(document, run.entry, &values) {
        Some(Err(LaunchError::Values(problem))) => Err(problem),
        // What is wrong with the program itself is for the run to report.
        Some(Ok(_) | Err(LaunchError::Fault(_))) | None => Ok(()),
    }
}

/// The commonest slips get a message that shows what to write.
fn check_shape(ty: &Type, name: &str, text: &str) -> Result<(), String> {
    let is_list = text.starts_with(['{', '[', '<']) && text.ends_with(['}', ']']) || text.starts_with('"');
    let has_number = text.contains(|character: char| character.is_alphanumeric() || character == '"');
    let (is_right, advice) = match ty {
        Type::Int(_) => (!text.is_empty() && !is_list, "an integer, such as 5"),
        Type::Array { sizes, .. } if sizes.len() > 1 => {
            (is_list && has_number, "rows in braces, such as {{1, 2}, {3, 4}}")
        }
        Type::Array { .. } | Type::Sparse(_) => (is_list && has_number, "cells in braces, such as {1, 2, 3}"),
        Type::Stack => (is_list || text == "nil", "a stack with its top first, such as <5, 4], or nil"),
    };
    if is_right { Ok(()) } else { Err(format!("`{name}` takes {advice}")) }
}

pub(crate) fn check_tape(document: &Document, text: &str) -> Result<(), String> {
    let ints = document.program().ints;
    for value in janus_engine::parse_integers(text)? {
        if !value.fits(ints) {
            return Err(format!("{} does not fit this program's `{ints}` integers", value.abbreviated()));
        }
    }
    Ok(())
}

/// A machine at the start of `entry`, with whole values by name. Nothing if the program's errors stop such a run.
fn launch(
    document: &Document,
    entry: ProcedureId,
    values: &[(&str, String)],
) -> Option<Result<Machine, LaunchError>> {
    if !trial::can_run(&document.analysis, entry) {
        return None;
    }
    let mut launch = trial::small_launch();
    for (name, text) in values {
        if let Err(problem) = launch.changes.set_whole(name, text) {
            return Some(Err(LaunchError::Values(problem)));
        }
    }
    Some(Machine::new(document.analysis.program.clone(), entry, launch))
}

#[cfg(test)]
mod tests {
    use super::*;
    use Direction::{Backward, Forward};
    use expect_test::expect;

    const SUM: &str = "
        procedure sum(int a[], int n, u8 total, stack s)
            total += (u8) (a[0] + a[n])
            push(n, s)
        procedure unused(int m[], int b[2], stack s)
            call corner(m)
        procedure corner(int m[])
            m[1][1] += 1
        procedure main()
            int data[] = {3, 1, 2}
            constant int two = 2
            int n = two
            u8 total
            stack s
            call sum(data, n, total, s)";

    /// The prompts of a run. Each default must be a value that the prompt accepts.
    fn prompts(text: &str, entry: &str, direction: Direction) -> String {
        let document = Document::new(text);
        let program = document.program();
        let run = Run { entry: program.entry(Some(entry)).unwrap(), direction };
        let inputs = inputs(&document, run, &|| true);
        let mut prompts = Vec::new();
        for (id, example) in inputs.variables {
            assert_eq!(check_value(&document, run, &program[id].name, &example), Ok(()));
            prompts.push(format!("{} = {example}", program.signature(id)));
        }
        if inputs.reads {
            prompts.push("the tape".to_owned());
        }
        prompts.join("; ")
    }

    #[test]
    fn the_defaults_are_the_arguments_of_the_first_call_or_its_result() {
        expect!["int a[] = {3, 1, 2}; int n = 2; u8 total = 0; stack s = nil"]
            .assert_eq(&prompts(SUM, "sum", Forward));
        expect!["int a[] = {3, 1, 2}; int n = 0; u8 total = 5; stack s = <2]"]
            .assert_eq(&prompts(SUM, "sum", Backward));
    }

    #[test]
    fn a_procedure_that_is_never_called_gets_zeros_of_the_rank_that_it_uses() {
        expect!["int m[] = {{0, 0, 0}, {0, 0, 0}, {0, 0, 0}}; int b[2] = {0, 0}; stack s = nil"]
            .assert_eq(&prompts(SUM, "unused", Forward));
    }

    #[test]
    fn the_own_entry_asks_only_for_its_result() {
        assert_eq!(prompts(SUM, "main", Forward), "");
        expect!["int data[3] = {3, 1, 2}; int n = 0; u8 total = 5; stack s = <2]"]
            .assert_eq(&prompts(SUM, "main", Backward));
    }

    #[test]
    fn without_parameters_the_touched_globals_are_asked_for() {
        let core = "n += 3 a[2] += 7 other += 1 uncall p procedure p x += n * a[2]";
        expect!["int n = 3; int a[] = {0, 0, 7}; int x = -21"].assert_eq(&prompts(core, "p", Forward));
        let classic = "x y procedure get read x procedure p call get procedure main call p";
        expect!["int x = 0; the tape"].assert_eq(&prompts(classic, "p", Backward));
    }

    #[test]
    fn a_program_with_errors_or_no_end_still_has_defaults() {
        assert_eq!(prompts("procedure p(int x) x += y", "p", Backward), "int x = 0");
        assert_eq!(prompts("from i = 0 loop i += 1 until i < 0", "main", Backward), "int i = 0");
    }

    #[test]
    fn a_long_run_for_defaults_ends_when_the_time_is_up() {
        let document = Document::new(
            "procedure main() int i from i = 0 loop i += 1 print(\"0123456789\") until i = 5000",
        );
        let run = Run { entry: document.program().entry(None).unwrap(), direction: Backward };
        assert_eq!(inputs(&document, run, &|| true).variables[0].1, "5000");
        assert_eq!(inputs(&document, run, &|| false).variables[0].1, "0");
    }

    #[test]
    fn a_wrong_value_gets_a_message() {
        let document = Document::new(SUM);
        let run = Run { entry: document.program().entry(Some("sum")).unwrap(), direction: Forward };
        let mut lines = String::new();
        for (name, text) in [
            ("a", "{1, 2, 3, 4, 5}"),
            ("a", "1, 2"),
            ("a", "{}"),
            ("a", "{1, x}"),
            ("n", ""),
            ("n", "five"),
            ("total", "256"),
            ("s", "<5, 4]"),
            ("s", "5"),
            ("other", "1"),
        ] {
            let verdict = check_value(&document, run, name, text).err().unwrap_or("fine".to_owned());
            lines += &format!("{name} = {text}: {verdict}\n");
        }
        expect![[r#"
            a = {1, 2, 3, 4, 5}: fine
            a = 1, 2: `a` takes cells in braces, such as {1, 2, 3}
            a = {}: `a` takes cells in braces, such as {1, 2, 3}
            a = {1, x}: `{1, x}` is not a list of integers
            n = : `n` takes an integer, such as 5
            n = five: `five` is not an integer
            total = 256: cannot set `total`: 256 does not fit `u8` (it is declared `u8 total`)
            s = <5, 4]: fine
            s = 5: `s` takes a stack with its top first, such as <5, 4], or nil
            other = 1: the store has no variable `other`; it has: a, n, s, total
        "#]]
        .assert_eq(&lines);
    }

    #[test]
    fn the_tape_holds_integers_of_the_programs_width() {
        let document = Document::new("x procedure main read x");
        assert_eq!(check_tape(&document, "1, -2 3"), Ok(()));
        assert_eq!(check_tape(&document, "1, x"), Err("`x` is not an integer".to_owned()));
        assert!(check_tape(&document, "4294967296").unwrap_err().contains("does not fit"));
    }
}
