//! σ as the paper has it: a function from names and indexed names to values, without the zeros.

use super::Result;
use crate::fault::{self, Cause, Fault, Stuck};
use crate::state::State;
use crate::state::location::Location;
use crate::state::memory::heap_bytes;
use crate::views::store::{Binding, write_json, write_notation};
use crate::views::{values, wording};
use janus_analysis::{Action, Binary, Expr, ExprKind, Int, Label, Place, Program};
use std::collections::BTreeMap;
use std::fmt;

const BYTE_LIMIT: usize = 1 << 29;

/// `x`, or `x[v]`.
type Key<'a> = (&'a str, Option<Int>);

#[derive(Clone)]
pub(super) struct Store<'a> {
    program: &'a Program,
    /// The machine's configuration that the run started from.
    origin: &'a State,
    values: BTreeMap<Key<'a>, Int>,
    bytes: usize,
}

impl<'a> Store<'a> {
    /// Con, Var, Arr and Bop.
    fn evaluate(&self, expression: &Expr) -> fault::Result<Int> {
        let result = match &expression.kind {
            ExprKind::Constant(value) => Ok(value.clone()),
            ExprKind::Load(place) => Ok(self.get(&self.key(place)?)),
            ExprKind::Unary(operator, operand) => operator.apply(self.evaluate(operand)?, expression.width),
            ExprKind::Binary(operator, sides) => {
                operator.apply(&self.evaluate(&sides[0])?, &self.evaluate(&sides[1])?, expression.width)
            }
            // The core dialect has none of these.
            ExprKind::Query(..) | ExprKind::ShortCircuit(..) | ExprKind::Choose(_) | ExprKind::Invalid => {
                return Err(Cause::Invalid.at(expression.range));
            }
        };
        result.map_err(|error| Cause::Arithmetic(error).at(expression.range))
    }

    pub(super) fn is_true(&self, label: Label) -> Result<bool> {
        let Action::Condition(condition) = self.program.action(label) else { return Ok(false) };
        Ok(!self.evaluate(condition).map_err(|stuck| self.fault(&stuck, label))?.is_zero())
    }

    /// σ[x ↦ ⟦⊕⟧(σ(x), v)]
    pub(super) fn assign(
        &mut self,
        label: Label,
        target: &Place,
        operator: Binary,
        value: &Expr,
    ) -> Result<()> {
        let fault = |stuck: Box<Stuck>| self.fault(&stuck, label);
        let (key, operand) = (self.key(target).map_err(fault)?, self.evaluate(value).map_err(fault)?);
        let new = operator.apply(&self.get(&key), &operand, self.program.ints);
        let new = new.map_err(|error| fault(Cause::Arithmetic(error).at(self.program.range(label))))?;
        self.set(key, new);
        Ok(())
    }

    pub(super) fn swap(&mut self, label: Label, left: &Place, right: &Place) -> Result<()> {
        let fault = |stuck: Box<Stuck>| self.fault(&stuck, label);
        let (first, second) = (self.key(left).map_err(fault)?, self.key(right).map_err(fault)?);
        if first == second {
            return Err(fault(
                Cause::SwapWithItself([left.range, right.range]).at(self.program.range(label)),
            ));
        }
        let (x, y) = (self.get(&first), self.get(&second));
        self.set(first, y);
        self.set(second, x);
        Ok(())
    }

    fn key(&self, place: &Place) -> fault::Result<Key<'a>> {
        let index = place.indices.first().map(|index| self.evaluate(index)).transpose()?;
        Ok((&self.program[place.variable].name, index))
    }

    fn get(&self, key: &Key<'a>) -> Int {
        self.values.get(key).cloned().unwrap_or(Int::ZERO)
    }

    fn set(&mut self, key: Key<'a>, value: Int) {
        let entry_bytes = 128 + key.1.as_ref().map_or(0, heap_bytes);
        if let Some(old) = self.values.remove(&key) {
            self.bytes -= entry_bytes + heap_bytes(&old);
        }
        if !value.is_zero() {
            self.bytes += entry_bytes + heap_bytes(&value);
            self.values.insert(key, value);
        }
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.bytes > BYTE_LIMIT
    }

    /// With the values that the block at `label` names.
    pub(super) fn fault(&self, stuck: &Stuck, label: Label) -> Box<Fault> {
        let mut fault = wording::fault(self.origin, stuck);
        let value_of = |place: &Place| Some(self.get(&self.key(place).ok()?).abbreviated());
        wording::add_values(&mut fault, self.program, &self.program.action(label).places(), value_of);
        fault
    }

    pub(super) fn of(origin: &'a State) -> Self {
        let mut store = Store { program: &origin.program, origin, values: BTreeMap::new(), bytes: 0 };
        for &variable in &origin.store_variables {
            let (name, whole) = (&*origin.program[variable].name, origin.variable(0, variable));
            let cells = values::elements(origin, &whole, 0).map(|(index, cell)| (Some(index), cell));
            for (index, cell) in cells.chain([(None, whole.clone())]) {
                if let Some(value) = origin.memory.read(&cell) {
                    store.set((name, index), value);
                }
            }
        }
        store
    }

    /// What to write where, to make the machine's store, which is `initial`, into this one.
    pub(super) fn changes_since(&self, initial: &Store<'a>) -> Vec<(Location, Int)> {
        let change = |key: &Key<'a>| {
            let mut location = self.origin.variable(0, self.origin.store_variable_named(key.0)?);
            if let Some(index) = &key.1 {
                location = values::element(self.origin, &location, index).ok()?;
            }
            Some((location, self.get(key)))
        };
        initial.values.keys().chain(self.values.keys()).filter_map(change).collect()
    }

    fn bindings(&self, bind: Binding) -> fmt::Result {
        for ((name, index), value) in &self.values {
            match index {
                Some(index) => bind(&format!("{name}[{index}]"), value)?,
                None => bind(name, value)?,
            }
        }
        Ok(())
    }

    pub(super) fn json(&self) -> String {
        fmt::from_fn(|f| write_json(f, |bind| self.bindings(bind))).to_string()
    }
}

impl fmt::Display for Store<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_notation(f, |bind| self.bindings(bind))
    }
}
