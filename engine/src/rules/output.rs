//! Output: its premise is that the arguments have values.

use super::evaluate::Evaluator;
use crate::fault::Result;
use crate::state::location::Location;
use janus_analysis::{Int, Operand, Piece, Place};

/// A piece of a printed line, evaluated.
pub(crate) enum Printed<'p> {
    Text(&'p str),
    Integer(Int),
    Contents(Location),
    /// `name = value`
    Named(&'p Place, Location),
}

pub(super) fn line<'p>(here: Evaluator, pieces: &'p [Piece]) -> Result<Vec<Printed<'p>>> {
    let mut line = Vec::with_capacity(pieces.len());
    for piece in pieces {
        line.push(match piece {
            Piece::Text(text) => Printed::Text(text),
            Piece::Value(Operand::Value(value)) => Printed::Integer(here.value(value)?),
            Piece::Value(Operand::Place(place)) => Printed::Contents(here.locate(place)?),
            Piece::Named(place) => Printed::Named(place, here.locate(place)?),
        });
    }
    Ok(line)
}
