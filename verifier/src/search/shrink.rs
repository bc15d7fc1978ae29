//! Makes a failing input small: it tries one cut after another, and keeps each with which the run still fails.

use super::arithmetic::{difference, exact, magnitude, negated, sum};
use super::repair::Manner;
use super::shape::{Shapes, integers, lengths, positions};
use super::{Inputs, Next};
use crate::{Input, Value};
use janus_analysis::{Binary, Int, VariableId};
use rustc_hash::FxHashSet;

const MOST_ATTEMPTS: usize = 3_000;
/// Of a longer array, stack or tape, only so many parts are cut singly in one pass.
const MOST_PARTS: usize = 32;

#[derive(Clone)]
enum Cut {
    Clear(VariableId),
    Shorten {
        variable: VariableId,
        dimension: usize,
        length: usize,
    },
    /// A row or a cell of an array, or an entry of a stack.
    Remove(VariableId, usize),
    Set(VariableId, Vec<Int>, Int),
    /// Moves several integers together, for a failure that needs them to keep their distance or their sum.
    Several(Vec<Cut>),
    ShortenTape(usize),
    SetTape(usize, Int),
}

pub(super) struct Shrinker {
    best: Input,
    /// Of `best`.
    cuts: Vec<Cut>,
    /// The next cut. After a success it stays, since the cuts before it have just been tried.
    position: usize,
    /// How many cuts in a row have not helped.
    misses: usize,
    seen: FxHashSet<Input>,
    attempts: usize,
    effort_per_run: u64,
}

impl Shrinker {
    pub(super) fn new(failing: Input, effort_per_run: u64) -> Shrinker {
        let (cuts, seen) = (cuts(&failing), FxHashSet::default());
        Shrinker { best: failing, cuts, position: 0, misses: 0, seen, attempts: 0, effort_per_run }
    }

    pub(super) fn next(&mut self, inputs: &mut Inputs) -> Next {
        if self.misses >= self.cuts.len() || self.attempts >= MOST_ATTEMPTS {
            return Next::Done;
        }
        self.position %= self.cuts.len();
        let mut input = self.best.clone();
        apply(&self.cuts[self.position], &inputs.shapes, &mut input);
        self.position += 1;
        self.misses += 1;
        // Large inputs are slow to copy and to run, so they get fewer attempts.
        self.attempts += 1 + size(&input).0 / 200;
        match inputs.repaired(input, Manner::Minimal) {
            Some(input) if size(&input) < size(&self.best) && self.seen.insert(input.clone()) => {
                Next::Run(input, self.effort_per_run)
            }
            Some(_) | None => Next::Nothing,
        }
    }

    /// The last input from `next` has failed too.
    pub(super) fn accept(&mut self, input: Input) {
        self.cuts = cuts(&input);
        self.best = input;
        self.position -= 1;
        self.misses = 0;
    }
}

/// The number of cells and entries, and then the sum of the magnitudes. -1 counts as more than 1.
fn size(input: &Input) -> (usize, Int) {
    let cells = |value: &Value| match value {
        Value::Sparse(cells) => cells.len(),
        Value::Int(_) | Value::Array { .. } | Value::Stack(_) => lengths(value).iter().product(),
    };
    let mut weight = Int::ZERO;
    for value in input.store.values().flat_map(integers).chain(&input.tape) {
        let twice = exact(Binary::Multiply, &magnitude(value), &2.into());
        weight = sum(&sum(&weight, &twice), &(*value < Int::ZERO).into());
    }
    (input.store.values().map(cells).sum::<usize>() + input.tape.len(), weight)
}

