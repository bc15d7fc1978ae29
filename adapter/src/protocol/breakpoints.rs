//! The breakpoints that the client has asked for. They outlive a run, and are placed anew in each.

use super::*;
use crate::debugger::{Breakpoint, Conditions, Target};
use dap::requests::{
    BreakpointLocationsArguments, DataBreakpointInfoArguments, SetDataBreakpointsArguments,
    SetFunctionBreakpointsArguments,
};
use janus_syntax::TextRange;
use serde::Deserialize;
use std::{collections::HashMap, path::PathBuf};

#[derive(Default)]
pub(super) struct Requested {
    list: Vec<Request>,
    last_id: u32,
    /// What `dataBreakpointInfo` has found in this run, by `dataId`.
    data: HashMap<String, Target>,
    last_data_id: u32,
}

impl Requested {
    pub(super) fn forget_places(&mut self) {
        self.data.clear();
        for request in &mut self.list {
            request.is_placed = false;
        }
    }
}

struct Request {
    id: u32,
    /// A request replaces all others of its group.
    group: Group,
    spot: Spot,
    conditions: Conditions,
    /// The client has been told where it is in this run.
    is_placed: bool,
}

#[derive(Clone, PartialEq)]
enum Group {
    File(PathBuf),
    Procedures,
    Data,
}

#[derive(PartialEq)]
enum Spot {
    Line(i64, Option<i64>),
    /// A procedure's name, or a `dataId`.
    Name(String),
}

/// The `dap` crate's type drops the last two members.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SourceBreakpoint {
    line: i64,
    column: Option<i64>,
    condition: Option<String>,
    hit_condition: Option<String>,
    log_message: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SetBreakpointsArguments {
    source_modified: Option<bool>,
    source: dap::types::Source,
    breakpoints: Option<Vec<SourceBreakpoint>>,
    lines: Option<Vec<i64>>,
}

impl Session {
    pub(super) fn set_breakpoints(&mut self, arguments: &Value) -> Answer {
        let SetBreakpointsArguments { source, breakpoints, lines, source_modified } = parse(arguments)?;
        let file = coordinates::identity(&coordinates::path(&source.path.ok_or("the source has no `path`")?));
        let wanted = match breakpoints {
            Some(breakpoints) => {
                let convert = |given: SourceBreakpoint| {
                    let conditions = Conditions {
                        condition: given.condition,
                        hits: given.hit_condition,
                        log: given.log_message,
                    };
                    (Spot::Line(given.line, given.column), conditions)
                };
                breakpoints.into_iter().map(convert).collect()
            }
            None => lines
                .into_iter()
                .flatten()
                .map(|line| (Spot::Line(line, None), Conditions::default()))
                .collect(),
        };
        if let Some(run) = &mut self.run
            && run.identity == file
            && run.arguments.is_debugged()
        {
            let running = &run.debugger.machine.program().source;
            let saved = janus_io::TextFile::read(&run.path).ok().filter(|saved| saved.text != *running);
            let first_edited_line = match saved {
                Some(saved) => {
                    let same = saved.text.bytes().zip(running.bytes()).take_while(|(a, b)| a == b).count();
                    let offset = running.floor_char_boundary(same) as u32;
                    Some(run.debugger.lines.position(offset.into(), janus_syntax::Columns::Utf8).line)
                }
                None if source_modified == Some(true) => Some(0),
                None => None,
            };
            if std::mem::replace(&mut run.first_edited_line, first_edited_line).is_none()
                && first_edited_line.is_some()
            {
                self.output(
                    "console",
                    "The file has changed since the launch. Restart to run it, with all its breakpoints.\n",
                );
            }
        }
        self.replace_group(Group::File(file), wanted)
    }

    pub(super) fn set_function_breakpoints(&mut self, arguments: SetFunctionBreakpointsArguments) -> Answer {
        let wanted = arguments
            .breakpoints
            .into_iter()
            .map(|given| named(given.name, given.condition, given.hit_condition));
        self.replace_group(Group::Procedures, wanted.collect())
    }

