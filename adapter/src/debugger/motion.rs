//! The kinds of move, and how far each goes. Each is the same in both directions.

use super::hits::Breakpoints;
use janus_analysis::{Action, BlockKind};
use janus_engine::{Bounds, Direction, Machine, Watch};
use janus_syntax::{Columns, Lines};

#[derive(Clone, Debug)]
pub(crate) enum Move {
    Continue(Direction),
    /// One rule, or all those of a call that is stepped over.
    Step(Direction, Calls),
    /// To the first block of another line.
    Line(Direction, Calls),
    Out(Direction),
    ToStep(i64),
    ToEnd(Direction),
    /// Back to the first block of the call at this depth.
    RestartFrame(usize),
    /// Back to just before one of these last changed. `what` names them.
    LastChange {
        watches: Vec<Watch>,
        what: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Calls {
    Entered,
    SteppedOver,
}

/// A move that is under way.
pub(super) struct Motion {
    pub kind: Move,
    pub direction: Direction,
    /// The step, the depth and the line at which it began.
    step: i64,
    depth: usize,
    line: u32,
    /// A backward move by lines has come to the line before. `depth` and `line` are now that line's.
    has_left_line: bool,
}

impl Move {
    pub(super) fn breakpoints(&self) -> Breakpoints {
        match self {
            Move::Continue(_) | Move::Step(..) | Move::Line(..) | Move::Out(_) => Breakpoints::Heeded,
            Move::ToStep(_) | Move::ToEnd(_) | Move::RestartFrame(_) | Move::LastChange { .. } => {
                Breakpoints::Ignored
            }
        }
    }
}

impl Motion {
    pub(super) fn new(kind: Move, machine: &Machine, lines: &Lines) -> Motion {
        let step = machine.step_number();
        let direction = match kind {
            Move::Continue(direction)
            | Move::Step(direction, _)
            | Move::Line(direction, _)
            | Move::Out(direction)
            | Move::ToEnd(direction) => direction,
            Move::ToStep(target) if target > step => Direction::Forward,
            Move::ToStep(_) | Move::RestartFrame(_) | Move::LastChange { .. } => Direction::Backward,
        };
        let line = line_ahead(machine, lines, Direction::Forward);
        // `stop` is placed at the end of the last line, but comes after all of it.
        let has_left_line =
            machine.program()[machine.block_ahead(Direction::Forward)].kind == BlockKind::Stop;
        Motion { kind, direction, step, depth: machine.depth(), line, has_left_line }
    }

    /// How far the machine may still go; nothing once the move is complete.
    pub(super) fn bounds(&mut self, machine: &Machine, lines: &Lines) -> Option<Bounds> {
        if machine.is_at_end(self.direction) {
            return None;
        }
        let (step, depth) = (machine.step_number(), machine.depth());
        let out_of =
            |frame: usize| if depth >= frame { Some(Bounds { depth: frame, ..Bounds::NONE }) } else { None };
        match self.kind {
            Move::Step(..) | Move::Line(..) if step == self.step => Some(Bounds::steps(1)),
            Move::Step(_, Calls::SteppedOver) | Move::Line(_, Calls::SteppedOver) if depth > self.depth => {
                out_of(self.depth + 1)
            }
            Move::Step(..) => None,
            Move::Line(_, calls) => self.bounds_on_line(machine, lines, calls),
            Move::Out(_) => out_of(self.depth),
            Move::RestartFrame(frame) => out_of(frame),
            Move::ToStep(target) if target == step => None,
            Move::ToStep(target) => Some(Bounds::steps(target.abs_diff(step))),
            Move::Continue(_) | Move::ToEnd(_) | Move::LastChange { .. } => Some(Bounds::NONE),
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
    lines.position(range.start(), Columns::Utf8).line
}
