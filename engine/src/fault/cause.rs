//! Each premise that can fail, with what a message needs to know about it.

use janus_analysis::{ArithmeticError, Int, Label, VariableId};
use janus_syntax::{TextRange, Width};

pub(crate) type Result<T> = std::result::Result<T, Box<Stuck>>;

#[derive(Debug)]
pub(crate) struct Stuck {
    /// The text that the cause is about.
    pub range: TextRange,
    pub cause: Cause,
}

#[derive(Debug)]
pub(crate) enum Cause {
    /// The assertion of an `if` or a loop, in the order in which that is being run.
    Assertion {
        label: Label,
        expected: bool,
    },
    AssertStatement,
    ErrorStatement(String),
    UndefinedProcedure,
    /// A part of the program with a static error has been reached.
    Invalid,
    Arithmetic(ArithmeticError),

    WrongKind {
        found: Noun,
        wanted: Noun,
    },
    IndexOutside {
        array: VariableId,
        index: Int,
        length: usize,
    },
    TooManyIndices {
        array: VariableId,
    },
    ReadsWhatItChanges {
        changed: TextRange,
    },
    ChangesConstant,

    ZeroFactor,
    UnevenDivision {
        dividend: Int,
        divisor: Int,
    },
    ResultDoesNotFit {
        result: Int,
        width: Width,
    },

    SwapWithItself([TextRange; 2]),
    SwapOfDifferentSizes([TextRange; 2]),
    SwapOfDifferentKinds([TextRange; 2]),

    NoTop,
    NothingToPop,
    PopIntoNonZero(Int),
    TopDoesNotFit {
        top: Int,
        width: Width,
    },
    TopDiffers {
        top: Int,
        value: Int,
    },

    EndOfTape,
    StartOfTape,
    InputDoesNotFit {
        input: Int,
        width: Width,
    },

    SizeNotPositive(Int),
    ValueOfOtherSize {
        variable: VariableId,
        sizes: Vec<usize>,
        given: Vec<usize>,
    },
    /// The variable, in the frame at `depth`, does not have the value with which it must end.
    WrongLastValue {
        variable: VariableId,
        depth: usize,
        ending: Ending,
        mismatch: Mismatch,
    },

    ArgumentOfOtherSize {
        parameter: VariableId,
        sizes: Vec<usize>,
    },
    ArgumentIndexChanged,

    ArrayTooLarge(VariableId),
    TooDeep {
        limit: usize,
    },
    StoreFull {
        resource: Resource,
        limit: usize,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Noun {
    Integer,
    Array,
}

/// Why a variable ends.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Ending {
    Delocal,
    /// It held an argument that is a value.
    Return,
}

/// What a variable should have been where it ends.
#[derive(Debug)]
pub(crate) enum Mismatch {
    Integer(Int),
    EmptyStack,
    OtherStack,
    Sizes { wanted: Vec<usize>, actual: Vec<usize> },
    Zeros,
    OtherCells,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Resource {
    Cells,
    Stacks,
    StackEntries,
    FarCells,
    BigBytes,
}

impl Cause {
    pub(crate) fn at(self, range: TextRange) -> Box<Stuck> {
        Box::new(Stuck { range, cause: self })
    }
}