/// The boldest first.
fn cuts(input: &Input) -> Vec<Cut> {
    let mut cuts: Vec<Cut> = input.store.keys().map(|&variable| Cut::Clear(variable)).collect();
    cuts.extend(shorter(input.tape.len()).into_iter().map(Cut::ShortenTape));
    for (&variable, value) in &input.store {
        for (dimension, length) in lengths(value).into_iter().enumerate() {
            cuts.extend(shorter(length).into_iter().map(|length| Cut::Shorten {
                variable,
                dimension,
                length,
            }));
            if dimension == 0 {
                cuts.extend((0..length.min(MOST_PARTS)).map(|position| Cut::Remove(variable, position)));
            }
        }
    }
    let mut places = Vec::new();
    for (&variable, value) in &input.store {
        let cells = positions(value).into_iter().zip(integers(value)).filter(|(_, cell)| !cell.is_zero());
        places.extend(cells.take(MOST_PARTS).map(|(indices, cell)| (variable, indices, cell)));
    }
    for (variable, indices, value) in &places {
        cuts.extend(smaller(value).into_iter().map(|new| Cut::Set(*variable, indices.clone(), new)));
    }
    for (position, cell) in input.tape.iter().enumerate().take(MOST_PARTS) {
        cuts.extend(smaller(cell).into_iter().map(|new| Cut::SetTape(position, new)));
    }
    places.truncate(6);
    for (number, (variable, indices, value)) in places.iter().enumerate() {
        for (other_variable, other_indices, other) in &places[number + 1..] {
            for new in smaller(value) {
                let change = magnitude(&difference(value, &new));
                let moved =
                    if **other < Int::ZERO { sum(other, &change) } else { difference(other, &change) };
                let second = Cut::Set(*other_variable, other_indices.clone(), moved);
                cuts.push(Cut::Several(vec![Cut::Set(*variable, indices.clone(), new), second]));
            }
        }
    }
    cuts
}

/// 0, then half of the length, three quarters, and so on.
fn shorter(length: usize) -> Vec<usize> {
    std::iter::successors(Some(length), |cut| Some(cut / 2))
        .take_while(|&cut| cut > 0)
        .map(|cut| length - cut)
        .collect()
}

/// A few small values, and then ones that are ever nearer to `value`.
fn smaller(value: &Int) -> Vec<Int> {
    const MOST_HALVINGS: u64 = 70;
    let size = magnitude(value);
    let mut magnitudes: Vec<Int> = (0..4).map(Int::from).filter(|small| *small < size).collect();
    if size.bits() > 8 {
        magnitudes.push(exact(Binary::ShiftRight, &size, &Int::from(size.bits() as i64 / 2)));
    }
    for halvings in 1..size.bits().min(MOST_HALVINGS) {
        magnitudes.push(difference(&size, &exact(Binary::ShiftRight, &size, &Int::from(halvings as i64))));
    }
    // A failure may need an even number, or a multiple of ten.
    magnitudes.extend(
        [2, 10].map(|step| difference(&size, &step.into())).into_iter().filter(|less| *less > Int::ZERO),
    );
    if *value >= Int::ZERO {
        return magnitudes;
    }
    std::iter::once(size).chain(magnitudes.iter().map(negated)).collect()
}

fn apply(cut: &Cut, shapes: &Shapes, input: &mut Input) {
    let mut change = |variable: &VariableId, change: &dyn Fn(&super::shape::Shape, &mut Value)| {
        if let (Some(shape), Some(value)) = (shapes.of(*variable), input.store.get_mut(variable)) {
            change(shape, value);
        }
    };
    match cut {
        Cut::Clear(variable) => change(variable, &|_, value| match value {
            Value::Int(value) => *value = Int::ZERO,
            Value::Array { cells, .. } => cells.clear(),
            Value::Sparse(cells) => cells.clear(),
            Value::Stack(entries) => entries.fill(Int::ZERO),
        }),
        Cut::Shorten { variable, dimension, length } => {
            change(variable, &|shape, value| shape.resize(value, *dimension, *length, || Int::ZERO));
        }
        Cut::Remove(variable, position) => {
            for field in shapes.variables.iter().filter(|shape| shapes.leader(shape.variable, 0) == *variable)
            {
                change(&field.variable, &|shape, value| {
                    if shape.is_resizable(0) {
                        remove(value, *position);
                    }
                });
            }
        }
        Cut::Set(variable, indices, new) => {
            change(variable, &|shape, value| shape.write(value, indices, new.clone()))
        }
        Cut::Several(cuts) => {
            for cut in cuts {
                apply(cut, shapes, input);
            }
        }
        Cut::ShortenTape(length) => input.tape.truncate(*length),
        Cut::SetTape(position, new) if shapes.tape.is_some_and(|width| new.fits(width)) => {
            input.tape[*position] = new.clone();
        }
        Cut::SetTape(..) => {}
    }
}

fn remove(value: &mut Value, position: usize) {
    match value {
        Value::Stack(entries) => _ = entries.remove(position),
        Value::Array { sizes, cells } if sizes[0] > 1 => {
            let stride: usize = sizes[1..].iter().product();
            let after = cells.split_off(&(position * stride)).split_off(&((position + 1) * stride));
            cells.extend(after.into_iter().map(|(offset, cell)| (offset - stride, cell)));
            sizes[0] -= 1;
        }
        Value::Array { .. } | Value::Int(_) | Value::Sparse(_) => {}
    }
}
