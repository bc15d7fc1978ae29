//! Console commands, so that a client without the buttons has every feature.

use super::*;

/// Each command's name, its arguments, and what it does.
pub(crate) const COMMANDS: &[(&str, &str, &str)] = &[
    ("back-in", "", "undo one rule, going into calls"),
    ("back-out", "", "go back to just before the current call"),
    ("goto", "STEP | MARK | start | end", "go there, ignoring breakpoints"),
    ("last-change", "[PLACE]", "go back to where it, or a value of the next block, last changed"),
    ("story", "PLACE", "list the steps of the whole run that change it"),
    ("cancel-story", "", "end the search for a story, and show what it has found"),
    ("watch", "[PLACE [if CONDITION]]", "stop when it changes, in either direction; alone, list what is set"),
    ("unwatch", "[PLACE]", "remove that watch, or all set here"),
    ("break", "PROCEDURE", "stop at its start, called or uncalled"),
    ("unbreak", "", "remove the breakpoints set with `break`"),
    ("mark", "[NAME]", "remember the current step"),
    ("return", "[NAME]", "go to a mark"),
    ("marks", "", "list the marks"),
    ("set", "PLACE = VALUE", "change the store, and with it the past and the future"),
    ("help", "", "show this; anything else is evaluated as an expression"),
];

/// Above those that a client's breakpoints get.
const FIRST_CONSOLE_ID: u32 = 1 << 30;
const UNNAMED_MARK: &str = "mark";

pub(crate) enum Reply {
    Text(String),
    /// The store has changed.
    Assigned(String),
    Move(Move),
    Story(Named),
    CancelStory,
}

