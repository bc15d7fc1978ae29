//! Expressions and places: the paper's ⟨σ, e⟩ ⇓ v, exactly, for integers of any size.

use crate::fault::Result;
use crate::memory::{CONSTANT, Site, address};
use crate::{Fault, FaultKind, Location, Machine};
use janus_analysis::{Binary, Expr, ExprKind, Int, Place, Query, Type, VariableId, VariableKind};

#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'a> {
    pub machine: &'a Machine,
    /// The address of the frame whose variables the names mean.
    pub base: usize,
    /// What the current statement changes, and therefore must not read.
    pub changing: &'a [(&'a Place, &'a Location)],
}

impl Evaluator<'_> {
    pub(crate) fn value(self, expression: &Expr) -> Result<Int> {
        let Expr { kind, width, range } = expression;
        self.machine.spend(1);
        let result = match kind {
            ExprKind::Constant(value) => return Ok(value.clone()),
            ExprKind::Load(place) => return self.load(place, &self.locate(place)?),
            ExprKind::Query(query, place) => return Ok(self.query(*query, place)?.wrap(*width)),
            ExprKind::Unary(operator, operand) => operator.apply(self.value(operand)?, *width),
            ExprKind::ShortCircuit(operator, operands) => {
                let left = !self.value(&operands[0])?.is_zero();
                let decided = left == (*operator == Binary::Or);
                return Ok(Int::from(if decided { left } else { !self.value(&operands[1])?.is_zero() }));
            }
            ExprKind::Binary(operator, operands) => {
                let (left, right) = (self.value(&operands[0])?, self.value(&operands[1])?);
                self.machine.spend_on(&left);
                self.machine.spend_on(&right);
                operator.apply(&left, &right, *width).inspect(|result| self.machine.spend_on(result))
            }
            ExprKind::Invalid => {
                return Err(Fault::new(FaultKind::TypeMismatch, *range, "this has an error"));
            }
        };
        result.map_err(|error| Fault::arithmetic(error, *range))
    }

    pub(crate) fn is_true(self, condition: &Expr) -> Result<bool> {
        Ok(!self.value(condition)?.is_zero())
    }

    /// The integer at `location`, which `place` names.
    pub(crate) fn load(self, place: &Place, location: &Location) -> Result<Int> {
        let Machine { memory, program, .. } = self.machine;
        let Some(value) = memory.read(&location.site) else {
            return Err(self.wrong_kind(place, location, "an integer"));
        };
        let Some((target, _)) =
            self.changing.iter().find(|(_, target)| memory.overlap(&target.site, &location.site))
        else {
            return Ok(value);
        };
        let (read, changed) = (program.quote(place.range), program.quote(target.range));
        let reason =
            format!("this statement changes {changed} and reads it as {read}, so it could not be undone");
        let mut fault = Fault::new(FaultKind::Aliasing, place.range, reason);
        fault.related = Some((target.range, "the same place is changed here".to_owned()));
        Err(fault)
    }

    pub(crate) fn wrong_kind(self, place: &Place, location: &Location, wanted: &str) -> Box<Fault> {
        let found = if matches!(location.site, Site::Array { .. }) { "an array" } else { "an integer" };
        let reason = format!(
            "{} is {found} in this call, but {wanted} is needed",
            self.machine.program.quote(place.range)
        );
        Fault::new(FaultKind::TypeMismatch, place.range, reason)
    }

    fn query(self, query: Query, place: &Place) -> Result<Int> {
        let Machine { memory, program, .. } = self.machine;
        let location = self.locate(place)?;
        match (query, &location.site) {
            (Query::Size, Site::Array { shape, .. }) => Ok(Int::from(memory.dimension(*shape).0 as i64)),
            (Query::Size, Site::Stack(stack)) => Ok(Int::from(memory.stack(*stack).len() as i64)),
            (Query::Empty, Site::Stack(stack)) => Ok(memory.stack(*stack).is_empty().into()),
            (Query::Top, Site::Stack(stack)) => memory.stack(*stack).last().cloned().ok_or_else(|| {
                let reason = format!("{} is empty, so it has no top", program.quote(place.range));
                Fault::new(FaultKind::EmptyStack, place.range, reason)
            }),
            _ => Err(self.wrong_kind(place, &location, "an array")),
        }
    }

    pub(crate) fn locate(self, place: &Place) -> Result<Location> {
        let Machine { memory, program, .. } = self.machine;
        let mut location = self.variable(place.variable);
        for index in &place.indices {
            let value = self.value(index)?;
            location.site = match location.site {
                Site::Sparse(array) => memory.sparse_element(array, value),
                Site::Array { cells, shape } => {
                    let length = memory.dimension(shape).0;
                    let Some(valid) = value.small().filter(|index| (0..length as i64).contains(index)) else {
                        let (name, value, last) =
                            (&program[place.variable].name, value.abbreviated(), length - 1);
                        let reason =
                            format!("index {value} is outside `{name}`, whose indices run from 0 to {last}");
                        return Err(Fault::new(FaultKind::IndexOutOfRange, index.range, reason));
                    };
                    memory.element(cells, shape, valid as usize)
                }
                _ => {
                    let reason = format!(
                        "`{}` has fewer dimensions than this in this call",
                        program[place.variable].name
                    );
                    return Err(Fault::new(FaultKind::TypeMismatch, index.range, reason));
                }
            };
        }
        Ok(location)
    }

    pub(crate) fn variable(self, id: VariableId) -> Location {
        let Machine { memory, program, layout, .. } = self.machine;
        let variable = &program[id];
        let slot = layout.slot(id) + if variable.kind == VariableKind::Global { 0 } else { self.base };
        let is_reference =
            variable.kind == VariableKind::Parameter || matches!(variable.ty, Type::Array { .. });
        let reference = if is_reference { memory.words[slot] } else { slot as i64 };
        let site = match variable.ty {
            Type::Int(_) => Site::Cell(address(reference)),
            Type::Stack => Site::Stack(address(reference)),
            Type::Array { .. } => {
                Site::Array { cells: address(reference), shape: memory.words[slot + 2] as usize }
            }
            Type::Sparse(_) => Site::Sparse(memory.words[slot + 2] as usize),
        };
        Location {
            site,
            width: variable.ty.width(),
            constant: variable.constant || reference & CONSTANT != 0,
        }
    }
}
