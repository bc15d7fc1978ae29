//! Expressions that agree with all that was seen at a `fi` or a `delocal`, the simplest first.
//!
//! They are built from the variables in scope and the procedure's own expressions. A few sightings sieve them
//! quickly; what is left is read by the real parser and tried on all.

use crate::evaluate::Evaluator;
use crate::replay::probe::Sighting;
use crate::search::{constants, expressions};
use crate::{Contracts, Term, TermKind};
use janus_analysis::{Action, Binary, Int, Label, Operand, Program, Type, VariableId};
use janus_syntax::Width;
use std::collections::BTreeSet;

const SIEVE_SIGHTINGS: usize = 40;
const MOST_LEAVES: usize = 20;
const MOST_CONSTANTS: usize = 10;
const MOST_TRIED: usize = 1_500;
const MOST_FOUND: usize = 6;
const LONGEST_LEAF: usize = 60;

const ARITHMETIC: [(Binary, &str); 6] = [
    (Binary::Add, "+"),
    (Binary::Subtract, "-"),
    (Binary::Remainder, "%"),
    (Binary::Multiply, "*"),
    (Binary::Divide, "/"),
    (Binary::Xor, "^"),
];
/// Each with whether it holds for less, equal and greater.
const COMPARISONS: [(&str, [bool; 3]); 6] = [
    ("=", [false, true, false]),
    (">", [false, false, true]),
    ("<", [true, false, false]),
    (">=", [false, true, true]),
    ("<=", [true, true, false]),
    ("!=", [true, false, true]),
];

/// An integer expression, with its value at each sighting of the sieve.
#[derive(Clone)]
struct Piece {
    text: String,
    form: Form,
    width: Width,
    values: Vec<Option<Int>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Literal,
    /// Needs no parentheses anywhere.
    Single,
    /// Binds more tightly than a comparison in each dialect.
    Arithmetic,
    Loose,
}

/// A comparison, with its truth at each sighting of the sieve.
type Atom = (String, Vec<Option<bool>>);

pub(super) struct Guesser<'a> {
    program: &'a Program,
    label: Label,
    variables: &'a [VariableId],
    /// One that refutes a guess moves to the front, since it will likely refute the next.
    sightings: Vec<&'a Sighting>,
    sieve: Vec<&'a Sighting>,
    tried: usize,
    /// Each with the variables that it names. Others of the same variables would say the same again.
    found: Vec<(String, BTreeSet<VariableId>)>,
}

