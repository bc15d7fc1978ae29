//! Frames, calls and returns.
//!
//! The root's depth is less than the number of frames when the code starts. A call checks the depth that it
//! leads to, and a return that there is a frame below. So each access to a frame here is in bounds.

use super::memory::Address;
use super::values::Reading;
use super::{Emitter, TRUSTED};
use crate::code::Fields;
use crate::graph::{NodeId, Scope, ScopeId};
use crate::terms::{BlockKind, Register, Term, TermId};
use cranelift_codegen::ir::{self, InstBuilder};
use cranelift_frontend::Switch;
use janus_analysis::EdgeId;
use janus_guarded::{Call, CallSite, CalleeFrame, Cell, Frame, Operator, Resumption, Slot, Value, Variable};
use std::mem::offset_of;

const FRAME_BYTES: i32 = size_of::<Frame>() as i32;
const SITE: i32 = offset_of!(Frame, site) as i32;
const BASE: i32 = offset_of!(Frame, base) as i32;

/// How the code finds the words of a frame.
#[derive(Clone)]
pub(super) struct FrameView {
    kind: BlockKind,
    pub start: TermId,
    size: u32,
    /// For an inlined frame, the words that need not be read from it, since the caller's terms still mean them.
    passed: Vec<Option<TermId>>,
}

