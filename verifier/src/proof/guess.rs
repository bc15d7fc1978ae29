//! Candidates for invariants. Nothing here has to be right: a guess that some run contradicts is dropped at once,
//! and the others are used only once they are proved.

mod cells;
mod equations;
mod goals;
mod relevance;
mod scalars;
mod sweeps;

use super::evaluate::{Evaluator, Sample};
use super::system::{Cut, CutId, Event, Loop, System};
use super::term::{Binding, Node, Symbol, Term, Terms};
use rustc_hash::FxHashSet;

/// Bounds on the guesses of one cut that reach the solver, and on the terms that they are made from.
const MOST_GUESSES: usize = 400;
const MOST_QUANTIFIED: usize = 70;
const MOST_STEADY: usize = 14;
const MOST_COMPARISONS: usize = 40;
/// A quantified guess is slow to evaluate, so it meets fewer samples.
const SAMPLES_FOR_QUANTIFIED: usize = 120;
const FEWEST_TELLING_SAMPLES: usize = 20;

/// Later tiers are tried only if the earlier ones do not give a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tier {
    /// The clauses and the obligations themselves, bounds and linear equations.
    Linear,
    /// Polynomial equations, goals with a counter in place of a bound, and what a loop has done to an array.
    Derived,
    /// Facts that hold in one case only, and comparisons of all cells in a range.
    Broad,
}

/// What the whole system speaks of.
struct Vocabulary {
    /// In order.
    terms: Vec<Term>,
    relevant: FxHashSet<Symbol>,
}

/// What the guesses for one cut are made from.
struct Site<'a> {
    terms: &'a mut Terms,
    evaluator: &'a mut Evaluator,
    system: &'a System,
    vocabulary: &'a Vocabulary,
    cut: &'a Cut,
    repetition: Option<&'a Loop>,
    samples: &'a [Sample],
    /// The integers and heights that change here, and those that do not.
    moving: Vec<Term>,
    steady: Vec<Term>,
    /// The comparisons in the program that can be stated here and speak of what changes.
    comparisons: Vec<Term>,
    found: Vec<Term>,
    tried: FxHashSet<Term>,
    quantified: usize,
    /// Limits the work of evaluating guesses.
    last_work: u64,
}

/// For each cut, the guesses up to `tier` that no sample contradicts.
pub(super) fn guesses(
    system: &System,
    terms: &mut Terms,
    samples: &[Vec<Sample>],
    tier: Tier,
    has_time: &dyn Fn() -> bool,
) -> Vec<Vec<Term>> {
    let (mut evaluator, mut all) = (Evaluator::new(), vec![Vec::new(); system.cuts.len()]);
    let events = system.all_events();
    let (mut obligations, mut roots) = (Vec::new(), Vec::new());
    let mut arrivals: Vec<(CutId, &Binding)> = Vec::new();
    for event in &events {
        match event {
            Event::Require(fact, _) => obligations.push(*fact),
            Event::Assume(fact) | Event::Horizon(fact) => roots.push(*fact),
            Event::Loop(repetition) => {
                roots.extend(repetition.next.iter().map(|&(_, term)| term).chain([repetition.exit]));
                arrivals.extend([(repetition.cut, &repetition.entry), (repetition.cut, &repetition.next)]);
            }
            Event::Call(call) => {
                roots.push(call.guard);
                arrivals.push((system.routines[call.routine].start, &call.arguments));
            }
        }
    }
    arrivals.extend(system.routines.iter().map(|routine| (routine.end, &routine.results)));
    roots.extend(&obligations);
    let vocabulary =
        Vocabulary { terms: terms.subterms(&roots), relevant: relevance::relevant_symbols(system, terms) };

    // What one cut wants is a goal for those that lead to it. The second pass brings it to the inner loops.
    let mut wishes: Vec<(Option<usize>, Term)> = obligations.into_iter().map(|fact| (None, fact)).collect();
    for pass in 0..if system.cuts.len() > 1 { 2 } else { 1 } {
        for (index, cut) in system.cuts.iter().enumerate().rev() {
            if !has_time() {
                return all;
            }
            let repetition = events.iter().find_map(|event| match event {
                Event::Loop(repetition) if repetition.cut == CutId(index) => Some(&**repetition),
                _ => None,
            });
            let mut site =
                Site::new(terms, &mut evaluator, system, &vocabulary, cut, repetition, &samples[index]);
            site.learn_vocabulary();
            for known in std::mem::take(&mut all[index]) {
                site.keep(known);
            }
            let of_others = wishes.iter().filter(|(source, _)| *source != Some(index));
            let known = site.found.len();
            site.guess_from_goals(&of_others.map(|&(_, wish)| wish).collect::<Vec<_>>(), tier);
            let mut wanted = site.found[known..].to_vec();
            if pass == 0 {
                site.guess(tier);
            } else {
                site.guess_from_outer_cuts(&all);
            }
            all[index] = site.found;
            wanted.retain(|&guess| terms.is_quantified(guess));
            for &(_, binding) in arrivals.iter().filter(|(to, _)| *to == CutId(index)) {
                wishes.extend(wanted.iter().map(|&guess| (Some(index), terms.bind(guess, binding))));
            }
        }
    }
    all
}

