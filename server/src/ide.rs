//! Editor features: plain functions from a document and an offset to plain data.

pub(crate) mod actions;
pub(crate) mod calls;
pub(crate) mod colouring;
pub(crate) mod completion;
#[cfg(test)]
mod fixture;
pub(crate) mod formatting;
pub(crate) mod graph;
pub(crate) mod hints;
pub(crate) mod hover;
pub(crate) mod inputs;
pub(crate) mod inverse;
pub(crate) mod lenses;
pub(crate) mod navigation;
mod quick_fixes;
mod refactorings;
pub(crate) mod rename;
pub(crate) mod signature;
pub(crate) mod structure;
#[cfg(test)]
mod tests;
pub(crate) mod trial;

use janus_analysis::{Analysis, Occurrence, ProcedureId, Program, VariableId, VariableKind};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Columns, Dialect, Edit, Lines, Options, SyntaxKind, SyntaxToken, TextRange, TextSize};

pub(crate) struct Document {
    pub analysis: Analysis,
    pub lines: Lines,
}

impl Document {
    pub(crate) fn new(text: &str) -> Document {
        Document::after(None, text)
    }

    /// `earlier` is another version of the text with its tree, which only saves time.
    pub(crate) fn after(earlier: Option<(&str, &janus_syntax::Parse)>, text: &str) -> Document {
        let parse = janus_syntax::parse_after(earlier, text, Options::default());
        Document { analysis: janus_analysis::analyse_parsed(text, parse), lines: Lines::new(text) }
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

    fn occurrences_in(&self, range: TextRange) -> &[Occurrence] {
        let all = &self.analysis.occurrences;
        let first = all.partition_point(|name| name.range.start() < range.start());
        &all[first..first + all[first..].partition_point(|name| name.range.end() <= range.end())]
    }

    /// The name at `offset`, or just before it.
    fn occurrence_at(&self, offset: TextSize) -> Option<Occurrence> {
        let all = &self.analysis.occurrences;
        all[..all.partition_point(|name| name.range.start() <= offset)]
            .last()
            .copied()
            .filter(|name| offset <= name.range.end())
    }

    /// The token that holds the character before `offset`.
    fn token_before(&self, offset: TextSize) -> Option<SyntaxToken> {
        let last_byte = TextRange::new(offset.checked_sub(1.into())?, offset);
        self.analysis.parse.syntax().covering_element(last_byte).into_token()
    }

    /// The token at `offset`, or the one before it if only that is code.
    fn token_at(&self, offset: TextSize) -> Option<SyntaxToken> {
        let after =
            (offset < self.whole().end()).then(|| self.token_before(offset + TextSize::new(1))).flatten();
        let before = self.token_before(offset).filter(|token| !token.kind().is_trivia());
        after.clone().filter(|token| !token.kind().is_trivia()).or(before).or(after)
    }

    /// The last code that ends at or before `offset`.
    fn code_before(&self, mut offset: TextSize) -> Option<SyntaxToken> {
        loop {
            let token = self.token_before(offset)?;
            if !token.kind().is_trivia() && token.text_range().end() <= offset {
                return Some(token);
            }
            offset = token.text_range().start();
        }
    }

    fn line_number(&self, offset: TextSize) -> u32 {
        self.lines.position(offset, Columns::Utf8).line
    }

    /// The line that holds `offset`, without its line break.
    fn line_at(&self, offset: TextSize) -> TextRange {
        self.lines.line(self.line_number(offset)).unwrap_or(TextRange::empty(offset))
    }

    /// The white space that starts the line of `offset`.
    fn indentation(&self, offset: TextSize) -> &str {
        let line = &self.text()[self.lines.line(self.line_number(offset)).unwrap_or_default()];
        &line[..line.len() - line.trim_start().len()]
    }

    fn procedure_node(&self, id: ProcedureId) -> Option<ast::Procedure> {
        let procedure = &self.program()[id];
        let keyword = (!procedure.is_main_body).then(|| self.token_at(procedure.range.start()))??;
        keyword.parent().and_then(ast::Procedure::cast)
    }

    /// Where a procedure's name and parameters end.
    fn header_end(&self, id: ProcedureId) -> TextSize {
        let parameters = self.procedure_node(id).and_then(|node| node.param_list());
        parameters.map_or(self.program()[id].name_range, |list| list.range()).end()
    }

    /// `p(int x, stack s)`, or just `p` in a dialect without parameters.
    fn signature(&self, id: ProcedureId) -> String {
        let (program, procedure) = (self.program(), &self.program()[id]);
        let parameters: Vec<String> =
            procedure.parameters.iter().map(|&parameter| program.signature(parameter)).collect();
        match program.dialect {
            Dialect::Extended => format!("{}({})", procedure.name, parameters.join(", ")),
            _ => procedure.name.to_string(),
        }
    }

    /// The variables that can be named just after the code that ends at `offset`.
    fn variables_at(&self, offset: TextSize) -> impl Iterator<Item = VariableId> {
        let program = self.program();
        let is_visible = move |&id: &VariableId| {
            let variable = &program[id];
            variable.kind != VariableKind::Temporary
                && (variable.owner.is_none() || variable.scope.contains_inclusive(offset))
        };
        program.variables().filter(is_visible)
    }

    /// The comments on the lines directly above the line of `offset`, first to last.
    fn comments_above(&self, offset: TextSize) -> Vec<SyntaxToken> {
        let (mut comments, mut line) = (Vec::new(), self.line_number(offset));
        while let Some(above) = line.checked_sub(1).and_then(|above| self.lines.line(above)) {
            let end = above.start() + TextSize::of(self.text()[above].trim_end());
            let comment = self
                .token_before(end)
                .filter(|token| token.kind() == SyntaxKind::Comment && end > above.start());
            let Some(comment) = comment else { break };
            let start = comment.text_range().start();
            line = self.line_number(start);
            if self.code_before(start).is_some_and(|code| self.line_number(code.text_range().end()) == line) {
                break;
            }
            comments.push(comment);
        }
        comments.reverse();
        comments
    }

    /// The comment that ends the line of a declaration, or else those above it, without their marks.
    fn documentation(&self, name: TextRange) -> Option<String> {
        let line = self.lines.line(self.line_number(name.start()))?;
        let trailing = self.token_before(line.end()).filter(|token| token.kind() == SyntaxKind::Comment);
        let comments = trailing.map_or_else(|| self.comments_above(name.start()), |comment| vec![comment]);
        let lines = comments.iter().flat_map(|comment| {
            let text = comment.text();
            text.strip_suffix("*/")
                .unwrap_or(text)
                .lines()
                .map(|line| line.trim_start().trim_start_matches(['/', '*', ';']).trim())
        });
        let text = lines.filter(|line| !line.starts_with("janus:")).collect::<Vec<_>>().join("\n");
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    }
}

/// `edits` must be in order of position, and disjoint.
fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for edit in edits {
        result.extend([&text[copied..edit.range.start().into()], &edit.text]);
        copied = edit.range.end().into();
    }
    result + &text[copied..]
}
