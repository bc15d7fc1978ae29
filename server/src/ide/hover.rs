//! What the name, the keyword and the block under the pointer are.

mod blocks;
mod in_clause;
mod names;

use super::Document;
use janus_analysis::Symbol;
use janus_syntax::{SyntaxKind, TextRange, TextSize};

#[derive(Debug, PartialEq)]
pub(crate) enum Section {
    Code(String),
    Text(String),
    Divider,
}

const EXPLANATIONS: &[(SyntaxKind, &str)] = &[
    (SyntaxKind::ThenKw, "Runs if the test is true. The assertion after fi must then be true."),
    (SyntaxKind::ElseKw, "Runs if the test is false. The assertion after fi must then be false."),
    (SyntaxKind::DoKw, "Runs in every round, before the test after until."),
    (SyntaxKind::LoopKw, "Runs between rounds, when the test after until is false."),
    (
        SyntaxKind::IterateKw,
        "Counts up to the last value inclusive. It stands for a local counter and a from loop.",
    ),
    (SyntaxKind::SizeKw, "The length of an array's first dimension, or the number of entries on a stack."),
    (SyntaxKind::Question, "c ? a : b is a if c is true, and else b. Only that side is evaluated."),
    (SyntaxKind::TopKw, "The top entry of a stack, which must not be empty."),
    (SyntaxKind::EmptyKw, "1 if the stack has no entries, else 0."),
    (SyntaxKind::AncillaKw, "May change, but must have its first value again where it ends."),
    (
        SyntaxKind::ConstantKw,
        "Cannot be changed through this name. A constant parameter still changes if the caller passes the same variable to a parameter that is changed.",
    ),
];

pub(crate) fn hover(document: &Document, offset: TextSize) -> Option<(TextRange, Vec<Section>)> {
    if let Some(clause) = document.clause_at(offset) {
        return in_clause::hover(document, clause, offset);
    }
    // A single space lies between the words of a statement, and the hover should not blink there.
    let token = document.token_at(offset).filter(|token| !token.kind().is_trivia() || token.text() == " ")?;
    let name = document.occurrence_at(offset);
    let mut sections = match name.map(|name| name.symbol) {
        Some(Symbol::Variable(id)) => names::variable(document, id),
        Some(Symbol::Procedure(id)) => names::procedure(document, id),
        Some(Symbol::Struct(id)) => names::structure(document, id),
        Some(Symbol::Field(id)) => names::field(document, id),
        Some(Symbol::Define(id)) => names::define(document, id),
        None => names::built_in_type(&token),
    };
    if let Some((_, text)) = EXPLANATIONS.iter().find(|(keyword, _)| *keyword == token.kind()) {
        sections.push(Section::Text((*text).to_owned()));
    }
    let mut range = token.text_range();
    if let Some(label) = blocks::block_at(document, &token) {
        if !sections.is_empty() {
            sections.push(Section::Divider);
        }
        sections.extend(blocks::describe(document, label, &token));
        range = range.cover(document.program().range(label));
    }
    if sections.is_empty() {
        return None;
    }
    Some((name.map_or(range, |name| name.range), sections))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::with_cursor;
    use expect_test::{Expect, expect};

    fn check(marked: &str, expected: Expect) {
        let (document, cursor) = with_cursor(marked);
        let mut lines = String::new();
        for section in hover(&document, cursor).unwrap().1 {
            match section {
                Section::Code(text) | Section::Text(text) => lines += &text,
                Section::Divider => lines += "---",
            }
            lines.push('\n');
        }
        expected.assert_eq(&lines);
    }

    #[test]
    fn a_test_shows_its_edges_and_the_inverse_of_its_statement() {
        let text = "
            call p
            procedure p
                $0if a then
                    b += 1
                    call p
                fi b";
        check(
            text,
            expect![[r#"
            ℓ5, the test that chooses the branch; its assertion is ℓ8
            In from ℓ4; out to ℓ6 if true, ℓ8 if false
            Inverse (ℓ14):
            if b then
                uncall p
                b -= 1
            fi a
        "#]],
        );
    }

    #[test]
    fn a_procedure_shows_its_comment_and_what_it_touches_through_calls() {
        let text = "
            call $0outer
            // Does it all.
            procedure outer uncall inner
            procedure inner a += b";
        check(
            text,
            expect![[r#"
            procedure outer
            Does it all.
            Reads: b
            Changes: a
            Labels ℓ4–ℓ6; inverted, ℓ10–ℓ12
            ---
            ℓ2
            In from ℓ1; out to ℓ3
            Inverse:
            uncall outer
        "#]],
        );
    }

    #[test]
    fn a_variable_shows_its_type_and_its_comment() {
        check(
            "procedure main()\n  u8 x // a byte\n  $0x += 1",
            expect![[r#"
            u8 x
            Variable of main, and so part of the store.
            a byte
            ---
            ℓ2
            In from ℓ1; out to ℓ3
            Inverse (ℓ5):
            x -= 1
        "#]],
        );
    }

    #[test]
    fn the_inverse_of_an_iterate_is_what_an_uncall_does() {
        check(
            "procedure p(int x, u8 s)\n  $0iterate int i = 0 by s to 3 x += i end",
            expect![[r#"
            Counts up to the last value inclusive. It stands for a local counter and a from loop.
            ---
            ℓ2, the iterate's block local int i = 0
            In from ℓ1; out to ℓ3
            Inverse (ℓ15):
            iterate int i = 3 by -(int) s to 0 x -= i end
        "#]],
        );
    }

    #[test]
    fn a_constant_parameter_is_not_said_to_be_safe_from_an_alias() {
        check(
            "procedure p($0constant int c, int x) x += 1",
            expect![[r#"
            Cannot be changed through this name. A constant parameter still changes if the caller passes the same variable to a parameter that is changed.
        "#]],
        );
    }
}
