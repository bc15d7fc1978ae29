//! `struct` and `#define`, and the names that they make types.

use super::{Parser, declarations, expressions};
use crate::SyntaxKind as K;
use crate::lexer::Token;
use crate::token_set::CORE_KEYWORDS;
use crate::{Code, Diagnostic, Dialect};
use std::collections::HashSet;

/// In a file with more definitions, a misspelt type is not looked for among them.
const COMPARED_NAMES: usize = 200;

/// The names that a file defines. A type may be used above its definition, so they are gathered first.
pub(super) fn names<'a>(text: &'a str, code: &[Token]) -> HashSet<&'a str> {
    let mut names = HashSet::new();
    for pair in code.windows(2) {
        let defines =
            pair[0].kind == K::DefineKw || pair[0].kind == K::Ident && &text[pair[0].range] == "struct";
        if defines && pair[1].kind == K::Ident {
            names.insert(&text[pair[1].range]);
        }
    }
    names
}

impl Parser<'_> {
    pub(super) fn is_type_name(&self, word: &str) -> bool {
        self.dialect == Dialect::Extended
            && (matches!(word, "bool" | "char" | "string") || self.defined_names.contains(word))
    }

    /// Reads a name as a type if it is one and a variable's name follows, which no statement starts with.
    pub(super) fn promote_type_name(&mut self) {
        if self.is_struct_type(0) {
            self.tokens[self.position].kind = K::StructKw;
            self.tokens[self.position + 1].kind = K::TypeName;
            return;
        }
        let Some(end) = self.after_place(0) else { return };
        let name = self.token(end);
        if name.starts_line || self.dialect != Dialect::Extended {
            return;
        }
        let is_type = if self.is_type_name(self.spelling()) {
            name.kind == K::Ident || name.kind.is_keyword() && !CORE_KEYWORDS.contains(name.kind)
        } else {
            name.kind == K::Ident && self.is_meant_as_type(end)
        };
        if is_type {
            self.tokens[self.position].kind = K::TypeName;
        }
    }

    /// Whether a declaration starts here as `struct Point p` does.
    fn is_struct_type(&self, ahead: usize) -> bool {
        self.nth(ahead) == K::Ident
            && self.word(ahead) == "struct"
            && self.dialect == Dialect::Extended
            && !self.token(ahead + 1).starts_line
            && self.after_place(ahead + 1).is_some_and(|name| self.continues_with(name, K::Ident))
    }

    /// `Pont p` is read as a declaration, so that the checker can say that there is no such type.
    fn is_meant_as_type(&self, name: usize) -> bool {
        let (word, after) = (self.spelling(), self.token(name + 1));
        let ends_declaration =
            after.starts_line || matches!(after.kind, K::Eq | K::LBracket | K::Comma | K::RParen | K::RBrace);
        if !ends_declaration || K::keyword_like(word).is_some() || !(3..100).contains(&word.len()) {
            return false;
        }
        let is_near = |known: &&str| known.len() < 100 && strsim::osa_distance(word, known) == 1;
        word.starts_with(char::is_uppercase)
            || self.defined_names.len() <= COMPARED_NAMES && self.defined_names.iter().any(is_near)
    }

    /// Whether the `#define` lines that start here lie between items, and not between statements.
    pub(super) fn at_defines_between_items(&mut self) -> bool {
        if !self.at(K::DefineKw) {
            return false;
        }
        if self.end_of_defines <= self.position {
            let is_past = |token: &Token| token.starts_line && token.kind != K::DefineKw;
            let length = self.tokens[self.position..].iter().position(is_past).unwrap_or(0);
            self.end_of_defines = self.position + length;
        }
        let after = self.end_of_defines - self.position;
        matches!(self.nth(after), K::ProcedureKw | K::Eof) || self.is_struct(after)
    }

    pub(super) fn is_struct(&self, ahead: usize) -> bool {
        if self.nth(ahead) != K::Ident || self.word(ahead) != "struct" || self.dialect != Dialect::Extended {
            return false;
        }
        let starts_item =
            self.token(ahead).starts_line && self.token(ahead).indent == 0 && !self.is_struct_type(ahead);
        self.nth(ahead + 1) == K::LBrace
            || self.continues_with(ahead + 1, K::Ident) && (self.nth(ahead + 2) == K::LBrace || starts_item)
    }
}

