//! A quick fix on a damaged program takes its error away, brings none, and keeps the rest.

use super::{EVERY_DIALECT, assert_keeps_comments, assert_same_outcome, outcome};
use crate::support::generate::{Case, for_all};
use janus_analysis::analyse;
use janus_server::AppliedAction;
use janus_syntax::{Code, Diagnostic, Options};

fn errors(text: &str) -> Vec<Diagnostic> {
    analyse(text, Options::default()).diagnostics.into_iter().filter(Diagnostic::is_error).collect()
}

fn fixes_of(text: &str, error: &Diagnostic) -> Vec<AppliedAction> {
    let mut actions = janus_server::code_actions(text, error.range);
    actions.retain(|action| action.diagnostic.as_ref() == Some(error));
    actions
}

/// The ways in which someone from C or Python might have written a line. Each still says what was meant.
fn slips(line: &str) -> Vec<String> {
    let mut slips = Vec::new();
    let (code, comment) = line.split_at(line.find(" //").unwrap_or(line.len()));
    if code.starts_with(['/', ' ']) {
        return slips;
    }
    if let Some((target, value)) = code.split_once(" += ") {
        slips.push(format!("{target} = {target} + {value}{comment}"));
        slips.push(format!("{target} = {value} + {target}{comment}"));
        slips.push(format!("{target} = {target} /* kept */ + {value}{comment}"));
        slips.push(format!("{code} # remark"));
        if value == "1" {
            slips.extend([format!("{target}++{comment}"), format!("++{target}{comment}")]);
        }
    }
    if let Some(call) = line.strip_prefix("call ") {
        slips.push(if call.contains('(') { call.to_owned() } else { format!("{}(){comment}", &code[5..]) });
    }
    if code == "else" || code.starts_with("procedure ") {
        slips.push(format!("{code}:{comment}"));
    }
    if line.starts_with("fi ") {
        slips.push(line.replacen("fi", "FI", 1));
    }
    if code.contains(" - ") {
        slips.push(line.replacen(" - ", " − ", 1));
    }
    slips
}

/// Damage that loses something, so that no fix can know what was meant.
fn wounds(line: &str, rng: &mut fastrand::Rng) -> Vec<String> {
    let words = Vec::from_iter(line.split(' '));
    let position = rng.usize(..words.len());
    let with_word = |word: &str| [&words[..position], &[word], &words[position + 1..]].concat().join(" ");
    let mut wounds =
        vec![String::new(), with_word(""), with_word("unknown"), with_word("="), words[0].to_owned()];
    if let Some((target, value)) = line.split_once(" += ") {
        wounds.extend([format!("{target} = {target} + {target}"), format!("{target} = {value}")]);
        wounds.push(format!("{target} += unknown"));
    }
    wounds
}

/// The program with one line replaced by one of its `variants`.
fn damaged(
    case: &Case,
    mut variants: impl FnMut(&str) -> Vec<String>,
    rng: &mut fastrand::Rng,
) -> Option<String> {
    let mut lines = Vec::from_iter(case.text.lines().map(str::to_owned));
    let mut choices = Vec::new();
    for (number, line) in lines.iter().enumerate() {
        choices.extend(variants(line).into_iter().map(|variant| (number, variant)));
    }
    let (number, variant) = rng.choice(choices)?;
    lines[number] = variant;
    Some(lines.join("\n") + "\n")
}

fn check_fix(text: &str, error: &Diagnostic, fix: &AppliedAction) {
    let context = format!("`{}` for {error:?} on\n{text}\ngives\n{}", fix.title, fix.result);
    assert_keeps_comments(text, &fix.result);
    let [before, after] = [text, &fix.result].map(|text| janus_syntax::parse(text, Options::default()));
    assert_eq!((after.dialect, after.ints), (before.dialect, before.ints), "{context}");

    let (before, mut after) = (errors(text), errors(&fix.result));
    // A hole for the user to fill is a syntax error, or an array without its size, on a line that the fix wrote.
    let lines = janus_syntax::Lines::new(&fix.result);
    after.retain(|found| {
        let line = lines.line(lines.line_and_column(found.range.start()).0 - 1).unwrap();
        let is_hole = found.code == Code::Syntax && fix.result[line].contains(['=', '[', ' '])
            || found.code == Code::ArraySize && fix.result[line].contains("[]");
        !is_hole || text.lines().any(|old| old == &fix.result[line])
    });
    let count = |errors: &[Diagnostic], code: Code| errors.iter().filter(|found| found.code == code).count();
    assert!(count(&after, error.code) < count(&before, error.code), "the error stays: {context}");
    for found in &after {
        assert!(count(&after, found.code) <= count(&before, found.code), "it gains {found:?}: {context}");
    }
}

#[test]
fn every_fix_loses_its_error_and_gains_none() {
    let mut checked = 0;
    for_all(EVERY_DIALECT, 1_000, |case| {
        let (mut rng, mut other_rng) = (case.rng(), case.rng());
        let texts =
            [damaged(case, slips, &mut rng), damaged(case, |line| wounds(line, &mut other_rng), &mut rng)];
        for text in texts.into_iter().flatten() {
            for error in errors(&text).iter().take(3) {
                for fix in fixes_of(&text, error) {
                    check_fix(&text, error, &fix);
                    checked += 1;
                }
            }
        }
    });
    assert!(checked > 700);
}

#[test]
fn the_fix_of_a_slip_gives_the_program_that_was_meant() {
    let mut ended = 0;
    for_all(EVERY_DIALECT, 1_000, |case| {
        let Some(text) = damaged(case, slips, &mut case.rng()) else { return };
        let Some(error) = errors(&text).into_iter().next() else { return };
        let Some(fix) = fixes_of(&text, &error).into_iter().next() else { return };
        assert_eq!(errors(&fix.result), [], "`{}` on\n{text}\ngives\n{}", fix.title, fix.result);
        ended += u32::from(assert_same_outcome(&outcome(case), &case.with_text(fix.result)));
    });
    assert!(ended > 200);
}
