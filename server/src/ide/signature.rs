//! The parameters of the call being typed.

use super::*;
use janus_analysis::Symbol;
use janus_syntax::SyntaxKind::{ArgList, Comma, PopKw, PrintfKw, PushKw, RParen};

#[derive(Debug)]
pub(crate) struct Signature {
    pub label: String,
    pub parameters: Vec<String>,
    pub active: usize,
    pub documentation: Option<String>,
}

pub(crate) fn signature(document: &Document, offset: TextSize) -> Option<Signature> {
    let word = document
        .token_before(offset)
        .filter(|token| !token.kind().is_trivia() && token.text_range().end() > offset);
    let before = word.or_else(|| document.code_before(offset))?;
    let list = before.parent_ancestors().find(|node| node.kind() == ArgList)?;
    let marks = || list.children_with_tokens().filter(|child| child.text_range().end() <= offset);
    if marks().any(|mark| mark.kind() == RParen) {
        return None;
    }
    let mut active = marks().filter(|mark| mark.kind() == Comma).count();
    let built_in = |name: &str, parameters: [&str; 2], meaning: &str| {
        (name.to_owned(), parameters.map(str::to_owned).to_vec(), Some(meaning.to_owned()))
    };
    let (name, parameters, documentation) = match ast::Stmt::cast(list.parent()?)? {
        ast::Stmt::Call(call) => {
            let Symbol::Procedure(id) = document.occurrence_at(call.name()?.text_range().start())?.symbol
            else {
                return None;
            };
            let (program, callee) = (document.program(), &document.program()[id]);
            let parameters =
                callee.parameters.iter().map(|&parameter| program.signature(parameter)).collect();
            (callee.name.to_string(), parameters, document.documentation(callee.name_range))
        }
        statement => match statement.keyword() {
            PushKw => built_in("push", ["int x", "stack s"], "Moves x onto s, and leaves x zero."),
            PopKw => built_in("pop", ["int x", "stack s"], "Moves the top of s into x, which must be zero."),
            PrintfKw => {
                active = active.min(1);
                built_in(
                    "printf",
                    ["\"format\"", "values…"],
                    "%d prints an integer, %a an array, %t a stack.",
                )
            }
            _ => return None,
        },
    };
    Some(Signature { label: format!("{name}({})", parameters.join(", ")), parameters, active, documentation })
}
