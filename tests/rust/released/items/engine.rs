//! The public items of `janus-engine` 0.1.0.

use super::{implements, variants};
use janus_analysis::{EdgeId, Expr, Int, Label, Place, ProcedureId, Program, VariableId};
use janus_engine::{
    Bounds, Contents, Direction, Fault, FaultKind, Launch, LaunchError, Limits, Location, Machine,
    StoreValues, Style, Tape, Watch, parse_integers, reference,
};
use janus_syntax::TextRange;
use serde_json::Value;
use std::fmt::{Debug, Display};
use std::sync::Arc;

fn check_functions_and_constants() {
    let _: fn(&str) -> Result<Vec<Int>, String> = parse_integers;
}

fn check_semantics() {
    implements!(reference::Semantics: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(reference::Semantics: SmallStep, BigStep);
}

fn check_line() {
    implements!(reference::Line: Send + Sync + Debug);
    _ = |rule: Option<&'static str>,
         text: String,
         statement: String,
         store: String,
         stack: Option<Vec<String>>,
         depth: Option<usize>| reference::Line { rule, text, statement, store, stack, depth };
    _ = |reference::Line { rule, text, statement, store, stack, depth }: reference::Line| reference::Line {
        rule,
        text,
        statement,
        store,
        stack,
        depth,
    };
}

fn check_run() {
    fn literal<'a>(
        semantics: reference::Semantics,
        entry: ProcedureId,
        max_steps: u64,
        trace: Option<&'a mut dyn FnMut(reference::Line)>,
        proceed: &'a mut dyn FnMut(u64) -> bool,
    ) -> reference::Run<'a> {
        reference::Run { semantics, entry, max_steps, trace, proceed }
    }
    _ = |reference::Run { semantics, entry, max_steps, trace, proceed }: reference::Run<'_>| {
        literal(semantics, entry, max_steps, trace, proceed);
    };
    fn on(this: reference::Run<'_>, machine: &mut Machine) -> (u64, Result<(), Box<Fault>>) {
        this.on(machine)
    }
}

fn check_fault() {
    implements!(Fault: Send + Sync + Clone + Debug + PartialEq + Eq);
    _ = |kind: FaultKind,
         range: TextRange,
         reason: String,
         related: Option<(TextRange, String)>,
         values: Vec<(String, String)>| Fault { kind, range, reason, related, values };
    _ = |Fault { kind, range, reason, related, values }: Fault| Fault {
        kind,
        range,
        reason,
        related,
        values,
    };
    let _: fn(TextRange, u64) -> Box<Fault> = Fault::step_limit;
    let _: fn(TextRange, u64) -> Box<Fault> = Fault::interrupted;
    let _: fn(&Fault) -> String = Fault::message;
    fn new(kind: FaultKind, range: TextRange, reason: impl Into<String>) -> Box<Fault> {
        Fault::new(kind, range, reason)
    }
}

