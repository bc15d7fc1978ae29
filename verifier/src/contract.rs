//! The clauses of a file: finding them among its comments, and what each belongs to.

mod clause;
mod forms;

use crate::Term;
use janus_analysis::{
    Analysis, BlockKind, Label, Occurrence, ProcedureId, Program, VariableId, VariableKind,
};
use janus_syntax::limits::DIAGNOSTICS;
use janus_syntax::{Code, Diagnostic, SyntaxKind, TextRange, TextSize};
use std::collections::BTreeMap;

const MARK: &str = "//@";

/// All the clauses of one file.
#[derive(Clone, Debug, Default)]
pub struct Contracts {
    /// One for each procedure.
    contracts: Vec<Contract>,
    /// Each comment that is a clause, with or without mistakes, in order of position.
    pub texts: Vec<ClauseText>,
    /// The mistakes, in order of position.
    pub warnings: Vec<Diagnostic>,
    /// The program's variables where the clauses name them, in order of position.
    pub occurrences: Vec<Occurrence>,
}

/// The clauses of one procedure that have no mistake. A clause that faults is false.
#[derive(Clone, Debug, Default)]
pub struct Contract {
    pub requires: Vec<Clause>,
    pub ensures: Vec<Clause>,
    /// By the label of the loop's `from` in the body as written. They hold each time that a run gets to it:
    /// on entering the loop, and after each `loop` part.
    pub invariants: BTreeMap<Label, Vec<Clause>>,
    /// Some clause has a mistake and is missing here, so nothing may be proved of this contract.
    pub has_mistakes: bool,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub term: Term,
    /// The expression, without the keyword.
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClauseKind {
    Requires,
    Ensures,
    Invariant,
}

/// A clause as an editor sees it.
#[derive(Clone, Debug)]
pub struct ClauseText {
    pub comment: TextRange,
    /// Nothing if the first word is missing or misspelt.
    pub kind: Option<ClauseKind>,
    /// Nothing if the clause stands where none can.
    pub procedure: Option<ProcedureId>,
    /// The variables that it can name.
    pub visible: Vec<VariableId>,
    /// Its tokens after `//@`, without white space and comments.
    pub tokens: Vec<(Highlight, TextRange)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    /// `requires`, `ensures`, `invariant`, `forall`, `in`, `old` or `zero`.
    Keyword,
    /// The variable of a `forall`, with the range where that declares it.
    Counter(TextRange),
    /// `..`
    Dots,
    /// A token of the dialect.
    Code(SyntaxKind),
}

impl ClauseKind {
    pub const ALL: [ClauseKind; 3] = [ClauseKind::Requires, ClauseKind::Ensures, ClauseKind::Invariant];

    pub fn keyword(self) -> &'static str {
        match self {
            ClauseKind::Requires => "requires",
            ClauseKind::Ensures => "ensures",
            ClauseKind::Invariant => "invariant",
        }
    }
}

impl Contract {
    /// Whether the procedure has any clause, even a wrong one.
    pub fn is_written(&self) -> bool {
        self.has_mistakes || self.clauses().next().is_some()
    }

    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.requires.iter().chain(&self.ensures).chain(self.invariants.values().flatten())
    }
}

/// What the code after a clause is.
#[derive(Clone, Copy)]
enum Subject {
    Procedure(ProcedureId),
    Loop(Label),
    /// Any other code, or the end of the file, with the procedure that it is in.
    Other(Option<ProcedureId>),
}

impl Contracts {
    pub fn read(analysis: &Analysis) -> Contracts {
        let program = &*analysis.program;
        let mut contracts =
            Contracts { contracts: vec![Contract::default(); program.procedures().len()], ..Self::default() };
        if !program.source.contains(MARK) {
            return contracts;
        }
        let end = TextSize::of(&program.source);
        let tokens = analysis.parse.tokens(TextRange::up_to(end));
        let mut waiting = Vec::new();
        for (kind, range) in tokens.chain([(SyntaxKind::Eof, TextRange::empty(end))]) {
            if kind == SyntaxKind::Comment && is_clause(&program.source[range]) {
                waiting.push(range);
            } else if !kind.is_trivia() && !waiting.is_empty() {
                let subject = subject_at(program, kind, range.start());
                for comment in waiting.drain(..) {
                    contracts.add(program, comment, subject);
                }
            }
        }
        contracts.warnings.truncate(DIAGNOSTICS);
        contracts.occurrences.sort_by_key(|occurrence| occurrence.range.start());
        contracts
    }

    pub fn of(&self, procedure: ProcedureId) -> &Contract {
        &self.contracts[procedure.index()]
    }

    pub(crate) fn of_mut(&mut self, procedure: ProcedureId) -> &mut Contract {
        &mut self.contracts[procedure.index()]
    }

    /// The procedures that have a clause, in textual order.
    pub fn procedures(&self) -> impl Iterator<Item = ProcedureId> {
        (0..self.contracts.len()).map(ProcedureId::from).filter(|&id| self.of(id).is_written())
    }

