//! The text of one clause to a term. The dialect's own parser and lowering do all but `zero`, `old` and `forall`.

use super::forms::{self, Form, Masked, Token, cover, mistake};
use super::{Clause, ClauseKind, ClauseText, Highlight};
use crate::{Forall, Path, Term, TermKind, Time};
use janus_analysis::{
    Binary, Fragment, Occurrence, Operand, Program, Symbol, Unary, VariableId, VariableKind,
};
use janus_syntax::{Code, Diagnostic, Dialect, Edit, SyntaxKind, TextRange, Width};

/// Bounds the recursion on a clause, and the work of reading nested forms.
const MOST_TOKENS: usize = 1_000;

/// Reads `body`, which follows the keyword. Adds its tokens to `text`, and its variables to `occurrences`.
pub(super) fn read(
    program: &Program,
    kind: ClauseKind,
    body: TextRange,
    text: &mut ClauseText,
    occurrences: &mut Vec<Occurrence>,
) -> Result<Clause, Diagnostic> {
    let tokens = forms::tokens(&program.source, body, program.dialect);
    if tokens.is_empty() {
        return Err(mistake(text.comment, format!("`{}` needs a condition", kind.keyword())));
    }
    if tokens.len() > MOST_TOKENS {
        let message = format!("this clause has more than the limit of {MOST_TOKENS} tokens; split it");
        return Err(mistake(text.comment, message));
    }
    text.tokens.extend(highlights(&tokens));
    let mut reader =
        Reader { program, kind, visible: &text.visible, occurrences, counters: Vec::new(), olds: Vec::new() };
    Ok(Clause { term: reader.integer(&tokens)?, range: cover(&tokens) })
}

fn highlights(tokens: &[Token]) -> Vec<(Highlight, TextRange)> {
    // Each counter, with the position of the token after its `forall`.
    let mut counters: Vec<(Token, usize)> = Vec::new();
    let mut highlights = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        let rest = &tokens[position..];
        counters.retain(|&(_, end)| position < end);
        let is_field = position > 0 && tokens[position - 1].text == ".";
        let highlight = if forms::starts_form(rest) {
            if token.text == "forall" {
                counters.push((rest[1], position + forms::forall_length(rest).unwrap_or(rest.len())));
            }
            Highlight::Keyword
        } else if token.text == "in" && position >= 2 && tokens[position - 2].text == "forall" {
            Highlight::Keyword
        } else if token.text == ".." {
            Highlight::Dots
        } else {
            match counters.iter().rfind(|(counter, _)| counter.text == token.text && !is_field) {
                Some((counter, _)) => Highlight::Counter(counter.range),
                None => Highlight::Code(token.kind),
            }
        };
        highlights.push((highlight, token.range));
    }
    highlights
}

struct Reader<'a> {
    program: &'a Program,
    kind: ClauseKind,
    visible: &'a [VariableId],
    occurrences: &'a mut Vec<Occurrence>,
    /// Of the `forall`s around the piece that is being read, outermost first.
    counters: Vec<&'a str>,
    olds: Vec<TextRange>,
}

