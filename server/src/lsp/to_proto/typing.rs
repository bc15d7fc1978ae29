//! What helps while typing: completions and signatures.

use super::View;
use crate::ide::completion::{Completion, CompletionKind};
use crate::ide::signature::Signature;
use janus_syntax::{Columns, TextRange};
use tower_lsp::lsp_types as lsp;

impl View<'_> {
    pub(crate) fn completion(self, word: TextRange, item: Completion) -> lsp::CompletionItem {
        let (kind, rank) = match item.kind {
            CompletionKind::Variable => (lsp::CompletionItemKind::VARIABLE, 1),
            CompletionKind::Procedure => (lsp::CompletionItemKind::FUNCTION, 1),
            CompletionKind::Field => (lsp::CompletionItemKind::FIELD, 1),
            CompletionKind::Constant => (lsp::CompletionItemKind::CONSTANT, 1),
            CompletionKind::Type => (lsp::CompletionItemKind::STRUCT, 3),
            CompletionKind::Clause => (lsp::CompletionItemKind::KEYWORD, 2),
            CompletionKind::Keyword => (lsp::CompletionItemKind::KEYWORD, 3),
        };
        // A key that accepts the first item must not turn a finished word into a longer one.
        let rank = if item.label == self.document.text()[word] { 0 } else { rank };
        let (text, insert_text_format) = match item.snippet {
            Some(snippet) if self.abilities.expands_snippets => {
                (snippet, Some(lsp::InsertTextFormat::SNIPPET))
            }
            _ => (item.label.clone(), None),
        };
        lsp::CompletionItem {
            kind: Some(kind),
            detail: item.detail,
            sort_text: Some(format!("{rank}{}", item.label)),
            insert_text_format,
            text_edit: Some(lsp::TextEdit::new(self.range(word), text).into()),
            label: item.label,
            ..Default::default()
        }
    }

    pub(crate) fn signature_help(self, signature: Signature) -> lsp::SignatureHelp {
        let mut parameters = Vec::new();
        for &parameter in &signature.parameters {
            let label = self.parameter_label(&signature.label, parameter);
            parameters.push(lsp::ParameterInformation { label, documentation: None });
        }
        let information = lsp::SignatureInformation {
            label: signature.label,
            parameters: Some(parameters),
            documentation: signature.documentation.map(lsp::Documentation::String),
            active_parameter: None,
        };
        lsp::SignatureHelp {
            signatures: vec![information],
            active_signature: Some(0),
            active_parameter: Some(signature.active as u32),
        }
    }

    fn parameter_label(self, signature: &str, parameter: TextRange) -> lsp::ParameterLabel {
        // Where another encoding is agreed, clients differ on whether these offsets follow it or stay UTF-16.
        let is_unambiguous = self.abilities.columns == Columns::Utf16 || signature.is_ascii();
        if !self.abilities.takes_parameter_offsets || !is_unambiguous {
            return lsp::ParameterLabel::Simple(signature[parameter].to_owned());
        }
        let units_before = |offset| signature[TextRange::up_to(offset)].encode_utf16().count() as u32;
        lsp::ParameterLabel::LabelOffsets([units_before(parameter.start()), units_before(parameter.end())])
    }
}

#[cfg(test)]
mod tests {
    use crate::lsp::editor::{Editor, at};
    use serde_json::{Value, json};

    fn second_parameter(encoding: &str, callee: &str) -> Value {
        let help = json!({"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}});
        let mut editor = Editor::able_to(
            json!({"general": {"positionEncodings": [encoding]}, "textDocument": {"signatureHelp": help}}),
        );
        editor.open(&format!("procedure {callee}(int a, int b) skip procedure main() call {callee}(\n1"));
        let mut help = editor.ask("textDocument/signatureHelp", json!({"position": at(1, 0)}));
        help["signatures"][0]["parameters"][1]["label"].take()
    }

    #[test]
    fn a_parameter_is_given_by_offsets_only_where_every_client_reads_them_alike() {
        assert_eq!(second_parameter("utf-16", "é"), json!([9, 14]));
        assert_eq!(second_parameter("utf-8", "e"), json!([9, 14]));
        assert_eq!(second_parameter("utf-8", "é"), "int b");
    }

    #[test]
    fn the_word_as_it_is_typed_comes_first_and_then_what_closes_a_statement() {
        let mut editor = Editor::new();
        let mut first = |text: &str, column| {
            editor.open(text);
            let items = editor.ask("textDocument/completion", json!({"position": at(1, column)}));
            let first = items.as_array().unwrap().iter().min_by_key(|item| item["sortText"].as_str());
            first.unwrap()["label"].clone()
        };
        assert_eq!(first("if first then first += 1\nfi", 2), "fi");
        assert_eq!(first("from i = 0 loop\nu", 1), "i");
        assert_eq!(first("from 1 loop skip\nu", 1), "until");
    }
}
