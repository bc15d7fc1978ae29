//! The `// janus:` comment, which overrides a file's dialect and the width of its `int`.

use crate::lines::{line_breaks, line_ending};
use crate::{Code, Diagnostic, Dialect, Options, SyntaxKind, Width, lexer, limits, recognise};
use std::ops::Range;

/// A comment has effect in this many lines at the top, and anywhere before the first code.
const TOP_LINES: usize = 10;
/// No comment after this many tokens has effect.
const TOP_TOKENS: usize = 50_000;
const MARKER: &str = "janus:";

struct Comment<'a> {
    span: Range<usize>,
    text: &'a str,
    has_effect: bool,
}

/// What the file's comments set, and warnings about those that are wrong or stand too low.
pub(crate) fn read(text: &str) -> (Options, Vec<Diagnostic>) {
    let mut options = Options::default();
    let mut warnings = Vec::new();
    for comment in comments(text) {
        let problem = if comment.has_effect {
            apply(comment.text, &mut options).err()
        } else if apply(comment.text, &mut Options::default()).is_ok() {
            Some(format!(
                "this override has no effect below line {TOP_LINES}; move it to the top of the file, or remove it"
            ))
        } else {
            None
        };
        if let Some(message) = problem
            && warnings.len() < limits::DIAGNOSTICS
        {
            warnings.push(Diagnostic::new(Code::InvalidOverride, lexer::range(comment.span), message));
        }
    }
    (options, warnings)
}

/// `rewritten`, changed if need be so that it has the dialect and the integer width of `original`.
///
/// An override comment that lost its effect goes to the top, and one that gained an effect goes to the end.
/// If the new text would be recognised as another dialect, it gets a comment that names the old one.
/// Gives nothing where none of that helps.
pub fn keep_override(original: &str, rewritten: String) -> Option<String> {
    let (options, _) = read(original);
    let wanted = language(original);
    let mut text = rewritten;
    if read(&text).0 != options {
        text = restore_comments(original, &text, None);
    }
    if language(&text) == wanted {
        return Some(text);
    }
    let (dialect, _) = wanted;
    text = restore_comments(original, &text, Some(dialect));
    if language(&text) == wanted { Some(text) } else { None }
}

fn language(text: &str) -> (Dialect, Width) {
    let (options, _) = read(text);
    let dialect = options.dialect.unwrap_or_else(|| recognise::guess(text));
    (dialect, options.ints.unwrap_or(dialect.default_ints()))
}

/// Starts `rewritten` with the comments that have effect in `original`, and leaves no other one with an effect.
fn restore_comments(original: &str, rewritten: &str, added_dialect: Option<Dialect>) -> String {
    let newline = line_ending(rewritten);
    let body = rewritten.trim_start_matches('\u{feff}');
    let mut text = rewritten[..rewritten.len() - body.len()].to_owned();
    if let Some(dialect) = added_dialect {
        text += &format!("// {MARKER} dialect={dialect}{newline}");
    }
    let mut moved_up = Vec::new();
    for comment in comments(original) {
        if comment.has_effect {
            text += comment.text;
            text += newline;
            moved_up.push(comment.text);
        }
    }

    let mut moved_down = Vec::new();
    let mut copied = 0;
    for comment in comments(body) {
        if let Some(index) = moved_up.iter().position(|&moved| moved == comment.text) {
            moved_up.swap_remove(index);
        } else {
            moved_down.push(comment.text);
        }
        let removed = with_own_space(body, comment.span);
        text += &body[copied..removed.start.max(copied)];
        if !text.is_empty() && !text.ends_with(char::is_whitespace) && starts_with_code(&body[removed.end..])
        {
            text.push(' ');
        }
        copied = removed.end;
    }
    text += &body[copied..];

    if !moved_down.is_empty() {
        text.truncate(text.trim_end().len());
        let missing_lines = TOP_LINES.saturating_sub(line_breaks(&text));
        text += &newline.repeat(missing_lines.max(2));
        text += &moved_down.join(newline);
        text += newline;
    }
    text
}

fn starts_with_code(text: &str) -> bool {
    text.starts_with(|character: char| !character.is_whitespace())
}

/// A comment with the space that sets it apart, or its whole line if it is alone there.
fn with_own_space(text: &str, comment: Range<usize>) -> Range<usize> {
    let before = text[..comment.start].trim_end_matches([' ', '\t']);
    let after = text[comment.end..].trim_start_matches([' ', '\t']);
    if !before.is_empty() && !before.ends_with(['\n', '\r']) {
        return before.len()..comment.end;
    }
    match after.strip_prefix("\r\n").or(after.strip_prefix(['\n', '\r'])) {
        Some(next_lines) => before.len()..text.len() - next_lines.len(),
        None => comment.start..text.len() - after.len(),
    }
}

fn comments(text: &str) -> Vec<Comment<'_>> {
    let mut found = Vec::new();
    let Some(last_marker) = last_marker(text) else { return found };
    let mut line = 0;
    let mut seen_code = false;
    for (index, (kind, span)) in lexer::scan(text, Dialect::Classic).enumerate() {
        if span.start > last_marker {
            break;
        }
        let spelling = &text[span.clone()];
        seen_code |= !kind.is_trivia();
        if kind == SyntaxKind::Comment && settings(spelling).is_some() {
            let has_effect = index < TOP_TOKENS && (line < TOP_LINES || !seen_code);
            found.push(Comment { span, text: spelling.trim_end(), has_effect });
        }
        if line < TOP_LINES {
            line += line_breaks(spelling);
        }
    }
    found
}

/// Where `janus:` last occurs. Most files lack it, and this spares them a pass of the lexer.
fn last_marker(text: &str) -> Option<usize> {
    text.rmatch_indices(':').map(|(colon, _)| colon).find(|&colon| {
        let start = (colon + 1).saturating_sub(MARKER.len());
        text.as_bytes()[start..=colon].eq_ignore_ascii_case(MARKER.as_bytes())
    })
}

/// What follows `janus:` in an override comment. Prose such as "Janus: a reversible language" is none.
pub(crate) fn settings(comment: &str) -> Option<&str> {
    let inside = comment.trim_start_matches(['/', '*', ';']).trim_end_matches(['/', '*']).trim_start();
    let (word, settings) = inside.split_at_checked(MARKER.len())?;
    let (first_key, _) = settings.split_once('=')?;
    if word.eq_ignore_ascii_case(MARKER) && first_key.split_whitespace().count() == 1 {
        Some(settings)
    } else {
        None
    }
}

/// Applies a comment's settings, up to the first that is wrong.
fn apply(comment: &str, options: &mut Options) -> Result<(), String> {
    let is_separator = |character: char| character.is_whitespace() || matches!(character, '=' | ',');
    let mut words = settings(comment).unwrap_or_default().split(is_separator).filter(|word| !word.is_empty());
    while let Some(key) = words.next() {
        let value = words.next().unwrap_or_default();
        match key.to_ascii_lowercase().as_str() {
            "dialect" => options.dialect = Some(value.parse()?),
            "ints" => options.ints = Some(value.parse()?),
            _ => return Err(format!("`{key}` is not a setting; use `dialect=` or `ints=`")),
        }
    }
    Ok(())
}
