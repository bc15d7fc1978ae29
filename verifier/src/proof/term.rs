//! Formulas over exact integers. Equal terms are one term, and each is simplified as it is made.
//!
//! Every term has a value whatever its symbols are: `x / 0` and `x % 0` are 0, and `x ** -1` is 1. That a
//! program does not come to these is a separate obligation.

mod arithmetic;
mod bits;
mod interval;
mod logic;
mod substitute;

pub(crate) use arithmetic::Linear;
pub(crate) use interval::Interval;
pub(crate) use substitute::Binding;

use janus_syntax::Width;
use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

/// An unknown integer, or an unknown function from indices to integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(u32);

/// A variable that a quantifier binds, or that stands for an index: an array is a term with a hole for each
/// dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Hole(u8);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Number(BigInt),
    Hole(Hole),
    Apply(Symbol, Vec<Term>),
    Sum(Linear),
    Product(Vec<Term>),
    Operation(Operation, Term, Term),
    Xor(Vec<Term>),
    Wrap(Width, Term),
    Choose(Term, Term, Term),

    Truth(bool),
    IsZero(Term),
    AtMostZero(Term),
    Not(Term),
    All(Vec<Term>),
    Forall(Forall),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    /// Rounds down.
    Quotient,
    Remainder,
    Power,
    BitAnd,
    BitOr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Forall {
    pub hole: Hole,
    /// The first value, and the one after the last. Without them, all integers.
    pub range: Option<[Term; 2]>,
    pub body: Term,
}

#[derive(Clone, Debug)]
pub(crate) struct SymbolInfo {
    pub values: Interval,
    /// It is better given to the solver as bits than as a number, when bits are used at all.
    pub is_word: bool,
}

/// What is known of a term without looking into it.
struct Entry {
    node: Rc<Node>,
    interval: Interval,
    /// One bit for each hole that is not bound.
    holes: u64,
    /// Its oldest and its newest symbol.
    symbols: Option<[Symbol; 2]>,
    depth: u32,
    is_quantified: bool,
}

pub(crate) struct Terms {
    entries: Vec<Entry>,
    ids: FxHashMap<Rc<Node>, Term>,
    symbols: Vec<SymbolInfo>,
    deepest: u32,
}

