//! Noticing changes to chosen locations, under whatever name they are made.

use crate::memory::Site;
use crate::{Location, Machine};
use janus_analysis::{Action, Argument, VariableId, VariableKind};
use std::ops::Range;

/// A location that can be watched as the machine moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Watch {
    location: Location,
    words: Range<usize>,
    /// The local that it is part of, by call depth. At other times its words belong to other variables.
    local: Option<(usize, VariableId)>,
}

impl Watch {
    pub fn is_local(&self) -> bool {
        self.local.is_some()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Watches {
    list: Vec<Watch>,
    /// A bit for each watched word, up to the last.
    pub bits: Vec<u64>,
    /// Watches whose words the current step has changed.
    touched: Vec<usize>,
    hits: Vec<usize>,
}

impl Watches {
    pub(crate) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub(crate) fn has_hits(&self) -> bool {
        !self.hits.is_empty()
    }

    pub(crate) fn touch(&mut self, site: &Site) {
        for (number, watch) in self.list.iter().enumerate() {
            let touched = match *site {
                Site::Cell(address) | Site::Stack(address) => watch.words.contains(&address),
                Site::FarCell(array, _) => [site, &Site::Sparse(array)].contains(&&watch.location.site),
                _ => false,
            };
            if touched && !self.touched.contains(&number) {
                self.touched.push(number);
            }
        }
    }

    /// The beginning and the end of a local count as changes to it.
    pub(crate) fn touch_local(&mut self, depth: usize, variable: VariableId) {
        let numbers =
            (0..self.list.len()).filter(|&number| self.list[number].local == Some((depth, variable)));
        self.hits.extend(numbers);
    }
}

impl Machine {
    pub fn watch(&self, location: &Location) -> Watch {
        let words = self.memory.span(&location.site);
        // An entry of a stack comes and goes, so the whole stack is watched.
        let site = if let Site::StackEntry(stack, _) = location.site {
            Site::Stack(stack)
        } else {
            location.site.clone()
        };
        Watch { local: self.local_at(words.start), words, location: location.at(site) }
    }

    /// Nothing for a local that is not alive now.
    pub fn watched_location(&self, watch: &Watch) -> Option<Location> {
        let is_alive = watch.local.is_none_or(|(depth, variable)| {
            let is_whole = || self.variable(depth, variable) == watch.location;
            self.local_at(watch.words.start) == watch.local
                && (matches!(watch.location.site, Site::Cell(_)) || is_whole())
        });
        is_alive.then(|| watch.location.clone())
    }

    /// [`Machine::run`] returns after each step that changes one of these.
    pub fn set_watches(&mut self, list: Vec<Watch>) {
        let mut bits = vec![0; list.iter().map(|watch| watch.words.end.div_ceil(64)).max().unwrap_or(0)];
        for words in list.iter().map(|watch| &watch.words) {
            for (chunk, bits) in
                bits.iter_mut().enumerate().take(words.end.div_ceil(64)).skip(words.start / 64)
            {
                let below = |limit: usize| (1_u128 << limit.saturating_sub(64 * chunk).min(64)) - 1;
                *bits |= (below(words.end) & !below(words.start)) as u64;
            }
        }
        self.code.set_watching(!list.is_empty());
        self.memory.watches = Watches { list, bits, ..Watches::default() };
    }

    /// The positions, in the list of watches, of those that have changed since this was last asked.
    pub fn take_watch_hits(&mut self) -> Vec<usize> {
        self.settle_watches();
        let mut hits = std::mem::take(&mut self.memory.watches.hits);
        hits.sort_unstable();
        hits.dedup();
        hits
    }

    /// Keeps the changes that were made while the watched variable was alive.
    pub(crate) fn settle_watches(&mut self) {
        while let Some(number) = self.memory.watches.touched.pop() {
            let watch = &self.memory.watches.list[number];
            if watch.local.is_none() || watch.local == self.local_at(watch.words.start) {
                self.memory.watches.hits.push(number);
            }
        }
    }

    fn local_at(&self, address: usize) -> Option<(usize, VariableId)> {
        let frames = &self.frames[..=self.depth];
        let base = frames[frames.partition_point(|frame| frame.base as usize <= address) - 1].base;
        // Callees without variables of their own may share a frame with its owner.
        let depth = frames.partition_point(|frame| frame.base < base);
        let edge = self.frame_edge(depth);
        let mut variables = self.program.locals(edge);
        if let Action::Call { arguments, .. } = self.program.action(self.program[edge].to)
            && depth < self.depth
        {
            variables.extend(arguments.iter().filter_map(|argument| match argument {
                Argument::Temporary(declaration) => Some(declaration.variable),
                Argument::Reference(_) => None,
            }));
        }
        let holds = |&id: &VariableId| {
            self.program[id].kind != VariableKind::Parameter
                && self.memory.span(&self.variable(depth, id).site).contains(&address)
        };
        variables.into_iter().find(holds).map(|variable| (depth, variable))
    }
}
