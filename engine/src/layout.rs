//! Where each variable lives in its frame.
//!
//! An integer or a stack takes one word: its value (for a stack, its number), or as a parameter its address.
//! An array takes three: the address of its cells; its length if it has one dimension, else 0; and the
//! address of its shape. Globals are the frame at address 0, which core and classic programs never leave.

use janus_analysis::{Action, Label, Program, Type, VariableId, VariableKind};

pub(crate) const ARRAY_WORDS: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    slots: Vec<u32>,
    /// By procedure.
    pub frame_sizes: Vec<u32>,
    pub globals_size: usize,
    /// The calls. Each is next to its mirror, so that flipping a site's lowest bit reverses it.
    pub sites: Vec<Label>,
    site_numbers: rustc_hash::FxHashMap<Label, u32>,
}

impl Layout {
    pub(crate) fn new(program: &Program) -> Layout {
        let size = |id: VariableId| match program[id].ty {
            Type::Array { .. } | Type::Sparse(_) => ARRAY_WORDS as u32,
            Type::Int(_) | Type::Stack => 1,
        };
        let mut slots = vec![0; program.variables().len()];
        let mut globals_size = 0;
        // Parameters and the declarations of `main` come before their procedure's locals, in number too.
        let mut locals_start = vec![0; program.procedures().len()];
        let mut frame_sizes = locals_start.clone();
        for id in program.variables() {
            let variable = &program[id];
            let start = variable.owner.map_or(&mut globals_size, |owner| &mut locals_start[owner.index()]);
            slots[id.index()] = match (variable.kind, variable.outer) {
                (VariableKind::Global | VariableKind::Parameter, _) => {
                    std::mem::replace(start, *start + size(id))
                }
                (_, Some(outer)) => slots[outer.index()] + size(outer),
                (_, None) => *start,
            };
            if let Some(frame_size) = variable.owner.map(|owner| &mut frame_sizes[owner.index()]) {
                *frame_size = (slots[id.index()] + size(id)).max(*frame_size);
            }
        }
        let is_call =
            |&label: &Label| !program[label].inverse && matches!(program.action(label), Action::Call { .. });
        let sites: Vec<Label> =
            program.blocks().filter(is_call).flat_map(|call| [call, program[call].mirror]).collect();
        let site_numbers = sites.iter().copied().zip(0..).collect();
        Layout { slots, frame_sizes, globals_size: globals_size as usize, sites, site_numbers }
    }

    pub(crate) fn slot(&self, variable: VariableId) -> usize {
        self.slots[variable.index()] as usize
    }

    pub(crate) fn site(&self, call: Label) -> u32 {
        self.site_numbers[&call]
    }
}
