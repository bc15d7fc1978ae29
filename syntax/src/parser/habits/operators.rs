//! Inside expressions: `and`, `or`, `not`, the operators of 1982, `++`, and calls of functions.

use crate::SyntaxKind as K;
use crate::parser::{Parser, edits, expressions, statements};
use crate::token_set::{BINARY_OPERATORS, OPERAND_STARTS};
use crate::{Code, Diagnostic, Dialect, Edit, TextRange, TextSize};

/// The operator that another language writes as `word`.
pub(in crate::parser) fn symbol_for(word: &str) -> Option<K> {
    Some(match word {
        "and" | "AND" => K::AmpAmp,
        "or" | "OR" => K::PipePipe,
        "xor" | "XOR" => K::Caret,
        "mod" | "MOD" | "\\" => K::Percent,
        "div" | "DIV" => K::Slash,
        "#" => K::NotEq,
        _ => return None,
    })
}

/// The operator that this token, which follows an operand, is meant as.
pub(in crate::parser) fn meant_operator(p: &Parser) -> Option<K> {
    if !matches!(p.current(), K::Ident | K::Unknown) || !OPERAND_STARTS.contains(p.nth(1)) {
        return None;
    }
    // At the start of a line, `div` may be a half-typed `div += 1`, or `div(x)` without its `call`.
    if p.token(0).starts_line && (p.token(1).starts_line || p.touches_next(0)) {
        None
    } else {
        symbol_for(p.spelling())
    }
}

/// Reports the operator at `index`. The fix puts `group` in parentheses, where Janus would group otherwise.
pub(in crate::parser) fn report_operator(p: &mut Parser, index: usize, symbol: K, group: Option<TextRange>) {
    let token = p.tokens[index];
    let (word, symbol) = (&p.text[token.range], symbol.text());
    let error = if token.kind == K::Ident {
        Diagnostic::new(Code::Syntax, token.range, format!("Janus writes `{symbol}` for `{word}`"))
    } else {
        old_spelling(word, token.range, symbol)
    };
    let mut edits = vec![Edit::replace(token.range, symbol)];
    if let Some(group) = group {
        edits.extend([Edit::insert(group.start(), "("), Edit::insert(group.end(), ")")]);
    }
    p.report(error.with_fix(format!("Replace with `{symbol}`"), edits::in_order(edits)));
}

pub(in crate::parser) fn old_spelling(old: &str, range: TextRange, new: &str) -> Diagnostic {
    let message = format!("`{old}` is the 1982 spelling, which only the classic dialect has; write `{new}`");
    Diagnostic::new(Code::OtherDialect, range, message)
}

pub(in crate::parser) fn at_not(p: &Parser) -> bool {
    let starts_only_operand = match p.nth(1) {
        K::Ident => p.has_operand_after(0),
        kind => OPERAND_STARTS.contains(kind) && !BINARY_OPERATORS.contains(kind) && !p.token(1).starts_line,
    };
    starts_only_operand && matches!(p.spelling(), "not" | "NOT")
}

/// Reads and reports `not e`. It takes a whole comparison, where `!` takes one operand.
pub(in crate::parser) fn not(p: &mut Parser) -> u32 {
    let word = p.token(0).range;
    p.tokens[p.position].kind = K::Bang;
    p.node(K::UnaryExpr, |p| {
        p.bump();
        let start = p.position;
        let loosest = p.dialect.precedence(K::AmpAmp).unwrap_or_default();
        let height = expressions::binary(p, loosest);
        let blanks = p.text[usize::from(word.end())..].bytes().take_while(|&byte| byte == b' ').count();
        let replaced = TextRange::at(word.start(), word.len() + TextSize::new(blanks as u32));
        let edits = if p.abandoned || p.outer_operators(start..p.position).is_empty() {
            vec![Edit::replace(replaced, "!")]
        } else {
            vec![Edit::replace(replaced, "!("), Edit::insert(p.previous_end(), ")")]
        };
        p.report(
            Diagnostic::new(Code::Syntax, word, "Janus writes `!` for `not`")
                .with_fix("Replace with `!`", edits),
        );
        1 + height
    })
}

/// Deals with `++` or `--` straight after an operand. Says whether it was an error, and is skipped.
pub(in crate::parser) fn skip_postfix_increment(p: &mut Parser) -> bool {
    if !p.is_double_sign(0) || p.previous_end() != p.token(0).range.start() {
        return false;
    }
    if OPERAND_STARTS.contains(p.nth(2)) && !p.is_update(2) {
        if !p.touches_next(1) {
            warn_of_double_sign(p);
        }
        return false;
    }
    let sign = p.current().text();
    let message = format!("Janus has no `{sign}{sign}`; write `{sign}= 1` as a statement of its own");
    let start = p.position;
    p.report_first_on_line(Diagnostic::new(Code::Syntax, p.range_of(start..start + 2), message));
    p.skip_while(|p| p.position < start + 2);
    true
}

/// `++x` in an expression is valid, but it is `+(+x)`.
pub(in crate::parser) fn warn_of_double_sign(p: &mut Parser) {
    let sign = p.current().text();
    let message = format!(
        "`{sign}{sign}` is just two signs, and changes no variable; for that, write a statement with `{sign}= 1`"
    );
    p.report(Diagnostic::new(Code::Misleading, p.range_of(p.position..p.position + 2), message));
}

/// Reads and reports the arguments that follow the name at `name`, in an expression.
pub(in crate::parser) fn function_call(p: &mut Parser, name: usize) {
    let range = p.tokens[name].range;
    let error = match &p.text[range] {
        word @ ("len" | "length" | "sizeof") if p.dialect == Dialect::Extended => {
            Diagnostic::new(Code::Syntax, range, format!("Janus writes `size` for `{word}`"))
                .with_replacement("size")
        }
        _ => Diagnostic::new(
            Code::Syntax,
            range,
            "an expression cannot call anything; a procedure is run with `call`, and gives its results by changing variables",
        ),
    };
    p.report_first_on_line(error);
    p.node(K::Error, |p| {
        p.bump();
        let mut depth = 1;
        while depth > 0 && !statements::at_phrase_start(p) {
            match p.current() {
                K::LParen => depth += 1,
                K::RParen => depth -= 1,
                _ => {}
            }
            p.bump();
        }
    });
}

/// Reads and reports the comma of `m[i, j]`, if that is what this is.
pub(in crate::parser) fn comma_between_indices(p: &mut Parser) -> bool {
    const INDEX_TOKENS: usize = 20;
    if !p.at(K::Comma) {
        return false;
    }
    let mut ahead = (1..INDEX_TOKENS).map(|ahead| p.nth(ahead));
    if ahead.find(|kind| matches!(kind, K::LBracket | K::RBracket | K::RParen)) != Some(K::RBracket) {
        return false;
    }
    let comma = p.token(0).range;
    let has_space = p.text[usize::from(comma.end())..].starts_with(' ');
    let replaced = if has_space { TextRange::at(comma.start(), TextSize::of(", ")) } else { comma };
    let error = Diagnostic::new(Code::Syntax, comma, "each index has brackets of its own, as in `m[i][j]`");
    p.report(error.with_fix("Replace with `][`", [Edit::replace(replaced, "][")]));
    p.skip_token();
    true
}
