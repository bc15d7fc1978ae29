//! The big-step semantics: ⟨σ, s⟩ ⇓ σ′. Each rule lists its premises, which wait on a stack of goals, so
//! that a deep derivation does not use Rust's stack.

use super::term::{self, Parts, Term};
use super::{Line, Result, State};
use janus_analysis::Label;

#[derive(Clone, Copy)]
enum Premise<'a> {
    Run(&'a [Term<'a>]),
    /// The paper's (e1,s1,e2,s2): the rest of a loop.
    Continue(&'a Parts<'a>),
    Holds(Label, bool),
}

enum Goal<'a> {
    Derive(Premise<'a>, usize),
    /// Prints a judgement whose premises are done; it has the store that the judgement began with.
    Conclude(&'static str, Premise<'a>, usize, Box<str>),
}

pub(super) fn run<'a>(state: &mut State<'a, '_>, body: &'a [Term<'a>]) -> Result<()> {
    let mut goals = vec![Goal::Derive(Premise::Run(body), 0)];
    while let Some(goal) = goals.pop() {
        match goal {
            Goal::Derive(Premise::Holds(condition, expected), _) => state.assert(condition, expected)?,
            Goal::Derive(subject, depth) => {
                let statement = if let Premise::Run(statement) = subject { statement } else { &[] };
                state.may_step(statement, goals.len())?;
                let before = if state.run.trace.is_some() { Some(state.store.to_string()) } else { None };
                let (rule, premises) = apply(state, subject)?;
                state.steps += 1;
                if let Some(before) = before {
                    goals.push(Goal::Conclude(rule, subject, depth, before.into()));
                }
                goals.extend(premises.into_iter().rev().map(|premise| Goal::Derive(premise, depth + 1)));
            }
            Goal::Conclude(rule, subject, depth, before) => trace(state, rule, subject, depth, &before),
        }
    }
    Ok(())
}

fn apply<'a>(state: &mut State<'a, '_>, subject: Premise<'a>) -> Result<(&'static str, Vec<Premise<'a>>)> {
    use Premise::{Continue, Holds, Run};
    Ok(match subject {
        Run([Term::Assign { label, target, operator, value }]) => {
            state.store.assign(*label, target, *operator, value)?;
            (if target.indices.is_empty() { "AssVar" } else { "AssArr" }, vec![])
        }
        Run([Term::Swap(label, left, right)]) => {
            state.store.swap(*label, left, right)?;
            ("Swap", vec![])
        }
        Run([Term::Call(_, id)]) => ("Call", vec![Run(state.procedures.body(*id))]),
        Run([Term::Uncall(_, id)]) => ("UnCall", vec![Run(state.procedures.inverse_body(*id))]),
        Run(sequence @ [_, _, ..]) => ("Seq", vec![Run(&sequence[..1]), Run(&sequence[1..])]),
        Run([Term::If(s)]) if state.is_true(s.e1)? => ("IfTrue", vec![Run(&s.s1), Holds(s.e2, true)]),
        Run([Term::If(s)]) => ("IfFalse", vec![Run(&s.s2), Holds(s.e2, false)]),
        Run([Term::Loop(s)]) => ("LoopMain", vec![Holds(s.e1, true), Run(&s.s1), Continue(s)]),
        Continue(s) if state.is_true(s.e2)? => ("LoopBase", vec![]),
        Continue(s) => ("LoopRec", vec![Run(&s.s2), Holds(s.e1, false), Run(&s.s1), Continue(s)]),
        Run([] | [Term::Skip(_)]) | Holds(..) => ("Skip", vec![]),
    })
}

fn trace(state: &mut State, rule: &'static str, subject: Premise, depth: usize, before: &str) {
    let Some(trace) = &mut state.run.trace else { return };
    let statement = match subject {
        Premise::Run(statement) => term::text(state.program, statement),
        Premise::Continue(parts) => term::loop_text(state.program, parts),
        Premise::Holds(..) => return,
    };
    let text = format!("⟨{before}, {statement}⟩ ⇓ {}", state.store);
    trace(Line {
        rule: Some(rule),
        text,
        statement,
        store: state.store.json(),
        stack: None,
        depth: Some(depth),
    });
}
