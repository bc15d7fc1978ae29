//! Parameters, and the blocks that their declarations put around the body.

use super::Lowerer;
use super::types::merge_sizes;
use crate::program::{Sense, Spelling, StepId};
use crate::{Action, Binary, Declaration, Expr, ExprKind, Int, Place, ProcedureId, Query};
use crate::{Element, Meaning, Statement, Type, Variable, VariableId, VariableKind, limits};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, SyntaxKind, TextRange, Width};

impl Lowerer<'_> {
    /// One variable, or one for each leaf of a struct.
    pub(super) fn parameter(&mut self, node: &ast::Decl, procedure: TextRange) -> Vec<VariableId> {
        if let Some(value) = node.value() {
            self.error(Code::MisplacedDeclaration, value.range(), "a parameter gets its value from the call");
        }
        let sizes: Vec<_> = node.sizes().map(|size| self.literal_size(&size?)).collect();
        let ty = self.declared_type(node, &sizes);
        let Some(head) = self.declare(node, VariableKind::Parameter, &ty, procedure.end()) else {
            return Vec::new();
        };
        // The dimensions of a struct's fields follow its own, so their number must be known.
        if let Type::Array { any_rank, .. } = &mut self.variable_mut(head).ty
            && !matches!(ty.element, Element::Struct(_))
        {
            *any_rank = node.sizes().all(|size| size.is_none()) && ty.sizes.iter().all(Option::is_none);
        }
        self.leaves(head).collect()
    }

    /// A number, or a name for one.
    fn literal_size(&self, size: &ast::Expr) -> Option<u64> {
        let size = match self.define_named(size).map(|id| &self.definitions.defines[id].meaning) {
            Some(Meaning::Integer { value, .. }) => value.small()?,
            _ if matches!(size, ast::Expr::Literal(_)) => Int::parse(&self.source[size.range()])?.small()?,
            _ => return None,
        };
        if size > 0 { Some(size as u64) } else { None }
    }

    /// Brings the parameters into scope. Returns the blocks that their declarations put before the body,
    /// and those, last first, that they put after it.
    pub(super) fn enter_parameters(
        &mut self,
        procedure: ProcedureId,
        list: Option<ast::ParamList>,
    ) -> (Vec<Statement<StepId>>, Vec<Statement<StepId>>) {
        let parameters = self.written_parameters(procedure);
        for &parameter in &parameters {
            self.bind(parameter);
        }
        let nodes = list.iter().flat_map(ast::ParamList::params).filter(|node| node.name().is_some());
        let (mut prologue, mut epilogue) = (Vec::new(), Vec::new());
        for (node, variable) in nodes.zip(parameters) {
            let whole = Place::whole(variable, self.variable(variable).range);
            // A type that a `#define` names may bring dimensions of its own.
            let of_type = self.sizes_of_type(&node).iter().map(|size| size.map(|_| None)).collect();
            let sizes = merge_sizes(of_type, node.sizes().map(Some).collect());
            for (dimension, size) in sizes.into_iter().enumerate().take(limits::ARRAY_RANK) {
                let Some(size) = size.flatten() else { continue };
                prologue.extend(self.size_assertion(&whole, dimension, size, node.range()));
            }
            if node.qualifier() == Some(SyntaxKind::AncillaKw) {
                for leaf in self.leaves(variable) {
                    let [opening, closing] = self.remember(Place::whole(leaf, whole.range), node.range());
                    prologue.push(Statement::Block(opening));
                    epilogue.push(Statement::Block(closing));
                }
            }
        }
        (prologue, epilogue)
    }

    /// One for each that the text declares.
    pub(super) fn written_parameters(&self, procedure: ProcedureId) -> Vec<VariableId> {
        self.procedures[procedure]
            .parameters
            .iter()
            .copied()
            .filter(|&id| self.definitions.head(id) == id)
            .collect()
    }

    /// A size that is no literal may name other parameters, so the callee asserts it.
    fn size_assertion(
        &mut self,
        array: &Place,
        dimension: usize,
        size: ast::Expr,
        range: TextRange,
    ) -> Option<Statement<StepId>> {
        let is_literal = self.literal_size(&size).is_some();
        let size = self.expression(Some(size), Width::Unbounded);
        self.known_size(&size);
        if is_literal {
            return None;
        }
        let row = format!("{}{}", &self.source[array.range], "[0]".repeat(dimension));
        let text = format!("assert size({row}) = {}", &self.source[size.range]);
        let exact = |kind| Expr { kind, width: Width::Unbounded, range };
        let indices = vec![exact(ExprKind::Constant(Int::ZERO)); dimension].into();
        let actual = exact(ExprKind::Query(Query::Size, Place { indices, ..array.clone() }));
        let action = Action::Assert(exact(ExprKind::Binary(Binary::Equal, Box::new([actual, size]))));
        Some(Statement::Block(self.step(action, Sense::Plain, range, Spelling::derived(&text, &text))))
    }

    /// An `ancilla` parameter ends as it began: a `local` copies it, and a `delocal` compares.
    fn remember(&mut self, parameter: Place, range: TextRange) -> [StepId; 2] {
        let original = parameter.variable;
        let Variable { name, ty, .. } = self.variable(original).clone();
        let copy_name = format!("{name}₀");
        let text = format!("{} = {name}", ty.declare(&copy_name, self.ints));
        let value = self.copy_of(parameter);
        let variable = self.add_variable(&copy_name, range, VariableKind::Temporary, ty);
        self.ancilla_copies.insert(variable, original);
        self.innermost_local = Some(variable);
        let declaration = Declaration { variable, sizes: Vec::new(), value };
        [Sense::Plain, Sense::Reversed].map(|sense| {
            self.step(Action::Local(declaration.clone()), sense, range, Spelling::local(&text, sense))
        })
    }
}
