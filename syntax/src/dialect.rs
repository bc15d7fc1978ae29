//! What differs between the dialects.

use crate::SyntaxKind as K;
use crate::token_set::{CLASSIC_KEYWORDS, CORE_KEYWORDS, EXTENDED_KEYWORDS};
use std::{fmt, str::FromStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Core,
    Classic,
    Extended,
}

/// Choices that override what a file's text says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub dialect: Option<Dialect>,
    pub ints: Option<Width>,
}

/// The values that an integer can take. Fixed widths wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    Unbounded,
    Signed(u8),
    Unsigned(u8),
}

impl Dialect {
    pub const ALL: [Dialect; 3] = [Dialect::Core, Dialect::Classic, Dialect::Extended];

    pub(crate) fn default_ints(self) -> Width {
        if self == Dialect::Classic { Width::Signed(32) } else { Width::Unbounded }
    }

    pub(crate) fn reserves(self, keyword: K) -> bool {
        match self {
            Dialect::Core => CORE_KEYWORDS.contains(keyword),
            Dialect::Classic => CLASSIC_KEYWORDS.contains(keyword),
            Dialect::Extended => EXTENDED_KEYWORDS.contains(keyword),
        }
    }

    /// The words that cannot be names.
    pub fn keywords(self) -> impl Iterator<Item = K> {
        K::keywords().filter(move |&keyword| self.reserves(keyword))
    }

    /// Whether `text` can name a variable or a procedure.
    pub fn is_name(self, text: &str) -> bool {
        matches!(crate::lexer::scan(text, self).next(), Some((K::Ident, span)) if span.len() == text.len())
    }

    /// How tightly a binary operator binds, from 1 up; nothing if the dialect lacks it.
    #[doc(hidden)]
    pub fn precedence(self, operator: K) -> Option<u8> {
        const COMPARISONS: &[K] = &[K::Eq, K::EqEq, K::NotEq, K::Less, K::Greater, K::LessEq, K::GreaterEq];
        let levels: &[&[K]] = match self {
            Dialect::Core => &[
                &[K::PipePipe],
                &[K::AmpAmp],
                &[K::Pipe],
                &[K::Caret],
                &[K::Amp],
                &[K::Eq, K::EqEq, K::NotEq],
                &[K::Less, K::Greater, K::LessEq, K::GreaterEq],
                &[K::Plus, K::Minus],
                &[K::Star, K::Slash, K::Percent],
            ],
            Dialect::Classic => &[
                &[K::PipePipe, K::Pipe, K::Caret],
                &[K::AmpAmp, K::Amp],
                COMPARISONS,
                &[K::Plus, K::Minus],
                &[K::Star, K::Slash, K::Percent, K::StarSlash],
                &[K::Shl, K::Shr],
            ],
            Dialect::Extended => &[
                &[K::AmpAmp, K::PipePipe],
                &[K::Amp, K::Pipe, K::Caret],
                COMPARISONS,
                &[K::Shl, K::Shr],
                &[K::Plus, K::Minus],
                &[K::Star, K::Slash, K::Percent],
                &[K::StarStar],
            ],
        };
        let level = levels.iter().position(|level| level.contains(&operator))?;
        Some(level as u8 + 1)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Dialect::Core => "core",
            Dialect::Classic => "classic",
            Dialect::Extended => "extended",
        })
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|dialect| dialect.to_string().eq_ignore_ascii_case(text));
        found.ok_or_else(|| format!("`{text}` is not a dialect; use core, classic or extended"))
    }
}

impl Width {
    /// A `bool` holds 0 or 1.
    pub const BOOL: Width = Width::Unsigned(1);
    /// A `char` holds what a `u8` does.
    pub const CHAR: Width = Width::Unsigned(8);

    /// The width that a type such as `u8` names. `int` and `stack` name none.
    pub fn of_keyword(keyword: K) -> Option<Width> {
        let (sign, bits) = keyword.text().split_at_checked(1)?;
        let bits = bits.parse().ok()?;
        Some(if sign == "u" { Width::Unsigned(bits) } else { Width::Signed(bits) })
    }
}

impl fmt::Display for Width {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Width::Unbounded => f.write_str("int"),
            Width::BOOL => f.write_str("bool"),
            Width::Signed(bits) => write!(f, "i{bits}"),
            Width::Unsigned(bits) => write!(f, "u{bits}"),
        }
    }
}

/// Reads the value of an `ints` option.
impl FromStr for Width {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(bits @ (8 | 16 | 32 | 64)) => Ok(Width::Signed(bits)),
            _ if text.eq_ignore_ascii_case("unbounded") => Ok(Width::Unbounded),
            _ => Err(format!("`{text}` is not an integer width; use unbounded, 8, 16, 32 or 64")),
        }
    }
}
