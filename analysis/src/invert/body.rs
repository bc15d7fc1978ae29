//! Procedures, and the declarations of `main`.

use super::Inverter;
use crate::VariableKind;
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{SyntaxKind, TextSize, with_comments};
use rustc_hash::FxHashSet;

impl Inverter<'_> {
    pub(super) fn procedure(&mut self, procedure: &ast::Procedure) {
        let size_checks = self.parameters(procedure);
        let statements: Vec<ast::Stmt> = procedure.body().iter().flat_map(ast::Block::statements).collect();
        let lists: Vec<Vec<ast::Decl>> =
            statements.iter().map_while(|first| self.store_variables(first)).collect();
        let (declarations, rest) = statements.split_at(lists.len());
        if let Some(last) = declarations.last() {
            self.store(&lists.concat(), with_comments(last).end());
        }
        if size_checks.is_empty() {
            self.statements(rest);
        } else {
            // An `ancilla` would last to the end of the body, past the checks.
            self.reversed(rest);
        }
        self.writer.copy_until(procedure.range().end());
        let like = statements.first().map_or(procedure.range(), AstNode::range).start();
        for check in size_checks.iter().rev() {
            self.writer.new_line(like);
            self.size_check(check);
        }
    }

    /// The declarations of a statement that gives `main` some of its variables.
    fn store_variables(&self, statement: &ast::Stmt) -> Option<Vec<ast::Decl>> {
        let ast::Stmt::Decl(statement) = statement else { return None };
        let declaration = statement.declaration()?;
        let variable = self.origins.variable(&declaration)?;
        if self.program[variable].kind == VariableKind::Global {
            Some(statement.declarations().collect())
        } else {
            None
        }
    }

    /// `main`'s declarations are no steps, so they stay. An `ancilla` among them is checked where `main` ends,
    /// which is where the inverse starts.
    fn store(&mut self, declarations: &[ast::Decl], end: TextSize) {
        let mut ancillas = Vec::new();
        for declaration in declarations {
            if let Some(keyword) = declaration.token(SyntaxKind::AncillaKw) {
                self.writer.leave_out(keyword.text_range());
            }
            if declaration.qualifier() == Some(SyntaxKind::AncillaKw) {
                ancillas.push(declaration);
            }
        }
        self.writer.copy_until(end);
        let names = declarations.iter().filter_map(ast::Decl::name);
        let taken: FxHashSet<String> = names.map(|name| name.to_string()).collect();
        for ancilla in ancillas {
            self.restored_check(ancilla, &taken);
        }
    }

    /// `local T t_final = t  delocal T t_final = e`. Unlike `assert`, it compares arrays and stacks too, and it
    /// wraps `e` to the type.
    fn restored_check(&mut self, ancilla: &ast::Decl, taken: &FxHashSet<String>) {
        let Some(name) = ancilla.name() else { return };
        let mut copy_name = format!("{name}_final");
        while taken.contains(&copy_name) {
            copy_name.push('_');
        }
        let copy = format!("{} {copy_name}", ancilla.type_text());
        let after_name =
            ancilla.syntax().children_with_tokens().skip_while(|part| part.kind() != SyntaxKind::Ident);
        let own_dimensions = after_name.filter(|part| part.kind() == SyntaxKind::Dimension);
        let brackets = "[]".repeat(own_dimensions.count());
        self.writer.new_line(ancilla.range().start());
        self.writer.push(&format!("local {copy}{brackets} = {name}"));
        self.writer.new_line(ancilla.range().start());
        self.mirror(self.origins.block(ancilla.range()), |writer| {
            writer.push(&format!("delocal {copy}"));
            writer.copy_code(ancilla.syntax(), name.text_range().end());
        });
    }
}
