//! The beginning and the end of locals.

use super::Planner;
use janus_analysis::{Declaration, Initialiser, Type, VariableId};
use janus_guarded::{Cell, Effect, Operator, Value};

impl Planner<'_> {
    pub(super) fn begin(self, declaration: &Declaration, guards: &mut Vec<Value>) -> Option<Effect> {
        let (variable, slot) = (&self.program[declaration.variable], self.layout.slot(declaration.variable));
        self.require_unwatched(declaration.variable, 0, guards);
        match (&variable.ty, &declaration.value) {
            (Type::Int(_), _) => Some(Effect::Begin { slot, value: self.declared_integer(declaration)? }),
            (Type::Stack, Initialiser::Zero) => Some(Effect::BeginStack(slot)),
            (Type::Array { .. }, _) => self.begin_array(declaration, guards),
            (Type::Stack | Type::Sparse(_), _) => None,
        }
    }

    pub(super) fn end(self, declaration: &Declaration, guards: &mut Vec<Value>) -> Option<Effect> {
        let slot = self.layout.slot(declaration.variable);
        self.require_unwatched(declaration.variable, 0, guards);
        match (&self.program[declaration.variable].ty, &declaration.value) {
            (Type::Int(_), _) => {
                guards.push(self.has_declared_integer(declaration)?);
                Some(Effect::Nothing)
            }
            (Type::Stack, Initialiser::Zero) => Some(Effect::EndStack(slot)),
            (Type::Array { .. }, _) => self.end_array(declaration, guards),
            (Type::Stack | Type::Sparse(_), _) => None,
        }
    }

    /// The word that the declaration of an integer gives it.
    pub(super) fn declared_integer(self, declaration: &Declaration) -> Option<Value> {
        let Type::Int(width) = self.program[declaration.variable].ty else { return None };
        match &declaration.value {
            Initialiser::Zero => Some(Value::Constant(0)),
            Initialiser::Value(value) => self.reader().converted(value, width),
            Initialiser::Cells(_) | Initialiser::Copy(_) => None,
        }
    }

    pub(super) fn has_declared_integer(self, declaration: &Declaration) -> Option<Value> {
        let actual = Value::Read(Box::new(Cell::Variable(self.variable(declaration.variable))));
        Some(Value::binary(Operator::Equal, actual, self.declared_integer(declaration)?))
    }

    /// `calls_below` is how many calls deeper than the local's frame the step starts.
    pub(super) fn require_unwatched(self, local: VariableId, calls_below: usize, guards: &mut Vec<Value>) {
        for &(depth, watched) in &self.watching.locals {
            if watched == local {
                guards.push(Value::binary(
                    Operator::NotEqual,
                    Value::Depth,
                    Value::Constant((depth + calls_below) as i64),
                ));
            }
        }
    }
}