impl Debugger {
    /// Nothing if the line is no command. A variable that is named like one wins where the line is an expression.
    pub(crate) fn command(&mut self, line: &str, viewpoint: Viewpoint) -> Option<Result<Reply, String>> {
        let (word, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        let is_command =
            COMMANDS.iter().any(|command| command.0 == word) && self.resolve(line, viewpoint).is_err();
        if ["+=", "-=", "^=", "<=>", ":="].iter().any(|operator| !is_command && line.contains(operator)) {
            return Some(Err("the console runs no statements; change a value with `set x = 5`".to_owned()));
        }
        is_command.then(|| self.obey(word, rest.trim(), viewpoint))
    }

    fn obey(&mut self, command: &str, argument: &str, viewpoint: Viewpoint) -> Result<Reply, String> {
        let mark = if argument.is_empty() { UNNAMED_MARK } else { argument };
        let text = match command {
            "back-in" => return Ok(Reply::Move(Move::Rule(Direction::Backward))),
            "back-out" => return Ok(Reply::Move(Move::Out(Direction::Backward))),
            "goto" if argument.is_empty() => {
                return Err("say where to: `goto 12`, `goto start`, `goto end`, or a mark".to_owned());
            }
            "return" if self.marks.is_empty() => {
                return Err("there is no mark yet; `mark` sets one".to_owned());
            }
            "goto" | "return" => return self.destination(mark).map(Reply::Move),
            "last-change" => {
                let named = (!argument.is_empty()).then(|| self.place(argument, viewpoint)).transpose()?;
                return self.last_change(named).map(Reply::Move);
            }
            "story" if argument.is_empty() => {
                return Err("say of what: `story x`, or `story a[2]`".to_owned());
            }
            "story" => return self.place(argument, viewpoint).map(Reply::Story),
            "cancel-story" => return Ok(Reply::CancelStory),
            "set" => {
                let (place, value) = argument.split_once('=').ok_or("write `set x = 5`")?;
                let variable = self.assign(self.place(place, viewpoint)?, value, viewpoint, false)?;
                return Ok(Reply::Assigned(format!("{} = {}", variable.name, variable.value)));
            }
            "watch" if argument.is_empty() => listing(self.watch_names(), "Nothing is watched."),
            "watch" => {
                let (place, condition) = argument
                    .split_once(" if ")
                    .map_or((argument, None), |(place, test)| (place, Some(test.to_owned())));
                let named = self.place(place, viewpoint)?;
                let test = condition.as_ref().map(|test| format!(" if {test}")).unwrap_or_default();
                let command = format!("watch {}{test}", named.expression);
                self.add_from_console(command, self.data_target(&named), condition)?;
                format!("Watching `{}`.", named.expression)
            }
            "unwatch" => {
                let wanted =
                    self.place(argument, viewpoint).map_or(argument.to_owned(), |named| named.expression);
                self.remove_from_console(|target| matches!(target, Target::Data(_, name, _) if wanted.is_empty() || *name == wanted))
            }
            "break" if argument.is_empty() => return Err("say where: `break PROCEDURE`".to_owned()),
            "break" => {
                self.add_from_console(format!("break {argument}"), self.procedure_start(argument)?.1, None)?;
                format!("Breaking at the start of `{argument}`.")
            }
            "unbreak" => self.remove_from_console(|target| matches!(target, Target::Procedure(_))),
            "mark" => {
                self.marks.insert(mark.to_owned(), self.machine.step_number());
                format!(
                    "Marked step {}; `{}` comes back here.",
                    self.machine.step_number(),
                    format!("return {argument}").trim_end()
                )
            }
            "marks" => listing(
                self.marks.iter().map(|(name, step)| format!("{name}: step {step}")),
                "There are no marks.",
            ),
            _ => listing(
                COMMANDS.iter().map(|(name, arguments, meaning)| {
                    format!("{:<32} {meaning}", format!("{name} {arguments}"))
                }),
                "",
            ),
        };
        Ok(Reply::Text(text))
    }

    fn destination(&self, name: &str) -> Result<Move, String> {
        match (self.marks.get(name), name.parse(), name) {
            (Some(&step), ..) | (_, Ok(step), _) => Ok(Move::ToStep(step)),
            (.., "start") => Ok(Move::ToEnd(Direction::Backward)),
            (.., "end") => Ok(Move::ToEnd(Direction::Forward)),
            _ => Err(format!("`{name}` is neither a step number nor a mark; `marks` lists the marks")),
        }
    }

    fn watch_names(&self) -> impl Iterator<Item = String> {
        self.breakpoints.iter().filter_map(|breakpoint| {
            if let Target::Data(_, name, _) = &breakpoint.target { Some(name.clone()) } else { None }
        })
    }

    /// Sets what the console had set in an earlier run, as far as that still has a meaning.
    pub(crate) fn inherit_from_console(&mut self, old: &Debugger) {
        self.handles = inspection::Handles::following(&old.handles);
        let lasts = |breakpoint: &&Breakpoint| !matches!(&breakpoint.target, Target::Data(watch, ..) if watch.is_local());
        for command in
            old.breakpoints.iter().filter(lasts).filter_map(|breakpoint| breakpoint.command.as_ref())
        {
            self.command(command, Viewpoint::Global);
        }
    }

    fn add_from_console(
        &mut self,
        command: String,
        target: Target,
        condition: Option<String>,
    ) -> Result<(), String> {
        let id = self.breakpoints.iter().map(|breakpoint| breakpoint.id + 1).fold(FIRST_CONSOLE_ID, u32::max);
        let mut breakpoint =
            self.breakpoint(id, target.clone(), Conditions { condition, ..Conditions::default() })?;
        breakpoint.command = Some(command);
        self.replace_breakpoints(|old| old.command.is_some() && old.target == target, vec![breakpoint]);
        Ok(())
    }

    fn remove_from_console(&mut self, matches: impl Fn(&Target) -> bool) -> String {
        let before = self.breakpoints.len();
        self.replace_breakpoints(
            |breakpoint| breakpoint.command.is_some() && matches(&breakpoint.target),
            Vec::new(),
        );
        format!("Removed {}.", before - self.breakpoints.len())
    }

    /// The names that an expression at this depth can use.
    pub(crate) fn variable_names(&self, depth: usize) -> Vec<String> {
        let visible = self.machine.visible_variables(self.machine.frame_edge(depth));
        let names: std::collections::BTreeSet<_> =
            visible.into_iter().map(|id| self.machine.program()[id].name.to_string()).collect();
        names.into_iter().collect()
    }
}

fn listing(lines: impl Iterator<Item = String>, if_none: &str) -> String {
    lines.reduce(|all, line| all + "\n" + &line).unwrap_or_else(|| if_none.to_owned())
}
