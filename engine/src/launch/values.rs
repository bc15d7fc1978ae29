//! The store as users give it: JSON, or `name=value`.

use super::text;
use crate::state::tape::Tape;
use janus_analysis::Int;
use serde_json::Value;

/// Values for locations of the store, not yet checked against a program.
#[derive(Clone, Debug, Default)]
pub struct StoreValues {
    pub(super) entries: Vec<Entry>,
    /// From the whole output of a run, so that a backward run can undo its `read`s.
    tape: Option<Tape>,
    /// The variables that were given whole.
    whole: Vec<String>,
    /// From keys such as `size(a)`, for arrays that the entry takes as parameters.
    sizes: Vec<(String, Vec<usize>)>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// For a part of a struct, its path without the indices: `route.points.x`.
    pub name: String,
    pub indices: Vec<Int>,
    pub value: Given,
}

#[derive(Clone, Debug)]
pub(super) enum Given {
    Int(Int),
    /// A stack, top first; or the elements of an array.
    List(Vec<Given>),
    Fields(Vec<(String, Given)>),
    /// Clears a variable of any type.
    Zero,
}

impl StoreValues {
    /// Reads a store, or the whole output of `janus run --json`.
    pub fn from_json(json: &Value) -> Result<StoreValues, String> {
        let whole = json.get("store").filter(|store| store.is_object());
        let Value::Object(map) = whole.unwrap_or(json) else {
            return Err(r#"a store is a JSON object such as {"n": 6, "a[2]": 7, "s": [5, 4]}"#.to_owned());
        };
        let mut values = StoreValues::default();
        for (key, value) in map {
            let value =
                Given::from_json(value).map_err(|problem| format!("the value of `{key}`: {problem}"))?;
            match key.strip_prefix("size(").and_then(|rest| rest.strip_suffix(')')) {
                Some(name) => {
                    let sizes = value.sizes().ok_or_else(|| format!("`{key}` takes positive integers"))?;
                    values.sizes.push((name.trim().to_owned(), sizes));
                }
                None => values.add(key, value)?,
            }
        }
        if whole.is_some()
            && let Value::Array(cells) = &json["tape"]["cells"]
            && let Some(head) = json["tape"]["head"].as_u64()
        {
            let cells = cells.iter().map(json_integer).collect::<Result<Vec<_>, _>>()?;
            values.tape = Some(Tape { head: cells.len().min(head as usize), cells });
        }
        Ok(values)
    }

    /// Adds `x=5`, `a[2]=5`, `s=[5,4]`, `ps[1].x=5`, `p={x = 1, y = 2}`, `done=true` or `word="ok"`.
    pub fn set(&mut self, assignment: &str) -> Result<(), String> {
        let (key, value) =
            assignment.split_once('=').ok_or("write a location, `=` and a value, as in `a[2]=5`")?;
        let value = match value.trim() {
            "nil" => Given::List(Vec::new()),
            list if list.starts_with(['[', '{', '<']) => {
                let brackets = list.replace(['{', '<'], "[").replace('}', "]");
                match serde_json::from_str(&brackets) {
                    Ok(json) => {
                        Given::from_json(&json).or_else(|problem| text::parse(list).ok_or(problem))?
                    }
                    Err(_) => text::parse(list).ok_or_else(|| {
                        let items = if list.contains('=') { "fields with their values" } else { "integers" };
                        format!("`{list}` is not a list of {items}")
                    })?,
                }
            }
            other if let Some(value) = text::parse(other) => value,
            number => Given::Int(integer(number)?),
        };
        self.add(key, value)
    }

    /// Gives a whole variable the value `text`, written as a run prints it. An array that the entry takes as
    /// a parameter without a size gets the size of this value, and cells that the value leaves out are zero.
    #[doc(hidden)]
    pub fn set_whole(&mut self, name: &str, text: &str) -> Result<(), String> {
        self.set(&format!("{name}={text}"))?;
        self.whole.push(name.trim().to_owned());
        Ok(())
    }

    pub(super) fn has_whole(&self, name: &str) -> bool {
        self.whole.iter().any(|given| given == name)
    }

    fn add(&mut self, key: &str, value: Given) -> Result<(), String> {
        let (mut names, mut indices) = (Vec::new(), Vec::new());
        for segment in key.split('.') {
            let mut parts = segment.split('[');
            names.push(parts.next().unwrap_or_default().trim());
            for part in parts {
                let index = part.trim_end().strip_suffix(']').and_then(|index| integer(index).ok());
                indices.push(index.ok_or_else(|| {
                    format!("`{key}` is not a location; write `x`, `a[2]`, `m[1][0]` or `p.x`")
                })?);
            }
        }
        let name = names.join(".");
        self.entries.push(Entry { name, indices, value });
        Ok(())
    }

    pub(super) fn stated_sizes(&self, name: &str) -> Option<Vec<usize>> {
        self.sizes.iter().find(|(array, _)| array == name).map(|(_, sizes)| sizes.clone())
    }

    pub(super) fn tape(&self) -> Option<&Tape> {
        self.tape.as_ref()
    }

    /// The smallest sizes of an array `name` that hold its values here.
    pub(super) fn extent(&self, name: &str) -> Option<Vec<usize>> {
        self.entries
            .iter()
            .filter(|entry| entry.name.split('.').next() == Some(name))
            .filter_map(Entry::extent)
            .reduce(largest_of)
    }
}

impl Entry {
    /// The smallest sizes of an array that has this entry's cells.
    fn extent(&self) -> Option<Vec<usize>> {
        let mut sizes = Vec::new();
        for index in &self.indices {
            sizes.push(usize::try_from(index.small()?).ok()?.checked_add(1)?);
        }
        sizes.extend(self.value.extent()?);
        if sizes.is_empty() { None } else { Some(sizes) }
    }
}

/// The smallest sizes that hold arrays of both.
pub(super) fn largest_of(first: Vec<usize>, second: Vec<usize>) -> Vec<usize> {
    first.into_iter().zip(second).map(|(first, second)| first.max(second)).collect()
}

impl Given {
    /// One size, or a list with one for each dimension.
    fn sizes(&self) -> Option<Vec<usize>> {
        let size = |given: &Given| match given {
            Given::Int(size) => usize::try_from(size.small()?).ok().filter(|&size| size > 0),
            Given::List(_) | Given::Fields(_) | Given::Zero => None,
        };
        match self {
            Given::List(items) if !items.is_empty() => items.iter().map(size).collect(),
            Given::Int(_) | Given::List(_) | Given::Fields(_) | Given::Zero => Some(vec![size(self)?]),
        }
    }

