//! Conditions that might be a procedure's `requires`, as text. Nothing here knows yet whether they are true.

use crate::{Store, Value};
use janus_analysis::{Analysis, Int, ProcedureId, Type, VariableId};
use janus_syntax::{Dialect, Width};

/// Pairs are made of only so many variables.
const MOST_RELATED: usize = 12;

pub(super) struct Facts {
    /// Worth saying whenever they are true: results start as zero, and counts are not negative.
    pub customary: Vec<String>,
    /// Said only where the procedure fails without them. The most general come first.
    pub optional: Vec<String>,
}

/// `calls` has the values of `variables` at each call, and is not empty.
pub(super) fn facts(
    analysis: &Analysis,
    procedure: ProcedureId,
    variables: &[VariableId],
    calls: &[Store],
) -> Facts {
    let program = &*analysis.program;
    let (mut customary, mut simple, mut exact) = (Vec::new(), Vec::new(), Vec::new());
    let (mut integers, mut sizes, mut arrays) = (Vec::new(), Vec::new(), Vec::new());
    for &variable in variables {
        let (name, ty) = (program[variable].name.to_string(), &program[variable].ty);
        if program.record_of(variable).is_some_and(|record| !record.sizes.is_empty()) {
            // A field of an array of structs has no name without an index.
            if program.head(variable) == variable && program.dialect == Dialect::Extended {
                sizes.push(format!("size({})", program.written_name(variable)));
                simple.push(format!("zero({})", program.written_name(variable)));
            }
            continue;
        }
        let values = || calls.iter().map(|call| &call[&variable]);
        let is_zero = match ty {
            Type::Int(_) => format!("{name} = 0"),
            Type::Stack => format!("empty({name})"),
            Type::Array { .. } | Type::Sparse(_) => format!("zero({name})"),
        };
        let is_result =
            analysis.effects.changes(program, procedure, variable) && values().all(Value::is_zero);
        if is_result { &mut customary } else { &mut simple }.push(is_zero);

        let measure = match &calls[0][&variable] {
            Value::Int(_) if is_result => continue,
            Value::Int(_) => {
                if !matches!(ty.width(), Width::Unsigned(_)) {
                    customary.push(format!("{name} >= 0"));
                }
                simple.extend([format!("{name} > 0"), format!("{name} != 0")]);
                integers.push(name.clone());
                name
            }
            Value::Stack(_) => {
                simple.push(format!("!empty({name})"));
                sizes.push(format!("size({name})"));
                format!("size({name})")
            }
            Value::Array { sizes: lengths, .. } => {
                // Only the extended dialect has `size`, and there a size can vary.
                let size = if program.dialect == Dialect::Extended {
                    format!("size({name})")
                } else {
                    lengths[0].to_string()
                };
                match lengths.len() {
                    1 if is_result => {}
                    1 => arrays.push((name, size.clone())),
                    _ if program.dialect == Dialect::Extended => sizes.push(format!("size({name}[0])")),
                    _ => {}
                }
                sizes.push(size.clone());
                size
            }
            Value::Sparse(_) => continue,
        };
        if let (Some(least), Some(greatest)) = (values().map(amount).min(), values().map(amount).max()) {
            exact.push(format!("{measure} % 2 = 0"));
            exact.extend([format!("{measure} >= {least}"), format!("{measure} <= {greatest}")]);
        }
    }
    integers.truncate(MOST_RELATED);
    sizes.truncate(MOST_RELATED);
    arrays.truncate(MOST_RELATED);
    let counter = ["k", "j", "cell", "k_"]
        .into_iter()
        .find(|name| program.variables().all(|id| *program[id].name != **name));
    let of_cells = of_cells(counter.unwrap_or("k__"), &arrays, &[&sizes[..], &integers[..]].concat());
    Facts { customary, optional: [simple, relations(&integers, &sizes), of_cells, exact].concat() }
}

/// An integer itself, or the size of something else.
fn amount(value: &Value) -> Int {
    match value {
        Value::Int(value) => value.clone(),
        Value::Array { sizes, .. } => Int::from(sizes[0] as i64),
        Value::Stack(entries) => Int::from(entries.len() as i64),
        Value::Sparse(_) => Int::ZERO,
    }
}

fn relations(integers: &[String], sizes: &[String]) -> Vec<String> {
    let mut facts = Vec::new();
    for integer in integers {
        for size in sizes {
            facts.extend(["<=", "<", "="].map(|sign| format!("{integer} {sign} {size}")));
        }
    }
    for (group, signs) in
        [(sizes, &["=", "<=", ">="][..]), (integers, &["<=", ">=", "<", ">", "!=", "="][..])]
    {
        for (position, first) in group.iter().enumerate() {
            for second in &group[position + 1..] {
                facts.extend(signs.iter().map(|sign| format!("{first} {sign} {second}")));
            }
        }
    }
    facts
}

/// `arrays` has each name with its size.
fn of_cells(k: &str, arrays: &[(String, String)], bounds: &[String]) -> Vec<String> {
    let mut facts = Vec::new();
    for (name, size) in arrays {
        let each = |condition: &str| format!("forall {k} in 0..{size}: {name}[{k}] {condition}");
        facts.extend([">= 0", "> 0", "!= 0", "<= 1"].map(each));
        facts.extend(bounds.iter().map(|bound| each(&format!("< {bound}"))));
        facts.extend(
            ["<=", "<"].map(|sign| format!("forall {k} in 1..{size}: {name}[{k} - 1] {sign} {name}[{k}]")),
        );
    }
    facts
}
