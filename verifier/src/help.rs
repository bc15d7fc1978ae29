//! Help with writing: a `requires` from the calls of `main`, and a value for a `fi` or a `delocal`.
//!
//! Each suggestion is verified on the edited text before it is given.

mod assertion;
mod facts;
mod guesses;
mod observe;
mod record_branch;
mod requires;
mod site;

pub use assertion::{AssertionHelp, Collision, Witness, help_with_assertion};
pub use requires::suggest_requires;
pub use site::assertion_at;

use crate::{Contracts, Progress, Verdict, Verification};
use janus_analysis::{Analysis, ProcedureId, analyse};
use janus_syntax::{Edit, Fix, Options, TextSize};
use std::sync::Arc;

/// What the help needs from outside.
pub trait Host {
    /// Asked every few milliseconds. After a no, the help soon returns what it has.
    fn proceed(&mut self) -> bool;

    /// A host that has a solver calls `prove` here. The search is done.
    fn prove(&mut self, _verification: &mut Verification) {}
}

/// A host with no solver and no deadline.
pub struct SearchOnly;

impl Host for SearchOnly {
    fn proceed(&mut self) -> bool {
        true
    }
}

#[derive(Clone, Debug)]
pub struct Suggestion {
    /// The new expression.
    pub text: String,
    pub fix: Fix,
    /// Of the procedure in the edited text. A `fi` or a `delocal` is never refuted itself, but another block
    /// may be.
    pub verdict: Verdict,
}

const STOPPED: &str = "the time ran out";

/// Nothing if the host stopped the search.
fn judge(
    analysis: &Analysis,
    contracts: Contracts,
    procedure: ProcedureId,
    host: &mut dyn Host,
) -> Option<Verdict> {
    let mut verification = Verification::new(analysis, &Arc::new(contracts), procedure);
    if verification.search(&mut || host.proceed()) == Progress::Working {
        return None;
    }
    host.prove(&mut verification);
    Some(verification.report().verdict)
}

/// `edits` are in order of position.
fn edited_text(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    }
    text
}

/// In the same dialect and with the same integers.
fn analyse_edited(analysis: &Analysis, edits: &[Edit]) -> Analysis {
    let program = &analysis.program;
    let options = Options { dialect: Some(program.dialect), ints: Some(program.ints) };
    analyse(&edited_text(&program.source, edits), options)
}

/// New lines could push a `// janus:` comment out of the lines in which it counts.
fn keeps_override(analysis: &Analysis, edits: &[Edit]) -> bool {
    let text = edited_text(&analysis.program.source, edits);
    janus_syntax::keep_override(&analysis.program.source, text.clone()) == Some(text)
}

/// What stands before `offset` on its line.
fn line_before(source: &str, offset: TextSize) -> &str {
    let before = &source[..usize::from(offset)];
    before.rsplit(['\n', '\r']).next().unwrap_or(before)
}

fn indentation(source: &str, offset: TextSize) -> &str {
    let line = line_before(source, offset);
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Adds a `requires` above a procedure, before its `ensures`.
fn add_requires(
    analysis: &Analysis,
    contracts: &Contracts,
    procedure: ProcedureId,
    conditions: &[String],
) -> Edit {
    let source = &analysis.program.source;
    let is_ensures = |text: &&crate::ClauseText| {
        text.procedure == Some(procedure) && text.kind == Some(crate::ClauseKind::Ensures)
    };
    let below = contracts
        .texts
        .iter()
        .find(is_ensures)
        .map_or(analysis.program[procedure].range, |text| text.comment);
    let line_break = format!("{}{}", janus_syntax::line_ending(source), indentation(source, below.start()));
    let is_line_start =
        line_before(source, below.start()).trim_start_matches([' ', '\t', '\u{feff}']).is_empty();
    let mut text = if is_line_start { String::new() } else { line_break.clone() };
    for condition in conditions {
        text.push_str(&format!("//@ requires {condition}{line_break}"));
    }
    Edit::insert(below.start(), text)
}
