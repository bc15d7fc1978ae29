//! `while`, `for`, `do … while` and `repeat … until`.

use super::bodies;
use crate::SyntaxKind as K;
use crate::parser::Parser;
use crate::parser::expressions::expression;
use crate::parser::nesting::BodyEnd;
use crate::{Dialect, Edit, TextRange};
use std::ops::Range;

const SHAPE: &str = "a loop is `from ASSERTION do … loop … until TEST`";

/// The rule for the loop that starts here, if one does.
pub(in crate::parser) fn rule_at(p: &Parser) -> Option<fn(&mut Parser)> {
    if p.at(K::DoKw) && matches!(p.nth(1), K::LBrace | K::Colon) {
        return Some(tested_last);
    }
    if !p.is_bare_word(0) {
        return None;
    }
    let is_alone = p.token(1).starts_line;
    match p.spelling().to_ascii_lowercase().as_str() {
        "while" if !is_alone => Some(while_loop),
        "for" | "foreach" if !is_alone => Some(for_loop),
        "repeat" if !is_alone || p.token(1).indent > p.token(0).indent => Some(tested_last),
        _ => None,
    }
}

/// `while test`, which is `from … loop … until` the opposite. Only the programmer knows the assertion.
fn while_loop(p: &mut Parser) {
    let keyword = p.token(0).range;
    p.open_node(K::Error, |p| {
        p.innermost().complain(keyword, format!("Janus has no `while`; {SHAPE}"));
        let start = p.position;
        expression(p);
        let closing_line = format!("until {}", opposite(p, start..p.position));
        let test = TextRange::new(keyword.end(), p.previous_end());
        p.innermost().translate(Edit::replace(keyword, "from "));
        p.innermost().translate(Edit::replace(test, " loop"));
        body(p);
        close(p, K::UntilKw, &closing_line);
    });
}

/// `do { … } while (test)` and `repeat … until test`.
fn tested_last(p: &mut Parser) {
    let keyword = p.token(0);
    let name = if keyword.kind == K::DoKw { "do … while" } else { "repeat" };
    p.open_node(K::Error, |p| {
        p.innermost().kind = K::FromKw;
        p.innermost().complain(keyword.range, format!("Janus has no `{name}`; {SHAPE}"));
        p.innermost().translate(Edit::replace(keyword.range, "from "));
        p.innermost().translate(Edit::insert(keyword.range.end(), " do"));
        body(p);
        let start = p.position;
        if p.eat_clause(K::UntilKw) {
            expression(p);
        } else if p.spelling() == "while" && p.is_bare_word(0) {
            p.bump();
            expression(p);
            let until = format!("until {}", opposite(p, start + 1..p.position));
            let edit = Edit::replace(p.range_of(start..p.position), until);
            p.innermost().translate(edit);
            if p.at(K::Semicolon) {
                bodies::drop_token(p);
            }
        } else {
            p.innermost().give_up_translation();
        }
    });
}

fn for_loop(p: &mut Parser) {
    let keyword = p.token(0).range;
    p.open_node(K::Error, |p| {
        let advice = match p.dialect {
            Dialect::Extended => "count with `iterate int i = FIRST to LAST … end`",
            Dialect::Core | Dialect::Classic => "count with `from i = 0 loop … i += 1 until i = n`",
        };
        p.innermost().complain(keyword, format!("Janus has no `for`; {advice}"));
        let start = p.position;
        skip_for_head(p);
        match iterate_head(p, start..p.position) {
            Some(head) if p.dialect == Dialect::Extended => {
                let edit = Edit::replace(keyword.cover_offset(p.previous_end()), head);
                p.innermost().translate(edit);
            }
            _ => p.innermost().give_up_translation(),
        }
        body(p);
        close(p, K::EndKw, "end");
    });
}

fn skip_for_head(p: &mut Parser) {
    let is_in_parentheses = p.at(K::LParen);
    let mut depth = 0_usize;
    while !p.token(0).starts_line && !p.at(K::ProcedureKw) && (depth > 0 || !bodies::at_opener(p)) {
        match p.current() {
            K::LParen | K::LBracket => depth += 1,
            K::RParen | K::RBracket => depth = depth.saturating_sub(1),
            _ => {}
        }
        p.bump();
        if is_in_parentheses && depth == 0 {
            break;
        }
    }
}

fn body(p: &mut Parser) {
    if p.continues_with(0, K::LoopKw) || p.at(K::DoKw) && p.token(0).starts_line && p.nth(1) != K::LBrace {
        bodies::drop_token(p);
    }
    bodies::opener(p, None);
    if p.innermost().body_end == BodyEnd::Keyword {
        bodies::follow_indentation(p);
    }
    bodies::body(p);
}

fn close(p: &mut Parser, closer: K, line: &str) {
    if bodies::at_closer(p) {
        bodies::replace_closer(p, closer, line);
    } else if bodies::has_ended(p) {
        bodies::add_line(p, line);
    } else {
        p.innermost().give_up_translation();
    }
}

