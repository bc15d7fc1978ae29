//! Does the solver's work on quantifiers, so that it answers a wrong guess with a model and not with a time-out.
//!
//! A quantifier that may be true is instantiated at the indices that occur; one that may be false gets a witness.
//! Each lemma is valid, so leaving one out can lose a proof but never make one.

use super::term::{Forall, Hole, Interval, Node, Symbol, SymbolInfo, Term, Terms};
use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_INSTANCES: usize = 4_000;

/// How hard to try.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// An instance can name new indices. Those of this generation are the last to be used.
    pub generations: u32,
    /// So many values from the start of each range are used, whether they occur or not.
    pub leading: usize,
}

/// The unknowns that stand for "the index at which a goal fails". Only one goal has to fail, so all share them.
#[derive(Default)]
pub(super) struct Witnesses(FxHashMap<(usize, bool), Term>);

/// An index `factor * k + rest` of an array in the body of a quantifier over `k`.
#[derive(PartialEq)]
struct Trigger {
    symbol: Symbol,
    dimension: usize,
    factor: BigInt,
    rest: Term,
}

struct Universal {
    name: Term,
    forall: Forall,
    triggers: Vec<Trigger>,
    /// How many of the cells and of the witnesses it has been matched with.
    cells_seen: usize,
    witnesses_seen: usize,
}

struct Instantiator<'a> {
    terms: &'a mut Terms,
    reach: Reach,
    visited: FxHashSet<(Term, bool)>,
    universals: Vec<Universal>,
    cells: Vec<(Symbol, Vec<Term>)>,
    witnesses: Vec<Term>,
    generations: FxHashMap<Term, u32>,
    instances: FxHashSet<(Term, Term)>,
    lemmas: Vec<Term>,
}

/// Whether the counter of a quantifier fits a word of 33 bits, and should be one.
fn counts_in_words(terms: &Terms, forall: Forall) -> bool {
    let Some(range) = forall.range else { return false };
    let is_word = |&part: &Term| terms.as_symbol(part).is_some_and(|symbol| terms.info(symbol).is_word);
    range.iter().all(|&end| terms.interval(end).is_within(&word_values()))
        && terms.subterms(&[range[0], range[1], forall.body]).iter().any(is_word)
}

fn word_values() -> Interval {
    Interval::new(-(1_i64 << 32), (1_i64 << 32) - 1)
}

fn new_witness(terms: &mut Terms, forall: Forall) -> Term {
    let is_word = counts_in_words(terms, forall);
    let values = if is_word { word_values() } else { Interval::default() };
    let symbol = terms.new_symbol(SymbolInfo { values, is_word });
    terms.apply(symbol, Vec::new())
}

impl Witnesses {
    /// A formula that implies the goal if it holds for all values of the witnesses from `depth` on.
    pub(super) fn open(&mut self, terms: &mut Terms, goal: Term, depth: usize) -> Term {
        if !terms.is_quantified(goal) {
            return goal;
        }
        let node = terms.shared(goal);
        if let Node::Forall(forall) = *node {
            let key = (depth, counts_in_words(terms, forall));
            let witness = *self.0.entry(key).or_insert_with(|| new_witness(terms, forall));
            let instance = terms.instance(forall, witness);
            return self.open(terms, instance, depth + 1);
        }
        if let Node::All(parts) = &*node {
            let opened: Vec<Term> = parts.iter().map(|&part| self.open(terms, part, depth)).collect();
            return terms.all(&opened);
        }
        let Node::Not(denied) = *node else { return goal };
        // Two alternatives can fail at different indices, so only one of them may use the shared witnesses.
        let mut parts = terms.conjuncts(denied);
        for part in parts.iter_mut().rev() {
            if let Node::Not(alternative) = *terms.node(*part)
                && terms.is_quantified(alternative)
            {
                let opened = self.open(terms, alternative, depth);
                *part = terms.not(opened);
                break;
            }
        }
        let denied = terms.all(&parts);
        terms.not(denied)
    }
}

/// Lemmas about the quantifiers in `facts`, which are taken to be true, and in `goals`, which may be false.
pub(super) fn lemmas(
    terms: &mut Terms,
    facts: &[Term],
    goals: &[Term],
    shared: &Witnesses,
    reach: Reach,
) -> Vec<Term> {
    if !facts.iter().chain(goals).any(|&term| terms.is_quantified(term)) {
        return Vec::new();
    }
    let mut witnesses: Vec<Term> = shared.0.values().copied().collect();
    witnesses.sort_unstable();
    let mut instantiator = Instantiator {
        terms,
        reach,
        visited: FxHashSet::default(),
        universals: Vec::new(),
        cells: Vec::new(),
        witnesses,
        generations: FxHashMap::default(),
        instances: FxHashSet::default(),
        lemmas: Vec::new(),
    };
    for &goal in goals {
        instantiator.visit(goal, false, 0);
    }
    for &fact in facts {
        instantiator.visit(fact, true, 0);
    }
    instantiator.saturate();
    instantiator.lemmas
}

