//! Compiles blocks. A method that returns nothing leaves its block to the rules.

use super::*;
use janus_analysis::*;

pub(super) struct Compiler<'a> {
    pub program: &'a Program,
    pub layout: &'a Layout,
    pub ops: Vec<Op>,
}

impl Compiler<'_> {
    pub(super) fn op(&mut self, op: Op) {
        self.ops.push(op);
    }

    /// Returns the instruction that ends the block.
    pub(super) fn block(&mut self, edge: EdgeId) -> Option<Op> {
        let (program, label) = (self.program, self.program[edge].to);
        let block = &program[label];
        match program.action(label) {
            Action::Skip if block.kind == BlockKind::Stop => {
                Some(Op::Return { frame_size: self.layout.frame_sizes[block.procedure.index()] })
            }
            Action::Skip => Some(Op::Skip),
            Action::Condition(test) if block.kind == BlockKind::IfTest => {
                self.test(test, false, block.exits[1])
            }
            Action::Condition(test) if block.kind == BlockKind::LoopTest => {
                self.test(test, true, block.exits[0])
            }
            Action::Condition(assertion) => self.assertion(assertion, program.expected(edge)),
            Action::Assert(assertion) => self.assertion(assertion, true),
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
        let start = self.ops.len();
        let (cell, width) = match item {
            Operand::Place(place) => {
                self.target(place, 0).map(|()| (true, self.program[place.variable].ty.width()))?
            }
            Operand::Value(value) => self.expression(value, 0).map(|()| (false, value.width))?,
        };
        // `pop` must show its other argument the stack without the top.
        let reads_a_stack = self.ops[start..].iter().any(|op| matches!(op, Op::Top(_) | Op::Height(_)));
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
        let (frame_size, start) = (self.layout.frame_sizes[callee.index()], self.ops.len());
        let mut moves = Moves::default();
        for (argument, &parameter) in arguments.iter().zip(&program[callee].parameters) {
            let to = self.var(parameter).slot;
            match argument {
                Argument::Temporary(declaration) => {
                    let slot = self.declared(declaration)?;
                    self.op(Op::SetTemporary(slot));
                    self.pass(Var { slot, indirect: false }, to, &mut moves);
                }
                Argument::Reference(place) if place.indices.is_empty() => {
                    self.pass_whole(place.variable, parameter, &mut moves)?
                }
                Argument::Reference(place) => {
                    matches!(program[parameter].ty, Type::Int(_)).then(|| self.aim(place, 0))??;
                    self.op(Op::PassAim(to));
                }
            }
        }
        let stays =
            |number: u8| moves.slots[usize::from(number)] == number && moves.indirect >> number & 1 == 1;
        let is_copy =
            self.ops.len() == start && u32::from(moves.count) == frame_size && (0..moves.count).all(stays);
        let returns = Default::default();
        Some(if is_copy {
            Op::CallInPlace { site, frame_size, returns }
        } else {
            Op::Call { site, frame_size, returns, moves }
        })
    }

    /// The call itself makes the first few moves; each of the others takes an instruction.
    fn pass(&mut self, from: Var, to: u32, moves: &mut Moves) {
        match u8::try_from(from.slot) {
            Ok(slot) if to == u32::from(moves.count) && usize::from(moves.count) < Moves::MOST => {
                moves.slots[usize::from(moves.count)] = slot;
                moves.indirect |= u8::from(from.indirect) << moves.count;
                moves.count += 1;
            }
            _ => self.op(Op::Pass(from, to)),
        }
    }

    fn pass_whole(&mut self, variable: VariableId, parameter: VariableId, moves: &mut Moves) -> Option<()> {
        let (from, to, argument) = (self.var(variable), self.var(parameter).slot, &self.program[variable]);
        match (&argument.ty, &self.program[parameter].ty) {
            // An array's words already say whether it is a constant, unless only its parameter does.
            _ if argument.constant && (from.indirect || !matches!(argument.ty, Type::Array { .. })) => {
                return None;
            }
            (Type::Array { sizes: given, any_rank: unknown, .. }, Type::Array { sizes, any_rank, .. }) => {
                // A local may begin with other sizes when it runs inverted, and an entry's come from outside.
                let certainly_fits = argument.kind == VariableKind::Global
                    && !unknown
                    && sizes.iter().zip(given).all(|(size, given)| size.is_none() || size == given);
                (*any_rank || certainly_fits).then_some(())?;
                for word in 0..crate::layout::ARRAY_WORDS as u32 {
                    self.pass(Var { slot: from.slot + word, indirect: true }, to + word, moves);
                }
            }
            _ => self.pass(from, to, moves),
        }
        Some(())
    }

    /// Checks, in the caller's frame, that the arguments mean what they meant.
    pub(super) fn leave(&mut self, callee: ProcedureId, arguments: &[Argument], next: EdgeId) -> Option<Op> {
        for (argument, &parameter) in
            arguments.iter().zip(&self.program[callee].parameters).filter(|(a, _)| needs_check(a))
        {
            let check = match argument {
                Argument::Temporary(declaration) => Op::CheckTemporary(self.declared(declaration)?),
                Argument::Reference(place) => {
                    self.aim(place, 0).map(|()| Op::CheckAim(self.var(parameter).slot))?
                }
            };
            self.op(check);
        }
        Some(Op::Leave { frame_size: self.layout.frame_sizes[callee.index()], to: next.index() as u32 })
    }

    /// Jumps if `condition` has the value `truth`.
    fn test(&mut self, condition: &Expr, truth: bool, to: EdgeId) -> Option<Op> {
        let to = to.index() as u32;
        Some(match self.condition(condition, truth)? {
            Condition::Accumulator(interval) => Op::Test { interval, to },
            Condition::Var(var, interval) => Op::TestVar { var, interval, to },
            Condition::Vars(left, right, outcomes) => Op::TestVars { left, right, outcomes, to },
        })
    }

    fn assertion(&mut self, condition: &Expr, expected: bool) -> Option<Op> {
        Some(match self.condition(condition, expected)? {
            Condition::Accumulator(interval) => Op::Assert { interval },
            Condition::Var(var, interval) => Op::AssertVar { var, interval },
            Condition::Vars(left, right, outcomes) => Op::AssertVars { left, right, outcomes },
        })
    }

    /// The cheapest way to tell whether `condition` has the value `truth`.
    fn condition(&mut self, condition: &Expr, truth: bool) -> Option<Condition> {
        let (subject, bound, outcomes) = match &condition.kind {
            ExprKind::Unary(Unary::Not, operand) => return self.condition(operand, !truth),
            ExprKind::Binary(operator, sides) if let Some(outcomes) = operator.outcomes() => {
                match (self.variable(&sides[0]), self.variable(&sides[1]), expressions::constant(&sides[1])) {
                    (Some(left), Some(right), _) => {
                        return Some(Condition::Vars(
                            left,
                            right,
                            Outcomes::new(outcomes.map(|holds| holds == truth)),
                        ));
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

pub(super) fn needs_check(argument: &Argument) -> bool {
    !matches!(argument, Argument::Reference(place) if place.indices.is_empty())
}

enum Condition {
    Accumulator(Interval),
    Var(Var, Interval),
    Vars(Var, Var, Outcomes),
}
