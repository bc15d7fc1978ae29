//! The commands of the console, which give every feature to a client without the buttons.

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Command {
    BackIn,
    BackOut,
    Goto { destination: String },
    LastChange { place: Option<String> },
    Story { place: String },
    CancelStory,
    Watch { place: String, condition: Option<String> },
    ListWatches,
    Unwatch { place: Option<String> },
    Break { procedure: String },
    Unbreak,
    Mark { name: Option<String> },
    Return { name: Option<String> },
    ListMarks,
    Set { place: String, value: String },
    Help,
}

/// Each command's name, its arguments, and what it does.
pub(crate) const USAGE: &[(&str, &str, &str)] = &[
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

impl Command {
    /// Nothing if the line does not begin with the name of a command.
    pub(super) fn parse(line: &str) -> Result<Option<Command>, String> {
        let (name, argument) = match line.trim().split_once(char::is_whitespace) {
            Some((name, argument)) => (name, Some(argument.trim().to_owned())),
            None => (line.trim(), None),
        };
        Ok(Some(match name {
            "back-in" => Command::BackIn,
            "back-out" => Command::BackOut,
            "goto" => {
                let advice = "say where to: `goto 12`, `goto start`, `goto end`, or a mark";
                Command::Goto { destination: argument.ok_or(advice)? }
            }
            "last-change" => Command::LastChange { place: argument },
            "story" => Command::Story { place: argument.ok_or("say of what: `story x`, or `story a[2]`")? },
            "cancel-story" => Command::CancelStory,
            "watch" => match argument {
                None => Command::ListWatches,
                Some(argument) => match argument.split_once(" if ") {
                    Some((place, test)) => {
                        Command::Watch { place: place.into(), condition: Some(test.into()) }
                    }
                    None => Command::Watch { place: argument, condition: None },
                },
            },
            "unwatch" => Command::Unwatch { place: argument },
            "break" => Command::Break { procedure: argument.ok_or("say where: `break PROCEDURE`")? },
            "unbreak" => Command::Unbreak,
            "mark" => Command::Mark { name: argument },
            "return" => Command::Return { name: argument },
            "marks" => Command::ListMarks,
            "set" => {
                let argument = argument.unwrap_or_default();
                let (place, value) = argument.split_once('=').ok_or("write `set x = 5`")?;
                Command::Set { place: place.into(), value: value.into() }
            }
            "help" => Command::Help,
            _ => return Ok(None),
        }))
    }
}
