//! Names for what the code computes, so that it can tell when it has computed something already.
//!
//! A term means its value in the configuration of the moment. So a write makes the code forget each term that
//! reads the word, or might, and each term that is made from one of those.

use fixedbitset::FixedBitSet;
use janus_guarded::{Narrowing, Operator};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TermId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Constant(i64),
    Register(Register),
    /// A field of `Fields` that stays the same, by its offset.
    Field(usize),
    /// A value that is computed anew each time that the code passes one place, by the number of that place.
    Opaque(usize),
    Binary(Operator, TermId, TermId),
    /// The unsigned `<`.
    Below(TermId, TermId),
    Narrow(Narrowing, TermId),
    /// A pointer to consecutive words of the store, from `start` on, as many as the product of `lengths`.
    Block {
        kind: BlockKind,
        start: TermId,
        lengths: Box<[TermId]>,
    },
    /// A pointer to one of the equal parts into which the next of its lengths divides a block or a part.
    Part {
        whole: TermId,
        index: TermId,
    },
    /// The word at a pointer, which only the beginning of a variable or of a frame writes.
    Word(TermId),
    /// The low half of such a word, which is all of a length. Cranelift would repeat a mask at every use.
    Length(TermId),
    /// The integer at a pointer.
    Content(TermId),
    /// 1 if the word at a pointer is not watched.
    Unwatched(TermId),
    /// It has no value. To know it is to know that the other term is not zero.
    Holds(TermId),
}

/// What the code keeps of the root frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Register {
    Base,
    Top,
    Depth,
}

/// What is in a block, as far as that says which blocks can overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BlockKind {
    /// The frame that starts this many words after an address.
    Frame(Register, i64),
    /// The cells or the shape of an array, or the variable of a parameter of the root: no slot of those frames.
    Elsewhere,
    Anywhere,
}

/// The values that a term can have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub low: i128,
    pub high: i128,
}

#[derive(Default)]
pub(crate) struct Terms {
    /// Each comes after those that it is made from.
    all: Vec<(Term, Range)>,
    ids: FxHashMap<Term, TermId>,
}

impl Range {
    pub(crate) const WORD: Range = Range { low: i64::MIN as i128, high: i64::MAX as i128 };

    const fn new(low: i128, high: i128) -> Range {
        Range { low, high }
    }

    pub(crate) fn is_within(self, other: Range) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// Of a sum, difference or product before it is wrapped or checked.
    pub(crate) fn exact(operator: Operator, left: Range, right: Range) -> Option<Range> {
        let apply = match operator {
            Operator::Add | Operator::CheckedAdd => i128::wrapping_add,
            Operator::Subtract | Operator::CheckedSubtract => i128::wrapping_sub,
            Operator::Multiply | Operator::CheckedMultiply => i128::wrapping_mul,
            _ => return None,
        };
        let corners =
            [left.low, left.high].map(|left| [right.low, right.high].map(|right| apply(left, right)));
        let corners = corners.as_flattened().iter().copied();
        Some(Range::new(corners.clone().min()?, corners.max()?))
    }
}

impl Terms {
    pub(crate) fn id(&mut self, term: Term) -> TermId {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let id = TermId(self.all.len());
        self.all.push((term.clone(), self.range_of_new(&term)));
        self.ids.insert(term, id);
        id
    }

    pub(crate) fn find(&self, term: &Term) -> Option<TermId> {
        self.ids.get(term).copied()
    }

    pub(crate) fn get(&self, id: TermId) -> &Term {
        &self.all[id.0].0
    }

    pub(crate) fn range(&self, id: TermId) -> Range {
        self.all[id.0].1
    }

    pub(crate) fn constant(&self, id: TermId) -> Option<i64> {
        if let Term::Constant(constant) = self.get(id) { Some(*constant) } else { None }
    }

    /// The terms that `is_changed` accepts, and all that are made from them.
    pub(crate) fn affected(&self, is_changed: impl Fn(&Term) -> bool) -> FixedBitSet {
        let mut affected = FixedBitSet::with_capacity(self.all.len());
        for (id, (term, _)) in self.all.iter().enumerate() {
            let has = |part: &TermId| affected.contains(part.0);
            let has_affected_part = match term {
                Term::Constant(_) | Term::Register(_) | Term::Field(_) | Term::Opaque(_) => false,
                Term::Binary(_, left, right)
                | Term::Below(left, right)
                | Term::Part { whole: left, index: right } => has(left) || has(right),
                Term::Block { start, lengths, .. } => has(start) || lengths.iter().any(has),
                Term::Narrow(_, part)
                | Term::Word(part)
                | Term::Length(part)
                | Term::Content(part)
                | Term::Unwatched(part)
                | Term::Holds(part) => has(part),
            };
            affected.set(id, has_affected_part || is_changed(term));
        }
        affected
    }

    fn range_of_new(&self, term: &Term) -> Range {
        match *term {
            Term::Constant(constant) => Range::new(constant.into(), constant.into()),
            // These are only ever read or set as 32 bits.
            Term::Register(Register::Base) | Term::Length(_) => Range::new(0, u32::MAX.into()),
            Term::Binary(operator, left, right) => {
                range_of_binary(operator, self.range(left), self.range(right))
            }
            Term::Below(..) | Term::Unwatched(_) => Range::new(0, 1),
            Term::Narrow(Narrowing { bits, is_signed }, _) if (1..64).contains(&bits) => {
                let low = if is_signed { -(1 << (bits - 1)) } else { 0 };
                Range::new(low, low + (1 << bits) - 1)
            }
            Term::Content(_) => Range { low: Range::WORD.low + 1, ..Range::WORD },
            Term::Register(Register::Top | Register::Depth)
            | Term::Field(_)
            | Term::Opaque(_)
            | Term::Narrow(..)
            | Term::Block { .. }
            | Term::Part { .. }
            | Term::Word(_)
            | Term::Holds(_) => Range::WORD,
        }
    }
}

/// Bounds checks rely on these, so any case that is not certain gives the range of all words.
fn range_of_binary(operator: Operator, left: Range, right: Range) -> Range {
    let is_checked =
        matches!(operator, Operator::CheckedAdd | Operator::CheckedSubtract | Operator::CheckedMultiply);
    match Range::exact(operator, left, right) {
        Some(exact) if exact.is_within(Range::WORD) => exact,
        Some(exact) if is_checked => {
            let clamp = |end: i128| end.clamp(Range::WORD.low, Range::WORD.high);
            Range::new(clamp(exact.low), clamp(exact.high))
        }
        _ if operator.is_comparison() => Range::new(0, 1),
        _ if operator == Operator::And && right.low >= 0 => Range::new(0, right.high),
        _ if matches!(operator, Operator::Remainder | Operator::UnsignedRemainder) && right.low > 0 => {
            Range::new(0, right.high - 1)
        }
        _ if operator == Operator::Divide && right.low > 0 => {
            Range::new(left.low.min(0).div_euclid(right.low), left.high.max(0) / right.low)
        }
        _ => Range::WORD,
    }
}
