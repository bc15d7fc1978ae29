//! `<=>`. Structs are swapped leaf by leaf, one block each.

use super::Lowerer;
use super::fields::{Resolved, type_of};
use super::locals::Scope;
use super::places::Shape;
use crate::program::Spelling;
use crate::{Access, Action, Place, RecordPlace, Type};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Dialect, TextRange};

impl Lowerer<'_> {
    pub(super) fn swap(&mut self, node: &ast::SwapStmt, scope: &mut Scope) {
        let mut places = node.places().map(|place| self.resolve(&place, Access::Write));
        let action = match (places.next().flatten(), places.next().flatten()) {
            (Some(Resolved::Plain(left)), Some(Resolved::Plain(right))) => {
                self.plain_swap(left, right, node.range())
            }
            (Some(Resolved::Record(left)), Some(right)) => {
                match self.matching_leaves(right, &type_of(&left), &self.quote(left.range)) {
                    Some(right) => return self.swap_leaves(left, right, node.range(), scope),
                    None => None,
                }
            }
            (Some(left @ Resolved::Plain(_)), Some(Resolved::Record(right))) => {
                self.matching_leaves(left, &type_of(&right), &self.quote(right.range));
                None
            }
            (None, _) | (_, None) => None,
        };
        self.add_block(action, node.range(), Spelling::Verbatim, scope);
    }

    /// The indices mean the same for every leaf, since a block faults if it would change what its indices read.
    fn swap_leaves(&mut self, left: RecordPlace, right: Vec<Place>, range: TextRange, scope: &mut Scope) {
        let paths: Vec<String> =
            self.definitions.structs[left.structure].leaves.iter().map(|leaf| leaf.path.clone()).collect();
        let mut read = [left.leaves[0].index_variables(), right[0].index_variables()].concat();
        read.sort_unstable();
        let mut pairs: Vec<_> = left.leaves.into_iter().zip(right).zip(paths).collect();
        // Those that may fault so go first, before anything has changed.
        let is_read = |place: &Place| read.binary_search(&place.variable).is_ok();
        pairs.sort_by_key(|((left, right), _)| !is_read(left) && !is_read(right));
        let errors = self.diagnostics.len();
        for ((left, right), path) in pairs {
            let text = format!("{}{path} <=> {}{path}", &self.source[left.range], &self.source[right.range]);
            let action = self.plain_swap(left, right, range);
            self.add_block(action, range, Spelling::derived(&text, &text), scope);
        }
        // Each leaf has the same mistake.
        self.diagnostics.truncate(errors + 1);
    }

    fn plain_swap(&mut self, left: Place, right: Place, range: TextRange) -> Option<Action> {
        let cell = self.width(&left);
        let ty = match self.shape(&left) {
            Shape::IntOrArray if self.shape(&right).may_be_int() => Type::Int(cell),
            Shape::Int => Type::Int(cell),
            Shape::Array(Some(sizes)) => Type::Array { cell, sizes: sizes.into(), any_rank: false },
            Shape::Array(None) | Shape::IntOrArray => {
                Type::Array { cell, sizes: Box::default(), any_rank: true }
            }
            Shape::Sparse => Type::Sparse(cell),
            Shape::Stack => Type::Stack,
        };
        if !self.check_compatible(&right, &ty, &self.quote(left.range)) {
            return None;
        }
        if self.dialect != Dialect::Extended && ty != Type::Int(cell) {
            let message = format!(
                "swapping whole arrays belongs to the extended dialect, and this file is {}",
                self.dialect
            );
            self.error(Code::OtherDialect, range, message);
        } else if left.same(&right) {
            let message = format!(
                "{} is swapped with itself; a swap needs two different places",
                self.quote(left.range)
            );
            self.error(Code::SelfReference, right.range, message);
        }
        Some(Action::Swap(left, right))
    }
}
