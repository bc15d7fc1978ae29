//! The user's settings.

use super::{Backend, lenient};
use crate::ide::hints::{self, Edges};
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::lsp_types::ConfigurationItem;

const SECTION: &str = "janus";

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub hints: hints::Wanted,
    pub runs_in_background: bool,
    pub shows_lenses: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { hints: hints::Wanted::default(), runs_in_background: true, shows_lenses: true }
    }
}

/// The settings as a client writes them.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Given {
    inlay_hints: GivenHints,
    background_run: Switch,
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

impl Settings {
    pub(super) fn with(self, given: Given) -> Settings {
        Settings {
            hints: hints::Wanted {
                labels: given.inlay_hints.labels.unwrap_or(self.hints.labels),
                edges: given.inlay_hints.edges.unwrap_or(self.hints.edges),
            },
            runs_in_background: given.background_run.enable.unwrap_or(self.runs_in_background),
            shows_lenses: given.code_lens.enable.unwrap_or(self.shows_lenses),
        }
    }
}

impl Backend {
    pub(super) fn settings(&self) -> Settings {
        self.state().settings
    }

    pub(super) fn pull_settings(&self) {
        if !self.abilities().gives_settings {
            return;
        }
        let backend = self.clone();
        self.scheduler.spawn(async move {
            let section = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
            let Ok(sections) = backend.client.configuration(vec![section]).await else { return };
            backend.configure(sections.first().map(Given::read).unwrap_or_default());
        });
    }

    /// Applies settings to what the client already shows.
    pub(super) fn configure(&self, given: Given) {
        let old = self.settings();
        let new = old.with(given);
        self.state().settings = new;
        if new.runs_in_background != old.runs_in_background {
            let open = self.state().documents.uris();
            for uri in open {
                self.diagnose(&uri);
            }
        }
        if self.abilities().refreshes_hints && new.hints != old.hints {
            let client = self.client.clone();
            self.scheduler.spawn(async move { client.inlay_hint_refresh().await });
        }
        if self.abilities().refreshes_lenses && new.shows_lenses != old.shows_lenses {
            let client = self.client.clone();
            self.scheduler.spawn(async move { client.code_lens_refresh().await });
        }
    }
}
