//! Refactorings that write inverses, and extracting a procedure.

use super::actions::{Action, ActionKind, add_procedure};
use super::*;
use janus_analysis::Symbol;
use janus_syntax::{Fix, invert_statements, line_ending};

pub(super) fn refactorings(document: &Document, range: TextRange) -> Vec<Action> {
    let Some(owner) = document.program().procedure_at(range.end()).filter(|&id| is_well_formed(document, id))
    else {
        return Vec::new();
    };
    let action = |title: &str, kind, edits: Option<Vec<Edit>>| {
        Some(Action { fix: Fix { title: title.to_owned(), edits: edits? }, kind })
    };
    let mut actions = vec![action(
        "Write out the inverse procedure",
        ActionKind::Rewrite,
        inverse_procedure(document, owner, range),
    )];
    if let Some(selection) = Selection::of(document, owner, range) {
        actions.push(action(
            "Invert the selection",
            ActionKind::Rewrite,
            selection.inverse().map(|edit| vec![edit]),
        ));
        actions.push(action(
            "Add the uncompute of the selection",
            ActionKind::Rewrite,
            selection.uncompute(),
        ));
        actions.push(action("Extract a procedure", ActionKind::Extract, selection.extract()));
    }
    actions.into_iter().flatten().collect()
}

fn is_well_formed(document: &Document, procedure: ProcedureId) -> bool {
    let range = document.program()[procedure].range;
    !document
        .analysis
        .parse
        .errors
        .iter()
        .any(|error| error.is_error() && range.contains_inclusive(error.range.start()))
}

fn is_extended_main(document: &Document, procedure: ProcedureId) -> bool {
    document.program().dialect == Dialect::Extended && *document.program()[procedure].name == *"main"
}

fn inverse_procedure(document: &Document, id: ProcedureId, cursor: TextRange) -> Option<Vec<Edit>> {
    let (procedure, header_end) = (&document.program()[id], document.header_end(id));
    if cursor.start() < procedure.range.start()
        || cursor.start() > header_end
        || is_extended_main(document, id)
    {
        return None;
    }
    let statements: Vec<_> = document.procedure_node(id)?.body()?.statements().collect();
    let parameters = &document.text()[TextRange::new(procedure.name_range.end(), header_end)];
    let header = fresh_name(document, &format!("{}_inverse", procedure.name)) + parameters;
    let body = as_body(document, &invert_statements(document.text(), &statements)?);
    Some(vec![add_procedure(document, id, &header, &body)])
}

fn fresh_name(document: &Document, wanted: &str) -> String {
    let numbered = (2..).map(|number| format!("{wanted}{number}"));
    let names = [wanted.to_owned()].into_iter().chain(numbered);
    names.into_iter().find(|name| document.program().procedure_named(name).is_none()).unwrap_or_default()
}

/// Text that stood at `edit.range`, indented as a procedure's body.
fn as_body(document: &Document, edit: &Edit) -> String {
    let (old, newline) = (document.indentation(edit.range.start()), line_ending(document.text()));
    let indent = |line: &str| {
        if line.is_empty() {
            String::new()
        } else {
            format!("    {}", line.strip_prefix(old).unwrap_or(line))
        }
    };
    edit.text.split(newline).map(indent).collect::<Vec<_>>().join(newline)
}

/// Whole statements of one block, in which every `local` has its `delocal`.
struct Selection<'a> {
    document: &'a Document,
    owner: ProcedureId,
    statements: Vec<ast::Stmt>,
    range: TextRange,
}

impl<'a> Selection<'a> {
    fn of(document: &'a Document, owner: ProcedureId, selected: TextRange) -> Option<Self> {
        let text = &document.text()[selected];
        let start = selected.end() - TextSize::of(text.trim_start());
        let last = document.code_before(selected.end()).filter(|last| last.text_range().end() > start)?;
        let is_selected = |statement: &ast::Stmt| selected.contains_range(statement.range());
        let outermost = last.parent_ancestors().filter_map(ast::Stmt::cast).filter(is_selected).last()?;
        let block = ast::Block::cast(outermost.syntax().parent()?)?;
        let statements: Vec<_> = block.statements().filter(is_selected).collect();
        let range = statements.first()?.range().cover(outermost.range());
        let cuts_a_statement =
            document.code_before(range.start()).is_some_and(|code| code.text_range().end() > start);

        let mut open = 0_usize;
        for statement in &statements {
            match statement {
                ast::Stmt::Local(list) if statement.keyword() == SyntaxKind::LocalKw => {
                    open += list.declarations().count()
                }
                ast::Stmt::Local(list) => open = open.checked_sub(list.declarations().count())?,
                // An `ancilla` lasts to the end of its block, and a declaration of `main` is no statement.
                ast::Stmt::Decl(declaration) => {
                    let symbol = document
                        .occurrence_at(declaration.declaration()?.name()?.text_range().start())?
                        .symbol;
                    let is_local = matches!(symbol, Symbol::Variable(id) if document.program()[id].kind == VariableKind::Local);
                    (is_local && range.end() == block.range().end()).then_some(())?;
                }
                _ => {}
            }
        }
        (open == 0 && !cuts_a_statement).then_some(Selection { document, owner, statements, range })
    }

    fn inverse(&self) -> Option<Edit> {
        invert_statements(self.document.text(), &self.statements)
    }

    fn uncompute(&self) -> Option<Vec<Edit>> {
        let inverse = self
            .inverse()
            .filter(|_| !self.statements.iter().any(|statement| matches!(statement, ast::Stmt::Decl(_))))?;
        let (newline, indentation) =
            (line_ending(self.document.text()), self.document.indentation(self.range.start()));
        Some(vec![Edit::insert(inverse.range.end(), format!("{newline}{indentation}{}", inverse.text))])
    }

    fn extract(&self) -> Option<Vec<Edit>> {
        let (document, program) = (self.document, self.document.program());
        let mut seen = rustc_hash::FxHashSet::default();
        let from_outside = |name: &Occurrence| match name.symbol {
            Symbol::Variable(id) if !self.range.contains_range(program[id].range) && seen.insert(id) => {
                Some(id)
            }
            _ => None,
        };
        let variables: Vec<VariableId> =
            document.occurrences_in(self.range).iter().filter_map(from_outside).collect();
        let name = fresh_name(document, "extracted");
        let with = |text: &dyn Fn(VariableId) -> String| match program.dialect {
            Dialect::Extended => {
                format!("{name}({})", variables.iter().map(|&id| text(id)).collect::<Vec<_>>().join(", "))
            }
            _ => name.clone(),
        };
        let body = as_body(document, &Edit::replace(self.range, &document.text()[self.range]));
        let call = Edit::replace(self.range, format!("call {}", with(&|id| program[id].name.to_string())));
        let mut edits =
            vec![call, add_procedure(document, self.owner, &with(&|id| program.signature(id)), &body)];
        edits.sort_by_key(|edit| edit.range.start());
        Some(edits)
    }
}
