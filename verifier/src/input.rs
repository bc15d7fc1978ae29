//! Inputs: a value and a size for each parameter, or in core and classic for the globals.

use crate::{Contracts, Term};
use janus_analysis::{Action, Argument, Int, ProcedureId, Program, Type, VariableId};
use janus_engine::{Contents, Location, Machine, StoreValues};
use rustc_hash::FxHashSet;
use serde_json::{Map, Number, Value as Json};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Input {
    /// A variable that is left out is zero, but an array without a declared size cannot be left out.
    pub store: Store,
    /// What `read` reads.
    pub tape: Vec<Int>,
}

pub type Store = BTreeMap<VariableId, Value>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Int(Int),
    /// The cells that are not zero, by their offset when the rows are laid end to end.
    Array {
        sizes: Vec<usize>,
        cells: BTreeMap<usize, Int>,
    },
    /// The cells of a core array that are not zero.
    Sparse(BTreeMap<Int, Int>),
    /// Top first.
    Stack(Vec<Int>),
}

impl Value {
    /// An array with these cells, row after row. The rest are zero.
    pub fn array(sizes: Vec<usize>, cells: impl IntoIterator<Item = Int>) -> Value {
        let cells = cells.into_iter().enumerate().filter(|(_, cell)| !cell.is_zero()).collect();
        Value::Array { sizes, cells }
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Value::Int(value) => value.is_zero(),
            Value::Array { cells, .. } => cells.is_empty(),
            Value::Sparse(cells) => cells.is_empty(),
            Value::Stack(entries) => entries.is_empty(),
        }
    }

    /// A copy of what a variable of the frame at `depth` holds.
    pub(crate) fn of_variable(machine: &Machine, depth: usize, variable: VariableId) -> Value {
        let location = machine.variable(depth, variable);
        let integer = |cell: &Location| match machine.contents(cell) {
            Contents::Int(value) => value,
            Contents::Array(_) | Contents::Stack(_) => Int::ZERO,
        };
        let elements = || machine.elements(&location, 0);
        match machine.program()[variable].ty {
            Type::Int(_) => Value::Int(integer(&location)),
            Type::Stack => Value::Stack(elements().map(|(_, entry)| integer(&entry)).collect()),
            Type::Sparse(_) => {
                Value::Sparse(elements().map(|(index, cell)| (index, integer(&cell))).collect())
            }
            Type::Array { .. } => {
                let mut cells = BTreeMap::new();
                copy_cells(machine, &location, &mut 0, &mut cells);
                Value::Array { sizes: sizes_at(machine, &location), cells }
            }
        }
    }

    pub(crate) fn has_sizes_of(&self, machine: &Machine, variable: VariableId) -> bool {
        let Value::Array { sizes, .. } = self else { return true };
        *sizes == sizes_at(machine, &machine.variable(0, variable))
    }

    /// For a message, in which a long value is cut short.
    pub(crate) fn brief(&self) -> String {
        const LONGEST: usize = 60;
        let text = self.text();
        match text.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text,
        }
    }

    /// As a run prints it: `5`, `{0, 4, 0}`, `<5, 4]` or `nil`.
    fn text(&self) -> String {
        let list = |items: Vec<String>| items.join(", ");
        match self {
            Value::Int(value) => value.to_string(),
            Value::Array { sizes, cells } => rows_text(sizes, cells, 0),
            Value::Sparse(cells) => {
                format!("{{{}}}", list(cells.iter().map(|(at, cell)| format!("[{at}] = {cell}")).collect()))
            }
            Value::Stack(entries) if entries.is_empty() => "nil".to_owned(),
            Value::Stack(entries) => format!("<{}]", list(entries.iter().map(Int::to_string).collect())),
        }
    }
}

fn sizes_at(machine: &Machine, array: &Location) -> Vec<usize> {
    let (mut sizes, mut row) = (Vec::new(), Some(array.clone()));
    while let Some(Contents::Array(length)) = row.as_ref().map(|row| machine.contents(row)) {
        sizes.push(length);
        row = row.and_then(|row| machine.element(&row, &Int::ZERO).ok());
    }
    sizes
}

/// `offset` counts the cells that have been passed.
fn copy_cells(machine: &Machine, location: &Location, offset: &mut usize, cells: &mut BTreeMap<usize, Int>) {
    if let Contents::Int(cell) = machine.contents(location) {
        if !cell.is_zero() {
            cells.insert(*offset, cell);
        }
        *offset += 1;
        return;
    }
    for (_, part) in machine.elements(location, 0) {
        copy_cells(machine, &part, offset, cells);
    }
}