fn check_fault_kind() {
    implements!(FaultKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants! { FaultKind:
        Assertion, Delocal, ArgumentChanged, Aliasing, DivisionByZero, InvalidOperand, InformationLost,
        IndexOutOfRange, ArraySize, TypeMismatch, ConstantChanged, EmptyStack, Pop, EndOfInput,
        UndefinedProcedure, UserError, IntegerLimit, StoreLimit, DepthLimit, StepLimit, OutputLimit,
        Interrupted
    }
    let _: fn(FaultKind) -> &'static str = FaultKind::code;
    let _: fn(FaultKind) -> bool = FaultKind::is_limit;
}

fn check_contents() {
    implements!(Contents: Send + Sync + Clone + Debug + PartialEq + Eq);
    let _: fn(Int) -> Contents = Contents::Int;
    let _: fn(usize) -> Contents = Contents::Array;
    let _: fn(usize) -> Contents = Contents::Stack;
}

fn check_style() {
    implements!(Style: Send + Sync + Clone + Copy + Debug);
    _ = |hexadecimal: bool, items: usize, bits: u64| Style { hexadecimal, items, bits };
    _ = |Style { hexadecimal, items, bits }: Style| Style { hexadecimal, items, bits };
    let _: Style = Style::WHOLE;
    let _: Style = Style::BRIEF;
    let _: fn(Style, &Int) -> String = Style::integer;
}

fn check_launch() {
    implements!(Launch: Send + Sync + Clone + Debug + Default);
    _ = |store: Option<StoreValues>,
         changes: StoreValues,
         input: Option<Vec<Int>>,
         backward: bool,
         limits: Limits| Launch { store, changes, input, backward, limits };
    _ = |Launch { store, changes, input, backward, limits }: Launch| Launch {
        store,
        changes,
        input,
        backward,
        limits,
    };
}

fn check_launch_error() {
    implements!(LaunchError: Send + Sync + Debug + From<Box<Fault>>);
    let _: fn(Box<Fault>) -> LaunchError = LaunchError::Fault;
    let _: fn(String) -> LaunchError = LaunchError::Values;
}

fn check_limits() {
    implements!(Limits: Send + Sync + Clone + Copy + Debug + Default);
    let _: fn(usize) -> Limits = Limits::reduced;
}

fn check_tape() {
    implements!(Tape: Send + Sync + Clone + Debug + Default + PartialEq + Eq);
    let _: fn(&Tape) -> Option<String> = Tape::json;
}

fn check_bounds() {
    implements!(Bounds: Send + Sync + Clone + Copy + Debug);
    _ = |steps: u64, depth: usize| Bounds { steps, depth };
    _ = |Bounds { steps, depth }: Bounds| Bounds { steps, depth };
    let _: Bounds = Bounds::NONE;
    const fn steps(steps: u64) -> Bounds {
        Bounds::steps(steps)
    }
}

fn check_direction() {
    implements!(Direction: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(Direction: Forward, Backward);
    let _: fn(Direction) -> Direction = Direction::opposite;
    let _: fn(Direction) -> &'static str = Direction::name;
}

fn check_machine() {
    implements!(Machine: Send + Debug);
    let _: fn(&Machine, Direction) -> Option<&'static str> = Machine::last_rule;
    let _: fn(&Machine, usize) -> String = Machine::control_stack_text;
    let _: fn(&Machine) -> &[VariableId] = Machine::store_variables;
    let _: fn(&Machine, EdgeId) -> Vec<VariableId> = Machine::visible_variables;
    let _: fn(&Machine, usize, VariableId) -> Location = Machine::variable;
    let _: fn(&Machine, usize, &Place) -> Result<Location, Box<Fault>> = Machine::locate;
    let _: fn(&Machine, usize, &Expr) -> Result<Int, Box<Fault>> = Machine::evaluate;
    let _: fn(&Machine, &Location) -> Contents = Machine::contents;
    let _: for<'a> fn(&'a Machine, &'a Location, usize) -> Box<dyn Iterator<Item = (Int, Location)> + 'a> =
        Machine::elements;
    let _: fn(&Machine, &Location, Style) -> String = Machine::render;
    let _: fn(Arc<Program>, ProcedureId, Launch) -> Result<Machine, LaunchError> = Machine::new;
    let _: fn(&Machine) -> usize = Machine::store_size;
    let _: fn(&mut Machine, Direction) -> Result<(), Box<Fault>> = Machine::step;
    let _: fn(&mut Machine, Direction, Bounds) -> Result<(), Box<Fault>> = Machine::run;
    let _: fn(&Machine) -> bool = Machine::is_at_stop;
    let _: fn(&Machine, Direction) -> bool = Machine::is_at_end;
    let _: fn(&mut Machine) -> String = Machine::take_output;
    let _: fn(&Machine) -> &Arc<Program> = Machine::program;
    let _: fn(&Machine) -> i64 = Machine::step_number;
    let _: fn(&Machine) -> usize = Machine::depth;
    let _: fn(&Machine) -> EdgeId = Machine::edge;
    let _: fn(&Machine, Direction) -> Label = Machine::block_ahead;
    let _: fn(&Machine, usize) -> EdgeId = Machine::frame_edge;
    let _: fn(&Machine) -> &Tape = Machine::tape;
    let _: fn(&Machine, &Location, &Int) -> Result<Location, String> = Machine::element;
    let _: fn(&mut Machine, &Location, Int) -> Result<(), String> = Machine::assign;
    let _: fn(&Machine, &Location) -> Watch = Machine::watch;
    let _: fn(&Machine, &Watch) -> Option<Location> = Machine::watched_location;
    let _: fn(&mut Machine, Vec<Watch>) = Machine::set_watches;
    let _: fn(&mut Machine) -> Vec<usize> = Machine::take_watch_hits;
    fn control_stack(this: &Machine) -> impl Iterator<Item = String> {
        Machine::control_stack(this)
    }
    fn configuration_text(this: &Machine) -> impl Display {
        Machine::configuration_text(this)
    }
    fn store_json(this: &Machine) -> impl Display {
        Machine::store_json(this)
    }
    fn store_listing(this: &Machine) -> impl Display {
        Machine::store_listing(this)
    }
    fn run_to_end(
        this: &mut Machine,
        direction: Direction,
        steps: u64,
        between: impl FnMut(&mut Machine) -> bool,
    ) -> Result<(), Box<Fault>> {
        Machine::run_to_end(this, direction, steps, between)
    }
    fn set_stops(this: &mut Machine, edges: impl IntoIterator<Item = EdgeId>) {
        Machine::set_stops(this, edges)
    }
}

fn check_location() {
    implements!(Location: Send + Sync + Clone + Debug + PartialEq + Eq);
    let _: fn(&Location) -> bool = Location::is_constant;
}

fn check_store_values() {
    implements!(StoreValues: Send + Sync + Clone + Debug + Default);
    let _: fn(&Value) -> Result<StoreValues, String> = StoreValues::from_json;
    let _: fn(&mut StoreValues, &str) -> Result<(), String> = StoreValues::set;
}

fn check_watch() {
    implements!(Watch: Send + Sync + Clone + Debug + PartialEq + Eq);
    let _: fn(&Watch) -> bool = Watch::is_local;
}
