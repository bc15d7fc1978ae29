//! For a missing or refuted `fi` or `delocal` value: expressions that pass, or why none can.

use super::guesses::Guesser;
use super::observe::{Observed, observe};
use super::site::{Construct, Site};
use super::{Host, STOPPED, Suggestion, analyse_edited, judge, record_branch};
use crate::{Contracts, Input, Store, Verdict, input_variables};
use janus_analysis::{
    Action, Analysis, BlockKind, Int, Label, ProcedureId, Program, VariableId, VariableKind,
};
use janus_syntax::{Edit, Fix, TextSize};
use std::sync::Arc;

const MOST_SUGGESTIONS: usize = 3;

#[derive(Clone, Debug)]
pub enum AssertionHelp {
    /// At least one, the simplest first.
    Expressions(Vec<Suggestion>),
    Impossible(Box<Collision>),
    /// With the reason.
    Nothing(String),
}

/// Two runs get to the same store, and need the expression to differ there.
#[derive(Clone, Debug)]
pub struct Collision {
    /// Names both inputs and the store.
    pub message: String,
    /// At a `fi`, the first takes `then`.
    pub inputs: [Witness; 2],
    /// At a `fi`, adds a variable that records the branch.
    pub record: Option<Suggestion>,
}

#[derive(Clone, Debug)]
pub struct Witness {
    /// `balance = 1, bill = 1`
    pub text: String,
    /// As `--store` and `--input` take them.
    pub store: serde_json::Value,
    pub tape: Vec<Int>,
}

/// For the `fi` or the `delocal` at `offset`, under its procedure's contract, or else on any input.
pub fn help_with_assertion(analysis: &Analysis, offset: TextSize, host: &mut dyn Host) -> AssertionHelp {
    match help(analysis, offset, host) {
        Ok(help) => help,
        Err(reason) => AssertionHelp::Nothing(reason.to_owned()),
    }
}

fn help(analysis: &Analysis, offset: TextSize, host: &mut dyn Host) -> Result<AssertionHelp, &'static str> {
    let site = Site::at(analysis, offset).ok_or("there is no `fi`, and no `delocal` of an integer, here")?;
    let procedure = analysis.program.procedure_at(site.range.start()).ok_or("this is in no procedure")?;
    let has_errors = !analysis.blocking_errors(Some(procedure)).is_empty();
    // A `fi` that is there stays, since in core it may be all that declares a variable of the contract.
    let keeps_text = !has_errors && matches!(site.construct, Construct::Fi(_));
    let placeholder = if keeps_text { Vec::new() } else { vec![site.fill("0")] };
    let trial = analyse_edited(analysis, &placeholder);
    let (program, contracts) = (&trial.program, Arc::new(Contracts::read(&trial)));
    if !trial.blocking_errors(Some(procedure)).is_empty() {
        return Err("the program has other errors; mend those first");
    }
    if contracts.of(procedure).has_mistakes {
        return Err("a clause of the contract has a mistake; mend that first");
    }
    let label =
        block_at(program, procedure, site.start()).ok_or("only the value of an integer can be suggested")?;
    let variables = nameable(program, &contracts, label);

    let sightings = match observe(program, &contracts, label, &variables, host).ok_or(STOPPED)? {
        Observed::Sightings(sightings) if sightings.is_empty() => {
            return Err("no input that meets `requires` was found that gets here");
        }
        Observed::Sightings(sightings) => sightings,
        Observed::Collision(store, runs) => {
            let mut collision = collision(program, label, store, runs);
            collision.record = record_branch::suggest(analysis, &trial, &site, label, host);
            return Ok(AssertionHelp::Impossible(Box::new(collision)));
        }
    };
    let guesser = Guesser::new(program, label, &variables, &sightings);
    let guesses = match site.construct {
        Construct::Fi(_) => guesser.conditions(&contracts),
        Construct::Delocal => guesser.values(&contracts),
    };
    let mut suggestions = Vec::new();
    for text in guesses {
        let edits = vec![site.fill(&text)];
        if suggestions.len() < MOST_SUGGESTIONS
            && let Some(verdict) = verdict_after(analysis, procedure, &edits, site.start(), host)
        {
            let title = match site.construct {
                Construct::Fi(_) => format!("Write `fi {text}`"),
                Construct::Delocal => format!("End it with the value `{text}`"),
            };
            suggestions.push(Suggestion { text, fix: Fix { title, edits }, verdict });
        }
    }
    if suggestions.is_empty() {
        return Err(if host.proceed() { "no short expression is right on every input" } else { STOPPED });
    }
    Ok(AssertionHelp::Expressions(suggestions))
}