fn rows_text(sizes: &[usize], cells: &BTreeMap<usize, Int>, start: usize) -> String {
    let [length, inner @ ..] = sizes else { return cells.get(&start).unwrap_or(&Int::ZERO).to_string() };
    let stride: usize = inner.iter().product();
    let rows: Vec<String> = (0..*length).map(|row| rows_text(inner, cells, start + row * stride)).collect();
    format!("{{{}}}", rows.join(", "))
}

impl Input {
    /// The store that `janus run --store` reads. It has the last cell of each array, which gives the size.
    pub fn json(&self, program: &Program) -> Json {
        let mut locations = Map::new();
        for (&variable, value) in &self.store {
            let name = &*program[variable].name;
            match value {
                Value::Int(value) if !value.is_zero() => _ = locations.insert(name.to_owned(), number(value)),
                Value::Stack(entries) if !entries.is_empty() => {
                    locations.insert(name.to_owned(), entries.iter().map(number).collect());
                }
                Value::Int(_) | Value::Stack(_) => {}
                Value::Sparse(cells) => {
                    locations.extend(cells.iter().map(|(at, cell)| (format!("{name}[{at}]"), number(cell))));
                }
                Value::Array { sizes, cells } => {
                    let last = sizes.iter().product::<usize>().saturating_sub(1);
                    for (&offset, cell) in cells {
                        locations
                            .insert(program.cell_name(variable, &indices_of(sizes, offset)), number(cell));
                    }
                    locations
                        .entry(program.cell_name(variable, &indices_of(sizes, last)))
                        .or_insert(number(&Int::ZERO));
                    if is_sized_otherwise_in_main(program, variable, sizes) {
                        let sizes = if let [size] = sizes[..] { size.into() } else { sizes.clone().into() };
                        locations.insert(format!("size({name})"), sizes);
                    }
                }
            }
        }
        Json::Object(locations)
    }

    /// `a = {0, 4}, n = 2, s = nil`. A long array is given by its cells that are not zero.
    pub fn text(&self, program: &Program) -> String {
        const LONGEST_LISTED: usize = 24;
        let mut parts = Vec::new();
        for (&variable, value) in &self.store {
            let name = &*program[variable].name;
            match value {
                Value::Array { sizes, cells } if sizes.iter().product::<usize>() > LONGEST_LISTED => {
                    let mut listed: Vec<String> = cells
                        .iter()
                        .map(|(&at, cell)| format!("{} = {cell}", brackets(&indices_of(sizes, at))))
                        .collect();
                    if cells.len() < sizes.iter().product() {
                        listed.push("0, …".to_owned());
                    }
                    parts.push(format!("{name}{} = {{{}}}", brackets(sizes), listed.join(", ")));
                }
                _ => parts.push(format!("{name} = {}", value.text())),
            }
        }
        if !self.tape.is_empty() {
            parts.push(format!("the tape {}", self.tape_text()));
        }
        parts.join(", ")
    }

    /// As the launch argument `values` takes them. A core array, and a long one whose size is declared, are given
    /// by their cells.
    pub fn values(&self, program: &Program) -> BTreeMap<String, String> {
        const LONGEST_WHOLE: usize = 100;
        let mut values = BTreeMap::new();
        for (&variable, value) in &self.store {
            let name = &*program[variable].name;
            let has_declared_size = matches!(&program[variable].ty, Type::Array { sizes, .. } if sizes.iter().all(Option::is_some));
            match value {
                Value::Sparse(cells) => {
                    values.extend(cells.iter().map(|(at, cell)| (format!("{name}[{at}]"), cell.to_string())));
                }
                Value::Array { sizes, cells }
                    if has_declared_size && sizes.iter().product::<usize>() > LONGEST_WHOLE =>
                {
                    values.insert(name.to_owned(), "{}".to_owned());
                    values.extend(cells.iter().map(|(&at, cell)| {
                        (program.cell_name(variable, &indices_of(sizes, at)), cell.to_string())
                    }));
                }
                _ => _ = values.insert(name.to_owned(), value.text()),
            }
        }
        values
    }

    /// As `--input` takes it.
    pub fn tape_text(&self) -> String {
        self.tape.iter().map(Int::to_string).collect::<Vec<_>>().join(",")
    }

