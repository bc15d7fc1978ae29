//! The places whose values a debugger shows beside the code.

use super::Document;
use janus_analysis::{Symbol, VariableKind};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

/// The variables and cells that the procedure in which the run has stopped names, each once a line.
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
        Symbol::Field(_) | Symbol::Define(_) => true,
        Symbol::Procedure(_) | Symbol::Struct(_) => false,
    };
    let mut places = Vec::new();
    let mut shown = FxHashSet::default();
    for name in document.occurrences_in(range) {
        if !matches!(name.symbol, Symbol::Variable(_)) {
            continue;
        }
        let place = place_of(document, name.range);
        if !document.occurrences_in(place).iter().all(|part| has_value(part.symbol)) {
            continue;
        }
        let spelling = document.text()[place].replace(char::is_whitespace, "");
        if shown.insert((spelling, document.line_number(place.start()))) {
            places.push(place);
        }
    }
    places
}

/// A name with its indices, if it has any.
fn place_of(document: &Document, name: TextRange) -> TextRange {
    let parent = document.token_before(name.end()).and_then(|token| token.parent());
    parent.and_then(ast::Place::cast).map_or(name, |place| place.range())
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

    #[test]
    fn a_line_shows_the_cells_that_it_names_and_not_their_array() {
        let text = "
            procedure p(int m[][], int i, int j)
                $0m[j][i] += m[ j ][i] * m[m[0][0]][j]
                local int k m[k][i] += 1 delocal int k";
        assert_eq!(shown(text)[3..], ["m[j][i]", "j", "i", "m[m[0][0]][j]", "m[0][0]", "i"]);
    }
}
