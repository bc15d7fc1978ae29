//! The configuration as the paper writes it. The last rule and π are rebuilt from the state.

use super::store;
use crate::direction::Direction;
use crate::rules;
use crate::state::State;
use janus_analysis::{Branch, Context};
use std::fmt::{self, Display, Write};

/// The rule that led here, if the last step went in `direction`. By the loop lemma it has the name of the rule
/// that would lead back. Nothing at the run's end on that side.
pub(crate) fn last_rule(state: &State, direction: Direction) -> Option<&'static str> {
    let back = direction.opposite();
    if state.is_at_end(back) {
        return None;
    }
    Some(rules::choose(&state.program, state, back).ok()?.name(back))
}

/// The entries of π, top first.
pub(crate) fn control_stack(state: &State) -> impl Iterator<Item = String> {
    (0..=state.calls.depth).rev().flat_map(move |depth| {
        let contexts = state.program.contexts(state.frame_edge(depth)).map(context_entry);
        contexts.chain(call_entry(state, depth))
    })
}

fn context_entry(&Context { branch, opening, closing, .. }: &Context) -> String {
    let name = match branch {
        Branch::IfTrue => "if_true",
        Branch::IfFalse => "if_false",
        Branch::Loop1 => "loop1",
        Branch::Loop2 => "loop2",
    };
    format!("{name}({opening},{closing})")
}

/// Nothing for the entry's frame, which no call has made.
fn call_entry(state: &State, depth: usize) -> Option<String> {
    if depth == 0 {
        return None;
    }
    let call = state.call_at(depth, Direction::Forward);
    let keyword = if state.program[call].reversed { "uncall" } else { "call" };
    Some(format!("{keyword}({call})"))
}

/// π as `loop1(7,13):call(3):[]`, with `…` for what follows the first `entries`.
pub(crate) fn control_stack_text(state: &State, entries: usize) -> String {
    let mut stack = control_stack(state);
    let shown: String = stack.by_ref().take(entries).map(|entry| entry + ":").collect();
    shown + if stack.next().is_some() { "…" } else { "[]" }
}

/// `⟨{n ↦ 3}, 5, 6, call(3):[]⟩`
pub(crate) fn text(state: &State) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('⟨')?;
        store::write_notation(f, |bind| store::bindings(state, bind))?;
        let edge = &state.program[state.edge];
        write!(f, ", {}, {}, {}⟩", edge.from, edge.to, control_stack_text(state, usize::MAX))
    })
}
