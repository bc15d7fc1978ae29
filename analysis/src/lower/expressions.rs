//! Expressions and places: their types and widths.

use super::*;
use SyntaxKind as K;

/// What a place is, as far as that is known before running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape<'a> {
    Int,
    /// The sizes, if the rank is known.
    Array(Option<&'a [Option<u64>]>),
    /// Part of a parameter of any rank: a cell or a row.
    IntOrArray,
    Sparse,
    Stack,
}

impl Shape<'_> {
    pub(super) fn may_be_int(self) -> bool {
        matches!(self, Shape::Int | Shape::IntOrArray)
    }

    pub(super) fn may_be_array(self) -> bool {
        matches!(self, Shape::Array(_) | Shape::IntOrArray)
    }

    pub(super) fn noun(self) -> &'static str {
        match self {
            Shape::Int | Shape::IntOrArray => "an integer",
            Shape::Array(_) | Shape::Sparse => "an array",
            Shape::Stack => "a stack",
        }
    }
}

/// An expression, and whether it has a width of its own. One made of literals takes that of its context.
type Inferred = (Expr, bool);

impl Lowerer<'_> {
    /// An integer expression whose literals are of the width `context` unless a variable beside them differs.
    pub(super) fn expression(&mut self, node: Option<ast::Expr>, context: Width) -> Expr {
        let inferred = self.infer(node);
        settle(inferred, context)
    }

    pub(super) fn operand(&mut self, node: &ast::Expr, access: Access, context: Width) -> Operand {
        match as_place(node) {
            Some(place) => {
                self.place(&place, access).map_or(Operand::Value(invalid(node.range())), Operand::Place)
            }
            None => Operand::Value(self.expression(Some(node.clone()), context)),
        }
    }

    pub(super) fn place(&mut self, node: &ast::Place, access: Access) -> Option<Place> {
        let name = node.name()?;
        let indexed = node.range() != name.text_range();
        let variable = self.resolve_variable(&name, indexed, access);
        let indices = match indexed {
            true => node.indices().map(|index| self.expression(Some(index), self.ints)).collect(),
            false => Box::default(),
        };
        let place = Place { variable: variable?, indices, range: node.range() };
        // Empty brackets are a syntax error, which needs no type error beside it.
        (!indexed || !place.indices.is_empty() && self.check_indices(&place)).then_some(place)
    }

    /// A place that must be an integer.
    pub(super) fn cell(&mut self, node: &ast::Place, access: Access) -> Option<Place> {
        self.place(node, access).filter(|place| self.require(place, "an integer", |shape| shape.may_be_int()))
    }

    /// Reports a type error unless the place's shape is `acceptable`.
    pub(super) fn require(
        &mut self,
        place: &Place,
        wanted: &str,
        acceptable: impl Fn(Shape) -> bool,
    ) -> bool {
        let shape = self.shape(place);
        if !acceptable(shape) {
            let message =
                format!("{} is {}, but {wanted} is needed here", self.quote(place.range), shape.noun());
            self.type_error(place, message);
            return false;
        }
        true
    }

    fn type_error(&mut self, place: &Place, message: String) {
        let origin = if self.dialect == Dialect::Core { "first used here" } else { "declared here" };
        let error = Diagnostic::new(Code::TypeMismatch, place.range, message);
        self.report(error.with_related(self.variable(place.variable).range, origin));
    }

    pub(super) fn shape(&self, place: &Place) -> Shape<'_> {
        match (&self.variable(place.variable).ty, place.indices.len()) {
            (Type::Stack, _) => Shape::Stack,
            (Type::Sparse(_), 0) => Shape::Sparse,
            (Type::Array { any_rank: true, .. }, 0) => Shape::Array(None),
            (Type::Array { any_rank: true, .. }, _) => Shape::IntOrArray,
            (Type::Array { sizes, .. }, used) if used < sizes.len() => Shape::Array(Some(&sizes[used..])),
            _ => Shape::Int,
        }
    }

    pub(super) fn width(&self, place: &Place) -> Width {
        self.variable(place.variable).ty.width()
    }

    fn check_indices(&mut self, place: &Place) -> bool {
        let Variable { name, ty, .. } = self.variable(place.variable);
        let (rank, sizes): (usize, &[Option<u64>]) = match ty {
            Type::Array { any_rank: true, .. } => (usize::MAX, &[]),
            Type::Array { sizes, .. } => (sizes.len(), sizes),
            Type::Sparse(_) if place.indices.len() == 1 => return true,
            Type::Sparse(_) => {
                let message = "an array of several dimensions belongs to the extended dialect, and this file is in the core dialect";
                self.error(Code::OtherDialect, place.range, message);
                return false;
            }
            Type::Int(_) | Type::Stack => (0, &[]),
        };
        if place.indices.len() > rank {
            let message = match rank {
                0 => format!("`{name}` is {}, so it takes no index", self.shape(place).noun()),
                _ => format!(
                    "`{name}` takes {}, not {}",
                    checks::count(rank, "index", "indices"),
                    place.indices.len()
                ),
            };
            self.type_error(place, message);
            return false;
        }
        let mistake = place.indices.iter().enumerate().find_map(|(dimension, index)| {
            let (value, size) = (index.constant()?, sizes.get(dimension).copied().flatten());
            let valid = size.map_or("start at 0".to_owned(), |size| format!("run from 0 to {}", size - 1));
            let outside = value < Int::ZERO || size.is_some_and(|size| value >= Int::from(size as i64));
            let message = format!("index {} is outside `{name}`, whose indices {valid}", value.abbreviated());
            outside.then(|| Diagnostic::new(Code::IndexOutOfRange, index.range, message))
        });
        mistake.into_iter().for_each(|error| self.report(error));
        true
    }

    fn infer(&mut self, node: Option<ast::Expr>) -> Inferred {
        let Some(node) = node else { return (invalid(TextRange::default()), false) };
        let range = node.range();
        let (kind, width) = match &node {
            ast::Expr::Literal(literal) => (self.literal(literal, false), None),
            ast::Expr::Place(place) => match self.cell(place, Access::Read) {
                Some(place) => {
                    let width = self.width(&place);
                    (ExprKind::Load(place), Some(width))
                }
                None => (ExprKind::Invalid, None),
            },
            ast::Expr::Paren(paren) => return self.infer(paren.inner()),
            ast::Expr::Unary(unary) => self.unary(unary),
            ast::Expr::Binary(binary) => self.binary(binary),
            ast::Expr::Cast(cast) => {
                let keyword = cast.type_keyword();
                if keyword.as_ref().is_some_and(|keyword| keyword.kind() == K::StackKw) {
                    self.error(Code::TypeMismatch, range, "only integers can be cast");
                }
                let width = self.named_width(keyword);
                (ExprKind::Unary(Unary::Cast, Box::new(self.expression(cast.operand(), width))), Some(width))
            }
            ast::Expr::Query(query) => (self.query(query).unwrap_or(ExprKind::Invalid), None),
            ast::Expr::Array(_) => {
                self.error(
                    Code::TypeMismatch,
                    range,
                    "this is a list of cells, but an integer is needed here",
                );
                (ExprKind::Invalid, None)
            }
        };
        (Expr { kind, width: width.unwrap_or(Width::Unbounded), range }, width.is_some())
    }

    pub(super) fn named_width(&self, keyword: Option<SyntaxToken>) -> Width {
        keyword.and_then(|keyword| Width::of_keyword(keyword.kind())).unwrap_or(self.ints)
    }

    fn literal(&mut self, literal: &ast::Literal, negated: bool) -> ExprKind {
        let range = literal.range();
        let (code, problem) = match literal.kind() {
            K::TrueKw | K::FalseKw => return ExprKind::Constant((literal.kind() == K::TrueKw).into()),
            K::NilKw => (
                Code::TypeMismatch,
                "`nil` is a stack, but an integer is needed here; to test a stack, use `empty(s)`".to_owned(),
            ),
            K::String => (Code::TypeMismatch, "this is a string, but an integer is needed here".to_owned()),
            _ => match Int::parse(&self.source[range]) {
                Some(value) => {
                    if self.dialect == Dialect::Core
                        && value > Int::from(i64::from(i32::MAX) + i64::from(negated))
                    {
                        let message =
                            "the paper's grammar has only 32-bit literals; other tools may refuse this one";
                        self.error(Code::LiteralRange, range, message);
                    }
                    return ExprKind::Constant(value);
                }
                None => (
                    Code::SourceLimit,
                    format!("this number is past the limit of {} bits", limits::INTEGER_BITS),
                ),
            },
        };
        self.error(code, range, problem);
        ExprKind::Invalid
    }

    fn unary(&mut self, node: &ast::UnaryExpr) -> (ExprKind, Option<Width>) {
        let (operand, typed) = match node.operand() {
            Some(ast::Expr::Literal(literal)) => {
                let kind = self.literal(&literal, node.operator() == K::Minus);
                (Expr { kind, width: Width::Unbounded, range: literal.range() }, false)
            }
            other => self.infer(other),
        };
        let width = typed.then_some(operand.width);
        match node.operator() {
            K::Bang => (ExprKind::Unary(Unary::Not, Box::new(settle((operand, typed), self.ints))), None),
            K::Minus => (ExprKind::Unary(Unary::Negate, Box::new(operand)), width),
            K::Tilde => (ExprKind::Unary(Unary::Complement, Box::new(operand)), width),
            _ => (operand.kind, width),
        }
    }

    fn binary(&mut self, node: &ast::BinaryExpr) -> (ExprKind, Option<Width>) {
        let mut operands = node.operands();
        let (left, right) = (operands.next(), operands.next());
        self.check_grouping(node, [&left, &right]);
        let (left, right) = (self.infer(left), self.infer(right));
        let operator = self.binary_operator(node.operator());
        let widths = [&left, &right].map(|(operand, typed)| typed.then_some(operand.width));
        let shared = match widths {
            [Some(a), Some(b)] => Some(if a == b { a } else { Width::Unbounded }),
            [a, b] => a.or(b),
        };
        if matches!(operator, Binary::And | Binary::Or) {
            let operands = Box::new([settle(left, self.ints), settle(right, self.ints)]);
            let kind = if self.dialect == Dialect::Core { ExprKind::Binary } else { ExprKind::ShortCircuit };
            return (kind(operator, operands), None);
        }
        if operator.outcomes().is_some() {
            let width = shared.unwrap_or(self.ints);
            [&left, &right].into_iter().for_each(|side| self.check_compared_literal(side, width));
            return (ExprKind::Binary(operator, Box::new([settle(left, width), settle(right, width)])), None);
        }
        let (operands, width) = match shared {
            _ if counts(operator) => ([left.0, settle(right, Width::Unbounded)], widths[0]),
            Some(width) => ([settle(left, width), settle(right, width)], shared),
            None => ([left.0, right.0], None),
        };
        (ExprKind::Binary(operator, Box::new(operands)), width)
    }

    /// `x < 256` on a `u8` compares with 0, which is seldom meant.
    fn check_compared_literal(&mut self, (side, _): &Inferred, width: Width) {
        if let ExprKind::Constant(value) = &side.kind
            && width != self.ints
            && !value.fits(width)
        {
            let message =
                format!("this does not fit `{width}`, so it is compared as {}", value.clone().wrap(width));
            self.error(Code::LiteralRange, side.range, message);
        }
    }

    fn binary_operator(&self, token: SyntaxKind) -> Binary {
        match token {
            K::Plus => Binary::Add,
            K::Minus => Binary::Subtract,
            K::Star => Binary::Multiply,
            K::Slash => Binary::Divide,
            K::Percent => Binary::Remainder,
            K::StarStar => Binary::Power,
            K::StarSlash => Binary::FixedMultiply,
            K::Shl => Binary::ShiftLeft,
            K::Shr if self.dialect == Dialect::Classic => Binary::ShiftRightLogical,
            K::Shr => Binary::ShiftRight,
            K::Amp => Binary::BitAnd,
            K::Pipe => Binary::BitOr,
            K::Caret => Binary::Xor,
            K::AmpAmp => Binary::And,
            K::PipePipe => Binary::Or,
            K::NotEq => Binary::NotEqual,
            K::Less => Binary::Less,
            K::LessEq => Binary::LessOrEqual,
            K::Greater => Binary::Greater,
            K::GreaterEq => Binary::GreaterOrEqual,
            _ => Binary::Equal,
        }
    }

    fn query(&mut self, node: &ast::QueryExpr) -> Option<ExprKind> {
        let query = match node.keyword() {
            K::TopKw => Query::Top,
            K::EmptyKw => Query::Empty,
            _ => Query::Size,
        };
        // Outside the extended dialect, the parser has said why this cannot be.
        let operand = node.operand().filter(|_| self.dialect == Dialect::Extended)?;
        let place = match query {
            Query::Size => {
                self.place_of(&operand, Access::Read, "an array or a stack", |shape| shape != Shape::Int)
            }
            _ => self.place_of(&operand, Access::Read, "a stack", |shape| shape == Shape::Stack),
        };
        Some(ExprKind::Query(query, place?))
    }

    /// An expression that must be a place of an `acceptable` shape.
    pub(super) fn place_of(
        &mut self,
        node: &ast::Expr,
        access: Access,
        wanted: &str,
        acceptable: impl Fn(Shape) -> bool,
    ) -> Option<Place> {
        let Some(place) = as_place(node) else {
            self.resolve_quietly(node.syntax());
            self.error(
                Code::TypeMismatch,
                node.range(),
                format!("this is a value, but {wanted} is needed here"),
            );
            return None;
        };
        self.place(&place, access).filter(|place| self.require(place, wanted, acceptable))
    }
}

