//! The rules' common cases as instructions on machine words.
//!
//! Each edge has the code of the block that it leads to. Only a block's last instruction changes the
//! configuration, so any instruction can give up (on an overflow, a large integer, an alias, a failing
//! assertion or a watched word) and leave the whole step to `rules`, which alone says what faults.

mod arrange;
mod compile;
mod execute;
mod expressions;
mod handlers;
mod words;

use crate::layout::Layout;
use janus_analysis::{Binary, EdgeId, ProcedureId, Program};
use janus_syntax::Width;
use rustc_hash::FxHashSet;

/// The values that an expression can set aside. One that needs more is left to the rules.
const REGISTERS: usize = 16;
/// The most instructions that call each other in a row, and so the most in a block.
const CHAIN: usize = 2048;
const INSTRUCTIONS_PER_SLICE: u64 = 1 << 22;

#[derive(Clone, Debug, Default)]
pub(crate) struct Code {
    /// The last one only gives up, so that every other has one after it.
    instructions: Vec<Instruction>,
    /// For each instruction, the edge that the machine is on until its block ends.
    edges: Vec<EdgeId>,
    /// For each edge, the first instruction of one copy of its code.
    starts: Vec<u32>,
    /// For each call site, where a return continues.
    returns: Vec<Return>,
    longest_block: usize,
    /// Whether its writes look out for watched words.
    watches: bool,
    stops: FxHashSet<EdgeId>,
    /// The instructions that stops have replaced.
    replaced: Vec<(u32, Instruction)>,
}

#[derive(Clone, Copy, Debug)]
struct Instruction {
    run: execute::Handler,
    op: Op,
}

/// The position at which a return continues.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Return(u32);

impl Return {
    /// Set if the code there checks the arguments first, and ends with [`Op::Leave`].
    const CHECKS: u32 = 1 << 31;
}

/// How a call fills the first words of the new frame.
#[derive(Clone, Copy, Debug, Default)]
struct Moves {
    slots: [u8; Moves::MOST],
    /// A bit for each slot whose word is passed, and not its address.
    indirect: u8,
    count: u8,
}

impl Moves {
    const MOST: usize = 6;
}

/// An integer or a stack in the current frame: the word itself, or the word that it refers to.
#[derive(Clone, Copy, Debug)]
struct Var {
    slot: u32,
    indirect: bool,
}

/// Holds for the values from `low` to `low + span`, counted round the ends of a word.
#[derive(Clone, Copy, Debug)]
struct Interval {
    low: i64,
    span: u64,
}

/// For a comparison, a bit each for whether it holds for less, equal and greater.
#[derive(Clone, Copy, Debug)]
struct Outcomes(u8);

/// `acc` is the accumulator and `aim` the address that the statement changes; reading that address gives up.
/// `array` is the slot of an array's words. `unused` is how many high bits a signed result wraps away.
#[derive(Clone, Copy, Debug)]
enum Op {
    /// Leaves the step to the rules.
    GiveUp,
    Goto(u32),

    Constant(i64),
    Load(Var),
    LoadPlus {
        var: Var,
        constant: i64,
        unused: u8,
    },
    /// `array[acc]`
    Element {
        array: u32,
    },
    /// `array[(var + constant) & mask]`
    ElementAt {
        array: u32,
        var: Var,
        constant: i32,
        mask: i32,
    },
    /// The indices are in consecutive registers.
    ElementOfRank {
        array: u32,
        first: u8,
        rank: u8,
    },
    Length {
        array: u32,
    },
    Top(Var),
    Height(Var),
    Save(u8),
    Plus {
        constant: i64,
        unused: u8,
    },
    Times {
        constant: i64,
        unused: u8,
    },
    Mask(i64),
    /// `reciprocal` is 2⁶⁴ / `divisor` rounded up, which spares small numbers the division.
    Modulo {
        divisor: u32,
        reciprocal: u64,
    },
    LoadModulo {
        var: Var,
        divisor: u32,
        reciprocal: u64,
    },
    PlusSaved {
        register: u8,
        unused: u8,
    },
    WithConstant(Binary, Width, i64),
    WithVar(Binary, Width, Var),
    /// `register` is the left operand.
    WithSaved(Binary, Width, u8),
    /// Makes `acc` 0 or 1, and skips ahead if it is `truth`.
    SkipIf {
        truth: bool,
        to: u32,
    },

