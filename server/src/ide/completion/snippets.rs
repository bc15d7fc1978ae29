//! The keywords that start a statement or an operand, and what each expands to.
//!
//! Tab goes through a snippet in reading order. No placeholder holds another, which Neovim would leave empty.

use janus_syntax::SyntaxKind;

/// Those of every dialect; each is offered where its keyword is reserved.
pub(super) const STATEMENTS: &[(SyntaxKind, Option<&str>)] = &[
    (SyntaxKind::IfKw, Some("if ${1:test} then\n\t${2:skip}\nfi ${3:assertion}")),
    (SyntaxKind::FromKw, Some("from ${1:i} = ${2:0} loop\n\t${3:skip}\n\t$1 += 1\nuntil $1 = ${4:n}")),
    (SyntaxKind::IterateKw, Some("iterate int ${1:i} = ${2:0} to ${3:n}\n\t${4:skip}\nend")),
    (SyntaxKind::LocalKw, Some("local int ${1:t} = ${2:0}\n${3:skip}\ndelocal int $1 = ${4:0}")),
    (SyntaxKind::CallKw, None),
    (SyntaxKind::UncallKw, None),
    (SyntaxKind::SkipKw, None),
    (SyntaxKind::AncillaKw, Some("ancilla int ${1:t} = ${2:0}")),
    (SyntaxKind::ConstantKw, Some("constant int ${1:c} = $0")),
    (SyntaxKind::PushKw, Some("push(${1:x}, ${2:s})")),
    (SyntaxKind::PopKw, Some("pop(${1:x}, ${2:s})")),
    (SyntaxKind::AssertKw, None),
    (SyntaxKind::PrintKw, Some("print(\"$1\")")),
    (SyntaxKind::PrintfKw, Some("printf(\"${1:%d}\", ${2:x})")),
    (SyntaxKind::ShowKw, Some("show($1)")),
    (SyntaxKind::ErrorKw, None),
    (SyntaxKind::ReadKw, None),
    (SyntaxKind::WriteKw, None),
];

pub(super) const OPERANDS: &[(SyntaxKind, Option<&str>)] = &[
    (SyntaxKind::SizeKw, Some("size($1)")),
    (SyntaxKind::TopKw, Some("top($1)")),
    (SyntaxKind::EmptyKw, Some("empty($1)")),
    (SyntaxKind::TrueKw, None),
    (SyntaxKind::FalseKw, None),
    (SyntaxKind::NilKw, None),
];

pub(super) const STRUCT: &str = "struct ${1:Name} { ${2:int x} }";
pub(super) const MAIN: &str = "procedure main()\n\tint ${1:x}\n\t$0";
pub(super) const PROCEDURE: &str = "procedure ${1:name}\n\t$0";
pub(super) const PROCEDURE_WITH_PARAMETERS: &str = "procedure ${1:name}($2)\n\t$0";

pub(super) fn call<'a>(callee: &str, parameters: impl Iterator<Item = &'a str>) -> String {
    let stops: Vec<String> =
        (1..).zip(parameters).map(|(stop, name)| format!("${{{stop}:{name}}}")).collect();
    format!("{callee}({})", stops.join(", "))
}

pub(super) fn delocal(declaration: &str) -> String {
    format!("delocal {declaration} = ${{1:0}}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stops_are_flat_and_in_reading_order() {
        let mut snippets: Vec<&str> =
            STATEMENTS.iter().chain(OPERANDS).filter_map(|&(_, snippet)| snippet).collect();
        let (call, delocal) = (call("p", ["a", "b"].into_iter()), delocal("int t"));
        snippets.extend([MAIN, PROCEDURE, PROCEDURE_WITH_PARAMETERS, &call, &delocal]);
        for snippet in snippets {
            let mut highest = 0;
            for stop in snippet.split('$').skip(1) {
                if stop.starts_with('{') {
                    assert!(stop.contains('}'), "a placeholder holds a stop in {snippet}");
                }
                let number = stop.trim_start_matches('{')[..1].parse::<u32>().unwrap();
                assert!(number <= highest + 1, "a stop is out of order in {snippet}");
                assert!(number != 0 || snippet.ends_with("$0"), "the last stop is not last in {snippet}");
                highest = highest.max(number);
            }
        }
    }
}
