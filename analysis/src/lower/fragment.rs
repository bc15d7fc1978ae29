//! Expressions that stand in a comment of the program, as the clauses of a contract do.

use super::Lowerer;
use crate::{Occurrence, Operand, Program, Type, VariableId, VariableKind};
use janus_syntax::ast;
use janus_syntax::{Diagnostic, TextRange};
use std::borrow::Cow;

/// Its ranges count from the start of its own text.
#[derive(Debug)]
pub struct Fragment {
    pub operand: Result<Operand, Diagnostic>,
    /// The names that were found, even if there is an error.
    pub occurrences: Vec<Occurrence>,
}

/// Each of `counters` is an `int` that hides the variables of `visible`. Their numbers follow the program's.
impl Program {
    #[doc(hidden)]
    pub fn integer_fragment(&self, text: &str, visible: &[VariableId], counters: &[&str]) -> Fragment {
        self.fragment(text, visible, counters, |lowerer, node| {
            Operand::Value(lowerer.expression(Some(node.clone()), lowerer.ints))
        })
    }

    /// A place of any type, or else an integer.
    #[doc(hidden)]
    pub fn operand_fragment(&self, text: &str, visible: &[VariableId], counters: &[&str]) -> Fragment {
        self.fragment(text, visible, counters, |lowerer, node| lowerer.operand(node))
    }

    fn fragment(
        &self,
        text: &str,
        visible: &[VariableId],
        counters: &[&str],
        lower: fn(&mut Lowerer, &ast::Expr) -> Operand,
    ) -> Fragment {
        let mut lowerer = Lowerer::new(text, self.dialect, self.ints);
        lowerer.variables = Cow::Borrowed(&self.variables);
        lowerer.names = visible.iter().map(|&id| (self[id].name.clone(), id)).collect();
        for &name in counters {
            let id =
                lowerer.add_variable(name, TextRange::default(), VariableKind::Local, Type::Int(self.ints));
            lowerer.names.insert(name.into(), id);
        }
        let operand = janus_syntax::parse_expression(text, self.dialect).and_then(|node| {
            let operand = lower(&mut lowerer, &node);
            lowerer.diagnostics.drain(..).next().map_or(Ok(operand), Err)
        });
        Fragment { operand, occurrences: lowerer.occurrences }
    }
}
