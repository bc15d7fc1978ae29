//! The fields of a struct, and its leaves.

use super::Lowerer;
use super::types::merge_sizes;
use crate::program::Leaf;
use crate::{Access, Element, Field, FieldId, StructId, Symbol, WrittenType, limits};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, SyntaxKind, TextRange};

/// A long name or index makes each leaf count once more for every so many bytes.
const BYTES_PER_LEAF: usize = 64;

impl Lowerer<'_> {
    /// The definitions that it names have been checked.
    pub(super) fn structure(&mut self, id: StructId, node: &ast::StructDef) {
        let (mut fields, mut leaves, mut depth) = (Vec::<Field>::new(), Vec::new(), 1);
        for field in node.fields() {
            let Some(name) = field.name() else { continue };
            if leaves.len() >= limits::STRUCT_LEAVES {
                self.report_too_large(name.text_range());
                break;
            }
            if let Some(first) = fields.iter().find(|known| *known.name == *name.text()) {
                let message = format!("there is already a field `{}`; rename one of them", name.text());
                let error = Diagnostic::new(Code::InvalidDefinition, name.text_range(), message);
                self.report(error.with_related(first.name_range, "first declared here"));
                continue;
            }
            let ty = self.field_type(&field, leaves.len());
            if let Element::Struct(inner) = ty.element {
                depth = depth.max(self.definitions.structs[inner].depth + 1);
            }
            let start = leaves.len();
            for Leaf { path, ty } in self.leaves_of(&ty) {
                leaves.push(Leaf { path: format!(".{}{path}", name.text()), ty });
            }
            self.occur(
                &name,
                Symbol::Field(FieldId { structure: id, position: fields.len() }),
                Access::Declare,
            );
            fields.push(Field {
                name: name.text().into(),
                name_range: name.text_range(),
                ty,
                leaves: start..leaves.len(),
            });
        }
        if node.fields().next().is_none() && node.token(SyntaxKind::RBrace).is_some() {
            let name = self.definitions.structs[id].name_range;
            self.error(Code::InvalidDefinition, name, "a struct needs at least one field");
        }
        let structure = &mut self.definitions.to_mut().structs[id];
        (structure.fields, structure.leaves, structure.depth) = (fields, leaves, depth);
    }

    /// `earlier` is the number of leaves before this field.
    fn field_type(&mut self, field: &ast::Decl, earlier: usize) -> WrittenType {
        let mut ty = self.named_type(field.type_keyword().as_ref());
        // The inner `None` is a size with an error.
        let of_type = ty.sizes.iter().map(|size| size.map(Some)).collect();
        let sizes = merge_sizes(
            of_type,
            field.sizes().map(|size| size.map(|size| self.constant_size(size))).collect(),
        );
        if sizes.contains(&None) {
            self.error(Code::ArraySize, field.range(), "an array in a struct needs a size");
        }
        ty.sizes = sizes.into_iter().map(Option::flatten).collect();
        let has_sizes = !ty.sizes.contains(&None);
        if let Element::Struct(inner) = ty.element {
            let inner = &self.definitions.structs[inner];
            if earlier + inner.leaves.len() > limits::STRUCT_LEAVES || inner.depth >= limits::STRUCT_DEPTH {
                self.report_too_large(field.range());
                ty.element = Element::Unknown;
            }
        }
        self.check_type(&mut ty, field);
        if !has_sizes || !self.check_cells(&ty, field.range()) {
            return WrittenType { element: Element::Unknown, sizes: Box::default() };
        }
        ty
    }

    fn report_too_large(&mut self, range: TextRange) {
        let message = format!(
            "this struct is past the limit of {} fields, counting those of the structs within it, or of {} levels; \
             an array counts as one field",
            limits::STRUCT_LEAVES,
            limits::STRUCT_DEPTH
        );
        self.error(Code::InvalidDefinition, range, message);
    }

    /// The variables that stand for one of this type. Unless it is a struct, that is one with an empty path.
    pub(super) fn leaves_of(&self, ty: &WrittenType) -> Vec<Leaf> {
        let Element::Struct(id) = ty.element else {
            return vec![Leaf { path: String::new(), ty: ty.clone() }];
        };
        let within = |leaf: &Leaf| {
            let sizes = [&ty.sizes[..], &leaf.ty.sizes].concat().into();
            Leaf { path: leaf.path.clone(), ty: WrittenType { element: leaf.ty.element, sizes } }
        };
        self.definitions.structs[id].leaves.iter().map(within).collect()
    }

    /// Counts the leaves of a struct that the text at `range` is repeated for. Says whether the limit allows that.
    pub(super) fn make_leaves_of(&mut self, id: StructId, range: TextRange) -> bool {
        if self.leaves_made > limits::FILE_LEAVES {
            return false;
        }
        let cost = |leaf: &Leaf| 1 + (leaf.path.len() + usize::from(range.len())) / BYTES_PER_LEAF;
        self.make_leaves(self.definitions.structs[id].leaves.iter().map(cost).sum(), range)
    }

    pub(super) fn make_leaves(&mut self, count: usize, range: TextRange) -> bool {
        let was_within = self.leaves_made <= limits::FILE_LEAVES;
        self.leaves_made = self.leaves_made.saturating_add(count);
        let is_within = self.leaves_made <= limits::FILE_LEAVES;
        if was_within && !is_within {
            let message = format!(
                "written out field by field, the structs of this file are past the limit of {} fields",
                limits::FILE_LEAVES
            );
            self.diagnostics.push(Diagnostic::new(Code::SourceLimit, range, message));
        }
        is_within
    }
}
