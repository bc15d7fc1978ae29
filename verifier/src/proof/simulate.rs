//! Runs a system on inputs, to see which values its symbols take at each cut.

use super::evaluate::{Evaluator, Sample, Table};
use super::system::{Call, CutId, Event, Loop, System};
use super::term::{Binding, Symbol, Term, Terms};
use super::value::Value;
use crate::{Input, Value as Concrete};
use janus_analysis::Int;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

const SAMPLES_PER_CUT: usize = 400;
/// Many short runs show more than a few long ones.
const SAMPLES_PER_CUT_AND_RUN: usize = 8;
/// In nodes of terms.
const WORK_PER_RUN: u64 = 40_000;
const ALL_WORK: u64 = 1_500_000;
const DEEPEST_CALL: usize = 60;

struct Simulation<'a> {
    system: &'a System,
    terms: &'a Terms,
    evaluator: Evaluator,
    /// The sizes of each array at a cut, by the symbol of its cells.
    extents: FxHashMap<Symbol, Vec<Option<Term>>>,
    /// Of the current run, for each cut.
    seen: Vec<Vec<Sample>>,
    last_work: u64,
    depth: usize,
}

/// For each cut, some states at it.
pub(super) fn samples(system: &System, terms: &Terms, inputs: &[Input]) -> Vec<Vec<Sample>> {
    let mut extents = FxHashMap::default();
    for cut in &system.cuts {
        for value in cut.changing.iter().map(|slot| &cut.now[slot]) {
            extents.extend(terms.as_symbol(value.cells).map(|symbol| (symbol, value.extent())));
        }
    }
    let mut all = vec![Vec::new(); system.cuts.len()];
    let mut simulation = Simulation {
        system,
        terms,
        evaluator: Evaluator::new(),
        extents,
        seen: all.clone(),
        last_work: 0,
        depth: 0,
    };
    let mut rng = fastrand::Rng::with_seed(1);
    for input in inputs {
        let Some(mut state) = first_state(system, terms, input) else { continue };
        (simulation.last_work, simulation.depth) = (simulation.evaluator.work + WORK_PER_RUN, 0);
        simulation.evaluator.has_wrapped = false;
        // What a run has seen is true of it even if it goes no further.
        _ = simulation.events(&system.events, &mut state);
        for (kept, seen) in all.iter_mut().zip(&mut simulation.seen) {
            // The first and the last are at the bounds, which is where guesses tend to be wrong.
            while seen.len() > SAMPLES_PER_CUT_AND_RUN {
                seen.remove(rng.usize(1..seen.len() - 1));
            }
            kept.append(seen);
        }
        if simulation.evaluator.work > ALL_WORK || all.iter().all(|kept| kept.len() >= SAMPLES_PER_CUT) {
            break;
        }
    }
    for kept in &mut all {
        rng.shuffle(kept);
        kept.truncate(SAMPLES_PER_CUT);
    }
    all
}

fn small(value: &Int) -> Option<i128> {
    value.small().map(i128::from).or_else(|| value.to_string().parse().ok())
}

fn first_state(system: &System, terms: &Terms, input: &Input) -> Option<Sample> {
    let mut state = Sample::default();
    let tape =
        Concrete::Sparse((0..).map(Int::from).zip(input.tape.iter().cloned()).collect::<BTreeMap<_, _>>());
    let given = system.inputs.iter().map(|(variable, value)| (value, input.store.get(variable)));
    for (value, concrete) in given.chain(system.tape.iter().map(|value| (value, Some(&tape)))) {
        let (sizes, table) = tabulate(concrete?)?;
        set_value(&mut state, terms, value, &sizes, table);
    }
    Some(state)
}

fn set_value(state: &mut Sample, terms: &Terms, value: &Value, sizes: &[usize], cells: Table) {
    for (size, &length) in value.sizes().into_iter().zip(sizes) {
        if let Some(symbol) = terms.as_symbol(size) {
            state.set(symbol, Rc::new(Table::from_iter([(Vec::new(), length as i128)])));
        }
    }
    if let Some(symbol) = terms.as_symbol(value.cells) {
        state.set(symbol, Rc::new(cells));
    }
}

