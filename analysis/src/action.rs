//! What a block does, with its names resolved and its widths settled.

use crate::{Binary, Int, ProcedureId, Unary, VariableId};
use janus_syntax::{TextRange, Width};

/// A statement and its inverse are one action; [`crate::Block::reversed`] says which of the two runs.
#[derive(Debug)]
pub enum Action {
    /// `skip`, `start` and `stop`.
    Skip,
    /// A test or an assertion of an `if` or a loop.
    Condition(Expr),
    Update {
        target: Place,
        operator: Update,
        value: Expr,
    },
    Swap(Place, Place),
    /// Reversed, `uncall`.
    Call {
        callee: ProcedureId,
        arguments: Vec<Argument>,
    },
    /// Reversed, `delocal`.
    Local(Declaration),
    /// Reversed, `pop`.
    Push {
        item: Operand,
        stack: Place,
    },
    /// Reversed, the exchange with the tape's previous cell.
    Read(Place),
    Assert(Expr),
    /// An `ancilla` of `main` has its declared value again.
    Restored(Declaration),
    Fail(String),
    Print(Vec<Piece>),
    /// A call of a procedure that does not exist, with the range of its name. It faults if it is reached.
    Undefined(TextRange),
    /// Has an error, so never runs.
    Invalid,
}

/// Reversed, `Add` subtracts and `Multiply` divides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    Add,
    Xor,
    Multiply,
}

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

/// A place of any type, or else an integer expression.
#[derive(Clone, Debug)]
pub enum Operand {
    Place(Place),
    Value(Expr),
}

#[derive(Debug)]
pub enum Argument {
    Reference(Place),
    /// A local of the caller that lives as long as the call.
    Temporary(Declaration),
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub variable: VariableId,
    /// One entry a dimension; a missing size comes from the value.
    pub sizes: Vec<Option<Expr>>,
    pub value: Initialiser,
}

#[derive(Clone, Debug)]
pub enum Initialiser {
    /// All zeros, or the empty stack.
    Zero,
    Value(Expr),
    Cells(Vec<Initialiser>),
    /// A copy of an array or a stack.
    Copy(Place),
}

#[derive(Debug)]
pub enum Piece {
    Text(String),
    Value(Operand),
    /// `name = value`, as `show` prints it.
    Named(Place),
}

impl Update {
    pub fn operator(self, reversed: bool) -> Binary {
        match (self, reversed) {
            (Update::Add, false) => Binary::Add,
            (Update::Add, true) => Binary::Subtract,
            (Update::Xor, _) => Binary::Xor,
            (Update::Multiply, false) => Binary::Multiply,
            (Update::Multiply, true) => Binary::Divide,
        }
    }
}

/// How surely, and how much of, a place is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    Always,
    /// On the right of a short-circuit operator.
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

    pub(crate) fn constant_given(&self, known: &dyn Fn(&Place) -> Option<Int>) -> Option<Int> {
        const CHEAP_BITS: u64 = 256;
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
                let cheap = left.bits() <= CHEAP_BITS && right.bits() <= if grows { 8 } else { CHEAP_BITS };
                cheap.then(|| operator.apply(&left, &right, self.width).ok())?
            }
            ExprKind::Query(..) | ExprKind::Invalid => None,
        }
    }

    /// Whether the two have the same value in every store.
    pub(crate) fn same(&self, other: &Expr) -> bool {
        use ExprKind::*;
        match (&self.kind, &other.kind) {
            (Constant(a), Constant(b)) => a == b,
            (Load(a), Load(b)) => a.same(b),
            _ if self.width != other.width => false,
            (Query(p, a), Query(q, b)) => p == q && a.same(b),
            (Unary(p, a), Unary(q, b)) => p == q && a.same(b),
            (Binary(p, a), Binary(q, b)) | (ShortCircuit(p, a), ShortCircuit(q, b)) => {
                p == q && a[0].same(&b[0]) && a[1].same(&b[1])
            }
            _ => false,
        }
    }

    pub(crate) fn visit<'a>(&'a self, reading: Reading, visitor: Visitor<'a, '_>) {
        match &self.kind {
            ExprKind::Constant(_) | ExprKind::Invalid => {}
            ExprKind::Load(place) | ExprKind::Query(_, place) => {
                visitor(
                    place,
                    if matches!(self.kind, ExprKind::Query(Query::Size, _)) {
                        Reading::Size
                    } else {
                        reading
                    },
                );
                place.visit_indices(reading, visitor);
            }
            ExprKind::Unary(_, operand) => operand.visit(reading, visitor),
            ExprKind::Binary(_, operands) => {
                operands.iter().for_each(|operand| operand.visit(reading, visitor))
            }
            ExprKind::ShortCircuit(_, operands) => {
                operands[0].visit(reading, visitor);
                operands[1].visit(Reading::Maybe, visitor);
            }
        }
    }
}

