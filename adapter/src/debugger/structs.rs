//! Structs in the tree of variables. Only their fields can be set and watched.

use super::Debugger;
use super::expressions::{Named, Viewpoint};
use super::handles::{List, Parent};
use super::variables::Variable;
use janus_analysis::{Inspected, Int, RecordPlace};
use janus_engine::{Part, Structured, Style};
use std::collections::BTreeSet;
use std::ops::Range;

/// A struct or an array of structs, with an expression that names it in the frame at `depth`.
#[derive(Clone)]
pub(super) struct NamedStruct {
    value: Structured,
    expression: String,
    depth: usize,
}

/// Anything that has a row in the tree.
pub(super) enum Node {
    Plain(Named),
    Struct(NamedStruct),
}

impl Node {
    pub(super) fn new(part: Part, expression: String, depth: usize) -> Node {
        match part {
            Part::Plain(location) => Node::Plain(Named { location, expression, depth }),
            Part::Struct(value) => Node::Struct(NamedStruct { value, expression, depth }),
        }
    }

    pub(super) fn into_plain(self) -> Result<Named, String> {
        match self {
            Node::Plain(place) => Ok(place),
            Node::Struct(whole) => {
                Err(format!("`{}` is made of fields; choose one of those", whole.expression))
            }
        }
    }
}

impl Debugger {
    pub(super) fn name_record(&self, place: &RecordPlace, depth: usize) -> Result<Node, String> {
        let value = self.machine.locate_record(depth, place).map_err(|fault| fault.reason)?;
        let (first, program) = (&place.leaves[0], self.machine.program());
        let expression = program.part_name(first.variable, &self.indices(first, depth)?, place.depth);
        Ok(Node::Struct(NamedStruct { value, expression, depth }))
    }

    /// The fields of the struct that `text` ends with.
    pub(crate) fn field_names(&self, text: &str, depth: usize) -> BTreeSet<&str> {
        let mut brackets = 0;
        let place_start = text.trim_end_matches(|character: char| {
            brackets += i32::from(character == ']') - i32::from(character == '[');
            brackets > 0 || brackets == 0 && (character.is_alphanumeric() || "_'.[".contains(character))
        });
        match self.resolve(&text[place_start.len()..], Viewpoint::Frame(depth)) {
            Ok((Inspected::Record(record), _)) if record.sizes.is_empty() => {
                self.machine.program()[record.structure].fields.iter().map(|field| &*field.name).collect()
            }
            Ok(_) | Err(_) => BTreeSet::new(),
        }
    }

    pub(super) fn row(&mut self, name: String, node: Node, style: Style) -> Variable {
        let whole = match node {
            Node::Plain(place) => return self.variable(name, place, style),
            Node::Struct(whole) => whole,
        };
        let value = self.machine.render_part(&Part::Struct(whole.value.clone()), style);
        let mut row =
            Variable { expression: Some(whole.expression.clone()), ..Variable::fixed(&name, value) };
        match self.machine.struct_length(&whole.value) {
            Some(length) => row.items = self.offer(List::Structs(whole), 0..length),
            None => row.fields = Some(self.handles.add(Parent::Fields(whole))),
        }
        row
    }

    pub(super) fn fields(&self, whole: &NamedStruct) -> Vec<(String, Node)> {
        let named = |(name, part): (&str, Part)| {
            (name.to_owned(), Node::new(part, format!("{}.{name}", whole.expression), whole.depth))
        };
        self.machine.fields(&whole.value).into_iter().map(named).collect()
    }

    pub(super) fn struct_element(&self, array: &NamedStruct, index: &Int) -> Result<Node, String> {
        let value = self.machine.struct_element(&array.value, index)?;
        Ok(Node::Struct(NamedStruct {
            value,
            expression: format!("{}[{index}]", array.expression),
            depth: array.depth,
        }))
    }

    pub(super) fn struct_rows(
        &mut self,
        array: &NamedStruct,
        positions: Range<usize>,
        style: Style,
    ) -> Vec<Variable> {
        let mut rows = Vec::new();
        for index in positions {
            if let Ok(element) = self.struct_element(array, &Int::from(index as i64)) {
                rows.push(self.row(format!("[{index}]"), element, style));
            }
        }
        rows
    }
}
