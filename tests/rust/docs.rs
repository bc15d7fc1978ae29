//! The manual's programs and commands, run so that they stay true.
//!
//! A `janus` block must have no diagnostic, unless it is marked `fragment`, or `diagnostic=CODE` (then it must
//! have that one) or `fault=CODE` (then running it must fail so). `file=NAME` saves it for later commands.
//! In a `console` block each `$ ` line is run beside a copy of `examples`, and the lines after it are its
//! output, in which a line `…` stands for any number of lines. One marked `needs=z3` is skipped without Z3.

use crate::support::{JANUS, ROOT, capture, files_in, janus, run};
use std::path::{Path, PathBuf};

fn pages() -> Vec<(PathBuf, String)> {
    let readme = Path::new(ROOT).join("README.md");
    files_in("docs").into_iter().chain([(readme.clone(), std::fs::read_to_string(readme).unwrap())]).collect()
}

/// The words after each opening fence, and the block's text.
fn blocks(page: &str) -> impl Iterator<Item = (Vec<&str>, String)> {
    page.split("\n```").skip(1).step_by(2).map(|block| {
        let (info, text) = block.split_once('\n').unwrap_or((block, ""));
        (info.split_whitespace().collect(), format!("{text}\n"))
    })
}

fn attribute<'a>(info: &[&'a str], key: &str) -> Option<&'a str> {
    info.iter().find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["…", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

#[test]
fn the_programs_have_the_diagnostics_that_the_manual_says() {
    let mut shown = Vec::new();
    for (path, page) in pages() {
        for (info, program) in
            blocks(&page).filter(|(info, _)| info.first() == Some(&"janus") && !info.contains(&"fragment"))
        {
            let found = janus(&["check", "-", "--json"], &program).json();
            let mut codes: Vec<_> = found["diagnostics"]
                .as_array()
                .unwrap()
                .iter()
                .map(|found| found["code"].as_str().unwrap())
                .collect();
            codes.dedup();
            assert_eq!(codes, Vec::from_iter(attribute(&info, "diagnostic")), "in {path:?}:\n{program}");
            if let Some(code) = attribute(&info, "fault") {
                assert_eq!(run(&program, &[])["error"]["code"], code, "in {path:?}:\n{program}");
            }
            shown.extend(attribute(&info, "diagnostic").map(str::to_owned));
        }
    }
    let manual = std::fs::read_to_string(Path::new(ROOT).join("docs/diagnostics.md")).unwrap();
    for code in janus_syntax::Code::ALL.iter().map(|code| code.name()) {
        let needs_a_huge_program = ["source-limit", "too-many-diagnostics"].contains(&code);
        assert!(
            manual.contains(&format!("`{code}`"))
                && (needs_a_huge_program || shown.iter().any(|shown| shown == code)),
            "{code}"
        );
    }
}

#[test]
#[cfg(unix)]
fn the_commands_print_what_the_manual_shows() {
    let mut commands = 0;
    let search_path =
        format!("{}:{}", Path::new(JANUS).parent().unwrap().display(), std::env::var("PATH").unwrap());
    for (path, page) in pages() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("examples")).unwrap();
        for (example, text) in files_in("examples") {
            std::fs::write(folder.path().join("examples").join(example.file_name().unwrap()), text).unwrap();
        }
        for (info, text) in blocks(&page) {
            attribute(&info, "file").inspect(|name| std::fs::write(folder.path().join(name), &text).unwrap());
            if info.first() != Some(&"console") {
                continue;
            }
            if attribute(&info, "needs") == Some("z3") && janus_io::SolverProcess::find_z3().is_none() {
                eprintln!("skipped a block of {path:?}: `z3` is not on PATH");
                continue;
            }
            for session in format!("\n{text}").split("\n$ ").skip(1) {
                let (command, expected) = session.split_once('\n').unwrap_or((session, ""));
                let mut shell = std::process::Command::new("sh");
                let actual = capture(
                    shell
                        .args(["-c", &format!("exec 2>&1; {command}")])
                        .current_dir(&folder)
                        .env("PATH", &search_path),
                    b"",
                )
                .stdout;
                let [expected, lines] = [expected, &actual]
                    .map(|text| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
                assert!(matches(&expected, &lines), "in {path:?}, `{command}` prints:\n{actual}");
                commands += 1;
            }
        }
    }
    assert!(commands > 10);
}

#[test]
fn links_between_pages_lead_somewhere() {
    for (path, page) in pages() {
        let prose: String =
            page.split("\n```").step_by(2).flat_map(|text| text.split('`').step_by(2)).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(path.parent().unwrap().join(target).exists(), "{path:?} links to {target}");
        }
    }
}

#[test]
fn the_contracts_of_the_examples_hold() {
    let has_solver = janus_io::SolverProcess::find_z3().is_some();
    if !has_solver {
        eprintln!("skipped the proofs: `z3` is not on PATH");
    }
    let mut judged = 0;
    for (path, text) in files_in("examples") {
        let result = janus(&["verify", "-", "--json", "--timeout", "120"], &text).json();
        for procedure in result["procedures"].as_array().unwrap() {
            assert_eq!(
                procedure["verdict"],
                if has_solver { "proved" } else { "tested" },
                "{path:?}: {procedure}"
            );
            judged += 1;
        }
    }
    assert!(judged >= 8);
}
