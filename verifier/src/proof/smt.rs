//! Terms as SMT-LIB text. Quantifiers have been instantiated by now, so each is just a name for true or false.

mod integers;
mod reply;
mod words;

pub(super) use reply::{Readout, Reply};

use super::term::{Node, Symbol, Term, Terms};
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

/// A longer expression gets a name, so that shared terms are not written out again and again.
const LONGEST_INLINE: usize = 48;

/// Under each of these, `unsat` is a proof. What one leaves open is an unknown function with some true lemmas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    /// Integers, where products of unknowns and bitwise operators are left open.
    Linear,
    /// Integers, where bitwise operators are left open.
    Polynomial,
    /// Bit vectors for what has a fixed width, and otherwise as `Polynomial`.
    Bits,
}

/// How the indices of an array are given to the solver.
#[derive(Clone, Copy)]
enum Indexing {
    /// All are numbers, so each cell can be a constant of its own.
    Numbers,
    Words(u64),
    Integers,
}

pub(super) struct Script<'a> {
    terms: &'a mut Terms,
    encoding: Encoding,
    text: String,
    indexing: FxHashMap<Symbol, Indexing>,
    declared: FxHashSet<String>,
    /// The text of each term as a formula or an integer, and as so many bits.
    plain: FxHashMap<Term, String>,
    words: FxHashMap<(Term, u64), String>,
    is_word: FxHashMap<Term, bool>,
    /// Each product so far, after its two factors.
    products: Vec<[String; 3]>,
    names: usize,
    readouts: Vec<String>,
}

/// Each term within these that is not under a quantifier, older ones first.
pub(super) fn ground_terms(terms: &Terms, roots: &[Term]) -> Vec<Term> {
    let (mut seen, mut pending) = (FxHashSet::default(), roots.to_vec());
    while let Some(term) = pending.pop() {
        if seen.insert(term) && !matches!(terms.node(term), Node::Forall(_)) {
            pending.extend(terms.node(term).children());
        }
    }
    let mut found: Vec<Term> = seen.into_iter().collect();
    found.sort_unstable();
    found
}

fn number(value: &BigInt) -> String {
    if value.is_negative() { format!("(- {})", value.magnitude()) } else { value.to_string() }
}

