//! Why a text could not be read.

use std::fmt;

#[derive(Debug)]
pub enum ReadError {
    Unreadable(String),
    TooLarge(String),
}

impl ReadError {
    pub(crate) fn in_file(self, name: &str) -> ReadError {
        match self {
            ReadError::Unreadable(problem) => ReadError::Unreadable(format!("{name}: {problem}")),
            ReadError::TooLarge(problem) => ReadError::TooLarge(format!("{name}: {problem}")),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (ReadError::Unreadable(message) | ReadError::TooLarge(message)) = self;
        f.write_str(message)
    }
}
