//! Making and ending variables, and the limits on how much the store may hold.

use crate::fault::Result;
use crate::inspect::brackets;
use crate::memory::{Site, heap_bytes};
use crate::{Fault, FaultKind, Location, Machine, Style};
use janus_analysis::{Declaration, Initialiser, Int, Type, VariableId, limits};
use janus_syntax::{TextRange, Width};

/// What a declaration evaluates to.
pub(crate) enum Value {
    Int(Int),
    /// The sizes, and the non-zero cells by offset, in order.
    Array(Vec<usize>, Vec<(usize, Int)>),
    Stack(Vec<Int>),
}

impl Machine {
    pub(crate) fn declared_value(&self, depth: usize, declaration: &Declaration) -> Result<Value> {
        let (here, variable) = (self.evaluator(depth), &self.program[declaration.variable]);
        match (&variable.ty, &declaration.value) {
            (Type::Array { .. }, _) => self.declared_array(depth, declaration),
            (Type::Stack, Initialiser::Copy(place)) => {
                let entries = self.memory.stack(self.memory.span(&here.locate(place)?.site).start);
                self.spend(entries.len() as u64);
                Ok(Value::Stack(entries.to_vec()))
            }
            (Type::Stack, _) => Ok(Value::Stack(Vec::new())),
            (_, Initialiser::Value(value)) => Ok(Value::Int(here.value(value)?.wrap(variable.ty.width()))),
            _ => Ok(Value::Int(Int::ZERO)),
        }
    }

    fn declared_array(&self, depth: usize, declaration: &Declaration) -> Result<Value> {
        let (here, variable) = (self.evaluator(depth), &self.program[declaration.variable]);
        let wrong_size = |range, reason: String| Err(Fault::new(FaultKind::ArraySize, range, reason));
        let (given, copied) = match &declaration.value {
            Initialiser::Copy(place) => match here.locate(place)? {
                Location { site: site @ Site::Array { shape, .. }, .. } => {
                    (self.memory.sizes(shape), Some(site))
                }
                other => return Err(here.wrong_kind(place, &other, "an array")),
            },
            value => (value.extent().into_iter().map(|length| length as usize).collect(), None),
        };
        let mut sizes = if declaration.sizes.is_empty() { given.clone() } else { Vec::new() };
        for (dimension, size) in declaration.sizes.iter().enumerate() {
            let Some(size) = size else {
                sizes.push(given.get(dimension).copied().unwrap_or(1));
                continue;
            };
            let value = here.value(size)?;
            if value <= Int::ZERO {
                return wrong_size(
                    size.range,
                    format!("an array needs at least one cell, but this size is {}", value.abbreviated()),
                );
            }
            sizes.push(value.small().and_then(|size| usize::try_from(size).ok()).unwrap_or(usize::MAX));
        }
        let count = sizes.iter().fold(1_usize, |cells, &size| cells.saturating_mul(size));
        if count as u64 > limits::ARRAY_CELLS {
            let reason = format!(
                "`{}` would have more than the limit of {} cells",
                variable.name,
                limits::ARRAY_CELLS
            );
            return Err(Fault::new(FaultKind::StoreLimit, variable.range, reason));
        }
        if copied.is_some() && sizes != given || sizes.iter().zip(&given).any(|(size, given)| size < given) {
            let reason = format!(
                "`{}` has the size {}, but its value has {}",
                variable.name,
                brackets(&sizes),
                brackets(&given)
            );
            return wrong_size(variable.range, reason);
        }
        self.spend(count as u64 / 8);
        let mut cells = Vec::new();
        match copied {
            Some(site) => cells.extend(self.non_zero_cells(&site)),
            None => {
                self.listed_cells(depth, &declaration.value, &sizes, 0, variable.ty.width(), &mut cells)?
            }
        }
        Ok(Value::Array(sizes, cells))
    }

