//! Places within a variable that is a struct.

use super::Lowerer;
use super::places::sizes_agree;
use crate::{
    Access, Element, Expr, FieldId, Place, Record, RecordPlace, StructId, Symbol, VariableId, WrittenType,
};
use janus_syntax::ast::{self, AstNode, Selector};
use janus_syntax::{Code, Diagnostic, SyntaxToken, TextRange};

/// What the text of a place names.
pub(super) enum Resolved {
    Plain(Place),
    Record(RecordPlace),
}

/// The part of a struct that has been selected so far.
struct Path {
    /// With only the dimensions that still lack an index.
    ty: WrittenType,
    first_leaf: usize,
    indices: Vec<Expr>,
    depth: usize,
    range: TextRange,
}

impl Lowerer<'_> {
    /// `node` starts with the name of `record`.
    pub(super) fn select(&mut self, node: &ast::Place, record: &Record, access: Access) -> Option<Resolved> {
        let ty = WrittenType { element: Element::Struct(record.structure), sizes: record.sizes.clone() };
        let range = node.name()?.text_range();
        let mut path =
            Some(Path { ty, first_leaf: record.first.index(), indices: Vec::new(), depth: 0, range });
        for selector in node.selectors() {
            path = match selector {
                // An index is read even after an error, for its own names and errors.
                Selector::Index(index) => {
                    let index = self.expression(Some(index), self.ints);
                    path.and_then(|path| self.select_element(path, index))
                }
                Selector::Field(name) => {
                    path.zip(name).and_then(|(path, name)| self.select_field(path, &name, access))
                }
            };
        }
        let Path { ty, first_leaf, indices, depth, .. } = path?;
        let range = node.range();
        let leaf = |index: usize| Place {
            variable: VariableId::from(index),
            indices: indices.clone().into(),
            range,
        };
        match ty.element {
            Element::Struct(structure) if self.make_leaves_of(structure, range) => {
                let count = self.definitions.structs[structure].leaves.len();
                let leaves = (first_leaf..first_leaf + count).map(leaf).collect();
                Some(Resolved::Record(RecordPlace { structure, sizes: ty.sizes, leaves, depth, range }))
            }
            Element::Struct(_) | Element::Unknown => None,
            Element::Integer(_) | Element::Char | Element::Stack => Some(Resolved::Plain(leaf(first_leaf))),
        }
    }

    fn select_element(&mut self, mut path: Path, index: Expr) -> Option<Path> {
        let Some((&size, inner)) = path.ty.sizes.split_first() else {
            self.wrong_selector(&path, index.range, "so it takes no index");
            return None;
        };
        let array = self.quote(path.range);
        if let Some(error) = super::places::out_of_range(array.trim_matches('`'), &index, size) {
            self.report(error);
        }
        path.ty.sizes = inner.into();
        let rest = &self.source[usize::from(index.range.end()).max(path.range.end().into())..];
        let closing = rest.bytes().take(20).position(|byte| byte == b']').map_or(0, |offset| offset + 1);
        path.range = path.range.cover_offset(((self.source.len() - rest.len() + closing) as u32).into());
        path.indices.push(index);
        Some(path)
    }

    fn select_field(&mut self, mut path: Path, name: &SyntaxToken, access: Access) -> Option<Path> {
        let (Element::Struct(structure), []) = (path.ty.element, &path.ty.sizes[..]) else {
            let advice = if matches!(path.ty.element, Element::Struct(_)) {
                "so it needs an index first"
            } else {
                "so it has no fields"
            };
            self.wrong_selector(&path, name.text_range(), advice);
            return None;
        };
        let position = self.field_position(structure, name)?;
        self.occur(name, Symbol::Field(FieldId { structure, position }), access);
        let field = &self.definitions.structs[structure].fields[position];
        path.ty = field.ty.clone();
        path.first_leaf += field.leaves.start;
        path.depth += 1;
        path.range = path.range.cover(name.text_range());
        Some(path)
    }

    fn field_position(&mut self, id: StructId, name: &SyntaxToken) -> Option<usize> {
        let structure = &self.definitions.structs[id];
        let position = structure.fields.iter().position(|field| *field.name == *name.text());
        if position.is_none() {
            let message = format!("`{}` has no field `{}`", structure.name, name.text());
            let error = Diagnostic::new(Code::UndefinedField, name.text_range(), message)
                .with_related(structure.name_range, "defined here");
            self.report(self.suggest(error, name.text(), structure.fields.iter().map(|field| &field.name)));
        }
        position
    }

    fn wrong_selector(&mut self, path: &Path, range: TextRange, consequence: &str) {
        if path.ty.element != Element::Unknown {
            let message = format!("{} is {}, {consequence}", self.quote(path.range), self.noun(&path.ty));
            self.error(Code::TypeMismatch, range, message);
        }
    }

    fn noun(&self, ty: &WrittenType) -> String {
        match (ty.element, ty.sizes.is_empty()) {
            (Element::Struct(id), true) => format!("a struct `{}`", self.definitions.structs[id].name),
            (Element::Struct(id), false) => format!("an array of `{}`", self.definitions.structs[id].name),
            (Element::Stack, _) => "a stack".to_owned(),
            (Element::Integer(_) | Element::Char | Element::Unknown, true) => "an integer".to_owned(),
            (Element::Integer(_) | Element::Char | Element::Unknown, false) => "an array".to_owned(),
        }
    }

    /// Reports a struct where only a part of one can stand.
    pub(super) fn report_whole(&mut self, record: &RecordPlace) {
        let (text, field) =
            (self.quote(record.range), &self.definitions.structs[record.structure].fields[0].name);
        let example = format!("{}{}.{field}", text.trim_matches('`'), "[0]".repeat(record.sizes.len()));
        let message = format!("{text} is {}; name a field, as in `{example}`", self.noun(&type_of(record)));
        self.error(Code::TypeMismatch, record.range, message);
    }

    /// An expression that must be a place of the struct type `ty`, which `other` has.
    pub(super) fn record_of_type(
        &mut self,
        node: &ast::Expr,
        ty: &WrittenType,
        other: &str,
    ) -> Option<Vec<Place>> {
        let Some(place) = self.as_place(node) else {
            self.resolve_quietly(node.syntax());
            self.error(
                Code::TypeMismatch,
                node.range(),
                format!("this is a value, but {other} is {}", self.noun(ty)),
            );
            return None;
        };
        let found = self.resolve(&place, Access::Read)?;
        self.matching_leaves(found, ty, other)
    }

    pub(super) fn matching_leaves(
        &mut self,
        found: Resolved,
        ty: &WrittenType,
        other: &str,
    ) -> Option<Vec<Place>> {
        let (range, noun) = match found {
            Resolved::Plain(place) => (place.range, self.shape(&place).noun().to_owned()),
            Resolved::Record(record) => {
                let own = type_of(&record);
                if own.element == ty.element && sizes_agree(&own.sizes, &ty.sizes) {
                    return Some(record.leaves);
                }
                if own.element == ty.element && !own.sizes.is_empty() && !ty.sizes.is_empty() {
                    let [own, wanted] = [&own.sizes, &ty.sizes].map(|sizes| crate::program::brackets(sizes));
                    let message =
                        format!("{} has the size {own}, but {other} has {wanted}", self.quote(record.range));
                    self.error(Code::ArraySize, record.range, message);
                    return None;
                }
                (record.range, self.noun(&own))
            }
        };
        self.error(
            Code::TypeMismatch,
            range,
            format!("{} is {noun}, but {other} is {}", self.quote(range), self.noun(ty)),
        );
        None
    }
}

pub(super) fn type_of(record: &RecordPlace) -> WrittenType {
    WrittenType { element: Element::Struct(record.structure), sizes: record.sizes.clone() }
}
