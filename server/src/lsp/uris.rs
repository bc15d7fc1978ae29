//! Giving each document's address back as the client wrote it.
//!
//! tower-lsp parses every URI, which refuses some and respells others: Neovim's `file://` for a nameless buffer
//! becomes `file:///`. A client finds a document by comparing texts, so it would drop our diagnostics.
//! Such a URI gets a stand-in on the way in, and its own spelling again on the way out.

use super::messages;
use serde_json::Value;
use std::collections::HashMap;
use tower_lsp::lsp_types::Url;

/// Starts a stand-in's fragment. The rest of the URI is kept, so that the host still finds the file.
const MARK: &str = "janus-spelling-";

#[derive(Default)]
pub(super) struct Spellings {
    /// By the client's own text.
    stand_ins: HashMap<String, String>,
}

impl Spellings {
    /// Puts stand-ins for the members called `uri` that parsing would change.
    pub(super) fn protect(&mut self, json: &mut Value) {
        match json {
            Value::Object(members) => {
                for (name, member) in members {
                    match member {
                        Value::String(uri) if name == "uri" => self.protect_uri(uri),
                        _ => self.protect(member),
                    }
                }
            }
            Value::Array(items) => {
                for item in items {
                    self.protect(item);
                }
            }
            Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => {}
        }
    }

    fn protect_uri(&mut self, uri: &mut String) {
        let parsed = Url::parse(uri).ok();
        if parsed.as_ref().is_some_and(|parsed| parsed.as_str() == uri) {
            return;
        }
        let number = self.stand_ins.len();
        let stand_in = self.stand_ins.entry(uri.clone()).or_insert_with(|| {
            let address = parsed.as_ref().and_then(|parsed| parsed.as_str().split('#').next());
            // The last dash keeps one stand-in from being the start of another.
            format!("{}#{MARK}{number}-", address.unwrap_or("untitled:unknown"))
        });
        uri.clone_from(stand_in);
    }

    /// Works on the text of a message, since the largest ones are never a tree.
    pub(super) fn restore(&self, mut message: String) -> String {
        if self.stand_ins.is_empty() || !message.contains(MARK) {
            return message;
        }
        for (original, stand_in) in &self.stand_ins {
            message = message.replace(&as_in_json(stand_in), &as_in_json(original));
        }
        message
    }
}

/// A text as it stands between the quotes of a JSON string.
fn as_in_json(text: &str) -> String {
    let quoted = messages::text(&text);
    quoted[1..quoted.len() - 1].to_owned()
}

#[cfg(test)]
mod tests {
    use crate::lsp::editor::{Editor, at};
    use serde_json::json;

    #[test]
    fn a_document_keeps_its_address_however_odd() {
        let mut editor = Editor::new();
        for uri in [
            "file://",
            "file:///",
            "file://localhost/a.ja",
            "file:///mes données/../a b.ja#1",
            "FILE:///C:\\a.ja",
            "Untitled \"1\"",
            "",
        ] {
            editor.uri = uri;
            editor.open("x += x");
            assert_eq!(editor.take_calls("textDocument/publishDiagnostics")[0]["params"]["uri"], uri);
            assert_eq!(editor.ask("textDocument/definition", json!({"position": at(0, 5)}))["uri"], uri);
            let renamed = editor.ask("textDocument/rename", json!({"position": at(0, 0), "newName": "y"}));
            assert!(renamed["changes"][uri].is_array(), "{renamed}");
        }
    }
}
