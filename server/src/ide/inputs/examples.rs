//! Defaults for a prompt. Zeros seldom make a run worth watching, and seldom are a result to run back from,
//! so the values come from a short run of the program where that is possible.

use super::{Run, launch};
use crate::ide::Document;
use janus_analysis::{
    Action, Argument, Element, ProcedureId, Program, Record, Type, VariableId, VariableKind,
};
use janus_engine::{Bounds, Direction, Location, Machine, Style};
use janus_syntax::Width;
use rustc_hash::FxHashSet;

/// The user is waiting for the prompt, so a run gets at most this many slices of a few milliseconds.
const SLICES: usize = 20;
/// A value with more cells is too long for a prompt.
const MOST_CELLS: usize = 256;
/// Zeros are written out up to this many cells; the cells that a value leaves out are zero anyway.
const WRITTEN_ZEROS: u64 = 16;
const GUESSED_SIZE: u64 = 3;

type Values = Vec<(VariableId, String)>;
/// Whether a run may have another slice. Its first it always gets.
pub(crate) type HasTime<'a> = &'a dyn Fn() -> bool;

pub(super) fn examples(document: &Document, run: Run, variables: &[VariableId], has_time: HasTime) -> Values {
    if variables.is_empty() {
        return Vec::new();
    }
    let program = document.program();
    let zeros = || variables.iter().map(|&id| (id, zero(program, id))).collect();
    if program.entry(None) == Ok(run.entry) {
        return result(document, run.entry, &[], variables, has_time).unwrap_or_else(zeros);
    }
    let arguments = at_first_call(document, run.entry, variables, has_time).unwrap_or_else(zeros);
    match run.direction {
        Direction::Forward => arguments,
        Direction::Backward => {
            result(document, run.entry, &arguments, variables, has_time).unwrap_or(arguments)
        }
    }
}

/// The values with which the program first calls `callee`, or that its first uncall leaves.
fn at_first_call(
    document: &Document,
    callee: ProcedureId,
    variables: &[VariableId],
    has_time: HasTime,
) -> Option<Values> {
    let program = document.program();
    let mut machine = launch(document, program.entry(None).ok()?, &[])?.ok()?;
    machine.set_stops([program.body(callee, false).first_edge, program.body(callee, true).last_edge]);
    run_until(&mut machine, has_time, Machine::is_at_stop)?;
    values(&machine, variables)
}

fn result(
    document: &Document,
    entry: ProcedureId,
    given: &[(VariableId, String)],
    variables: &[VariableId],
    has_time: HasTime,
) -> Option<Values> {
    let given: Vec<_> =
        given.iter().map(|(id, text)| (document.program().written_name(*id), text.clone())).collect();
    let mut machine = launch(document, entry, &given)?.ok()?;
    run_until(&mut machine, has_time, |machine| machine.is_at_end(Direction::Forward))?;
    values(&machine, variables)
}

fn run_until(machine: &mut Machine, has_time: HasTime, has_arrived: impl Fn(&Machine) -> bool) -> Option<()> {
    for _ in 0..SLICES {
        machine.run(Direction::Forward, Bounds::NONE).ok()?;
        machine.take_output();
        if has_arrived(machine) {
            return Some(());
        }
        if !has_time() {
            break;
        }
    }
    None
}

/// All or nothing, since the values only make sense together.
fn values(machine: &Machine, variables: &[VariableId]) -> Option<Values> {
    let mut values = Vec::new();
    for &id in variables {
        let variable = &machine.program()[id];
        let depth = if variable.kind == VariableKind::Global { 0 } else { machine.depth() };
        let location = machine.variable(depth, id);
        let text = match variable.ty {
            Type::Sparse(_) => sparse_text(machine, &location)?,
            Type::Int(_) | Type::Array { .. } | Type::Stack => machine
                .render_part(&machine.whole_variable(depth, id), Style { items: MOST_CELLS, ..Style::BRIEF }),
        };
        // What had to be shortened is no value.
        janus_engine::StoreValues::default().set_whole(&variable.name, &text).ok()?;
        values.push((id, text));
    }
    Some(values)
}

