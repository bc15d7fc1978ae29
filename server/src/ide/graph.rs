//! The graphs, for the editors' own views.

use super::Document;
use janus_analysis::limits::GRAPH_BLOCKS;
use janus_analysis::{Body, ProcedureId, graph};
use janus_syntax::TextSize;

/// No view can show more blocks.
const DRAWN_BLOCKS: usize = 5_000;

/// The graph JSON of the whole program.
pub(crate) fn json(document: &Document) -> Result<String, String> {
    let program = document.program();
    check_size(program.blocks().len(), GRAPH_BLOCKS)?;
    Ok(graph::json(program, &program.bodies().collect::<Vec<_>>(), &document.lines))
}

/// The procedure with this name; else the one at `offset`; else the entry, or any.
pub(crate) fn choose(
    document: &Document,
    name: Option<&str>,
    offset: Option<TextSize>,
) -> Option<ProcedureId> {
    let program = document.program();
    let named = name.and_then(|name| program.procedure_named(name));
    let pointed_at = offset.and_then(|offset| program.procedure_at(offset));
    named.or(pointed_at).or(program.entry(None).ok()).or(program.procedures().next())
}

pub(crate) fn svg(document: &Document, body: &Body) -> Result<String, String> {
    check_size(body.labels().count(), DRAWN_BLOCKS)?;
    Ok(graph::svg(document.program(), &[body]))
}

pub(crate) fn text(document: &Document, body: &Body) -> Result<String, String> {
    check_size(body.labels().count(), GRAPH_BLOCKS)?;
    Ok(graph::text(document.program(), &[body]))
}

fn check_size(blocks: usize, limit: usize) -> Result<(), String> {
    if blocks > limit {
        return Err(format!("This graph has {blocks} blocks, more than the limit of {limit}."));
    }
    Ok(())
}
