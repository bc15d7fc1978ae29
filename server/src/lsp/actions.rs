//! Code actions, also for a client that takes only commands.

use super::ext::VerifyArgument;
use super::verification::VERIFY;
use super::verification::help::SHOW_MESSAGE;
use super::{Backend, from_proto, refusal};
use crate::ide::actions;
use futures::FutureExt;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionParams, Command, ExecuteCommandParams, MessageType, WorkspaceEdit,
};

/// Its argument is an edit, which the server asks the client to apply.
pub(super) const APPLY_EDIT: &str = "janus.applyEdit";

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Offer {
    Action(CodeAction),
    Command {
        /// Has at least the title.
        #[serde(flatten)]
        description: CodeAction,
        command: String,
        arguments: Vec<Value>,
    },
}

impl Backend {
    pub(super) async fn code_actions(&self, params: CodeActionParams) -> Result<Option<Vec<Offer>>> {
        let Some(snapshot) = self.state().documents.snapshot(&params.text_document.uri) else {
            return Ok(None);
        };
        let range = params.range;
        let plain = self.query_snapshot(snapshot.clone(), move |document, view| {
            let found = actions::actions(document, view.span(range));
            found.into_iter().map(|action| view.code_action(action)).collect::<Vec<_>>()
        });
        let (plain, verified) = futures::future::join(plain, self.verified_actions(&snapshot, &params)).await;
        let mut all = [plain?, verified?].concat();
        all.retain(|action| from_proto::is_wanted(action, params.context.only.as_deref()));
        // Quick fixes come before refactorings.
        all.sort_by_key(|action| action.diagnostics.is_none());
        Ok(Some(all.into_iter().map(|action| self.offer(action)).collect()))
    }

    fn offer(&self, action: CodeAction) -> Offer {
        if self.abilities().takes_actions {
            return Offer::Action(action);
        }
        let title_only = CodeAction { title: action.title.clone(), ..CodeAction::default() };
        if let Some(Command { command, arguments, .. }) = action.command {
            return Offer::Command {
                description: title_only,
                command,
                arguments: arguments.unwrap_or_default(),
            };
        }
        let arguments = vec![serde_json::to_value(&action.edit).unwrap_or_default()];
        // A client that cannot be asked to apply an edit can only take it from the answer itself.
        let description = if self.abilities().applies_edits { title_only } else { action };
        Offer::Command { description, command: APPLY_EDIT.to_owned(), arguments }
    }

    pub(super) async fn execute(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let argument = params.arguments.first().unwrap_or(&Value::Null);
        match params.command.as_str() {
            APPLY_EDIT => self.apply_edit(&params)?,
            SHOW_MESSAGE => {
                let text = argument
                    .as_str()
                    .ok_or(Error::invalid_params(format!("`{SHOW_MESSAGE}` takes a text")))?;
                self.client.show_message(MessageType::INFO, text).await;
            }
            VERIFY => {
                let Ok(argument) = VerifyArgument::deserialize(argument) else {
                    return Err(Error::invalid_params(format!("`{VERIFY}` takes `{{uri, procedure}}`")));
                };
                return Ok(serde_json::to_value(self.verify_on_request(argument).await?).ok());
            }
            unknown => return Err(Error::invalid_params(format!("the server has no command `{unknown}`"))),
        }
        Ok(None)
    }

    fn apply_edit(&self, params: &ExecuteCommandParams) -> Result<()> {
        let Some(Ok(edit)) = params.arguments.first().map(WorkspaceEdit::deserialize) else {
            return Err(Error::invalid_params(format!("`{APPLY_EDIT}` takes a workspace edit")));
        };
        if !self.abilities().applies_edits {
            return Err(refusal("the client has not said that it supports `workspace/applyEdit`".to_owned()));
        }
        let client = self.client.clone();
        let mut request = async move { client.apply_edit(edit).await }.boxed();
        // The first poll sends the request, so that it goes out before the command's response.
        if (&mut request).now_or_never().is_none() {
            self.scheduler.spawn(request);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::lsp::editor::{Editor, at, everything};
    use serde_json::{Value, json};

    fn actions(editor: &mut Editor, context: Value) -> Value {
        editor.open("x = x + 1");
        editor.ask("textDocument/codeAction", json!({"range": everything(), "context": context}))
    }

    fn literals() -> Value {
        json!({"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}})
    }

    #[test]
    fn edits_name_the_version_that_they_are_for() {
        let workspace = json!({"workspaceEdit": {"documentChanges": true}});
        let mut editor = Editor::able_to(json!({"textDocument": literals(), "workspace": workspace}));
        editor.version = 40;
        let fix = actions(&mut editor, json!({"diagnostics": []}))[0].take();
        assert_eq!(fix.get("command"), None);
        let renamed = editor.ask("textDocument/rename", json!({"position": at(0, 0), "newName": "y"}));
        for edit in [&fix["edit"], &renamed] {
            assert_eq!(edit["documentChanges"][0]["textDocument"], json!({"uri": editor.uri, "version": 41}));
            assert_eq!(edit.get("changes"), None);
        }
    }

    #[test]
    fn a_client_without_action_literals_gets_commands_that_work() {
        let mut editor = Editor::able_to(json!({"workspace": {"applyEdit": true}}));
        assert_eq!(editor.capabilities["codeActionProvider"], true);
        let command = actions(&mut editor, json!({"diagnostics": []}))[0].take();
        assert_eq!(
            command.as_object().unwrap().keys().collect::<Vec<_>>(),
            ["title", "command", "arguments"]
        );
        assert!(
            editor.capabilities["executeCommandProvider"]["commands"]
                .as_array()
                .unwrap()
                .contains(&command["command"])
        );
        editor.ask("workspace/executeCommand", command);
        let request = editor.take_calls("workspace/applyEdit").remove(0);
        assert!(request["params"]["edit"]["changes"][editor.uri].is_array(), "{request}");
    }

    #[test]
    fn kinds_are_matched_by_whole_words_and_foreign_diagnostics_do_no_harm() {
        let mut editor = Editor::able_to(json!({"textDocument": literals()}));
        let foreign =
            json!([{"range": everything(), "message": "", "codeDescription": {"href": "no address"}}]);
        assert_eq!(
            actions(&mut editor, json!({"diagnostics": foreign, "only": ["quickfix"]}))[0]["kind"],
            "quickfix"
        );
        assert_eq!(
            actions(&mut editor, json!({"diagnostics": [], "only": ["quick", "refactor"]})),
            json!([])
        );
    }
}
