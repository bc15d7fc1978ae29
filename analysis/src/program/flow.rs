//! Blocks and the edges between them: the paper's control-flow graphs.

use super::{ContextId, EdgeId, Label, ProcedureId, Program, StepId, VariableId};

#[derive(Debug)]
pub struct Block {
    pub kind: BlockKind,
    /// The action runs the other way: `-=`, `/=`, `uncall`, `delocal`, `pop`.
    pub reversed: bool,
    pub procedure: ProcedureId,
    /// It belongs to the inverse procedure.
    pub inverse: bool,
    /// The same block in the opposite body.
    pub mirror: Label,
    /// The paper's ctx: the other condition of its `if` or loop. Otherwise the block itself.
    pub partner: Label,
    /// The edges taken when a test is true and false. For other blocks, both are the one way on.
    pub exits: [EdgeId; 2],
    pub(crate) step: StepId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Start,
    Stop,
    Statement,
    IfTest,
    IfAssertion,
    LoopAssertion,
    LoopTest,
}

#[derive(Debug)]
pub struct Edge {
    pub from: Label,
    pub to: Label,
    /// The same edge in the opposite body, where it points the other way.
    pub mirror: EdgeId,
    /// The innermost local that is alive on this edge.
    pub local: Option<VariableId>,
    pub(crate) context: Option<ContextId>,
}

/// An entry of the paper's π for an `if` or a loop. These follow from the edge, so nothing stores them.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub branch: Branch,
    pub opening: Label,
    pub closing: Label,
    pub(crate) parent: Option<ContextId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    IfTrue,
    IfFalse,
    Loop1,
    Loop2,
}

impl Program {
    /// The edges that leave a block: the true one first.
    pub fn exits(&self, label: Label) -> &[EdgeId] {
        let block = &self[label];
        match block.kind {
            BlockKind::Stop => &[],
            BlockKind::IfTest | BlockKind::LoopTest => &block.exits,
            BlockKind::Start | BlockKind::Statement | BlockKind::IfAssertion | BlockKind::LoopAssertion => {
                &block.exits[..1]
            }
        }
    }

    pub fn entrances(&self, label: Label) -> impl Iterator<Item = EdgeId> {
        self.exits(self[label].mirror).iter().map(|&edge| self[edge].mirror)
    }

    /// The branches and loops around an edge, innermost first.
    pub fn contexts(&self, edge: EdgeId) -> impl Iterator<Item = &Context> {
        let ids = std::iter::successors(self[edge].context, |&id| self.contexts[id].parent);
        ids.map(|id| &self.contexts[id])
    }

    /// The value that the assertion at the end of this edge must have. True for any other edge.
    pub fn expected(&self, edge: EdgeId) -> bool {
        let Edge { to, context, .. } = self[edge];
        let Some(context) = context else { return true };
        let context = &self.contexts[context];
        match context.branch {
            Branch::IfFalse => context.closing != to,
            Branch::Loop2 => context.opening != to,
            Branch::IfTrue | Branch::Loop1 => true,
        }
    }
}
