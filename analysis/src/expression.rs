//! Expressions and places, with their names resolved and their widths settled.

use crate::{Binary, Int, StructId, Unary, VariableId};
use janus_syntax::{TextRange, Width};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// The result is wrapped to this width.
    pub width: Width,
    pub range: TextRange,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Constant(Int),
    Load(Place),
    Query(Query, Place),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<[Expr; 2]>),
    /// `&&` or `||` that evaluates its right side only if the left does not decide.
    ShortCircuit(Binary, Box<[Expr; 2]>),
    /// Has an error, so is never evaluated.
    Invalid,
    /// `c ? a : b`, which evaluates just one of `a` and `b`. Both are values of the expression's width.
    Choose(Box<[Expr; 3]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    Top,
    Empty,
    Size,
}

/// A variable, a cell or a row.
#[derive(Clone, Debug)]
pub struct Place {
    pub variable: VariableId,
    pub indices: Box<[Expr]>,
    pub range: TextRange,
}

/// A struct, or an array of structs, as the places of its leaves. They all have the same indices and range.
#[derive(Clone, Debug)]
pub struct RecordPlace {
    pub structure: StructId,
    /// The dimensions that it has itself, before those of its fields.
    pub sizes: Box<[Option<u64>]>,
    pub leaves: Vec<Place>,
    /// How many fields have been selected on the way to it.
    pub depth: usize,
    pub range: TextRange,
}

/// How surely, and how much of, a place is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    Always,
    /// On the right of a short-circuit operator, or on one side of `? :`.
    Maybe,
    /// By `size`, which for an array looks at no cell.
    Size,
}

pub(crate) type Visitor<'a, 'v> = &'v mut dyn FnMut(&'a Place, Reading);

impl Expr {
    /// The value, if the expression reads no variable and does not fault. Large powers are left to the run.
    pub fn constant(&self) -> Option<Int> {
        self.constant_given(&|_| None)
    }

    /// The same, where `known` gives the values of some places.
    pub(crate) fn constant_given(&self, known: &dyn Fn(&Place) -> Option<Int>) -> Option<Int> {
        const CHEAP_BITS: u64 = 256;
        const CHEAP_COUNT_BITS: u64 = 8;
        match &self.kind {
            ExprKind::Constant(value) => Some(value.clone()),
            ExprKind::Load(place) => known(place),
            ExprKind::Unary(operator, operand) => {
                operator.apply(operand.constant_given(known)?, self.width).ok()
            }
            ExprKind::Binary(operator, operands) | ExprKind::ShortCircuit(operator, operands) => {
                let right = operands[1].constant_given(known)?;
                let left = operands[0].constant_given(known)?;
                let grows = matches!(operator, Binary::Power | Binary::ShiftLeft);
                let most_right_bits = if grows { CHEAP_COUNT_BITS } else { CHEAP_BITS };
                if left.bits() > CHEAP_BITS || right.bits() > most_right_bits {
                    return None;
                }
                operator.apply(&left, &right, self.width).ok()
            }
            ExprKind::Choose(parts) => {
                let [condition, if_true, if_false] = &**parts;
                let chosen = if condition.constant_given(known)?.is_zero() { if_false } else { if_true };
                chosen.constant_given(known)
            }
            ExprKind::Query(..) | ExprKind::Invalid => None,
        }
    }

    /// The operator and the operands, however they are evaluated.
    pub(crate) fn as_binary(&self) -> Option<(Binary, &[Expr; 2])> {
        match &self.kind {
            ExprKind::Binary(operator, operands) | ExprKind::ShortCircuit(operator, operands) => {
                Some((*operator, operands))
            }
            ExprKind::Constant(_)
            | ExprKind::Load(_)
            | ExprKind::Query(..)
            | ExprKind::Unary(..)
            | ExprKind::Choose(_)
            | ExprKind::Invalid => None,
        }
    }

