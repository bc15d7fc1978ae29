//! Random inputs, with the values at which programs tend to go wrong.

use super::arithmetic::{below, ends, negated, of_any_length, one_in, pick, power_of_two, sum};
use super::shape::{Kind, Shape, Shapes, lengths, put};
use crate::input::indices_of;
use crate::{Input, Value};
use fastrand::Rng;
use janus_analysis::Int;
use janus_syntax::Width;
use std::collections::BTreeMap;

/// Of a larger array, only this many cells are drawn.
const DRAWN_CELLS: usize = 300;
const LONGEST_TAPE: usize = 64;
/// Where an exact integer stops fitting what other programs, or the fast code, keep it in.
const WORD_SIZES: [u32; 8] = [7, 8, 15, 16, 31, 32, 63, 64];

/// How large the values of one input are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scale {
    Tiny,
    Modest,
    /// Some are the program's constants, the ends of their width, or of any length.
    Wild,
}

pub(super) struct Random {
    pub rng: Rng,
    /// The literals of the procedure, its callees and their clauses.
    constants: Vec<Int>,
    scale: Scale,
    /// Whether this input may have negative values. Most programs are meant for none.
    is_signed: bool,
    /// The integers and the sizes of this input so far, which later ones may repeat.
    drawn: Vec<Int>,
}

impl Random {
    pub(super) fn new(constants: Vec<Int>) -> Random {
        let rng = Rng::with_seed(0x4a61_6e75);
        Random { rng, constants, scale: Scale::Tiny, is_signed: true, drawn: Vec::new() }
    }

    pub(super) fn input(&mut self, shapes: &Shapes) -> Input {
        self.begin();
        let store = shapes.variables.iter().map(|shape| (shape.variable, self.value(shape))).collect();
        let mut tape = Vec::new();
        if let Some(width) = shapes.tape {
            tape.extend((0..LONGEST_TAPE).map(|_| self.integer(width)));
        }
        Input { store, tape }
    }

    /// Draws the cells of each array again, and keeps its size.
    pub(super) fn refill(&mut self, shapes: &Shapes, input: &mut Input) {
        for shape in shapes.variables.iter().filter(|shape| matches!(shape.kind, Kind::Array(_))) {
            if let Some(value) = input.store.get_mut(&shape.variable) {
                *value = self.array(shape, lengths(value));
            }
        }
    }

    /// Changes one value, cell or size of an input, or swaps two cells.
    pub(super) fn vary(&mut self, shapes: &Shapes, input: &mut Input) {
        self.begin();
        let free: Vec<&Shape> = shapes.variables.iter().filter(|shape| !shape.is_fixed).collect();
        let Some(shape) = pick(&mut self.rng, &free) else { return };
        let Some(value) = input.store.get_mut(&shape.variable) else { return };
        let sizes = lengths(value);
        if let Value::Int(old) = value
            && self.rng.bool()
        {
            *old = sum(old, &self.rng.i64(-3..=3).into()).wrap(shape.width);
        } else if sizes.is_empty() || sizes.contains(&0) || one_in(&mut self.rng, 4) {
            *value = self.value(shape);
        } else if let Value::Array { cells, .. } = value
            && self.rng.bool()
        {
            let offsets = [(); 2].map(|()| below(&mut self.rng, sizes.iter().product()));
            let [first, second] = offsets.map(|offset| cells.get(&offset).cloned().unwrap_or(Int::ZERO));
            put(cells, offsets[0], second);
            put(cells, offsets[1], first);
        } else {
            let indices = indices_of(&sizes, below(&mut self.rng, sizes.iter().product()));
            shape.write(value, &indices, self.integer(shape.width));
        }
    }

    fn begin(&mut self) {
        self.scale = [Scale::Tiny, Scale::Modest, Scale::Wild, Scale::Wild][below(&mut self.rng, 4)];
        self.is_signed = self.rng.bool();
        self.drawn.clear();
    }

    fn value(&mut self, shape: &Shape) -> Value {
        match &shape.kind {
            Kind::Array(declared) => {
                let mut sizes = Vec::new();
                for size in declared {
                    let longest = DRAWN_CELLS / sizes.iter().product::<usize>();
                    sizes.push(size.unwrap_or_else(|| self.length().min(longest).max(1)));
                }
                self.array(shape, sizes)
            }
            Kind::Int | Kind::Sparse | Kind::Stack if shape.is_fixed => shape.zero(),
            Kind::Int => {
                let value = self.integer(shape.width);
                self.drawn.push(value.clone());
                Value::Int(value)
            }
            Kind::Stack => {
                let height = self.length();
                Value::Stack(self.cells(height, shape.width))
            }
            Kind::Sparse => {
                let (length, mut cells) = (self.length(), BTreeMap::new());
                for (index, cell) in (0_i64..).zip(self.cells(length, shape.width)) {
                    put(&mut cells, index.into(), cell);
                }
                if self.rng.bool() {
                    put(&mut cells, self.integer(Width::Unbounded), self.integer(shape.width));
                }
                Value::Sparse(cells)
            }
        }
    }

