//! Parsing after an edit gives what parsing afresh gives.
#![no_main]

use janus_syntax::{Options, parse, parse_after};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Three backticks mark the edit: before`old`new`after. Without them, it removes the middle character.
    let middle = text.floor_char_boundary(text.len() / 2);
    let next = text.ceil_char_boundary((middle + 1).min(text.len()));
    let [before, old, new, after] = match text.splitn(4, '`').collect::<Vec<_>>()[..] {
        [before, old, new, after] => [before, old, new, after],
        _ => [&text[..middle], &text[middle..next], "", &text[next..]],
    };
    let texts = [old, new].map(|middle| [before, middle, after].concat());
    let trees = texts.each_ref().map(|text| parse(text, Options::default()));
    for (earlier, later) in [(0, 1), (1, 0)] {
        let reused = parse_after(Some((&texts[earlier], &trees[earlier])), &texts[later], Options::default());
        assert_eq!(format!("{:#?}", reused.syntax()), format!("{:#?}", trees[later].syntax()));
        assert_eq!(reused.errors, trees[later].errors);
    }
});
