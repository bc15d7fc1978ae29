//! Calls: matching arguments to parameters.

use super::Lowerer;
use super::places::is_nil;
use crate::program::root_name;
use crate::{Access, Action, Argument, Declaration, Element, Procedure, ProcedureId, Role, Type, Variable};
use crate::{VariableId, VariableKind, wording};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Dialect, SyntaxKind, SyntaxToken};

impl Lowerer<'_> {
    pub(super) fn call(&mut self, node: &ast::CallStmt, keyword: SyntaxKind) -> Option<Action> {
        let name = node.name()?;
        let access = if keyword == SyntaxKind::UncallKw { Access::Uncall } else { Access::Call };
        let list = node.arg_list();
        let nodes: Vec<ast::Expr> = list.iter().flat_map(ast::ArgList::arguments).collect();
        let Some(callee) = self.resolve_procedure(&name, access) else {
            self.check_operands(&nodes);
            return Some(Action::Undefined(name.text_range()));
        };
        if !self.check_callable(callee, &name, list.as_ref(), nodes.len()) {
            self.check_operands(&nodes);
            return None;
        }
        let parameters = self.written_parameters(callee);
        // The temporaries of the arguments end with the call.
        let outside = self.innermost_local;
        let arguments: Vec<Option<Vec<Argument>>> =
            nodes.iter().zip(parameters).map(|(node, parameter)| self.arguments(node, parameter)).collect();
        self.innermost_local = outside;
        let arguments: Vec<Vec<Argument>> = arguments.into_iter().collect::<Option<_>>()?;
        Some(Action::Call { callee, arguments: arguments.into_iter().flatten().collect() })
    }

    /// Resolves the names, and reports the errors, in arguments that no parameter takes.
    pub(super) fn check_operands(&mut self, nodes: &[ast::Expr]) {
        for node in nodes {
            self.inspected(node);
        }
    }

    fn check_callable(
        &mut self,
        callee: ProcedureId,
        name: &SyntaxToken,
        list: Option<&ast::ArgList>,
        given: usize,
    ) -> bool {
        if self.procedures[callee].role == Role::Main {
            self.error(
                Code::InvalidMain,
                name.text_range(),
                "`main` cannot be called; move its work to another procedure",
            );
            return false;
        }
        let (parameters, Procedure { name_range, .. }) =
            (self.written_parameters(callee), &self.procedures[callee]);
        let fits = parameters.len() == given;
        if let Some(list) = list
            && !fits
            && self.dialect == Dialect::Extended
        {
            let wanted = wording::count(parameters.len(), "argument", "arguments");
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

    /// One, or one for each leaf of a struct.
    fn arguments(&mut self, node: &ast::Expr, parameter: VariableId) -> Option<Vec<Argument>> {
        let Variable { name, ty, .. } = self.variable(parameter);
        let ty = self.definitions.written_type(parameter, ty);
        match ty.element {
            Element::Struct(_) => {
                let leaves =
                    self.record_of_type(node, &ty, &format!("the parameter `{}`", root_name(name)))?;
                Some(leaves.into_iter().map(Argument::Reference).collect())
            }
            Element::Unknown => {
                self.inspected(node);
                None
            }
            Element::Integer(_) | Element::Char | Element::Stack => {
                Some(vec![self.argument(node, parameter)?])
            }
        }
    }

    fn argument(&mut self, node: &ast::Expr, parameter: VariableId) -> Option<Argument> {
        let Variable { name, ty, .. } = self.variable(parameter);
        let described = format!("the parameter `{name}`");
        let ty = ty.clone();
        if let Some(place) = self.as_place(node) {
            let place = self.place(&place, Access::Read)?;
            let fits = self.check_compatible(&place, &ty, &described);
            return if fits { Some(Argument::Reference(place)) } else { None };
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
