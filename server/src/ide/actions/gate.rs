//! Looks at the result of an edit before it is offered: the text must keep its comments, its dialect and its
//! integer width, and gain no error except at a hole, which is a place that only the user can fill.

use crate::ide::{Document, apply};
use janus_analysis::{Analysis, Program, analyse_parsed};
use janus_syntax::{Code, Diagnostic, Edit, Fix, Options, Parse, SyntaxKind, TextRange, TextSize};
use janus_syntax::{clauses, keep_override, parse_after};
use janus_verifier::Contracts;
use rustc_hash::FxHashMap;

pub(in crate::ide) struct Gate<'a> {
    document: &'a Document,
}

impl<'a> Gate<'a> {
    pub(in crate::ide) fn new(document: &'a Document) -> Self {
        Gate { document }
    }

    /// The fix, if it also removes the diagnostic that it is for.
    pub(super) fn admit_fix(&self, fix: Fix, mended: &Diagnostic) -> Option<Fix> {
        let after = self.analyse_edited(&fix.edits)?;
        if self.new_error(&after, &fix.edits, Some(mended)).is_some()
            || !self.keeps_comments(&after, Some(mended))
            || !self.mends_clause(&after, mended)
        {
            return None;
        }
        let edited = &after.program.source;
        let kept = keep_override(self.document.text(), edited.clone())?;
        // The dialect of a broken text is a guess, which a fix must not write into it.
        if kept.matches("janus:").count() > edited.matches("janus:").count() {
            return None;
        }
        Some(self.fix_that_gives(fix, edited, &kept))
    }

    /// The refactoring, if the program still starts where it did.
    pub(super) fn admit_refactoring(&self, fix: Fix) -> Option<Fix> {
        let after = self.analyse_edited(&fix.edits)?;
        if self.new_error(&after, &fix.edits, None).is_some()
            || !self.keeps_comments(&after, None)
            || !self.keeps_contracts(&after)
            || entry_name(&after.program) != entry_name(self.document.program())
        {
            return None;
        }
        let edited = &after.program.source;
        let kept = keep_override(self.document.text(), edited.clone())?;
        Some(self.fix_that_gives(fix, edited, &kept))
    }

    /// Reads the edited text in the document's own dialect and width. Nothing if the edits overlap.
    fn analyse_edited(&self, edits: &[Edit]) -> Option<Analysis> {
        if edits.windows(2).any(|pair| pair[0].range.end() > pair[1].range.start()) {
            return None;
        }
        let (text, parse) = (self.document.text(), &self.document.analysis.parse);
        let edited = apply(text, edits);
        let options = Options { dialect: Some(parse.dialect), ints: Some(parse.ints) };
        Some(analyse_parsed(&edited, parse_after(Some((text, parse)), &edited, options)))
    }

    /// An error of `after` that the document has not, at the same place. `mended` must be gone, so it counts as
    /// new if it is still there, even as a warning.
    pub(in crate::ide) fn new_error<'b>(
        &self,
        after: &'b Analysis,
        edits: &[Edit],
        mended: Option<&Diagnostic>,
    ) -> Option<&'b Diagnostic> {
        let counts =
            |found: &Diagnostic| found.is_error() || mended.is_some_and(|own| own.code == found.code);
        let moves = Moves::of(edits);
        let mut allowed: Vec<(Code, TextRange)> = Vec::new();
        let mut unknown_from = None;
        for diagnostic in &self.document.analysis.diagnostics {
            let place = moves.new_place(diagnostic.range.start());
            if diagnostic.code == Code::TooManyDiagnostics {
                unknown_from = Some(place.start());
            } else if counts(diagnostic) && Some(diagnostic) != mended {
                allowed.push((diagnostic.code, place));
            }
        }
        allowed.extend(moves.holes(&after.parse));
        for diagnostic in after.diagnostics.iter().filter(|diagnostic| counts(diagnostic)) {
            let start = diagnostic.range.start();
            let is_same = |&(code, place): &(Code, TextRange)| {
                code == diagnostic.code && place.contains_inclusive(start)
            };
            if let Some(index) = allowed.iter().position(is_same) {
                allowed.remove(index);
            } else if unknown_from.is_none_or(|unknown| start < unknown) {
                return Some(diagnostic);
            }
        }
        None
    }

    /// Only a comment that `mended` says was meant as code may change.
    fn keeps_comments(&self, after: &Analysis, mended: Option<&Diagnostic>) -> bool {
        let is_meant_as_code = |comment: TextRange| {
            let is_about_code = |own: &Diagnostic| own.code == Code::Misleading || self.is_about_clause(own);
            mended.is_some_and(|own| comment.contains(own.range.start()) && is_about_code(own))
        };
        let mut missing: FxHashMap<&str, isize> = FxHashMap::default();
        for comment in comments(&self.document.analysis.parse).filter(|&comment| !is_meant_as_code(comment)) {
            for line in trimmed_lines(&self.document.text()[comment]) {
                *missing.entry(line).or_default() += 1;
            }
        }
        for line in comments(&after.parse).flat_map(|comment| trimmed_lines(&after.program.source[comment])) {
            *missing.entry(line).or_default() -= 1;
        }
        missing.values().all(|&count| count <= 0)
    }

    fn is_about_clause(&self, diagnostic: &Diagnostic) -> bool {
        self.document.contracts.warnings.contains(diagnostic)
    }

    /// True of any diagnostic that is not about a clause.
    fn mends_clause(&self, after: &Analysis, mended: &Diagnostic) -> bool {
        let is_same = |warning: &Diagnostic| {
            warning.message == mended.message && warning.range.start() == mended.range.start()
        };
        !self.is_about_clause(mended) || !Contracts::read(after).warnings.iter().any(is_same)
    }

    /// No clause has lost its place or a variable that it names.
    fn keeps_contracts(&self, after: &Analysis) -> bool {
        Contracts::read(after).warnings.len() <= self.document.contracts.warnings.len()
    }

    /// `fix` gives `edited`. Where the `// janus:` comment had to move, one wider edit takes its place.
    fn fix_that_gives(&self, fix: Fix, edited: &str, wanted: &str) -> Fix {
        if edited == wanted {
            return fix;
        }
        Fix { title: fix.title, edits: vec![differing_lines(self.document.text(), wanted)] }
    }
}

