//! `x = e`, `x++` and `x %= e`: changes that Janus writes otherwise, or cannot undo.

use crate::SyntaxKind as K;
use crate::parser::expressions::{expression, indexed_name};
use crate::parser::{Parser, edits, statements};
use crate::{Code, Diagnostic, Dialect, Edit};
use std::ops::Range;

/// Reads and reports the `= e` that follows `target`.
pub(in crate::parser) fn plain(p: &mut Parser, target: Range<usize>) {
    let operator = p.token(0).range;
    let message = format!(
        "`{}` would overwrite the old value, which could not be undone; use `+=`, `-=`, `^=` or `<=>`",
        p.spelling()
    );
    let mut error = Diagnostic::new(Code::PlainAssignment, operator, message);
    let is_echo = p.line_has_error;
    p.bump();
    if matches!(p.current(), K::LBrace | K::LBracket) {
        p.report_first_on_line(error);
        return statements::skip_phrase(p);
    }
    let errors_before = p.found.errors.len();
    expression(p);
    if is_echo {
        return;
    }
    let value = target.end + 1..p.position;
    let is_chain = p.outer_operators(value.clone()).iter().any(|&index| p.tokens[index].kind == K::Eq);
    if p.found.errors.len() == errors_before && !is_chain && !p.found.is_full() {
        if !reads(p, value.clone(), &target) {
            for update in ["+=", "^="] {
                let title = format!("Replace with `{update}`, if the old value is zero");
                error = error.with_fix(title, [Edit::replace(operator, update)]);
            }
        } else if let Some((update, edits)) = as_update(p, &target, value) {
            error = error.with_fix(format!("Write it with `{}`", update.text()), edits);
        }
    }
    p.report(error);
}

/// Whether these tokens certainly read `target`, or do what the core dialect counts as that.
fn reads(p: &Parser, tokens: Range<usize>, target: &Range<usize>) -> bool {
    let mut wanted = p.spellings(target.clone());
    if p.dialect == Dialect::Core {
        wanted.truncate(1);
    }
    p.spellings(tokens).windows(wanted.len()).any(|window| window == wanted)
}

/// The update that means `target = value`: there is one if `value` is a sum, product or xor with `target` as a term.
fn as_update(p: &Parser, target: &Range<usize>, value: Range<usize>) -> Option<(K, Vec<Edit>)> {
    let kind = |index: usize| p.tokens[index].kind;
    if value.clone().any(|index| kind(index) == K::Question) {
        return None;
    }
    let mut operators = p.outer_operators(value.clone());
    let loosest = operators.iter().map(|&index| p.dialect.precedence(kind(index))).min()?;
    operators.retain(|&index| p.dialect.precedence(kind(index)) == loosest);
    let all_are = |kinds: &[K]| operators.iter().all(|&index| kinds.contains(&kind(index)));
    let mut update = if all_are(&[K::Plus, K::Minus]) {
        K::PlusEq
    } else if all_are(&[K::Caret]) {
        K::CaretEq
    } else if all_are(&[K::Star]) && p.dialect == Dialect::Extended {
        K::StarEq
    } else {
        return None;
    };

    let starts = [value.start].into_iter().chain(operators.iter().map(|&operator| operator + 1));
    let ends = operators.iter().copied().chain([value.end]);
    let wanted = p.spellings(target.clone());
    let own =
        starts.zip(ends).map(|(start, end)| start..end).find(|term| p.spellings(term.clone()) == wanted)?;
    if reads(p, value.start..own.start, target) || reads(p, own.end..value.end, target) {
        return None;
    }

    let mut edits = Vec::new();
    let mut removed = own.clone();
    if own.start > value.start {
        removed.start -= 1;
        if kind(removed.start) == K::Minus {
            return None;
        }
    } else {
        removed.end += 1;
        // `x - a + b` is `x - (a - b)`.
        if kind(own.end) == K::Minus {
            update = K::MinusEq;
            for &operator in &operators[1..] {
                let flipped = if kind(operator) == K::Plus { "-" } else { "+" };
                edits.push(Edit::replace(p.tokens[operator].range, flipped));
            }
        }
    }
    edits.push(Edit::replace(p.tokens[target.end].range, update.text()));
    for index in removed {
        edits.push(Edit { text: String::new(), ..p.removal(index) });
    }
    Some((update, edits::in_order(edits)))
}

/// Reads and reports `++x` or `--x`.
pub(in crate::parser) fn prefix_increment(p: &mut Parser) {
    p.node(K::Error, |p| {
        let start = p.position;
        p.bump();
        p.bump();
        indexed_name(p);
        report_increment(p, start, start + 2..p.position);
    });
}

/// Reads and reports the `++` or `--` that follows `target`.
pub(in crate::parser) fn postfix_increment(p: &mut Parser, target: Range<usize>) {
    p.bump();
    p.bump();
    report_increment(p, target.end, target);
}

fn report_increment(p: &mut Parser, signs: usize, target: Range<usize>) {
    let sign = p.tokens[signs].kind.text();
    let range = p.range_of(signs..signs + 2);
    let edits =
        vec![Edit::replace(range, ""), Edit::insert(p.range_of(target.clone()).end(), format!(" {sign}= 1"))];
    let error = Diagnostic::new(
        Code::Syntax,
        p.range_of(target).cover(range),
        format!("Janus has no `{sign}{sign}`; write `{sign}= 1`"),
    );
    p.report(error.with_fix(format!("Write it with `{sign}= 1`"), edits::in_order(edits)));
}

/// Reads and reports the rest of `x %= e`, `x <<= e` and their like.
pub(in crate::parser) fn lossy_update(p: &mut Parser) {
    let range = p.range_of(p.position..p.position + 2);
    let updates = match p.dialect {
        Dialect::Extended => "`+=`, `-=`, `^=`, `*=` and `/=`",
        Dialect::Core | Dialect::Classic => "`+=`, `-=` and `^=`",
    };
    let message = format!(
        "`{}=` could lose information, so it could not be undone; the updates are {updates}",
        p.spelling()
    );
    p.report_first_on_line(Diagnostic::new(Code::PlainAssignment, range, message));
    p.bump();
    p.bump();
    expression(p);
}

/// Reads and reports the rest of Python's `a, b = b, a`, if that is what follows `left`.
pub(in crate::parser) fn tuple_swap(p: &mut Parser, left: Range<usize>) -> bool {
    let Some(equals) = p.after_place(1) else { return false };
    if !p.at(K::Comma) || p.nth(equals) != K::Eq {
        return false;
    }
    let Some(comma) = p.after_place(equals + 1) else { return false };
    let Some(end) = p.after_place(comma + 1) else { return false };
    let words = |ahead: Range<usize>| p.spellings(p.position + ahead.start..p.position + ahead.end);
    if words(1..equals) != words(equals + 1..comma)
        || p.spellings(left) != words(comma + 1..end)
        || !p.ends_statement(end)
    {
        return false;
    }
    let mut edits = vec![Edit::replace(p.token(0).range, " <=>")];
    for ahead in equals..end {
        edits.push(Edit { text: String::new(), ..p.removal(p.position + ahead) });
    }
    let error = Diagnostic::new(Code::PlainAssignment, p.token(equals).range, "Janus swaps with `<=>`");
    p.report(error.with_fix("Write it with `<=>`", edits::in_order(edits)));
    for _ in 0..end {
        p.bump();
    }
    true
}
