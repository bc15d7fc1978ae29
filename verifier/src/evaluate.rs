//! What a term means, in a copy of the store or in the machine itself.

use crate::{Forall, Path, Store, Term, TermKind, Time, Value};
use janus_analysis::{ArithmeticError, Binary, Int, Query, VariableId};
use janus_engine::{Contents, Location, Machine};
use std::cell::Cell;

/// The nodes that one evaluation may visit. A `forall` can ask for any number.
const MOST_WORK: u64 = 200_000;

/// Why a term has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undefined {
    /// As it would in the program, with the reason. A clause that faults is false.
    Fault(&'static str),
    /// It takes too long or grows too large, so nothing is known.
    Limit,
}

type Result<T> = std::result::Result<T, Undefined>;

/// The variables of a procedure at one moment of a run, and when it started.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sample {
    pub old: Store,
    pub now: Store,
}

impl Sample {
    pub fn value(&self, term: &Term) -> Result<Int> {
        Evaluator::new(&self.old, &self.now).value(term)
    }

    pub fn meets(&self, term: &Term) -> bool {
        self.value(term).is_ok_and(|value| !value.is_zero())
    }
}

/// What a term can ask of a place.
#[derive(Clone, Copy)]
pub(crate) enum Question {
    Value,
    Query(Query),
    IsZero,
}

pub(crate) trait Variables {
    fn answer(&self, question: Question, variable: VariableId, indices: &[Int]) -> Result<Int>;
}

pub(crate) struct Evaluator<'a> {
    old: &'a dyn Variables,
    now: &'a dyn Variables,
    /// Of the `forall`s around the term, outermost first.
    pub counters: Vec<Int>,
    pub work: u64,
}

const OUTSIDE: Undefined = Undefined::Fault("an index is outside its array");
const WRONG_RANK: Undefined = Undefined::Fault("an array has another number of dimensions");
const NO_TOP: Undefined = Undefined::Fault("an empty stack has no top");

impl<'a> Evaluator<'a> {
    pub(crate) fn new(old: &'a dyn Variables, now: &'a dyn Variables) -> Self {
        Evaluator { old, now, counters: Vec::new(), work: 0 }
    }

    pub(crate) fn is_true(&mut self, term: &Term) -> Result<bool> {
        Ok(!self.value(term)?.is_zero())
    }

    pub(crate) fn value(&mut self, term: &Term) -> Result<Int> {
        self.work += 1;
        if self.work > MOST_WORK {
            return Err(Undefined::Limit);
        }
        match &term.kind {
            TermKind::Constant(value) => Ok(value.clone()),
            TermKind::Counter(number) => self.counters.get(*number).cloned().ok_or(Undefined::Limit),
            TermKind::Load(path) => self.ask(Question::Value, path),
            TermKind::Query(query, path) => Ok(self.ask(Question::Query(*query), path)?.wrap(term.width)),
            TermKind::Zero(path) => self.ask(Question::IsZero, path),
            TermKind::Unary(operator, operand) => {
                operator.apply(self.value(operand)?, term.width).map_err(undefined)
            }
            TermKind::Binary(operator, operands) => {
                let (left, right) = (self.value(&operands[0])?, self.value(&operands[1])?);
                let result = operator.apply(&left, &right, term.width).map_err(undefined)?;
                self.work += (result.bits() / 512).pow(2);
                Ok(result)
            }
            TermKind::ShortCircuit(operator, operands) => {
                let left = self.is_true(&operands[0])?;
                let left_decides = left == (*operator == Binary::Or);
                Ok(Int::from(if left_decides { left } else { self.is_true(&operands[1])? }))
            }
            TermKind::Choice(operands) => {
                let [condition, first, second] = &**operands;
                let chosen = if self.is_true(condition)? { first } else { second };
                self.value(chosen)
            }
            TermKind::Forall(forall) => Ok(Int::from(self.exception(forall)?.is_none())),
        }
    }

    /// The first value of the counter for which the body is false.
    pub(crate) fn exception(&mut self, forall: &Forall) -> Result<Option<Int>> {
        let (mut counter, high) = (self.value(&forall.low)?, self.value(&forall.high)?);
        while counter < high {
            self.counters.push(counter.clone());
            let holds = self.is_true(&forall.body);
            self.counters.pop();
            if !holds? {
                return Ok(Some(counter));
            }
            counter = plus(&counter, 1);
        }
        Ok(None)
    }

    pub(crate) fn indices(&mut self, path: &Path) -> Result<Vec<Int>> {
        path.indices.iter().map(|index| self.value(index)).collect()
    }

    fn ask(&mut self, question: Question, path: &Path) -> Result<Int> {
        let indices = self.indices(path)?;
        let variables = if path.time == Time::Old { self.old } else { self.now };
        variables.answer(question, path.variable, &indices)
    }
}