pub(super) fn as_place(node: &ast::Expr) -> Option<ast::Place> {
    match node {
        ast::Expr::Place(place) => Some(place.clone()),
        ast::Expr::Paren(paren) => as_place(&paren.inner()?),
        _ => None,
    }
}

pub(super) fn is_nil(node: &ast::Expr) -> bool {
    matches!(node, ast::Expr::Literal(literal) if literal.kind() == K::NilKw)
}

fn invalid(range: TextRange) -> Expr {
    Expr { kind: ExprKind::Invalid, width: Width::Unbounded, range }
}

/// Whether the right operand is a count, and no value of the result's width.
fn counts(operator: Binary) -> bool {
    matches!(operator, Binary::Power | Binary::ShiftLeft | Binary::ShiftRight | Binary::ShiftRightLogical)
}

fn settle((mut expression, typed): Inferred, width: Width) -> Expr {
    if !typed && width != Width::Unbounded {
        give_width(&mut expression, width);
    }
    expression
}

fn give_width(expression: &mut Expr, width: Width) {
    expression.width = width;
    match &mut expression.kind {
        ExprKind::Constant(value) => *value = value.clone().wrap(width),
        ExprKind::Unary(Unary::Negate | Unary::Complement, operand) => give_width(operand, width),
        ExprKind::Binary(operator, operands) if counts(*operator) => give_width(&mut operands[0], width),
        ExprKind::Binary(Binary::And | Binary::Or, _) => {}
        ExprKind::Binary(operator, operands) if operator.outcomes().is_none() => {
            operands.iter_mut().for_each(|operand| give_width(operand, width));
        }
        _ => {}
    }
}
