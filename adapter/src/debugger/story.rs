//! The story of a value: each step that changes it, with the statement and the new value.
//!
//! Nothing is recorded while debugging. Two copies of the debugger set out from the current step, one in each
//! direction, and only the bounded answer is kept.

mod changes;
mod scan;

pub(crate) use changes::Change;

use super::Debugger;
use super::expressions::Named;
use changes::Changes;
use janus_engine::Direction;
use scan::{Home, Scan};
use std::collections::BTreeSet;

/// The changes that the console lists at each end of a long story.
const LISTED_AT_EACH_END: usize = 50;

/// A story that is being looked for.
pub(crate) struct StorySearch {
    name: String,
    backward: Scan,
    forward: Scan,
    changes: Changes,
}

#[derive(Debug)]
pub(crate) struct Story {
    pub name: String,
    /// The steps that were looked at.
    pub first: i64,
    pub last: i64,
    pub first_value: Option<String>,
    pub changes: Vec<Change>,
    /// The steps at which the breakpoints stop.
    pub stops: BTreeSet<i64>,
    /// The run ends, or is stuck, at `first` and at `last`.
    pub is_complete: bool,
    pub is_sampled: bool,
    pub is_cancelled: bool,
    pub has_all_stops: bool,
}

impl StorySearch {
    pub(crate) fn new(debugger: &Debugger, place: &Named) -> StorySearch {
        let (watch, name) = debugger.watch_of(place);
        let home = Home::of(debugger, place);
        StorySearch {
            name,
            backward: Scan::new(debugger, watch.clone(), home, Direction::Backward),
            forward: Scan::new(debugger, watch, home, Direction::Forward),
            changes: Changes::default(),
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn is_done(&self) -> bool {
        self.backward.is_done() && self.forward.is_done()
    }

    /// Searches for a few milliseconds at most. The directions take turns, as either may be endless.
    pub(crate) fn advance(&mut self) {
        self.backward.advance(&mut self.changes);
        self.forward.advance(&mut self.changes);
    }

    /// The furthest step that has been looked at.
    pub(crate) fn reach(&self, direction: Direction) -> i64 {
        match direction {
            Direction::Forward => self.forward.reach(),
            Direction::Backward => self.backward.reach(),
        }
    }

    /// The step at which the search is working.
    pub(crate) fn step(&self) -> i64 {
        if self.forward.is_done() { self.backward.reach() } else { self.forward.reach() }
    }

    /// What has been found so far.
    pub(crate) fn finish(self) -> Story {
        let (first, last) = (self.backward.reach(), self.forward.reach());
        let stops = self.backward.stops().union(self.forward.stops());
        Story {
            first,
            last,
            first_value: self.backward.value_at_reach(),
            stops: stops.copied().filter(|step| (first..=last).contains(step)).collect(),
            is_complete: self.backward.has_met_the_end() && self.forward.has_met_the_end(),
            is_sampled: self.changes.is_sampled(),
            is_cancelled: !self.is_done(),
            has_all_stops: self.backward.has_all_stops() && self.forward.has_all_stops(),
            changes: self.changes.into_list(),
            name: self.name,
        }
    }
}

/// A value of a story in words. Nothing stands for a local that is not alive.
pub(crate) fn value_text(value: Option<&str>) -> &str {
    value.unwrap_or("not alive")
}

impl Debugger {
    /// The story as the console shows it.
    pub(crate) fn tell(&self, story: &Story) -> String {
        let Story { name, first, last, changes, .. } = story;
        let count = match changes.len() {
            count if story.is_sampled => format!("changes very often; {count} changes were sampled"),
            0 => "does not change".to_owned(),
            1 => "changes once".to_owned(),
            count => format!("changes {count} times"),
        };
        let mut lines = vec![format!("From step {first} to step {last}, `{name}` {count}.")];
        lines.push(format!("step {first}: {}", value_text(story.first_value.as_deref())));
        let describe = |change: &Change| {
            format!(
                "step {}: {}, by {}",
                change.step,
                value_text(change.value.as_deref()),
                self.cite(change.label)
            )
        };
        if changes.len() <= 2 * LISTED_AT_EACH_END {
            lines.extend(changes.iter().map(describe));
        } else {
            lines.extend(changes[..LISTED_AT_EACH_END].iter().map(describe));
            lines.push(format!("… {} more …", changes.len() - 2 * LISTED_AT_EACH_END));
            lines.extend(changes[changes.len() - LISTED_AT_EACH_END..].iter().map(describe));
        }
        if !story.is_complete {
            lines.push("The run goes on beyond these steps.".to_owned());
        }
        lines.join("\n")
    }
}
