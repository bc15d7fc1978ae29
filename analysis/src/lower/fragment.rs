//! Expressions that stand in a comment of the program, as the clauses of a contract do.

use super::{Inspected, Lowerer};
use crate::{Occurrence, Operand, Program, Type, VariableId, VariableKind};
use janus_syntax::ast;
use janus_syntax::{Diagnostic, TextRange};

/// Its ranges count from the start of its own text.
#[derive(Debug)]
pub struct Fragment {
    pub operand: Result<Operand, Diagnostic>,
    /// More than one if the text is a whole struct. `operand` is then its first leaf, and the others follow.
    pub leaves: usize,
    /// The names that were found, even if there is an error.
    pub occurrences: Vec<Occurrence>,
}

/// Each of `counters` is an `int` that hides the variables of `visible`. Their numbers follow the program's.
impl Program {
    #[doc(hidden)]
    pub fn integer_fragment(&self, text: &str, visible: &[VariableId], counters: &[&str]) -> Fragment {
        self.fragment(text, visible, counters, |lowerer, node| {
            (Operand::Value(lowerer.expression(Some(node.clone()), lowerer.ints)), 1)
        })
    }

    /// A place of any type, or else an integer.
    #[doc(hidden)]
    pub fn operand_fragment(&self, text: &str, visible: &[VariableId], counters: &[&str]) -> Fragment {
        self.fragment(text, visible, counters, |lowerer, node| match lowerer.inspected(node) {
            Inspected::Operand(operand) => (operand, 1),
            Inspected::Record(record) => (Operand::Place(record.leaves[0].clone()), record.leaves.len()),
        })
    }

    fn fragment(
        &self,
        text: &str,
        visible: &[VariableId],
        counters: &[&str],
        lower: fn(&mut Lowerer, &ast::Expr) -> (Operand, usize),
    ) -> Fragment {
        let mut lowerer = Lowerer::within(self, text, visible);
        for &name in counters {
            let id =
                lowerer.add_variable(name, TextRange::default(), VariableKind::Local, Type::Int(self.ints));
            lowerer.names.insert(name.into(), id);
        }
        let mut leaves = 1;
        let operand = janus_syntax::parse_expression(text, self.dialect).and_then(|node| {
            let (operand, count) = lower(&mut lowerer, &node);
            leaves = count;
            lowerer.diagnostics.drain(..).next().map_or(Ok(operand), Err)
        });
        Fragment { operand, leaves, occurrences: lowerer.occurrences }
    }
}
