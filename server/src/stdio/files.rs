//! Finding the Janus files in the workspace's folders.

use crate::Url;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// A workspace may be a whole home folder.
const MOST_ENTRIES: usize = 50_000;
const EXTENSIONS: [&str; 3] = ["janus", "ja", "jan"];
const GENERATED_FOLDERS: [&str; 2] = ["node_modules", "target"];

/// Each file is read when its turn comes.
pub(super) fn closed_files(folders: &[Url], open: &[Url]) -> impl Iterator<Item = (Url, String)> + use<> {
    let open: BTreeSet<PathBuf> =
        open.iter().filter_map(|uri| uri.to_file_path().ok()?.canonicalize().ok()).collect();
    janus_files(folders).into_iter().filter_map(move |path| {
        if open.contains(&path.canonicalize().ok()?) {
            return None;
        }
        Some((Url::from_file_path(&path).ok()?, janus_io::TextFile::read(&path).ok()?.text))
    })
}

/// Follows no links.
fn janus_files(folders: &[Url]) -> BTreeSet<PathBuf> {
    let roots = folders.iter().filter_map(|folder| folder.to_file_path().ok());
    let entries =
        roots.flat_map(|root| WalkDir::new(root).into_iter().filter_entry(|entry| !is_skipped(entry)));
    let mut files = BTreeSet::new();
    for entry in entries.take(MOST_ENTRIES).flatten() {
        if entry.file_type().is_file() && is_janus(entry.path()) {
            files.insert(entry.into_path());
        }
    }
    files
}

fn is_skipped(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let is_inner_folder = entry.depth() > 0 && entry.file_type().is_dir();
    is_inner_folder && (name.starts_with('.') || GENERATED_FOLDERS.contains(&&*name))
}

fn is_janus(path: &Path) -> bool {
    path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hidden_and_generated_folders_and_open_files_are_left_out() {
        let root = tempfile::Builder::new().prefix(".hidden root").tempdir().unwrap();
        for name in ["a.ja", "open.ja", "notes.txt", "deep/er/b.janus", ".git/c.ja", "target/d.ja"] {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, name).unwrap();
        }
        let [folder, open] = ["", "open.ja"].map(|name| Url::from_file_path(root.path().join(name)).unwrap());
        let texts: Vec<String> =
            closed_files(&[folder.clone(), folder], &[open]).map(|(_, text)| text).collect();
        assert_eq!(texts, ["a.ja", "deep/er/b.janus"]);
    }
}
