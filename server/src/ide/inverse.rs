//! The inverse program as a text of its own, with the labels that the debugger reports during an uncall.

use super::Document;
use janus_analysis::{InverseProgram, invert_program};

pub(crate) fn inverse(document: &Document) -> Result<InverseProgram, String> {
    invert_program(&document.analysis).map_err(|problem| {
        let line = document.line_number(problem.range.start()) + 1;
        if document.analysis.parse.has_errors() {
            format!("The program has a syntax error on line {line}: {}", problem.message)
        } else {
            format!("On line {line}, {}", problem.message)
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use expect_test::{Expect, expect};

    /// Each block as it runs, and the text that it points at.
    fn check(text: &str, expected: Expect) {
        let document = Document::new(text);
        let inverse = inverse(&document).unwrap();
        let mut lines = String::new();
        for (label, range) in inverse.blocks {
            lines += &format!("ℓ{label} {} at ‹{}›\n", document.program().text(label), &inverse.text[range]);
        }
        expected.assert_eq(&lines);
    }

    #[test]
    fn blocks_have_the_labels_of_the_inverse_bodies() {
        check(
            "call p\nprocedure p\n  x += 1\n  if x then y -= 2 fi y\n",
            expect![[r#"
            ℓ10 start at ‹p›
            ℓ11 y at ‹y›
            ℓ12 y += 2 at ‹y += 2›
            ℓ13 x at ‹x›
            ℓ14 x -= 1 at ‹x -= 1›
            ℓ15 stop at ‹›
        "#]],
        );
    }

    #[test]
    fn the_blocks_of_an_iterate_point_at_its_head() {
        check(
            "procedure p(int x)\n  iterate int i = 0 to 3\n    x += i\n    x *= 2\n  end\n",
            expect![[r#"
            ℓ10 start at ‹p›
            ℓ11 local int i = 3 + 1 at ‹iterate›
            ℓ12 i = 3 + 1 at ‹int i = 3›
            ℓ13 i -= 1 at ‹end›
            ℓ14 x /= 2 at ‹x /= 2›
            ℓ15 x -= i at ‹x -= i›
            ℓ16 i = 0 at ‹to 0›
            ℓ17 delocal int i = 0 at ‹end›
            ℓ18 stop at ‹›
        "#]],
        );
    }

    #[test]
    fn a_syntax_error_is_named() {
        let problem = inverse(&Document::new("x += 1\ny += )")).err().unwrap();
        assert!(problem.starts_with("The program has a syntax error on line 2: "), "{problem}");
    }
}
