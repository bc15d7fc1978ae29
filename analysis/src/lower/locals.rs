//! Blocks and the variables that live in them: `local`, `delocal`, `ancilla` and `constant`.

use super::*;

struct Open {
    declaration: Declaration,
    node: ast::Decl,
    /// It ends with its block, and has no `delocal`.
    implicit: bool,
    hidden: Option<VariableId>,
}

/// One block while it is being read.
struct Scope<'a> {
    open: Vec<Open>,
    /// How many `delocal`s of each name the block still has.
    awaited: FxHashMap<&'a str, usize>,
    statements: Vec<Statement<u32>>,
}

impl<'a> Lowerer<'a> {
    pub(super) fn block(&mut self, block: Option<ast::Block>) -> Vec<Statement<u32>> {
        let nodes: Vec<_> = block.iter().flat_map(ast::Block::statements).collect();
        self.sequence(&nodes, block.as_ref())
    }

    /// Lowers `nodes`, the statements of `block`.
    pub(super) fn sequence(
        &mut self,
        nodes: &[ast::Stmt],
        block: Option<&ast::Block>,
    ) -> Vec<Statement<u32>> {
        let Some(block) = block else { return Vec::new() };
        let mut scope = Scope { open: Vec::new(), awaited: FxHashMap::default(), statements: Vec::new() };
        for node in nodes {
            if let ast::Stmt::Local(list) = node
                && node.keyword() == SyntaxKind::DelocalKw
            {
                if list.declarations().next().is_none() {
                    scope.awaited.insert("", 1);
                }
                list.declarations()
                    .for_each(|item| *scope.awaited.entry(self.name_of(&item)).or_default() += 1);
            }
        }
        let end = block.range().end();
        let mut previous = None;
        for node in nodes {
            self.resolve_unparsed(previous.map(AstNode::syntax), block);
            match node {
                ast::Stmt::Local(list) if node.keyword() == SyntaxKind::DelocalKw => {
                    self.delocal(list, &mut scope)
                }
                ast::Stmt::Local(list) => {
                    list.declarations().for_each(|item| self.open(item, list.range(), false, &mut scope));
                }
                ast::Stmt::Decl(statement) => {
                    statement.declaration().into_iter().for_each(|item| self.block_scoped(item, &mut scope));
                }
                ast::Stmt::Iterate(iterate) => {
                    scope.statements.extend(self.iterate(iterate).into_iter().flatten())
                }
                _ => scope.statements.push(self.statement(node)),
            }
            previous = Some(node);
        }
        self.resolve_unparsed(previous.map(AstNode::syntax), block);
        while let Some(open) = scope.open.pop() {
            self.close_unasked(open, end, &mut scope);
        }
        scope.statements
    }

    /// Resolves names in the error nodes that follow a statement, or start the block.
    fn resolve_unparsed(&mut self, after: Option<&janus_syntax::SyntaxNode>, block: &ast::Block) {
        let first = after.map_or_else(|| block.syntax().first_child(), |node| node.next_sibling());
        let siblings = std::iter::successors(first, |node| node.next_sibling());
        siblings
            .take_while(|node| node.kind() == SyntaxKind::Error)
            .for_each(|node| self.resolve_quietly(&node));
    }

