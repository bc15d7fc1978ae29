//! Formatting as the smallest edits, so that the editor's cursors, breakpoints and folds stay where they are.

use super::{Document, apply};
use janus_syntax::lay_out_clause;
use janus_syntax::{Code, Dialect, Edit, Options, SyntaxKind, TextRange, TextSize, keep_override, lay_out};
use janus_verifier::{ClauseKind, ClauseText};

const LINE_BREAKS: [char; 2] = ['\n', '\r'];

/// A text with a syntax error is left alone. `indent` is one level of indentation.
pub(crate) fn whole_text(document: &Document, indent: &str) -> Vec<Edit> {
    if document.analysis.parse.has_errors() {
        return Vec::new();
    }
    edits_to(document, lay_out(&document.analysis.parse, indent))
}

/// Formats the lines that `selected` touches, unless one of them has a syntax error.
pub(crate) fn selection(document: &Document, selected: TextRange, indent: &str) -> Vec<Edit> {
    let mut last_line = document.line_at(selected.end());
    // A selection of whole lines ends at the start of the next one.
    if !selected.is_empty() && last_line.start() == selected.end() {
        last_line = document.line_at(selected.end() - TextSize::new(1));
    }
    let lines = document.line_at(selected.start()).cover(last_line);
    if has_misread_code(document, lines) {
        return Vec::new();
    }
    let mut edits = differences(document.text(), &lay_out(&document.analysis.parse, indent));
    edits.retain(|edit| lines.contains_range(edit.range));
    edits_to(document, apply(document.text(), &edits))
}

/// Formats the line above `cursor`, where Enter has just been pressed. The user is still writing, so no line
/// is split or joined, and a line with a syntax error is only indented.
pub(crate) fn finished_line(document: &Document, cursor: TextSize, indent: &str) -> Vec<Edit> {
    let above = document.line_number(cursor).checked_sub(1);
    let Some(line) = above.and_then(|above| document.lines.line(above)) else { return Vec::new() };
    let text = document.text();
    let first_character = line.end() - TextSize::of(text[line].trim_start());
    let first_token = document.token_before(line.end().min(first_character + TextSize::new(1)));
    if let Some(clause) = document.clause_at(line.end())
        && clause.comment.start() == first_character
    {
        return finished_clause(document, clause, line);
    }
    // Where a comment belongs depends on the code that is still to come.
    if first_token.is_none_or(|token| token.kind().is_trivia()) {
        return Vec::new();
    }

    let program = document.program();
    let start = program.procedure_at(line.start()).map_or(TextSize::new(0), |id| program[id].range.start());
    let written = &text[TextRange::new(start, line.end())];
    let formatted = lay_out_by_keywords(written, program.dialect, indent);
    let is_misread = has_misread_code(document, line);
    let mut edits = Vec::new();
    for Gap { range, wanted } in gaps(written, &formatted) {
        let Some(part) = (range + start).intersect(line) else { continue };
        let has_break = wanted.contains(LINE_BREAKS);
        if part.start() == line.start() {
            if has_break || range.start() == TextSize::new(0) {
                let indentation = split_last_line(wanted).1.trim_start_matches(LINE_BREAKS);
                edits.extend(smallest_edit(text, part, indentation));
            }
        } else if part.end() == line.end() && !is_misread {
            edits.extend(smallest_edit(text, part, ""));
        } else if !has_break && !is_misread && !is_before_comment(document, part) {
            edits.extend(smallest_edit(text, part, wanted));
        }
    }
    edits
}

/// A `requires` or an `ensures` is typed before its procedure, where the editor still indents the body above.
fn finished_clause(document: &Document, clause: &ClauseText, line: TextRange) -> Vec<Edit> {
    let text = document.text();
    let Some(formatted) = lay_out_clause(&text[clause.comment], document.program().dialect) else {
        return Vec::new();
    };
    let replaced = if clause.kind == Some(ClauseKind::Invariant) { clause.comment } else { line };
    let edits = differences(&text[replaced], &formatted).into_iter();
    edits.map(|edit| Edit::replace(edit.range + replaced.start(), edit.text)).collect()
}

/// The user may be lining the comment up with others that are still to come.
fn is_before_comment(document: &Document, space: TextRange) -> bool {
    !space.is_empty() && document.token_at(space.end()).is_some_and(|next| next.kind() == SyntaxKind::Comment)
}

/// The parser guesses from indentation where an unclosed statement ends. Here the indentation is what is to
/// be mended, and the statement is open because its end has not been typed yet.
fn lay_out_by_keywords(text: &str, dialect: Dialect, indent: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let lines: Vec<&str> = text.split(LINE_BREAKS).map(str::trim_start).collect();
    let options = Options { dialect: Some(dialect), ints: None };
    lay_out(&janus_syntax::parse(&lines.join("\n"), options), indent)
}

