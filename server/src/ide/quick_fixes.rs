//! The fixes that need more of the program than their diagnostic has seen. The others come with it.

mod add_parameter;
mod create_procedure;
mod declare_variable;
mod move_declaration;
mod undeclared;

use super::Document;
use janus_syntax::{Code, Diagnostic, Fix};
use undeclared::Undeclared;

/// All fixes of a diagnostic, before the gate.
pub(super) fn candidates(document: &Document, diagnostic: &Diagnostic) -> Vec<Fix> {
    let mut fixes = diagnostic.fixes.clone();
    match diagnostic.code {
        Code::UndeclaredVariable => {
            if let Some(variable) = Undeclared::at(document, diagnostic.range) {
                fixes.extend(declare_variable::fix(document, &variable));
                fixes.extend(add_parameter::fix(document, &variable));
            }
        }
        Code::UndefinedProcedure => fixes.extend(create_procedure::fix(document, diagnostic.range)),
        Code::MisplacedDeclaration => fixes.extend(move_declaration::fix(document, diagnostic.range)),
        _ => {}
    }
    fixes
}
