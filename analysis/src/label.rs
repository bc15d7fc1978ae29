//! Labels the blocks of every body and of its inverse, and computes the paper's `flow`.

use crate::program::{ContextId, Orientation, Sense, StepId};
use crate::{Action, Block, BlockKind, Body, Branch, Compound, Context, Edge, EdgeId, Label};
use crate::{ProcedureId, Program, Role, Statement, VariableId};
use typed_index_collections::{TiSlice, TiVec, ti_vec};

/// A body before labelling.
pub(crate) struct Outline {
    pub start: StepId,
    pub statements: Vec<Statement<StepId>>,
    pub stop: StepId,
}

pub(crate) fn label(program: &mut Program, outlines: &TiSlice<ProcedureId, Outline>) {
    // The inverse of a main body serves only to run backwards, so it takes the labels after all others.
    let mut inverses: Vec<ProcedureId> = program.procedures().collect();
    inverses.sort_by_key(|&id| program[id].role == Role::MainBody);
    let written = program.procedures().map(|id| (id, Orientation::Written));
    let order = written.chain(inverses.into_iter().map(|id| (id, Orientation::Inverse)));

    let mut written_labels = ti_vec![Label::from(0); program.steps.len()];
    program.blocks.reserve(2 * program.steps.len());
    for (procedure, orientation) in order {
        let written_labels = &mut written_labels;
        let mut labeller =
            Labeller { program, written_labels, procedure, orientation, context: None, local: None };
        let body = labeller.body(&outlines[procedure]);
        program.procedures[procedure].bodies.push(body);
    }
    for edge in program.edges() {
        // An assertion that must be false is, in the opposite body, a test that comes out false.
        let mirror_block = program[program[edge].to].mirror;
        let [if_true, if_false] = program[mirror_block].exits;
        program.edges[edge].mirror = if program.expected(edge) { if_true } else { if_false };
    }
}

struct Labeller<'a> {
    program: &'a mut Program,
    /// Each step's block in the body as written, which is labelled before its inverse.
    written_labels: &'a mut TiVec<StepId, Label>,
    procedure: ProcedureId,
    orientation: Orientation,
    /// The innermost branch or loop, and the innermost local, around the next edge.
    context: Option<ContextId>,
    local: Option<VariableId>,
}

/// An edge that has left a block and awaits the next one.
#[derive(Clone, Copy)]
struct Loose(EdgeId);

/// The blocks of an `if` or a loop, and the edges at its two parts that are not joined yet.
struct Parts {
    compound: Box<Compound>,
    out_of_first: Loose,
    into_second: EdgeId,
    out_of_second: Loose,
}

