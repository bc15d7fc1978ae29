//! What a variable is, and what a procedure touches.

use super::Section;
use crate::ide::{Document, clauses};
use janus_analysis::{Access, Body, ProcedureId, Program, Symbol, VariableId, VariableKind};
use janus_syntax::Dialect;
use std::collections::BTreeSet;

const LISTED_NAMES: usize = 40;

pub(super) fn variable(document: &Document, id: VariableId) -> Vec<Section> {
    let (program, variable) = (document.program(), &document.program()[id]);
    let role = match (variable.kind, variable.owner) {
        (VariableKind::Parameter, Some(owner)) => {
            format!("Parameter of {}, passed by reference.", program[owner].name)
        }
        (VariableKind::Global, Some(_)) => "Variable of main, and so part of the store.".to_owned(),
        (VariableKind::Global, None) => "Global variable.".to_owned(),
        (VariableKind::Parameter | VariableKind::Local | VariableKind::Temporary, _) => {
            "Local variable.".to_owned()
        }
    };
    let mut sections = vec![Section::Code(program.signature(id)), Section::Text(role)];
    // A core variable has no declaration, and the comments by a parameter are the procedure's.
    if program.dialect != Dialect::Core && variable.kind != VariableKind::Parameter {
        sections.extend(document.documentation(variable.range).map(Section::Text));
    }
    sections
}

pub(super) fn procedure(document: &Document, id: ProcedureId) -> Vec<Section> {
    let program = document.program();
    let touched =
        if document.is_extended_main(id) { named_in_main(document, id) } else { effects(document, id) };
    let labels = |body: &Body| format!("ℓ{}–ℓ{}", body.start, body.stop);
    let (written, inverse) = (labels(program.body(id, false)), labels(program.body(id, true)));

    let mut header = String::new();
    for clause in clauses::above(&document.contracts, id) {
        header += &format!("{}\n", document.text()[clause.comment].trim_end());
    }
    let mut sections = vec![Section::Code(format!("{header}procedure {}", document.signature(id)))];
    sections.extend(document.documentation(program[id].name_range).map(Section::Text));
    sections.push(Section::Text(format!("Reads: {}", list(program, &touched.read))));
    sections.push(Section::Text(format!("Changes: {}", list(program, &touched.changed))));
    sections.push(Section::Text(format!("Labels {written}; inverted, {inverse}")));
    sections
}

/// Variables that outlive a call of the procedure.
#[derive(Default)]
struct Touched {
    read: BTreeSet<VariableId>,
    changed: BTreeSet<VariableId>,
}

fn effects(document: &Document, id: ProcedureId) -> Touched {
    let (program, effects) = (document.program(), &document.analysis.effects);
    let globals = program.globals.iter().map(|global| global.variable);
    let mut touched = Touched::default();
    for variable in program[id].parameters.iter().copied().chain(globals) {
        if effects.reads(program, id, variable) {
            touched.read.insert(variable);
        }
        if effects.changes(program, id, variable) {
            touched.changed.insert(variable);
        }
    }
    touched
}

/// Effects are only what a caller sees, and `main` has none.
fn named_in_main(document: &Document, main: ProcedureId) -> Touched {
    let program = document.program();
    let mut touched = Touched::default();
    for name in document.occurrences_in(program[main].range) {
        let Symbol::Variable(variable) = name.symbol else { continue };
        if program[variable].kind != VariableKind::Global {
            continue;
        }
        if name.access == Access::Read {
            touched.read.insert(variable);
        } else if name.access == Access::Write {
            touched.changed.insert(variable);
        }
    }
    touched
}

fn list(program: &Program, variables: &BTreeSet<VariableId>) -> String {
    if variables.is_empty() {
        return "nothing".to_owned();
    }
    let mut names: Vec<&str> = variables.iter().take(LISTED_NAMES).map(|&id| &*program[id].name).collect();
    if variables.len() > LISTED_NAMES {
        names.push("…");
    }
    names.join(", ")
}
