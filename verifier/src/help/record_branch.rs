//! The edit that adds a variable which records the branch of an `if`.
//!
//! ```text
//! procedure pay(int balance, int bill)        //@ requires taken = 0
//!     if balance >= bill then                 procedure pay(int balance, int bill, int taken)
//!         balance -= bill                         if balance >= bill then
//!     fi                                              balance -= bill
//!                                                     taken += 1
//!                                                 fi taken = 1
//! ```
//!
//! An `if` that runs many times needs a record of each: a stack, or without stacks an array and a count.

use super::assertion::verdict_after;
use super::site::{Construct, Site};
use super::{Host, Suggestion, add_requires, indentation, keeps_override, line_before};
use crate::Contracts;
use janus_analysis::{Action, Analysis, Branch, Label, ProcedureId, Program, Role};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Dialect, Edit, Fix, SyntaxKind, TextSize};

/// A classic array needs a size.
const CLASSIC_RECORDS: usize = 10_000;

/// What is written for one way of recording.
struct Record {
    name: String,
    /// As a parameter, in `main`, or among the globals.
    declaration: String,
    requires: Option<String>,
    after_then: String,
    after_else: Option<String>,
    assertion: String,
    after_fi: Option<String>,
}

/// `trial` is the text with some assertion at the site, whose block is `label`. `analysis` may have none.
pub(super) fn suggest(
    analysis: &Analysis,
    trial: &Analysis,
    site: &Site,
    label: Label,
    host: &mut dyn Host,
) -> Option<Suggestion> {
    let Construct::Fi(conditional) = &site.construct else { return None };
    let (program, procedure) = (&*trial.program, trial.program[label].procedure);
    let users: Vec<ProcedureId> =
        program.procedures().filter(|&id| program.reachable_from(id)[procedure.index()]).collect();
    let record = if runs_once(program, label, &users) { flag(program) } else { history(program) };

    let mut edits = declarations(analysis, &users, &record)?;
    if let Some(requires) = &record.requires {
        let contracts = Contracts::read(analysis);
        for &user in &users {
            if program[user].role() == Role::Ordinary
                && (user == procedure || contracts.of(user).is_written())
            {
                edits.push(add_requires(analysis, &contracts, user, std::slice::from_ref(requires)));
            }
        }
    }
    edits.extend(in_branches(&analysis.program.source, conditional, &record)?);
    let mut assertion = site.fill(&record.assertion);
    if let Some(statement) = &record.after_fi {
        let source = &analysis.program.source;
        let line_break = janus_syntax::line_ending(source);
        assertion.text +=
            &format!("{line_break}{}{statement}", indentation(source, conditional.range().start()));
    }
    let mut start = site.start();
    for edit in edits.iter().filter(|edit| edit.range.start() <= assertion.range.start()) {
        start += TextSize::of(&edit.text);
    }
    edits.push(assertion);
    let edits = merged(edits);
    if !keeps_override(analysis, &edits) {
        return None;
    }
    let verdict = verdict_after(analysis, procedure, &edits, start, host)?;
    let title = format!("Record the branch in a new variable `{}`", record.name);
    Some(Suggestion { text: record.assertion, fix: Fix { title, edits }, verdict })
}

/// In order of position, with insertions at one place joined.
fn merged(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|edit| edit.range.start());
    let mut merged: Vec<Edit> = Vec::new();
    for edit in edits {
        match merged.last_mut() {
            Some(last) if last.range.end() == edit.range.start() => {
                last.range = last.range.cover(edit.range);
                last.text += &edit.text;
            }
            _ => merged.push(edit),
        }
    }
    merged
}

/// Whether no run passes the `fi` twice, except to undo it.
fn runs_once(program: &Program, fi: Label, users: &[ProcedureId]) -> bool {
    let is_in_loop = |label: Label| {
        program
            .contexts(program[label].exits[0])
            .any(|around| matches!(around.branch, Branch::Loop1 | Branch::Loop2))
    };
    users.iter().all(|&user| {
        let leads_there = |&label: &Label| {
            let Action::Call { callee, .. } = program.action(label) else { return label == fi };
            users.contains(callee) && !program[label].reversed
        };
        let ways: Vec<Label> = program.body(user, false).labels().filter(leads_there).collect();
        ways.len() <= 1 && !ways.into_iter().any(is_in_loop)
    })
}

fn fresh(program: &Program, wanted: &str) -> String {
    let mut name = wanted.to_owned();
    let mut number = 1;
    while program.source.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name) {
        number += 1;
        name = format!("{wanted}{number}");
    }
    name
}

