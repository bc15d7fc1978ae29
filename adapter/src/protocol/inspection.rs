//! Requests that look at the stopped program, or change its store.

use super::*;
use crate::debugger::{COMMANDS, Named, Reply, Scope, Variable};
use dap::requests::*;
use dap::types::{EvaluateArgumentsContext as Context, ValueFormat, VariablesArgumentsFilter as Filter};

/// For a client that asks for all of a deep stack; `totalFrames` says that there are more.
const MOST_FRAMES: usize = 10_000;

impl Session {
    pub(super) fn stack_trace(&self, arguments: StackTraceArguments) -> Answer {
        let launch::Run { debugger, path, .. } = self.launched()?;
        let (machine, program, coordinates) =
            (&debugger.machine, debugger.machine.program(), self.client.coordinates);
        let frame = |depth: usize| {
            let label = program[machine.frame_edge(depth)].to;
            let name = debugger.frame_name(depth);
            let frame = json!({"id": depth + 1, "name": name, "source": coordinates.source(path)});
            coordinates.locate(frame, &debugger.lines, program.range(label))
        };
        let levels = positive(arguments.levels).unwrap_or(MOST_FRAMES).min(MOST_FRAMES);
        let depths =
            (0..=machine.depth()).rev().skip(positive(arguments.start_frame).unwrap_or(0)).take(levels);
        Ok(json!({"stackFrames": depths.map(frame).collect::<Value>(), "totalFrames": machine.depth() + 1}))
    }

    pub(super) fn scopes(&mut self, arguments: ScopesArguments) -> Answer {
        let depth = self.depth(Some(arguments.frame_id))?;
        let scope = |(scope, handle): (Scope, usize)| {
            let (name, hint) = match scope {
                Scope::Locals => ("Locals", Some("locals")),
                Scope::Globals => ("Globals", None),
                Scope::Machine => ("Machine", Some("registers")),
            };
            without_nulls(
                json!({"name": name, "presentationHint": hint, "variablesReference": handle, "expensive": false}),
            )
        };
        Ok(json!({"scopes": self.debugger()?.scopes(depth).into_iter().map(scope).collect::<Value>()}))
    }

    pub(super) fn variables(&mut self, arguments: VariablesArguments) -> Answer {
        let (debugger, handle) = (self.debugger()?, handle(arguments.variables_reference));
        if arguments
            .filter
            .is_some_and(|filter| matches!(filter, Filter::Indexed) != debugger.is_indexed(handle))
        {
            return Ok(json!({"variables": []}));
        }
        let (start, count) = (positive(arguments.start).unwrap_or(0), positive(arguments.count));
        let variable = |variable: Variable| {
            let hint = variable.is_fixed.then(|| json!({"attributes": ["readOnly"]}));
            let described =
                json!({"name": variable.name, "evaluateName": variable.expression, "presentationHint": hint});
            with_value(described, "value", variable)
        };
        let children = debugger.children(handle, start, count, is_hex(arguments.format))?;
        Ok(json!({"variables": children.into_iter().map(variable).collect::<Value>()}))
    }

    pub(super) fn evaluate(&mut self, arguments: EvaluateArguments) -> Answer {
        let (depth, text) = (self.viewpoint(arguments.frame_id)?, &arguments.expression);
        let in_console = matches!(arguments.context, None | Some(Context::Repl));
        let debugger = self.debugger()?;
        let Some(reply) = in_console.then(|| debugger.command(text, depth)).flatten() else {
            let whole = matches!(arguments.context, Some(Context::Clipboard));
            return Ok(with_value(
                json!({}),
                "result",
                debugger.evaluate(text, depth, is_hex(arguments.format), whole)?,
            ));
        };
        let result = match reply? {
            Reply::Text(text) => text,
            Reply::Assigned(text) => {
                self.store_changed();
                text
            }
            Reply::Story(place) => return self.begin_story(&place, story::Asker::Console),
            Reply::CancelStory if self.story.is_none() => "No story is being looked for.".to_owned(),
            Reply::CancelStory => {
                self.end_story();
                String::new()
            }
            Reply::Move(kind) => self.start_announced(kind).map(|_| String::new())?,
        };
        Ok(json!({"result": result, "variablesReference": 0}))
    }

    pub(super) fn set_variable(&mut self, arguments: SetVariableArguments) -> Answer {
        let debugger = self.debugger()?;
        let named = debugger.child(handle(arguments.variables_reference), &arguments.name)?;
        let viewpoint = Viewpoint::Frame(named.depth);
        let variable = debugger.assign(named, &arguments.value, viewpoint, is_hex(arguments.format))?;
        self.store_changed();
        Ok(with_value(json!({}), "value", variable))
    }

