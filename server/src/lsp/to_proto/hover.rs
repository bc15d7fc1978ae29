//! Hovers, in Markdown or as plain text.

use super::View;
use crate::ide::hover::Section;
use janus_syntax::TextRange;
use tower_lsp::lsp_types::{self as lsp, MarkupKind};

const DIVIDER: &str = "---";

impl View<'_> {
    pub(crate) fn hover(self, range: TextRange, sections: Vec<Section>) -> lsp::Hover {
        let kind = self.abilities.hover_format.clone();
        let write = match kind {
            MarkupKind::PlainText => plain_text,
            MarkupKind::Markdown => markdown,
        };
        let value = sections.into_iter().map(write).collect::<Vec<_>>().join("\n\n");
        let contents = lsp::HoverContents::Markup(lsp::MarkupContent { kind, value });
        lsp::Hover { contents, range: Some(self.range(range)) }
    }
}

fn plain_text(section: Section) -> String {
    match section {
        Section::Code(text) | Section::Text(text) => text,
        Section::Divider => DIVIDER.to_owned(),
    }
}

fn markdown(section: Section) -> String {
    match section {
        Section::Code(code) => {
            // A fence must be longer than any run of backticks inside it.
            let longest_run = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest_run.max(2) + 1);
            format!("{fence}janus\n{code}\n{fence}")
        }
        Section::Text(text) => escape_markdown(&text),
        Section::Divider => DIVIDER.to_owned(),
    }
}

/// A comment is shown as it is written: it can make no link, image or markup.
fn escape_markdown(text: &str) -> String {
    let mut escaped = String::new();
    let mut before = '\n';
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let is_markup = match character {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '~' | '|' => true,
            '_' => {
                !(before.is_alphanumeric() && characters.peek().is_some_and(|after| after.is_alphanumeric()))
            }
            '#' | '-' | '+' | '=' => before == '\n',
            _ => false,
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(character);
        before = character;
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_makes_no_markup() {
        let text = Section::Text("# ![x](y) <b> _a_ snake_case - 1".to_owned());
        assert_eq!(markdown(text), r"\# !\[x\](y) \<b\> \_a\_ snake_case - 1");
        assert_eq!(markdown(Section::Code("// ```".to_owned())), "````janus\n// ```\n````");
    }
}
