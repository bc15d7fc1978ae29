//! Puts the blocks' code in order. Following a jump means waiting for its target to load, which costs more
//! than most instructions. So each block is followed by its likeliest successor, copied if need be.

use super::compile::Compiler;
use super::*;
use janus_analysis::{Action, BlockKind, Label};

/// How many instructions a run of blocks may copy before it jumps instead.
const COPIED: usize = 24;
/// Past this many instructions, blocks are left to the rules, which bounds the memory for a huge program.
const LONGEST_CODE: usize = 2_000_000;
/// The position of the instruction that gives up, where edges start that have no code.
const NOWHERE: u32 = 0;

struct Arranger<'a> {
    compiler: Compiler<'a>,
    code: Code,
}

pub(super) fn arrange(program: &Program, layout: &Layout, entry: ProcedureId) -> Code {
    let reachable = program.reachable_from(entry);
    let is_reachable = |label: Label| reachable[program[label].procedure.index()];
    let code = Code { starts: vec![NOWHERE; program.edges().len()], ..Code::default() };
    let mut arranger = Arranger { compiler: Compiler { program, layout, ops: Vec::new() }, code };
    let first_edge = program.body(entry, false).first_edge;
    arranger.add(first_edge, |_| None);
    for edge in program.edges().filter(|&edge| is_reachable(program[edge].to)) {
        if arranger.code.starts[edge.index()] == NOWHERE {
            arranger.add_run(edge);
        }
    }
    for &call in &layout.sites {
        let way_back = if is_reachable(call) { arranger.way_back(call) } else { Return::default() };
        arranger.code.returns.push(way_back);
    }
    arranger.add(first_edge, |_| None);
    arranger.link()
}

impl Arranger<'_> {
    /// Adds the code of one step from `edge`, and returns its position.
    fn add(&mut self, edge: EdgeId, step: impl FnOnce(&mut Compiler) -> Option<Op>) -> u32 {
        let start = self.compiler.ops.len();
        let last = (start < LONGEST_CODE)
            .then(|| step(&mut self.compiler))
            .flatten()
            .filter(|_| self.compiler.ops.len() - start < CHAIN / 2);
        let ops = &mut self.compiler.ops;
        if last.is_none() {
            ops.truncate(start);
        }
        ops.push(last.unwrap_or(Op::GiveUp));
        self.code.edges.resize(ops.len(), edge);
        // One more, for a jump before it.
        self.code.longest_block = self.code.longest_block.max(ops.len() - start + 1);
        start as u32
    }

    fn add_run(&mut self, first: EdgeId) {
        let (mut next, mut copied) = (Some(first), 0);
        while let Some(edge) = next {
            let is_copy = self.code.starts[edge.index()] != NOWHERE;
            if is_copy && copied >= COPIED {
                self.add(edge, |_| Some(Op::Goto(edge.index() as u32)));
                return;
            }
            let start = self.add(edge, |compiler| compiler.block(edge));
            if is_copy {
                copied += self.compiler.ops.len() - start as usize;
            } else {
                self.code.starts[edge.index()] = start;
            }
            next = successor(self.compiler.program, edge)
                .filter(|_| !matches!(self.compiler.ops.last(), Some(Op::GiveUp)));
        }
    }

    /// What follows the callee's `stop`: the next block, or first a check of the arguments.
    fn way_back(&mut self, call: Label) -> Return {
        let (program, next) = (self.compiler.program, self.compiler.program[call].exits[0]);
        match program.action(call) {
            Action::Call { callee, arguments } if arguments.iter().any(compile::needs_check) => {
                let last_edge = program.body(*callee, program[call].reversed).last_edge;
                Return(
                    Return::CHECKS | self.add(last_edge, |compiler| compiler.leave(*callee, arguments, next)),
                )
            }
            _ => Return(self.code.starts[next.index()]),
        }
    }

    /// Jumps have named edges so far, since not every edge had its place.
    fn link(self) -> Code {
        let Arranger { compiler, mut code } = self;
        let linked = |mut op: Op| {
            match &mut op {
                Op::Call { site, returns, .. } | Op::CallInPlace { site, returns, .. } => {
                    *returns = code.returns(*site)
                }
                Op::Test { to, .. }
                | Op::TestVar { to, .. }
                | Op::TestVars { to, .. }
                | Op::Goto(to)
                | Op::Leave { to, .. } => {
                    *to = code.starts[*to as usize];
                }
                _ => {}
            }
            Instruction::new(op, false)
        };
        code.instructions = compiler.ops.into_iter().map(linked).collect();
        code
    }
}

/// The edge whose code the block at the end of `edge` runs on into: a `then` branch, another round, a callee.
fn successor(program: &Program, edge: EdgeId) -> Option<EdgeId> {
    let label = program[edge].to;
    match (program[label].kind, program.action(label)) {
        (BlockKind::Stop, _) => None,
        (BlockKind::LoopTest, _) => Some(program[label].exits[1]),
        (_, Action::Call { callee, .. }) => Some(program.body(*callee, program[label].reversed).first_edge),
        _ => Some(program[label].exits[0]),
    }
}
