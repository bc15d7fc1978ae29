//! Puts the steps' code in order. Following a jump means waiting for its target to load, which costs more
//! than most instructions. So each step is followed by its likeliest successor, copied if need be.

use super::Code;
use super::handlers::handler;
use super::instructions::{Op, Position, Return};
use super::select::Selector;
use super::threading::{CHAIN, Instruction};
use crate::fast::plan::Planner;
use janus_analysis::{Action, BlockKind, EdgeId, ProcedureId};
use janus_guarded::{CallSite, Exit};

/// How many instructions a run of steps may copy before it jumps instead.
const COPIED: usize = 24;
/// Past this many instructions, steps are left to the rules, which bounds the memory for a huge program.
const LONGEST_CODE: usize = 2_000_000;
/// The first instruction only gives up. The edges that have no code start there.
const NOWHERE: Position = Position(0);

struct Arranger<'a> {
    planner: Planner<'a>,
    selector: Selector,
    code: Code,
}

pub(super) fn arrange(planner: Planner, entry: ProcedureId) -> Code {
    let program = planner.program;
    let reachable = program.reachable_from(entry);
    let code = Code { starts: vec![NOWHERE; program.edges().len()], ..Code::default() };
    let mut arranger = Arranger { planner, selector: Selector::default(), code };
    let any_edge = program.body(entry, false).first_edge;
    arranger.add(any_edge, |_| None);
    for edge in program.edges() {
        let is_reachable = reachable[program[program[edge].to].procedure.index()];
        if is_reachable && arranger.code.starts[edge.index()] == NOWHERE {
            arranger.add_run(edge);
        }
    }
    for site in planner.layout.sites() {
        let is_reachable = reachable[program[planner.layout.call_of(site)].procedure.index()];
        let way_back = if is_reachable { arranger.way_back(site) } else { None };
        arranger.code.returns.push(way_back.unwrap_or_default());
    }
    arranger.add(any_edge, |_| None);
    arranger.link()
}

impl Arranger<'_> {
    /// Adds the instructions that `select` chooses for a step from `edge`, or else one that gives up.
    fn add(&mut self, edge: EdgeId, select: impl FnOnce(&mut Selector) -> Option<()>) -> Position {
        let selector = &mut self.selector;
        let (start, jumps) = (selector.position(), selector.jumps.len());
        let is_selected = start.index() < LONGEST_CODE && select(selector).is_some();
        // A chain must have room for a step, and for a return that leads into it.
        if !is_selected || selector.ops.len() - start.index() >= CHAIN / 2 {
            selector.ops.truncate(start.index());
            selector.jumps.truncate(jumps);
            selector.ops.push(Op::GiveUp);
        }
        self.code.edges.resize(selector.ops.len(), edge);
        // One more, for a jump or a return before it.
        self.code.longest_step = self.code.longest_step.max(selector.ops.len() - start.index() + 1);
        start
    }

    /// Adds the step from `first`, and then the likeliest steps after it.
    fn add_run(&mut self, first: EdgeId) {
        let (mut edge, mut copied) = (first, 0);
        loop {
            let is_copy = self.code.starts[edge.index()] != NOWHERE;
            if is_copy && copied >= COPIED {
                self.add(edge, |selector| {
                    selector.jump(Op::Goto(NOWHERE), edge);
                    Some(())
                });
                return;
            }
            let step = self.planner.step(edge);
            let follower = step.as_ref().and_then(|step| self.likeliest(edge, &step.exit));
            let start = self.add(edge, |selector| selector.step(step.as_ref()?, follower));
            if is_copy {
                copied += self.selector.ops.len() - start.index();
            } else {
                self.code.starts[edge.index()] = start;
            }
            match (follower, self.selector.ops.last()) {
                (None, _) | (_, Some(Op::GiveUp)) => return,
                (Some(follower), _) => edge = follower,
            }
        }
    }

    /// A `then` branch, another round of a loop, or a callee.
    fn likeliest(&self, edge: EdgeId, exit: &Exit) -> Option<EdgeId> {
        let program = self.planner.program;
        match exit {
            Exit::Next(next) => Some(*next),
            Exit::Branch { if_false, .. } if program[program[edge].to].kind == BlockKind::LoopTest => {
                Some(*if_false)
            }
            Exit::Branch { if_true, .. } => Some(*if_true),
            Exit::Call(call) => Some(call.first_edge),
            Exit::Return { .. } => None,
        }
    }

    fn way_back(&mut self, site: CallSite) -> Option<Return> {
        let (program, call) = (self.planner.program, self.planner.layout.call_of(site));
        let resumption = self.planner.resumption(site);
        if let Some(resumption) = resumption.as_ref().filter(|resumption| resumption.guards.is_empty()) {
            return Some(Return { position: self.code.starts[resumption.next.index()], has_guards: false });
        }
        let Action::Call { callee, .. } = program.action(call) else { return None };
        let last_edge = program.body(*callee, program[call].reversed).last_edge;
        let frame_size = self.planner.layout.frame_size(*callee);
        let position = self.add(last_edge, |selector| selector.resumption(resumption.as_ref()?, frame_size));
        Some(Return { position, has_guards: true })
    }

    /// Gives the jumps their targets, now that every edge has its place, and each instruction its function.
    fn link(self) -> Code {
        let Arranger { planner, selector: Selector { mut ops, jumps }, mut code } = self;
        for (position, edge) in jumps {
            if let Op::Goto(to)
            | Op::Test(_, to)
            | Op::TestVariable(.., to)
            | Op::TestVariables(.., to)
            | Op::Leave { next: to, .. } = &mut ops[position.index()]
            {
                *to = code.starts[edge.index()];
            }
        }
        let handler = if planner.watching.has_watches { handler::<true> } else { handler::<false> };
        code.instructions = ops.into_iter().map(|op| Instruction { run: handler(op), op }).collect();
        code
    }
}
