//! Checks the pages under `fixtures/`, whose programs have their diagnostics drawn under them.
//!
//! To add a case, write a `janus` block with just the program, and run
//! `UPDATE_EXPECT=1 cargo test -p janus-analysis --test fixtures`. Then read what was drawn:
//!
//! ```text
//! x = x + 1
//!   ^ error[plain-assignment]: …      a diagnostic; a `note:` is one of its related places
//!   │ fix: Write it with `+=`         a quick fix,
//!   │ - x = x + 1                     the lines that it changes,
//!   │ + x += 1
//!   │ then error[syntax]: …           and each error that is new afterwards, as at a hole
//! ```
//!
//! After `janus`, the fence may have `dialect=NAME` as on the command line, and `ignore=CODE` for a diagnostic
//! that is beside the point. `FIXTURE=part-of-a-path` checks only some pages.

use expect_test::expect_file;
use janus_analysis::analyse;
use janus_syntax::{Columns, Diagnostic, Fix, Lines, Options, TextRange};
use std::ops::Range;
use std::path::{Path, PathBuf};

#[test]
#[expect(clippy::disallowed_methods, reason = "the pages are files")]
fn the_pages_show_what_the_analysis_says() {
    let wanted = std::env::var("FIXTURE").unwrap_or_default();
    let mut pages = pages_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures"));
    pages.retain(|path| path.to_string_lossy().contains(&wanted));
    assert!(!pages.is_empty(), "no page's path has `{wanted}`");
    let mut outdated = Vec::new();
    for path in pages {
        let page = std::fs::read_to_string(&path).unwrap();
        if std::panic::catch_unwind(|| expect_file![&path].assert_eq(&redraw_page(&page))).is_err() {
            outdated.push(path);
        }
    }
    assert!(outdated.is_empty(), "these pages differ: {outdated:#?}");
}

fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let mut pages = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            pages.extend(pages_in(&path));
        } else if path.extension().is_some_and(|extension| extension == "md") {
            pages.push(path);
        }
    }
    pages.sort();
    pages
}

fn redraw_page(page: &str) -> String {
    assert!(page.contains("```janus"), "the page has no program");
    let mut redrawn = String::new();
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        redrawn += &format!("{line}\n");
        let Some(settings) = line.strip_prefix("```janus") else { continue };
        let mut program = String::new();
        for line in lines.by_ref().take_while(|&line| line != "```") {
            if !is_drawn(line) {
                program += &format!("{line}\n");
            }
        }
        redrawn += &Case::new(&program, settings).draw();
        redrawn += "```\n";
    }
    redrawn
}

fn is_drawn(line: &str) -> bool {
    let line = line.trim_start();
    let label = line.trim_start_matches('^');
    line.starts_with('│')
        || line.starts_with('^')
            && [" error[", " warning[", " note: "].iter().any(|kind| label.starts_with(kind))
}

struct Case<'a> {
    program: &'a str,
    lines: Lines,
    options: Options,
    ignored: Vec<&'a str>,
}

impl<'a> Case<'a> {
    fn new(program: &'a str, settings: &'a str) -> Self {
        let mut case =
            Case { program, lines: Lines::new(program), options: Options::default(), ignored: Vec::new() };
        for setting in settings.split_whitespace() {
            match setting.split_once('=') {
                Some(("dialect", name)) => case.options.dialect = Some(name.parse().unwrap()),
                Some(("ignore", code)) => case.ignored.push(code),
                _ => panic!("`{setting}` is no setting of a fixture"),
            }
        }
        case
    }

    fn diagnostics(&self, text: &str) -> Vec<Diagnostic> {
        let mut diagnostics = analyse(text, self.options).diagnostics;
        diagnostics.retain(|diagnostic| !self.ignored.contains(&diagnostic.code.name()));
        diagnostics
    }

    fn draw(&self) -> String {
        let mut rows: Vec<String> = self.program.lines().map(|line| format!("{line}\n")).collect();
        let diagnostics = self.diagnostics(self.program);
        for diagnostic in &diagnostics {
            let mut details = Vec::new();
            for fix in &diagnostic.fixes {
                details.extend(self.describe(fix, &diagnostics));
            }
            self.underline(&mut rows, diagnostic.range, &headline(diagnostic), &details);
            for (range, note) in &diagnostic.related {
                self.underline(&mut rows, *range, &format!("note: {note}"), &[]);
            }
        }
        rows.concat()
    }

    /// Draws under the first line of `range`.
    fn underline(&self, rows: &mut [String], range: TextRange, label: &str, details: &[String]) {
        let start = self.lines.position(range.start(), Columns::Characters);
        let width = self.program[range].lines().next().unwrap_or_default().chars().count();
        let margin = " ".repeat(start.column as usize);
        let row = &mut rows[(start.line as usize).min(rows.len() - 1)];
        *row += &format!("{margin}{} {label}\n", "^".repeat(width.max(1)));
        for detail in details {
            *row += &format!("{margin}│ {}\n", detail.trim_end());
        }
    }

    fn describe(&self, fix: &Fix, before: &[Diagnostic]) -> Vec<String> {
        assert!(fix.edits.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "edits overlap: {fix:?}");
        let mut fixed = self.program.to_owned();
        for edit in fix.edits.iter().rev() {
            fixed.replace_range(Range::<usize>::from(edit.range), &edit.text);
        }
        let mut details = vec![format!("fix: {}", fix.title)];
        details.extend(changed_lines(self.program, &fixed));
        for after in self.diagnostics(&fixed) {
            if after.is_error() && !before.iter().any(|old| old.message == after.message) {
                details.push(format!("then {}", headline(&after)));
            }
        }
        details
    }
}

fn headline(diagnostic: &Diagnostic) -> String {
    let severity = if diagnostic.is_error() { "error" } else { "warning" };
    format!("{severity}[{}]: {}", diagnostic.code.name(), diagnostic.message)
}

/// Both texts from their first differing line to their last.
fn changed_lines(old: &str, new: &str) -> Vec<String> {
    let mut old: Vec<&str> = old.lines().collect();
    let mut new: Vec<&str> = new.lines().collect();
    while !old.is_empty() && old.last() == new.last() {
        old.pop();
        new.pop();
    }
    let shared = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let removed = old[shared..].iter().map(|line| format!("- {line}"));
    let added = new[shared..].iter().map(|line| format!("+ {line}"));
    removed.chain(added).collect()
}
