//! Expressions and places: the paper's ⟨σ, e⟩ ⇓ v, exactly, for integers of any size.

use crate::fault::{Cause, Noun, Result, Stuck};
use crate::state::State;
use crate::state::location::{Location, Storage};
use crate::state::memory::offset_below;
use janus_analysis::{Binary, Expr, ExprKind, Int, Place, Query};

#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'a> {
    pub state: &'a State,
    /// Of the frame whose variables the names mean.
    pub depth: usize,
    /// What the current statement changes, and therefore must not read.
    changing: &'a [(&'a Place, &'a Location)],
}

impl<'a> Evaluator<'a> {
    pub(crate) fn at(state: &'a State, depth: usize) -> Self {
        Evaluator { state, depth, changing: &[] }
    }

    pub(crate) fn innermost(state: &'a State) -> Self {
        Evaluator::at(state, state.calls.depth)
    }

    pub(super) fn without_reading(self, changing: &'a [(&'a Place, &'a Location)]) -> Self {
        Evaluator { changing, ..self }
    }

    pub(crate) fn value(self, expression: &Expr) -> Result<Int> {
        let Expr { kind, width, range } = expression;
        let arithmetic = |error| Cause::Arithmetic(error).at(*range);
        let effort = &self.state.effort;
        effort.spend(1);
        match kind {
            ExprKind::Constant(value) => Ok(value.clone()),
            ExprKind::Load(place) => self.load(place, &self.locate(place)?),
            ExprKind::Query(query, place) => Ok(self.query(*query, place)?.wrap(*width)),
            ExprKind::Unary(operator, operand) => {
                operator.apply(self.value(operand)?, *width).map_err(arithmetic)
            }
            ExprKind::Binary(operator, operands) => {
                let (left, right) = (self.value(&operands[0])?, self.value(&operands[1])?);
                effort.spend_on(&left);
                effort.spend_on(&right);
                let result = operator.apply(&left, &right, *width).map_err(arithmetic)?;
                effort.spend_on(&result);
                Ok(result)
            }
            ExprKind::ShortCircuit(operator, operands) => {
                let left = self.is_true(&operands[0])?;
                let left_decides = left == (*operator == Binary::Or);
                Ok(Int::from(if left_decides { left } else { self.is_true(&operands[1])? }))
            }
            ExprKind::Choose(parts) => {
                let [condition, if_true, if_false] = &**parts;
                self.value(if self.is_true(condition)? { if_true } else { if_false })
            }
            ExprKind::Invalid => Err(Cause::Invalid.at(*range)),
        }
    }

    pub(crate) fn is_true(self, condition: &Expr) -> Result<bool> {
        Ok(!self.value(condition)?.is_zero())
    }

    /// The integer at `location`, which `place` names.
    pub(super) fn load(self, place: &Place, location: &Location) -> Result<Int> {
        let memory = &self.state.memory;
        let value = memory.read(location).ok_or_else(|| wrong_kind(place, location, Noun::Integer))?;
        for (target, changed) in self.changing {
            if memory.overlap(changed, location) {
                return Err(Cause::ReadsWhatItChanges { changed: target.range }.at(place.range));
            }
        }
        Ok(value)
    }

    fn query(self, query: Query, place: &Place) -> Result<Int> {
        let (memory, location) = (&self.state.memory, self.locate(place)?);
        if let (Query::Size, Storage::Array(array)) = (query, &location.storage) {
            return Ok(Int::from(memory.words.length(*array) as i64));
        }
        let Storage::Stack(address) = location.storage else {
            return Err(wrong_kind(place, &location, Noun::Array));
        };
        let stack = memory.stack(address);
        match query {
            Query::Size => Ok(Int::from(memory.stacks.height(stack) as i64)),
            Query::Empty => Ok(Int::from(memory.stacks.height(stack) == 0)),
            Query::Top => memory.stacks.top(stack).ok_or_else(|| Cause::NoTop.at(place.range)),
        }
    }

    pub(crate) fn locate(self, place: &Place) -> Result<Location> {
        let (memory, array) = (&self.state.memory, place.variable);
        let mut location = self.state.variable(self.depth, place.variable);
        for expression in &place.indices {
            let index = self.value(expression)?;
            location.storage = match location.storage {
                Storage::Sparse(sparse) => memory.sparse.element(sparse, index),
                Storage::Array(sized) => {
                    let length = memory.words.length(sized);
                    let Some(offset) = offset_below(&index, length) else {
                        return Err(Cause::IndexOutside { array, index, length }.at(expression.range));
                    };
                    memory.element(sized, offset)
                }
                Storage::Cell(_) | Storage::FarCell(..) | Storage::Stack(_) | Storage::StackEntry { .. } => {
                    return Err(Cause::TooManyIndices { array }.at(expression.range));
                }
            };
        }
        Ok(location)
    }

    pub(crate) fn locate_all(self, places: &[Place]) -> Result<Vec<Location>> {
        places.iter().map(|place| self.locate(place)).collect()
    }

    /// Locates what a statement changes. None of it may be a constant, or be read by the statement's indices.
    pub(super) fn targets<const N: usize>(self, places: [&Place; N]) -> Result<[Location; N]> {
        let mut locations = places.map(|place| self.state.variable(self.depth, place.variable));
        for (place, location) in places.iter().zip(&mut locations) {
            if !place.indices.is_empty() {
                *location = self.locate(place)?;
            }
        }
        let changing: [_; N] = std::array::from_fn(|number| (places[number], &locations[number]));
        for (place, location) in changing {
            if location.is_constant {
                return Err(Cause::ChangesConstant.at(place.range));
            }
            if !place.indices.is_empty() {
                self.without_reading(&changing).locate(place)?;
            }
        }
        Ok(locations)
    }

    /// Likewise for one integer, with its value.
    pub(super) fn target_cell(self, place: &Place) -> Result<(Location, Int)> {
        let [location] = self.targets([place])?;
        let value = self.load(place, &location)?;
        Ok((location, value))
    }
}

/// Only a parameter of any rank can turn out to be something that the checker did not expect.
pub(super) fn wrong_kind(place: &Place, location: &Location, wanted: Noun) -> Box<Stuck> {
    let found = if let Storage::Array(_) = location.storage { Noun::Array } else { Noun::Integer };
    Cause::WrongKind { found, wanted }.at(place.range)
}
