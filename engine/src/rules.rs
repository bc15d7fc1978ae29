//! The rules, one arm each, for every value and every fault. `docs/semantics.md` has them in the paper's notation.
//! Each rule checks all its premises before it changes anything.

mod calls;
mod stacks;

use crate::evaluate::Evaluator;
use crate::fault::Result;
use crate::machine::Frame;
use crate::memory::{Site, heap_bytes};
use crate::{Direction, Fault, FaultKind, Location, Machine, Style};
use janus_analysis::*;
use janus_syntax::{Dialect, TextRange, Width};

impl Machine {
    /// Runs the block at the end of `edge`, which is already mirrored for a backward step. Returns the next edge.
    pub(crate) fn apply_rule(
        &mut self,
        program: &Program,
        edge: EdgeId,
        direction: Direction,
    ) -> Result<EdgeId> {
        let label = program[edge].to;
        let (block, range) = (&program[label], program.range(label));
        let here = self.evaluator(self.depth);
        match program.action(label) {
            Action::Skip if block.kind == BlockKind::Stop => return self.leave(program, direction),
            Action::Skip => {}
            Action::Condition(condition) => {
                let truth = here.is_true(condition)?;
                let is_assertion = matches!(block.kind, BlockKind::IfAssertion | BlockKind::LoopAssertion);
                if is_assertion && truth != program.expected(edge) {
                    return Err(Fault::assertion(program, label, !truth));
                }
                return Ok(block.exits[usize::from(!truth)]);
            }
            Action::Update { target, operator, value } => {
                self.update(target, operator.operator(block.reversed), value)?
            }
            Action::Swap(left, right) => self.swap(left, right)?,
            Action::Call { callee, arguments } => {
                self.enter(program, *callee, arguments, self.layout.site(label) ^ direction as u32, range)?;
                return Ok(program.body(*callee, block.reversed).first_edge);
            }
            Action::Local(declaration) if block.reversed => {
                self.expect_declared(self.depth, declaration, FaultKind::Delocal, range)?;
                self.destroy(declaration.variable);
            }
            Action::Local(declaration) => {
                let value = self.declared_value(self.depth, declaration)?;
                self.admit_values(std::slice::from_ref(&value), 0, range)?;
                self.create(declaration.variable, value);
            }
            Action::Restored(declaration) => {
                self.expect_declared(self.depth, declaration, FaultKind::Delocal, range)?
            }
            Action::Push { item, stack } if block.reversed => self.pop(item, stack)?,
            Action::Push { item, stack } => self.push(item, stack)?,
            Action::Read(target) => self.read(target, block.reversed, range)?,
            Action::Assert(condition) if here.is_true(condition)? => {}
            Action::Assert(condition) => {
                let reason = format!(
                    "the assertion {} should be true, but it is false",
                    program.quote(condition.range)
                );
                return Err(Fault::new(FaultKind::Assertion, condition.range, reason));
            }
            Action::Fail(text) => {
                return Err(Fault::new(
                    FaultKind::UserError,
                    range,
                    format!("the program stops with the error: {text}"),
                ));
            }
            Action::Print(pieces) => self.print(pieces, direction)?,
            Action::Undefined(name) => {
                return Err(Fault::new(
                    FaultKind::UndefinedProcedure,
                    *name,
                    format!("there is no procedure {}", program.quote(*name)),
                ));
            }
            Action::Invalid => return Err(Fault::new(FaultKind::TypeMismatch, range, "this has an error")),
        }
        Ok(block.exits[0])
    }

    /// Locates what a statement changes, and checks that its indices do not read any of it.
    fn targets<const N: usize>(&self, places: [&Place; N]) -> Result<[Location; N]> {
        let here = self.evaluator(self.depth);
        let mut locations = places.map(|place| here.variable(place.variable));
        for (place, location) in
            places.iter().zip(&mut locations).filter(|(place, _)| !place.indices.is_empty())
        {
            *location = here.locate(place)?;
        }
        let changing: [_; N] = std::array::from_fn(|index| (places[index], &locations[index]));
        for (place, location) in changing {
            if location.constant {
                let reason = format!(
                    "{} is a constant in this call, so it cannot be changed",
                    self.program.quote(place.range)
                );
                return Err(Fault::new(FaultKind::ConstantChanged, place.range, reason));
            }
            if !place.indices.is_empty() {
                Evaluator { changing: &changing, ..here }.locate(place)?;
            }
        }
        Ok(locations)
    }

    /// The location and the value of an integer that is about to change.
    fn target_cell(&self, place: &Place) -> Result<(Location, Int)> {
        let [location] = self.targets([place])?;
        let value = self.evaluator(self.depth).load(place, &location)?;
        Ok((location, value))
    }

    fn update(&mut self, target: &Place, operator: Binary, value: &Expr) -> Result<()> {
        let (location, old) = self.target_cell(target)?;
        let operand =
            Evaluator { changing: &[(target, &location)], ..self.evaluator(self.depth) }.value(value)?;
        let range = target.range.cover(value.range);
        let apply = |operator: Binary, width| {
            operator.apply(&old, &operand, width).map_err(|e| Fault::arithmetic(e, range))
        };
        let lost = |why: String| {
            Err(Fault::new(FaultKind::InformationLost, range, format!("{why}, so this could not be undone")))
        };
        let new = match operator {
            Binary::Multiply if operand.is_zero() => return lost("the factor is zero".to_owned()),
            Binary::Divide if !apply(Binary::Remainder, Width::Unbounded)?.is_zero() => {
                return lost(format!("{} does not divide {}", operand.abbreviated(), old.abbreviated()));
            }
            Binary::Multiply | Binary::Divide => apply(operator, Width::Unbounded)?,
            _ => apply(operator, location.width)?,
        };
        if !new.fits(location.width) {
            return lost(format!("the result {} does not fit `{}`", new.abbreviated(), location.width));
        }
        let (far_cells, index_bytes) = match &location.site {
            Site::FarCell(_, index) if old.is_zero() && !new.is_zero() => (1, heap_bytes(index)),
            _ => (0, 0),
        };
        self.admit(0, far_cells, (index_bytes + heap_bytes(&new)).saturating_sub(heap_bytes(&old)), range)?;
        self.spend_on(&new);
        self.memory.write(&location.site, new);
        Ok(())
    }

