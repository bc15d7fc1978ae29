//! Compiles expressions and places. `free` is the first register that they may use.

use super::compile::Compiler;
use super::*;
use crate::memory::BIG;
use janus_analysis::*;

impl Compiler<'_> {
    /// Leaves the value in the accumulator.
    pub(super) fn expression(&mut self, expression: &Expr, free: u8) -> Option<()> {
        let width = expression.width;
        match &expression.kind {
            ExprKind::Constant(_) | ExprKind::Unary(..) if let Some(value) = constant(expression) => {
                self.op(Op::Constant(value))
            }
            ExprKind::Load(place) => self.load(place, free)?,
            ExprKind::Query(query, place) => {
                place.indices.is_empty().then_some(())?;
                let var = self.var(place.variable);
                self.op(match (query, &self.program[place.variable].ty) {
                    (Query::Top, _) => Op::Top(var),
                    (_, Type::Stack) => Op::Height(var),
                    _ => Op::Length { array: var.slot },
                });
                if *query == Query::Empty {
                    self.op(Op::WithConstant(Binary::Equal, width, 0));
                }
                self.wrap(Width::Unbounded, width);
            }
            ExprKind::Unary(operator, operand) => {
                self.expression(operand, free)?;
                match operator {
                    Unary::Negate => self.op(Op::WithConstant(Binary::Multiply, width, -1)),
                    Unary::Complement => self.op(Op::WithConstant(Binary::Xor, width, -1)),
                    Unary::Not => self.op(Op::WithConstant(Binary::Equal, width, 0)),
                    Unary::Cast => self.wrap(operand.width, width),
                }
            }
            ExprKind::ShortCircuit(operator, operands) => {
                self.expression(&operands[0], free)?;
                let skip = self.ops.len();
                self.op(Op::GiveUp);
                self.expression(&operands[1], free)?;
                let to = self.ops.len() as u32 + 1;
                self.op(Op::SkipIf { truth: true, to });
                self.ops[skip] = Op::SkipIf { truth: *operator == Binary::Or, to };
            }
            ExprKind::Binary(operator, operands) => self.binary(*operator, width, operands, free)?,
            ExprKind::Constant(_) | ExprKind::Invalid => return None,
        }
        Some(())
    }

    fn binary(&mut self, operator: Binary, width: Width, [left, right]: &[Expr; 2], free: u8) -> Option<()> {
        let commutes =
            matches!(operator, Binary::Add | Binary::Multiply | Binary::BitAnd | Binary::BitOr | Binary::Xor);
        let (left, right) = if commutes && constant(left).is_some() { (right, left) } else { (left, right) };
        let unused = unused_bits(width);
        if let Some(constant) = constant(right) {
            let op = match (operator, addend(operator, constant), unused, u32::try_from(constant)) {
                (_, Some(constant), Some(unused), _) => Op::Plus { constant, unused },
                _ if let Some(mask) = mask(operator, constant) => Op::Mask(mask),
                (Binary::Multiply, _, Some(unused), _) => Op::Times { constant, unused },
                (Binary::Remainder, _, _, Ok(divisor @ 2..)) => {
                    Op::Modulo { divisor, reciprocal: u64::MAX / u64::from(divisor) + 1 }
                }
                _ => Op::WithConstant(operator, width, constant),
            };
            let op = match (op, self.variable(left)) {
                (Op::Plus { constant, unused }, Some(var)) => Op::LoadPlus { var, constant, unused },
                (Op::Modulo { divisor, reciprocal }, Some(var)) => {
                    Op::LoadModulo { var, divisor, reciprocal }
                }
                _ => self.expression(left, free).map(|()| op)?,
            };
            self.op(op);
            return Some(());
        }
        self.expression(left, free)?;
        if let Some(var) = self.variable(right) {
            self.op(Op::WithVar(operator, width, var));
            return Some(());
        }
        self.save(free)?;
        self.expression(right, free + 1)?;
        self.op(match (operator, unused) {
            (Binary::Add, Some(unused)) => Op::PlusSaved { register: free, unused },
            _ => Op::WithSaved(operator, width, free),
        });
        Some(())
    }

    fn save(&mut self, register: u8) -> Option<()> {
        (usize::from(register) < REGISTERS).then(|| self.op(Op::Save(register)))
    }

    pub(super) fn wrap(&mut self, from: Width, to: Width) {
        if from != to && to != Width::Unbounded {
            self.op(Op::WithConstant(Binary::Add, to, 0));
        }
    }

    fn load(&mut self, place: &Place, free: u8) -> Option<()> {
        let var = self.var(place.variable);
        let op = match &*place.indices {
            [] => Op::Load(var),
            [index] if let Some(op) = self.element_at(var.slot, index) => op,
            [index] => self.expression(index, free).map(|()| Op::Element { array: var.slot })?,
            indices => Op::ElementOfRank { array: var.slot, first: free, rank: self.indices(indices, free)? },
        };
        self.op(op);
        Some(())
    }

    /// One instruction for the usual indices: `i`, `i + 1`, and either on a ring of 2ⁿ cells.
    fn element_at(&self, array: u32, index: &Expr) -> Option<Op> {
        let (index, mask) = split(index, mask).unwrap_or((index, -1));
        let (index, constant) = split(index, addend).unwrap_or((index, 0));
        Some(Op::ElementAt { array, var: self.variable(index)?, constant, mask })
    }

    fn indices(&mut self, indices: &[Expr], first: u8) -> Option<u8> {
        for (index, register) in indices.iter().zip(first..=u8::MAX) {
            self.expression(index, register)?;
            self.save(register)?;
        }
        Some(indices.len() as u8)
    }

    /// Aims at an integer that the statement changes, and checks that its indices do not read it.
    pub(super) fn target(&mut self, place: &Place, free: u8) -> Option<()> {
        self.aim(place, free)?;
        let checks_itself = matches!(self.ops.last(), Some(Op::AimElementAt { .. }));
        if !checks_itself && self.indices_may_read(place, place) {
            place.indices.iter().try_for_each(|index| self.expression(index, free))?;
        }
        Some(())
    }

    pub(super) fn aim(&mut self, place: &Place, free: u8) -> Option<()> {
        let (var, variable) = (self.var(place.variable), &self.program[place.variable]);
        let op = match &*place.indices {
            _ if variable.constant => return None,
            [] => Op::Aim(self.scalar(place)?),
            [index] if let Some(index) = self.variable(index) => {
                Op::AimElementAt { array: var.slot, var: index }
            }
            [index] => self.expression(index, free).map(|()| Op::AimElement { array: var.slot })?,
            indices => {
                Op::AimElementOfRank { array: var.slot, first: free, rank: self.indices(indices, free)? }
            }
        };
        self.op(op);
        Some(())
    }

    /// Two variables can overlap only if they are one, or both parameters.
    pub(super) fn indices_may_read(&self, place: &Place, target: &Place) -> bool {
        let is_parameter = |variable: VariableId| self.program[variable].kind == VariableKind::Parameter;
        place
            .index_variables()
            .into_iter()
            .any(|read| read == target.variable || is_parameter(read) && is_parameter(target.variable))
    }

    pub(super) fn var(&self, variable: VariableId) -> Var {
        Var {
            slot: self.layout.slot(variable) as u32,
            indirect: self.program[variable].kind == VariableKind::Parameter,
        }
    }

    pub(super) fn scalar(&self, place: &Place) -> Option<Var> {
        matches!(self.program[place.variable].ty, Type::Int(_)).then(|| self.var(place.variable))
    }

    pub(super) fn variable(&self, expression: &Expr) -> Option<Var> {
        if let ExprKind::Load(place) = &expression.kind { self.scalar(place) } else { None }
    }
}

