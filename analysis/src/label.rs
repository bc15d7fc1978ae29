//! Labels the blocks of every body and of its inverse, and computes the paper's `flow`.

use crate::program::*;
use crate::{Action, VariableId};

/// A body before labelling. Its blocks are indices of the program's steps.
pub(crate) struct Outline {
    pub start: u32,
    pub statements: Vec<Statement<u32>>,
    pub stop: u32,
}

/// `outlines` has one entry for each of the program's procedures.
pub(crate) fn label(program: &mut Program, outlines: &[Outline]) {
    let mut labels = vec![[Label::new(0); 2]; program.steps.len()];
    // The inverse of a main body serves only to run backwards, so it takes the labels after all others.
    let mut inverses: Vec<_> = program.procedures().collect();
    inverses.sort_by_key(|&id| program[id].is_main_body);
    let order = program.procedures().map(|id| (id, false)).chain(inverses.into_iter().map(|id| (id, true)));
    program.blocks.reserve(2 * program.steps.len());
    for (procedure, inverse) in order {
        let mut labeller =
            Labeller { program, labels: &mut labels, procedure, inverse, context: None, local: None };
        let body = labeller.body(&outlines[procedure.index()]);
        program.procedures[procedure.index()].bodies.push(body);
    }
    for block in &mut program.blocks {
        block.mirror = labels[block.step as usize][usize::from(!block.inverse)];
    }
    for edge in program.edges() {
        // An assertion that must be false is, in the opposite body, a test that comes out false.
        let mirror = program[program[program[edge].to].mirror].exits[usize::from(!program.expected(edge))];
        program.edges[edge.index()].mirror = mirror;
    }
}

struct Labeller<'a> {
    program: &'a mut Program,
    labels: &'a mut [[Label; 2]],
    procedure: ProcedureId,
    inverse: bool,
    context: Option<u32>,
    local: Option<VariableId>,
}

/// An edge that has left a block and awaits the next one.
#[derive(Clone, Copy)]
struct Loose(EdgeId);

impl Labeller<'_> {
    fn body(&mut self, outline: &Outline) -> Body {
        let (first, last) = self.oriented(outline.start, outline.stop);
        let start = self.block(first, BlockKind::Start);
        let first_edge = self.leave(start, None);
        let (statements, last_edge) = self.sequence(&outline.statements, first_edge);
        let stop = self.block(last, BlockKind::Stop);
        self.join(last_edge, stop);
        let (procedure, inverse) = (self.procedure, self.inverse);
        Body { procedure, inverse, start, stop, statements, first_edge: first_edge.0, last_edge: last_edge.0 }
    }

    fn sequence(&mut self, statements: &[Statement<u32>], mut edge: Loose) -> (Vec<Statement>, Loose) {
        let mut labelled = Vec::with_capacity(statements.len());
        for index in 0..statements.len() {
            let (statement, next) =
                match &statements[if self.inverse { statements.len() - 1 - index } else { index }] {
                    Statement::Block(step) => self.simple(*step, edge),
                    Statement::If(parts) => self.compound(parts, edge, false),
                    Statement::Loop(parts) => self.compound(parts, edge, true),
                };
            labelled.push(statement);
            edge = next;
        }
        (labelled, edge)
    }

    fn simple(&mut self, step: u32, edge: Loose) -> (Statement, Loose) {
        let label = self.block(step, BlockKind::Statement);
        self.join(edge, label);
        if let Action::Local(declaration) = self.program.action(label) {
            let variable = declaration.variable;
            self.local =
                if self.program[label].reversed { self.program[variable].outer } else { Some(variable) };
        }
        (Statement::Block(label), self.leave(label, None))
    }

    fn compound(&mut self, parts: &Compound<u32>, edge: Loose, is_loop: bool) -> (Statement, Loose) {
        let (kinds, branches) = match is_loop {
            true => ([BlockKind::LoopAssertion, BlockKind::LoopTest], [Branch::Loop1, Branch::Loop2]),
            false => ([BlockKind::IfTest, BlockKind::IfAssertion], [Branch::IfTrue, Branch::IfFalse]),
        };
        let (opening_step, closing_step) = self.oriented(parts.opening, parts.closing);
        let opening = self.block(opening_step, kinds[0]);
        self.join(edge, opening);

        let (parent, inner) = (self.context, self.program.contexts.len());
        self.program.contexts.extend(branches.map(|branch| Context {
            branch,
            opening,
            closing: opening,
            parent,
        }));
        self.context = Some(inner as u32);
        let into_first = self.leave(opening, None);
        let (first, out_of_first) = self.sequence(&parts.first, into_first);
        self.context = Some(inner as u32 + 1);
        let into_second = self.edge(opening);
        let (second, out_of_second) = self.sequence(&parts.second, into_second);
        self.context = parent;

        let closing = self.block(closing_step, kinds[1]);
        self.program.contexts[inner..inner + 2].iter_mut().for_each(|context| context.closing = closing);
        self.program.blocks[opening.index()].partner = closing;
        self.program.blocks[closing.index()].partner = opening;
        self.join(out_of_first, closing);
        self.join(out_of_second, if is_loop { opening } else { closing });
        let parts = Box::new(Compound { opening, first, second, closing });
        if is_loop {
            self.program.edges[into_second.0.index()].from = closing;
            (Statement::Loop(parts), self.leave(closing, Some(into_second)))
        } else {
            self.program.blocks[opening.index()].exits[1] = into_second.0;
            (Statement::If(parts), self.leave(closing, None))
        }
    }

    fn oriented(&self, first: u32, last: u32) -> (u32, u32) {
        if self.inverse { (last, first) } else { (first, last) }
    }

    fn block(&mut self, step: u32, kind: BlockKind) -> Label {
        let label = Label::new(self.program.blocks.len());
        self.labels[step as usize][usize::from(self.inverse)] = label;
        self.program.blocks.push(Block {
            kind,
            reversed: self.program.steps[step as usize].reversed != self.inverse,
            procedure: self.procedure,
            inverse: self.inverse,
            mirror: label,
            partner: label,
            exits: [EdgeId::new(0); 2],
            step,
        });
        label
    }

    fn edge(&mut self, from: Label) -> Loose {
        let id = EdgeId::new(self.program.edges.len());
        self.program.edges.push(Edge {
            from,
            to: from,
            mirror: id,
            local: self.local,
            context: self.context,
        });
        Loose(id)
    }

    fn leave(&mut self, from: Label, if_false: Option<Loose>) -> Loose {
        let edge = self.edge(from);
        self.program.blocks[from.index()].exits = [edge.0, if_false.unwrap_or(edge).0];
        edge
    }

    fn join(&mut self, edge: Loose, to: Label) {
        self.program.edges[edge.0.index()].to = to;
    }
}
