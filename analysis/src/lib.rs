//! From the tree to the checked program: names, types, well-formedness, labelled blocks and their graphs.
//!
//! `lower` makes actions of the tree, and `label` gives them blocks and edges. Then `checks` finds the errors that
//! need the whole program, and `lints` the warnings.

mod action;
mod checks;
mod effects;
mod expression;
mod fixes;
pub mod graph;
mod int;
mod invert;
mod label;
pub mod limits;
mod lints;
mod lower;
mod occurrence;
mod operators;
mod program;
mod triage;
mod wording;

pub use action::{Action, Argument, Declaration, Initialiser, Operand, Piece, Update};
pub use effects::Effects;
pub use expression::{Expr, ExprKind, Place, Query, RecordPlace};
pub use int::Int;
#[doc(hidden)]
pub use invert::{InverseProgram, invert_procedure, invert_program, invert_statements};
#[doc(hidden)]
pub use lower::{Fragment, Inspected};
pub use occurrence::{Access, Occurrence, Symbol};
pub use operators::{ArithmeticError, Binary, Unary, fixed_multiply_words};
pub use program::{
    Block, BlockKind, Body, Branch, Compound, Context, Edge, EdgeId, Label, Procedure, ProcedureId, Program,
    Statement, Type, Variable, VariableId, VariableKind,
};
#[doc(hidden)]
pub use program::{
    Define, DefineId, Element, Field, FieldId, Meaning, Record, Role, Struct, StructId, WrittenType,
};

use janus_syntax::{Diagnostic, Options, Parse};
use lower::Lowered;
use std::sync::Arc;
use triage::BlockingError;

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
    /// Unlike `diagnostics`, these are not cut off at the limit before each procedure has its first.
    blocking: Vec<BlockingError>,
}

pub fn analyse(text: &str, options: Options) -> Analysis {
    analyse_parsed(text, janus_syntax::parse(text, options))
}

pub fn analyse_parsed(text: &str, parse: Parse) -> Analysis {
    let Lowered { mut program, mut diagnostics, mut occurrences, notes } = lower::file(text, &parse);
    diagnostics.extend(lints::of_expressions(&program, &notes));
    diagnostics.extend(lints::of_iterations(&program, &notes.iterations));
    triage::drop_echoes(&program, &parse, &mut diagnostics);

    let effects = Effects::of(&program);
    effects.mark_changed_arguments(&program, &mut occurrences);
    fixes::add_delocal(&program, &parse, &effects, &occurrences, &mut diagnostics);
    diagnostics.extend(checks::of_calls(&program));
    let blocking = triage::blocking_errors(&mut program, &parse, &diagnostics);

    // This error holds only for the declared values, so it must not stop a run from others.
    diagnostics.extend(checks::own_index(&program));
    diagnostics.extend(lints::of_assertions(&program, &effects));
    if !parse.has_errors() {
        diagnostics.extend(lints::unused(&program, &occurrences, &diagnostics));
    }
    if parse.is_unsupported() {
        diagnostics.clear();
    }
    diagnostics.extend(parse.errors.iter().cloned());
    let diagnostics = triage::within_limit(diagnostics);
    Analysis { parse, program: Arc::new(program), diagnostics, occurrences, effects, blocking }
}

impl Analysis {
    /// The errors that stop a run from `entry`: those of syntax, and those in what it can reach.
    pub fn blocking_errors(&self, entry: Option<ProcedureId>) -> Vec<Diagnostic> {
        let reachable = entry.map(|entry| self.program.reachable_from(entry));
        let is_reached = |owner: ProcedureId| reachable.as_ref().is_some_and(|all| all[owner.index()]);
        let blocking = self.blocking.iter().filter(|blocking| blocking.owner.is_none_or(is_reached));
        triage::within_limit(blocking.map(|blocking| blocking.error.clone()).collect())
    }
}
