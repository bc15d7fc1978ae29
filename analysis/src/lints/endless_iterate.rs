//! `endless-iterate`: with constant bounds, the counter misses its last value. In a fixed width it may instead
//! wrap round to its first, which is `literal-range`.
//!
//! ```text
//! iterate int i = 5 to 0
//! iterate u8 i = 0 to 255
//! ```

use crate::action::Part;
use crate::lower::Iteration;
use crate::{Expr, Int, Program};
use janus_syntax::{Code, Diagnostic, Width};

pub(super) fn check(program: &Program, iteration: &Iteration) -> Option<Diagnostic> {
    let constant = |bound: &Expr| bound.constant()?.small().map(i128::from);
    let (last, step, first) =
        (constant(&iteration.last)?, constant(&iteration.step)?, constant(&iteration.first)?);
    let distance = last + step - first;
    if distance == 0 {
        return None;
    }
    let width = program[iteration.counter].ty.width();
    let (code, message) = if width == Width::Unbounded {
        if step != 0 && distance % step == 0 && distance / step >= 0 {
            return None;
        }
        let message =
            format!("counting from {first} by {step} never comes to {last}, so this loop does not end");
        (Code::EndlessIterate, message)
    } else {
        if !Int::from_wide(distance).wrap(width).is_zero() {
            return None;
        }
        let message = format!(
            "the value after {last} wraps round to {first} in `{width}`, so this loop runs no round; \
             count with a wider type"
        );
        (Code::LiteralRange, message)
    };
    if may_change_counter(program, iteration) {
        return None;
    }
    Some(Diagnostic::new(code, iteration.to_clause, message))
}

fn may_change_counter(program: &Program, iteration: &Iteration) -> bool {
    let mut may_change = false;
    for step in &program.steps[iteration.body.clone()] {
        step.action.visit_parts(&mut |part| {
            if let Part::Changed(place) | Part::Passed(place) = part {
                may_change |= place.variable == iteration.counter;
            }
        });
    }
    may_change
}