    fn add(&mut self, program: &Program, comment: TextRange, subject: Subject) {
        let keyword = first_word(&program.source, comment);
        let kind = ClauseKind::ALL.into_iter().find(|kind| kind.keyword() == &program.source[keyword]);
        let (procedure, visible) = match subject {
            Subject::Procedure(id) => (Some(id), crate::input::store_variables(program, id)),
            Subject::Loop(label) => (Some(program[label].procedure), visible_after(program, label)),
            Subject::Other(procedure) => (procedure, Vec::new()),
        };
        let mut text = ClauseText { comment, kind, procedure, visible, tokens: Vec::new() };
        let clause = match kind {
            None => Err(unknown_keyword(program, comment, keyword)),
            Some(kind) => {
                text.tokens.push((Highlight::Keyword, keyword));
                let body = TextRange::new(keyword.end(), comment.end());
                let clause = clause::read(program, kind, body, &mut text, &mut self.occurrences);
                misplacement(kind, keyword, subject).map_or(clause, Err)
            }
        };
        if let Subject::Other(_) = subject {
            text.procedure = None;
        }
        self.texts.push(text);

        let clause = match clause {
            Ok(clause) => clause,
            Err(warning) => {
                self.warnings.push(warning);
                if let Some(procedure) = procedure {
                    self.contracts[procedure.index()].has_mistakes = true;
                }
                return;
            }
        };
        clause::warn_of_precedence(program, &clause.term, &mut self.warnings);
        let Some(procedure) = procedure else { return };
        let contract = &mut self.contracts[procedure.index()];
        match subject {
            Subject::Loop(label) => contract.invariants.entry(label).or_default().push(clause),
            _ if kind == Some(ClauseKind::Requires) => contract.requires.push(clause),
            _ => contract.ensures.push(clause),
        }
    }
}

/// Other tools have tags such as `//@author`, which are left alone.
fn is_clause(comment: &str) -> bool {
    let Some(rest) = comment.strip_prefix(MARK) else { return false };
    let word = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    rest.is_empty() || rest.starts_with(char::is_whitespace) || meant_keyword(word).is_some()
}

/// The keyword that `word` is, but for its case or its last letter.
fn meant_keyword(word: &str) -> Option<&'static str> {
    let word = word.to_lowercase();
    let stem = |text: &str| text.trim_end_matches('s').to_owned();
    ClauseKind::ALL.into_iter().map(ClauseKind::keyword).find(|keyword| stem(keyword) == stem(&word))
}

fn first_word(source: &str, comment: TextRange) -> TextRange {
    let rest = source[comment][MARK.len()..].trim_start();
    let word = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    TextRange::at(comment.end() - TextSize::of(rest), TextSize::of(word))
}

fn unknown_keyword(program: &Program, comment: TextRange, word: TextRange) -> Diagnostic {
    let message = "a clause starts with `requires`, `ensures` or `invariant`";
    let warning = Diagnostic::new(Code::InvalidClause, if word.is_empty() { comment } else { word }, message);
    match meant_keyword(&program.source[word]) {
        Some(keyword) => warning.with_replacement(keyword),
        None => warning,
    }
}

fn misplacement(kind: ClauseKind, keyword: TextRange, subject: Subject) -> Option<Diagnostic> {
    let home = match (kind, subject) {
        (ClauseKind::Requires | ClauseKind::Ensures, Subject::Procedure(_))
        | (ClauseKind::Invariant, Subject::Loop(_)) => return None,
        (ClauseKind::Requires | ClauseKind::Ensures, _) => "`procedure`",
        (ClauseKind::Invariant, _) => "`from` or `iterate`",
    };
    let message = format!("`{}` belongs directly above {home}", kind.keyword());
    Some(Diagnostic::new(Code::InvalidClause, keyword, message))
}

/// What begins with the token of this kind at `offset`.
fn subject_at(program: &Program, kind: SyntaxKind, offset: TextSize) -> Subject {
    let Some(procedure) = program.procedure_at(offset) else { return Subject::Other(None) };
    if kind == SyntaxKind::ProcedureKw {
        return Subject::Procedure(procedure);
    }
    if matches!(kind, SyntaxKind::FromKw | SyntaxKind::IterateKw) {
        let opens_here = |&label: &Label| {
            program[label].kind == BlockKind::LoopAssertion && program.range(label).start() >= offset
        };
        if let Some(label) = program.body(procedure, false).labels().find(opens_here) {
            return Subject::Loop(label);
        }
    }
    Subject::Other(Some(procedure))
}

/// The variables that can be named just after a block. After a loop's `from`, an `iterate`'s counter is one.
pub(crate) fn visible_after(program: &Program, label: Label) -> Vec<VariableId> {
    let mut visible = crate::input::store_variables(program, program[label].procedure);
    let locals = program.locals(program[label].exits[0]);
    visible.extend(locals.into_iter().filter(|&id| program[id].kind == VariableKind::Local));
    visible
}
