//! The paper's inverter I, from the checked program to text that does what `uncall` and a backward run do.
//!
//! The text is a copy of the source with its comments. Scopes, widths and labels come from the [`Program`].

mod body;
mod iterate;
mod locals;
mod origins;
mod parameters;
mod statements;
mod writer;

use crate::limits::STRUCT_LEAVES;
use crate::triage::BlockingError;
use crate::{Analysis, BlockKind, Label, Program, VariableId};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Edit, Options, Parse, SyntaxKind, TextRange, clauses};
use origins::Origins;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;
use writer::Writer;

#[derive(Debug)]
pub struct InverseProgram {
    pub text: String,
    /// Each block of each inverse body, in order of label, with its place in `text`.
    pub blocks: Vec<(Label, TextRange)>,
}

/// The program with every body inverted, formatted. The error says where and why there is no such text.
///
/// Each name now stands for the inverse procedure, so `call p` stays `call p`. `read` stays too: the inverse
/// program is given the final tape reversed.
pub fn invert_program(analysis: &Analysis) -> Result<InverseProgram, Diagnostic> {
    let (program, parse) = (&*analysis.program, &analysis.parse);
    let syntax_errors = parse.errors.iter().filter(|error| error.is_error());
    if let Some(error) = syntax_errors.min_by_key(|error| error.range.start()) {
        return Err(error.clone());
    }
    let file = parse.file();
    let mut inverter = Inverter::new(analysis, file.range(), Callees::Inverted);
    if let Some(main_body) = file.main_body() {
        inverter.block(&main_body);
    }
    for procedure in file.procedures() {
        inverter.sizes_as_clauses(&procedure);
        inverter.procedure(&procedure);
    }
    inverter.writer.copy_until(file.range().end());
    let Writer { text: draft, marks, .. } = inverter.writer;

    let options = Options { dialect: Some(program.dialect), ints: Some(program.ints) };
    let draft_parse = janus_syntax::parse(&draft, options);
    let formatted = clauses::inverted(&janus_syntax::format(&draft_parse).unwrap_or(draft), program.dialect);
    let Some(text) = janus_syntax::keep_override(&program.source, formatted) else {
        let reason = "it would be read in another dialect or integer width; \
                      name both in a `// janus:` comment on the first line";
        return Err(no_inverse(TextRange::default(), reason));
    };
    let inverse = crate::analyse(&text, options);
    let mut blocks = moved_marks(marks, &draft_parse, &inverse.parse);
    check_no_new_error(program, &inverse, &blocks)?;

    mark_other_leaves(program, &mut blocks);
    for procedure in program.procedures() {
        let (body, written) = (program.inverse_body(procedure), inverse.program.written_body(procedure));
        blocks.push((body.start, inverse.program.range(written.start)));
        blocks.push((body.stop, inverse.program.range(written.stop)));
    }
    // No `uncall` can run the inverse of a main body, so the paper gives it no labels.
    blocks.retain(|&(label, _)| !program[program[label].procedure].is_main_body);
    blocks.sort_by_key(|&(label, _)| label);
    Ok(InverseProgram { text, blocks })
}

/// The edit that inverts consecutive statements of one block, with their comments. `call` becomes `uncall`.
///
/// They must have no syntax error, and each variable that begins or ends among them must do both.
pub fn invert_statements(analysis: &Analysis, statements: &[ast::Stmt]) -> Result<Edit, Diagnostic> {
    let (Some(first), Some(last)) = (statements.first(), statements.last()) else {
        return Err(no_inverse(TextRange::default(), "there is no statement"));
    };
    for statement in statements {
        check_no_read(statement)?;
    }
    let range = janus_syntax::with_comments(first).cover(janus_syntax::with_comments(last));
    let mut inverter = Inverter::new(analysis, range, Callees::Unchanged);
    inverter.statements(statements);
    inverter.writer.copy_until(range.end());
    Ok(Edit::replace(range, clauses::inverted(&inverter.writer.finish(), analysis.program.dialect)))
}

/// What follows the name in a procedure that does what `uncall` of this one does: its parameters and its body.
pub fn invert_procedure(analysis: &Analysis, procedure: &ast::Procedure) -> Result<String, Diagnostic> {
    check_no_read(procedure)?;
    let Some(name) = procedure.name() else {
        return Err(no_inverse(procedure.range(), "the procedure has no name"));
    };
    let mut inverter = Inverter::new(analysis, procedure.range(), Callees::Unchanged);
    inverter.writer.skip_to(name.text_range().end());
    inverter.procedure(procedure);
    Ok(clauses::inverted(&inverter.writer.text, analysis.program.dialect))
}

