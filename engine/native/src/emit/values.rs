//! The guarded form's values and cells as terms. Each is computed and checked as it is met.

use super::Emitter;
use super::calls::FrameView;
use super::memory::Address;
use crate::terms::{BlockKind, Register, Term, TermId};
use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::types::I64;
use janus_guarded::{ArraySlot, Cell, Operator, Slot, Value, Variable};

/// What the words of a value refer to.
#[derive(Clone)]
pub(super) struct Reading {
    pub frame: FrameView,
    /// In a resumption, the frame that is being left.
    pub callee: Option<FrameView>,
    /// The cell that the step changes.
    pub changing: Option<Address>,
}

impl Emitter<'_> {
    pub(super) fn guards_in(&mut self, guards: &[Value], reading: &Reading) {
        for guard in guards {
            let holds = self.lower(guard, reading);
            self.require(holds);
        }
    }

    pub(super) fn lower(&mut self, value: &Value, reading: &Reading) -> TermId {
        let frame = &reading.frame;
        let term = match value {
            Value::Constant(constant) => self.constant(*constant),
            Value::Read(cell) => {
                let address = self.cell(cell, reading);
                self.content_at(address)
            }
            Value::ReadApart(cell) => {
                let address = self.cell(cell, reading);
                if let Some(changing) = reading.changing {
                    self.require_apart(address, changing);
                }
                self.content_at(address)
            }
            Value::Old => {
                self.content_at(reading.changing.expect("only a step that changes a cell reads it so"))
            }
            Value::Reference(cell) => self.reference(cell, reading),
            Value::FrameWord(slot) => self.frame_word(frame, *slot),
            Value::CalleeWord(slot) => self.frame_word(
                reading.callee.as_ref().expect("only a resumption reads the callee's frame"),
                *slot,
            ),
            Value::Length { array, dimension } => self.shape_word(frame, *array, 2 * usize::from(*dimension)),
            Value::Stride { array, dimension } => {
                self.shape_word(frame, *array, 2 * usize::from(*dimension) + 1)
            }
            Value::Top(stack) => self.top(frame, *stack),
            Value::Height(stack) => self.height(frame, *stack),
            Value::Depth => self.above(Register::Depth, self.scope().calls.into()),
            Value::Binary(operator, operands) => {
                let (left, right) = (self.lower(&operands[0], reading), self.lower(&operands[1], reading));
                self.binary(*operator, left, right)
            }
            Value::Narrow(narrowing, operand) => {
                let operand = self.lower(operand, reading);
                self.term(Term::Narrow(*narrowing, operand))
            }
            Value::Within(interval, operand) => {
                let operand = self.lower(operand, reading);
                self.require_within(operand, *interval);
                operand
            }
            Value::Provided(parts) => {
                self.guards_in(&parts[..1], reading);
                self.lower(&parts[1], reading)
            }
            Value::Choose(parts) => self.choice(parts, reading),
        };
        // Even where its value turns out not to be needed, a division must give up at a zero divisor.
        self.value_of(term);
        term
    }

    fn choice(&mut self, [condition, choices @ ..]: &[Value; 3], reading: &Reading) -> TermId {
        let condition = self.lower(condition, reading);
        let truth = self.truth(condition);
        let ways = [self.builder.create_block(), self.builder.create_block()];
        let after = self.builder.create_block();
        let result = self.builder.append_block_param(after, I64);
        self.builder.ins().brif(truth, ways[0], &[], ways[1], &[]);
        let (before, mut on_both_ways) = (self.known.clone(), self.known.clone());
        for (way, choice) in ways.into_iter().zip(choices) {
            self.builder.seal_block(way);
            self.builder.switch_to_block(way);
            self.known = before.clone();
            let choice = self.lower(choice, reading);
            let choice = self.value_of(choice);
            self.builder.ins().jump(after, &[choice.into()]);
            on_both_ways.intersect_with(&self.known);
        }
        self.builder.seal_block(after);
        self.builder.switch_to_block(after);
        self.known = on_both_ways;
        self.opaque(result)
    }

    pub(super) fn cell(&mut self, cell: &Cell, reading: &Reading) -> Address {
        match cell {
            Cell::Variable(variable) => self.variable(&reading.frame, *variable),
            Cell::Element { array, indices } => {
                let indices = self.indices_and_lengths(*array, indices, reading);
                let cells = self.frame_word(&reading.frame, array.cells());
                self.address(BlockKind::Elsewhere, cells, &indices)
            }
        }
    }

    pub(super) fn variable(&mut self, frame: &FrameView, variable: Variable) -> Address {
        let slot = match variable {
            Variable::Own(slot) => return self.slot(frame, slot),
            Variable::Referred(slot) => slot,
        };
        let reference = self.frame_word(frame, slot);
        if let Some(&address) = self.slot_references.get(&reference) {
            return self.checked_again(address);
        }
        let kind = if self.is_inlined_word(reference) { BlockKind::Anywhere } else { BlockKind::Elsewhere };
        self.address(kind, reference, &[])
    }

    /// Checks that the array has a dimension for each index.
    fn indices_and_lengths(
        &mut self,
        array: ArraySlot,
        indices: &[Value],
        reading: &Reading,
    ) -> Vec<(TermId, TermId)> {
        if let [index] = indices {
            return vec![(self.lower(index, reading), self.frame_word(&reading.frame, array.flat_length()))];
        }
        let mut pairs = Vec::new();
        for (dimension, index) in indices.iter().enumerate() {
            let (stride, zero) =
                (self.shape_word(&reading.frame, array, 2 * dimension + 1), self.constant(0));
            let is_last = dimension + 1 == indices.len();
            let has_rank =
                self.binary(if is_last { Operator::Equal } else { Operator::NotEqual }, stride, zero);
            self.require(has_rank);
            pairs.push((self.lower(index, reading), self.shape_word(&reading.frame, array, 2 * dimension)));
        }
        pairs
    }

    fn shape_word(&mut self, frame: &FrameView, array: ArraySlot, word: usize) -> TermId {
        let shape = self.frame_word(frame, array.shape());
        // The length and the stride of a dimension are there together.
        let (index, length) = (self.constant(word as i64), self.constant((word as i64 | 1) + 1));
        let address = self.address(BlockKind::Elsewhere, shape, &[(index, length)]);
        self.word_at(address)
    }

    fn reference(&mut self, cell: &Cell, reading: &Reading) -> TermId {
        let frame = &reading.frame;
        match cell {
            Cell::Variable(Variable::Own(slot)) => self.slot_reference(frame, *slot),
            Cell::Variable(Variable::Referred(slot)) => self.frame_word(frame, *slot),
            Cell::Element { array, indices } => {
                let indices = self.indices_and_lengths(*array, indices, reading);
                let cells = self.frame_word(frame, array.cells());
                self.address(BlockKind::Elsewhere, cells, &indices);
                let mut offset = indices[0].0;
                for &(index, length) in &indices[1..] {
                    let rows = self.binary(Operator::Multiply, offset, length);
                    offset = self.binary(Operator::Add, rows, index);
                }
                self.binary(Operator::Add, cells, offset)
            }
        }
    }

    fn slot_reference(&mut self, frame: &FrameView, slot: Slot) -> TermId {
        let (address, distance) = (self.slot(frame, slot), self.constant(slot.0.into()));
        let reference = self.binary(Operator::Add, frame.start, distance);
        self.slot_references.insert(reference, address);
        reference
    }
}