/// A condition that is true where `test` is false.
fn opposite(p: &Parser, mut test: Range<usize>) -> String {
    if test.len() > 2 && p.tokens[test.start].kind == K::LParen && is_one_operand(p, test.clone()) {
        test = test.start + 1..test.end - 1;
    }
    if is_one_operand(p, test.clone()) {
        return format!("!{}", p.text_of(test));
    }
    let is_tighter =
        |&index: &usize| p.dialect.precedence(p.tokens[index].kind) >= p.dialect.precedence(K::Plus);
    let loose: Vec<usize> =
        p.outer_operators(test.clone()).into_iter().filter(|index| !is_tighter(index)).collect();
    if let [operator] = loose[..]
        && let Some(negated) = negated_comparison(p.tokens[operator].kind)
        && !has_operator_word(p, test.clone())
    {
        let left = p.text_of(test.start..operator);
        return format!("{left} {} {}", negated.text(), p.text_of(operator + 1..test.end));
    }
    format!("!({})", p.text_of(test))
}

fn is_one_operand(p: &Parser, tokens: Range<usize>) -> bool {
    let mut depth = 0_usize;
    for index in tokens.clone() {
        match p.tokens[index].kind {
            K::LParen | K::LBracket => depth += 1,
            K::RParen | K::RBracket => depth = depth.saturating_sub(1),
            _ if depth == 0 && index > tokens.start => return false,
            _ => {}
        }
    }
    true
}

fn has_operator_word(p: &Parser, tokens: Range<usize>) -> bool {
    p.spellings(tokens).into_iter().any(|word| word == "not" || super::operators::symbol_for(word).is_some())
}

fn negated_comparison(operator: K) -> Option<K> {
    let pairs = [(K::Less, K::GreaterEq), (K::Greater, K::LessEq), (K::Eq, K::NotEq), (K::EqEq, K::NotEq)];
    for (one, other) in pairs {
        if operator == one {
            return Some(other);
        }
        if operator == other {
            return Some(one);
        }
    }
    None
}

/// The head of an `iterate` that counts as this head of a `for` does.
fn iterate_head(p: &Parser, head: Range<usize>) -> Option<String> {
    let words = p.spellings(head.clone());
    let parts = |range: Range<usize>, separator: &str| {
        let mut parts = Vec::new();
        let mut start = head.start + range.start;
        for index in range.clone().filter(|&index| words[index] == separator) {
            parts.push(start..head.start + index);
            start = head.start + index + 1;
        }
        parts.push(start..head.start + range.end);
        parts
    };
    match words[..] {
        [counter, "in", "range", "(", _, .., ")"] => match &parts(4..words.len() - 1, ",")[..] {
            [end] => Some(format!("iterate int {counter} = 0 to {}", shifted(p, end.clone(), -1))),
            [first, end] => {
                let first = p.text_of(first.clone());
                Some(format!("iterate int {counter} = {first} to {}", shifted(p, end.clone(), -1)))
            }
            _ => None,
        },
        ["(", _, .., ")"] => {
            let [start, test, step] = <[Range<usize>; 3]>::try_from(parts(1..words.len() - 1, ";")).ok()?;
            counting_as_in_c(p, start, test, step)
        }
        [counter, "=" | ":=", ..] if words.contains(&"to") => {
            Some(format!("iterate int {counter} = {}", p.text_of(head.start + 2..head.end)))
        }
        _ => None,
    }
}

fn counting_as_in_c(
    p: &Parser,
    mut start: Range<usize>,
    test: Range<usize>,
    step: Range<usize>,
) -> Option<String> {
    if p.tokens[start.start].kind == K::IntKw {
        start.start += 1;
    }
    let [counter, "=", _, ..] = p.spellings(start.clone())[..] else { return None };
    let [tested, comparison, _, ..] = p.spellings(test.clone())[..] else { return None };
    let bound = test.start + 2..test.end;
    let is_arithmetic =
        |&index: &usize| p.dialect.precedence(p.tokens[index].kind) >= p.dialect.precedence(K::Plus);
    if tested != counter || !p.outer_operators(bound.clone()).iter().all(is_arithmetic) {
        return None;
    }
    let step = p.spellings(step).concat();
    let counts_by = |sign: &str| {
        [format!("{counter}{sign}{sign}"), format!("{sign}{sign}{counter}"), format!("{counter}{sign}=1")]
            .contains(&step)
    };
    let range = match comparison {
        "<" | "!=" if counts_by("+") => format!("to {}", shifted(p, bound, -1)),
        "<=" if counts_by("+") => format!("to {}", p.text_of(bound)),
        ">" | "!=" if counts_by("-") => format!("by -1 to {}", shifted(p, bound, 1)),
        ">=" if counts_by("-") => format!("by -1 to {}", p.text_of(bound)),
        _ => return None,
    };
    Some(format!("iterate int {} {range}", p.text_of(start)))
}

/// The expression `bound`, plus `offset`.
fn shifted(p: &Parser, bound: Range<usize>, offset: i64) -> String {
    let text = p.text_of(bound.clone());
    if let Ok(number) = text.parse::<i32>() {
        return (i64::from(number) + offset).to_string();
    }
    let sign = if offset < 0 { '-' } else { '+' };
    let is_loose =
        |&index: &usize| p.dialect.precedence(p.tokens[index].kind) < p.dialect.precedence(K::Plus);
    if p.outer_operators(bound).iter().any(is_loose) {
        return format!("({text}) {sign} {}", offset.abs());
    }
    format!("{text} {sign} {}", offset.abs())
}