/// A statement that is not closed yet is no obstacle: the parser has still understood its lines.
fn has_misread_code(document: &Document, within: TextRange) -> bool {
    let errors = document.analysis.parse.errors.iter().filter(|error| error.is_error());
    errors.filter(|error| error.code != Code::Unclosed).any(|error| error.range.intersect(within).is_some())
}

fn edits_to(document: &Document, formatted: String) -> Vec<Edit> {
    match keep_override(document.text(), formatted) {
        Some(formatted) => differences(document.text(), &formatted),
        None => Vec::new(),
    }
}

fn differences(old: &str, new: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    for Gap { range, wanted } in gaps(old, new) {
        let found = &old[range];
        if found.contains(LINE_BREAKS) && wanted.contains(LINE_BREAKS) {
            // One edit across the line break would make an editor drop the marks of the line after it.
            let (found_above, _) = split_last_line(found);
            let (wanted_above, wanted_last) = split_last_line(wanted);
            let above = TextRange::at(range.start(), TextSize::of(found_above));
            edits.extend(smallest_edit(old, above, wanted_above));
            edits.extend(smallest_edit(old, TextRange::new(above.end(), range.end()), wanted_last));
        } else {
            edits.extend(smallest_edit(old, range, wanted));
        }
    }
    edits
}

/// Splits before the last line break.
fn split_last_line(text: &str) -> (&str, &str) {
    let Some(at) = text.rfind(LINE_BREAKS) else { return ("", text) };
    let is_pair = text[..=at].ends_with("\r\n");
    text.split_at(if is_pair { at - 1 } else { at })
}

/// The white space between two characters of the old text, which may be none, and what the new text has there.
struct Gap<'a> {
    range: TextRange,
    wanted: &'a str,
}

/// The texts have the same visible characters, unless a `// janus:` comment has moved;
/// then all that lies between its two places counts as one gap.
fn gaps<'a>(old: &str, new: &'a str) -> Vec<Gap<'a>> {
    let mut gaps = Vec::new();
    let mut note = |start: usize, end: usize, wanted: &'a str| {
        if start < end || !wanted.is_empty() {
            gaps.push(Gap { range: TextRange::new((start as u32).into(), (end as u32).into()), wanted });
        }
    };
    let (mut old_start, mut new_start) = (0, 0);
    let mut in_step = |old_at: usize, new_at: usize, length: usize| {
        note(old_start, old_at, &new[new_start..new_at]);
        (old_start, new_start) = (old_at + length, new_at + length);
    };

    let (old_count, new_count) = (visible(old).count(), visible(new).count());
    let same_start = visible(old).zip(visible(new)).take_while(|(a, b)| a.1 == b.1).count();
    let from_end = visible(old).rev().zip(visible(new).rev()).take(old_count.min(new_count) - same_start);
    let same_end = from_end.take_while(|(a, b)| a.1 == b.1).count();
    let leading = visible(old).zip(visible(new)).take(same_start);
    let trailing = visible(old).skip(old_count - same_end).zip(visible(new).skip(new_count - same_end));
    for ((old_at, character), (new_at, _)) in leading.chain(trailing) {
        in_step(old_at, new_at, character.len_utf8());
    }
    in_step(old.len(), new.len(), 0);
    gaps
}

fn visible(text: &str) -> impl DoubleEndedIterator<Item = (usize, char)> {
    text.char_indices().filter(|&(_, character)| !is_space(character))
}

/// What the lexer skips.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

/// Puts `wanted` in the place of `range`, but leaves what the two start and end with.
fn smallest_edit(old: &str, range: TextRange, wanted: &str) -> Option<Edit> {
    let found = &old[range];
    if found == wanted {
        return None;
    }
    let mut start = common_bytes(found.chars(), wanted.chars());
    // The protocol has no position inside a CRLF.
    if found[..start].ends_with('\r') {
        start -= 1;
    }
    let (found, wanted) = (&found[start..], &wanted[start..]);
    let mut end = common_bytes(found.chars().rev(), wanted.chars().rev());
    let splits_pair = |text: &str| text[..text.len() - end].ends_with('\r') && end > 0;
    if (splits_pair(found) || splits_pair(wanted)) && found[found.len() - end..].starts_with('\n') {
        end -= 1;
    }
    let range =
        TextRange::at(range.start() + TextSize::new(start as u32), TextSize::of(&found[..found.len() - end]));
    Some(Edit::replace(range, &wanted[..wanted.len() - end]))
}

