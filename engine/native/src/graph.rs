//! Which steps a region has, in which copies, and in what order.

use crate::{Entry, LoopRole, Source};
use janus_analysis::EdgeId;
use janus_guarded::{Call, CallSite, CalleeFrame, Effect, Exit, Resumption, Step, Target, Value};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// In parts of values. It bounds the time that compiling takes, during which a run cannot be paused.
const LARGEST_REGION: usize = 1_000;
const LARGEST_STEP: usize = 300;
/// What steps that were not seen to be hot may add, at least. They save leaving the code for a rare branch.
const COLD_ALLOWANCE: usize = 150;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(pub usize);

/// The frame that the code has found when it starts or after a call or return that is not inlined, or else an
/// inlined call above that *root*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScopeId(pub usize);

pub(crate) const ROOT: ScopeId = ScopeId(0);

#[derive(Clone, Copy, Default)]
pub(crate) struct Scope {
    /// The scope and the site of its call.
    pub caller: Option<(ScopeId, CallSite)>,
    /// How many more calls and words are in use than in the root.
    pub calls: u32,
    pub words: u32,
}

/// A copy of the step from an edge.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub edge: EdgeId,
    pub scope: ScopeId,
    in_later_round: bool,
    /// It is the second half of a return, which has found that it goes to this site.
    resumes: Option<CallSite>,
}

pub(crate) struct Node {
    pub key: Key,
    pub work: Work,
    /// A branch has its true way first. A return has one for each of its sites.
    pub successors: Vec<NodeId>,
    pub predecessors: usize,
    /// Its place in an order in which each node comes before its successors, except round a cycle.
    pub rank: usize,
    /// The most steps from here without going back in that order.
    pub longest_way: u64,
}

pub(crate) enum Work {
    /// The code ends here.
    Leave,
    Step(Step),
    InlinedCall(Vec<Value>, Call, ScopeId),
    InlinedReturn(Vec<Value>, Resumption),
    /// The first half of a return: its guards, and the sites that the code knows.
    Return(Vec<Value>, Vec<CallSite>),
    /// With the size of the frame that it leaves.
    Resume(Resumption, u32),
}

pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub scopes: Vec<Scope>,
    pub entries: Vec<NodeId>,
    /// By rank.
    pub order: Vec<NodeId>,
}

struct Explorer<'a> {
    source: &'a dyn Source,
    graph: Graph,
    ids: FxHashMap<Key, NodeId>,
    hot: VecDeque<NodeId>,
    cold: VecDeque<NodeId>,
}

impl Graph {
    pub(crate) fn explore(source: &dyn Source, entries: &[EdgeId]) -> Graph {
        let graph = Graph {
            nodes: Vec::new(),
            scopes: vec![Scope::default()],
            entries: Vec::new(),
            order: Vec::new(),
        };
        let mut explorer = Explorer {
            source,
            graph,
            ids: FxHashMap::default(),
            hot: VecDeque::new(),
            cold: VecDeque::new(),
        };
        for &edge in entries {
            let entry = explorer.reach(Key::in_root(edge));
            explorer.graph.entries.push(entry);
        }
        let (mut hot_size, mut cold_size) = (0, 0);
        while hot_size + cold_size < LARGEST_REGION {
            if let Some(node) = explorer.hot.pop_back() {
                hot_size += explorer.expand(node);
            } else if cold_size < COLD_ALLOWANCE + hot_size / 2
                && let Some(node) = explorer.cold.pop_front()
            {
                cold_size += explorer.expand(node);
            } else {
                break;
            }
        }
        explorer.graph.put_in_order();
        explorer.graph
    }

    pub(crate) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }

    /// Those that have code.
    pub(crate) fn entries(&self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (number, &id) in (0..).zip(&self.entries) {
            let node = self.node(id);
            if !matches!(node.work, Work::Leave) {
                entries.push(Entry { edge: node.key.edge, fewest_steps: node.longest_way, number });
            }
        }
        entries
    }

    pub(crate) fn edges(&self) -> Vec<EdgeId> {
        self.nodes.iter().filter(|node| !matches!(node.work, Work::Leave)).map(|node| node.key.edge).collect()
    }

    /// The reverse of the order in which a search in depth finishes the nodes.
    fn put_in_order(&mut self) {
        let mut is_seen = vec![false; self.nodes.len()];
        let mut pending: Vec<(NodeId, bool)> = self.entries.iter().map(|&entry| (entry, false)).collect();
        while let Some((id, is_finished)) = pending.pop() {
            if is_finished {
                // A successor that is not finished yet lies round a cycle, and still has no way.
                let longest = self.node(id).successors.iter().map(|&next| self.node(next).longest_way).max();
                self.nodes[id.0].longest_way = longest.map_or(0, |longest| longest + 1);
                self.order.push(id);
            } else if !std::mem::replace(&mut is_seen[id.0], true) {
                pending.push((id, true));
                pending.extend(self.node(id).successors.iter().map(|&next| (next, false)));
            }
        }
        self.order.reverse();
        for (rank, id) in self.order.iter().enumerate() {
            self.nodes[id.0].rank = rank;
        }
    }
}

impl Key {
    fn in_root(edge: EdgeId) -> Key {
        Key { edge, scope: ROOT, in_later_round: false, resumes: None }
    }
}

