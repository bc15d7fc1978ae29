//! The one place where the cause of a fault becomes a message.

use super::values::{Style, brackets, render};
use crate::direction::Direction;
use crate::fault::{Cause, Ending, Fault, FaultKind, Mismatch, Noun, Resource, Stuck};
use crate::rules::evaluate::Evaluator;
use crate::state::State;
use janus_analysis::limits::{ARRAY_CELLS, INTEGER_BITS};
use janus_analysis::{ArithmeticError, BlockKind, Label, Place, Program, VariableId};
use janus_syntax::TextRange;

/// The most places whose values a fault lists.
const SHOWN_VALUES: usize = 12;

/// For a step that failed: adds the values that its block names, and says so if it ran inverted or backward.
pub(crate) fn fault_of_step(state: &State, stuck: &Stuck, direction: Direction) -> Box<Fault> {
    let (program, mut fault) = (&*state.program, fault(state, stuck));
    if fault.kind.is_limit() {
        return fault;
    }
    let (mut label, mut depth) = (program[state.edge_ahead(direction)].to, state.calls.depth);
    if program[label].kind == BlockKind::Stop {
        // A return fails for its arguments, which the caller names.
        (label, depth) = (state.call_at(depth, direction), depth - 1);
    }
    let mut places = program.action(label).places();
    if let Cause::Arithmetic(_) = stuck.cause {
        places.retain(|place| stuck.range.contains_range(place.range));
    }
    add_values(&mut fault, program, &places, |place| {
        Some(render(state, &Evaluator::at(state, depth).locate(place).ok()?, Style::BRIEF))
    });
    let reason = &fault.reason;
    if direction == Direction::Backward {
        fault.reason =
            format!("this store has no past, as no forward run leads to it: going backwards, {reason}");
    } else if program[label].inverse {
        fault.reason =
            format!("in `{}`, which runs inverted, {reason}", program[program[label].procedure].name);
    }
    fault
}

/// Lists each of `places` once, if it has a value.
pub(crate) fn add_values(
    fault: &mut Fault,
    program: &Program,
    places: &[&Place],
    value_of: impl Fn(&Place) -> Option<String>,
) {
    for place in places {
        let name = program.place_text(place).split_whitespace().collect::<Vec<_>>().join(" ");
        let is_new = fault.values.iter().all(|(known, _)| *known != name);
        if is_new
            && fault.values.len() < SHOWN_VALUES
            && let Some(value) = value_of(place)
        {
            fault.values.push((name, value));
        }
    }
}

pub(crate) fn fault(state: &State, stuck: &Stuck) -> Box<Fault> {
    let mut fault = Fault::new(kind(&stuck.cause), stuck.range, reason(state, stuck));
    fault.related = related(&state.program, stuck).map(|(range, note)| (range, note.to_owned()));
    fault
}

fn kind(cause: &Cause) -> FaultKind {
    match cause {
        Cause::Assertion { .. } | Cause::AssertStatement => FaultKind::Assertion,
        Cause::ErrorStatement(_) => FaultKind::UserError,
        Cause::UndefinedProcedure => FaultKind::UndefinedProcedure,
        Cause::Invalid
        | Cause::WrongKind { .. }
        | Cause::TooManyIndices { .. }
        | Cause::SwapOfDifferentKinds(_) => FaultKind::TypeMismatch,
        Cause::Arithmetic(ArithmeticError::ZeroDivisor) => FaultKind::DivisionByZero,
        Cause::Arithmetic(ArithmeticError::NegativeShift | ArithmeticError::NegativeExponent) => {
            FaultKind::InvalidOperand
        }
        Cause::Arithmetic(ArithmeticError::TooLarge) => FaultKind::IntegerLimit,
        Cause::IndexOutside { .. } => FaultKind::IndexOutOfRange,
        Cause::ReadsWhatItChanges { .. } | Cause::SwapWithItself(_) => FaultKind::Aliasing,
        Cause::ChangesConstant => FaultKind::ConstantChanged,
        Cause::ZeroFactor
        | Cause::UnevenDivision { .. }
        | Cause::ResultDoesNotFit { .. }
        | Cause::InputDoesNotFit { .. }
        | Cause::TopDoesNotFit { .. } => FaultKind::InformationLost,
        Cause::SwapOfDifferentSizes(_)
        | Cause::SizeNotPositive(_)
        | Cause::ValueOfOtherSize { .. }
        | Cause::ArgumentOfOtherSize { .. } => FaultKind::ArraySize,
        Cause::NoTop | Cause::NothingToPop => FaultKind::EmptyStack,
        Cause::PopIntoNonZero(_) | Cause::TopDiffers { .. } => FaultKind::Pop,
        Cause::EndOfTape | Cause::StartOfTape => FaultKind::EndOfInput,
        Cause::WrongLastValue { ending: Ending::Delocal, .. } => FaultKind::Delocal,
        Cause::WrongLastValue { ending: Ending::Return, .. } | Cause::ArgumentIndexChanged => {
            FaultKind::ArgumentChanged
        }
        Cause::ArrayTooLarge(_) | Cause::StoreFull { .. } => FaultKind::StoreLimit,
        Cause::TooDeep { .. } => FaultKind::DepthLimit,
    }
}

