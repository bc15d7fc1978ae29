//! Statements that start with a word of another language, and calls without `call`.

use crate::SyntaxKind as K;
use crate::parser::{Parser, edits};
use crate::{Code, Diagnostic, Dialect, Edit};

/// What to say of the statement that starts with this name and is no update, if its intent is plain.
pub(in crate::parser) fn advice(p: &mut Parser) -> Option<Diagnostic> {
    if !p.is_bare_word(0) {
        return None;
    }
    let (word, range) = (p.spelling(), p.token(0).range);
    let error = |message: &str| Diagnostic::new(Code::Syntax, range, message);
    let has_arguments = p.continues_with(1, K::LParen);
    let advice = match word {
        "return" => return Some(return_statement(p)),
        "end" | "endproc" | "endprocedure"
            if p.token(1).starts_line && matches!(p.nth(1), K::ProcedureKw | K::Eof) =>
        {
            let error = error(&format!("a procedure lasts until the next one, and needs no `{word}`"));
            return Some(error.with_fix(format!("Remove `{word}`"), [p.removal(p.position)]));
        }
        "end" if p.continues_with(1, K::ProcedureKw) => {
            return Some(error("a procedure lasts until the next one, and needs no `end`"));
        }
        _ if at_bare_header(p) => {
            return Some(error(&format!("a procedure starts with `procedure`: write `procedure {word}`")));
        }
        "end" if p.dialect == Dialect::Extended => {
            return Some(error("this `end` has no `iterate` before it"));
        }
        "pass" | "nop" => {
            return Some(error(&format!("Janus writes `skip` for `{word}`")).with_replacement("skip"));
        }
        "break" | "continue" | "goto" => {
            "a loop is left only at its `until`, so that it can be entered there backwards"
        }
        "elif" | "elsif" | "elseif" => "write `else if`, and give each `if` a `fi` of its own",
        "switch" | "match" | "case" => "choose with `if … then … else … fi …`",
        "import" | "include" | "using" => "a program is one file",
        "struct" if p.dialect == Dialect::Extended => {
            return Some(error(
                "a struct is defined outside the procedures, as in `struct Point { int x }`, and used as in `Point p`",
            ));
        }
        "struct" => return Some(p.foreign(range, "`struct`", "the extended dialect")),
        "bool" | "char" | "string" if p.continues_with(1, K::Ident) => {
            return Some(p.foreign(range, &format!("`{word}`"), "the extended dialect"));
        }
        "class" | "typedef" | "enum" => "the extended dialect has `struct` and `#define`",
        "global" => "the extended dialect passes variables as arguments, and in the others all are global",
        "swap" => "write `x <=> y`",
        "puts" | "println" | "cout" | "echo" => match p.dialect {
            Dialect::Core => "a run prints the final store",
            Dialect::Classic => "write `write x`",
            Dialect::Extended => "write `print(\"text\")`, `printf(\"%d\", x)` or `show(x)`",
        },
        "scanf" | "cin" => "give a run its values with `--set`, or use `read x`",
        "float" | "double" | "long" | "var" | "let" if p.continues_with(1, K::Ident) => {
            "variables hold integers, and 0 is false"
        }
        _ if has_arguments => return Some(missing_call(p)),
        _ => return None,
    };
    if has_arguments && p.has_procedure(word) {
        return Some(missing_call(p));
    }
    Some(error(&format!("Janus has no `{word}`; {advice}")))
}

fn missing_call(p: &Parser) -> Diagnostic {
    let name = p.token(0).range;
    let error =
        Diagnostic::new(Code::Syntax, name, format!("to run a procedure, write `call {}`", p.spelling()));
    let mut edits = vec![Edit::insert(name.start(), "call ")];
    if p.dialect != Dialect::Extended {
        if p.nth(2) != K::RParen {
            let message = format!("{}; in the {} dialect it takes no arguments", error.message, p.dialect);
            return Diagnostic { message, ..error };
        }
        edits.extend([p.removal(p.position + 1), p.removal(p.position + 2)]);
    }
    error.with_fix("Add `call`", edits::in_order(edits))
}

fn return_statement(p: &Parser) -> Diagnostic {
    let message = "Janus has no `return`; a procedure ends at its last statement, and gives its results by changing variables";
    let error = Diagnostic::new(Code::Syntax, p.token(0).range, message);
    let mut length = 1;
    if p.word(length) == "0"
        && p.open.first().is_some_and(|open| p.text_of(open.first + 1..open.first + 2) == "main")
    {
        length += 1;
    }
    if p.nth(length) == K::Semicolon {
        length += 1;
    }
    let is_nested = p.open.iter().any(|open| open.kind != K::ProcedureKw);
    if is_nested || !matches!(p.nth(length), K::RBrace | K::ProcedureKw | K::Eof) {
        return error;
    }
    let removals = (p.position..p.position + length).map(|index| p.removal(index));
    error.with_fix("Remove it, since the procedure ends here", edits::in_order(removals.collect()))
}

/// Whether a body of its own belongs to the statement that starts here.
pub(in crate::parser) fn at_foreign_block(p: &Parser) -> bool {
    if !p.is_bare_word(0) || p.token(1).starts_line {
        return false;
    }
    matches!(p.spelling(), "switch" | "match" | "struct" | "class" | "typedef" | "enum") || at_bare_header(p)
}

/// Whether this line starts as `main() {` does.
fn at_bare_header(p: &Parser) -> bool {
    const HEADER_TOKENS: usize = 50;
    if !p.token(0).starts_line
        || !p.continues_with(1, K::LParen)
        || matches!(p.spelling(), "switch" | "match")
    {
        return false;
    }
    let closing = (2..HEADER_TOKENS).find(|&ahead| p.nth(ahead) == K::RParen);
    closing.is_some_and(|closing| matches!(p.nth(closing + 1), K::LBrace | K::Colon))
}

/// Skips a line, what is indented under it, and the braces that it opens.
pub(in crate::parser) fn skip_foreign_block(p: &mut Parser) {
    let indent = p.token(0).indent;
    p.node(K::Error, |p| {
        let mut braces = 0_usize;
        loop {
            match p.current() {
                K::LBrace => braces += 1,
                K::RBrace => braces = braces.saturating_sub(1),
                _ => {}
            }
            p.bump();
            let next = p.token(0);
            let goes_on = braces > 0 || !next.starts_line || next.indent > indent || next.kind == K::LBrace;
            if !goes_on || matches!(next.kind, K::Eof | K::ProcedureKw) {
                break;
            }
        }
    });
}