impl Labeller<'_> {
    fn body(&mut self, outline: &Outline) -> Body {
        let (first, last) = self.oriented(outline.start, outline.stop);
        let start = self.block(first, BlockKind::Start);
        let first_edge = self.leave(start);
        let (statements, last_edge) = self.sequence(&outline.statements, first_edge);
        let stop = self.block(last, BlockKind::Stop);
        self.join(last_edge, stop);
        let (procedure, inverse) = (self.procedure, self.orientation == Orientation::Inverse);
        Body { procedure, inverse, start, stop, statements, first_edge: first_edge.0, last_edge: last_edge.0 }
    }

    fn sequence(&mut self, statements: &[Statement<StepId>], mut edge: Loose) -> (Vec<Statement>, Loose) {
        let mut labelled = Vec::with_capacity(statements.len());
        let mut remaining = statements.iter();
        while let Some(statement) = match self.orientation {
            Orientation::Written => remaining.next(),
            Orientation::Inverse => remaining.next_back(),
        } {
            let (statement, next) = match statement {
                Statement::Block(step) => self.simple(*step, edge),
                Statement::If(outline) => self.conditional(outline, edge),
                Statement::Loop(outline) => self.repetition(outline, edge),
            };
            labelled.push(statement);
            edge = next;
        }
        (labelled, edge)
    }

    fn simple(&mut self, step: StepId, edge: Loose) -> (Statement, Loose) {
        let label = self.block(step, BlockKind::Statement);
        self.join(edge, label);
        if let Action::Local(declaration) = self.program.action(label) {
            let variable = declaration.variable;
            self.local =
                if self.program[label].reversed { self.program[variable].outer } else { Some(variable) };
        }
        (Statement::Block(label), self.leave(label))
    }

    /// The test leads to either branch, and both lead to the assertion.
    fn conditional(&mut self, outline: &Compound<StepId>, edge: Loose) -> (Statement, Loose) {
        let kinds = [BlockKind::IfTest, BlockKind::IfAssertion];
        let parts = self.parts(outline, edge, kinds, [Branch::IfTrue, Branch::IfFalse]);
        let (test, assertion) = (parts.compound.opening, parts.compound.closing);
        self.program.blocks[test].exits[1] = parts.into_second;
        self.join(parts.out_of_first, assertion);
        self.join(parts.out_of_second, assertion);
        (Statement::If(parts.compound), self.leave(assertion))
    }

    /// The `do` part leads from the assertion to the test, and the `loop` part from a false test back.
    fn repetition(&mut self, outline: &Compound<StepId>, edge: Loose) -> (Statement, Loose) {
        let kinds = [BlockKind::LoopAssertion, BlockKind::LoopTest];
        let parts = self.parts(outline, edge, kinds, [Branch::Loop1, Branch::Loop2]);
        let (assertion, test) = (parts.compound.opening, parts.compound.closing);
        self.join(parts.out_of_first, test);
        self.join(parts.out_of_second, assertion);
        let exit = self.leave(test);
        self.program.blocks[test].exits[1] = parts.into_second;
        self.program.edges[parts.into_second].from = test;
        (Statement::Loop(parts.compound), exit)
    }

    fn parts(
        &mut self,
        outline: &Compound<StepId>,
        edge: Loose,
        [opening_kind, closing_kind]: [BlockKind; 2],
        branches: [Branch; 2],
    ) -> Parts {
        let (opening_step, closing_step) = self.oriented(outline.opening, outline.closing);
        let opening = self.block(opening_step, opening_kind);
        self.join(edge, opening);

        let parent = self.context;
        let [in_first, in_second] = branches.map(|branch| {
            self.program.contexts.push_and_get_key(Context { branch, opening, closing: opening, parent })
        });
        self.context = Some(in_first);
        let into_first = self.leave(opening);
        let (first, out_of_first) = self.sequence(&outline.first, into_first);
        self.context = Some(in_second);
        let into_second = self.edge(opening);
        let (second, out_of_second) = self.sequence(&outline.second, into_second);
        self.context = parent;

        let closing = self.block(closing_step, closing_kind);
        self.program.contexts[in_first].closing = closing;
        self.program.contexts[in_second].closing = closing;
        self.program.blocks[opening].partner = closing;
        self.program.blocks[closing].partner = opening;
        let compound = Box::new(Compound { opening, first, second, closing });
        Parts { compound, out_of_first, into_second: into_second.0, out_of_second }
    }

    fn oriented(&self, first: StepId, last: StepId) -> (StepId, StepId) {
        match self.orientation {
            Orientation::Written => (first, last),
            Orientation::Inverse => (last, first),
        }
    }

    fn block(&mut self, step: StepId, kind: BlockKind) -> Label {
        let label = self.program.blocks.next_key();
        let inverse = self.orientation == Orientation::Inverse;
        let mirror = if inverse { self.written_labels[step] } else { label };
        if inverse {
            self.program.blocks[mirror].mirror = label;
        } else {
            self.written_labels[step] = label;
        }
        let is_written_reversed = self.program.steps[step].sense == Sense::Reversed;
        self.program.blocks.push_and_get_key(Block {
            kind,
            reversed: is_written_reversed != inverse,
            procedure: self.procedure,
            inverse,
            mirror,
            partner: label,
            exits: [EdgeId::from(0); 2],
            step,
        })
    }

    fn edge(&mut self, from: Label) -> Loose {
        let id = self.program.edges.next_key();
        self.program.edges.push(Edge {
            from,
            to: from,
            mirror: id,
            local: self.local,
            context: self.context,
        });
        Loose(id)
    }

    /// Makes the one way on from a block. A test gets its false exit afterwards.
    fn leave(&mut self, from: Label) -> Loose {
        let edge = self.edge(from);
        self.program.blocks[from].exits = [edge.0; 2];
        edge
    }

    fn join(&mut self, edge: Loose, to: Label) {
        self.program.edges[edge.0].to = to;
    }
}
