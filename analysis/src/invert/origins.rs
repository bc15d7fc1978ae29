//! From a piece of the tree to the blocks and the variable that the checker made of it.

use crate::{Action, Analysis, Label, Symbol, VariableId};
use janus_syntax::TextRange;
use janus_syntax::ast;
use rustc_hash::FxHashMap;

/// All labels are those of the bodies as written. Text with an error may have none.
pub(super) struct Origins<'a> {
    analysis: &'a Analysis,
    blocks: FxHashMap<TextRange, Vec<Label>>,
    openings: FxHashMap<VariableId, Label>,
    closings: FxHashMap<VariableId, Label>,
}

impl<'a> Origins<'a> {
    /// Knows the procedures that `range` reaches into.
    pub(super) fn within(analysis: &'a Analysis, range: TextRange) -> Self {
        let program = &analysis.program;
        let mut origins = Origins {
            analysis,
            blocks: FxHashMap::default(),
            openings: FxHashMap::default(),
            closings: FxHashMap::default(),
        };
        let procedures = program.procedures().filter(|&id| program[id].range.intersect(range).is_some());
        for label in procedures.flat_map(|id| program.written_body(id).labels()) {
            origins.blocks.entry(program.range(label)).or_default().push(label);
            if let Action::Local(declaration) = program.action(label) {
                let ends =
                    if program[label].reversed { &mut origins.closings } else { &mut origins.openings };
                ends.insert(declaration.variable, label);
            }
        }
        origins
    }

    /// The blocks that have just this range, in order.
    pub(super) fn blocks(&self, range: TextRange) -> Vec<Label> {
        self.blocks.get(&range).cloned().unwrap_or_default()
    }

    pub(super) fn block(&self, range: TextRange) -> Option<Label> {
        self.blocks.get(&range)?.first().copied()
    }

    pub(super) fn variable(&self, declaration: &ast::Decl) -> Option<VariableId> {
        let start = declaration.name()?.text_range().start();
        let occurrences = &self.analysis.occurrences;
        let found = occurrences.binary_search_by_key(&start, |name| name.range.start()).ok()?;
        match occurrences[found].symbol {
            Symbol::Variable(variable) => Some(variable),
            Symbol::Procedure(_) | Symbol::Struct(_) | Symbol::Field(_) | Symbol::Define(_) => None,
        }
    }

    /// The block that begins the variable of a declaration.
    pub(super) fn opening(&self, declaration: &ast::Decl) -> Option<Label> {
        self.openings.get(&self.variable(declaration)?).copied()
    }

    /// The block that ends the variable of a declaration.
    pub(super) fn closing(&self, declaration: &ast::Decl) -> Option<Label> {
        self.closings.get(&self.variable(declaration)?).copied()
    }
}
