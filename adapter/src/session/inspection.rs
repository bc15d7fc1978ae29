//! Requests that look at frames and variables, or change the store.

use super::Session;
use crate::debugger::expressions::{Named, Viewpoint};
use crate::debugger::handles::{Handle, Scope};
use crate::debugger::variables::{Page, SHORT_VALUE, Variable, WHOLE_VALUE};
use crate::protocol::events::Event;
use crate::protocol::requests::ChosenPlace;
use crate::protocol::responses::{Answer, Body};
use dap::requests::{
    EvaluateArguments, SetExpressionArguments, SetVariableArguments, StackTraceArguments, VariablesArguments,
};
use dap::responses::{
    EvaluateResponse, ScopesResponse, SetExpressionResponse, StackTraceResponse, VariablesResponse,
};
use dap::types::{
    EvaluateArgumentsContext as Context, InvalidatedAreas as Area, ScopePresentationhint, StackFrame,
    ValueFormat, VariablePresentationHint, VariablePresentationHintAttributes,
    VariablesArgumentsFilter as Filter,
};
use janus_engine::Style;

/// For a client that asks for all of a deep stack; `totalFrames` says that there are more.
const MOST_FRAMES: usize = 10_000;

impl Session {
    /// The depth of a frame, by default the innermost. A frame's id is its depth plus one.
    pub(super) fn depth(&self, frame: Option<i64>) -> Result<usize, String> {
        let innermost = self.launched()?.debugger.machine.depth();
        match frame {
            None => Ok(innermost),
            Some(id) if (1..=innermost as i64 + 1).contains(&id) => Ok(id as usize - 1),
            Some(id) => Err(format!("there is no frame {id}")),
        }
    }

    /// In the standard requests, no frame means the global scope.
    pub(super) fn viewpoint(&self, frame: Option<i64>) -> Result<Viewpoint, String> {
        let depth = self.depth(frame)?;
        Ok(if frame.is_some() { Viewpoint::Frame(depth) } else { Viewpoint::Global })
    }

    pub(super) fn chosen_place(&self, chosen: ChosenPlace) -> Result<Option<Named>, String> {
        let (depth, debugger) = (self.depth(chosen.frame_id)?, &self.launched()?.debugger);
        if let (Some(reference), Some(name)) = (chosen.variables_reference, &chosen.name) {
            return debugger.child(handle(reference), name).map(Some);
        }
        chosen.expression.map(|text| debugger.place(&text, Viewpoint::Frame(depth))).transpose()
    }

    pub(super) fn stack_trace(&self, arguments: StackTraceArguments) -> Answer {
        let run = self.launched()?;
        let (debugger, source) = (&run.debugger, self.client.source(&run.file));
        let frame = |depth: usize| {
            let block = debugger.machine.program().range(debugger.frame_block(depth));
            let range = self.client.range(&debugger.lines, block);
            StackFrame {
                id: depth as i64 + 1,
                name: debugger.frame_name(depth),
                source: Some(source.clone()),
                line: range.line,
                column: range.column.unwrap_or_default(),
                end_line: range.end_line,
                end_column: range.end_column,
                ..StackFrame::default()
            }
        };
        let total_frames = debugger.machine.depth() + 1;
        let levels = count(arguments.levels).unwrap_or(MOST_FRAMES).min(MOST_FRAMES);
        let depths = (0..total_frames).rev().skip(count(arguments.start_frame).unwrap_or(0)).take(levels);
        Ok(Body::StackTrace(StackTraceResponse {
            stack_frames: depths.map(frame).collect(),
            total_frames: Some(total_frames as i64),
        }))
    }

    pub(super) fn scopes(&mut self, frame: i64) -> Answer {
        let depth = self.depth(Some(frame))?;
        let mut scopes = Vec::new();
        for (scope, Handle(number)) in self.debugger()?.scopes(depth) {
            let (name, presentation_hint) = match scope {
                Scope::Locals => ("Locals", Some(ScopePresentationhint::Locals)),
                Scope::Globals => ("Globals", None),
                Scope::Machine => ("Machine", Some(ScopePresentationhint::Registers)),
            };
            scopes.push(dap::types::Scope {
                name: name.to_owned(),
                presentation_hint,
                variables_reference: number as i64,
                ..Default::default()
            });
        }
        Ok(Body::Scopes(ScopesResponse { scopes }))
    }