    fn listed_cells(
        &self,
        depth: usize,
        list: &Initialiser,
        sizes: &[usize],
        offset: usize,
        width: Width,
        cells: &mut Vec<(usize, Int)>,
    ) -> Result<()> {
        match list {
            Initialiser::Value(value) => {
                let value = self.evaluator(depth).value(value)?.wrap(width);
                cells.extend((!value.is_zero()).then_some((offset, value)));
            }
            Initialiser::Cells(items) => {
                let stride: usize = sizes[1..].iter().product();
                for (index, item) in items.iter().enumerate() {
                    self.listed_cells(depth, item, &sizes[1..], offset + index * stride, width, cells)?;
                }
            }
            Initialiser::Zero | Initialiser::Copy(_) => {}
        }
        Ok(())
    }

    pub(crate) fn non_zero_cells(&self, array: &Site) -> impl Iterator<Item = (usize, Int)> {
        let cells =
            self.memory.span(array).enumerate().filter(|&(_, address)| self.memory.words[address] != 0);
        cells.map(|(offset, address)| (offset, self.memory.cell(address)))
    }

    /// Checks that a variable has the value that `declaration` gives now.
    pub(crate) fn expect_declared(
        &self,
        depth: usize,
        declaration: &Declaration,
        kind: FaultKind,
        range: TextRange,
    ) -> Result<()> {
        let location = self.variable(depth, declaration.variable);
        let wanted = match (self.declared_value(depth, declaration)?, &location.site) {
            (Value::Int(value), site) if self.memory.read(site).as_ref() != Some(&value) => {
                format!("be {}", value.abbreviated())
            }
            (Value::Stack(entries), Site::Stack(stack)) if entries != self.memory.stack(*stack) => {
                if entries.is_empty() { "be empty" } else { "equal the given stack" }.to_owned()
            }
            (Value::Array(sizes, _), Site::Array { shape, .. }) if sizes != self.memory.sizes(*shape) => {
                format!(
                    "have the size {}, and not {},",
                    brackets(&sizes),
                    brackets(&self.memory.sizes(*shape))
                )
            }
            (Value::Array(_, cells), site) if !self.non_zero_cells(site).eq(cells.iter().cloned()) => {
                if cells.is_empty() { "be all zeros" } else { "have the given cells" }.to_owned()
            }
            _ => return Ok(()),
        };
        let (variable, actual) = (&self.program[declaration.variable], self.render(&location, Style::BRIEF));
        if let Some(parameter) = variable.name.strip_suffix('₀') {
            return Err(Fault::new(
                kind,
                range,
                format!("the ancilla `{parameter}` should be {actual} again on return"),
            ));
        }
        if kind == FaultKind::ArgumentChanged {
            let argument = self.program.quote(range);
            let reason =
                format!("the parameter that holds {argument} should {wanted} on return, but it is {actual}");
            return Err(Fault::new(kind, range, reason));
        }
        let mut fault = Fault::new(
            kind,
            range,
            format!("`{}` should {wanted} where it ends, but it is {actual}", variable.name),
        );
        fault.related = Some((variable.range, "declared here".to_owned()))
            .filter(|(name, _)| !range.contains_range(*name));
        Err(fault)
    }

    /// Makes a variable of the innermost frame. [`Machine::admit_values`] has made room.
    pub(crate) fn create(&mut self, variable: VariableId, value: Value) -> Location {
        let slot = self.frames[self.depth].base as usize + self.layout.slot(variable);
        let site = self.allocate(slot, value);
        let location = Location {
            site,
            width: self.program[variable].ty.width(),
            constant: self.program[variable].constant,
        };
        if matches!(location.site, Site::Array { .. }) {
            self.memory.bind(slot, &location);
        }
        self.memory.watches.touch_local(self.depth, variable);
        location
    }

