//! Expressions that the user types: checking them, evaluating them, and assigning to them.

use super::Debugger;
use super::timeline::Timeline;
use super::variables::{SHORT_VALUE, Variable};
use janus_analysis::{EdgeId, Inspected, Int, Operand, Place, VariableKind};
use janus_engine::{Contents, Location, Style};

/// Where the names in an expression are looked up.
#[derive(Clone, Copy)]
pub(crate) enum Viewpoint {
    /// In the store first, and then in the innermost frame.
    Global,
    /// In the frame at this depth first, and then among the globals.
    Frame(usize),
}

/// A location, with an expression that names it in the frame at `depth`.
#[derive(Clone)]
pub(crate) struct Named {
    pub location: Location,
    pub expression: String,
    pub depth: usize,
}

impl Debugger {
    /// Checks an expression against the variables that are alive on an edge.
    pub(super) fn check(&self, text: &str, edge: EdgeId) -> Result<Operand, String> {
        let visible = self.machine.visible_variables(edge);
        self.machine.program().operand(text, &visible).map_err(|error| error.message)
    }

    /// Checks an expression, and gives the depth of the frame in which to evaluate it.
    pub(super) fn resolve(&self, text: &str, viewpoint: Viewpoint) -> Result<(Inspected, usize), String> {
        let (machine, program) = (&self.machine, self.machine.program());
        if let Viewpoint::Frame(depth) = viewpoint {
            let visible = machine.visible_variables(machine.frame_edge(depth));
            return Ok((program.inspect(text, &visible).map_err(|error| error.message)?, depth));
        }
        if let Ok(operand) = program.inspect(text, machine.store_variables()) {
            return Ok((operand, 0));
        }
        // Later variables hide earlier ones, so the globals go last.
        let mut visible = machine.visible_variables(machine.edge());
        visible.sort_by_key(|&id| program[id].kind == VariableKind::Global);
        let operand = program.inspect(text, &visible).map_err(|error| error.message)?;
        Ok((operand, machine.depth()))
    }

    /// The variable, cell or row that `text` names.
    pub(crate) fn place(&self, text: &str, viewpoint: Viewpoint) -> Result<Named, String> {
        match self.resolve(text, viewpoint)? {
            (Inspected::Operand(Operand::Place(place)), depth) => self.name(&place, depth),
            (Inspected::Record(record), depth) => self.name_record(&record, depth)?.into_plain(),
            (Inspected::Operand(Operand::Value(_)), _) => {
                Err(format!("`{text}` is a value, not a variable or a cell"))
            }
        }
    }

    /// `a[i]` is named `a[2]`, so that the name still holds when `i` has changed.
    fn name(&self, place: &Place, depth: usize) -> Result<Named, String> {
        let location = self.locate(place, depth)?;
        let expression = self.machine.program().cell_name(place.variable, &self.indices(place, depth)?);
        Ok(Named { location, expression, depth })
    }

    pub(super) fn indices(&self, place: &Place, depth: usize) -> Result<Vec<Int>, String> {
        place
            .indices
            .iter()
            .map(|index| self.machine.evaluate(depth, index).map_err(|fault| fault.reason))
            .collect()
    }

    fn locate(&self, place: &Place, depth: usize) -> Result<Location, String> {
        self.machine.locate(depth, place).map_err(|fault| fault.reason)
    }

    pub(super) fn integer(&self, operand: &Operand, depth: usize) -> Result<Int, String> {
        match operand {
            Operand::Value(value) => self.machine.evaluate(depth, value).map_err(|fault| fault.reason),
            Operand::Place(place) => match self.machine.contents(&self.locate(place, depth)?) {
                Contents::Int(value) => Ok(value),
                Contents::Array(_) | Contents::Stack(_) => Err("this is not an integer".to_owned()),
            },
        }
    }

    pub(super) fn render(&self, operand: &Operand, depth: usize) -> Result<String, String> {
        match operand {
            Operand::Value(_) => Ok(SHORT_VALUE.integer(&self.integer(operand, depth)?)),
            Operand::Place(place) => Ok(self.machine.render(&self.locate(place, depth)?, SHORT_VALUE)),
        }
    }

    pub(crate) fn evaluate(
        &mut self,
        text: &str,
        viewpoint: Viewpoint,
        style: Style,
    ) -> Result<Variable, String> {
        let (operand, depth) = match self.resolve(text, viewpoint)? {
            (Inspected::Operand(operand), depth) => (operand, depth),
            (Inspected::Record(record), depth) => {
                return Ok(self.row(text.to_owned(), self.name_record(&record, depth)?, style));
            }
        };
        match &operand {
            Operand::Place(place) => Ok(self.variable(text.to_owned(), self.name(place, depth)?, style)),
            Operand::Value(_) => Ok(Variable::fixed(text, style.integer(&self.integer(&operand, depth)?))),
        }
    }

    /// Sets an integer to the value of an expression. From then on, the run has the past of the new store.
    pub(crate) fn assign(
        &mut self,
        place: Named,
        value: &str,
        viewpoint: Viewpoint,
        style: Style,
    ) -> Result<Variable, String> {
        if self.is_running() {
            return Err("pause the run first".to_owned());
        }
        if place.location.is_constant() {
            return Err(format!("`{}` is a constant", place.expression));
        }
        // A plain number is taken as it is, so that one which does not fit is refused and not wrapped.
        let value = match Int::parse(value.trim()) {
            Some(number) => number,
            None => match self.resolve(value, viewpoint)? {
                (Inspected::Operand(operand), depth) => self.integer(&operand, depth)?,
                (Inspected::Record(_), _) => return Err("this is not an integer".to_owned()),
            },
        };
        self.machine.assign(&place.location, value)?;
        self.timeline = Timeline::default();
        self.fault = None;
        self.failure = None;
        Ok(self.variable(place.expression.clone(), place, style))
    }
}
