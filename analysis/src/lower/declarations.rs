//! Declarations: the variables and sizes of globals and locals.

use super::Lowerer;
use super::types::merge_sizes;
use crate::program::{Leaf, Sense, Spelling, StepId};
use crate::{Action, Declaration, Element, Expr, ExprKind, Initialiser, Int, Record, Statement, Type};
use crate::{VariableId, VariableKind, WrittenType};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, SyntaxKind, TextRange, TextSize, Width};

/// A declaration whose variable does not exist yet, since its own expressions cannot name it.
pub(super) struct Declared {
    pub ty: WrittenType,
    /// As they are written, for the dimensions of `ty`.
    pub sizes: Vec<Option<Expr>>,
    /// One for each leaf.
    pub values: Vec<Initialiser>,
}

impl Lowerer<'_> {
    /// Declares a classic global or a variable of `main`. An `ancilla` gives checks for the end of `main`.
    pub(super) fn global(&mut self, node: &ast::Decl, scope: TextRange) -> Vec<Statement<StepId>> {
        let mut checks = Vec::new();
        let declared = self.declared(node);
        let Some(head) = self.declare(node, VariableKind::Global, &declared.ty, scope.end()) else {
            return checks;
        };
        self.bind(head);
        for declaration in self.declarations(declared, head) {
            if let Type::Int(width) = self.variable(declaration.variable).ty
                && let Some(value) = self.known_initial_value(&declaration.value)
            {
                self.initial_values.insert(declaration.variable, value.wrap(width));
            }
            if node.qualifier() == Some(SyntaxKind::AncillaKw) {
                let check = Action::Restored(declaration.clone());
                checks.push(Statement::Block(self.step(
                    check,
                    Sense::Plain,
                    node.range(),
                    Spelling::Verbatim,
                )));
            }
            self.globals.push(declaration);
        }
        checks
    }

    /// One for each leaf of the variable that starts at `head`.
    pub(super) fn declarations(&self, declared: Declared, head: VariableId) -> Vec<Declaration> {
        let mut declarations = Vec::with_capacity(declared.values.len());
        for (variable, value) in (head.index()..).map(VariableId::from).zip(declared.values) {
            let mut sizes = declared.sizes.clone();
            if let Type::Array { sizes: all, .. } = &self.variable(variable).ty {
                let of_fields = all.iter().skip(sizes.len());
                sizes.extend(of_fields.map(|&size| size_expression(size, self.variable(variable).range)));
            }
            declarations.push(Declaration { variable, sizes, value });
        }
        declarations
    }

    fn known_initial_value(&self, value: &Initialiser) -> Option<Int> {
        match value {
            Initialiser::Zero => Some(Int::ZERO),
            Initialiser::Value(value) => self.known_value(value),
            Initialiser::Cells(_) | Initialiser::Copy(_) => None,
        }
    }

    /// Makes the variable that `node` names, usable from after `node` up to `end`. For a struct that is one
    /// for each leaf, and this returns the first.
    pub(super) fn declare(
        &mut self,
        node: &ast::Decl,
        kind: VariableKind,
        ty: &WrittenType,
        end: TextSize,
    ) -> Option<VariableId> {
        let name = node.name()?;
        let (first, leaves) = (self.variables.next_key(), self.leaves_of(ty));
        if let Element::Struct(structure) = ty.element {
            let record = Record { structure, sizes: ty.sizes.clone(), first, count: leaves.len() };
            self.definitions.to_mut().records.push(record);
        }
        let (constant, mut outer) = (node.qualifier() == Some(SyntaxKind::ConstantKw), self.innermost_local);
        for Leaf { path, ty } in leaves {
            let id = self.add_variable(
                &[name.text(), &path].concat(),
                name.text_range(),
                kind,
                ty.plain(self.ints),
            );
            if matches!(ty.element, Element::Char | Element::Unknown) {
                self.definitions.to_mut().elements.insert(id, ty.element);
            }
            let variable = self.variable_mut(id);
            variable.constant = constant;
            variable.scope = TextRange::new(node.range().end().min(end), end);
            if kind == VariableKind::Local {
                variable.outer = outer.replace(id);
            }
        }
        Some(first)
    }

    /// The variables that stand for the one that starts at `head`.
    pub(super) fn leaves(&self, head: VariableId) -> impl DoubleEndedIterator<Item = VariableId> + use<> {
        let count = self.definitions.record_of(head).map_or(1, |record| record.count);
        (head.index()..head.index() + count).map(VariableId::from)
    }

    /// Reads the type, sizes and value of anything but a parameter.
    pub(super) fn declared(&mut self, node: &ast::Decl) -> Declared {
        let own: Vec<_> =
            node.sizes().map(|size| size.map(|size| self.expression(Some(size), Width::Unbounded))).collect();
        let known: Vec<_> = own.iter().map(|size| self.known_size(size.as_ref()?)).collect();
        let mut ty = self.declared_type(node, &known);
        let of_type = self.sizes_of_type(node).iter().map(|&size| size_expression(size, node.range()));
        let mut sizes = merge_sizes(of_type.collect(), own);
        sizes.truncate(ty.sizes.len());
        let values = match node.value() {
            Some(value) => self.initialisers(&value, &ty),
            None => self.zeros(&ty),
        };
        if ty.element != Element::Unknown {
            self.complete_sizes(node, &sizes, &mut ty.sizes, &values[0]);
            self.check_cells(&ty, node.range());
        }
        Declared { ty, sizes, values }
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
}

fn size_expression(size: Option<u64>, range: TextRange) -> Option<Expr> {
    Some(Expr { kind: ExprKind::Constant((size? as i64).into()), width: Width::Unbounded, range })
}
