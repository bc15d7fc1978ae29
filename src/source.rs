//! A program named on the command line.

use crate::Failure;
use janus_io::TextFile;
use janus_syntax::Lines;
use std::path::Path;

pub(crate) struct Source {
    pub name: String,
    pub file: TextFile,
    pub lines: Lines,
}

impl Source {
    pub(crate) fn read(path: &Path) -> Result<Source, Failure> {
        let file = TextFile::read(path)?;
        Ok(Source { name: name_of(path), lines: Lines::new(&file.text), file })
    }
}

pub(crate) fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}
