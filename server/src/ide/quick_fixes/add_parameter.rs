//! Makes an undeclared variable a parameter, and has every call pass it.
//!
//! ```text
//! procedure add(int sum)          procedure add(int sum, int term)
//!     sum += term                     sum += term
//! procedure main()           →    procedure main()
//!     int x                           int x
//!     call add(x)                     int term
//!                                     call add(x, term)
//! ```
//!
//! A caller that has no variable of that name gets the parameter too, and `main` gets a declaration.

use super::declare_variable::declare_in_main;
use super::undeclared::Undeclared;
use crate::ide::Document;
use janus_analysis::{Access, ProcedureId, Role, Symbol};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Edit, Fix, SyntaxKind, SyntaxNode, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn fix(document: &Document, variable: &Undeclared) -> Option<Fix> {
    let program = document.program();
    if program[variable.owner].role() != Role::Ordinary {
        return None;
    }
    let parameter = variable.parameter(document);
    let calls = calls_by_callee(document);
    let scopes = scopes_of_name(document, &variable.name);

    let mut edits = Vec::new();
    let mut reached = FxHashSet::from_iter([variable.owner]);
    let mut pending = vec![variable.owner];
    while let Some(callee) = pending.pop() {
        edits.push(append(document.procedure_node(callee)?.param_list()?.syntax(), &parameter)?);
        for &call in calls.get(&callee).into_iter().flatten() {
            let arguments = ast::CallStmt::cast(document.token_at(call)?.parent()?)?.arg_list()?;
            // A call that has too many arguments may pass the new one already.
            if arguments.arguments().count() != program.heads(&program[callee].parameters).len() {
                continue;
            }
            edits.push(append(arguments.syntax(), &variable.name)?);
            let caller = program.procedure_at(call)?;
            let has_variable = scopes.get(&caller).into_iter().flatten().any(|scope| scope.contains(call));
            if has_variable || !reached.insert(caller) {
                continue;
            }
            if program[caller].role() == Role::Main {
                edits.push(declare_in_main(document, caller, &variable.declaration(document), call)?);
            } else {
                pending.push(caller);
            }
        }
    }
    edits.sort_by_key(|edit| edit.range.start());
    Some(Fix { title: format!("Add the parameter `{parameter}`"), edits })
}

/// Where the callee's name starts in each call and uncall.
fn calls_by_callee(document: &Document) -> FxHashMap<ProcedureId, Vec<TextSize>> {
    let mut calls: FxHashMap<ProcedureId, Vec<TextSize>> = FxHashMap::default();
    for name in &document.analysis.occurrences {
        if let (Symbol::Procedure(callee), Access::Call | Access::Uncall) = (name.symbol, name.access) {
            calls.entry(callee).or_default().push(name.range.start());
        }
    }
    calls
}

fn scopes_of_name(document: &Document, name: &str) -> FxHashMap<ProcedureId, Vec<TextRange>> {
    let program = document.program();
    let mut scopes: FxHashMap<ProcedureId, Vec<TextRange>> = FxHashMap::default();
    for id in program.variables() {
        let variable = &program[id];
        if let Some(owner) = variable.owner
            && program.written_name(id) == name
        {
            scopes.entry(owner).or_default().push(variable.scope);
        }
    }
    scopes
}

/// Adds an item to a list of parameters or of arguments.
fn append(list: &SyntaxNode, item: &str) -> Option<Edit> {
    let closing = list.last_token()?;
    if closing.kind() != SyntaxKind::RParen {
        return None;
    }
    Some(match list.last_child() {
        Some(last) => Edit::insert(last.text_range().end(), format!(", {item}")),
        None => Edit::insert(closing.text_range().start(), item),
    })
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::testing::{check_action, check_not_offered};
    use expect_test::expect;

    #[test]
    fn every_caller_passes_it_up_to_main() {
        check_action(
            "procedure add(int sum)\n    sum += $0term\n    if sum = 0 then uncall twice(sum) fi 0\n\
             procedure twice(int sum)\n    call add(sum)\n    call add(sum)\n\
             procedure main()\n    int x\n    call twice(x)\n    uncall add(x)\n",
            "Add the parameter",
            expect![[r#"
                procedure add(int sum, int term)
                    sum += term
                    if sum = 0 then uncall twice(sum, term) fi 0
                procedure twice(int sum, int term)
                    call add(sum, term)
                    call add(sum, term)
                procedure main()
                    int x
                    int term
                    call twice(x, term)
                    uncall add(x, term)
            "#]],
        );
    }

    #[test]
    fn a_caller_passes_its_own_variable_of_that_name() {
        check_action(
            "procedure p()\n    $0a[0] += 1\nprocedure q()\n    local int a[2]\n    call p()\n    delocal int a[2] = {1}\n",
            "Add the parameter",
            expect![[r#"
                procedure p(int a[])
                    a[0] += 1
                procedure q()
                    local int a[2]
                    call p(a)
                    delocal int a[2] = {1}
            "#]],
        );
    }

    #[test]
    fn a_call_that_passes_it_already_is_left_alone() {
        check_action(
            "procedure p(int x) x += $0y procedure main() int a call p(a, 2)",
            "Add the parameter",
            expect!["procedure p(int x, int y) x += y procedure main() int a call p(a, 2)"],
        );
    }

    #[test]
    fn the_size_of_an_array_of_main_is_a_hole() {
        check_action(
            "procedure p()\n    $0a[0] += 1\nprocedure main()\n    call p()\n",
            "Add the parameter",
            expect![[r#"
                procedure p(int a[])
                    a[0] += 1
                procedure main()
                    int a[]
                    call p(a)
                ‹array-size›"#]],
        );
    }

    #[test]
    fn it_is_not_offered_where_the_name_means_something_else() {
        check_not_offered("procedure p() $0s += 1 procedure main() stack s call p()", "Add the parameter");
        check_not_offered(
            "procedure p() $0t += 1 procedure q() call p() local int t delocal int t",
            "Add the parameter",
        );
        check_not_offered("procedure main() $0x += 1", "Add the parameter");
    }
}
