//! The keywords that start a statement or an operand, and what each expands to.

use janus_syntax::SyntaxKind;

/// Those of every dialect; each is offered where its keyword is reserved.
pub(super) const STATEMENTS: &[(SyntaxKind, Option<&str>)] = &[
    (SyntaxKind::IfKw, Some("if ${1:test} then\n\t$0\nfi ${2:$1}")),
    (SyntaxKind::FromKw, Some("from ${1:i} = ${2:0} loop\n\t$0\n\t$1 += 1\nuntil $1 = ${3:n}")),
    (SyntaxKind::IterateKw, Some("iterate int ${1:i} = ${2:0} to ${3:n}\n\t$0\nend")),
    (SyntaxKind::LocalKw, Some("local int ${1:t} = ${2:0}\n$0\ndelocal int $1 = ${3:$2}")),
    (SyntaxKind::CallKw, None),
    (SyntaxKind::UncallKw, None),
    (SyntaxKind::SkipKw, None),
    (SyntaxKind::AncillaKw, Some("ancilla int ${1:t} = ${0:0}")),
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

pub(super) const MAIN: &str = "procedure main()\n\tint ${1:x}\n\t$0";
pub(super) const PROCEDURE: &str = "procedure ${1:name}\n\t$0";
pub(super) const PROCEDURE_WITH_PARAMETERS: &str = "procedure ${1:name}($2)\n\t$0";

pub(super) fn call<'a>(callee: &str, parameters: impl Iterator<Item = &'a str>) -> String {
    let stops: Vec<String> =
        (1..).zip(parameters).map(|(stop, name)| format!("${{{stop}:{name}}}")).collect();
    format!("{callee}({})", stops.join(", "))
}

pub(super) fn delocal(declaration: &str) -> String {
    format!("delocal {declaration} = ${{0:0}}")
}