fn reason(state: &State, stuck: &Stuck) -> String {
    const LOST: &str = "so this could not be undone";
    const GIVE_INPUT: &str = "give values with `--input 1,2,3`, or `input` in a launch configuration";
    let program = &*state.program;
    let this = program.quote(stuck.range);
    let name = |variable: &VariableId| &program[*variable].name;
    let both =
        |[left, right]: &[TextRange; 2]| format!("{} and {}", program.quote(*left), program.quote(*right));
    match &stuck.cause {
        Cause::Assertion { label, expected } => failed_assertion(program, *label, *expected),
        Cause::AssertStatement => format!("the assertion {this} should be true, but it is false"),
        Cause::ErrorStatement(text) => format!("the program stops with the error: {text}"),
        Cause::UndefinedProcedure => format!("there is no procedure {this}"),
        Cause::Invalid => "this has an error".to_owned(),
        Cause::Arithmetic(ArithmeticError::ZeroDivisor) => "division by zero".to_owned(),
        Cause::Arithmetic(ArithmeticError::NegativeShift) => "the shift count is negative".to_owned(),
        Cause::Arithmetic(ArithmeticError::NegativeExponent) => "the exponent is negative".to_owned(),
        Cause::Arithmetic(ArithmeticError::TooLarge) => {
            format!("the result is past the limit of {INTEGER_BITS} bits for an integer")
        }

        Cause::WrongKind { found, wanted } => {
            format!("{this} is {} in this call, but {} is needed", noun(*found), noun(*wanted))
        }
        Cause::IndexOutside { array, index, length } => {
            let (index, array, last) = (index.abbreviated(), name(array), length - 1);
            format!("index {index} is outside `{array}`, whose indices run from 0 to {last}")
        }
        Cause::TooManyIndices { array } => {
            format!("`{}` has fewer dimensions than this in this call", name(array))
        }
        Cause::ReadsWhatItChanges { changed } => {
            let changed = program.quote(*changed);
            format!("this statement changes {changed} and reads it as {this}, so it could not be undone")
        }
        Cause::ChangesConstant => format!("{this} is a constant in this call, so it cannot be changed"),

        Cause::ZeroFactor => format!("the factor is zero, {LOST}"),
        Cause::UnevenDivision { dividend, divisor } => {
            format!("{} does not divide {}, {LOST}", divisor.abbreviated(), dividend.abbreviated())
        }
        Cause::ResultDoesNotFit { result, width } => {
            format!("the result {} does not fit `{width}`, {LOST}", result.abbreviated())
        }

        Cause::SwapWithItself(sides) => {
            format!("{} are the same place, and a swap needs two different ones", both(sides))
        }
        Cause::SwapOfDifferentSizes(sides) => {
            format!("{} have different sizes, so they cannot be swapped", both(sides))
        }
        Cause::SwapOfDifferentKinds(sides) => {
            format!("{} are an integer and an array in this call", both(sides))
        }

        Cause::NoTop => format!("{this} is empty, so it has no top"),
        Cause::NothingToPop => format!("{this} is empty, so there is nothing to pop"),
        Cause::PopIntoNonZero(value) => {
            format!("{this} should be 0 before a pop, but it is {}", value.abbreviated())
        }
        Cause::TopDoesNotFit { top, width } => {
            format!("{this} is a `{width}`, which cannot hold the top, {}", top.abbreviated())
        }
        Cause::TopDiffers { top, value } => {
            format!("{this} should equal the top, {}, but it is {}", top.abbreviated(), value.abbreviated())
        }

        Cause::EndOfTape => format!("this runs off the end of the input; {GIVE_INPUT}"),
        Cause::InputDoesNotFit { input, width } => {
            format!("{this} is a `{width}`, which cannot hold the input {}", input.abbreviated())
        }
        Cause::StartOfTape => format!("this runs off the start of the input; {GIVE_INPUT}"),

        Cause::SizeNotPositive(size) => {
            format!("an array needs at least one cell, but this size is {}", size.abbreviated())
        }
        Cause::ValueOfOtherSize { variable, sizes, given } => {
            format!(
                "`{}` has the size {}, but its value has {}",
                name(variable),
                brackets(sizes),
                brackets(given)
            )
        }
        Cause::WrongLastValue { variable, depth, ending, mismatch } => {
            let (wanted, actual) =
                (wanted(mismatch), render(state, &state.variable(*depth, *variable), Style::BRIEF));
            match (program.ancilla_of(*variable), ending) {
                (Some(ancilla), _) => {
                    format!("the ancilla `{}` should be {actual} again on return", name(&ancilla))
                }
                (None, Ending::Return) => {
                    format!("the parameter that holds {this} should {wanted} on return, but it is {actual}")
                }
                (None, Ending::Delocal) => {
                    format!("`{}` should {wanted} where it ends, but it is {actual}", name(variable))
                }
            }
        }

        Cause::ArgumentOfOtherSize { parameter, sizes } => {
            format!(
                "{this} has the size {}, but the parameter is `{}`",
                brackets(sizes),
                program.signature(*parameter)
            )
        }
        Cause::ArgumentIndexChanged => {
            format!("the call changed an index of its argument {this}, so it could not be undone")
        }

        Cause::ArrayTooLarge(array) => {
            format!("`{}` would have more than the limit of {ARRAY_CELLS} cells", name(array))
        }
        Cause::TooDeep { limit } => {
            format!("calls nest deeper than the limit of {limit}; does the recursion end?")
        }
        Cause::StoreFull { resource, limit } => {
            format!("the store would grow past the limit of {limit} {}", units(*resource))
        }
    }
}

