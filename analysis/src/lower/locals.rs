//! Blocks and the variables that live in them: `local`, `delocal`, `ancilla` and `constant`.

use super::Lowerer;
use super::places::sizes_agree;
use crate::program::{Sense, Spelling, StepId, root_name};
use crate::{
    Access, Action, Declaration, Element, Initialiser, Statement, Symbol, VariableId, VariableKind,
    WrittenType,
};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Dialect, SyntaxKind, SyntaxNode, TextRange, TextSize, Width};
use rustc_hash::FxHashMap;

/// One block while it is being read.
#[derive(Default)]
pub(super) struct Scope<'a> {
    /// Outermost first.
    open: Vec<Open>,
    /// How many `delocal`s of each name the block still has.
    awaited: FxHashMap<&'a str, usize>,
    /// A half-typed `delocal` has its own error, and may be meant for any variable.
    has_nameless_delocal: bool,
    pub statements: Vec<Statement<StepId>>,
}

struct Open {
    head: VariableId,
    /// One for each leaf.
    declarations: Vec<Declaration>,
    node: ast::Decl,
    ending: Ending,
    /// The variable of the same name that it wrongly hides.
    hidden: Option<VariableId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Delocal,
    /// An `ancilla` or a `constant` ends with its block, or with a local that began before it.
    Implicit,
}

