//! The graphs and the inverse program, for the editors' own views.

use super::*;
use janus_analysis::limits::GRAPH_BLOCKS;
use janus_analysis::{Body, graph};

/// No view can show more blocks.
const DRAWN_BLOCKS: usize = 5_000;

/// The graph JSON of the whole program.
pub(crate) fn json(document: &Document) -> Result<String, String> {
    let program = document.program();
    within(program.blocks().len(), GRAPH_BLOCKS)?;
    Ok(graph::json(program, &program.bodies().collect::<Vec<_>>(), &document.lines))
}

/// The body of the procedure with this name; else of the one at `offset`; else of the entry, or of any.
pub(crate) fn choose<'a>(
    document: &'a Document,
    name: Option<&str>,
    offset: Option<TextSize>,
    inverse: bool,
) -> Option<&'a Body> {
    let program = document.program();
    let chosen =
        name.and_then(|name| program.procedure_named(name)).or_else(|| program.procedure_at(offset?));
    let procedure = chosen.or(program.entry(None).ok()).or(program.procedures().next())?;
    Some(program.body(procedure, inverse && !program[procedure].is_main_body))
}

pub(crate) fn draw(document: &Document, body: &Body, as_text: bool) -> Result<String, String> {
    within(body.labels().count(), if as_text { GRAPH_BLOCKS } else { DRAWN_BLOCKS })?;
    Ok(if as_text { graph::text } else { graph::svg }(document.program(), &[body]))
}

pub(crate) fn inverse(document: &Document) -> Result<String, String> {
    janus_syntax::invert_program(&document.analysis.parse).ok_or_else(|| {
        let error = document
            .analysis
            .diagnostics
            .iter()
            .find(|error| error.is_error() && document.analysis.parse.errors.contains(error));
        let place = error.map(|error| {
            format!(" on line {}: {}", document.line_number(error.range.start()) + 1, error.message)
        });
        format!("The program has a syntax error{}", place.unwrap_or_default())
    })
}

fn within(blocks: usize, limit: usize) -> Result<(), String> {
    if blocks <= limit {
        Ok(())
    } else {
        Err(format!("This graph has {blocks} blocks, more than the limit of {limit}."))
    }
}
