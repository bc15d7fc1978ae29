//! A whole step: its guards, its one change to the store, and the edge that it leads to.

use crate::{ArraySlot, CallSite, Cell, Interval, Slot, Value, Variable};
use janus_analysis::EdgeId;

/// Its parts are carried out in order. At most one of `effect` and `exit` can give up or change anything.
#[derive(Clone, Debug)]
pub struct Step {
    /// It gives up if one of these is zero.
    pub guards: Vec<Value>,
    pub effect: Effect,
    pub exit: Exit,
}

/// A cell that the step changes. It gives up if that is a constant, or is watched.
#[derive(Clone, Debug)]
pub struct Target {
    pub cell: Cell,
    /// Indices of the statement that might read the cell. They are computed again once it is known.
    pub independent: Vec<Value>,
}

/// Each gives up rather than write [`crate::BIG`], or change a stack that is a constant or is watched.
#[derive(Clone, Debug)]
pub enum Effect {
    Nothing,
    /// The value is computed from [`Value::Old`].
    Update {
        target: Target,
        value: Value,
    },
    /// Gives a new local its value.
    Begin {
        slot: Slot,
        value: Value,
    },
    /// Both give up unless the two are different. The first gives up at a [`crate::BIG`].
    Swap([Target; 2]),
    SwapStacks([Variable; 2]),
    /// Zeroes `source`, which the value reads as [`Value::Old`]. Gives up if the stack has no room.
    Push {
        stack: Variable,
        value: Value,
        source: Option<Target>,
    },
    /// Moves the top, which must be within `accepted`, to `destination`, which must be zero.
    Pop {
        stack: Variable,
        accepted: Interval,
        destination: Option<Target>,
    },
    /// Gives up unless a stack that has ended can be used again.
    BeginStack(Slot),
    /// Ends the newest stack, and gives up unless it is empty.
    EndStack(Slot),
    /// Puts an array after the words in use, and gives up if there is no room.
    BeginArray(NewArray),
    /// Frees the newest array, and gives up unless its first `count` cells are as expected.
    EndArray {
        array: ArraySlot,
        count: Value,
        expected: Filling,
    },
    /// Swaps `count` cells from one reference on with as many from another. The guards have shown that they are
    /// apart and not watched. It gives up at a [`crate::BIG`].
    SwapCells {
        references: [Value; 2],
        count: Value,
    },
}

#[derive(Clone, Debug)]
pub struct NewArray {
    pub array: ArraySlot,
    pub shape: Vec<Value>,
    pub flat_length: Value,
    /// Added to the address of its cells.
    pub mark: i64,
    /// Its first cells, and then `count` more.
    pub listed: Vec<Value>,
    pub count: Value,
    pub filling: Filling,
}

/// What some consecutive cells hold.
#[derive(Clone, Debug)]
pub enum Filling {
    Zeros,
    /// The cells from this reference on. It gives up at a [`crate::BIG`].
    CopyOf(Value),
}

#[derive(Clone, Debug)]
pub enum Exit {
    Next(EdgeId),
    Branch {
        condition: Value,
        if_true: EdgeId,
        if_false: EdgeId,
    },
    Call(Call),
    /// Goes on with the [`Resumption`] of the frame's call site. Gives up where the run may not leave the frame.
    Return {
        frame_size: u32,
    },
}

/// Gives up if there is no room for the frame.
#[derive(Clone, Debug)]
pub struct Call {
    pub site: CallSite,
    /// Slots of the caller that hold the arguments that are values.
    pub temporaries: Vec<(Slot, Value)>,
    pub frame: CalleeFrame,
    /// How many more words are in use during the call.
    pub frame_size: u32,
    pub first_edge: EdgeId,
}

#[derive(Clone, Debug)]
pub enum CalleeFrame {
    /// It would be a copy of the caller's, so the callee uses that. In core and classic, every frame is shared.
    Shared,
    /// It comes after the words in use, and starts with these.
    Fresh(Vec<Value>),
}

/// The rest of a return to a call site. Its guards are computed in the caller's frame.
#[derive(Clone, Debug)]
pub struct Resumption {
    pub guards: Vec<Value>,
    pub next: EdgeId,
}
