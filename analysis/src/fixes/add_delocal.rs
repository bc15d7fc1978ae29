//! Adds the `delocal` that a `local` lacks.
//!
//! ```text
//! local int t = n          local int t = n
//! x += t             →     x += t
//!                          delocal int t = n
//! ```
//!
//! If the local or something that its declaration reads may change, only the user knows the final value.
//! It is then left as a hole: `delocal int t = `.
//!
//! Tested in `tests/fixtures/fixes/add-delocal.md`.

use crate::{Access, Effects, Occurrence, Program, Symbol, VariableId, VariableKind};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Edit, Fix, Parse, SyntaxKind, TextRange, TextSize};
use rustc_hash::FxHashMap;

/// `occurrences` are in order of position, and know which arguments are changed.
pub(crate) fn add_delocal(
    program: &Program,
    parse: &Parse,
    effects: &Effects,
    occurrences: &[Occurrence],
    diagnostics: &mut [Diagnostic],
) {
    let mut writes = None;
    let missing = diagnostics.iter_mut().filter(|error| error.code == Code::MissingDelocal);
    for error in missing.take(janus_syntax::limits::DIAGNOSTICS) {
        let name = parse.syntax().covering_element(error.range);
        let Some(declaration) = name.parent().and_then(ast::Decl::cast) else { continue };
        let variables = variables_in(occurrences, declaration.range());
        let Some(&local) = variables_in(occurrences, error.range).first() else { continue };

        let writes = writes.get_or_insert_with(|| Writes::of(program, effects, occurrences));
        let scope = program[local].scope;
        let mut line = format!("delocal {}", code_before_value(&declaration));
        if variables.iter().any(|&variable| writes.may_change(variable, scope)) {
            line += " = ";
        } else if let Some(value) = declaration.value() {
            line += &format!(" = {}", &program.source[value.range()]);
        }
        let edit = Edit::line_after(&program.source, scope.end(), declaration.range().start(), &line);
        error.fixes.push(Fix { title: "Add the missing `delocal`".to_owned(), edits: vec![edit] });
    }
}

fn variables_in(occurrences: &[Occurrence], range: TextRange) -> Vec<VariableId> {
    let first = occurrences.partition_point(|name| name.range.start() < range.start());
    let mut variables = Vec::new();
    for name in occurrences[first..].iter().take_while(|name| name.range.end() <= range.end()) {
        if let Symbol::Variable(variable) = name.symbol {
            variables.push(variable);
        }
    }
    variables
}

/// `int a[n]` of `constant int a[n] = e`.
fn code_before_value(declaration: &ast::Decl) -> String {
    let mut code = declaration.type_text() + " ";
    for part in
        declaration.syntax().children_with_tokens().skip_while(|part| part.kind() != SyntaxKind::Ident)
    {
        if matches!(part.kind(), SyntaxKind::Ident | SyntaxKind::Dimension) {
            code += &part.to_string();
        }
    }
    code
}

/// Where each variable is changed, in order.
struct Writes<'a> {
    program: &'a Program,
    effects: &'a Effects,
    of_variable: FxHashMap<VariableId, Vec<TextSize>>,
    of_any_parameter: Vec<TextSize>,
}

impl<'a> Writes<'a> {
    fn of(program: &'a Program, effects: &'a Effects, occurrences: &[Occurrence]) -> Self {
        let mut writes =
            Writes { program, effects, of_variable: FxHashMap::default(), of_any_parameter: Vec::new() };
        for name in occurrences {
            if let (Symbol::Variable(variable), Access::Write) = (name.symbol, name.access) {
                writes.of_variable.entry(variable).or_default().push(name.range.start());
                if program[variable].kind == VariableKind::Parameter {
                    writes.of_any_parameter.push(name.range.start());
                }
            }
        }
        writes
    }

    fn may_change(&self, id: VariableId, within: TextRange) -> bool {
        let variable = &self.program[id];
        let may_have_alias = variable.kind == VariableKind::Parameter
            && variable.owner.is_some_and(|owner| self.effects.may_be_aliased(owner));
        let offsets = if may_have_alias { Some(&self.of_any_parameter) } else { self.of_variable.get(&id) };
        let Some(offsets) = offsets else { return false };
        let first = offsets.partition_point(|&offset| offset < within.start());
        offsets.get(first).is_some_and(|&offset| offset < within.end())
    }
}
