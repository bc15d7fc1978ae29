//! Breakpoints. Whether one fires depends only on the configuration, so it stops at the same steps both ways.

use super::conditions::{Expression, HitCondition, Template};
use super::*;
use janus_analysis::EdgeId;
use janus_engine::{Style, Watch};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Target {
    /// The edges into a block and into its inverse.
    Block(Vec<EdgeId>),
    /// The first edges of a procedure and of its inverse.
    Procedure(Vec<EdgeId>),
    /// With its name, and the depth of the frame that has that name.
    Data(Watch, String, usize),
}

/// As the user typed them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Conditions {
    pub condition: Option<String>,
    pub hits: Option<String>,
    pub log: Option<String>,
}

/// Whether breakpoints stop and log on a move. They count their hits either way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Breakpoints {
    Heeded,
    Ignored,
}

#[derive(Clone)]
pub(crate) struct Breakpoint {
    pub id: u32,
    pub target: Target,
    /// The console command that set it, if the client did not.
    pub(super) command: Option<String>,
    typed: Conditions,
    condition: Option<Expression>,
    hits: Option<HitCondition>,
    log: Option<Template>,
    /// The hits up to the current step, less those up to the step at which it was set.
    pub(super) count: i64,
}

impl Breakpoint {
    pub(super) fn is_log_point(&self) -> bool {
        self.log.is_some()
    }
}

impl Target {
    fn edges(&self) -> &[EdgeId] {
        if let Target::Block(edges) | Target::Procedure(edges) = self { edges } else { &[] }
    }
}

impl Debugger {
    /// Checks a breakpoint's conditions. One like it that is already set hands on its count.
    pub(crate) fn breakpoint(
        &self,
        id: u32,
        target: Target,
        typed: Conditions,
    ) -> Result<Breakpoint, String> {
        let edges = match &target {
            Target::Data(_, _, depth) => &[self.machine.frame_edge(self.machine.depth().min(*depth))],
            _ => target.edges(),
        };
        let check = |text: &str| Expression::new(text, self, edges);
        let given = |text: &Option<String>| text.clone().filter(|text| !text.trim().is_empty());
        let condition = given(&typed.condition).map(|text| check(&text)).transpose();
        let log = given(&typed.log).map(|text| Template::parse(&text, check)).transpose();
        let old = self
            .breakpoints
            .iter()
            .find(|old| old.target == target && old.typed.condition == typed.condition);
        Ok(Breakpoint {
            id,
            command: None,
            condition: condition.map_err(|problem| format!("in the condition: {problem}"))?,
            hits: given(&typed.hits).map(|text| HitCondition::parse(&text)).transpose()?,
            log: log.map_err(|problem| format!("in the log message: {problem}"))?,
            count: old.map_or(0, |old| old.count),
            target,
            typed,
        })
    }

    /// Removes the breakpoints that `outdated` accepts, and adds `new`.
    pub(crate) fn replace_breakpoints(
        &mut self,
        outdated: impl Fn(&Breakpoint) -> bool,
        new: Vec<Breakpoint>,
    ) {
        self.breakpoints.retain(|breakpoint| !outdated(breakpoint));
        self.breakpoints.extend(new);
        self.arm();
    }

    /// Makes the machine also return after each change of one of these.
    pub(super) fn seek(&mut self, watches: Vec<Watch>) {
        if self.sought != watches {
            self.sought = watches;
            self.arm();
        }
    }

    pub(super) fn arm(&mut self) {
        self.machine
            .set_stops(self.breakpoints.iter().flat_map(|breakpoint| breakpoint.target.edges()).copied());
        let watches = self.watched().map(|(_, watch)| watch).chain(&self.sought).cloned().collect();
        self.machine.set_watches(watches);
    }

    /// The data breakpoints, with their positions among all.
    pub(super) fn watched(&self) -> impl Iterator<Item = (usize, &Watch)> {
        self.breakpoints.iter().enumerate().filter_map(|(position, breakpoint)| match &breakpoint.target {
            Target::Data(watch, ..) => Some((position, watch)),
            _ => None,
        })
    }

    /// The positions of the breakpoints on the current edge whose conditions hold, or cannot be evaluated.
    pub(super) fn satisfied_breakpoints(&self) -> Vec<usize> {
        let is_here = |breakpoint: &Breakpoint| breakpoint.target.edges().contains(&self.machine.edge());
        let holds =
            |&position: &usize| is_here(&self.breakpoints[position]) && self.holds(position).unwrap_or(true);
        if self.machine.is_at_stop() {
            (0..self.breakpoints.len()).filter(holds).collect()
        } else {
            Vec::new()
        }
    }

