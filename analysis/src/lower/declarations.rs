//! Declarations: the types, sizes and initial values of globals and locals.

use super::Lowerer;
use super::places::{Shape, is_nil};
use crate::program::{Sense, Spelling, StepId};
use crate::{
    Access, Action, Declaration, Expr, Initialiser, Int, Statement, Type, VariableId, VariableKind, limits,
};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Dialect, SyntaxKind, SyntaxToken, TextRange, TextSize, Width};

/// A declaration whose variable does not exist yet, since its own expressions cannot name it.
pub(super) struct Declared {
    pub ty: Type,
    pub sizes: Vec<Option<Expr>>,
    pub value: Initialiser,
}

impl Declared {
    pub(super) fn of(self, variable: VariableId) -> Declaration {
        Declaration { variable, sizes: self.sizes, value: self.value }
    }
}

impl Lowerer<'_> {
    /// Declares a classic global or a variable of `main`. An `ancilla` gives a check for the end of `main`.
    pub(super) fn global(&mut self, node: &ast::Decl, scope: TextRange) -> Option<Statement<StepId>> {
        let declared = self.declared(node);
        let variable = self.declare(node, VariableKind::Global, declared.ty.clone(), scope.end())?;
        self.bind(variable);
        if let Type::Int(width) = declared.ty
            && let Some(value) = self.known_initial_value(&declared.value)
        {
            self.initial_values.insert(variable, value.wrap(width));
        }
        let declaration = declared.of(variable);
        self.globals.push(declaration.clone());
        if node.qualifier() != Some(SyntaxKind::AncillaKw) {
            return None;
        }
        let check = self.step(Action::Restored(declaration), Sense::Plain, node.range(), Spelling::Verbatim);
        Some(Statement::Block(check))
    }

    fn known_initial_value(&self, value: &Initialiser) -> Option<Int> {
        match value {
            Initialiser::Zero => Some(Int::ZERO),
            Initialiser::Value(value) => self.known_value(value),
            Initialiser::Cells(_) | Initialiser::Copy(_) => None,
        }
    }

    /// Makes the variable that `node` names, usable from after `node` up to `end`.
    pub(super) fn declare(
        &mut self,
        node: &ast::Decl,
        kind: VariableKind,
        ty: Type,
        end: TextSize,
    ) -> Option<VariableId> {
        let name = node.name()?;
        let id = self.add_variable(name.text(), name.text_range(), kind, ty);
        let variable = self.variable_mut(id);
        variable.constant = node.qualifier() == Some(SyntaxKind::ConstantKw);
        variable.scope = TextRange::new(node.range().end().min(end), end);
        Some(id)
    }

    pub(super) fn named_type(&mut self, node: &ast::Decl, sizes: Box<[Option<u64>]>) -> Type {
        let keyword = node.type_keyword();
        if keyword.as_ref().is_some_and(|keyword| keyword.kind() == SyntaxKind::StackKw) {
            if !sizes.is_empty() {
                self.error(Code::TypeMismatch, node.range(), "there are no arrays of stacks");
            }
            return Type::Stack;
        }
        if sizes.len() > limits::ARRAY_RANK {
            let message = format!("this array has more than the limit of {} dimensions", limits::ARRAY_RANK);
            self.error(Code::ArraySize, node.range(), message);
        } else if sizes.len() > 1 && self.dialect == Dialect::Classic {
            let message =
                "an array of several dimensions belongs to the extended dialect, and this file is classic";
            self.error(Code::OtherDialect, node.range(), message);
        }
        let cell = self.named_width(keyword);
        if sizes.is_empty() { Type::Int(cell) } else { Type::Array { cell, sizes, any_rank: false } }
    }

    pub(super) fn named_width(&self, keyword: Option<SyntaxToken>) -> Width {
        keyword.and_then(|keyword| Width::of_keyword(keyword.kind())).unwrap_or(self.ints)
    }

    /// Reads the type, sizes and value of anything but a parameter.
    pub(super) fn declared(&mut self, node: &ast::Decl) -> Declared {
        let sizes: Vec<_> =
            node.sizes().map(|size| size.map(|size| self.expression(Some(size), Width::Unbounded))).collect();
        let known = sizes.iter().map(|size| self.known_size(size.as_ref()?)).collect();
        let mut ty = self.named_type(node, known);
        let value = node.value().map_or(Initialiser::Zero, |value| self.initialiser(&value, &ty));
        if let Type::Array { sizes: known, .. } = &mut ty {
            self.complete_sizes(node, &sizes, known, &value);
        }
        Declared { ty, sizes, value }
    }

    /// Takes missing sizes from the value, and checks that the value fits the others.
    fn complete_sizes(
        &mut self,
        node: &ast::Decl,
        written: &[Option<Expr>],
        known: &mut [Option<u64>],
        value: &Initialiser,
    ) {
        let extent = value.extent();
        let mut problem = None;
        for (dimension, (written, known)) in written.iter().zip(&mut *known).enumerate() {
            let listed = extent.get(dimension).copied().unwrap_or(0);
            if written.is_some() {
                if let Some(size) = *known
                    && size < listed
                {
                    problem = Some(format!("there are {listed} values here for {size} cells"));
                }
            } else if listed > 0 {
                *known = Some(listed);
            } else if !matches!(value, Initialiser::Copy(_)) {
                problem = Some("this array needs a size, or cells in braces to take it from".to_owned());
            }
        }
        let cells = known.iter().flatten().fold(1_u64, |cells, &size| cells.saturating_mul(size));
        if cells > limits::ARRAY_CELLS {
            problem = Some(format!("this array has more than the limit of {} cells", limits::ARRAY_CELLS));
        }
        if let Some(message) = problem {
            self.error(Code::ArraySize, node.range(), message);
        }
    }

    fn known_value(&self, expression: &Expr) -> Option<Int> {
        expression.constant_given(&|place| self.initial_values.get(&place.variable).cloned())
    }

    pub(super) fn known_size(&mut self, size: &Expr) -> Option<u64> {
        let value = self.known_value(size)?;
        if value <= Int::ZERO {
            let message =
                format!("an array needs at least one cell, but this size is {}", value.abbreviated());
            self.error(Code::ArraySize, size.range, message);
            return None;
        }
        Some(value.small().unwrap_or(i64::MAX) as u64)
    }

    pub(super) fn initialiser(&mut self, node: &ast::Expr, ty: &Type) -> Initialiser {
        let copied = match ty {
            Type::Int(width) | Type::Sparse(width) => {
                return Initialiser::Value(self.expression(Some(node.clone()), *width));
            }
            Type::Stack if is_nil(node) => return Initialiser::Zero,
            Type::Stack => {
                self.place_of(node, Access::Read, "`nil` or a stack", |shape| shape == Shape::Stack)
            }
            Type::Array { cell, sizes, .. } if matches!(node, ast::Expr::Array(_)) => {
                return self.cells(node, *cell, sizes.len());
            }
            Type::Array { .. } => {
                let wanted = "an array, or cells in braces";
                let array = self.place_of(node, Access::Read, wanted, |shape| shape.may_be_array());
                array.filter(|array| self.check_compatible(array, ty, "the new array"))
            }
        };
        copied.map_or(Initialiser::Zero, Initialiser::Copy)
    }

    fn cells(&mut self, node: &ast::Expr, width: Width, rank: usize) -> Initialiser {
        if rank == 0 {
            return Initialiser::Value(self.expression(Some(node.clone()), width));
        }
        let ast::Expr::Array(list) = node else {
            self.error(Code::TypeMismatch, node.range(), "a row in braces is needed here");
            return Initialiser::Zero;
        };
        Initialiser::Cells(list.items().map(|item| self.cells(&item, width, rank - 1)).collect())
    }
}
