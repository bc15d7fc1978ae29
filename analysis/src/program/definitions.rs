//! What `struct` and `#define` define, and types as the text has them.

use super::{DefineId, Program, Record, StructId, Type, VariableId, brackets};
use crate::Int;
use janus_syntax::{TextRange, TextSize, Width};
use rustc_hash::FxHashMap;
use std::ops::{Index, Range};
use typed_index_collections::TiVec;

#[derive(Clone, Debug, Default)]
pub(crate) struct Definitions {
    pub structs: TiVec<StructId, Struct>,
    pub defines: TiVec<DefineId, Define>,
    pub struct_names: FxHashMap<Box<str>, StructId>,
    pub define_names: FxHashMap<Box<str>, DefineId>,
    /// The variables that are structs, in order.
    pub records: Vec<Record>,
    /// The variables of which a [`Type`] does not say all: those of `char`, and those whose type has an error.
    pub elements: FxHashMap<VariableId, Element>,
}

/// A type as a declaration gives it. The machine has only [`Type`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenType {
    pub element: Element,
    /// One entry a dimension, with the size if that is known before running.
    pub sizes: Box<[Option<u64>]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    /// Also `bool`.
    Integer(Width),
    /// Stored as a `u8`, and read as an `int`.
    Char,
    Stack,
    Struct(StructId),
    /// Has an error.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Struct {
    pub name: Box<str>,
    pub range: TextRange,
    pub name_range: TextRange,
    pub fields: Vec<Field>,
    /// Empty until the struct has been checked, and if it has no usable field.
    pub(crate) leaves: Vec<Leaf>,
    /// 1, and more for each level of structs within it.
    pub(crate) depth: usize,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Box<str>,
    pub name_range: TextRange,
    pub ty: WrittenType,
    /// Which of its struct's leaves belong to it.
    pub leaves: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldId {
    pub structure: StructId,
    pub position: usize,
}

/// A field that is no struct, at any depth.
#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    /// `.points.x`
    pub path: String,
    /// With the dimensions of all the fields on the path.
    pub ty: WrittenType,
}

#[derive(Clone, Debug)]
pub struct Define {
    pub name: Box<str>,
    pub range: TextRange,
    pub name_range: TextRange,
    pub meaning: Meaning,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    Integer {
        value: Int,
        /// If its text is an operation without brackets: where that is, and how tightly it binds.
        unbracketed: Option<(TextRange, u8)>,
    },
    /// As it is printed, and as it is stored.
    Text {
        text: String,
        codes: Vec<u32>,
    },
    Type(WrittenType),
    /// Nothing follows the name.
    Empty,
    /// Has an error.
    Unknown,
}

impl WrittenType {
    /// The type of a variable that is no struct, in a program whose `int` is `ints`.
    pub fn plain(&self, ints: Width) -> Type {
        let cell = match self.element {
            Element::Integer(width) => width,
            Element::Char => Width::CHAR,
            Element::Stack => return Type::Stack,
            Element::Struct(_) | Element::Unknown => ints,
        };
        if self.sizes.is_empty() {
            Type::Int(cell)
        } else {
            Type::Array { cell, sizes: self.sizes.clone(), any_rank: false }
        }
    }
}

impl Definitions {
    pub(crate) fn declare(&self, ty: &WrittenType, name: &str, ints: Width) -> String {
        let keyword = match ty.element {
            Element::Integer(width) if width != ints => &width.to_string(),
            Element::Integer(_) | Element::Unknown => "int",
            Element::Char => "char",
            Element::Stack => "stack",
            Element::Struct(id) => &*self.structs[id].name,
        };
        format!("{keyword} {name}{}", brackets(&ty.sizes))
    }
}

impl Index<StructId> for Program {
    type Output = Struct;

    fn index(&self, id: StructId) -> &Struct {
        &self.definitions.structs[id]
    }
}

impl Index<FieldId> for Program {
    type Output = Field;

    fn index(&self, id: FieldId) -> &Field {
        &self[id.structure].fields[id.position]
    }
}

impl Index<DefineId> for Program {
    type Output = Define;

    fn index(&self, id: DefineId) -> &Define {
        &self.definitions.defines[id]
    }
}

#[doc(hidden)]
impl Program {
    pub fn structs(&self) -> &[Struct] {
        &self.definitions.structs.raw
    }

    pub fn defines(&self) -> &[Define] {
        &self.definitions.defines.raw
    }

    /// `name` declared with this type: `Point ps[3]`.
    pub fn declare(&self, ty: &WrittenType, name: &str) -> String {
        self.definitions.declare(ty, name, self.ints)
    }

    /// Whether a `struct` or a `#define` holds `offset`. They belong to no procedure, wherever they stand.
    pub fn is_in_definition(&self, offset: TextSize) -> bool {
        let (structs, defines) = (self.structs(), self.defines());
        let structure = structs[..structs.partition_point(|item| item.range.start() <= offset)].last();
        let define = defines[..defines.partition_point(|item| item.range.start() <= offset)].last();
        structure.is_some_and(|item| item.range.contains(offset))
            || define.is_some_and(|item| item.range.contains(offset))
    }
}
