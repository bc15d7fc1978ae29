//! Variables and their types.

use super::{EdgeId, ProcedureId, Program, VariableId};
use janus_syntax::{TextRange, Width};

#[derive(Clone, Debug)]
pub struct Variable {
    /// For a leaf of a struct, its path: `route.points.x`.
    pub name: Box<str>,
    pub kind: VariableKind,
    pub ty: Type,
    pub constant: bool,
    /// Its name where it is declared or, in core, first used.
    pub range: TextRange,
    /// Where its name can be used.
    pub scope: TextRange,
    pub owner: Option<ProcedureId>,
    /// For a local, the innermost local that was open before it.
    pub outer: Option<VariableId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    /// Also a declaration of `main`.
    Global,
    Parameter,
    Local,
    /// A local that has no name in the text.
    Temporary,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Int(Width),
    /// `sizes` has the sizes known before running. A parameter without any takes any rank.
    Array {
        cell: Width,
        sizes: Box<[Option<u64>]>,
        any_rank: bool,
    },
    /// A core array, which has a cell for every integer.
    Sparse(Width),
    Stack,
}

impl Program {
    /// The parameters and then the live locals on an edge, outermost first.
    pub fn locals(&self, edge: EdgeId) -> Vec<VariableId> {
        let mut locals: Vec<_> =
            std::iter::successors(self[edge].local, |&local| self[local].outer).collect();
        let procedure = self[self[edge].to].procedure;
        locals.extend(self[procedure].parameters.iter().rev());
        locals.reverse();
        locals
    }

    /// The `ancilla` parameter whose first value this temporary remembers.
    #[doc(hidden)]
    pub fn ancilla_of(&self, copy: VariableId) -> Option<VariableId> {
        self.ancilla_copies.get(&copy).copied()
    }

    /// The variable as a declaration would give it: `int a[3]`. For a leaf of a struct, that of the whole.
    pub fn signature(&self, variable: VariableId) -> String {
        let qualifier = if self[variable].constant { "constant " } else { "" };
        format!("{qualifier}{}", self.declare(&self.written_type(variable), self.written_name(variable)))
    }
}

impl Type {
    /// The width of the integer, or of the cells. A stack holds integers of any size.
    pub fn width(&self) -> Width {
        match self {
            Type::Int(width) | Type::Array { cell: width, .. } | Type::Sparse(width) => *width,
            Type::Stack => Width::Unbounded,
        }
    }

    /// `name` declared with this type, in a program whose `int` is `ints`.
    pub fn declare(&self, name: &str, ints: Width) -> String {
        let keyword = if self.width() == ints { "int".to_owned() } else { self.width().to_string() };
        match self {
            Type::Int(_) => format!("{keyword} {name}"),
            Type::Array { sizes, .. } => format!("{keyword} {name}{}", brackets(sizes)),
            Type::Sparse(_) => format!("{keyword} {name}[]"),
            Type::Stack => format!("stack {name}"),
        }
    }
}

/// `[2][]`
pub(crate) fn brackets(sizes: &[Option<u64>]) -> String {
    sizes.iter().map(|size| size.map_or("[]".to_owned(), |size| format!("[{size}]"))).collect()
}
