//! From the tree to the checked program: names, types, well-formedness, labelled blocks and their graphs.

mod action;
mod checks;
mod effects;
mod fixes;
pub mod graph;
mod int;
mod invert;
mod label;
pub mod limits;
mod lower;
mod operators;
mod program;

pub use action::{
    Action, Argument, Declaration, Expr, ExprKind, Initialiser, Operand, Piece, Place, Query, Update,
};
pub use effects::Effects;
pub use int::Int;
#[doc(hidden)]
pub use invert::{InverseProgram, invert_procedure, invert_program, invert_statements};
pub use operators::{ArithmeticError, Binary, Unary, fixed_multiply_words};
#[doc(hidden)]
pub use program::Role;
pub use program::{
    Block, BlockKind, Body, Branch, Compound, Context, Edge, EdgeId, Label, Procedure, ProcedureId, Program,
    Statement, Type, Variable, VariableId, VariableKind,
};

use janus_syntax::{Code, Diagnostic, Options, Parse, TextRange};
use std::sync::Arc;

/// All that is known about one text without running it.
#[derive(Debug)]
pub struct Analysis {
    pub parse: Parse,
    /// Exists for any text. Parts with errors are there as far as they were understood.
    pub program: Arc<Program>,
    /// Syntax errors included, in order of position.
    pub diagnostics: Vec<Diagnostic>,
    /// Every resolved name, in order of position.
    pub occurrences: Vec<Occurrence>,
    pub effects: Effects,
    /// The errors that stop every run, or a run that reaches a procedure; not cut off at the limit.
    first_errors: Vec<(Option<ProcedureId>, Diagnostic)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub range: TextRange,
    pub symbol: Symbol,
    pub access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Variable(VariableId),
    Procedure(ProcedureId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Declare,
    Delocal,
    Read,
    /// Also an argument that the callee may change.
    Write,
    Call,
    Uncall,
}

pub fn analyse(text: &str, options: Options) -> Analysis {
    analyse_parsed(text, janus_syntax::parse(text, options))
}

pub fn analyse_parsed(text: &str, parse: Parse) -> Analysis {
    let (mut program, mut diagnostics, mut occurrences) = lower::file(text, &parse);
    drop_echoes(&program, &parse, &mut diagnostics);
    occurrences.sort_by_key(|occurrence| occurrence.range.start());
    let effects = Effects::of(&program);
    effects.mark_changed_arguments(&program, &mut occurrences);
    checks::calls(&program, &mut diagnostics);
    fixes::add_delocal(&program, &parse, &effects, &occurrences, &mut diagnostics);

    let mut first_errors: Vec<_> =
        parse.errors.iter().filter(|e| e.is_error()).map(|e| (None, e.clone())).collect();
    let tolerated = program.doubtful_calls();
    let is_tolerated =
        |error: &Diagnostic| error.code == Code::UndefinedProcedure && tolerated.contains(&error.range);
    for error in diagnostics.iter().filter(|error| error.is_error() && !is_tolerated(error)) {
        // A duplicate makes calls of the first procedure ambiguous.
        let first_definition = error.related.first().filter(|_| error.code == Code::DuplicateProcedure);
        let owner = program.procedure_at(first_definition.map_or(error.range, |first| first.0).start());
        let is_new =
            owner.is_none_or(|id| !std::mem::replace(&mut program.procedures[id.index()].has_errors, true));
        if is_new || first_errors.len() < janus_syntax::limits::DIAGNOSTICS {
            first_errors.push((owner, error.clone()));
        }
    }
    for owner in parse.errors.iter().filter(|error| error.is_error()).map(|error| error.range.start()) {
        if let Some(id) = program.procedure_at(owner) {
            program.procedures[id.index()].has_errors = true;
        }
    }
    // It holds only for the declared values, so it must not stop a run from others.
    checks::own_index(&program, &mut diagnostics);
    checks::assertions(&program, &effects, &mut diagnostics);
    if !parse.has_errors() {
        checks::unused(&program, &occurrences, &mut diagnostics);
    }
    diagnostics.extend(parse.errors.iter().cloned());
    let diagnostics = within_limit(diagnostics);
    Analysis { parse, program: Arc::new(program), diagnostics, occurrences, effects, first_errors }
}

/// Drops what follows from a syntax error: errors on its line or about a declaration there, and errors in a
/// procedure that was cut off at a limit.
fn drop_echoes(program: &Program, parse: &Parse, diagnostics: &mut Vec<Diagnostic>) {
    let is_misread = |error: &&Diagnostic| {
        matches!(error.code, Code::Syntax | Code::OtherDialect | Code::Unsupported | Code::SourceLimit)
    };
    if diagnostics.is_empty() || !parse.has_errors() {
        return;
    }
    let lines = janus_syntax::Lines::new(&program.source);
    let line = |range: TextRange| lines.position(range.start(), janus_syntax::Columns::Utf8).line;
    let misread: rustc_hash::FxHashSet<u32> =
        parse.errors.iter().filter(is_misread).map(|error| line(error.range)).collect();
    let cut = parse.errors.iter().filter(|error| error.code == Code::SourceLimit);
    let cut: rustc_hash::FxHashSet<_> = cut.map(|error| program.procedure_at(error.range.start())).collect();
    diagnostics.retain(|diagnostic| {
        let mut ranges = diagnostic.related.iter().map(|related| related.0).chain([diagnostic.range]);
        !cut.contains(&program.procedure_at(diagnostic.range.start()))
            && !ranges.any(|range| misread.contains(&line(range)))
    });
}

/// Sorts by position. Past the limit, errors are kept before warnings.
fn within_limit(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    const LIMIT: usize = janus_syntax::limits::DIAGNOSTICS;
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.range.start()));
    let first_dropped = diagnostics.get(LIMIT).map(|diagnostic| diagnostic.range);
    diagnostics.truncate(LIMIT);
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    let message = format!("too many problems: the limit is {LIMIT}, and the rest are not shown");
    diagnostics.extend(first_dropped.map(|range| Diagnostic::new(Code::TooManyDiagnostics, range, message)));
    diagnostics
}

impl Analysis {
    /// The errors that stop a run from `entry`: those of syntax, and those in what it can reach.
    pub fn blocking_errors(&self, entry: Option<ProcedureId>) -> Vec<Diagnostic> {
        let reachable = entry.map(|entry| self.program.reachable_from(entry));
        let blocks = |owner: Option<ProcedureId>| {
            owner.is_none_or(|owner| reachable.as_ref().is_some_and(|reachable| reachable[owner.index()]))
        };
        within_limit(
            self.first_errors.iter().filter(|(owner, _)| blocks(*owner)).map(|(_, e)| e.clone()).collect(),
        )
    }
}
