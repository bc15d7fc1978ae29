//! Names that are meant as keywords, and keywords that are meant as names.

use super::errors::homes;
use super::habits::{bodies, types};
use super::{Parser, Reach, nesting};
use crate::SyntaxKind as K;
use crate::lexer::Token;
use crate::lexer::foreign::starts_function;
use crate::token_set::{CORE_KEYWORDS, OPERAND_STARTS, PHRASE_KEYWORDS};
use crate::{Code, Diagnostic, Dialect};

impl Parser<'_> {
    /// Reads a name as the keyword that it spells, where no name can stand: `end`, a keyword in capitals,
    /// or one from another dialect. `fits` says which keywords make sense here.
    pub(super) fn promote(&mut self, fits: impl Fn(&Self, K) -> bool) {
        if !self.at(K::Ident) {
            return;
        }
        let Some(keyword) = K::keyword_like(self.spelling()) else { return };
        if !fits(self, keyword) {
            return;
        }
        let (range, word) = (self.token(0).range, keyword.text());
        if keyword != K::EndKw && !self.dialect.reserves(keyword) {
            let home = homes(|dialect| dialect.reserves(keyword));
            self.report_first_on_line(self.foreign(range, &format!("`{word}`"), &home));
        } else if self.spelling() != word {
            let message = format!("keywords are in lower case; write `{word}`");
            self.report(Diagnostic::new(Code::KeywordCase, range, message).with_replacement(word));
        }
        self.tokens[self.position].kind = keyword;
    }

    /// At the start of a statement, a name that no update follows may be meant as a keyword.
    pub(super) fn promote_at_statement(&mut self) {
        self.promote_type_name();
        if !self.is_bare_word(0) || bodies::at_closer(self) {
            return;
        }
        self.begin_phrase();
        if self.promote_read_or_write() {
            return;
        }
        self.promote(|p, keyword| {
            if keyword == K::EndKw {
                return p.open.iter().any(|open| open.kind == K::IterateKw);
            }
            let is_unreserved_here =
                p.dialect == Dialect::Extended && matches!(keyword, K::ReadKw | K::WriteKw);
            PHRASE_KEYWORDS.contains(keyword)
                && keyword != K::ProcedureKw
                && !is_unreserved_here
                && (p.dialect.reserves(keyword) || !p.token(1).starts_line)
        });
        if types::at_foreign_type(self) {
            types::promote(self);
        } else if self.at(K::Ident) {
            self.promote_misspelt();
        }
    }

    /// The extended dialect does not reserve these, so they are statements only before their operand.
    fn promote_read_or_write(&mut self) -> bool {
        let keyword = match self.spelling() {
            "read" if self.nth(1) == K::Ident => K::ReadKw,
            "write" if OPERAND_STARTS.contains(self.nth(1)) && !self.is_double_sign(1) => K::WriteKw,
            _ => return false,
        };
        let is_call = self.nth(1) == K::LParen && self.has_procedure("write");
        if self.dialect != Dialect::Extended || self.token(1).starts_line || is_call {
            return false;
        }
        self.tokens[self.position].kind = keyword;
        true
    }

    /// Reads a name that starts no update as the keyword that it nearly spells, so that the slip is one error.
    pub(super) fn promote_misspelt(&mut self) {
        let keywords = self.dialect.keywords().chain([K::EndKw]);
        let candidates = keywords.filter(|&keyword| self.may_be_misspelt(keyword));
        // `prinft` is one slip from `print` and from `printf`, but it has all the letters of the second.
        let length = self.spelling().len();
        let rank = |&keyword: &K| (!self.continues_innermost(keyword), keyword.text().len() != length);
        let Some(keyword) = candidates.min_by_key(rank) else { return };
        if self.continues_with(1, K::LParen) && self.has_procedure(self.spelling()) {
            return;
        }
        let (range, proper) = (self.token(0).range, keyword.text());
        let message = format!("`{}` starts no statement; did you mean `{proper}`?", self.spelling());
        self.report_first_on_line(Diagnostic::new(Code::Syntax, range, message).with_replacement(proper));
        self.tokens[self.position].kind = keyword;
    }

    /// Whether this name is one slip away from `keyword`, and stands where that could.
    fn may_be_misspelt(&self, keyword: K) -> bool {
        let word = self.spelling();
        let is_alone = self.token(1).starts_line;
        let continues = self.continues_innermost(keyword);
        // A short word is near to too many keywords to tell.
        let fits = match keyword {
            K::ElseKw | K::LoopKw | K::EndKw => continues && word.len() > 2,
            K::FiKw | K::UntilKw => continues && !is_alone,
            K::ThenKw | K::SkipKw => word.len() > 3,
            K::ProcedureKw => self.nth(1) == K::Ident && !is_alone,
            K::DoKw => false,
            // After an operand, `is` and `in` are Python's.
            K::IfKw if !self.token(0).starts_line && matches!(word, "is" | "in") => false,
            _ => PHRASE_KEYWORDS.contains(keyword) && !keyword.is_type() && !is_alone && word.len() > 1,
        };
        fits && word.len() < 12 && strsim::osa_distance(word, keyword.text()) == 1
    }

    pub(super) fn has_procedure(&mut self, name: &str) -> bool {
        self.reach = Reach::File;
        let names = self.procedure_names.get_or_insert_with(|| {
            let is_header = |pair: &&[Token]| {
                pair[0].kind == K::ProcedureKw || starts_function(&self.text[pair[0].range])
            };
            self.tokens.windows(2).filter(is_header).map(|pair| &self.text[pair[1].range]).collect()
        });
        names.contains(name)
    }

    fn continues_innermost(&self, clause: K) -> bool {
        self.open.last().is_some_and(|open| nesting::opener_of(clause) == Some(open.kind))
    }

    pub(super) fn name(&mut self, wanted: &str) {
        if self.eat(K::Ident) {
            return;
        }
        if self.at_dialect_keyword() && !self.token(0).starts_line {
            self.keyword_as_name();
            self.skip_token();
        } else {
            self.unexpected(wanted);
        }
    }

    /// Whether this is a keyword that some other dialect allows as a name.
    pub(super) fn at_dialect_keyword(&self) -> bool {
        self.current().is_keyword() && !CORE_KEYWORDS.contains(self.current())
    }

    pub(super) fn keyword_as_name(&mut self) {
        let message =
            format!("`{}` is a keyword of the {} dialect; use another name", self.spelling(), self.dialect);
        self.report_first_on_line(Diagnostic::new(Code::Syntax, self.token(0).range, message));
    }
}
