//! Bodies in braces or after a colon, `elif`, and closing words such as `endif`.
//!
//! However many of these a statement has, it gets one error, and one fix that translates them all.

use crate::SyntaxKind as K;
use crate::parser::expressions::{at_operand, expression};
use crate::parser::nesting::{BodyEnd, Open};
use crate::parser::{Parser, closers, compound, edits, statements};
use crate::{Code, Diagnostic, Edit, TextRange};
use std::ops::Range;

const CLOSING_WORDS: [&str; 10] =
    ["end", "endif", "end_if", "endwhile", "endfor", "endloop", "enddo", "wend", "done", "od"];

/// How a statement that is written as in another language would be written in Janus.
pub(in crate::parser) struct Translation {
    /// About the first habit in the statement.
    error: Diagnostic,
    /// Nothing if some part has no translation.
    edits: Option<Vec<Edit>>,
}

impl Translation {
    pub(in crate::parser) fn into_error(self) -> Diagnostic {
        match self.edits {
            Some(edits) => self.error.with_fix("Write it as Janus does", edits::in_order(edits)),
            None => self.error,
        }
    }
}

impl Open {
    /// Notes a habit. Only the statement's first is reported.
    pub(super) fn complain(&mut self, range: TextRange, message: impl Into<String>) {
        let error = Diagnostic::new(Code::Syntax, range, message);
        self.translation.get_or_insert(Translation { error, edits: Some(Vec::new()) });
    }

    pub(super) fn translate(&mut self, edit: Edit) {
        if let Some(Translation { edits: Some(edits), .. }) = &mut self.translation {
            edits.push(edit);
        }
    }

    pub(in crate::parser) fn give_up_translation(&mut self) {
        if let Some(translation) = &mut self.translation {
            translation.edits = None;
        }
    }
}

/// Skips this token, which the translation of the innermost statement leaves out.
pub(super) fn drop_token(p: &mut Parser) {
    let removal = p.removal(p.position);
    p.innermost().translate(removal);
    p.skip_token();
}

/// Whether some language starts a body with this token.
pub(in crate::parser) fn at_opener(p: &Parser) -> bool {
    match p.current() {
        K::LBrace => true,
        K::Colon | K::ThenKw | K::DoKw => !p.token(0).starts_line,
        K::Ident => p.spelling() == "begin" && p.is_bare_word(0),
        _ => false,
    }
}

/// Reads what starts a body in other languages, if it is here. Janus has `proper` in its place, or nothing.
pub(in crate::parser) fn opener(p: &mut Parser, proper: Option<K>) {
    if !at_opener(p) {
        return;
    }
    let token = p.token(0);
    let message = match (token.kind, proper) {
        (K::LBrace, _) => format!("Janus has no braces around statements; {}", shape_of(p.innermost().kind)),
        (_, Some(keyword)) => format!("Janus writes `{}` here, not `{}`", keyword.text(), p.spelling()),
        (_, None) => format!("Janus writes no `{}` here", p.spelling()),
    };
    p.innermost().complain(token.range, message);
    if let Some(keyword) = proper {
        let insertion = Edit::insert(p.previous_end(), format!(" {}", keyword.text()));
        p.innermost().translate(insertion);
    }
    drop_token(p);
    match token.kind {
        K::LBrace => p.innermost().body_end = BodyEnd::Brace,
        K::Colon if p.innermost().kind != K::ProcedureKw => follow_indentation(p),
        K::ThenKw | K::DoKw if matches!(p.current(), K::LBrace | K::Colon) => opener(p, None),
        _ => {}
    }
}

/// Whether what has been read of the innermost statement is `if (…)`.
pub(in crate::parser) fn follows_test_as_in_c(p: &mut Parser) -> bool {
    let first = p.innermost().first;
    let kinds = [first, first + 1, p.position - 1].map(|index| p.tokens[index].kind);
    kinds == [K::IfKw, K::LParen, K::RParen] && !p.line_has_error
}

/// Starts a branch that has neither `then` nor a brace, and so probably no `fi` either.
pub(in crate::parser) fn without_opener(p: &mut Parser) {
    let test_end = p.tokens[p.position - 1].range;
    p.innermost().complain(test_end, format!("expected `then` after `)`; {}", shape_of(K::IfKw)));
    p.innermost().translate(Edit::insert(test_end.end(), " then"));
    follow_indentation(p);
}

fn shape_of(keyword: K) -> &'static str {
    match keyword {
        K::IfKw => "write `if TEST then … else … fi ASSERTION`",
        K::FromKw => "write `from ASSERTION do … loop … until TEST`",
        K::IterateKw => "an `iterate` lasts until its `end`",
        _ => "a procedure lasts until the next one",
    }
}

/// Lets the body that starts here end with its indentation, if it has any.
pub(super) fn follow_indentation(p: &mut Parser) {
    let first = p.token(0);
    let open = p.innermost();
    let is_indented = !first.starts_line || first.indent > open.indent;
    open.body_end = if is_indented { BodyEnd::Dedent } else { BodyEnd::Keyword };
}

