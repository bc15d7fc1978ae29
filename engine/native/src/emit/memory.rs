//! Every access to the store's words, and why it is in bounds.
//!
//! A pointer is a [`Term::Block`] or a [`Term::Part`] of one. Computing a block checks that all its words are in
//! the store, and computing a part checks that its index is less than its length. Only this file makes an
//! [`Address`], from a block with one index for each length, so an address is that of a word of the store.

use super::{Emitter, TRUSTED};
use crate::code::Fields;
use crate::terms::{BlockKind, Range, Register, Term, TermId};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder};
use janus_guarded::{BIG, CONSTANT, Operator};
use std::mem::offset_of;

/// A pointer to one word.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Address(TermId);

/// A pointer to the word that a round of [`Emitter::for_each_word`] is on.
#[derive(Clone, Copy)]
pub(super) struct WordOfRun(ir::Value);

/// How two addresses are known to lie before the code runs.
#[derive(PartialEq)]
enum Overlap {
    Never,
    Maybe,
}

impl Emitter<'_> {
    /// The word of a block that each index, within its length, selects. It is checked here and now.
    pub(super) fn address(
        &mut self,
        kind: BlockKind,
        start: TermId,
        indices_and_lengths: &[(TermId, TermId)],
    ) -> Address {
        let lengths = indices_and_lengths.iter().map(|&(_, length)| self.as_length(length)).collect();
        let start = self.not_negative(start);
        let mut pointer = self.term(Term::Block { kind, start, lengths });
        for &(index, _) in indices_and_lengths {
            pointer = self.term(Term::Part { whole: pointer, index });
        }
        self.checked_again(Address(pointer))
    }

    /// Checks an address from an earlier step now, so that writing to it cannot give up.
    pub(super) fn checked_again(&mut self, address: Address) -> Address {
        self.value_of(address.0);
        address
    }

    fn as_length(&mut self, term: TermId) -> TermId {
        match *self.lessons.terms.get(term) {
            Term::Word(address) => self.term(Term::Length(address)),
            _ => self.not_negative(term),
        }
    }

    /// Takes the mark off a reference. A true length or address has none of the other bits that this takes.
    fn not_negative(&mut self, term: TermId) -> TermId {
        let range = self.lessons.terms.range(term);
        if range.low >= 0 && range.high <= u32::MAX.into() {
            return term;
        }
        let mask = self.constant(CONSTANT - 1);
        self.binary(Operator::And, term, mask)
    }

    pub(super) fn checked_block(&mut self, start: TermId, lengths: &[TermId]) -> ir::Value {
        // Nothing here is negative, and the checked operators give up rather than wrap.
        let (size, limit) = (self.product(lengths), self.term(Term::Field(offset_of!(Fields, word_count))));
        let fits = if lengths.is_empty() {
            self.below(start, limit)
        } else {
            let end = self.binary(Operator::CheckedAdd, start, size);
            self.binary(Operator::LessOrEqual, end, limit)
        };
        self.require(fits);
        let (words, start) = (self.field(offset_of!(Fields, words)), self.value_of(start));
        let bytes = self.builder.ins().ishl_imm_s(start, 3);
        self.builder.ins().iadd(words, bytes)
    }

    pub(super) fn checked_part(&mut self, whole: TermId, index: TermId) -> ir::Value {
        let (pointer, lengths) = (self.value_of(whole), self.lengths_left(whole).to_vec());
        let is_within = self.below(index, lengths[0]);
        self.require(is_within);
        let size = self.product(&lengths[1..]);
        let (index, size) = (self.value_of(index), self.value_of(size));
        let words = self.builder.ins().imul(index, size);
        let bytes = self.builder.ins().ishl_imm_s(words, 3);
        self.builder.ins().iadd(pointer, bytes)
    }

    fn product(&mut self, lengths: &[TermId]) -> TermId {
        let Some((&last, others)) = lengths.split_last() else { return self.constant(1) };
        others.iter().rfold(last, |product, &length| self.binary(Operator::CheckedMultiply, length, product))
    }

    /// The lengths that parts of this pointer divide it by.
    pub(super) fn lengths_left(&self, pointer: TermId) -> &[TermId] {
        match self.lessons.terms.get(pointer) {
            Term::Block { lengths, .. } => lengths,
            Term::Part { whole, .. } => &self.lengths_left(*whole)[1..],
            _ => unreachable!("a part is made only of a block or a part"),
        }
    }

    /// A word that no statement changes.
    pub(super) fn word_at(&mut self, address: Address) -> TermId {
        self.term(Term::Word(address.0))
    }

    /// The integer in a cell. It gives up here and now at a `BIG`.
    pub(super) fn content_at(&mut self, address: Address) -> TermId {
        let content = self.term(Term::Content(address.0));
        self.value_of(content);
        content
    }

    pub(super) fn load(&mut self, address: TermId) -> ir::Value {
        let pointer = self.value_of(address);
        self.builder.ins().load(I64, TRUSTED, pointer, 0)
    }

    pub(super) fn load_length(&mut self, address: TermId) -> ir::Value {
        let pointer = self.value_of(address);
        self.builder.ins().uload32(TRUSTED, pointer, 0)
    }

    pub(super) fn load_integer(&mut self, address: TermId) -> ir::Value {
        let word = self.load(address);
        self.give_up_at_big(word);
        word
    }

    pub(super) fn give_up_at_big(&mut self, word: ir::Value) {
        let is_small = self.builder.ins().icmp_imm_s(IntCC::NotEqual, word, BIG);
        self.give_up_unless(is_small);
    }

    /// The value of a term that is about to be put in a cell or on a stack.
    pub(super) fn storable(&mut self, term: TermId) -> ir::Value {
        let word = self.value_of(term);
        if self.lessons.terms.range(term).low == Range::WORD.low {
            self.give_up_at_big(word);
        }
        word
    }

    /// Changes cells, which cannot give up any more. The values must come from [`Emitter::storable`].
    pub(super) fn write_integers(&mut self, writes: &[(Address, ir::Value)]) {
        self.write(writes, Term::Content);
    }

    /// Likewise for words that belong to no variable yet.
    pub(super) fn write_words(&mut self, writes: &[(Address, ir::Value)]) {
        self.write(writes, Term::Word);
    }

    fn write(&mut self, writes: &[(Address, ir::Value)], written: fn(TermId) -> Term) {
        // All pointers are known, since an address is checked when it is made, and no write has come between.
        for &(Address(address), value) in writes {
            let pointer = self.value_of(address);
            self.builder.ins().store(TRUSTED, value, pointer, 0);
        }
        let results: Vec<TermId> = writes.iter().map(|(address, _)| self.term(written(address.0))).collect();
        let affected = self
            .lessons
            .terms
            .affected(|term| writes.iter().any(|&(address, _)| self.may_read(term, address)));
        self.known.difference_with(&affected);
        for (&(address, value), result) in writes.iter().zip(results) {
            // An address that reads a written word might now mean another place.
            if !affected.contains(address.0.0) {
                self.remember(result, value);
            }
        }
    }

    fn may_read(&self, term: &Term, written: Address) -> bool {
        match *term {
            Term::Content(read) => {
                self.overlap(Address(read), written) == Overlap::Maybe
                    && !self.is_known_apart(Address(read), written)
            }
            // Outside the frames, such a word is found through a slot that is written whenever it is.
            Term::Word(read) | Term::Length(read) => {
                self.slot_of(read).is_some_and(|slot| Some(slot) == self.slot_of(written.0))
            }
            _ => false,
        }
    }

    pub(super) fn require_apart(&mut self, first: Address, second: Address) {
        if self.overlap(first, second) == Overlap::Maybe {
            let are_apart = self.term(apart(first, second));
            self.require(are_apart);
        }
    }

    fn is_known_apart(&self, first: Address, second: Address) -> bool {
        let terms = &self.lessons.terms;
        let fact =
            terms.find(&apart(first, second)).and_then(|are_apart| terms.find(&Term::Holds(are_apart)));
        fact.is_some_and(|fact| self.known.contains(fact.0))
    }

    fn overlap(&self, Address(first): Address, Address(second): Address) -> Overlap {
        let terms = &self.lessons.terms;
        let are_apart = match (self.slot_of(first), self.slot_of(second), terms.get(first), terms.get(second))
        {
            (Some(one), Some(other), ..) => one != other,
            (Some(_), None, ..) => self.kind_of(second) == BlockKind::Elsewhere,
            (None, Some(_), ..) => self.kind_of(first) == BlockKind::Elsewhere,
            (None, None, Term::Part { whole, index }, Term::Part { whole: other_whole, index: other }) => {
                whole == other_whole
                    && index != other
                    && terms.constant(*index).and(terms.constant(*other)).is_some()
            }
            (None, None, ..) => false,
        };
        if are_apart { Overlap::Never } else { Overlap::Maybe }
    }

    fn kind_of(&self, pointer: TermId) -> BlockKind {
        match *self.lessons.terms.get(pointer) {
            Term::Block { kind, .. } => kind,
            Term::Part { whole, .. } => self.kind_of(whole),
            _ => BlockKind::Anywhere,
        }
    }

    /// For a slot of a frame, how far it is from a register.
    fn slot_of(&self, pointer: TermId) -> Option<(Register, i64)> {
        let Term::Part { whole, index } = *self.lessons.terms.get(pointer) else { return None };
        let BlockKind::Frame(register, distance) = self.kind_of(whole) else { return None };
        Some((register, distance + self.lessons.terms.constant(index)?))
    }

    /// Whether the term is a word of an inlined frame, which unlike the root's can refer to a slot here.
    pub(super) fn is_inlined_word(&self, term: TermId) -> bool {
        let Term::Word(pointer) = *self.lessons.terms.get(term) else { return true };
        !matches!(self.slot_of(pointer), Some((Register::Base, _)))
    }

    pub(super) fn require_unwatched(&mut self, address: Address) {
        if self.source.has_watches() {
            let is_unwatched = self.term(Term::Unwatched(address.0));
            self.require(is_unwatched);
        }
    }

    pub(super) fn is_unwatched(&mut self, address: TermId) -> ir::Value {
        let (pointer, words) = (self.value_of(address), self.field(offset_of!(Fields, words)));
        let (bits, count) =
            (self.field(offset_of!(Fields, watched)), self.field(offset_of!(Fields, watched_count)));
        let bytes = self.builder.ins().isub(pointer, words);
        let (bit, group) = (self.builder.ins().ushr_imm_s(bytes, 3), self.builder.ins().ushr_imm_s(bytes, 9));
        let offset = self.builder.ins().ishl_imm_s(group, 3);
        // A group of bits past the end is read from a field that is zero.
        let is_within = self.builder.ins().icmp(IntCC::UnsignedLessThan, group, count);
        let within = self.builder.ins().iadd(bits, offset);
        let beyond = self.builder.ins().iadd_imm_s(self.fields, offset_of!(Fields, zero) as i64);
        let place = self.builder.ins().select(is_within, within, beyond);
        let group = self.builder.ins().load(I64, TRUSTED, place, 0);
        let shifted = self.builder.ins().ushr(group, bit);
        let inverted = self.builder.ins().bnot(shifted);
        self.builder.ins().band_imm_s(inverted, 1)
    }

    /// Writes a loop over `count` words from each of `starts` on. It gives up first unless all are in the store.
    /// `visit` must not make the code remember or forget a term.
    pub(super) fn for_each_word<const N: usize>(
        &mut self,
        starts: [TermId; N],
        count: TermId,
        visit: impl FnOnce(&mut Self, [WordOfRun; N]),
    ) {
        if self.lessons.terms.constant(count) == Some(0) {
            return;
        }
        // The first word is checked like any element, so the loop below has at least one round.
        let (zero, count) = (self.constant(0), self.as_length(count));
        let firsts = starts.map(|start| {
            let Address(first) = self.address(BlockKind::Elsewhere, start, &[(zero, count)]);
            self.value_of(first)
        });
        let (count, zero) = (self.value_of(count), self.value_of(zero));
        let (round, after) = (self.builder.create_block(), self.builder.create_block());
        let index = self.builder.append_block_param(round, I64);
        self.builder.ins().jump(round, &[zero.into()]);
        self.builder.switch_to_block(round);
        let bytes = self.builder.ins().ishl_imm_s(index, 3);
        let words = firsts.map(|first| WordOfRun(self.builder.ins().iadd(first, bytes)));
        visit(self, words);
        let next = self.builder.ins().iadd_imm_s(index, 1);
        let has_more = self.builder.ins().icmp(IntCC::UnsignedLessThan, next, count);
        self.builder.ins().brif(has_more, round, &[next.into()], after, &[]);
        self.builder.switch_to_block(after);
    }

    pub(super) fn read_run(&mut self, word: WordOfRun) -> ir::Value {
        self.builder.ins().load(I64, TRUSTED, word.0, 0)
    }

    /// Unlike the other writes, this forgets nothing.
    pub(super) fn write_run(&mut self, word: WordOfRun, value: ir::Value) {
        self.builder.ins().store(TRUSTED, value, word.0, 0);
    }

    /// Forgets the integers that might be cells of an array.
    pub(super) fn forget_all_cells(&mut self) {
        let is_cell =
            |term: &Term| matches!(*term, Term::Content(pointer) if self.slot_of(pointer).is_none());
        let affected = self.lessons.terms.affected(is_cell);
        self.known.difference_with(&affected);
    }
}

fn apart(first: Address, second: Address) -> Term {
    Term::Binary(Operator::NotEqual, first.0.min(second.0), first.0.max(second.0))
}
