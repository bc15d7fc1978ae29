//! Semantic tokens, and the places where a debugger should show values.

use super::*;
use janus_analysis::{Access, Symbol};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Class {
    Keyword,
    Type,
    Procedure,
    Parameter,
    Variable,
    Number,
    String,
    Comment,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Coloured {
    /// Within one line.
    pub range: TextRange,
    pub class: Class,
    pub is_declaration: bool,
    pub is_constant: bool,
    pub is_changed: bool,
}

pub(crate) fn colours(document: &Document, within: TextRange, limit: usize) -> Vec<Coloured> {
    let (mut colours, program) = (Vec::new(), document.program());
    let mut names =
        document.occurrences_in(TextRange::new(within.start(), document.whole().end())).iter().peekable();
    for (kind, range) in document.analysis.parse.tokens(within) {
        let plain =
            |class| Coloured { range, class, is_declaration: false, is_constant: false, is_changed: false };
        match kind {
            _ if colours.len() >= limit => break,
            SyntaxKind::Ident => {
                while names.next_if(|name| name.range.start() < range.start()).is_some() {}
                let Some(name) = names.next_if(|name| name.range == range) else { continue };
                let (class, is_constant) = match name.symbol {
                    Symbol::Procedure(_) => (Class::Procedure, false),
                    Symbol::Variable(id) if program[id].kind == VariableKind::Parameter => {
                        (Class::Parameter, program[id].constant)
                    }
                    Symbol::Variable(id) => (Class::Variable, program[id].constant),
                };
                let (is_declaration, is_changed) =
                    (name.access == Access::Declare, name.access == Access::Write);
                colours.push(Coloured { range, class, is_declaration, is_constant, is_changed });
            }
            SyntaxKind::Number => colours.push(plain(Class::Number)),
            SyntaxKind::String => colours.push(plain(Class::String)),
            SyntaxKind::Comment => {
                let lines = (document.line_number(range.start())..=document.line_number(range.end()))
                    .filter_map(|line| document.lines.line(line));
                let parts = lines.filter_map(|line| line.intersect(range)).filter(|part| !part.is_empty());
                colours.extend(parts.take(limit).map(|range| Coloured { range, ..plain(Class::Comment) }));
            }
            _ if kind.is_type() => colours.push(plain(Class::Type)),
            _ if kind.is_keyword() => colours.push(plain(Class::Keyword)),
            _ => {}
        }
    }
    colours
}

/// The variables of the procedure in which the run has stopped, each once a line.
/// Lines below the stop count too, since the run may have come from there.
pub(crate) fn inline_values(document: &Document, within: TextRange, stopped_at: TextSize) -> Vec<TextRange> {
    let program = document.program();
    let Some(range) = program.procedure_at(stopped_at).and_then(|id| program[id].range.intersect(within))
    else {
        return Vec::new();
    };
    let is_alive = |symbol: Symbol| match symbol {
        Symbol::Variable(id) => {
            program[id].kind != VariableKind::Local || program[id].scope.contains_inclusive(stopped_at)
        }
        Symbol::Procedure(_) => false,
    };
    let mut shown = rustc_hash::FxHashSet::default();
    let names = document.occurrences_in(range).iter().filter(|name| is_alive(name.symbol));
    names
        .filter(|name| shown.insert((name.symbol, document.line_number(name.range.start()))))
        .map(|name| name.range)
        .collect()
}
