//! `local`, `delocal`, `ancilla` and `constant`. The inverse begins each variable where the program ends it.

use super::Inverter;
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{SyntaxKind, TextRange, TextSize};
use rustc_hash::FxHashMap;

/// Where the ancillas and constants of a sequence end, each list outermost first.
pub(super) struct AncillaEnds {
    /// A `delocal`, by its index, also ends those that began after one of its variables.
    at_delocal: FxHashMap<usize, Vec<ast::Decl>>,
    pub at_end: Vec<ast::Decl>,
}

impl AncillaEnds {
    pub(super) fn at_statement(&self, index: usize) -> &[ast::Decl] {
        self.at_delocal.get(&index).map_or(&[], Vec::as_slice)
    }
}

impl Inverter<'_> {
    pub(super) fn ancilla_ends(&self, statements: &[ast::Stmt]) -> AncillaEnds {
        let mut open: Vec<ast::Decl> = Vec::new();
        let mut at_delocal = FxHashMap::default();
        for (index, statement) in statements.iter().enumerate() {
            if let ast::Stmt::Decl(ancilla) = statement {
                open.extend(ancilla.declarations());
            } else if let ast::Stmt::Local(list) = statement
                && statement.keyword() == SyntaxKind::DelocalKw
                && let Some(last_block) =
                    list.declarations().filter_map(|item| self.origins.closing(&item)).max()
            {
                let lasting =
                    open.partition_point(|ancilla| self.origins.closing(ancilla) > Some(last_block));
                at_delocal.insert(index, open.split_off(lasting));
            }
        }
        AncillaEnds { at_delocal, at_end: open }
    }

    pub(super) fn kept_ancilla(&mut self, statement: &ast::Stmt) {
        self.writer.copy_until(statement.range().start());
        let range = self.writer.range_of(|writer| writer.copy_until(statement.range().end()));
        for ancilla in statement.syntax().children() {
            for label in self.origins.blocks(ancilla.text_range()) {
                self.writer.mark(self.program[label].mirror, range);
            }
        }
    }

    /// The `delocal` that stands where an `ancilla` or a `constant` began.
    pub(super) fn close_ancilla(&mut self, statement: &ast::DeclStmt) {
        for (position, ancilla) in statement.declarations().enumerate() {
            self.writer.leave_out(ancilla.range());
            let range = self.without_qualifier(&ancilla);
            self.mirror(self.origins.opening(&ancilla), |writer| {
                writer.push(if position == 0 { "delocal " } else { "" });
                writer.copy(range);
            });
        }
    }

    /// The `local` that stands where an `ancilla` or a `constant` ended.
    pub(super) fn reopen_ancilla(&mut self, ancilla: &ast::Decl) {
        self.ancilla_item("local ", ancilla);
    }

    fn ancilla_item(&mut self, keyword: &str, ancilla: &ast::Decl) {
        let qualifier = self.opening_qualifier(ancilla);
        let start = self.without_qualifier(ancilla).start();
        self.mirror(self.origins.closing(ancilla), |writer| {
            writer.push(keyword);
            writer.push(qualifier);
            writer.push(&shared_type(ancilla));
            writer.copy_code(ancilla.syntax(), start);
        });
    }

    /// `extent` is the statement with its comments, and `ancillas` are those that end with it.
    pub(super) fn local_list(&mut self, list: &ast::LocalStmt, extent: TextRange, ancillas: &[ast::Decl]) {
        let Some(keyword) = list.syntax().first_token() else { return };
        let mut block_start = Some(TextSize::of(&self.writer.text));
        self.writer.replace(keyword.text_range(), keyword.kind().inverse().text());
        let is_delocal = keyword.kind() == SyntaxKind::DelocalKw;

        let mut items: Vec<ast::Decl> = list.declarations().collect();
        // A `delocal` may list its variables in any order, but a `local` begins them from left to right.
        items.sort_by_cached_key(|item| self.origins.opening(item));
        // A name can go on sharing a type only if it stays where it is, and as constant as the one before.
        let stays_whole = ancillas.is_empty()
            && list.declarations().eq(items.iter().cloned())
            && items.iter().all(|item| self.opening_qualifier(item).is_empty());
        let mut ancillas = ancillas.iter().peekable();
        for (slot, item) in list.declarations().zip(&items) {
            self.writer.leave_out(slot.range());
            let opening = self.origins.opening(item);
            while let Some(ancilla) = ancillas.next_if(|ancilla| self.origins.opening(ancilla) < opening) {
                self.ancilla_item("", ancilla);
                self.writer.push(", ");
            }
            let (qualifier, written) = if is_delocal {
                (self.opening_qualifier(item), self.origins.closing(item))
            } else {
                ("", opening)
            };
            let declaration = self.without_qualifier(item);
            let range = self.writer.range_of(|writer| {
                writer.push(qualifier);
                if !stays_whole {
                    writer.push(&shared_type(item));
                }
                writer.copy(declaration);
            });
            // The first variable of a list takes the keyword into its block.
            let range = range.cover_offset(block_start.take().unwrap_or(range.start()));
            if let Some(label) = written {
                self.writer.mark(self.program[label].mirror, range);
            }
        }
        self.writer.copy_until(extent.end());
        for ancilla in ancillas {
            self.writer.new_line(list.range().start());
            self.reopen_ancilla(ancilla);
        }
    }

    /// A variable is constant if it begins so, whatever is written where it ends.
    fn opening_qualifier(&self, declaration: &ast::Decl) -> &'static str {
        match self.origins.variable(declaration) {
            Some(variable) if self.program[variable].constant => "constant ",
            _ => "",
        }
    }

    /// A comment after the qualifier is still in the range.
    fn without_qualifier(&self, declaration: &ast::Decl) -> TextRange {
        let range = declaration.range();
        let Some(qualifier) = declaration.qualifier().and_then(|kind| declaration.token(kind)) else {
            return range;
        };
        let rest = &self.program.source[TextRange::new(qualifier.text_range().end(), range.end())];
        TextRange::new(range.end() - TextSize::of(rest.trim_start()), range.end())
    }
}

/// What a name of a list lacks to be a declaration of its own.
fn shared_type(declaration: &ast::Decl) -> String {
    if declaration.shares_type() { declaration.type_text() + " " } else { String::new() }
}
