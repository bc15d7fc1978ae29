//! The configuration as the paper writes it: the rule's name and π, both rebuilt from the current state.

use crate::{Direction, Machine};
use janus_analysis::{Action, BlockKind, Branch, Context, Update};
use std::fmt::{self, Write};

impl Machine {
    /// The rule that led here, if the last step went in `direction`. By the loop lemma it has the name of the
    /// rule that would lead back. Nothing at the run's end on that side.
    pub fn last_rule(&self, direction: Direction) -> Option<&'static str> {
        let (program, back) = (&self.program, direction.opposite());
        if self.is_at_end(back) {
            return None;
        }
        let label = self.block_ahead(back);
        let (block, edge) = (&program[label], self.oriented(self.edge, back));
        let pick = |first: bool, names: [&'static str; 2]| names[usize::from(!first)];
        let called = |call: janus_analysis::Label| !program[call].reversed;
        Some(match program.action(label) {
            Action::Skip if block.kind == BlockKind::Statement => "Skip",
            Action::Skip => {
                let names =
                    if block.kind == BlockKind::Start { ["Call", "UnCall"] } else { ["Return1", "Return2"] };
                pick(called(self.call_at(self.depth, Direction::Forward)), names)
            }
            Action::Call { .. } if back == Direction::Forward => pick(called(label), ["Call", "UnCall"]),
            Action::Call { .. } => pick(called(label), ["Return1", "Return2"]),
            Action::Condition(condition) => {
                let truth = match program[program[edge].to].kind {
                    BlockKind::IfTest | BlockKind::LoopTest => {
                        self.evaluator(self.depth).is_true(condition).ok()?
                    }
                    _ => program.expected(edge),
                };
                match block.kind {
                    BlockKind::IfTest => pick(truth, ["IfTrue1", "IfFalse1"]),
                    BlockKind::IfAssertion => pick(truth, ["IfTrue2", "IfFalse2"]),
                    BlockKind::LoopAssertion => pick(truth, ["LoopMain", "Loop2"]),
                    _ => pick(truth, ["LoopBase", "Loop1"]),
                }
            }
            Action::Update { operator: Update::Multiply, .. } => pick(!block.reversed, ["Mul", "Div"]),
            Action::Update { target, .. } => pick(target.indices.is_empty(), ["AssVar", "AssArr"]),
            Action::Swap(..) => "Swap",
            Action::Local(_) => pick(!block.reversed, ["Local", "Delocal"]),
            Action::Push { .. } => pick(!block.reversed, ["Push", "Pop"]),
            Action::Read(_) => pick(!block.reversed, ["Read", "Unread"]),
            Action::Assert(_) | Action::Restored(_) => "Assert",
            Action::Print(_) => "Output",
            Action::Fail(_) | Action::Undefined(_) | Action::Invalid => return None,
        })
    }

    /// The entries of π, top first.
    pub fn control_stack(&self) -> impl Iterator<Item = String> {
        (0..=self.depth).rev().flat_map(move |depth| {
            let contexts = self.program.contexts(self.frame_edge(depth)).map(
                |&Context { branch, opening, closing, .. }| {
                    let name = match branch {
                        Branch::IfTrue => "if_true",
                        Branch::IfFalse => "if_false",
                        Branch::Loop1 => "loop1",
                        Branch::Loop2 => "loop2",
                    };
                    format!("{name}({opening},{closing})")
                },
            );
            let call = (depth > 0).then(|| self.call_at(depth, Direction::Forward));
            contexts.chain(
                call.map(|call| {
                    format!("{}call({call})", if self.program[call].reversed { "un" } else { "" })
                }),
            )
        })
    }

    /// π as `loop1(7,13):call(3):[]`, with `…` for what follows the first `entries`.
    pub fn control_stack_text(&self, entries: usize) -> String {
        let mut stack = self.control_stack();
        let shown: String = stack.by_ref().take(entries).map(|entry| entry + ":").collect();
        shown + if stack.next().is_some() { "…" } else { "[]" }
    }

    /// `⟨{n ↦ 3}, 5, 6, call(3):[]⟩`
    pub fn configuration_text(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            f.write_char('⟨')?;
            write_store(f, |visit| self.visit_store(visit))?;
            let edge = &self.program[self.edge];
            write!(f, ", {}, {}, {}⟩", edge.from, edge.to, self.control_stack_text(usize::MAX))
        })
    }
}

pub(crate) type Binding<'a> = &'a mut dyn FnMut(&str, &dyn fmt::Display) -> fmt::Result;

/// `{n ↦ 3, i ↦ 1}`, or `ε` for the store of zeros.
pub(crate) fn write_store(
    f: &mut fmt::Formatter,
    bindings: impl FnOnce(Binding) -> fmt::Result,
) -> fmt::Result {
    let mut separator = "{";
    bindings(&mut |key, value| write!(f, "{}{key} ↦ {value}", std::mem::replace(&mut separator, ", ")))?;
    f.write_char(if separator == "{" { 'ε' } else { '}' })
}
