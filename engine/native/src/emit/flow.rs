//! Going from step to step, counting the steps, and giving up.

use super::{Emitter, REGISTERS};
use crate::code::{Exit, Fields};
use crate::graph::{NodeId, Work};
use crate::terms::{Term, TermId};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{self, InstBuilder};
use cranelift_frontend::Switch;
use fixedbitset::FixedBitSet;
use janus_guarded::{Operator, Step, Value};
use std::mem::offset_of;

/// What holds on all the ways to a node that have been written.
pub(super) struct Arrival {
    known: FixedBitSet,
    uncounted: u32,
}

impl Emitter<'_> {
    pub(super) fn region(&mut self, entry: ir::Value) {
        self.prologue(entry);
        for &id in &self.graph.order {
            self.node(id);
        }
        self.builder.switch_to_block(self.epilogue);
        self.builder.set_cold_block(self.epilogue);
        let fuel = self.builder.use_var(self.fuel);
        self.set_field(offset_of!(Fields, fuel), fuel);
        // The base follows from the depth.
        for (register, offset) in &REGISTERS[1..] {
            let value = self.builder.use_var(self.registers[*register as usize]);
            self.set_field(*offset, value);
        }
        let exit = self.builder.block_params(self.epilogue)[0];
        self.builder.ins().return_(&[exit]);
    }

    fn prologue(&mut self, entry: ir::Value) {
        let fuel = self.changing_field(offset_of!(Fields, fuel));
        self.builder.def_var(self.fuel, fuel);
        for (register, offset) in REGISTERS {
            let value = self.changing_field(offset);
            self.set_register(register, value);
        }
        let mut switch = Switch::new();
        for (number, &id) in (0..).zip(&self.graph.entries) {
            if number > 0 {
                switch.set_entry(number, self.blocks[id.0]);
            }
            self.arrivals[id.0] = Some(Arrival { known: FixedBitSet::new(), uncounted: 0 });
        }
        switch.emit(&mut self.builder, entry, self.blocks[self.graph.entries[0].0]);
    }

    fn node(&mut self, id: NodeId) {
        let node = self.graph.node(id);
        let arrival = self.arrivals[id.0].as_mut().expect("a way to each node comes before it in the order");
        if let Some(lost) = self.lessons.lost.get(&id) {
            arrival.known.difference_with(lost);
        }
        (self.node, self.known, self.uncounted, self.give_up) =
            (id, arrival.known.clone(), arrival.uncounted, None);
        self.builder.switch_to_block(self.blocks[id.0]);
        let exit = self.exit_at(id);
        match &node.work {
            Work::Leave => return self.leave_by(exit),
            Work::Step(step) => self.step(step, &node.successors),
            Work::InlinedCall(guards, call, callee) => {
                self.guards(guards);
                self.inlined_call(call, *callee);
                self.finish_step(node.successors[0]);
            }
            Work::InlinedReturn(guards, resumption) => {
                self.guards(guards);
                self.inlined_return(resumption);
                self.finish_step(node.successors[0]);
            }
            Work::Return(guards, sites) => {
                self.guards(guards);
                self.start_return(sites, &node.successors);
            }
            Work::Resume(resumption, frame_size) => {
                self.resume(resumption, *frame_size);
                self.finish_step(node.successors[0]);
            }
        }
        if let Some(give_up) = self.give_up {
            self.builder.switch_to_block(give_up);
            self.builder.set_cold_block(give_up);
            self.leave_by(exit);
        }
    }

    fn step(&mut self, step: &Step, successors: &[NodeId]) {
        self.guards(&step.guards);
        self.effect(&step.effect);
        match &step.exit {
            janus_guarded::Exit::Branch { condition, .. } => return self.branch(condition, successors),
            janus_guarded::Exit::Call(call) => self.call(call),
            janus_guarded::Exit::Next(_) | janus_guarded::Exit::Return { .. } => {}
        }
        self.finish_step(successors[0]);
    }

    fn guards(&mut self, guards: &[Value]) {
        let reading = self.reading();
        self.guards_in(guards, &reading);
    }

    fn branch(&mut self, condition: &Value, successors: &[NodeId]) {
        let reading = self.reading();
        let holds = self.lower(condition, &reading);
        let truth = self.truth(holds);
        let ways = [self.builder.create_block(), self.builder.create_block()];
        self.builder.ins().brif(truth, ways[0], &[], ways[1], &[]);
        let facts = [holds, self.negation(holds)];
        let (known, uncounted) = (self.known.clone(), self.uncounted);
        for ((way, fact), &successor) in ways.into_iter().zip(facts).zip(successors) {
            self.builder.switch_to_block(way);
            (self.known, self.uncounted) = (known.clone(), uncounted);
            // This spares a `fi` that repeats its test.
            self.assume(fact);
            self.finish_step(successor);
        }
    }

    fn finish_step(&mut self, next: NodeId) {
        self.uncounted += 1;
        self.go_to(next);
    }

    pub(super) fn go_to(&mut self, next: NodeId) {
        let target = self.graph.node(next);
        if target.predecessors > 1 && self.uncounted > 0 {
            let fuel = self.builder.use_var(self.fuel);
            let fuel = self.builder.ins().iadd_imm_s(fuel, -i64::from(std::mem::take(&mut self.uncounted)));
            self.builder.def_var(self.fuel, fuel);
        }
        if target.rank <= self.graph.node(self.node).rank {
            return self.go_back_to(next);
        }
        match &mut self.arrivals[next.0] {
            Some(arrival) => arrival.known.intersect_with(&self.known),
            first => *first = Some(Arrival { known: self.known.clone(), uncounted: self.uncounted }),
        }
        self.builder.ins().jump(self.blocks[next.0], &[]);
    }

    /// Every cycle goes back somewhere, so this is the only place that has to look at the fuel.
    fn go_back_to(&mut self, head: NodeId) {
        if let Some(assumed) = &self.arrivals[head.0] {
            for term in assumed.known.difference(&self.known) {
                self.lessons.lost.entry(head).or_default().grow_and_insert(term);
                self.lessons.has_learnt = true;
            }
        }
        let (fuel, needed) = (self.builder.use_var(self.fuel), self.graph.node(head).longest_way);
        let has_enough = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, fuel, needed as i64);
        let exit = self.exit_at(head);
        let exit = self.builder.ins().iconst(I32, exit);
        self.builder.ins().brif(has_enough, self.blocks[head.0], &[], self.epilogue, &[exit.into()]);
    }

    /// The number of a new exit on the edge of a node.
    fn exit_at(&mut self, id: NodeId) -> i64 {
        let key = self.graph.node(id).key;
        let scope = self.graph.scopes[key.scope.0];
        self.exits.push(Exit {
            edge: key.edge,
            steps: self.uncounted,
            calls: scope.calls,
            words: scope.words,
        });
        self.exits.len() as i64 - 1
    }

    fn leave_by(&mut self, exit: i64) {
        let exit = self.builder.ins().iconst(I32, exit);
        self.builder.ins().jump(self.epilogue, &[exit.into()]);
    }

    /// Gives up unless the term is not zero.
    pub(super) fn require(&mut self, condition: TermId) {
        let (fact, range) = (self.term(Term::Holds(condition)), self.lessons.terms.range(condition));
        if !self.known.contains(fact.0) && range.low <= 0 && range.high >= 0 {
            let truth = self.truth(condition);
            self.give_up_unless(truth);
            self.assume(condition);
        }
    }

    fn assume(&mut self, condition: TermId) {
        let fact = self.term(Term::Holds(condition));
        self.known.grow_and_insert(fact.0);
    }

    fn negation(&mut self, condition: TermId) -> TermId {
        if let Term::Binary(operator, left, right) = *self.lessons.terms.get(condition)
            && let Some(negation) = operator.negation()
        {
            return self.term(Term::Binary(negation, left, right));
        }
        let zero = self.constant(0);
        self.term(Term::Binary(Operator::Equal, condition, zero))
    }

    pub(super) fn give_up_unless(&mut self, truth: ir::Value) {
        let (give_up, go_on) = (self.give_up_block(), self.builder.create_block());
        self.builder.ins().brif(truth, go_on, &[], give_up, &[]);
        self.builder.seal_block(go_on);
        self.builder.switch_to_block(go_on);
    }

    pub(super) fn give_up_if(&mut self, truth: ir::Value) {
        let (give_up, go_on) = (self.give_up_block(), self.builder.create_block());
        self.builder.ins().brif(truth, give_up, &[], go_on, &[]);
        self.builder.seal_block(go_on);
        self.builder.switch_to_block(go_on);
    }

    /// Where the current step goes to give up.
    pub(super) fn give_up_block(&mut self) -> ir::Block {
        *self.give_up.get_or_insert_with(|| self.builder.create_block())
    }
}
