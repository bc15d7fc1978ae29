//! The debugger without a protocol.

use super::Debugger;
use super::breakpoints::{BreakpointId, Conditions};
use super::command::{Command, USAGE};
use super::console::Reply;
use super::events::{Event, Reason, Speaker};
use super::expressions::Viewpoint;
use super::motion::{Calls, Move};
use super::story::{Story, StorySearch};
use super::variables::{Page, SHORT_VALUE};
use janus_engine::Direction::{self, Backward, Forward};
use janus_engine::{Launch, Machine};

const TRIANGLE: &str = "\
procedure add(int sum, int k)
    local int copy = k
    sum += copy
    delocal int copy = k
procedure main()
    int i
    int total
    from i = 0 loop
        i += 1
        call add(total, i)
    until i = 4
    uncall add(total, i)
";

fn debug(text: &str) -> Debugger {
    let analysis = janus_analysis::analyse(text, janus_syntax::Options::default());
    let entry = analysis.program.entry(None).unwrap();
    assert_eq!(analysis.blocking_errors(Some(entry)).len(), 0);
    Debugger::new(Machine::new(analysis.program, entry, Launch::default()).unwrap())
}

impl Debugger {
    /// Makes a whole move, and returns why and at which step it stopped.
    fn go(&mut self, kind: Move) -> (Reason, i64) {
        self.start(kind);
        while self.is_running() {
            self.advance();
        }
        let Some(Event::Stopped(stop)) = self.events.take().pop() else { panic!("the move did not stop") };
        (stop.reason, self.machine.step_number())
    }

    /// The steps at which it stops on the way to one end, in ascending order.
    fn stop_steps(&mut self, direction: Direction) -> Vec<i64> {
        let mut steps = Vec::new();
        loop {
            match self.go(Move::Continue(direction)) {
                (Reason::Start | Reason::End, _) => break,
                (_, step) => steps.push(step),
            }
        }
        steps.sort_unstable();
        steps
    }

    fn break_on_line(&mut self, line: u32, conditions: Conditions) {
        let line = self.lines.line(line - 1).unwrap();
        let target = self.block_at(&self.breakable_blocks(), line, None).unwrap().target;
        let breakpoint = self.breakpoint(BreakpointId(1), target, &conditions).unwrap();
        self.add_breakpoints([breakpoint]);
    }

    fn type_in(&mut self, line: &str) -> Reply {
        let command = self.read_command(line, Viewpoint::Global).unwrap().unwrap();
        self.obey(command, Viewpoint::Global).unwrap()
    }

    fn value(&mut self, text: &str) -> String {
        self.evaluate(text, Viewpoint::Global, SHORT_VALUE).unwrap().value
    }

    fn search(&self, text: &str) -> StorySearch {
        StorySearch::new(self, &self.place(text, Viewpoint::Global).unwrap())
    }

    fn story(&self, text: &str) -> Story {
        let mut search = self.search(text);
        while !search.is_done() {
            search.advance();
        }
        search.finish()
    }

    /// The value of a variable at each step, found by walking the whole run.
    fn values_by_step(&mut self, name: &str) -> Vec<String> {
        self.go(Move::ToEnd(Backward));
        let place = self.place(name, Viewpoint::Global).unwrap().location;
        let mut values = vec![self.machine.render(&place, SHORT_VALUE)];
        while !self.machine.is_at_end(Forward) {
            self.machine.step(Forward).unwrap();
            values.push(self.machine.render(&place, SHORT_VALUE));
        }
        values
    }
}

#[test]
fn each_kind_of_step_is_undone_by_its_backward_twin() {
    let mut debugger = debug(TRIANGLE);
    for kind in [Move::Step, Move::Line] {
        for calls in [Calls::Entered, Calls::SteppedOver] {
            let mut visited = Vec::new();
            while !debugger.machine.is_at_end(Forward) {
                visited.push(debugger.machine.step_number());
                debugger.go(kind(Forward, calls));
            }
            assert!(visited.len() > 10);
            while let Some(step) = visited.pop() {
                assert_eq!(debugger.go(kind(Backward, calls)).1, step);
            }
        }
    }
}

#[test]
fn a_counted_breakpoint_stops_at_the_same_steps_both_ways() {
    let mut every_hit = debug(TRIANGLE);
    every_hit.break_on_line(3, Conditions::default());
    let all = every_hit.stop_steps(Forward);
    assert_eq!(all.len(), 5, "four calls and an uncall");

    let mut debugger = debug(TRIANGLE);
    debugger.break_on_line(
        3,
        Conditions { condition: Some("k > 1".into()), hits: Some("% 2".into()), log: None },
    );
    assert_eq!(debugger.stop_steps(Forward), [all[2], all[4]]);
    assert_eq!(debugger.stop_steps(Backward), [all[2], all[4]]);
}

