//! Integer expressions.

use super::fields::Resolved;
use super::places::Shape;
use super::widths::{Inferred, shared_width};
use super::{ComparedLiteral, Inspected, Lowerer};
use crate::operators::Family;
use crate::{Access, Binary, Element, Expr, ExprKind, Int, Operand, Query, Unary, limits};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Dialect, SyntaxKind as K, TextRange, Width};

/// What an expression does, and its width if it has one of its own.
type Meaning = (ExprKind, Option<Width>);

impl Lowerer<'_> {
    /// An integer expression whose literals are of the width `context` unless a variable beside them differs.
    pub(super) fn expression(&mut self, node: Option<ast::Expr>, context: Width) -> Expr {
        self.infer(node).settle(context)
    }

    /// Something that is read: a place of any type, or else an integer expression.
    pub(super) fn operand(&mut self, node: &ast::Expr) -> Operand {
        let Some(place) = self.as_place(node) else {
            return Operand::Value(self.expression(Some(node.clone()), self.ints));
        };
        match self.place(&place, Access::Read) {
            Some(place) => Operand::Place(place),
            None => Operand::Value(Inferred::invalid(node.range()).unsettled()),
        }
    }

    /// The same, or a whole struct.
    pub(super) fn inspected(&mut self, node: &ast::Expr) -> Inspected {
        let Some(place) = self.as_place(node) else { return Inspected::Operand(self.operand(node)) };
        match self.resolve(&place, Access::Read) {
            Some(Resolved::Plain(place)) => Inspected::Operand(Operand::Place(place)),
            Some(Resolved::Record(record)) => Inspected::Record(record),
            None => Inspected::Operand(Operand::Value(Inferred::invalid(node.range()).unsettled())),
        }
    }

    fn infer(&mut self, node: Option<ast::Expr>) -> Inferred {
        let Some(node) = node else { return Inferred::invalid(TextRange::default()) };
        let range = node.range();
        let meaning = match &node {
            ast::Expr::Literal(literal) => self.literal(literal),
            ast::Expr::Place(place) => match self.define_named(&node) {
                Some(id) => self.defined_value(id, &node).map(|value| (ExprKind::Constant(value), None)),
                None => self.load(place),
            },
            ast::Expr::Conditional(conditional) => Some(self.conditional(conditional)),
            ast::Expr::Paren(paren) => return self.infer(paren.inner()),
            ast::Expr::Unary(unary) => self.unary(unary),
            ast::Expr::Binary(binary) => self.binary(binary),
            ast::Expr::Cast(cast) => Some(self.cast(cast)),
            ast::Expr::Query(query) => self.query(query),
            ast::Expr::Array(_) => {
                self.error(
                    Code::TypeMismatch,
                    range,
                    "this is a list of cells, but an integer is needed here",
                );
                None
            }
        };
        match meaning {
            Some((kind, own_width)) => Inferred { kind, own_width, range },
            None => Inferred::invalid(range),
        }
    }

    fn literal(&mut self, literal: &ast::Literal) -> Option<Meaning> {
        let range = literal.range();
        let constant = |value: Int| Some((ExprKind::Constant(value), None));
        let (code, problem) = match literal.kind() {
            K::TrueKw => return constant(true.into()),
            K::FalseKw => return constant(false.into()),
            K::Character => return constant(i64::from(*literal.codes()?.first()?).into()),
            K::NilKw => (
                Code::TypeMismatch,
                "`nil` is a stack, but an integer is needed here; to test a stack, use `empty(s)`".to_owned(),
            ),
            K::String => (Code::TypeMismatch, "this is a string, but an integer is needed here".to_owned()),
            K::Number => match Int::parse(&self.source[range]) {
                Some(value) => {
                    if value.bits() > 31 {
                        self.notes.long_literals.push(literal.clone());
                    }
                    return constant(value);
                }
                None => (
                    Code::SourceLimit,
                    format!("this number is past the limit of {} bits", limits::INTEGER_BITS),
                ),
            },
            other => return self.unknown_token(other, range),
        };
        self.error(code, range, problem);
        None
    }

    fn load(&mut self, node: &ast::Place) -> Option<Meaning> {
        let place = self.cell(node, Access::Read)?;
        let width = self.width(&place);
        let is_char = self.definitions.elements.get(&place.variable) == Some(&Element::Char);
        if is_char || width == Width::BOOL {
            return Some(self.widened(Expr { kind: ExprKind::Load(place), width, range: node.range() }));
        }
        Some((ExprKind::Load(place), Some(width)))
    }

    /// A `char` or a `bool` is an `int` in an expression, so that a sum of them does not wrap.
    fn widened(&self, value: Expr) -> Meaning {
        (ExprKind::Unary(Unary::Cast, Box::new(value)), Some(self.ints))
    }

    fn conditional(&mut self, node: &ast::ConditionalExpr) -> Meaning {
        let mut parts = node.parts();
        let condition = self.expression(parts.next(), self.ints);
        let (if_true, if_false) = (self.infer(parts.next()), self.infer(parts.next()));
        // Neither side is wrapped to the other's width.
        let width = match (if_true.own_width, if_false.own_width) {
            (first, second) if first == second => first,
            (Some(own), None) | (None, Some(own)) if own == self.ints => Some(own),
            _ => Some(Width::Unbounded),
        };
        let [if_true, if_false] =
            [if_true, if_false].map(|side| side.settle(width.unwrap_or(Width::Unbounded)));
        (ExprKind::Choose(Box::new([condition, if_true, if_false])), width)
    }

    fn cast(&mut self, node: &ast::CastExpr) -> Meaning {
        let ty = self.named_type(node.type_keyword().as_ref());
        if matches!(ty.element, Element::Stack | Element::Struct(_)) || !ty.sizes.is_empty() {
            self.error(Code::TypeMismatch, node.range(), "only integers can be cast");
        }
        let width = ty.plain(self.ints).width();
        let kind = ExprKind::Unary(Unary::Cast, Box::new(self.value_for(node.operand(), width)));
        if ty.element == Element::Char || width == Width::BOOL {
            return self.widened(Expr { kind, width, range: node.range() });
        }
        (kind, Some(width))
    }

    fn unary(&mut self, node: &ast::UnaryExpr) -> Option<Meaning> {
        let operand = self.infer(node.operand());
        let width = operand.own_width;
        match node.operator() {
            K::Bang => Some((ExprKind::Unary(Unary::Not, Box::new(operand.settle(self.ints))), None)),
            K::Minus => Some((ExprKind::Unary(Unary::Negate, Box::new(operand.unsettled())), width)),
            K::Tilde => Some((ExprKind::Unary(Unary::Complement, Box::new(operand.unsettled())), width)),
            K::Plus => Some((operand.kind, width)),
            other => self.unknown_token(other, node.range()),
        }
    }

    fn binary(&mut self, node: &ast::BinaryExpr) -> Option<Meaning> {
        let mut operands = node.operands();
        let (left, right) = (operands.next(), operands.next());
        if matches!(left, Some(ast::Expr::Binary(_))) || matches!(right, Some(ast::Expr::Binary(_))) {
            self.notes.nested_operations.push(node.clone());
        }
        let (left, right) = (self.infer(left), self.infer(right));
        let Some(operator) = binary_operator(node.operator(), self.dialect) else {
            return self.unknown_token(node.operator(), node.range());
        };
        let (shared, left_width) = (shared_width(&left, &right), left.own_width);
        let (operands, width) = match (operator.family(), shared) {
            (Family::Arithmetic, Some(width)) => ([left.settle(width), right.settle(width)], shared),
            (Family::Arithmetic, None) => ([left.unsettled(), right.unsettled()], None),
            (Family::Counting, _) => ([left.unsettled(), right.settle(Width::Unbounded)], left_width),
            (Family::Logical, _) => ([left.settle(self.ints), right.settle(self.ints)], None),
            (Family::Comparison(_), _) => {
                let width = shared.unwrap_or(self.ints);
                self.note_compared(&left, width);
                self.note_compared(&right, width);
                ([left.settle(width), right.settle(width)], None)
            }
        };
        // The paper's rule Bop evaluates both sides of every operator.
        if operator.family() == Family::Logical && self.dialect != Dialect::Core {
            return Some((ExprKind::ShortCircuit(operator, Box::new(operands)), width));
        }
        Some((ExprKind::Binary(operator, Box::new(operands)), width))
    }

    fn note_compared(&mut self, side: &Inferred, width: Width) {
        if let ExprKind::Constant(value) = &side.kind
            && width != self.ints
        {
            self.notes.compared_literals.push(ComparedLiteral {
                range: side.range,
                value: value.clone(),
                width,
            });
        }
    }

    fn query(&mut self, node: &ast::QueryExpr) -> Option<Meaning> {
        // Outside the extended dialect, the parser has said why this cannot be.
        if self.dialect != Dialect::Extended {
            return None;
        }
        let query = match node.keyword() {
            K::TopKw => Query::Top,
            K::EmptyKw => Query::Empty,
            K::SizeKw => Query::Size,
            other => return self.unknown_token(other, node.range()),
        };
        let operand = node.operand()?;
        let place = match query {
            Query::Size if let Some(place) = self.as_place(&operand) => self.sized_place(&place),
            Query::Size => {
                self.place_of(&operand, Access::Read, "an array or a stack", |shape| shape != Shape::Int)
            }
            Query::Top | Query::Empty => {
                self.place_of(&operand, Access::Read, "a stack", |shape| shape == Shape::Stack)
            }
        };
        Some((ExprKind::Query(query, place?), None))
    }

    /// Any leaf of an array of structs has its length.
    fn sized_place(&mut self, node: &ast::Place) -> Option<crate::Place> {
        match self.resolve(node, Access::Read)? {
            Resolved::Record(record) if record.sizes.is_empty() => {
                self.report_whole(&record);
                None
            }
            Resolved::Record(record) => record.leaves.into_iter().next(),
            Resolved::Plain(place) => {
                if self.require(&place, "an array or a stack", |shape| shape != Shape::Int) {
                    Some(place)
                } else {
                    None
                }
            }
        }
    }

    /// The compiler cannot tell which kinds of token the parser puts in a node. One that has no meaning here
    /// is an error, so that it is never taken for another.
    pub(super) fn unknown_token<T>(&mut self, kind: K, range: TextRange) -> Option<T> {
        self.error(Code::Unsupported, range, format!("`{}` has no meaning here", kind.text()));
        None
    }
}

fn binary_operator(token: K, dialect: Dialect) -> Option<Binary> {
    Some(match token {
        K::Plus => Binary::Add,
        K::Minus => Binary::Subtract,
        K::Star => Binary::Multiply,
        K::Slash => Binary::Divide,
        K::Percent => Binary::Remainder,
        K::StarStar => Binary::Power,
        K::StarSlash => Binary::FixedMultiply,
        K::Shl => Binary::ShiftLeft,
        K::Shr if dialect == Dialect::Classic => Binary::ShiftRightLogical,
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
        K::Eq | K::EqEq => Binary::Equal,
        _ => return None,
    })
}
