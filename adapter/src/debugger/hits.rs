//! Running into breakpoints.
//!
//! Whether one fires depends only on the configuration, so it stops at the same steps both ways. For that, a hit
//! is counted on arriving at it going forward, and counted off on leaving it going backward.
//!
//! A breakpoint is named here by its position in the debugger's list.

use super::Debugger;
use super::breakpoints::{BreakpointId, Target};
use super::conditions::Expression;
use super::events::{Reason, Speaker};
use janus_engine::{Bounds, Direction, Fault};

/// Whether breakpoints stop and log on a move. They count their hits either way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Breakpoints {
    Heeded,
    Ignored,
}

/// What the machine has come to at the end of a slice.
pub(super) struct Arrival {
    /// The breakpoints that stop here.
    pub hits: Vec<BreakpointId>,
    /// There is a breakpoint here, whether or not it stops.
    pub is_at_breakpoint: bool,
    pub has_sought_change: bool,
}

impl Debugger {
    /// Runs the machine for a few milliseconds at most, and keeps the breakpoints' counts in step with it.
    pub(super) fn run_slice(
        &mut self,
        direction: Direction,
        bounds: Bounds,
        breakpoints: Breakpoints,
    ) -> Result<Arrival, Box<Fault>> {
        let before = self.machine.step_number();
        let left_behind = if direction == Direction::Backward { self.satisfied_here() } else { Vec::new() };
        let result = self.machine.run(direction, bounds);
        self.events.say(Speaker::Program, self.machine.take_output());
        if self.machine.step_number() != before {
            self.last_direction = Some(direction);
            self.handles.expire();
            for position in left_behind {
                self.breakpoints[position].count -= 1;
            }
        }
        result?;
        let (changed, has_sought_change) = self.take_changes();
        let mut hits = self.meet_changes(&changed, direction, breakpoints);
        hits.extend(self.meet_breakpoints(direction, breakpoints));
        Ok(Arrival {
            hits,
            is_at_breakpoint: self.machine.is_at_stop() || !changed.is_empty(),
            has_sought_change,
        })
    }

    /// Counts the arrival at the current edge, and returns the breakpoints that stop here.
    pub(super) fn meet_breakpoints(
        &mut self,
        direction: Direction,
        breakpoints: Breakpoints,
    ) -> Vec<BreakpointId> {
        let mut hits = Vec::new();
        for position in self.satisfied_here() {
            if direction == Direction::Forward {
                self.breakpoints[position].count += 1;
            }
            if breakpoints == Breakpoints::Heeded {
                hits.extend(self.fire(position));
            }
        }
        hits
    }

    /// The reason for a stop at these breakpoints, if there are any.
    pub(super) fn reason_for(&self, hits: &[BreakpointId]) -> Option<Reason> {
        let first = hits.first()?;
        Some(match self.breakpoints.iter().find(|breakpoint| breakpoint.id == *first)?.target {
            Target::Block(_) => Reason::Breakpoint,
            Target::Procedure(_) => Reason::ProcedureBreakpoint,
            Target::Data { .. } => Reason::DataBreakpoint,
        })
    }

    /// The data breakpoints whose places the last step has changed, and whether it changed something sought.
    fn take_changes(&mut self) -> (Vec<usize>, bool) {
        let (mut changed, mut has_sought_change) = (Vec::new(), false);
        for number in self.machine.take_watch_hits() {
            let is_data = |&position: &usize| self.breakpoints[position].target.watch().is_some();
            match (0..self.breakpoints.len()).filter(is_data).nth(number) {
                Some(position) => changed.push(position),
                None => has_sought_change = true,
            }
        }
        (changed, has_sought_change)
    }

    /// Counts the changes that the last step made or undid, and returns the breakpoints that stop for them.
    fn meet_changes(
        &mut self,
        changed: &[usize],
        direction: Direction,
        breakpoints: Breakpoints,
    ) -> Vec<BreakpointId> {
        // A condition is about the new value. Going backward, that is one step ahead.
        let has_condition = changed.iter().any(|&position| self.breakpoints[position].condition.is_some());
        let has_stepped_ahead = direction == Direction::Backward
            && has_condition
            && self.machine.step(Direction::Forward).is_ok();
        let mut hits = Vec::new();
        for &position in changed {
            if self.holds(position) == Ok(false) {
                continue;
            }
            if direction == Direction::Forward {
                self.breakpoints[position].count += 1;
            }
            if breakpoints == Breakpoints::Heeded {
                hits.extend(self.fire(position));
            }
            if direction == Direction::Backward {
                self.breakpoints[position].count -= 1;
            }
        }
        if has_stepped_ahead {
            // A step that has succeeded can be undone.
            _ = self.machine.step(Direction::Backward);
            self.machine.take_watch_hits();
        }
        hits
    }

    /// The breakpoints on the current edge whose conditions hold, or cannot be evaluated.
    fn satisfied_here(&self) -> Vec<usize> {
        if !self.machine.is_at_stop() {
            return Vec::new();
        }
        let is_here =
            |position: usize| self.breakpoints[position].target.edges().contains(&self.machine.edge());
        (0..self.breakpoints.len())
            .filter(|&position| is_here(position) && self.holds(position) != Ok(false))
            .collect()
    }

    fn holds(&self, position: usize) -> Result<bool, String> {
        let breakpoint = &self.breakpoints[position];
        let Some(condition) = &breakpoint.condition else { return Ok(true) };
        let depth = match breakpoint.target {
            // The change may be made in a callee, but the condition has the names of the frame that it was set in.
            Target::Data { depth, .. } => depth.min(self.machine.depth()),
            Target::Block(_) | Target::Procedure(_) => self.machine.depth(),
        };
        let operand = condition.on(self.machine.frame_edge(depth), self)?;
        Ok(!self.integer(&operand, depth)?.is_zero())
    }

    /// Logs, or returns the id of a breakpoint that stops.
    fn fire(&mut self, position: usize) -> Option<BreakpointId> {
        let breakpoint = &self.breakpoints[position];
        if let Err(problem) = self.holds(position) {
            let message = format!("The breakpoint's condition cannot be evaluated here: {problem}\n");
            self.events.say(Speaker::Debugger, message);
            return Some(breakpoint.id);
        }
        // Hits before the step at which it was set are numbered backward from there, the nearest being 1.
        let number = if breakpoint.count > 0 { breakpoint.count } else { 1 - breakpoint.count };
        if breakpoint.hits.is_some_and(|hits| !hits.accepts(number)) {
            return None;
        }
        let Some(template) = &breakpoint.log else { return Some(breakpoint.id) };
        let value = |expression: &Expression| {
            self.render(&*expression.on(self.machine.edge(), self)?, self.machine.depth())
        };
        let message =
            template.fill(|expression| value(expression).unwrap_or_else(|problem| format!("<{problem}>")));
        self.events.say(Speaker::Debugger, message + "\n");
        None
    }
}
