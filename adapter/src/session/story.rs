//! The request for a story, which is answered only when the search for it ends.

use super::progress::Progress;
use super::{SLICE, Session};
use crate::debugger::Debugger;
use crate::debugger::expressions::Named;
use crate::debugger::story::{Change, Story, StorySearch, value_text};
use crate::protocol::client::Client;
use crate::protocol::events::Event;
use crate::protocol::requests::{ChosenPlace, Header};
use crate::protocol::responses::{self, Body, Point, Statement};
use dap::types::OutputEventCategory as Category;
use janus_engine::Direction;

pub(super) struct PendingStory {
    search: StorySearch,
    asker: Asker,
    /// Nothing once the console has been told that the story comes later.
    pub request: Option<Header>,
    pub progress: Progress,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Asker {
    Request,
    Console,
}

impl Session {
    pub(super) fn story(&mut self, chosen: ChosenPlace) -> Result<(), String> {
        let place = self
            .chosen_place(chosen)?
            .ok_or("give an `expression`, or a `variablesReference` and a `name`")?;
        self.begin_story(&place, Asker::Request)
    }

    pub(super) fn begin_story(&mut self, place: &Named, asker: Asker) -> Result<(), String> {
        self.end_story();
        let search = StorySearch::new(&self.launched()?.debugger, place);
        let progress = Progress::new(self.host.now());
        self.story = Some(PendingStory { search, asker, request: self.unanswered.take(), progress });
        Ok(())
    }

    pub(super) fn advance_story(&mut self) {
        let Some(story) = &mut self.story else { return };
        let end_of_slice = self.host.now() + SLICE;
        let outcome = janus_io::isolate(|| {
            story.search.advance();
            while !story.search.is_done() && self.host.now() < end_of_slice {
                story.search.advance();
            }
        });
        if let Err(bug) = outcome {
            self.outbox.output(Category::Stderr, bug + "\n");
            self.end_story();
        } else if story.search.is_done() {
            self.end_story();
        } else if story.progress.take_turn(self.host.now()) {
            self.report_story_progress();
        }
    }

    fn report_story_progress(&mut self) {
        let Some(PendingStory { search, asker, request, progress }) = &mut self.story else { return };
        // Some consoles take no input while they wait, and so could not cancel.
        if *asker == Asker::Console
            && let Some(request) = request.take()
        {
            let notice =
                "The run is long. The story follows when it is found; `cancel-story` shows it sooner.";
            self.outbox.respond(request, Ok(Body::said(notice.to_owned())));
        }
        let (first, last) = (search.reach(Direction::Backward), search.reach(Direction::Forward));
        self.outbox.event(Event::StoryProgress { step: search.step(), first, last });
        if self.client.shows_progress() {
            progress.report(&mut self.outbox, format!("The story of {}", search.name()), search.step());
        }
    }

    /// Answers with what has been found, if a story is being looked for.
    pub(super) fn end_story(&mut self) {
        let (Some(pending), Some(run)) = (self.story.take(), &mut self.run) else { return };
        pending.progress.end(&mut self.outbox);
        let (story, debugger) = (pending.search.finish(), &mut run.debugger);
        if story.is_complete {
            debugger.learn_ends(story.first, story.last);
        }
        match (pending.request, pending.asker) {
            (Some(request), Asker::Request) => {
                self.outbox.respond(request, Ok(body(story, debugger, &self.client)))
            }
            (Some(request), Asker::Console) => {
                self.outbox.respond(request, Ok(Body::said(debugger.tell(&story))))
            }
            (None, _) => self.outbox.output(Category::Console, debugger.tell(&story) + "\n"),
        }
    }
}

fn body(story: Story, debugger: &Debugger, client: &Client) -> Body {
    let point = |step, value: Option<&str>, statement| Point {
        step,
        value: value_text(value).to_owned(),
        number: Change::number_of(value),
        statement,
    };
    let mut points = vec![point(story.first, story.first_value.as_deref(), None)];
    for Change { step, label, value } in story.changes {
        let line = client.range(&debugger.lines, debugger.machine.program().range(label)).line;
        let statement = Statement { label: label.number(), text: debugger.block_text(label), line };
        points.push(point(step, value.as_deref(), Some(statement)));
    }
    Body::Story(responses::Story {
        name: story.name,
        first: story.first,
        last: story.last,
        is_complete: story.is_complete,
        is_sampled: story.is_sampled,
        is_cancelled: story.is_cancelled,
        points,
        breakpoints: story.stops,
        has_all_breakpoints: story.has_all_stops,
    })
}
