//! One type for each kind of index into a [`Program`].

use super::{Block, Edge, Procedure, Program, Variable};
use std::fmt;
use std::ops::Index;

/// An index whose own number starts at `$first`.
macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $id:ident from $first:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $id(u32);

        #[doc(hidden)]
        impl From<usize> for $id {
            #[inline]
            fn from(index: usize) -> Self {
                Self(index as u32 + $first)
            }
        }

        #[doc(hidden)]
        impl From<$id> for usize {
            #[inline]
            fn from(id: $id) -> usize {
                (id.0 - $first) as usize
            }
        }
    };
}

/// Lets other crates look up an index in the program, and list them all.
macro_rules! public_table {
    ($field:ident[$id:ident] -> $item:ident) => {
        impl $id {
            /// Counts from zero.
            #[inline]
            pub fn index(self) -> usize {
                self.into()
            }
        }

        impl Index<$id> for Program {
            type Output = $item;

            #[inline]
            fn index(&self, id: $id) -> &$item {
                &self.$field[id]
            }
        }

        impl Program {
            pub fn $field(&self) -> impl ExactSizeIterator<Item = $id> + DoubleEndedIterator + use<> {
                (0..self.$field.len()).map($id::from)
            }
        }
    };
}

id! {
    /// The paper's ℓ.
    pub Label from 1
}
id! {
    /// Unlike a pair of labels, it tells apart the two edges of an `if` whose branches are both left out.
    pub EdgeId from 0
}
id! { pub ProcedureId from 0 }
id! { pub VariableId from 0 }
id! { pub StructId from 0 }
id! { pub DefineId from 0 }
id! { pub(crate) StepId from 0 }
id! { pub(crate) ContextId from 0 }

public_table!(blocks[Label] -> Block);
public_table!(edges[EdgeId] -> Edge);
public_table!(procedures[ProcedureId] -> Procedure);
public_table!(variables[VariableId] -> Variable);

impl Label {
    pub fn number(self) -> u32 {
        self.0
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