/// A core array as the list of its cells from index 0.
fn sparse_text(machine: &Machine, array: &Location) -> Option<String> {
    let mut cells = vec!["0".to_owned()];
    for (index, cell) in machine.elements(array, 0) {
        let index = usize::try_from(index.small()?).ok()?;
        if index >= MOST_CELLS {
            return None;
        }
        cells.resize(cells.len().max(index + 1), "0".to_owned());
        cells[index] = machine.render(&cell, Style::BRIEF);
    }
    Some(format!("{{{}}}", cells.join(", ")))
}

/// The zero of a variable's type.
pub(super) fn zero(program: &Program, variable: VariableId) -> String {
    if let Some(record) = program.record_of(variable) {
        return zero_struct(program, record);
    }
    let mut sizes = match &program[variable].ty {
        Type::Int(Width::BOOL) => return "false".to_owned(),
        Type::Int(_) => return "0".to_owned(),
        Type::Stack => return "nil".to_owned(),
        Type::Sparse(_) => vec![None],
        Type::Array { sizes, .. } => sizes.to_vec(),
    };
    if matches!(program[variable].ty, Type::Array { any_rank: true, .. }) {
        sizes.resize(sizes.len().max(used_rank(program, variable)), None);
    }
    let mut counts: Vec<u64> = sizes.iter().map(|size| size.unwrap_or(GUESSED_SIZE)).collect();
    let most = if sizes.contains(&None) { MOST_CELLS as u64 } else { WRITTEN_ZEROS };
    if counts.iter().copied().fold(1, u64::saturating_mul) > most {
        counts.fill(1);
    }
    let mut text = "0".to_owned();
    for &count in counts.iter().rev() {
        text = format!("{{{}}}", vec![text; count as usize].join(", "));
    }
    text
}

/// What a value leaves out is zero, so the inner structs and arrays are written `{}`.
fn zero_struct(program: &Program, record: &Record) -> String {
    let mut fields = Vec::new();
    for field in &program[record.structure].fields {
        let zero = match field.ty.plain(program.ints) {
            Type::Int(_) if !matches!(field.ty.element, Element::Struct(_)) => "0",
            Type::Stack => "nil",
            Type::Int(_) | Type::Array { .. } | Type::Sparse(_) => "{}",
        };
        fields.push(format!("{} = {zero}", field.name));
    }
    let mut text = format!("{{{}}}", fields.join(", "));
    for (depth, size) in record.sizes.iter().enumerate().rev() {
        let count = if size.is_none() && depth == 0 { GUESSED_SIZE } else { 1 };
        text = format!("{{{}}}", vec![text; count as usize].join(", "));
    }
    text
}

/// The most indices that a parameter gets, in its procedure or in those that it is passed on to.
fn used_rank(program: &Program, parameter: VariableId) -> usize {
    let mut rank = 0;
    let mut seen = FxHashSet::default();
    // Each parameter that stands for a part of the array, with the number of indices that lead there.
    let mut pending = vec![(parameter, 0)];
    while let Some((variable, outer_indices)) = pending.pop() {
        let Some(owner) = program[variable].owner else { continue };
        if !seen.insert(variable) {
            continue;
        }
        for label in program.body(owner, false).labels() {
            let action = program.action(label);
            for place in action.places().into_iter().filter(|place| place.variable == variable) {
                rank = rank.max(outer_indices + place.indices.len());
            }
            let Action::Call { callee, arguments } = action else { continue };
            for (argument, &inner) in arguments.iter().zip(&program[*callee].parameters) {
                if let Argument::Reference(place) = argument
                    && place.variable == variable
                {
                    pending.push((inner, outer_indices + place.indices.len()));
                }
            }
        }
    }
    rank
}
