//! Named sets of tokens. The grammar asks these, so the order of [`SyntaxKind`] means nothing.

use crate::SyntaxKind as K;

pub(crate) struct TokenSet([bool; K::ALL.len()]);

impl TokenSet {
    const fn new(kinds: &[K]) -> TokenSet {
        TokenSet([false; K::ALL.len()]).with(kinds)
    }

    const fn with(&self, kinds: &[K]) -> TokenSet {
        let mut members = self.0;
        let mut index = 0;
        while index < kinds.len() {
            members[kinds[index] as usize] = true;
            index += 1;
        }
        TokenSet(members)
    }

    const fn union(&self, other: &TokenSet) -> TokenSet {
        let mut members = self.0;
        let mut index = 0;
        while index < members.len() {
            members[index] |= other.0[index];
            index += 1;
        }
        TokenSet(members)
    }

    pub(crate) fn contains(&self, kind: K) -> bool {
        self.0[kind as usize]
    }
}

/// The keywords that every dialect reserves.
pub(crate) static CORE_KEYWORDS: TokenSet = TokenSet::new(&[
    K::ProcedureKw,
    K::IfKw,
    K::ThenKw,
    K::ElseKw,
    K::FiKw,
    K::FromKw,
    K::DoKw,
    K::LoopKw,
    K::UntilKw,
    K::CallKw,
    K::UncallKw,
    K::SkipKw,
]);
pub(crate) static CLASSIC_KEYWORDS: TokenSet = CORE_KEYWORDS.with(&[K::ReadKw, K::WriteKw, K::ErrorKw]);
pub(crate) static EXTENDED_KEYWORDS: TokenSet = CORE_KEYWORDS
    .union(&TYPE_KEYWORDS)
    .union(&EXTENDED_STATEMENT_KEYWORDS)
    .union(&OPERAND_KEYWORDS)
    .with(&[K::AncillaKw, K::ConstantKw, K::ByKw, K::ToKw, K::ExternalKw]);
/// No dialect reserves `end` or `struct`.
pub(crate) static KEYWORDS: TokenSet =
    CLASSIC_KEYWORDS.union(&EXTENDED_KEYWORDS).with(&[K::EndKw, K::StructKw]);

static TYPE_KEYWORDS: TokenSet = TokenSet::new(&[
    K::IntKw,
    K::I8Kw,
    K::I16Kw,
    K::I32Kw,
    K::I64Kw,
    K::U8Kw,
    K::U16Kw,
    K::U32Kw,
    K::U64Kw,
    K::StackKw,
]);
pub(crate) static TYPES: TokenSet = TYPE_KEYWORDS.with(&[K::TypeName]);
pub(crate) static DECLARATION_STARTS: TokenSet = TYPES.with(&[K::AncillaKw, K::ConstantKw]);

static EXTENDED_STATEMENT_KEYWORDS: TokenSet = TokenSet::new(&[
    K::ErrorKw,
    K::LocalKw,
    K::DelocalKw,
    K::IterateKw,
    K::PushKw,
    K::PopKw,
    K::AssertKw,
    K::PrintKw,
    K::PrintfKw,
    K::ShowKw,
]);
/// The keywords that start a procedure, a statement or a clause, in any dialect.
pub(crate) static PHRASE_KEYWORDS: TokenSet =
    CLASSIC_KEYWORDS.union(&DECLARATION_STARTS).union(&EXTENDED_STATEMENT_KEYWORDS);
/// Where skipping stops after an error.
pub(crate) static RECOVERY: TokenSet = PHRASE_KEYWORDS.with(&[K::ByKw, K::ToKw, K::ExternalKw, K::DefineKw]);

pub(crate) static UPDATES: TokenSet =
    TokenSet::new(&[K::PlusEq, K::MinusEq, K::CaretEq, K::StarEq, K::SlashEq]);
/// What follows a place only at the start of a statement. `=` is not among them, since it also compares.
pub(crate) static ASSIGNMENTS: TokenSet = UPDATES.with(&[K::Swap, K::ColonEq]);

pub(crate) static QUERIES: TokenSet = TokenSet::new(&[K::TopKw, K::EmptyKw, K::SizeKw]);
static OPERAND_KEYWORDS: TokenSet = QUERIES.with(&[K::TrueKw, K::FalseKw, K::NilKw]);
pub(crate) static UNARY_OPERATORS: TokenSet = TokenSet::new(&[K::Minus, K::Plus, K::Bang, K::Tilde]);
pub(crate) static OPERAND_STARTS: TokenSet =
    OPERAND_KEYWORDS.union(&UNARY_OPERATORS).with(&[K::Ident, K::Number, K::String, K::Character, K::LParen]);

pub(crate) static COMPARISONS: TokenSet =
    TokenSet::new(&[K::Eq, K::EqEq, K::NotEq, K::Less, K::Greater, K::LessEq, K::GreaterEq]);
/// Those of all dialects.
pub(crate) static BINARY_OPERATORS: TokenSet = COMPARISONS.with(&[
    K::Plus,
    K::Minus,
    K::Star,
    K::Slash,
    K::Percent,
    K::StarStar,
    K::StarSlash,
    K::Shl,
    K::Shr,
    K::Amp,
    K::Pipe,
    K::Caret,
    K::AmpAmp,
    K::PipePipe,
]);
pub(crate) static CLOSING_BRACKETS: TokenSet = TokenSet::new(&[K::RParen, K::RBracket, K::RBrace]);
/// What a name or an operand must follow.
pub(crate) static BEFORE_NAMES: TokenSet =
    BINARY_OPERATORS.union(&UNARY_OPERATORS).union(&ASSIGNMENTS).union(&TYPES).with(&[
        K::LBracket,
        K::Question,
        K::Colon,
        K::IfKw,
        K::FiKw,
        K::FromKw,
        K::UntilKw,
        K::AssertKw,
        K::ByKw,
        K::ToKw,
        K::ProcedureKw,
        K::CallKw,
        K::UncallKw,
        K::DefineKw,
    ]);
