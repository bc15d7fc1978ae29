//! A run that broke the contract, and the words for it.

use crate::evaluate::{Evaluator, Frame};
use crate::{Clause, Input, Term, TermKind, Time, Undefined, Value};
use janus_analysis::{Label, Program};
use janus_engine::{Direction, Fault, Machine, Style};
use janus_syntax::TextRange;

/// The code of a failure that is a false clause.
pub(crate) const CONTRACT_FAILED: &str = "contract-failed";

#[derive(Clone, Debug)]
pub struct Failure {
    pub input: Input,
    /// That of the fault, or `contract-failed`.
    pub code: &'static str,
    /// The failing part of the block or the clause. For a callee's `requires`, the call.
    pub range: TextRange,
    pub reason: String,
    /// The other end of the construct, or the callee's clause.
    pub related: Option<(TextRange, String)>,
    /// The places that the block or the clause names, with their values.
    pub values: Vec<(String, String)>,
    /// The step of the run at which it shows, and the block that was next.
    pub step: i64,
    pub label: Option<Label>,
}

/// When a clause is checked.
#[derive(Clone, Copy)]
pub(super) enum Occasion {
    Start,
    Call,
    Uncall,
    /// Of a loop.
    Entry,
    Round,
    End,
}

impl Failure {
    /// Otherwise it is a fault, at which the machine stops by itself.
    pub fn is_broken_clause(&self) -> bool {
        self.code == CONTRACT_FAILED
    }

    /// The reason and the values, on one line.
    pub fn message(&self) -> String {
        Fault::message_of(&self.reason, &self.values)
    }

    pub(super) fn of_declaration(input: &Input, fault: Fault) -> Failure {
        let Fault { kind, range, reason, related, values } = fault;
        Failure {
            input: input.clone(),
            code: kind.code(),
            range,
            reason,
            related,
            values,
            step: 0,
            label: None,
        }
    }

    pub(super) fn of_fault(input: &Input, machine: &Machine, fault: Fault) -> Failure {
        let label = Some(machine.block_ahead(Direction::Forward));
        Failure { step: machine.step_number(), label, ..Failure::of_declaration(input, fault) }
    }

    pub(super) fn of_clause(
        input: &Input,
        machine: &Machine,
        clause: &Clause,
        occasion: Occasion,
    ) -> Failure {
        let (program, label) = (&**machine.program(), machine.block_ahead(Direction::Forward));
        let frame = Frame::of(machine);
        let mut evaluator = Evaluator::new(&input.store, &frame);
        let conjuncts = clause.term.conjuncts();
        let part = conjuncts.iter().find(|part| evaluator.is_true(part) != Ok(true)).unwrap_or(&conjuncts[0]);
        let mut range = if conjuncts.len() == 1 { clause.range } else { part.range };
        let quoted = program.quote(range);
        let verdict = match Evaluator::new(&input.store, &frame).is_true(part) {
            Err(Undefined::Fault(why)) => format!("has no value, since {why}"),
            Ok(_) | Err(Undefined::Limit) => "is false".to_owned(),
        };

        let name = &program[program[label].procedure].name;
        let reason = match occasion {
            Occasion::Start => format!("`{name}` requires {quoted}, which {verdict}"),
            Occasion::Call => format!("`{name}` requires {quoted}, but at this call that {verdict}"),
            Occasion::Uncall => format!("`{name}` requires {quoted}, but after this uncall that {verdict}"),
            Occasion::Entry => format!("on entering the loop, the invariant {quoted} {verdict}"),
            Occasion::Round => format!("after a round of the loop, the invariant {quoted} {verdict}"),
            Occasion::End => format!("`{name}` ensures {quoted}, but at its end that {verdict}"),
        };
        let mut related = None;
        if let Some(caller) = machine.depth().checked_sub(1) {
            related = Some((range, "required here".to_owned()));
            range = program.range(program[machine.frame_edge(caller)].to);
        }
        let (values, step) = (values_in(program, input, machine, part), machine.step_number());
        let input = input.clone();
        Failure { input, code: CONTRACT_FAILED, range, reason, related, values, step, label: Some(label) }
    }
}

/// The variables that a false term names, after the counter for which its `forall` fails.
fn values_in(program: &Program, input: &Input, machine: &Machine, term: &Term) -> Vec<(String, String)> {
    let (frame, mut values) = (Frame::of(machine), Vec::new());
    if let TermKind::Forall(forall) = &term.kind
        && let Ok(Some(counter)) = Evaluator::new(&input.store, &frame).exception(forall)
        && let Some(name) = program.source[term.range].split_whitespace().nth(1)
    {
        values.push((name.to_owned(), counter.abbreviated()));
    }
    for path in term.paths() {
        let name = &program[path.variable].name;
        let value = match path.time {
            Time::Now => {
                let location = machine.variable(machine.depth(), path.variable);
                (name.to_string(), machine.render(&location, Style::BRIEF))
            }
            Time::Old => (
                format!("old({name})"),
                input.store.get(&path.variable).map(Value::brief).unwrap_or_default(),
            ),
        };
        if !values.contains(&value) {
            values.push(value);
        }
    }
    values
}
