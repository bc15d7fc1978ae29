//! The value of a term when its symbols are known. This only steers guesses, so it gives up on large numbers.

use super::term::{Forall, Hole, Node, Operation, Symbol, Term, Terms};
use janus_syntax::Width;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// The indices at which a core array is looked at.
const SPARSE_WINDOW: Range<i128> = -2..20;
/// The longest range of a quantifier, and the most cells of an array.
const MOST_CELLS: i128 = 1_100;

/// The values of one symbol that are not zero, by their indices. An integer has no indices.
pub(super) type Table = FxHashMap<Vec<i128>, i128>;

/// The symbols at one moment of a run.
#[derive(Clone, Default)]
pub(super) struct Sample {
    tables: Vec<Option<Rc<Table>>>,
    /// Something has overflowed before this moment, so laws of exact arithmetic may not show in it.
    pub has_wrapped: bool,
}

impl Sample {
    pub(super) fn set(&mut self, symbol: Symbol, table: Rc<Table>) {
        if self.tables.len() <= symbol.index() {
            self.tables.resize(symbol.index() + 1, None);
        }
        self.tables[symbol.index()] = Some(table);
    }

    pub(super) fn table(&self, symbol: Symbol) -> Option<&Rc<Table>> {
        self.tables.get(symbol.index())?.as_ref()
    }
}

/// A truth is 1 or 0.
pub(super) struct Evaluator {
    /// For each term its last value, and the epoch in which that was found.
    known: Vec<(u64, Option<i128>)>,
    /// The first changes with the sample, and the second also with each hole.
    sample_epoch: u64,
    hole_epoch: u64,
    holes: [i128; 64],
    pub has_wrapped: bool,
    pub work: u64,
}

impl Evaluator {
    pub(super) fn new() -> Evaluator {
        Evaluator {
            known: Vec::new(),
            sample_epoch: 0,
            hole_epoch: 0,
            holes: [0; 64],
            has_wrapped: false,
            work: 0,
        }
    }

    pub(super) fn value(&mut self, terms: &Terms, sample: &Sample, term: Term) -> Option<i128> {
        self.begin(terms);
        self.of(terms, sample, term)
    }

    /// The cells of an array, whose dimensions have these sizes.
    pub(super) fn table(
        &mut self,
        terms: &Terms,
        sample: &Sample,
        cells: Term,
        extent: &[Option<Term>],
    ) -> Option<Table> {
        self.begin(terms);
        let mut positions = vec![Vec::new()];
        for size in extent {
            let range = self.range(terms, sample, size.map(|size| [Term::ZERO, size]))?;
            if positions.len() as i128 * (range.end - range.start) > MOST_CELLS {
                return None;
            }
            let longer = |position: &Vec<i128>| {
                range.clone().map(|index| [&position[..], &[index]].concat()).collect::<Vec<_>>()
            };
            positions = positions.iter().flat_map(longer).collect();
        }
        let mut table = Table::default();
        for position in positions {
            for (dimension, &index) in position.iter().enumerate() {
                self.fill(Hole::dimension(dimension), index);
            }
            let value = self.of(terms, sample, cells)?;
            if value != 0 {
                table.insert(position, value);
            }
        }
        Some(table)
    }

    fn begin(&mut self, terms: &Terms) {
        self.known.resize(terms.len().max(self.known.len()), (0, None));
        self.hole_epoch += 1;
        self.sample_epoch = self.hole_epoch;
    }

    fn fill(&mut self, hole: Hole, value: i128) {
        self.holes[hole.index()] = value;
        self.hole_epoch += 1;
    }

    fn range(&mut self, terms: &Terms, sample: &Sample, range: Option<[Term; 2]>) -> Option<Range<i128>> {
        let Some([low, high]) = range else { return Some(SPARSE_WINDOW) };
        let (low, high) = (self.of(terms, sample, low)?, self.of(terms, sample, high)?);
        if high.checked_sub(low)? <= MOST_CELLS { Some(low..high.max(low)) } else { None }
    }

