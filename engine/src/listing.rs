//! The store as users get it: JSON, and Jana's listing.

use crate::memory::Site;
use crate::{Machine, Style, Tape};
use janus_analysis::Int;
use std::fmt::{self, Write};

impl Machine {
    /// Calls `visit` with each non-zero location of the store and its value, a stack's in JSON.
    pub(crate) fn visit_store(
        &self,
        mut visit: impl FnMut(&str, &dyn fmt::Display) -> fmt::Result,
    ) -> fmt::Result {
        for &root in &self.roots {
            let (name, site) = (&self.program[root].name, self.variable(0, root).site);
            match site {
                Site::Array { shape, .. } => {
                    let sizes = self.memory.sizes(shape);
                    for (mut offset, value) in self.non_zero_cells(&site) {
                        let mut indices = sizes.clone();
                        for index in indices.iter_mut().rev() {
                            (offset, *index) = (offset / *index, offset % *index);
                        }
                        visit(&format!("{name}{}", crate::inspect::brackets(&indices)), &value)?;
                    }
                }
                Site::Sparse(array) => {
                    self.memory
                        .sparse_cells(array)
                        .try_for_each(|(index, value)| visit(&format!("{name}[{index}]"), &value))?;
                }
                Site::Stack(stack) if !self.memory.stack(stack).is_empty() => {
                    visit(name, &json_list(self.memory.stack(stack).iter().rev()))?;
                }
                _ => self
                    .memory
                    .read(&site)
                    .filter(|value| !value.is_zero())
                    .map_or(Ok(()), |value| visit(name, &value))?,
            }
        }
        Ok(())
    }

    /// Written as it is made, since a store may be far larger as JSON than in memory.
    pub fn store_json(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let mut separator = "";
            f.write_char('{')?;
            // Names have no characters that JSON escapes.
            self.visit_store(|key, value| {
                write!(f, "{}\"{key}\": {value}", std::mem::replace(&mut separator, ", "))
            })?;
            f.write_char('}')
        })
    }

    /// One variable a line, as Jana prints them. A core array has a line for each non-zero cell.
    pub fn store_listing(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            for &root in &self.roots {
                let (name, location) = (&self.program[root].name, self.variable(0, root));
                if let Site::Sparse(array) = location.site {
                    self.memory
                        .sparse_cells(array)
                        .try_for_each(|(index, value)| writeln!(f, "{name}[{index}] = {value}"))?;
                } else {
                    self.write_named(f, name, &location, Style::WHOLE)?;
                    f.write_char('\n')?;
                }
            }
            Ok(())
        })
    }

    /// An upper bound, in words, of what listing the store looks at.
    pub fn store_size(&self) -> usize {
        let size = |&root| match self.variable(0, root).site {
            Site::Sparse(array) => {
                self.memory.sparse[array].reach.get() + self.memory.sparse[array].far.len()
            }
            Site::Stack(stack) => self.memory.stack(stack).len(),
            site => self.memory.span(&site).len(),
        };
        self.roots.iter().map(size).sum::<usize>() + self.memory.usage.big_bytes / 8
    }
}

impl Tape {
    /// The form that `--store` reads back; nothing if there was no input.
    pub fn json(&self) -> Option<String> {
        (!self.cells.is_empty())
            .then(|| format!(r#"{{"cells": {}, "head": {}}}"#, json_list(self.cells.iter()), self.head))
    }
}

fn json_list<'a>(values: impl Iterator<Item = &'a Int> + Clone) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        f.write_char('[')?;
        values
            .clone()
            .enumerate()
            .try_for_each(|(n, value)| write!(f, "{}{value}", if n > 0 { ", " } else { "" }))?;
        f.write_char(']')
    })
}