struct Inverter<'a> {
    program: &'a Program,
    origins: Origins<'a>,
    callees: Callees,
    writer: Writer<'a>,
    /// The parameters that some call gives an array of unknown rank. Found when first needed.
    given_any_rank: OnceCell<FxHashSet<VariableId>>,
}

/// What the names of procedures stand for where the inverse text will be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Callees {
    Unchanged,
    Inverted,
}

impl<'a> Inverter<'a> {
    fn new(analysis: &'a Analysis, range: TextRange, callees: Callees) -> Self {
        let program = &*analysis.program;
        let writer = Writer::new(&program.source, range.start());
        Inverter {
            program,
            origins: Origins::within(analysis, range),
            callees,
            writer,
            given_any_rank: OnceCell::new(),
        }
    }

    /// Runs `write`, and notes its text as the place of the mirror of `written`.
    fn mirror(&mut self, written: Option<Label>, write: impl FnOnce(&mut Writer)) -> TextRange {
        let range = self.writer.range_of(write);
        if let Some(label) = written {
            self.writer.mark(self.program[label].mirror, range);
        }
        range
    }
}

fn no_inverse(range: TextRange, reason: &str) -> Diagnostic {
    Diagnostic::new(Code::Unsupported, range, format!("the inverse cannot be written as text: {reason}"))
}

fn check_no_read(node: &impl AstNode) -> Result<(), Diagnostic> {
    match node.syntax().descendants().find(|inner| inner.kind() == SyntaxKind::ReadStmt) {
        Some(read) => Err(no_inverse(read.text_range(), "only `uncall` can move the tape of a `read` back")),
        None => Ok(()),
    }
}

/// The checker knows more of a local from its `local` than from its `delocal`, so the inverse can have an error
/// that the program has not. It would then refuse to run, where `uncall` does not.
fn check_no_new_error(
    program: &Program,
    inverse: &Analysis,
    blocks: &[(Label, TextRange)],
) -> Result<(), Diagnostic> {
    for BlockingError { owner, error } in &inverse.blocking {
        let is_old = match owner {
            Some(owner) => program[*owner].has_errors,
            None => !inverse.parse.has_errors(),
        };
        if !is_old {
            let block = blocks.iter().find(|(_, range)| range.contains_inclusive(error.range.start()));
            let range = block.map_or(TextRange::default(), |&(label, _)| program.range(label));
            return Err(no_inverse(range, &format!("there, this would be an error: {}", error.message)));
        }
    }
    Ok(())
}

/// A statement on a struct has a block for each leaf, and the inverter marks only one of them.
fn mark_other_leaves(program: &Program, blocks: &mut Vec<(Label, TextRange)>) {
    let mut is_marked: FxHashSet<Label> = blocks.iter().map(|&(label, _)| label).collect();
    for (marked, range) in blocks.clone() {
        let is_same_statement = |label: &Label| {
            program.range(*label) == program.range(marked)
                && program[*label].reversed == program[marked].reversed
        };
        let before = (0..marked.index()).rev().map(Label::from).take_while(is_same_statement);
        let after =
            (marked.index() + 1..program.blocks().len()).map(Label::from).take_while(is_same_statement);
        for label in before.take(STRUCT_LEAVES).chain(after.take(STRUCT_LEAVES)) {
            if program[label].kind == BlockKind::Statement && is_marked.insert(label) {
                blocks.push((label, range));
            }
        }
    }
}

/// Takes ranges to a text that has the same code, with other white space and comments.
fn moved_marks(marks: Vec<(Label, TextRange)>, from: &Parse, to: &Parse) -> Vec<(Label, TextRange)> {
    let (old_code, new_code) = (code_tokens(from), code_tokens(to));
    let mut moved = Vec::with_capacity(marks.len());
    for (label, range) in marks {
        let first = old_code.partition_point(|token| token.start() < range.start());
        let past = old_code.partition_point(|token| token.end() <= range.end());
        if let Some(tokens) = new_code.get(first..past)
            && let (Some(first), Some(last)) = (tokens.first(), tokens.last())
        {
            moved.push((label, first.cover(*last)));
        }
    }
    moved
}

fn code_tokens(parse: &Parse) -> Vec<TextRange> {
    let tokens = parse.tokens(parse.syntax().text_range());
    tokens.filter(|(kind, _)| !kind.is_trivia()).map(|(_, range)| range).collect()
}
