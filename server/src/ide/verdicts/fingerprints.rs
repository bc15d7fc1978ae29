//! What a verdict depends on, and places that can be found again after an edit.
//!
//! Both are made of the tokens of code and clauses, so white space, comments and moving a procedure change neither.

use crate::ide::Document;
use janus_analysis::{ProcedureId, Program};
use janus_syntax::{SyntaxKind, TextRange};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

/// A procedure, from one version of a text to the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Name {
    MainBody,
    Procedure(Box<str>),
}

impl Name {
    pub(crate) fn of(program: &Program, id: ProcedureId) -> Name {
        if program[id].is_main_body { Name::MainBody } else { Name::Procedure(program[id].name.clone()) }
    }

    pub(crate) fn find(&self, program: &Program) -> Option<ProcedureId> {
        match self {
            Name::MainBody => program.procedures().find(|&id| program[id].is_main_body),
            Name::Procedure(name) => program.procedure_named(name),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fingerprint(u64);

pub(crate) struct Fingerprints {
    /// One for each procedure, with its clauses.
    procedures: Vec<Part>,
    /// What stands outside the procedures, and may bear on them all.
    declarations: Part,
}

struct Part {
    ranges: Vec<TextRange>,
    /// A hash of each token's text.
    words: Arc<[u64]>,
    hash: u64,
}

/// Some tokens of one part.
#[derive(Clone, Debug)]
pub(crate) struct Anchor {
    /// Nothing for the declarations.
    procedure: Option<Name>,
    /// All that the part had then.
    words: Arc<[u64]>,
    first: usize,
    last: usize,
}

impl Fingerprints {
    pub(crate) fn of(document: &Document) -> Fingerprints {
        let program = document.program();
        let mut procedures = vec![Vec::new(); program.procedures().len()];
        let mut declarations = Vec::new();
        for (kind, range) in document.analysis.parse.tokens(document.whole()) {
            if kind == SyntaxKind::Comment
                && let Some(clause) = document.clause_at(range.end())
                && let Some(owner) = clause.procedure
            {
                procedures[owner.index()].extend(clause.tokens.iter().map(|&(_, token)| token));
            } else if !kind.is_trivia() {
                match program.procedure_at(range.start()) {
                    Some(owner) if program[owner].range.contains_range(range) => {
                        procedures[owner.index()].push(range)
                    }
                    _ => declarations.push(range),
                }
            }
        }
        let part = |ranges| Part::new(document.text(), ranges);
        Fingerprints {
            procedures: procedures.into_iter().map(part).collect(),
            declarations: part(declarations),
        }
    }

    /// It changes with the procedure, with any that it can call, and with the declarations.
    pub(crate) fn of_procedure(&self, document: &Document, id: ProcedureId) -> Fingerprint {
        let program = document.program();
        let is_reached = program.reachable_from(id);
        let mut reached = Vec::new();
        for other in program.procedures().filter(|other| is_reached[other.index()]) {
            reached.push((self.procedures[other.index()].hash, document.contracts.of(other).has_mistakes));
        }
        reached.sort_unstable();
        let language = (program.dialect.to_string(), program.ints.to_string());
        Fingerprint(hash((language, self.declarations.hash, reached)))
    }

    /// A range that has no token, like that of a `stop`, gets the one before it.
    pub(crate) fn anchor(&self, program: &Program, range: TextRange) -> Option<Anchor> {
        let touches = |part: &Part| {
            let next = part.ranges.get(part.ranges.partition_point(|token| token.end() < range.start()));
            next.is_some_and(|token| token.start() <= range.end())
        };
        let owner = program.procedures().find(|id| touches(&self.procedures[id.index()]));
        let part = owner.map_or(&self.declarations, |id| &self.procedures[id.index()]);
        let last = part.ranges.partition_point(|token| token.start() < range.end()).checked_sub(1)?;
        let first = part.ranges.partition_point(|token| token.end() <= range.start()).min(last);
        Some(Anchor {
            procedure: owner.map(|id| Name::of(program, id)),
            words: part.words.clone(),
            first,
            last,
        })
    }

    /// Where the tokens are now. Nothing if they are among those that have changed.
    pub(crate) fn locate(&self, program: &Program, anchor: &Anchor) -> Option<TextRange> {
        let part = match &anchor.procedure {
            Some(name) => &self.procedures[name.find(program)?.index()],
            None => &self.declarations,
        };
        let (old, new) = (&anchor.words, &part.words);
        let same_start = old.iter().zip(new.iter()).take_while(|(a, b)| a == b).count();
        let same_end = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
        let first = if anchor.last < same_start {
            anchor.first
        } else if old.len() - anchor.first <= same_end {
            new.len() - (old.len() - anchor.first)
        } else {
            return None;
        };
        Some(part.ranges[first].cover(part.ranges[first + anchor.last - anchor.first]))
    }
}

impl Part {
    fn new(text: &str, ranges: Vec<TextRange>) -> Part {
        let words: Arc<[u64]> = ranges.iter().map(|&range| hash(&text[range])).collect();
        Part { ranges, hash: hash(&words), words }
    }
}

/// Two texts with one hash would share a verdict, so this is not one of the quick and weak hashes.
fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str =
        "a b\n//@ requires a > 0\nprocedure p call q\nprocedure q b += a\nprocedure r a += 1\n";

    fn fingerprint(text: &str) -> Fingerprint {
        let document = Document::new(text);
        document.fingerprints().of_procedure(&document, document.program().procedure_named("p").unwrap())
    }

    #[test]
    fn a_fingerprint_changes_with_all_that_a_verdict_rests_on() {
        for (old, new) in [
            ("a > 0", "a > 1"),
            ("requires", "ensures"),
            ("call q", "uncall q"),
            ("b += a", "b -= a"),
            ("procedure q", "//@ requires b\nprocedure q"),
            ("procedure q", "//@ require b\nprocedure q"),
            ("procedure q", "procedure other"),
            ("a b", "a b[2]"),
            ("a b", "// janus: ints=8\na b"),
        ] {
            assert_ne!(fingerprint(&TEXT.replace(old, new)), fingerprint(TEXT), "{new}");
        }
    }

    #[test]
    fn it_does_not_change_with_anything_else() {
        for (old, new) in [
            ("a += 1", "a += "),
            ("a > 0", "a>0 // positive"),
            ("call q", "\n// Calls.\ncall q"),
            ("procedure r", "//@ requires b\nprocedure r"),
            ("a b\n", "a b\nprocedure first skip\n"),
        ] {
            assert_eq!(fingerprint(&TEXT.replace(old, new)), fingerprint(TEXT), "{new}");
        }
    }
}
