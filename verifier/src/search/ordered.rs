//! All inputs, the smallest first.
//!
//! An input is a sequence of choices, each a count from 0: a size, or a place in 0, 1, -1, 2, -2, … All
//! sequences with one sum come before any with the next.

use super::shape::{Kind, Shape, Shapes, put};
use crate::{Input, Store, Value};
use janus_analysis::Int;
use janus_syntax::Width;
use std::collections::BTreeMap;

/// Of a larger array with a declared size, only the first cells are varied.
const VARIED_CELLS: usize = 9;
const CORE_CELLS: i64 = 4;
const TAPE_CELLS: usize = 3;
/// Zeros after the varied cells, so that a run that reads more can finish.
const TAPE_LENGTH: usize = 16;

#[derive(Default)]
pub(super) struct Ordered {
    choices: Vec<usize>,
    /// How many of them the current input has used.
    used: usize,
    sum: usize,
    /// A higher last choice would bring more choices after it.
    ends_with_length: bool,
}

impl Ordered {
    pub(super) fn next(&mut self, shapes: &Shapes) -> Input {
        loop {
            let input = self.input(shapes);
            let missing = self.sum - self.choices.iter().sum::<usize>();
            match self.choices.last_mut() {
                Some(last) if missing > 0 => *last += if self.ends_with_length { 1 } else { missing },
                Some(_) | None => {
                    self.turn();
                    return input;
                }
            }
        }
    }

    /// Moves to the next sequence whose sum is at most `sum`, as an odometer does.
    fn turn(&mut self) {
        while !self.choices.is_empty() && self.choices.iter().sum::<usize>() >= self.sum {
            self.choices.pop();
        }
        match self.choices.last_mut() {
            Some(last) => *last += 1,
            None => self.sum += 1,
        }
    }

    fn choose(&mut self) -> usize {
        if self.used == self.choices.len() {
            self.choices.push(0);
        }
        self.used += 1;
        self.ends_with_length = false;
        self.choices[self.used - 1]
    }

    fn integer(&mut self, width: Width) -> Int {
        let choice = self.choose() as i64;
        let value = match width {
            Width::Unsigned(_) => choice,
            Width::Signed(_) | Width::Unbounded if choice % 2 == 1 => (choice + 1) / 2,
            Width::Signed(_) | Width::Unbounded => -choice / 2,
        };
        Int::from(value).wrap(width)
    }

    fn input(&mut self, shapes: &Shapes) -> Input {
        self.used = 0;
        let mut store = Store::new();
        for shape in &shapes.variables {
            store.insert(shape.variable, self.value(shape, shape.shared_sizes(&store)));
        }
        let mut tape = Vec::new();
        if let Some(width) = shapes.tape {
            tape.extend((0..TAPE_CELLS).map(|_| self.integer(width)));
            tape.resize(TAPE_LENGTH, Int::ZERO);
        }
        Input { store, tape }
    }

    /// `sizes` has those of an array's first dimensions that are already chosen.
    fn value(&mut self, shape: &Shape, mut sizes: Vec<usize>) -> Value {
        match &shape.kind {
            Kind::Array(declared) => {
                for size in &declared[sizes.len()..] {
                    sizes.push(size.unwrap_or_else(|| 1 + self.choose()));
                }
                let varied = if shape.is_fixed { 0 } else { VARIED_CELLS.min(sizes.iter().product()) };
                Value::array(sizes, (0..varied).map(|_| self.integer(shape.width)))
            }
            Kind::Int | Kind::Sparse | Kind::Stack if shape.is_fixed => shape.zero(),
            Kind::Int => Value::Int(self.integer(shape.width)),
            Kind::Stack => {
                let height = self.choose();
                self.ends_with_length = true;
                Value::Stack((0..height).map(|_| self.integer(shape.width)).collect())
            }
            Kind::Sparse => {
                let mut cells = BTreeMap::new();
                for index in 0..CORE_CELLS {
                    put(&mut cells, index.into(), self.integer(shape.width));
                }
                Value::Sparse(cells)
            }
        }
    }
}
