//! Which dialect a text's lines suggest.

use crate::SyntaxKind::{self, *};
use crate::{Dialect, lexer};
use std::collections::HashSet;

/// The votes of this many tokens decide.
const SAMPLE_TOKENS: usize = 50_000;

/// Lines vote, and a finished line outweighs an unfinished one, so that typing does not flip the result.
pub(crate) fn guess(text: &str) -> Dialect {
    let words = words(text);
    let first_procedure = first_procedure(&words);
    let (preamble, procedures) = words.split_at(first_procedure);
    let (names, statement_votes) = read_preamble(preamble);

    let (mut extended, mut bare) = (0, (statement_votes + names.len().min(2)).min(4));
    let (mut has_main, mut classic_statements) = (false, false);
    for (index, word) in words.iter().enumerate() {
        let next = |distance: usize| words.get(index + distance).filter(|next| next.line == word.line);
        let Some(name) = next(1).filter(|name| name.is_name()) else { continue };
        let parenthesis = next(2).is_some_and(|next| next.kind == LParen);
        has_main |= word.kind == ProcedureKw && matches!(name.text, "main" | "main_fwd");
        match word.kind {
            ProcedureKw if parenthesis => extended += if name.text == "main" { 5 } else { 2 },
            CallKw | UncallKw if parenthesis => extended += 1,
            ProcedureKw | CallKw | UncallKw => bare += 1,
            kind if kind.is_type()
                && (index > first_procedure || statement_votes > 4 && !procedures.is_empty()) =>
            {
                extended += 1
            }
            ReadKw | WriteKw => classic_statements |= index > first_procedure,
            _ => {}
        }
    }
    if extended > 0 && extended >= bare {
        return Dialect::Extended;
    }
    if names.is_empty() {
        return if classic_statements && preamble.is_empty() { Dialect::Classic } else { Dialect::Core };
    }
    // A lone name is a classic global or the start of a core statement. Globals declare what procedures use.
    let declares = declares(&names, procedures);
    let classic = names.len() + 2 * usize::from(declares) + 2 * usize::from(has_main || classic_statements);
    if classic > statement_votes + usize::from(!declares) { Dialect::Classic } else { Dialect::Core }
}

struct Word<'a> {
    kind: SyntaxKind,
    text: &'a str,
    line: usize,
}

impl Word<'_> {
    fn marks_statement(&self) -> bool {
        self.kind.is_update()
            || matches!(self.kind, Swap | Eq | ColonEq)
            || self.kind.is_keyword() && Dialect::Core.reserves(self.kind) && self.text == self.kind.text()
    }

    /// Whether it is a name in at least one dialect.
    fn is_name(&self) -> bool {
        self.kind == Ident || self.kind.is_keyword() && !Dialect::Core.reserves(self.kind)
    }
}

/// The code tokens, with every dialect's keywords recognised, in capitals too.
fn words(text: &str) -> Vec<Word<'_>> {
    let mut line = 0;
    let word = |(kind, span): (SyntaxKind, std::ops::Range<usize>)| {
        let text = &text[span];
        if kind.is_trivia() {
            line += usize::from(text.contains(['\n', '\r']));
            return None;
        }
        let keyword = if kind == Ident { SyntaxKind::keyword_like(text) } else { None };
        Some(Word { kind: keyword.unwrap_or(kind), text, line })
    };
    lexer::scan(text, Dialect::Classic).filter_map(word).take(SAMPLE_TOKENS).collect()
}

/// Whether the procedures use these names, and others seldom or on just one line, which may be unfinished.
fn declares(names: &HashSet<&str>, procedures: &[Word]) -> bool {
    let is_variable =
        |pair: &&[Word]| pair[1].kind == Ident && !matches!(pair[0].kind, ProcedureKw | CallKw | UncallKw);
    let variables = procedures.windows(2).filter(is_variable).map(|pair| &pair[1]);
    let (known, others): (Vec<&Word>, Vec<&Word>) = variables.partition(|word| names.contains(word.text));
    let distinct = |words: &[&Word]| words.iter().map(|word| word.text).collect::<HashSet<_>>().len();
    let on_one_line = !known.is_empty() && others.iter().all(|word| word.line == others[0].line);
    !procedures.is_empty() && (on_one_line || distinct(&known) >= distinct(&others))
}

/// Where the procedures begin. A header that is being typed among the globals does not end those.
fn first_procedure(words: &[Word]) -> usize {
    let mut headers = (0..words.len()).filter(|&index| words[index].kind == ProcedureKw);
    let has_body = |&header: &usize| {
        let mut body = words[header + 1..].iter().take_while(|word| word.kind != ProcedureKw);
        body.any(|word| word.marks_statement() || matches!(word.kind, LParen | ReadKw | WriteKw | ErrorKw))
    };
    headers.clone().find(has_body).or(headers.next()).unwrap_or(words.len())
}

/// The names on lines that could declare globals, and the votes of the lines that are statements.
fn read_preamble<'a>(preamble: &[Word<'a>]) -> (HashSet<&'a str>, usize) {
    let (mut names, mut votes) = (HashSet::new(), 0);
    for line in preamble.chunk_by(|a, b| a.line == b.line) {
        match line.iter().position(Word::marks_statement) {
            _ if line[0].kind == ProcedureKw => {}
            Some(at) if at + 1 < line.len() || line[at].kind == SkipKw => votes += 4,
            Some(_) => votes += 2,
            None => names.extend(line.iter().filter(|word| word.is_name()).map(|word| word.text)),
        }
    }
    (names, votes)
}
