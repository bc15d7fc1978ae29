//! Blocks, faults and changes in words.

use super::Debugger;
use super::breakpoints::{BreakpointId, Target};
use janus_analysis::Label;
use janus_engine::{Direction, Fault, Style};
use janus_syntax::TextRange;

/// One message may quote thousands of blocks.
const BLOCK_CHARACTERS: usize = 200;

impl Debugger {
    /// A block as it runs, cut if it is long.
    pub(crate) fn block_text(&self, label: Label) -> String {
        let text = self.machine.program().text(label);
        match text.char_indices().nth(BLOCK_CHARACTERS) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }

    /// "`x += 1` on line 3"
    pub(super) fn cite(&self, label: Label) -> String {
        format!("`{}` on line {}", self.block_text(label), self.line_of(self.machine.program().range(label)))
    }

    /// The line, from 1, of a place in the source.
    fn line_of(&self, range: TextRange) -> u32 {
        self.lines.line_and_column(range.start()).0
    }

    /// What was expected, the values involved, and the test that chose the branch.
    pub(crate) fn describe_fault(&self, fault: &Fault) -> String {
        let mut text = format!("Line {}: {}", self.line_of(fault.range), fault.message());
        if let Some((range, note)) = &fault.related {
            let quoted = self.machine.program().quote(*range);
            text += &format!("\nLine {}, {quoted}: {note}", self.line_of(*range));
        }
        text
    }

    /// Which of the data breakpoints among `hits` the last step has changed, and by what statement.
    pub(super) fn describe_changes(&self, hits: &[BreakpointId]) -> String {
        let mut places = Vec::new();
        for breakpoint in self.breakpoints.iter().filter(|breakpoint| hits.contains(&breakpoint.id)) {
            let Target::Data { watch, name, .. } = &breakpoint.target else { continue };
            places.push(match self.machine.watched_location(watch) {
                Some(location) => format!("`{name}` (now {})", self.machine.render(&location, Style::BRIEF)),
                None => format!("`{name}`"),
            });
        }
        let verb = match self.direction() {
            Direction::Forward => "has changed",
            Direction::Backward => "is about to change",
        };
        let statement = self.cite(self.machine.block_ahead(self.direction().opposite()));
        format!("{statement} {verb} {}.", places.join(" and "))
    }
}
