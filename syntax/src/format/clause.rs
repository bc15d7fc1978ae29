//! Spacing within a clause, which to the parser is only a comment.

use crate::{Dialect, SyntaxKind as K, clauses};

#[derive(Clone, Copy, PartialEq)]
struct Token<'a> {
    kind: K,
    text: &'a str,
}

/// `//@ requires n >= 0` for `//@requires  n>=0`. Nothing for a comment that is no clause, or one that has
/// characters which are not Janus.
pub fn lay_out_clause(comment: &str, dialect: Dialect) -> Option<String> {
    let statement = clauses::statement(comment)?.trim_end();
    let keyword = clauses::keyword(statement)?;
    let written = tokens(&statement[keyword.len()..], dialect);
    if written.iter().any(|token| token.kind == K::Unknown && !matches!(token.text, "?" | ".")) {
        return None;
    }
    let mut condition = String::new();
    // Each `?` or `forall` whose `:` is still to come.
    let mut openers = Vec::new();
    for (position, token) in written.iter().enumerate() {
        if matches!(token.text, "?" | "forall") {
            openers.push(token.text);
        }
        let ends_forall = token.kind == K::Colon && openers.pop() == Some("forall");
        if !ends_forall && !is_tight(&written[..position], *token) {
            condition.push(' ');
        }
        condition.push_str(token.text);
    }
    if tokens(&condition, dialect) != written {
        return None;
    }
    Some(format!("{} {keyword}{condition}", clauses::MARK))
}

/// Without white space. No dialect has `..`, so an operator of the same length stands in for it.
fn tokens(text: &str, dialect: Dialect) -> Vec<Token<'_>> {
    let without_dots = text.replace("..", "<=");
    let visible = crate::tokens(&without_dots, dialect).filter(|&(kind, _)| kind != K::Whitespace);
    visible.map(|(kind, range)| Token { kind, text: &text[range] }).collect()
}

fn is_tight(before: &[Token], token: Token) -> bool {
    let [earlier @ .., previous] = before else { return false };
    let is_minus_after_minus = previous.kind == K::Minus && token.kind == K::Minus;
    if token.kind == K::Comment || is_minus_after_minus {
        return false;
    }
    let is_unary = matches!(previous.kind, K::Minus | K::Bang | K::Tilde) && !ends_with_operand(earlier);
    let is_call =
        token.kind == K::LParen && matches!(previous.text, "zero" | "old" | "size" | "top" | "empty");
    is_unary
        || is_call
        || matches!(previous.text, "(" | "[" | ".." | ".")
        || matches!(token.text, ")" | "[" | "]" | "," | ".." | ".")
}

fn ends_with_operand(tokens: &[Token]) -> bool {
    match tokens {
        [] => false,
        [.., forall, _, word] if forall.text == "forall" && word.text == "in" => false,
        [.., cast, closing] if cast.kind.is_type() && closing.kind == K::RParen => false,
        [.., last] => {
            last.text.ends_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | ')' | ']'))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, format, parse};

    #[test]
    fn a_clause_is_spaced_like_code() {
        for (written, wanted) in [
            ("//@requires  n>=0&&zero ( low )", "//@ requires n >= 0 && zero(low)"),
            ("//@ ensures(x-1=- old( x ))&&! y", "//@ ensures (x - 1 = -old(x)) && !y"),
            (
                "//@ invariant forall k in - 1 .. size (a) :old(a) [ k ]>(u8)- k",
                "//@ invariant forall k in -1..size(a): old(a)[k] > (u8) -k",
            ),
            ("//@ ensures x=- -1// as  it is", "//@ ensures x = - -1 // as  it is"),
            ("//@   requires ", "//@ requires"),
        ] {
            assert_eq!(lay_out_clause(written, Dialect::Extended).as_deref(), Some(wanted));
            assert_eq!(lay_out_clause(wanted, Dialect::Extended).as_deref(), Some(wanted));
        }
    }

    #[test]
    fn other_comments_are_left_alone() {
        for comment in ["//@author  me", "// requires  x", "//@ requirest  x", "//@ requires  $5"] {
            assert_eq!(lay_out_clause(comment, Dialect::Extended), None, "{comment}");
        }
    }

    #[test]
    fn an_indented_contract_goes_with_its_procedure() {
        let text = "procedure p(int x)\n  x += 1\n  //@ requires y>0\nprocedure q(int y)\n//@invariant y\nfrom 1 until 1\n";
        assert_eq!(
            format(&parse(text, Options::default())).unwrap(),
            "procedure p(int x)\n    x += 1\n\n//@ requires y > 0\nprocedure q(int y)\n    //@ invariant y\n    from 1\n    until 1\n"
        );
    }
}
