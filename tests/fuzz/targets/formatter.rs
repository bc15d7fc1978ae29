//! Formatting keeps every token and is idempotent; inverting keeps every comment and gives a program.
#![no_main]

use janus_syntax::{Options, Parse, SyntaxKind};

fn tokens(text: &str, parse: &Parse) -> Vec<(SyntaxKind, String)> {
    let tokens = parse.tokens(parse.syntax().text_range()).filter(|token| token.0 != SyntaxKind::Whitespace);
    tokens.map(|(kind, range)| (kind, text[range].trim_end().to_owned())).collect()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parse = janus_syntax::parse(text, Options::default());
    let Some(formatted) = janus_syntax::format(&parse) else { return };
    let again = janus_syntax::parse(&formatted, Options::default());
    assert_eq!((again.dialect, again.ints), (parse.dialect, parse.ints));
    // Only an override comment may move, so that it keeps its effect.
    if !text.to_ascii_lowercase().contains("janus:") && !formatted.contains("janus:") {
        assert_eq!(tokens(&formatted, &again), tokens(text, &parse));
    }
    assert_eq!(janus_syntax::format(&again), Some(formatted));

    let analysis = janus_analysis::analyse(text, Options::default());
    janus_analysis::graph::svg(&analysis.program, &analysis.program.bodies().collect::<Vec<_>>());
    let Ok(inverse) = janus_analysis::invert_program(&analysis) else { return };
    let inverse_parse = janus_syntax::parse(&inverse.text, Options::default());
    let comments = |tokens: Vec<(SyntaxKind, String)>| {
        tokens.iter().filter(|token| token.0 == SyntaxKind::Comment).count()
    };
    assert!(!inverse_parse.has_errors());
    assert_eq!((inverse_parse.dialect, inverse_parse.ints), (parse.dialect, parse.ints));
    assert!(comments(tokens(&inverse.text, &inverse_parse)) >= comments(tokens(text, &parse)));
});
