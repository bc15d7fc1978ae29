//! Setting up the first configuration.

pub(crate) mod assign;
mod leaves;
mod text;
pub(crate) mod values;

use crate::fault::Fault;
use crate::rules::locals;
use crate::state::State;
use crate::state::calls::Calls;
use crate::state::effort::Effort;
use crate::state::layout::Layout;
use crate::state::limits::{Growth, Limits};
use crate::state::location::{Address, Location};
use crate::state::memory::Memory;
use crate::state::tape::Tape;
use crate::state::variables::Whole;
use crate::views::wording;
use janus_analysis::limits::ARRAY_CELLS;
use janus_analysis::{Declaration, Int, ProcedureId, Program, Type, VariableId, VariableKind};
use janus_syntax::Dialect;
use std::sync::Arc;
use values::{StoreValues, largest_of};

/// The most words that one core array, and all of them together, keep for their small indices.
const WINDOW: usize = 1 << 20;
const ALL_WINDOWS: usize = 1 << 24;

#[derive(Clone, Debug, Default)]
pub struct Launch {
    /// Replaces all initial values.
    pub store: Option<StoreValues>,
    /// Then changes single locations.
    pub changes: StoreValues,
    pub input: Option<Vec<Int>>,
    /// Starts at the entry's end.
    pub backward: bool,
    pub limits: Limits,
}

#[derive(Debug)]
pub enum LaunchError {
    /// A declaration of the program fails.
    Fault(Box<Fault>),
    /// The given values do not suit the program.
    Values(String),
}

impl From<Box<Fault>> for LaunchError {
    fn from(fault: Box<Fault>) -> LaunchError {
        LaunchError::Fault(fault)
    }
}

/// The configuration of step 0.
pub(crate) fn first_state(
    program: &Arc<Program>,
    layout: Arc<Layout>,
    entry: ProcedureId,
    launch: &Launch,
) -> Result<State, LaunchError> {
    let belongs_to_run =
        |global: &&Declaration| program[global.variable].owner.is_none_or(|owner| owner == entry);
    let globals: Vec<&Declaration> = program.globals.iter().filter(belongs_to_run).collect();
    let parameters = &program[entry].parameters;
    let mut store_variables: Vec<VariableId> = globals.iter().map(|global| global.variable).collect();
    store_variables.extend(parameters);
    store_variables.sort_by_key(|&id| &program[id].name);

    let launch = &*leaves::spread(program, &store_variables, launch).map_err(LaunchError::Values)?;

    let is_sparse = |global: &Declaration| matches!(program[global.variable].ty, Type::Sparse(_));
    let sparse_arrays = globals.iter().filter(|global| is_sparse(global)).count();
    let window = WINDOW.min(ALL_WINDOWS.min(launch.limits.cells / 2) / sparse_arrays.max(1));
    let frame_size = layout.globals_size + layout.frame_size(entry);
    let body = program.body(entry, false);
    let mut state = State {
        program: Arc::clone(program),
        layout,
        limits: launch.limits,
        store_variables,
        memory: Memory::new(frame_size as usize, sparse_arrays * window),
        tape: Tape::default(),
        edge: if launch.backward { body.last_edge } else { body.first_edge },
        calls: Calls::new(),
        step: 0,
        effort: Effort::default(),
    };
    for global in globals {
        if is_sparse(global) {
            state.memory.sparse.add(&mut state.memory.words, state.layout.slot(global.variable), window);
        } else if let Err(stuck) = locals::begin(&mut state, global, program[global.variable].range) {
            return Err(wording::fault(&state, &stuck).into());
        }
    }
    for &parameter in parameters {
        add_argument(&mut state, parameter, launch)?;
    }
    load(&mut state, launch).map_err(LaunchError::Values)?;
    Ok(state)
}

