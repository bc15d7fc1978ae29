//! The kinds of token and node, and how tokens are spelled.

use crate::token_set::{KEYWORDS, TYPES, UPDATES};
use logos::{Lexer, Logos};

pub type SyntaxNode = rowan::SyntaxNode<Janus>;
pub type SyntaxToken = rowan::SyntaxToken<Janus>;
pub type SyntaxElement = rowan::SyntaxElement<Janus>;

macro_rules! kinds {
    ($($(#[$attribute:meta])* $name:ident $(= $text:literal)?,)*) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind { $($(#[$attribute])* $(#[token($text)])? $name,)* }

        impl SyntaxKind {
            pub(crate) const ALL: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];

            /// The proper spelling of a keyword or symbol; empty for the other kinds.
            pub fn text(self) -> &'static str {
                match self { $(SyntaxKind::$name => concat!($($text)?),)* }
            }
        }
    };
}

// The second spellings are what a PDF or a word processor makes of a symbol. They are read as the symbol,
// so that the rest of the line is understood, and the lexer reports them.
kinds! {
    #[regex(r"[\s\u{feff}\u{200b}\u{2060}\x1a]+")] Whitespace,
    #[token("//", line_comment)] #[token("/*", block_comment)] Comment,
    #[regex(r"[\p{Lu}\p{Ll}\p{Lo}_][\p{Lu}\p{Ll}\p{Lo}\p{Mn}0-9_']*")] Ident,
    #[regex("0[xX][0-9a-fA-F]+|0[bB][01]+|[0-9]+")] Number,
    #[regex("[\"“”„]", string)] String,
    Unknown,
    Eof,

    LParen = "(", RParen = ")", LBracket = "[", RBracket = "]", LBrace = "{", RBrace = "}",
    Comma = ",", Semicolon = ";", Colon = ":", ColonEq = ":=",
    PlusEq = "+=",
    #[regex("[−–—‐‑]=")] MinusEq = "-=",
    #[regex("[ˆ∧⊕]=")] CaretEq = "^=",
    #[regex("[×∗]=")] StarEq = "*=",
    SlashEq = "/=",
    #[regex("[⇔↔⟺]|<[-−]>")] Swap = "<=>",
    Plus = "+",
    #[regex("[−–—‐‑]")] Minus = "-",
    #[regex("[×∗·]")] Star = "*",
    #[regex("[÷∕]")] Slash = "/",
    Percent = "%", StarStar = "**", StarSlash = "*/",
    #[token("≪")] Shl = "<<",
    #[token("≫")] Shr = ">>",
    Amp = "&",
    #[token("∣")] Pipe = "|",
    #[regex("[ˆ⊕]")] Caret = "^",
    #[token("∧")] AmpAmp = "&&",
    #[regex("[∨‖∥]")] PipePipe = "||",
    Eq = "=", EqEq = "==",
    #[regex("<>|≠|=\u{338}|\u{338}=")] NotEq = "!=",
    Less = "<", Greater = ">",
    #[regex("[≤⩽]")] LessEq = "<=",
    #[regex("[≥⩾]")] GreaterEq = ">=",
    #[token("¬")] Bang = "!",
    #[regex("[∼˜]")] Tilde = "~",

    ProcedureKw = "procedure", IfKw = "if", ThenKw = "then", ElseKw = "else", #[token("ﬁ", priority = 20)] FiKw = "fi",
    FromKw = "from", DoKw = "do", LoopKw = "loop", UntilKw = "until",
    CallKw = "call", UncallKw = "uncall", SkipKw = "skip",
    ReadKw = "read", WriteKw = "write", ErrorKw = "error",
    IntKw = "int", I8Kw = "i8", I16Kw = "i16", I32Kw = "i32", I64Kw = "i64",
    U8Kw = "u8", U16Kw = "u16", U32Kw = "u32", U64Kw = "u64", StackKw = "stack",
    LocalKw = "local", DelocalKw = "delocal", AncillaKw = "ancilla", ConstantKw = "constant",
    IterateKw = "iterate", ByKw = "by", ToKw = "to", PushKw = "push", PopKw = "pop", AssertKw = "assert",
    PrintKw = "print", PrintfKw = "printf", ShowKw = "show", ExternalKw = "external",
    TopKw = "top", EmptyKw = "empty", SizeKw = "size", TrueKw = "true", FalseKw = "false", NilKw = "nil",
    EndKw = "end",

    File, Procedure, ParamList, Decl, Dimension, Block, ArgList,
    UpdateStmt, SwapStmt, IfStmt, LoopStmt, IterateStmt, CallStmt, SkipStmt, LocalStmt, DeclStmt,
    StackStmt, AssertStmt, ErrorStmt, PrintStmt, ReadStmt,
    Literal, Place, ParenExpr, UnaryExpr, BinaryExpr, CastExpr, QueryExpr, ArrayExpr,
    Error,

    /// What the lexer reports and then hides from the parser: a line number, or a comment of another language.
    Stray,

    Dot = ".", Question = "?",
    /// `'A'`
    Character,
    /// The `#define` that starts a line.
    DefineKw,
    StructKw = "struct",
    /// A name that stands where a type does: `bool`, `char`, `string`, a struct, or a `#define`.
    TypeName,
    StructDef, Define, ConditionalExpr,
}

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Comment | Self::Stray)
    }

    pub fn is_keyword(self) -> bool {
        KEYWORDS.contains(self)
    }

    pub fn is_type(self) -> bool {
        TYPES.contains(self)
    }

    /// `+=`, `-=`, `^=`, `*=` or `/=`.
    pub fn is_update(self) -> bool {
        UPDATES.contains(self)
    }

    /// The operator or keyword that undoes this one. Any other kind stays as it is.
    pub fn inverse(self) -> Self {
        let pairs = [
            (Self::PlusEq, Self::MinusEq),
            (Self::StarEq, Self::SlashEq),
            (Self::CallKw, Self::UncallKw),
            (Self::PushKw, Self::PopKw),
            (Self::LocalKw, Self::DelocalKw),
        ];
        for (plain, reversed) in pairs {
            if self == plain {
                return reversed;
            }
            if self == reversed {
                return plain;
            }
        }
        self
    }

    pub(crate) fn raw(self) -> rowan::SyntaxKind {
        rowan::SyntaxKind(self as u16)
    }

    pub(crate) fn keywords() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|kind| kind.is_keyword())
    }

    /// The keyword of any dialect that `word` spells in any case.
    pub(crate) fn keyword_like(word: &str) -> Option<Self> {
        let mut buffer = [0; "procedure".len()];
        let lower = buffer.get_mut(..word.len())?;
        lower.copy_from_slice(word.as_bytes());
        lower.make_ascii_lowercase();
        let kind = Self::lexer(std::str::from_utf8(lower).ok()?).next()?.ok()?;
        if kind.is_keyword() && kind.text().len() == word.len() { Some(kind) } else { None }
    }
}

pub(crate) fn line_comment(lexer: &mut Lexer<SyntaxKind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
}

fn block_comment(lexer: &mut Lexer<SyntaxKind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find("*/").map_or(rest.len(), |end| end + 2));
}

/// Reads to the closing quote, or to the end of the line if there is none.
fn string(lexer: &mut Lexer<SyntaxKind>) {
    let curly = lexer.slice() != "\"";
    let rest = lexer.remainder();
    let mut escaped = false;
    for (offset, character) in rest.char_indices() {
        if matches!(character, '\n' | '\r') {
            return lexer.bump(offset);
        }
        if !escaped && (character == '"' || curly && matches!(character, '“' | '”')) {
            return lexer.bump(offset + character.len_utf8());
        }
        escaped = !escaped && character == '\\';
    }
    lexer.bump(rest.len());
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Janus {}

impl rowan::Language for Janus {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.raw()
    }
}
