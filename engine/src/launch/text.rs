//! Values that are more than numbers: `true`, `'A'`, `"ok"`, `{x = 7, s = <5, 4]}`.

use super::values::Given;
use janus_analysis::Int;
use janus_syntax::{Dialect, SyntaxKind as K, ast};

/// Deeper than any type can be.
const MOST_BRACKETS: usize = 128;

/// Nothing unless the whole text is one value.
pub(super) fn parse(text: &str) -> Option<Given> {
    let code = janus_syntax::tokens(text, Dialect::Extended).filter(|(kind, _)| !kind.is_trivia());
    let tokens: Vec<(K, &str)> = code.map(|(kind, range)| (kind, &text[range])).collect();
    let mut rest = &tokens[..];
    let value = value(&mut rest, 0)?;
    if rest.is_empty() { Some(value) } else { None }
}

fn value(rest: &mut &[(K, &str)], depth: usize) -> Option<Given> {
    let &(kind, text) = rest.split_off_first()?;
    Some(match kind {
        K::Number => Given::Int(Int::parse(text)?),
        K::Minus => Given::Int(Int::parse(&format!("-{}", rest.split_off_first()?.1))?),
        K::TrueKw | K::FalseKw => Given::Int((kind == K::TrueKw).into()),
        K::NilKw => Given::List(Vec::new()),
        K::Character => codes(text)?.pop()?,
        K::String => Given::List([codes(text)?, vec![Given::Int(Int::ZERO)]].concat()),
        K::LBrace if depth < MOST_BRACKETS => items(rest, K::RBrace, depth)?,
        K::LBracket | K::Less if depth < MOST_BRACKETS => items(rest, K::RBracket, depth)?,
        _ => return None,
    })
}

fn codes(literal: &str) -> Option<Vec<Given>> {
    let ast::Expr::Literal(literal) = janus_syntax::parse_expression(literal, Dialect::Extended).ok()? else {
        return None;
    };
    Some(literal.codes()?.into_iter().map(|code| Given::Int(i64::from(code).into())).collect())
}

/// Either all have a field's name, or none has.
fn items(rest: &mut &[(K, &str)], closer: K, depth: usize) -> Option<Given> {
    let (mut names, mut values) = (Vec::new(), Vec::new());
    while rest.first()?.0 != closer {
        if !values.is_empty() && rest.split_off_first()?.0 != K::Comma {
            return None;
        }
        if let [(_, name), (K::Eq, _), after @ ..] = *rest {
            names.push((*name).to_owned());
            *rest = after;
        }
        values.push(value(rest, depth + 1)?);
    }
    rest.split_off_first();
    if names.is_empty() {
        return Some(Given::List(values));
    }
    if names.len() == values.len() {
        Some(Given::Fields(names.into_iter().zip(values).collect()))
    } else {
        None
    }
}