    /// Whether the two have the same value in every store.
    pub(crate) fn same(&self, other: &Expr) -> bool {
        let same_width = self.width == other.width;
        match &self.kind {
            ExprKind::Constant(own) => matches!(&other.kind, ExprKind::Constant(value) if own == value),
            ExprKind::Load(own) => matches!(&other.kind, ExprKind::Load(place) if own.same(place)),
            ExprKind::Query(own_query, own) => {
                let ExprKind::Query(query, place) = &other.kind else { return false };
                same_width && own_query == query && own.same(place)
            }
            ExprKind::Unary(own_operator, own) => {
                let ExprKind::Unary(operator, operand) = &other.kind else { return false };
                same_width && own_operator == operator && own.same(operand)
            }
            ExprKind::Binary(own_operator, own) | ExprKind::ShortCircuit(own_operator, own) => {
                let Some((operator, [left, right])) = other.as_binary() else { return false };
                same_width && *own_operator == operator && own[0].same(left) && own[1].same(right)
            }
            ExprKind::Choose(own) => {
                let ExprKind::Choose(parts) = &other.kind else { return false };
                own.iter().zip(&**parts).all(|(own, part)| own.same(part))
            }
            ExprKind::Invalid => false,
        }
    }

    /// Visits each place that the expression reads. `reading` says how surely it is itself evaluated.
    pub(crate) fn visit_reads<'a>(&'a self, reading: Reading, visitor: Visitor<'a, '_>) {
        match &self.kind {
            ExprKind::Constant(_) | ExprKind::Invalid => {}
            ExprKind::Query(Query::Size, place) => {
                visitor(place, Reading::Size);
                place.visit_index_reads(reading, visitor);
            }
            ExprKind::Load(place) | ExprKind::Query(Query::Top | Query::Empty, place) => {
                visitor(place, reading);
                place.visit_index_reads(reading, visitor);
            }
            ExprKind::Unary(_, operand) => operand.visit_reads(reading, visitor),
            ExprKind::Binary(_, operands) => {
                operands[0].visit_reads(reading, visitor);
                operands[1].visit_reads(reading, visitor);
            }
            ExprKind::ShortCircuit(_, operands) => {
                operands[0].visit_reads(reading, visitor);
                operands[1].visit_reads(Reading::Maybe, visitor);
            }
            ExprKind::Choose(parts) => {
                parts[0].visit_reads(reading, visitor);
                parts[1].visit_reads(Reading::Maybe, visitor);
                parts[2].visit_reads(Reading::Maybe, visitor);
            }
        }
    }

    /// The expressions directly within this one.
    pub(crate) fn children(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Constant(_) | ExprKind::Invalid => &[],
            ExprKind::Load(place) | ExprKind::Query(_, place) => &place.indices,
            ExprKind::Unary(_, operand) => std::slice::from_ref(operand),
            ExprKind::Binary(_, operands) | ExprKind::ShortCircuit(_, operands) => &operands[..],
            ExprKind::Choose(parts) => &parts[..],
        }
    }
}

impl Place {
    /// A variable without indices.
    pub(crate) fn whole(variable: VariableId, range: TextRange) -> Place {
        Place { variable, indices: Box::default(), range }
    }

    /// Whether the two are one place in every store.
    pub(crate) fn same(&self, other: &Place) -> bool {
        let same_index = |(a, b): (&Expr, &Expr)| {
            a.same(b) || a.constant().is_some_and(|index| b.constant() == Some(index))
        };
        self.variable == other.variable
            && self.indices.len() == other.indices.len()
            && self.indices.iter().zip(&other.indices).all(same_index)
    }

    pub(crate) fn constant_indices(&self) -> Option<Vec<Int>> {
        self.indices.iter().map(Expr::constant).collect()
    }

    /// The variables that its indices read.
    pub fn index_variables(&self) -> Vec<VariableId> {
        let mut variables = Vec::new();
        self.visit_index_reads(Reading::Always, &mut |place, _| variables.push(place.variable));
        variables
    }

    pub(crate) fn visit_index_reads<'a>(&'a self, reading: Reading, visitor: Visitor<'a, '_>) {
        for index in &self.indices {
            index.visit_reads(reading, visitor);
        }
    }
}