/// The sizes and the cells.
fn tabulate(value: &Concrete) -> Option<(Vec<usize>, Table)> {
    let mut table = Table::default();
    let sizes = match value {
        Concrete::Int(value) => {
            table.insert(Vec::new(), small(value)?);
            Vec::new()
        }
        Concrete::Array { sizes, cells } => {
            for (&offset, cell) in cells {
                let (mut rest, mut indices) = (offset, vec![0; sizes.len()]);
                for (index, size) in indices.iter_mut().zip(sizes).rev() {
                    (*index, rest) = ((rest % size) as i128, rest / size);
                }
                table.insert(indices, small(cell)?);
            }
            sizes.clone()
        }
        Concrete::Sparse(cells) => {
            for (index, cell) in cells {
                table.insert(vec![small(index)?], small(cell)?);
            }
            Vec::new()
        }
        Concrete::Stack(top_first) => {
            for (height, entry) in (0..).zip(top_first.iter().rev()) {
                table.insert(vec![height], small(entry)?);
            }
            vec![top_first.len()]
        }
    };
    Some((sizes, table))
}

/// Each step gives nothing if the run cannot go on.
impl Simulation<'_> {
    fn is_true(&mut self, state: &Sample, fact: Term) -> Option<bool> {
        if self.evaluator.work > self.last_work {
            return None;
        }
        self.evaluator.work += 1;
        Some(self.evaluator.value(self.terms, state, fact)? != 0)
    }

    fn events(&mut self, events: &[Event], state: &mut Sample) -> Option<()> {
        for event in events {
            match event {
                Event::Assume(fact) | Event::Require(fact, _) | Event::Horizon(fact) => {
                    if self.is_true(state, *fact) == Some(false) {
                        return None;
                    }
                }
                Event::Loop(repetition) if self.is_true(state, repetition.guard)? => {
                    self.repetition(repetition, state)?
                }
                Event::Call(call) if self.is_true(state, call.guard)? => self.call(call, state)?,
                Event::Loop(_) | Event::Call(_) => {}
            }
        }
        Some(())
    }

    fn record(&mut self, cut: CutId, state: &Sample) {
        let mut sample = state.clone();
        sample.has_wrapped = self.evaluator.has_wrapped;
        self.seen[cut.0].push(sample);
    }

    /// Gives symbols of `target` the values that their terms have in `source`.
    fn assign(&mut self, binding: &Binding, source: &Sample, target: &mut Sample) -> Option<()> {
        for &(symbol, term) in binding {
            let mut extent = self.extents.get(&symbol).cloned().unwrap_or_default();
            for size in extent.iter_mut().flatten() {
                let bound = binding.iter().find(|(other, _)| Some(*other) == self.terms.as_symbol(*size));
                *size = bound.map_or(*size, |&(_, term)| term);
            }
            target.set(symbol, Rc::new(self.evaluator.table(self.terms, source, term, &extent)?));
        }
        Some(())
    }

    fn repetition(&mut self, repetition: &Loop, state: &mut Sample) -> Option<()> {
        self.assign(&repetition.entry, &state.clone(), state)?;
        loop {
            self.record(repetition.cut, state);
            self.events(&repetition.first, state)?;
            if self.is_true(state, repetition.exit)? {
                return Some(());
            }
            self.events(&repetition.second, state)?;
            self.assign(&repetition.next, &state.clone(), state)?;
        }
    }

    fn call(&mut self, call: &Call, caller: &mut Sample) -> Option<()> {
        let (routine, mut state) = (&self.system.routines[call.routine], Sample::default());
        self.depth += 1;
        if self.depth > DEEPEST_CALL {
            return None;
        }
        self.assign(&call.arguments, caller, &mut state)?;
        self.record(routine.start, &state);
        self.events(&routine.events, &mut state)?;
        self.assign(&routine.results, &state.clone(), &mut state)?;
        self.record(routine.end, &state);
        for &(formal, result) in &call.results {
            caller.set(self.terms.as_symbol(result)?, Rc::clone(state.table(formal)?));
        }
        self.depth -= 1;
        Some(())
    }
}
