//! Verdicts as lenses, diagnostics and commands.

use super::View;
use crate::ide::verdicts::{FailingRun, Standing};
use crate::lsp::ext::{DebugInputArgument, VerifyArgument};
use crate::lsp::verification::VERIFY;
use janus_analysis::ProcedureId;
use tower_lsp::lsp_types as lsp;

const DEBUG_INPUT: &str = "janus.debugInput";

impl View<'_> {
    pub(crate) fn verdict_lens(self, standing: &Standing) -> Option<lsp::CodeLens> {
        let Standing { procedure, record, is_current } = standing;
        if !is_current {
            return self.verify_lens(*procedure, format!("{}, before the edit", record.title));
        }
        let title = format!("{}: debug", record.title);
        match record.refutation.as_ref().and_then(|found| self.debug_command(*procedure, &found.run, title)) {
            Some(command) => Some(self.lens_above(*procedure, command)),
            None => self.verify_lens(*procedure, record.title.clone()),
        }
    }

    pub(crate) fn verify_lens(self, id: ProcedureId, title: String) -> Option<lsp::CodeLens> {
        let argument = VerifyArgument { uri: self.uri.clone(), procedure: self.procedure_name(id) };
        let arguments = vec![serde_json::to_value(argument).ok()?];
        Some(self.lens_above(id, lsp::Command::new(title, VERIFY.to_owned(), Some(arguments))))
    }

    /// Nothing if the client cannot carry it out.
    pub(crate) fn debug_command(
        self,
        id: ProcedureId,
        run: &FailingRun,
        title: String,
    ) -> Option<lsp::Command> {
        if !self.abilities.commands.iter().any(|known| known == DEBUG_INPUT) {
            return None;
        }
        let (step, message) = run.broken_clause.clone().unzip();
        let argument = DebugInputArgument {
            uri: self.uri,
            entry: self.procedure_name(id),
            values: &run.values,
            input: run.tape.as_deref(),
            step,
            message,
        };
        Some(lsp::Command::new(
            title,
            DEBUG_INPUT.to_owned(),
            Some(vec![serde_json::to_value(argument).ok()?]),
        ))
    }

    /// Nothing for another verdict, or if the failing block has been edited.
    pub(crate) fn refutation(self, standing: &Standing) -> Option<lsp::Diagnostic> {
        let refutation = standing.record.refutation.as_ref()?;
        let mut message = standing.record.message.clone();
        if let Some(lesson) = &refutation.lesson {
            message += &format!("\n{lesson}");
        }
        let related = refutation.related(self.document);
        Some(self.warning(refutation.code, refutation.place(self.document)?, message, related.as_slice()))
    }

    fn lens_above(self, id: ProcedureId, command: lsp::Command) -> lsp::CodeLens {
        let range = self.range(self.document.program()[id].name_range);
        lsp::CodeLens { range, command: Some(command), data: None }
    }

    fn procedure_name(self, id: ProcedureId) -> Option<String> {
        let procedure = &self.document.program()[id];
        if procedure.is_main_body { None } else { Some(procedure.name.to_string()) }
    }
}
