pub(crate) mod generate;
pub(crate) mod lsp;

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) const JANUS: &str = env!("CARGO_BIN_EXE_janus");
pub(crate) const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Debug, PartialEq)]
pub(crate) struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }

    pub(crate) fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Runs the binary in the project's root, with `input` as standard input.
pub(crate) fn janus(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    capture(Command::new(JANUS).args(arguments).current_dir(ROOT), input.as_ref())
}

pub(crate) fn capture(command: &mut Command, input: &[u8]) -> Ran {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        status: output.status.code().expect("no crash"),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// `janus run --json` on a program's text.
pub(crate) fn run(program: &str, flags: &[&str]) -> Value {
    janus(&[&["run", "-", "--json"], flags].concat(), program).json()
}

/// The files of a folder of the project, with their texts.
pub(crate) fn files_in(folder: &str) -> Vec<(PathBuf, String)> {
    let paths = std::fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths
        .filter(|path| path.is_file())
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect();
    assert!(!files.is_empty());
    files.sort();
    files
}

pub(crate) fn example(name: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join("examples").join(name)).unwrap()
}
