//! `#define`: what a name is defined as, and its uses as a value.

use super::Lowerer;
use super::types::{is_built_in, merge_sizes};
use crate::{Access, DefineId, Element, Expr, ExprKind, Int, Meaning, Symbol};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Edit, SyntaxKind, SyntaxToken, TextRange, Width};

impl Lowerer<'_> {
    /// The definitions that it names have been checked.
    pub(super) fn meaning(&mut self, node: &ast::Define) -> Meaning {
        if let Some(keyword) = node.type_keyword() {
            let mut ty = self.named_type(Some(&keyword));
            let own: Vec<_> = node.sizes().map(|size| self.constant_size(size?)).collect();
            ty.sizes = merge_sizes(ty.sizes.into_vec(), own).into();
            self.check_rank(&mut ty, node.range());
            return Meaning::Type(ty);
        }
        let Some(value) = node.value() else { return Meaning::Empty };
        if let Some(name) = lone_name(&value) {
            if let Some(other) = self.use_define(&name) {
                return self.definitions.defines[other].meaning.clone();
            }
            if self.defined(name.text()).is_some() || is_built_in(name.text()) {
                return Meaning::Type(self.named_type(Some(&name)));
            }
        }
        if let Some((text, codes)) = self.text(&value) {
            return Meaning::Text { text, codes };
        }
        let unbracketed = match &value {
            ast::Expr::Binary(binary) => self.dialect.precedence(binary.operator()),
            ast::Expr::Conditional(_) => Some(0),
            ast::Expr::Literal(_)
            | ast::Expr::Place(_)
            | ast::Expr::Paren(_)
            | ast::Expr::Unary(_)
            | ast::Expr::Cast(_)
            | ast::Expr::Query(_)
            | ast::Expr::Array(_) => None,
        };
        let unbracketed = unbracketed.map(|precedence| (value.range(), precedence));
        match self.constant(value) {
            Some(value) => Meaning::Integer { value, unbracketed },
            None => Meaning::Unknown,
        }
    }

    /// The value of an expression in a `struct` or a `#define`, where no variable is in scope.
    fn constant(&mut self, node: ast::Expr) -> Option<Int> {
        let (range, errors) = (node.range(), self.diagnostics.len());
        let expression = self.expression(Some(node), Width::Unbounded);
        for error in &mut self.diagnostics[errors..] {
            if error.code == Code::UndeclaredVariable {
                error.message += "; a `struct` or a `#define` can name only constants and types";
            }
        }
        let value = expression.constant();
        if value.is_none() && is_valid(&expression) {
            let message = "this cannot be worked out before running: it divides by zero, or is too large";
            self.error(Code::InvalidDefinition, range, message);
        }
        value
    }

    pub(super) fn constant_size(&mut self, node: ast::Expr) -> Option<u64> {
        let range = node.range();
        let kind = ExprKind::Constant(self.constant(node)?);
        self.known_size(&Expr { kind, width: Width::Unbounded, range })
    }

    /// The `#define` that an expression is just the name of.
    pub(super) fn define_named(&self, node: &ast::Expr) -> Option<DefineId> {
        if self.definitions.defines.is_empty() {
            return None;
        }
        self.definitions.define_names.get(lone_name(node)?.text()).copied()
    }

    pub(super) fn use_define(&mut self, name: &SyntaxToken) -> Option<DefineId> {
        let id = *self.definitions.define_names.get(name.text())?;
        self.occur(name, Symbol::Define(id), Access::Read);
        Some(id)
    }

    /// A string, or a name for one: as it is printed, and as it is stored.
    pub(super) fn text(&mut self, node: &ast::Expr) -> Option<(String, Vec<u32>)> {
        if let ast::Expr::Literal(literal) = node {
            return literal.string().zip(literal.codes());
        }
        let Meaning::Text { text, codes } = &self.definitions.defines[self.define_named(node)?].meaning
        else {
            return None;
        };
        let (text, codes) = (text.clone(), codes.clone());
        self.use_define(&lone_name(node)?);
        if self.make_leaves(codes.len() / 8, node.range()) {
            Some((text, codes))
        } else {
            Some(Default::default())
        }
    }

    /// The integer that `node`, the name of this `#define`, stands for.
    pub(super) fn defined_value(&mut self, id: DefineId, node: &ast::Expr) -> Option<Int> {
        self.use_define(&lone_name(node)?);
        let what = match self.definitions.defines[id].meaning.clone() {
            Meaning::Integer { value, unbracketed } => {
                if let Some((text, precedence)) = unbracketed {
                    self.check_grouping(node, text, precedence);
                }
                return Some(value);
            }
            Meaning::Text { .. } => "a string",
            Meaning::Type(ty) if ty.element != Element::Unknown => "a type",
            Meaning::Empty => "nothing",
            Meaning::Type(_) | Meaning::Unknown => return None,
        };
        let message =
            format!("{} is defined as {what}, but an integer is needed here", self.quote(node.range()));
        self.error(Code::TypeMismatch, node.range(), message);
        None
    }

    /// Other interpreters paste the text of a `#define`, so that `N * 2` is 7 if `N` is `1 + 3`. No program may
    /// depend on which of the two is done.
    fn check_grouping(&mut self, name: &ast::Expr, text: TextRange, own: u8) {
        // The text is in the program's source, and an expression from outside has its own.
        let Some(parent) = name.syntax().parent().and_then(ast::Expr::cast) else { return };
        if parent
            .syntax()
            .ancestors()
            .all(|node| !matches!(node.kind(), SyntaxKind::Procedure | SyntaxKind::Decl | SyntaxKind::Define))
        {
            return;
        }
        let is_first = parent.range().start() == name.range().start();
        let regroups = match &parent {
            ast::Expr::Binary(binary) => {
                let outer = self.dialect.precedence(binary.operator()).unwrap_or_default();
                own < outer
                    || own == outer && !is_first && !is_associative(binary.operator(), &self.source[text])
            }
            ast::Expr::Unary(_) | ast::Expr::Cast(_) => true,
            ast::Expr::Conditional(_) => own == 0 && is_first,
            ast::Expr::Literal(_)
            | ast::Expr::Place(_)
            | ast::Expr::Paren(_)
            | ast::Expr::Query(_)
            | ast::Expr::Array(_) => false,
        };
        if regroups {
            let message = format!(
                "{} is defined as {} without parentheses, so this would group differently where that text is pasted in",
                self.quote(name.range()),
                self.quote(text)
            );
            let edits = [Edit::insert(text.start(), "("), Edit::insert(text.end(), ")")];
            let error = Diagnostic::new(Code::InvalidDefinition, name.range(), message);
            self.report(
                error.with_related(text, "defined here").with_fix("Add parentheses to the `#define`", edits),
            );
        }
    }
}

/// Whether `x operator (text)` is `x operator text`, where `text` binds as tightly as the operator.
fn is_associative(operator: SyntaxKind, text: &str) -> bool {
    operator == SyntaxKind::Plus || operator == SyntaxKind::Star && !text.contains(['/', '%'])
}

fn is_valid(expression: &Expr) -> bool {
    !matches!(expression.kind, ExprKind::Invalid) && expression.children().iter().all(is_valid)
}

fn lone_name(node: &ast::Expr) -> Option<SyntaxToken> {
    let ast::Expr::Place(place) = node else { return None };
    place.name().filter(|name| name.text_range() == place.range())
}
