//! Semantic tokens.

use super::Document;
use janus_analysis::{Access, Meaning, Occurrence, Program, Symbol, VariableKind};
use janus_syntax::{SyntaxKind, TextRange};
use janus_verifier::{ClauseText, Highlight};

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
    Struct,
    Field,
    Define,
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
    let mut colours = Vec::new();
    // Names and tokens are both in order of position, so one pass pairs them.
    let rest = TextRange::new(within.start(), document.whole().end());
    let mut names = document.occurrences_in(rest).iter().peekable();
    for (kind, range) in document.analysis.parse.tokens(within) {
        if colours.len() >= limit {
            break;
        }
        match kind {
            SyntaxKind::Ident | SyntaxKind::TypeName => {
                while names.next_if(|name| name.range.start() < range.start()).is_some() {}
                if let Some(name) = names.next_if(|name| name.range == range) {
                    colours.push(coloured_name(document.program(), name));
                } else if kind == SyntaxKind::TypeName {
                    colours.push(plain(range, Class::Type));
                }
            }
            SyntaxKind::Number => colours.push(plain(range, Class::Number)),
            SyntaxKind::DefineKw => colours.push(plain(range, Class::Keyword)),
            SyntaxKind::String | SyntaxKind::Character => colours.push(plain(range, Class::String)),
            SyntaxKind::Comment => match document.clause_at(range.end()) {
                Some(clause) => colours.extend(clause_colours(document, clause)),
                None => colours
                    .extend(lines_of(document, range).take(limit).map(|line| plain(line, Class::Comment))),
            },
            _ if kind.is_type() => colours.push(plain(range, Class::Type)),
            _ if kind.is_keyword() => colours.push(plain(range, Class::Keyword)),
            _ => {}
        }
    }
    colours
}

/// Only the `//@` and a remark after the condition look like a comment.
fn clause_colours(document: &Document, clause: &ClauseText) -> Vec<Coloured> {
    let (Some(&(_, first)), Some(&(_, last))) = (clause.tokens.first(), clause.tokens.last()) else {
        return vec![plain(clause.comment, Class::Comment)];
    };
    let mut colours = vec![plain(TextRange::new(clause.comment.start(), first.start()), Class::Comment)];
    for &(highlight, range) in &clause.tokens {
        match highlight {
            Highlight::Keyword => colours.push(plain(range, Class::Keyword)),
            Highlight::Counter(declaration) => {
                colours
                    .push(Coloured { is_declaration: range == declaration, ..plain(range, Class::Variable) });
            }
            Highlight::Code(SyntaxKind::Number) => colours.push(plain(range, Class::Number)),
            Highlight::Code(kind) if kind.is_type() => colours.push(plain(range, Class::Type)),
            Highlight::Code(kind) if kind.is_keyword() => colours.push(plain(range, Class::Keyword)),
            Highlight::Code(_) | Highlight::Dots => {
                let name = document.occurrence_at(range.start()).filter(|name| name.range == range);
                colours.extend(name.map(|name| coloured_name(document.program(), &name)));
            }
        }
    }
    let remark = TextRange::new(last.end(), clause.comment.end());
    if !document.text()[remark].trim().is_empty() {
        colours.push(plain(remark, Class::Comment));
    }
    colours
}

fn plain(range: TextRange, class: Class) -> Coloured {
    Coloured { range, class, is_declaration: false, is_constant: false, is_changed: false }
}

fn coloured_name(program: &Program, name: &Occurrence) -> Coloured {
    let (class, is_constant) = match name.symbol {
        Symbol::Procedure(_) => (Class::Procedure, false),
        Symbol::Struct(_) => (Class::Struct, false),
        Symbol::Field(_) => (Class::Field, false),
        Symbol::Define(id) if matches!(program[id].meaning, Meaning::Type(_)) => (Class::Type, false),
        Symbol::Define(_) => (Class::Define, true),
        Symbol::Variable(id) if program[id].kind == VariableKind::Parameter => {
            (Class::Parameter, program[id].constant)
        }
        Symbol::Variable(id) => (Class::Variable, program[id].constant),
    };
    Coloured {
        range: name.range,
        class,
        is_declaration: name.access == Access::Declare,
        is_constant,
        is_changed: name.access == Access::Write,
    }
}

/// The parts of a range that lie on one line each.
fn lines_of(document: &Document, range: TextRange) -> impl Iterator<Item = TextRange> {
    let numbers = document.line_number(range.start())..=document.line_number(range.end());
    let parts = numbers.filter_map(move |number| document.lines.line(number)?.intersect(range));
    parts.filter(|part| !part.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::drawn;
    use expect_test::expect;

    /// `+` marks a declaration, `!` a constant and `=` a change.
    fn note(token: Coloured) -> String {
        let marks = [(token.is_declaration, "+"), (token.is_constant, "!"), (token.is_changed, "=")];
        format!(" {:?}{}", token.class, marks.map(|(is_set, mark)| if is_set { mark } else { "" }).concat())
    }

    #[test]
    fn names_are_coloured_by_their_meaning_and_comments_line_by_line() {
        let text = "procedure p(constant int c, int x)\n/* a\nb */ x += c + 1\nlocal int t\ndelocal int t\n";
        let document = Document::new(text);
        let tokens = colours(&document, document.whole(), usize::MAX);
        expect![[r#"
            ‹procedure Keyword› ‹p Procedure+›(‹constant Keyword› ‹int Type› ‹c Parameter+!›, ‹int Type› ‹x Parameter+›)
            ‹/* a Comment›
            ‹b */ Comment› ‹x Parameter=› += ‹c Parameter!› + ‹1 Number›
            ‹local Keyword› ‹int Type› ‹t Variable+›
            ‹delocal Keyword› ‹int Type› ‹t Variable›
        "#]].assert_eq(&drawn(text, tokens.into_iter().map(|token| (token.range, note(token)))));
    }
}
