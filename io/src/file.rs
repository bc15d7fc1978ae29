//! Reading and replacing files.

use crate::{JSON_BYTES, ReadError, TextFile, decode_json};
use janus_syntax::limits::FILE_BYTES;
use serde_json::Value;
use std::io::{self, Read, Write};
use std::{fs, path::Path};

impl TextFile {
    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<TextFile, ReadError> {
        TextFile::decode(&path.to_string_lossy(), &read(path, FILE_BYTES)?)
    }

    /// Replaces the file in one step, keeping its encoding and permissions, and any symbolic link to it.
    pub fn replace(&self, path: &Path, text: &str) -> io::Result<()> {
        let (bytes, path) = (self.encode(text)?, fs::canonicalize(path)?);
        let mut new = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
        new.write_all(&bytes)?;
        let old = fs::metadata(&path)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only a privileged user can give a file away; anyone else comes to own what they rewrite.
            _ = fchown(new.as_file(), Some(old.uid()), Some(old.gid()));
        }
        new.as_file().set_permissions(old.permissions())?;
        new.as_file().sync_all()?;
        new.persist(&path)?;
        Ok(())
    }
}

/// Reads JSON as tolerantly as a program: any encoding, no-break spaces, and pasted quotes and minus signs.
pub fn read_json(path: &Path) -> Result<Value, ReadError> {
    decode_json(&path.to_string_lossy(), &read(path, JSON_BYTES)?)
}

/// Reads at most one byte more than `limit`, which is enough to tell that a file is too large.
#[doc(hidden)]
pub fn read_bytes(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(fs::File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn read(path: &Path, limit: usize) -> Result<Vec<u8>, ReadError> {
    read_bytes(path, limit)
        .map_err(|error| ReadError::Unreadable(format!("cannot read {}: {error}", path.display())))
}
