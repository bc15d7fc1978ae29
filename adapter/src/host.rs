//! What a session needs from the world around it.

use janus_engine::Limits;
use std::time::Duration;

/// Files and time. Only the host knows what the name of a file means: the session never takes one apart.
pub trait Host {
    /// The time since any fixed moment.
    fn now(&self) -> Duration;

    /// The file that a client means by `name`: a path or a URI, which if relative starts from `folder`.
    /// The file need not exist.
    fn locate(&self, folder: Option<&str>, name: &str) -> Result<File, String>;

    /// The bytes of a file, or why they cannot be read. Of a file longer than `limit`, one more byte is enough.
    fn read(&self, file: &File, limit: usize) -> Result<Vec<u8>, String>;

    /// How large a run may grow here.
    fn limits(&self) -> Limits {
        Limits::default()
    }
}

#[derive(Clone, Debug)]
pub struct File {
    /// Without its folders.
    pub name: String,
    /// Absolute, but otherwise as the client spelled it.
    pub path: String,
    /// For a client that has asked for URIs.
    pub uri: String,
    /// The same for all spellings of one file: through links, with `..`, or with a drive letter in either case.
    pub identity: String,
}
