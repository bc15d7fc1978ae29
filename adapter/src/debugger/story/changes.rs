//! The changes of a story, thinned out when there are too many.
//!
//! The run is cut into periods of equal length, which doubles whenever the list is full. Only a crowded period
//! loses changes, so the rare ones stay even where the same value changes very often elsewhere.

use janus_analysis::Label;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

const MOST_CHANGES: usize = 2_000;
/// A crowded period keeps its first, lowest, highest and last value.
const KEPT_IN_A_PERIOD: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Change {
    /// The configuration just after the change.
    pub step: i64,
    /// The block that made it.
    pub label: Label,
    /// Nothing once a local has ended.
    pub value: Option<String>,
}

impl Change {
    /// The number to plot for a value. Arrays, stacks and integers beyond the range of a float have none.
    pub(crate) fn number_of(value: Option<&str>) -> Option<f64> {
        let number: f64 = value?.parse().ok()?;
        if number.is_finite() { Some(number) } else { None }
    }
}

#[derive(Default)]
pub(super) struct Changes {
    by_step: BTreeMap<i64, Change>,
    /// A period has `1 << period_bits` steps.
    period_bits: u32,
}

impl Changes {
    pub(super) fn add(&mut self, change: Change) {
        self.by_step.insert(change.step, change);
        while self.by_step.len() > MOST_CHANGES {
            self.period_bits += 1;
            self.thin_out();
        }
    }

    pub(super) fn is_sampled(&self) -> bool {
        self.period_bits > 0
    }

    pub(super) fn into_list(self) -> Vec<Change> {
        self.by_step.into_values().collect()
    }

    /// The period of `step`, if it has room for only one more change.
    pub(super) fn crowded_period(&self, step: i64) -> Option<RangeInclusive<i64>> {
        let first = step >> self.period_bits << self.period_bits;
        let period = first..=first + ((1 << self.period_bits) - 1);
        let count = self.by_step.range(period.clone()).take(KEPT_IN_A_PERIOD).count();
        if count + 1 >= KEPT_IN_A_PERIOD { Some(period) } else { None }
    }

    fn thin_out(&mut self) {
        let all: Vec<Change> = std::mem::take(&mut self.by_step).into_values().collect();
        let bits = self.period_bits;
        for period in all.chunk_by(|a, b| a.step >> bits == b.step >> bits) {
            for change in outline(period) {
                self.by_step.insert(change.step, change.clone());
            }
        }
    }
}

/// The changes that stand for a period in a plot. One may be listed twice.
fn outline(period: &[Change]) -> Vec<&Change> {
    match period {
        [first, between @ .., last] if period.len() > KEPT_IN_A_PERIOD => {
            let height = |change: &Change| Change::number_of(change.value.as_deref()).unwrap_or(0.0);
            let lowest = between.iter().min_by(|a, b| height(a).total_cmp(&height(b)));
            let highest = between.iter().max_by(|a, b| height(a).total_cmp(&height(b)));
            [first, last].into_iter().chain(lowest).chain(highest).collect()
        }
        _ => period.iter().collect(),
    }
}