    pub(super) fn variables(&mut self, arguments: VariablesArguments) -> Answer {
        let (debugger, parent) = (self.debugger()?, handle(arguments.variables_reference));
        let is_wanted = match arguments.filter {
            Some(Filter::Indexed) => debugger.is_list(parent),
            Some(Filter::Named) => !debugger.is_list(parent),
            None => true,
        };
        if !is_wanted {
            return Ok(Body::Variables(VariablesResponse::default()));
        }
        let page = Page { skip: count(arguments.start).unwrap_or(0), count: count(arguments.count) };
        let children = debugger.children(parent, page, formatted(SHORT_VALUE, arguments.format))?;
        Ok(Body::Variables(VariablesResponse { variables: children.into_iter().map(shown).collect() }))
    }

    pub(super) fn evaluate(&mut self, arguments: EvaluateArguments) -> Answer {
        let EvaluateArguments { expression, frame_id, context, format } = arguments;
        let viewpoint = self.viewpoint(frame_id)?;
        let style = match context {
            None | Some(Context::Repl) => match self.debugger()?.read_command(&expression, viewpoint)? {
                Some(command) => return self.obey(command, viewpoint),
                None => SHORT_VALUE,
            },
            Some(Context::Clipboard) => WHOLE_VALUE,
            Some(_) => SHORT_VALUE,
        };
        let variable = self.debugger()?.evaluate(&expression, viewpoint, formatted(style, format))?;
        let dap::types::Variable { value, type_field, variables_reference, indexed_variables, .. } =
            shown(variable);
        Ok(Body::Evaluated(EvaluateResponse {
            result: value,
            type_field,
            variables_reference,
            indexed_variables,
            ..Default::default()
        }))
    }

    pub(super) fn set_variable(&mut self, arguments: SetVariableArguments) -> Answer {
        let place = self.debugger()?.child(handle(arguments.variables_reference), &arguments.name)?;
        let viewpoint = Viewpoint::Frame(place.depth);
        self.assign(place, &arguments.value, viewpoint, arguments.format)
    }

    pub(super) fn set_expression(&mut self, arguments: SetExpressionArguments) -> Answer {
        let viewpoint = self.viewpoint(arguments.frame_id)?;
        let place = self.debugger()?.place(&arguments.expression, viewpoint)?;
        self.assign(place, &arguments.value, viewpoint, arguments.format)
    }

    fn assign(
        &mut self,
        place: Named,
        value: &str,
        viewpoint: Viewpoint,
        format: Option<ValueFormat>,
    ) -> Answer {
        let variable = self.debugger()?.assign(place, value, viewpoint, formatted(SHORT_VALUE, format))?;
        self.announce_new_store();
        // Only an integer can be set, so it has no children.
        Ok(Body::Assigned(SetExpressionResponse {
            value: variable.value,
            type_field: variable.ty,
            variables_reference: Some(0),
            ..Default::default()
        }))
    }

    /// Other variables, and the arguments in the names of frames, may refer to what was set.
    pub(super) fn announce_new_store(&mut self) {
        self.end_story();
        if self.client.can_invalidate() {
            self.outbox.event(Event::Invalidated { areas: [Area::Variables] });
            if self.launched().is_ok_and(|run| run.debugger.has_arguments()) {
                self.outbox.event(Event::Invalidated { areas: [Area::Stacks] });
            }
        }
        if self.shows_fault && !self.is_terminated {
            self.announce_end_of_fault();
        } else {
            self.announce_configuration();
        }
    }
}

fn shown(variable: Variable) -> dap::types::Variable {
    let attributes = Some(vec![VariablePresentationHintAttributes::ReadOnly]);
    let read_only = VariablePresentationHint { attributes, ..Default::default() };
    let children = variable.items.map(|(handle, _)| handle).or(variable.fields);
    dap::types::Variable {
        name: variable.name,
        value: variable.value,
        type_field: variable.ty,
        evaluate_name: variable.expression,
        presentation_hint: if variable.is_fixed { Some(read_only) } else { None },
        variables_reference: children.map_or(0, |Handle(number)| number as i64),
        indexed_variables: variable.items.map(|(_, length)| length as i64),
        ..Default::default()
    }
}

pub(super) fn handle(reference: i64) -> Handle {
    Handle(reference.try_into().unwrap_or(0))
}

/// The protocol takes 0 to mean "not given".
fn count(number: Option<i64>) -> Option<usize> {
    match number? {
        ..=0 => None,
        positive => Some(positive.try_into().unwrap_or(usize::MAX)),
    }
}

fn formatted(style: Style, format: Option<ValueFormat>) -> Style {
    Style { hexadecimal: format.is_some_and(|format| format.hex == Some(true)), ..style }
}