    /// Puts an integer or a stack at `address`, and an array at the top of memory.
    pub(crate) fn allocate(&mut self, address: usize, value: Value) -> Site {
        let memory = &mut self.memory;
        match value {
            Value::Int(value) => {
                memory.words[address] = 0;
                memory.write(&Site::Cell(address), value);
                Site::Cell(address)
            }
            Value::Stack(entries) => {
                memory.words[address] = memory.stacks.len() as i64;
                memory.stacks.push(Vec::with_capacity(entries.len()));
                entries.into_iter().for_each(|entry| memory.push(address, entry));
                Site::Stack(address)
            }
            Value::Array(sizes, values) => {
                let (shape, cells) = (memory.top, memory.top + 2 * sizes.len());
                for (dimension, &size) in sizes.iter().enumerate() {
                    let inner = &sizes[dimension + 1..];
                    let stride = if inner.is_empty() { 0 } else { inner.iter().product() };
                    memory.words[shape + 2 * dimension..][..2].copy_from_slice(&[size as i64, stride as i64]);
                }
                memory.top = cells + sizes.iter().product::<usize>();
                memory.words[cells..memory.top].fill(0);
                values
                    .into_iter()
                    .for_each(|(offset, value)| memory.write(&Site::Cell(cells + offset), value));
                Site::Array { cells, shape }
            }
        }
    }

    /// Ends the innermost frame's newest variable.
    pub(crate) fn destroy(&mut self, variable: VariableId) {
        let site = self.variable(self.depth, variable).site;
        match site {
            Site::Stack(address) => {
                while self.memory.pop(address).is_some() {}
                self.memory.stacks.pop();
            }
            _ => self.memory.clear(self.memory.span(&site)),
        }
        if let Site::Array { shape, .. } = site {
            self.memory.top = shape;
        }
        self.memory.watches.touch_local(self.depth, variable);
    }

    /// Checks that new variables and `words` more words are within the limits, and makes room for them.
    pub(crate) fn admit_values(
        &mut self,
        values: &[Value],
        mut words: usize,
        range: TextRange,
    ) -> Result<()> {
        let (mut entries, mut bytes) = (0, 0);
        for value in values {
            match value {
                Value::Int(value) => bytes += heap_bytes(value),
                Value::Array(sizes, cells) => {
                    words += 2 * sizes.len() + sizes.iter().product::<usize>();
                    bytes += cells.iter().map(|(_, value)| heap_bytes(value)).sum::<usize>();
                }
                Value::Stack(stack) => {
                    entries += stack.len();
                    bytes += stack.iter().map(heap_bytes).sum::<usize>();
                    if self.memory.stacks.len() >= self.limits.stacks {
                        return Err(store_limit(range, self.limits.stacks, "stacks"));
                    }
                }
            }
        }
        self.admit(entries, 0, bytes, range)?;
        let needed = self.memory.top + words;
        if needed > self.limits.cells && words > 0 {
            return Err(store_limit(range, self.limits.cells, "cells"));
        }
        if needed > self.memory.words.len() {
            let length = needed.max(2 * self.memory.words.len()).min(self.limits.cells);
            self.memory.words.reserve_exact(length - self.memory.words.len());
            self.memory.words.resize(length, 0);
        }
        Ok(())
    }

    /// Checks that the store may grow by this much.
    pub(crate) fn admit(
        &self,
        stack_entries: usize,
        far_cells: usize,
        big_bytes: usize,
        range: TextRange,
    ) -> Result<()> {
        let (usage, limits) = (&self.memory.usage, &self.limits);
        let demands = [
            (stack_entries, usage.stack_entries, limits.stack_entries, "entries on stacks"),
            (far_cells, usage.far_cells, limits.far_cells, "scattered array cells"),
            (big_bytes, usage.big_bytes, limits.big_bytes, "bytes of large integers"),
        ];
        match demands.into_iter().find(|&(more, used, limit, _)| more > 0 && used + more > limit) {
            Some((_, _, limit, what)) => Err(store_limit(range, limit, what)),
            None => Ok(()),
        }
    }
}

fn store_limit(range: TextRange, limit: usize, what: &str) -> Box<Fault> {
    Fault::new(FaultKind::StoreLimit, range, format!("the store would grow past the limit of {limit} {what}"))
}
