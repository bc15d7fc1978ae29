//! The edges on which a run returns to its caller.

use janus_analysis::{EdgeId, Expr, Program};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub(crate) struct Stops(FxHashMap<EdgeId, Stop>);

#[derive(Clone, Debug)]
enum Stop {
    Always,
    /// The fast code may pass while all of these are false.
    If(Vec<Expr>),
}

impl Stops {
    pub(crate) fn add(&mut self, edge: EdgeId, condition: Option<Expr>) {
        let stop = self.0.entry(edge).or_insert(Stop::If(Vec::new()));
        match (stop, condition) {
            (Stop::If(conditions), Some(condition)) => conditions.push(condition),
            (stop, None) => *stop = Stop::Always,
            (Stop::Always, Some(_)) => {}
        }
    }

    pub(super) fn contains(&self, edge: EdgeId) -> bool {
        !self.0.is_empty() && self.0.contains_key(&edge)
    }

    pub(super) fn has_conditions(&self) -> bool {
        self.0.values().any(|stop| matches!(stop, Stop::If(_)))
    }

    /// Stops with conditions are never taken to be the same.
    pub(super) fn is_same(&self, other: &Stops) -> bool {
        let has_same_edges = self.0.len() == other.0.len() && self.0.keys().all(|&edge| other.contains(edge));
        has_same_edges && !self.has_conditions() && !other.has_conditions()
    }

    /// The edges whose step the fast code must never take. A backward run meets an edge as its mirror.
    pub(super) fn unconditional(&self, program: &Program) -> impl Iterator<Item = EdgeId> {
        let edges = self.0.iter().filter(|(_, stop)| matches!(stop, Stop::Always)).map(|(&edge, _)| edge);
        edges.flat_map(|edge| [edge, program[edge].mirror])
    }

    /// What must be false for the fast code to take the step from `edge`, in either direction.
    pub(super) fn conditions(&self, program: &Program, edge: EdgeId) -> impl Iterator<Item = &Expr> {
        let conditions = [edge, program[edge].mirror].map(|edge| match self.0.get(&edge) {
            Some(Stop::If(conditions)) => &conditions[..],
            Some(Stop::Always) | None => &[],
        });
        conditions.into_iter().flatten()
    }
}