    fn of(&mut self, terms: &Terms, sample: &Sample, term: Term) -> Option<i128> {
        let epoch = |this: &Self| if terms.has_holes(term) { this.hole_epoch } else { this.sample_epoch };
        let (found_in, value) = self.known[term.index()];
        if found_in == epoch(self) {
            return value;
        }
        self.work += 1;
        let value = self.compute(terms, sample, term);
        self.known[term.index()] = (epoch(self), value);
        value
    }

    fn compute(&mut self, terms: &Terms, sample: &Sample, term: Term) -> Option<i128> {
        let mut of = |term: &Term| self.of(terms, sample, *term);
        Some(match terms.node(term) {
            Node::Number(value) => value.to_i128()?,
            Node::Hole(hole) => self.holes[hole.index()],
            Node::Apply(symbol, indices) => {
                let indices = indices.iter().map(of).collect::<Option<Vec<_>>>()?;
                sample.table(*symbol)?.get(&indices).copied().unwrap_or(0)
            }
            Node::Sum(sum) => {
                let mut total = sum.constant.to_i128()?;
                for (part, factor) in &sum.parts {
                    total = total.checked_add(of(part)?.checked_mul(factor.to_i128()?)?)?;
                }
                total
            }
            Node::Product(factors) => {
                factors.iter().try_fold(1_i128, |product, factor| product.checked_mul(of(factor)?))?
            }
            Node::Operation(operation, left, right) => apply(*operation, of(left)?, of(right)?)?,
            Node::Xor(operands) => {
                operands.iter().try_fold(0, |result, operand| Some(result ^ of(operand)?))?
            }
            Node::Wrap(width, inner) => {
                let exact = of(inner)?;
                self.has_wrapped |= wrap(exact, *width) != exact;
                wrap(exact, *width)
            }
            Node::Choose(condition, yes, no) => {
                let chosen = if of(condition)? != 0 { yes } else { no };
                of(chosen)?
            }
            Node::Truth(value) => (*value).into(),
            Node::IsZero(inner) | Node::Not(inner) => (of(inner)? == 0).into(),
            Node::AtMostZero(inner) => (of(inner)? <= 0).into(),
            Node::All(parts) => {
                let mut result = Some(1);
                for part in parts {
                    match of(part) {
                        Some(0) => return Some(0),
                        Some(_) => {}
                        None => result = None,
                    }
                }
                result?
            }
            Node::Forall(forall) => self.forall(terms, sample, *forall)?,
        })
    }

    fn forall(
        &mut self,
        terms: &Terms,
        sample: &Sample,
        Forall { hole, range, body }: Forall,
    ) -> Option<i128> {
        let (outer, mut result) = (self.holes[hole.index()], Some(1));
        for value in self.range(terms, sample, range)? {
            self.fill(hole, value);
            result = self.of(terms, sample, body);
            if result != Some(1) {
                break;
            }
        }
        self.fill(hole, outer);
        result
    }
}

fn apply(operation: Operation, left: i128, right: i128) -> Option<i128> {
    match operation {
        Operation::Quotient | Operation::Remainder if right == 0 => Some(0),
        Operation::Quotient | Operation::Remainder if left == i128::MIN => None,
        Operation::Quotient => Some(Integer::div_floor(&left, &right)),
        Operation::Remainder => Some(left.mod_floor(&right)),
        Operation::Power => left.checked_pow(right.max(0).try_into().ok()?),
        Operation::BitAnd => Some(left & right),
        Operation::BitOr => Some(left | right),
    }
}

fn wrap(value: i128, width: Width) -> i128 {
    match width {
        Width::Unbounded => value,
        Width::Signed(bits) => value << (128 - bits) >> (128 - bits),
        Width::Unsigned(bits) => value & ((1 << bits) - 1),
    }
}
