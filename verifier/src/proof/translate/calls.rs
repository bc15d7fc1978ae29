//! Calls and uncalls: binding and releasing arguments, and undoing a call without running it.

use super::{Location, Result, Translator};
use crate::proof::term::Term;
use crate::proof::value::{Shape, Value};
use janus_analysis::{Argument, Label, Place, ProcedureId, Type, VariableId, VariableKind};
use janus_syntax::TextRange;
use rustc_hash::FxHashMap;

/// How many of the latest calls an uncall is compared with.
const REMEMBERED_CALLS: usize = 256;

/// Something outside a callee that it can look at: an argument, a global, or a part of the tape.
#[derive(Clone)]
pub(super) struct Port {
    /// Nothing for the tape.
    pub variable: Option<VariableId>,
    pub location: Location,
    pub may_change: bool,
}

#[derive(Clone)]
pub(super) struct FinishedCall {
    callee: ProcedureId,
    is_inverse: bool,
    guard: Term,
    ports: Vec<Port>,
    before: Vec<Value>,
    after: Vec<Value>,
    is_undone: bool,
}

impl Translator<'_> {
    pub(super) fn call(&mut self, label: Label, callee: ProcedureId, arguments: &[Argument]) -> Result<()> {
        let (program, is_inverse) = (self.program, self.program[label].reversed);
        let parameters = &program[callee].parameters;
        let mut variables = FxHashMap::default();
        for (argument, &parameter) in arguments.iter().zip(parameters) {
            let mut location = match argument {
                Argument::Reference(place) => self.reference(place, parameter)?,
                Argument::Temporary(declaration) => {
                    let value = self.declared_value(declaration)?;
                    self.create(declaration.variable, value)
                }
            };
            location.constant |= program[parameter].constant;
            variables.insert(parameter, location);
        }

        self.enter(callee, is_inverse, variables.clone());
        self.run_or_undo(program.range(label))?;
        self.frames.pop();

        for (argument, parameter) in arguments.iter().zip(parameters) {
            match argument {
                Argument::Reference(place) => {
                    let again = self.locate(place, &[])?;
                    let is_same = self.overlap(&again, &variables[parameter]);
                    self.require(is_same, "{} is the same place after the call", place.range);
                }
                Argument::Temporary(declaration) => {
                    let range = program[declaration.variable].range;
                    self.expect_declared(
                        declaration,
                        "the argument {} has its value again on return",
                        range,
                    )?;
                }
            }
        }
        for argument in arguments {
            if let Argument::Temporary(declaration) = argument {
                self.destroy(declaration.variable);
            }
        }
        Ok(())
    }

    /// Locates an argument, and checks what its parameter's type left open.
    fn reference(&mut self, place: &Place, parameter: VariableId) -> Result<Location> {
        let (location, ty) = (self.locate(place, &[])?, &self.program[parameter].ty);
        let value = self.load(&location);
        let suits = match (ty, &value.shape) {
            (Type::Int(_), Shape::Array(sizes)) => sizes.is_empty(),
            (Type::Array { any_rank: true, .. }, Shape::Array(sizes)) => !sizes.is_empty(),
            (Type::Array { sizes: wanted, .. }, Shape::Array(sizes)) => {
                for (wanted, &size) in wanted.iter().zip(sizes) {
                    let wanted = wanted.map_or(size, |wanted| self.terms.number(wanted));
                    let is_right = self.terms.equal(size, wanted);
                    self.require(is_right, "{} has the size of its parameter", place.range);
                }
                !sizes.is_empty() && wanted.len() == sizes.len()
            }
            (Type::Stack, Shape::Stack(_)) | (Type::Sparse(_), Shape::Sparse) => true,
            (Type::Int(_) | Type::Array { .. } | Type::Stack | Type::Sparse(_), _) => false,
        };
        if suits && value.width == ty.width() { Ok(location) } else { Err(self.mismatch(place.range)) }
    }

    /// Those of the innermost frame, which has just been entered.
    fn ports(&self) -> Vec<Port> {
        let procedure = self.frame().procedure;
        let footprint = self.footprints.of(procedure);
        let globals = footprint.named.iter().filter(|&&id| self.program[id].kind == VariableKind::Global);
        let parameters = self.program[procedure].parameters.iter().filter(|id| footprint.named.contains(id));
        let mut ports = Vec::new();
        for variable in parameters.chain(globals) {
            if let Some(location) = self.lookup(*variable).cloned() {
                let may_change = footprint.changed.contains(variable);
                ports.push(Port { variable: Some(*variable), location, may_change });
            }
        }
        for slot in self.tape.into_iter().flatten() {
            let location = Location { slot, indices: Vec::new(), constant: false };
            ports.push(Port { variable: None, location, may_change: true });
        }
        ports
    }

    pub(super) fn values_of(&mut self, ports: &[Port]) -> Vec<Value> {
        ports.iter().map(|port| self.load(&port.location)).collect()
    }

    /// By the loop lemma, the opposite of a finished call, started on the values that it left, passes through
    /// the same configurations backwards. So it cannot fail, and it ends on the values that the call began with.
    fn run_or_undo(&mut self, range: TextRange) -> Result<()> {
        let ports = self.ports();
        let before = self.values_of(&ports);
        if let Some((index, applies)) = self.call_to_undo(&ports, &before) {
            self.finished_calls[index].is_undone = true;
            let earlier = self.finished_calls[index].before.clone();
            let restore = |this: &mut Self| {
                for (port, value) in ports.iter().zip(&earlier).filter(|(port, _)| port.may_change) {
                    this.save(&port.location, value);
                }
                Ok(())
            };
            return self.branch(applies, restore, |this| this.run(&ports, range));
        }
        let outer_calls = self.finished_calls.len();
        self.run(&ports, range)?;
        let (callee, is_inverse) = (self.frame().procedure, self.frame().is_inverse);
        let (after, guard) = (self.values_of(&ports), self.guard);
        // The calls within it are kept only for an exact match, as with a decoder that is written by hand.
        for inner in self.finished_calls.iter_mut().skip(outer_calls) {
            inner.is_undone = true;
        }
        self.finished_calls.push(FinishedCall {
            callee,
            is_inverse,
            guard,
            ports,
            before,
            after,
            is_undone: false,
        });
        Ok(())
    }

    /// An earlier call that the current one may undo, and the condition under which it does.
    fn call_to_undo(&mut self, ports: &[Port], values: &[Value]) -> Option<(usize, Term)> {
        let (callee, is_inverse) = (self.frame().procedure, self.frame().is_inverse);
        let (known, mut likeliest) = (self.terms.conjuncts(self.guard), None);
        for (index, call) in self.finished_calls.iter().enumerate().rev().take(REMEMBERED_CALLS) {
            let is_opposite = call.callee == callee && call.is_inverse != is_inverse;
            if !is_opposite || !have_same_aliases(&call.ports, ports) {
                continue;
            }
            if !call.after.iter().zip(values).all(|(left, now)| left.is_like(now)) {
                continue;
            }
            let mut conditions = self.terms.conjuncts(call.guard);
            conditions.retain(|condition| !known.contains(condition));
            if conditions.is_empty() && call.after == values {
                return Some((index, Term::TRUE));
            }
            if likeliest.is_none() && !call.is_undone && self.plan.bound().is_none() {
                conditions
                    .extend(call.after.iter().zip(values).map(|(left, now)| left.equals(self.terms, now)));
                likeliest = Some((index, self.terms.all(&conditions)));
            }
        }
        likeliest.filter(|&(_, applies)| applies != Term::FALSE)
    }

    /// Runs the body of the innermost frame, with the callee's `requires` at its forward start.
    fn run(&mut self, ports: &[Port], range: TextRange) -> Result<()> {
        let (callee, is_inverse) = (self.frame().procedure, self.frame().is_inverse);
        let requires = &self.contracts.of(callee).requires;
        if !is_inverse {
            let is_met = self.all_hold(requires)?;
            self.require(is_met, "{} starts within the callee's `requires`", range);
        }
        match self.plan.bound() {
            None if self.footprints.is_recursive(callee) => self.call_routine(ports, range)?,
            Some(bound) if self.open_recursions() > bound => self.give_up_where(Term::TRUE),
            None | Some(_) => self.statements(&self.program.body(callee, is_inverse).statements)?,
        }
        if is_inverse {
            let is_met = self.all_hold(requires)?;
            self.require(is_met, "{} ends within the callee's `requires`", range);
        }
        Ok(())
    }

    /// How deep the current procedure has called itself, where that depended on the input.
    fn open_recursions(&self) -> usize {
        let same = self.frames.iter().filter(|frame| frame.procedure == self.frame().procedure);
        let mut guards: Vec<Term> = same.map(|frame| frame.guard).collect();
        guards.dedup();
        guards.len() - 1
    }
}

/// Whether two calls of one procedure surely have the same ports constant, and the same ones overlapping.
fn have_same_aliases(first: &[Port], second: &[Port]) -> bool {
    let pairs: Vec<_> = first.iter().zip(second).map(|(a, b)| (&a.location, &b.location)).collect();
    pairs.iter().enumerate().all(|(index, &(a, b))| {
        a.constant == b.constant
            && pairs[..index].iter().all(|&(other_a, other_b)| {
                let are_apart = a.slot != other_a.slot && b.slot != other_b.slot;
                let are_together = a.slot == other_a.slot && b.slot == other_b.slot;
                are_apart || are_together && a.indices == b.indices && other_a.indices == other_b.indices
            })
    })
}
