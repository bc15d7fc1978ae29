//! What the uses of an undeclared variable say about it.

use crate::ide::Document;
use janus_analysis::{Element, ProcedureId, Struct, Symbol, Type, VariableId, WrittenType};
use janus_syntax::ast::{self, AstNode, Selector};
use janus_syntax::{SyntaxKind, TextRange};

pub(super) struct Undeclared {
    pub name: String,
    pub owner: ProcedureId,
    /// An array has only the sizes that something demands of it. The others are for the user to give.
    pub ty: Type,
    /// The same as it is written, if that says more: a struct, or `char`.
    named_type: Option<WrittenType>,
    /// In the owner, in order.
    pub uses: Vec<ast::Place>,
}

impl Undeclared {
    /// `range` is that of its name in one use.
    pub(super) fn at(document: &Document, range: TextRange) -> Option<Undeclared> {
        let name = &document.text()[range];
        let owner = document.program().procedure_at(range.start())?;
        let is_use = |place: &ast::Place| {
            place.name().is_some_and(|token| token.text() == name) && symbol_of(document, place).is_none()
        };
        let places = document.procedure_node(owner)?.syntax().descendants().filter_map(ast::Place::cast);
        let uses: Vec<ast::Place> = places.filter(is_use).collect();

        let demands = uses.iter().filter_map(|place| demanded_type(document, place));
        let ty = demands.min_by_key(|ty| std::cmp::Reverse(detail(document, ty)));
        Some(Undeclared {
            name: name.to_owned(),
            owner,
            ty: ty.unwrap_or(Type::Int(document.program().ints)),
            named_type: uses.iter().find_map(|place| demanded_named_type(document, place)),
            uses,
        })
    }

    /// `int a[3]`
    pub(super) fn declaration(&self, document: &Document) -> String {
        match &self.named_type {
            Some(ty) => document.program().declare(ty, &self.name),
            None => self.ty.declare(&self.name, document.program().ints),
        }
    }

    /// `int a[]`
    pub(super) fn parameter(&self, document: &Document) -> String {
        match self.named_type.clone() {
            Some(mut ty) => {
                ty.sizes.fill(None);
                document.program().declare(&ty, &self.name)
            }
            None => without_sizes(&self.ty).declare(&self.name, document.program().ints),
        }
    }

    /// Whether a statement may change it, so that only the user knows its final value.
    pub(super) fn may_change(&self) -> bool {
        self.uses.iter().any(is_changed_here)
    }
}

fn is_changed_here(place: &ast::Place) -> bool {
    let is_whole_operand =
        |node: &janus_syntax::SyntaxNode| matches!(node.kind(), SyntaxKind::ParenExpr | SyntaxKind::ArgList);
    let outer = place.syntax().ancestors().skip(1).find(|node| !is_whole_operand(node));
    match outer.and_then(ast::Stmt::cast) {
        Some(ast::Stmt::Update(update)) => update.target().as_ref() == Some(place),
        Some(ast::Stmt::Swap(_) | ast::Stmt::Call(_) | ast::Stmt::Stack(_) | ast::Stmt::Read(_)) => true,
        Some(
            ast::Stmt::If(_)
            | ast::Stmt::Loop(_)
            | ast::Stmt::Iterate(_)
            | ast::Stmt::Skip(_)
            | ast::Stmt::Local(_)
            | ast::Stmt::Decl(_)
            | ast::Stmt::Assert(_)
            | ast::Stmt::Error(_)
            | ast::Stmt::Print(_),
        )
        | None => false,
    }
}

/// Of several demands, the one that says most is met: a rank, a width, a size.
fn detail(document: &Document, ty: &Type) -> (usize, bool, usize) {
    let has_own_width = ty.width() != document.program().ints;
    match ty {
        Type::Array { sizes, .. } => (sizes.len(), has_own_width, sizes.iter().flatten().count()),
        Type::Int(_) | Type::Sparse(_) => (0, has_own_width, 0),
        // `size` asks for an array, and is content with a stack.
        Type::Stack => (usize::MAX, false, 0),
    }
}

