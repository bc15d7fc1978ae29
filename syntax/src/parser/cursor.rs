//! Moving over the tokens, and building the tree on the way.

use super::Parser;
use crate::SyntaxKind as K;
use crate::TextSize;
use crate::lexer::Token;
use rowan::Checkpoint;

impl<'a> Parser<'a> {
    pub(super) fn token(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub(super) fn nth(&self, ahead: usize) -> K {
        self.token(ahead).kind
    }

    pub(super) fn current(&self) -> K {
        self.nth(0)
    }

    pub(super) fn at(&self, kind: K) -> bool {
        self.current() == kind
    }

    pub(super) fn spelling(&self) -> &'a str {
        &self.text[self.token(0).range]
    }

    pub(super) fn previous_end(&self) -> TextSize {
        self.position.checked_sub(1).map_or(0.into(), |previous| self.tokens[previous].range.end())
    }

    pub(super) fn bump(&mut self) {
        let token = self.token(0);
        if token.kind != K::Eof {
            self.flush_trivia();
            self.builder.token(token.kind.raw(), &self.text[token.range]);
            self.position += 1;
        }
    }

    pub(super) fn eat(&mut self, kind: K) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub(super) fn expect(&mut self, kind: K) {
        if !self.eat(kind) {
            self.unexpected(&format!("`{}`", kind.text()));
        }
    }

    pub(super) fn flush_trivia(&mut self) {
        let start = self.token(0).range.start();
        while let Some((kind, range)) = self.trivia.next_if(|(_, range)| range.start() < start) {
            self.builder.token(kind.raw(), &self.text[range]);
        }
    }

    /// Nodes start and end with code; white space and comments lie between them.
    pub(super) fn mark(&mut self) -> Checkpoint {
        self.flush_trivia();
        self.builder.checkpoint()
    }

    pub(super) fn wrap(&mut self, start: Checkpoint, kind: K) {
        self.builder.start_node_at(start, kind.raw());
        self.builder.finish_node();
    }

    pub(super) fn node<T>(&mut self, kind: K, contents: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.mark();
        let result = contents(self);
        self.wrap(start, kind);
        result
    }

    /// Puts this token into an error node.
    pub(super) fn skip_token(&mut self) {
        self.node(K::Error, Self::bump);
    }

    /// Puts this token, and those after it that `more` accepts, into an error node.
    pub(super) fn skip_while(&mut self, more: impl Fn(&Self) -> bool) {
        self.node(K::Error, |p| {
            p.bump();
            while !p.at(K::Eof) && more(p) {
                p.bump();
            }
        });
    }
}
