//! `fi`, `until` and `end` with their conditions, and what to say and offer where one is missing.
//!
//! A condition that only the programmer can know is left as a hole: the keyword, a space, and nothing.

use super::Parser;
use super::expressions::{at_operand, expression};
use super::habits::bodies;
use super::statements::at_phrase_start;
use crate::SyntaxKind as K;
use crate::{Code, Diagnostic, Dialect, Edit};
use std::ops::Range;

/// A longer statement is not searched for changes to its test.
const SEARCHED_TOKENS: usize = 2_000;
/// A longer chain of `elif` gets no fix.
const TRANSLATED_BRANCHES: usize = 50;

/// Reads what follows `if` or `from`, and returns its tokens.
pub(super) fn opening_condition(p: &mut Parser) -> Range<usize> {
    let keyword = p.tokens[p.position - 1];
    let start = p.position;
    if keyword.kind == K::FromKw && matches!(p.current(), K::DoKw | K::LoopKw) {
        let message = "`from` needs an assertion that is true on entry and false on every later round";
        p.report_first_on_line(Diagnostic::new(Code::Syntax, keyword.range, message));
    } else {
        expression(p);
    }
    start..p.position
}

/// Ends an `if`. After the first, `tests` has one for each `elif`, which needs a `fi` of its own.
pub(super) fn conditional(p: &mut Parser, tests: &[Range<usize>]) {
    let fi_line =
        |p: &Parser, test: &Range<usize>| format!("fi {}", unchanged_test(p, test).unwrap_or_default());
    if tests.len() > TRANSLATED_BRANCHES {
        p.innermost().give_up_translation();
    }
    for test in tests[1..].iter().rev().take(TRANSLATED_BRANCHES) {
        let line = fi_line(p, test);
        bodies::add_line(p, &line);
    }
    if !p.eat_clause(K::FiKw) {
        return missing(p, K::FiKw, |p| fi_line(p, &tests[0]));
    }
    let fi = p.tokens[p.position - 1].range;
    if !closing_condition(p) {
        let message = "`fi` needs an assertion that is true after `then` and false after `else`, so that a backward run knows the branch";
        let mut error = Diagnostic::new(Code::Syntax, fi, message);
        if let Some(test) = unchanged_test(p, &tests[0]) {
            error = error.with_fix("Repeat the test", [Edit::insert(fi.end(), format!(" {test}"))]);
        }
        p.report_first_on_line(error);
    }
}

pub(super) fn repetition(p: &mut Parser) {
    if !p.eat_clause(K::UntilKw) {
        return missing(p, K::UntilKw, |_| "until ".to_owned());
    }
    let until = p.tokens[p.position - 1].range;
    if !closing_condition(p) {
        p.report_first_on_line(Diagnostic::new(
            Code::Syntax,
            until,
            "`until` needs the test that ends the loop",
        ));
    }
}

pub(super) fn iterate(p: &mut Parser) {
    if !p.eat_clause(K::EndKw) {
        missing(p, K::EndKw, |_| "end".to_owned());
    }
}

/// Reads what follows `fi` or `until`, unless that is the next statement.
fn closing_condition(p: &mut Parser) -> bool {
    let is_there = at_operand(p) || !at_phrase_start(p);
    if !is_there || p.at_increment_line() {
        return false;
    }
    operand_of_keyword(p);
    true
}

/// Reads the expression that the previous keyword needs. If it looks like a line of its own, that gets a warning.
pub(super) fn operand_of_keyword(p: &mut Parser) {
    let keyword = p.tokens[p.position - 1];
    let first = p.token(0);
    if first.starts_line && first.indent <= keyword.indent && at_operand(p) {
        let word = keyword.kind.text();
        let message =
            format!("nothing follows `{word}` on its line, so it takes the next line as its expression");
        p.report(
            Diagnostic::new(Code::Misleading, keyword.range, message).with_related(first.range, "from here"),
        );
    }
    expression(p);
}

