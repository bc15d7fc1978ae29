//! Compiles blocks. A method that returns nothing leaves its block to the rules.

use super::*;
use janus_analysis::*;
use janus_syntax::Dialect;

pub(super) struct Compiler<'a> {
    pub program: &'a Program,
    pub layout: &'a Layout,
    pub code: Code,
}

pub(super) fn compile(program: &Program, layout: &Layout, entry: ProcedureId) -> Code {
    let reachable = program.reachable_from(entry);
    let is_reachable = |label: Label| reachable[program[label].procedure.index()];
    let mut compiler = Compiler { program, layout, code: Code::default() };
    // The edge after a simple statement has the next number, so its code follows without a jump.
    for edge in program.edges() {
        let start =
            compiler.emit(edge, |compiler| is_reachable(program[edge].to).then(|| compiler.block(edge))?);
        compiler.code.starts.push(start);
    }
    for &call in &layout.sites {
        let way_back = if is_reachable(call) { compiler.way_back(call) } else { Return::default() };
        compiler.code.returns.push(way_back);
    }
    // Jumps name edges until every edge has its place.
    let Code { ops, starts, .. } = &mut compiler.code;
    for op in ops {
        let targets = match op {
            Op::Test { yes, no, .. } | Op::TestVar { yes, no, .. } | Op::TestVars { yes, no, .. } => {
                [Some(yes), Some(no)]
            }
            Op::Assert { next, .. } | Op::AssertVar { next, .. } | Op::AssertVars { next, .. } => {
                [Some(next), None]
            }
            Op::Call { entry: next, .. } | Op::CallBare { entry: next, .. } | Op::Leave { next, .. } => {
                [Some(next), None]
            }
            _ => [None, None],
        };
        targets.into_iter().flatten().for_each(|target| *target = starts[*target as usize]);
    }
    compiler.code
}

