//! How instructions change the configuration. Each checks all that can give up before it changes anything.
//!
//! With `WATCHES` false, nothing is watched, and the code does not look.

use super::cpu::{Cpu, NO_AIM, require, small};
use super::instructions::{Cells, Moves, Position, Register};
use super::threading::Flow;
use janus_guarded::{
    ArraySlot, BIG, CallSite, Frame, Interval, Narrowing, Operator, Slot, Variable, address_of,
};
use std::ops::Range;

impl Cpu<'_, '_, '_> {
    /// Checks that the word at `address` may be changed, and returns it.
    #[inline(always)]
    fn changeable<const WATCHES: bool>(&self, address: usize) -> Option<i64> {
        require(!WATCHES || !self.context.watched.contains(address))?;
        self.word(address)
    }

    #[inline(always)]
    pub(super) fn store<const WATCHES: bool>(&mut self, address: usize, value: i64) -> Option<Flow> {
        small(self.changeable::<WATCHES>(address)?)?;
        self.words[address] = small(value)?;
        Some(Flow::Done)
    }

    #[inline(always)]
    pub(super) fn update<const WATCHES: bool>(
        &mut self,
        address: usize,
        operator: Operator,
        operand: i64,
        narrowing: Option<Narrowing>,
    ) -> Option<Flow> {
        let result = operator.apply(small(self.changeable::<WATCHES>(address)?)?, operand)?;
        self.words[address] = match narrowing {
            Some(narrowing) => narrowing.apply(result),
            None => small(result)?,
        };
        Some(Flow::Done)
    }

    /// Writes a slot that no variable has now.
    #[inline(always)]
    pub(super) fn begin(&mut self, slot: Slot, word: i64) -> Option<()> {
        *self.words.get_mut(self.address_of_slot(slot))? = small(word)?;
        Some(())
    }

    #[inline(always)]
    pub(super) fn swap<const WATCHES: bool>(&mut self, saved: Register) -> Option<Flow> {
        let (first, second) = (*self.register(saved) as usize, self.take_aim());
        require(first != second)?;
        small(self.changeable::<WATCHES>(first)?)?;
        small(self.changeable::<WATCHES>(second)?)?;
        self.words.swap(first, second);
        Some(Flow::Done)
    }

    /// The number of a stack that may be changed.
    #[inline(always)]
    fn changeable_stack<const WATCHES: bool>(&self, stack: Variable) -> Option<usize> {
        let number = self.changeable::<WATCHES>(self.reference(stack)? as usize)? as usize;
        require(number < self.context.stack_headers.len())?;
        Some(number)
    }

    #[inline(always)]
    pub(super) fn swap_stacks<const WATCHES: bool>(
        &mut self,
        first: Variable,
        second: Variable,
    ) -> Option<Flow> {
        let (first, second) =
            (self.changeable_stack::<WATCHES>(first)?, self.changeable_stack::<WATCHES>(second)?);
        require(first != second)?;
        self.context.stack_headers.swap(first, second);
        Some(Flow::Done)
    }

    #[inline(always)]
    pub(super) fn push<const WATCHES: bool>(&mut self, stack: Variable) -> Option<Flow> {
        let (number, source) = (self.changeable_stack::<WATCHES>(stack)?, self.take_aim());
        let (header, value) = (self.context.stack_headers[number], small(self.accumulator)?);
        require(header.height < header.capacity && self.context.total_height < self.context.height_limit)?;
        if source != NO_AIM {
            self.store::<WATCHES>(source, 0)?;
        }
        self.context.stack_entries[(header.start + header.height) as usize] = value;
        self.context.stack_headers[number].height += 1;
        self.context.total_height += 1;
        Some(Flow::Done)
    }

    #[inline(always)]
    pub(super) fn pop<const WATCHES: bool>(&mut self, stack: Variable, accepted: Interval) -> Option<Flow> {
        let (number, destination) = (self.changeable_stack::<WATCHES>(stack)?, self.take_aim());
        let top = self.top(self.context.stack_headers[number])?;
        require(accepted.contains(top))?;
        if destination != NO_AIM {
            require(self.changeable::<WATCHES>(destination)? == 0)?;
            self.words[destination] = top;
        }
        self.context.stack_headers[number].height -= 1;
        self.context.total_height -= 1;
        Some(Flow::Done)
    }

    #[inline(always)]
    pub(super) fn begin_stack(&mut self, slot: Slot) -> Option<Flow> {
        require(self.context.stack_count < self.context.stack_headers.len())?;
        self.begin(slot, self.context.stack_count as i64)?;
        self.context.stack_count += 1;
        Some(Flow::Done)
    }

    #[inline(always)]
    pub(super) fn end_stack(&mut self, slot: Slot) -> Option<Flow> {
        require(self.stack(Variable::Own(slot))?.height == 0)?;
        self.context.stack_count -= 1;
        Some(Flow::Done)
    }

    /// The words of as many cells as the accumulator says, from an address on. None may be `BIG`.
    fn small_cells(&self, address: usize) -> Option<Range<usize>> {
        let cells = address..address.checked_add(self.accumulator as usize)?;
        require(!self.words.get(cells.clone())?.contains(&BIG))?;
        Some(cells)
    }

    fn original(&mut self, reference: Register) -> Option<Range<usize>> {
        let address = address_of(*self.register(reference));
        self.small_cells(address)
    }

    /// `listed` are the words that are there already, after those of the shape.
    #[inline(never)]
    pub(super) fn begin_array(
        &mut self,
        array: ArraySlot,
        listed: Range<usize>,
        mark: i64,
        filling: Cells,
    ) -> Option<()> {
        let shape = self.context.top;
        let filled = shape + listed.end..shape + listed.end + self.accumulator as usize;
        self.words.get_mut(filled.clone())?.fill(0);
        if let Cells::At(reference) = filling {
            let original = self.original(reference)?;
            self.words.copy_within(original, filled.start);
        }
        self.begin(array.cells(), (shape + listed.start) as i64 + mark)?;
        self.begin(array.flat_length(), self.context.registers[0])?;
        self.begin(array.shape(), shape as i64)?;
        self.context.top = filled.end;
        Some(())
    }

    #[inline(never)]
    pub(super) fn end_array(&mut self, array: ArraySlot, expected: Cells) -> Option<()> {
        let cells = self.small_cells(address_of(self.slot(array.cells())?))?;
        require(match expected {
            Cells::Zeros => self.words[cells].iter().all(|&cell| cell == 0),
            Cells::At(reference) => {
                let original = self.original(reference)?;
                self.words[cells] == self.words[original]
            }
        })?;
        self.context.top = self.slot(array.shape())? as usize;
        Some(())
    }

    #[inline(never)]
    pub(super) fn swap_cells(&mut self, first: Register, second: Register) -> Option<()> {
        for (one, other) in self.original(first)?.zip(self.original(second)?) {
            self.words.swap(one, other);
        }
        Some(())
    }

    /// Enters a new frame, whose first `MOVES` slots come from `moves`.
    #[inline(always)]
    pub(super) fn call<const MOVES: usize>(
        &mut self,
        site: CallSite,
        frame_size: u32,
        moves: Moves,
    ) -> Option<Flow> {
        // All loads come before the first store, since some processors hold loads back behind stores.
        let mut passed = [0; MOVES];
        for (number, word) in passed.iter_mut().enumerate() {
            *word = self.reference(moves.source(number))?;
        }
        let base = self.context.top;
        self.words.get_mut(base..base + MOVES)?.copy_from_slice(&passed);
        self.enter(site, base, frame_size)
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, site: CallSite, base: usize, frame_size: u32) -> Option<Flow> {
        let context = &mut *self.context;
        let top = context.top + frame_size as usize;
        require(top <= self.words.len())?;
        let site = context.direction.orient_site(site);
        *context.frames.get_mut(context.depth + 1)? = Frame { site, base: base as u32 };
        (context.depth, context.base, context.top) = (context.depth + 1, base, top);
        Some(Flow::Done)
    }

    #[inline(always)]
    pub(super) fn start_return(&mut self, frame_size: u32) -> Option<Flow> {
        let context = &mut *self.context;
        require(context.depth > context.floor)?;
        let (callee, caller) = (context.frames.get(context.depth)?, context.frames.get(context.depth - 1)?);
        let way_back = *context.returns.get(context.direction.orient_site(callee.site).index())?;
        // The base is worked out anew for each run, so a return that gives up need not put it back.
        context.base = caller.base as usize;
        if way_back.has_guards {
            Some(Flow::Continue(way_back.position))
        } else {
            self.leave(frame_size, way_back.position)
        }
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, frame_size: u32, next: Position) -> Option<Flow> {
        self.context.top -= frame_size as usize;
        self.context.depth -= 1;
        Some(Flow::Jump(next))
    }
}
