//! What to watch for a data breakpoint, a story, or a move to the last change.

use super::Debugger;
use super::breakpoints::Target;
use super::expressions::Named;
use super::motion::Move;
use janus_analysis::Action;
use janus_engine::{Direction, Watch};

impl Debugger {
    pub(crate) fn data_target(&self, place: &Named) -> Target {
        let (watch, name) = self.watch_of(place);
        Target::Data { watch, name, depth: place.depth }
    }

    /// A watch for a place, with the name of what it covers: for an entry of a stack, the whole stack.
    pub(super) fn watch_of(&self, place: &Named) -> (Watch, String) {
        let watch = self.machine.watch(&place.location);
        let covers_more =
            self.machine.watched_location(&watch).is_some_and(|watched| watched != place.location);
        let name = match place.expression.split_once('[') {
            Some((stack, _)) if covers_more => stack,
            _ => &place.expression,
        };
        (watch, name.to_owned())
    }

    /// The move to the last change of a place, or else of any that the next block names.
    pub(crate) fn last_change(&self, place: Option<Named>) -> Result<Move, String> {
        let (machine, program) = (&self.machine, self.machine.program());
        if let Some(Named { location, expression, .. }) = place {
            return Ok(Move::LastChange {
                watches: vec![machine.watch(&location)],
                what: format!("`{expression}`"),
            });
        }
        let (label, depth) = (machine.block_ahead(Direction::Forward), machine.depth());
        let action = program.action(label);
        let mut locations: Vec<_> =
            action.places().into_iter().filter_map(|place| machine.locate(depth, place).ok()).collect();
        // The variable that a block ends, or checks, is not among its places.
        if let Action::Local(declaration) = action
            && program[label].reversed
        {
            locations.push(machine.variable(depth, declaration.variable));
        }
        if let Action::Restored(declaration) = action {
            locations.push(machine.variable(depth, declaration.variable));
        }
        let block = program.text(label);
        if locations.is_empty() {
            return Err(format!("`{block}` names no variable; say which, as in `last-change x`"));
        }
        let watches = locations.iter().map(|location| machine.watch(location)).collect();
        Ok(Move::LastChange { watches, what: format!("the values in `{block}`") })
    }
}
