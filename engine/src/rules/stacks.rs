//! Push and Pop.

use super::evaluate::Evaluator;
use crate::fault::{Cause, Result};
use crate::state::State;
use crate::state::limits::Growth;
use crate::state::location::{Address, Location, Storage};
use crate::state::memory::{cell_bytes, heap_bytes};
use janus_analysis::{Int, Operand, Place};

/// σ[s ↦ σ(p):σ(s), p ↦ 0], or σ[s ↦ v:σ(s)] for a value.
pub(super) fn push(state: &mut State, item: &Operand, stack: &Place) -> Result<()> {
    let here = Evaluator::innermost(state);
    let address = changing_stack(here, stack)?;
    let (source, value) = match item {
        Operand::Place(place) => {
            let (location, value) = here.target_cell(place)?;
            (Some(location), value)
        }
        Operand::Value(expression) => (None, here.value(expression)?),
    };
    let freed = source.as_ref().map_or(0, |source| cell_bytes(&value, source.width));
    let growth = Growth { stack_entries: 1, big_bytes: heap_bytes(&value) - freed, ..Growth::default() };
    state.limits.admit(&mut state.memory, growth, stack.range)?;

    let memory = &mut state.memory;
    if let Some(source) = source {
        memory.write(&source, Int::ZERO);
    }
    memory.stacks.push(memory.stack(address), value);
    memory.sensors.trip(&Storage::Stack(address));
    Ok(())
}

/// Takes the top off before it looks at `item`, which so sees the stack that `push` showed it.
pub(super) fn pop(state: &mut State, item: &Operand, stack: &Place) -> Result<()> {
    let address = changing_stack(Evaluator::innermost(state), stack)?;
    let id = state.memory.stack(address);
    let top = state.memory.stacks.pop(id).ok_or_else(|| Cause::NothingToPop.at(stack.range))?;
    match destination(Evaluator::innermost(state), item, top.clone()) {
        Ok(Some(cell)) => state.memory.write(&cell, top),
        Ok(None) => {}
        Err(stuck) => {
            state.memory.stacks.push(id, top);
            return Err(stuck);
        }
    }
    state.memory.sensors.trip(&Storage::Stack(address));
    Ok(())
}

fn changing_stack(here: Evaluator, stack: &Place) -> Result<Address> {
    let [location] = here.targets([stack])?;
    Ok(here.state.memory.span(&location.storage).start)
}

/// The cell that takes the top, or nothing if `item` is a value that equals it.
fn destination(here: Evaluator, item: &Operand, top: Int) -> Result<Option<Location>> {
    match item {
        Operand::Place(place) => {
            let (cell, old) = here.target_cell(place)?;
            if !old.is_zero() {
                return Err(Cause::PopIntoNonZero(old).at(place.range));
            }
            if !top.fits(cell.width) {
                return Err(Cause::TopDoesNotFit { top, width: cell.width }.at(place.range));
            }
            Ok(Some(cell))
        }
        Operand::Value(expression) => {
            let value = here.value(expression)?;
            if value != top {
                return Err(Cause::TopDiffers { top, value }.at(expression.range));
            }
            Ok(None)
        }
    }
}
