//! `literal-range`: a literal wraps to the width of what it is compared with.
//!
//! ```text
//! u8 x
//! assert x < 256      compares with 0
//! ```

use crate::lower::ComparedLiteral;
use janus_syntax::{Code, Diagnostic};

pub(super) fn check(ComparedLiteral { range, value, width }: &ComparedLiteral) -> Option<Diagnostic> {
    if value.fits(*width) {
        return None;
    }
    let message = format!("this does not fit `{width}`, so it is compared as {}", value.clone().wrap(*width));
    Some(Diagnostic::new(Code::LiteralRange, *range, message))
}
