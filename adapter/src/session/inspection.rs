//! Requests that look at frames and variables, or change the store.

use super::Session;
use crate::debugger::expressions::{Named, Viewpoint};
use crate::debugger::handles::{Handle, Scope};
use crate::debugger::variables::{Page, SHORT_VALUE, Variable, WHOLE_VALUE};
use crate::protocol::events::{Area, Event};
use crate::protocol::requests::{
    ChosenPlace, Context, EvaluateArguments, Filter, FrameId, SetExpressionArguments, SetVariableArguments,
    ValueFormat, VariablesArguments,
};
use crate::protocol::responses::{self, Answer, Body, PresentationHint, Shape, StackFrame};
use janus_engine::Style;

/// For a client that asks for all of a deep stack; `totalFrames` says that there are more.
const MOST_FRAMES: usize = 10_000;

impl Session {
    /// The depth of a frame, by default the innermost.
    pub(super) fn depth(&self, frame: Option<FrameId>) -> Result<usize, String> {
        let innermost = self.launched()?.debugger.machine.depth();
        match frame {
            None => Ok(innermost),
            Some(FrameId(id)) if (1..=innermost as i64 + 1).contains(&id) => Ok(id as usize - 1),
            Some(FrameId(id)) => Err(format!("there is no frame {id}")),
        }
    }

    /// In the standard requests, no frame means the global scope.
    pub(super) fn viewpoint(&self, frame: Option<FrameId>) -> Result<Viewpoint, String> {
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

    pub(super) fn stack_trace(&self, start_frame: Option<i64>, levels: Option<i64>) -> Answer {
        let run = self.launched()?;
        let (debugger, source) = (&run.debugger, self.client.source(&run.file));
        let frame = |depth: usize| StackFrame {
            id: FrameId(depth as i64 + 1),
            name: debugger.frame_name(depth),
            source: source.clone(),
            range: self
                .client
                .range(&debugger.lines, debugger.machine.program().range(debugger.frame_block(depth))),
        };
        let total_frames = debugger.machine.depth() + 1;
        let levels = count(levels).unwrap_or(MOST_FRAMES).min(MOST_FRAMES);
        let depths = (0..total_frames).rev().skip(count(start_frame).unwrap_or(0)).take(levels);
        Ok(Body::StackTrace { stack_frames: depths.map(frame).collect(), total_frames })
    }

    pub(super) fn scopes(&mut self, frame: FrameId) -> Answer {
        let depth = self.depth(Some(frame))?;
        let mut scopes = Vec::new();
        for (scope, Handle(variables_reference)) in self.debugger()?.scopes(depth) {
            let (name, presentation_hint) = match scope {
                Scope::Locals => ("Locals", Some("locals")),
                Scope::Globals => ("Globals", None),
                Scope::Machine => ("Machine", Some("registers")),
            };
            scopes.push(responses::Scope { name, presentation_hint, variables_reference, expensive: false });
        }
        Ok(Body::Scopes { scopes })
    }

    pub(super) fn variables(&mut self, arguments: VariablesArguments) -> Answer {
        let (debugger, parent) = (self.debugger()?, handle(arguments.variables_reference));
        let kind_of_children = if debugger.is_list(parent) { Filter::Indexed } else { Filter::Named };
        let mut variables = Vec::new();
        if arguments.filter.is_some_and(|wanted| wanted != kind_of_children) {
            return Ok(Body::Variables { variables });
        }
        let page = Page { skip: count(arguments.start).unwrap_or(0), count: count(arguments.count) };
        for child in debugger.children(parent, page, formatted(SHORT_VALUE, arguments.format))? {
            let read_only = PresentationHint { attributes: ["readOnly"] };
            variables.push(responses::Variable {
                shape: shape(&child),
                name: child.name,
                value: child.value,
                evaluate_name: child.expression,
                presentation_hint: if child.is_fixed { Some(read_only) } else { None },
            });
        }
        Ok(Body::Variables { variables })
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
            Some(Context::Other) => SHORT_VALUE,
        };
        let variable = self.debugger()?.evaluate(&expression, viewpoint, formatted(style, format))?;
        Ok(Body::Evaluated { shape: shape(&variable), result: variable.value })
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
        Ok(Body::Assigned { shape: shape(&variable), value: variable.value })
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
        self.announce_configuration();
    }
}

fn shape(variable: &Variable) -> Shape {
    Shape {
        ty: variable.ty.clone(),
        variables_reference: variable.items.map_or(0, |(Handle(number), _)| number),
        indexed_variables: variable.items.map(|(_, length)| length),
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
