//! Any text parses in every dialect, prints back, and has its errors and fixes within it.
#![no_main]

use janus_syntax::{Dialect, Options};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for dialect in Dialect::ALL.map(Some).into_iter().chain([None]) {
        let parse = janus_syntax::parse(text, Options { dialect, ints: None });
        assert_eq!(parse.syntax().to_string(), text);
        for error in &parse.errors {
            let edits = error.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.range);
            assert!(
                edits
                    .chain([error.range])
                    .all(|range| text.get(std::ops::Range::<usize>::from(range)).is_some())
            );
        }
    }
});
