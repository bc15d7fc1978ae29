//! What a variable is, and what a procedure touches.

use super::Section;
use crate::ide::{Document, clauses};
use janus_analysis::{
    Access, Body, DefineId, FieldId, Meaning, ProcedureId, Program, StructId, Symbol, VariableId,
    VariableKind,
};
use janus_syntax::{Dialect, SyntaxKind, SyntaxToken};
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

pub(super) fn structure(document: &Document, id: StructId) -> Vec<Section> {
    let (program, structure) = (document.program(), &document.program()[id]);
    let mut fields: Vec<String> = structure
        .fields
        .iter()
        .take(LISTED_NAMES)
        .map(|field| program.declare(&field.ty, &field.name))
        .collect();
    if structure.fields.len() > LISTED_NAMES {
        fields.push("…".to_owned());
    }
    let mut sections = vec![Section::Code(format!("struct {} {{ {} }}", structure.name, fields.join(", ")))];
    sections.extend(document.documentation(structure.name_range).map(Section::Text));
    sections
}

pub(super) fn field(document: &Document, id: FieldId) -> Vec<Section> {
    let (program, field) = (document.program(), &document.program()[id]);
    let structure = &program[id.structure];
    let mut sections = vec![
        Section::Code(program.declare(&field.ty, &field.name)),
        Section::Text(format!("Field of {}.", structure.name)),
    ];
    // On the first line, the comments are the struct's.
    if document.line_number(field.name_range.start()) > document.line_number(structure.range.start()) {
        sections.extend(document.documentation(field.name_range).map(Section::Text));
    }
    sections
}

pub(super) fn define(document: &Document, id: DefineId) -> Vec<Section> {
    let define = &document.program()[id];
    let text = &document.text()[define.range];
    let mut sections = vec![Section::Code(text.to_owned())];
    if let Meaning::Integer { value, .. } = &define.meaning
        && !text.split_whitespace().skip(2).eq([&*value.abbreviated()])
    {
        sections.push(Section::Text(format!("Its value is {}.", value.abbreviated())));
    }
    sections.extend(document.documentation(define.name_range).map(Section::Text));
    sections
}

pub(super) fn built_in_type(token: &SyntaxToken) -> Vec<Section> {
    let text = match token.text() {
        _ if token.kind() != SyntaxKind::TypeName => return Vec::new(),
        "bool" => "false or true, which are 0 and 1. Only ^= and <=> change it.",
        "char" | "string" => "A code from 0 to 255. An array of them holds a string, with a closing zero.",
        _ => return Vec::new(),
    };
    vec![Section::Text(text.to_owned())]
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
    let mut names: Vec<&str> = variables.iter().map(|&id| program.written_name(id)).collect();
    names.dedup();
    if names.len() > LISTED_NAMES {
        names.truncate(LISTED_NAMES);
        names.push("…");
    }
    names.join(", ")
}
