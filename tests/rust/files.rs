//! Files as people save them.

use crate::support::janus;

const PROGRAM: &str = "x y // NOTE\nprocedure main\n\tx += 2 ; NOTE\n\twrite x\n\ty-=x";

/// The program in each encoding and with each kind of line end.
fn variants() -> Vec<Vec<u8>> {
    let with_note = |note: &[u8]| PROGRAM.split("NOTE").map(str::as_bytes).collect::<Vec<_>>().join(note);
    let text = PROGRAM.replace("NOTE", "größe 😀");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace("x += 2", "x\u{a0}+=\u{202f}2").into(),
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        with_note(b"gr\xf6\xdfe \x81"),
        // Shift-JIS, whose last character here ends in the byte of a backslash.
        with_note(b"\x82\xb1\x82\xcc\x95\x5c"),
    ]
}

#[test]
fn every_variant_gives_the_clean_files_result() {
    for bytes in variants() {
        assert_eq!(janus(&["run", "-"], &bytes).stdout, "2\nx = 2\ny = -2\n", "{bytes:?}");
        assert_eq!(
            janus(&["cfg", "-", "--format", "json"], &bytes).json()["procedures"][0]["blocks"][3]["line"],
            5
        );
    }
}

#[test]
fn formatting_changes_only_white_space_in_every_variant() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().to_str().unwrap();
    for bytes in variants().into_iter().filter(|bytes| !bytes.contains(&0xa0)) {
        std::fs::write(path, &bytes).unwrap();
        assert_eq!(
            [&["fmt", "--check", path][..], &["fmt", path], &["fmt", "--check", path]]
                .map(|call| janus(call, "").status),
            [1, 0, 0]
        );
        let formatted = std::fs::read(path).unwrap();
        let ink = |bytes: &[u8]| {
            bytes.iter().filter(|byte| !b" \t\r\n\0".contains(byte)).copied().collect::<Vec<_>>()
        };
        let marks = |bytes: &[u8]| [b'\r', b'\n', 0].map(|mark| bytes.contains(&mark));
        assert_eq!((ink(&formatted), marks(&formatted)), (ink(&bytes), marks(&bytes)));
    }
}

#[test]
fn formatting_leaves_alone_what_it_cannot_keep() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (bytes, status) in [(&b"x+=1 if"[..], 1), (b"\xef\xbb\xbfx+=1 // \xff", 2)] {
        std::fs::write(&file, bytes).unwrap();
        assert_eq!(janus(&["fmt", file.path().to_str().unwrap()], "").status, status);
        assert_eq!(std::fs::read(&file).unwrap(), bytes);
    }
}

#[test]
#[cfg(unix)]
fn formatting_keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("a.ja"), folder.path().join("link.ja"));
    std::fs::write(&file, "x+=1").unwrap();
    std::fs::set_permissions(&file, std::fs::Permissions::from_mode(0o751)).unwrap();
    symlink(&file, &link).unwrap();
    assert_eq!(janus(&["fmt", link.to_str().unwrap()], "").status, 0);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "x += 1\n");
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o751);
    assert!(link.is_symlink() && folder.path().read_dir().unwrap().count() == 2);
}

#[test]
fn store_files_are_read_as_tolerantly() {
    let text = "\u{feff}{“n”:\u{a0}3,\r\n\"low\": −0, \"high\": 0.0}";
    for bytes in [text.as_bytes().to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        assert_eq!(
            janus(&["run", "examples/fib.ja", "--store", "-"], bytes).stdout,
            "high = 3\nlow = 2\nn = 0\n"
        );
    }
}

#[test]
fn a_file_that_is_not_text_gets_one_line() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = std::iter::repeat_with(|| random.u8(..)).take(50_000).collect();
    let picture = [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], &noise[..40]].concat();
    for bytes in [&noise[..], &picture, &[0; 1000], b"%PDF-1.4\n1 0 obj\n"] {
        for command in ["check", "run", "fmt", "invert", "cfg"] {
            let done = janus(&[command, "-"], bytes);
            let said = done.stdout + &done.stderr;
            assert!(done.status == 1 && said.contains("not a text file"), "{command}: {said}");
            assert_eq!(said.trim_end().lines().count(), 1, "{command}: {said}");
        }
    }
    assert_eq!(janus(&["run", "-"], b"x += 1 // \x01\x02\x03\x04\x05").stdout, "x = 1\n");
}

#[test]
fn a_run_shows_twenty_errors_and_counts_the_rest() {
    for (lines, last) in [(23, "… and 3 more errors"), (5_000, "… and at least 980 more errors")] {
        let stderr = janus(&["run", "-"], "x = 1\n".repeat(lines)).stderr;
        assert_eq!(stderr.matches("error[").count(), 20);
        assert!(stderr.lines().last().unwrap().starts_with(last), "{stderr}");
    }
}

#[test]
fn a_program_without_globals_starts_at_main_fwd() {
    assert_eq!(janus(&["run", "-"], "procedure main_fwd\n    gain += 5\n").stdout, "gain = 5\n");
}
