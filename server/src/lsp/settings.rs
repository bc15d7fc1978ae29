//! The user's settings.

use super::{Backend, lenient};
use crate::ide::hints::{self, Edges};
use crate::ide::verdicts::Watched;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::lsp_types::ConfigurationItem;

const SECTION: &str = "janus";

#[derive(Clone)]
pub(super) struct Settings {
    pub hints: hints::Wanted,
    pub runs_in_background: bool,
    pub verifies_in_background: bool,
    /// `z3`, `none` or a path; empty for the default.
    pub solver: String,
    pub shows_lenses: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            hints: hints::Wanted::default(),
            runs_in_background: true,
            verifies_in_background: true,
            solver: String::new(),
            shows_lenses: true,
        }
    }
}

/// The settings as a client writes them.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Given {
    inlay_hints: GivenHints,
    background_run: Switch,
    background_verification: Switch,
    solver: Option<String>,
    code_lens: Switch,
}

#[derive(Clone, Copy, Default, Deserialize)]
struct GivenHints {
    labels: Option<bool>,
    edges: Option<Edges>,
}

#[derive(Clone, Copy, Default, Deserialize)]
struct Switch {
    enable: Option<bool>,
}

impl Given {
    /// `json` is the section `janus`, or an object that has it. A wrong value counts as left out.
    pub(super) fn read(json: &Value) -> Given {
        lenient::read(json.get(SECTION).unwrap_or(json).clone())
    }
}

/// What the client last said in each of its three ways. A later one overrides an earlier one, and a setting
/// that none of them has any more returns to its default.
#[derive(Default)]
pub(super) struct Layers {
    /// From `initializationOptions`.
    pub initial: Given,
    /// The answer to `workspace/configuration`.
    pub pulled: Given,
    /// From `workspace/didChangeConfiguration`.
    pub pushed: Given,
    /// How often `workspace/configuration` has been sent.
    pulls: u64,
}

impl Settings {
    pub(super) fn watched(&self) -> Watched {
        if self.verifies_in_background { Watched::WithContracts } else { Watched::None }
    }

    fn with(self, given: &Given) -> Settings {
        Settings {
            hints: hints::Wanted {
                labels: given.inlay_hints.labels.unwrap_or(self.hints.labels),
                edges: given.inlay_hints.edges.unwrap_or(self.hints.edges),
            },
            runs_in_background: given.background_run.enable.unwrap_or(self.runs_in_background),
            verifies_in_background: given
                .background_verification
                .enable
                .unwrap_or(self.verifies_in_background),
            solver: given.solver.as_ref().map_or(self.solver, |solver| solver.trim().to_owned()),
            shows_lenses: given.code_lens.enable.unwrap_or(self.shows_lenses),
        }
    }
}

impl Backend {
    pub(super) fn settings(&self) -> Settings {
        let layers = &self.state().settings;
        Settings::default().with(&layers.initial).with(&layers.pulled).with(&layers.pushed)
    }

    pub(super) fn pull_settings(&self) {
        if !self.abilities().gives_settings {
            return;
        }
        self.state().settings.pulls += 1;
        let (backend, pull) = (self.clone(), self.state().settings.pulls);
        self.scheduler.spawn(async move {
            let section = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
            let Ok(sections) = backend.client.configuration(vec![section]).await else { return };
            // The settings have changed since this was asked, and the answers may come in any order.
            if backend.state().settings.pulls != pull {
                return;
            }
            backend.configure(|layers| layers.pulled = sections.first().map(Given::read).unwrap_or_default());
        });
    }

    /// Changes the settings, and brings what the client already shows up to date.
    pub(super) fn configure(&self, change: impl FnOnce(&mut Layers)) {
        let old = self.settings();
        change(&mut self.state().settings);
        let new = self.settings();
        let verifies_otherwise =
            new.verifies_in_background != old.verifies_in_background || new.solver != old.solver;
        if new.solver != old.solver {
            self.state().solver_note = None;
        }
        if new.runs_in_background != old.runs_in_background || verifies_otherwise {
            let open = self.state().documents.uris();
            for uri in open {
                self.diagnose(&uri);
            }
        }
        if self.abilities().refreshes_hints && new.hints != old.hints {
            let client = self.client.clone();
            self.scheduler.spawn(async move { client.inlay_hint_refresh().await });
        }
        if new.shows_lenses != old.shows_lenses || verifies_otherwise {
            self.refresh_lenses();
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::lsp::editor::{Editor, everything};
    use serde_json::{Value, json};

    const NO_LABELS: usize = 0;
    const LABELS: usize = 3;
    const LABELS_AND_ALL_EDGES: usize = 5;

    fn hint_count(editor: &mut Editor) -> usize {
        editor.open("skip");
        editor.ask("textDocument/inlayHint", json!({"range": everything()})).as_array().unwrap().len()
    }

    fn push(editor: &mut Editor, settings: Value) {
        editor.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    }

    #[test]
    fn a_pushed_setting_that_is_removed_returns_to_its_default() {
        for removed in
            [json!({"janus": {"codeLens": {"enable": true}}}), json!({"janus": []}), json!({}), json!(null)]
        {
            let mut editor = Editor::new();
            push(&mut editor, json!({"janus": {"inlayHints": {"labels": false}}}));
            assert_eq!(hint_count(&mut editor), NO_LABELS);
            push(&mut editor, removed);
            assert_eq!(hint_count(&mut editor), LABELS);
        }
    }

    #[test]
    fn a_pulled_setting_that_is_removed_returns_to_its_default() {
        let mut editor = Editor::able_to(json!({"workspace": {"configuration": true}}));
        editor.reply("workspace/configuration", json!([{"inlayHints": {"labels": false}}]));
        assert_eq!(hint_count(&mut editor), NO_LABELS);
        push(&mut editor, json!(null));
        editor.reply("workspace/configuration", json!([null]));
        assert_eq!(hint_count(&mut editor), LABELS);
    }

    #[test]
    fn a_late_answer_does_not_undo_a_change() {
        let mut editor = Editor::able_to(json!({"workspace": {"configuration": true}}));
        let first = editor.take_calls("workspace/configuration").remove(0);
        push(&mut editor, json!(null));
        editor.reply("workspace/configuration", json!([{"inlayHints": {"labels": false}}]));
        editor.server.receive(&json!({"jsonrpc": "2.0", "id": first["id"], "result": [{}]}).to_string());
        assert_eq!(hint_count(&mut editor), NO_LABELS);
    }

    #[test]
    fn a_wrong_value_leaves_the_others_in_force() {
        let mut editor = Editor::new();
        push(&mut editor, json!({"inlayHints": {"labels": "no", "edges": "all"}, "codeLens": 7}));
        assert_eq!(hint_count(&mut editor), LABELS_AND_ALL_EDGES);
    }
}