fn common_bytes(first: impl Iterator<Item = char>, second: impl Iterator<Item = char>) -> usize {
    first.zip(second).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::{drawn, with_selection};
    use expect_test::expect;

    const SPACES: &str = "    ";

    #[test]
    fn only_the_white_space_that_is_wrong_is_edited() {
        let text = "if x then  \n  y+=1\n\n\n\n      skip\nfi  x\n";
        let edits = whole_text(&Document::new(text), SPACES);
        let marks = edits.into_iter().map(|edit| (edit.range, format!("→{}", edit.text)));
        expect![[r#"
            if·x·then‹··→›
            ··‹→··›y‹→·›+=‹→·›1
            ‹

            →›
            ····‹··→›skip
            fi·‹·→›x
        "#]]
        .assert_eq(&drawn(text, marks).replace(' ', "·"));
    }

    #[test]
    fn the_edits_give_what_the_command_line_gives() {
        for text in [
            "\u{feff}x+=1 // é  \r\n\r\n\r\n\r\nif x then skip\nfi\u{a0}x\r",
            "procedure p(int a,int b)a+=b/* two\n  lines */procedure main() print(\"a  b\")",
            "if a then skip else skip fi a\nif a then skip else skip fi a\n// janus: ints=8\nx += 1",
            " \n",
        ] {
            let document = Document::new(text);
            let formatted = apply(text, &whole_text(&document, SPACES));
            assert_eq!(Document::new(&formatted).program().ints, document.program().ints);
            assert_eq!(Some(formatted), janus_syntax::format(&document.analysis.parse));
        }
    }

    #[test]
    fn two_signs_are_not_joined() {
        assert_eq!(whole_text(&Document::new("y += - -x\n"), SPACES), []);
    }

    #[test]
    fn the_editors_indentation_is_used() {
        let text = "if x then skip fi x\n";
        assert_eq!(apply(text, &whole_text(&Document::new(text), "\t")), "if x then\n\tskip\nfi x\n");
    }

    #[test]
    fn a_selection_is_formatted_even_if_there_is_an_error_elsewhere() {
        let (document, selected) = with_selection("a+=1\nif a then\n$0b+=1 c+=1\n$0d+=1\nfi a\ne += )");
        let formatted = apply(document.text(), &selection(&document, selected, SPACES));
        assert_eq!(formatted, "a+=1\nif a then\n    b += 1\n    c += 1\nd+=1\nfi a\ne += )");
        assert_eq!(selection(&document, document.whole(), SPACES), []);
    }

    #[test]
    fn a_formatted_selection_keeps_the_override() {
        let text = "$0if a then skip else skip fi a\nif a then skip else skip fi a$0\n// janus: ints=8\n";
        let (document, selected) = with_selection(text);
        let formatted = apply(document.text(), &selection(&document, selected, SPACES));
        assert!(formatted.starts_with("// janus: ints=8\nif a then\n"), "{formatted}");
    }

    /// Types the lines with no indentation, and presses Enter after each.
    fn typed(lines: &str, newline: &str) -> String {
        let mut text = String::new();
        for line in lines.lines() {
            text = format!("{text}{line}{newline}");
            text = apply(&text, &finished_line(&Document::new(&text), TextSize::of(&text), SPACES));
        }
        text
    }

    #[test]
    fn each_line_is_formatted_as_it_is_finished() {
        let lines = "\
            // Counts.\nprocedure count( int n,int i )  \nfrom i=0 loop\n  // Up.\nif i%2=0 then\nn+=i//even\nelse\n\
            local int t=i\ndelocal int t=i\nfi i%2=0\ni+=1\nuntil i=9\n\nprocedure main()\nint a[2]\n\
            iterate int i=0 to 1\nif i then a[i]+=1 fi i\nend";
        expect![[r#"
            // Counts.
            procedure count(int n, int i)
                from i = 0 loop
              // Up.
                    if i % 2 = 0 then
                        n += i //even
                    else
                        local int t = i
                        delocal int t = i
                    fi i % 2 = 0
                    i += 1
                until i = 9

            procedure main()
                int a[2]
                iterate int i = 0 to 1
                    if i then a[i] += 1 fi i
                end
        "#]]
        .assert_eq(&typed(lines, "\n"));
        assert_eq!(typed(lines, "\r\n"), typed(lines, "\n").replace('\n', "\r\n"));
    }

    #[test]
    fn a_comment_that_the_user_lined_up_stays_there() {
        assert_eq!(
            typed("x += 1    // One.\ny+=100  // Two.", "\n"),
            "x += 1    // One.\ny += 100  // Two.\n"
        );
    }

    #[test]
    fn a_line_with_an_error_is_only_indented() {
        assert_eq!(typed("if x then\ny  = = 1", "\n"), "if x then\n    y  = = 1\n");
    }
}
