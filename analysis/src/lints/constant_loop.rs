//! `constant-from` and `constant-until`: a loop changes nothing that its assertion, or its test, reads.
//!
//! ```text
//! from i = 0 loop
//!     x += 1
//! until i = n
//! ```

use super::changes::{Changes, Scope};
use super::warning_at;
use crate::{Compound, Expr};
use janus_syntax::{Code, Diagnostic};

/// `first` and `second` are the changes of the `do` part and of the `loop` part.
pub(super) fn check(
    scope: &Scope,
    parts: &Compound,
    [first, second]: [&Changes; 2],
    warnings: &mut Vec<Diagnostic>,
) {
    let Some([assertion, test]) = scope.conditions(parts) else { return };
    let leaves_in_first_round = test.constant().is_some_and(|value| !value.is_zero())
        || assertion.same(test) && !scope.affects(first, test);
    if leaves_in_first_round || first.fails || second.fails {
        return;
    }
    let program = scope.program;
    let is_constant =
        |condition: &Expr| !scope.affects(first, condition) && !scope.affects(second, condition);
    if is_constant(assertion) {
        let message = "nothing in the loop changes this assertion, so a second round fails: \
                       it must be true on entry and false on every later round";
        let warning = warning_at(program, Code::ConstantFrom, parts.opening, message);
        warnings.push(warning.with_related(program.range(parts.closing), "the loop ends here"));
    }
    if is_constant(test) {
        let message = "nothing in the loop changes this test, so the loop ends in its first round or never";
        let warning = warning_at(program, Code::ConstantUntil, parts.closing, message);
        warnings.push(warning.with_related(program.range(parts.opening), "the loop starts here"));
    }
}
