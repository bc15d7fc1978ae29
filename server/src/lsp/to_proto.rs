//! From our types to the protocol's.

use super::settings::Abilities;
use crate::ide::actions::{Action, ActionKind};
use crate::ide::completion::{Completion, CompletionKind};
use crate::ide::hover::Section;
use crate::ide::lenses::{Lens, LensKind};
use crate::ide::structure::{self, Fold, Symbol};
use crate::ide::{
    Document, calls::Calls, colouring::Coloured, hints::Hint, navigation::Highlight, signature::Signature,
};
use janus_analysis::ProcedureId;
use janus_syntax::{Code, Edit, TextRange, TextSize};
use serde_json::json;
use tower_lsp::lsp_types::*;

/// In the order of `Class`.
pub(super) const TOKEN_TYPES: [&str; 8] =
    ["keyword", "type", "function", "parameter", "variable", "number", "string", "comment"];
pub(super) const TOKEN_MODIFIERS: [&str; 3] = ["declaration", "readonly", "modification"];
/// Some JSON readers refuse deeper nesting.
const DEEPEST_SELECTION: usize = 100;

/// A document as one client addresses it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub document: &'a Document,
    pub uri: &'a Url,
    pub abilities: &'a Abilities,
}

impl View<'_> {
    fn position(self, offset: TextSize) -> Position {
        let position = self.document.lines.position(offset, self.abilities.columns);
        Position::new(position.line, position.column)
    }

    pub(super) fn range(self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    /// A range of another text than the document's.
    pub(super) fn range_in(self, lines: &janus_syntax::Lines, range: TextRange) -> Range {
        let [start, end] =
            [range.start(), range.end()].map(|offset| lines.position(offset, self.abilities.columns));
        Range::new(Position::new(start.line, start.column), Position::new(end.line, end.column))
    }

    pub(super) fn location(self, range: TextRange) -> Location {
        Location::new(self.uri.clone(), self.range(range))
    }

    pub(super) fn text_edit(self, edit: Edit) -> TextEdit {
        TextEdit::new(self.range(edit.range), edit.text)
    }

    pub(super) fn text_edits(self, edits: Vec<Edit>) -> Vec<TextEdit> {
        edits.into_iter().map(|edit| self.text_edit(edit)).collect()
    }

    pub(super) fn workspace_edit(self, edits: Vec<Edit>) -> WorkspaceEdit {
        WorkspaceEdit::new(
            [(self.uri.clone(), edits.into_iter().map(|edit| self.text_edit(edit)).collect())].into(),
        )
    }

    pub(super) fn diagnostic(self, diagnostic: &janus_syntax::Diagnostic) -> Diagnostic {
        let janus_syntax::Diagnostic { code, range, message, related, .. } = diagnostic;
        Diagnostic {
            severity: Some(if diagnostic.is_error() {
                DiagnosticSeverity::ERROR
            } else {
                DiagnosticSeverity::WARNING
            }),
            tags: (*code == Code::Unused).then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..self.warning(code.name(), *range, message.clone(), related)
        }
    }

    pub(super) fn fault(self, fault: &janus_engine::Fault) -> Diagnostic {
        self.warning(
            fault.kind.code(),
            fault.range,
            format!("when run, {}", fault.message()),
            fault.related.as_slice(),
        )
    }

    fn warning(
        self,
        code: &str,
        range: TextRange,
        message: String,
        related: &[(TextRange, String)],
    ) -> Diagnostic {
        let note = |(range, message): &(TextRange, String)| DiagnosticRelatedInformation {
            location: self.location(*range),
            message: message.clone(),
        };
        Diagnostic {
            range: self.range(range),
            severity: Some(DiagnosticSeverity::WARNING),
            code: Some(NumberOrString::String(code.to_owned())),
            source: Some("janus".to_owned()),
            message,
            related_information: (!related.is_empty()).then(|| related.iter().map(note).collect()),
            ..Diagnostic::default()
        }
    }

    pub(super) fn highlight(self, (range, kind): (TextRange, Highlight)) -> DocumentHighlight {
        let kind = match kind {
            Highlight::Read => DocumentHighlightKind::READ,
            Highlight::Write => DocumentHighlightKind::WRITE,
            Highlight::Other => DocumentHighlightKind::TEXT,
        };
        DocumentHighlight { range: self.range(range), kind: Some(kind) }
    }

    pub(super) fn completion(self, word: TextRange, item: Completion) -> CompletionItem {
        let snippet = item.snippet.filter(|_| self.abilities.snippets);
        let (kind, rank) = match item.kind {
            CompletionKind::Variable => (CompletionItemKind::VARIABLE, 0),
            CompletionKind::Procedure => (CompletionItemKind::FUNCTION, 0),
            CompletionKind::Keyword => (CompletionItemKind::KEYWORD, 1),
        };
        CompletionItem {
            kind: Some(kind),
            detail: item.detail,
            sort_text: Some(format!("{rank}{}", item.label)),
            insert_text_format: snippet.as_ref().map(|_| InsertTextFormat::SNIPPET),
            text_edit: Some(
                TextEdit::new(self.range(word), snippet.unwrap_or_else(|| item.label.clone())).into(),
            ),
            label: item.label,
            ..CompletionItem::default()
        }
    }

    pub(super) fn signature_help(self, signature: Signature) -> SignatureHelp {
        let units = |text: &str| match self.abilities.columns {
            janus_syntax::Columns::Utf8 => text.len() as u32,
            janus_syntax::Columns::Utf16 => text.encode_utf16().count() as u32,
            janus_syntax::Columns::Characters => text.chars().count() as u32,
        };
        let mut start = units(signature.label.split_inclusive('(').next().unwrap_or_default());
        let parameter = |text: String| {
            let offsets = [start, start + units(&text)];
            start = offsets[1] + units(", ");
            let label = if self.abilities.parameter_offsets {
                ParameterLabel::LabelOffsets(offsets)
            } else {
                ParameterLabel::Simple(text)
            };
            ParameterInformation { label, documentation: None }
        };
        let information = SignatureInformation {
            parameters: Some(signature.parameters.into_iter().map(parameter).collect()),
            label: signature.label,
            documentation: signature.documentation.map(Documentation::String),
            active_parameter: None,
        };
        SignatureHelp {
            signatures: vec![information],
            active_signature: Some(0),
            active_parameter: Some(signature.active as u32),
        }
    }

    pub(super) fn hover(self, range: TextRange, sections: Vec<Section>) -> Hover {
        let section = |section| match (section, self.abilities.markdown) {
            (Section::Code(text) | Section::Text(text), false) => text,
            (Section::Divider, _) => "---".to_owned(),
            (Section::Text(text), true) => escape_markdown(&text),
            (Section::Code(code), true) => {
                let fence = "`".repeat(code.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
                format!("{fence}janus\n{code}\n{fence}")
            }
        };
        let value = sections.into_iter().map(section).collect::<Vec<_>>().join("\n\n");
        let kind = if self.abilities.markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
        Hover {
            contents: HoverContents::Markup(MarkupContent { kind, value }),
            range: Some(self.range(range)),
        }
    }

    pub(super) fn outline(self, symbols: Vec<Symbol>) -> DocumentSymbolResponse {
        let symbols = symbols.into_iter();
        if self.abilities.nested_symbols {
            return DocumentSymbolResponse::Nested(
                symbols.map(|symbol| self.nested_symbol(symbol)).collect(),
            );
        }
        let with_children = |symbol: Symbol| {
            let children =
                symbol.children.iter().map(|child| self.flat_symbol(child, child.range, Some(&symbol.name)));
            [self.flat_symbol(&symbol, symbol.range, None)].into_iter().chain(children).collect::<Vec<_>>()
        };
        DocumentSymbolResponse::Flat(symbols.flat_map(with_children).collect())
    }

    #[expect(deprecated, reason = "the protocol's type has the field")]
    fn nested_symbol(self, symbol: Symbol) -> DocumentSymbol {
        let children: Vec<_> = symbol.children.into_iter().map(|child| self.nested_symbol(child)).collect();
        DocumentSymbol {
            name: symbol.name,
            detail: Some(symbol.detail),
            kind: symbol_kind(symbol.kind),
            range: self.range(symbol.range),
            selection_range: self.range(symbol.name_range),
            children: Some(children).filter(|children| !children.is_empty()),
            tags: None,
            deprecated: None,
        }
    }

    #[expect(deprecated, reason = "the protocol's type has the field")]
    pub(super) fn flat_symbol(
        self,
        symbol: &Symbol,
        range: TextRange,
        container: Option<&String>,
    ) -> SymbolInformation {
        let (name, kind) = (symbol.name.clone(), symbol_kind(symbol.kind));
        SymbolInformation {
            name,
            kind,
            location: self.location(range),
            container_name: container.cloned(),
            tags: None,
            deprecated: None,
        }
    }

    pub(super) fn call_item(self, procedure: ProcedureId, detail: Option<&str>) -> CallHierarchyItem {
        let symbol = structure::procedure_symbol(self.document, procedure);
        CallHierarchyItem {
            name: if symbol.name.is_empty() { "procedure".to_owned() } else { symbol.name },
            kind: SymbolKind::FUNCTION,
            detail: Some(detail.map_or(symbol.detail, str::to_owned)),
            uri: self.uri.clone(),
            range: self.range(symbol.range),
            selection_range: self.range(symbol.name_range),
            tags: None,
            data: None,
        }
    }

    pub(super) fn calls(self, calls: Calls) -> (CallHierarchyItem, Vec<Range>) {
        let item = self.call_item(calls.procedure, Some(if calls.are_uncalls { "uncall" } else { "call" }));
        (item, calls.sites.into_iter().map(|site| self.range(site)).collect())
    }

    /// `ranges` is innermost first.
    pub(super) fn selection_range(self, ranges: Vec<TextRange>) -> SelectionRange {
        let nest = |parent: Option<SelectionRange>, range| {
            Some(SelectionRange { range: self.range(range), parent: parent.map(Box::new) })
        };
        ranges.into_iter().take(DEEPEST_SELECTION).rev().fold(None, nest).unwrap_or_default()
    }

    pub(super) fn semantic_tokens(self, colours: Vec<Coloured>) -> SemanticTokens {
        let mut last = Position::default();
        let token = |coloured: Coloured| {
            let Range { start, end } = self.range(coloured.range);
            let previous = std::mem::replace(&mut last, start);
            let modifiers = [coloured.is_declaration, coloured.is_constant, coloured.is_changed];
            SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character
                    - if start.line == previous.line { previous.character } else { 0 },
                length: end.character - start.character,
                token_type: coloured.class as u32,
                token_modifiers_bitset: (0..)
                    .zip(modifiers)
                    .map(|(bit, is_set)| u32::from(is_set) << bit)
                    .sum(),
            }
        };
        SemanticTokens { result_id: None, data: colours.into_iter().map(token).collect() }
    }

    pub(super) fn inline_value(self, name: TextRange) -> InlineValue {
        let expression = Some(self.document.text()[name].to_owned());
        InlineValueEvaluatableExpression { range: self.range(name), expression }.into()
    }

    pub(super) fn inlay_hint(self, mut hint: Hint) -> InlayHint {
        let part = |(value, target): (String, Option<TextRange>)| InlayHintLabelPart {
            value,
            location: target.map(|target| self.location(target)),
            ..InlayHintLabelPart::default()
        };
        let label = match hint.parts.len() {
            1 => hint.parts.remove(0).0.into(),
            _ => hint.parts.into_iter().map(part).collect::<Vec<_>>().into(),
        };
        let position = self.position(hint.offset);
        InlayHint {
            position,
            label,
            tooltip: hint.tooltip.map(|tooltip| tooltip.to_owned().into()),
            padding_left: (position.character > 0).then_some(true),
            padding_right: hint.precedes_code.then_some(true),
            kind: None,
            text_edits: None,
            data: None,
        }
    }

    pub(super) fn code_action(self, Action { fix, kind }: Action) -> CodeAction {
        let (kind, diagnostics) = match kind {
            ActionKind::QuickFix(diagnostic) => {
                (CodeActionKind::QUICKFIX, Some(vec![self.diagnostic(&diagnostic)]))
            }
            ActionKind::Rewrite => (CodeActionKind::REFACTOR_REWRITE, None),
            ActionKind::Extract => (CodeActionKind::REFACTOR_EXTRACT, None),
        };
        CodeAction {
            title: fix.title,
            kind: Some(kind),
            diagnostics,
            edit: Some(self.workspace_edit(fix.edits)),
            ..CodeAction::default()
        }
    }

    /// Nothing if the client cannot carry the command out.
    pub(super) fn code_lens(self, lens: Lens) -> Option<CodeLens> {
        let command = match lens.kind {
            LensKind::Run => "janus.run",
            LensKind::Debug => "janus.debug",
            LensKind::RunBackward => "janus.runBackward",
            LensKind::DebugBackward => "janus.debugBackward",
            LensKind::DebugFromEnd => "janus.debugFromEnd",
            LensKind::ShowGraph => "janus.showGraph",
        };
        self.abilities.commands.iter().find(|known| *known == command)?;
        let procedure = &self.document.program()[lens.procedure];
        let mut argument = json!({"uri": self.uri});
        if lens.kind == LensKind::ShowGraph {
            argument["procedure"] = (*procedure.name).into();
        } else if !procedure.is_main_body {
            argument["entry"] = (*procedure.name).into();
        }
        let command = Command::new(lens.title(), command.to_owned(), Some(vec![argument]));
        Some(CodeLens { range: self.range(procedure.name_range), command: Some(command), data: None })
    }
}

