//! Local and Delocal: the value that a declaration gives, and whether a variable has it.

use super::evaluate::{Evaluator, wrong_kind};
use crate::fault::{Cause, Ending, Mismatch, Noun, Result};
use crate::state::State;
use crate::state::limits::Growth;
use crate::state::location::Storage;
use crate::state::variables::Whole;
use janus_analysis::limits::ARRAY_CELLS;
use janus_analysis::{Declaration, Initialiser, Int, Type};
use janus_syntax::{TextRange, Width};

/// σ[t ↦ v], where t is new.
pub(crate) fn begin(state: &mut State, declaration: &Declaration, range: TextRange) -> Result<()> {
    let value = declared_value(Evaluator::innermost(state), declaration)?;
    let mut growth = Growth::default();
    value.add_to(&mut growth, state.program[declaration.variable].ty.width());
    state.limits.admit(&mut state.memory, growth, range)?;
    state.begin_variable(declaration.variable, value);
    Ok(())
}

/// The premise σ(t) = v, where v is what `declaration` gives now.
pub(super) fn require_last_value(
    here: Evaluator,
    declaration: &Declaration,
    ending: Ending,
    range: TextRange,
) -> Result<()> {
    let (variable, memory) = (declaration.variable, &here.state.memory);
    let location = here.state.variable(here.depth, variable);
    let span = memory.span(&location.storage);
    let mismatch = match declared_value(here, declaration)? {
        Whole::Int(value) if memory.read(&location).as_ref() == Some(&value) => return Ok(()),
        Whole::Int(value) => Mismatch::Integer(value),
        Whole::Stack(entries) => {
            let mismatch = if entries.is_empty() { Mismatch::EmptyStack } else { Mismatch::OtherStack };
            if memory.stacks.all_entries(memory.stack(span.start)).eq(entries) {
                return Ok(());
            }
            mismatch
        }
        Whole::Array { sizes, non_zero } => {
            let Storage::Array(array) = location.storage else { return Err(Cause::Invalid.at(range)) };
            let actual = memory.words.sizes(array);
            if sizes != actual {
                Mismatch::Sizes { wanted: sizes, actual }
            } else if memory.words.non_zero_cells(span, location.width).eq(non_zero.iter().cloned()) {
                return Ok(());
            } else if non_zero.is_empty() {
                Mismatch::Zeros
            } else {
                Mismatch::OtherCells
            }
        }
    };
    Err(Cause::WrongLastValue { variable, depth: here.depth, ending, mismatch }.at(range))
}

pub(super) fn declared_value(here: Evaluator, declaration: &Declaration) -> Result<Whole> {
    let memory = &here.state.memory;
    match (&here.state.program[declaration.variable].ty, &declaration.value) {
        (Type::Array { cell, .. }, _) => declared_array(here, declaration, *cell),
        (Type::Stack, Initialiser::Copy(place)) => {
            let original = memory.stack(memory.span(&here.locate(place)?.storage).start);
            here.state.effort.spend(memory.stacks.height(original));
            Ok(Whole::Stack(memory.stacks.all_entries(original).collect()))
        }
        (Type::Stack, Initialiser::Cells(top_first)) => {
            let mut entries = Vec::with_capacity(top_first.len());
            for entry in top_first {
                entries.push(if let Initialiser::Value(value) = entry {
                    here.value(value)?
                } else {
                    Int::ZERO
                });
            }
            entries.reverse();
            Ok(Whole::Stack(entries))
        }
        (Type::Stack, Initialiser::Zero | Initialiser::Value(_)) => Ok(Whole::Stack(Vec::new())),
        (Type::Int(width) | Type::Sparse(width), Initialiser::Value(value)) => {
            Ok(Whole::Int(here.value(value)?.wrap(*width)))
        }
        (
            Type::Int(_) | Type::Sparse(_),
            Initialiser::Zero | Initialiser::Cells(_) | Initialiser::Copy(_),
        ) => Ok(Whole::Int(Int::ZERO)),
    }
}

fn declared_array(here: Evaluator, declaration: &Declaration, width: Width) -> Result<Whole> {
    let (variable, words) = (declaration.variable, &here.state.memory.words);
    let range = here.state.program[variable].range;
    let mut original = None;
    if let Initialiser::Copy(place) = &declaration.value {
        let location = here.locate(place)?;
        let Storage::Array(array) = location.storage else {
            return Err(wrong_kind(place, &location, Noun::Array));
        };
        original = Some(array);
    }
    let given = match original {
        Some(array) => words.sizes(array),
        None => declaration.value.extent().into_iter().map(|length| length as usize).collect(),
    };
    let sizes = declared_sizes(here, declaration, &given)?;
    let count = sizes.iter().fold(1_usize, |cells, &size| cells.saturating_mul(size));
    if count as u64 > ARRAY_CELLS {
        return Err(Cause::ArrayTooLarge(variable).at(range));
    }
    let is_too_small = sizes.iter().zip(&given).any(|(size, given)| size < given);
    if is_too_small || original.is_some() && sizes != given {
        return Err(Cause::ValueOfOtherSize { variable, sizes, given }.at(range));
    }
    here.state.effort.spend(count / 8);
    let mut non_zero = Vec::new();
    match original {
        Some(array) => non_zero.extend(words.non_zero_cells(words.cells(array), width)),
        None => add_listed_cells(here, &declaration.value, (&sizes, 0), width, &mut non_zero)?,
    }
    Ok(Whole::Array { sizes, non_zero })
}

/// A size that is not written comes from `given`, the sizes of the value.
fn declared_sizes(here: Evaluator, declaration: &Declaration, given: &[usize]) -> Result<Vec<usize>> {
    if declaration.sizes.is_empty() {
        return Ok(given.to_vec());
    }
    let mut sizes = Vec::new();
    for (dimension, size) in declaration.sizes.iter().enumerate() {
        let Some(size) = size else {
            sizes.push(given.get(dimension).copied().unwrap_or(1));
            continue;
        };
        let value = here.value(size)?;
        if value <= Int::ZERO {
            return Err(Cause::SizeNotPositive(value).at(size.range));
        }
        sizes.push(value.small().and_then(|size| usize::try_from(size).ok()).unwrap_or(usize::MAX));
    }
    Ok(sizes)
}

/// `list` gives the cells of the row that has these sizes and starts at this offset.
fn add_listed_cells(
    here: Evaluator,
    list: &Initialiser,
    (sizes, offset): (&[usize], usize),
    width: Width,
    non_zero: &mut Vec<(usize, Int)>,
) -> Result<()> {
    match list {
        Initialiser::Value(value) => {
            let value = here.value(value)?.wrap(width);
            if !value.is_zero() {
                non_zero.push((offset, value));
            }
        }
        Initialiser::Cells(items) => {
            let stride: usize = sizes[1..].iter().product();
            for (index, item) in items.iter().enumerate() {
                add_listed_cells(here, item, (&sizes[1..], offset + index * stride), width, non_zero)?;
            }
        }
        Initialiser::Zero | Initialiser::Copy(_) => {}
    }
    Ok(())
}
