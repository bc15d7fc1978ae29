//! The text of an inverse does what the backward rules do.

use super::{
    EVERY_DIALECT, assert_keeps_comments, assert_same_outcome, assert_same_outcome_but_for_output, outcome,
};
use crate::support::generate::{Case, for_all};

/// Nothing where the inverter says that no text can mean the same.
fn inverse(case: &Case) -> Option<Case> {
    let inverse = janus_analysis::invert_program(&case.analysis()).ok()?;
    Some(case.with_text(inverse.text))
}

#[test]
fn running_the_inverse_is_running_backwards() {
    let (mut ended, mut refused) = (0, 0);
    for_all(EVERY_DIALECT, 1_500, |case| {
        // The inverse reads the tape from its other end.
        let case = case.with_text(case.text.replace("read ", "write "));
        let Some(inverse) = inverse(&case) else { return refused += 1 };
        assert_keeps_comments(&case.text, &inverse.text);
        let inverse = Case { starts_at_end: !case.starts_at_end, ..inverse };
        // Only forward steps print, so the outputs are not compared.
        ended += u32::from(assert_same_outcome_but_for_output(&case, &inverse));
    });
    assert!(ended > 400 && refused < ended / 5, "{ended} ended, and {refused} were refused");
}

#[test]
fn the_inverse_of_the_inverse_does_what_the_program_does() {
    let mut ended = 0;
    for_all(EVERY_DIALECT, 300, |case| {
        let Some(once) = inverse(case) else { return };
        let Some(twice) = inverse(&once) else { return };
        ended += u32::from(assert_same_outcome(&outcome(case), &twice));
    });
    assert!(ended > 80);
}