impl<'a> Site<'a> {
    fn new(
        terms: &'a mut Terms,
        evaluator: &'a mut Evaluator,
        system: &'a System,
        vocabulary: &'a Vocabulary,
        cut: &'a Cut,
        repetition: Option<&'a Loop>,
        samples: &'a [Sample],
    ) -> Site<'a> {
        const WORK_PER_CUT: u64 = 4_000_000;
        let last_work = evaluator.work + WORK_PER_CUT;
        let (moving, steady, comparisons, found, tried) = Default::default();
        Site {
            terms,
            evaluator,
            system,
            vocabulary,
            cut,
            repetition,
            samples,
            moving,
            steady,
            comparisons,
            found,
            tried,
            quantified: 0,
            last_work,
        }
    }

    fn learn_vocabulary(&mut self) {
        let (cut, vocabulary) = (self.cut, &self.vocabulary.terms);
        let values = cut.now.values().chain(cut.before.values()).chain(cut.origins.iter().rev());
        let scalars: Vec<Term> =
            values.flat_map(|value| value.scalar().into_iter().chain(value.sizes())).collect();
        let starts: Vec<Term> =
            cut.changing.iter().filter_map(|slot| cut.before.get(slot)?.scalar()).collect();
        for scalar in scalars {
            let is_used = starts.contains(&scalar) || vocabulary.binary_search(&scalar).is_ok();
            if self.terms.as_number(scalar).is_some()
                || self.moving.contains(&scalar)
                || self.steady.contains(&scalar)
            {
                continue;
            }
            if !self.is_relevant(scalar) {
                continue;
            }
            if self.moves(scalar) {
                self.moving.push(scalar);
            } else if is_used && self.steady.len() < MOST_STEADY {
                self.steady.push(scalar);
            }
        }
        let clauses = self.terms.subterms(&cut.clauses);
        for &term in vocabulary.iter().chain(&clauses) {
            let is_comparison = matches!(self.terms.node(term), Node::IsZero(_) | Node::AtMostZero(_));
            if is_comparison && self.can_state(term) && !self.comparisons.contains(&term) {
                self.comparisons.push(term);
            }
        }
        // At the end of a routine, those about its start tell the cases apart.
        if self.repetition.is_some() {
            let (terms, own) = (&*self.terms, cut.own);
            self.comparisons.retain(|&comparison| terms.reaches(comparison, own));
        }
        self.comparisons.truncate(MOST_COMPARISONS);
    }

    fn guess(&mut self, tier: Tier) {
        let everywhere: Vec<&Sample> = self.samples.iter().collect();

        self.guess_unchanged();
        let degree = if tier == Tier::Linear { 1 } else { 4 };
        let mut facts = self.equations(&everywhere, degree);
        facts.extend(self.steps_in_unison());
        facts.extend(self.varied_comparisons());
        facts.extend(self.bounds(&everywhere));
        for fact in facts {
            self.offer(fact);
        }
        if tier >= Tier::Derived {
            self.guess_from_sweeps();
        }
        if tier == Tier::Broad {
            self.guess_cells();
            self.guess_by_cases();
        }
    }

    fn can_state(&self, term: Term) -> bool {
        self.terms.is_within(term, &self.cut.scope) && !self.terms.has_holes(term)
    }

    /// False for a variable's own symbol on which nothing depends.
    fn is_relevant(&self, term: Term) -> bool {
        self.terms.as_symbol(term).is_none_or(|symbol| self.vocabulary.relevant.contains(&symbol))
    }

    /// Whether a quantified guess adds nothing in the samples: a known guess says the same of a range that
    /// covers its own.
    fn is_covered(&mut self, guess: Term) -> bool {
        let Node::Forall(own) = *self.terms.node(guess) else { return false };
        let samples: Vec<&Sample> = self.samples.iter().take(SAMPLES_FOR_QUANTIFIED).collect();
        let Some(span) = own.range.and_then(|ends| self.span(&samples, ends)) else { return false };
        for known in self.found.clone() {
            if let Node::Forall(other) = *self.terms.node(known)
                && other.body == own.body
                && other
                    .range
                    .and_then(|ends| self.span(&samples, ends))
                    .is_some_and(|wider| wider.covers(&span))
            {
                return samples.len() >= FEWEST_TELLING_SAMPLES;
            }
        }
        false
    }

    fn moves(&self, term: Term) -> bool {
        self.terms.reaches(term, self.cut.own)
    }

    fn value(&mut self, sample: &Sample, term: Term) -> Option<i128> {
        self.evaluator.value(self.terms, sample, term)
    }

    /// Whether no sample contradicts it.
    fn is_plausible(&mut self, guess: Term) -> bool {
        let count = if self.terms.is_quantified(guess) { SAMPLES_FOR_QUANTIFIED } else { usize::MAX };
        self.evaluator.work < self.last_work
            && self.samples.iter().take(count).all(|sample| self.value(sample, guess) != Some(0))
    }

    /// Keeps each conjunct that says something of this cut and is plausible.
    fn offer(&mut self, guess: Term) {
        for guess in self.terms.conjuncts(guess) {
            let has_room = self.found.len() < MOST_GUESSES
                && (self.quantified < MOST_QUANTIFIED || !self.terms.is_quantified(guess));
            if has_room
                && self.can_state(guess)
                && self.moves(guess)
                && self.tried.insert(guess)
                && self.is_plausible(guess)
                && !self.is_covered(guess)
            {
                self.keep(guess);
            }
        }
    }

    fn keep(&mut self, guess: Term) {
        self.tried.insert(guess);
        self.quantified += usize::from(self.terms.is_quantified(guess));
        self.found.push(guess);
    }

    /// A variable has its earlier value: always, or in the first round, which is the only one where `from` holds.
    fn guess_unchanged(&mut self) {
        let cut = self.cut;
        for slot in &cut.changing {
            let Some(before) = cut.before.get(slot) else { continue };
            if !self.is_relevant(cut.now[slot].cells)
                && cut.now[slot].scalar().is_none_or(|scalar| !self.is_relevant(scalar))
            {
                continue;
            }
            let is_unchanged = cut.now[slot].equals(self.terms, before);
            self.offer(is_unchanged);
            if let Some(first_round) = cut.first_round
                && !self.found.contains(&is_unchanged)
            {
                let guess = self.terms.implies(first_round, is_unchanged);
                self.offer(guess);
            }
        }
    }

    /// What an outer or an earlier loop keeps, said of the variables as they are here.
    fn guess_from_outer_cuts(&mut self, all: &[Vec<Term>]) {
        let (system, here) = (self.system, self.cut);
        for (other, guesses) in system.cuts.iter().zip(all).filter(|(other, _)| other.own < here.own) {
            let mut binding = Binding::new();
            for slot in &other.changing {
                if let Some(value) = here.now.get(slot).filter(|value| value.is_like(&other.now[slot])) {
                    binding.extend(other.now[slot].bound_to(self.terms, value));
                }
            }
            for &guess in guesses {
                let guess = self.terms.bind(guess, &binding);
                self.offer(guess);
            }
        }
    }
}
