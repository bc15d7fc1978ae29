//! What the lowering meets and the lints look at. The program cannot tell them, since it leaves out the
//! expressions of a statement that has an error, and has those of an `iterate` several times.

use super::Iteration;
use crate::Int;
use janus_syntax::{TextRange, Width, ast};

#[derive(Default)]
pub(crate) struct Notes {
    pub iterations: Vec<Iteration>,
    /// Each operation that has another as an operand, without brackets around it.
    pub nested_operations: Vec<ast::BinaryExpr>,
    /// The literals that may need more than 31 bits.
    pub long_literals: Vec<ast::Literal>,
    /// Those compared in another width than that of `int`.
    pub compared_literals: Vec<ComparedLiteral>,
}

pub(crate) struct ComparedLiteral {
    pub range: TextRange,
    pub value: Int,
    pub width: Width,
}
