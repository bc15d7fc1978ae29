//! The expressions of clauses: those of the program, with `zero`, `old` and `forall` among them.

use janus_analysis::{Binary, Expr, ExprKind, Int, Place, Query, Unary, VariableId};
use janus_syntax::{TextRange, Width};

/// As in an [`Expr`], the result of an operator or a query is wrapped to `width`, and that of a leaf is not.
#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub width: Width,
    pub range: TextRange,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Constant(Int),
    /// The variable of a `forall`. The outermost `forall` of a clause has the number 0.
    Counter(usize),
    Load(Path),
    Query(Query, Path),
    /// 1 if the integer or each cell of the array is zero, or the stack is empty. Otherwise 0.
    Zero(Path),
    Unary(Unary, Box<Term>),
    Binary(Binary, Box<[Term; 2]>),
    /// `&&` or `||` that evaluates its right side only if the left does not decide.
    ShortCircuit(Binary, Box<[Term; 2]>),
    /// `c ? a : b`, which evaluates one side.
    Choice(Box<[Term; 3]>),
    Forall(Box<Forall>),
}

/// `forall k in low..high: body` is 1 or 0. It tries each `k` in turn, and stops at the first false body.
#[derive(Clone, Debug)]
pub struct Forall {
    pub counter: usize,
    pub low: Term,
    /// Left out.
    pub high: Term,
    pub body: Term,
}

/// A variable, a cell or a row. `old(a[i])` has `Old` in the paths of both `a` and `i`.
#[derive(Clone, Debug)]
pub struct Path {
    pub variable: VariableId,
    pub time: Time,
    pub indices: Box<[Term]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Time {
    Now,
    /// When the procedure started.
    Old,
}

impl Term {
    /// An expression of the program. Nothing if it has an error.
    pub fn of(expression: &Expr) -> Option<Term> {
        let both = |[left, right]: &[Expr; 2]| Some(Box::new([Term::of(left)?, Term::of(right)?]));
        let kind = match &expression.kind {
            ExprKind::Constant(value) => TermKind::Constant(value.clone()),
            ExprKind::Load(place) => TermKind::Load(Path::of(place)?),
            ExprKind::Query(query, place) => TermKind::Query(*query, Path::of(place)?),
            ExprKind::Unary(operator, operand) => TermKind::Unary(*operator, Box::new(Term::of(operand)?)),
            ExprKind::Binary(operator, operands) => TermKind::Binary(*operator, both(operands)?),
            ExprKind::ShortCircuit(operator, operands) => TermKind::ShortCircuit(*operator, both(operands)?),
            ExprKind::Choose(operands) => {
                let [condition, first, second] = &**operands;
                TermKind::Choice(Box::new([Term::of(condition)?, Term::of(first)?, Term::of(second)?]))
            }
            ExprKind::Invalid => return None,
        };
        Some(Term { kind, width: expression.width, range: expression.range })
    }

    /// The terms that `&&` joins at the top of this one, from left to right.
    pub fn conjuncts(&self) -> Vec<&Term> {
        let Some((Binary::And, [left, right])) = self.as_binary() else { return vec![self] };
        [left.conjuncts(), right.conjuncts()].concat()
    }

    /// The operator and the operands, however they are evaluated.
    pub fn as_binary(&self) -> Option<(Binary, &[Term; 2])> {
        if let TermKind::Binary(operator, operands) | TermKind::ShortCircuit(operator, operands) = &self.kind
        {
            return Some((*operator, operands));
        }
        None
    }

    /// The place that this term itself looks at.
    pub fn path(&self) -> Option<&Path> {
        if let TermKind::Load(path) | TermKind::Query(_, path) | TermKind::Zero(path) = &self.kind {
            return Some(path);
        }
        None
    }

    pub fn children(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Constant(_) | TermKind::Counter(_) => Vec::new(),
            TermKind::Load(path) | TermKind::Query(_, path) | TermKind::Zero(path) => {
                path.indices.iter().collect()
            }
            TermKind::Unary(_, operand) => vec![operand],
            TermKind::Binary(_, operands) | TermKind::ShortCircuit(_, operands) => operands.iter().collect(),
            TermKind::Choice(operands) => operands.iter().collect(),
            TermKind::Forall(forall) => vec![&forall.low, &forall.high, &forall.body],
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.kind {
            TermKind::Constant(_) | TermKind::Counter(_) => Vec::new(),
            TermKind::Load(path) | TermKind::Query(_, path) | TermKind::Zero(path) => {
                path.indices.iter_mut().collect()
            }
            TermKind::Unary(_, operand) => vec![operand],
            TermKind::Binary(_, operands) | TermKind::ShortCircuit(_, operands) => {
                operands.iter_mut().collect()
            }
            TermKind::Choice(operands) => operands.iter_mut().collect(),
            TermKind::Forall(forall) => vec![&mut forall.low, &mut forall.high, &mut forall.body],
        }
    }

    /// Visits this term and then all within it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Term)) {
        visitor(self);
        for child in self.children() {
            child.visit(visitor);
        }
    }

    /// Every place that the term looks at.
    pub fn paths(&self) -> Vec<&Path> {
        let mut paths = Vec::new();
        self.visit(&mut |term| paths.extend(term.path()));
        paths
    }
}

impl Path {
    pub fn of(place: &Place) -> Option<Path> {
        let indices = place.indices.iter().map(Term::of).collect::<Option<_>>()?;
        Some(Path { variable: place.variable, time: Time::Now, indices })
    }
}
