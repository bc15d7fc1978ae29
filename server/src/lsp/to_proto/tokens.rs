//! Semantic tokens.

use super::View;
use crate::ide::colouring::{Class, Coloured};
use tower_lsp::lsp_types::{self as lsp, SemanticTokenModifier, SemanticTokenType};

const TYPES: [(Class, SemanticTokenType); 11] = [
    (Class::Keyword, SemanticTokenType::KEYWORD),
    (Class::Type, SemanticTokenType::TYPE),
    (Class::Procedure, SemanticTokenType::FUNCTION),
    (Class::Parameter, SemanticTokenType::PARAMETER),
    (Class::Variable, SemanticTokenType::VARIABLE),
    (Class::Number, SemanticTokenType::NUMBER),
    (Class::String, SemanticTokenType::STRING),
    (Class::Comment, SemanticTokenType::COMMENT),
    (Class::Struct, SemanticTokenType::STRUCT),
    (Class::Field, SemanticTokenType::PROPERTY),
    (Class::Define, SemanticTokenType::MACRO),
];

pub(crate) fn legend() -> lsp::SemanticTokensLegend {
    lsp::SemanticTokensLegend {
        token_types: TYPES.into_iter().map(|(_, name)| name).collect(),
        token_modifiers: vec![
            SemanticTokenModifier::DECLARATION,
            SemanticTokenModifier::READONLY,
            SemanticTokenModifier::MODIFICATION,
        ],
    }
}

/// One bit for each modifier of the legend.
fn modifiers(token: Coloured) -> u32 {
    u32::from(token.is_declaration) | u32::from(token.is_constant) << 1 | u32::from(token.is_changed) << 2
}

impl View<'_> {
    /// Each token's position is counted from that of the one before.
    pub(crate) fn semantic_tokens(self, tokens: Vec<Coloured>) -> lsp::SemanticTokens {
        let classes = TYPES.map(|(class, _)| class);
        let mut data = Vec::with_capacity(tokens.len());
        let mut previous = lsp::Position::default();
        for token in tokens {
            let Some(token_type) = classes.iter().position(|&class| class == token.class) else { continue };
            let lsp::Range { start, end } = self.range(token.range);
            let origin = if start.line == previous.line { previous.character } else { 0 };
            data.push(lsp::SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character - origin,
                length: end.character - start.character,
                token_type: token_type as u32,
                token_modifiers_bitset: modifiers(token),
            });
            previous = start;
        }
        lsp::SemanticTokens { result_id: None, data }
    }
}
