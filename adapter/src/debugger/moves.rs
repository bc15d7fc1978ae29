//! Moves. Each is the same in both directions, and runs in slices so that it can be paused.

use super::*;
use janus_analysis::{Action, BlockKind};
use janus_engine::{Bounds, Watch};

#[derive(Clone, Debug)]
pub(crate) enum Move {
    Continue(Direction),
    Rule(Direction),
    /// One rule, or a whole call.
    Over(Direction),
    /// To the first block of another line.
    Line(Direction, Calls),
    Out(Direction),
    /// The rest ignore breakpoints.
    ToStep(i64),
    ToEnd(Direction),
    /// Back to the first block of the call at this depth.
    RestartFrame(usize),
    /// Back to just before one of these last changed. The text names them.
    LastChange(Vec<Watch>, String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Calls {
    Entered,
    SteppedOver,
}

/// What the machine came to at the end of a slice.
pub(super) struct Passed {
    /// The breakpoints that stop here.
    pub hits: Vec<u32>,
    /// There is a breakpoint here, whether or not it stops.
    pub has_met_breakpoint: bool,
    pub has_sought_change: bool,
}

pub(super) struct Motion {
    kind: Move,
    direction: Direction,
    /// The step and the depth at which it began.
    step: i64,
    depth: usize,
    line: u32,
    /// A backward move by lines has come to the line before. `depth` and `line` are now that line's.
    has_left_line: bool,
}

impl Debugger {
    pub(crate) fn is_running(&self) -> bool {
        self.motion.is_some()
    }

    /// Begins a session at the first configuration, which a breakpoint may be on.
    pub(crate) fn begin(&mut self, stop_on_entry: bool) {
        let hits = self.meet_breakpoints(Direction::Forward, Breakpoints::Heeded);
        if stop_on_entry {
            self.stop(Reason::Start, hits);
        } else if let Some(reason) = self.reason_for(&hits) {
            self.stop(reason, hits);
        } else {
            self.start(Move::Continue(Direction::Forward));
        }
    }

    /// Runs to the end first. Breakpoints only count their hits on the way.
    pub(crate) fn begin_at_end(&mut self) {
        self.meet_breakpoints(Direction::Forward, Breakpoints::Ignored);
        self.start(Move::ToEnd(Direction::Forward));
    }

    /// [`Debugger::advance`] then carries the move out. One that is under way is paused first.
    pub(crate) fn start(&mut self, kind: Move) {
        self.pause();
        let (step, depth) = (self.machine.step_number(), self.machine.depth());
        let line = line_ahead(&self.machine, &self.lines, Direction::Forward);
        // `stop` is placed at the end of the last line, but comes after all of it.
        let next = self.machine.block_ahead(Direction::Forward);
        let has_left_line = self.machine.program()[next].kind == BlockKind::Stop;
        let direction = match kind {
            Move::Continue(direction)
            | Move::Rule(direction)
            | Move::Over(direction)
            | Move::Line(direction, _)
            | Move::Out(direction)
            | Move::ToEnd(direction) => direction,
            Move::ToStep(target) if target > step => Direction::Forward,
            Move::ToStep(_) | Move::RestartFrame(_) | Move::LastChange(..) => Direction::Backward,
        };
        if self.is_at_known_end
            && direction == Direction::Forward
            && kind.breakpoints() == Breakpoints::Heeded
        {
            return self.events.push(Event::Finished);
        }
        if let Move::LastChange(watches, _) = &kind {
            self.seek(watches.clone());
        }
        (self.fault, self.is_at_known_end) = (None, false);
        self.motion = Some(Motion { kind, direction, step, depth, line, has_left_line });
    }

    pub(crate) fn pause(&mut self) {
        if self.is_running() {
            self.stop(Reason::Pause, Vec::new());
        }
    }

    /// Carries the move on for a few milliseconds at most.
    pub(crate) fn advance(&mut self) {
        let Some(motion) = &mut self.motion else { return };
        let (direction, breakpoints) = (motion.direction, motion.kind.breakpoints());
        let Some(bounds) = motion.bounds(&self.machine, &self.lines) else { return self.arrive(Vec::new()) };
        let Passed { hits, has_sought_change, .. } = match self.run_slice(direction, bounds, breakpoints) {
            Ok(passed) => passed,
            Err(fault) => {
                self.fault = Some((fault, direction));
                return self.stop(Reason::Fault, Vec::new());
            }
        };
        let is_complete =
            self.motion.as_mut().is_some_and(|motion| motion.bounds(&self.machine, &self.lines).is_none());
        match self.reason_for(&hits) {
            _ if has_sought_change => self.found_last_change(),
            Some(Reason::Breakpoint | Reason::ProcedureBreakpoint)
                if is_complete && !self.is_continuing() =>
            {
                self.arrive(hits)
            }
            Some(reason) => self.stop(reason, hits),
            None if is_complete => self.arrive(hits),
            None => {}
        }
    }

    fn is_continuing(&self) -> bool {
        matches!(self.motion, Some(Motion { kind: Move::Continue(_), .. }))
    }

    /// Runs the machine for a few milliseconds at most, and keeps the breakpoints' counts in step with it.
    pub(super) fn run_slice(
        &mut self,
        direction: Direction,
        bounds: Bounds,
        breakpoints: Breakpoints,
    ) -> Result<Passed, Box<Fault>> {
        let before = self.machine.step_number();
        let left_behind =
            if direction == Direction::Backward { self.satisfied_breakpoints() } else { Vec::new() };
        let result = self.machine.run(direction, bounds);
        let output = self.machine.take_output();
        self.say(Event::Output(output));
        if self.machine.step_number() != before {
            (self.direction, self.has_moved) = (direction, true);
            self.handles.clear();
            for position in left_behind {
                self.breakpoints[position].count -= 1;
            }
        }
        result?;
        // The machine numbers the data breakpoints first, and then what is sought.
        let (changed, watched) = (self.machine.take_watch_hits(), self.watched().count());
        let mut hits = self.meet_watches(&changed, breakpoints);
        hits.extend(self.meet_breakpoints(direction, breakpoints));
        Ok(Passed {
            hits,
            has_met_breakpoint: self.machine.is_at_stop() || changed.iter().any(|&number| number < watched),
            has_sought_change: changed.iter().any(|&number| number >= watched),
        })
    }

    fn found_last_change(&mut self) {
        let Some(Motion { kind: Move::LastChange(_, what), .. }) = &self.motion else { return };
        let (program, label) = (self.machine.program(), self.machine.block_ahead(Direction::Forward));
        let line = self.line_of(program.range(label));
        let explanation = format!(
            "The last change of {what} is `{}` on line {line}; it is the next step.",
            program.text(label)
        );
        self.stop_with(Stop {
            reason: Reason::DataBreakpoint,
            breakpoints: Vec::new(),
            explanation: Some(explanation),
        });
    }

    /// Ends a move that has gone as far as it was to, or could.
    fn arrive(&mut self, hits: Vec<u32>) {
        let Some(Motion { kind, direction, .. }) = &self.motion else { return };
        let reason = match kind {
            Move::RestartFrame(_) => Reason::Restart,
            _ if self.machine.is_at_end(*direction) => {
                if *direction == Direction::Forward {
                    Reason::End
                } else {
                    Reason::Start
                }
            }
            Move::ToStep(_) if self.machine.is_at_end(Direction::Forward) => Reason::End,
            Move::ToStep(_) => Reason::Goto,
            _ => Reason::Step,
        };
        match kind.clone() {
            // It has left the call, and now enters it again.
            Move::RestartFrame(depth) if depth > self.machine.depth() => {
                self.fault =
                    self.machine.step(Direction::Forward).err().map(|fault| (fault, Direction::Forward));
                self.direction = Direction::Forward;
                self.machine.take_watch_hits();
                self.meet_breakpoints(Direction::Forward, Breakpoints::Ignored);
            }
            Move::LastChange(_, what) => {
                self.say(Event::Message(format!("There has been no change of {what} since the start.\n")))
            }
            _ => {}
        }
        self.stop(reason, hits);
    }

    pub(crate) fn stop(&mut self, reason: Reason, breakpoints: Vec<u32>) {
        let explanation = match reason {
            Reason::End => Some(format!(
                "The end, at step {}. Step back from here, or continue to finish.",
                self.machine.step_number()
            )),
            Reason::Start if self.is_running() => {
                Some("The start: there is nothing more to undo.".to_owned())
            }
            Reason::Fault => self.fault.as_ref().map(|(fault, _)| self.describe(fault)),
            Reason::DataBreakpoint => Some(self.describe_changes(&breakpoints)),
            _ => None,
        };
        self.stop_with(Stop { reason, breakpoints, explanation });
    }

    fn stop_with(&mut self, stop: Stop) {
        self.motion = None;
        self.seek(Vec::new());
        self.is_at_known_end = stop.reason == Reason::End;
        self.handles.clear();
        self.events.push(Event::Stopped(stop));
    }
}

impl Move {
    fn breakpoints(&self) -> Breakpoints {
        match self {
            Move::Continue(_) | Move::Rule(_) | Move::Over(_) | Move::Line(..) | Move::Out(_) => {
                Breakpoints::Heeded
            }
            Move::ToStep(_) | Move::ToEnd(_) | Move::RestartFrame(_) | Move::LastChange(..) => {
                Breakpoints::Ignored
            }
        }
    }
}

impl Motion {
    /// How far the machine may still go; nothing once the move is complete.
    fn bounds(&mut self, machine: &Machine, lines: &Lines) -> Option<Bounds> {
        let (step, depth) = (machine.step_number(), machine.depth());
        let until_below = |floor: usize| (depth >= floor).then_some(Bounds { depth: floor, ..Bounds::NONE });
        match self.kind {
            _ if machine.is_at_end(self.direction) => None,
            Move::Rule(_) | Move::Over(_) | Move::Line(..) if step == self.step => Some(Bounds::steps(1)),
            Move::Rule(_) => None,
            Move::Over(_) => until_below(self.depth + 1),
            Move::Line(_, Calls::SteppedOver) if depth > self.depth => until_below(self.depth + 1),
            Move::Line(_, calls) => self.bounds_on_line(machine, lines, calls),
            Move::Out(_) => until_below(self.depth),
            Move::RestartFrame(frame) => until_below(frame),
            Move::ToStep(target) => (target != step).then(|| Bounds::steps(target.abs_diff(step))),
            Move::Continue(_) | Move::ToEnd(_) | Move::LastChange(..) => Some(Bounds::NONE),
        }
    }

    /// Going backward, a line is entered at its last block, so the move goes on to where a forward one began.
    fn bounds_on_line(&mut self, machine: &Machine, lines: &Lines, calls: Calls) -> Option<Bounds> {
        let (line, depth) = (line_ahead(machine, lines, Direction::Forward), machine.depth());
        if !self.has_left_line && (line, depth) == (self.line, self.depth) {
            return Some(Bounds::steps(1));
        }
        if self.direction == Direction::Forward {
            return None;
        }
        (self.line, self.depth, self.has_left_line) = (line, depth, true);
        let (program, last) = (machine.program(), machine.block_ahead(Direction::Backward));
        let leaves_frame = program[last].kind == BlockKind::Start
            || calls == Calls::Entered && matches!(program.action(last), Action::Call { .. });
        if leaves_frame || line_ahead(machine, lines, Direction::Backward) != line {
            return None;
        }
        Some(Bounds::steps(1))
    }
}

fn line_ahead(machine: &Machine, lines: &Lines, direction: Direction) -> u32 {
    let range = machine.program().range(machine.block_ahead(direction));
    lines.position(range.start(), janus_syntax::Columns::Utf8).line
}
