//! Where each variable lives in its frame, and the number of each call.
//!
//! An integer or a stack takes one slot, and an array takes three. Globals are the frame at address 0, which
//! core and classic programs never leave.

use janus_analysis::{Action, Label, ProcedureId, Program, Type, VariableId, VariableKind};
use janus_guarded::{ArraySlot, CallSite, Slot};
use janus_syntax::Dialect;
use rustc_hash::FxHashMap;

#[derive(Debug)]
pub(crate) struct Layout {
    slots: Vec<Slot>,
    frame_sizes: Vec<u32>,
    pub globals_size: u32,
    calls: Vec<Label>,
    sites: FxHashMap<Label, CallSite>,
}

impl Layout {
    pub(crate) fn new(program: &Program) -> Layout {
        // An empty frame would have its callee's address, and a word would not tell which of them it belongs to.
        let smallest_frame = if program.dialect == Dialect::Extended { 1 } else { 0 };
        let mut layout = Layout {
            slots: Vec::with_capacity(program.variables().len()),
            frame_sizes: vec![smallest_frame; program.procedures().len()],
            globals_size: 0,
            calls: Vec::new(),
            sites: FxHashMap::default(),
        };
        layout.place_variables(program);
        layout.number_calls(program);
        layout
    }

    /// Parameters and the declarations of `main` come first in their frame, and each local follows the one
    /// that is open around it. The variables are numbered in such an order.
    fn place_variables(&mut self, program: &Program) {
        let size = |id: VariableId| match program[id].ty {
            Type::Array { .. } | Type::Sparse(_) => ArraySlot::WORDS,
            Type::Int(_) | Type::Stack => 1,
        };
        let mut locals_starts = vec![0; program.procedures().len()];
        for id in program.variables() {
            let variable = &program[id];
            let locals_start = match variable.owner {
                Some(owner) => &mut locals_starts[owner.index()],
                None => &mut self.globals_size,
            };
            let slot = match (variable.kind, variable.outer) {
                (VariableKind::Global | VariableKind::Parameter, _) => {
                    *locals_start += size(id);
                    *locals_start - size(id)
                }
                (VariableKind::Local | VariableKind::Temporary, Some(outer)) => {
                    self.slots[outer.index()].0 + size(outer)
                }
                (VariableKind::Local | VariableKind::Temporary, None) => *locals_start,
            };
            self.slots.push(Slot(slot));
            if let Some(owner) = variable.owner {
                let frame_size = &mut self.frame_sizes[owner.index()];
                *frame_size = (slot + size(id)).max(*frame_size);
            }
        }
    }

    fn number_calls(&mut self, program: &Program) {
        for label in program.blocks() {
            if !program[label].inverse && matches!(program.action(label), Action::Call { .. }) {
                for call in [label, program[label].mirror] {
                    self.sites.insert(call, CallSite(self.calls.len() as u32));
                    self.calls.push(call);
                }
            }
        }
    }

    pub(crate) fn slot(&self, variable: VariableId) -> Slot {
        self.slots[variable.index()]
    }

    pub(crate) fn frame_size(&self, procedure: ProcedureId) -> u32 {
        self.frame_sizes[procedure.index()]
    }

    pub(crate) fn site_of(&self, call: Label) -> CallSite {
        self.sites[&call]
    }

    pub(crate) fn call_of(&self, site: CallSite) -> Label {
        self.calls[site.index()]
    }

    pub(crate) fn sites(&self) -> impl Iterator<Item = CallSite> + use<> {
        (0..self.calls.len() as u32).map(CallSite)
    }
}
