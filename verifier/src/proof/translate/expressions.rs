//! Expressions, places and clauses. Each gives a term, and the premises under which it does not fault.

use super::{Location, Result, Translator};
use crate::proof::operators;
use crate::proof::system::Claim;
use crate::proof::term::{Hole, Term};
use crate::proof::value::{Shape, Value};
use crate::{Clause, Forall, Path, Term as Expression, TermKind, Time};
use janus_analysis::{Action, Binary, Expr, Label, Place, Query};
use janus_syntax::TextRange;

/// Each `forall` of a clause takes two holes.
const DEEPEST_FORALL: usize = Hole::LIMIT / 2;

/// One evaluation.
struct Reading<'a> {
    /// What the statement changes, and therefore must not read.
    changing: &'a [Location],
    /// Under which the current operand is evaluated at all.
    guard: Term,
    premises: Vec<(Term, Claim)>,
}

impl Reading<'_> {
    fn new(changing: &[Location]) -> Reading<'_> {
        Reading { changing, guard: Term::TRUE, premises: Vec::new() }
    }
}

impl Translator<'_> {
    /// The value of an expression of the program. Its premises become obligations.
    pub(super) fn evaluate(&mut self, expression: &Expr, changing: &[Location]) -> Result<Term> {
        let converted = Expression::of(expression).ok_or_else(|| self.mismatch(expression.range))?;
        let mut reading = Reading::new(changing);
        let value = self.integer(&converted, &mut reading)?;
        self.require_premises(reading);
        Ok(value)
    }

    pub(super) fn locate(&mut self, place: &Place, changing: &[Location]) -> Result<Location> {
        let path = Path::of(place).ok_or_else(|| self.mismatch(place.range))?;
        let mut reading = Reading::new(changing);
        let location = self.follow(&path, place.range, &mut reading)?;
        self.require_premises(reading);
        Ok(location)
    }

    pub(super) fn condition(&mut self, label: Label) -> Result<Term> {
        let Action::Condition(condition) = self.program.action(label) else {
            return Err(self.mismatch(self.program.range(label)));
        };
        let value = self.evaluate(condition, &[])?;
        Ok(self.terms.is_not_zero(value))
    }

    fn require_premises(&mut self, reading: Reading) {
        for (premise, claim) in reading.premises {
            self.require(premise, claim.wording, claim.range);
        }
    }

    pub(super) fn require_clauses(&mut self, clauses: &[Clause], wording: &'static str) -> Result<()> {
        for conjunct in clauses.iter().flat_map(|clause| clause.term.conjuncts()) {
            let holds = self.holds(conjunct)?;
            self.require(holds, wording, conjunct.range);
        }
        Ok(())
    }

    pub(super) fn all_hold(&mut self, clauses: &[Clause]) -> Result<Term> {
        let each = clauses.iter().map(|clause| self.holds(&clause.term)).collect::<Result<Vec<_>>>()?;
        Ok(self.terms.all(&each))
    }

    /// That a clause does not fault and is true. The usual forms keep their shape, which the guesses build on.
    pub(super) fn holds(&mut self, clause: &Expression) -> Result<Term> {
        let mut reading = Reading::new(&[]);
        let truth = if let Some((Binary::And, [left, right])) = clause.as_binary() {
            let both = [self.holds(left)?, self.holds(right)?];
            self.terms.all(&both)
        } else if let TermKind::ShortCircuit(Binary::Or, operands) = &clause.kind {
            let either = [self.truth(&operands[0], &mut reading)?, self.holds(&operands[1])?];
            self.terms.any(&either)
        } else if let TermKind::Forall(forall) = &clause.kind {
            let range = self.counter_range(forall, clause.range, &mut reading)?;
            let body = self.holds(&forall.body)?;
            self.terms.forall(Hole::quantifier(forall.counter), Some(range), body)
        } else {
            self.truth(clause, &mut reading)?
        };
        let is_defined = self.is_defined(&reading);
        Ok(self.terms.and(is_defined, truth))
    }

    fn is_defined(&mut self, reading: &Reading) -> Term {
        let premises: Vec<Term> = reading.premises.iter().map(|&(premise, _)| premise).collect();
        self.terms.all(&premises)
    }

    fn premise(&mut self, reading: &mut Reading, fact: Term, wording: &'static str, range: TextRange) {
        reading.premises.push((self.terms.implies(reading.guard, fact), Claim { wording, range }));
    }

    fn truth(&mut self, expression: &Expression, reading: &mut Reading) -> Result<Term> {
        let value = self.integer(expression, reading)?;
        Ok(self.terms.is_not_zero(value))
    }

    /// An operand that is evaluated only if `condition` holds.
    fn integer_if(&mut self, condition: Term, operand: &Expression, reading: &mut Reading) -> Result<Term> {
        let outer = reading.guard;
        reading.guard = self.terms.and(outer, condition);
        let value = self.integer(operand, reading);
        reading.guard = outer;
        value
    }

    fn integer(&mut self, expression: &Expression, reading: &mut Reading) -> Result<Term> {
        let (width, range) = (expression.width, expression.range);
        Ok(match &expression.kind {
            TermKind::Constant(value) => self.terms.number(operators::to_big(value)),
            TermKind::Counter(number) => self.terms.hole(Hole::quantifier(*number)),
            TermKind::Load(path) => self.read_integer(path, range, reading)?,
            TermKind::Query(query, path) => {
                let exact = self.query(*query, path, range, reading)?;
                self.terms.wrap(width, exact)
            }
            TermKind::Zero(path) => {
                let location = self.follow(path, range, reading)?;
                let is_zero = self.value_at(&location, path.time, range)?.is_zero(self.terms);
                self.terms.indicator(is_zero)
            }
            TermKind::Unary(operator, operand) => {
                let operand = self.integer(operand, reading)?;
                operators::unary(self.terms, *operator, operand, width)
            }
            TermKind::Binary(operator, operands) => {
                let values = [self.integer(&operands[0], reading)?, self.integer(&operands[1], reading)?];
                let premise = operators::premise(self.terms, *operator, values[1]);
                self.premise(reading, premise, "{} has a value", range);
                operators::binary(self.terms, *operator, values, width)
            }
            TermKind::ShortCircuit(operator, operands) => {
                let left = self.integer(&operands[0], reading)?;
                let is_false = self.terms.is_zero(left);
                let goes_on = if *operator == Binary::Or { is_false } else { self.terms.not(is_false) };
                let right = self.integer_if(goes_on, &operands[1], reading)?;
                operators::binary(self.terms, *operator, [left, right], width)
            }
            TermKind::Choice(operands) => {
                let test = self.truth(&operands[0], reading)?;
                let opposite = self.terms.not(test);
                let yes = self.integer_if(test, &operands[1], reading)?;
                let no = self.integer_if(opposite, &operands[2], reading)?;
                let chosen = self.terms.choose(test, yes, no);
                self.terms.wrap(width, chosen)
            }
            TermKind::Forall(forall) => self.inner_forall(forall, range, reading)?,
        })
    }

    fn counter_range(
        &mut self,
        forall: &Forall,
        range: TextRange,
        reading: &mut Reading,
    ) -> Result<[Term; 2]> {
        if forall.counter >= DEEPEST_FORALL {
            return Err(self.obstacle("{} is nested too deeply for the solver", range));
        }
        Ok([self.integer(&forall.low, reading)?, self.integer(&forall.high, reading)?])
    }

    /// A `forall` whose being false differs from its faulting. It stops at the first false body, so the body
    /// must have a value only where all earlier ones are true.
    fn inner_forall(&mut self, forall: &Forall, range: TextRange, reading: &mut Reading) -> Result<Term> {
        let [low, high] = self.counter_range(forall, range, reading)?;
        let mut inner = Reading::new(&[]);
        let truth = self.truth(&forall.body, &mut inner)?;
        let is_defined = self.is_defined(&inner);
        let holds = self.terms.and(is_defined, truth);

        let [counter, earlier] = [0, DEEPEST_FORALL].map(|offset| Hole::quantifier(forall.counter + offset));
        let [counter_value, earlier_value] = [counter, earlier].map(|hole| self.terms.hole(hole));
        let held_earlier = self.terms.fill(holds, &[(counter, earlier_value)]);
        let is_reached = self.terms.forall(earlier, Some([low, counter_value]), held_earlier);
        let is_safe = self.terms.implies(is_reached, is_defined);
        let premise = self.terms.forall(counter, Some([low, high]), is_safe);
        self.premise(reading, premise, "{} has a value", range);

        let all = self.terms.forall(counter, Some([low, high]), holds);
        Ok(self.terms.indicator(all))
    }

    fn follow(&mut self, path: &Path, range: TextRange, reading: &mut Reading) -> Result<Location> {
        let mut location = self.lookup(path.variable).ok_or_else(|| self.mismatch(range))?.clone();
        let whole = self.store[&location.slot].clone();
        for index in &path.indices {
            let value = self.integer(index, reading)?;
            match (&whole.shape, whole.extent().get(location.indices.len())) {
                (Shape::Stack(_), _) | (_, None) => return Err(self.mismatch(range)),
                (_, Some(None)) => {}
                (_, Some(&Some(size))) => {
                    let is_inside = self.terms.in_range(value, [Term::ZERO, size]);
                    self.premise(reading, is_inside, "the index {} is within its array", index.range);
                }
            }
            location.indices.push(value);
        }
        Ok(location)
    }

    fn value_at(&mut self, location: &Location, time: Time, range: TextRange) -> Result<Value> {
        match time {
            Time::Now => Ok(self.load(location)),
            Time::Old => {
                let whole = self.frame().old.get(&location.slot).ok_or_else(|| self.mismatch(range))?.clone();
                Ok(whole.part(self.terms, &location.indices))
            }
        }
    }

    fn read_integer(&mut self, path: &Path, range: TextRange, reading: &mut Reading) -> Result<Term> {
        let location = self.follow(path, range, reading)?;
        let value = self.value_at(&location, path.time, range)?;
        if value.rank() > 0 {
            return Err(self.mismatch(range));
        }
        for target in reading.changing {
            let overlap = self.overlap(target, &location);
            let is_apart = self.terms.not(overlap);
            self.premise(reading, is_apart, "{} is not the place that its statement changes", range);
        }
        Ok(value.cells)
    }

    fn query(&mut self, query: Query, path: &Path, range: TextRange, reading: &mut Reading) -> Result<Term> {
        let location = self.follow(path, range, reading)?;
        let value = self.value_at(&location, path.time, range)?;
        match (query, &value.shape) {
            (Query::Size, Shape::Array(sizes)) => sizes.first().copied().ok_or_else(|| self.mismatch(range)),
            (Query::Size, &Shape::Stack(height)) => Ok(height),
            (Query::Empty, &Shape::Stack(height)) => {
                let is_empty = self.terms.is_zero(height);
                Ok(self.terms.indicator(is_empty))
            }
            (Query::Top, &Shape::Stack(height)) => {
                let has_top = self.terms.less(Term::ZERO, height);
                self.premise(reading, has_top, "the stack in {} is not empty", range);
                let top = self.terms.offset(height, -1);
                Ok(self.terms.select(value.cells, &[top]))
            }
            (Query::Size, Shape::Sparse) | (Query::Empty | Query::Top, Shape::Array(_) | Shape::Sparse) => {
                Err(self.mismatch(range))
            }
        }
    }
}