/// `(operator a b …)`, or the only operand, or `neutral` if there is none.
fn chain(operator: &str, operands: &[String], neutral: &str) -> String {
    match operands {
        [] => neutral.to_owned(),
        [only] => only.clone(),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

impl<'a> Script<'a> {
    /// `ground` has every term that will be written.
    pub(super) fn new(terms: &'a mut Terms, encoding: Encoding, ground: &[Term]) -> Script<'a> {
        let mut script = Script {
            terms,
            encoding,
            text: "(push)\n".to_owned(),
            indexing: FxHashMap::default(),
            declared: FxHashSet::default(),
            plain: FxHashMap::default(),
            words: FxHashMap::default(),
            is_word: FxHashMap::default(),
            products: Vec::new(),
            names: 0,
            readouts: Vec::new(),
        };
        let mut indices: FxHashMap<Symbol, Vec<Term>> = FxHashMap::default();
        for &term in ground {
            if let Node::Apply(symbol, arguments) = script.terms.node(term) {
                indices.entry(*symbol).or_default().extend(arguments);
            }
        }
        for (symbol, indices) in indices {
            let indexing = script.indexing_for(&indices);
            script.indexing.insert(symbol, indexing);
        }
        script
    }

    fn indexing_for(&mut self, indices: &[Term]) -> Indexing {
        if indices.iter().all(|&index| self.terms.as_number(index).is_some()) {
            return Indexing::Numbers;
        }
        let bits: Option<Vec<u64>> =
            indices.iter().map(|&index| self.terms.interval(index).signed_bits()).collect();
        match bits.into_iter().flatten().max() {
            Some(bits) if indices.iter().any(|&index| self.is_word(index)) => Indexing::Words(bits),
            Some(_) | None => Indexing::Integers,
        }
    }

    pub(super) fn assert(&mut self, fact: Term) {
        let text = self.formula(fact);
        self.lemma(&text);
    }

    /// Asserts that some goal is false. The readouts say which.
    pub(super) fn deny(&mut self, goals: &[Term]) -> Vec<Readout> {
        let texts: Vec<String> = goals.iter().map(|&goal| self.formula(goal)).collect();
        self.lemma(&format!("(not {})", chain("and", &texts, "true")));
        texts.into_iter().map(|text| self.readout(text, "Bool", None)).collect()
    }

    /// Asks for the value of an integer.
    pub(super) fn read(&mut self, term: Term) -> Readout {
        match self.terms.interval(term).signed_bits() {
            Some(bits) if self.is_word(term) => {
                let text = self.word(term, bits);
                self.readout(text, &words::sort(bits), Some(bits))
            }
            Some(_) | None => {
                let text = self.integer(term);
                self.readout(text, "Int", None)
            }
        }
    }

    fn readout(&mut self, text: String, sort: &str, signed_bits: Option<u64>) -> Readout {
        let name = self.name(&text, sort);
        self.readouts.push(name);
        Readout { position: self.readouts.len() - 1, signed_bits }
    }

    /// `effort` is in Z3's own units, which unlike time do not depend on the load of the machine.
    pub(super) fn finish(mut self, effort: u64) -> String {
        let tactic = match self.encoding {
            Encoding::Linear | Encoding::Polynomial => "(then simplify solve-eqs smt)",
            Encoding::Bits => "(then simplify solve-eqs (if is-qfbv qfbv smt))",
        };
        _ = writeln!(
            self.text,
            "(set-option :rlimit {effort})\n(check-sat-using {tactic})\n(set-option :rlimit 0)"
        );
        if !self.readouts.is_empty() {
            _ = writeln!(self.text, "(get-value ({}))", self.readouts.join(" "));
        }
        self.text + "(pop)"
    }

    fn lemma(&mut self, text: &str) {
        _ = writeln!(self.text, "(assert {text})");
    }

    fn declare(&mut self, name: &str, arguments: &str, sort: &str) {
        if self.declared.insert(name.to_owned()) {
            _ = writeln!(self.text, "(declare-fun {name} ({arguments}) {sort})");
        }
    }

    fn name(&mut self, text: &str, sort: &str) -> String {
        self.names += 1;
        let name = format!("t{}", self.names);
        _ = writeln!(self.text, "(declare-fun {name} () {sort})(assert (= {name} {text}))");
        name
    }

    fn shortened(&mut self, text: String, sort: &str) -> String {
        if text.len() > LONGEST_INLINE { self.name(&text, sort) } else { text }
    }

    fn formula(&mut self, term: Term) -> String {
        if let Some(text) = self.plain.get(&term) {
            return text.clone();
        }
        let text = match &*self.terms.shared(term) {
            Node::Truth(value) => value.to_string(),
            Node::IsZero(difference) => self.comparison(*difference, "=", "="),
            Node::AtMostZero(difference) => self.comparison(*difference, "<=", "bvsle"),
            Node::Not(inner) => format!("(not {})", self.formula(*inner)),
            Node::All(parts) => {
                let parts: Vec<String> = parts.iter().map(|&part| self.formula(part)).collect();
                chain("and", &parts, "true")
            }
            Node::Forall(_) => {
                let name = format!("q{}", term.index());
                self.declare(&name, "", "Bool");
                name
            }
            Node::Number(_)
            | Node::Hole(_)
            | Node::Apply(..)
            | Node::Sum(_)
            | Node::Product(_)
            | Node::Operation(..)
            | Node::Xor(_)
            | Node::Wrap(..)
            | Node::Choose(..) => unreachable!("an integer is never used as a formula"),
        };
        let text = self.shortened(text, "Bool");
        self.plain.insert(term, text.clone());
        text
    }

    fn comparison(&mut self, difference: Term, on_integers: &str, on_words: &str) -> String {
        if !self.is_word(difference) {
            return format!("({on_integers} {} 0)", self.integer(difference));
        }
        // Two sides need no subtraction, which is a circuit.
        let mut positive = self.terms.linear(difference);
        positive.parts.retain(|_, factor| factor.is_positive());
        positive.constant = BigInt::ZERO;
        let left = self.terms.sum(positive);
        let right = self.terms.subtract(left, difference);
        let bits = self.bits_for(&[left, right]);
        format!("({on_words} {} {})", self.word(left, bits), self.word(right, bits))
    }

    /// A symbol at its indices, as a value of this sort.
    fn application(&mut self, term: Term, symbol: Symbol, indices: &[Term], sort: &str) -> String {
        let (arguments, index_sort): (Vec<String>, String) = match self.indexing[&symbol] {
            Indexing::Numbers => {
                let name = format!("c{}", term.index());
                self.declare(&name, "", sort);
                return name;
            }
            Indexing::Words(bits) => {
                (indices.iter().map(|&index| self.word(index, bits)).collect(), words::sort(bits))
            }
            Indexing::Integers => {
                (indices.iter().map(|&index| self.integer(index)).collect(), "Int".to_owned())
            }
        };
        let name = format!("f{}", symbol.index());
        self.declare(&name, &vec![index_sort; indices.len()].join(" "), sort);
        self.shortened(format!("({name} {})", arguments.join(" ")), sort)
    }
}
