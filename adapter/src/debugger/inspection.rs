//! Frames, scopes, variables and expressions.

use super::*;
use janus_analysis::{Action, EdgeId, Int, Operand, VariableId, VariableKind};
use janus_engine::{Contents, Location, Style};
use janus_syntax::Dialect;

/// The most children in one answer. A client that asks for all of a longer list gets it in groups.
const PAGE: usize = 1_000;
const LARGEST_PAGE: usize = 100_000;
const VALUE: Style = Style { hexadecimal: false, items: 20, bits: 1 << 16 };
/// A frame's name has to fit on one row.
const ARGUMENT: Style = Style { hexadecimal: false, items: 4, bits: 128 };
const MOST_ARGUMENTS: usize = 8;

/// Something with children. It holds until the machine moves.
#[derive(Clone)]
pub(super) enum Handle {
    Scope(Scope, usize),
    /// Entries `start..start + length` of π.
    ControlStack {
        start: usize,
        length: usize,
    },
    /// Elements `start..start + length` of an array or a stack, whose expression is `name` at `depth`.
    Elements {
        whole: Location,
        name: String,
        depth: usize,
        start: usize,
        length: usize,
    },
}

/// No number is given out twice, so a client that still holds an old one cannot get something else for it.
#[derive(Default)]
pub(super) struct Handles {
    expired: usize,
    current: Vec<Handle>,
}

impl Handles {
    pub(super) fn clear(&mut self) {
        self.expired += self.current.len();
        self.current.clear();
    }

    pub(super) fn following(earlier: &Handles) -> Handles {
        Handles { expired: earlier.expired + earlier.current.len(), current: Vec::new() }
    }
}

