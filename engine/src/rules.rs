//! The rules, for every value and every fault. `docs/semantics.md` has them in the paper's notation.
//!
//! Only the forward rules are here: a backward step takes one from the mirror edge. Each rule checks all its
//! premises before it changes anything.

mod assignments;
mod calls;
pub(crate) mod evaluate;
pub(crate) mod locals;
pub(crate) mod output;
mod stacks;

use crate::direction::Direction;
use crate::fault::{Cause, Ending, Result};
use crate::state::State;
use assignments::Assignment;
use calls::Invocation;
use evaluate::Evaluator;
use janus_analysis::{
    Action, BlockKind, Declaration, EdgeId, Expr, Label, Operand, Piece, Place, Program, Update,
};
use output::Printed;

/// A rule, with the parts of the block that it applies to.
#[derive(Clone, Copy)]
pub(crate) enum Rule<'p> {
    // The paper's rules.
    AssVar(Assignment<'p>),
    AssArr(Assignment<'p>),
    Skip,
    Call(Invocation<'p>),
    Return1(Invocation<'p>),
    UnCall(Invocation<'p>),
    Return2(Invocation<'p>),
    IfTrue1,
    IfTrue2(&'p Expr),
    IfFalse1,
    IfFalse2(&'p Expr),
    LoopMain(&'p Expr),
    LoopBase,
    Loop1,
    Loop2(&'p Expr),
    // The further rules.
    Swap(&'p Place, &'p Place),
    Mul(Assignment<'p>),
    Div(Assignment<'p>),
    Local(&'p Declaration),
    Delocal(&'p Declaration),
    Push(&'p Operand, &'p Place),
    Pop(&'p Operand, &'p Place),
    Assert(&'p Expr),
    /// Assert, for an `ancilla` of `main`.
    AssertRestored(&'p Declaration),
    Output(&'p [Piece]),
    Read(&'p Place),
    Unread(&'p Place),
}

/// Takes one step, from a configuration that is not at its end. Returns the line that the block prints, if any.
pub(crate) fn step<'p>(
    program: &'p Program,
    state: &mut State,
    direction: Direction,
) -> Result<Option<Vec<Printed<'p>>>> {
    let label = program[state.edge_ahead(direction)].to;
    let range = program.range(label);
    // The paper's ℓ″. Only a test has two ways on.
    let [if_true, if_false] = program[label].exits;
    let mut next = if_true;
    let mut printed = None;
    match choose(program, state, direction)? {
        Rule::AssVar(assignment) | Rule::AssArr(assignment) => assignments::update(state, assignment)?,
        Rule::Skip => {}

        Rule::Call(call) => next = calls::enter(state, call, direction, call.body(program).first_edge)?,
        Rule::UnCall(call) => {
            next = calls::enter(state, call, direction, call.inverse_body(program).first_edge)?
        }
        Rule::Return1(call) | Rule::Return2(call) => next = calls::leave(state, call)?,

        Rule::IfTrue1 => next = if_true,
        Rule::IfFalse1 => next = if_false,
        Rule::IfTrue2(e2) => require(state, label, e2, true)?,
        Rule::IfFalse2(e2) => require(state, label, e2, false)?,

        Rule::LoopMain(e1) => require(state, label, e1, true)?,
        Rule::LoopBase => next = if_true,
        Rule::Loop1 => next = if_false,
        Rule::Loop2(e1) => require(state, label, e1, false)?,

        Rule::Swap(left, right) => assignments::swap(state, left, right)?,
        Rule::Mul(assignment) => assignments::multiply(state, assignment)?,
        Rule::Div(assignment) => assignments::divide(state, assignment)?,
        Rule::Local(declaration) => locals::begin(state, declaration, range)?,
        Rule::Delocal(declaration) => {
            locals::require_last_value(Evaluator::innermost(state), declaration, Ending::Delocal, range)?;
            state.end_variable(declaration.variable);
        }
        Rule::Push(item, stack) => stacks::push(state, item, stack)?,
        Rule::Pop(item, stack) => stacks::pop(state, item, stack)?,
        Rule::Assert(condition) => {
            if !Evaluator::innermost(state).is_true(condition)? {
                return Err(Cause::AssertStatement.at(condition.range));
            }
        }
        Rule::AssertRestored(declaration) => {
            locals::require_last_value(Evaluator::innermost(state), declaration, Ending::Delocal, range)?
        }
        Rule::Output(pieces) => printed = Some(output::line(Evaluator::innermost(state), pieces)?),
        Rule::Read(target) => assignments::read(state, target, range)?,
        Rule::Unread(target) => assignments::unread(state, target, range)?,
    }
    state.edge = direction.orient_edge(program, next);
    state.step += direction.sign();
    state.effort.spend(4);
    Ok(printed)
}

/// The one rule that can apply next in `direction`. Its further premises may still fail.
pub(crate) fn choose<'p>(program: &'p Program, state: &State, direction: Direction) -> Result<Rule<'p>> {
    let edge = state.edge_ahead(direction);
    let label = program[edge].to;
    let (block, range) = (&program[label], program.range(label));
    if block.kind == BlockKind::Stop {
        let call = Invocation::at(program, state.call_at(state.calls.depth, direction))?;
        return Ok(if program[call.label].reversed { Rule::Return2(call) } else { Rule::Return1(call) });
    }
    Ok(match program.action(label) {
        Action::Skip => Rule::Skip,
        Action::Condition(condition) => choose_for_condition(program, state, edge, condition)?,
        Action::Update { target, operator, value } => {
            let assignment = Assignment { target, operator: operator.operator(block.reversed), value };
            match operator {
                Update::Add | Update::Xor if target.indices.is_empty() => Rule::AssVar(assignment),
                Update::Add | Update::Xor => Rule::AssArr(assignment),
                Update::Multiply if block.reversed => Rule::Div(assignment),
                Update::Multiply => Rule::Mul(assignment),
            }
        }
        Action::Swap(left, right) => Rule::Swap(left, right),
        Action::Call { .. } if block.reversed => Rule::UnCall(Invocation::at(program, label)?),
        Action::Call { .. } => Rule::Call(Invocation::at(program, label)?),
        Action::Local(declaration) if block.reversed => Rule::Delocal(declaration),
        Action::Local(declaration) => Rule::Local(declaration),
        Action::Push { item, stack } if block.reversed => Rule::Pop(item, stack),
        Action::Push { item, stack } => Rule::Push(item, stack),
        Action::Read(target) if block.reversed => Rule::Unread(target),
        Action::Read(target) => Rule::Read(target),
        Action::Assert(condition) => Rule::Assert(condition),
        Action::Restored(declaration) => Rule::AssertRestored(declaration),
        Action::Print(pieces) => Rule::Output(pieces),
        // These have no rule.
        Action::Fail(text) => return Err(Cause::ErrorStatement(text.clone()).at(range)),
        Action::Undefined(name) => return Err(Cause::UndefinedProcedure.at(*name)),
        Action::Invalid => return Err(Cause::Invalid.at(range)),
    })
}

/// A test's value chooses its rule. For an assertion the top of π does, and that follows from the edge.
fn choose_for_condition<'p>(
    program: &Program,
    state: &State,
    edge: EdgeId,
    condition: &'p Expr,
) -> Result<Rule<'p>> {
    let label = program[edge].to;
    let is_true = || Evaluator::innermost(state).is_true(condition);
    Ok(match program[label].kind {
        BlockKind::IfTest if is_true()? => Rule::IfTrue1,
        BlockKind::IfTest => Rule::IfFalse1,
        BlockKind::IfAssertion if program.expected(edge) => Rule::IfTrue2(condition),
        BlockKind::IfAssertion => Rule::IfFalse2(condition),
        BlockKind::LoopAssertion if program.expected(edge) => Rule::LoopMain(condition),
        BlockKind::LoopAssertion => Rule::Loop2(condition),
        BlockKind::LoopTest if is_true()? => Rule::LoopBase,
        BlockKind::LoopTest => Rule::Loop1,
        BlockKind::Start | BlockKind::Stop | BlockKind::Statement => {
            return Err(Cause::Invalid.at(program.range(label)));
        }
    })
}

/// The premise ⟨σ, e⟩ ⇓ v of an assertion, where v must be true or false as `expected`.
fn require(state: &State, label: Label, assertion: &Expr, expected: bool) -> Result<()> {
    if Evaluator::innermost(state).is_true(assertion)? == expected {
        Ok(())
    } else {
        Err(Cause::Assertion { label, expected }.at(state.program.range(label)))
    }
}

impl Rule<'_> {
    /// The paper's name for a step in `direction` that [`choose`] has given this rule for.
    /// Going backward the rule is applied to the mirror, so that `Loop1` there undoes a `Loop2`.
    pub(crate) fn name(self, direction: Direction) -> &'static str {
        let (forward, backward) = match self {
            Rule::AssVar(_) => ("AssVar", "AssVar"),
            Rule::AssArr(_) => ("AssArr", "AssArr"),
            Rule::Skip => ("Skip", "Skip"),
            Rule::Call(_) => ("Call", "Return2"),
            Rule::Return1(_) => ("Return1", "UnCall"),
            Rule::UnCall(_) => ("UnCall", "Return1"),
            Rule::Return2(_) => ("Return2", "Call"),
            Rule::IfTrue1 => ("IfTrue1", "IfTrue2"),
            Rule::IfTrue2(_) => ("IfTrue2", "IfTrue1"),
            Rule::IfFalse1 => ("IfFalse1", "IfFalse2"),
            Rule::IfFalse2(_) => ("IfFalse2", "IfFalse1"),
            Rule::LoopMain(_) => ("LoopMain", "LoopBase"),
            Rule::LoopBase => ("LoopBase", "LoopMain"),
            Rule::Loop1 => ("Loop1", "Loop2"),
            Rule::Loop2(_) => ("Loop2", "Loop1"),
            Rule::Swap(..) => ("Swap", "Swap"),
            Rule::Mul(_) => ("Mul", "Div"),
            Rule::Div(_) => ("Div", "Mul"),
            Rule::Local(_) => ("Local", "Delocal"),
            Rule::Delocal(_) => ("Delocal", "Local"),
            Rule::Push(..) => ("Push", "Pop"),
            Rule::Pop(..) => ("Pop", "Push"),
            Rule::Assert(_) | Rule::AssertRestored(_) => ("Assert", "Assert"),
            Rule::Output(_) => ("Output", "Output"),
            Rule::Read(_) => ("Read", "Unread"),
            Rule::Unread(_) => ("Unread", "Read"),
        };
        match direction {
            Direction::Forward => forward,
            Direction::Backward => backward,
        }
    }
}
