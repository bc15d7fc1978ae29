//! Which block a place in the source, or a procedure's name, stands for.

use super::*;
use janus_analysis::{BlockKind, Label};
use janus_syntax::{TextRange, TextSize};

impl Debugger {
    /// The blocks that a breakpoint can be on, in order of position. Of those with one range, only the first.
    pub(crate) fn breakable_blocks(&self) -> Vec<(TextRange, Label)> {
        let program = self.machine.program();
        let is_written = |&label: &Label| {
            !program[label].inverse && !matches!(program[label].kind, BlockKind::Start | BlockKind::Stop)
        };
        let mut blocks: Vec<_> =
            program.blocks().filter(is_written).map(|label| (program.range(label), label)).collect();
        blocks.sort_by_key(|(range, _)| range.start());
        blocks.dedup_by_key(|(range, _)| *range);
        blocks
    }

    /// The first block on a line, or the one at `column` of it; on a line without any, the next.
    pub(crate) fn block_at(
        &self,
        blocks: &[(TextRange, Label)],
        line: TextRange,
        column: Option<TextSize>,
    ) -> Option<(TextRange, Target)> {
        let first = blocks.partition_point(|(range, _)| range.start() < line.start());
        let on_line =
            &blocks[first..first + blocks[first..].partition_point(|(range, _)| range.start() <= line.end())];
        let continued = blocks[..first].last().filter(|(range, _)| range.end() > line.start());
        let chosen = on_line.iter().find(|(range, _)| column.is_none_or(|column| column < range.end()));
        let &(range, label) = chosen.or(on_line.last()).or(continued).or(blocks.get(first))?;
        let program = self.machine.program();
        Some((
            range,
            Target::Block(
                [label, program[label].mirror]
                    .into_iter()
                    .flat_map(|block| program.entrances(block))
                    .collect(),
            ),
        ))
    }

    /// `p` stands for a procedure and its inverse; `call p` and `uncall p` (or `p⁻¹`) for one of them.
    pub(crate) fn procedure_start(&self, name: &str) -> Result<(TextRange, Target), String> {
        let (name, program) = (name.trim(), self.machine.program());
        let (name, inverses): (&str, &[bool]) =
            match (name.strip_prefix("call "), name.strip_prefix("uncall ").or(name.strip_suffix("⁻¹"))) {
                (Some(name), _) => (name, &[false]),
                (_, Some(name)) => (name, &[true]),
                _ => (name, &[false, true]),
            };
        let procedure =
            program.procedure_named(name.trim()).ok_or_else(|| format!("there is no procedure `{name}`"))?;
        let edges = inverses.iter().map(|&inverse| program.body(procedure, inverse).first_edge);
        Ok((program[procedure].name_range, Target::Procedure(edges.collect())))
    }
}