    fn holds(&self, position: usize) -> Result<bool, String> {
        let breakpoint = &self.breakpoints[position];
        let Some(condition) = &breakpoint.condition else { return Ok(true) };
        // A change may be made in a callee, but the condition has the names of the frame in which it was set.
        let depth = if let Target::Data(_, _, depth) = breakpoint.target { depth } else { usize::MAX }
            .min(self.machine.depth());
        Ok(!self.integer(&*condition.on(self.machine.frame_edge(depth), self)?, depth)?.is_zero())
    }

    /// Counts the arrival at the current edge, and returns the ids of the breakpoints that stop here.
    /// Going backward, a hit is counted off only on leaving it.
    pub(super) fn meet_breakpoints(&mut self, direction: Direction, breakpoints: Breakpoints) -> Vec<u32> {
        let mut hits = Vec::new();
        for position in self.satisfied_breakpoints() {
            self.breakpoints[position].count += i64::from(direction == Direction::Forward);
            if breakpoints == Breakpoints::Heeded {
                hits.extend(self.fire(position));
            }
        }
        hits
    }

    /// Likewise for the watches, by number, that the last step has changed.
    pub(super) fn meet_watches(&mut self, changed: &[usize], breakpoints: Breakpoints) -> Vec<u32> {
        let positions: Vec<usize> =
            changed.iter().filter_map(|&number| Some(self.watched().nth(number)?.0)).collect();
        let is_backward = self.direction == Direction::Backward;
        // A condition is about the new value, so going backward it takes a look one step ahead.
        let looks_ahead =
            is_backward && positions.iter().any(|&position| self.breakpoints[position].condition.is_some());
        let looks_ahead = looks_ahead && self.machine.step(Direction::Forward).is_ok();
        let mut hits = Vec::new();
        for position in positions {
            if self.holds(position).unwrap_or(true) {
                self.breakpoints[position].count += i64::from(!is_backward);
                if breakpoints == Breakpoints::Heeded {
                    hits.extend(self.fire(position));
                }
                self.breakpoints[position].count -= i64::from(is_backward);
            }
        }
        if looks_ahead {
            _ = self.machine.step(Direction::Backward);
            self.machine.take_watch_hits();
        }
        hits
    }

    /// Logs, or returns the id of a breakpoint that stops.
    fn fire(&mut self, position: usize) -> Option<u32> {
        let (breakpoint, id) = (&self.breakpoints[position], self.breakpoints[position].id);
        if let Err(problem) = self.holds(position) {
            self.say(Event::Message(format!(
                "The breakpoint's condition cannot be evaluated here: {problem}\n"
            )));
            return Some(id);
        }
        // Hits before the step at which it was set are numbered from there backwards.
        let number = if breakpoint.count > 0 { breakpoint.count } else { 1 - breakpoint.count };
        breakpoint.hits.is_none_or(|hits| hits.accepts(number)).then_some(())?;
        let Some(template) = &breakpoint.log else { return Some(id) };
        let value = |expression: &Expression| {
            self.render(&*expression.on(self.machine.edge(), self)?, self.machine.depth())
        };
        let message =
            template.fill(|expression| value(expression).unwrap_or_else(|problem| format!("<{problem}>")));
        self.say(Event::Message(message + "\n"));
        None
    }

    pub(super) fn reason_for(&self, hits: &[u32]) -> Option<Reason> {
        let first = self.breakpoints.iter().find(|breakpoint| hits.first() == Some(&breakpoint.id))?;
        Some(match first.target {
            Target::Block(_) => Reason::Breakpoint,
            Target::Procedure(_) => Reason::ProcedureBreakpoint,
            Target::Data(..) => Reason::DataBreakpoint,
        })
    }

    pub(super) fn describe_changes(&self, hits: &[u32]) -> String {
        let (program, label) = (self.machine.program(), self.machine.block_ahead(self.direction.opposite()));
        let changes = self.breakpoints.iter().filter_map(|breakpoint| match &breakpoint.target {
            Target::Data(watch, name, _) if hits.contains(&breakpoint.id) => {
                Some(match self.machine.watched_location(watch) {
                    Some(location) => {
                        format!("`{name}` (now {})", self.machine.render(&location, Style::BRIEF))
                    }
                    None => format!("`{name}`"),
                })
            }
            _ => None,
        });
        let verb = if self.direction == Direction::Forward { "has changed" } else { "is about to change" };
        let changes = changes.collect::<Vec<_>>().join(" and ");
        format!("`{}` on line {} {verb} {changes}.", program.text(label), self.line_of(program.range(label)))
    }
}
