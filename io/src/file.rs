//! Reading a text file in whatever encoding it has, and replacing it in the same one.

use crate::encoding::Encoding;
use janus_syntax::limits::FILE_BYTES;
use serde_json::Value;
use std::io::{self, Read, Write};
use std::{fmt, fs, path::Path};

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Debug)]
pub struct TextFile {
    /// Without a byte-order mark.
    pub text: String,
    encoding: Encoding,
    marked: bool,
    /// Encoding the text gives the file's bytes again.
    lossless: bool,
}

#[derive(Debug)]
pub enum ReadError {
    Unreadable(String),
    TooLarge(String),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (ReadError::Unreadable(message) | ReadError::TooLarge(message)) = self;
        f.write_str(message)
    }
}

impl TextFile {
    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<TextFile, ReadError> {
        read(path, FILE_BYTES)
    }

    /// `text` in this file's encoding; an error if the file has bytes that writing it would lose.
    pub fn encode(&self, text: &str) -> io::Result<Vec<u8>> {
        if !self.lossless {
            return Err(io::Error::other(
                "it has bytes that are not valid in its encoding, and they would be lost",
            ));
        }
        let mark = if self.marked { BYTE_ORDER_MARK.to_string() } else { String::new() };
        Ok(self.encoding.encode(&(mark + text)))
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
    let plain = |character: char| match character {
        '“' | '”' | '„' => '"',
        '−' | '–' => '-',
        '\r' | '\n' => character,
        '\u{200b}' | '\u{1a}' | BYTE_ORDER_MARK => ' ',
        _ if character.is_whitespace() => ' ',
        _ => character,
    };
    let text: String = read(path, crate::json::BYTES)?.text.chars().map(plain).collect();
    crate::json::parse(text.into_bytes()).map_err(|error| match error {
        ReadError::Unreadable(problem) => ReadError::Unreadable(format!("{}: {problem}", path.display())),
        ReadError::TooLarge(problem) => ReadError::TooLarge(format!("{}: {problem}", path.display())),
    })
}

fn read(path: &Path, limit: usize) -> Result<TextFile, ReadError> {
    let mut bytes = Vec::new();
    let mut fill = |source: &mut dyn Read| source.take(limit as u64 + 1).read_to_end(&mut bytes);
    let filled = if path == Path::new("-") {
        fill(&mut io::stdin())
    } else {
        fs::File::open(path).and_then(|mut file| fill(&mut file))
    };
    filled.map_err(|error| ReadError::Unreadable(format!("cannot read {}: {error}", path.display())))?;
    if bytes.len() > limit {
        return Err(ReadError::TooLarge(format!(
            "{} is larger than the limit of {} MiB",
            path.display(),
            limit >> 20
        )));
    }
    let encoding = Encoding::detect(&bytes);
    let mut text = encoding.decode(&bytes);
    let (lossless, marked) = (encoding.encode(&text) == bytes, text.starts_with(BYTE_ORDER_MARK));
    if marked {
        text.remove(0);
    }
    Ok(TextFile { text, encoding, marked, lossless })
}
