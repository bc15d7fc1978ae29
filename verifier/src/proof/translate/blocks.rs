//! The simple statements, each with the premises of its rule.

use super::{Location, Result, Translator};
use crate::is_size_assertion;
use crate::proof::operators;
use crate::proof::system::Write;
use crate::proof::term::Term;
use crate::proof::value::{Shape, Value};
use janus_analysis::{Action, Binary, Expr, Label, Operand, Piece, Place};
use janus_syntax::{TextRange, Width};

impl Translator<'_> {
    pub(super) fn block(&mut self, label: Label) -> Result<()> {
        let program = self.program;
        let (is_reversed, range) = (program[label].reversed, program.range(label));
        match program.action(label) {
            Action::Skip => {}
            Action::Update { target, operator, value } => {
                self.update(target, operator.operator(is_reversed), value)?
            }
            Action::Swap(left, right) => self.swap(left, right)?,
            Action::Call { callee, arguments } => self.call(label, *callee, arguments)?,
            Action::Local(declaration) if is_reversed => {
                self.expect_declared(declaration, "{} finds the value that it states", range)?;
                self.destroy(declaration.variable);
            }
            Action::Local(declaration) => {
                let value = self.declared_value(declaration)?;
                self.create(declaration.variable, value);
            }
            Action::Restored(declaration) => self.expect_declared(declaration, "{} is restored", range)?,
            Action::Push { item, stack } if is_reversed => self.pop(item, stack)?,
            Action::Push { item, stack } => self.push(item, stack)?,
            Action::Read(target) => self.read(target, label)?,
            Action::Assert(condition) => {
                let value = self.evaluate(condition, &[])?;
                let truth = self.terms.is_not_zero(value);
                // An array of another size than its parameter states is no input.
                if self.is_at_top() && is_size_assertion(program, label) {
                    self.assume(truth);
                } else {
                    self.require(truth, "{} holds", range);
                }
            }
            Action::Fail(_) | Action::Undefined(_) => self.require(Term::FALSE, "no run comes to {}", range),
            Action::Print(pieces) => self.print(pieces)?,
            Action::Condition(_) | Action::Invalid => return Err(self.obstacle("{} has an error", range)),
        }
        Ok(())
    }

    /// Locates what a statement changes. None of it may be constant, or be read by the indices.
    fn targets(&mut self, places: &[&Place]) -> Result<Vec<Location>> {
        let locations = places.iter().map(|place| self.locate(place, &[])).collect::<Result<Vec<_>>>()?;
        for (place, location) in places.iter().zip(&locations) {
            self.require(Term::truth(!location.constant), "{} is no constant", place.range);
            self.locate(place, &locations)?;
        }
        Ok(locations)
    }

    fn target_cell(&mut self, place: &Place) -> Result<(Location, Value)> {
        let location = self.targets(&[place])?.remove(0);
        let value = self.load(&location);
        if value.rank() > 0 {
            return Err(self.mismatch(place.range));
        }
        Ok((location, value))
    }

    /// The value for a variable of this width, which must hold it without wrapping.
    fn fitting(&mut self, exact: Term, width: Width, range: TextRange) -> Value {
        let range_of_width = crate::proof::term::Interval::of_width(width);
        if let Some((low, high)) = range_of_width.ends() {
            let ends = [self.terms.number(low.clone()), self.terms.number(high + 1)];
            let fits = self.terms.in_range(exact, ends);
            self.require(fits, "the new value fits {}", range);
        }
        Value::integer(self.terms.wrap(width, exact), width)
    }

    fn update(&mut self, target: &Place, operator: Binary, value: &Expr) -> Result<()> {
        let (location, old) = self.target_cell(target)?;
        let operand = self.evaluate(value, std::slice::from_ref(&location))?;
        let operands = [old.cells, operand];
        let new = if matches!(operator, Binary::Multiply | Binary::Divide) {
            let is_zero = self.terms.is_zero(operand);
            self.require_not(is_zero, "{} is not zero", value.range);
            if operator == Binary::Divide {
                let rest = self.terms.remainder(old.cells, operand);
                let is_exact = self.terms.is_zero(rest);
                self.require(is_exact, "{} leaves no remainder", target.range.cover(value.range));
            }
            let exact = operators::binary(self.terms, operator, operands, Width::Unbounded);
            self.fitting(exact, old.width, target.range)
        } else {
            Value::integer(operators::binary(self.terms, operator, operands, old.width), old.width)
        };
        self.save(&location, &new);
        Ok(())
    }

    fn swap(&mut self, left: &Place, right: &Place) -> Result<()> {
        let locations = self.targets(&[left, right])?;
        let (first, second) = (self.load(&locations[0]), self.load(&locations[1]));
        let range = left.range.cover(right.range);
        if !first.is_like(&second) {
            return Err(self.mismatch(range));
        }
        let overlap = self.overlap(&locations[0], &locations[1]);
        self.require_not(overlap, "{} swaps two different places", range);
        if let Shape::Array(sizes) = &first.shape {
            let same_sizes = self.terms.all_equal(sizes, &second.sizes());
            self.require(same_sizes, "{} swaps arrays of one size", range);
        }
        self.save(&locations[0], &second);
        self.save(&locations[1], &first);
        Ok(())
    }

    fn target_stack(&mut self, stack: &Place) -> Result<(Location, Value, Term)> {
        let location = self.targets(&[stack])?.remove(0);
        let value = self.load(&location);
        let Shape::Stack(height) = value.shape else { return Err(self.mismatch(stack.range)) };
        Ok((location, value, height))
    }

    fn push(&mut self, item: &Operand, stack: &Place) -> Result<()> {
        let (location, mut entries, height) = self.target_stack(stack)?;
        let pushed = match item {
            Operand::Place(place) => {
                let (source, value) = self.target_cell(place)?;
                self.save(&source, &Value::integer(Term::ZERO, value.width));
                value.cells
            }
            Operand::Value(expression) => self.evaluate(expression, &[])?,
        };
        entries.cells = self.terms.store(entries.cells, &[height], pushed);
        entries.shape = Shape::Stack(self.terms.offset(height, 1));
        self.save(&location, &entries);
        self.writes.push(Write { slot: location.slot, indices: vec![height], value: pushed });
        Ok(())
    }

    /// Takes the top off before it looks at `item`, as the rule does.
    fn pop(&mut self, item: &Operand, stack: &Place) -> Result<()> {
        let (location, mut entries, height) = self.target_stack(stack)?;
        let has_top = self.terms.less(Term::ZERO, height);
        self.require(has_top, "{} is not empty", stack.range);
        let lower = self.terms.offset(height, -1);
        let top = self.terms.select(entries.cells, &[lower]);
        entries.shape = Shape::Stack(lower);
        self.save(&location, &entries);
        match item {
            Operand::Place(place) => {
                let (destination, old) = self.target_cell(place)?;
                let is_zero = self.terms.is_zero(old.cells);
                self.require(is_zero, "{} is 0 before the pop", place.range);
                let new = self.fitting(top, old.width, place.range);
                self.save(&destination, &new);
            }
            Operand::Value(expression) => {
                let value = self.evaluate(expression, &[])?;
                let is_top = self.terms.equal(value, top);
                self.require(is_top, "{} equals the top", expression.range);
            }
        }
        Ok(())
    }

    /// The tape is as long as it needs to be: a run that comes to its end says nothing of the contract.
    fn read(&mut self, target: &Place, label: Label) -> Result<()> {
        let (location, old) = self.target_cell(target)?;
        let Some([cells, head]) = self.tape else { return Err(self.mismatch(target.range)) };
        if old.width != self.program.ints {
            return Err(self.obstacle("{} is read, but is no `int`", target.range));
        }
        let before = self.store[&head].cells;
        let after = self.terms.offset(before, if self.program[label].reversed { -1 } else { 1 });
        let position = if self.program[label].reversed { after } else { before };
        let cell = Location { slot: cells, indices: vec![position], constant: false };
        let new = self.load(&cell);
        self.save(&cell, &old);
        self.save(&location, &new);
        self.store.insert(head, Value::integer(after, Width::Unbounded));
        Ok(())
    }

    /// Printing changes nothing, but what is printed must have a value.
    fn print(&mut self, pieces: &[Piece]) -> Result<()> {
        for piece in pieces {
            match piece {
                Piece::Text(_) => {}
                Piece::Value(Operand::Value(value)) | Piece::Truth(value) => _ = self.evaluate(value, &[])?,
                Piece::Value(Operand::Place(place)) | Piece::Named(place) | Piece::Characters(place) => {
                    _ = self.locate(place, &[])?
                }
                Piece::NamedRecord(record) => {
                    for leaf in &record.leaves {
                        self.locate(leaf, &[])?;
                    }
                }
            }
        }
        Ok(())
    }
}
