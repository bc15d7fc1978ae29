//! Completion. `context` says what kind of thing can stand at the cursor, and this file lists those things.

mod context;
mod in_clause;
mod snippets;

use super::{Document, navigation};
use context::Expected;
use janus_analysis::{Element, Meaning, ProcedureId, Symbol, Type, VariableId, VariableKind};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Dialect, SyntaxKind, SyntaxToken, TextRange, TextSize};

#[derive(Debug)]
pub(crate) struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    /// With tab stops; a client without snippets inserts the label.
    pub snippet: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CompletionKind {
    Variable,
    Procedure,
    Field,
    /// A `#define` of a value.
    Constant,
    /// A struct, or a `#define` of a type.
    Type,
    /// A keyword that continues or closes an open statement.
    Clause,
    Keyword,
}

/// The word to replace, and what can replace it.
pub(crate) fn complete(document: &Document, offset: TextSize) -> (TextRange, Vec<Completion>) {
    if let Some(clause) = document.clause_at(offset) {
        return in_clause::complete(document, clause, offset);
    }
    let mut word = TextRange::empty(offset);
    if let Some(touched) = document.token_before(offset) {
        if context::is_in_literal(&touched, offset) {
            return (word, Vec::new());
        }
        if matches!(touched.kind(), SyntaxKind::Ident | SyntaxKind::TypeName) || touched.kind().is_keyword() {
            word = word.cover_offset(touched.text_range().start());
        }
    }
    let previous = document.code_before(word.start());
    let anchor = previous.as_ref().map_or(0.into(), |previous| previous.text_range().end());
    let mut completer = Completer {
        document,
        word,
        anchor,
        precedes_code: context::precedes_code(document, offset),
        items: Vec::new(),
    };
    match &previous {
        Some(previous) => completer.after(previous),
        None => completer.file_start(),
    }
    if is_finished_keyword(&document.text()[word], &completer.items) {
        return (word, Vec::new());
    }
    (word, completer.items)
}

/// After `then` or `skip` comes Enter, which in many editors would accept an item instead of starting a line.
fn is_finished_keyword(typed: &str, items: &[Completion]) -> bool {
    let mut fitting = items.iter().filter(|item| item.label.starts_with(typed));
    let (Some(only), None) = (fitting.next(), fitting.next()) else { return false };
    let is_keyword = matches!(only.kind, CompletionKind::Clause | CompletionKind::Keyword);
    is_keyword && only.label == typed && only.snippet.is_none()
}

struct Completer<'a> {
    document: &'a Document,
    word: TextRange,
    /// The end of the code before the word. What is in scope there is in scope at the word.
    anchor: TextSize,
    precedes_code: bool,
    items: Vec<Completion>,
}

