//! The store at the start: symbols for the input, narrowed by what `requires` says outright.

use super::{Plan, Result, Translator};
use crate::input::store_variables;
use crate::proof::term::{Binding, Interval, Node, SymbolInfo, Term};
use crate::proof::value::{Shape, Value};
use crate::{TermKind, input_variables, rank_of};
use janus_analysis::{ProcedureId, Type, VariableId};
use janus_syntax::Width;
use num_traits::Signed;
use rustc_hash::FxHashMap;

/// The exact integers of a narrow input.
const NARROW: Width = Width::Signed(34);

impl Translator<'_> {
    pub(super) fn start(&mut self, procedure: ProcedureId) -> Result<Vec<(VariableId, Value)>> {
        let (program, contract) = (self.program, self.contracts.of(procedure));
        self.enter(procedure, false, FxHashMap::default());
        let visible = store_variables(program, procedure);
        let inputs = input_variables(program, self.contracts, procedure);
        for global in program.globals.iter().filter(|global| visible.contains(&global.variable)) {
            let value = self.declared_value(global)?;
            self.create(global.variable, value);
        }
        self.globals = std::mem::take(&mut self.frames[0].variables);
        for global in visible.iter().filter(|&&id| program[id].owner.is_none() && !inputs.contains(&id)) {
            if let Some(unused) = self.globals.remove(global) {
                self.store.remove(&unused.slot);
            }
        }
        let mut slots = Vec::new();
        for &variable in &inputs {
            let location = match self.globals.get(&variable) {
                Some(global) => global.clone(),
                None => {
                    let value = self.parameter_shape(variable)?;
                    self.create(variable, value)
                }
            };
            let value = self.unknown_input(variable, self.store[&location.slot].clone());
            self.store.insert(location.slot, value);
            slots.push(location.slot);
        }
        if self.footprints.uses_tape {
            let blank = Value { cells: Term::ZERO, shape: Shape::Sparse, width: program.ints };
            let cells = blank.unknown(self.terms, program.ints);
            self.tape =
                Some([self.allocate(cells), self.allocate(Value::integer(Term::ZERO, Width::Unbounded))]);
        }

        // The first narrowing can show sizes, with which the second can write a `forall` out.
        for _ in 0..2 {
            let requires = self.all_hold(&contract.requires)?;
            self.narrow(requires);
        }
        self.frames[0].old = self.store.clone();
        let requires = self.all_hold(&contract.requires)?;
        for conjunct in self.terms.conjuncts(requires) {
            self.assume(conjunct);
        }
        Ok(inputs.into_iter().zip(slots.iter().map(|slot| self.store[slot].clone())).collect())
    }

    fn parameter_shape(&mut self, parameter: VariableId) -> Result<Value> {
        let variable = &self.program[parameter];
        let width = variable.ty.width();
        Ok(match &variable.ty {
            Type::Int(_) => Value::integer(Term::ZERO, width),
            Type::Stack => Value::empty_stack(),
            Type::Sparse(_) => Value { cells: Term::ZERO, shape: Shape::Sparse, width },
            Type::Array { sizes: declared, .. } => {
                let rank = rank_of(self.program, self.contracts, parameter);
                self.check_rank(rank, variable.range)?;
                let model = Value { cells: Term::ZERO, shape: Shape::Array(vec![Term::ONE; rank]), width };
                let mut sizes = model.unknown_with_sizes(self.terms, self.program.ints).sizes();
                for (size, shared) in sizes.iter_mut().zip(self.sizes_of_earlier_field(parameter)) {
                    *size = shared;
                }
                for (size, declared) in sizes.iter_mut().zip(declared) {
                    if let Some(declared) = declared {
                        *size = self.terms.number(*declared);
                    }
                }
                Value { shape: Shape::Array(sizes), ..model }
            }
        })
    }

    /// An array of structs is one array for each field, named as in `points.x`. They share the sizes that are not
    /// declared, since those of a field always are.
    fn sizes_of_earlier_field(&self, parameter: VariableId) -> Vec<Term> {
        let whole = |id: VariableId| self.program[id].name.split_once('.').map(|(whole, _)| whole);
        let mut parameters = self.program[self.frame().procedure].parameters.iter();
        let first = parameters.find(|&&other| whole(other).is_some() && whole(other) == whole(parameter));
        let location = first.and_then(|&first| self.lookup(first));
        location.map_or(Vec::new(), |location| self.store[&location.slot].sizes())
    }

    fn unknown_input(&mut self, variable: VariableId, mut model: Value) -> Value {
        let requires = &self.contracts.of(self.frame().procedure).requires;
        let is_zeroed = requires.iter().flat_map(|clause| clause.term.conjuncts()).any(|conjunct| {
            matches!(&conjunct.kind, TermKind::Zero(path) if path.variable == variable && path.indices.is_empty())
        });
        if is_zeroed {
            return Value { cells: Term::ZERO, ..model };
        }
        let width = model.width;
        if matches!(self.plan, Plan::UnrollNarrow(_)) && width == Width::Unbounded {
            model.width = NARROW;
        }
        Value { width, ..model.unknown(self.terms, self.program.ints) }
    }

    /// Replaces each integer of the input that `requires` fixes or bounds by a number or a narrower symbol. No
    /// input that meets `requires` is lost, and many premises then hold by the form of their terms alone.
    fn narrow(&mut self, requires: Term) {
        let mut bounds: Vec<(Term, Interval)> = Vec::new();
        for conjunct in self.terms.conjuncts(requires) {
            let Some((unknown, allowed)) = self.as_bound(conjunct) else { continue };
            match bounds.iter_mut().find(|(other, _)| *other == unknown) {
                Some((_, known)) => *known = known.meet(&allowed),
                None => bounds.push((unknown, self.terms.interval(unknown).meet(&allowed))),
            }
        }
        let mut binding = Binding::new();
        for (unknown, values) in bounds {
            let Some(symbol) = self.terms.as_symbol(unknown) else { continue };
            // With one end only, the guesses would lose sight of the clause and gain little.
            let Some((low, high)) = values.ends().filter(|(low, high)| low <= high) else { continue };
            let narrower = if low == high {
                self.terms.number(low.clone())
            } else {
                let is_word =
                    self.terms.info(symbol).is_word || self.terms.interval(unknown).ends().is_none();
                let narrower = self.terms.new_symbol(SymbolInfo { values, is_word });
                self.terms.apply(narrower, Vec::new())
            };
            binding.push((symbol, narrower));
        }
        for value in self.store.values_mut() {
            value.cells = self.terms.bind(value.cells, &binding);
            match &mut value.shape {
                Shape::Array(sizes) => {
                    *sizes = sizes.iter().map(|&size| self.terms.bind(size, &binding)).collect()
                }
                Shape::Stack(height) => *height = self.terms.bind(*height, &binding),
                Shape::Sparse => {}
            }
        }
    }

    /// The integer symbol that a fact compares with a number, and the values that this allows.
    fn as_bound(&self, fact: Term) -> Option<(Term, Interval)> {
        let (comparison, is_denied) = match *self.terms.node(fact) {
            Node::Not(denied) => (denied, true),
            _ => (fact, false),
        };
        let (Node::IsZero(difference) | Node::AtMostZero(difference)) = *self.terms.node(comparison) else {
            return None;
        };
        let sum = self.terms.linear(difference);
        let (&unknown, factor) = sum.parts.first_key_value()?;
        let is_integer = matches!(self.terms.node(unknown), Node::Apply(_, indices) if indices.is_empty());
        if !is_integer || sum.parts.len() > 1 || factor.bits() > 1 || factor.is_negative() {
            return None;
        }
        let number = -sum.constant;
        let allowed = match (matches!(self.terms.node(comparison), Node::IsZero(_)), is_denied) {
            (true, false) => Interval::new(number.clone(), number),
            (true, true) => return None,
            (false, false) => Interval { low: None, high: Some(number) },
            (false, true) => Interval { low: Some(number + 1), high: None },
        };
        Some((unknown, allowed))
    }
}