pub(super) fn folding_range(fold: Fold) -> FoldingRange {
    let kind = fold.is_comment.then_some(FoldingRangeKind::Comment);
    FoldingRange { start_line: fold.first_line, end_line: fold.last_line, kind, ..FoldingRange::default() }
}

fn symbol_kind(kind: structure::SymbolKind) -> SymbolKind {
    match kind {
        structure::SymbolKind::Procedure => SymbolKind::FUNCTION,
        structure::SymbolKind::Variable => SymbolKind::VARIABLE,
        structure::SymbolKind::Array => SymbolKind::ARRAY,
        structure::SymbolKind::Constant => SymbolKind::CONSTANT,
    }
}

/// A comment is shown as it is written: it can make no link, image or markup.
fn escape_markdown(text: &str) -> String {
    let mut escaped = String::new();
    let characters: Vec<char> = text.chars().collect();
    for (index, &character) in characters.iter().enumerate() {
        let before = index.checked_sub(1).map_or('\n', |index| characters[index]);
        let within_word = before.is_alphanumeric()
            && characters.get(index + 1).is_some_and(|after| after.is_alphanumeric());
        let is_markup = "\\`*[]<>&~|".contains(character)
            || character == '_' && !within_word
            || before == '\n' && "#-+=".contains(character);
        escaped.extend(is_markup.then_some('\\').into_iter().chain([character]));
    }
    escaped
}
