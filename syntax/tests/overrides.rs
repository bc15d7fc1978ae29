use janus_syntax::{Code, Options, keep_override, parse};

fn kept(original: &str, rewritten: &str) -> String {
    let kept = keep_override(original, rewritten.to_owned()).unwrap();
    let [old, new] = [original, &kept].map(|text| parse(text, Options::default()));
    assert_eq!((old.dialect, old.ints), (new.dialect, new.ints), "{kept}");
    kept
}

#[test]
fn a_comment_that_keeps_its_effect_stays_where_it_is() {
    let rewritten = "skip\nskip\n// janus: ints=8\nx += 1\n";
    assert_eq!(kept("skip skip\n// janus: ints=8\nx += 1\n", rewritten), rewritten);
}

#[test]
fn a_comment_that_sinks_too_low_goes_to_the_top() {
    let lines = "skip\r\n".repeat(10);
    for (written, left) in [
        ("  // janus: ints=8\r\nx += 1\r\n", "x += 1\r\n"),
        ("x += 1 // janus: ints=8\r\n", "x += 1\r\n"),
        ("x += 1\r\n", "x += 1\r\n"),
    ] {
        let text = kept("x += 1 // janus: ints=8", &format!("\u{feff}{lines}{written}"));
        assert_eq!(text, format!("\u{feff}// janus: ints=8\r\n{lines}{left}"));
    }
    let text = kept("call/* janus: ints=8 */p", &format!("{lines}call/* janus: ints=8 */p"));
    assert_eq!(text, format!("/* janus: ints=8 */\r\n{lines}call p"));
}

#[test]
fn the_last_of_two_comments_still_wins() {
    let text =
        kept("// janus: ints=8\nskip // janus: ints=16\n", "skip // janus: ints=16\n// janus: ints=8\n");
    assert_eq!(text, "// janus: ints=8\n// janus: ints=16\nskip\n");
}

#[test]
fn a_comment_without_effect_gets_a_warning_and_gains_none() {
    let original = format!("skip{}// janus: ints=8\nx += 200\n", "\n".repeat(10));
    let warnings = parse(&original, Options::default()).errors;
    assert_eq!(Vec::from_iter(warnings.iter().map(|warning| warning.code)), [Code::InvalidOverride]);
    let text = kept(&original, "// janus: ints=8\nx -= 200\nskip\n");
    assert_eq!(text, format!("x -= 200\nskip{}// janus: ints=8\n", "\n".repeat(9)));
}

#[test]
fn a_text_that_would_be_recognised_otherwise_gets_a_comment() {
    let text = kept("x\nprocedure p\n  x += 1\n", "procedure p\n  x += 1\n");
    assert_eq!(text, "// janus: dialect=classic\nprocedure p\n  x += 1\n");
}

#[test]
fn nothing_where_a_comment_cannot_be_kept_from_having_effect() {
    let original = format!("skip{}// janus: ints=8\n", "\n".repeat(10));
    assert_eq!(keep_override(&original, "// janus: ints=8\n".to_owned()), None);
}
