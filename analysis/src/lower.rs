//! Turns the tree into actions, reporting what is wrong with names and types on the way.

mod calls;
mod declarations;
mod defines;
mod definitions;
mod expressions;
mod fields;
mod fragment;
mod initialisers;
mod iterate;
mod locals;
mod names;
mod notes;
mod output;
mod parameters;
mod places;
mod procedures;
mod stacks;
mod statements;
mod structs;
mod swaps;
mod targets;
mod types;
mod widths;

pub use fragment::Fragment;
pub(crate) use iterate::Iteration;
pub(crate) use notes::{ComparedLiteral, Notes};

use crate::program::{Definitions, Sense, Spelling, Step, StepId, root_name};
use crate::{Action, Declaration, Int, Occurrence, Operand, Procedure, ProcedureId, Program};
use crate::{RecordPlace, Variable, VariableId, label, wording};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::limits::DIAGNOSTICS;
use janus_syntax::{Code, Diagnostic, Dialect, Parse, TextRange, Width};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use typed_index_collections::{TiSlice, TiVec};

pub(crate) struct Lowered {
    pub program: Program,
    pub diagnostics: Vec<Diagnostic>,
    /// In order of position.
    pub occurrences: Vec<Occurrence>,
    pub notes: Notes,
}

pub(crate) fn file(text: &str, parse: &Parse) -> Lowered {
    let file = parse.file();
    let mut lowerer = Lowerer::new(text, parse.dialect, parse.ints);
    lowerer.declares_on_use = parse.dialect == Dialect::Core;
    lowerer.definitions(&file);
    for global in file.globals() {
        lowerer.global(&global, file.range());
    }
    let outlines = lowerer.procedures(&file);

    let mut program = Program {
        source: text.to_owned(),
        dialect: parse.dialect,
        ints: parse.ints,
        variables: lowerer.variables.into_owned(),
        globals: lowerer.globals,
        procedures: lowerer.procedures,
        steps: lowerer.steps,
        blocks: TiVec::new(),
        edges: TiVec::new(),
        contexts: TiVec::new(),
        ancilla_copies: lowerer.ancilla_copies,
        definitions: lowerer.definitions.into_owned(),
    };
    label::label(&mut program, &outlines);
    let mut occurrences = lowerer.occurrences;
    occurrences.sort_by_key(|occurrence| occurrence.range.start());
    // The sizes of `int[n] a, b` are read once for each name.
    occurrences.dedup();
    Lowered { program, diagnostics: lowerer.diagnostics, occurrences, notes: lowerer.notes }
}

/// Anything that a debugger can show.
#[derive(Debug)]
pub enum Inspected {
    Operand(Operand),
    Record(RecordPlace),
}

pub(crate) fn operand(program: &Program, text: &str, visible: &[VariableId]) -> Result<Operand, Diagnostic> {
    lone_expression(program, text, visible, |lowerer, node| lowerer.operand(node))
}

pub(crate) fn inspect(
    program: &Program,
    text: &str,
    visible: &[VariableId],
) -> Result<Inspected, Diagnostic> {
    lone_expression(program, text, visible, |lowerer, node| lowerer.inspected(node))
}

fn lone_expression<T>(
    program: &Program,
    text: &str,
    visible: &[VariableId],
    lower: fn(&mut Lowerer, &ast::Expr) -> T,
) -> Result<T, Diagnostic> {
    let expression = janus_syntax::parse_expression(text, program.dialect)?;
    let mut lowerer = Lowerer::within(program, text, visible);
    let lowered = lower(&mut lowerer, &expression);
    match lowerer.diagnostics.into_iter().next() {
        Some(error) => Err(error),
        None => Ok(lowered),
    }
}

struct Lowerer<'a> {
    source: &'a str,
    dialect: Dialect,
    ints: Width,
    /// Borrowed where only an expression is lowered, which declares nothing.
    variables: Cow<'a, TiSlice<VariableId, Variable>>,
    definitions: Cow<'a, Definitions>,
    /// Counted against the limit.
    leaves_made: usize,
    globals: Vec<Declaration>,
    procedures: TiVec<ProcedureId, Procedure>,
    steps: TiVec<StepId, Step>,
    ancilla_copies: FxHashMap<VariableId, VariableId>,
    notes: Notes,
    diagnostics: Vec<Diagnostic>,
    occurrences: Vec<Occurrence>,

    procedure_names: FxHashMap<Box<str>, ProcedureId>,
    /// The variables in scope. A struct is here by its first leaf.
    names: FxHashMap<Box<str>, VariableId>,
    declares_on_use: bool,
    owner: Option<ProcedureId>,
    innermost_local: Option<VariableId>,
    /// The values of `main`'s variables while its declarations are read; later sizes may use them.
    initial_values: FxHashMap<VariableId, Int>,
    /// The last procedure in which an error was kept.
    last_faulty: Option<ProcedureId>,
}

impl<'a> Lowerer<'a> {
    fn new(source: &'a str, dialect: Dialect, ints: Width) -> Self {
        Lowerer {
            source,
            dialect,
            ints,
            variables: Cow::Owned(TiVec::new()),
            definitions: Cow::Owned(Definitions::default()),
            leaves_made: 0,
            globals: Vec::new(),
            procedures: TiVec::new(),
            steps: TiVec::new(),
            ancilla_copies: FxHashMap::default(),
            notes: Notes::default(),
            diagnostics: Vec::new(),
            occurrences: Vec::new(),
            procedure_names: FxHashMap::default(),
            names: FxHashMap::default(),
            declares_on_use: false,
            owner: None,
            innermost_local: None,
            initial_values: FxHashMap::default(),
            last_faulty: None,
        }
    }

    /// For a `text` from outside the program. Later variables of `visible` hide earlier ones.
    fn within(program: &'a Program, text: &'a str, visible: &[VariableId]) -> Self {
        let mut lowerer = Lowerer::new(text, program.dialect, program.ints);
        lowerer.variables = Cow::Borrowed(&program.variables);
        lowerer.definitions = Cow::Borrowed(&program.definitions);
        for &id in visible {
            // The leaves of a local struct begin one by one, and it can be named once the last has.
            if program.record_of(id).is_none_or(|record| record.leaves().next_back() == Some(id)) {
                lowerer.names.insert(root_name(&program[id].name).into(), program.head(id));
            }
        }
        lowerer
    }

    /// Past the limit, keeps only each procedure's first error, which says that it cannot run.
    fn report(&mut self, error: Diagnostic) {
        // More are kept than are shown, since some turn out to be echoes of syntax errors.
        const KEPT_ERRORS: usize = 3 * DIAGNOSTICS;
        if self.last_faulty != self.owner || self.diagnostics.len() <= KEPT_ERRORS {
            self.diagnostics.push(error);
        }
        self.last_faulty = self.owner;
    }

    fn error(&mut self, code: Code, range: TextRange, message: impl Into<String>) {
        self.report(Diagnostic::new(code, range, message));
    }

    fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id]
    }

    fn variable_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables.to_mut()[id]
    }

    /// A piece of the source for a message, shortened if it is long.
    fn quote(&self, range: TextRange) -> String {
        wording::quote(self.source, range)
    }

    fn step(&mut self, action: Action, sense: Sense, range: TextRange, spelling: Spelling) -> StepId {
        self.steps.push_and_get_key(Step { action, sense, range, spelling })
    }
}
