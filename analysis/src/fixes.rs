//! Quick fixes that need the whole program, and so are added to their diagnostics after the lowering.

mod add_delocal;

pub(crate) use add_delocal::add_delocal;
