//! Stacks. Their heights and entries are read anew each time.
//!
//! [`Emitter::header`] and [`Emitter::entry`] check each pointer that the accesses here use.

use super::calls::FrameView;
use super::values::Reading;
use super::{Emitter, TRUSTED};
use crate::code::Fields;
use crate::terms::{Term, TermId};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder};
use janus_guarded::{Interval, Operator, Slot, StackHeader, Target, Value, Variable};
use std::mem::offset_of;

/// A pointer to a [`StackHeader`].
#[derive(Clone, Copy)]
struct Header(ir::Value);

const START: i32 = offset_of!(StackHeader, start) as i32;
const HEIGHT: i32 = offset_of!(StackHeader, height) as i32;
const CAPACITY: i32 = offset_of!(StackHeader, capacity) as i32;

impl Emitter<'_> {
    fn header(&mut self, frame: &FrameView, stack: Variable) -> Header {
        let address = self.variable(frame, stack);
        let number = self.content_at(address);
        let count = self.term(Term::Field(offset_of!(Fields, header_count)));
        let exists = self.below(number, count);
        self.require(exists);
        let (number, headers) = (self.value_of(number), self.field(offset_of!(Fields, stack_headers)));
        let bytes = self.builder.ins().imul_imm_s(number, size_of::<StackHeader>() as i64);
        Header(self.builder.ins().iadd(headers, bytes))
    }

    fn changing_header(&mut self, frame: &FrameView, stack: Variable) -> Header {
        let address = self.variable(frame, stack);
        self.require_changeable(frame, stack, address);
        self.header(frame, stack)
    }

    fn read(&mut self, header: Header, field: i32) -> ir::Value {
        self.builder.ins().uload32(TRUSTED, header.0, field)
    }

    /// A pointer to the entry that has `below` others under it.
    fn entry(&mut self, header: Header, below: ir::Value) -> ir::Value {
        let start = self.read(header, START);
        let (position, count) =
            (self.builder.ins().iadd(start, below), self.field(offset_of!(Fields, entry_count)));
        let exists = self.builder.ins().icmp(IntCC::UnsignedLessThan, position, count);
        self.give_up_unless(exists);
        let (bytes, entries) =
            (self.builder.ins().ishl_imm_s(position, 3), self.field(offset_of!(Fields, stack_entries)));
        self.builder.ins().iadd(entries, bytes)
    }

    /// The top, and how many entries are under it.
    fn peek(&mut self, header: Header) -> (ir::Value, ir::Value) {
        let height = self.read(header, HEIGHT);
        self.give_up_unless(height);
        let below = self.builder.ins().iadd_imm_s(height, -1);
        let pointer = self.entry(header, below);
        let top = self.builder.ins().load(I64, TRUSTED, pointer, 0);
        self.give_up_at_big(top);
        (top, below)
    }

    fn add_to_field(&mut self, offset: usize, change: i64) {
        let old = self.changing_field(offset);
        let new = self.builder.ins().iadd_imm_s(old, change);
        self.set_field(offset, new);
    }

    pub(super) fn top(&mut self, frame: &FrameView, stack: Variable) -> TermId {
        let header = self.header(frame, stack);
        let (top, _) = self.peek(header);
        self.opaque(top)
    }

    pub(super) fn height(&mut self, frame: &FrameView, stack: Variable) -> TermId {
        let header = self.header(frame, stack);
        let height = self.read(header, HEIGHT);
        self.opaque(height)
    }

    pub(super) fn push(&mut self, stack: Variable, value: &Value, source: Option<&Target>, reading: Reading) {
        let header = self.changing_header(&reading.frame, stack);
        let source = source.map(|source| self.target(source, &reading));
        let value = self.lower(value, &Reading { changing: source, ..reading });
        let value = self.storable(value);
        let (height, capacity) = (self.read(header, HEIGHT), self.read(header, CAPACITY));
        let (total, limit) = (
            self.changing_field(offset_of!(Fields, total_height)),
            self.field(offset_of!(Fields, height_limit)),
        );
        for (used, room) in [(height, capacity), (total, limit)] {
            let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThan, used, room);
            self.give_up_unless(has_room);
        }
        let pointer = self.entry(header, height);

        self.add_to_field(offset_of!(Fields, total_height), 1);
        self.builder.ins().store(TRUSTED, value, pointer, 0);
        let height = self.builder.ins().iadd_imm_s(height, 1);
        self.builder.ins().istore32(TRUSTED, height, header.0, HEIGHT);
        if let Some(source) = source {
            let zero = self.builder.ins().iconst(I64, 0);
            self.write_integers(&[(source, zero)]);
        }
    }

    pub(super) fn pop(
        &mut self,
        stack: Variable,
        accepted: Interval,
        destination: Option<&Target>,
        reading: &Reading,
    ) {
        let header = self.changing_header(&reading.frame, stack);
        let (top, below) = self.peek(header);
        let top_term = self.opaque(top);
        self.require_within(top_term, accepted);
        if let Some(destination) = destination {
            let address = self.target(destination, reading);
            let (old, zero) = (self.content_at(address), self.constant(0));
            let is_zero = self.binary(Operator::Equal, old, zero);
            self.require(is_zero);
            self.write_integers(&[(address, top)]);
        }
        self.builder.ins().istore32(TRUSTED, below, header.0, HEIGHT);
        self.add_to_field(offset_of!(Fields, total_height), -1);
    }

    pub(super) fn swap_stacks(&mut self, stacks: [Variable; 2], reading: &Reading) {
        let [first, second] = stacks.map(|stack| self.changing_header(&reading.frame, stack));
        let differ = self.builder.ins().icmp(IntCC::NotEqual, first.0, second.0);
        self.give_up_unless(differ);
        for field in [START, HEIGHT, CAPACITY] {
            let (one, other) = (self.read(first, field), self.read(second, field));
            self.builder.ins().istore32(TRUSTED, other, first.0, field);
            self.builder.ins().istore32(TRUSTED, one, second.0, field);
        }
    }

    pub(super) fn begin_stack(&mut self, slot: Slot, reading: &Reading) {
        let address = self.slot(&reading.frame, slot);
        let (number, count) = (
            self.changing_field(offset_of!(Fields, stack_count)),
            self.field(offset_of!(Fields, header_count)),
        );
        let is_spare = self.builder.ins().icmp(IntCC::UnsignedLessThan, number, count);
        self.give_up_unless(is_spare);
        self.add_to_field(offset_of!(Fields, stack_count), 1);
        self.write_integers(&[(address, number)]);
    }

    pub(super) fn end_stack(&mut self, slot: Slot, reading: &Reading) {
        let header = self.header(&reading.frame, Variable::Own(slot));
        let height = self.read(header, HEIGHT);
        self.give_up_if(height);
        self.add_to_field(offset_of!(Fields, stack_count), -1);
    }
}