impl Compiler<'_> {
    /// Adds the code of one step from `edge`, and returns its position.
    fn emit(&mut self, edge: EdgeId, step: impl FnOnce(&mut Self) -> Option<Op>) -> u32 {
        let start = self.code.ops.len();
        let last = step(self).unwrap_or_else(|| {
            self.code.ops.truncate(start);
            Op::GiveUp
        });
        self.op(last);
        self.code.edges.resize(self.code.ops.len(), edge);
        self.code.longest_block = self.code.longest_block.max(self.code.ops.len() - start);
        start as u32
    }

    pub(super) fn op(&mut self, op: Op) {
        self.code.ops.push(op);
    }

    /// Returns the instruction that ends the block.
    fn block(&mut self, edge: EdgeId) -> Option<Op> {
        let (program, label) = (self.program, self.program[edge].to);
        let block = &program[label];
        let exits = block.exits.map(|exit| exit.index() as u32);
        match program.action(label) {
            Action::Skip if block.kind == BlockKind::Stop => {
                Some(Op::Return { frame_size: self.layout.frame_sizes[block.procedure.index()] })
            }
            Action::Skip => Some(Op::Skip),
            Action::Condition(test) if matches!(block.kind, BlockKind::IfTest | BlockKind::LoopTest) => {
                self.test(test, exits)
            }
            Action::Condition(assertion) => self.assertion(assertion, program.expected(edge), exits[0]),
            Action::Assert(assertion) => self.assertion(assertion, true, exits[0]),
            Action::Update { target, operator, value } => {
                self.update(target, operator.operator(block.reversed), value)
            }
            Action::Swap(left, right) => self.swap(left, right),
            Action::Local(declaration) => {
                let slot = self.declared(declaration)?;
                Some(if block.reversed { Op::Close(slot) } else { Op::Open(slot) })
            }
            Action::Push { item, stack } => self.push_or_pop(item, stack, block.reversed),
            Action::Call { callee, arguments } => self.call(label, *callee, arguments),
            _ => None,
        }
    }

    fn update(&mut self, target: &Place, operator: Binary, value: &Expr) -> Option<Op> {
        let width = self.program[target.variable].ty.width();
        let unused =
            expressions::unused_bits(width).filter(|_| matches!(operator, Binary::Add | Binary::Subtract));
        let subtract = operator == Binary::Subtract;
        if let (Some(unused), Some(var)) = (unused, self.scalar(target)) {
            if let Some(constant) = expressions::constant(value) {
                return Some(Op::AddConstant {
                    var,
                    constant: if subtract { -constant } else { constant },
                    unused,
                });
            }
            if let Some(other) = self.variable(value) {
                return Some(Op::AddVar { var, other, subtract, unused });
            }
        }
        self.target(target, 0)?;
        self.expression(value, 0)?;
        Some(match unused {
            Some(unused) if subtract => Op::Subtract { unused },
            Some(unused) => Op::Add { unused },
            None => Op::Update(operator, width),
        })
    }

    fn swap(&mut self, left: &Place, right: &Place) -> Option<Op> {
        self.aim(left, 0)?;
        self.op(Op::SaveAim(0));
        self.aim(right, 1)?;
        let risky = |target: &Place| [left, right].iter().any(|place| self.indices_may_read(place, target));
        if risky(left) || risky(right) {
            self.op(Op::SaveAim(1));
            for register in [0, 1] {
                self.op(Op::RestoreAim(register));
                left.indices.iter().chain(&right.indices).try_for_each(|index| self.expression(index, 2))?;
            }
        }
        Some(Op::Swap(0))
    }

    fn push_or_pop(&mut self, item: &Operand, stack: &Place, pops: bool) -> Option<Op> {
        let start = self.code.ops.len();
        let (cell, width) = match item {
            Operand::Place(place) => {
                self.target(place, 0).map(|()| (true, self.program[place.variable].ty.width()))?
            }
            Operand::Value(value) => self.expression(value, 0).map(|()| (false, value.width))?,
        };
        // `pop` must show its other argument the stack without the top.
        let reads_a_stack = self.code.ops[start..].iter().any(|op| matches!(op, Op::Top(_) | Op::Height(_)));
        let stack = self.var(stack.variable);
        if pops {
            (!reads_a_stack).then_some(Op::Pop { stack, cell, width })
        } else {
            Some(Op::Push { stack, cell })
        }
    }

    /// Computes the value of an integer variable, and returns its slot.
    fn declared(&mut self, declaration: &Declaration) -> Option<u32> {
        let Type::Int(width) = self.program[declaration.variable].ty else { return None };
        match &declaration.value {
            Initialiser::Value(value) => {
                self.expression(value, 0)?;
                self.wrap(value.width, width);
            }
            _ => self.op(Op::Constant(0)),
        }
        Some(self.var(declaration.variable).slot)
    }

    fn call(&mut self, label: Label, callee: ProcedureId, arguments: &[Argument]) -> Option<Op> {
        let (program, site) = (self.program, self.layout.site(label));
        let entry = program.body(callee, program[label].reversed).first_edge.index() as u32;
        if program.dialect != Dialect::Extended {
            return Some(Op::CallBare { site, entry });
        }
        let first_move = self.code.moves.len() as u32;
        for (argument, &parameter) in arguments.iter().zip(&program[callee].parameters) {
            let to = self.var(parameter).slot;
            match argument {
                Argument::Temporary(declaration) => {
                    let slot = self.declared(declaration)?;
                    self.op(Op::SetTemporary(slot));
                    self.code.moves.push(Move { from: Var { slot, indirect: false }, to });
                }
                Argument::Reference(place) if place.indices.is_empty() => {
                    self.pass_whole(place.variable, parameter, to)?
                }
                Argument::Reference(place) => {
                    matches!(program[parameter].ty, Type::Int(_)).then(|| self.aim(place, 0))??;
                    self.op(Op::PassAim(to));
                }
            }
        }
        let (frame_size, moves) =
            (self.layout.frame_sizes[callee.index()], (first_move, self.code.moves.len() as u32));
        Some(Op::Call { site, entry, frame_size, moves })
    }

    fn pass_whole(&mut self, variable: VariableId, parameter: VariableId, to: u32) -> Option<()> {
        let (from, argument) = (self.var(variable), &self.program[variable]);
        match (&argument.ty, &self.program[parameter].ty) {
            // An array's words already say whether it is a constant, unless only its parameter does.
            _ if argument.constant && (from.indirect || !matches!(argument.ty, Type::Array { .. })) => {
                return None;
            }
            (Type::Array { sizes: given, any_rank: unknown, .. }, Type::Array { sizes, any_rank, .. }) => {
                let certainly_fits =
                    !unknown && sizes.iter().zip(given).all(|(size, given)| size.is_none() || size == given);
                (*any_rank || certainly_fits).then_some(())?;
                let words = 0..crate::layout::ARRAY_WORDS as u32;
                self.code.moves.extend(words.map(|word| Move {
                    from: Var { slot: from.slot + word, indirect: true },
                    to: to + word,
                }));
            }
            _ => self.code.moves.push(Move { from, to }),
        }
        Some(())
    }

    /// What follows the callee's `stop`: the next block, or first a check of the arguments.
    fn way_back(&mut self, call: Label) -> Return {
        let (program, next) = (self.program, self.program[call].exits[0].index());
        let needs_check =
            |argument: &Argument| !matches!(argument, Argument::Reference(place) if place.indices.is_empty());
        let (callee, arguments) = match program.action(call) {
            Action::Call { callee, arguments } if arguments.iter().any(needs_check) => (*callee, arguments),
            _ => return Return { to: self.code.starts[next], checks: false },
        };
        let to = self.emit(program.body(callee, program[call].reversed).last_edge, |compiler| {
            for (argument, &parameter) in
                arguments.iter().zip(&program[callee].parameters).filter(|(a, _)| needs_check(a))
            {
                let check = match argument {
                    Argument::Temporary(declaration) => Op::CheckTemporary(compiler.declared(declaration)?),
                    Argument::Reference(place) => {
                        compiler.aim(place, 0).map(|()| Op::CheckAim(compiler.var(parameter).slot))?
                    }
                };
                compiler.op(check);
            }
            Some(Op::Leave { frame_size: compiler.layout.frame_sizes[callee.index()], next: next as u32 })
        });
        Return { to, checks: true }
    }

    fn test(&mut self, condition: &Expr, [yes, no]: [u32; 2]) -> Option<Op> {
        Some(match self.condition(condition, true)? {
            Condition::Accumulator(interval) => Op::Test { interval, yes, no },
            Condition::Var(var, interval) => Op::TestVar { var, interval, yes, no },
            Condition::Vars(left, right, outcomes) => Op::TestVars { left, right, outcomes, yes, no },
        })
    }

    fn assertion(&mut self, condition: &Expr, expected: bool, next: u32) -> Option<Op> {
        Some(match self.condition(condition, expected)? {
            Condition::Accumulator(interval) => Op::Assert { interval, next },
            Condition::Var(var, interval) => Op::AssertVar { var, interval, next },
            Condition::Vars(left, right, outcomes) => Op::AssertVars { left, right, outcomes, next },
        })
    }

    /// The cheapest way to tell whether `condition` has the value `truth`.
    fn condition(&mut self, condition: &Expr, truth: bool) -> Option<Condition> {
        let (subject, bound, outcomes) = match &condition.kind {
            ExprKind::Unary(Unary::Not, operand) => return self.condition(operand, !truth),
            ExprKind::Binary(operator, sides) if let Some(outcomes) = operator.outcomes() => {
                match (self.variable(&sides[0]), self.variable(&sides[1]), expressions::constant(&sides[1])) {
                    (Some(left), Some(right), _) => {
                        let bits = (0..3).map(|order| u8::from(outcomes[order] == truth) << order).sum();
                        return Some(Condition::Vars(left, right, Outcomes(bits)));
                    }
                    (_, _, Some(bound)) if bound < i64::MAX => (&sides[0], bound, outcomes),
                    _ => (condition, 0, [true, false, true]),
                }
            }
            _ => (condition, 0, [true, false, true]),
        };
        let (low, high) = match outcomes.map(|holds| holds == truth) {
            [true, false, true] => (bound + 1, bound - 1),
            [true, equal, _] => (i64::MIN, bound - i64::from(!equal)),
            [false, equal, greater] => (bound + i64::from(!equal), if greater { i64::MAX } else { bound }),
        };
        let interval = Interval { low, span: high.wrapping_sub(low) as u64 };
        if let Some(var) = self.variable(subject) {
            return Some(Condition::Var(var, interval));
        }
        self.expression(subject, 0)?;
        Some(Condition::Accumulator(interval))
    }
}

enum Condition {
    Accumulator(Interval),
    Var(Var, Interval),
    Vars(Var, Var, Outcomes),
}
