//! Finds `zero(…)`, `old(…)` and `forall` in the text of a clause, and hides them from the dialect's parser.
//!
//! Each is overwritten with code of the same length, so that ranges keep their meaning:
//!
//! ```text
//! zero(a) && old(x) < y && forall k in 0..n: old(b)[k] > 0
//! 0000001 && (   x) < y && 0000000000000000000000000000001
//! ```
//!
//! A literal, like a comparison, has no width of its own, so the operators around it get the right ones.

use janus_syntax::{Code, Diagnostic, Dialect, SyntaxKind as K, TextRange, TextSize};

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: K,
    pub text: &'a str,
    /// In the file.
    pub range: TextRange,
}

pub(super) enum Form<'a> {
    Zero { operand: &'a [Token<'a>] },
    Forall { counter: Token<'a>, low: &'a [Token<'a>], high: &'a [Token<'a>], body: &'a [Token<'a>] },
}

/// A piece of a clause, as an expression of the dialect.
pub(super) struct Masked<'a> {
    pub text: String,
    /// Where `text` starts in the file.
    pub offset: TextSize,
    /// The outermost ones, which are literals in `text`.
    pub forms: Vec<(TextRange, Form<'a>)>,
    /// Each `old(…)` outside of `forms`.
    pub olds: Vec<TextRange>,
}

/// The tokens of `source[range]`, without white space and comments. `..` is one token.
pub(super) fn tokens(source: &str, range: TextRange, dialect: Dialect) -> Vec<Token<'_>> {
    // No dialect has `..`, and some would read it as part of a number or a field.
    let without_dots = source[range].replace("..", "<=");
    let mut tokens = Vec::new();
    for (kind, within) in janus_syntax::tokens(&without_dots, dialect) {
        let range = within + range.start();
        if !matches!(kind, K::Whitespace | K::Comment) {
            tokens.push(Token { kind, text: &source[range], range });
        }
    }
    tokens
}

/// Whether the first of these tokens is `zero`, `old` or `forall`, and not a variable of that name.
pub(super) fn starts_form(tokens: &[Token]) -> bool {
    match tokens {
        [word, next, ..] if matches!(word.text, "zero" | "old") => next.kind == K::LParen,
        [word, next, ..] if word.text == "forall" => next.kind == K::Ident,
        _ => false,
    }
}

/// `tokens` is not empty.
pub(super) fn mask<'a>(source: &str, tokens: &'a [Token<'a>]) -> Result<Masked<'a>, Diagnostic> {
    let whole = cover(tokens);
    let (text, offset) = (source[whole].to_owned(), whole.start());
    let mut masked = Masked { text, offset, forms: Vec::new(), olds: Vec::new() };
    let mut rest = tokens;
    while let [first, ..] = rest {
        let mut taken = 1;
        if starts_form(rest) && first.text == "old" {
            let length = call_length(rest)?;
            masked.open_old(&rest[..length], rest.get(length));
        } else if starts_form(rest) {
            taken = if first.text == "zero" { call_length(rest)? } else { forall_length(rest)? };
            masked.hide(&rest[..taken])?;
        } else if first.text == ".." {
            return Err(mistake(first.range, "`..` belongs in `forall k in a..b: e`"));
        }
        rest = &rest[taken..];
    }
    Ok(masked)
}

impl<'a> Masked<'a> {
    /// Leaves the operand of `old(…)` in its place.
    fn open_old(&mut self, call: &[Token], next: Option<&Token>) {
        self.olds.push(cover(call));
        let (opening, closing) = (cover(&call[..2]), call[call.len() - 1].range);
        let blank = " ".repeat(usize::from(opening.len()) - 1);
        // No index or field can follow a parenthesis.
        if next.is_some_and(|next| next.kind == K::LBracket || next.text == ".") {
            self.overwrite(opening, &format!(" {blank}"));
            self.overwrite(closing, " ");
        } else {
            self.overwrite(opening, &format!("({blank}"));
        }
    }

    fn hide(&mut self, tokens: &'a [Token<'a>]) -> Result<(), Diagnostic> {
        let form = if tokens[0].text == "zero" {
            Form::Zero { operand: &tokens[2..tokens.len() - 1] }
        } else {
            forall(tokens)?
        };
        let range = cover(tokens);
        self.overwrite(range, &format!("{}1", "0".repeat(usize::from(range.len()) - 1)));
        self.forms.push((range, form));
        Ok(())
    }

    fn overwrite(&mut self, range: TextRange, text: &str) {
        self.text.replace_range(std::ops::Range::<usize>::from(range - self.offset), text);
    }
}

/// How many tokens `zero(…)` or `old(…)` has.
fn call_length(tokens: &[Token]) -> Result<usize, Diagnostic> {
    let word = tokens[0];
    match find(&tokens[2..], |token| token.kind == K::RParen) {
        Some(0) => Err(mistake(cover(&tokens[..3]), format!("`{}` needs an operand", word.text))),
        Some(operand) => Ok(operand + 3),
        None => Err(mistake(word.range, format!("this `{}(` has no `)`", word.text))),
    }
}

/// A `forall` reaches as far to the right as it can: to the end, or to a bracket or `:` that is not its own.
pub(super) fn forall_length(tokens: &[Token]) -> Result<usize, Diagnostic> {
    let colon = find(&tokens[1..], |token| token.kind == K::Colon).ok_or_else(|| bad_forall(tokens))?;
    let body = colon + 2;
    let ends = |token: &Token| matches!(token.kind, K::RParen | K::RBracket | K::Colon);
    Ok(find(&tokens[body..], ends).map_or(tokens.len(), |length| body + length))
}

fn forall<'a>(tokens: &'a [Token<'a>]) -> Result<Form<'a>, Diagnostic> {
    if let [_, counter, word, rest @ ..] = tokens
        && word.text == "in"
        && let Some(dots) = find(rest, |token| token.text == "..")
        && let Some(colon) = find(rest, |token| token.kind == K::Colon)
        && 0 < dots
        && dots + 1 < colon
        && colon + 1 < rest.len()
    {
        let (low, high, body) = (&rest[..dots], &rest[dots + 1..colon], &rest[colon + 1..]);
        return Ok(Form::Forall { counter: *counter, low, high, body });
    }
    Err(bad_forall(tokens))
}

fn bad_forall(tokens: &[Token]) -> Diagnostic {
    mistake(cover(tokens), "write `forall k in a..b: e`, where `b` is left out")
}

/// The first `wanted` token that is not in brackets, nor the `:` of a `?` or a `forall` among `tokens`.
fn find(tokens: &[Token], wanted: impl Fn(&Token) -> bool) -> Option<usize> {
    let (mut depth, mut awaited_colons) = (0_usize, 0_usize);
    for (position, token) in tokens.iter().enumerate() {
        if depth == 0 && token.kind == K::Colon && awaited_colons > 0 {
            awaited_colons -= 1;
        } else if depth == 0 && wanted(token) {
            return Some(position);
        } else if matches!(token.kind, K::LParen | K::LBracket) {
            depth += 1;
        } else if matches!(token.kind, K::RParen | K::RBracket) {
            depth = depth.checked_sub(1)?;
        } else if depth == 0
            && (token.text == "?" || token.text == "forall" && starts_form(&tokens[position..]))
        {
            awaited_colons += 1;
        }
    }
    None
}

pub(super) fn cover(tokens: &[Token]) -> TextRange {
    tokens[0].range.cover(tokens[tokens.len() - 1].range)
}

pub(super) fn mistake(range: TextRange, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::InvalidClause, range, message)
}
