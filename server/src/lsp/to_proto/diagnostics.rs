//! Diagnostics, and the faults of the trial run.

use super::View;
use janus_engine::Fault;
use janus_syntax::{Code, Diagnostic, TextRange};
use tower_lsp::lsp_types as lsp;

impl View<'_> {
    pub(crate) fn diagnostic(self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        let Diagnostic { code, range, message, related, .. } = diagnostic;
        let mut converted = self.warning(code.name(), *range, message.clone(), related);
        if diagnostic.is_error() {
            converted.severity = Some(lsp::DiagnosticSeverity::ERROR);
        }
        if *code == Code::Unused {
            converted.tags = Some(vec![lsp::DiagnosticTag::UNNECESSARY]);
        }
        converted
    }

    pub(crate) fn fault(self, fault: &Fault) -> lsp::Diagnostic {
        let message = format!("when run, {}", fault.message());
        self.warning(fault.kind.code(), fault.range, message, fault.related.as_slice())
    }

    pub(super) fn warning(
        self,
        code: &str,
        range: TextRange,
        message: String,
        related: &[(TextRange, String)],
    ) -> lsp::Diagnostic {
        let mut notes = Vec::new();
        for (range, message) in related {
            notes.push(lsp::DiagnosticRelatedInformation {
                location: self.location(*range),
                message: message.clone(),
            });
        }
        lsp::Diagnostic {
            range: self.range(range),
            severity: Some(lsp::DiagnosticSeverity::WARNING),
            code: Some(lsp::NumberOrString::String(code.to_owned())),
            source: Some("janus".to_owned()),
            message,
            related_information: if notes.is_empty() { None } else { Some(notes) },
            ..Default::default()
        }
    }
}