    fn array(&mut self, shape: &Shape, sizes: Vec<usize>) -> Value {
        let count = if shape.is_fixed { 0 } else { sizes.iter().product() };
        let mut cells = BTreeMap::new();
        for (position, cell) in self.cells(count.min(DRAWN_CELLS), shape.width).into_iter().enumerate() {
            // The second half goes to the end of a large array.
            let skipped = if position < DRAWN_CELLS / 2 { 0 } else { count.saturating_sub(DRAWN_CELLS) };
            put(&mut cells, position + skipped, cell);
        }
        Value::Array { sizes, cells }
    }

    fn length(&mut self) -> usize {
        let known = match below(&mut self.rng, 8) {
            0 | 1 => pick(&mut self.rng, &self.drawn).cloned(),
            2 if self.scale == Scale::Wild => Some(self.near_constant()),
            _ => None,
        };
        let known = known.and_then(|length| usize::try_from(length.small()?).ok());
        let longest = if self.scale == Scale::Modest { 20 } else { 6 };
        let length =
            known.filter(|&length| length <= DRAWN_CELLS).unwrap_or(below(&mut self.rng, longest + 1));
        self.drawn.push(Int::from(length as i64));
        length
    }

    /// Often in one of the orders that clauses ask for.
    fn cells(&mut self, count: usize, width: Width) -> Vec<Int> {
        let mut cells: Vec<Int> = (0..count).map(|_| self.integer(width)).collect();
        match below(&mut self.rng, 12) {
            0 | 1 => cells.sort(),
            2 => cells.sort_by(|a, b| b.cmp(a)),
            3 => cells = vec![self.integer(width); count],
            4 => cells.fill_with(|| self.rng.bool().into()),
            5 | 6 => {
                // A permutation of the indices.
                for position in 0..count {
                    cells[position] = Int::from(position as i64).wrap(width);
                    cells.swap(position, below(&mut self.rng, position + 1));
                }
            }
            _ => {}
        }
        cells
    }

    pub(super) fn integer(&mut self, width: Width) -> Int {
        let value = match (self.scale, below(&mut self.rng, 12)) {
            (_, 0) if !self.drawn.is_empty() => {
                let repeated = pick(&mut self.rng, &self.drawn).cloned().unwrap_or(Int::ZERO);
                self.near(&repeated)
            }
            (Scale::Wild, 1..=3) => self.near_constant(),
            (Scale::Wild, 4 | 5) => self.near_end(width),
            (Scale::Wild, 6) if width != Width::Unbounded => self.rng.i64(..).into(),
            (Scale::Wild, 6 | 7) => {
                let value = of_any_length(&mut self.rng, 40);
                self.signed(value, width)
            }
            (Scale::Modest, _) => {
                let value = of_any_length(&mut self.rng, 10);
                self.signed(value, width)
            }
            (Scale::Tiny | Scale::Wild, _) => {
                let value = self.rng.i64(0..=9).into();
                self.signed(value, width)
            }
        };
        value.wrap(width)
    }

    fn signed(&mut self, value: Int, width: Width) -> Int {
        let may_be_negative = self.is_signed && !matches!(width, Width::Unsigned(_));
        if may_be_negative && one_in(&mut self.rng, 3) { negated(&value) } else { value }
    }

    fn near(&mut self, value: &Int) -> Int {
        sum(value, &[0, 0, 1, -1][below(&mut self.rng, 4)].into())
    }

    fn near_constant(&mut self) -> Int {
        let mut constant = pick(&mut self.rng, &self.constants).cloned().unwrap_or(Int::ZERO);
        if one_in(&mut self.rng, 6) {
            constant = sum(&constant, pick(&mut self.rng, &self.constants).unwrap_or(&Int::ZERO));
        }
        let constant = self.signed(constant, Width::Unbounded);
        self.near(&constant)
    }

    fn near_end(&mut self, width: Width) -> Int {
        let end = match ends(width) {
            Some(ends) if !one_in(&mut self.rng, 4) => ends[below(&mut self.rng, 2)].clone(),
            Some(_) | None => {
                let power = power_of_two(WORD_SIZES[below(&mut self.rng, WORD_SIZES.len())]);
                self.signed(power, width)
            }
        };
        self.near(&end)
    }
}