#[test]
fn a_watch_stops_after_a_change_forward_and_before_it_backward() {
    let mut debugger = debug(TRIANGLE);
    debugger.type_in("watch total if total > 5");
    let after = debugger.stop_steps(Forward);
    assert_eq!(after.len(), 3);
    assert_eq!(debugger.stop_steps(Backward), after.iter().map(|step| step - 1).collect::<Vec<_>>());
}

#[test]
fn a_log_point_speaks_and_does_not_stop() {
    let mut debugger = debug(TRIANGLE);
    debugger.break_on_line(10, Conditions { log: Some("{i}: {total}".into()), ..Conditions::default() });
    debugger.start(Move::Continue(Forward));
    while debugger.is_running() {
        debugger.advance();
    }
    assert_eq!(debugger.events.take()[0], Event::Said(Speaker::Debugger, "1: 0\n2: 1\n3: 3\n4: 6\n".into()));
    assert!(debugger.machine.is_at_end(Forward));
}

#[test]
fn from_a_fault_the_last_change_is_its_cause_and_a_new_store_gets_past_it() {
    let mut debugger = debug("x y procedure main\nx += 1\ny += 5\nif y = 5 then skip fi x = 0");
    assert_eq!(debugger.go(Move::Continue(Forward)), (Reason::Fault, 4));
    assert_eq!(debugger.go(debugger.last_change(None).unwrap()), (Reason::DataBreakpoint, 0));
    debugger.type_in("set x = -1");
    assert_eq!(debugger.go(Move::Continue(Forward)), (Reason::End, 5));
    debugger.start(Move::Continue(Forward));
    assert_eq!(debugger.events.take(), [Event::Finished]);
}

#[test]
fn looking_for_the_ends_of_the_run_leaves_the_machine_where_it_was() {
    let mut debugger = debug(TRIANGLE);
    let (_, end) = debugger.go(Move::ToEnd(Forward));
    debugger.go(Move::ToStep(15));
    let before = debugger.machine.configuration_text().to_string();
    assert_eq!((debugger.reach(Backward).step, debugger.reach(Forward).step), (0, end));
    assert_eq!(debugger.machine.configuration_text().to_string(), before);
}

#[test]
fn a_long_array_comes_in_groups_whose_handles_expire_with_a_move() {
    let mut debugger = debug("procedure main() int a[2500] a[2499] += 7");
    debugger.go(Move::ToEnd(Forward));
    let (array, _) = debugger.evaluate("a", Viewpoint::Global, SHORT_VALUE).unwrap().items.unwrap();
    let groups = debugger.children(array, Page::default(), SHORT_VALUE).unwrap();
    let (last_group, length) = groups[2].items.unwrap();
    assert_eq!((groups.len(), length), (3, 500));
    let cells = debugger.children(last_group, Page { skip: 499, count: Some(9) }, SHORT_VALUE).unwrap();
    assert_eq!((cells.len(), &*cells[0].name, &*cells[0].value), (1, "[2499]", "7"));
    debugger.go(Move::ToStep(0));
    assert_eq!(debugger.value("a[2499]"), "0");
    assert!(debugger.children(array, Page::default(), SHORT_VALUE).is_err());
}

#[test]
fn every_command_in_the_help_is_understood() {
    for (name, ..) in USAGE {
        assert!(matches!(Command::parse(&format!("{name} x = 1")), Ok(Some(_))), "{name}");
    }
    assert_eq!(Command::parse("x + 1"), Ok(None));
}

/// `x` changes in two bursts, and a few times between them.
const BURSTS: &str = "\
procedure main()
    int i
    int x
    from i = 0 loop
        if i < 3000 || i % 5000 = 0 || i > 27000 && i < 29000 then
            x += i + 1
        fi i < 3000 || i % 5000 = 0 || i > 27000 && i < 29000
        i += 1
    until i = 31000
";

/// Each change is true. Where changes were left out, it is between two that are close together.
fn assert_true_to(story: &Story, values: &[String]) {
    assert_eq!(story.first_value.as_ref(), Some(&values[story.first as usize]));
    let mut shown_step = story.first as usize;
    let steps = story.changes.iter().map(|change| change.step as usize);
    for step in steps.chain([story.last as usize + 1]) {
        let is_flat = values[shown_step..step].iter().all(|value| *value == values[shown_step]);
        assert!(is_flat || step - shown_step <= 512, "changes from {shown_step} to {step} are hidden");
        shown_step = step;
    }
    for change in &story.changes {
        let step = change.step as usize;
        assert_eq!(change.value.as_ref(), Some(&values[step]));
        assert_ne!(values[step - 1], values[step]);
    }
}

