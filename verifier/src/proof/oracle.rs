//! One question: do these facts imply these goals? It is put to the solver in each encoding that may settle it.

use super::instantiate::{self, Reach, Witnesses};
use super::smt::{Encoding, Readout, Reply, Script, ground_terms};
use super::solver::{Solver, SolverError};
use super::term::{Node, Operation, Symbol, Term, Terms};
use num_bigint::BigInt;
use num_traits::Zero;
use rustc_hash::FxHashMap;
use std::time::Duration;

/// The patience below is for a procedure that has this long. With more time it grows.
const USUAL_TIME: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effort {
    /// For guesses, of which there are many. The first model settles it, however rough its encoding.
    Hasty,
    Light,
    Usual,
    /// For when nothing else is left to try.
    Heavy,
}

pub(super) struct Question<'a> {
    pub facts: &'a [Term],
    pub goals: &'a [Term],
    pub effort: Effort,
    /// The symbols whose values a model should have.
    pub wanted: &'a [Symbol],
    /// See [`Reach::leading`].
    pub leading: usize,
}

pub(super) enum Answer {
    Holds,
    /// The model may be spurious where something was left open.
    Fails(Model),
    /// With the model of a rougher encoding, if that had one.
    Unknown(Option<Model>),
}

#[derive(Default)]
pub(super) struct Model {
    /// The positions of the goals that are false. There is at least one.
    pub failing: Vec<usize>,
    /// For each wanted symbol, its values at the indices that the question has.
    pub values: FxHashMap<Symbol, Vec<(Vec<BigInt>, BigInt)>>,
}

pub(super) struct Oracle<'a> {
    solver: &'a mut dyn Solver,
    /// How many times the usual time there is.
    pub scale: f64,
    /// The current attempt ends when only this much time is left.
    pub reserve: Duration,
}

/// What in a question is beyond linear arithmetic.
#[derive(Default)]
struct Features {
    is_nonlinear: bool,
    is_bitwise: bool,
    has_words: bool,
}

