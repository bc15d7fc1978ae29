//! The breakpoints that are set, and telling the machine where to return for them.

use super::Debugger;
use super::command::Command;
use super::conditions::{Expression, HitCondition, Template};
use janus_analysis::{EdgeId, Expr};
use janus_engine::Watch;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct BreakpointId(pub u32);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Target {
    /// The edges into a block and into its mirror.
    Block(Vec<EdgeId>),
    /// The first edges of a procedure and of its inverse.
    Procedure(Vec<EdgeId>),
    /// What `name` stood for in the frame at `depth`.
    Data { watch: Watch, name: String, depth: usize },
}

/// As the user typed them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Conditions {
    pub condition: Option<String>,
    pub hits: Option<String>,
    pub log: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Breakpoint {
    pub id: BreakpointId,
    pub target: Target,
    /// The console command that set it, if the client did not.
    pub(super) command: Option<Command>,
    pub(super) condition: Option<Expression>,
    pub(super) hits: Option<HitCondition>,
    pub(super) log: Option<Template>,
    /// The hits between the step at which it was set and the current one. Negative before that step.
    pub(super) count: i64,
}

impl Target {
    pub(super) fn edges(&self) -> &[EdgeId] {
        match self {
            Target::Block(edges) | Target::Procedure(edges) => edges,
            Target::Data { .. } => &[],
        }
    }

    pub(super) fn watch(&self) -> Option<&Watch> {
        match self {
            Target::Data { watch, .. } => Some(watch),
            Target::Block(_) | Target::Procedure(_) => None,
        }
    }

    /// It watches a local, and so means nothing in another run.
    pub(crate) fn is_local(&self) -> bool {
        self.watch().is_some_and(Watch::is_local)
    }
}

impl Debugger {
    /// Checks a breakpoint's conditions. If one like it is already set, the new one goes on from its count.
    pub(crate) fn breakpoint(
        &self,
        id: BreakpointId,
        target: Target,
        typed: &Conditions,
    ) -> Result<Breakpoint, String> {
        let edges = match &target {
            Target::Data { depth, .. } => &[self.machine.frame_edge(self.machine.depth().min(*depth))],
            Target::Block(edges) | Target::Procedure(edges) => &edges[..],
        };
        let check = |text: &str| Expression::new(text, self, edges);
        let condition = unless_blank(&typed.condition).map(check).transpose();
        let condition = condition.map_err(|problem| format!("in the condition: {problem}"))?;
        let hits = unless_blank(&typed.hits).map(HitCondition::parse).transpose()?;
        let log = unless_blank(&typed.log).map(|text| Template::parse(text, check)).transpose();
        let log = log.map_err(|problem| format!("in the log message: {problem}"))?;
        let alike = self.breakpoints.iter().find(|old| old.target == target && old.condition == condition);
        let count = alike.map_or(0, |old| old.count);
        Ok(Breakpoint { id, target, command: None, condition, hits, log, count })
    }

    pub(crate) fn add_breakpoints(&mut self, new: impl IntoIterator<Item = Breakpoint>) {
        self.breakpoints.extend(new);
        self.arm();
    }

    /// Returns how many were removed.
    pub(crate) fn remove_breakpoints(&mut self, is_unwanted: impl Fn(&Breakpoint) -> bool) -> usize {
        let before = self.breakpoints.len();
        self.breakpoints.retain(|breakpoint| !is_unwanted(breakpoint));
        self.arm();
        before - self.breakpoints.len()
    }

    /// Makes the machine also return after each change of one of these.
    pub(super) fn seek(&mut self, watches: Vec<Watch>) {
        if self.sought != watches {
            self.sought = watches;
            self.arm();
        }
    }

    /// Gives the machine its stops and its watches: those of the data breakpoints, and then what is sought.
    pub(super) fn arm(&mut self) {
        self.machine.set_conditional_stops(self.stops());
        let watches = self.breakpoints.iter().filter_map(|breakpoint| breakpoint.target.watch());
        self.machine.set_watches(watches.chain(&self.sought).cloned().collect());
    }

    /// Each edge that has a breakpoint, with the condition under which the machine must return there.
    pub(super) fn stops(&self) -> Vec<(EdgeId, Option<Expr>)> {
        let mut stops = Vec::new();
        for breakpoint in &self.breakpoints {
            for &edge in breakpoint.target.edges() {
                stops.push((
                    edge,
                    breakpoint.condition.as_ref().and_then(|condition| condition.as_test(edge, self)),
                ));
            }
        }
        stops
    }
}

fn unless_blank(text: &Option<String>) -> Option<&str> {
    text.as_deref().filter(|text| !text.trim().is_empty())
}