/// The innermost statement ends here without `closer`. `line` gives what to write for it.
fn missing(p: &mut Parser, closer: K, line: impl FnOnce(&Parser) -> String) {
    let line = if p.abandoned || p.found.is_full() { String::new() } else { line(p) };
    if bodies::at_closer(p) {
        bodies::replace_closer(p, closer, &line);
    } else if bodies::has_ended(p) {
        bodies::add_line(p, &line);
    } else if !line.is_empty() {
        unclosed(p, closer, &line);
    }
}

fn unclosed(p: &mut Parser, closer: K, line: &str) {
    let first = p.innermost().first;
    let opener = p.tokens[first];
    let word = closer.text();
    let advice = match closer {
        K::FiKw if has_else_if(p, first) => {
            "; an `else if` starts another `if`, and each needs a `fi` of its own"
        }
        K::FiKw => "; close it with `fi` and an assertion that tells which branch ran",
        K::UntilKw => "; close it with `until` and the test that ends it",
        _ => "",
    };
    let last = p.tokens[last_of_body(p, first)].range;
    let edit = Edit::line_after(p.text, last.end(), opener.range.start(), line);
    p.report(
        Diagnostic::new(
            Code::Unclosed,
            opener.range,
            format!("this `{}` has no `{word}`{advice}", opener.kind.text()),
        )
        .with_related(last, format!("`{word}` is expected after this"))
        .with_fix(format!("Add the missing `{word}`"), [edit]),
    );
}

/// Whether the `if` at `first` follows `else` on its line, or has an `else if` lined up with it.
fn has_else_if(p: &Parser, first: usize) -> bool {
    let indent = p.tokens[first].indent;
    p.tokens[first.saturating_sub(1)..p.position].windows(2).take(SEARCHED_TOKENS).any(|pair| {
        pair[0].kind == K::ElseKw
            && pair[1].kind == K::IfKw
            && !pair[1].starts_line
            && pair[1].indent == indent
    })
}

/// An indented body ends where the indentation returns to that of its opening line.
fn last_of_body(p: &Parser, first: usize) -> usize {
    let mut is_indented = false;
    for index in first + 1..p.position {
        let token = p.tokens[index];
        if !token.starts_line || matches!(token.kind, K::ThenKw | K::DoKw) {
            continue;
        }
        if token.indent > p.tokens[first].indent {
            is_indented = true;
        } else if !is_indented {
            break;
        } else if !matches!(token.kind, K::ElseKw | K::LoopKw) {
            return index - 1;
        }
    }
    p.position - 1
}

/// The text of an `if`'s test, if nothing from there to here could change it. Only then is it the right assertion.
fn unchanged_test<'a>(p: &Parser<'a>, test: &Range<usize>) -> Option<&'a str> {
    if test.is_empty() || p.position - test.start > SEARCHED_TOKENS {
        return None;
    }
    let names = p.spellings(test.clone());
    let is_tested = |name: &str| names.contains(&name);
    for place in p.changed.iter().rev().take_while(|place| place.start >= test.start) {
        let is_call = matches!(p.tokens[place.start].kind, K::CallKw | K::UncallKw);
        if is_call && p.dialect != Dialect::Extended || changed_names(p, place.clone()).any(is_tested) {
            return None;
        }
    }
    Some(p.text_of(test.clone()))
}

/// The names among these tokens that are not inside an index.
fn changed_names<'a>(p: &Parser<'a>, tokens: Range<usize>) -> impl Iterator<Item = &'a str> {
    let mut brackets = 0_usize;
    p.tokens[tokens].iter().filter_map(move |token| {
        match token.kind {
            K::LBracket => brackets += 1,
            K::RBracket => brackets = brackets.saturating_sub(1),
            K::Ident if brackets == 0 => return Some(&p.text[token.range]),
            _ => {}
        }
        None
    })
}