impl Emitter<'_> {
    pub(super) fn scope(&self) -> Scope {
        self.graph.scopes[self.graph.node(self.node).key.scope.0]
    }

    /// For the current step's own values.
    pub(super) fn reading(&mut self) -> Reading {
        let key = self.graph.node(self.node).key;
        Reading { frame: self.frame_of(key.scope, key.edge), callee: None, changing: None }
    }

    /// `edge` is one of the body that runs in the scope.
    fn frame_of(&mut self, scope: ScopeId, edge: EdgeId) -> FrameView {
        if let Some(inlined) = self.frames.get(&scope) {
            return inlined.clone();
        }
        let (kind, start) = (BlockKind::Frame(Register::Base, 0), self.above(Register::Base, 0));
        FrameView { kind, start, size: self.source.slots(edge), passed: Vec::new() }
    }

    pub(super) fn slot(&mut self, frame: &FrameView, slot: Slot) -> Address {
        let (slot, size) = (self.constant(slot.0.into()), self.constant(frame.size.into()));
        self.address(frame.kind, frame.start, &[(slot, size)])
    }

    pub(super) fn frame_word(&mut self, frame: &FrameView, slot: Slot) -> TermId {
        if let Some(&Some(passed)) = frame.passed.get(slot.0 as usize) {
            return passed;
        }
        let address = self.slot(frame, slot);
        self.word_at(address)
    }

    pub(super) fn inlined_call(&mut self, call: &Call, callee: ScopeId) {
        let frame = self.enter(call);
        self.frames.insert(callee, frame);
    }

    pub(super) fn inlined_return(&mut self, resumption: &Resumption) {
        let Some((caller, _)) = self.scope().caller else { return };
        let callee = Some(self.reading().frame);
        let reading = Reading { frame: self.frame_of(caller, resumption.next), callee, changing: None };
        self.guards_in(&resumption.guards, &reading);
    }

    /// Makes the callee's frame the root.
    pub(super) fn call(&mut self, call: &Call) {
        let frame = self.enter(call);
        let (top, depth) =
            (self.above(Register::Top, call.frame_size.into()), self.above(Register::Depth, 1));
        let [base, top, depth] = [frame.start, top, depth].map(|term| self.value_of(term));
        // Like a base that is read from a frame, it has 32 bits.
        let base = self.builder.ins().band_imm_s(base, i64::from(u32::MAX));
        self.change_root([(Register::Base, base), (Register::Top, top), (Register::Depth, depth)]);
    }

    /// Nothing that is known of one root is of use in the next.
    fn change_root<const N: usize>(&mut self, registers: [(Register, ir::Value); N]) {
        self.known.clear();
        for (register, value) in registers {
            self.set_register(register, value);
        }
    }

    /// Writes the callee's frame. Its words are free until the step is done, so it can give up in between.
    fn enter(&mut self, call: &Call) -> FrameView {
        let (reading, scope) = (self.reading(), self.scope());
        for (slot, value) in &call.temporaries {
            self.begin_integer(*slot, value, &reading);
        }
        let (kind, start) = (
            BlockKind::Frame(Register::Top, scope.words.into()),
            self.above(Register::Top, scope.words.into()),
        );
        let mut fresh = FrameView { kind, start, size: call.frame_size, passed: Vec::new() };
        if call.frame_size > 0 {
            // This checks that there is room.
            self.slot(&fresh, Slot(0));
        }
        let frame = match &call.frame {
            CalleeFrame::Shared => reading.frame,
            CalleeFrame::Fresh(words) => {
                let (mut writes, mut passed) = (Vec::new(), Vec::new());
                for (slot, word) in (0..).zip(words) {
                    let term = self.lower(word, &reading);
                    writes.push((self.slot(&fresh, Slot(slot)), self.value_of(term)));
                    passed.push(if stays_the_same(word) { Some(term) } else { None });
                }
                self.write_words(&writes);
                fresh.passed = passed;
                fresh
            }
        };
        let depth = self.above(Register::Depth, i64::from(scope.calls) + 1);
        let count = self.term(Term::Field(offset_of!(Fields, frame_count)));
        let has_room = self.below(depth, count);
        self.require(has_room);
        let (record, flip) = (self.frame_at(depth), self.field(offset_of!(Fields, site_flip)));
        let (site, base) =
            (self.builder.ins().bxor_imm_s(flip, i64::from(call.site.0)), self.value_of(frame.start));
        self.builder.ins().istore32(TRUSTED, site, record, SITE);
        self.builder.ins().istore32(TRUSTED, base, record, BASE);
        frame
    }

    /// A pointer to the [`Frame`] at a depth that is known to have one.
    fn frame_at(&mut self, depth: TermId) -> ir::Value {
        let (depth, frames) = (self.value_of(depth), self.field(offset_of!(Fields, frames)));
        let bytes = self.builder.ins().imul_imm_s(depth, i64::from(FRAME_BYTES));
        self.builder.ins().iadd(frames, bytes)
    }

    /// Goes to the node for the site that made the root frame. It gives up at any other site.
    pub(super) fn start_return(&mut self, sites: &[CallSite], nodes: &[NodeId]) {
        let (floor, depth) =
            (self.term(Term::Field(offset_of!(Fields, floor))), self.above(Register::Depth, 0));
        let may_leave = self.term(Term::Below(floor, depth));
        self.require(may_leave);
        let (record, flip) = (self.frame_at(depth), self.field(offset_of!(Fields, site_flip)));
        let recorded = self.builder.ins().uload32(TRUSTED, record, SITE);
        let site = self.builder.ins().bxor(recorded, flip);
        let base = self.builder.ins().uload32(TRUSTED, record, BASE - FRAME_BYTES);
        // An exit does not report the base, so the second half of the return can still give up.
        self.change_root([(Register::Base, base)]);

        let ways: Vec<ir::Block> = sites.iter().map(|_| self.builder.create_block()).collect();
        let mut switch = Switch::new();
        for (site, &way) in sites.iter().zip(&ways) {
            switch.set_entry(site.0.into(), way);
        }
        let give_up = self.give_up_block();
        switch.emit(&mut self.builder, site, give_up);
        let uncounted = self.uncounted;
        for (way, &node) in ways.into_iter().zip(nodes) {
            self.builder.switch_to_block(way);
            self.uncounted = uncounted;
            self.go_to(node);
        }
    }

    /// Only [`Emitter::start_return`] leads here, so there is a frame below.
    pub(super) fn resume(&mut self, resumption: &Resumption, frame_size: u32) {
        let depth = self.above(Register::Depth, 0);
        let record = self.frame_at(depth);
        let base = self.builder.ins().uload32(TRUSTED, record, BASE);
        let callee = FrameView {
            kind: BlockKind::Anywhere,
            start: self.opaque(base),
            size: frame_size,
            passed: Vec::new(),
        };
        let frame = self.frame_of(crate::graph::ROOT, resumption.next);
        self.guards_in(&resumption.guards, &Reading { frame, callee: Some(callee), changing: None });
        for (register, change) in [(Register::Top, i64::from(frame_size)), (Register::Depth, 1)] {
            let (old, change) = (self.above(register, 0), self.constant(change));
            let new = self.binary(Operator::Subtract, old, change);
            let new = self.value_of(new);
            self.set_register(register, new);
        }
    }
}

/// Whether the word's term means the same until the call returns, whatever the callee changes.
fn stays_the_same(word: &Value) -> bool {
    match word {
        Value::Reference(cell) => matches!(**cell, Cell::Variable(Variable::Own(_))),
        _ => matches!(word, Value::FrameWord(_)),
    }
}
