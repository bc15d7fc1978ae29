//! Which dialect a text's lines suggest.

use crate::SyntaxKind as K;
use crate::token_set::BINARY_OPERATORS;
use crate::{Dialect, lexer};
use std::collections::HashSet;

/// The votes of this many tokens decide.
const SAMPLE_TOKENS: usize = 50_000;
/// The votes for core of a line before the first procedure.
const FINISHED_STATEMENT: usize = 4;
const UNFINISHED_STATEMENT: usize = 2;

/// Lines vote, and a finished line outweighs an unfinished one, so that typing does not flip the result.
pub(crate) fn guess(text: &str) -> Dialect {
    let (words, definition_votes) = without_definitions(words(text));
    let (preamble, procedures) = words.split_at(first_procedure(&words));
    let (names, statement_votes) = read_preamble(preamble);
    let mut votes = Votes::count(&words, preamble.len(), statement_votes);
    votes.extended += definition_votes;

    let against_extended = votes.bare_names + (statement_votes + names.len().min(2)).min(FINISHED_STATEMENT);
    if votes.extended > 0 && votes.extended >= against_extended {
        return Dialect::Extended;
    }
    if names.is_empty() {
        return if votes.reads_or_writes && preamble.is_empty() { Dialect::Classic } else { Dialect::Core };
    }
    // A lone name is a classic global or the start of a core statement. Globals declare what procedures use.
    let mut classic = names.len();
    let mut core = statement_votes;
    if declares(&names, procedures) {
        classic += 2;
    } else {
        core += 1;
    }
    if votes.has_main || votes.reads_or_writes {
        classic += 2;
    }
    if classic > core { Dialect::Classic } else { Dialect::Core }
}

/// Leaves out each `struct` and `#define`, which would look like globals, and gives their votes for extended.
fn without_definitions(words: Vec<Word>) -> (Vec<Word>, usize) {
    let (mut kept, mut structs, mut defines) = (Vec::<Word>::with_capacity(words.len()), 0, 0);
    let mut words = words.into_iter().peekable();
    while let Some(word) = words.next() {
        if word.kind == K::DefineKw {
            defines += 1;
            while words.next_if(|next| next.line == word.line).is_some() {}
        } else if word.kind == K::LBrace && matches!(kept[..], [.., Word { kind: K::StructKw, .. }, _]) {
            structs += 1;
            kept.truncate(kept.len() - 2);
            while words.next_if(|next| !matches!(next.kind, K::RBrace | K::ProcedureKw)).is_some() {}
            words.next_if(|next| next.kind == K::RBrace);
        } else {
            kept.push(word);
        }
    }
    // A classic program may have a `#define` too, so those count only where there is nothing else yet.
    let define_votes = usize::from(defines > 0 && kept.len() <= 2);
    (kept, 5 * structs + define_votes)
}

/// What the keywords say that have a name after them.
#[derive(Default)]
struct Votes {
    extended: usize,
    /// Procedures and calls without parentheses.
    bare_names: usize,
    has_main: bool,
    reads_or_writes: bool,
}

impl Votes {
    fn count(words: &[Word], first_procedure: usize, statement_votes: usize) -> Votes {
        // Before the procedures a type may start a classic global, unless statements stand there too.
        let early_types_count = statement_votes > FINISHED_STATEMENT && first_procedure < words.len();
        let mut votes = Votes::default();
        for (index, word) in words.iter().enumerate() {
            let next = |distance: usize| words.get(index + distance).filter(|next| next.line == word.line);
            let Some(name) = next(1).filter(|name| name.is_name()) else { continue };
            let has_parenthesis = next(2).is_some_and(|next| next.kind == K::LParen);
            let is_in_procedure = index > first_procedure;
            votes.has_main |= word.kind == K::ProcedureKw && matches!(name.text, "main" | "main_fwd");
            match word.kind {
                K::ProcedureKw if has_parenthesis => {
                    votes.extended += if name.text == "main" { 5 } else { 2 }
                }
                K::CallKw | K::UncallKw if has_parenthesis => votes.extended += 1,
                K::ProcedureKw | K::CallKw | K::UncallKw => votes.bare_names += 1,
                K::ReadKw | K::WriteKw => votes.reads_or_writes |= is_in_procedure,
                kind if kind.is_type() && (is_in_procedure || early_types_count) => votes.extended += 1,
                _ => {}
            }
        }
        votes
    }
}

struct Word<'a> {
    kind: K,
    text: &'a str,
    line: usize,
}