fn flag(program: &Program) -> Record {
    let name = fresh(program, "taken");
    Record {
        declaration: if program.dialect == Dialect::Extended { format!("int {name}") } else { name.clone() },
        requires: Some(format!("{name} = 0")),
        after_then: format!("{name} += 1"),
        after_else: None,
        assertion: format!("{name} = 1"),
        after_fi: None,
        name,
    }
}

fn history(program: &Program) -> Record {
    let name = fresh(program, "branches");
    if program.dialect == Dialect::Extended {
        return Record {
            declaration: format!("stack {name}"),
            requires: None,
            after_then: format!("push(1, {name})"),
            after_else: Some(format!("push(0, {name})")),
            assertion: format!("top({name}) = 1"),
            after_fi: None,
            name,
        };
    }
    let count = fresh(program, "recorded");
    Record {
        declaration: format!("{name}[{CLASSIC_RECORDS}] {count}"),
        requires: Some(format!("zero({name}) && {count} = 0")),
        after_then: format!("{name}[{count}] += 1"),
        after_else: None,
        assertion: format!("{name}[{count}] = 1"),
        after_fi: Some(format!("{count} += 1")),
        name,
    }
}

fn in_branches(source: &str, conditional: &ast::IfStmt, record: &Record) -> Option<Vec<Edit>> {
    let parts = conditional.parts();
    let fi = conditional.token(SyntaxKind::FiKw)?.text_range().start();
    let otherwise = conditional.token(SyntaxKind::ElseKw).map(|keyword| keyword.text_range().start());
    let mut edits = Vec::new();
    if conditional.token(SyntaxKind::ThenKw).is_none() {
        edits.push(Edit::insert(parts.opening?.range().end(), " then"));
    }
    edits.push(Site::append(source, parts.first.as_ref(), otherwise.unwrap_or(fi), &record.after_then));
    let Some(statement) = &record.after_else else { return Some(edits) };
    let last = Site::append(source, parts.second.as_ref().or(parts.first.as_ref()), fi, statement);
    if otherwise.is_none() {
        let line = line_before(source, fi);
        let keyword = if line.trim().is_empty() {
            format!("{line}else{}", janus_syntax::line_ending(source))
        } else {
            "else ".to_owned()
        };
        edits.push(Edit::insert(last.range.start(), keyword));
    }
    edits.push(last);
    Some(edits)
}

/// Declares the variable, and in the extended dialect hands it down through each of `users`.
fn declarations(analysis: &Analysis, users: &[ProcedureId], record: &Record) -> Option<Vec<Edit>> {
    let (program, file) = (&*analysis.program, analysis.parse.file());
    let on_line_before = |offset: TextSize| {
        let (source, declaration) = (&program.source, &record.declaration);
        Edit::insert(
            offset,
            format!("{declaration}{}{}", janus_syntax::line_ending(source), indentation(source, offset)),
        )
    };
    match program.dialect {
        Dialect::Core => return Some(Vec::new()),
        Dialect::Classic => return Some(vec![on_line_before(file.globals().next()?.range().start())]),
        Dialect::Extended => {}
    }
    let is_user = |name: Option<janus_syntax::SyntaxToken>| {
        name.and_then(|name| program.procedure_named(name.text())).is_some_and(|id| users.contains(&id))
    };
    let mut edits = Vec::new();
    for procedure in file.procedures().filter(|procedure| is_user(procedure.name())) {
        if procedure.name()?.text() == "main" {
            let first =
                procedure.body()?.statements().find(|statement| !matches!(statement, ast::Stmt::Decl(_)))?;
            edits.push(on_line_before(janus_syntax::with_comments(&first).start()));
        } else {
            let list = procedure.param_list()?;
            edits.push(last_in_list(&list, list.params().count(), &record.declaration)?);
        }
        for call in procedure.syntax().descendants().filter_map(ast::CallStmt::cast) {
            if is_user(call.name()) {
                let list = call.arg_list()?;
                edits.push(last_in_list(&list, list.arguments().count(), &record.name)?);
            }
        }
    }
    Some(edits)
}

fn last_in_list(list: &impl AstNode, length: usize, item: &str) -> Option<Edit> {
    let end = list.token(SyntaxKind::RParen)?.text_range().start();
    Some(Edit::insert(end, if length == 0 { item.to_owned() } else { format!(", {item}") }))
}