/// The leading statements of a core program have no name.
fn entry_name(program: &Program) -> Option<&str> {
    let entry = &program[program.entry(None).ok()?];
    Some(if entry.is_main_body { "" } else { &entry.name })
}

fn comments(parse: &Parse) -> impl Iterator<Item = TextRange> {
    let tokens = parse.tokens(parse.syntax().text_range());
    tokens.filter(|&(kind, _)| kind == SyntaxKind::Comment).map(|(_, range)| range)
}

/// A refactoring may change the indentation within a comment, and make a clause a plain comment or the reverse.
fn trimmed_lines(comment: &str) -> impl Iterator<Item = &str> {
    let former = clauses::former_clause(comment).map(|(_, statement)| statement);
    clauses::statement(comment).or(former).unwrap_or(comment).split(['\n', '\r']).map(str::trim)
}

/// The edit that replaces all but the lines with which both texts start and end.
fn differing_lines(old: &str, new: &str) -> Edit {
    let lines = |text| str::split_inclusive(text, '\n');
    let same_length = |(a, b): (&str, &str)| if a == b { Some(a.len()) } else { None };
    let start: usize = lines(old).zip(lines(new)).map_while(same_length).sum();
    let tail: usize = lines(&old[start..]).rev().zip(lines(&new[start..]).rev()).map_while(same_length).sum();
    let range = TextRange::new(TextSize::of(&old[..start]), TextSize::of(&old[..old.len() - tail]));
    Edit::replace(range, &new[start..new.len() - tail])
}

/// Each edit, with the range of its text in the edited document.
struct Moves<'a>(Vec<(&'a Edit, TextRange)>);

impl<'a> Moves<'a> {
    fn of(edits: &'a [Edit]) -> Self {
        let (mut old_end, mut new_end) = (TextSize::new(0), TextSize::new(0));
        let mut moves = Vec::with_capacity(edits.len());
        for edit in edits {
            let range = TextRange::at(new_end + (edit.range.start() - old_end), TextSize::of(&edit.text));
            (old_end, new_end) = (edit.range.end(), range.end());
            moves.push((edit, range));
        }
        Moves(moves)
    }

    /// Where an old offset is now: anywhere in the new text, if an edit touches it.
    fn new_place(&self, offset: TextSize) -> TextRange {
        let begun = self.0.partition_point(|(edit, _)| edit.range.start() <= offset);
        match self.0[..begun].last() {
            None => TextRange::empty(offset),
            Some((edit, new)) if offset <= edit.range.end() => *new,
            Some((edit, new)) => TextRange::empty(new.end() + (offset - edit.range.end())),
        }
    }

    /// The errors that the holes may cause: an array's missing size, and each missing expression.
    fn holes(&self, after: &Parse) -> Vec<(Code, TextRange)> {
        let mut errors = Vec::new();
        for &(edit, range) in &self.0 {
            if edit.text.contains("[]") {
                errors.push((Code::ArraySize, range));
            }
            for opening in missing_expressions(&edit.text) {
                let opening = opening + range.start();
                let rest = TextRange::new(opening.end(), after.syntax().text_range().end());
                let next_code = after.tokens(rest).find(|(kind, _)| !kind.is_trivia());
                let end = next_code.map_or(rest.end(), |(_, next)| next.start());
                errors.push((Code::Syntax, opening.cover_offset(end)));
            }
        }
        errors
    }
}