#[test]
fn a_sampled_story_is_true_from_any_step_and_hides_changes_only_in_bursts() {
    let mut debugger = debug(BURSTS);
    let values = debugger.values_by_step("x");
    for origin in [0, 9_001, 80_000, 150_003, values.len() as i64 - 1] {
        debugger.go(Move::ToStep(origin));
        let story = debugger.story("x");
        assert!(story.is_sampled && story.is_complete && story.changes.len() <= 2_000);
        assert_eq!((story.first, story.last), (0, values.len() as i64 - 1));
        assert_true_to(&story, &values);
        assert_eq!(debugger.machine.step_number(), origin);
    }
}

#[test]
fn a_story_that_is_cancelled_at_any_moment_is_true_as_far_as_it_goes() {
    let mut debugger = debug(BURSTS);
    let values = debugger.values_by_step("i");
    debugger.go(Move::ToStep(80_000));
    for slices in (0..2).chain(1_200..1_212) {
        let mut search = debugger.search("i");
        for _ in 0..slices {
            search.advance();
        }
        let story = search.finish();
        assert!(story.is_cancelled && !story.is_complete);
        assert!(story.changes.iter().all(|change| story.first < change.step && change.step <= story.last));
        assert_true_to(&story, &values);
    }
}

#[test]
fn the_story_of_a_local_passes_over_the_calls_that_reuse_its_place() {
    let mut debugger = debug(
        "procedure own(int n) local int t = 0 t += 1 delocal int t = 1
         procedure other(int n) local int u = 0 from u = 0 loop u += 1 until u = 50000 delocal int u = 50000
         procedure main() int n call own(n) call other(n) call own(n) uncall other(n) uncall own(n)",
    );
    let (_, end) = debugger.go(Move::ToEnd(Forward));
    for origin in [2, end - 2] {
        debugger.go(Move::ToStep(origin));
        let values: Vec<_> = debugger.story("t").changes.into_iter().map(|change| change.value).collect();
        let values: Vec<_> = values.iter().map(|value| value.as_deref().unwrap_or("-")).collect();
        assert_eq!(values, ["0", "1", "-", "0", "1", "-", "1", "0", "-"]);
    }
}

const POINTS: &str = "\
#define LAST 1
struct Point { int x, int y }
procedure shear(Point p)
    p.x += p.y
procedure main()
    Point ps[2] = {{1, 2}, {3, 4}}
    bool done
    call shear(ps[LAST])
    local Point t = ps[0]
    done ^= true
    delocal Point t = ps[0]
    ps[0] <=> ps[1]
";

impl Debugger {
    /// The rows of the first scope, or of what a path of names leads to from there.
    fn rows(&mut self, path: &[&str]) -> Vec<String> {
        let mut handle = self.scopes(self.machine.depth())[0].1;
        for name in path {
            let rows = self.children(handle, Page::default(), SHORT_VALUE).unwrap();
            let row = rows.into_iter().find(|row| row.name == *name).unwrap();
            handle = row.fields.or(row.items.map(|(items, _)| items)).unwrap();
        }
        let rows = self.children(handle, Page::default(), SHORT_VALUE).unwrap();
        rows.into_iter()
            .map(|row| format!("{} = {}", row.expression.unwrap_or(row.name), row.value))
            .collect()
    }
}

#[test]
fn a_struct_opens_into_its_fields() {
    let mut debugger = debug(POINTS);
    assert_eq!(debugger.rows(&[]), ["done = false", "ps = {{x = 1, y = 2}, {x = 3, y = 4}}"]);
    assert_eq!(debugger.rows(&["ps", "[1]"]), ["ps[1].x = 3", "ps[1].y = 4"]);
    assert_eq!(debugger.value("ps[LAST]"), "{x = 3, y = 4}");
    assert_eq!(Vec::from_iter(debugger.field_names("1 + ps[LAST - 1]", 0)), ["x", "y"]);
    debugger.type_in("set ps[LAST].y = 10");
    debugger.go(Move::ToStep(1));
    assert_eq!(debugger.frame_name(1), "shear(p = {x = 3, y = 10})");

    // A local struct begins field by field.
    debugger.go(Move::ToStep(4));
    assert_eq!(debugger.rows(&[]), ["t.x = 1"]);
    debugger.go(Move::ToStep(5));
    assert_eq!(debugger.rows(&[]), ["t = {x = 1, y = 2}"]);
}

#[test]
fn a_field_is_watched_under_any_name() {
    let mut debugger = debug(POINTS);
    debugger.type_in("watch ps[LAST].x");
    assert_eq!(debugger.stop_steps(Forward), [2, 9]);
    assert_eq!(debugger.story("ps[1].y").changes.len(), 1);
    debugger.type_in("unwatch");
    let Reply::Move(last_change) = debugger.type_in("last-change ps[0].x") else { panic!("no move") };
    assert_eq!(debugger.go(last_change).1, 8);
    assert!(debugger.place("ps[0]", Viewpoint::Global).is_err_and(|problem| problem.contains("choose one")));
}