impl<'a> Oracle<'a> {
    pub(super) fn new(solver: &'a mut dyn Solver) -> Oracle<'a> {
        let scale = solver.time_left().div_duration_f64(USUAL_TIME).clamp(1.0, 100.0);
        Oracle { solver, scale, reserve: Duration::ZERO }
    }

    pub(super) fn time_left(&self) -> Duration {
        self.solver.time_left().saturating_sub(self.reserve)
    }

    pub(super) fn has_time(&self) -> bool {
        !self.time_left().is_zero()
    }

    pub(super) fn ask(&mut self, terms: &mut Terms, question: &Question) -> Result<Answer, SolverError> {
        if question.goals.iter().all(|goal| *goal == Term::TRUE || question.facts.contains(goal)) {
            return Ok(Answer::Holds);
        }
        let mut witnesses = Witnesses::default();
        let goals: Vec<Term> = question.goals.iter().map(|&goal| witnesses.open(terms, goal, 0)).collect();
        let generations = if matches!(question.effort, Effort::Hasty | Effort::Light) { 1 } else { 2 };
        let reach = Reach { generations, leading: question.leading };
        let mut facts = question.facts.to_vec();
        facts.extend(instantiate::lemmas(terms, question.facts, &goals, &witnesses, reach));
        let ground = ground_terms(terms, &[&facts[..], &goals].concat());
        let features = Features::of(terms, &ground);
        let question = Question { facts: &facts, goals: &goals, ..*question };

        let mut rough_model = None;
        for encoding in features.encodings() {
            let is_rough = features.is_rough(encoding);
            let effort = if is_rough { question.effort.less() } else { question.effort };
            match self.ask_in(encoding, terms, &Question { effort, ..question }, &ground)? {
                Answer::Fails(model) if is_rough && question.effort != Effort::Hasty => {
                    rough_model = Some(model)
                }
                Answer::Unknown(_) => {}
                settled => return Ok(settled),
            }
        }
        Ok(Answer::Unknown(rough_model))
    }

    /// The facts must have the lemmas for their quantifiers.
    pub(super) fn ask_in(
        &mut self,
        encoding: Encoding,
        terms: &mut Terms,
        question: &Question,
        ground: &[Term],
    ) -> Result<Answer, SolverError> {
        let mut cells = Vec::new();
        for &term in ground {
            if let Node::Apply(symbol, indices) = terms.node(term)
                && question.wanted.contains(symbol)
            {
                cells.push((*symbol, indices.clone(), term));
            }
        }
        let mut script = Script::new(terms, encoding, ground);
        for &fact in question.facts {
            script.assert(fact);
        }
        let truths = script.deny(question.goals);
        let mut readouts = Vec::new();
        for (symbol, indices, term) in cells {
            readouts.push((
                symbol,
                indices.into_iter().map(|index| script.read(index)).collect(),
                script.read(term),
            ));
        }
        Ok(match self.send(script, question.effort)? {
            Reply::Unsatisfiable => Answer::Holds,
            Reply::Satisfiable(values) => {
                model(&truths, &readouts, &values).map_or(Answer::Unknown(None), Answer::Fails)
            }
            Reply::Unknown => Answer::Unknown(None),
        })
    }

    fn send(&mut self, script: Script, effort: Effort) -> Result<Reply, SolverError> {
        let (units, seconds) = match effort {
            Effort::Hasty | Effort::Light => (400_000.0, 0.6),
            Effort::Usual => (4_000_000.0, 2.0),
            Effort::Heavy => (40_000_000.0 * self.scale, 10.0),
        };
        let patience = Duration::from_secs_f64(seconds * self.scale).min(self.time_left());
        if patience.is_zero() && !self.reserve.is_zero() {
            return Err(SolverError::TimedOut);
        }
        match self.solver.ask(&script.finish(units.min(u32::MAX.into()) as u64), patience) {
            Ok(text) => Ok(Reply::parse(&text)),
            Err(SolverError::GaveUp) => Ok(Reply::Unknown),
            Err(error) => Err(error),
        }
    }
}

fn model(truths: &[Readout], cells: &[(Symbol, Vec<Readout>, Readout)], values: &[BigInt]) -> Option<Model> {
    let mut model = Model::default();
    for (position, truth) in truths.iter().enumerate() {
        if truth.value(values)?.is_zero() {
            model.failing.push(position);
        }
    }
    for (symbol, indices, cell) in cells {
        let indices = indices.iter().map(|index| index.value(values)).collect::<Option<_>>()?;
        model.values.entry(*symbol).or_default().push((indices, cell.value(values)?));
    }
    if model.failing.is_empty() { None } else { Some(model) }
}

impl Effort {
    fn less(self) -> Effort {
        match self {
            Effort::Hasty | Effort::Light | Effort::Usual => Effort::Light,
            Effort::Heavy => Effort::Usual,
        }
    }
}

impl Features {
    fn of(terms: &Terms, ground: &[Term]) -> Features {
        let mut features = Features::default();
        for &term in ground {
            match terms.node(term) {
                Node::Apply(symbol, _) => features.has_words |= terms.info(*symbol).is_word,
                Node::Wrap(..) => features.has_words = true,
                Node::Product(_) => features.is_nonlinear = true,
                Node::Operation(Operation::Quotient | Operation::Remainder, _, divisor) => {
                    features.is_nonlinear |= terms.as_number(*divisor).is_none();
                }
                Node::Operation(Operation::Power, base, _) => {
                    features.is_nonlinear |= terms.as_number(*base).is_none()
                }
                Node::Xor(_) | Node::Operation(Operation::BitAnd | Operation::BitOr, ..) => {
                    features.is_bitwise = true;
                    features.has_words |= terms.interval(term).ends().is_some();
                }
                Node::Number(_)
                | Node::Hole(_)
                | Node::Sum(_)
                | Node::Choose(..)
                | Node::Truth(_)
                | Node::IsZero(_)
                | Node::AtMostZero(_)
                | Node::Not(_)
                | Node::All(_)
                | Node::Forall(_) => {}
            }
        }
        features
    }

    fn encodings(&self) -> Vec<Encoding> {
        let mut encodings = vec![Encoding::Linear];
        if self.is_nonlinear {
            encodings.push(Encoding::Polynomial);
        }
        if self.has_words {
            encodings.push(Encoding::Bits);
        }
        encodings
    }

    /// Whether a later encoding knows more.
    fn is_rough(&self, encoding: Encoding) -> bool {
        let needs_bits = self.is_bitwise && self.has_words;
        match encoding {
            Encoding::Linear => self.is_nonlinear || needs_bits,
            Encoding::Polynomial => needs_bits,
            Encoding::Bits => false,
        }
    }
}