/// Nothing unless the expression that starts at `start` in the edited text passes.
pub(super) fn verdict_after(
    analysis: &Analysis,
    procedure: ProcedureId,
    edits: &[Edit],
    start: TextSize,
    host: &mut dyn Host,
) -> Option<Verdict> {
    let edited = analyse_edited(analysis, edits);
    let errors = |analysis: &Analysis| analysis.diagnostics.iter().filter(|found| found.is_error()).count();
    if errors(&edited) > errors(analysis) {
        return None;
    }
    let label = block_at(&edited.program, procedure, start)?;
    let verdict = judge(&edited, Contracts::read(&edited), procedure, host)?;
    let passes = match &verdict {
        Verdict::Refuted(failure) => {
            let own = edited.program.range(label);
            failure.label.is_none_or(|failed| edited.program.range(failed) != own)
                || failure.code == crate::replay::CONTRACT_FAILED
        }
        Verdict::Proved | Verdict::Tested(_) => true,
        Verdict::Unknown(_) => false,
    };
    if passes { Some(verdict) } else { None }
}

/// The `fi`, or the `delocal` of an integer, whose expression starts at `start`.
fn block_at(program: &Program, procedure: ProcedureId, start: TextSize) -> Option<Label> {
    program.body(procedure, false).labels().find(|&label| {
        let is_delocal = program[label].reversed
            && matches!(program.action(label), Action::Local(declaration)
                if matches!(program[declaration.variable].ty, janus_analysis::Type::Int(_)));
        (is_delocal || program[label].kind == BlockKind::IfAssertion) && program.range(label).contains(start)
    })
}

/// What is alive after the block, without the globals that no run of the procedure touches.
fn nameable(program: &Program, contracts: &Contracts, label: Label) -> Vec<VariableId> {
    let inputs = input_variables(program, contracts, program[label].procedure);
    let mut variables = crate::contract::visible_after(program, label);
    variables.retain(|id| {
        program[*id].kind != VariableKind::Global || program[*id].owner.is_some() || inputs.contains(id)
    });
    variables
}

fn collision(program: &Program, label: Label, store: Store, mut runs: [(Input, Int); 2]) -> Collision {
    runs.sort_by(|(_, first), (_, second)| second.cmp(first));
    let inputs = [&runs[0].0, &runs[1].0].map(|input| Witness {
        text: input.text(program),
        store: input.json(program),
        tape: input.tape.clone(),
    });
    let [first, second] = [0, 1].map(|number| match inputs[number].text.as_str() {
        _ if runs[0].0 == runs[1].0 && number == 1 => "at another time it".to_owned(),
        "" => "the run".to_owned(),
        text => format!("the run from {text}"),
    });
    let store = match (Input { store, tape: Vec::new() }).text(program) {
        text if text.is_empty() => "no other variable".to_owned(),
        text => text,
    };
    let message = if let Action::Local(declaration) = program.action(label) {
        let (name, [(_, one), (_, other)]) = (&program[declaration.variable].name, &runs);
        format!(
            "no value can be right: {first} ends with {name} = {one}, and {second} ends with {name} = {other}, \
                 but both get here with {store}; undo what changed `{name}`, or keep what tells them apart"
        )
    } else {
        format!(
            "no assertion can be right: {first} takes `then`, and {second} takes `else`, but both get here with \
             {store}; a backward run could not tell which branch to undo"
        )
    };
    Collision { message, inputs, record: None }
}