impl Explorer<'_> {
    /// Notes one more way to a node.
    fn reach(&mut self, key: Key) -> NodeId {
        let next = NodeId(self.graph.nodes.len());
        let id = *self.ids.entry(key).or_insert(next);
        if id == next {
            let node = Node {
                key,
                work: Work::Leave,
                successors: Vec::new(),
                predecessors: 0,
                rank: 0,
                longest_way: 0,
            };
            self.graph.nodes.push(node);
            let queue = if self.source.is_hot(key.edge) { &mut self.hot } else { &mut self.cold };
            queue.push_back(id);
        }
        self.graph.nodes[id.0].predecessors += 1;
        id
    }

    /// Gives a node its work and its successors, and returns its size.
    fn expand(&mut self, id: NodeId) -> usize {
        let key = self.graph.node(id).key;
        let Some(step) = self.source.step(key.edge) else { return 0 };
        let size = size_of_step(&step);
        if size > LARGEST_STEP {
            return 0;
        }
        let Some((work, successors)) = self.plan(key, step) else { return 0 };
        let successors = successors.into_iter().map(|key| self.reach(key)).collect();
        let node = &mut self.graph.nodes[id.0];
        (node.work, node.successors) = (work, successors);
        size
    }

    fn plan(&mut self, key: Key, step: Step) -> Option<(Work, Vec<Key>)> {
        let (source, scope) = (self.source, self.graph.scopes[key.scope.0]);
        let at = |scope: ScopeId, edge: EdgeId| {
            let in_later_round = match source.loop_role(edge) {
                LoopRole::Repeats => true,
                LoopRole::Leaves => false,
                LoopRole::None => key.in_later_round,
            };
            Key { edge, scope, in_later_round, resumes: None }
        };
        // An inlined frame is found from the top of the words in use, which an array would move.
        if key.scope != ROOT && matches!(step.effect, Effect::BeginArray(_) | Effect::EndArray { .. }) {
            return None;
        }
        match step.exit {
            Exit::Next(next) => Some((Work::Step(step), vec![at(key.scope, next)])),
            Exit::Branch { if_true, if_false, .. } => {
                Some((Work::Step(step), vec![at(key.scope, if_true), at(key.scope, if_false)]))
            }
            Exit::Call(call) if source.is_inlined(&call) => {
                let callee = ScopeId(self.graph.scopes.len());
                let (calls, words) = (scope.calls + 1, scope.words + call.frame_size);
                self.graph.scopes.push(Scope { caller: Some((key.scope, call.site)), calls, words });
                let first = at(callee, call.first_edge);
                Some((Work::InlinedCall(step.guards, call, callee), vec![first]))
            }
            Exit::Call(Call { first_edge, .. }) if key.scope == ROOT => {
                Some((Work::Step(step), vec![Key::in_root(first_edge)]))
            }
            Exit::Call(_) => None,
            Exit::Return { frame_size } => match (scope.caller, key.resumes) {
                (Some((caller, site)), _) => {
                    let resumption = source.resumption(site)?;
                    let next = at(caller, resumption.next);
                    Some((Work::InlinedReturn(step.guards, resumption), vec![next]))
                }
                (None, Some(site)) => {
                    let resumption = source.resumption(site)?;
                    let next = Key::in_root(resumption.next);
                    Some((Work::Resume(resumption, frame_size), vec![next]))
                }
                (None, None) => {
                    let sites = source.callers(key.edge);
                    let halves = sites
                        .iter()
                        .map(|&site| Key { resumes: Some(site), ..Key::in_root(key.edge) })
                        .collect();
                    Some((Work::Return(step.guards, sites), halves))
                }
            },
        }
    }
}

fn size_of_step(step: &Step) -> usize {
    let of_target =
        |target: &Target| 2 + size_of_all(target.cell.indices()) + size_of_all(&target.independent);
    let effect = match &step.effect {
        Effect::Nothing => 0,
        Effect::Update { target, value } => of_target(target) + size_of(value),
        Effect::Begin { value, .. } => size_of(value),
        Effect::Swap(targets) => targets.iter().map(of_target).sum(),
        Effect::Push { value, source, .. } => 8 + size_of(value) + source.as_ref().map_or(0, of_target),
        Effect::Pop { destination, .. } => 8 + destination.as_ref().map_or(0, of_target),
        Effect::SwapStacks(_) | Effect::BeginStack(_) | Effect::EndStack(_) => 4,
        Effect::BeginArray(array) => {
            12 + size_of_all(&array.shape) + 2 * size_of_all(&array.listed) + size_of(&array.count)
        }
        Effect::EndArray { count, .. } => 12 + size_of(count),
        Effect::SwapCells { references, count } => 16 + size_of_all(references) + size_of(count),
    };
    let exit = match &step.exit {
        Exit::Next(_) => 1,
        Exit::Branch { condition, .. } => 1 + size_of(condition),
        Exit::Call(Call { temporaries, frame, .. }) => {
            let words = if let CalleeFrame::Fresh(words) = frame { size_of_all(words) } else { 0 };
            4 + words + temporaries.iter().map(|(_, value)| size_of(value)).sum::<usize>()
        }
        Exit::Return { .. } => 4,
    };
    size_of_all(&step.guards) + effect + exit
}

fn size_of(value: &Value) -> usize {
    1 + size_of_all(value.operands())
}

fn size_of_all(values: &[Value]) -> usize {
    values.iter().map(size_of).sum()
}
