//! Call and UnCall bind the arguments, and Return1 and Return2 release them.

use super::evaluate::{Evaluator, wrong_kind};
use super::locals::{declared_value, require_last_value};
use crate::direction::Direction;
use crate::fault::{Cause, Ending, Noun, Result};
use crate::state::State;
use crate::state::limits::Growth;
use crate::state::location::{Address, Location, Storage};
use crate::state::variables::Whole;
use janus_analysis::{Action, Argument, Body, EdgeId, Label, Place, ProcedureId, Program, Type, VariableId};
use janus_guarded::Frame;
use janus_syntax::Dialect;

/// A `call` or an `uncall`.
#[derive(Clone, Copy)]
pub(crate) struct Invocation<'p> {
    pub label: Label,
    callee: ProcedureId,
    arguments: &'p [Argument],
    parameters: &'p [VariableId],
}

/// What a parameter will name.
enum Binding {
    Existing(Location),
    Temporary(VariableId, Whole),
}

impl<'p> Invocation<'p> {
    pub(super) fn at(program: &'p Program, label: Label) -> Result<Self> {
        let Action::Call { callee, arguments } = program.action(label) else {
            return Err(Cause::Invalid.at(program.range(label)));
        };
        Ok(Invocation { label, callee: *callee, arguments, parameters: &program[*callee].parameters })
    }

    /// Γ(id)
    pub(super) fn body(self, program: &Program) -> &Body {
        program.body(self.callee, false)
    }

    /// Γ(id⁻¹)
    pub(super) fn inverse_body(self, program: &Program) -> &Body {
        program.body(self.callee, true)
    }
}

/// σ′ = bind(σ), and the call goes on top of π. Returns `first_edge`, where the callee starts.
pub(super) fn enter(
    state: &mut State,
    call: Invocation,
    direction: Direction,
    first_edge: EdgeId,
) -> Result<EdgeId> {
    let range = state.program.range(call.label);
    if state.calls.depth >= state.limits.depth {
        return Err(Cause::TooDeep { limit: state.limits.depth }.at(range));
    }
    let frame_size = state.layout.frame_size(call.callee) as usize;
    let mut growth = Growth { words: frame_size, ..Growth::default() };
    let mut bindings = Vec::with_capacity(call.arguments.len());
    let here = Evaluator::innermost(state);
    for (argument, &parameter) in call.arguments.iter().zip(call.parameters) {
        bindings.push(match argument {
            Argument::Reference(place) => Binding::Existing(locate_argument(here, place, parameter)?),
            Argument::Temporary(declaration) => {
                let value = declared_value(here, declaration)?;
                value.add_to(&mut growth, state.program[parameter].ty.width());
                Binding::Temporary(declaration.variable, value)
            }
        });
    }
    state.limits.admit(&mut state.memory, growth, range)?;

    let own_words = state.memory.words.take(frame_size).start;
    let base = if state.program.dialect == Dialect::Extended { own_words } else { Address(0) };
    for (binding, &parameter) in bindings.into_iter().zip(call.parameters) {
        let location = match binding {
            Binding::Existing(location) => location,
            Binding::Temporary(variable, value) => state.begin_variable(variable, value),
        };
        state.bind(base, state.layout.slot(parameter), &location);
    }
    let site = direction.orient_site(state.layout.site_of(call.label));
    state.calls.push(Frame { site, base: base.0 as u32 }, state.limits.depth);
    Ok(first_edge)
}

/// Locates an argument, and checks what the checker could not know of its kind and sizes.
fn locate_argument(here: Evaluator, place: &Place, parameter: VariableId) -> Result<Location> {
    let location = here.locate(place)?;
    let array = if let Storage::Array(array) = location.storage { Some(array) } else { None };
    match (&here.state.program[parameter].ty, array) {
        (Type::Array { any_rank: true, .. }, Some(_)) => Ok(location),
        (Type::Array { sizes: wanted, .. }, Some(array)) => {
            let sizes = here.state.memory.words.sizes(array);
            let agree =
                |(wanted, &size): (&Option<u64>, &usize)| wanted.is_none_or(|wanted| wanted == size as u64);
            if wanted.len() != sizes.len() || !wanted.iter().zip(&sizes).all(agree) {
                return Err(Cause::ArgumentOfOtherSize { parameter, sizes }.at(place.range));
            }
            Ok(location)
        }
        (Type::Array { .. }, None) => Err(wrong_kind(place, &location, Noun::Array)),
        (Type::Int(_) | Type::Sparse(_) | Type::Stack, Some(_)) => {
            Err(wrong_kind(place, &location, Noun::Integer))
        }
        (Type::Int(_) | Type::Sparse(_) | Type::Stack, None) => Ok(location),
    }
}

/// σ′ = release(σ), and the call comes off π. Returns the edge after the call.
/// The arguments must mean what they meant at the call, or it could not be entered again going backward.
pub(super) fn leave(state: &mut State, call: Invocation) -> Result<EdgeId> {
    let depth = state.calls.depth;
    let caller = Evaluator::at(state, depth - 1);
    for (argument, &parameter) in call.arguments.iter().zip(call.parameters) {
        match argument {
            Argument::Reference(place) => {
                if caller.locate(place)?.storage != state.variable(depth, parameter).storage {
                    return Err(Cause::ArgumentIndexChanged.at(place.range));
                }
            }
            Argument::Temporary(temporary) => require_last_value(
                caller,
                temporary,
                Ending::Return,
                state.program[temporary.variable].range,
            )?,
        }
    }

    state.memory.words.top.0 -= state.layout.frame_size(call.callee) as usize;
    state.calls.depth -= 1;
    for argument in call.arguments.iter().rev() {
        if let Argument::Temporary(temporary) = argument {
            state.end_variable(temporary.variable);
        }
    }
    Ok(state.program[call.label].exits[0])
}
