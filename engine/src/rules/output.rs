//! Output: its premise is that the arguments have values.

use super::evaluate::Evaluator;
use crate::fault::Result;
use crate::state::location::Location;
use janus_analysis::{Int, Operand, Piece, Place, RecordPlace};

/// A piece of a printed line, evaluated.
pub(crate) enum Printed<'p> {
    Text(&'p str),
    Integer(Int),
    Contents(Location),
    /// `name = value`
    Named(&'p Place, Location),
    /// With the location of each leaf.
    NamedRecord(&'p RecordPlace, Vec<Location>),
    Characters(Location),
}

pub(super) fn line<'p>(here: Evaluator, pieces: &'p [Piece]) -> Result<Vec<Printed<'p>>> {
    let mut line = Vec::with_capacity(pieces.len());
    for piece in pieces {
        line.push(match piece {
            Piece::Text(text) => Printed::Text(text),
            Piece::Value(Operand::Value(value)) => Printed::Integer(here.value(value)?),
            Piece::Value(Operand::Place(place)) => Printed::Contents(here.locate(place)?),
            Piece::Truth(value) => Printed::Text(if here.is_true(value)? { "true" } else { "false" }),
            Piece::Characters(place) => Printed::Characters(here.locate(place)?),
            Piece::NamedRecord(record) => Printed::NamedRecord(record, here.locate_all(&record.leaves)?),
            Piece::Named(place) => Printed::Named(place, here.locate(place)?),
        });
    }
    Ok(line)
}
