//! `a[a[0]] += 1` is fine unless `a[0]` is 0. Before `main` has touched `a`, its declaration says which.

use crate::action::Reading;
use crate::*;
use rustc_hash::FxHashMap;

pub(crate) fn own_index(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    let Some(main) = program.entry(None).ok().filter(|_| program.dialect == janus_syntax::Dialect::Extended)
    else {
        return;
    };
    let mut untouched: FxHashMap<_, _> =
        program.globals.iter().map(|global| (global.variable, &global.value)).collect();
    for statement in &program.body(main, false).statements {
        let Statement::Block(label) = statement else { return };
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
            diagnostics.push(
                Diagnostic::new(Code::SelfReference, read, message)
                    .with_related(target.range, "changed here"),
            );
        }
        action.places().iter().for_each(|place| _ = untouched.remove(&place.variable));
    }
}

fn read_of_itself(target: &Place, initial: &Initialiser) -> Option<TextRange> {
    let constant_indices =
        |place: &Place| place.indices.iter().map(Expr::constant).collect::<Option<Vec<_>>>();
    let known = |place: &Place| {
        cell(initial, &constant_indices(place).filter(|_| place.variable == target.variable)?)
    };
    let changed: Vec<Int> =
        target.indices.iter().map(|index| index.constant_given(&known)).collect::<Option<_>>()?;
    let mut found = None;
    for index in &target.indices {
        index.visit(Reading::Always, &mut |read, reading| {
            if reading == Reading::Always && constant_indices(read).as_ref() == Some(&changed) {
                found = Some(read.range);
            }
        });
    }
    found
}

fn cell(initial: &Initialiser, indices: &[Int]) -> Option<Int> {
    match (initial, indices) {
        (Initialiser::Zero, _) => Some(Int::ZERO),
        (Initialiser::Value(value), []) => value.constant(),
        (Initialiser::Cells(cells), [first, rest @ ..]) => {
            cell(cells.get(usize::try_from(first.small()?).ok()?).unwrap_or(&Initialiser::Zero), rest)
        }
        _ => None,
    }
}
