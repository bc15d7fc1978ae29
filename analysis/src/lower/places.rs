//! Places: variables, cells and rows, and what is known of their types before running.

use super::Lowerer;
use super::fields::Resolved;
use crate::program::brackets;
use crate::{Access, Element, Expr, Int, Place, Type, Variable, wording};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Dialect, SyntaxKind, TextRange, Width};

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

impl Lowerer<'_> {
    /// Any place, also a whole struct.
    pub(super) fn resolve(&mut self, node: &ast::Place, access: Access) -> Option<Resolved> {
        let name = node.name()?;
        let is_whole = node.range() == name.text_range();
        let variable = self.resolve_variable(&name, if is_whole { Type::Int } else { Type::Sparse }, access);
        if let Some(record) = variable.and_then(|id| self.definitions.record_of(id)) {
            return self.select(node, &record.clone(), access);
        }
        let variable = variable.filter(|id| self.definitions.elements.get(id) != Some(&Element::Unknown));
        if is_whole {
            return Some(Resolved::Plain(Place::whole(variable?, node.range())));
        }
        let indices = node.indices().map(|index| self.expression(Some(index), self.ints)).collect();
        let place = Place { variable: variable?, indices, range: node.range() };
        if let Some(dot) = node.token(SyntaxKind::Dot) {
            let shape = self.shape(&place);
            let advice = if shape.may_be_int() { "" } else { "; for its length, write `size(…)`" };
            let whole = self.quote(TextRange::new(node.range().start(), dot.text_range().start()));
            self.type_error(&place, format!("{whole} is {}, so it has no fields{advice}", shape.noun()));
            return None;
        }
        // Empty brackets are a syntax error, which needs no type error beside it.
        if place.indices.is_empty() || !self.check_indices(&place) {
            return None;
        }
        Some(Resolved::Plain(place))
    }

    /// A place that the machine has: an integer, an array of integers, or a stack.
    pub(super) fn place(&mut self, node: &ast::Place, access: Access) -> Option<Place> {
        match self.resolve(node, access)? {
            Resolved::Plain(place) => Some(place),
            Resolved::Record(record) => {
                self.report_whole(&record);
                None
            }
        }
    }

    /// The place that an expression is, in any brackets. A name that a `#define` gives is a value.
    pub(super) fn as_place(&self, node: &ast::Expr) -> Option<ast::Place> {
        match node {
            ast::Expr::Place(place) if self.define_named(node).is_none() => Some(place.clone()),
            ast::Expr::Paren(paren) => self.as_place(&paren.inner()?),
            ast::Expr::Place(_)
            | ast::Expr::Literal(_)
            | ast::Expr::Unary(_)
            | ast::Expr::Binary(_)
            | ast::Expr::Conditional(_)
            | ast::Expr::Cast(_)
            | ast::Expr::Query(_)
            | ast::Expr::Array(_) => None,
        }
    }

    /// A place that must be an integer.
    pub(super) fn cell(&mut self, node: &ast::Place, access: Access) -> Option<Place> {
        self.place(node, access).filter(|place| self.require(place, "an integer", |shape| shape.may_be_int()))
    }

    /// An expression that must be a place of an `acceptable` shape.
    pub(super) fn place_of(
        &mut self,
        node: &ast::Expr,
        access: Access,
        wanted: &str,
        acceptable: impl Fn(Shape) -> bool,
    ) -> Option<Place> {
        let Some(place) = self.as_place(node) else {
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
        let used = place.indices.len();
        match &self.variable(place.variable).ty {
            Type::Stack => Shape::Stack,
            Type::Sparse(_) if used == 0 => Shape::Sparse,
            Type::Array { any_rank: true, .. } if used == 0 => Shape::Array(None),
            Type::Array { any_rank: true, .. } => Shape::IntOrArray,
            Type::Array { sizes, .. } if used < sizes.len() => Shape::Array(Some(&sizes[used..])),
            Type::Array { .. } | Type::Sparse(_) | Type::Int(_) => Shape::Int,
        }
    }

    pub(super) fn width(&self, place: &Place) -> Width {
        self.variable(place.variable).ty.width()
    }

    /// Whether the variable takes that many indices.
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
                    wording::count(rank, "index", "indices"),
                    place.indices.len()
                ),
            };
            self.type_error(place, message);
            return false;
        }
        let size = |dimension: usize| sizes.get(dimension).copied().flatten();
        let mut indices = place.indices.iter().enumerate();
        if let Some(error) = indices.find_map(|(dimension, index)| out_of_range(name, index, size(dimension)))
        {
            self.report(error);
        }
        true
    }

    /// Checks that a place can stand for `other`, which has the type `ty`: same kind, width and known sizes.
    pub(super) fn check_compatible(&mut self, place: &Place, ty: &Type, other: &str) -> bool {
        let (shape, quoted) = (self.shape(place), || self.quote(place.range));
        let (same_kind, noun) = match ty {
            Type::Int(_) => (shape.may_be_int(), "an integer"),
            Type::Array { .. } => (shape.may_be_array(), "an array"),
            Type::Sparse(_) => (shape == Shape::Sparse, "an array"),
            Type::Stack => (shape == Shape::Stack, "a stack"),
        };
        if !same_kind {
            self.error(
                Code::TypeMismatch,
                place.range,
                format!("{} is {}, but {other} is {noun}", quoted(), shape.noun()),
            );
            return false;
        }
        if self.width(place) != ty.width() {
            let name = |width: Width| if width == self.ints { "int".to_owned() } else { width.to_string() };
            let (own, wanted) = (name(self.width(place)), name(ty.width()));
            let message = format!("{} has the type `{own}`, but {other} has `{wanted}`", quoted());
            self.error(Code::TypeMismatch, place.range, message);
            return false;
        }
        if let (Shape::Array(Some(own)), Type::Array { sizes, any_rank: false, .. }) = (shape, ty)
            && !sizes_agree(own, sizes)
        {
            let message =
                format!("{} has the size {}, but {other} has {}", quoted(), brackets(own), brackets(sizes));
            self.error(Code::ArraySize, place.range, message);
            return false;
        }
        true
    }
}

/// Whether the ranks are equal, and the sizes that both sides know.
pub(super) fn sizes_agree(a: &[Option<u64>], b: &[Option<u64>]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_none() || b.is_none() || a == b)
}

pub(super) fn out_of_range(array: &str, index: &Expr, size: Option<u64>) -> Option<Diagnostic> {
    let value = index.constant()?;
    if value >= Int::ZERO && size.is_none_or(|size| value < Int::from(size as i64)) {
        return None;
    }
    let valid = size.map_or("start at 0".to_owned(), |size| format!("run from 0 to {}", size - 1));
    let message = format!("index {} is outside `{array}`, whose indices {valid}", value.abbreviated());
    Some(Diagnostic::new(Code::IndexOutOfRange, index.range, message))
}

pub(super) fn is_nil(node: &ast::Expr) -> bool {
    matches!(node, ast::Expr::Literal(literal) if literal.kind() == SyntaxKind::NilKw)
}
