//! The values that declarations give.

use super::Lowerer;
use super::places::{Shape, is_nil};
use crate::{
    Access, Element, Expr, ExprKind, Initialiser, Int, Place, StructId, Type, Unary, WrittenType, wording,
};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, TextRange, Width};

impl Lowerer<'_> {
    /// One for each leaf of `ty`.
    pub(super) fn initialisers(&mut self, node: &ast::Expr, ty: &WrittenType) -> Vec<Initialiser> {
        match ty.element {
            Element::Struct(id) => self.struct_value(node, id, ty).unwrap_or_else(|| self.zeros(ty)),
            Element::Unknown => {
                self.resolve_quietly(node.syntax());
                self.zeros(ty)
            }
            Element::Integer(_) | Element::Char | Element::Stack => {
                vec![self.initialiser(node, &ty.plain(self.ints))]
            }
        }
    }

    pub(super) fn zeros(&self, ty: &WrittenType) -> Vec<Initialiser> {
        let count =
            if let Element::Struct(id) = ty.element { self.definitions.structs[id].leaves.len() } else { 1 };
        vec![Initialiser::Zero; count]
    }

    pub(super) fn initialiser(&mut self, node: &ast::Expr, ty: &Type) -> Initialiser {
        let copied = match ty {
            Type::Int(width) | Type::Sparse(width) => return self.cell_value(node, *width),
            Type::Stack if is_nil(node) => return Initialiser::Zero,
            Type::Stack if let ast::Expr::Array(list) = node => {
                let entries: Vec<_> = list.items().map(|item| self.cell_value(&item, self.ints)).collect();
                return if entries.is_empty() { Initialiser::Zero } else { Initialiser::Cells(entries) };
            }
            Type::Stack => {
                let wanted = "`nil`, a stack, or entries in braces";
                self.place_of(node, Access::Read, wanted, |shape| shape == Shape::Stack)
            }
            Type::Array { cell, sizes, .. } => {
                if let Some(value) = self.row(node, *cell, sizes.len()) {
                    return value;
                }
                let wanted = "an array, or cells in braces";
                let array = self.place_of(node, Access::Read, wanted, |shape| shape.may_be_array());
                array.filter(|array| self.check_compatible(array, ty, "the new array"))
            }
        };
        copied.map_or(Initialiser::Zero, Initialiser::Copy)
    }

    fn cell_value(&mut self, node: &ast::Expr, width: Width) -> Initialiser {
        if width == Width::CHAR && self.text(node).is_some() {
            let message =
                "a string needs an array, as in `char s[] = \"ok\"`; one character is written `'A'`";
            self.error(Code::TypeMismatch, node.range(), message);
            return Initialiser::Zero;
        }
        Initialiser::Value(self.value_for(Some(node.clone()), width))
    }

    /// An expression that is to be stored in, or combined with, an integer of this width.
    pub(super) fn value_for(&mut self, node: Option<ast::Expr>, width: Width) -> Expr {
        if width != Width::BOOL {
            return self.expression(node, width);
        }
        // Anything but zero is true, where wrapping would make an even number false.
        let value = self.expression(node, self.ints);
        let not = |operand: Expr| Expr {
            range: operand.range,
            kind: ExprKind::Unary(Unary::Not, Box::new(operand)),
            width,
        };
        not(not(value))
    }

    /// Cells in braces, a string, or the `0` that stands for all zeros. Nothing if `node` is none of these.
    fn row(&mut self, node: &ast::Expr, width: Width, rank: usize) -> Option<Initialiser> {
        if let ast::Expr::Array(list) = node {
            return Some(Initialiser::Cells(
                list.items().map(|item| self.row_or_cell(&item, width, rank - 1)).collect(),
            ));
        }
        if self.is_zero(node) {
            return Some(Initialiser::Zero);
        }
        let (_, codes) = self.text(node)?;
        Some(self.string(&codes, width, rank, node.range()))
    }

    fn row_or_cell(&mut self, node: &ast::Expr, width: Width, rank: usize) -> Initialiser {
        if rank == 0 {
            return self.cell_value(node, width);
        }
        let is_number = matches!(node, ast::Expr::Literal(literal) if literal.string().is_none());
        let row = if is_number { None } else { self.row(node, width, rank) };
        row.unwrap_or_else(|| {
            self.error(Code::TypeMismatch, node.range(), "a row in braces is needed here");
            Initialiser::Zero
        })
    }

    fn is_zero(&self, node: &ast::Expr) -> bool {
        matches!(node, ast::Expr::Literal(_)) && Int::parse(&self.source[node.range()]) == Some(Int::ZERO)
    }

    /// Its codes, and a closing zero.
    fn string(&mut self, codes: &[u32], width: Width, rank: usize, range: TextRange) -> Initialiser {
        if width != Width::CHAR || rank != 1 {
            self.error(Code::TypeMismatch, range, "a string can be the value only of one row of `char`");
        } else if let Some(wide) = codes.iter().find(|&&code| code > u8::MAX.into()) {
            let message = format!("a `char` holds a code up to 255, but this string has U+{wide:04X}");
            self.error(Code::TypeMismatch, range, message);
        }
        let cell = |&code: &u32| {
            Initialiser::Value(Expr { kind: ExprKind::Constant(i64::from(code).into()), width, range })
        };
        Initialiser::Cells(codes.iter().chain(&[0]).map(cell).collect())
    }

    fn struct_value(&mut self, node: &ast::Expr, id: StructId, ty: &WrittenType) -> Option<Vec<Initialiser>> {
        if self.is_zero(node) {
            return Some(self.zeros(ty));
        }
        let ast::Expr::Array(list) = node else {
            let leaves = self.record_of_type(node, ty, "what is declared")?;
            return Some(leaves.into_iter().map(|leaf| self.copy_of(leaf)).collect());
        };
        if !self.make_leaves_of(id, TextRange::empty(node.range().start())) {
            return None;
        }
        match ty.sizes.split_first() {
            Some((_, inner)) => {
                self.struct_rows(list, &WrittenType { element: ty.element, sizes: inner.into() })
            }
            None => self.field_values(list, id),
        }
    }

    pub(super) fn copy_of(&self, place: Place) -> Initialiser {
        if self.shape(&place) != Shape::Int {
            return Initialiser::Copy(place);
        }
        Initialiser::Value(Expr {
            width: self.width(&place),
            range: place.range,
            kind: ExprKind::Load(place),
        })
    }

    /// Turns a list of structs of the type `row` into a list for each leaf.
    fn struct_rows(&mut self, list: &ast::ArrayExpr, row: &WrittenType) -> Option<Vec<Initialiser>> {
        let mut columns = vec![Vec::new(); self.zeros(row).len()];
        for item in list.items() {
            if !self.make_leaves(columns.len(), item.range()) {
                return None;
            }
            let values = self.initialisers(&item, row);
            if values.iter().any(|value| matches!(value, Initialiser::Copy(_))) {
                self.error(
                    Code::TypeMismatch,
                    item.range(),
                    "no array can be copied into a list of structs; write its cells out in braces",
                );
                return None;
            }
            for (column, value) in columns.iter_mut().zip(values) {
                column.push(value);
            }
        }
        Some(columns.into_iter().map(Initialiser::Cells).collect())
    }

    fn field_values(&mut self, list: &ast::ArrayExpr, id: StructId) -> Option<Vec<Initialiser>> {
        let fields = self.definitions.structs[id].fields.clone();
        let (mut items, mut values) = (list.items(), Vec::new());
        for field in &fields {
            let Some(item) = items.next() else {
                values.extend(self.zeros(&field.ty));
                continue;
            };
            let own = self.initialisers(&item, &field.ty);
            let listed = own.first().map(Initialiser::extent).unwrap_or_default();
            if let Some((listed, size)) =
                listed.iter().zip(field.ty.sizes.iter().flatten()).find(|(listed, size)| listed > size)
            {
                self.error(
                    Code::ArraySize,
                    item.range(),
                    format!("there are {listed} values here for {size} cells"),
                );
            }
            values.extend(own);
        }
        if let Some(extra) = items.next() {
            let (name, count) =
                (&self.definitions.structs[id].name, wording::count(fields.len(), "field", "fields"));
            self.error(
                Code::TypeMismatch,
                extra.range(),
                format!("`{name}` has only {count}, so this value is one too many"),
            );
        }
        Some(values)
    }
}
