//! Calls: matching arguments to parameters.

use super::expressions::{as_place, is_nil};
use super::*;

impl Lowerer<'_> {
    pub(super) fn call(&mut self, node: &ast::CallStmt, is_uncall: bool) -> Option<Action> {
        let name = node.name()?;
        let callee = self.resolve_procedure(&name, if is_uncall { Access::Uncall } else { Access::Call });
        let list = node.arg_list();
        let nodes: Vec<ast::Expr> = list.iter().flat_map(ast::ArgList::arguments).collect();
        let Some(callee) =
            callee.filter(|&callee| self.check_callable(callee, &name, list.as_ref(), nodes.len()))
        else {
            nodes.iter().for_each(|argument| _ = self.operand(argument, Access::Read, self.ints));
            return callee.is_none().then(|| Action::Undefined(name.text_range()));
        };
        let parameters = self.procedures[callee.index()].parameters.clone();
        let outermost = self.innermost_local;
        let arguments: Vec<_> =
            nodes.iter().zip(parameters).map(|(node, parameter)| self.argument(node, parameter)).collect();
        self.innermost_local = outermost;
        Some(Action::Call { callee, arguments: arguments.into_iter().collect::<Option<_>>()? })
    }

    fn check_callable(
        &mut self,
        callee: ProcedureId,
        name: &SyntaxToken,
        list: Option<&ast::ArgList>,
        given: usize,
    ) -> bool {
        if self.is_main(callee) {
            self.error(
                Code::InvalidMain,
                name.text_range(),
                "`main` cannot be called; move its work to another procedure",
            );
            return false;
        }
        let Procedure { parameters, name_range, .. } = &self.procedures[callee.index()];
        let fits = parameters.len() == given;
        if let Some(list) = list.filter(|_| !fits && self.dialect == Dialect::Extended) {
            let wanted = checks::count(parameters.len(), "argument", "arguments");
            let message = format!("`{}` takes {wanted}, but this gives {given}", name.text());
            let error = Diagnostic::new(Code::ArgumentCount, list.range(), message);
            self.wrong_count(list, error.with_related(*name_range, "defined here"));
        }
        fits
    }

    /// An unfinished list has a syntax error already, and its count means nothing yet.
    pub(super) fn wrong_count(&mut self, list: &ast::ArgList, error: Diagnostic) {
        if list.token(SyntaxKind::RParen).is_some() {
            self.report(error);
        }
    }

    fn argument(&mut self, node: &ast::Expr, parameter: VariableId) -> Option<Argument> {
        let Variable { name, ty, .. } = self.variable(parameter);
        let described = format!("the parameter `{name}`");
        let ty = ty.clone();
        if let Some(place) = as_place(node) {
            let place = self.place(&place, Access::Read)?;
            return self.check_compatible(&place, &ty, &described).then_some(Argument::Reference(place));
        }
        if !(matches!(ty, Type::Int(_)) || ty == Type::Stack && is_nil(node)) {
            self.resolve_quietly(node.syntax());
            let noun = if ty == Type::Stack { "a stack" } else { "an array" };
            self.error(
                Code::TypeMismatch,
                node.range(),
                format!("this is a value, but {described} is {noun}"),
            );
            return None;
        }
        let value = self.initialiser(node, &ty);
        let variable = self.add_variable("", node.range(), VariableKind::Temporary, ty);
        self.innermost_local = Some(variable);
        Some(Argument::Temporary(Declaration { variable, sizes: Vec::new(), value }))
    }
}
