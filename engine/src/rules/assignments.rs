//! The rules that change integers in place: AssVar, AssArr, Mul, Div, Swap, Read and Unread.

use super::evaluate::Evaluator;
use crate::fault::{Cause, Result};
use crate::state::State;
use crate::state::limits::Growth;
use crate::state::location::{Address, Array, Location, Storage};
use crate::state::memory::{cell_bytes, heap_bytes};
use janus_analysis::{Binary, Expr, Int, Place};
use janus_syntax::{TextRange, Width};

/// `target ⊕= value`
#[derive(Clone, Copy)]
pub(crate) struct Assignment<'p> {
    pub target: &'p Place,
    pub operator: Binary,
    pub value: &'p Expr,
}

/// The premises of an assignment: the location p, σ(p), and ⟨σ, e⟩ ⇓ v without reading p.
struct Operands {
    location: Location,
    old: Int,
    operand: Int,
    range: TextRange,
}

impl Operands {
    fn of(state: &State, Assignment { target, value, .. }: Assignment) -> Result<Operands> {
        let here = Evaluator::innermost(state);
        let (location, old) = here.target_cell(target)?;
        let operand = here.without_reading(&[(target, &location)]).value(value)?;
        Ok(Operands { location, old, operand, range: target.range.cover(value.range) })
    }

    fn apply(&self, operator: Binary, width: Width) -> Result<Int> {
        operator
            .apply(&self.old, &self.operand, width)
            .map_err(|error| Cause::Arithmetic(error).at(self.range))
    }

    /// σ[p ↦ new], if p can hold that and the store has room.
    fn store(self, state: &mut State, new: Int) -> Result<()> {
        let Operands { location, old, range, .. } = self;
        let width = location.width;
        if !new.fits(width) {
            return Err(Cause::ResultDoesNotFit { result: new, width }.at(range));
        }
        let mut growth = Growth { big_bytes: cell_bytes(&new, width), ..Growth::default() };
        if let Storage::FarCell(_, index) = &location.storage
            && old.is_zero()
            && !new.is_zero()
        {
            growth.far_cells = 1;
            growth.big_bytes += heap_bytes(index);
        }
        growth.big_bytes = growth.big_bytes.saturating_sub(cell_bytes(&old, width));
        state.limits.admit(&mut state.memory, growth, range)?;
        state.effort.spend_on(&new);
        state.memory.write(&location, new);
        Ok(())
    }
}

/// σ[p ↦ ⟦⊕⟧(σ(p), v)]
pub(super) fn update(state: &mut State, assignment: Assignment) -> Result<()> {
    let operands = Operands::of(state, assignment)?;
    let new = operands.apply(assignment.operator, operands.location.width)?;
    operands.store(state, new)
}

/// σ[p ↦ σ(p) · v], where v ≠ 0. The product does not wrap.
pub(super) fn multiply(state: &mut State, assignment: Assignment) -> Result<()> {
    let operands = Operands::of(state, assignment)?;
    if operands.operand.is_zero() {
        return Err(Cause::ZeroFactor.at(operands.range));
    }
    let product = operands.apply(Binary::Multiply, Width::Unbounded)?;
    operands.store(state, product)
}

/// σ[p ↦ σ(p) / v], where v divides σ(p).
pub(super) fn divide(state: &mut State, assignment: Assignment) -> Result<()> {
    let operands = Operands::of(state, assignment)?;
    if !operands.apply(Binary::Remainder, Width::Unbounded)?.is_zero() {
        return Err(
            Cause::UnevenDivision { dividend: operands.old, divisor: operands.operand }.at(operands.range)
        );
    }
    let quotient = operands.apply(Binary::Divide, Width::Unbounded)?;
    operands.store(state, quotient)
}

/// σ[p ↦ σ(q), q ↦ σ(p)], where p and q are apart, and alike in kind and size.
pub(super) fn swap(state: &mut State, left: &Place, right: &Place) -> Result<()> {
    let [p, q] = Evaluator::innermost(state).targets([left, right])?;
    let (sides, range) = ([left.range, right.range], left.range.cover(right.range));
    if state.memory.overlap(&p, &q) {
        return Err(Cause::SwapWithItself(sides).at(range));
    }
    if let (&Storage::Stack(first), &Storage::Stack(second)) = (&p.storage, &q.storage) {
        swap_stacks(state, first, second);
    } else if let (&Storage::Array(first), &Storage::Array(second)) = (&p.storage, &q.storage) {
        if state.memory.words.sizes(first) != state.memory.words.sizes(second) {
            return Err(Cause::SwapOfDifferentSizes(sides).at(range));
        }
        swap_arrays(state, &p, [first, second]);
    } else if let (Some(first), Some(second)) = (state.memory.read(&p), state.memory.read(&q)) {
        state.memory.write(&p, second);
        state.memory.write(&q, first);
    } else {
        return Err(Cause::SwapOfDifferentKinds(sides).at(range));
    }
    Ok(())
}

fn swap_stacks(state: &mut State, first: Address, second: Address) {
    let memory = &mut state.memory;
    let stacks = [first, second].map(|address| memory.stack(address));
    if !memory.sensors.is_empty()
        && !memory.stacks.all_entries(stacks[0]).eq(memory.stacks.all_entries(stacks[1]))
    {
        memory.sensors.trip(&Storage::Stack(first));
        memory.sensors.trip(&Storage::Stack(second));
    }
    memory.stacks.swap(stacks[0], stacks[1]);
}

/// `either` gives the width of the cells.
fn swap_arrays(state: &mut State, either: &Location, arrays: [Array; 2]) {
    let [first, second] = arrays.map(|array| state.memory.words.cells(array));
    state.effort.spend(first.length);
    for addresses in first.addresses().zip(second.addresses()) {
        let [x, y] =
            <[Address; 2]>::from(addresses).map(|address| state.memory.words.read(address, either.width));
        state.memory.write(&either.part(Storage::Cell(addresses.0)), y);
        state.memory.write(&either.part(Storage::Cell(addresses.1)), x);
    }
}

/// σ[p ↦ τ(h), τ(h) ↦ σ(p), h ↦ h + 1]
pub(super) fn read(state: &mut State, target: &Place, range: TextRange) -> Result<()> {
    let (location, old) = Evaluator::innermost(state).target_cell(target)?;
    if state.tape.head >= state.tape.cells.len() {
        return Err(Cause::EndOfTape.at(range));
    }
    exchange(state, &location, old, state.tape.head, target.range)?;
    state.tape.head += 1;
    Ok(())
}

/// σ[p ↦ τ(h − 1), τ(h − 1) ↦ σ(p), h ↦ h − 1]
pub(super) fn unread(state: &mut State, target: &Place, range: TextRange) -> Result<()> {
    let (location, old) = Evaluator::innermost(state).target_cell(target)?;
    let position = state.tape.head.checked_sub(1).ok_or_else(|| Cause::StartOfTape.at(range))?;
    exchange(state, &location, old, position, target.range)?;
    state.tape.head = position;
    Ok(())
}

/// Exchanges a location, which holds `old`, with a cell of the tape, whose value it must be able to hold.
fn exchange(
    state: &mut State,
    location: &Location,
    old: Int,
    position: usize,
    range: TextRange,
) -> Result<()> {
    let cell = &mut state.tape.cells[position];
    if !cell.fits(location.width) {
        return Err(Cause::InputDoesNotFit { input: cell.clone(), width: location.width }.at(range));
    }
    state.memory.write(location, std::mem::replace(cell, old));
    Ok(())
}