impl<'a> Guesser<'a> {
    pub(super) fn new(
        program: &'a Program,
        label: Label,
        variables: &'a [VariableId],
        sightings: &'a [Sighting],
    ) -> Self {
        let (zero, other): (Vec<_>, Vec<_>) =
            sightings.iter().partition(|sighting| sighting.wanted.is_zero());
        let spread = |list: &[&'a Sighting], count: usize| -> Vec<&'a Sighting> {
            list.iter().copied().step_by(list.len().div_ceil(count).max(1)).collect()
        };
        let mut sieve = spread(&other, SIEVE_SIGHTINGS / 2);
        // Taking turns lets most wrong guesses fail within the first few.
        for (number, sighting) in spread(&zero, SIEVE_SIGHTINGS / 2).into_iter().enumerate() {
            sieve.insert(sieve.len().min(2 * number), sighting);
        }
        Guesser {
            program,
            label,
            variables,
            sightings: sightings.iter().collect(),
            sieve,
            tried: 0,
            found: Vec::new(),
        }
    }

    pub(super) fn conditions(mut self, contracts: &Contracts) -> Vec<String> {
        let test = &self.program.source[self.program.range(self.program[self.label].partner)];
        self.offer(test.to_owned());
        if self.sightings.iter().all(|sighting| sighting.wanted == self.sightings[0].wanted) {
            self.offer(self.sightings[0].wanted.to_string());
            return self.finish();
        }
        for &stack in self.variables.iter().filter(|&&id| self.program[id].ty == Type::Stack) {
            self.offer(format!("empty({})", self.program[stack].name));
            self.offer(format!("!empty({})", self.program[stack].name));
        }
        let leaves = self.leaves(contracts);
        let atoms = comparisons(&leaves);
        self.offer_atoms(&atoms);
        if self.found.is_empty() {
            let sums = combinations(&leaves, &leaves, |_, _| true);
            self.offer_comparisons(&sums, &leaves);
        }
        if self.found.is_empty() {
            self.offer_junctions(&atoms);
        }
        self.finish()
    }

    pub(super) fn values(mut self, contracts: &Contracts) -> Vec<String> {
        let leaves = self.leaves(contracts);
        let (literals, others): (Vec<_>, Vec<_>) =
            leaves.iter().cloned().partition(|leaf| leaf.form == Form::Literal);
        self.offer_values(&literals);
        self.offer_values(&others);
        if self.found.is_empty() {
            let sums = combinations(&leaves, &leaves, |_, _| true);
            self.offer_values(&sums);
            self.offer_atoms(&comparisons(&leaves));
            let sieve = self.sieve.clone();
            let is_wanted = |position: usize, value: &Int| *value == sieve[position].wanted;
            for (lefts, rights) in [(&sums, &leaves), (&leaves, &sums)] {
                if self.found.is_empty() {
                    self.offer_values(&combinations(lefts, rights, is_wanted));
                }
            }
        }
        self.finish()
    }

    fn finish(self) -> Vec<String> {
        self.found.into_iter().map(|(text, _)| text).collect()
    }

    fn parse(&self, text: &str) -> Option<Term> {
        match self.program.integer_fragment(text, self.variables, &[]).operand {
            Ok(Operand::Value(value)) => Term::of(&value),
            Ok(Operand::Place(_)) | Err(_) => None,
        }
    }

    /// Keeps the expression if it is right at every sighting.
    fn offer(&mut self, text: String) {
        self.tried += 1;
        if self.tried > MOST_TRIED || self.found.len() >= MOST_FOUND || text.contains(['\n', '\r']) {
            return;
        }
        let Some(term) = self.parse(&text) else { return };
        let named: BTreeSet<VariableId> = term.paths().iter().map(|path| path.variable).collect();
        if self.found.iter().any(|(_, other)| other.is_subset(&named)) {
            return;
        }
        let local = self.local_width();
        let is_wrong = |sighting: &&Sighting| match (value_at(&term, sighting), local) {
            (Some(value), Some(width)) => value.wrap(width) != sighting.wanted,
            (Some(value), None) => value.is_zero() != sighting.wanted.is_zero(),
            (None, _) => true,
        };
        match self.sightings.iter().position(is_wrong) {
            Some(position) => self.sightings[..=position].rotate_right(1),
            None => self.found.push((text, named)),
        }
    }

    /// Nothing at a `fi`.
    fn local_width(&self) -> Option<Width> {
        let Action::Local(declaration) = self.program.action(self.label) else { return None };
        Some(self.program[declaration.variable].ty.width())
    }

    fn offer_values(&mut self, pieces: &[Piece]) {
        for piece in pieces {
            if piece.values.iter().zip(&self.sieve).all(|(value, at)| value.as_ref() == Some(&at.wanted)) {
                self.offer(piece.text.clone());
            }
        }
    }

    fn offer_atoms(&mut self, atoms: &[Atom]) {
        for (text, truths) in atoms {
            if self.separates(truths.iter().copied()) {
                self.offer(text.clone());
            }
        }
    }

    fn separates(&self, truths: impl Iterator<Item = Option<bool>>) -> bool {
        truths.zip(&self.sieve).all(|(truth, at)| truth == Some(!at.wanted.is_zero()))
    }

    fn offer_comparisons(&mut self, lefts: &[Piece], rights: &[Piece]) {
        for (sign, outcomes) in COMPARISONS {
            for right in rights {
                for left in lefts {
                    if self.separates(truths(left, outcomes, right)) {
                        self.offer(comparison_text(left, sign, right));
                    }
                }
            }
        }
    }

    /// `a && b` where each is true after `then`, and `a || b` where each is false after `else`.
    fn offer_junctions(&mut self, atoms: &[Atom]) {
        const MOST_PARTS: usize = 150;
        for (sign, passing) in [("&&", true), ("||", false)] {
            let is_part = |truths: &[Option<bool>]| {
                let mut pairs = truths.iter().zip(&self.sieve);
                truths.contains(&Some(!passing))
                    && pairs.all(|(truth, at)| at.wanted.is_zero() == passing || *truth == Some(passing))
            };
            let parts: Vec<_> = atoms.iter().filter(|(_, truths)| is_part(truths)).take(MOST_PARTS).collect();
            for (first, first_truths) in &parts {
                for (second, second_truths) in &parts {
                    let both = first_truths.iter().zip(second_truths);
                    if self.separates(
                        both.map(|(&first, &second)| if first? == passing { second } else { first }),
                    ) {
                        self.offer(format!("{first} {sign} {second}"));
                    }
                }
            }
        }
    }

    /// The variables, the procedure's own expressions, and then the literals.
    fn leaves(&self, contracts: &Contracts) -> Vec<Piece> {
        let (program, procedure) = (self.program, self.program[self.label].procedure);
        let mut texts = Vec::new();
        for &variable in self.variables {
            let name = &program[variable].name;
            // Those that do not suit the type are dropped below.
            texts.extend([name.to_string(), format!("size({name})"), format!("top({name})")]);
        }
        for label in program.body(procedure, false).labels() {
            let action = program.action(label);
            texts.extend(action.places().iter().map(|place| program.source[place.range].to_owned()));
            for term in expressions(action).into_iter().filter_map(Term::of) {
                term.visit(&mut |part| {
                    if part.as_binary().is_none_or(|(operator, _)| operator.outcomes().is_none()) {
                        texts.push(program.source[part.range].to_owned());
                    }
                });
            }
        }
        let mut leaves: Vec<Piece> = Vec::new();
        let mut literals = vec![Int::ZERO, 1.into(), 2.into()];
        for text in texts.into_iter().filter(|text| text.len() <= LONGEST_LEAF) {
            if leaves.len() < MOST_LEAVES
                && leaves.iter().all(|leaf| leaf.text != text)
                && let Some(term) = self.parse(&text).filter(|term| !term.paths().is_empty())
            {
                literals.extend(self.telling_literals(&term));
                leaves.push(self.piece(text, &term));
            }
        }
        literals.extend(constants(program, contracts, procedure).into_iter().take(MOST_CONSTANTS));
        literals.push(self.sightings[0].wanted.clone());
        for text in literals.iter().map(Int::to_string) {
            if leaves.iter().all(|leaf| leaf.text != text)
                && let Some(term) = self.parse(&text)
            {
                leaves.push(self.piece(text, &term));
            }
        }
        leaves
    }

    /// The bound at which a term tells the branches apart, or its constant distance from the local.
    fn telling_literals(&self, term: &Term) -> Vec<Int> {
        let mut seen = Vec::new();
        for sighting in &self.sightings {
            let Some(value) = value_at(term, sighting) else { return Vec::new() };
            seen.push((value, &sighting.wanted));
        }
        if self.local_width().is_some() {
            let distance = |(value, wanted): &(Int, &Int)| {
                Binary::Subtract.apply(value.max(wanted), value.min(wanted), Width::Unbounded).ok()
            };
            let first = distance(&seen[0]);
            return if seen.iter().all(|pair| distance(pair) == first) {
                Vec::from_iter(first)
            } else {
                Vec::new()
            };
        }
        let range_after = |is_else: bool| {
            let values =
                || seen.iter().filter(|(_, wanted)| wanted.is_zero() == is_else).map(|(value, _)| value);
            Some((values().min()?.clone(), values().max()?.clone()))
        };
        let (Some(first), Some(second)) = (range_after(false), range_after(true)) else { return Vec::new() };
        let mut literals = Vec::new();
        for ((least, greatest), (other_least, _)) in [(&first, &second), (&second, &first)] {
            if greatest < other_least {
                literals.extend([greatest.clone(), other_least.clone()]);
            } else if least == greatest {
                literals.push(least.clone());
            }
        }
        literals
    }

    fn piece(&self, text: String, term: &Term) -> Piece {
        let form = match term.as_binary() {
            Some((operator, _)) => form_of(operator),
            None if term.paths().is_empty() => Form::Literal,
            None if matches!(term.kind, TermKind::Choice(_)) => Form::Loose,
            None => Form::Single,
        };
        Piece {
            text,
            form,
            width: term.width,
            values: self.sieve.iter().map(|at| value_at(term, at)).collect(),
        }
    }
}

fn value_at(term: &Term, sighting: &Sighting) -> Option<Int> {
    Evaluator::new(&sighting.store, &sighting.store).value(term).ok()
}

fn form_of(operator: Binary) -> Form {
    let is_arithmetic = ARITHMETIC.iter().any(|&(other, _)| other == operator) && operator != Binary::Xor;
    if is_arithmetic { Form::Arithmetic } else { Form::Loose }
}

fn truths<'p>(left: &'p Piece, outcomes: [bool; 3], right: &'p Piece) -> impl Iterator<Item = Option<bool>> {
    let truth = move |(left, right): (&Option<Int>, &Option<Int>)| {
        Some(outcomes[(left.as_ref()?.cmp(right.as_ref()?) as i8 + 1) as usize])
    };
    left.values.iter().zip(&right.values).map(truth)
}

