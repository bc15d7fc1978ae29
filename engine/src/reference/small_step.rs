//! The stack-based small-step semantics: ⟨σ, s, π⟩ → ⟨σ′, s′, π′⟩.

use super::term::{self, Parts, Term};
use super::{Line, Result, State};
use janus_analysis::Label;

#[derive(Clone, Copy)]
enum Entry<'a> {
    Seq(&'a [Term<'a>]),
    IfTrue(Label),
    IfFalse(Label),
    Loop1(&'a Parts<'a>),
    Loop2(&'a Parts<'a>),
}

/// What a rule does to π.
enum Change<'a> {
    Keep,
    Push(Entry<'a>),
    Pop,
    Replace(Entry<'a>),
}

const SKIP: &[Term] = &[];

pub(super) fn run<'a>(state: &mut State<'a, '_>, mut control: &'a [Term<'a>]) -> Result<()> {
    let mut stack = Vec::new();
    trace(state, None, control, &stack);
    while !(matches!(control, [] | [Term::Skip(_)]) && stack.is_empty()) {
        state.may_step(control, stack.len())?;
        let (rule, next, change) = step(state, control, stack.last().copied())?;
        if matches!(change, Change::Pop | Change::Replace(_)) {
            stack.pop();
        }
        if let Change::Push(entry) | Change::Replace(entry) = change {
            stack.push(entry);
        }
        control = next;
        state.steps += 1;
        trace(state, Some(rule), control, &stack);
    }
    Ok(())
}

fn step<'a>(
    state: &mut State<'a, '_>,
    control: &'a [Term<'a>],
    top: Option<Entry<'a>>,
) -> Result<(&'static str, &'a [Term<'a>], Change<'a>)> {
    use Change::{Keep, Pop, Push, Replace};
    use Entry::{IfFalse, IfTrue, Loop1, Loop2, Seq};
    Ok(match (control, top) {
        ([Term::Assign { label, target, operator, value }], _) => {
            state.store.assign(*label, target, *operator, value)?;
            (if target.indices.is_empty() { "AssVarS" } else { "AssArrS" }, SKIP, Keep)
        }
        ([Term::Swap(label, left, right)], _) => {
            state.store.swap(*label, left, right)?;
            ("SwapS", SKIP, Keep)
        }
        ([Term::Call(_, id)], _) => ("CallS", state.procedures.body(*id), Keep),
        ([Term::Uncall(_, id)], _) => ("UnCallS", state.procedures.inverse_body(*id), Keep),
        ([Term::If(s)], _) if state.is_true(s.e1)? => ("IfTrue1", &s.s1, Push(IfTrue(s.e2))),
        ([Term::If(s)], _) => ("IfFalse1", &s.s2, Push(IfFalse(s.e2))),
        ([Term::Loop(s)], _) => {
            state.assert(s.e1, true)?;
            ("LoopMainS", &s.s1, Push(Loop1(s)))
        }
        ([_, _, ..], _) => ("Seq1", &control[..1], Push(Seq(&control[1..]))),
        // From here on, the control is `skip`.
        (_, Some(Seq(s2))) => ("Seq2", s2, Pop),
        (_, Some(IfTrue(e2))) => {
            state.assert(e2, true)?;
            ("IfTrue2", SKIP, Pop)
        }
        (_, Some(IfFalse(e2))) => {
            state.assert(e2, false)?;
            ("IfFalse2", SKIP, Pop)
        }
        (_, Some(Loop1(s))) if state.is_true(s.e2)? => ("LoopBaseS", SKIP, Pop),
        (_, Some(Loop1(s))) => ("Loop1", &s.s2, Replace(Loop2(s))),
        (_, Some(Loop2(s))) => {
            state.assert(s.e1, false)?;
            ("Loop2", &s.s1, Replace(Loop1(s)))
        }
        (_, None) => unreachable!("the final configuration takes no step"),
    })
}

fn trace(state: &mut State, rule: Option<&'static str>, control: &[Term], stack: &[Entry]) {
    let (Some(trace), program) = (&mut state.run.trace, state.program) else { return };
    let entry = |entry: &Entry| match *entry {
        Entry::Seq(s2) => format!("seq({})", term::text(program, s2)),
        Entry::IfTrue(e2) => format!("if_true({})", program.text(e2)),
        Entry::IfFalse(e2) => format!("if_false({})", program.text(e2)),
        Entry::Loop1(s) => format!("loop1{}", term::loop_text(program, s)),
        Entry::Loop2(s) => format!("loop2{}", term::loop_text(program, s)),
    };
    let (statement, stack) =
        (term::text(program, control), stack.iter().rev().map(entry).collect::<Vec<_>>());
    let text = format!(
        "⟨{}, {statement}, {}[]⟩",
        state.store,
        stack.iter().flat_map(|e| [e, ":"]).collect::<String>()
    );
    trace(Line { rule, text, statement, store: state.store.json(), stack: Some(stack), depth: None });
}
