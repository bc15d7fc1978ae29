//! The clauses of contracts as comments, for the tools that move or rewrite text. What they mean is the
//! verifier's business.

use crate::{Dialect, SyntaxKind};

pub const MARK: &str = "//@";
const KEYWORDS: [&str; 3] = ["requires", "ensures", "invariant"];
/// Starts a plain comment that was a clause, and still holds on the occasion that it goes on to name.
const WHEN: &str = "// when ";
const BACKWARD: &str = "run backward";

/// The `requires n > 0` of `//@ requires n > 0`. Nothing for any other comment.
pub fn statement(comment: &str) -> Option<&str> {
    let text = comment.strip_prefix(MARK)?.trim_start();
    keyword(text).map(|_| text)
}

/// The keyword with which a clause's [`statement`] starts.
pub fn keyword(statement: &str) -> Option<&'static str> {
    let word = statement.split(|c: char| !c.is_alphanumeric() && c != '_').next()?;
    KEYWORDS.into_iter().find(|&keyword| keyword == word)
}

/// The occasion and the statement of a comment such as `// when run backward: requires n > 0`.
pub fn former_clause(comment: &str) -> Option<(&str, &str)> {
    let (occasion, text) = comment.strip_prefix(WHEN)?.split_once(": ")?;
    keyword(text).map(|_| (occasion, text))
}

/// The comments of a text that has just been inverted, made true again.
///
/// `requires` and `ensures` cannot simply change places: the inverse works only on the stores that the original
/// can end with, and `ensures` seldom describes those exactly. So each clause becomes a plain comment about a
/// backward run, and each such comment becomes a clause again.
pub fn inverted(text: &str, dialect: Dialect) -> String {
    if !text.contains(MARK) && !text.contains(WHEN) {
        return text.to_owned();
    }
    with_comments_replaced(text, dialect, |comment| match former_clause(comment) {
        Some((BACKWARD, statement)) => Some(format!("{MARK} {statement}")),
        _ => as_plain_comment(comment, BACKWARD),
    })
}

/// The text with each clause made a plain comment, which says that it holds on this occasion only.
pub fn restricted(text: &str, dialect: Dialect, occasion: &str) -> String {
    with_comments_replaced(text, dialect, |comment| as_plain_comment(comment, occasion))
}

fn as_plain_comment(clause: &str, occasion: &str) -> Option<String> {
    Some(format!("{WHEN}{occasion}: {}", statement(clause)?))
}

fn with_comments_replaced(text: &str, dialect: Dialect, replace: impl Fn(&str) -> Option<String>) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for (kind, range) in crate::tokens(text, dialect) {
        if kind == SyntaxKind::Comment
            && let Some(replacement) = replace(&text[range])
        {
            result += &text[copied..range.start().into()];
            result += &replacement;
            copied = range.end().into();
        }
    }
    result + &text[copied..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_clauses_are_inverted_and_twice_gives_them_back() {
        let text = "//@ requires n > 0\r\n//@author me\n/* //@ ensures 1 */ print(\"//@ ensures 1\")\n// when in doubt: ask";
        let once = inverted(text, Dialect::Extended);
        assert_eq!(once, text.replace("//@ requires", "// when run backward: requires"));
        assert_eq!(inverted(&once, Dialect::Extended), text);
    }
}
