//! Calls that must fail: the callee always changes a constant, or changes a place while it reads it
//! under another name. What happens only in some branch is left to the run.

use crate::action::Reading;
use crate::effects::outside_index;
use crate::*;

/// Longer summaries would find little more, and could grow without bound through a recursion.
const SUMMARY_LENGTH: usize = 64;

/// A parameter, by position, or a cell of it at constant indices.
#[derive(Clone, PartialEq)]
struct Path(usize, Vec<Int>);

/// What every call of a procedure does, each with the statement that does it.
#[derive(Clone, Default)]
struct Summary {
    changes: Vec<(usize, TextRange)>,
    /// Pairs that must be different places.
    conflicts: Vec<([Path; 2], TextRange)>,
}

pub(crate) fn calls(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    if program.dialect != janus_syntax::Dialect::Extended {
        return;
    }
    let mut summaries = vec![Summary::default(); program.procedures.len()];
    for procedure in program.callees_first() {
        let mut summary = Summary::default();
        summarise(program, &program.body(procedure, false).statements, &summaries, &mut summary);
        summaries[procedure.index()] = summary;
    }
    for (callee, arguments) in program.procedures().flat_map(|caller| program.calls_in(caller)) {
        diagnostics.extend(certain_fault(program, callee, arguments, &summaries[callee.index()]));
    }
}

fn certain_fault(
    program: &Program,
    callee: ProcedureId,
    arguments: &[Argument],
    summary: &Summary,
) -> Option<Diagnostic> {
    let Procedure { name, parameters, .. } = &program[callee];
    let changed_constant = summary.changes.iter().find_map(|&(position, statement)| {
        let place = arguments[position].reference().filter(|place| program[place.variable].constant)?;
        let message =
            format!("`{}` is a constant, but `{name}` changes this argument", program[place.variable].name);
        Some(
            Diagnostic::new(Code::ConstantChanged, place.range, message)
                .with_related(statement, "changed here"),
        )
    });
    changed_constant.or_else(|| {
        summary.conflicts.iter().find_map(|([a, b], statement)| {
            let (first, second) = (arguments[a.0].reference()?, arguments[b.0].reference()?);
            let same_cell = || constant_cell(first, a).is_some_and(|cell| constant_cell(second, b) == Some(cell));
            if first.variable != second.variable || !(first.same(second) && a.1 == b.1 || same_cell()) {
                return None;
            }
            let (p, q) = (&program[parameters[a.0.min(b.0)]].name, &program[parameters[a.0.max(b.0)]].name);
            let later = if a.0 > b.0 { first } else { second };
            let message = format!(
                "`{p}` and `{q}` of `{name}` both refer to `{}` here, so {} would use the place that it changes, \
                 and could not be undone",
                program[first.variable].name,
                program.quote(*statement)
            );
            let error = Diagnostic::new(Code::AliasedArguments, later.range, message);
            Some(error.with_related(*statement, "this needs two different places"))
        })
    })
}

/// The indices of `path` within the variable of `argument`, if they are all constant.
fn constant_cell(argument: &Place, path: &Path) -> Option<Vec<Int>> {
    argument.indices.iter().map(Expr::constant).chain(path.1.iter().cloned().map(Some)).collect()
}

fn summarise(program: &Program, statements: &[Statement], summaries: &[Summary], summary: &mut Summary) {
    for statement in statements {
        match statement {
            Statement::Block(label) => add_block(program, *label, summaries, summary),
            Statement::Loop(parts) => summarise(program, &parts.first, summaries, summary),
            Statement::If(_) => {}
        }
    }
}

fn add_block(program: &Program, label: Label, summaries: &[Summary], summary: &mut Summary) {
    let (action, range) = (program.action(label), program.range(label));
    let position = |place: &Place| outside_index(program, place.variable);
    let path = |place: &Place, rest: &Path| Some(Path(position(place)?, constant_cell(place, rest)?));
    let own = |place: &Place| path(place, &Path(0, Vec::new()));
    for target in action.targets() {
        summary.change(position(target), range);
        if program[target.variable].ty != Type::Stack {
            action.visit_reads(&mut |read, reading| {
                if reading == Reading::Always && read.variable != target.variable {
                    summary.conflict(own(target), own(read), range);
                }
            });
        }
    }
    match action {
        Action::Swap(a, b) => summary.conflict(own(a), own(b), range),
        Action::Call { callee, arguments } => {
            let inner = &summaries[callee.index()];
            for &(changed, statement) in &inner.changes {
                summary.change(arguments[changed].reference().and_then(position), statement);
            }
            let outer = |inner: &Path| path(arguments[inner.0].reference()?, inner);
            inner
                .conflicts
                .iter()
                .for_each(|([a, b], statement)| summary.conflict(outer(a), outer(b), *statement));
        }
        _ => {}
    }
}

impl Summary {
    fn change(&mut self, position: Option<usize>, statement: TextRange) {
        let is_new = |position: &usize| self.changes.iter().all(|(known, _)| known != position);
        if let Some(position) =
            position.filter(|position| self.changes.len() < SUMMARY_LENGTH && is_new(position))
        {
            self.changes.push((position, statement));
        }
    }

    fn conflict(&mut self, a: Option<Path>, b: Option<Path>, statement: TextRange) {
        let Some(pair) = a.zip(b).filter(|(a, b)| a.0 != b.0).map(<[Path; 2]>::from) else { return };
        if self.conflicts.len() < SUMMARY_LENGTH && self.conflicts.iter().all(|(known, _)| *known != pair) {
            self.conflicts.push((pair, statement));
        }
    }
}
