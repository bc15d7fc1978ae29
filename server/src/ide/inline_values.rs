//! The places whose values a debugger shows beside the code.

use super::Document;
use janus_analysis::{Symbol, VariableKind};
use janus_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

/// The variables of the procedure in which the run has stopped, each once a line.
/// Lines below the stop count too, since the run may have come from there.
pub(crate) fn inline_values(document: &Document, within: TextRange, stopped_at: TextSize) -> Vec<TextRange> {
    let program = document.program();
    let Some(range) = program.procedure_at(stopped_at).and_then(|id| program[id].range.intersect(within))
    else {
        return Vec::new();
    };
    let has_value = |symbol: Symbol| match symbol {
        Symbol::Variable(id) => {
            program[id].kind != VariableKind::Local || program[id].scope.contains_inclusive(stopped_at)
        }
        Symbol::Procedure(_) => false,
    };
    let mut places = Vec::new();
    let mut shown = FxHashSet::default();
    for name in document.occurrences_in(range) {
        if has_value(name.symbol) && shown.insert((name.symbol, document.line_number(name.range.start()))) {
            places.push(name.range);
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::with_cursor;

    /// The cursor is where the run has stopped.
    fn shown(marked: &str) -> Vec<String> {
        let (document, stop) = with_cursor(marked);
        let places = inline_values(&document, document.whole(), stop);
        places.into_iter().map(|place| document.text()[place].to_owned()).collect()
    }

    #[test]
    fn the_live_variables_of_the_procedure_are_shown_once_a_line() {
        let text = "
            procedure p(int c, int x)
                $0x += c + c
                local int t delocal int t
            procedure main() int y";
        assert_eq!(shown(text), ["c", "x", "x", "c"]);
    }
}
