//! The parameters of the call being typed.

use super::Document;
use janus_analysis::Symbol;
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{SyntaxKind, TextRange, TextSize};

#[derive(Debug)]
pub(crate) struct Signature {
    pub label: String,
    /// Their places in the label.
    pub parameters: Vec<TextRange>,
    pub active: usize,
    pub documentation: Option<String>,
}

pub(crate) fn signature(document: &Document, offset: TextSize) -> Option<Signature> {
    let word = document
        .token_before(offset)
        .filter(|token| !token.kind().is_trivia() && token.text_range().end() > offset);
    let before = word.or_else(|| document.code_before(offset))?;
    let list = before.parent_ancestors().find_map(ast::ArgList::cast)?;
    let mut commas = 0;
    for child in list.syntax().children_with_tokens().take_while(|child| child.text_range().end() <= offset) {
        if child.kind() == SyntaxKind::RParen {
            return None;
        }
        commas += usize::from(child.kind() == SyntaxKind::Comma);
    }
    let statement = ast::Stmt::cast(list.syntax().parent()?)?;
    if let ast::Stmt::Call(call) = &statement {
        return of_call(document, call, commas);
    }
    let keyword = statement.keyword();
    let &(_, parameters, meaning) = BUILT_IN.iter().find(|(known, ..)| *known == keyword)?;
    // The last parameter of `printf` stands for any number.
    let active = if keyword == SyntaxKind::PrintfKw { commas.min(1) } else { commas };
    Some(Signature::new(keyword.text(), &parameters.map(str::to_owned), active, Some(meaning.to_owned())))
}

const BUILT_IN: [(SyntaxKind, [&str; 2], &str); 3] = [
    (SyntaxKind::PushKw, ["int x", "stack s"], "Moves x onto s, and leaves x zero."),
    (SyntaxKind::PopKw, ["int x", "stack s"], "Moves the top of s into x, which must be zero."),
    (
        SyntaxKind::PrintfKw,
        ["\"format\"", "values…"],
        "%d prints an integer, %a an array, %t a stack, %s a string, %b true or false.",
    ),
];

fn of_call(document: &Document, call: &ast::CallStmt, active: usize) -> Option<Signature> {
    let name = document.occurrence_at(call.name()?.text_range().start())?;
    let Symbol::Procedure(id) = name.symbol else { return None };
    let (program, callee) = (document.program(), &document.program()[id]);
    let parameters: Vec<String> =
        program.heads(&callee.parameters).into_iter().map(|id| program.signature(id)).collect();
    Some(Signature::new(&callee.name, &parameters, active, document.documentation(callee.name_range)))
}

impl Signature {
    fn new(name: &str, parameters: &[String], active: usize, documentation: Option<String>) -> Signature {
        let mut label = format!("{name}(");
        let mut ranges = Vec::new();
        for parameter in parameters {
            if !ranges.is_empty() {
                label += ", ";
            }
            ranges.push(TextRange::at(TextSize::of(&label), TextSize::of(parameter)));
            label += parameter;
        }
        Signature { label: label + ")", parameters: ranges, active, documentation }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::{drawn, with_cursor};

    /// The active parameter is marked.
    fn help(statement: &str) -> Option<String> {
        let text = format!(
            "// Adds b to a.\nprocedure add(int a, int b) a += b\nprocedure main() int x {statement}"
        );
        let (document, cursor) = with_cursor(&text);
        let help = signature(&document, cursor)?;
        let label = drawn(&help.label, [(help.parameters[help.active], String::new())]);
        Some(format!("{label} {}", help.documentation?))
    }

    #[test]
    fn the_active_parameter_follows_the_commas() {
        assert_eq!(help("call add($0x, 1)").unwrap(), "add(‹int a›, int b) Adds b to a.");
        assert_eq!(help("call add((x), $0").unwrap(), "add(int a, ‹int b›) Adds b to a.");
        assert_eq!(help("call add(x, 1)$0"), None);
    }

    #[test]
    fn built_in_statements_are_explained() {
        assert_eq!(help("push($0").unwrap(), "push(‹int x›, stack s) Moves x onto s, and leaves x zero.");
        assert!(help("printf(\"%d %d\", x, $0").unwrap().starts_with("printf(\"format\", ‹values…›)"));
    }
}
