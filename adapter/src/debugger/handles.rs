//! The numbers by which a client asks for the children of a scope or a variable.

use super::expressions::Named;
use super::structs::NamedStruct;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Handle(pub u64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scope {
    Locals,
    Globals,
    Machine,
}

/// Something with children.
#[derive(Clone)]
pub(super) enum Parent {
    Scope {
        scope: Scope,
        depth: usize,
    },
    /// The items of a list at these positions.
    Items(List, Range<usize>),
    Fields(NamedStruct),
}

#[derive(Clone)]
pub(super) enum List {
    /// The paper's π.
    ControlStack,
    /// An array or a stack.
    Elements(Named),
    Structs(NamedStruct),
}

/// No number is given out twice, so a client that still holds an old one cannot get something else for it.
#[derive(Default)]
pub(super) struct Handles {
    /// The handles from 1 up to this one have expired.
    expired: u64,
    current: Vec<Parent>,
}

impl Handles {
    pub(super) fn following(earlier: &Handles) -> Handles {
        Handles { expired: earlier.last().0, current: Vec::new() }
    }

    /// For when the machine moves, since the locations in them then mean nothing.
    pub(super) fn expire(&mut self) {
        *self = Handles::following(self);
    }

    pub(super) fn add(&mut self, parent: Parent) -> Handle {
        self.current.push(parent);
        self.last()
    }

    pub(super) fn get(&self, Handle(number): Handle) -> Result<&Parent, String> {
        if (self.expired + 1..=self.last().0).contains(&number) {
            Ok(&self.current[(number - self.expired - 1) as usize])
        } else {
            Err(format!("there is no variable {number}; references last only until the next move"))
        }
    }

    fn last(&self) -> Handle {
        Handle(self.expired + self.current.len() as u64)
    }
}
