//! Obeying the commands of the console.

use super::Debugger;
use super::breakpoints::{BreakpointId, Conditions, Target};
use super::command::{Command, USAGE};
use super::expressions::{Named, Viewpoint};
use super::motion::{Calls, Move};
use super::variables::SHORT_VALUE;
use janus_engine::Direction;

/// Above the ids that a client's breakpoints get.
const FIRST_CONSOLE_ID: u32 = 1 << 30;
const UNNAMED_MARK: &str = "mark";

/// What a command leaves for the session to show or to do.
pub(crate) enum Reply {
    Text(String),
    /// The store has changed.
    Assigned(String),
    Move(Move),
    Story(Named),
    CancelStory,
}

impl Debugger {
    /// Nothing if the line is to be evaluated. A valid expression always is, so a variable `mark` wins.
    pub(crate) fn read_command(&self, line: &str, viewpoint: Viewpoint) -> Result<Option<Command>, String> {
        if self.resolve(line, viewpoint).is_ok() {
            return Ok(None);
        }
        let command = Command::parse(line)?;
        if command.is_none() && ["+=", "-=", "^=", "<=>", ":="].iter().any(|operator| line.contains(operator))
        {
            return Err("the console runs no statements; change a value with `set x = 5`".to_owned());
        }
        Ok(command)
    }

    pub(crate) fn obey(&mut self, command: Command, viewpoint: Viewpoint) -> Result<Reply, String> {
        Ok(match command {
            Command::BackIn => Reply::Move(Move::Step(Direction::Backward, Calls::Entered)),
            Command::BackOut => Reply::Move(Move::Out(Direction::Backward)),
            Command::Goto { destination } => Reply::Move(self.move_to(&destination)?),
            Command::LastChange { place } => {
                let place = place.map(|place| self.place(&place, viewpoint)).transpose()?;
                Reply::Move(self.last_change(place)?)
            }
            Command::Story { place } => Reply::Story(self.place(&place, viewpoint)?),
            Command::CancelStory => Reply::CancelStory,
            Command::Watch { place, condition } => {
                let place = self.place(&place, viewpoint)?;
                let command =
                    Command::Watch { place: place.expression.clone(), condition: condition.clone() };
                self.add_from_console(command, self.data_target(&place), condition)?;
                Reply::Text(format!("Watching `{}`.", place.expression))
            }
            Command::ListWatches => {
                let names = self.breakpoints.iter().filter_map(|breakpoint| watched_name(&breakpoint.target));
                listing(names.map(str::to_owned).collect(), "Nothing is watched.")
            }
            Command::Unwatch { place: None } => self.remove_from_console(|target| target.watch().is_some()),
            Command::Unwatch { place: Some(text) } => {
                // A local that is not alive now can still be named by its text.
                let name = self.place(&text, viewpoint).map_or(text, |place| place.expression);
                self.remove_from_console(|target| watched_name(target) == Some(&name))
            }
            Command::Break { procedure } => {
                let target = self.procedure_start(&procedure)?.target;
                self.add_from_console(Command::Break { procedure: procedure.clone() }, target, None)?;
                Reply::Text(format!("Breaking at the start of `{procedure}`."))
            }
            Command::Unbreak => self.remove_from_console(|target| matches!(target, Target::Procedure(_))),
            Command::Mark { name } => {
                let step = self.machine.step_number();
                let way_back = name.as_ref().map_or("return".to_owned(), |name| format!("return {name}"));
                self.marks.insert(name.unwrap_or(UNNAMED_MARK.to_owned()), step);
                Reply::Text(format!("Marked step {step}; `{way_back}` comes back here."))
            }
            Command::Return { .. } if self.marks.is_empty() => {
                return Err("there is no mark yet; `mark` sets one".to_owned());
            }
            Command::Return { name } => Reply::Move(self.move_to(name.as_deref().unwrap_or(UNNAMED_MARK))?),
            Command::ListMarks => {
                let marks = self.marks.iter().map(|(name, step)| format!("{name}: step {step}"));
                listing(marks.collect(), "There are no marks.")
            }
            Command::Set { place, value } => {
                let variable = self.assign(self.place(&place, viewpoint)?, &value, viewpoint, SHORT_VALUE)?;
                Reply::Assigned(format!("{} = {}", variable.name, variable.value))
            }
            Command::Help => Reply::Text(help()),
        })
    }

    /// Sets what the console had set in an earlier run.
    pub(super) fn repeat_console_breakpoints(&mut self, earlier: &Debugger) {
        for breakpoint in &earlier.breakpoints {
            if let Some(command) = &breakpoint.command
                && !breakpoint.target.is_local()
            {
                // One whose variable or procedure has been edited away is dropped.
                _ = self.obey(command.clone(), Viewpoint::Global);
            }
        }
    }

    fn move_to(&self, destination: &str) -> Result<Move, String> {
        if let Some(step) = self.marks.get(destination).copied().or(destination.parse().ok()) {
            return Ok(Move::ToStep(step));
        }
        match destination {
            "start" => Ok(Move::ToEnd(Direction::Backward)),
            "end" => Ok(Move::ToEnd(Direction::Forward)),
            _ => Err(format!("`{destination}` is neither a step number nor a mark; `marks` lists the marks")),
        }
    }

    fn add_from_console(
        &mut self,
        command: Command,
        target: Target,
        condition: Option<String>,
    ) -> Result<(), String> {
        let id =
            self.breakpoints.iter().map(|breakpoint| breakpoint.id.0 + 1).fold(FIRST_CONSOLE_ID, u32::max);
        let conditions = Conditions { condition, ..Conditions::default() };
        let mut breakpoint = self.breakpoint(BreakpointId(id), target, &conditions)?;
        breakpoint.command = Some(command);
        self.remove_from_console(|old| *old == breakpoint.target);
        self.add_breakpoints([breakpoint]);
        Ok(())
    }

    fn remove_from_console(&mut self, is_unwanted: impl Fn(&Target) -> bool) -> Reply {
        let count = self.remove_breakpoints(|old| old.command.is_some() && is_unwanted(&old.target));
        Reply::Text(format!("Removed {count}."))
    }
}

fn watched_name(target: &Target) -> Option<&str> {
    if let Target::Data { name, .. } = target { Some(name) } else { None }
}

fn listing(lines: Vec<String>, if_none: &str) -> Reply {
    Reply::Text(if lines.is_empty() { if_none.to_owned() } else { lines.join("\n") })
}

fn help() -> String {
    let mut lines = Vec::new();
    for (name, arguments, meaning) in USAGE {
        let form = format!("{name} {arguments}");
        lines.push(format!("{form:<32} {meaning}"));
    }
    lines.join("\n")
}
