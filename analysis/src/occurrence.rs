//! Where names stand in the text, and what they mean there.

use crate::{DefineId, FieldId, ProcedureId, StructId, VariableId};
use janus_syntax::TextRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub range: TextRange,
    pub symbol: Symbol,
    pub access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// For a variable that is a struct, its first leaf.
    Variable(VariableId),
    Procedure(ProcedureId),
    Struct(StructId),
    Field(FieldId),
    Define(DefineId),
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