impl Scope<'_> {
    fn awaits(&self, name: &str) -> bool {
        self.awaited.get(name).is_some_and(|&count| count > 0)
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn block(&mut self, block: Option<ast::Block>) -> Vec<Statement<StepId>> {
        let Some(block) = block else { return Vec::new() };
        self.sequence(&block.statements().collect::<Vec<_>>(), &block)
    }

    /// Lowers `nodes`, the statements of `block`.
    pub(super) fn sequence(&mut self, nodes: &[ast::Stmt], block: &ast::Block) -> Vec<Statement<StepId>> {
        let mut scope = Scope::default();
        for node in nodes {
            if let ast::Stmt::Local(list) = node
                && node.keyword() == SyntaxKind::DelocalKw
            {
                self.await_delocal(list, &mut scope);
            }
        }
        self.resolve_unparsed(block.syntax().first_child());
        for node in nodes {
            self.statement(node, &mut scope);
            self.resolve_unparsed(node.syntax().next_sibling());
        }
        while let Some(open) = scope.open.pop() {
            self.close_unasked(open, block.range().end(), &mut scope);
        }
        scope.statements
    }

    fn await_delocal(&self, list: &ast::LocalStmt, scope: &mut Scope<'a>) {
        let mut items = list.declarations().peekable();
        scope.has_nameless_delocal |= items.peek().is_none();
        for name in items.map(|item| self.name_of(&item)) {
            scope.has_nameless_delocal |= name.is_empty();
            *scope.awaited.entry(name).or_default() += 1;
        }
    }

    /// Resolves the names in the error nodes from `first` up to the next statement.
    fn resolve_unparsed(&mut self, first: Option<SyntaxNode>) {
        let mut next = first;
        while let Some(node) = next
            && node.kind() == SyntaxKind::Error
        {
            self.resolve_quietly(&node);
            next = node.next_sibling();
        }
    }

    pub(super) fn name_of(&self, node: &ast::Decl) -> &'a str {
        node.name().map_or("", |name| &self.source[name.text_range()])
    }

    pub(super) fn local(&mut self, list: &ast::LocalStmt, scope: &mut Scope) {
        for item in list.declarations() {
            self.open(item, list.range(), Ending::Delocal, scope);
        }
    }

    pub(super) fn block_scoped(&mut self, statement: &ast::DeclStmt, scope: &mut Scope) {
        let Some(first) = statement.declaration() else { return };
        let range = statement.range();
        if first.qualifier().is_none() && self.dialect == Dialect::Extended {
            let message = "plain declarations belong at the start of `main`; here, use `local` and `delocal`";
            self.error(Code::MisplacedDeclaration, range, message);
        }
        for node in statement.declarations() {
            self.open(node, range, Ending::Implicit, scope);
        }
    }

    fn open(&mut self, node: ast::Decl, statement: TextRange, ending: Ending, scope: &mut Scope) {
        let declared = self.declared(&node);
        let Some(head) = self.declare(&node, VariableKind::Local, &declared.ty, node.range().end()) else {
            return;
        };
        let (hidden, declarations) = (self.enter(head), self.declarations(declared, head));
        let range = block_range(&node, statement);
        for declaration in &declarations {
            let text = self.local_text(&node, declaration);
            let spelling = match node.qualifier() {
                Some(qualifier) if ending == Ending::Implicit => {
                    Spelling::derived(format!("{} {text}", qualifier.text()), format!("delocal {text}"))
                }
                Some(qualifier) => Spelling::local(&format!("{} {text}", qualifier.text()), Sense::Plain),
                None => Spelling::local(&text, Sense::Plain),
            };
            let step = self.step(Action::Local(declaration.clone()), Sense::Plain, range, spelling);
            scope.statements.push(Statement::Block(step));
        }
        scope.open.push(Open { head, declarations, node, ending, hidden });
    }

    /// Makes a local the innermost one, and returns the variable that it hides.
    pub(super) fn enter(&mut self, head: VariableId) -> Option<VariableId> {
        self.innermost_local = self.leaves(head).next_back();
        self.bind(head)
    }

    pub(super) fn leave(&mut self, head: VariableId, hidden: Option<VariableId>, end: TextSize) {
        for leaf in self.leaves(head) {
            let variable = self.variable_mut(leaf);
            variable.scope = variable.scope.cover_offset(end);
        }
        self.innermost_local = self.variable(head).outer;
        let name = root_name(&self.variables[head].name);
        match hidden {
            Some(hidden) => self.names.insert(name.into(), hidden),
            None => self.names.remove(name),
        };
    }

    /// `int x = e`, without a qualifier. For a leaf of a struct, just its part of `node`: `int p.x = 1`.
    fn local_text(&self, node: &ast::Decl, declaration: &Declaration) -> String {
        if self.definitions.record_of(declaration.variable).is_some() {
            let leaf = self.variable(declaration.variable);
            let value = match &declaration.value {
                Initialiser::Zero => String::new(),
                Initialiser::Value(value) if !is_copy(node) => format!(" = {}", &self.source[value.range]),
                Initialiser::Value(_) | Initialiser::Cells(_) | Initialiser::Copy(_) => " = …".to_owned(),
            };
            return leaf.ty.declare(&leaf.name, self.ints) + &value;
        }
        if node.shares_type() {
            return format!("{} {}", node.type_text(), &self.source[node.range()]);
        }
        let start = node.type_keyword().map_or(node.range(), |keyword| keyword.text_range()).start();
        self.source[TextRange::new(start, node.range().end())].to_owned()
    }

    /// The leaves end in the reverse order of their beginning.
    fn add_delocal(
        &mut self,
        declarations: Vec<Declaration>,
        node: &ast::Decl,
        range: TextRange,
        scope: &mut Scope,
    ) {
        for declaration in declarations.into_iter().rev() {
            let spelling = Spelling::local(&self.local_text(node, &declaration), Sense::Reversed);
            let step = self.step(Action::Local(declaration), Sense::Reversed, range, spelling);
            scope.statements.push(Statement::Block(step));
        }
    }

    /// Ends a variable that no `delocal` names: as it should if it is an `ancilla`, with an error otherwise.
    fn close_unasked(&mut self, open: Open, end: TextSize, scope: &mut Scope) {
        if open.ending == Ending::Delocal && !scope.has_nameless_delocal {
            let name = self.name_of(&open.node);
            let message = format!("`{name}` has no `delocal` in this block, to say what value it ends with");
            self.error(Code::MissingDelocal, self.variable(open.head).range, message);
        }
        self.leave(open.head, open.hidden, end);
        self.add_delocal(open.declarations, &open.node, open.node.range(), scope);
    }

    pub(super) fn delocal(&mut self, list: &ast::LocalStmt, scope: &mut Scope<'a>) {
        let mut items: Vec<ast::Decl> = list.declarations().filter(|item| item.name().is_some()).collect();
        // Variables end in the reverse order of their beginning, whatever their order in the list.
        items.sort_by_cached_key(|item| std::cmp::Reverse(self.names.get(self.name_of(item)).copied()));
        for item in items {
            scope.awaited.entry(self.name_of(&item)).and_modify(|count| *count -= 1);
            match self.opening_of(&item, list, scope) {
                Some(open) => self.close(open, &item, list.range(), scope),
                // Its expressions may still have names to resolve, and errors.
                None => drop(self.declared(&item)),
            }
        }
    }

    /// Takes the local that `item` ends off the open ones, reporting whatever does not match.
    fn opening_of(&mut self, item: &ast::Decl, list: &ast::LocalStmt, scope: &mut Scope) -> Option<Open> {
        let (name, token) = (self.name_of(item), item.name()?);
        let mismatch = |message: String| Diagnostic::new(Code::DelocalMismatch, token.text_range(), message);
        let named = self.names.get(name);
        let position = named.and_then(|id| scope.open.binary_search_by_key(id, |open| open.head).ok());
        let Some(position) = position.filter(|&position| scope.open[position].ending == Ending::Delocal)
        else {
            // The name may be a slip for the innermost local, if no other `delocal` ends that.
            if let Some(last) = scope.open.last()
                && last.ending == Ending::Delocal
                && !scope.awaits(self.name_of(&last.node))
            {
                let expected = self.name_of(&last.node);
                let error = mismatch(format!("the open local is `{expected}`, not `{name}`"));
                self.report(error.with_replacement(expected).with_related(last.node.range(), "opened here"));
                return scope.open.pop();
            }
            self.report(mismatch(format!("`{name}` has no `local` in this block")));
            return None;
        };
        while let Some(inner) = scope.open[position + 1..].last() {
            let inner_name = self.name_of(&inner.node);
            if inner.ending == Ending::Delocal && scope.awaits(inner_name) {
                let message =
                    format!("`{inner_name}` began after `{name}`, so its `delocal` must come first");
                self.report(mismatch(message).with_related(inner.node.range(), "opened here"));
                break;
            }
            let before =
                list.syntax().prev_sibling().map_or(list.range().start(), |node| node.text_range().end());
            let inner = scope.open.pop()?;
            self.close_unasked(inner, before, scope);
        }
        Some(scope.open.remove(position))
    }

    fn close(&mut self, open: Open, item: &ast::Decl, statement: TextRange, scope: &mut Scope) {
        let head = open.head;
        if let Some(name) = item.name().filter(|name| name.text() == root_name(&self.variable(head).name)) {
            self.occur(&name, Symbol::Variable(head), Access::Delocal);
        }
        let errors = self.diagnostics.len();
        let declared = self.declared(item);
        let own = self.definitions.written_type(head, &self.variable(head).ty);
        let declarations = if self.types_agree(&own, &declared.ty) {
            self.declarations(declared, head)
        } else {
            if ![own.element, declared.ty.element].contains(&Element::Unknown) {
                let name = self.name_of(&open.node);
                let [own, closing] =
                    [&own, &declared.ty].map(|ty| self.definitions.declare(ty, name, self.ints));
                let message = format!("this began as `{own}`, so it cannot end as `{closing}`");
                // The errors in a declaration of the wrong type would only be echoes of this one.
                self.diagnostics.truncate(errors);
                self.last_faulty = None;
                let error = Diagnostic::new(Code::DelocalMismatch, item.range(), message);
                self.report(error.with_related(open.node.range(), "opened here"));
            }
            open.declarations
        };
        self.check_independent(head, &declarations);
        self.leave(head, open.hidden, item.range().start());
        self.add_delocal(declarations, item, block_range(item, statement), scope);
    }

    fn types_agree(&self, opening: &WrittenType, closing: &WrittenType) -> bool {
        let stored = |ty: &WrittenType| {
            if ty.element == Element::Char { Element::Integer(Width::CHAR) } else { ty.element }
        };
        stored(opening) == stored(closing) && sizes_agree(&opening.sizes, &closing.sizes)
    }

    /// Going backwards, the final value makes the variable anew, so it cannot be given in terms of itself.
    fn check_independent(&mut self, head: VariableId, declarations: &[Declaration]) {
        let mut occurrence = None;
        for declaration in declarations {
            declaration.visit_reads(&mut |place, _| {
                if self.definitions.head(place.variable) == head && occurrence.is_none() {
                    occurrence = Some(place.range);
                }
            });
        }
        if let Some(range) = occurrence {
            let name = root_name(&self.variable(head).name);
            let message = format!(
                "the final value of `{name}` is given by `{name}` itself, so this could not be undone: \
                 going backwards, `{name}` does not exist yet"
            );
            self.error(Code::SelfReference, range, message);
        }
    }
}

/// Whether a struct gets the value of another, so that a leaf's value has no text of its own.
fn is_copy(node: &ast::Decl) -> bool {
    !matches!(node.value(), Some(ast::Expr::Array(_)))
}

/// The first variable of a list takes the keyword into its block.
fn block_range(item: &ast::Decl, statement: TextRange) -> TextRange {
    if item.syntax().prev_sibling().is_none() {
        item.range().cover_offset(statement.start())
    } else {
        item.range()
    }
}
