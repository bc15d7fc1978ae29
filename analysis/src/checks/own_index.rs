//! `self-reference`: `a[a[0]] += 1` is fine unless `a[0]` is 0. Before `main` has touched `a`, its declaration
//! says which.
//!
//! Tested in `tests/fixtures/checks/own-index.md`.

use crate::expression::Reading;
use crate::{Action, Initialiser, Int, Place, Program, Role, Statement};
use janus_syntax::{Code, Diagnostic, TextRange};
use rustc_hash::FxHashMap;

pub(crate) fn own_index(program: &Program) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let Some(main) = program.procedures().find(|&id| program[id].role == Role::Main) else { return errors };
    let mut untouched: FxHashMap<_, _> =
        program.globals.iter().map(|global| (global.variable, &global.value)).collect();
    for statement in &program.written_body(main).statements {
        let Statement::Block(label) = statement else { break };
        let action = program.action(*label);
        if let Action::Update { target, .. } = action
            && let Some(initial) = untouched.get(&target.variable)
            && let Some(read) = read_of_itself(target, initial)
        {
            let (target_text, read_text) = (program.quote(target.range), program.quote(read));
            let message = format!(
                "with its declared values, {target_text} is {read_text}: the statement changes its own index, \
                 so it could not be undone"
            );
            let error = Diagnostic::new(Code::SelfReference, read, message);
            errors.push(error.with_related(target.range, "changed here"));
        }
        for place in action.places() {
            untouched.remove(&place.variable);
        }
    }
    errors
}

fn read_of_itself(target: &Place, initial: &Initialiser) -> Option<TextRange> {
    let known = |place: &Place| {
        if place.variable == target.variable { cell(initial, &place.constant_indices()?) } else { None }
    };
    let changed: Vec<Int> =
        target.indices.iter().map(|index| index.constant_given(&known)).collect::<Option<_>>()?;
    let mut found = None;
    target.visit_index_reads(Reading::Always, &mut |read, reading| {
        if reading == Reading::Always && read.constant_indices().as_ref() == Some(&changed) {
            found = Some(read.range);
        }
    });
    found
}

fn cell(initial: &Initialiser, indices: &[Int]) -> Option<Int> {
    match initial {
        Initialiser::Zero => Some(Int::ZERO),
        Initialiser::Value(value) if indices.is_empty() => value.constant(),
        Initialiser::Cells(cells) => {
            let (first, rest) = indices.split_first()?;
            let index = usize::try_from(first.small()?).ok()?;
            cell(cells.get(index).unwrap_or(&Initialiser::Zero), rest)
        }
        Initialiser::Value(_) | Initialiser::Copy(_) => None,
    }
}