/// A literal, with its sign, that fits a word.
pub(super) fn constant(expression: &Expr) -> Option<i64> {
    let is_literal = match &expression.kind {
        ExprKind::Unary(_, operand) => matches!(operand.kind, ExprKind::Constant(_)),
        kind => matches!(kind, ExprKind::Constant(_)),
    };
    is_literal.then(|| expression.constant()?.small())?.filter(|&value| value != BIG)
}

/// For the widths whose sums and products are those of a word, with some high bits wrapped away.
pub(super) fn unused_bits(width: Width) -> Option<u8> {
    match width {
        Width::Unbounded => Some(0),
        Width::Signed(bits @ ..64) => Some(64 - bits),
        _ => None,
    }
}

/// The left side of an index's operation with a constant, and what that constant means.
/// Wrapping at 32 bits or more changes neither a masked index nor one that is within an array.
fn split(index: &Expr, meaning: fn(Binary, i64) -> Option<i64>) -> Option<(&Expr, i32)> {
    match &index.kind {
        ExprKind::Binary(operator, operands)
            if matches!(index.width, Width::Unbounded | Width::Signed(32..)) =>
        {
            Some((&operands[0], i32::try_from(meaning(*operator, constant(&operands[1])?)?).ok()?))
        }
        _ => None,
    }
}

fn addend(operator: Binary, constant: i64) -> Option<i64> {
    match operator {
        Binary::Add => Some(constant),
        Binary::Subtract => Some(-constant),
        _ => None,
    }
}

/// Since `%` rounds down, a power of two as the divisor masks negative numbers too.
fn mask(operator: Binary, constant: i64) -> Option<i64> {
    match operator {
        Binary::BitAnd if constant >= 0 => Some(constant),
        Binary::Remainder if constant > 0 && constant.count_ones() == 1 => Some(constant - 1),
        _ => None,
    }
}