impl<'a> Reader<'a> {
    fn integer(&mut self, tokens: &'a [Token<'a>]) -> Result<Term, Diagnostic> {
        Ok(self.piece(tokens, Program::integer_fragment)?.0)
    }

    /// A place that is no integer comes back as a `Load` too. A struct is its first leaf, with the number of its leaves.
    fn piece(
        &mut self,
        tokens: &'a [Token<'a>],
        lower: fn(&Program, &str, &[VariableId], &[&str]) -> Fragment,
    ) -> Result<(Term, usize), Diagnostic> {
        let masked = forms::mask(&self.program.source, tokens)?;
        self.olds.extend(&masked.olds);
        let fragment = lower(self.program, &masked.text, self.visible, &self.counters);
        for occurrence in fragment.occurrences {
            if !matches!(occurrence.symbol, Symbol::Variable(id) if self.counter(id).is_some()) {
                self.occurrences.push(Occurrence { range: occurrence.range + masked.offset, ..occurrence });
            }
        }
        // The forms are read even after a mistake, so that a rename finds their variables.
        let forms: Vec<_> = masked.forms.iter().map(|(range, form)| (*range, self.form(form))).collect();
        let operand = fragment.operand.map_err(|error| self.as_warning(error, &masked))?;
        let forms = forms.into_iter().map(|(range, form)| Ok((range, form?)));
        let forms = forms.collect::<Result<Vec<_>, Diagnostic>>()?;
        if let (ClauseKind::Requires, Some(&old)) = (self.kind, masked.olds.first()) {
            return Err(mistake(old, "`requires` speaks only of the start, so leave `old` out"));
        }

        let term = match operand {
            Operand::Value(value) => Term::of(&value),
            Operand::Place(place) => Path::of(&place).map(|path| Term {
                kind: TermKind::Load(path),
                width: Width::Unbounded,
                range: place.range,
            }),
        };
        let mut term = term.ok_or_else(|| mistake(cover(tokens), "this is not an expression"))?;
        self.unmask(&mut term, &masked, &forms)?;
        Ok((term, fragment.leaves))
    }

    fn form(&mut self, form: &Form<'a>) -> Result<TermKind, Diagnostic> {
        match *form {
            Form::Zero { operand } => {
                let (term, leaves) = self.piece(operand, Program::operand_fragment)?;
                if let TermKind::Load(path) = term.kind {
                    return Ok(all_zero(path, leaves, term.range));
                }
                Ok(TermKind::Unary(Unary::Not, Box::new(term)))
            }
            Form::Forall { counter, low, high, body } => {
                let (low, high) = (self.bound(low), self.bound(high));
                let is_taken = self.counters.contains(&counter.text)
                    || self.visible.iter().any(|&id| *self.program[id].name == *counter.text);
                self.counters.push(counter.text);
                let body = self.integer(body);
                self.counters.pop();
                // A global is in scope everywhere, and a loop elsewhere may well use the same letter.
                if is_taken && self.program.dialect == Dialect::Extended {
                    let message = format!("there is already a variable `{}` here; rename one", counter.text);
                    return Err(mistake(counter.range, message));
                }
                let forall = Forall { counter: self.counters.len(), low: low?, high: high?, body: body? };
                Ok(TermKind::Forall(Box::new(forall)))
            }
        }
    }

    /// A counter is an `int`, so its bounds are too.
    fn bound(&mut self, tokens: &'a [Token<'a>]) -> Result<Term, Diagnostic> {
        let (term, width) = (self.integer(tokens)?, self.program.ints);
        if width == Width::Unbounded || term.width == width {
            return Ok(term);
        }
        Ok(Term { range: term.range, width, kind: TermKind::Unary(Unary::Cast, Box::new(term)) })
    }

    /// Gives a term of the masked text its ranges in the file, its forms, its counters and its times.
    fn unmask(
        &self,
        term: &mut Term,
        masked: &Masked,
        forms: &[(TextRange, TermKind)],
    ) -> Result<(), Diagnostic> {
        for child in term.children_mut() {
            self.unmask(child, masked, forms)?;
        }
        term.range += masked.offset;
        if let TermKind::Constant(_) = term.kind
            && let Some((_, form)) = forms.iter().find(|(range, _)| *range == term.range)
        {
            term.kind = form.clone();
        } else if let TermKind::Load(path) | TermKind::Query(_, path) = &mut term.kind {
            if let Some(counter) = self.counter(path.variable) {
                term.kind = TermKind::Counter(counter);
            } else if self.is_old(path.variable, term.range) {
                path.time = Time::Old;
                let variable = &self.program[path.variable];
                if variable.kind == VariableKind::Local {
                    let message = format!("`{}` does not exist yet when the procedure starts", variable.name);
                    return Err(mistake(term.range, message));
                }
            }
        }
        // `old(a)[k]` starts where its `old` does.
        for old in &masked.olds {
            if old.contains(term.range.start()) && old.end() < term.range.end() {
                term.range = term.range.cover(*old);
            }
        }
        Ok(())
    }

    /// Whether the first mention of `variable` in `range` is within an `old`.
    fn is_old(&self, variable: VariableId, range: TextRange) -> bool {
        let mentions = self.occurrences.iter().rev().take(MOST_TOKENS).filter(|occurrence| {
            occurrence.symbol == Symbol::Variable(self.program.head(variable))
                && range.contains_range(occurrence.range)
        });
        let start = mentions.map(|occurrence| occurrence.range.start()).min().unwrap_or(range.start());
        self.olds.iter().any(|old| old.contains(start))
    }

    fn counter(&self, variable: VariableId) -> Option<usize> {
        variable.index().checked_sub(self.program.variables().len())
    }

    /// An error of the masked text, as a warning about the file.
    fn as_warning(&self, error: Diagnostic, masked: &Masked) -> Diagnostic {
        let mut warning = mistake(error.range + masked.offset, error.message);
        for mut fix in error.fixes {
            for edit in &mut fix.edits {
                edit.range += masked.offset;
            }
            // Only a fix of text that was not masked is right for the file.
            let is_plain = |edit: &Edit| {
                masked.text.get(std::ops::Range::<usize>::from(edit.range - masked.offset))
                    == Some(&self.program.source[edit.range])
            };
            if error.code == Code::UndeclaredVariable && fix.edits.iter().all(is_plain) {
                warning.fixes.push(fix);
            }
        }
        warning
    }
}

/// `a || b && c` is `(a || b) && c` in the extended dialect, which silently makes another contract.
pub(super) fn warn_of_precedence(program: &Program, clause: &Term, warnings: &mut Vec<Diagnostic>) {
    clause.visit(&mut |term| {
        if let Some((Binary::And, [left, _])) = term.as_binary()
            && let Some((Binary::Or, _)) = left.as_binary()
            && left.range.start() == term.range.start()
        {
            let (or, and) = (SyntaxKind::PipePipe.text(), SyntaxKind::AmpAmp.text());
            let message = format!(
                "in the {} dialect this `{or}` applies before the `{and}`, unlike in C; add parentheses",
                program.dialect
            );
            let edits = [Edit::insert(left.range.start(), "("), Edit::insert(left.range.end(), ")")];
            warnings.push(
                Diagnostic::new(Code::Precedence, left.range, message).with_fix("Add parentheses", edits),
            );
        }
    });
}

/// `zero` of `count` consecutive leaves of a struct. Halving keeps the term shallow.
fn all_zero(first: Path, count: usize, range: TextRange) -> TermKind {
    if count == 1 {
        return TermKind::Zero(first);
    }
    let middle = Path { variable: (first.variable.index() + count / 2).into(), ..first.clone() };
    let halves = [all_zero(first, count / 2, range), all_zero(middle, count - count / 2, range)];
    let halves = halves.map(|kind| Term { kind, width: Width::Unbounded, range });
    TermKind::ShortCircuit(Binary::And, Box::new(halves))
}
