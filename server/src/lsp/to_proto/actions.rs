//! What the user can choose to do: code actions, renamings and lenses.

use super::View;
use crate::ide::actions::{Action, ActionKind};
use crate::ide::lenses::{Lens, LensKind};
use crate::lsp::ext::LensArgument;
use janus_syntax::Edit;
use tower_lsp::lsp_types as lsp;

impl View<'_> {
    pub(crate) fn workspace_edit(self, edits: Vec<Edit>) -> lsp::WorkspaceEdit {
        let (uri, edits) = (self.uri.clone(), self.text_edits(edits));
        if !self.abilities.checks_versions {
            return lsp::WorkspaceEdit::new([(uri, edits)].into());
        }
        let change = lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version: self.version },
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        };
        lsp::WorkspaceEdit {
            document_changes: Some(lsp::DocumentChanges::Edits(vec![change])),
            ..Default::default()
        }
    }

    pub(crate) fn code_action(self, action: Action) -> lsp::CodeAction {
        let (kind, diagnostics) = match action.kind {
            ActionKind::QuickFix(diagnostic) => {
                (lsp::CodeActionKind::QUICKFIX, Some(vec![self.diagnostic(&diagnostic)]))
            }
            ActionKind::Rewrite => (lsp::CodeActionKind::REFACTOR_REWRITE, None),
            ActionKind::Extract => (lsp::CodeActionKind::REFACTOR_EXTRACT, None),
        };
        lsp::CodeAction {
            title: action.fix.title,
            kind: Some(kind),
            diagnostics,
            edit: Some(self.workspace_edit(action.fix.edits)),
            ..Default::default()
        }
    }

    /// Nothing if the client cannot carry the command out.
    pub(crate) fn code_lens(self, lens: Lens) -> Option<lsp::CodeLens> {
        let command = match lens.kind {
            LensKind::Run => "janus.run",
            LensKind::Debug => "janus.debug",
            LensKind::RunBackward => "janus.runBackward",
            LensKind::DebugBackward => "janus.debugBackward",
            LensKind::DebugFromEnd => "janus.debugFromEnd",
            LensKind::ShowGraph => "janus.showGraph",
        };
        if !self.abilities.commands.iter().any(|known| known == command) {
            return None;
        }
        let procedure = &self.document.program()[lens.procedure];
        let mut argument = LensArgument { uri: self.uri, entry: None, procedure: None };
        if lens.kind == LensKind::ShowGraph {
            argument.procedure = Some(&procedure.name);
        } else if !procedure.is_main_body {
            argument.entry = Some(&procedure.name);
        }
        let arguments = vec![serde_json::to_value(argument).ok()?];
        let command = lsp::Command::new(lens.title(), command.to_owned(), Some(arguments));
        Some(lsp::CodeLens { range: self.range(procedure.name_range), command: Some(command), data: None })
    }
}
