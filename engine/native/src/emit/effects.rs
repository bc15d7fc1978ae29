//! Changes to cells. Each makes all its checks before its first write.

use super::Emitter;
use super::calls::FrameView;
use super::memory::Address;
use super::values::Reading;
use janus_guarded::{CONSTANT, Cell, Effect, Interval, Slot, Target, Value, Variable};

impl Emitter<'_> {
    pub(super) fn effect(&mut self, effect: &Effect) {
        let reading = self.reading();
        match effect {
            Effect::Nothing => {}
            Effect::Update { target, value } => {
                let address = self.target(target, &reading);
                let value = self.lower(value, &Reading { changing: Some(address), ..reading });
                let value = self.storable(value);
                self.write_integers(&[(address, value)]);
            }
            Effect::Begin { slot, value } => self.begin_integer(*slot, value, &reading),
            Effect::Swap([first, second]) => {
                let (first, second) = (self.target(first, &reading), self.target(second, &reading));
                self.require_apart(first, second);
                let [one, other] = [first, second].map(|address| {
                    let content = self.content_at(address);
                    self.storable(content)
                });
                self.write_integers(&[(first, other), (second, one)]);
            }
            Effect::SwapStacks(stacks) => self.swap_stacks(*stacks, &reading),
            Effect::Push { stack, value, source } => self.push(*stack, value, source.as_ref(), reading),
            Effect::Pop { stack, accepted, destination } => {
                self.pop(*stack, *accepted, destination.as_ref(), &reading)
            }
            Effect::BeginStack(slot) => self.begin_stack(*slot, &reading),
            Effect::EndStack(slot) => self.end_stack(*slot, &reading),
            Effect::BeginArray(array) => self.begin_array(array, &reading),
            Effect::EndArray { array, count, expected } => self.end_array(*array, count, expected, &reading),
            Effect::SwapCells { references, count } => self.swap_cells(references, count, &reading),
        }
    }

    pub(super) fn begin_integer(&mut self, slot: Slot, value: &Value, reading: &Reading) {
        let (address, value) = (self.slot(&reading.frame, slot), self.lower(value, reading));
        let value = self.storable(value);
        self.write_integers(&[(address, value)]);
    }

    /// Finds a cell that the step changes, and checks that it may.
    pub(super) fn target(&mut self, target: &Target, reading: &Reading) -> Address {
        let address = self.cell(&target.cell, reading);
        let variable = match target.cell {
            Cell::Variable(variable) => variable,
            Cell::Element { array, .. } => Variable::Referred(array.cells()),
        };
        self.require_changeable(&reading.frame, variable, address);
        for index in &target.independent {
            self.lower(index, &Reading { changing: Some(address), ..reading.clone() });
        }
        address
    }

    /// `address` is in `variable`.
    pub(super) fn require_changeable(&mut self, frame: &FrameView, variable: Variable, address: Address) {
        if let Variable::Referred(slot) = variable {
            let reference = self.frame_word(frame, slot);
            if !self.slot_references.contains_key(&reference) {
                self.require_within(reference, Interval::new(0, CONSTANT - 1));
            }
        }
        self.require_unwatched(address);
    }
}
