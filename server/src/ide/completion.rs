//! Completion. The code before the word being typed says what can stand there.

use super::*;
use janus_analysis::{Symbol, Type};
use janus_syntax::SyntaxKind::*;
use std::string::String;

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
    Keyword,
}

/// The statements of every dialect; each is offered where its keyword is reserved.
const STATEMENTS: &[(SyntaxKind, &str)] = &[
    (IfKw, "if ${1:test} then\n\t$0\nfi ${2:$1}"),
    (FromKw, "from ${1:i} = ${2:0} loop\n\t$0\n\t$1 += 1\nuntil $1 = ${3:n}"),
    (IterateKw, "iterate int ${1:i} = ${2:0} to ${3:n}\n\t$0\nend"),
    (LocalKw, "local int ${1:t} = ${2:0}\n$0\ndelocal int $1 = ${3:$2}"),
    (CallKw, ""),
    (UncallKw, ""),
    (SkipKw, ""),
    (AncillaKw, "ancilla int ${1:t} = ${0:0}"),
    (ConstantKw, "constant int ${1:c} = $0"),
    (PushKw, "push(${1:x}, ${2:s})"),
    (PopKw, "pop(${1:x}, ${2:s})"),
    (AssertKw, ""),
    (PrintKw, "print(\"$1\")"),
    (PrintfKw, "printf(\"${1:%d}\", ${2:x})"),
    (ShowKw, "show($1)"),
    (ErrorKw, ""),
    (ReadKw, ""),
    (WriteKw, ""),
];

const OPERANDS: &[(SyntaxKind, &str)] = &[
    (SizeKw, "size($1)"),
    (TopKw, "top($1)"),
    (EmptyKw, "empty($1)"),
    (TrueKw, ""),
    (FalseKw, ""),
    (NilKw, ""),
];

/// The word to replace, and what can replace it.
pub(crate) fn complete(document: &Document, offset: TextSize) -> (TextRange, Vec<Completion>) {
    let touched = document.token_before(offset);
    let word = touched.clone().filter(|token| token.kind() == Ident || token.kind().is_keyword());
    let word = TextRange::new(word.map_or(offset, |word| word.text_range().start()), offset);
    let is_inside = |token: &SyntaxToken| match token.kind() {
        Comment => {
            offset < token.text_range().end()
                || !token.text().ends_with("*/")
                || !token.text().starts_with("/*")
        }
        SyntaxKind::String => {
            offset < token.text_range().end() || token.text().len() < 2 || !token.text().ends_with('"')
        }
        kind => kind == Number,
    };
    let mut completer =
        Completer { document, word, previous: document.code_before(word.start()), items: Vec::new() };
    if !touched.as_ref().is_some_and(is_inside) {
        completer.by_context();
    }
    (word, completer.items)
}

struct Completer<'a> {
    document: &'a Document,
    word: TextRange,
    previous: Option<SyntaxToken>,
    items: Vec<Completion>,
}