fn comparison_text(left: &Piece, sign: &str, right: &Piece) -> String {
    let side = |piece: &Piece| {
        if piece.form == Form::Loose { format!("({})", piece.text) } else { piece.text.clone() }
    };
    format!("{} {sign} {}", side(left), side(right))
}

/// Of each leaf with a later one. Those with a literal come first.
fn comparisons(leaves: &[Piece]) -> Vec<Atom> {
    let mut pairs = Vec::new();
    for (position, left) in leaves.iter().enumerate().filter(|(_, left)| left.form != Form::Literal) {
        pairs.extend(leaves[position + 1..].iter().map(|right| (left, right)));
    }
    let rank = |(left, right): &(&Piece, &Piece)| (left.form != Form::Single, right.form != Form::Literal);
    pairs.sort_by_key(rank);
    let mut atoms = Vec::new();
    for alike in pairs.chunk_by(|first, second| rank(first) == rank(second)) {
        for (sign, outcomes) in COMPARISONS {
            for (left, right) in alike {
                atoms.push((comparison_text(left, sign, right), truths(left, outcomes, right).collect()));
            }
        }
    }
    atoms
}

/// Those whose value at each position of the sieve `is_kept`.
fn combinations(lefts: &[Piece], rights: &[Piece], is_kept: impl Fn(usize, &Int) -> bool) -> Vec<Piece> {
    let operand = |piece: &Piece| match piece.form {
        Form::Literal | Form::Single => piece.text.clone(),
        Form::Arithmetic | Form::Loose => format!("({})", piece.text),
    };
    let mut pieces = Vec::new();
    for (operator, sign) in ARITHMETIC {
        for left in lefts.iter().filter(|left| left.form != Form::Literal || operator == Binary::Subtract) {
            for right in
                rights.iter().filter(|right| left.form != Form::Literal || right.form != Form::Literal)
            {
                let width = match (left.form, right.form) {
                    (Form::Literal, _) => right.width,
                    (_, Form::Literal) => left.width,
                    _ if left.width == right.width => left.width,
                    _ => Width::Unbounded,
                };
                let value_at = |position: usize| {
                    let (a, b) = (left.values[position].as_ref()?, right.values[position].as_ref()?);
                    let value = operator.apply(a, b, width).ok()?;
                    if is_kept(position, &value) { Some(Some(value)) } else { None }
                };
                let values: Option<Vec<_>> = (0..left.values.len()).map(value_at).collect();
                if let Some(values) =
                    values.filter(|values| *values != left.values && *values != right.values)
                {
                    let is_sum = matches!(operator, Binary::Add | Binary::Subtract);
                    let first = if is_sum && left.form == Form::Arithmetic {
                        left.text.clone()
                    } else {
                        operand(left)
                    };
                    let text = format!("{first} {sign} {}", operand(right));
                    pieces.push(Piece { text, form: form_of(operator), width, values });
                }
            }
        }
    }
    pieces
}