/// The type that one use needs the variable to have, if it needs any.
fn demanded_type(document: &Document, place: &ast::Place) -> Option<Type> {
    let indexed = vec![None; place.indices().count()];
    let part = demanded_of_place(document, place);
    if indexed.is_empty() {
        return part;
    }
    let (cell, inner) = match part {
        Some(Type::Array { cell, sizes, .. }) => (cell, sizes.into_vec()),
        Some(Type::Int(width)) => (width, Vec::new()),
        Some(Type::Sparse(_) | Type::Stack) | None => (document.program().ints, Vec::new()),
    };
    Some(Type::Array { cell, sizes: [indexed, inner].concat().into(), any_rank: false })
}

/// The struct that has the field which this use selects, or the struct or `char` that it must match.
fn demanded_named_type(document: &Document, place: &ast::Place) -> Option<WrittenType> {
    let (program, selectors) = (document.program(), place.selectors());
    let mut sizes =
        vec![None; selectors.iter().take_while(|selector| matches!(selector, Selector::Index(_))).count()];
    if let Some(Selector::Field(Some(name))) = selectors.get(sizes.len()) {
        let has_field = |structure: &Struct| structure.fields.iter().any(|field| *field.name == *name.text());
        let element = Element::Struct(program.structs().iter().position(has_field)?.into());
        return Some(WrittenType { element, sizes: sizes.into() });
    }
    let other = match ast::SwapStmt::cast(place.syntax().parent()?) {
        Some(swap) => {
            let other = swap.places().find(|other| other != place)?;
            document.place_type(&other, other.range().end())?
        }
        None => program.written_type(parameter_for(document, place)?),
    };
    sizes.extend(other.sizes);
    match other.element {
        Element::Struct(_) | Element::Char => {
            Some(WrittenType { element: other.element, sizes: sizes.into() })
        }
        Element::Integer(_) | Element::Stack | Element::Unknown => None,
    }
}

fn demanded_of_place(document: &Document, place: &ast::Place) -> Option<Type> {
    let (program, parent) = (document.program(), place.syntax().parent()?);
    if let Some(query) = ast::QueryExpr::cast(parent.clone()) {
        let array = Type::Array { cell: program.ints, sizes: [None].into(), any_rank: false };
        let is_size = query.keyword() == SyntaxKind::SizeKw;
        return Some(if is_size { array } else { Type::Stack });
    }
    if let Some(swap) = ast::SwapStmt::cast(parent.clone()) {
        return type_of_place(document, &swap.places().find(|other| other != place)?);
    }
    let list = ast::ArgList::cast(parent)?;
    let position = list.arguments().position(|argument| argument.syntax() == place.syntax())?;
    let statement = list.syntax().parent()?;
    if statement.kind() == SyntaxKind::StackStmt && position == 1 {
        return Some(Type::Stack);
    }
    Some(program[parameter_for(document, place)?].ty.clone())
}

/// The parameter that a place is passed to.
fn parameter_for(document: &Document, place: &ast::Place) -> Option<VariableId> {
    let (program, list) = (document.program(), ast::ArgList::cast(place.syntax().parent()?)?);
    let position = list.arguments().position(|argument| argument.syntax() == place.syntax())?;
    let callee_name = ast::CallStmt::cast(list.syntax().parent()?)?.name()?;
    let Symbol::Procedure(callee) = document.occurrence_at(callee_name.text_range().start())?.symbol else {
        return None;
    };
    program.heads(&program[callee].parameters).get(position).copied()
}

/// The type of a declared variable, or of its row or cell.
pub(super) fn type_of_place(document: &Document, place: &ast::Place) -> Option<Type> {
    let Symbol::Variable(variable) = symbol_of(document, place)? else { return None };
    let program = document.program();
    if program.record_of(variable).is_some() {
        return Some(document.place_type(place, place.range().end())?.plain(program.ints));
    }
    let used = place.indices().count();
    Some(match &document.program()[variable].ty {
        Type::Array { cell, sizes, any_rank } if used < sizes.len() => {
            Type::Array { cell: *cell, sizes: sizes[used..].into(), any_rank: *any_rank }
        }
        Type::Array { cell: width, .. } | Type::Sparse(width) | Type::Int(width) => Type::Int(*width),
        Type::Stack => Type::Stack,
    })
}

fn symbol_of(document: &Document, place: &ast::Place) -> Option<Symbol> {
    Some(document.occurrences_in(place.name()?.text_range()).first()?.symbol)
}

/// The type as a parameter has it: an array takes any size.
pub(super) fn without_sizes(ty: &Type) -> Type {
    let mut parameter = ty.clone();
    if let Type::Array { sizes, .. } = &mut parameter {
        sizes.fill(None);
    }
    parameter
}