/// A block, and the brace that closes it if one opened it.
pub(in crate::parser) fn body(p: &mut Parser) {
    statements::block(p);
    if p.innermost().body_end != BodyEnd::Brace {
        return;
    }
    if p.at(K::RBrace) {
        drop_token(p);
    } else {
        p.innermost().give_up_translation();
    }
    // The statement is over, unless a clause follows at once.
    p.innermost().body_end = BodyEnd::Dedent;
    p.promote_at_statement();
}

/// Whether the innermost statement has ended as it would in another language, without a closing word.
pub(in crate::parser) fn has_ended(p: &mut Parser) -> bool {
    p.innermost().body_end != BodyEnd::Keyword
}

/// Adds to the translation a line after what has been read, indented like the innermost statement.
pub(in crate::parser) fn add_line(p: &mut Parser, line: &str) {
    if !p.abandoned && !p.found.is_full() {
        let first = p.innermost().first;
        let edit = Edit::line_after(p.text, p.previous_end(), p.tokens[first].range.start(), line);
        p.innermost().translate(edit);
    }
}

/// Whether `elif` continues the innermost statement, or an `else if` that is written without a `fi` in mind.
pub(in crate::parser) fn at_else_if(p: &Parser) -> bool {
    let Some(open) = p.open.last() else { return false };
    let is_chained = p.at(K::ElseKw) && p.continues_with(1, K::IfKw) && open.body_end != BodyEnd::Keyword;
    (is_chained || at_elif(p)) && !p.lines_up_further_out()
}

pub(in crate::parser) fn at_elif(p: &Parser) -> bool {
    p.is_bare_word(0)
        && matches!(p.spelling(), "elif" | "elsif" | "elseif")
        && p.open.iter().any(|open| open.kind == K::IfKw)
}

/// Reads `elif`, its test and its branch, and returns the tokens of the test.
pub(in crate::parser) fn else_if(p: &mut Parser) -> Range<usize> {
    p.begin_phrase();
    p.statements += 1;
    p.node(K::Error, |p| {
        if !p.eat(K::ElseKw) {
            let range = p.token(0).range;
            let message = format!(
                "Janus has no `{}`; write `else if`, and give each `if` a `fi` of its own",
                p.spelling()
            );
            p.innermost().complain(range, message);
            p.innermost().translate(Edit::replace(range, "else if"));
        }
        p.bump();
        let test = closers::opening_condition(p);
        compound::first_part(p, K::ThenKw);
        test
    })
}

fn at_closing_word(p: &Parser) -> bool {
    p.is_bare_word(0) && CLOSING_WORDS.iter().any(|word| word.eq_ignore_ascii_case(p.spelling()))
}

/// Whether this token closes the innermost statement, but as another language or another statement would.
pub(in crate::parser) fn at_closer(p: &Parser) -> bool {
    let Some(open) = p.open.last() else { return false };
    let token = p.token(0);
    if open.kind == K::ProcedureKw || open.body_end == BodyEnd::Brace {
        return false;
    }
    if p.at(K::RBrace) {
        return token.starts_line && token.indent == open.indent && !p.is_in_braces();
    }
    if matches!(token.kind, K::FiKw | K::UntilKw) {
        return token.starts_line
            && token.indent == open.indent
            && open.kind != K::Ident
            && !p.at_open_clause();
    }
    if !at_closing_word(p) {
        return false;
    }
    let is_end = p.spelling().eq_ignore_ascii_case("end");
    if is_end && let Some(iterate) = p.open.iter().rfind(|open| open.kind == K::IterateKw) {
        return token.indent == open.indent && token.indent > iterate.indent;
    }
    match open.body_end {
        BodyEnd::Dedent => token.indent == open.indent,
        // An indented `done` is more likely the start of `done += 1`.
        BodyEnd::Keyword | BodyEnd::Brace => token.indent <= open.indent || p.spelling() != "done",
    }
}

/// Reads a closing word of another language, such as `endif` or `end while`, and translates it to `line`.
pub(in crate::parser) fn replace_closer(p: &mut Parser, closer: K, line: &str) {
    p.begin_phrase();
    let start = p.position;
    let names_statement = !p.token(1).starts_line
        && matches!(p.word(1), "if" | "while" | "for" | "loop" | "from" | "do")
        && p.ends_statement(2);
    let length = if names_statement { 2 } else { 1 };
    p.skip_while(|p| p.position < start + length);
    let range = p.range_of(start..p.position);
    let opener = p.innermost().kind.text();
    let needs = match closer {
        K::FiKw => " and an assertion",
        K::UntilKw => " and a test",
        _ => "",
    };
    let message = format!(
        "`{opener}` is closed by `{}`{needs}, not by `{}`",
        closer.text(),
        p.spellings(start..p.position).join(" ")
    );
    p.innermost().complain(range, message);
    let has_condition = !p.token(0).starts_line && at_operand(p) && !p.at_update();
    if has_condition {
        p.node(K::Error, expression);
        if closer == K::EndKw {
            p.innermost().give_up_translation();
        }
    }
    p.innermost().translate(Edit::replace(range, if has_condition { closer.text() } else { line }));
}