impl Place {
    pub(crate) fn same(&self, other: &Place) -> bool {
        self.variable == other.variable
            && self.indices.len() == other.indices.len()
            && self
                .indices
                .iter()
                .zip(&other.indices)
                .all(|(a, b)| a.same(b) || a.constant().is_some_and(|index| b.constant() == Some(index)))
    }

    /// The variables that its indices read.
    pub fn index_variables(&self) -> Vec<VariableId> {
        let mut variables = Vec::new();
        self.visit_indices(Reading::Always, &mut |place, _| variables.push(place.variable));
        variables
    }

    fn visit_indices<'a>(&'a self, reading: Reading, visitor: Visitor<'a, '_>) {
        self.indices.iter().for_each(|index| index.visit(reading, visitor));
    }

    fn visit<'a>(&'a self, visitor: Visitor<'a, '_>) {
        visitor(self, Reading::Always);
        self.visit_indices(Reading::Always, visitor);
    }
}

impl Declaration {
    pub(crate) fn visit<'a>(&'a self, visitor: Visitor<'a, '_>) {
        self.sizes.iter().flatten().for_each(|size| size.visit(Reading::Always, visitor));
        self.value.visit(visitor);
    }
}

impl Initialiser {
    fn visit<'a>(&'a self, visitor: Visitor<'a, '_>) {
        match self {
            Initialiser::Zero => {}
            Initialiser::Value(value) => value.visit(Reading::Always, visitor),
            Initialiser::Cells(cells) => cells.iter().for_each(|cell| cell.visit(visitor)),
            Initialiser::Copy(place) => place.visit(visitor),
        }
    }

    /// The length of the longest list at each depth of braces.
    pub fn extent(&self) -> Vec<u64> {
        let Initialiser::Cells(cells) = self else { return Vec::new() };
        let mut extent = vec![cells.len() as u64];
        for (depth, length) in cells.iter().flat_map(|cell| (1..).zip(cell.extent())) {
            extent.resize(extent.len().max(depth + 1), 0);
            extent[depth] = length.max(extent[depth]);
        }
        extent
    }
}

impl Action {
    /// The places that the action itself changes; a callee may change more.
    pub(crate) fn targets(&self) -> impl Iterator<Item = &Place> {
        let targets = match self {
            Action::Update { target, .. } | Action::Read(target) => [Some(target), None],
            Action::Swap(a, b) | Action::Push { item: Operand::Place(a), stack: b } => [Some(a), Some(b)],
            Action::Push { stack, .. } => [Some(stack), None],
            _ => [None, None],
        };
        targets.into_iter().flatten()
    }

    /// Visits what the action's expressions and indices read; not its targets, nor its reference arguments.
    pub(crate) fn visit_reads<'a>(&'a self, visitor: Visitor<'a, '_>) {
        self.targets().for_each(|target| target.visit_indices(Reading::Always, visitor));
        match self {
            Action::Condition(value)
            | Action::Assert(value)
            | Action::Update { value, .. }
            | Action::Push { item: Operand::Value(value), .. } => value.visit(Reading::Always, visitor),
            Action::Local(declaration) | Action::Restored(declaration) => declaration.visit(visitor),
            Action::Call { arguments, .. } => arguments.iter().for_each(|argument| match argument {
                Argument::Reference(place) => place.visit_indices(Reading::Always, visitor),
                Argument::Temporary(declaration) => declaration.visit(visitor),
            }),
            Action::Print(pieces) => pieces.iter().for_each(|piece| match piece {
                Piece::Text(_) => {}
                Piece::Value(Operand::Value(value)) => value.visit(Reading::Always, visitor),
                Piece::Value(Operand::Place(place)) | Piece::Named(place) => place.visit(visitor),
            }),
            _ => {}
        }
    }

    /// Every place that the action names, in order of position.
    pub fn places(&self) -> Vec<&Place> {
        let mut places: Vec<&Place> = self.targets().collect();
        self.visit_reads(&mut |place, _| places.push(place));
        if let Action::Call { arguments, .. } = self {
            places.extend(arguments.iter().filter_map(Argument::reference));
        }
        places.sort_by_key(|place| place.range.start());
        places
    }
}

impl Argument {
    pub(crate) fn reference(&self) -> Option<&Place> {
        match self {
            Argument::Reference(place) => Some(place),
            Argument::Temporary(_) => None,
        }
    }
}