    pub(super) fn set_expression(&mut self, arguments: SetExpressionArguments) -> Answer {
        let (depth, debugger) = (self.viewpoint(arguments.frame_id)?, self.debugger()?);
        let variable = debugger.assign(
            debugger.place(&arguments.expression, depth)?,
            &arguments.value,
            depth,
            is_hex(arguments.format),
        )?;
        self.store_changed();
        Ok(with_value(json!({}), "value", variable))
    }

    /// Other names may refer to what was set.
    fn store_changed(&mut self) {
        self.end_story();
        if self.client.can_invalidate {
            self.event("invalidated", json!({"areas": ["variables"]}));
            if self.launched().is_ok_and(|run| run.debugger.has_arguments()) {
                self.event("invalidated", json!({"areas": ["stacks"]}));
            }
        }
        self.announce_configuration();
    }

    pub(super) fn story(&mut self, arguments: &Value) -> Answer {
        let place = self.chosen_place(arguments)?;
        let place = place.ok_or("give an `expression`, or a `variablesReference` and a `name`")?;
        self.begin_story(&place, story::Asker::Request)
    }

    pub(super) fn last_change(&mut self, arguments: &Value) -> Answer {
        let place = self.chosen_place(arguments)?;
        let kind = self.debugger()?.last_change(place)?;
        self.start_announced(kind)
    }

    fn chosen_place(&mut self, arguments: &Value) -> Result<Option<Named>, String> {
        let (depth, debugger) = (self.depth(arguments["frameId"].as_i64())?, self.debugger()?);
        let named = match (
            arguments["variablesReference"].as_i64(),
            arguments["name"].as_str(),
            arguments["expression"].as_str(),
        ) {
            (Some(reference), Some(name), _) => Some(debugger.child(handle(reference), name)?),
            (.., expression) => expression
                .map(|expression| debugger.place(expression, Viewpoint::Frame(depth)))
                .transpose()?,
        };
        Ok(named)
    }

    pub(super) fn completions(&mut self, arguments: CompletionsArguments) -> Answer {
        let (depth, coordinates) = (self.depth(arguments.frame_id)?, self.client.coordinates);
        let line = arguments
            .text
            .lines()
            .nth(arguments.line.map_or(0, |line| coordinates.line(line) as usize))
            .unwrap_or_default();
        let typed = String::from_utf16_lossy(
            &line.encode_utf16().take(coordinates.column(arguments.column) as usize).collect::<Vec<_>>(),
        );
        let word = &typed[typed.trim_end_matches(|c: char| c.is_alphanumeric() || "_'".contains(c)).len()..];
        // These clients count `start` from 0, whatever they have said of columns.
        let counts_from_zero = ["vscode", "neovim", "dape"].contains(&&*self.client.id);
        let item = |label: &str, kind: &str, detail: Option<&str>, prefix: &str| {
            let length = prefix.encode_utf16().count();
            let start = (typed.encode_utf16().count() - length) as u32;
            let start = if counts_from_zero { start } else { coordinates.client_column(start) };
            label.starts_with(prefix).then(|| {
                without_nulls(
                    json!({"label": label, "type": kind, "detail": detail, "start": start, "length": length}),
                )
            })
        };
        let names = self.debugger()?.variable_names(depth);
        let variables = names.iter().filter_map(|name| item(name, "variable", None, word));
        let commands = COMMANDS
            .iter()
            .filter_map(|(name, _, meaning)| item(name, "keyword", Some(meaning), typed.trim_start()));
        // After `back-`, a variable is not what is meant, and clients cannot replace from two starts at once.
        let is_command = typed.trim_start() != word && commands.clone().next().is_some();
        Ok(json!({"targets": variables.filter(|_| !is_command).chain(commands).collect::<Value>()}))
    }

    pub(super) fn exception_info(&self) -> Answer {
        let debugger = &self.launched()?.debugger;
        let (fault, direction) = debugger.fault.as_ref().ok_or("the program is not stopped at a fault")?;
        let hint = match direction {
            Backward => "Go forward again, or change the store.",
            Forward if debugger.last_change(None).is_err() => "Step back to see how it came to this.",
            Forward => "Step back, or use `last-change`, to see how it came to this.",
        };
        let description = format!("{}\n{hint}", debugger.describe(fault));
        Ok(json!({"exceptionId": fault.kind.code(), "description": description, "breakMode": "always"}))
    }
}

fn with_value(mut object: Value, key: &str, variable: Variable) -> Value {
    object[key] = variable.value.into();
    object["type"] = variable.ty.into();
    object["variablesReference"] = variable.handle.into();
    object["indexedVariables"] = variable.elements.into();
    without_nulls(object)
}

pub(super) fn handle(reference: i64) -> usize {
    positive(Some(reference)).unwrap_or(0)
}

/// The protocol takes 0 to mean "not given".
fn positive(number: Option<i64>) -> Option<usize> {
    usize::try_from(number?).ok().filter(|&number| number > 0)
}

fn is_hex(format: Option<ValueFormat>) -> bool {
    format.is_some_and(|format| format.hex == Some(true))
}