    /// The longest list at each depth; nothing if a list is empty.
    fn extent(&self) -> Option<Vec<usize>> {
        let Given::List(items) = self else { return Some(Vec::new()) };
        let inner = items.iter().filter_map(Given::extent).reduce(largest_of)?;
        Some([vec![items.len()], inner].concat())
    }

    fn from_json(json: &Value) -> Result<Given, String> {
        match json {
            Value::Array(items) => {
                items.iter().map(Given::from_json).collect::<Result<_, _>>().map(Given::List)
            }
            Value::Object(map) => {
                let field = |(name, value): (&String, _)| Ok((name.clone(), Given::from_json(value)?));
                map.iter().map(field).collect::<Result<_, String>>().map(Given::Fields)
            }
            Value::Bool(truth) => Ok(Given::Int((*truth).into())),
            Value::Null | Value::Number(_) | Value::String(_) => json_integer(json).map(Given::Int),
        }
    }
}

/// Strings count too: JavaScript clients cannot write a large integer as a number.
fn json_integer(json: &Value) -> Result<Int, String> {
    match json {
        Value::String(text) => integer(text),
        other => integer(&other.to_string()),
    }
}

/// Takes the minus signs of word processors too, and the `5.0` of spreadsheets.
fn integer(text: &str) -> Result<Int, String> {
    const LONGEST_QUOTE: usize = 60;
    let plain = text.trim().replace(['−', '–'], "-");
    let digits = match plain.split_once('.') {
        Some((whole, fraction)) if fraction.bytes().all(|digit| digit == b'0') => whole,
        _ => &plain,
    };
    match Int::parse(digits) {
        Some(value) => Ok(value),
        None if plain.len() <= LONGEST_QUOTE => Err(format!("`{plain}` is not an integer")),
        None => {
            Err(format!("this is not an integer of at most {} bits", janus_analysis::limits::INTEGER_BITS))
        }
    }
}

/// Reads `1,2,3`. Spaces separate too.
pub fn parse_integers(list: &str) -> Result<Vec<Int>, String> {
    list.split(|c: char| c == ',' || c.is_whitespace()).filter(|item| !item.is_empty()).map(integer).collect()
}
