//! What a block does, with its names resolved and its widths settled.

use crate::expression::{Reading, Visitor};
use crate::{Binary, Expr, Place, ProcedureId, RecordPlace, VariableId};
use janus_syntax::TextRange;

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
    /// The rows or cells of an array, or the entries of a stack with its top first.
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
    /// The same for a struct, or an array of them.
    NamedRecord(RecordPlace),
    /// The characters of an array, up to its first zero.
    Characters(Place),
    /// `true` or `false`
    Truth(Expr),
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

/// An expression or a place that an action or a declaration has directly, by what is done with it.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Evaluated(&'a Expr),
    /// Copied or printed. It may be a whole array or stack.
    Read(&'a Place),
    Changed(&'a Place),
    /// Given to a callee, which may read or change it.
    Passed(&'a Place),
}

impl<'a> Part<'a> {
    fn visit_reads(self, visitor: Visitor<'a, '_>) {
        match self {
            Part::Evaluated(value) => value.visit_reads(Reading::Always, visitor),
            Part::Read(place) => {
                visitor(place, Reading::Always);
                place.visit_index_reads(Reading::Always, visitor);
            }
            Part::Changed(place) | Part::Passed(place) => place.visit_index_reads(Reading::Always, visitor),
        }
    }
}

impl Action {
    /// All that the checks know of what an action reads and changes comes from here and from `targets`.
    pub(crate) fn visit_parts<'a>(&'a self, visit: &mut impl FnMut(Part<'a>)) {
        for target in self.targets() {
            visit(Part::Changed(target));
        }
        match self {
            Action::Condition(value)
            | Action::Assert(value)
            | Action::Update { value, .. }
            | Action::Push { item: Operand::Value(value), .. } => visit(Part::Evaluated(value)),
            Action::Local(declaration) | Action::Restored(declaration) => declaration.visit_parts(visit),
            Action::Call { arguments, .. } => {
                for argument in arguments {
                    match argument {
                        Argument::Reference(place) => visit(Part::Passed(place)),
                        Argument::Temporary(declaration) => declaration.visit_parts(visit),
                    }
                }
            }
            Action::Print(pieces) => {
                for piece in pieces {
                    match piece {
                        Piece::Text(_) => {}
                        Piece::Value(Operand::Value(value)) | Piece::Truth(value) => {
                            visit(Part::Evaluated(value))
                        }
                        Piece::Value(Operand::Place(place))
                        | Piece::Named(place)
                        | Piece::Characters(place) => visit(Part::Read(place)),
                        Piece::NamedRecord(record) => {
                            for leaf in &record.leaves {
                                visit(Part::Read(leaf));
                            }
                        }
                    }
                }
            }
            Action::Skip
            | Action::Swap(..)
            | Action::Push { item: Operand::Place(_), .. }
            | Action::Read(_)
            | Action::Fail(_)
            | Action::Undefined(_)
            | Action::Invalid => {}
        }
    }

    /// The places that the action itself changes; a callee may change more.
    pub(crate) fn targets(&self) -> impl Iterator<Item = &Place> {
        let targets = match self {
            Action::Update { target, .. } | Action::Read(target) => [Some(target), None],
            Action::Swap(a, b) | Action::Push { item: Operand::Place(a), stack: b } => [Some(a), Some(b)],
            Action::Push { item: Operand::Value(_), stack } => [Some(stack), None],
            Action::Skip
            | Action::Condition(_)
            | Action::Call { .. }
            | Action::Local(_)
            | Action::Assert(_)
            | Action::Restored(_)
            | Action::Fail(_)
            | Action::Print(_)
            | Action::Undefined(_)
            | Action::Invalid => [None, None],
        };
        targets.into_iter().flatten()
    }

    /// Visits what the action's expressions and indices read; not its targets, nor its reference arguments.
    pub(crate) fn visit_reads<'a>(&'a self, visitor: Visitor<'a, '_>) {
        self.visit_parts(&mut |part| part.visit_reads(visitor));
    }

    /// Every place that the action names, in order of position.
    pub fn places(&self) -> Vec<&Place> {
        let mut places = Vec::new();
        self.visit_parts(&mut |part| {
            if let Part::Changed(place) | Part::Passed(place) = part {
                places.push(place);
            }
            part.visit_reads(&mut |place, _| places.push(place));
        });
        places.sort_by_key(|place| place.range.start());
        places
    }

    pub(crate) fn as_call(&self) -> Option<(ProcedureId, &[Argument])> {
        let Action::Call { callee, arguments } = self else { return None };
        Some((*callee, arguments))
    }
}

impl Declaration {
    pub(crate) fn visit_parts<'a>(&'a self, visit: &mut impl FnMut(Part<'a>)) {
        for size in self.sizes.iter().flatten() {
            visit(Part::Evaluated(size));
        }
        self.value.visit_parts(visit);
    }

    pub(crate) fn visit_reads<'a>(&'a self, visitor: Visitor<'a, '_>) {
        self.visit_parts(&mut |part| part.visit_reads(visitor));
    }
}

impl Initialiser {
    fn visit_parts<'a>(&'a self, visit: &mut impl FnMut(Part<'a>)) {
        match self {
            Initialiser::Zero => {}
            Initialiser::Value(value) => visit(Part::Evaluated(value)),
            Initialiser::Cells(cells) => {
                for cell in cells {
                    cell.visit_parts(visit);
                }
            }
            Initialiser::Copy(place) => visit(Part::Read(place)),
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

impl Argument {
    pub(crate) fn reference(&self) -> Option<&Place> {
        match self {
            Argument::Reference(place) => Some(place),
            Argument::Temporary(_) => None,
        }
    }
}