    pub(super) fn name_of(&self, node: &ast::Decl) -> &'a str {
        node.name().map_or("", |name| &self.source[name.text_range()])
    }

    fn block_scoped(&mut self, node: ast::Decl, scope: &mut Scope) {
        if node.qualifier().is_none() && self.dialect == Dialect::Extended {
            let message = "plain declarations belong at the start of `main`; here, use `local` and `delocal`";
            self.error(Code::MisplacedDeclaration, node.range(), message);
        }
        let range = node.range();
        self.open(node, range, true, scope);
    }

    fn open(&mut self, node: ast::Decl, statement: TextRange, implicit: bool, scope: &mut Scope) {
        let declared = self.declared(&node);
        let Some(variable) =
            self.declare(&node, VariableKind::Local, declared.ty.clone(), node.range().end())
        else {
            return;
        };
        let (hidden, declaration) = (self.enter(variable), declared.of(variable));
        let range = block_range(&node, statement);
        let spelling = match implicit {
            true => derived(&self.source[range], format!("delocal {}", self.unqualified(&node))),
            false => local_spelling(&self.source[node.range()], false),
        };
        scope.statements.push(Statement::Block(self.step(
            Action::Local(declaration.clone()),
            false,
            range,
            spelling,
        )));
        scope.open.push(Open { declaration, node, implicit, hidden });
    }

    pub(super) fn enter(&mut self, variable: VariableId) -> Option<VariableId> {
        self.innermost_local = Some(variable);
        self.bind(variable)
    }

    pub(super) fn leave(&mut self, id: VariableId, hidden: Option<VariableId>, end: TextSize) {
        let variable = &mut self.variables.to_mut()[id.index()];
        variable.scope = variable.scope.cover_offset(end);
        self.innermost_local = variable.outer;
        match hidden {
            Some(hidden) => self.names.insert(variable.name.clone(), hidden),
            None => self.names.remove(&variable.name),
        };
    }

    fn unqualified(&self, node: &ast::Decl) -> &'a str {
        let start = node.type_keyword().map_or(node.range(), |keyword| keyword.text_range()).start();
        &self.source[TextRange::new(start, node.range().end())]
    }

    /// Ends a variable that no `delocal` names: as it should if it is an `ancilla`, with an error otherwise.
    fn close_unasked(&mut self, open: Open, end: TextSize, scope: &mut Scope) {
        let text = self.unqualified(&open.node);
        // A half-typed `delocal` has its own error, and may be meant for this variable.
        if !open.implicit && !scope.awaited.contains_key("") {
            let name = self.name_of(&open.node);
            let message = format!("`{name}` has no `delocal` in this block, to say what value it ends with");
            self.error(Code::MissingDelocal, self.variable(open.declaration.variable).range, message);
        }
        self.leave(open.declaration.variable, open.hidden, end);
        let step =
            self.step(Action::Local(open.declaration), true, open.node.range(), local_spelling(text, true));
        scope.statements.push(Statement::Block(step));
    }

    fn delocal(&mut self, list: &ast::LocalStmt, scope: &mut Scope<'a>) {
        let mut items: Vec<ast::Decl> = list.declarations().filter(|item| item.name().is_some()).collect();
        // Variables end in the reverse order of their beginning, whatever their order in the list.
        items.sort_by_cached_key(|item| std::cmp::Reverse(self.names.get(self.name_of(item)).copied()));
        for item in items {
            scope.awaited.entry(self.name_of(&item)).and_modify(|count| *count -= 1);
            match self.opening_of(&item, list, scope) {
                Some(open) => self.close(open, &item, list.range(), scope),
                None => _ = self.declared(&item),
            }
        }
    }

    /// Takes the local that `item` ends off the open ones, reporting whatever does not match.
    fn opening_of(&mut self, item: &ast::Decl, list: &ast::LocalStmt, scope: &mut Scope) -> Option<Open> {
        let (name, token) = (self.name_of(item), item.name()?);
        let mismatch = |message: String| Diagnostic::new(Code::DelocalMismatch, token.text_range(), message);
        let is_awaited = |scope: &Scope, name: &str| scope.awaited.get(name).is_some_and(|&count| count > 0);
        let named = self.names.get(name).copied();
        let position =
            named.and_then(|id| scope.open.binary_search_by_key(&id, |open| open.declaration.variable).ok());
        let Some(position) = position.filter(|&position| !scope.open[position].implicit) else {
            let last = scope
                .open
                .last()
                .filter(|open| !open.implicit && !is_awaited(scope, self.name_of(&open.node)));
            let Some(last) = last else {
                self.report(mismatch(format!("`{name}` has no `local` in this block")));
                return None;
            };
            let expected = self.name_of(&last.node);
            let error =
                mismatch(format!("the open local is `{expected}`, not `{name}`")).with_replacement(expected);
            self.report(error.with_related(last.node.range(), "opened here"));
            return scope.open.pop();
        };
        while let Some(inner) = scope.open.get(position + 1..).and_then(<[Open]>::last) {
            let inner_name = self.name_of(&inner.node);
            if !inner.implicit && is_awaited(scope, inner_name) {
                let error = mismatch(format!(
                    "`{inner_name}` began after `{name}`, so its `delocal` must come first"
                ));
                self.report(error.with_related(inner.node.range(), "opened here"));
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
        let variable = open.declaration.variable;
        if let Some(name) = item.name().filter(|name| *name.text() == *self.variable(variable).name) {
            self.occur(&name, Symbol::Variable(variable), Access::Delocal);
        }
        let errors = self.diagnostics.len();
        let declared = self.declared(item);
        let (own, closing) = (&self.variable(variable).ty, &declared.ty);
        let same_type = own.width() == closing.width()
            && match (own, closing) {
                (Type::Array { sizes: a, .. }, Type::Array { sizes: b, .. }) => {
                    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_none() || b.is_none() || a == b)
                }
                _ => own == closing,
            };
        if !same_type {
            let name = self.name_of(&open.node);
            let (own, closing) = (own.declare(name, self.ints), closing.declare(name, self.ints));
            let message = format!("this began as `{own}`, so it cannot end as `{closing}`");
            self.diagnostics.truncate(errors);
            let error = Diagnostic::new(Code::DelocalMismatch, item.range(), message);
            self.last_faulty = None;
            self.report(error.with_related(open.node.range(), "opened here"));
        }
        let declaration = declared.of(variable);
        self.check_independent(&declaration);
        self.leave(variable, open.hidden, item.range().start());
        let spelling = local_spelling(&self.source[item.range()], true);
        let step = self.step(Action::Local(declaration), true, block_range(item, statement), spelling);
        scope.statements.push(Statement::Block(step));
    }

    /// Going backwards, the final value makes the variable anew, so it cannot be given in terms of itself.
    fn check_independent(&mut self, declaration: &Declaration) {
        let (variable, mut occurrence) = (declaration.variable, None);
        declaration.visit(&mut |place, _| {
            occurrence = occurrence.or((place.variable == variable).then_some(place.range))
        });
        if let Some(range) = occurrence {
            let name = &self.variable(variable).name;
            let message = format!(
                "the final value of `{name}` is given by `{name}` itself, so this could not be undone: \
                 going backwards, `{name}` does not exist yet"
            );
            self.error(Code::SelfReference, range, message);
        }
    }
}

/// The first variable of a list takes the keyword into its block.
fn block_range(item: &ast::Decl, statement: TextRange) -> TextRange {
    if item.syntax().prev_sibling().is_none() {
        item.range().cover_offset(statement.start())
    } else {
        item.range()
    }
}
