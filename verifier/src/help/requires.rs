//! Proposes `requires` from the calls that `main` makes.
//!
//! Much is true of a few calls by accident. So it starts from the customary facts alone, and adds another only
//! to rule out an input on which the procedure fails.

use super::facts::facts;
use super::{Host, STOPPED, SearchOnly, Suggestion, add_requires, analyse_edited, judge, keeps_override};
use crate::{Clause, Contracts, Sample, Store, Value, Verdict, input_variables};
use janus_analysis::{Analysis, ProcedureId, VariableId};
use janus_engine::{Bounds, Direction, Launch, Limits, Machine};
use janus_syntax::{Dialect, Fix, TextRange, TextSize};
use std::sync::Arc;

const MOST_CALLS: usize = 300;
const MOST_STEPS: i64 = 100_000_000;
const MOST_SLICES: usize = 2_000;
const MOST_ADDED: usize = 10;
/// Facts are joined with `&&` up to this length.
const LINE_LENGTH: usize = 80;

/// A clause that all calls meet, to stand beside any that the procedure has. Its verdict is `Refuted` if no such
/// clause was found that makes the procedure hold. The error says why there is none.
pub fn suggest_requires(
    analysis: &Analysis,
    procedure: ProcedureId,
    host: &mut dyn Host,
) -> Result<Suggestion, String> {
    let (program, contracts) = (&analysis.program, Contracts::read(analysis));
    if contracts.of(procedure).has_mistakes {
        return Err("a clause of the contract has a mistake; mend that first".to_owned());
    }
    let variables = input_variables(program, &contracts, procedure);
    let calls = calls_of(analysis, procedure, &variables, host)?;
    let facts = facts(analysis, procedure, &variables, &calls);

    // All the facts are read once, as clauses of a longer text.
    let all = [&facts.customary[..], &facts.optional[..]].concat();
    let insertion = add_requires(analysis, &contracts, procedure, &all);
    let inserted = TextRange::at(insertion.range.start(), TextSize::of(&insertion.text));
    let trial = analyse_edited(analysis, &[insertion]);
    let mut chooser = Chooser::new(&trial, procedure, inserted, &calls);
    let written = |fact: &Fact| {
        let parts = contracts.of(procedure).requires.iter().flat_map(|clause| clause.term.conjuncts());
        parts.into_iter().any(|part| program.source[part.range] == fact.text)
    };
    chooser.facts.retain(|fact| !written(fact));
    let (chosen, verdict) = chooser.choose(&facts.customary, host).ok_or(STOPPED)?;

    let mut lines = lines(&chosen);
    if lines.is_empty() && contracts.of(procedure).is_written() {
        return Err("the calls suggest nothing that the contract does not say".to_owned());
    }
    if lines.is_empty() {
        lines.push(if program.dialect == Dialect::Extended { "true" } else { "1" }.to_owned());
    }
    let edits = vec![add_requires(analysis, &contracts, procedure, &lines)];
    if !keeps_override(analysis, &edits) {
        return Err("a new line here would push the `// janus:` comment too far down".to_owned());
    }
    let edited = analyse_edited(analysis, &edits);
    // The places of a failure must be those of the text that the user will have.
    let verdict = match verdict {
        Verdict::Refuted(_) => judge(&edited, Contracts::read(&edited), procedure, host).ok_or(STOPPED)?,
        Verdict::Proved | Verdict::Tested(_) | Verdict::Unknown(_) => verdict,
    };
    let bracketed =
        |line: &String| if line.starts_with("forall ") { format!("({line})") } else { line.clone() };
    let text = if let [line] = &lines[..] {
        line.clone()
    } else {
        Vec::from_iter(lines.iter().map(bracketed)).join(" && ")
    };
    Ok(Suggestion { fix: Fix { title: format!("Add `requires {text}`"), edits }, text, verdict })
}

/// The variables where each call starts, and where each uncall ends.
fn calls_of(
    analysis: &Analysis,
    procedure: ProcedureId,
    variables: &[VariableId],
    host: &mut dyn Host,
) -> Result<Vec<Store>, String> {
    let program = &analysis.program;
    let entry = program.entry(None).map_err(|_| "there is no `main` whose calls could be looked at")?;
    let (main, name) = (&program[entry].name, &program[procedure].name);
    if entry == procedure {
        return Err(format!("`{name}` is where a run starts, so nothing calls it"));
    }
    if !analysis.blocking_errors(Some(entry)).is_empty() {
        return Err("the program has errors; mend those first".to_owned());
    }
    let launch = Launch { limits: Limits::reduced(16), ..Launch::default() };
    let mut machine =
        Machine::new(Arc::clone(program), entry, launch).map_err(|_| format!("`{main}` cannot start"))?;
    machine.set_stops([program.body(procedure, false).first_edge, program.body(procedure, true).last_edge]);
    let mut calls = Vec::new();
    for _ in 0..MOST_SLICES {
        if !host.proceed() {
            return Err(STOPPED.to_owned());
        }
        let is_over = machine.is_at_end(Direction::Forward) || machine.step_number() > MOST_STEPS;
        // The calls before a fault still say what the procedure is meant for.
        if is_over || calls.len() >= MOST_CALLS || machine.run(Direction::Forward, Bounds::NONE).is_err() {
            break;
        }
        machine.take_output();
        if machine.is_at_stop() {
            calls.push(
                variables.iter().map(|&id| (id, Value::of_variable(&machine, machine.depth(), id))).collect(),
            );
        }
    }
    if calls.is_empty() {
        return Err(format!("the run of `{main}` made no call of `{name}`"));
    }
    Ok(calls)
}

