//! Polynomial equations that hold in all samples.
//!
//! Each monomial is a column of its values. One that is a combination of simpler ones gives an equation. The
//! elimination is modulo a prime, so that numbers stay small, and fractions are recovered at the end.

use super::Site;
use crate::proof::evaluate::Sample;
use crate::proof::term::{Node, Operation, Term};
use janus_syntax::Width;
use num_integer::Integer;

const PRIME: u64 = (1 << 31) - 1;
/// An equation with a larger numerator or denominator is taken for chance.
const LARGEST_COEFFICIENT: i64 = 1 << 12;
const MOST_ROWS: usize = 160;
const MOST_COLUMNS: usize = 70;
/// With fewer rows to spare, every column would seem to be a combination.
const SPARE_ROWS: usize = 6;

/// A column that is no combination of earlier ones, reduced so that it is 1 at its pivot.
struct Reduced {
    pivot: usize,
    /// The values, and then the multiples of the original columns that it is made of.
    entries: Vec<u64>,
}

struct Elimination {
    rows: usize,
    basis: Vec<Reduced>,
    monomials: Vec<Term>,
}

fn inverse(value: u64) -> u64 {
    (value as i64).extended_gcd(&(PRIME as i64)).x.rem_euclid(PRIME as i64) as u64
}

/// The small numerator and denominator that a residue stands for.
fn fraction(residue: u64) -> Option<(i64, i64)> {
    let (mut previous, mut current) = ((PRIME as i64, 0), (residue as i64, 1_i64));
    while current.0 > LARGEST_COEFFICIENT {
        let quotient = previous.0 / current.0;
        (previous, current) =
            (current, (previous.0 - quotient * current.0, previous.1 - quotient * current.1));
    }
    if current.1.abs() > LARGEST_COEFFICIENT {
        None
    } else {
        Some((current.0 * current.1.signum(), current.1.abs()))
    }
}

impl Elimination {
    /// Adds a column. If it depends on the earlier ones, gives the multiples of them all whose sum is zero.
    fn add(&mut self, monomial: Term, mut entries: Vec<u64>) -> Option<Vec<(Term, u64)>> {
        entries.resize(self.rows + self.monomials.len(), 0);
        entries.push(1);
        for reduced in &self.basis {
            let factor = PRIME - entries[reduced.pivot];
            for (entry, other) in entries.iter_mut().zip(&reduced.entries) {
                *entry = (*entry + factor * other) % PRIME;
            }
        }
        let Some(pivot) = entries[..self.rows].iter().position(|&entry| entry != 0) else {
            let monomials = self.monomials.iter().copied().chain([monomial]);
            return Some(monomials.zip(entries.split_off(self.rows)).collect());
        };
        let scale = inverse(entries[pivot]);
        self.basis
            .push(Reduced { pivot, entries: entries.iter().map(|entry| entry * scale % PRIME).collect() });
        self.monomials.push(monomial);
        None
    }
}

impl Site<'_> {
    pub(super) fn equations(&mut self, samples: &[&Sample], highest_degree: usize) -> Vec<Term> {
        let mut rows: Vec<&Sample> = samples.iter().copied().filter(|sample| !sample.has_wrapped).collect();
        if rows.len() < samples.len() / 8 {
            rows = samples.to_vec();
        }
        rows.truncate(MOST_ROWS);
        let mut atoms = [&[Term::ONE], &self.steady[..], &self.moving].concat();
        if highest_degree > 1 {
            atoms.extend(self.powers());
        }
        let mut elimination = Elimination { rows: rows.len(), basis: Vec::new(), monomials: Vec::new() };
        let (mut equations, mut free) = (Vec::new(), Vec::new());
        for atom in atoms {
            let residue = |value: Option<i128>| Some(value?.rem_euclid(PRIME.into()) as u64);
            let column: Option<Vec<u64>> = self.column(&rows, atom).into_iter().map(residue).collect();
            let Some(column) = column else { continue };
            match elimination.add(atom, column.clone()) {
                Some(multiples) => equations.extend(self.equation(&multiples)),
                None if atom != Term::ONE => free.push((atom, column)),
                None => {}
            }
        }
        // Each monomial, with the last atom in it. The multiples of a dependent one would say nothing new.
        let mut level: Vec<_> = free.iter().cloned().zip(0..).collect();
        for _ in 1..highest_degree {
            let columns =
                elimination.monomials.len() + level.iter().map(|(_, last)| free.len() - last).sum::<usize>();
            if columns > MOST_COLUMNS || columns + SPARE_ROWS > rows.len() {
                break;
            }
            let known = equations.len();
            for ((monomial, values), last) in std::mem::take(&mut level) {
                for (position, (atom, factors)) in free.iter().enumerate().skip(last) {
                    let product = self.terms.multiply(monomial, *atom);
                    let column: Vec<u64> = values.iter().zip(factors).map(|(a, b)| a * b % PRIME).collect();
                    match elimination.add(product, column.clone()) {
                        Some(multiples) => equations.extend(self.equation(&multiples)),
                        None => level.push(((product, column), position)),
                    }
                }
            }
            if equations.len() > known {
                break;
            }
        }
        equations
    }

    /// For each power in the clauses, the same base raised to each counter.
    fn powers(&mut self) -> Vec<Term> {
        let mut powers = Vec::new();
        for term in self.terms.subterms(&self.cut.clauses) {
            let Node::Operation(Operation::Power, base, _) = *self.terms.node(term) else { continue };
            let counters = self.counters().into_iter().step_by(3);
            for power in
                counters.map(|counter| self.terms.power(base, counter)).chain([term]).collect::<Vec<_>>()
            {
                if self.can_state(power) && !powers.contains(&power) {
                    powers.push(power);
                }
            }
        }
        powers
    }

    fn equation(&mut self, multiples: &[(Term, u64)]) -> Vec<Term> {
        let fractions: Option<Vec<(i64, i64)>> =
            multiples.iter().map(|&(_, residue)| fraction(residue)).collect();
        let Some(fractions) = fractions else { return Vec::new() };
        let (mut sum, mut common) = (Term::ZERO, 1);
        for (_, denominator) in &fractions {
            common = denominator.lcm(&common);
            if common > LARGEST_COEFFICIENT {
                return Vec::new();
            }
        }
        for (&(monomial, _), (numerator, denominator)) in multiples.iter().zip(fractions) {
            sum = self.terms.add_multiple(sum, numerator * (common / denominator), monomial);
        }
        self.zero_in_any_width(sum)
    }

    /// That a sum is zero, exactly or in the width of a variable that changes.
    pub(super) fn zero_in_any_width(&mut self, sum: Term) -> Vec<Term> {
        let (cut, parts) = (self.cut, self.terms.subterms(&[sum]));
        let values =
            cut.changing.iter().map(|slot| &cut.now[slot]).filter(|value| parts.contains(&value.cells));
        let mut guesses = Vec::new();
        for width in values.map(|value| value.width).chain([Width::Unbounded]) {
            let wrapped = self.terms.wrap(width, sum);
            guesses.push(self.terms.is_zero(wrapped));
        }
        guesses
    }
}