    fn swap(&mut self, left: &Place, right: &Place) -> Result<()> {
        let [a, b] = self.targets([left, right])?;
        let refuse = |kind, problem: &str| {
            let (first, second) = (self.program.quote(left.range), self.program.quote(right.range));
            Err(Fault::new(kind, left.range.cover(right.range), format!("{first} and {second} {problem}")))
        };
        if self.memory.overlap(&a.site, &b.site) {
            return refuse(FaultKind::Aliasing, "are the same place, and a swap needs two different ones");
        }
        match (&a.site, &b.site, self.memory.read(&a.site), self.memory.read(&b.site)) {
            (first, second, Some(x), Some(y)) => {
                self.memory.write(first, y);
                self.memory.write(second, x);
            }
            (&Site::Stack(first), &Site::Stack(second), ..) => {
                if !self.memory.watches.is_empty() && self.memory.stack(first) != self.memory.stack(second) {
                    [&a, &b].into_iter().for_each(|stack| self.memory.watches.touch(&stack.site));
                }
                self.memory
                    .stacks
                    .swap(self.memory.words[first] as usize, self.memory.words[second] as usize);
            }
            (Site::Array { shape: first, .. }, Site::Array { shape: second, .. }, ..) => {
                if self.memory.sizes(*first) != self.memory.sizes(*second) {
                    return refuse(FaultKind::ArraySize, "have different sizes, so they cannot be swapped");
                }
                self.spend(self.memory.span(&a.site).len() as u64);
                for (first, second) in self.memory.span(&a.site).zip(self.memory.span(&b.site)) {
                    let (x, y) = (self.memory.cell(first), self.memory.cell(second));
                    self.memory.write(&Site::Cell(first), y);
                    self.memory.write(&Site::Cell(second), x);
                }
            }
            _ => return refuse(FaultKind::TypeMismatch, "are an integer and an array in this call"),
        }
        Ok(())
    }

    fn read(&mut self, target: &Place, reversed: bool, range: TextRange) -> Result<()> {
        let (location, old) = self.target_cell(target)?;
        let position = self.tape.head.checked_sub(usize::from(reversed));
        let Some(position) = position.filter(|&position| position < self.tape.cells.len()) else {
            let reason = format!(
                "this runs off the {} of the input; give values with `--input 1,2,3`, or `input` in a launch configuration",
                if reversed { "start" } else { "end" }
            );
            return Err(Fault::new(FaultKind::EndOfInput, range, reason));
        };
        self.tape.head = position + usize::from(!reversed);
        let new = std::mem::replace(&mut self.tape.cells[position], old);
        self.memory.write(&location.site, new);
        Ok(())
    }

    /// A backward step prints nothing, but has the same premises.
    fn print(&mut self, pieces: &[Piece], direction: Direction) -> Result<()> {
        let here = self.evaluator(self.depth);
        let mut line = String::new();
        let style =
            if direction == Direction::Forward { Style::WHOLE } else { Style { items: 0, ..Style::BRIEF } };
        for piece in pieces {
            match piece {
                Piece::Text(text) => line.push_str(text),
                Piece::Value(Operand::Value(value)) => line.push_str(&style.integer(&here.value(value)?)),
                Piece::Value(Operand::Place(place)) => {
                    line.push_str(&self.render(&here.locate(place)?, style))
                }
                Piece::Named(place) => {
                    _ = self.write_named(
                        &mut line,
                        &self.program.source[place.range],
                        &here.locate(place)?,
                        style,
                    );
                }
            }
        }
        self.spend(line.len() as u64);
        if direction == Direction::Forward {
            self.output.extend([&line, "\n"]);
        }
        Ok(())
    }

    /// Adds the values that the stuck block names, and says so where it ran inverted or backwards.
    pub(crate) fn explain(&self, mut fault: Box<Fault>, edge: EdgeId, direction: Direction) -> Box<Fault> {
        let program = &self.program;
        let (label, depth) = match program[edge].to {
            stop if program[stop].kind == BlockKind::Stop => {
                (self.call_at(self.depth, direction), self.depth - 1)
            }
            label => (label, self.depth),
        };
        if fault.kind.is_limit() {
            return fault;
        }
        let is_arithmetic = matches!(fault.kind, FaultKind::DivisionByZero | FaultKind::InvalidOperand);
        let cause = if is_arithmetic { Some(fault.range) } else { None };
        for place in program
            .action(label)
            .places()
            .into_iter()
            .filter(|place| cause.is_none_or(|cause| cause.contains_range(place.range)))
        {
            let name = if place.indices.is_empty() {
                &program[place.variable].name
            } else {
                &program.source[place.range]
            };
            let value = || Some(self.render(&self.evaluator(depth).locate(place).ok()?, Style::BRIEF));
            fault.note_value(name.split_whitespace().collect::<Vec<_>>().join(" "), value);
        }
        if direction == Direction::Backward {
            fault.reason = format!(
                "this store has no past, as no forward run leads to it: going backwards, {}",
                fault.reason
            );
        } else if program[label].inverse {
            fault.reason = format!(
                "in `{}`, which runs inverted, {}",
                program[program[label].procedure].name, fault.reason
            );
        }
        fault
    }
}