/// The other end of the construct, if it has one.
fn related(program: &Program, stuck: &Stuck) -> Option<(TextRange, &'static str)> {
    match stuck.cause {
        Cause::Assertion { label, expected } => {
            let [_, note] = assertion_phrases(program[label].kind, expected);
            Some((program.range(program[label].partner), note))
        }
        Cause::ReadsWhatItChanges { changed } => Some((changed, "the same place is changed here")),
        Cause::WrongLastValue { variable, .. } if !stuck.range.contains_range(program[variable].range) => {
            Some((program[variable].range, "declared here"))
        }
        _ => None,
    }
}

fn failed_assertion(program: &Program, label: Label, expected: bool) -> String {
    let [when, _] = assertion_phrases(program[label].kind, expected);
    // The block's own text is not always in the source: an `iterate` has assertions too.
    let text = program.text(label);
    let condition = if text.len() > 80 { program.quote(program.range(label)) } else { format!("`{text}`") };
    format!("the assertion {condition} should be {expected} {when}, but it is {}", !expected)
}

/// When an assertion must have its value, and what to say of the test that belongs to it.
fn assertion_phrases(kind: BlockKind, expected: bool) -> [&'static str; 2] {
    match (kind == BlockKind::IfAssertion, expected) {
        (true, true) => ["after the `then` branch", "this test was true, and chose the branch"],
        (true, false) => ["after the `else` branch", "this test was false, and chose the branch"],
        (false, true) => ["on entering the loop", "the loop's other condition"],
        (false, false) => {
            ["on every round after the first", "this test was false, so the loop went round again"]
        }
    }
}

fn wanted(mismatch: &Mismatch) -> String {
    match mismatch {
        Mismatch::Integer(value) => format!("be {}", value.abbreviated()),
        Mismatch::EmptyStack => "be empty".to_owned(),
        Mismatch::OtherStack => "equal the given stack".to_owned(),
        Mismatch::Sizes { wanted, actual } => {
            format!("have the size {}, and not {},", brackets(wanted), brackets(actual))
        }
        Mismatch::Zeros => "be all zeros".to_owned(),
        Mismatch::OtherCells => "have the given cells".to_owned(),
    }
}

fn noun(noun: Noun) -> &'static str {
    match noun {
        Noun::Integer => "an integer",
        Noun::Array => "an array",
    }
}

fn units(resource: Resource) -> &'static str {
    match resource {
        Resource::Cells => "cells",
        Resource::Stacks => "stacks",
        Resource::StackEntries => "entries on stacks",
        Resource::FarCells => "scattered array cells",
        Resource::BigBytes => "bytes of large integers",
    }
}