/// A fix writes a missing expression as the word before it, a space, and nothing: `until `, `from  loop`.
fn missing_expressions(text: &str) -> Vec<TextRange> {
    let mut openings = Vec::new();
    for word in ["from ", "until ", "fi ", "= "] {
        for (start, _) in text.match_indices(word) {
            if text[start + word.len()..].chars().next().is_none_or(char::is_whitespace) {
                openings.push(TextRange::at(TextSize::of(&text[..start]), TextSize::of(word)));
            }
        }
    }
    openings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::actions::testing::{check_action, titles};
    use expect_test::expect;

    /// The text after a made-up fix of its first error, if the gate lets that through.
    fn through_gate(text: &str, old: &str, new: &str) -> Option<String> {
        let document = Document::new(text);
        let range = TextRange::at(TextSize::of(&text[..text.find(old).unwrap()]), TextSize::of(old));
        let fix = Fix { title: String::new(), edits: vec![Edit::replace(range, new)] };
        let error = document.analysis.diagnostics.iter().find(|found| found.is_error()).unwrap();
        let admitted = Gate::new(&document).admit_fix(fix, error)?;
        Some(apply(text, &admitted.edits))
    }

    #[test]
    fn a_fix_must_remove_its_error_and_add_none() {
        let text = "x = x + 1\ny += y";
        assert_eq!(through_gate(text, "= x +", "+=").as_deref(), Some("x += 1\ny += y"));
        assert_eq!(through_gate(text, "=", ":="), None);
        assert_eq!(through_gate(text, "=", "+="), None);
        assert_eq!(through_gate(text, "= x + 1\ny += y", "+= 1\ny += 1 +"), None);
    }

    #[test]
    fn an_error_of_the_same_kind_elsewhere_is_new() {
        assert_eq!(through_gate("x += x\ny += 1", "x\ny += 1", "1\ny += y"), None);
    }

    #[test]
    fn a_fix_must_keep_the_comments() {
        assert_eq!(through_gate("x = x /* old */ + 1", "= x /* old */ +", "+="), None);
        assert!(through_gate("x = x /* old */ + 1", "= x /* old */ +", "+= /* old */").is_some());
    }

    #[test]
    fn a_statement_that_was_taken_for_a_comment_may_become_code() {
        assert_eq!(titles("x y\nprocedure main\n    x += 1; y $0+= x\n").len(), 2);
    }

    #[test]
    fn a_hole_is_the_only_error_that_a_fix_may_leave() {
        let text = "from i = 0 do\n    i += 1\nx += 1";
        assert!(through_gate(text, "1", "1\nuntil ").is_some());
        assert_eq!(through_gate(text, "1", "1\nuntil ("), None);
        assert_eq!(through_gate(text, "1", "i\nuntil "), None);
    }

    #[test]
    fn a_fix_keeps_the_width_and_the_dialect() {
        let text = format!("x = 1\n{}// janus: ints=8\ny += 1\n", "skip\n".repeat(8));
        let fixed = through_gate(&text, "= 1", "+= 1\nskip\nskip").unwrap();
        assert!(fixed.starts_with("// janus: ints=8\nx += 1\n"), "{fixed}");
        // Without its global, this classic text would be taken for core.
        assert_eq!(through_gate("x[0]\nprocedure p skip", "x[0]", ""), None);
        assert!(through_gate("x[0]\nprocedure p skip", "0", "1").is_some());
    }

    #[test]
    fn errors_past_the_limit_are_not_taken_for_new() {
        let text = format!("x $0−= 1\n{}", "y += y\n".repeat(1_100));
        assert_eq!(titles(&text), ["Replace with `-=`"]);
    }

    #[test]
    fn the_fixes_that_come_with_diagnostics_pass() {
        check_action("x $0= x - 1", "Write", expect!["x -= 1"]);
        check_action("x $0−= 1", "Replace", expect!["x -= 1"]);
        check_action(
            "total procedure main $0totl += 1",
            "Replace",
            expect!["total procedure main total += 1"],
        );
        check_action(
            "procedure p(int x) x += $01 || 2 && 3",
            "Add parentheses",
            expect!["procedure p(int x) x += (1 || 2) && 3"],
        );
        check_action(
            "procedure p(int x) iterate int i = 0 to 3\n  local int $0t\n  t += x\nend",
            "Add the",
            expect![[r#"
                procedure p(int x) iterate int i = 0 to 3
                  local int t
                  t += x
                  delocal int t =␣
                end‹syntax›"#]],
        );
    }

    #[test]
    fn the_holes_of_the_parser_pass() {
        check_action(
            "$0from i = 0 do\n    i += 1\n",
            "Add the missing",
            expect![[r#"
            from i = 0 do
                i += 1
            until␣
            ‹syntax›"#]],
        );
        check_action(
            "$0while i < 3:\n    i += 1\nx += i\n",
            "",
            expect![[r#"
            from  loop
                i += 1
            until i >= 3
            x += i
            ‹syntax›"#]],
        );
        check_action(
            "$0if x = 0 then\n    x += 1\ny += 1\n",
            "Add the missing",
            expect![[r#"
            if x = 0 then
                x += 1
            fi␣
            y += 1
            ‹syntax›"#]],
        );
    }

    #[test]
    fn a_near_name_of_another_type_is_not_offered() {
        assert_eq!(titles("procedure main() stack total $0totl += 1"), ["Declare `int totl`"]);
    }
}
