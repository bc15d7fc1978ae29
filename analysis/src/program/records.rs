//! Variables that are structs.
//!
//! The machine has no structs. Such a variable is one variable for each *leaf*, a field that is no struct, with the
//! indices on the way gathered: `route.points[1].x` is the cell `[1]` of the array `route.points.x`. This file
//! puts them together again for people.

use super::{Definitions, Element, Program, StructId, Type, VariableId, WrittenType};
use crate::Place;
use std::fmt::{Display, Write};

/// A variable that is a struct, or an array of structs. Its leaves are consecutive variables.
#[derive(Clone, Debug)]
pub struct Record {
    pub structure: StructId,
    pub sizes: Box<[Option<u64>]>,
    pub(crate) first: VariableId,
    pub(crate) count: usize,
}

impl Record {
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = VariableId> + use<> {
        (self.first.index()..self.first.index() + self.count).map(VariableId::from)
    }
}

/// The `route` of `route.points.x`.
pub(crate) fn root_name(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

impl Definitions {
    pub(crate) fn record_of(&self, leaf: VariableId) -> Option<&Record> {
        let record = self.records[..self.records.partition_point(|record| record.first <= leaf)].last()?;
        if leaf.index() < record.first.index() + record.count { Some(record) } else { None }
    }

    pub(crate) fn head(&self, variable: VariableId) -> VariableId {
        self.record_of(variable).map_or(variable, |record| record.first)
    }

    pub(crate) fn written_type(&self, variable: VariableId, ty: &Type) -> WrittenType {
        if let Some(record) = self.record_of(variable) {
            return WrittenType { element: Element::Struct(record.structure), sizes: record.sizes.clone() };
        }
        let element = self.elements.get(&variable).copied().unwrap_or(Element::Integer(ty.width()));
        match ty {
            Type::Int(_) => WrittenType { element, sizes: Box::default() },
            Type::Array { sizes, .. } => WrittenType { element, sizes: sizes.clone() },
            Type::Sparse(_) => WrittenType { element, sizes: Box::new([None]) },
            Type::Stack => WrittenType { element: Element::Stack, sizes: Box::default() },
        }
    }
}

#[doc(hidden)]
impl Program {
    /// The struct of which this variable is a leaf.
    pub fn record_of(&self, leaf: VariableId) -> Option<&Record> {
        self.definitions.record_of(leaf)
    }

    /// The variable that stands for the whole in the text: the first leaf of a struct, and any other itself.
    pub fn head(&self, variable: VariableId) -> VariableId {
        self.definitions.head(variable)
    }

    /// Of these variables, one for each that the text declares.
    pub fn heads(&self, variables: &[VariableId]) -> Vec<VariableId> {
        variables.iter().copied().filter(|&id| self.head(id) == id).collect()
    }

    /// All the leaves of the struct that this variable belongs to, or else just itself.
    pub fn leaves(&self, variable: VariableId) -> Vec<VariableId> {
        self.record_of(variable).map_or_else(|| vec![variable], |record| record.leaves().collect())
    }

    /// The name that the text declares: for a leaf, that of the whole.
    pub fn written_name(&self, variable: VariableId) -> &str {
        root_name(&self[variable].name)
    }

    /// For a leaf, the type of the whole.
    pub fn written_type(&self, variable: VariableId) -> WrittenType {
        self.definitions.written_type(variable, &self[variable].ty)
    }

    /// `a[2]` or `route.points[1].x`. It ends where an index is lacking.
    pub fn cell_name(&self, variable: VariableId, indices: &[impl Display]) -> String {
        self.part_name(variable, indices, usize::MAX)
    }

    /// The same, but through no more than `depth` fields.
    pub fn part_name(&self, variable: VariableId, indices: &[impl Display], depth: usize) -> String {
        let mut name = self.written_name(variable).to_owned();
        let mut indices = indices.iter();
        if let Some(record) = self.record_of(variable) {
            let mut leaf = variable.index() - record.first.index();
            let (mut element, mut rank) = (Element::Struct(record.structure), record.sizes.len());
            for _ in 0..depth {
                let Element::Struct(structure) = element else { break };
                let fields = &self[structure].fields;
                let field = &fields[fields.partition_point(|field| field.leaves.end <= leaf)];
                for index in indices.by_ref().take(rank) {
                    _ = write!(name, "[{index}]");
                }
                _ = write!(name, ".{}", field.name);
                (element, rank, leaf) = (field.ty.element, field.ty.sizes.len(), leaf - field.leaves.start);
            }
        }
        for index in indices {
            _ = write!(name, "[{index}]");
        }
        name
    }

    /// A place of the program as its text has it. Where that text is a whole struct, the leaf's fields follow.
    pub fn place_text(&self, place: &Place) -> String {
        let name = &self[place.variable].name;
        if place.indices.is_empty() {
            return name.to_string();
        }
        let mut text = self.source[place.range].to_owned();
        let (mut brackets, mut written_fields) = (0, 0);
        for character in text.chars() {
            match character {
                '[' => brackets += 1,
                ']' => brackets -= 1,
                '.' if brackets == 0 => written_fields += 1,
                _ => {}
            }
        }
        for field in name.split('.').skip(1 + written_fields) {
            _ = write!(text, ".{field}");
        }
        text
    }
}
