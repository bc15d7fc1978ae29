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
    assert_eq!(tokens(&formatted, &again), tokens(text, &parse));
    assert_eq!(janus_syntax::format(&again), Some(formatted));

    let inverse = janus_syntax::invert_program(&parse).unwrap();
    let inverse_parse = janus_syntax::parse(&inverse, Options { dialect: Some(parse.dialect), ints: None });
    let comments = |tokens: Vec<(SyntaxKind, String)>| {
        tokens.iter().filter(|token| token.0 == SyntaxKind::Comment).count()
    };
    assert!(!inverse_parse.has_errors());
    assert!(comments(tokens(&inverse, &inverse_parse)) >= comments(tokens(text, &parse)));
});
