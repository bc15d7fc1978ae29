//! What was written against version 0.1.0 still works: Rust programs, saved runs and launch configurations.

mod items;
mod launches;
mod saved_runs;
