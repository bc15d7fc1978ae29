//! A measure of how long the rules have worked, so that a run can return in time without a clock.

use janus_analysis::Int;
use std::cell::Cell;

/// One unit is about one node of an expression.
#[derive(Clone, Debug, Default)]
pub(crate) struct Effort(Cell<u64>);

impl Effort {
    pub(crate) fn spent(&self) -> u64 {
        self.0.get()
    }

    pub(crate) fn reset(&self) {
        self.0.set(0);
    }

    /// Spends more than any slice of a run has.
    pub(crate) fn exhaust(&self) {
        self.0.set(u64::MAX);
    }

    pub(crate) fn spend(&self, units: usize) {
        self.0.set(self.0.get().saturating_add(units as u64));
    }

    /// Multiplying, dividing and printing take up to the square of a number's length.
    pub(crate) fn spend_on(&self, value: &Int) {
        if value.small().is_none() {
            self.spend(4 + (value.bits() as usize / 512).pow(2));
        }
    }
}
