//! Strings and characters as data.

use super::Literal;
use crate::SyntaxKind;

impl Literal {
    /// The codes of a string or a character, with C's escapes. An unknown escape stands for itself.
    pub fn codes(&self) -> Option<Vec<u32>> {
        let token = self.0.first_token()?;
        let quote = match token.kind() {
            SyntaxKind::String => '"',
            SyntaxKind::Character => '\'',
            _ => return None,
        };
        let mut characters = token.text().chars();
        characters.next();
        let mut codes = Vec::new();
        while let Some(character) = characters.next() {
            if character == quote {
                break;
            }
            let rest = characters.as_str();
            match escape(rest) {
                Some((code, length)) if character == '\\' => {
                    codes.push(code);
                    characters = rest[length..].chars();
                }
                _ => codes.push(character.into()),
            }
        }
        Some(codes)
    }
}

/// The code and the length of the escape that `text` would be after a backslash.
fn escape(text: &str) -> Option<(u32, usize)> {
    let code = match text.chars().next()? {
        'x' => return Some((u8::from_str_radix(text.get(1..3)?, 16).ok()?.into(), 3)),
        'u' => return Some((u16::from_str_radix(text.get(1..5)?, 16).ok()?.into(), 5)),
        '0' => 0,
        'a' => 7,
        'b' => 8,
        't' => 9,
        'n' => 10,
        'v' => 11,
        'f' => 12,
        'r' => 13,
        quoted @ ('\\' | '"' | '\'' | '/') => quoted.into(),
        _ => return None,
    };
    Some((code, 1))
}
