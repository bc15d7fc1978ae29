//! The one labelled program, which hints, graphs, traces, breakpoints and the machine all read.

mod calls;
mod definitions;
mod flow;
mod ids;
mod procedures;
mod records;
mod steps;
mod variables;

pub use definitions::{Define, Element, Field, FieldId, Meaning, Struct, WrittenType};
pub(crate) use definitions::{Definitions, Leaf};
pub use flow::{Block, BlockKind, Branch, Context, Edge};
pub(crate) use ids::{ContextId, StepId};
pub use ids::{DefineId, EdgeId, Label, ProcedureId, StructId, VariableId};
pub(crate) use procedures::Orientation;
pub use procedures::{Body, Compound, Procedure, Role, Statement};
pub use records::Record;
pub(crate) use records::root_name;
pub(crate) use steps::{Sense, Spelling, Step};
pub(crate) use variables::brackets;
pub use variables::{Type, Variable, VariableKind};

use crate::{Declaration, Inspected, Operand};
use janus_syntax::{Diagnostic, Dialect, TextRange, Width};
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

#[derive(Debug)]
pub struct Program {
    pub source: String,
    pub dialect: Dialect,
    pub ints: Width,
    pub(crate) variables: TiVec<VariableId, Variable>,
    /// The store: the globals, or the declarations of `main`.
    pub globals: Vec<Declaration>,
    /// In textual order. The main body of a core program is the first.
    pub(crate) procedures: TiVec<ProcedureId, Procedure>,
    pub(crate) steps: TiVec<StepId, Step>,
    pub(crate) blocks: TiVec<Label, Block>,
    pub(crate) edges: TiVec<EdgeId, Edge>,
    pub(crate) contexts: TiVec<ContextId, Context>,
    /// The `ancilla` parameters, each under the temporary that remembers its first value.
    pub(crate) ancilla_copies: FxHashMap<VariableId, VariableId>,
    pub(crate) definitions: Definitions,
}

impl Program {
    /// Checks an expression or a place from outside the program. Later variables of `visible` hide earlier ones.
    pub fn operand(&self, text: &str, visible: &[VariableId]) -> Result<Operand, Diagnostic> {
        crate::lower::operand(self, text, visible)
    }

    /// The same, where a whole struct will do too.
    #[doc(hidden)]
    pub fn inspect(&self, text: &str, visible: &[VariableId]) -> Result<Inspected, Diagnostic> {
        crate::lower::inspect(self, text, visible)
    }

    /// A piece of the source in backticks, on one line and shortened if it is long.
    pub fn quote(&self, range: TextRange) -> String {
        crate::wording::quote(&self.source, range)
    }
}
