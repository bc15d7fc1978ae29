//! Giving a term a wanted value, or any value at all, by changing one thing that it looks at.

use super::{Manner, Repair};
use crate::evaluate::plus;
use crate::search::arithmetic::{below, difference, exact, magnitude, negated, one_in, sum};
use crate::search::shape::{MOST_CELLS, lengths, positions};
use crate::{Path, Term, TermKind, Undefined, Value};
use janus_analysis::{Binary, Int, Query, Unary};
use janus_syntax::Width;

/// An index past this is moved into its array, where a smaller one may make the array grow.
const MOST_GROWTH: usize = 64;

impl Repair<'_> {
    /// The value of the term, after a repair of what makes it fault.
    pub(super) fn defined(&mut self, term: &Term) -> Option<Int> {
        match self.value(term) {
            Ok(value) => return Some(value),
            Err(Undefined::Fault(_) | Undefined::Limit) if matches!(term.kind, TermKind::Forall(_)) => {
                self.make(term, true);
            }
            Err(Undefined::Fault(_) | Undefined::Limit) => {
                for child in term.children() {
                    self.defined(child)?;
                }
                self.mend_fault(term);
            }
        }
        self.value(term).ok()
    }

    /// The operands of `term` have values, and it has none.
    fn mend_fault(&mut self, term: &Term) {
        if let Some((_, [_, right])) = term.as_binary() {
            // As a divisor, a shift count and an exponent, these are all safe.
            let small = self.random.rng.i64(1..=4);
            return self.wish(right, small.into());
        }
        let Some(path) = term.path() else { return };
        if let TermKind::Query(Query::Top, _) = term.kind {
            return self.resize(path, 0, &1.into());
        }
        for (dimension, index) in path.indices.iter().enumerate() {
            let length =
                self.store.get(&path.variable).and_then(|array| lengths(array).get(dimension).copied());
            let (Some(length), Ok(position)) = (length, self.value(index)) else { return };
            if position >= Int::ZERO && position < Int::from(length as i64) {
                continue;
            }
            let is_movable = !self.is_constant(index);
            let most = if is_movable { MOST_GROWTH } else { MOST_CELLS };
            let may_grow = position >= Int::ZERO && position < Int::from(most as i64);
            if may_grow && (!is_movable || self.random.rng.bool()) {
                self.resize(path, dimension, &plus(&position, 1));
            } else {
                let inside = below(&mut self.random.rng, length);
                self.wish(index, Int::from(inside as i64));
            }
        }
    }

    /// Brings the term to `target`, or near it.
    pub(super) fn wish(&mut self, term: &Term, target: Int) {
        match &term.kind {
            TermKind::Constant(_) | TermKind::Counter(_) => {}
            TermKind::Load(path) => {
                if let Some(indices) = self.indices(path) {
                    self.write(path, &indices, target);
                }
            }
            TermKind::Query(Query::Size, path) => self.resize(path, path.indices.len(), &target),
            TermKind::Query(Query::Empty, path) => self.resize(path, 0, &target.is_zero().into()),
            TermKind::Query(Query::Top, path) => self.write(path, &[Int::ZERO], target),
            TermKind::Zero(path) if target.is_zero() => self.make_non_zero(path),
            TermKind::Zero(path) => self.clear(path),
            TermKind::Unary(Unary::Not, _) | TermKind::ShortCircuit(..) | TermKind::Forall(_) => {
                self.make(term, !target.is_zero());
            }
            TermKind::Unary(Unary::Cast, operand) => self.wish(operand, target),
            TermKind::Unary(Unary::Negate, operand) => self.wish(operand, negated(&target).wrap(term.width)),
            TermKind::Unary(Unary::Complement, operand) => {
                self.wish(operand, plus(&negated(&target), -1).wrap(term.width));
            }
            TermKind::Binary(operator, _)
                if operator.outcomes().is_some() || matches!(operator, Binary::And | Binary::Or) =>
            {
                self.make(term, !target.is_zero());
            }
            TermKind::Binary(operator, operands) => {
                self.wish_of_operands(*operator, operands, term.width, &target)
            }
            TermKind::Choice(operands) => {
                let [condition, first, second] = &**operands;
                let mut is_first = self.truth(condition) == Some(true);
                if self.is_constant(if is_first { first } else { second }) {
                    is_first = !is_first;
                    self.make(condition, is_first);
                }
                self.wish(if is_first { first } else { second }, target);
            }
        }
    }

    fn wish_of_operands(&mut self, operator: Binary, operands: &[Term; 2], width: Width, target: &Int) {
        let side = self.side_to_change(operands);
        let (Ok(own), Ok(other)) = (self.value(&operands[side]), self.value(&operands[1 - side])) else {
            return;
        };
        let is_left = side == 0;
        let wanted = match operator {
            Binary::Add => difference(target, &other),
            Binary::Subtract if is_left => sum(target, &other),
            Binary::Subtract => difference(&other, target),
            Binary::Xor => exact(Binary::Xor, target, &other),
            Binary::Multiply => return self.wish_of_product(operands, side, target),
            Binary::Divide if is_left => {
                sum(&exact(Binary::Multiply, target, &other), &exact(Binary::Remainder, &own, &other))
            }
            Binary::Divide => exact(Binary::Divide, &other, target),
            Binary::Remainder if is_left => {
                let remainder = exact(Binary::Remainder, target, &other);
                sum(&difference(&own, &exact(Binary::Remainder, &own, &other)), &remainder)
            }
            Binary::Remainder => magnitude(&difference(&other, target)),
            Binary::BitAnd => {
                let kept = difference(&own, &exact(Binary::BitAnd, &own, &other));
                exact(Binary::BitOr, &kept, target)
            }
            Binary::BitOr => target.clone(),
            Binary::ShiftLeft if is_left => exact(Binary::ShiftRight, target, &other),
            Binary::ShiftRight | Binary::ShiftRightLogical if is_left => {
                exact(Binary::ShiftLeft, target, &other)
            }
            Binary::ShiftLeft => Int::from(target.bits().saturating_sub(other.bits()) as i64),
            Binary::ShiftRight | Binary::ShiftRightLogical => {
                Int::from(other.bits().saturating_sub(target.bits()) as i64)
            }
            Binary::Power if is_left => root(target, other.small().unwrap_or(1)),
            Binary::Power => {
                Int::from((target.bits().saturating_sub(1) / other.bits().saturating_sub(1).max(1)) as i64)
            }
            Binary::FixedMultiply
            | Binary::And
            | Binary::Or
            | Binary::Equal
            | Binary::NotEqual
            | Binary::Less
            | Binary::LessOrEqual
            | Binary::Greater
            | Binary::GreaterOrEqual => self.random.integer(width),
        };
        self.wish(&operands[side], wanted.wrap(operands[side].width));
    }

    fn wish_of_product(&mut self, factors: &[Term; 2], side: usize, target: &Int) {
        let (own, other) = (&factors[side], &factors[1 - side]);
        if !self.is_constant(other) && self.spots(own) == self.spots(other) {
            return self.wish(own, root(target, 2));
        }
        let divides = |factor: &Int| !factor.is_zero() && exact(Binary::Remainder, target, factor).is_zero();
        if !self.value(other).is_ok_and(|factor| divides(&factor)) {
            let divisors: Vec<Int> = (1..100).map(Int::from).filter(divides).collect();
            let divisor = divisors[below(&mut self.random.rng, divisors.len())].clone();
            self.wish(other, divisor);
        }
        let Ok(factor) = self.value(other) else { return };
        // Which way of rounding meets a bound is not known here.
        let rounding = i64::from(!divides(&factor) && self.random.rng.bool());
        self.wish(own, plus(&exact(Binary::Divide, target, &factor), rounding));
    }

    fn write(&mut self, path: &Path, indices: &[Int], new: Int) {
        if let (Some(shape), Some(value)) =
            (self.shapes.of(path.variable), self.store.get_mut(&path.variable))
        {
            shape.write(value, indices, new);
        }
    }

    fn resize(&mut self, path: &Path, dimension: usize, length: &Int) {
        let variable = self.shapes.leader(path.variable, dimension);
        let (Some(shape), Some(value)) = (self.shapes.of(variable), self.store.get_mut(&variable)) else {
            return;
        };
        let mut length =
            length.small().map_or(usize::MAX, |length| length.clamp(0, i32::MAX.into()) as usize);
        // Large arrays are slow, and mostly asked for by a large number that can as well be changed.
        let is_rarely_met = length > MOST_GROWTH && !self.shapes.names_size_near(length);
        if length > MOST_CELLS
            || is_rarely_met && (length > 16 * MOST_GROWTH || !one_in(&mut self.random.rng, 8))
        {
            length = below(&mut self.random.rng, 9);
        }
        let (random, manner) = (&mut *self.random, self.manner);
        self.work += length as u64;
        shape.resize(value, dimension, length, || match manner {
            Manner::Minimal => Int::ZERO,
            Manner::Varied => random.integer(shape.width),
        });
        self.shapes.align(self.store);
    }

    fn clear(&mut self, path: &Path) {
        let (Some(indices), Some(value)) = (self.indices(path), self.store.get_mut(&path.variable)) else {
            return;
        };
        if let Value::Stack(entries) = value {
            return entries.clear();
        }
        for position in positions(value) {
            if position.starts_with(&indices) {
                self.write(path, &position, Int::ZERO);
            }
        }
    }

    fn make_non_zero(&mut self, path: &Path) {
        let Some(mut indices) = self.indices(path) else { return };
        match self.store.get(&path.variable) {
            Some(Value::Stack(_)) => return self.resize(path, 0, &1.into()),
            Some(Value::Array { sizes, .. }) => indices.resize(sizes.len(), Int::ZERO),
            Some(Value::Sparse(_)) => indices.resize(1, Int::ZERO),
            Some(Value::Int(_)) | None => {}
        }
        self.write(path, &indices, 1.into());
    }
}

/// The greatest number whose power is at most the magnitude of `value`.
fn root(value: &Int, exponent: i64) -> Int {
    let (value, exponent) = (magnitude(value), exponent.clamp(1, 64));
    let mut root = 0_i64;
    for bit in (0..=(value.bits() / exponent as u64).min(61)).rev() {
        if exact(Binary::Power, &(root | 1 << bit).into(), &exponent.into()) <= value {
            root |= 1 << bit;
        }
    }
    root.into()
}
