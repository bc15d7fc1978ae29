//! From a model of the solver to an input for the machine.

use super::oracle::Model;
use super::system::System;
use super::term::{Symbol, Term, Terms};
use super::value::{Shape, Value};
use crate::{Input, Value as Concrete};
use janus_analysis::Int;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::collections::BTreeMap;

/// An input with a larger array or stack is not built.
const MOST_CELLS: usize = 1 << 20;
const SHORTEST_TAPE: usize = 64;

fn values(system: &System) -> impl Iterator<Item = &Value> {
    system.inputs.iter().map(|(_, value)| value).chain(&system.tape)
}

/// Those that an input decides.
pub(super) fn symbols(system: &System, terms: &Terms) -> Vec<Symbol> {
    let parts = values(system).flat_map(|value| value.sizes().into_iter().chain([value.cells]));
    parts.filter_map(|part| terms.as_symbol(part)).collect()
}

/// That no size which an input decides is above `most`.
pub(super) fn sizes_at_most(system: &System, terms: &mut Terms, most: usize) -> Vec<Term> {
    let mut sizes: Vec<Term> = values(system).flat_map(Value::sizes).collect();
    sizes.retain(|&size| terms.as_number(size).is_none());
    let mut facts = Vec::new();
    for size in sizes {
        let least = terms.interval(size).low.clone().unwrap_or_default();
        let most = terms.number(least.max(most.into()));
        facts.push(terms.at_most(size, most));
    }
    facts
}

pub(super) fn input(system: &System, terms: &Terms, model: &Model) -> Option<Input> {
    let reader = Reader { terms, model };
    let mut input = Input::default();
    for (variable, value) in &system.inputs {
        input.store.insert(*variable, reader.value(value)?);
    }
    if let Some(tape) = &system.tape {
        let last = reader.cells(tape).iter().filter_map(|(indices, _)| indices[0].to_usize()).max();
        input.tape = reader.list(tape, last.unwrap_or(0).min(MOST_CELLS) + SHORTEST_TAPE)?;
    }
    Some(input)
}

struct Reader<'a> {
    terms: &'a Terms,
    model: &'a Model,
}

fn to_int(value: &BigInt) -> Option<Int> {
    Int::parse(&value.to_string())
}

impl Reader<'_> {
    fn cells(&self, value: &Value) -> &[(Vec<BigInt>, BigInt)] {
        let cells = self.terms.as_symbol(value.cells).and_then(|symbol| self.model.values.get(&symbol));
        cells.map_or(&[], Vec::as_slice)
    }

    /// What the question did not mention is as close to zero as it may be.
    fn integer(&self, term: Term) -> BigInt {
        let found = self.terms.as_symbol(term).and_then(|symbol| self.model.values.get(&symbol)?.first());
        if let Some((_, value)) = found {
            return value.clone();
        }
        let allowed = self.terms.interval(term).clone();
        let at_least = allowed.low.unwrap_or_default().max(BigInt::ZERO);
        allowed.high.map_or(at_least.clone(), |high| high.min(at_least))
    }

    fn length(&self, term: Term) -> Option<usize> {
        self.integer(term).to_usize().filter(|&length| length <= MOST_CELLS)
    }

    fn list(&self, value: &Value, length: usize) -> Option<Vec<Int>> {
        let mut list = vec![Int::ZERO; length];
        for (offset, cell) in self.by_offset(value, &[length])? {
            list[offset] = cell;
        }
        Some(list)
    }

    fn by_offset(&self, value: &Value, sizes: &[usize]) -> Option<BTreeMap<usize, Int>> {
        let mut cells = BTreeMap::new();
        for (indices, cell) in self.cells(value) {
            let offset = indices.iter().zip(sizes).try_fold(0, |offset, (index, &size)| {
                Some(offset * size + index.to_usize().filter(|&index| index < size)?)
            });
            if let Some(offset) = offset.filter(|_| *cell != BigInt::ZERO) {
                cells.insert(offset, to_int(cell)?);
            }
        }
        Some(cells)
    }

    fn value(&self, value: &Value) -> Option<Concrete> {
        Some(match &value.shape {
            Shape::Array(sizes) if sizes.is_empty() => Concrete::Int(to_int(&self.integer(value.cells))?),
            Shape::Array(sizes) => {
                let sizes: Vec<usize> = sizes.iter().map(|&size| self.length(size)).collect::<Option<_>>()?;
                if sizes.iter().fold(1_usize, |count, &size| count.saturating_mul(size)) > MOST_CELLS {
                    return None;
                }
                Concrete::Array { cells: self.by_offset(value, &sizes)?, sizes }
            }
            Shape::Sparse => {
                let cells = self.cells(value).iter().filter(|(_, cell)| *cell != BigInt::ZERO);
                Concrete::Sparse(
                    cells.map(|(at, cell)| Some((to_int(&at[0])?, to_int(cell)?))).collect::<Option<_>>()?,
                )
            }
            Shape::Stack(height) => {
                Concrete::Stack(self.list(value, self.length(*height)?)?.into_iter().rev().collect())
            }
        })
    }
}
