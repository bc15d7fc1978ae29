//! Making and ending variables.

use super::{Location, Result, Translator};
use crate::proof::term::{Hole, Term};
use crate::proof::value::{Shape, Value};
use janus_analysis::{Declaration, Initialiser, Type, VariableId};
use janus_syntax::{TextRange, Width};

impl Translator<'_> {
    pub(super) fn declared_value(&mut self, declaration: &Declaration) -> Result<Value> {
        let variable = &self.program[declaration.variable];
        let width = variable.ty.width();
        match (&variable.ty, &declaration.value) {
            (Type::Array { .. }, _) => self.declared_array(declaration),
            (Type::Sparse(_), Initialiser::Zero) => {
                Ok(Value { cells: Term::ZERO, shape: Shape::Sparse, width })
            }
            (Type::Int(_), Initialiser::Zero) => Ok(Value::integer(Term::ZERO, width)),
            (Type::Int(_), Initialiser::Value(value)) => {
                let exact = self.evaluate(value, &[])?;
                Ok(Value::integer(self.terms.wrap(width, exact), width))
            }
            (Type::Stack, Initialiser::Zero) => Ok(Value::empty_stack()),
            (Type::Stack, Initialiser::Copy(place)) => {
                let source = self.locate(place, &[])?;
                let value = self.load(&source);
                if value.is_like(&Value::empty_stack()) { Ok(value) } else { Err(self.mismatch(place.range)) }
            }
            (Type::Stack, Initialiser::Cells(top_first)) => {
                let mut stack = Value::empty_stack();
                for (height, entry) in top_first.iter().rev().enumerate() {
                    let position = self.terms.number(height);
                    stack.cells = self.listed_cells(entry, &mut vec![position], 1, width, stack.cells)?;
                }
                stack.shape = Shape::Stack(self.terms.number(top_first.len()));
                Ok(stack)
            }
            (Type::Int(_) | Type::Sparse(_) | Type::Stack, _) => Err(self.mismatch(variable.range)),
        }
    }

    fn declared_array(&mut self, declaration: &Declaration) -> Result<Value> {
        let variable = &self.program[declaration.variable];
        let (width, range) = (variable.ty.width(), variable.range);
        let mut copied = None;
        let given: Vec<Term> = if let Initialiser::Copy(place) = &declaration.value {
            let source = self.locate(place, &[])?;
            copied.insert(self.load(&source)).sizes()
        } else {
            declaration.value.extent().into_iter().map(|length| self.terms.number(length)).collect()
        };
        let mut sizes = if declaration.sizes.is_empty() { given.clone() } else { Vec::new() };
        for (dimension, size) in declaration.sizes.iter().enumerate() {
            let Some(size) = size else {
                sizes.push(given.get(dimension).copied().unwrap_or(Term::ONE));
                continue;
            };
            let value = self.evaluate(size, &[])?;
            let is_positive = self.terms.less(Term::ZERO, value);
            self.require(is_positive, "the size {} is positive", size.range);
            sizes.push(value);
        }
        self.check_rank(sizes.len(), range)?;
        let mut array = Value { cells: Term::ZERO, shape: Shape::Array(sizes.clone()), width };
        if let Some(copied) = copied {
            if !copied.is_like(&array) {
                return Err(self.mismatch(range));
            }
            let same_sizes = self.terms.all_equal(&sizes, &given);
            self.require(same_sizes, "{} has the size of its value", range);
            array.cells = copied.cells;
        } else {
            for (&size, &listed) in sizes.iter().zip(&given) {
                let has_room = self.terms.at_most(listed, size);
                self.require(has_room, "{} has room for its value", range);
            }
            array.cells =
                self.listed_cells(&declaration.value, &mut Vec::new(), sizes.len(), width, Term::ZERO)?;
        }
        Ok(array)
    }

    pub(super) fn check_rank(&self, rank: usize, range: TextRange) -> Result<()> {
        match rank {
            0 => Err(self.mismatch(range)),
            1..=Hole::LIMIT => Ok(()),
            _ => Err(self.obstacle("{} has too many dimensions for the solver", range)),
        }
    }

    /// Stores the values of a list that stands at `indices`. A lone value in place of a row is its first cell.
    fn listed_cells(
        &mut self,
        list: &Initialiser,
        indices: &mut Vec<Term>,
        rank: usize,
        width: Width,
        mut cells: Term,
    ) -> Result<Term> {
        self.spend()?;
        match list {
            Initialiser::Value(value) if indices.len() > rank => return Err(self.mismatch(value.range)),
            Initialiser::Value(value) => {
                let exact = self.evaluate(value, &[])?;
                let (value, mut position) = (self.terms.wrap(width, exact), indices.clone());
                position.resize(rank, Term::ZERO);
                cells = self.terms.store(cells, &position, value);
            }
            Initialiser::Cells(items) => {
                for (index, item) in items.iter().enumerate() {
                    indices.push(self.terms.number(index));
                    cells = self.listed_cells(item, indices, rank, width, cells)?;
                    indices.pop();
                }
            }
            Initialiser::Zero => {}
            Initialiser::Copy(place) => return Err(self.mismatch(place.range)),
        }
        Ok(cells)
    }

    /// That a variable has the value which `declaration` gives now.
    pub(super) fn expect_declared(
        &mut self,
        declaration: &Declaration,
        wording: &'static str,
        range: TextRange,
    ) -> Result<()> {
        let wanted = self.declared_value(declaration)?;
        let location = self.lookup(declaration.variable).ok_or_else(|| self.mismatch(range))?.clone();
        let actual = self.load(&location);
        if !actual.is_like(&wanted) {
            return Err(self.mismatch(range));
        }
        let is_equal = wanted.equals(self.terms, &actual);
        self.require(is_equal, wording, range);
        Ok(())
    }

    /// A variable of the innermost frame.
    pub(super) fn create(&mut self, variable: VariableId, value: Value) -> Location {
        let constant = self.program[variable].constant;
        let location = Location { slot: self.allocate(value), indices: Vec::new(), constant };
        if let Some(frame) = self.frames.last_mut() {
            frame.variables.insert(variable, location.clone());
        }
        location
    }

    pub(super) fn destroy(&mut self, variable: VariableId) {
        if let Some(location) = self.frames.last_mut().and_then(|frame| frame.variables.remove(&variable)) {
            self.store.remove(&location.slot);
        }
    }
}
