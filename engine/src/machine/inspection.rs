//! Looking at the machine without moving it. Each method hands on to the state or to a view.

use super::Machine;
use crate::direction::Direction;
use crate::fault::Fault;
use crate::rules::evaluate::Evaluator;
use crate::state::location::Location;
use crate::state::tape::Tape;
use crate::views::records::{self, Part, Structured};
use crate::views::values::{self, Contents, Style};
use crate::views::watches::Watch;
use crate::views::{configuration, store, wording};
use janus_analysis::{EdgeId, Expr, Int, Label, Place, Program, RecordPlace, VariableId, VariableKind};
use std::fmt::Display;
use std::sync::Arc;

impl Machine {
    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// Forward steps less backward steps.
    pub fn step_number(&self) -> i64 {
        self.state.step
    }

    /// The number of calls in progress.
    pub fn depth(&self) -> usize {
        self.state.calls.depth
    }

    pub fn edge(&self) -> EdgeId {
        self.state.edge
    }

    /// Where the frame at `depth` stands: for a caller, just before its call.
    pub fn frame_edge(&self, depth: usize) -> EdgeId {
        self.state.frame_edge(depth)
    }

    /// The block that the next step in this direction does or undoes: ℓ′ or ℓ.
    pub fn block_ahead(&self, direction: Direction) -> Label {
        let edge = &self.program[self.state.edge];
        match direction {
            Direction::Forward => edge.to,
            Direction::Backward => edge.from,
        }
    }

    /// Whether the entry has no more to do, or nothing to undo.
    pub fn is_at_end(&self, direction: Direction) -> bool {
        self.state.is_at_end(direction)
    }

    pub fn tape(&self) -> &Tape {
        &self.state.tape
    }

    /// The rule that led here, if the last step went in `direction`. Nothing at the run's end on that side.
    pub fn last_rule(&self, direction: Direction) -> Option<&'static str> {
        configuration::last_rule(&self.state, direction)
    }

    /// The entries of π, top first.
    pub fn control_stack(&self) -> impl Iterator<Item = String> {
        configuration::control_stack(&self.state)
    }

    /// π as `loop1(7,13):call(3):[]`, with `…` for what follows the first `entries`.
    pub fn control_stack_text(&self, entries: usize) -> String {
        configuration::control_stack_text(&self.state, entries)
    }

    /// `⟨{n ↦ 3}, 5, 6, call(3):[]⟩`
    pub fn configuration_text(&self) -> impl Display {
        configuration::text(&self.state)
    }

    pub fn store_json(&self) -> impl Display {
        store::json(&self.state)
    }

    /// One variable a line, as Jana prints them. A core array has a line for each non-zero cell.
    pub fn store_listing(&self) -> impl Display {
        store::listing(&self.state)
    }

    /// An upper bound, in words, of what listing the store looks at.
    pub fn store_size(&self) -> usize {
        store::size(&self.state)
    }

    /// The variables of the store, by name. They belong to the frame at depth 0.
    pub fn store_variables(&self) -> &[VariableId] {
        &self.state.store_variables
    }

    /// The variables that a debugger can name on an edge; later ones hide earlier ones.
    pub fn visible_variables(&self, edge: EdgeId) -> Vec<VariableId> {
        let kind = |id: &VariableId| self.program[*id].kind;
        let globals = self.store_variables().iter().copied().filter(|id| kind(id) == VariableKind::Global);
        let locals = self.program.locals(edge).into_iter().filter(|id| kind(id) != VariableKind::Temporary);
        globals.chain(locals).collect()
    }

    /// A global, or a variable that is alive in the frame at `depth`.
    pub fn variable(&self, depth: usize, variable: VariableId) -> Location {
        self.state.variable(depth, variable)
    }

    pub fn locate(&self, depth: usize, place: &Place) -> Result<Location, Box<Fault>> {
        Evaluator::at(&self.state, depth).locate(place).map_err(|stuck| wording::fault(&self.state, &stuck))
    }

    pub fn evaluate(&self, depth: usize, expression: &Expr) -> Result<Int, Box<Fault>> {
        Evaluator::at(&self.state, depth)
            .value(expression)
            .map_err(|stuck| wording::fault(&self.state, &stuck))
    }

    pub fn contents(&self, location: &Location) -> Contents {
        values::contents(&self.state, location)
    }

    /// An element of an array, or an entry of a stack counted from the top.
    pub fn element(&self, array: &Location, index: &Int) -> Result<Location, String> {
        values::element(&self.state, array, index)
    }

    /// The elements of an array or the entries of a stack (top first), with their indices, from `start` on.
    pub fn elements<'a>(
        &'a self,
        whole: &'a Location,
        start: usize,
    ) -> Box<dyn Iterator<Item = (Int, Location)> + 'a> {
        values::elements(&self.state, whole, start)
    }

    /// As Jana writes values: `5`, `{0, 4, 0}`, `<5, 4]`, `nil`.
    pub fn render(&self, location: &Location, style: Style) -> String {
        values::render(&self.state, location, style)
    }

    pub fn watch(&self, location: &Location) -> Watch {
        Watch::of(&self.state, location)
    }

    /// Nothing for a local that is not alive now.
    pub fn watched_location(&self, watch: &Watch) -> Option<Location> {
        watch.location(&self.state)
    }
}

/// The variables of the methods above are the leaves of structs. These put them together.
#[doc(hidden)]
impl Machine {
    /// The whole that `variable` is, or is a leaf of. All its leaves must be alive in the frame at `depth`.
    pub fn whole_variable(&self, depth: usize, variable: VariableId) -> Part {
        records::whole(&self.state, depth, variable)
    }

    pub fn locate_record(&self, depth: usize, place: &RecordPlace) -> Result<Structured, Box<Fault>> {
        match Evaluator::at(&self.state, depth).locate_all(&place.leaves) {
            Ok(leaves) => Ok(Structured::at(place, leaves)),
            Err(stuck) => Err(wording::fault(&self.state, &stuck)),
        }
    }

    /// Nothing unless it is an array.
    pub fn struct_length(&self, value: &Structured) -> Option<usize> {
        value.sizes(&self.state).first().copied()
    }

    pub fn struct_element(&self, array: &Structured, index: &Int) -> Result<Structured, String> {
        array.element(&self.state, index)
    }

    pub fn fields(&self, value: &Structured) -> Vec<(&str, Part)> {
        value.fields(&self.state)
    }

    pub fn render_part(&self, part: &Part, style: Style) -> String {
        records::render(&self.state, part, style)
    }
}