    pub fn tape_json(&self) -> Json {
        self.tape.iter().map(number).collect()
    }

    pub(crate) fn store_values(&self, program: &Program) -> Result<StoreValues, String> {
        StoreValues::from_json(&self.json(program))
    }
}

/// A run gives a parameter the size of `main`'s array of that name, unless the store states another.
fn is_sized_otherwise_in_main(program: &Program, parameter: VariableId, sizes: &[usize]) -> bool {
    let sizes = || sizes.iter().map(|&size| Some(size as u64));
    program.globals.iter().map(|global| &program[global.variable]).any(|global| {
        global.name == program[parameter].name
            && matches!(&global.ty, Type::Array { sizes: declared, .. } if !declared.iter().copied().eq(sizes()))
    })
}

fn number(value: &Int) -> Json {
    match value.small() {
        Some(small) => small.into(),
        None => value.to_string().parse::<Number>().map_or(Json::Null, Json::Number),
    }
}

/// The indices of the cell at `offset` in an array of these sizes.
pub(crate) fn indices_of(sizes: &[usize], mut offset: usize) -> Vec<Int> {
    let mut indices = vec![Int::ZERO; sizes.len()];
    for (index, size) in indices.iter_mut().zip(sizes).rev() {
        *index = Int::from((offset % size.max(&1)) as i64);
        offset /= size.max(&1);
    }
    indices
}

fn brackets(numbers: &[impl std::fmt::Display]) -> String {
    numbers.iter().map(|number| format!("[{number}]")).collect()
}

/// The store of a run that starts at `procedure`, which is also what its contract can name.
pub(crate) fn store_variables(program: &Program, procedure: ProcedureId) -> Vec<VariableId> {
    let globals = program.globals.iter().map(|global| global.variable);
    let visible = globals.filter(|&id| program[id].owner.is_none_or(|owner| owner == procedure));
    visible.chain(program[procedure].parameters.iter().copied()).collect()
}

/// What an input gives values to: the parameters, or the globals that the procedure, its callees or their
/// clauses name. `main` of the extended dialect has none, since it declares its own values.
pub fn input_variables(program: &Program, contracts: &Contracts, procedure: ProcedureId) -> Vec<VariableId> {
    let mut named = FxHashSet::default();
    for reached in reachable(program, procedure) {
        for label in program.body(reached, false).labels() {
            named.extend(program.action(label).places().iter().map(|place| place.variable));
        }
        for clause in contracts.of(reached).clauses() {
            named.extend(clause.term.paths().iter().map(|path| path.variable));
        }
    }
    let globals = program.globals.iter().map(|global| global.variable);
    let shared = globals.filter(|id| program[*id].owner.is_none() && named.contains(id));
    shared.chain(program[procedure].parameters.iter().copied()).collect()
}

/// The procedure and all that it can call.
pub(crate) fn reachable(program: &Program, procedure: ProcedureId) -> Vec<ProcedureId> {
    let is_reached = program.reachable_from(procedure);
    program.procedures().filter(|id| is_reached[id.index()]).collect()
}

/// How many dimensions an array has in an input. `int a[]` takes any rank, so its uses decide.
pub fn rank_of(program: &Program, contracts: &Contracts, array: VariableId) -> usize {
    rank_by_use(program, contracts, array, &mut Vec::new())
}

fn rank_by_use(
    program: &Program,
    contracts: &Contracts,
    array: VariableId,
    seen: &mut Vec<VariableId>,
) -> usize {
    let Type::Array { sizes, any_rank, .. } = &program[array].ty else { return 0 };
    let mut rank = sizes.len();
    let Some(owner) = program[array].owner else { return rank };
    if !any_rank || seen.contains(&array) {
        return rank;
    }
    seen.push(array);
    for label in program.body(owner, false).labels() {
        let action = program.action(label);
        for place in action.places().into_iter().filter(|place| place.variable == array) {
            rank = rank.max(place.indices.len());
        }
        let Action::Call { callee, arguments } = action else { continue };
        for (argument, &parameter) in arguments.iter().zip(&program[*callee].parameters) {
            if let Argument::Reference(place) = argument
                && place.variable == array
            {
                rank = rank.max(place.indices.len() + rank_by_use(program, contracts, parameter, seen));
            }
        }
    }
    let terms = contracts.of(owner).clauses().map(|clause| &clause.term);
    for path in terms.flat_map(Term::paths).filter(|path| path.variable == array) {
        rank = rank.max(path.indices.len());
    }
    rank
}
