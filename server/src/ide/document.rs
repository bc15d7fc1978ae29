//! An analysed text, and the questions about it that several features ask.

use super::verdicts::Fingerprints;
use janus_analysis::{
    Analysis, Element, Occurrence, ProcedureId, Program, Symbol, VariableId, VariableKind, WrittenType,
};
use janus_syntax::ast::{self, AstNode, Selector};
use janus_syntax::{Columns, Diagnostic, Dialect, Lines, Options, Parse, SyntaxToken, TextRange, TextSize};
use janus_verifier::Contracts;
use std::sync::{Arc, OnceLock};

pub(crate) struct Document {
    pub analysis: Analysis,
    pub lines: Lines,
    pub contracts: Arc<Contracts>,
    /// The names in clauses, in order of position. The analysis has only those in code.
    pub(super) clause_names: Vec<Occurrence>,
    fingerprints: OnceLock<Fingerprints>,
}

impl Document {
    pub(crate) fn new(text: &str) -> Document {
        Document::after(None, text)
    }

    /// `earlier` is another version of the text with its tree, which only saves time.
    pub(crate) fn after(earlier: Option<(&str, &Parse)>, text: &str) -> Document {
        let parse = janus_syntax::parse_after(earlier, text, Options::default());
        let analysis = janus_analysis::analyse_parsed(text, parse);
        let contracts = Arc::new(Contracts::read(&analysis));
        let clause_names = super::clauses::names(&analysis.program, &contracts);
        Document { analysis, lines: Lines::new(text), contracts, clause_names, fingerprints: OnceLock::new() }
    }

    /// Only a file with a verdict or a contract pays for them.
    pub(super) fn fingerprints(&self) -> &Fingerprints {
        self.fingerprints.get_or_init(|| Fingerprints::of(self))
    }

    /// Those of the code, and then those of the clauses.
    pub(crate) fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.analysis.diagnostics.iter().chain(&self.contracts.warnings)
    }

    pub(crate) fn text(&self) -> &str {
        &self.program().source
    }

    pub(crate) fn program(&self) -> &Program {
        &self.analysis.program
    }

    pub(crate) fn whole(&self) -> TextRange {
        TextRange::up_to(TextSize::of(self.text()))
    }

    pub(super) fn occurrences_in(&self, range: TextRange) -> &[Occurrence] {
        let all = &self.analysis.occurrences;
        let from_start = &all[all.partition_point(|name| name.range.start() < range.start())..];
        &from_start[..from_start.partition_point(|name| name.range.end() <= range.end())]
    }

    /// The name at `offset`, or just before it.
    pub(super) fn occurrence_at(&self, offset: TextSize) -> Option<Occurrence> {
        let all =
            if self.clause_at(offset).is_some() { &self.clause_names } else { &self.analysis.occurrences };
        let last_started = all[..all.partition_point(|name| name.range.start() <= offset)].last()?;
        if offset <= last_started.range.end() { Some(*last_started) } else { None }
    }

    /// The token that holds the character before `offset`.
    pub(super) fn token_before(&self, offset: TextSize) -> Option<SyntaxToken> {
        let last_byte = TextRange::new(offset.checked_sub(1.into())?, offset);
        self.analysis.parse.syntax().covering_element(last_byte).into_token()
    }

    /// The token at `offset`, or the one before it if only that is code.
    pub(super) fn token_at(&self, offset: TextSize) -> Option<SyntaxToken> {
        let is_code =
            |token: &Option<SyntaxToken>| token.as_ref().is_some_and(|token| !token.kind().is_trivia());
        let after =
            if offset < self.whole().end() { self.token_before(offset + TextSize::new(1)) } else { None };
        let before = self.token_before(offset);
        if is_code(&before) && !is_code(&after) { before } else { after }
    }

    /// The last code that ends at or before `offset`.
    pub(super) fn code_before(&self, mut offset: TextSize) -> Option<SyntaxToken> {
        loop {
            let token = self.token_before(offset)?;
            if !token.kind().is_trivia() && token.text_range().end() <= offset {
                return Some(token);
            }
            offset = token.text_range().start();
        }
    }

    pub(super) fn line_number(&self, offset: TextSize) -> u32 {
        self.lines.position(offset, Columns::Utf8).line
    }

    /// The line that holds `offset`, without its line break.
    pub(super) fn line_at(&self, offset: TextSize) -> TextRange {
        self.lines.line(self.line_number(offset)).unwrap_or(TextRange::empty(offset))
    }

    /// The white space that starts the line of `offset`.
    pub(super) fn indentation(&self, offset: TextSize) -> &str {
        let line = &self.text()[self.line_at(offset)];
        &line[..line.len() - line.trim_start().len()]
    }

    /// Nothing for the main body of a core program.
    pub(super) fn procedure_node(&self, id: ProcedureId) -> Option<ast::Procedure> {
        let procedure = &self.program()[id];
        if procedure.is_main_body {
            return None;
        }
        ast::Procedure::cast(self.token_at(procedure.range.start())?.parent()?)
    }

    /// Whether it is the extended dialect's `main`, which declares the store and cannot be called.
    pub(super) fn is_extended_main(&self, id: ProcedureId) -> bool {
        self.program().dialect == Dialect::Extended && *self.program()[id].name == *"main"
    }

    /// Where a procedure's name and parameters end.
    pub(crate) fn header_end(&self, id: ProcedureId) -> TextSize {
        let parameters = self.procedure_node(id).and_then(|node| node.param_list());
        parameters.map_or(self.program()[id].name_range, |list| list.range()).end()
    }

    /// `p(int x, stack s)`, or just `p` in a dialect without parameters.
    pub(super) fn signature(&self, id: ProcedureId) -> String {
        let (program, procedure) = (self.program(), &self.program()[id]);
        if program.dialect != Dialect::Extended {
            return procedure.name.to_string();
        }
        let parameters: Vec<String> = program
            .heads(&procedure.parameters)
            .into_iter()
            .map(|parameter| program.signature(parameter))
            .collect();
        format!("{}({})", procedure.name, parameters.join(", "))
    }

    /// The type of what a place names with the selectors that end by `end`. The place need not have been checked.
    pub(super) fn place_type(&self, place: &ast::Place, end: TextSize) -> Option<WrittenType> {
        let (program, name) = (self.program(), place.name()?);
        let variable = match self.occurrences_in(name.text_range()).first().map(|found| found.symbol) {
            Some(Symbol::Variable(variable)) => variable,
            _ => self
                .variables_at(place.range().start())
                .find(|&id| program.written_name(id) == name.text())?,
        };
        let mut ty = program.written_type(variable);
        for selector in place.selectors() {
            match (selector, ty.element) {
                (Selector::Index(index), _) if index.range().end() <= end => {
                    ty.sizes = ty.sizes.get(1..).unwrap_or_default().into();
                }
                (Selector::Field(Some(name)), Element::Struct(id)) if name.text_range().end() <= end => {
                    ty = program[id].fields.iter().find(|field| *field.name == *name.text())?.ty.clone();
                }
                (Selector::Index(_) | Selector::Field(_), _) => break,
            }
        }
        Some(ty)
    }

    /// The variables that can be named just after the code that ends at `offset`. A struct is its first leaf.
    pub(super) fn variables_at(&self, offset: TextSize) -> impl Iterator<Item = VariableId> {
        let program = self.program();
        program.variables().filter(move |&id| {
            let variable = &program[id];
            variable.kind != VariableKind::Temporary
                && program.head(id) == id
                && (variable.owner.is_none() || variable.scope.contains_inclusive(offset))
        })
    }
}