    pub(super) fn set_data_breakpoints(&mut self, arguments: SetDataBreakpointsArguments) -> Answer {
        let wanted = arguments
            .breakpoints
            .into_iter()
            .map(|given| named(given.data_id, given.condition, given.hit_condition));
        self.replace_group(Group::Data, wanted.collect())
    }

    fn replace_group(&mut self, group: Group, wanted: Vec<(Spot, Conditions)>) -> Answer {
        let (mut old, kept): (Vec<_>, _) =
            std::mem::take(&mut self.requested.list).into_iter().partition(|old| old.group == group);
        self.requested.list = kept;
        let outdated = old.iter().map(|old| old.id).collect::<Vec<_>>();
        for (spot, conditions) in wanted {
            let id = old
                .iter()
                .position(|old| old.spot == spot)
                .map(|same| old.swap_remove(same).id)
                .unwrap_or_else(|| {
                    self.requested.last_id += 1;
                    self.requested.last_id
                });
            self.requested.list.push(Request {
                id,
                group: group.clone(),
                spot,
                conditions,
                is_placed: false,
            });
        }
        Ok(json!({"breakpoints": self.place(|request| request.group == group, &outdated)}))
    }

    pub(super) fn place_requested_breakpoints(&mut self) {
        for breakpoint in self.place(|request| !request.is_placed, &[]) {
            self.event("breakpoint", json!({"reason": "changed", "breakpoint": breakpoint}));
        }
    }

    /// Sets the requests that are chosen in the debugger, and returns what the client is told of each.
    fn place(&mut self, is_chosen: impl Fn(&Request) -> bool, outdated: &[u32]) -> Vec<Value> {
        let blocks = self.run.as_ref().map(|run| run.debugger.breakable_blocks()).unwrap_or_default();
        let mut placed = Vec::new();
        let describe = |request: &Request| match self.place_one(request, &blocks) {
            Ok((breakpoint, description)) => {
                placed.push(breakpoint);
                description
            }
            Err(problem) => {
                let reason = if self.run.is_none() { "pending" } else { "failed" };
                let mut description =
                    json!({"id": request.id, "verified": false, "message": problem, "reason": reason});
                // Clients find their own breakpoint by its line.
                if let Spot::Line(line, column) = request.spot {
                    (description["line"], description["column"]) = (line.into(), column.into());
                }
                without_nulls(description)
            }
        };
        let descriptions =
            self.requested.list.iter().filter(|request| is_chosen(request)).map(describe).collect();
        for request in &mut self.requested.list {
            request.is_placed |= is_chosen(request);
        }
        if let Some(run) = &mut self.run {
            run.debugger.replace_breakpoints(|breakpoint| outdated.contains(&breakpoint.id), placed);
        }
        descriptions
    }

    fn place_one(
        &self,
        request: &Request,
        blocks: &[(TextRange, janus_analysis::Label)],
    ) -> Result<(Breakpoint, Value), String> {
        let (run, coordinates) = (self.launched()?, self.client.coordinates);
        let (debugger, lines) = (&run.debugger, &run.debugger.lines);
        let mut description = json!({"id": request.id, "verified": true});
        let (range, target) = match (&request.group, &request.spot) {
            _ if !run.arguments.is_debugged() => return Err("this run is without debugging".to_owned()),
            (Group::File(file), _) if *file != run.identity => {
                return Err("this is not the file being debugged".to_owned());
            }
            (_, &Spot::Line(number, _))
                if run.first_edited_line.is_some_and(|edited| coordinates.line(number) >= edited) =>
            {
                return Err("the file has changed since the launch; restart to stop here".to_owned());
            }
            (_, &Spot::Line(number, column)) => {
                let missing = "there is no statement on or after this line";
                let line = lines.line(coordinates.line(number)).ok_or(missing)?;
                let column = column.map(|column| coordinates.offset(lines, number, column));
                let (range, target) = debugger.block_at(blocks, line, column).ok_or(missing)?;
                if !line.contains_inclusive(range.start()) {
                    let moved_to = lines.line_and_column(range.start()).0;
                    description["message"] =
                        format!("Moved to line {moved_to}, as no statement starts on the line chosen.")
                            .into();
                }
                (Some(range), target)
            }
            (Group::Data, Spot::Name(id)) => (None, self.data_target(id)?),
            (_, Spot::Name(name)) => {
                debugger.procedure_start(name).map(|(range, target)| (Some(range), target))?
            }
        };
        if let Some(range) = range {
            description["source"] = coordinates.source(&run.path);
            description = coordinates.locate(description, lines, range);
        }
        Ok((debugger.breakpoint(request.id, target, request.conditions.clone())?, description))
    }

