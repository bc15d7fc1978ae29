//! The calls in progress, by their depth: the entry is at 0.

use super::Debugger;
use janus_analysis::{Label, ProcedureId, VariableId};
use janus_engine::Style;
use std::collections::BTreeSet;

/// A frame's name has to fit on one row.
const ARGUMENT: Style = Style { hexadecimal: false, items: 4, bits: 128 };
const MOST_ARGUMENTS: usize = 8;

impl Debugger {
    /// The block at which a frame stands: for a caller, its call.
    pub(crate) fn frame_block(&self, depth: usize) -> Label {
        self.machine.program()[self.machine.frame_edge(depth)].to
    }

    pub(super) fn frame_procedure(&self, depth: usize) -> ProcedureId {
        self.machine.program()[self.frame_block(depth)].procedure
    }

    /// `fib(n = 3, low = 1, high = 2)`, with `(inverted)` after it in an inverse body.
    pub(crate) fn frame_name(&self, depth: usize) -> String {
        let program = self.machine.program();
        let parameters = program.heads(self.parameters(depth));
        let mut arguments = Vec::new();
        for &parameter in parameters.iter().take(MOST_ARGUMENTS) {
            let value = self.machine.render_part(&self.machine.whole_variable(depth, parameter), ARGUMENT);
            arguments.push(format!("{} = {value}", program.written_name(parameter)));
        }
        if parameters.len() > MOST_ARGUMENTS {
            arguments.push("…".to_owned());
        }
        let block = &program[self.frame_block(depth)];
        let mut name = program[block.procedure].name.to_string();
        if !arguments.is_empty() {
            name += &format!("({})", arguments.join(", "));
        }
        if block.inverse {
            name += " (inverted)";
        }
        name
    }

    /// Whether the name of any frame has values in it.
    pub(crate) fn has_arguments(&self) -> bool {
        (0..=self.machine.depth()).any(|depth| !self.parameters(depth).is_empty())
    }

    /// The names that an expression can use in a frame.
    pub(crate) fn variable_names(&self, depth: usize) -> BTreeSet<&str> {
        let visible = self.machine.visible_variables(self.machine.frame_edge(depth));
        let program = self.machine.program();
        let defines = program.defines().iter().map(|define| &*define.name);
        visible.into_iter().map(|id| program.written_name(id)).chain(defines).collect()
    }

    fn parameters(&self, depth: usize) -> &[VariableId] {
        &self.machine.program()[self.frame_procedure(depth)].parameters
    }
}
