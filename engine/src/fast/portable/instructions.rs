//! The instructions. Most do several parts of the guarded form at once, where those often come together.
//!
//! They work on an *accumulator*, some registers, and the *aim*: the address of the cell that the step changes.
//! Reading that cell in any other way than by [`Op::Old`] gives up.

use janus_guarded::{ArraySlot, CallSite, Interval, Narrowing, Operator, Slot, Variable};

pub(super) const REGISTERS: usize = 16;

/// The place of an instruction in the code.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Position(pub u32);

#[derive(Clone, Copy, Debug)]
pub(super) struct Register(pub u8);

/// Where a return to a call site goes on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Return {
    pub position: Position,
    /// The code there checks the arguments, and ends with [`Op::Leave`]. Otherwise it is the next step.
    pub has_guards: bool,
}

/// What an instruction does with the cell that it finds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Purpose {
    Read,
    /// Gives up if the instruction has read that cell as an index.
    Aim,
    /// Puts a reference to it in the accumulator.
    Refer,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    GiveUp,
    Goto(Position),
    JumpIfZero(Position),

    Constant(i64),
    Old,
    Depth,
    FrameWord(Slot),
    CalleeWord(Slot),
    ShapeWord {
        array: ArraySlot,
        word: u16,
    },
    Top(Variable),
    Height(Variable),

    Variable(Purpose, Variable),
    /// `array[accumulator]`
    Element(Purpose, ArraySlot),
    /// `array[(index + offset) & mask]`
    ElementAt {
        purpose: Purpose,
        array: ArraySlot,
        index: Variable,
        offset: i32,
        mask: i32,
    },
    /// `array[row][column]`
    ElementAtBoth {
        purpose: Purpose,
        array: ArraySlot,
        row: Variable,
        column: Variable,
    },
    /// The indices are in consecutive registers.
    ElementOfRank {
        purpose: Purpose,
        array: ArraySlot,
        first: Register,
        rank: u8,
    },

    Save(Register),
    WithConstant(Operator, i64),
    WithVariable(Operator, Variable),
    /// The register is the left operand.
    WithSaved(Operator, Register),
    VariableWithConstant(Operator, Variable, i64),
    Modulo(Divisor),
    VariableModulo(Variable, Divisor),
    Narrow(Narrowing),
    Require(Interval),

    /// Leaves the step without an aim.
    SaveAim(Register),
    SetTemporary(Slot),
    /// Sets one of the free words after the top, such as a slot of the frame that is about to be entered.
    Pass(Slot),

    // The rest end a step.
    Skip,
    /// Writes the accumulator to the aim.
    Store,
    /// These apply the operator to the old value and the accumulator, a constant or a variable.
    Update(Operator, Option<Narrowing>),
    UpdateByConstant {
        operator: Operator,
        narrowing: Option<Narrowing>,
        target: Variable,
        constant: i64,
    },
    UpdateByVariable {
        operator: Operator,
        narrowing: Option<Narrowing>,
        target: Variable,
        other: Variable,
    },
    Begin(Slot),
    /// Swaps the aim with the one saved in the register.
    Swap(Register),
    SwapStacks(Variable, Variable),
    /// Pushes the accumulator, and zeroes the aim if there is one.
    Push(Variable),
    /// Moves the top to the aim if there is one.
    Pop(Variable, Interval),
    BeginStack(Slot),
    EndStack(Slot),
    /// These three are on as many cells as the accumulator says. For a new array, [`Op::Pass`] has written the
    /// shape and the listed cells, and the first register has the flat length.
    BeginArray {
        array: ArraySlot,
        shape_words: u8,
        listed: u8,
        is_constant: bool,
        filling: Cells,
    },
    EndArray(ArraySlot, Cells),
    SwapCells(Register, Register),
    /// These jump if their condition holds.
    Test(Interval, Position),
    TestVariable(Variable, Interval, Position),
    TestVariables(Operator, Variable, Variable, Position),
    Assert(Interval),
    AssertVariable(Variable, Interval),
    AssertVariables(Operator, Variable, Variable),
    Call {
        site: CallSite,
        frame_size: u32,
        moves: Moves,
    },
    CallSharing {
        site: CallSite,
        frame_size: u32,
    },
    Return {
        frame_size: u32,
    },
    Leave {
        frame_size: u32,
        next: Position,
    },
}

/// What the cells of an array are filled with, or compared with.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cells {
    Zeros,
    /// Those from the reference in this register on.
    At(Register),
}

/// How a call fills the first slots of the new frame from those of the old one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moves {
    pub slots: [u8; Moves::MOST],
    /// A bit for each move that copies the slot's word. The others pass the slot's address.
    pub copied: u8,
    pub count: u8,
}

/// A constant divisor of at least 2.
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor {
    value: u32,
    /// 2⁶⁴ / `value`, rounded up.
    reciprocal: u64,
}

impl Position {
    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Register {
    /// Nothing if there are no more, and then the expression is left to the rules.
    pub(super) fn next(self) -> Option<Register> {
        if usize::from(self.0) + 1 < REGISTERS { Some(Register(self.0 + 1)) } else { None }
    }
}

impl Moves {
    pub(super) const MOST: usize = 8;

    #[inline(always)]
    pub(super) fn source(self, number: usize) -> Variable {
        let slot = Slot(self.slots[number].into());
        if self.copied >> number & 1 == 1 { Variable::Referred(slot) } else { Variable::Own(slot) }
    }
}

impl Divisor {
    pub(super) fn new(divisor: i64) -> Option<Divisor> {
        let value = u32::try_from(divisor).ok().filter(|&value| value >= 2)?;
        Some(Divisor { value, reciprocal: u64::MAX / u64::from(value) + 1 })
    }

    /// Two multiplications spare small numbers the division.
    #[inline(always)]
    pub(super) fn remainder(self, dividend: i64) -> Option<i64> {
        let Ok(small) = u32::try_from(dividend) else {
            std::hint::cold_path();
            return dividend.checked_rem_euclid(self.value.into());
        };
        let fraction = self.reciprocal.wrapping_mul(small.into());
        Some(((u128::from(fraction) * u128::from(self.value)) >> 64) as i64)
    }
}
