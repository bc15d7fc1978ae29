//! How instructions find and read words. A method that returns nothing gives the step up.

use super::instructions::{Purpose, REGISTERS, Register, Return};
use super::threading::{Flow, Instruction};
use crate::direction::Direction;
use fixedbitset::FixedBitSet;
use janus_guarded::{ArraySlot, BIG, Frame, Slot, StackHeader, Variable, address_of};

pub(super) const NO_AIM: usize = usize::MAX;

/// All that instructions use beside the store's words and the accumulator.
pub(super) struct Context<'a> {
    pub code: &'a [Instruction],
    pub returns: &'a [Return],
    pub direction: Direction,

    /// The address of the current frame, and the first that is free.
    pub base: usize,
    pub top: usize,
    pub frames: &'a mut [Frame],
    pub depth: usize,
    /// The depth of the frame that the run may not leave.
    pub floor: usize,

    pub stack_headers: &'a mut [StackHeader],
    pub stack_entries: &'a mut [i64],
    pub stack_count: usize,
    pub total_height: usize,
    pub height_limit: usize,

    pub watched: &'a FixedBitSet,
    pub aim: usize,
    pub registers: [i64; REGISTERS],
    /// Left in this chain.
    pub steps: u64,
    /// Where the chain starts, and then where it has ended.
    pub position: usize,
}

pub(super) struct Cpu<'c, 'a, 'w> {
    pub context: &'c mut Context<'a>,
    pub words: &'w mut [i64],
    pub accumulator: i64,
}

#[inline(always)]
pub(super) fn require(condition: bool) -> Option<()> {
    if condition {
        Some(())
    } else {
        std::hint::cold_path();
        None
    }
}

#[inline(always)]
pub(super) fn small(word: i64) -> Option<i64> {
    require(word != BIG)?;
    Some(word)
}

impl Cpu<'_, '_, '_> {
    /// Leaves a result in the accumulator.
    #[inline(always)]
    pub(super) fn give(&mut self, value: i64) -> Option<Flow> {
        self.accumulator = value;
        Some(Flow::Next)
    }

    #[inline(always)]
    pub(super) fn register(&mut self, register: Register) -> &mut i64 {
        &mut self.context.registers[usize::from(register.0) % REGISTERS]
    }

    #[inline(always)]
    pub(super) fn word(&self, address: usize) -> Option<i64> {
        require(address < self.words.len())?;
        Some(self.words[address])
    }

    #[inline(always)]
    pub(super) fn address_of_slot(&self, slot: Slot) -> usize {
        self.context.base + slot.0 as usize
    }

    #[inline(always)]
    pub(super) fn slot(&self, slot: Slot) -> Option<i64> {
        self.word(self.address_of_slot(slot))
    }

    /// As an address, a reference to a constant is out of bounds. So this is what writes use.
    #[inline(always)]
    pub(super) fn reference(&self, variable: Variable) -> Option<i64> {
        match variable {
            Variable::Own(slot) => Some(self.address_of_slot(slot) as i64),
            Variable::Referred(slot) => self.slot(slot),
        }
    }

    #[inline(always)]
    pub(super) fn address(&self, variable: Variable) -> Option<usize> {
        match variable {
            Variable::Own(slot) => Some(self.address_of_slot(slot)),
            Variable::Referred(slot) => Some(address_of(self.slot(slot)?)),
        }
    }

    /// For a step that has no aim.
    #[inline(always)]
    pub(super) fn value(&self, variable: Variable) -> Option<i64> {
        small(self.word(self.address(variable)?)?)
    }

    #[inline(always)]
    pub(super) fn read(&self, address: usize) -> Option<i64> {
        require(address != self.context.aim)?;
        small(self.word(address)?)
    }

    #[inline(always)]
    pub(super) fn load(&self, variable: Variable) -> Option<i64> {
        self.read(self.address(variable)?)
    }

    #[inline(always)]
    pub(super) fn take_aim(&mut self) -> usize {
        std::mem::replace(&mut self.context.aim, NO_AIM)
    }

    /// `indices` are the addresses of the variables that the instruction has read to find the cell.
    #[inline(always)]
    pub(super) fn use_cell(&mut self, purpose: Purpose, reference: i64, indices: &[usize]) -> Option<Flow> {
        match purpose {
            Purpose::Read => self.give(self.read(address_of(reference))?),
            Purpose::Refer => self.give(reference),
            Purpose::Aim => {
                require(indices.iter().all(|&index| index != reference as usize))?;
                self.context.aim = reference as usize;
                Some(Flow::Next)
            }
        }
    }

    /// The reference to a cell of an array of one dimension.
    #[inline(always)]
    pub(super) fn element(&self, array: ArraySlot, index: i64) -> Option<i64> {
        require((index as u64) < self.slot(array.flat_length())? as u64)?;
        Some(self.slot(array.cells())? + index)
    }

    /// The reference to a cell of an array that has a dimension for each index.
    #[inline(always)]
    pub(super) fn element_of_rank(&self, array: ArraySlot, indices: &[i64]) -> Option<i64> {
        let shape = self.words.get(self.slot(array.shape())? as usize..)?.get(..2 * indices.len())?;
        let mut reference = self.slot(array.cells())?;
        for (dimension, &index) in indices.iter().enumerate() {
            let (length, stride) = (shape[2 * dimension], shape[2 * dimension + 1]);
            let is_last = dimension + 1 == indices.len();
            require((index as u64) < length as u64 && (stride == 0) == is_last)?;
            reference += if is_last { index } else { index * stride };
        }
        Some(reference)
    }

    #[inline(always)]
    pub(super) fn stack(&self, stack: Variable) -> Option<StackHeader> {
        self.context.stack_headers.get(self.word(self.address(stack)?)? as usize).copied()
    }

    #[inline(always)]
    pub(super) fn top(&self, stack: StackHeader) -> Option<i64> {
        require(stack.height > 0)?;
        small(*self.context.stack_entries.get((stack.start + stack.height - 1) as usize)?)
    }
}