/// Where the names in an expression are looked up.
#[derive(Clone, Copy)]
pub(crate) enum Viewpoint {
    /// In the store first, and then in the innermost frame.
    Global,
    /// In the frame at this depth first, and then among the globals.
    Frame(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scope {
    Locals,
    Globals,
    Machine,
}

#[derive(Default)]
pub(crate) struct Variable {
    pub name: String,
    pub value: String,
    pub ty: Option<String>,
    /// What evaluates to it.
    pub expression: Option<String>,
    /// Zero if it has no children.
    pub handle: usize,
    pub elements: Option<usize>,
    pub is_fixed: bool,
}

/// A location, with an expression for it and the depth at which that holds.
pub(crate) struct Named {
    pub location: Location,
    pub expression: String,
    pub depth: usize,
}

impl Debugger {
    /// `fib(n = 3, low = 1, high = 2)`, with `(inverted)` after it in an inverse body.
    pub(crate) fn frame_name(&self, depth: usize) -> String {
        let program = self.machine.program();
        let body = program.body_of(program[self.machine.frame_edge(depth)].to);
        let procedure = &program[body.procedure];
        let mut arguments = Vec::new();
        for &parameter in procedure.parameters.iter().take(MOST_ARGUMENTS) {
            let value = self.machine.render(&self.machine.variable(depth, parameter), ARGUMENT);
            arguments.push(format!("{} = {value}", program[parameter].name));
        }
        if procedure.parameters.len() > MOST_ARGUMENTS {
            arguments.push("…".to_owned());
        }
        let mut name = procedure.name.to_string();
        if !arguments.is_empty() {
            name += &format!("({})", arguments.join(", "));
        }
        if body.inverse {
            name += " (inverted)";
        }
        name
    }

    /// Whether the name of a frame may have values in it.
    pub(crate) fn has_arguments(&self) -> bool {
        let program = self.machine.program();
        let has_parameters = |depth| {
            let procedure = program[program[self.machine.frame_edge(depth)].to].procedure;
            !program[procedure].parameters.is_empty()
        };
        (0..=self.machine.depth()).any(has_parameters)
    }

    /// A client opens the first scope, so one that is empty does not come first.
    pub(crate) fn scopes(&mut self, depth: usize) -> Vec<(Scope, usize)> {
        let scopes: &[Scope] = match self.machine.program().dialect {
            Dialect::Extended if self.members(Scope::Locals, depth).is_empty() => {
                &[Scope::Globals, Scope::Locals, Scope::Machine]
            }
            Dialect::Extended => &[Scope::Locals, Scope::Globals, Scope::Machine],
            _ => &[Scope::Globals, Scope::Machine],
        };
        scopes
            .iter()
            .map(|&scope| {
                (scope, self.register(Handle::Scope(scope, if scope == Scope::Locals { depth } else { 0 })))
            })
            .collect()
    }

    fn members(&self, scope: Scope, depth: usize) -> Vec<VariableId> {
        let is_named = |&id: &VariableId| self.machine.program()[id].kind != VariableKind::Temporary;
        match scope {
            Scope::Locals => self
                .machine
                .program()
                .locals(self.machine.frame_edge(depth))
                .into_iter()
                .filter(is_named)
                .collect(),
            Scope::Globals => self.machine.store_variables().to_vec(),
            Scope::Machine => Vec::new(),
        }
    }

    fn register(&mut self, handle: Handle) -> usize {
        self.handles.current.push(handle);
        self.handles.expired + self.handles.current.len()
    }

    fn handle(&self, number: usize) -> Result<Handle, String> {
        let handle =
            number.checked_sub(self.handles.expired + 1).and_then(|index| self.handles.current.get(index));
        handle
            .cloned()
            .ok_or_else(|| format!("there is no variable {number}; references last only until the next move"))
    }

    /// Whether its children are numbered, rather than named.
    pub(crate) fn is_indexed(&self, handle: usize) -> bool {
        matches!(self.handle(handle), Ok(Handle::Elements { .. } | Handle::ControlStack { .. }))
    }

    pub(crate) fn children(
        &mut self,
        handle: usize,
        skip: usize,
        count: Option<usize>,
        hexadecimal: bool,
    ) -> Result<Vec<Variable>, String> {
        let style = Style { hexadecimal, ..VALUE };
        let limit = count.unwrap_or(usize::MAX);
        let is_too_long = |length: usize| {
            length.saturating_sub(skip).min(limit) > if count.is_some() { LARGEST_PAGE } else { PAGE }
        };
        Ok(match self.handle(handle)? {
            Handle::Scope(Scope::Machine, _) => {
                self.machine_variables().into_iter().skip(skip).take(limit).collect()
            }
            Handle::Scope(scope, depth) => {
                let (members, inner) =
                    (self.members(scope, depth), self.members(Scope::Locals, self.machine.depth()));
                let variable = |id: VariableId| {
                    let program = self.machine.program().clone();
                    let named = Named {
                        location: self.machine.variable(depth, id),
                        expression: program[id].name.to_string(),
                        depth,
                    };
                    let ty = program[id].ty.declare("", program.ints).replace(' ', "");
                    let variable = self.variable(named.expression.clone(), named, style);
                    // In the innermost frame, a local may hide a variable of `main`.
                    let is_hidden = scope == Scope::Globals
                        && inner.iter().any(|&other| other != id && program[other].name == program[id].name);
                    Variable {
                        ty: Some(ty),
                        expression: variable.expression.clone().filter(|_| !is_hidden),
                        ..variable
                    }
                };
                members.into_iter().skip(skip).take(limit).map(variable).collect()
            }
            Handle::ControlStack { start, length } if is_too_long(length) => {
                self.groups(start + skip, (length - skip).min(limit), |start, length| Handle::ControlStack {
                    start,
                    length,
                })
            }
            Handle::ControlStack { start, length } => {
                let wanted = length.saturating_sub(skip).min(limit);
                let entries =
                    self.machine.control_stack().enumerate().skip(start.saturating_add(skip)).take(wanted);
                entries.map(|(index, entry)| fixed(&format!("[{index}]"), entry)).collect()
            }
            Handle::Elements { whole, name, depth, start, length } if is_too_long(length) => {
                self.groups(start + skip, (length - skip).min(limit), |start, length| Handle::Elements {
                    whole: whole.clone(),
                    name: name.clone(),
                    depth,
                    start,
                    length,
                })
            }
            Handle::Elements { whole, name, depth, start, length } => {
                let wanted = length.saturating_sub(skip).min(limit);
                let elements: Vec<_> =
                    self.machine.elements(&whole, start.saturating_add(skip)).take(wanted).collect();
                let is_stack = matches!(self.machine.contents(&whole), Contents::Stack(_));
                let element = |(index, location): (Int, Location)| {
                    let variable = self.variable(
                        format!("[{index}]"),
                        Named { location, expression: format!("{name}[{index}]"), depth },
                        style,
                    );
                    Variable { expression: variable.expression.clone().filter(|_| !is_stack), ..variable }
                };
                elements.into_iter().map(element).collect()
            }
        })
    }

    fn groups(
        &mut self,
        start: usize,
        length: usize,
        part: impl Fn(usize, usize) -> Handle,
    ) -> Vec<Variable> {
        let mut size = PAGE;
        while length.div_ceil(size) > PAGE {
            size *= PAGE;
        }
        let group = |first: usize| {
            let length = size.min(start + length - first);
            let handle = self.register(part(first, length));
            Variable {
                handle,
                elements: Some(length),
                ..fixed(&format!("[{first}..{}]", first + length - 1), String::new())
            }
        };
        (start..start + length).step_by(size).map(group).collect()
    }

    fn variable(
        &mut self,
        name: String,
        Named { location, expression, depth }: Named,
        style: Style,
    ) -> Variable {
        let (value, is_fixed) = (self.machine.render(&location, style), location.is_constant());
        let elements = match self.machine.contents(&location) {
            Contents::Array(length) | Contents::Stack(length) if length > 0 => Some(length),
            _ => None,
        };
        let children = elements.map(|length| Handle::Elements {
            whole: location,
            name: expression.clone(),
            depth,
            start: 0,
            length,
        });
        let handle = children.map_or(0, |children| self.register(children));
        Variable { name, value, ty: None, expression: Some(expression), handle, elements, is_fixed }
    }

    fn machine_variables(&mut self) -> Vec<Variable> {
        let (machine, program) = (&self.machine, self.machine.program());
        let block = |direction| {
            let label = machine.block_ahead(direction);
            format!("{label}: {}", program.text(label))
        };
        let rule = match (self.last_rule(), self.direction) {
            (None, _) => "none".to_owned(),
            (Some(rule), Direction::Forward) => rule.to_owned(),
            (Some(rule), Direction::Backward) => format!("{rule} (backward)"),
        };
        let mut variables = vec![
            fixed("step", machine.step_number().to_string()),
            fixed("last rule", rule),
            fixed("ℓ", block(Direction::Backward)),
            fixed("ℓ′", block(Direction::Forward)),
            fixed("π", machine.control_stack_text(VALUE.items)),
        ];
        variables.extend(machine.tape().json().map(|tape| fixed("input", tape)));
        let contexts = (0..=machine.depth()).map(|depth| program.contexts(machine.frame_edge(depth)).count());
        let length = machine.depth() + contexts.sum::<usize>();
        if length > 0 {
            variables[4].handle = self.register(Handle::ControlStack { start: 0, length });
            variables[4].elements = Some(length);
        }
        variables
    }

    pub(crate) fn last_rule(&self) -> Option<&'static str> {
        self.machine.last_rule(self.direction).filter(|_| self.has_moved)
    }

    /// The child of a handle, by the name that [`Debugger::children`] gave it.
    pub(crate) fn child(&self, handle: usize, child: &str) -> Result<Named, String> {
        let missing = || format!("`{child}` is not a variable of the program");
        match self.handle(handle)? {
            Handle::Scope(scope, depth) => {
                let id = self
                    .members(scope, depth)
                    .into_iter()
                    .find(|&id| *self.machine.program()[id].name == *child)
                    .ok_or_else(missing)?;
                Ok(Named { location: self.machine.variable(depth, id), expression: child.to_owned(), depth })
            }
            Handle::Elements { whole, name, depth, .. } => {
                let index = Int::parse(child.trim_matches(['[', ']'])).ok_or_else(missing)?;
                let location = self.machine.element(&whole, &index)?;
                Ok(Named { location, expression: format!("{name}[{index}]"), depth })
            }
            Handle::ControlStack { .. } => Err(missing()),
        }
    }

    pub(super) fn check(&self, text: &str, edge: EdgeId) -> Result<Operand, String> {
        self.machine
            .program()
            .operand(text, &self.machine.visible_variables(edge))
            .map_err(|error| error.message)
    }

    /// Checks an expression, and gives the depth of the frame in which to evaluate it.
    pub(super) fn resolve(&self, text: &str, viewpoint: Viewpoint) -> Result<(Operand, usize), String> {
        let (machine, program) = (&self.machine, self.machine.program());
        if let Viewpoint::Frame(depth) = viewpoint {
            return Ok((self.check(text, machine.frame_edge(depth))?, depth));
        }
        if let Ok(operand) = program.operand(text, machine.store_variables()) {
            return Ok((operand, 0));
        }
        // Later variables hide earlier ones, so the globals go last.
        let mut visible = machine.visible_variables(machine.edge());
        visible.sort_by_key(|&id| program[id].kind == VariableKind::Global);
        let operand = program.operand(text, &visible).map_err(|error| error.message)?;
        Ok((operand, machine.depth()))
    }

    /// The variable, cell or row that `text` names.
    pub(crate) fn place(&self, text: &str, viewpoint: Viewpoint) -> Result<Named, String> {
        let (Operand::Place(place), depth) = self.resolve(text, viewpoint)? else {
            return Err(format!("`{text}` is a value, not a variable or a cell"));
        };
        let location = self.machine.locate(depth, &place).map_err(|fault| fault.reason)?;
        // With the indices' values, it names this cell when their variables have changed too.
        let indices = place.indices.iter().filter_map(|index| self.machine.evaluate(depth, index).ok());
        let expression = indices
            .fold(self.machine.program()[place.variable].name.to_string(), |name, index| {
                format!("{name}[{index}]")
            });
        Ok(Named { location, expression, depth })
    }

    pub(super) fn integer(&self, operand: &Operand, depth: usize) -> Result<Int, String> {
        match operand {
            Operand::Value(expression) => {
                self.machine.evaluate(depth, expression).map_err(|fault| fault.reason)
            }
            Operand::Place(place) => {
                match self.machine.contents(&self.machine.locate(depth, place).map_err(|fault| fault.reason)?)
                {
                    Contents::Int(value) => Ok(value),
                    _ => Err("this is not an integer".to_owned()),
                }
            }
        }
    }

    pub(super) fn render(&self, operand: &Operand, depth: usize) -> Result<String, String> {
        match operand {
            Operand::Value(_) => self.integer(operand, depth).map(|value| VALUE.integer(&value)),
            Operand::Place(place) => Ok(self
                .machine
                .render(&self.machine.locate(depth, place).map_err(|fault| fault.reason)?, VALUE)),
        }
    }

    /// `whole` asks for a value that is not shortened, as far as a message can hold it.
    pub(crate) fn evaluate(
        &mut self,
        text: &str,
        viewpoint: Viewpoint,
        hexadecimal: bool,
        whole: bool,
    ) -> Result<Variable, String> {
        let style = if whole {
            Style { hexadecimal, items: LARGEST_PAGE, ..Style::WHOLE }
        } else {
            Style { hexadecimal, ..VALUE }
        };
        match self.resolve(text, viewpoint)? {
            (Operand::Place(_), _) => Ok(self.variable(text.to_owned(), self.place(text, viewpoint)?, style)),
            (value, depth) => Ok(fixed(text, style.integer(&self.integer(&value, depth)?))),
        }
    }

    /// Sets an integer to the value of an expression. From then on, the run has the past of the new store.
    pub(crate) fn assign(
        &mut self,
        named: Named,
        value: &str,
        viewpoint: Viewpoint,
        hexadecimal: bool,
    ) -> Result<Variable, String> {
        if self.is_running() {
            return Err("pause the run first".to_owned());
        }
        if named.location.is_constant() {
            return Err(format!("`{}` is a constant", named.expression));
        }
        // A plain number is taken as it is, so that one which does not fit is refused and not wrapped.
        let value = match Int::parse(value.trim()) {
            Some(number) => number,
            None => {
                let (operand, depth) = self.resolve(value, viewpoint)?;
                self.integer(&operand, depth)?
            }
        };
        self.machine.assign(&named.location, value)?;
        (self.timeline, self.fault) = (Default::default(), None);
        Ok(self.variable(named.expression.clone(), named, Style { hexadecimal, ..VALUE }))
    }

    pub(crate) fn data_target(&self, named: &Named) -> Target {
        let (watch, name) = self.watch_of(named);
        Target::Data(watch, name, named.depth)
    }

    /// A watch for a place, with the name of what it covers: for an entry of a stack, the whole stack.
    pub(super) fn watch_of(&self, named: &Named) -> (Watch, String) {
        let watch = self.machine.watch(&named.location);
        let is_widened =
            self.machine.watched_location(&watch).is_some_and(|watched| watched != named.location);
        let name = named
            .expression
            .split_once('[')
            .filter(|_| is_widened)
            .map_or(&*named.expression, |(stack, _)| stack);
        (watch, name.to_owned())
    }

    /// The move to the last change of a place, or else of any that the next block names.
    pub(crate) fn last_change(&self, named: Option<Named>) -> Result<Move, String> {
        if let Some(Named { location, expression, .. }) = named {
            return Ok(Move::LastChange(vec![self.machine.watch(&location)], format!("`{expression}`")));
        }
        let (machine, label) = (&self.machine, self.machine.block_ahead(Direction::Forward));
        let locations = machine
            .program()
            .action(label)
            .places()
            .into_iter()
            .filter_map(|place| machine.locate(machine.depth(), place).ok());
        let ending = match machine.program().action(label) {
            Action::Local(declaration) if machine.program()[label].reversed => Some(declaration.variable),
            Action::Restored(declaration) => Some(declaration.variable),
            _ => None,
        };
        let locations = locations.chain(ending.map(|variable| machine.variable(machine.depth(), variable)));
        let watches: Vec<_> = locations.map(|location| machine.watch(&location)).collect();
        let block = machine.program().text(label);
        if watches.is_empty() {
            Err(format!("`{block}` names no variable; say which, as in `last-change x`"))
        } else {
            Ok(Move::LastChange(watches, format!("the values in `{block}`")))
        }
    }
}

fn fixed(name: &str, value: String) -> Variable {
    Variable { name: name.to_owned(), value, is_fixed: true, ..Variable::default() }
}
