//! Setting up the first configuration.

use crate::code::Code;
use crate::layout::Layout;
use crate::locals::Value;
use crate::machine::Frame;
use crate::memory::{Memory, SparseArray};
use crate::{Fault, Location, Machine, StoreValues};
use janus_analysis::{Int, ProcedureId, Program, Type, VariableId, VariableKind, limits};
use std::{cell::Cell, sync::Arc};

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

/// What `read` exchanges values with.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tape {
    pub(crate) cells: Vec<Int>,
    pub(crate) head: usize,
}

/// `docs/limits.md` states the defaults for users. Together they stay under 2 GB.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub(crate) depth: usize,
    pub(crate) cells: usize,
    pub(crate) stacks: usize,
    pub(crate) stack_entries: usize,
    pub(crate) far_cells: usize,
    pub(crate) big_bytes: usize,
}

impl Limits {
    /// The default limits, each divided by `divisor`.
    pub fn reduced(divisor: usize) -> Limits {
        Limits {
            depth: 10_000_000 / divisor,
            cells: (1 << 26) / divisor,
            stacks: (1 << 22) / divisor,
            stack_entries: (1 << 24) / divisor,
            far_cells: (1 << 22) / divisor,
            big_bytes: (1 << 28) / divisor,
        }
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::reduced(1)
    }
}

impl From<Box<Fault>> for LaunchError {
    fn from(fault: Box<Fault>) -> LaunchError {
        LaunchError::Fault(fault)
    }
}

impl Machine {
    /// The configuration of step 0. Nothing that `entry` can reach may have errors.
    pub fn new(program: Arc<Program>, entry: ProcedureId, launch: Launch) -> Result<Machine, LaunchError> {
        let layout = Layout::new(&program);
        let is_visible = |id: &VariableId| program[*id].owner.is_none_or(|owner| owner == entry);
        let globals: Vec<_> = program.globals.iter().filter(|global| is_visible(&global.variable)).collect();
        let mut roots: Vec<_> =
            globals.iter().map(|global| global.variable).chain(program[entry].parameters.clone()).collect();
        roots.sort_by_key(|&id| &program[id].name);

        let frame_size = layout.globals_size + layout.frame_sizes[entry.index()] as usize;
        let sparse =
            globals.iter().filter(|global| matches!(program[global.variable].ty, Type::Sparse(_))).count();
        let window = WINDOW.min(ALL_WINDOWS.min(launch.limits.cells / 2) / sparse.max(1));
        let mut memory = Memory::default();
        // Zeroed pages cost nothing until they are touched.
        memory.words = vec![0; frame_size + sparse * window];
        memory.top = frame_size;

        let body = program.body(entry, false);
        let mut machine = Machine {
            code: Code::compile(&program, &layout, entry),
            program: Arc::clone(&program),
            layout,
            limits: launch.limits,
            roots,
            memory,
            tape: Tape::default(),
            edge: if launch.backward { body.last_edge } else { body.first_edge },
            frames: vec![Frame::default()],
            depth: 0,
            step: 0,
            steps_by_rules: 0,
            output: String::new(),
            work: Cell::new(0),
        };
        for global in globals {
            if let Type::Sparse(_) = program[global.variable].ty {
                machine.create_sparse(global.variable, window);
            } else {
                let value = machine.declared_value(0, global)?;
                machine.admit_values(std::slice::from_ref(&value), 0, program[global.variable].range)?;
                machine.create(global.variable, value);
            }
        }
        for &parameter in &program[entry].parameters {
            machine.create_argument(parameter, &launch)?;
        }
        machine.load(launch).map_err(LaunchError::Values)?;
        Ok(machine)
    }

    fn create_sparse(&mut self, variable: VariableId, window: usize) {
        let (memory, descriptor) = (&mut self.memory, self.layout.slot(variable));
        let window = memory.top..memory.top + window;
        memory.words[descriptor] = window.start as i64;
        memory.words[descriptor + 2] = memory.sparse.len() as i64;
        memory.top = window.end;
        memory.sparse.push(SparseArray { descriptor, window, reach: Cell::new(0), far: Default::default() });
    }

    /// The parameters of an entry other than `main` are its store, and start as zero.
    fn create_argument(&mut self, parameter: VariableId, launch: &Launch) -> Result<(), LaunchError> {
        let variable = self.program[parameter].clone();
        let value = match &variable.ty {
            Type::Array { sizes, .. } => {
                Value::Array(self.argument_sizes(&variable.name, sizes, launch)?, Vec::new())
            }
            Type::Stack => Value::Stack(Vec::new()),
            _ => Value::Int(Int::ZERO),
        };
        self.admit_values(std::slice::from_ref(&value), 1, variable.range)?;
        self.memory.top += 1;
        let site = self.allocate(self.memory.top - 1, value);
        self.memory.bind(
            self.layout.slot(parameter),
            &Location { site, width: variable.ty.width(), constant: false },
        );
        Ok(())
    }

    /// The declared sizes; else those of `main`'s array of that name; else just enough for the given values.
    fn argument_sizes(
        &self,
        name: &str,
        declared: &[Option<u64>],
        launch: &Launch,
    ) -> Result<Vec<usize>, LaunchError> {
        let known = |sizes: &[Option<u64>]| {
            sizes.iter().map(|size| size.map(|size| size as usize)).collect::<Option<Vec<_>>>()
        };
        let of_main =
            self.program.variables().map(|id| &self.program[id]).find_map(|other| match &other.ty {
                Type::Array { sizes, .. } if other.kind == VariableKind::Global && *other.name == *name => {
                    known(sizes)
                }
                _ => None,
            });
        let given = launch.store.iter().chain([&launch.changes]).filter_map(|values| values.extent(name));
        let given = given.reduce(|a, b| a.iter().zip(b).map(|(&a, b)| a.max(b)).collect());
        let cells =
            |sizes: &Vec<usize>| sizes.iter().fold(1_u64, |cells, &size| cells.saturating_mul(size as u64));
        match known(declared).or(of_main.filter(|_| !launch.changes.has_whole(name))).or(given) {
            Some(sizes) if cells(&sizes) <= limits::ARRAY_CELLS => Ok(sizes),
            Some(_) => {
                Err(format!("`{name}` would have more than the limit of {} cells", limits::ARRAY_CELLS))
            }
            None => Err(format!(
                "the entry's parameter `{name}` has no size; give its last cell a value, as in `{name}[9]=0`"
            )),
        }
        .map_err(LaunchError::Values)
    }

    fn load(&mut self, launch: Launch) -> Result<(), String> {
        let Launch { store, changes, input, backward, .. } = launch;
        let stored_tape = store.as_ref().and_then(StoreValues::tape).filter(|_| backward);
        let given_tape = input.map(|cells| Tape { head: if backward { cells.len() } else { 0 }, cells });
        self.tape = given_tape.or(stored_tape.cloned()).unwrap_or_default();
        if let Some(value) = self.tape.cells.iter().find(|value| !value.fits(self.program.ints)) {
            return Err(format!(
                "the input {} does not fit this program's `{}` integers",
                value.abbreviated(),
                self.program.ints
            ));
        }
        if let Some(store) = store {
            self.replace_store(&store)?;
        }
        self.change_store(&changes)
    }
}
