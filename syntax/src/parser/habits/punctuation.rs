//! Semicolons, and other tokens that stand where Janus has no use for them.

use crate::SyntaxKind as K;
use crate::parser::{Parser, errors, statements};
use crate::token_set::RECOVERY;
use crate::{Code, Diagnostic, Edit, lines};

/// Reads and reports a `;` outside the classic dialect.
pub(in crate::parser) fn semicolon(p: &mut Parser) {
    let token = p.token(0);
    let is_prose = p.continues_with(1, K::Ident)
        && p.has_operand_after(1)
        && !matches!(p.word(1), "return" | "while" | "for");
    let is_remark = p.continues_with(1, K::Ident) && p.token(2).starts_line && p.word(1) != "end"
        || token.starts_line && !p.token(1).starts_line;
    if is_prose || is_remark {
        let message = "only the classic dialect starts a comment with `;`; write `//`";
        p.report(Diagnostic::new(Code::OtherDialect, token.range, message).with_replacement("//"));
        return p.skip_while(|p| !p.token(0).starts_line);
    }
    let mut removal = p.removal(p.position);
    if p.continues_with(1, K::Ident)
        && p.open.last().is_none_or(|open| open.first < p.line_start)
        && !p.found.is_full()
    {
        let gap = removal.range.cover_offset(p.token(1).range.start());
        if p.text[gap].trim() == ";" {
            removal = Edit::replace(gap, lines::new_line_like(p.text, token.range.start()));
        }
    }
    // In a statement that is written in C throughout, the semicolons are part of one mistake.
    match p.open.iter_mut().rfind(|open| open.translation.is_some()) {
        Some(open) => open.translate(removal),
        None => {
            let message = "statements need no `;`, which belongs to the classic dialect's comments";
            p.report(
                Diagnostic::new(Code::OtherDialect, token.range, message).with_fix("Remove `;`", [removal]),
            );
        }
    }
    p.skip_token();
}

/// Whether `--` or `%` starts a comment here. As operators they could not have two words after them.
pub(in crate::parser) fn at_foreign_comment(p: &Parser) -> bool {
    let marker_length = match p.current() {
        K::Minus if p.is_double_sign(0) => 2,
        K::Percent if p.token(0).starts_line => 1,
        _ => return false,
    };
    p.continues_with(marker_length, K::Ident)
        && p.word(marker_length) != "not"
        && p.has_operand_after(marker_length)
}

pub(in crate::parser) fn foreign_comment(p: &mut Parser) {
    let marker = p.range_of(p.position..p.position + if p.at(K::Minus) { 2 } else { 1 });
    let message = format!("a comment starts with `//`, not with `{}`", &p.text[marker]);
    p.report(Diagnostic::new(Code::Syntax, marker, message).with_replacement("//"));
    p.skip_while(|p| !p.token(0).starts_line);
}

/// Reads and reports a number that starts a line where a statement should.
pub(in crate::parser) fn line_number(p: &mut Parser) {
    let message = "a number cannot start a statement; if it is the number of a line or a page, remove it";
    let error = Diagnostic::new(Code::Syntax, p.token(0).range, message);
    if p.nth(1) == K::Ident || RECOVERY.contains(p.nth(1)) || p.token(1).starts_line {
        p.report(error.with_fix("Remove the number", [p.removal(p.position)]));
        p.skip_token();
    } else {
        p.report_first_on_line(error);
        statements::skip_phrase(p);
    }
}

/// What to say of a token that stands where it cannot, if there is more to say than that.
pub(in crate::parser) fn advice(p: &Parser) -> Option<Diagnostic> {
    let token = p.token(0);
    let previous = p.tokens[p.position.checked_sub(1)?];
    let error = |message: &str| Diagnostic::new(Code::Syntax, token.range, message);
    Some(match p.spelling() {
        "." if previous.kind == K::Number || p.nth(1) == K::Number => {
            error("Janus has only integers, so a number has no `.`")
        }
        "." if p.touches_next(0) => error(
            "Janus has no methods, and only the extended dialect's structs have fields; write `size(a)`, or `push(x, s)`",
        ),
        "is" => error("Janus compares with `=` and `!=`"),
        "in" => error("Janus has no `in`; look at the cells one by one, in a loop"),
        "’" | "′" if previous.kind == K::Ident && p.previous_end() == token.range.start() => {
            error("a prime in a name is written `'`").with_replacement("'")
        }
        "₀" | "₁" | "₂" | "₃" | "₄" | "₅" | "₆" | "₇" | "₈" | "₉" => {
            error("a name has no subscripts; write plain digits")
        }
        "{" | "}" if token.starts_line => error("Janus has no braces around statements"),
        _ => return None,
    })
}

/// Reads and reports the `&` of `&x` or the `*` of `*x`, if that is here.
pub(in crate::parser) fn pointer_sign(p: &mut Parser) {
    let follows_type = p.position > 0 && p.tokens[p.position - 1].kind.is_type();
    if matches!(p.current(), K::Amp | K::Star)
        && p.continues_with(1, K::Ident)
        && (follows_type || p.touches_next(0))
    {
        let range = p.token(0).range;
        let removal = if p.touches_next(0) && p.previous_end() != range.start() {
            Edit::replace(range, "")
        } else {
            p.removal(p.position)
        };
        let error = Diagnostic::new(
            Code::Syntax,
            range,
            "Janus has no pointers; every argument is passed by reference",
        );
        p.report(error.with_fix(format!("Remove `{}`", p.spelling()), [removal]));
        p.skip_token();
    }
}

/// Reads and reports what is stuck to the end of a number, as in `2x`, `10L` and `1_000`.
pub(in crate::parser) fn number_suffix(p: &mut Parser) {
    let is_stuck = p.previous_end() == p.token(0).range.start();
    let is_word =
        p.is_bare_word(0) && p.spelling() != "end" && super::operators::symbol_for(p.spelling()).is_none();
    if !is_stuck || !is_word {
        return;
    }
    let range = p.range_of(p.position - 1..p.position + 1);
    let written = &p.text[range];
    let digits = written.replace('_', "");
    p.report_first_on_line(if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        Diagnostic::new(Code::Syntax, range, "a number is written without `_`").with_replacement(&digits)
    } else {
        let message =
            format!("{} is neither a number nor a name; a product needs `*`", errors::quote(written));
        Diagnostic::new(Code::Syntax, range, message)
    });
    p.skip_token();
}