struct Fact {
    text: String,
    clause: Clause,
}

struct Chooser<'a> {
    trial: &'a Analysis,
    procedure: ProcedureId,
    /// Without the facts.
    contracts: Contracts,
    /// Those that are true at every call.
    facts: Vec<Fact>,
}

impl<'a> Chooser<'a> {
    fn new(trial: &'a Analysis, procedure: ProcedureId, inserted: TextRange, calls: &[Store]) -> Self {
        let mut contracts = Contracts::read(trial);
        let contract = contracts.of_mut(procedure);
        // The written clauses have none, and a fact that does not suit the dialect is simply left out.
        contract.has_mistakes = false;
        let calls: Vec<Sample> =
            calls.iter().map(|call| Sample { old: Store::new(), now: call.clone() }).collect();
        let mut facts = Vec::new();
        for clause in std::mem::take(&mut contract.requires) {
            if !inserted.contains_range(clause.range) {
                contract.requires.push(clause);
            } else if calls.iter().all(|call| call.meets(&clause.term)) {
                facts.push(Fact { text: trial.program.source[clause.range].to_owned(), clause });
            }
        }
        Chooser { trial, procedure, contracts, facts }
    }

    fn choose(&self, customary: &[String], host: &mut dyn Host) -> Option<(Vec<String>, Verdict)> {
        let mut chosen: Vec<&Fact> =
            self.facts.iter().filter(|fact| customary.contains(&fact.text)).collect();
        let kept = chosen.len();
        let mut verdict = self.judge(&chosen, host)?;
        while let Verdict::Refuted(failure) = &verdict {
            let input = Sample { old: Store::new(), now: failure.input.store.clone() };
            match self.facts.iter().find(|fact| !input.meets(&fact.clause.term)) {
                Some(fact) if chosen.len() < kept + MOST_ADDED => chosen.push(fact),
                Some(_) | None => {
                    chosen.truncate(kept);
                    return Some((texts(&chosen), verdict));
                }
            }
            verdict = self.judge(&chosen, host)?;
        }
        // A later fact may have made an earlier one needless.
        for position in (kept..chosen.len().saturating_sub(1)).rev() {
            let mut fewer = chosen.clone();
            fewer.remove(position);
            if host.proceed() && self.judge(&fewer, &mut SearchOnly)?.passes() {
                let other = self.judge(&fewer, host)?;
                if other.name() == verdict.name() {
                    (chosen, verdict) = (fewer, other);
                }
            }
        }
        Some((texts(&chosen), verdict))
    }

    fn judge(&self, facts: &[&Fact], host: &mut dyn Host) -> Option<Verdict> {
        let mut contracts = self.contracts.clone();
        contracts.of_mut(self.procedure).requires.extend(facts.iter().map(|fact| fact.clause.clone()));
        judge(self.trial, contracts, self.procedure, host)
    }
}

/// `n > 0` takes the place of `n >= 0`.
fn texts(facts: &[&Fact]) -> Vec<String> {
    let mut texts: Vec<String> = Vec::new();
    for fact in facts {
        let weaker = fact.text.strip_suffix(" > 0").map(|subject| format!("{subject} >= 0"));
        match texts.iter_mut().find(|text| Some(&**text) == weaker.as_ref()) {
            Some(text) => text.clone_from(&fact.text),
            None => texts.push(fact.text.clone()),
        }
    }
    texts
}

/// A `forall` reaches to the end of its line, so it gets one of its own.
fn lines(facts: &[String]) -> Vec<String> {
    let (quantified, plain): (Vec<&String>, Vec<&String>) =
        facts.iter().partition(|fact| fact.starts_with("forall "));
    let mut lines: Vec<String> = Vec::new();
    for fact in plain {
        match lines.last_mut() {
            Some(line) if line.len() + fact.len() < LINE_LENGTH => *line += &format!(" && {fact}"),
            _ => lines.push(fact.clone()),
        }
    }
    lines.extend(quantified.into_iter().cloned());
    lines
}