/// Exact, but for a value at the limit of integers, which stays.
pub(crate) fn plus(value: &Int, amount: i64) -> Int {
    Binary::Add.apply(value, &amount.into(), janus_syntax::Width::Unbounded).unwrap_or_else(|_| value.clone())
}

fn undefined(error: ArithmeticError) -> Undefined {
    match error {
        ArithmeticError::ZeroDivisor => Undefined::Fault("a divisor is zero"),
        ArithmeticError::NegativeShift => Undefined::Fault("a shift count is negative"),
        ArithmeticError::NegativeExponent => Undefined::Fault("an exponent is negative"),
        ArithmeticError::TooLarge => Undefined::Limit,
    }
}

fn count(number: usize) -> Int {
    Int::from(number as i64)
}

fn of_integer(question: Question, value: &Int) -> Result<Int> {
    match question {
        Question::Value => Ok(value.clone()),
        Question::IsZero => Ok(value.is_zero().into()),
        Question::Query(_) => Err(WRONG_RANK),
    }
}

fn of_stack(question: Question, height: usize, top: impl FnOnce() -> Option<Int>) -> Result<Int> {
    match question {
        Question::Value => Err(WRONG_RANK),
        Question::Query(Query::Size) => Ok(count(height)),
        Question::Query(Query::Empty) | Question::IsZero => Ok((height == 0).into()),
        Question::Query(Query::Top) => top().ok_or(NO_TOP),
    }
}

fn of_array(question: Question, length: usize, is_zero: impl FnOnce() -> bool) -> Result<Int> {
    match question {
        Question::Query(Query::Size) => Ok(count(length)),
        Question::IsZero => Ok(is_zero().into()),
        Question::Value | Question::Query(Query::Top | Query::Empty) => Err(WRONG_RANK),
    }
}

/// The offset of the first cell at these indices.
pub(crate) fn offset_of(sizes: &[usize], indices: &[Int]) -> Result<usize> {
    if indices.len() > sizes.len() {
        return Err(WRONG_RANK);
    }
    let mut offset = 0;
    for (dimension, &size) in sizes.iter().enumerate() {
        let index = indices.get(dimension).map_or(Some(0), Int::small);
        let index = index.and_then(|index| usize::try_from(index).ok()).filter(|&index| index < size);
        offset = offset * size + index.ok_or(OUTSIDE)?;
    }
    Ok(offset)
}

impl Variables for Store {
    fn answer(&self, question: Question, variable: VariableId, indices: &[Int]) -> Result<Int> {
        // Without its type, nothing is known of a variable that the copy does not have.
        match self.get(&variable).ok_or(Undefined::Limit)? {
            Value::Int(value) => of_integer(question, value),
            Value::Stack(entries) => of_stack(question, entries.len(), || entries.first().cloned()),
            Value::Sparse(cells) => match indices.first() {
                Some(index) => of_integer(question, cells.get(index).unwrap_or(&Int::ZERO)),
                None => of_array(question, cells.len(), || cells.is_empty()),
            },
            Value::Array { sizes, cells } => {
                let start = offset_of(sizes, indices)?;
                let inner = &sizes[indices.len()..];
                let Some(&length) = inner.first() else {
                    return of_integer(question, cells.get(&start).unwrap_or(&Int::ZERO));
                };
                let end = start + inner.iter().product::<usize>();
                of_array(question, length, || cells.range(start..end).next().is_none())
            }
        }
    }
}

/// The innermost frame of a machine.
pub(crate) struct Frame<'a> {
    machine: &'a Machine,
    /// By `zero`, which looks at a whole array.
    cells_read: Cell<u64>,
}

impl Frame<'_> {
    pub(crate) fn of(machine: &Machine) -> Frame<'_> {
        Frame { machine, cells_read: Cell::new(0) }
    }

    pub(crate) fn cells_read(&self) -> u64 {
        self.cells_read.get()
    }

    fn is_zero(&self, location: &Location) -> bool {
        self.cells_read.set(self.cells_read.get() + 1);
        match self.machine.contents(location) {
            Contents::Int(value) => value.is_zero(),
            Contents::Stack(height) => height == 0,
            Contents::Array(_) => self.machine.elements(location, 0).all(|(_, part)| self.is_zero(&part)),
        }
    }
}

impl Variables for Frame<'_> {
    fn answer(&self, question: Question, variable: VariableId, indices: &[Int]) -> Result<Int> {
        let machine = self.machine;
        let mut location = machine.variable(machine.depth(), variable);
        for index in indices {
            location = machine.element(&location, index).map_err(|_| OUTSIDE)?;
        }
        match machine.contents(&location) {
            Contents::Int(value) => of_integer(question, &value),
            Contents::Array(length) => of_array(question, length, || self.is_zero(&location)),
            Contents::Stack(height) => of_stack(question, height, || {
                let Contents::Int(top) = machine.contents(&machine.element(&location, &Int::ZERO).ok()?)
                else {
                    return None;
                };
                Some(top)
            }),
        }
    }
}
