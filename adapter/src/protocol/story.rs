//! The request `janus/story`, which is answered only when the search for it ends.

use super::{Answer, Session};
use crate::debugger::{Change, Named, Story, StorySearch, value_text};
use janus_engine::Direction;
use serde_json::{Value, json};
use std::time::{Duration, Instant};

const SLICE: Duration = Duration::from_millis(10);
const QUIET_TIME: Duration = Duration::from_millis(250);

pub(super) struct PendingStory {
    search: StorySearch,
    pub asker: Asker,
    /// The request that still waits for its response.
    pub request: Option<i64>,
    last_report: Instant,
    pub progress_id: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Asker {
    Request,
    Console,
}

impl Session {
    pub(super) fn begin_story(&mut self, place: &Named, asker: Asker) -> Answer {
        self.end_story();
        let search = StorySearch::new(&self.launched()?.debugger, place);
        let request = Some(self.current_request);
        self.story =
            Some(PendingStory { search, asker, request, last_report: Instant::now(), progress_id: None });
        Ok(Value::Null)
    }

    pub(super) fn advance_story(&mut self) {
        let Some(story) = &mut self.story else { return };
        let started = Instant::now();
        let advanced = janus_io::isolate(|| {
            while !story.search.is_done() && started.elapsed() < SLICE {
                story.search.advance();
            }
        });
        if let Err(bug) = advanced {
            self.output("stderr", &format!("{bug}\n"));
            self.end_story();
        } else if story.search.is_done() {
            self.end_story();
        } else if story.last_report.elapsed() > QUIET_TIME {
            self.report_story_progress();
        }
    }

    fn report_story_progress(&mut self) {
        let Some(story) = &mut self.story else { return };
        story.last_report = Instant::now();
        let shown = story.progress_id.clone();
        let (step, title) = (story.search.step(), format!("The story of {}", story.search.name()));
        let (first, last) = (story.search.reach(Direction::Backward), story.search.reach(Direction::Forward));
        // Some consoles take no input while they wait, and so could not cancel.
        if story.asker == Asker::Console
            && let Some(request) = story.request.take()
        {
            let result =
                "The run is long. The story follows when it is found; `cancel-story` shows it sooner.";
            self.respond(request, "evaluate", Ok(json!({"result": result, "variablesReference": 0})));
        }
        self.event("janus/storyProgress", json!({"step": step, "first": first, "last": last}));
        if !self.client.shows_progress {
            return;
        }
        let message = format!("step {step}");
        if let Some(id) = shown {
            self.event("progressUpdate", json!({"progressId": id, "message": message}));
        } else {
            let id = self.new_progress_id();
            if let Some(story) = &mut self.story {
                story.progress_id = Some(id.clone());
            }
            self.event(
                "progressStart",
                json!({"progressId": id, "title": title, "message": message, "cancellable": true}),
            );
        }
    }

    /// Answers with what has been found, if a story is being looked for.
    pub(super) fn end_story(&mut self) {
        let Some(PendingStory { search, asker, request, progress_id, .. }) = self.story.take() else {
            return;
        };
        if let Some(id) = progress_id {
            self.event("progressEnd", json!({"progressId": id}));
        }
        let story = search.finish();
        let Some(run) = &mut self.run else { return };
        if story.is_complete {
            run.debugger.learn_ends(story.first, story.last);
        }
        match (asker, request) {
            (Asker::Request, Some(request)) => self.respond(request, "janus/story", self.story_body(&story)),
            (Asker::Console, Some(request)) => {
                let body = json!({"result": run.debugger.tell(&story), "variablesReference": 0});
                self.respond(request, "evaluate", Ok(body));
            }
            (_, None) => {
                let text = run.debugger.tell(&story) + "\n";
                self.output("console", &text);
            }
        }
    }

    fn story_body(&self, story: &Story) -> Answer {
        let debugger = &self.launched()?.debugger;
        let program = debugger.machine.program();
        let point = |step: i64, value: Option<&str>| json!({"step": step, "value": value_text(value), "number": Change::number_of(value)});
        let mut points = vec![point(story.first, story.first_value.as_deref())];
        for change in &story.changes {
            let mut point = point(change.step, change.value.as_deref());
            let range =
                self.client.coordinates.locate(json!({}), &debugger.lines, program.range(change.label));
            point["label"] = change.label.number().into();
            point["text"] = crate::debugger::block_text(program, change.label).into();
            point["line"] = range["line"].clone();
            points.push(point);
        }
        Ok(json!({
            "name": story.name, "first": story.first, "last": story.last, "isComplete": story.is_complete,
            "isSampled": story.is_sampled, "isCancelled": story.is_cancelled, "points": points,
            "breakpoints": story.stops, "hasAllBreakpoints": story.has_all_stops,
        }))
    }
}