impl Term {
    pub(crate) const FALSE: Term = Term(0);
    pub(crate) const TRUE: Term = Term(1);
    pub(crate) const ZERO: Term = Term(2);
    pub(crate) const ONE: Term = Term(3);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Symbol {
    pub(crate) const FIRST: Symbol = Symbol(0);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Hole {
    /// The most dimensions of an array, and the most nested quantifiers of a clause.
    pub(crate) const LIMIT: usize = 16;

    pub(crate) fn dimension(number: usize) -> Hole {
        Hole(number as u8)
    }

    /// The variable of a quantifier that stands inside `depth` others.
    pub(crate) fn quantifier(depth: usize) -> Hole {
        Hole((Hole::LIMIT + depth) as u8)
    }

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    fn bit(self) -> u64 {
        1 << self.0
    }
}

impl Node {
    pub(crate) fn children(&self) -> Vec<Term> {
        match self {
            Node::Number(_) | Node::Hole(_) | Node::Truth(_) => Vec::new(),
            Node::Apply(_, terms) | Node::Product(terms) | Node::Xor(terms) | Node::All(terms) => {
                terms.clone()
            }
            Node::Sum(sum) => sum.parts.keys().copied().collect(),
            Node::Operation(_, left, right) => vec![*left, *right],
            Node::Wrap(_, term) | Node::IsZero(term) | Node::AtMostZero(term) | Node::Not(term) => {
                vec![*term]
            }
            Node::Choose(condition, yes, no) => vec![*condition, *yes, *no],
            Node::Forall(forall) => forall.range.into_iter().flatten().chain([forall.body]).collect(),
        }
    }
}

impl Terms {
    /// A program that needs more terms than this is not translated.
    pub(crate) const ROOM: usize = 400_000;

    pub(crate) fn new() -> Terms {
        let mut terms =
            Terms { entries: Vec::new(), ids: FxHashMap::default(), symbols: Vec::new(), deepest: 0 };
        for node in [Node::Truth(false), Node::Truth(true), Node::Number(0.into()), Node::Number(1.into())] {
            terms.intern(node);
        }
        terms
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The depth of the deepest term so far. Walks over terms recurse.
    pub(crate) fn deepest(&self) -> u32 {
        self.deepest
    }

    pub(crate) fn node(&self, term: Term) -> &Node {
        &self.entries[term.index()].node
    }

    /// The node, for those who make terms while they look at it.
    pub(crate) fn shared(&self, term: Term) -> Rc<Node> {
        Rc::clone(&self.entries[term.index()].node)
    }

    pub(crate) fn interval(&self, term: Term) -> &Interval {
        &self.entries[term.index()].interval
    }

    pub(crate) fn has_holes(&self, term: Term) -> bool {
        self.entries[term.index()].holes != 0
    }

    pub(crate) fn has_hole(&self, term: Term, hole: Hole) -> bool {
        self.entries[term.index()].holes & hole.bit() != 0
    }

    pub(crate) fn is_quantified(&self, term: Term) -> bool {
        self.entries[term.index()].is_quantified
    }

    /// Whether all its symbols are in `scope`.
    pub(crate) fn is_within(&self, term: Term, scope: &Range<Symbol>) -> bool {
        self.entries[term.index()].symbols.is_none_or(|ends| ends.iter().all(|end| scope.contains(end)))
    }

    /// Whether it has a symbol that is no older than `first`.
    pub(crate) fn reaches(&self, term: Term, first: Symbol) -> bool {
        self.entries[term.index()].symbols.is_some_and(|[_, newest]| newest >= first)
    }

    pub(crate) fn new_symbol(&mut self, info: SymbolInfo) -> Symbol {
        let symbol = self.next_symbol();
        self.symbols.push(info);
        symbol
    }

    pub(crate) fn next_symbol(&self) -> Symbol {
        Symbol(self.symbols.len() as u32)
    }

    pub(crate) fn info(&self, symbol: Symbol) -> &SymbolInfo {
        &self.symbols[symbol.index()]
    }

    pub(crate) fn apply(&mut self, symbol: Symbol, arguments: Vec<Term>) -> Term {
        self.intern(Node::Apply(symbol, arguments))
    }

    pub(crate) fn hole(&mut self, hole: Hole) -> Term {
        self.intern(Node::Hole(hole))
    }

    pub(crate) fn number(&mut self, value: impl Into<BigInt>) -> Term {
        self.intern(Node::Number(value.into()))
    }

    pub(crate) fn as_number(&self, term: Term) -> Option<&BigInt> {
        let Node::Number(value) = self.node(term) else { return None };
        Some(value)
    }

    pub(crate) fn as_symbol(&self, term: Term) -> Option<Symbol> {
        let Node::Apply(symbol, _) = self.node(term) else { return None };
        Some(*symbol)
    }

    /// Each term within these, once, older ones first.
    pub(crate) fn subterms(&self, roots: &[Term]) -> Vec<Term> {
        let (mut seen, mut pending) = (FxHashSet::default(), roots.to_vec());
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                pending.extend(self.node(term).children());
            }
        }
        let mut found: Vec<Term> = seen.into_iter().collect();
        found.sort_unstable();
        found
    }

    fn intern(&mut self, node: Node) -> Term {
        if let Some(&term) = self.ids.get(&node) {
            return term;
        }
        let (term, entry) = (Term(self.entries.len() as u32), self.describe(node));
        self.deepest = self.deepest.max(entry.depth);
        self.ids.insert(Rc::clone(&entry.node), term);
        self.entries.push(entry);
        term
    }

    fn describe(&self, node: Node) -> Entry {
        let (mut holes, mut depth, mut is_quantified) = (0, 0, false);
        let mut symbols = if let Node::Apply(symbol, _) = node { Some([symbol; 2]) } else { None };
        for child in node.children() {
            let child = &self.entries[child.index()];
            holes |= child.holes;
            depth = depth.max(child.depth + 1);
            is_quantified |= child.is_quantified;
            symbols = match (symbols, child.symbols) {
                (Some(own), Some(other)) => Some([own[0].min(other[0]), own[1].max(other[1])]),
                (own, other) => own.or(other),
            };
        }
        if let Node::Hole(hole) = node {
            holes = hole.bit();
        }
        if let Node::Forall(Forall { hole, range, body }) = node {
            holes = self.entries[body.index()].holes & !hole.bit();
            for end in range.into_iter().flatten() {
                holes |= self.entries[end.index()].holes;
            }
            is_quantified = true;
        }
        Entry { interval: self.interval_of(&node), node: Rc::new(node), holes, symbols, depth, is_quantified }
    }
}
