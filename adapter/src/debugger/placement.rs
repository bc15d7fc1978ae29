//! Which block a place in the source, or a procedure's name, stands for.

use super::Debugger;
use super::breakpoints::Target;
use janus_analysis::{BlockKind, Label};
use janus_syntax::{TextRange, TextSize};

/// Where a breakpoint goes, and the text at which it is shown.
pub(crate) struct Placement {
    pub target: Target,
    pub range: TextRange,
}

#[derive(Clone, Copy)]
pub(crate) struct BreakableBlock {
    pub range: TextRange,
    label: Label,
}

impl Debugger {
    /// The blocks that a breakpoint can be on, in order of position. Of those with one range, only the first.
    pub(crate) fn breakable_blocks(&self) -> Vec<BreakableBlock> {
        let program = self.machine.program();
        let mut blocks = Vec::new();
        for label in program.blocks() {
            if !program[label].inverse && !matches!(program[label].kind, BlockKind::Start | BlockKind::Stop) {
                blocks.push(BreakableBlock { range: program.range(label), label });
            }
        }
        blocks.sort_by_key(|block| block.range.start());
        blocks.dedup_by_key(|block| block.range);
        blocks
    }

    /// The first block on a line, or the one at `column` of it. If none starts on the line, the block that
    /// continues there, or else the next one.
    pub(crate) fn block_at(
        &self,
        blocks: &[BreakableBlock],
        line: TextRange,
        column: Option<TextSize>,
    ) -> Option<Placement> {
        let (earlier, rest) =
            blocks.split_at(blocks.partition_point(|block| block.range.start() < line.start()));
        let (on_line, later) = rest.split_at(rest.partition_point(|block| block.range.start() <= line.end()));
        let at_column = on_line.iter().find(|block| column.is_none_or(|column| column < block.range.end()));
        let continued = earlier.last().filter(|block| block.range.end() > line.start());
        let &BreakableBlock { range, label } = at_column.or(on_line.last()).or(continued).or(later.first())?;
        let program = self.machine.program();
        let edges = program.entrances(label).chain(program.entrances(program[label].mirror));
        Some(Placement { target: Target::Block(edges.collect()), range })
    }

    /// `p` stands for a procedure and its inverse; `call p` and `uncall p` (or `p⁻¹`) for one of them.
    pub(crate) fn procedure_start(&self, text: &str) -> Result<Placement, String> {
        let (text, program) = (text.trim(), self.machine.program());
        let called = text.strip_prefix("call ");
        let uncalled = text.strip_prefix("uncall ").or(text.strip_suffix("⁻¹"));
        let name = called.or(uncalled).unwrap_or(text);
        let procedure =
            program.procedure_named(name.trim()).ok_or_else(|| format!("there is no procedure `{name}`"))?;
        let [written, inverse] =
            [false, true].map(|is_inverse| program.body(procedure, is_inverse).first_edge);
        let edges = match (called, uncalled) {
            (Some(_), _) => vec![written],
            (None, Some(_)) => vec![inverse],
            (None, None) => vec![written, inverse],
        };
        Ok(Placement { target: Target::Procedure(edges), range: program[procedure].name_range })
    }
}