impl Completer<'_> {
    fn by_context(&mut self) {
        let Some(previous) = self.previous.clone() else { return self.statement() };
        let in_node = |kind| previous.parent().is_some_and(|parent| parent.kind() == kind);
        let same_line = self.document.line_number(previous.text_range().end())
            == self.document.line_number(self.word.start());
        match previous.kind() {
            CallKw | UncallKw => self.procedures(),
            ProcedureKw | ErrorKw => {}
            LParen | Comma if in_node(ParamList) => self.types(true),
            DelocalKw => self.open_local(true),
            Comma if in_node(LocalStmt) => self.types(false),
            LocalKw | AncillaKw | ConstantKw | IterateKw => self.types(false),
            kind if kind.is_type() => {
                if self
                    .document
                    .code_before(previous.text_range().start())
                    .is_some_and(|before| before.kind() == DelocalKw)
                {
                    self.open_local(false);
                }
            }
            Swap | ReadKw => self.variables(None),
            Ident | RBracket
                if same_line
                    && previous.parent_ancestors().nth(1).is_some_and(|node| node.kind() == Error) =>
            {
                self.updates()
            }
            RParen | RBracket | RBrace | Ident | Number | TrueKw | FalseKw | NilKw
                if same_line && self.after_condition(&previous) => {}
            RParen
            | RBracket
            | RBrace
            | Ident
            | Number
            | TrueKw
            | FalseKw
            | NilKw
            | SyntaxKind::String
            | Unknown
            | Semicolon => self.statement(),
            ThenKw | ElseKw | DoKw | LoopKw | SkipKw | EndKw => self.statement(),
            _ => {
                let test = previous
                    .parent()
                    .and_then(ast::IfStmt::cast)
                    .filter(|_| previous.kind() == FiKw)
                    .and_then(|owner| owner.parts().opening);
                test.inspect(|test| {
                    self.push(
                        &self.document.text()[test.range()],
                        CompletionKind::Variable,
                        Some("the test".to_owned()),
                        None,
                    )
                });
                self.variables(self.subject());
                if !self.wants_stack() {
                    self.keywords(OPERANDS);
                }
            }
        }
    }

    fn push(
        &mut self,
        label: impl Into<String>,
        kind: CompletionKind,
        detail: Option<String>,
        snippet: Option<String>,
    ) {
        self.items.push(Completion { label: label.into(), kind, detail, snippet });
    }

    fn keyword(&mut self, keyword: SyntaxKind, snippet: &str) {
        self.push(
            keyword.text(),
            CompletionKind::Keyword,
            None,
            Some(snippet.to_owned()).filter(|snippet| !snippet.is_empty()),
        );
    }

    fn keywords(&mut self, table: &[(SyntaxKind, &str)]) {
        let dialect = self.document.program().dialect;
        for &(keyword, snippet) in
            table.iter().filter(|(keyword, _)| dialect.keywords().any(|own| own == *keyword))
        {
            self.keyword(keyword, snippet);
        }
    }

    fn updates(&mut self) {
        let extended: &[SyntaxKind] =
            if self.document.program().dialect == Dialect::Extended { &[StarEq, SlashEq] } else { &[] };
        [PlusEq, MinusEq, CaretEq, Swap]
            .iter()
            .chain(extended)
            .for_each(|&operator| self.keyword(operator, ""));
    }

    /// In `top(`, `empty(`, and the second argument of `push` and `pop`.
    fn wants_stack(&self) -> bool {
        let Some((kind, parent)) =
            self.previous.as_ref().and_then(|previous| Some((previous.kind(), previous.parent()?)))
        else {
            return false;
        };
        ast::QueryExpr::cast(parent.clone()).is_some_and(|query| query.keyword() != SizeKw)
            || kind == Comma && parent.parent().is_some_and(|statement| statement.kind() == StackStmt)
    }

    /// The integer that the statement changes or declares, which its expression cannot name.
    fn subject(&self) -> Option<VariableId> {
        let owner = self
            .previous
            .as_ref()?
            .parent_ancestors()
            .find(|node| matches!(node.kind(), UpdateStmt | Decl | IterateStmt | Block))?;
        let name = owner
            .descendants_with_tokens()
            .find(|element| element.kind() == Ident)
            .filter(|_| owner.kind() != Block)?;
        let Symbol::Variable(id) = self.document.occurrence_at(name.text_range().start())?.symbol else {
            return None;
        };
        (owner.kind() != UpdateStmt || matches!(self.document.program()[id].ty, Type::Int(_))).then_some(id)
    }

    fn anchor(&self) -> TextSize {
        self.previous.as_ref().map_or(0.into(), |previous| previous.text_range().end())
    }

    fn variables(&mut self, excluded: Option<VariableId>) {
        let (document, program, wants_stack) = (self.document, self.document.program(), self.wants_stack());
        // In core, the word being typed has just declared itself.
        let is_new = program.dialect == Dialect::Core
            && navigation::occurrences(document, self.word.start()).count() == 1;
        let typed = document
            .occurrence_at(self.word.start())
            .filter(|_| is_new && !self.word.is_empty())
            .map(|name| name.symbol);
        let fits = |&id: &VariableId| {
            Some(id) != excluded
                && typed != Some(Symbol::Variable(id))
                && (!wants_stack || program[id].ty == Type::Stack)
        };
        for id in document.variables_at(self.anchor()).filter(fits) {
            self.push(&*program[id].name, CompletionKind::Variable, Some(program.signature(id)), None);
        }
    }

    fn procedures(&mut self) {
        let (document, program) = (self.document, self.document.program());
        let is_extended = program.dialect == Dialect::Extended;
        let rest = document.text()[usize::from(self.word.end())..]
            .trim_start_matches(|c: char| c.is_alphanumeric() || "_'".contains(c));
        for id in program.procedures() {
            let procedure = &program[id];
            if procedure.name.is_empty()
                || procedure.is_main_body
                || is_extended && *procedure.name == *"main"
            {
                continue;
            }
            let stops: Vec<String> = (1..)
                .zip(&procedure.parameters)
                .map(|(stop, &id)| format!("${{{stop}:{}}}", program[id].name))
                .collect();
            let snippet = (is_extended && !rest.starts_with('('))
                .then(|| format!("{}({})", procedure.name, stops.join(", ")));
            self.push(&*procedure.name, CompletionKind::Procedure, Some(document.signature(id)), snippet);
        }
    }

    fn types(&mut self, with_qualifiers: bool) {
        let wanted = |keyword: &SyntaxKind| {
            keyword.is_type() || with_qualifiers && matches!(keyword, AncillaKw | ConstantKw)
        };
        self.document
            .program()
            .dialect
            .keywords()
            .filter(wanted)
            .for_each(|keyword| self.keyword(keyword, ""));
    }

    fn innermost_local(&self, anchor: TextSize) -> Option<VariableId> {
        self.document
            .variables_at(anchor)
            .filter(|&id| self.document.program()[id].kind == VariableKind::Local)
            .last()
    }

    /// Only the innermost local can end here.
    fn open_local(&mut self, with_type: bool) {
        let program = self.document.program();
        let keyword = std::iter::successors(self.previous.clone(), |token| {
            self.document.code_before(token.text_range().start())
        });
        let anchor = keyword
            .skip_while(|token| token.kind() != DelocalKw)
            .nth(1)
            .map_or(0.into(), |code| code.text_range().end());
        if let Some(id) = self.innermost_local(anchor) {
            let label = if with_type { program.signature(id) } else { program[id].name.to_string() };
            self.push(label, CompletionKind::Variable, None, None);
        }
        if with_type {
            self.types(false);
        }
    }

    /// Offers what follows the head of an `if`, a `from` or an `iterate`, if `previous` ends one.
    fn after_condition(&mut self, previous: &SyntaxToken) -> bool {
        let owner = previous
            .parent_ancestors()
            .find(|node| ast::Stmt::cast(node.clone()).is_some() || node.kind() == Block);
        let Some(owner) = owner else { return false };
        let is_before = |kind| {
            owner
                .children_with_tokens()
                .any(|child| child.kind() == kind && child.text_range().end() <= self.word.start())
        };
        let next: &[SyntaxKind] = match owner.kind() {
            IfStmt if !is_before(FiKw) => &[ThenKw, ElseKw],
            LoopStmt if !is_before(UntilKw) => &[DoKw, LoopKw],
            IterateStmt if is_before(ByKw) && !is_before(ToKw) => &[ToKw],
            IterateStmt if !is_before(ToKw) => &[ByKw, ToKw],
            _ => &[],
        };
        next.iter().for_each(|&keyword| self.keyword(keyword, ""));
        !next.is_empty()
    }

    fn statement(&mut self) {
        let (program, anchor) = (self.document.program(), self.anchor());
        let procedure = self.previous.as_ref().and(program.procedure_at(anchor));
        if procedure.is_some() || program.dialect == Dialect::Core {
            self.variables(None);
            self.clauses();
            self.keywords(STATEMENTS);
            if let Some(local) = self.innermost_local(anchor) {
                let closing = format!("delocal {} = ${{0:0}}", program.signature(local));
                self.keyword(
                    DelocalKw,
                    if matches!(program[local].ty, Type::Int(_)) { &closing } else { "" },
                );
            }
        }
        let is_declaration = |statement: ast::Stmt| {
            matches!(statement, ast::Stmt::Decl(_)) || statement.range().start() >= anchor
        };
        let main = procedure
            .filter(|&id| *program[id].name == *"main")
            .and_then(|id| self.document.procedure_node(id));
        if main.is_some_and(|main| main.body().iter().flat_map(ast::Block::statements).all(is_declaration)) {
            self.types(false);
        }
        if self.previous.is_none() {
            self.push(
                "procedure main()",
                CompletionKind::Keyword,
                None,
                Some("procedure main()\n\tint ${1:x}\n\t$0".to_owned()),
            );
        }
        let parameters = if program.dialect == Dialect::Extended { "($2)" } else { "" };
        self.keyword(ProcedureKw, &format!("procedure ${{1:name}}{parameters}\n\t$0"));
    }

    /// What continues or closes the innermost statement that is open here.
    fn clauses(&mut self) {
        let start = self.word.start();
        for node in self.previous.iter().flat_map(SyntaxToken::parent_ancestors).collect::<Vec<_>>() {
            let clauses: &[SyntaxKind] = match node.kind() {
                IfStmt => &[ThenKw, ElseKw, FiKw],
                LoopStmt => &[DoKw, LoopKw, UntilKw],
                IterateStmt => &[EndKw],
                _ => continue,
            };
            let passed = node.children_with_tokens().filter(|child| child.text_range().end() <= start);
            let next = passed
                .filter_map(|child| clauses.iter().position(|&clause| clause == child.kind()))
                .last()
                .map_or(0, |last| last + 1);
            if next < clauses.len() {
                return clauses[next..].iter().for_each(|&clause| self.keyword(clause, ""));
            }
        }
    }
}
