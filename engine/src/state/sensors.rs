//! Noticing changes to chosen parts of memory, under whatever name they are made.

use super::location::{Span, Storage};
use fixedbitset::FixedBitSet;

#[derive(Clone, Debug, Default)]
pub(crate) struct Sensors {
    /// What each sensor is on, with its words. One that is on nothing keeps its number.
    placed: Vec<Option<(Storage, Span)>>,
    /// The words that have a sensor. The fast code leaves changing them to the rules.
    pub words: FixedBitSet,
    /// By number.
    pub tripped: FixedBitSet,
}

impl Sensors {
    pub(crate) fn is_empty(&self) -> bool {
        self.placed.is_empty()
    }

    pub(crate) fn place(&mut self, placed: Vec<Option<(Storage, Span)>>) {
        for (_, span) in self.placed.iter().flatten() {
            self.words.remove_range(span.range());
        }
        for (_, span) in placed.iter().flatten() {
            self.words.grow(span.range().end);
            self.words.insert_range(span.range());
        }
        self.tripped.grow(placed.len());
        self.placed = placed;
    }

    /// Notes that an integer or a stack has changed.
    pub(crate) fn trip(&mut self, changed: &Storage) {
        for (number, placed) in self.placed.iter().enumerate() {
            let Some((storage, span)) = placed else { continue };
            let is_tripped = match *changed {
                Storage::Cell(address) | Storage::Stack(address) => span.contains(address),
                Storage::FarCell(array, _) => storage == changed || *storage == Storage::Sparse(array),
                Storage::Array(_) | Storage::Sparse(_) | Storage::StackEntry { .. } => false,
            };
            if is_tripped {
                self.tripped.insert(number);
            }
        }
    }
}