    /// The `dataId` of a global is an expression for it, so that it holds in later runs too.
    fn data_target(&self, id: &str) -> Result<Target, String> {
        let debugger = &self.launched()?.debugger;
        match self.requested.data.get(id) {
            Some(target) => Ok(target.clone()),
            None if id.contains('@') => Err("this local belonged to an earlier run".to_owned()),
            None => debugger.place(id, Viewpoint::Global).map(|named| debugger.data_target(&named)),
        }
    }

    pub(super) fn data_breakpoint_info(&mut self, arguments: DataBreakpointInfoArguments) -> Answer {
        let (depth, debugger) = (self.viewpoint(arguments.frame_id)?, &self.launched()?.debugger);
        let named = match arguments.variables_reference.map(inspection::handle).filter(|&handle| handle > 0) {
            Some(handle) => debugger.child(handle, &arguments.name),
            None => debugger.place(&arguments.name, depth),
        };
        let named = match named {
            Ok(named) => named,
            Err(problem) => return Ok(json!({"dataId": null, "description": problem})),
        };
        let (target, name) = (debugger.data_target(&named), named.expression);
        let is_global = matches!(&target, Target::Data(watch, ..) if !watch.is_local());
        let persists = is_global
            && debugger.place(&name, Viewpoint::Global).is_ok_and(|global| global.location == named.location);
        self.requested.last_data_id += 1;
        let id = if persists { name.clone() } else { format!("{name}@{}", self.requested.last_data_id) };
        self.requested.data.insert(id.clone(), target);
        Ok(json!({"dataId": id, "description": name, "accessTypes": ["write"], "canPersist": persists}))
    }

    pub(super) fn breakpoint_locations(&self, arguments: BreakpointLocationsArguments) -> Answer {
        let BreakpointLocationsArguments { source, line, column, end_line, end_column } = arguments;
        let file = source.path.map(|path| coordinates::identity(&coordinates::path(&path)));
        let Some(run) = self.run.as_ref().filter(|run| file.as_ref() == Some(&run.identity)) else {
            return Ok(json!({"breakpoints": []}));
        };
        let (lines, coordinates) = (&run.debugger.lines, self.client.coordinates);
        if run.first_edited_line.is_some_and(|edited| coordinates.line(end_line.unwrap_or(line)) >= edited) {
            return Ok(json!({"breakpoints": []}));
        }
        let start = coordinates.offset(lines, line, column.unwrap_or(0));
        let end = coordinates.offset(lines, end_line.unwrap_or(line), end_column.unwrap_or(i64::MAX));
        let within = run
            .debugger
            .breakable_blocks()
            .into_iter()
            .filter(|(range, _)| (start..=end).contains(&range.start()));
        Ok(
            json!({"breakpoints": within.map(|(range, _)| coordinates.locate(json!({}), lines, range)).collect::<Value>()}),
        )
    }
}

fn named(name: String, condition: Option<String>, hits: Option<String>) -> (Spot, Conditions) {
    (Spot::Name(name), Conditions { condition, hits, log: None })
}
