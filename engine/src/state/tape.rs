//! What `read` exchanges values with.

use janus_analysis::Int;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tape {
    pub(crate) cells: Vec<Int>,
    /// The position of the cell that the next `read` takes.
    pub(crate) head: usize,
}
