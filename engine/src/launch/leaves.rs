//! Turns the values that are given for whole structs into values for their leaves.

use super::Launch;
use super::values::{Entry, Given, StoreValues};
use janus_analysis::{Element, Field, Program, Struct, VariableId};
use std::borrow::Cow;

/// `store` is in order of name.
pub(super) fn spread<'a>(
    program: &Program,
    store: &[VariableId],
    launch: &'a Launch,
) -> Result<Cow<'a, Launch>, String> {
    if program.structs().is_empty() {
        return Ok(Cow::Borrowed(launch));
    }
    let mut launch = launch.clone();
    for values in launch.store.iter_mut().chain([&mut launch.changes]) {
        for entry in std::mem::take(&mut values.entries) {
            spread_entry(program, store, entry, values)?;
        }
    }
    Ok(Cow::Owned(launch))
}

fn spread_entry(
    program: &Program,
    store: &[VariableId],
    entry: Entry,
    values: &mut StoreValues,
) -> Result<(), String> {
    let prefix = format!("{}.", entry.name);
    let from_prefix = &store[store.partition_point(|&id| *program[id].name < *prefix)..];
    let leaves = &from_prefix[..from_prefix.partition_point(|&id| program[id].name.starts_with(&prefix))];
    let Some(record) = leaves.first().and_then(|&leaf| program.record_of(leaf)) else {
        values.entries.push(entry);
        return Ok(());
    };
    let (mut element, mut rank) = (Element::Struct(record.structure), record.sizes.len());
    for name in entry.name.split('.').skip(1) {
        let Element::Struct(structure) = element else { break };
        let field = field_named(&program[structure], name)?;
        (element, rank) = (field.ty.element, rank + field.ty.sizes.len());
    }
    if values.has_whole(&entry.name) && entry.indices.is_empty() {
        for &leaf in leaves {
            values.entries.push(Entry {
                name: program[leaf].name.to_string(),
                indices: Vec::new(),
                value: Given::Zero,
            });
        }
    }
    let cannot_set = format!(
        "cannot set `{}`",
        program.part_name(leaves[0], &entry.indices, entry.name.matches('.').count())
    );
    let rank = rank
        .checked_sub(entry.indices.len())
        .ok_or_else(|| format!("{cannot_set}: there are too many indices"))?;
    add(program, entry, element, rank, &mut values.entries)
        .map_err(|problem| format!("{cannot_set}: {problem}"))
}

/// `entry` is for an array of `element` with `rank` dimensions.
fn add(
    program: &Program,
    entry: Entry,
    element: Element,
    rank: usize,
    entries: &mut Vec<Entry>,
) -> Result<(), String> {
    let Element::Struct(structure) = element else {
        entries.push(entry);
        return Ok(());
    };
    let (structure, Entry { name, indices, value }) = (&program[structure], entry);
    let mut fields = Vec::new();
    match value {
        Given::List(items) if rank > 0 => {
            for (index, value) in (0_i64..).zip(items) {
                let indices = [&indices[..], &[index.into()]].concat();
                add(program, Entry { name: name.clone(), indices, value }, element, rank - 1, entries)?;
            }
        }
        Given::List(items) if items.len() <= structure.fields.len() => {
            fields.extend(structure.fields.iter().zip(items))
        }
        Given::List(_) => return Err(format!("there are more values than `{}` has fields", structure.name)),
        Given::Fields(named) if rank == 0 => {
            for (name, value) in named {
                fields.push((field_named(structure, &name)?, value));
            }
        }
        Given::Fields(_) | Given::Int(_) | Given::Zero => {
            let example = format!("{{{} = …}}", structure.fields[0].name);
            return Err(format!(
                "it takes a value such as {}{example}{}",
                "{".repeat(rank),
                "}".repeat(rank)
            ));
        }
    }
    for (field, value) in fields {
        let entry = Entry { name: format!("{name}.{}", field.name), indices: indices.clone(), value };
        add(program, entry, field.ty.element, field.ty.sizes.len(), entries)?;
    }
    Ok(())
}

fn field_named<'a>(structure: &'a Struct, name: &str) -> Result<&'a Field, String> {
    let found = structure.fields.iter().find(|field| *field.name == *name);
    found.ok_or_else(|| format!("`{}` has no field `{name}`", structure.name))
}
