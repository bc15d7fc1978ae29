//! The store as users give it: JSON, or `name=value`.

use crate::memory::Site;
use crate::{Contents, Location, Machine, Tape};
use janus_analysis::Int;
use serde_json::Value;

/// Values for locations of the store, not yet checked against a program.
#[derive(Clone, Debug, Default)]
pub struct StoreValues {
    entries: Vec<Entry>,
    /// From the whole output of a run, so that a backward run can undo its `read`s.
    tape: Option<Tape>,
    /// The variables that were given whole.
    whole: Vec<String>,
}

#[derive(Clone, Debug)]
struct Entry {
    name: String,
    indices: Vec<Int>,
    value: Given,
}

#[derive(Clone, Debug)]
enum Given {
    Int(Int),
    /// A stack, top first; or the elements of an array.
    List(Vec<Given>),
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
            values.add(
                key,
                Given::from_json(value).map_err(|problem| format!("the value of `{key}`: {problem}"))?,
            )?;
        }
        if let (Some(_), Value::Array(cells), Some(head)) =
            (whole, &json["tape"]["cells"], json["tape"]["head"].as_u64())
        {
            let cells = cells.iter().map(json_integer).collect::<Result<Vec<_>, _>>()?;
            values.tape = Some(Tape { head: cells.len().min(head as usize), cells });
        }
        Ok(values)
    }

    /// Adds `x=5`, `a[2]=5` or `s=[5,4]`.
    pub fn set(&mut self, assignment: &str) -> Result<(), String> {
        let (key, value) =
            assignment.split_once('=').ok_or("write a location, `=` and a value, as in `a[2]=5`")?;
        let value = match value.trim() {
            "nil" => Given::List(Vec::new()),
            list if list.starts_with(['[', '{', '<']) => {
                let brackets = list.replace(['{', '<'], "[").replace('}', "]");
                Given::from_json(
                    &serde_json::from_str(&brackets)
                        .map_err(|_| format!("`{list}` is not a list of integers"))?,
                )?
            }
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

    pub(crate) fn has_whole(&self, name: &str) -> bool {
        self.whole.iter().any(|given| given == name)
    }

    fn add(&mut self, key: &str, value: Given) -> Result<(), String> {
        let mut parts = key.split('[');
        let name = parts.next().unwrap_or_default().trim().to_owned();
        let index = |part: &str| integer(part.trim_end().strip_suffix(']')?).ok();
        let indices = parts.map(index).collect::<Option<_>>();
        let indices =
            indices.ok_or_else(|| format!("`{key}` is not a location; write `x`, `a[2]` or `m[1][0]`"))?;
        self.entries.push(Entry { name, indices, value });
        Ok(())
    }

    pub(crate) fn tape(&self) -> Option<&Tape> {
        self.tape.as_ref()
    }

    /// The smallest sizes of an array `name` that hold its values here.
    pub(crate) fn extent(&self, name: &str) -> Option<Vec<usize>> {
        let sizes = self.entries.iter().filter(|entry| entry.name == name).filter_map(|entry| {
            let size = |index: &Int| usize::try_from(index.small()?).ok()?.checked_add(1);
            let mut sizes = entry.indices.iter().map(size).collect::<Option<Vec<_>>>()?;
            let mut value = &entry.value;
            while let Given::List(items) = value {
                sizes.push(items.len());
                value = items.first()?;
            }
            Some(sizes).filter(|sizes| !sizes.is_empty())
        });
        sizes.reduce(|a, b| a.iter().zip(b).map(|(&a, b)| a.max(b)).collect())
    }
}

impl Given {
    fn from_json(json: &Value) -> Result<Given, String> {
        match json {
            Value::Array(items) => {
                items.iter().map(Given::from_json).collect::<Result<_, _>>().map(Given::List)
            }
            _ => json_integer(json).map(Given::Int),
        }
    }
}

/// Strings count too: JavaScript clients cannot write a large integer as a number.
fn json_integer(json: &Value) -> Result<Int, String> {
    json.as_str().map_or_else(|| integer(&json.to_string()), integer)
}

fn integer(text: &str) -> Result<Int, String> {
    let plain = text.trim().replace(['−', '–'], "-");
    let whole = plain.split_once('.').filter(|(_, fraction)| fraction.bytes().all(|digit| digit == b'0'));
    Int::parse(whole.map_or(&plain, |(whole, _)| whole)).ok_or_else(|| match plain.len() {
        0..=60 => format!("`{plain}` is not an integer"),
        _ => format!("this is not an integer of at most {} bits", janus_analysis::limits::INTEGER_BITS),
    })
}

/// Reads `1,2,3`. Spaces separate too.
pub fn parse_integers(list: &str) -> Result<Vec<Int>, String> {
    list.split(|c: char| c == ',' || c.is_whitespace()).filter(|item| !item.is_empty()).map(integer).collect()
}

impl Machine {
    pub(crate) fn replace_store(&mut self, values: &StoreValues) -> Result<(), String> {
        for root in self.roots.clone() {
            match self.variable(0, root).site {
                Site::Stack(stack) => while self.memory.pop(stack).is_some() {},
                Site::Sparse(_) => {}
                site => self.memory.clear(self.memory.span(&site)),
            }
        }
        self.change_store(values)
    }

    pub(crate) fn change_store(&mut self, values: &StoreValues) -> Result<(), String> {
        for Entry { name, indices, value } in &values.entries {
            let Some(root) = self.root_named(name) else {
                let names: Vec<&str> =
                    self.roots.iter().take(20).map(|&root| &*self.program[root].name).collect();
                let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
                return Err(format!("the store has no variable `{name}`; it has: {known}"));
            };
            if let site @ Site::Array { .. } = self.variable(0, root).site
                && indices.is_empty()
                && values.has_whole(name)
            {
                self.memory.clear(self.memory.span(&site));
            }
            let location =
                indices.iter().try_fold(self.variable(0, root), |array, index| self.element(&array, index));
            location.and_then(|location| self.put(&location, value)).map_err(|problem| {
                let key: String = indices.iter().map(|index| format!("[{}]", index.abbreviated())).collect();
                format!(
                    "cannot set `{name}{key}`: {problem} (it is declared `{}`)",
                    self.program.signature(root)
                )
            })?;
        }
        Ok(())
    }

    pub(crate) fn root_named(&self, name: &str) -> Option<janus_analysis::VariableId> {
        self.roots
            .binary_search_by_key(&name, |&root| &self.program[root].name)
            .ok()
            .map(|found| self.roots[found])
    }

    /// An element of an array, or an entry of a stack counted from the top.
    pub fn element(&self, array: &Location, index: &Int) -> Result<Location, String> {
        Ok(array.at(match array.site {
            Site::Stack(stack) => {
                let below = index.small().and_then(|index| usize::try_from(index).ok());
                let position = below.and_then(|below| self.memory.stack(stack).len().checked_sub(below + 1));
                Site::StackEntry(stack, position.ok_or("the stack has no such entry")?)
            }
            Site::Sparse(array) => self.memory.sparse_element(array, index.clone()),
            Site::Array { cells, shape } => {
                let valid =
                    index.small().filter(|index| (0..self.memory.dimension(shape).0 as i64).contains(index));
                self.memory.element(cells, shape, valid.ok_or("that is outside the array")? as usize)
            }
            _ => return Err("there are too many indices".to_owned()),
        }))
    }

    fn put(&mut self, location: &Location, value: &Given) -> Result<(), String> {
        match (value, &location.site) {
            (Given::Int(value), _) => self.put_integer(location, value.clone()),
            (Given::List(items), &Site::Stack(stack)) => {
                let entry =
                    |item: &Given| if let Given::Int(entry) = item { Some(entry.clone()) } else { None };
                let entries: Vec<Int> =
                    items.iter().rev().map(entry).collect::<Option<_>>().ok_or("a stack holds integers")?;
                while self.memory.pop(stack).is_some() {}
                entries.into_iter().for_each(|entry| self.memory.push(stack, entry));
                Ok(())
            }
            (Given::List(_), Site::Cell(_) | Site::FarCell(..)) => {
                Err("it takes an integer, not a list".to_owned())
            }
            (Given::List(items), _) => (0_i64..)
                .zip(items)
                .try_for_each(|(index, item)| self.put(&self.element(location, &index.into())?, item)),
        }
    }

    fn put_integer(&mut self, location: &Location, value: Int) -> Result<(), String> {
        if self.memory.read(&location.site).is_none() {
            return Err("it takes a list such as [5, 4], not an integer".to_owned());
        }
        if !value.fits(location.width) {
            return Err(format!("{} does not fit `{}`", value.abbreviated(), location.width));
        }
        self.memory.write(&location.site, value);
        Ok(())
    }

    /// Changes an integer from outside the program. The run then has the past and the future of the new store.
    pub fn assign(&mut self, location: &Location, value: Int) -> Result<(), String> {
        if !matches!(self.contents(location), Contents::Int(_)) {
            return Err("only an integer can be set; set the cells or entries one by one".to_owned());
        }
        self.put_integer(location, value)?;
        self.take_watch_hits();
        Ok(())
    }
}