impl Instantiator<'_> {
    /// `truth` is the value of `term` that would help a model.
    fn visit(&mut self, term: Term, truth: bool, generation: u32) {
        if !self.visited.insert((term, truth)) {
            return;
        }
        let node = self.terms.shared(term);
        if let Node::Not(inner) = *node {
            self.visit(inner, !truth, generation);
        } else if let Node::All(parts) = &*node {
            for &part in parts {
                self.visit(part, truth, generation);
            }
        } else if let Node::Forall(forall) = *node {
            if truth { self.believe(term, forall, generation) } else { self.doubt(term, forall, generation) }
        } else {
            self.visited.insert((term, !truth));
            for child in node.children() {
                self.visit(child, true, generation);
                self.visit(child, false, generation);
            }
            if let Node::Apply(symbol, indices) = &*node {
                for &index in indices {
                    self.generations.entry(index).or_insert(generation);
                }
                if !indices.is_empty() {
                    self.cells.push((*symbol, indices.clone()));
                }
            }
        }
    }

    fn doubt(&mut self, name: Term, forall: Forall, generation: u32) {
        let witness = new_witness(self.terms, forall);
        let instance = self.terms.instance(forall, witness);
        self.lemmas.push(self.terms.implies(instance, name));
        self.generations.insert(witness, generation);
        self.witnesses.push(witness);
        self.visit(instance, false, generation);
    }

    fn believe(&mut self, name: Term, forall: Forall, generation: u32) {
        let triggers = self.triggers(forall.hole, forall.body);
        self.universals.push(Universal { name, forall, triggers, cells_seen: 0, witnesses_seen: 0 });
        let Some([low, high]) = forall.range else { return };
        for offset in 0..self.reach.leading {
            let value = self.terms.offset(low, offset);
            self.instantiate(name, forall, value, self.reach.generations + 1);
        }
        // What the body says of the counter alone, such as that it is a valid index, matters at the ends.
        let mut parts = self.terms.conjuncts(forall.body);
        parts.retain(|&part| self.triggers(forall.hole, part).is_empty());
        let body = self.terms.all(&parts);
        if body != Term::TRUE {
            for end in [low, self.terms.offset(high, -1)] {
                let instance = self.terms.instance(Forall { body, ..forall }, end);
                self.lemmas.push(self.terms.implies(name, instance));
                self.visit(instance, true, generation);
            }
        }
    }

    fn triggers(&mut self, hole: Hole, body: Term) -> Vec<Trigger> {
        let (counter, mut triggers) = (self.terms.hole(hole), Vec::new());
        for part in self.terms.subterms(&[body]) {
            let Node::Apply(symbol, indices) = &*self.terms.shared(part) else { continue };
            for (dimension, &index) in indices.iter().enumerate() {
                let index = self.terms.without_wraps(index);
                let mut sum = self.terms.linear(index);
                let Some(factor) = sum.parts.remove(&counter) else { continue };
                let trigger = Trigger { symbol: *symbol, dimension, factor, rest: self.terms.sum(sum) };
                if !self.terms.has_holes(trigger.rest) && !triggers.contains(&trigger) {
                    triggers.push(trigger);
                }
            }
        }
        triggers
    }

    fn saturate(&mut self) {
        let mut has_work = true;
        while has_work && self.lemmas.len() < MOST_INSTANCES {
            let (cells, lemmas) = (self.cells.len(), self.lemmas.len());
            for universal in 0..self.universals.len() {
                self.catch_up(universal, cells);
            }
            has_work = self.lemmas.len() > lemmas;
        }
    }

    /// Matches one quantifier with the witnesses, and the first `cells` cells, that it has not seen.
    fn catch_up(&mut self, index: usize, cells: usize) {
        let universal = &mut self.universals[index];
        let mut values = Vec::new();
        for &witness in &self.witnesses[universal.witnesses_seen..] {
            values.push((witness, self.generations.get(&witness).copied().unwrap_or(0)));
        }
        for (symbol, indices) in &self.cells[universal.cells_seen..cells] {
            for trigger in universal.triggers.iter().filter(|trigger| trigger.symbol == *symbol) {
                let at = indices[trigger.dimension];
                let (distance, factor) =
                    (self.terms.subtract(at, trigger.rest), self.terms.number(trigger.factor.clone()));
                values.push((self.terms.quotient(distance, factor), self.generations[&at]));
            }
        }
        (universal.cells_seen, universal.witnesses_seen) = (cells, self.witnesses.len());
        let (name, forall) = (universal.name, universal.forall);
        for (value, generation) in values {
            if generation <= self.reach.generations {
                self.instantiate(name, forall, value, generation + 1);
            }
        }
    }

    fn instantiate(&mut self, name: Term, forall: Forall, value: Term, generation: u32) {
        if self.lemmas.len() < MOST_INSTANCES && self.instances.insert((name, value)) {
            let instance = self.terms.instance(forall, value);
            self.lemmas.push(self.terms.implies(name, instance));
            self.visit(instance, true, generation);
        }
    }
}