/// `struct Name { field, … }`. As in C, a `;` may follow each field and the whole.
pub(super) fn structure(p: &mut Parser) {
    p.statements += 1;
    p.tokens[p.position].kind = K::StructKw;
    p.node(K::StructDef, |p| {
        p.bump();
        p.name("a struct's name");
        if !p.eat(K::LBrace) {
            return p.unexpected("`{`");
        }
        let mut sharers = 0;
        while !matches!(p.current(), K::RBrace | K::ProcedureKw | K::DefineKw | K::Eof) && !p.is_struct(0) {
            p.begin_phrase();
            field(p, &mut sharers);
            if !p.eat(K::Comma) {
                p.eat(K::Semicolon);
                sharers = 0;
            }
        }
        p.expect(K::RBrace);
        p.eat(K::Semicolon);
    });
}

/// `sharers` counts the fields since the last type, if only commas have come since.
fn field(p: &mut Parser, sharers: &mut usize) {
    p.statements += 1;
    let is_word = |kind: K| kind == K::Ident || kind.is_keyword() && kind != K::ProcedureKw;
    p.promote_type_name();
    let has_name = p.after_place(0).is_some_and(|end| is_word(p.nth(end)) && !p.token(end).starts_line);
    if has_name && !super::habits::types::at_foreign_type(p) {
        p.tokens[p.position].kind = K::TypeName;
    }
    let is_typed = declarations::at_declaration(p) && (p.current().is_type() || p.at(K::StructKw));
    if !is_typed && (*sharers == 0 || !is_word(p.current())) {
        p.stray("a field, such as `int x`");
        return p.skip_while(|p| !p.token(0).starts_line && !matches!(p.current(), K::RBrace | K::Comma));
    }
    *sharers = if is_typed { 1 } else { *sharers + 1 };
    declarations::check_sharers(p, *sharers);
    p.node(K::Decl, |p| {
        if is_typed {
            p.eat(K::StructKw);
            p.bump();
            declarations::dimensions(p);
        }
        // A field is always named after a `.`, so it can be spelled like a keyword.
        if is_word(p.current()) && !(is_typed && p.token(0).starts_line && p.current().is_type()) {
            p.tokens[p.position].kind = K::Ident;
        }
        p.name("a field's name");
        declarations::dimensions(p);
        if p.at(K::Eq) {
            let message = "a field has no value of its own; give one where a variable is declared";
            p.report_first_on_line(Diagnostic::new(Code::Syntax, p.token(0).range, message));
            p.node(K::Error, |p| {
                p.bump();
                expressions::initialiser(p);
            });
        }
    });
}

/// `#define NAME value` or `#define NAME type`, on one line.
pub(super) fn define(p: &mut Parser) {
    let is_on_line = |p: &Parser| !p.token(0).starts_line;
    p.statements += 1;
    p.node(K::Define, |p| {
        if p.dialect == Dialect::Core {
            p.only_in(Dialect::Extended, "`#define`");
        }
        p.bump();
        if !is_on_line(p) {
            return p.unexpected("a name");
        }
        p.name("a name");
        if p.continues_with(0, K::Ident) && p.continues_with(1, K::LBracket) {
            p.tokens[p.position].kind = K::TypeName;
        }
        if is_on_line(p) && p.current().is_type() {
            p.bump();
            declarations::dimensions(p);
        } else if is_on_line(p) {
            let start = p.position;
            expressions::expression(p);
            if let Some(next_line) = (start..p.position).find(|&index| p.tokens[index].starts_line) {
                let message = "a `#define` ends with its line, but this value is unfinished there";
                p.report_first_on_line(Diagnostic::new(Code::Syntax, p.tokens[next_line - 1].range, message));
            }
        }
        if is_on_line(p) {
            p.stray("the end of the line, after a constant or a type");
            p.skip_while(is_on_line);
        }
    });
}
