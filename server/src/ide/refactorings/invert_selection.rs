//! Replaces statements with their inverse.
//!
//! ```text
//! x += y               uncall p(x)
//! call p(x)      →     x -= y
//! ```

use super::selection::Selection;
use crate::ide::Document;
use janus_analysis::invert_statements;
use janus_syntax::Fix;

pub(super) fn refactoring(document: &Document, selection: &Selection) -> Option<Fix> {
    let edit = invert_statements(&document.analysis, &selection.statements).ok()?;
    Some(Fix { title: "Invert the selection".to_owned(), edits: vec![edit] })
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::testing::{check_action, check_not_offered};
    use expect_test::expect;

    #[test]
    fn comments_move_with_their_statements() {
        check_action(
            "procedure p(int x, int y, stack s)\n    if y then\n        $0x += y // add\n        push(y, s)$0\n    fi 1\n",
            "Invert",
            expect![[r#"
                procedure p(int x, int y, stack s)
                    if y then
                        pop(y, s)
                        x -= y // add
                    fi 1
            "#]],
        );
    }

    #[test]
    fn widths_and_scopes_are_kept() {
        check_action(
            "procedure p(u8 s, int x) $0iterate int i = 0 by s to 3 x += i end$0",
            "Invert",
            expect!["procedure p(u8 s, int x) iterate int i = 3 by -(int) s to 0 x -= i end"],
        );
        check_action(
            "procedure p(int x)\n    $0local int a = 2\n    constant int b = a\n    x += b\n    delocal int a = 2$0\n",
            "Invert",
            expect![[r#"
                procedure p(int x)
                    local int a = 2
                    local constant int b = a
                    x -= b
                    delocal int b = a
                    delocal int a = 2
            "#]],
        );
    }

    #[test]
    fn a_read_has_no_inverse_text() {
        check_not_offered("x procedure main $0if 1 then read x fi 1$0", "Invert");
    }
}