    Aim(Var),
    AimElement {
        array: u32,
    },
    AimElementAt {
        array: u32,
        var: Var,
    },
    AimElementOfRank {
        array: u32,
        first: u8,
        rank: u8,
    },
    SaveAim(u8),
    RestoreAim(u8),
    /// These make `aim`, or a reference, a word of the frame about to be entered.
    PassAim(u32),
    Pass(Var, u32),
    /// Checks that `aim` is that word of the frame about to be left.
    CheckAim(u32),
    SetTemporary(u32),
    CheckTemporary(u32),

    // The rest end a block.
    Skip,
    AddConstant {
        var: Var,
        constant: i64,
        unused: u8,
    },
    AddVar {
        var: Var,
        other: Var,
        subtract: bool,
        unused: u8,
    },
    /// These four change `aim`.
    Add {
        unused: u8,
    },
    Subtract {
        unused: u8,
    },
    Update(Binary, Width),
    Swap(u8),
    Open(u32),
    Close(u32),
    /// These move `aim` if `cell`, and else push `acc` or pop its equal.
    Push {
        stack: Var,
        cell: bool,
    },
    Pop {
        stack: Var,
        cell: bool,
        width: Width,
    },
    /// These jump if their condition holds.
    Test {
        interval: Interval,
        to: u32,
    },
    TestVar {
        var: Var,
        interval: Interval,
        to: u32,
    },
    TestVars {
        left: Var,
        right: Var,
        outcomes: Outcomes,
        to: u32,
    },
    Assert {
        interval: Interval,
    },
    AssertVar {
        var: Var,
        interval: Interval,
    },
    AssertVars {
        left: Var,
        right: Var,
        outcomes: Outcomes,
    },
    Call {
        site: u32,
        frame_size: u32,
        returns: [Return; 2],
        moves: Moves,
    },
    /// A call whose frame would be a copy of the caller's, as all are in the core and classic dialects.
    CallInPlace {
        site: u32,
        frame_size: u32,
        returns: [Return; 2],
    },
    Return {
        frame_size: u32,
    },
    Leave {
        frame_size: u32,
        to: u32,
    },
}

impl Code {
    pub(crate) fn compile(program: &Program, layout: &Layout, entry: ProcedureId) -> Code {
        arrange::arrange(program, layout, entry)
    }

    /// Where a call at `site` continues, going forward and going backward.
    pub(crate) fn returns(&self, site: u32) -> [Return; 2] {
        [site, site ^ 1].map(|site| self.returns[site as usize])
    }

    pub(crate) fn steps_per_slice(&self) -> u64 {
        (INSTRUCTIONS_PER_SLICE / self.longest_block.max(4) as u64).max(1)
    }

    /// Makes the code give up on these edges, so a breakpoint costs nothing until it is reached.
    pub(crate) fn set_stops(&mut self, program: &Program, edges: impl IntoIterator<Item = EdgeId>) {
        while let Some((position, instruction)) = self.replaced.pop() {
            self.instructions[position as usize] = instruction;
        }
        self.stops = edges.into_iter().collect();
        let both_ways: FxHashSet<EdgeId> =
            self.stops.iter().flat_map(|&edge| [edge, program[edge].mirror]).collect();
        for (position, _) in (0..).zip(&self.edges).filter(|(_, edge)| both_ways.contains(edge)) {
            self.replaced.push((
                position,
                std::mem::replace(
                    &mut self.instructions[position as usize],
                    Instruction::new(Op::GiveUp, false),
                ),
            ));
        }
    }

    pub(crate) fn set_watching(&mut self, watches: bool) {
        if std::mem::replace(&mut self.watches, watches) != watches {
            let all = self
                .instructions
                .iter_mut()
                .chain(self.replaced.iter_mut().map(|(_, instruction)| instruction));
            all.for_each(|instruction| *instruction = Instruction::new(instruction.op, watches));
        }
    }

    pub(crate) fn is_stop(&self, edge: EdgeId) -> bool {
        !self.stops.is_empty() && self.stops.contains(&edge)
    }
}
