//! What helps while typing: completions and signatures.

use super::View;
use crate::ide::completion::{Completion, CompletionKind};
use crate::ide::signature::Signature;
use janus_syntax::{Columns, TextRange};
use tower_lsp::lsp_types as lsp;

impl View<'_> {
    pub(crate) fn completion(self, word: TextRange, item: Completion) -> lsp::CompletionItem {
        let (kind, rank) = match item.kind {
            CompletionKind::Variable => (lsp::CompletionItemKind::VARIABLE, 0),
            CompletionKind::Procedure => (lsp::CompletionItemKind::FUNCTION, 0),
            CompletionKind::Keyword => (lsp::CompletionItemKind::KEYWORD, 1),
        };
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
        if !self.abilities.takes_parameter_offsets {
            return lsp::ParameterLabel::Simple(signature[parameter].to_owned());
        }
        lsp::ParameterLabel::LabelOffsets([parameter.start(), parameter.end()].map(|offset| {
            let before = &signature[TextRange::up_to(offset)];
            match self.abilities.columns {
                Columns::Utf8 => before.len() as u32,
                Columns::Utf16 => before.encode_utf16().count() as u32,
                Columns::Characters => before.chars().count() as u32,
            }
        }))
    }
}