impl Word<'_> {
    fn marks_statement(&self) -> bool {
        self.kind.is_update()
            || matches!(self.kind, K::Swap | K::Eq | K::ColonEq)
            || Dialect::Core.reserves(self.kind) && self.text == self.kind.text()
    }

    /// Whether it is a name in at least one dialect.
    fn is_name(&self) -> bool {
        self.kind == K::Ident || self.kind.is_keyword() && !Dialect::Core.reserves(self.kind)
    }
}

/// The code tokens, with every dialect's keywords recognised, in capitals too.
fn words(text: &str) -> Vec<Word<'_>> {
    let mut line = 0;
    let word = |(kind, span): (K, std::ops::Range<usize>)| {
        let text = &text[span];
        if kind.is_trivia() {
            line += usize::from(text.contains(['\n', '\r']));
            return None;
        }
        let keyword = if kind == K::Ident { K::keyword_like(text) } else { None };
        Some(Word { kind: keyword.unwrap_or(kind), text, line })
    };
    let mut words: Vec<Word> =
        lexer::scan(text, Dialect::Classic).filter_map(word).take(SAMPLE_TOKENS).collect();
    // `def main():` says as much about the dialect as the header that it stands for.
    for line in words.chunk_by_mut(|a, b| a.line == b.line) {
        let modifiers = line.iter().take_while(|word| lexer::foreign::is_modifier(word.text)).count();
        if let [first, name, after, ..] = &mut line[modifiers..]
            && name.kind == K::Ident
            && matches!(after.kind, K::LParen | K::Colon)
            && lexer::foreign::starts_function(first.text)
        {
            first.kind = K::ProcedureKw;
        }
    }
    words
}

/// Whether the procedures use these names, and others seldom or on just one line, which may be unfinished.
fn declares(names: &HashSet<&str>, procedures: &[Word]) -> bool {
    let is_variable = |pair: &&[Word]| {
        pair[1].kind == K::Ident && !matches!(pair[0].kind, K::ProcedureKw | K::CallKw | K::UncallKw)
    };
    let variables = procedures.windows(2).filter(is_variable).map(|pair| &pair[1]);
    let (known, others): (Vec<&Word>, Vec<&Word>) = variables.partition(|word| names.contains(word.text));
    let distinct = |words: &[&Word]| words.iter().map(|word| word.text).collect::<HashSet<_>>().len();
    let on_one_line = !known.is_empty() && others.iter().all(|word| word.line == others[0].line);
    !procedures.is_empty() && (on_one_line || distinct(&known) >= distinct(&others))
}

/// Where the procedures begin. A header that is being typed among the globals does not end those.
fn first_procedure(words: &[Word]) -> usize {
    let mut headers = (0..words.len()).filter(|&index| words[index].kind == K::ProcedureKw);
    let has_body = |&header: &usize| {
        let mut body = words[header + 1..].iter().take_while(|word| word.kind != K::ProcedureKw);
        body.any(|word| {
            word.marks_statement()
                || matches!(word.kind, K::LParen | K::ReadKw | K::WriteKw | K::ErrorKw | K::Colon | K::NotEq)
        })
    };
    headers.clone().find(has_body).or(headers.next()).unwrap_or(words.len())
}

/// The names on lines that could declare globals, and the votes of the lines that are statements.
fn read_preamble<'a>(preamble: &[Word<'a>]) -> (HashSet<&'a str>, usize) {
    let (mut names, mut votes) = (HashSet::new(), 0);
    for line in preamble.chunk_by(|a, b| a.line == b.line) {
        match line.iter().position(Word::marks_statement) {
            _ if line[0].kind == K::ProcedureKw => {}
            // `int level = 7`
            _ if line[0].kind.is_type() && line.get(1).is_some_and(Word::is_name) => {
                names.extend(line[1..].iter().filter(|word| word.is_name()).map(|word| word.text));
            }
            Some(at) if at + 1 < line.len() || line[at].kind == K::SkipKw => votes += FINISHED_STATEMENT,
            Some(_) => votes += UNFINISHED_STATEMENT,
            None if has_operator(line) => votes += UNFINISHED_STATEMENT,
            None => names.extend(line.iter().filter(|word| word.is_name()).map(|word| word.text)),
        }
    }
    (names, votes)
}

/// Whether a line without indices has what no list of globals has, as `x++` and `while x < 3` do.
fn has_operator(line: &[Word]) -> bool {
    let is_operator = |word: &Word| BINARY_OPERATORS.contains(word.kind) || word.kind == K::LParen;
    line[0].is_name()
        && line.iter().any(is_operator)
        && !line.iter().any(|word| matches!(word.kind, K::LBracket | K::RBracket))
}
