//! Quick fixes and refactorings for a range. Each is offered only if its result passes the [`gate`].

pub(super) mod gate;
pub(super) mod new_procedure;
pub(crate) mod on_text;
#[cfg(test)]
pub(super) mod testing;

use super::{Document, quick_fixes, refactorings};
use gate::Gate;
use janus_syntax::{Diagnostic, Fix, TextRange};

#[derive(Debug)]
pub(crate) struct Action {
    pub fix: Fix,
    pub kind: ActionKind,
}

#[derive(Debug)]
pub(crate) enum ActionKind {
    QuickFix(Diagnostic),
    Rewrite,
    Extract,
}

pub(crate) fn actions(document: &Document, range: TextRange) -> Vec<Action> {
    let gate = Gate::new(document);
    let mut actions = checked_fixes(document, &gate, range);
    for Action { fix, kind } in refactorings::candidates(document, range) {
        if let Some(fix) = gate.admit_refactoring(fix) {
            actions.push(Action { fix, kind });
        }
    }
    actions
}

fn checked_fixes(document: &Document, gate: &Gate, range: TextRange) -> Vec<Action> {
    let diagnostics = document.diagnostics();
    let touched = diagnostics.filter(|diagnostic| diagnostic.range.intersect(range).is_some());
    let mut actions = Vec::new();
    let mut checks_left = most_checks(document.text().len());
    for diagnostic in touched {
        if checks_left == 0 {
            break;
        }
        let candidates = quick_fixes::candidates(document, diagnostic);
        checks_left = checks_left.saturating_sub(candidates.len());
        for fix in candidates {
            if let Some(fix) = gate.admit_fix(fix, diagnostic) {
                actions.push(Action { fix, kind: ActionKind::QuickFix(diagnostic.clone()) });
            }
        }
    }
    actions
}

/// A selection may cover any number of diagnostics, and the check of each fix analyses the whole text.
/// The fixes of the first diagnostic are always checked.
fn most_checks(text_bytes: usize) -> usize {
    const ANALYSED_BYTES: usize = 1 << 20;
    const LONGEST_MENU: usize = 60;
    (ANALYSED_BYTES / text_bytes.max(1)).clamp(1, LONGEST_MENU)
}

#[cfg(test)]
mod tests {
    use super::testing::titles;

    #[test]
    fn a_large_text_has_fewer_fixes_checked() {
        let slips = "x −= 1\n".repeat(100);
        assert_eq!(titles(&format!("$0{slips}$0")).len(), 60);
        assert_eq!(titles(&format!("$0{slips}$0// {}", "-".repeat(1 << 20))).len(), 1);
    }
}
