//! The breakpoints that the client has asked for. They outlive a run, and are placed anew in each.

use super::Session;
use super::inspection::handle;
use super::run::read_program;
use crate::debugger::breakpoints::{BreakpointId, Conditions, Target};
use crate::debugger::expressions::Viewpoint;
use crate::protocol::requests::{SetBreakpointsArguments, SourceBreakpoint};
use crate::protocol::responses::{Answer, Body};
use dap::requests::DataBreakpointInfoArguments;
use dap::responses::DataBreakpointInfoResponse;
use dap::types::{
    DataBreakpoint, DataBreakpointAccessType, FunctionBreakpoint, OutputEventCategory as Category,
};
use janus_syntax::{Columns, TextSize};
use std::collections::HashMap;

/// In a `dataId` that holds only for one run, it separates the name from a serial number.
pub(super) const SERIAL_MARK: char = '@';

#[derive(Default)]
pub(super) struct RequestedBreakpoints {
    pub list: Vec<Requested>,
    last_id: BreakpointId,
    /// What `dataBreakpointInfo` has found in this run, by `dataId`.
    pub data: HashMap<String, Target>,
    last_serial: u64,
}

pub(super) struct Requested {
    pub id: BreakpointId,
    pub group: Group,
    pub spot: Spot,
    pub conditions: Conditions,
    /// The client has been told where it is in this run.
    pub is_placed: bool,
}

/// One request replaces all the breakpoints of a group.
#[derive(Clone, PartialEq)]
pub(super) enum Group {
    File { identity: String },
    Procedures,
    Data,
}

#[derive(PartialEq)]
pub(super) enum Spot {
    /// As the client counts.
    Source {
        line: i64,
        column: Option<i64>,
    },
    Procedure {
        name: String,
    },
    Data {
        id: String,
    },
}

impl RequestedBreakpoints {
    /// For a new run.
    pub(super) fn forget_places(&mut self) {
        self.data.clear();
        for requested in &mut self.list {
            requested.is_placed = false;
        }
    }

    /// A breakpoint that stays at its spot keeps its id. Returns the ids that the group had.
    fn replace(&mut self, group: &Group, wanted: Vec<(Spot, Conditions)>) -> Vec<BreakpointId> {
        let mut old: Vec<Requested> = self.list.extract_if(.., |old| old.group == *group).collect();
        let old_ids = old.iter().map(|old| old.id).collect();
        for (spot, conditions) in wanted {
            let id = match old.iter().position(|old| old.spot == spot) {
                Some(same) => old.swap_remove(same).id,
                None => {
                    self.last_id.0 += 1;
                    self.last_id
                }
            };
            self.list.push(Requested { id, group: group.clone(), spot, conditions, is_placed: false });
        }
        old_ids
    }
}

impl Session {
    pub(super) fn set_breakpoints(&mut self, arguments: SetBreakpointsArguments) -> Answer {
        let name = arguments.source.path.ok_or("the source has no `path`")?;
        // A name that the host cannot make out is not that of the file being debugged.
        let identity = self.host.locate(None, &name).map_or(name, |file| file.identity);
        if self.run.as_ref().is_some_and(|run| run.file.identity == identity && run.is_debugged()) {
            // Some clients never say that the source is modified, so the file itself is compared first.
            match self.first_changed_line() {
                None if arguments.source_modified == Some(true) => self.note_edit(Some(0)),
                line => self.note_edit(line),
            }
        }
        let on_line = |line| SourceBreakpoint { line, ..SourceBreakpoint::default() };
        let on_lines = arguments.lines.into_iter().flatten().map(on_line).collect();
        let mut wanted = Vec::new();
        for given in arguments.breakpoints.unwrap_or(on_lines) {
            let conditions =
                Conditions { condition: given.condition, hits: given.hit_condition, log: given.log_message };
            wanted.push((Spot::Source { line: given.line, column: given.column }, conditions));
        }
        Ok(self.replace_group(Group::File { identity }, wanted))
    }

    pub(super) fn set_function_breakpoints(&mut self, breakpoints: Vec<FunctionBreakpoint>) -> Body {
        let mut wanted = Vec::new();
        for FunctionBreakpoint { name, condition, hit_condition } in breakpoints {
            wanted.push((Spot::Procedure { name }, Conditions { condition, hits: hit_condition, log: None }));
        }
        self.replace_group(Group::Procedures, wanted)
    }

    pub(super) fn set_data_breakpoints(&mut self, breakpoints: Vec<DataBreakpoint>) -> Body {
        let mut wanted = Vec::new();
        for DataBreakpoint { data_id, condition, hit_condition, .. } in breakpoints {
            wanted
                .push((Spot::Data { id: data_id }, Conditions { condition, hits: hit_condition, log: None }));
        }
        self.replace_group(Group::Data, wanted)
    }

    fn replace_group(&mut self, group: Group, wanted: Vec<(Spot, Conditions)>) -> Body {
        let outdated = self.requested.replace(&group, wanted);
        Body::Breakpoints { breakpoints: self.place(|requested| requested.group == group, &outdated) }
    }

    /// The `dataId` of a global is an expression for it, so that it holds in later runs too.
    pub(super) fn data_breakpoint_info(&mut self, arguments: DataBreakpointInfoArguments) -> Answer {
        let (viewpoint, debugger) = (self.viewpoint(arguments.frame_id)?, &self.launched()?.debugger);
        let place = match arguments.variables_reference {
            Some(reference @ 1..) => debugger.child(handle(reference), &arguments.name),
            _ => debugger.place(&arguments.name, viewpoint),
        };
        let place = match place {
            Ok(place) => place,
            Err(problem) => {
                let refusal = DataBreakpointInfoResponse { description: problem, ..Default::default() };
                return Ok(Body::DataBreakpointInfo(refusal));
            }
        };
        let target = debugger.data_target(&place);
        let global = debugger.place(&place.expression, Viewpoint::Global);
        let can_persist = !target.is_local() && global.is_ok_and(|global| global.location == place.location);
        let mut data_id = place.expression.clone();
        if !can_persist {
            self.requested.last_serial += 1;
            data_id += &format!("{SERIAL_MARK}{}", self.requested.last_serial);
        }
        self.requested.data.insert(data_id.clone(), target);
        Ok(Body::DataBreakpointInfo(DataBreakpointInfoResponse {
            data_id: Some(data_id),
            description: place.expression,
            access_types: Some(vec![DataBreakpointAccessType::Write]),
            can_persist: Some(can_persist),
        }))
    }

    /// The line, from 0, at which the saved file begins to differ from the text that runs.
    fn first_changed_line(&self) -> Option<u32> {
        let run = self.run.as_ref()?;
        let saved = read_program(&*self.host, &run.file).ok()?;
        if saved == run.text() {
            return None;
        }
        let same_bytes = saved.bytes().zip(run.text().bytes()).take_while(|(a, b)| a == b).count();
        let offset = TextSize::new(run.text().floor_char_boundary(same_bytes) as u32);
        Some(run.debugger.lines.position(offset, Columns::Utf8).line)
    }

    fn note_edit(&mut self, first_edited_line: Option<u32>) {
        let Some(run) = &mut self.run else { return };
        if run.first_edited_line.is_none() && first_edited_line.is_some() {
            let notice =
                "The file has changed since the launch. Restart to run it, with all its breakpoints.\n";
            self.outbox.output(Category::Console, notice);
        }
        run.first_edited_line = first_edited_line;
    }
}
