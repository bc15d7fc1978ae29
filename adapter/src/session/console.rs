//! The console: what its commands leave to be done, and its completions.

use super::Session;
use super::story::Asker;
use crate::debugger::command::{Command, USAGE};
use crate::debugger::console::Reply;
use crate::debugger::expressions::Viewpoint;
use crate::protocol::responses::{Answer, Body};
use dap::requests::CompletionsArguments;
use dap::responses::CompletionsResponse;
use dap::types::{CompletionItem, CompletionItemType};

impl Session {
    pub(super) fn obey(&mut self, command: Command, viewpoint: Viewpoint) -> Answer {
        let mut result = String::new();
        match self.debugger()?.obey(command, viewpoint)? {
            Reply::Text(text) => result = text,
            Reply::Assigned(text) => {
                self.announce_new_store();
                result = text;
            }
            Reply::Move(kind) => self.start_announced(kind)?,
            Reply::Story(place) => self.begin_story(&place, Asker::Console)?,
            Reply::CancelStory if self.story.is_none() => result = "No story is being looked for.".to_owned(),
            Reply::CancelStory => self.end_story(),
        }
        Ok(Body::said(result))
    }

    pub(super) fn completions(&self, arguments: CompletionsArguments) -> Answer {
        let (debugger, depth) = (&self.launched()?.debugger, self.depth(arguments.frame_id)?);
        let line_number = arguments.line.map_or(0, |line| self.client.line(line));
        let line = arguments.text.lines().nth(line_number as usize).unwrap_or_default();
        let units: Vec<u16> =
            line.encode_utf16().take(self.client.column(arguments.column) as usize).collect();
        let typed = String::from_utf16_lossy(&units);
        let before_word = typed.trim_end_matches(|c: char| c.is_alphanumeric() || "_'".contains(c));
        let (word, whole) = (&typed[before_word.len()..], typed.trim_start());
        let names = match before_word.strip_suffix('.') {
            Some(before_dot) => debugger.field_names(before_dot, depth),
            None => debugger.variable_names(depth),
        };
        let completion = |label: &str, replaced: &str, kind, detail| {
            let length = replaced.encode_utf16().count() as u32;
            let start = self.client.completion_start(units.len() as u32 - length);
            CompletionItem {
                label: label.to_owned(),
                type_field: Some(kind),
                detail,
                start: Some(start.into()),
                length: Some(length.into()),
                ..CompletionItem::default()
            }
        };
        let commands: Vec<_> = USAGE.iter().filter(|(name, ..)| name.starts_with(whole)).collect();
        let mut targets = Vec::new();
        // After `back-`, a variable is not what is meant, and clients cannot replace from two starts at once.
        if commands.is_empty() || word == whole {
            for name in names.into_iter().filter(|name| name.starts_with(word)) {
                targets.push(completion(name, word, CompletionItemType::Variable, None));
            }
        }
        for (name, _, meaning) in commands {
            targets.push(completion(name, whole, CompletionItemType::Keyword, Some(meaning.to_string())));
        }
        Ok(Body::Completions(CompletionsResponse { targets }))
    }
}