/// The parameters of an entry other than `main` are its store, and start as zero.
fn add_argument(state: &mut State, parameter: VariableId, launch: &Launch) -> Result<(), LaunchError> {
    let variable = &state.program[parameter];
    let (width, range) = (variable.ty.width(), variable.range);
    let value = match &variable.ty {
        Type::Array { sizes, .. } => {
            let sizes =
                argument_sizes(&state.program, parameter, sizes, launch).map_err(LaunchError::Values)?;
            Whole::Array { sizes, non_zero: Vec::new() }
        }
        Type::Stack => Whole::Stack(Vec::new()),
        Type::Int(_) | Type::Sparse(_) => Whole::Int(Int::ZERO),
    };
    let mut growth = Growth { words: 1, ..Growth::default() };
    value.add_to(&mut growth, width);
    if let Err(stuck) = state.limits.admit(&mut state.memory, growth, range) {
        return Err(wording::fault(state, &stuck).into());
    }
    let word = state.memory.words.take(1).start;
    let storage = state.allocate(word, width, value);
    state.bind(Address(0), state.layout.slot(parameter), &Location { storage, width, is_constant: false });
    Ok(())
}

/// The declared sizes; else those of a whole value; else those that the store states; else those of `main`'s array
/// of that name; else just enough for the given cells.
fn argument_sizes(
    program: &Program,
    parameter: VariableId,
    declared: &[Option<u64>],
    launch: &Launch,
) -> Result<Vec<usize>, String> {
    let (name, leaf_name) = (program.written_name(parameter), &*program[parameter].name);
    let all_values = launch.store.iter().chain([&launch.changes]);
    let given = all_values.filter_map(|values| values.extent(name)).reduce(largest_of);
    let stated =
        launch.store.as_ref().and_then(|store| store.stated_sizes(name).or(store.stated_sizes(leaf_name)));
    let implied = if launch.changes.has_whole(name) || launch.changes.has_whole(leaf_name) {
        None
    } else {
        stated.or(sizes_in_main(program, leaf_name))
    };
    let own_rank = program.record_of(parameter).map(|record| record.sizes.len());
    let sizes = all_known(declared).or(implied).or(given);
    let Some(mut sizes) = sizes.filter(|sizes| own_rank.is_none_or(|rank| sizes.len() >= rank)) else {
        let cell = program.cell_name(parameter, &vec![9; own_rank.unwrap_or(1)]);
        return Err(format!(
            "the entry's parameter `{name}` has no size; give its last cell a value, as in `{cell}=0`"
        ));
    };
    // The leaves of an array of structs share its sizes, and those of the fields follow.
    if let Some(rank) = own_rank {
        sizes.truncate(rank);
        sizes.extend(all_known(&declared[rank..]).unwrap_or_default());
    }
    if sizes.iter().fold(1_u64, |cells, &size| cells.saturating_mul(size as u64)) > ARRAY_CELLS {
        return Err(format!("`{name}` would have more than the limit of {ARRAY_CELLS} cells"));
    }
    Ok(sizes)
}

fn sizes_in_main(program: &Program, name: &str) -> Option<Vec<usize>> {
    for variable in program.variables().map(|id| &program[id]) {
        if let Type::Array { sizes, .. } = &variable.ty
            && variable.kind == VariableKind::Global
            && *variable.name == *name
        {
            return all_known(sizes);
        }
    }
    None
}

fn all_known(sizes: &[Option<u64>]) -> Option<Vec<usize>> {
    sizes.iter().map(|size| Some(usize::try_from((*size)?).unwrap_or(usize::MAX))).collect()
}

fn load(state: &mut State, launch: &Launch) -> Result<(), String> {
    if let Some(cells) = launch.input.clone() {
        state.tape = Tape { head: if launch.backward { cells.len() } else { 0 }, cells };
    } else if launch.backward
        && let Some(tape) = launch.store.as_ref().and_then(StoreValues::tape)
    {
        state.tape = tape.clone();
    }
    let ints = state.program.ints;
    // In the extended dialect, the width is that of the variable that is read.
    if state.program.dialect != Dialect::Extended
        && let Some(value) = state.tape.cells.iter().find(|value| !value.fits(ints))
    {
        return Err(format!(
            "the input {} does not fit this program's `{ints}` integers",
            value.abbreviated()
        ));
    }
    if let Some(store) = &launch.store {
        for variable in state.store_variables.clone() {
            state.memory.clear(&state.variable(0, variable).storage);
        }
        assign::all(state, store)?;
    }
    assign::all(state, &launch.changes)
}
