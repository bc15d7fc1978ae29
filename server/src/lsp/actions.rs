//! Code actions, also for a client that takes only commands.

use super::{Backend, from_proto, refusal};
use crate::ide::actions;
use futures::FutureExt;
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{CodeAction, CodeActionParams, ExecuteCommandParams, WorkspaceEdit};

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
        command: &'static str,
        arguments: [Option<WorkspaceEdit>; 1],
    },
}

impl Backend {
    pub(super) async fn code_actions(&self, params: CodeActionParams) -> Result<Option<Vec<Offer>>> {
        self.query(params.text_document.uri, move |document, view| {
            let mut offers = Vec::new();
            for action in actions::actions(document, view.span(params.range)) {
                let action = view.code_action(action);
                if !from_proto::is_wanted(&action, params.context.only.as_deref()) {
                    continue;
                }
                if view.abilities.takes_actions {
                    offers.push(Offer::Action(action));
                    continue;
                }
                let arguments = [action.edit.clone()];
                // A client that cannot be asked to apply an edit can only take it from the answer itself.
                let description = if view.abilities.applies_edits {
                    CodeAction { title: action.title, ..CodeAction::default() }
                } else {
                    action
                };
                offers.push(Offer::Command { description, command: APPLY_EDIT, arguments });
            }
            Some(offers)
        })
        .await
    }

    pub(super) fn execute(&self, params: &ExecuteCommandParams) -> Result<()> {
        if params.command != APPLY_EDIT {
            return Err(Error::invalid_params(format!("the server has no command `{}`", params.command)));
        }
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
        assert_eq!(editor.capabilities["executeCommandProvider"]["commands"], json!([command["command"]]));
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
