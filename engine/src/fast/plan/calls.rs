//! Binding arguments at a call, and checking them at its return.

use super::Planner;
use janus_analysis::{Action, Argument, Label, Place, Type, VariableId};
use janus_guarded::{
    CONSTANT, Call, CallSite, CalleeFrame, Cell, Operator, Resumption, Slot, Value, Variable,
};
use janus_syntax::Dialect;

impl Planner<'_> {
    pub(super) fn call(self, label: Label, guards: &mut Vec<Value>) -> Option<Call> {
        let Action::Call { callee, arguments } = self.program.action(label) else { return None };
        let (mut words, mut temporaries) = (Vec::new(), Vec::new());
        for (argument, &parameter) in arguments.iter().zip(&self.program[*callee].parameters) {
            match argument {
                Argument::Reference(place) => words.extend(self.argument(place, parameter, guards)?),
                Argument::Temporary(declaration) => {
                    self.require_unwatched(declaration.variable, 0, guards);
                    temporaries
                        .push((self.layout.slot(declaration.variable), self.declared_integer(declaration)?));
                    words.push(reference(Cell::Variable(self.variable(declaration.variable))));
                }
            }
        }
        let frame_size = self.layout.frame_size(*callee);
        let copies_caller =
            (0..frame_size).map(|slot| Value::FrameWord(Slot(slot))).eq(words.iter().cloned());
        let is_shared = copies_caller || self.program.dialect != Dialect::Extended;
        Some(Call {
            site: self.layout.site_of(label),
            temporaries,
            frame: if is_shared { CalleeFrame::Shared } else { CalleeFrame::Fresh(words) },
            frame_size,
            first_edge: self.program.body(*callee, self.program[label].reversed).first_edge,
        })
    }

    /// The arguments must mean what they meant at the call.
    pub(in crate::fast) fn resumption(self, site: CallSite) -> Option<Resumption> {
        let label = self.layout.call_of(site);
        let Action::Call { callee, arguments } = self.program.action(label) else { return None };
        let mut guards = Vec::new();
        for (argument, &parameter) in arguments.iter().zip(&self.program[*callee].parameters) {
            match argument {
                Argument::Reference(place)
                    if place.indices.iter().all(|index| index.constant().is_some()) => {}
                Argument::Reference(place) => {
                    // An array has not changed its shape, so a row is the same if its first cell is.
                    let now = self.argument(place, parameter, &mut guards)?.into_iter().next()?;
                    guards.push(Value::binary(
                        Operator::Equal,
                        now,
                        Value::CalleeWord(self.layout.slot(parameter)),
                    ));
                }
                Argument::Temporary(declaration) => {
                    self.require_unwatched(declaration.variable, 1, &mut guards);
                    guards.push(self.has_declared_integer(declaration)?);
                }
            }
        }
        Some(Resumption { guards, next: self.program[label].exits[0] })
    }

    /// The words by which the callee's frame knows a place.
    fn argument(self, place: &Place, parameter: VariableId, guards: &mut Vec<Value>) -> Option<Vec<Value>> {
        let mut words = match &self.program[parameter].ty {
            Type::Int(_) => vec![reference(self.reader().cell(place)?)],
            Type::Stack => vec![reference(Cell::Variable(self.variable(place.variable)))],
            Type::Array { sizes, any_rank, .. } => {
                let row = self.reader().row(place)?;
                guards.extend(row.guards.iter().cloned());
                // The argument's declared sizes prove nothing: a local may begin with others in the inverse, and
                // the entry's parameters get theirs from outside.
                if !any_rank {
                    let sizes = sizes.iter().map(|size| size.map(|size| Value::Constant(size as i64)));
                    row.require_sizes(sizes.collect(), guards)?;
                }
                row.words()?.into()
            }
            Type::Sparse(_) => return None,
        };
        if self.program[place.variable].constant {
            words[0] = Value::binary(Operator::Or, words[0].clone(), Value::Constant(CONSTANT));
        }
        Some(words)
    }
}

fn reference(cell: Cell) -> Value {
    match cell {
        Cell::Variable(Variable::Referred(slot)) => Value::FrameWord(slot),
        Cell::Variable(Variable::Own(_)) | Cell::Element { .. } => Value::Reference(Box::new(cell)),
    }
}