impl Completer<'_> {
    fn after(&mut self, previous: &SyntaxToken) {
        match context::expected(self.document, previous, self.word.start()) {
            Expected::NewName => {}
            Expected::Statement => self.statement_after(previous),
            Expected::Clause(clauses) => self.clauses(clauses),
            Expected::UpdateOperator => self.update_operators(),
            Expected::Operand => self.operands(previous),
            Expected::Variable => self.variables(|_| true),
            Expected::Procedure => self.procedures(),
            Expected::Type => self.types(),
            Expected::Field => self.fields(previous),
            Expected::Parameter => {
                self.types();
                self.reserved_keywords(&[(SyntaxKind::AncillaKw, None), (SyntaxKind::ConstantKw, None)]);
            }
            Expected::EndingLocal => {
                if let Some(local) = self.local_ended_by(previous) {
                    self.name(self.document.program().signature(local), None);
                }
                self.types();
            }
            Expected::EndingLocalName => {
                let delocal = self.document.code_before(previous.text_range().start());
                if let Some(local) = delocal.and_then(|delocal| self.local_ended_by(&delocal)) {
                    self.name(self.document.program().written_name(local).to_owned(), None);
                }
            }
        }
    }

    fn file_start(&mut self) {
        if self.dialect() == Dialect::Core {
            self.variables(|_| true);
            self.statement_keywords();
        }
        self.keyword("procedure main()", Some(snippets::MAIN));
        self.new_procedure();
    }

    fn statement_after(&mut self, previous: &SyntaxToken) {
        let procedure = self.document.program().procedure_at(self.anchor);
        if procedure.is_some() || self.dialect() == Dialect::Core {
            self.variables(|_| true);
            self.clauses(context::open_clauses(previous, self.word.start()));
            self.statement_keywords();
        }
        if procedure.is_some_and(|id| self.is_among_declarations(id)) {
            self.types();
        }
        // In a list of globals, a word is a new name.
        if self.document.line_number(self.anchor) < self.document.line_number(self.word.start()) {
            self.new_procedure();
        }
    }

    fn statement_keywords(&mut self) {
        self.reserved_keywords(snippets::STATEMENTS);
        if self.dialect() == Dialect::Extended {
            self.plain_keywords(&[SyntaxKind::ReadKw, SyntaxKind::WriteKw]);
        }
        let program = self.document.program();
        let Some(local) = self.innermost_local(self.anchor) else { return };
        let snippet = match program[local].ty {
            _ if program.record_of(local).is_some() => None,
            Type::Int(_) => Some(snippets::delocal(&program.signature(local))),
            Type::Array { .. } | Type::Sparse(_) | Type::Stack => None,
        };
        self.keyword(SyntaxKind::DelocalKw.text(), snippet.as_deref());
    }

    fn new_procedure(&mut self) {
        let snippet = match self.dialect() {
            Dialect::Core | Dialect::Classic => snippets::PROCEDURE,
            Dialect::Extended => snippets::PROCEDURE_WITH_PARAMETERS,
        };
        self.keyword(SyntaxKind::ProcedureKw.text(), Some(snippet));
        if self.dialect() == Dialect::Extended && self.document.indentation(self.word.start()).is_empty() {
            self.keyword(SyntaxKind::StructKw.text(), Some(snippets::STRUCT));
        }
    }

    /// Whether the word is in `main`, with nothing but declarations before it.
    fn is_among_declarations(&self, procedure: ProcedureId) -> bool {
        if !self.document.is_extended_main(procedure) {
            return false;
        }
        let Some(body) = self.document.procedure_node(procedure).and_then(|main| main.body()) else {
            return true;
        };
        let mut before = body.statements().take_while(|statement| statement.range().start() < self.anchor);
        before.all(|statement| matches!(statement, ast::Stmt::Decl(_)))
    }

    fn update_operators(&mut self) {
        self.plain_keywords(&[
            SyntaxKind::PlusEq,
            SyntaxKind::MinusEq,
            SyntaxKind::CaretEq,
            SyntaxKind::Swap,
        ]);
        if self.dialect() == Dialect::Extended {
            self.plain_keywords(&[SyntaxKind::StarEq, SyntaxKind::SlashEq]);
        }
    }

    fn operands(&mut self, previous: &SyntaxToken) {
        let program = self.document.program();
        if context::wants_stack(previous) {
            return self
                .variables(|id| program.leaves(id).into_iter().any(|leaf| program[leaf].ty == Type::Stack));
        }
        if previous.kind() == SyntaxKind::FiKw
            && let Some(conditional) = previous.parent().and_then(ast::IfStmt::cast)
            && let Some(test) = conditional.parts().opening
            && self.document.line_at(test.range().start()).contains_range(test.range())
        {
            self.name(self.document.text()[test.range()].to_owned(), Some("the test".to_owned()));
        }
        let subject = self.subject(previous);
        self.variables(|id| Some(id) != subject);
        for define in program.defines() {
            if let Meaning::Integer { .. } | Meaning::Text { .. } = define.meaning {
                self.item(
                    &define.name,
                    CompletionKind::Constant,
                    Some(program.source[define.range].to_owned()),
                );
            }
        }
        self.reserved_keywords(snippets::OPERANDS);
    }

    fn fields(&mut self, dot: &SyntaxToken) {
        let (program, place) = (self.document.program(), dot.parent().and_then(ast::Place::cast));
        let Some(ty) = place.and_then(|place| self.document.place_type(&place, dot.text_range().start()))
        else {
            return;
        };
        if let (Element::Struct(id), []) = (ty.element, &ty.sizes[..]) {
            for field in &program[id].fields {
                self.item(&field.name, CompletionKind::Field, Some(program.declare(&field.ty, &field.name)));
            }
        }
    }

    /// The integer that the statement changes or declares, which its expression cannot name.
    fn subject(&self, previous: &SyntaxToken) -> Option<VariableId> {
        use SyntaxKind::{Block, Decl, Ident, IterateStmt, UpdateStmt};
        let mut around = previous.parent_ancestors().take_while(|node| node.kind() != Block);
        let owner = around.find(|node| matches!(node.kind(), UpdateStmt | Decl | IterateStmt))?;
        let name = owner.descendants_with_tokens().find(|element| element.kind() == Ident)?;
        let Symbol::Variable(id) = self.document.occurrence_at(name.text_range().start())?.symbol else {
            return None;
        };
        let program = self.document.program();
        let has_parts = !matches!(program[id].ty, Type::Int(_)) || program.record_of(id).is_some();
        let is_cell_update = owner.kind() == UpdateStmt && has_parts;
        if is_cell_update { None } else { Some(id) }
    }

    fn variables(&mut self, fits: impl Fn(VariableId) -> bool) {
        let (program, unfinished) = (self.document.program(), self.variable_made_by_typing());
        for id in self.document.variables_at(self.anchor) {
            if fits(id) && unfinished != Some(Symbol::Variable(id)) {
                self.name(program.written_name(id).to_owned(), Some(program.signature(id)));
            }
        }
    }

    /// In core, half a word is already a variable of its own.
    fn variable_made_by_typing(&self) -> Option<Symbol> {
        if self.dialect() != Dialect::Core || self.word.is_empty() {
            return None;
        }
        let mut mentions = navigation::occurrences(self.document, self.word.start());
        let first = mentions.next()?;
        if mentions.next().is_none() { Some(first.symbol) } else { None }
    }

    fn procedures(&mut self) {
        let (document, program) = (self.document, self.document.program());
        let needs_arguments = self.dialect() == Dialect::Extended
            && !context::rest_of_line(document, self.word.end()).starts_with('(');
        for id in program.procedures() {
            let procedure = &program[id];
            if procedure.name.is_empty() || procedure.is_main_body || document.is_extended_main(id) {
                continue;
            }
            let parameters =
                program.heads(&procedure.parameters).into_iter().map(|id| program.written_name(id));
            self.items.push(Completion {
                label: procedure.name.to_string(),
                kind: CompletionKind::Procedure,
                detail: Some(document.signature(id)),
                snippet: if needs_arguments {
                    Some(snippets::call(&procedure.name, parameters))
                } else {
                    None
                },
            });
        }
    }

    /// Only the innermost local can end at a `delocal`.
    fn local_ended_by(&self, delocal: &SyntaxToken) -> Option<VariableId> {
        self.innermost_local(self.document.code_before(delocal.text_range().start())?.text_range().end())
    }

    fn innermost_local(&self, offset: TextSize) -> Option<VariableId> {
        let program = self.document.program();
        self.document.variables_at(offset).filter(|&id| program[id].kind == VariableKind::Local).last()
    }

    fn types(&mut self) {
        let types: Vec<SyntaxKind> = self.dialect().keywords().filter(|keyword| keyword.is_type()).collect();
        self.plain_keywords(&types);
        if self.dialect() != Dialect::Extended {
            return;
        }
        for name in ["bool", "char", "string"] {
            self.keyword(name, None);
        }
        let program = self.document.program();
        for structure in program.structs() {
            self.item(&structure.name, CompletionKind::Type, Some("struct".to_owned()));
        }
        for define in program.defines() {
            if let Meaning::Type(_) = define.meaning {
                self.item(&define.name, CompletionKind::Type, Some(program.source[define.range].to_owned()));
            }
        }
    }

    fn reserved_keywords(&mut self, table: &[(SyntaxKind, Option<&str>)]) {
        for &(keyword, snippet) in table {
            if self.dialect().keywords().any(|reserved| reserved == keyword) {
                self.keyword(keyword.text(), snippet);
            }
        }
    }

    fn plain_keywords(&mut self, keywords: &[SyntaxKind]) {
        for keyword in keywords {
            self.keyword(keyword.text(), None);
        }
    }

    fn clauses(&mut self, clauses: &[SyntaxKind]) {
        for clause in clauses {
            let label = clause.text().to_owned();
            self.items.push(Completion { label, kind: CompletionKind::Clause, detail: None, snippet: None });
        }
    }

    fn keyword(&mut self, label: &str, snippet: Option<&str>) {
        // Before existing code, the user is adding just the keyword, and the rest of a snippet would be in the way.
        let snippet = if self.precedes_code { None } else { snippet.map(str::to_owned) };
        self.items.push(Completion {
            label: label.to_owned(),
            kind: CompletionKind::Keyword,
            detail: None,
            snippet,
        });
    }

    fn name(&mut self, label: String, detail: Option<String>) {
        self.items.push(Completion { label, kind: CompletionKind::Variable, detail, snippet: None });
    }

    fn item(&mut self, label: &str, kind: CompletionKind, detail: Option<String>) {
        self.items.push(Completion { label: label.to_owned(), kind, detail, snippet: None });
    }

    fn dialect(&self) -> Dialect {
        self.document.program().dialect
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::with_cursor;

    const ADD: &str = "procedure add(int a, int b) a += b\n";

    fn items(marked: &str) -> Vec<Completion> {
        let (document, cursor) = with_cursor(marked);
        complete(&document, cursor).1
    }

    fn labels(marked: &str) -> String {
        items(marked).into_iter().map(|item| item.label).collect::<Vec<_>>().join(" ")
    }

    fn snippet(marked: &str, label: &str) -> Option<String> {
        items(marked).into_iter().find(|item| item.label == label).unwrap().snippet
    }

    #[test]
    fn a_statement_starts_with_a_variable_or_a_keyword_of_the_dialect() {
        assert_eq!(labels("n += 1\nif n then\n  to$0\nfi n"), "n else fi if from call uncall skip procedure");
        assert_eq!(
            labels("x\nprocedure main\n  $0"),
            "x if from call uncall skip error read write procedure"
        );
    }

    #[test]
    fn a_head_is_followed_by_its_clauses_and_a_place_by_an_operator() {
        assert_eq!(labels("if x $0"), "then else");
        assert_eq!(labels("procedure main()\n int x\n iterate int i = 0 $0"), "by to");
        assert_eq!(labels("x += 1\nx $0"), "+= -= ^= <=>");
    }

    #[test]
    fn an_operand_is_in_scope_fits_and_is_not_what_the_statement_changes() {
        assert_eq!(labels("count += 1\nx += co$0"), "count");
        assert_eq!(
            labels("procedure p(int a) local int t = a t += $0 delocal int t local int u"),
            "a size top empty true false nil"
        );
        assert_eq!(labels("procedure p(int a, stack s) push(a, $0"), "s");
        assert_eq!(labels("if x < 3 then skip fi $0"), "x < 3 x");
    }

    #[test]
    fn a_declaration_starts_with_a_type_and_a_delocal_with_the_open_local() {
        const TYPES: &str = "int i8 i16 i32 i64 u8 u16 u32 u64 stack bool char string";
        assert_eq!(labels("procedure p(int a, $0"), format!("{TYPES} ancilla constant"));
        assert_eq!(labels("procedure p(int a)\n local int t = a\n delocal $0"), format!("int t {TYPES}"));
        assert_eq!(labels("procedure p(int a)\n local int t = a\n delocal int $0"), "t");
    }

    #[test]
    fn a_call_gets_its_arguments_unless_it_has_them() {
        assert_eq!(labels(&format!("{ADD}procedure main() uncall $0")), "add");
        assert_eq!(
            snippet(&format!("{ADD}procedure main() call a$0"), "add").unwrap(),
            "add(${1:a}, ${2:b})"
        );
        assert_eq!(snippet(&format!("{ADD}procedure main() call a$0d(1, 2)"), "add"), None);
    }

    #[test]
    fn nothing_is_offered_in_a_comment_a_string_a_number_or_a_new_name() {
        for text in
            ["x += 1 // $0", "procedure main() print(\"a $0", "x += 1$0", "procedure p(int x) local int y$0"]
        {
            assert_eq!(labels(text), "", "{text}");
        }
    }

    #[test]
    fn nothing_is_offered_for_a_finished_keyword_or_a_further_global() {
        for text in
            ["from x = 0 loop$0", "if x then$0", "if x then\nskip\nelse$0", "skip$0", "x p$0\nprocedure main"]
        {
            assert_eq!(labels(text), "", "{text}");
        }
        assert_eq!(labels("from x = 0 loo$0"), "do loop");
    }

    #[test]
    fn a_keyword_before_existing_code_does_not_expand() {
        assert!(snippet("skip\ni$0 // Soon.", "if").is_some());
        assert_eq!(snippet("skip\ni$0 x > 0 then", "if"), None);
        assert_eq!(snippet("procedure p(int x, stack s)\npu$0(x, s)", "push"), None);
        assert!(snippet("procedure p(int a[])\na[si$0]", "size").is_some());
    }
}
