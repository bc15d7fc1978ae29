//! What a block and its mirror share: an action, a place in the source, and a way to spell it.

use super::{Label, Program};
use crate::Action;
use janus_syntax::{SyntaxKind, TextRange};

#[derive(Debug)]
pub(crate) struct Step {
    pub action: Action,
    /// In the body as written.
    pub sense: Sense,
    pub range: TextRange,
    pub spelling: Spelling,
}

/// Which of a pair of actions that undo each other is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    Plain,
    /// `-=`, `/=`, `uncall`, `delocal`, `pop`.
    Reversed,
}

#[derive(Debug)]
pub(crate) enum Spelling {
    /// The source text, which is its own inverse.
    Verbatim,
    /// The source text, in whose inverse this token changes.
    Flipping(TextRange, SyntaxKind),
    /// The texts as written and inverted, of a block that stands for only a part of its source.
    Derived(Box<[String; 2]>),
}

impl Spelling {
    pub(crate) fn derived(written: impl Into<String>, inverted: impl Into<String>) -> Spelling {
        Spelling::Derived(Box::new([written.into(), inverted.into()]))
    }

    /// `local` before a declaration; reversed, `delocal`.
    pub(crate) fn local(declaration: &str, sense: Sense) -> Spelling {
        let (local, delocal) = (format!("local {declaration}"), format!("delocal {declaration}"));
        match sense {
            Sense::Plain => Spelling::derived(local, delocal),
            Sense::Reversed => Spelling::derived(delocal, local),
        }
    }
}

impl Program {
    #[inline]
    pub fn action(&self, label: Label) -> &Action {
        &self.steps[self[label].step].action
    }

    /// A block of an inverse procedure has the range of the text that it inverts.
    pub fn range(&self, label: Label) -> TextRange {
        self.steps[self[label].step].range
    }

    /// The block as the paper would print it, on one line.
    pub fn text(&self, label: Label) -> String {
        let Step { range, spelling, .. } = &self.steps[self[label].step];
        let text = match spelling {
            Spelling::Derived(texts) => {
                let [written, inverted] = &**texts;
                if self[label].inverse { inverted.clone() } else { written.clone() }
            }
            Spelling::Flipping(token, kind) if self[label].inverse => {
                let before = &self.source[TextRange::new(range.start(), token.start())];
                let after = &self.source[TextRange::new(token.end(), range.end())];
                format!("{before}{}{after}", kind.inverse().text())
            }
            Spelling::Flipping(..) | Spelling::Verbatim => self.source[*range].to_owned(),
        };
        if text.contains(['\n', '\r']) { text.split_whitespace().collect::<Vec<_>>().join(" ") } else { text }
    }
}
