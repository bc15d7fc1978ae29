//! σ as the paper has it: a function from names and indexed names to values, without the zeros.

use crate::fault::Result;
use crate::memory::{Site, heap_bytes};
use crate::{Fault, FaultKind, Machine};
use janus_analysis::*;
use std::{collections::BTreeMap, fmt};

const BYTE_LIMIT: usize = 1 << 29;

type Key<'a> = (&'a str, Option<Int>);

#[derive(Clone)]
pub(super) struct Store<'a> {
    program: &'a Program,
    values: BTreeMap<Key<'a>, Int>,
    bytes: usize,
}

impl<'a> Store<'a> {
    /// Con, Var, Arr and Bop.
    fn evaluate(&self, expression: &Expr) -> Result<Int> {
        let result = match &expression.kind {
            ExprKind::Constant(value) => Ok(value.clone()),
            ExprKind::Load(place) => Ok(self.get(&self.key(place)?)),
            ExprKind::Unary(operator, operand) => operator.apply(self.evaluate(operand)?, expression.width),
            ExprKind::Binary(operator, sides) => {
                operator.apply(&self.evaluate(&sides[0])?, &self.evaluate(&sides[1])?, expression.width)
            }
            _ => {
                return Err(Fault::new(
                    FaultKind::TypeMismatch,
                    expression.range,
                    "this is not in the core dialect",
                ));
            }
        };
        result.map_err(|error| Fault::arithmetic(error, expression.range))
    }

    pub(super) fn is_true(&self, label: Label) -> Result<bool> {
        let Action::Condition(condition) = self.program.action(label) else { return Ok(false) };
        Ok(!self.evaluate(condition).map_err(|fault| self.explain(fault, label))?.is_zero())
    }

    /// σ[x ↦ ⟦⊕⟧(σ(x), v)]
    pub(super) fn assign(
        &mut self,
        label: Label,
        target: &Place,
        operator: Binary,
        value: &Expr,
    ) -> Result<()> {
        let updated = self.key(target).and_then(|key| {
            let new = operator.apply(&self.get(&key), &self.evaluate(value)?, self.program.ints);
            Ok((key, new.map_err(|error| Fault::arithmetic(error, self.program.range(label)))?))
        });
        let (key, new) = updated.map_err(|fault| self.explain(fault, label))?;
        self.set(key, new);
        Ok(())
    }

    pub(super) fn swap(&mut self, label: Label, left: &Place, right: &Place) -> Result<()> {
        let (a, b) = (self.key(left)?, self.key(right)?);
        if a == b {
            let reason = "both sides are the same place, and a swap needs two different ones";
            return Err(
                self.explain(Fault::new(FaultKind::Aliasing, self.program.range(label), reason), label)
            );
        }
        let (x, y) = (self.get(&a), self.get(&b));
        self.set(a, y);
        self.set(b, x);
        Ok(())
    }

    fn key(&self, place: &Place) -> Result<Key<'a>> {
        Ok((
            &self.program[place.variable].name,
            place.indices.first().map(|index| self.evaluate(index)).transpose()?,
        ))
    }

    fn get(&self, key: &Key<'a>) -> Int {
        self.values.get(key).cloned().unwrap_or(Int::ZERO)
    }

    fn set(&mut self, key: Key<'a>, value: Int) {
        let entry_bytes = 128 + key.1.as_ref().map_or(0, heap_bytes);
        self.bytes -= self.values.remove(&key).map_or(0, |old| entry_bytes + heap_bytes(&old));
        if !value.is_zero() {
            self.bytes += entry_bytes + heap_bytes(&value);
            self.values.insert(key, value);
        }
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.bytes > BYTE_LIMIT
    }

    pub(super) fn explain(&self, mut fault: Box<Fault>, label: Label) -> Box<Fault> {
        for place in self.program.action(label).places() {
            fault.note_value(self.program.source[place.range].to_owned(), || {
                Some(self.get(&self.key(place).ok()?).abbreviated())
            });
        }
        fault
    }

    /// The machine's store. `program` is the machine's.
    pub(super) fn of(program: &'a Program, machine: &Machine) -> Self {
        let mut store = Store { program, values: BTreeMap::new(), bytes: 0 };
        for &root in &machine.roots {
            let name = &*program[root].name;
            match machine.variable(0, root).site {
                Site::Sparse(array) => {
                    machine.memory.sparse_cells(array).for_each(|(i, v)| store.set((name, Some(i)), v))
                }
                site => store.set((name, None), machine.memory.read(&site).unwrap_or(Int::ZERO)),
            }
        }
        store
    }

    /// Puts this store in the place of `old`, which the machine holds.
    pub(super) fn replace(&self, old: &Store<'a>, machine: &mut Machine) {
        for key @ (name, index) in old.values.keys().chain(self.values.keys()) {
            let Some(root) = machine.root_named(name) else { continue };
            let site = match (machine.variable(0, root).site, index) {
                (Site::Sparse(array), Some(index)) => machine.memory.sparse_element(array, index.clone()),
                (site, _) => site,
            };
            machine.memory.write(&site, self.get(key));
        }
    }

    fn bindings(&self) -> impl Iterator<Item = (String, &Int)> {
        let name = |(name, index): &Key| {
            index.as_ref().map_or((*name).to_owned(), |index| format!("{name}[{index}]"))
        };
        self.values.iter().map(move |(key, value)| (name(key), value))
    }

    pub(super) fn json(&self) -> String {
        let members: Vec<String> =
            self.bindings().map(|(key, value)| format!("\"{key}\": {value}")).collect();
        format!("{{{}}}", members.join(", "))
    }
}

impl fmt::Display for Store<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        crate::configuration::write_store(f, |visit| {
            self.bindings().try_for_each(|(key, value)| visit(&key, value))
        })
    }
}
