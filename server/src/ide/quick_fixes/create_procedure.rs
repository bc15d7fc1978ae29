//! Creates a missing procedure, with a parameter for each argument of the call.
//!
//! ```text
//! call f(a, 1)     →     procedure f(int a[], int value2)
//!                            skip
//! ```

use super::undeclared::{type_of_place, without_sizes};
use crate::ide::Document;
use crate::ide::actions::new_procedure::add_procedure;
use janus_analysis::Type;
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Dialect, Fix, SyntaxKind, TextRange, line_ending};
use rustc_hash::FxHashSet;

/// `range` is that of the name in the call.
pub(super) fn fix(document: &Document, range: TextRange) -> Option<Fix> {
    let (program, name) = (document.program(), &document.text()[range]);
    // A procedure with such a name would become the entry.
    if program.dialect != Dialect::Extended && matches!(name, "main" | "main_fwd") {
        return None;
    }
    let call = ast::CallStmt::cast(document.token_before(range.end())?.parent()?)?;
    let header = match program.dialect {
        Dialect::Extended => format!("{name}({})", parameters(document, &call).join(", ")),
        Dialect::Core | Dialect::Classic => name.to_owned(),
    };
    let procedure = format!("procedure {header}{}    skip", line_ending(document.text()));
    let edit = add_procedure(document, program.procedure_at(range.start())?, &procedure);
    Some(Fix { title: format!("Create the procedure `{name}`"), edits: vec![edit] })
}

fn parameters(document: &Document, call: &ast::CallStmt) -> Vec<String> {
    let is_free = |name: &str| document.program().defines().iter().all(|define| *define.name != *name);
    let mut taken = FxHashSet::default();
    let mut parameters = Vec::new();
    for argument in call.arg_list().iter().flat_map(ast::ArgList::arguments) {
        let mut number = parameters.len() + 1;
        let mut name =
            variable_name(&argument).filter(|name| is_free(name)).unwrap_or(format!("value{number}"));
        while !taken.insert(name.clone()) {
            name = format!("value{number}");
            number += 1;
        }
        if let ast::Expr::Place(place) = &argument
            && let Some(mut ty) = document.place_type(place, place.range().end())
        {
            ty.sizes.fill(None);
            parameters.push(document.program().declare(&ty, &name));
            continue;
        }
        let ty = argument_type(document, &argument).unwrap_or(Type::Int(document.program().ints));
        parameters.push(without_sizes(&ty).declare(&name, document.program().ints));
    }
    parameters
}

fn variable_name(argument: &ast::Expr) -> Option<String> {
    let ast::Expr::Place(place) = argument else { return None };
    if place.selectors().is_empty() { Some(place.name()?.to_string()) } else { None }
}

/// Nothing for a value, which any integer parameter takes.
fn argument_type(document: &Document, argument: &ast::Expr) -> Option<Type> {
    match argument {
        ast::Expr::Place(place) => type_of_place(document, place),
        ast::Expr::Paren(brackets) => argument_type(document, &brackets.inner()?),
        ast::Expr::Literal(literal) if literal.kind() == SyntaxKind::NilKw => Some(Type::Stack),
        ast::Expr::Cast(cast) => janus_syntax::Width::of_keyword(cast.type_keyword()?.kind()).map(Type::Int),
        ast::Expr::Literal(_)
        | ast::Expr::Unary(_)
        | ast::Expr::Binary(_)
        | ast::Expr::Conditional(_)
        | ast::Expr::Query(_)
        | ast::Expr::Array(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::testing::{check_action, check_not_offered};
    use expect_test::expect;

    #[test]
    fn the_arguments_give_the_parameters() {
        check_action(
            "procedure main()\n    u8 a[2]\n    stack s\n    call $0f(a, (a[0]), s, 1, s, (i8) 1)\n",
            "Create",
            expect![[r#"
                procedure main()
                    u8 a[2]
                    stack s
                    call f(a, (a[0]), s, 1, s, (i8) 1)

                procedure f(u8 a[], u8 value2, stack s, int value4, stack value5, i8 value6)
                    skip
            "#]],
        );
    }

    #[test]
    fn the_entry_of_a_classic_program_stays() {
        check_action(
            "x\n// Runs.\nprocedure last\n    call $0f\n",
            "Create",
            expect![[r#"
            x
            procedure f
                skip

            // Runs.
            procedure last
                call f
        "#]],
        );
        check_not_offered("x\nprocedure last\n    x += 1\n    call $0main\n", "Create");
    }

    #[test]
    fn calls_that_disagree_get_none() {
        check_not_offered("procedure main() int x call $0f(x) call f(x, x)", "Create");
    }
}
