//! Placing the requested breakpoints in a run, and telling the client where they are.

use super::Session;
use super::breakpoints::{Group, Requested, SERIAL_MARK, Spot};
use super::run::Run;
use crate::debugger::breakpoints::{Breakpoint, BreakpointId, Target};
use crate::debugger::expressions::Viewpoint;
use crate::debugger::placement::{BreakableBlock, Placement};
use crate::protocol::events::Event;
use crate::protocol::responses::{self, Body, BreakpointPosition, Unverified};
use dap::requests::BreakpointLocationsArguments;
use dap::responses::BreakpointLocationsResponse;
use dap::types::BreakpointEventReason;

const NO_STATEMENT: &str = "there is no statement on or after this line";

impl Session {
    /// Places those that the client has not sent since the run was loaded.
    pub(super) fn place_remaining_breakpoints(&mut self) {
        for breakpoint in self.place(|requested| !requested.is_placed, &[]) {
            self.outbox.event(Event::Breakpoint { reason: BreakpointEventReason::Changed, breakpoint });
        }
    }

    /// Sets the chosen breakpoints in place of the outdated ones, and returns what the client is told of each.
    pub(super) fn place(
        &mut self,
        is_chosen: impl Fn(&Requested) -> bool,
        outdated: &[BreakpointId],
    ) -> Vec<responses::Breakpoint> {
        let blocks = self.run.as_ref().map(|run| run.debugger.breakable_blocks()).unwrap_or_default();
        let (mut placed, mut reports) = (Vec::new(), Vec::new());
        for requested in self.requested.list.iter().filter(|requested| is_chosen(requested)) {
            match self.place_one(requested, &blocks) {
                Ok((breakpoint, report)) => {
                    placed.push(breakpoint);
                    reports.push(report);
                }
                Err(problem) => reports.push(self.unverified(requested, problem)),
            }
        }
        for requested in self.requested.list.iter_mut().filter(|requested| is_chosen(requested)) {
            requested.is_placed = true;
        }
        if let Some(run) = &mut self.run {
            run.debugger.remove_breakpoints(|breakpoint| outdated.contains(&breakpoint.id));
            run.debugger.add_breakpoints(placed);
        }
        reports
    }

    fn place_one(
        &self,
        requested: &Requested,
        blocks: &[BreakableBlock],
    ) -> Result<(Breakpoint, responses::Breakpoint), String> {
        let run = self.launched()?;
        if !run.is_debugged() {
            return Err("this run is without debugging".to_owned());
        }
        if matches!(&requested.group, Group::File { identity } if *identity != run.file.identity) {
            return Err("this is not the file being debugged".to_owned());
        }
        let (debugger, lines) = (&run.debugger, &run.debugger.lines);
        let mut message = None;
        let (target, range) = match &requested.spot {
            &Spot::Source { line, column } => {
                if run.is_edited_at(self.client.line(line)) {
                    return Err("the file has changed since the launch; restart to stop here".to_owned());
                }
                let offset = column.map(|column| self.client.offset(lines, line, column));
                let line = lines.line(self.client.line(line)).ok_or(NO_STATEMENT)?;
                let Placement { target, range } =
                    debugger.block_at(blocks, line, offset).ok_or(NO_STATEMENT)?;
                if !line.contains_inclusive(range.start()) {
                    let (moved_to, _) = lines.line_and_column(range.start());
                    message =
                        Some(format!("Moved to line {moved_to}, as no statement starts on the line chosen."));
                }
                (target, Some(range))
            }
            Spot::Procedure { name } => {
                let Placement { target, range } = debugger.procedure_start(name)?;
                (target, Some(range))
            }
            Spot::Data { id } => (self.data_target(run, id)?, None),
        };
        let position = range.map(|range| BreakpointPosition::Placed {
            source: Box::new(self.client.source(&run.file)),
            range: self.client.range(lines, range),
        });
        let report =
            responses::Breakpoint { id: requested.id.0, verified: true, message, reason: None, position };
        Ok((debugger.breakpoint(requested.id, target, &requested.conditions)?, report))
    }

    fn data_target(&self, run: &Run, id: &str) -> Result<Target, String> {
        match self.requested.data.get(id) {
            Some(target) => Ok(target.clone()),
            None if id.contains(SERIAL_MARK) => Err("this local belonged to an earlier run".to_owned()),
            None => Ok(run.debugger.data_target(&run.debugger.place(id, Viewpoint::Global)?)),
        }
    }

    fn unverified(&self, requested: &Requested, problem: String) -> responses::Breakpoint {
        // Clients find their own breakpoint by its line.
        let position = match requested.spot {
            Spot::Source { line, column } => Some(BreakpointPosition::AsRequested { line, column }),
            Spot::Procedure { .. } | Spot::Data { .. } => None,
        };
        let reason = Some(if self.run.is_none() { Unverified::Pending } else { Unverified::Failed });
        responses::Breakpoint {
            id: requested.id.0,
            verified: false,
            message: Some(problem),
            reason,
            position,
        }
    }

    pub(super) fn breakpoint_locations(&self, arguments: BreakpointLocationsArguments) -> Body {
        let BreakpointLocationsArguments { source, line, column, end_line, end_column } = arguments;
        let end_line = end_line.unwrap_or(line);
        let mut breakpoints = Vec::new();
        if let (Some(run), Some(name)) = (&self.run, &source.path)
            && self.host.locate(None, name).is_ok_and(|file| file.identity == run.file.identity)
            && !run.is_edited_at(self.client.line(end_line))
        {
            let lines = &run.debugger.lines;
            let start = self.client.offset(lines, line, column.unwrap_or(0));
            let end = self.client.offset(lines, end_line, end_column.unwrap_or(i64::MAX));
            for block in run.debugger.breakable_blocks() {
                if (start..=end).contains(&block.range.start()) {
                    breakpoints.push(self.client.range(lines, block.range));
                }
            }
        }
        Body::BreakpointLocations(BreakpointLocationsResponse { breakpoints })
    }
}
