//! Declarations: types, sizes and initial values of globals, parameters and locals.

use super::expressions::{Shape, is_nil};
use super::*;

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
    pub(super) fn global(&mut self, node: &ast::Decl, scope: TextRange) -> Option<Statement<u32>> {
        let declared = self.declared(node);
        let variable = self.declare(node, VariableKind::Global, declared.ty.clone(), scope.end())?;
        self.bind(variable);
        if let Type::Int(width) = declared.ty {
            let initial = match &declared.value {
                Initialiser::Value(value) => self.known_value(value),
                _ => Some(Int::ZERO),
            };
            self.initial_values.extend(initial.map(|value| (variable, value.wrap(width))));
        }
        let declaration = declared.of(variable);
        self.globals.push(declaration.clone());
        (node.qualifier() == Some(SyntaxKind::AncillaKw)).then(|| {
            Statement::Block(self.step(
                Action::Restored(declaration),
                false,
                node.range(),
                Spelling::Verbatim,
            ))
        })
    }

    pub(super) fn parameter(&mut self, node: &ast::Decl, procedure: TextRange) -> Option<VariableId> {
        if let Some(value) = node.value() {
            self.error(Code::MisplacedDeclaration, value.range(), "a parameter gets its value from the call");
        }
        let literal_size = |size: ast::Expr| match size {
            ast::Expr::Literal(literal) => Int::parse(&self.source[literal.range()])?.small(),
            _ => None,
        };
        let sizes: Box<[_]> =
            node.sizes().map(|size| size.and_then(literal_size).filter(|&size| size > 0)).collect();
        let sizes = sizes.iter().map(|size| size.map(|size| size as u64)).collect();
        let ty = self.named_type(node, sizes, node.sizes().all(|size| size.is_none()));
        self.declare(node, VariableKind::Parameter, ty, procedure.end())
    }

    /// Brings the parameters into scope. Returns the blocks that their declarations put before the body,
    /// and those, last first, that they put after it.
    pub(super) fn enter_parameters(
        &mut self,
        procedure: ProcedureId,
        list: Option<ast::ParamList>,
    ) -> (Vec<Statement<u32>>, Vec<Statement<u32>>) {
        let parameters = self.procedures[procedure.index()].parameters.clone();
        parameters.iter().for_each(|&parameter| _ = self.bind(parameter));
        let nodes = list.iter().flat_map(ast::ParamList::params).filter(|node| node.name().is_some());
        let (mut prologue, mut epilogue) = (Vec::new(), Vec::new());
        for (node, variable) in nodes.zip(parameters) {
            let whole = Place { variable, indices: Box::default(), range: self.variable(variable).range };
            prologue.extend(self.size_assertions(&node, &whole));
            if node.qualifier() == Some(SyntaxKind::AncillaKw) {
                let [opening, closing] = self.remember(whole, node.range());
                prologue.push(Statement::Block(opening));
                epilogue.push(Statement::Block(closing));
            }
        }
        (prologue, epilogue)
    }

    /// A size that is no literal may name other parameters, so the callee asserts it.
    fn size_assertions(&mut self, node: &ast::Decl, array: &Place) -> Vec<Statement<u32>> {
        let mut assertions = Vec::new();
        for (dimension, size) in node.sizes().enumerate().take(limits::ARRAY_RANK) {
            let Some(size) = size else { continue };
            let is_literal = matches!(size, ast::Expr::Literal(_));
            let size = self.expression(Some(size), Width::Unbounded);
            self.known_size(&size);
            if !is_literal {
                let node_range = node.range();
                let typed = |kind| Expr { kind, width: Width::Unbounded, range: node_range };
                let indices = (0..dimension).map(|_| typed(ExprKind::Constant(Int::ZERO))).collect();
                let actual = typed(ExprKind::Query(Query::Size, Place { indices, ..array.clone() }));
                let row = format!("{}{}", &self.source[array.range], "[0]".repeat(dimension));
                let text = format!("assert size({row}) = {}", &self.source[size.range]);
                let action = Action::Assert(typed(ExprKind::Binary(Binary::Equal, Box::new([actual, size]))));
                assertions.push(Statement::Block(self.step(
                    action,
                    false,
                    node_range,
                    derived(&text, &text),
                )));
            }
        }
        assertions
    }

    /// An `ancilla` parameter ends as it began: a `local` copies it, and a `delocal` compares.
    fn remember(&mut self, parameter: Place, range: TextRange) -> [u32; 2] {
        let Variable { name, ty, .. } = self.variable(parameter.variable).clone();
        let text = format!("{} = {name}", ty.declare(&format!("{name}₀"), self.ints));
        let original = parameter.variable;
        let value = match ty {
            Type::Int(width) => {
                Initialiser::Value(Expr { range: parameter.range, kind: ExprKind::Load(parameter), width })
            }
            _ => Initialiser::Copy(parameter),
        };
        let variable = self.add_variable(&format!("{name}₀"), range, VariableKind::Temporary, ty);
        self.ancilla_copies.insert(variable, original);
        self.innermost_local = Some(variable);
        let declaration = Declaration { variable, sizes: Vec::new(), value };
        [false, true].map(|closes| {
            self.step(Action::Local(declaration.clone()), closes, range, local_spelling(&text, closes))
        })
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
        let variable = &mut self.variables.to_mut()[id.index()];
        variable.constant = node.qualifier() == Some(SyntaxKind::ConstantKw);
        variable.scope = TextRange::new(node.range().end().min(end), end);
        Some(id)
    }

    fn named_type(&mut self, node: &ast::Decl, sizes: Box<[Option<u64>]>, any_rank: bool) -> Type {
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
        if sizes.is_empty() { Type::Int(cell) } else { Type::Array { cell, sizes, any_rank } }
    }

    /// Reads the type, sizes and value of anything but a parameter.
    pub(super) fn declared(&mut self, node: &ast::Decl) -> Declared {
        let sizes: Vec<_> =
            node.sizes().map(|size| size.map(|size| self.expression(Some(size), Width::Unbounded))).collect();
        let known = sizes.iter().map(|size| self.known_size(size.as_ref()?)).collect();
        let mut ty = self.named_type(node, known, false);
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
            match (written, extent.get(dimension).filter(|&&length| length > 0)) {
                (None, _) if matches!(value, Initialiser::Copy(_)) => {}
                (None, None) => {
                    problem = Some("this array needs a size, or cells in braces to take it from".to_owned())
                }
                (None, Some(&length)) => *known = Some(length),
                (Some(_), Some(&length)) if known.is_some_and(|size| size < length) => {
                    problem = known.map(|size| format!("there are {length} values here for {size} cells"));
                }
                (Some(_), _) => {}
            }
        }
        if known.iter().flatten().fold(1_u64, |cells, &size| cells.saturating_mul(size)) > limits::ARRAY_CELLS
        {
            problem = Some(format!("this array has more than the limit of {} cells", limits::ARRAY_CELLS));
        }
        if let Some(message) = problem {
            self.error(Code::ArraySize, node.range(), message);
        }
    }

    fn known_value(&self, expression: &Expr) -> Option<Int> {
        expression.constant_given(&|place| self.initial_values.get(&place.variable).cloned())
    }

    fn known_size(&mut self, size: &Expr) -> Option<u64> {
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
        let copied = match (ty, node) {
            (Type::Stack, _) if is_nil(node) => None,
            (Type::Stack, _) => {
                self.place_of(node, Access::Read, "`nil` or a stack", |shape| shape == Shape::Stack)
            }
            (Type::Array { cell, sizes, .. }, ast::Expr::Array(_)) => {
                return self.cells(node, *cell, sizes.len());
            }
            (Type::Array { .. }, _) => {
                let array = self.place_of(node, Access::Read, "an array, or cells in braces", |shape| {
                    shape.may_be_array()
                });
                array.filter(|array| self.check_compatible(array, ty, "the new array"))
            }
            _ => return Initialiser::Value(self.expression(Some(node.clone()), ty.width())),
        };
        copied.map_or(Initialiser::Zero, Initialiser::Copy)
    }

    fn cells(&mut self, node: &ast::Expr, width: Width, rank: usize) -> Initialiser {
        match node {
            _ if rank == 0 => Initialiser::Value(self.expression(Some(node.clone()), width)),
            ast::Expr::Array(list) => {
                Initialiser::Cells(list.items().map(|item| self.cells(&item, width, rank - 1)).collect())
            }
            _ => {
                self.error(Code::TypeMismatch, node.range(), "a row in braces is needed here");
                Initialiser::Zero
            }
        }
    }

    /// Checks that a place can stand for `other`, which has the type `ty`: same kind, width and known sizes.
    pub(super) fn check_compatible(&mut self, place: &Place, ty: &Type, other: &str) -> bool {
        let (shape, quoted) = (self.shape(place), self.quote(place.range));
        let (same_kind, noun) = match ty {
            Type::Int(_) => (shape.may_be_int(), "an integer"),
            Type::Array { .. } => (shape.may_be_array(), "an array"),
            Type::Sparse(_) => (shape == Shape::Sparse, "an array"),
            Type::Stack => (shape == Shape::Stack, "a stack"),
        };
        let width_name = |width: Width| if width == self.ints { "int".to_owned() } else { width.to_string() };
        let (code, message) = match (shape, ty) {
            _ if !same_kind => {
                (Code::TypeMismatch, format!("{quoted} is {}, but {other} is {noun}", shape.noun()))
            }
            _ if self.width(place) != ty.width() => {
                let (own, wanted) = (width_name(self.width(place)), width_name(ty.width()));
                (Code::TypeMismatch, format!("{quoted} has the type `{own}`, but {other} has `{wanted}`"))
            }
            (Shape::Array(Some(own)), Type::Array { sizes, any_rank: false, .. }) => {
                let differs = |(a, b): (&Option<u64>, &Option<u64>)| a.zip(*b).is_some_and(|(a, b)| a != b);
                if own.len() == sizes.len() && !own.iter().zip(sizes).any(differs) {
                    return true;
                }
                let text = |sizes: &[Option<u64>]| {
                    sizes
                        .iter()
                        .map(|size| size.map_or("[]".to_owned(), |size| format!("[{size}]")))
                        .collect::<String>()
                };
                (
                    Code::ArraySize,
                    format!("{quoted} has the size {}, but {other} has {}", text(own), text(sizes)),
                )
            }
            _ => return true,
        };
        self.error(code, place.range, message);
        false
    }
}
