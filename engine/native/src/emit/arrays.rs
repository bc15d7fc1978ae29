//! Beginning, ending and swapping whole arrays.

use super::Emitter;
use super::memory::WordOfRun;
use super::values::Reading;
use crate::terms::{BlockKind, Register, TermId};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder};
use janus_guarded::{ArraySlot, Filling, NewArray, Operator, Value};

impl Emitter<'_> {
    /// Its words are free until the top moves, so it can give up after writing some of them.
    pub(super) fn begin_array(&mut self, new: &NewArray, reading: &Reading) {
        let NewArray { array, shape, flat_length, mark, listed, count, filling } = new;
        let written = (shape.len() + listed.len()) as i64;
        let (top, length) = (self.above(Register::Top, 0), self.constant(written));
        let mut writes = Vec::new();
        for (index, word) in (0..).zip(shape.iter().chain(listed)) {
            let (index, word) = (self.constant(index), self.lower(word, reading));
            writes.push((self.address(BlockKind::Elsewhere, top, &[(index, length)]), self.value_of(word)));
        }
        let reference = self.above(Register::Top, shape.len() as i64 + mark);
        let flat_length = self.lower(flat_length, reading);
        for (slot, word) in
            [(array.cells(), reference), (array.flat_length(), flat_length), (array.shape(), top)]
        {
            writes.push((self.slot(&reading.frame, slot), self.value_of(word)));
        }
        let (filled, count) = (self.above(Register::Top, written), self.lower(count, reading));
        let new_top = self.binary(Operator::Add, filled, count);
        let new_top = self.value_of(new_top);
        self.for_each_cell(filled, count, filling, reading, |emitter, cell, word| {
            emitter.write_run(cell, word)
        });
        self.write_words(&writes);
        self.set_register(Register::Top, new_top);
    }

    pub(super) fn end_array(
        &mut self,
        array: ArraySlot,
        count: &Value,
        expected: &Filling,
        reading: &Reading,
    ) {
        let (cells, count) = (self.frame_word(&reading.frame, array.cells()), self.lower(count, reading));
        let shape = self.frame_word(&reading.frame, array.shape());
        let new_top = self.value_of(shape);
        self.for_each_cell(cells, count, expected, reading, |emitter, cell, expected| {
            let actual = emitter.read_run(cell);
            let is_expected = emitter.builder.ins().icmp(IntCC::Equal, actual, expected);
            emitter.give_up_unless(is_expected);
        });
        self.set_register(Register::Top, new_top);
    }

    /// Gives `visit` each of `count` cells from `start` on, with the word that `filling` has for it.
    fn for_each_cell(
        &mut self,
        start: TermId,
        count: TermId,
        filling: &Filling,
        reading: &Reading,
        visit: impl Fn(&mut Self, WordOfRun, ir::Value),
    ) {
        match filling {
            Filling::Zeros => self.for_each_word([start], count, |emitter, [cell]| {
                let zero = emitter.builder.ins().iconst(I64, 0);
                visit(emitter, cell, zero);
            }),
            Filling::CopyOf(reference) => {
                let original = self.lower(reference, reading);
                self.for_each_word([start, original], count, |emitter, [cell, original]| {
                    let word = emitter.read_run(original);
                    emitter.give_up_at_big(word);
                    visit(emitter, cell, word);
                })
            }
        }
    }

    pub(super) fn swap_cells(&mut self, references: &[Value; 2], count: &Value, reading: &Reading) {
        let starts = references.each_ref().map(|reference| self.lower(reference, reading));
        let count = self.lower(count, reading);
        self.for_each_word(starts, count, |emitter, cells| {
            for cell in cells {
                let word = emitter.read_run(cell);
                emitter.give_up_at_big(word);
            }
        });
        // The same runs were checked above, so this cannot give up.
        self.for_each_word(starts, count, |emitter, [first, second]| {
            let (one, other) = (emitter.read_run(first), emitter.read_run(second));
            emitter.write_run(first, other);
            emitter.write_run(second, one);
        });
        self.forget_all_cells();
    }
}
