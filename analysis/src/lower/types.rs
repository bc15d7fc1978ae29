//! Types as the text names them.

use super::Lowerer;
use crate::{Access, Element, Meaning, Symbol, WrittenType, limits};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Dialect, SyntaxKind, SyntaxToken, TextRange, Width};

/// These are no keywords, so a program may define them otherwise.
const BUILT_IN: [(&str, Element); 3] =
    [("bool", Element::Integer(Width::BOOL)), ("char", Element::Char), ("string", Element::Char)];

pub(super) fn is_built_in(name: &str) -> bool {
    BUILT_IN.iter().any(|&(known, _)| known == name)
}

impl Lowerer<'_> {
    /// What a keyword or a name stands for. Only a `#define` can bring sizes with it.
    pub(super) fn named_type(&mut self, name: Option<&SyntaxToken>) -> WrittenType {
        let element = match name {
            None => Element::Integer(self.ints),
            Some(name) if name.kind() == SyntaxKind::StackKw => Element::Stack,
            Some(name) if name.kind().is_keyword() => {
                Element::Integer(Width::of_keyword(name.kind()).unwrap_or(self.ints))
            }
            Some(name) => match self.use_define(name).map(|id| &self.definitions.defines[id].meaning) {
                Some(Meaning::Type(ty)) => return ty.clone(),
                Some(Meaning::Unknown) => Element::Unknown,
                Some(Meaning::Integer { .. } | Meaning::Text { .. } | Meaning::Empty) => {
                    let message = format!("the `#define` of `{}` names no type", name.text());
                    self.error(Code::UndefinedType, name.text_range(), message);
                    Element::Unknown
                }
                None => self.struct_or_built_in(name),
            },
        };
        WrittenType { element, sizes: Box::default() }
    }

    fn struct_or_built_in(&mut self, name: &SyntaxToken) -> Element {
        if let Some(&id) = self.definitions.struct_names.get(name.text()) {
            self.occur(name, Symbol::Struct(id), Access::Read);
            // A struct without leaves has an error of its own.
            return if self.definitions.structs[id].leaves.is_empty() {
                Element::Unknown
            } else {
                Element::Struct(id)
            };
        }
        if let Some(&(_, element)) = BUILT_IN.iter().find(|&&(known, _)| known == name.text()) {
            return element;
        }
        let error = Diagnostic::new(
            Code::UndefinedType,
            name.text_range(),
            format!("there is no type `{}`", name.text()),
        );
        let known = self.definitions.struct_names.keys().chain(self.definitions.define_names.keys());
        self.report(self.suggest(error, name.text(), known));
        Element::Unknown
    }

    /// The type that `node` declares, where its own brackets give `sizes`.
    pub(super) fn declared_type(&mut self, node: &ast::Decl, sizes: &[Option<u64>]) -> WrittenType {
        let mut ty = self.named_type(node.type_keyword().as_ref());
        ty.sizes = merge_sizes(ty.sizes.into_vec(), sizes.to_vec()).into();
        self.check_type(&mut ty, node);
        ty
    }

    /// The sizes that the type of `node` brings with it, if a `#define` names that.
    pub(super) fn sizes_of_type(&self, node: &ast::Decl) -> &[Option<u64>] {
        let define = node.type_keyword().and_then(|name| self.definitions.define_names.get(name.text()));
        match define.map(|&id| &self.definitions.defines[id].meaning) {
            Some(Meaning::Type(ty)) => &ty.sizes,
            _ => &[],
        }
    }

    /// Makes a type unknown that the machine could not hold.
    pub(super) fn check_type(&mut self, ty: &mut WrittenType, node: &ast::Decl) {
        if let Element::Struct(id) = ty.element {
            let mut leaves = self.definitions.structs[id].leaves.iter();
            if !ty.sizes.is_empty() && leaves.any(|leaf| leaf.ty.element == Element::Stack) {
                self.error(
                    Code::TypeMismatch,
                    node.range(),
                    "there are no arrays of stacks, or of structs that hold one",
                );
                ty.element = Element::Unknown;
            } else if !self.make_leaves_of(id, node.range()) {
                ty.element = Element::Unknown;
            }
        }
        if ty.element == Element::Stack && !ty.sizes.is_empty() {
            self.error(Code::TypeMismatch, node.range(), "there are no arrays of stacks");
            ty.sizes = Box::default();
        }
        self.check_rank(ty, node.range());
    }

    pub(super) fn check_rank(&mut self, ty: &mut WrittenType, range: TextRange) {
        let mut rank = ty.sizes.len();
        if let Element::Struct(id) = ty.element {
            rank +=
                self.definitions.structs[id].leaves.iter().map(|leaf| leaf.ty.sizes.len()).max().unwrap_or(0);
        }
        if rank > limits::ARRAY_RANK {
            let message = format!("this array has more than the limit of {} dimensions", limits::ARRAY_RANK);
            self.error(Code::ArraySize, range, message);
            *ty = WrittenType { element: Element::Unknown, sizes: Box::default() };
        } else if rank > 1 && self.dialect == Dialect::Classic {
            let message =
                "an array of several dimensions belongs to the extended dialect, and this file is classic";
            self.error(Code::OtherDialect, range, message);
        }
    }

    /// Whether the cells of all the leaves together are within the limit, as far as the sizes are known.
    pub(super) fn check_cells(&mut self, ty: &WrittenType, range: TextRange) -> bool {
        let product = |sizes: &[Option<u64>]| {
            sizes.iter().flatten().fold(1_u64, |cells, &size| cells.saturating_mul(size))
        };
        let mut cells = product(&ty.sizes);
        if let Element::Struct(id) = ty.element {
            let leaves = self.definitions.structs[id].leaves.iter();
            cells = cells.saturating_mul(leaves.map(|leaf| product(&leaf.ty.sizes)).sum());
        }
        if cells > limits::ARRAY_CELLS {
            let noun = if ty.sizes.is_empty() { "struct" } else { "array" };
            let message = format!("this {noun} has more than the limit of {} cells", limits::ARRAY_CELLS);
            self.error(Code::ArraySize, range, message);
        }
        cells <= limits::ARRAY_CELLS
    }
}

/// The sizes after a name fill those that its type leaves open, and the rest follow.
pub(super) fn merge_sizes<T>(mut of_type: Vec<Option<T>>, own: Vec<Option<T>>) -> Vec<Option<T>> {
    let mut own = own.into_iter();
    for open in of_type.iter_mut().filter(|size| size.is_none()) {
        *open = own.next().flatten();
    }
    of_type.extend(own);
    of_type
}
