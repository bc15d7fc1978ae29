//! Turns the tree into actions, reporting what is wrong with names and types on the way.

mod calls;
mod declarations;
mod expressions;
mod iterate;
mod locals;
mod names;
mod output;
mod precedence;
mod statements;

use crate::label::{self, Outline};
use crate::program::{Spelling, Step};
use crate::*;
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Dialect, SyntaxKind, SyntaxToken, TextSize, Width};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

pub(crate) fn file(text: &str, parse: &Parse) -> (Program, Vec<Diagnostic>, Vec<Occurrence>) {
    let file = parse.file();
    let mut lowerer = Lowerer::new(text, parse.dialect, parse.ints);
    lowerer.declares_on_use = parse.dialect == Dialect::Core;
    for global in file.globals() {
        lowerer.global(&global, file.range());
    }

    let nodes: Vec<ast::Procedure> = file.procedures().collect();
    let main_body = file.main_body();
    let names_main = |node: &ast::Procedure| node.name().is_some_and(|name| name.text() == "main");
    let has_main_body =
        parse.dialect == Dialect::Core && (main_body.is_some() || !nodes.iter().any(names_main));
    if has_main_body {
        let range = main_body.as_ref().map_or(TextRange::default(), AstNode::range);
        lowerer.add_procedure("main", range, TextRange::empty(range.start()), Role::MainBody);
    }
    nodes.iter().for_each(|node| lowerer.header(node));

    let mut outlines = Vec::new();
    if has_main_body {
        outlines.push(lowerer.body(ProcedureId::new(0), main_body, None));
    }
    for node in &nodes {
        outlines.push(lowerer.body(ProcedureId::new(outlines.len()), node.body(), node.param_list()));
    }

    let Lowerer { variables, globals, procedures, steps, ancilla_copies, diagnostics, occurrences, .. } =
        lowerer;
    let mut program = Program {
        source: text.to_owned(),
        dialect: parse.dialect,
        ints: parse.ints,
        variables: variables.into_owned(),
        globals,
        procedures,
        steps,
        blocks: Vec::new(),
        edges: Vec::new(),
        contexts: Vec::new(),
        ancilla_copies,
    };
    label::label(&mut program, &outlines);
    (program, diagnostics, occurrences)
}

pub(crate) fn operand(program: &Program, text: &str, visible: &[VariableId]) -> Result<Operand, Diagnostic> {
    let expression = janus_syntax::parse_expression(text, program.dialect)?;
    let mut lowerer = Lowerer::new(text, program.dialect, program.ints);
    lowerer.variables = Cow::Borrowed(&program.variables);
    lowerer.names = visible.iter().map(|&id| (program[id].name.clone(), id)).collect();
    let operand = lowerer.operand(&expression, Access::Read, program.ints);
    lowerer.diagnostics.into_iter().find(Diagnostic::is_error).map_or(Ok(operand), Err)
}

struct Lowerer<'a> {
    source: &'a str,
    dialect: Dialect,
    ints: Width,
    variables: Cow<'a, [Variable]>,
    globals: Vec<Declaration>,
    procedures: Vec<Procedure>,
    steps: Vec<Step>,
    ancilla_copies: FxHashMap<VariableId, VariableId>,
    diagnostics: Vec<Diagnostic>,
    occurrences: Vec<Occurrence>,

    procedure_names: FxHashMap<Box<str>, ProcedureId>,
    /// The variables in scope.
    names: FxHashMap<Box<str>, VariableId>,
    declares_on_use: bool,
    owner: Option<ProcedureId>,
    innermost_local: Option<VariableId>,
    /// The values of `main`'s variables while its declarations are read; later sizes may use them.
    initial_values: FxHashMap<VariableId, Int>,
    /// The last procedure in which an error was kept.
    last_faulty: Option<ProcedureId>,
}

impl<'a> Lowerer<'a> {
    fn new(source: &'a str, dialect: Dialect, ints: Width) -> Self {
        Lowerer {
            source,
            dialect,
            ints,
            variables: Cow::Owned(Vec::new()),
            globals: Vec::new(),
            procedures: Vec::new(),
            steps: Vec::new(),
            ancilla_copies: FxHashMap::default(),
            diagnostics: Vec::new(),
            occurrences: Vec::new(),
            procedure_names: FxHashMap::default(),
            names: FxHashMap::default(),
            declares_on_use: false,
            owner: None,
            innermost_local: None,
            initial_values: FxHashMap::default(),
            last_faulty: None,
        }
    }

    /// Past the limit, keeps only each procedure's first error, which says that it cannot run.
    fn report(&mut self, diagnostic: Diagnostic) {
        let is_first =
            diagnostic.is_error() && std::mem::replace(&mut self.last_faulty, self.owner) != self.owner;
        let room = janus_syntax::limits::DIAGNOSTICS * if diagnostic.is_error() { 3 } else { 1 };
        if is_first || self.diagnostics.len() <= room {
            self.diagnostics.push(diagnostic);
        }
    }

    fn error(&mut self, code: Code, range: TextRange, message: impl Into<String>) {
        self.report(Diagnostic::new(code, range, message));
    }

    fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }

    /// A piece of the source for a message, shortened if it is long.
    fn quote(&self, range: TextRange) -> String {
        crate::checks::quote(self.source, range)
    }

    fn step(&mut self, action: Action, reversed: bool, range: TextRange, spelling: Spelling) -> u32 {
        self.steps.push(Step { action, reversed, range, spelling });
        self.steps.len() as u32 - 1
    }

    fn add_procedure(&mut self, name: &str, range: TextRange, name_range: TextRange, role: Role) {
        self.procedures.push(Procedure {
            name: name.into(),
            is_main_body: role == Role::MainBody,
            role,
            range,
            name_range,
            parameters: Vec::new(),
            has_errors: false,
            steps: 0..0,
            bodies: Vec::new(),
        });
    }

    /// Declares a procedure and its parameters, so that calls above it can be checked.
    fn header(&mut self, node: &ast::Procedure) {
        let id = ProcedureId::new(self.procedures.len());
        self.owner = Some(id);
        let name = node.name();
        let keyword = TextRange::at(node.range().start(), TextSize::of("procedure"));
        let name_range = name.as_ref().map_or(keyword, SyntaxToken::text_range);
        let text = name.as_ref().map_or("", SyntaxToken::text);
        let role =
            if self.dialect == Dialect::Extended && text == "main" { Role::Main } else { Role::Ordinary };
        self.add_procedure(text, node.range(), name_range, role);
        if let Some(name) = &name {
            self.define_procedure(name, id);
        }
        let Some(list) = node.param_list() else { return };
        if self.is_main(id) && list.params().next().is_some() {
            self.error(
                Code::InvalidMain,
                list.range(),
                "`main` takes no parameters; declare its variables in its body",
            );
        }
        let parameters =
            list.params().filter_map(|parameter| self.parameter(&parameter, node.range())).collect();
        self.procedures[id.index()].parameters = parameters;
    }

    fn is_main(&self, id: ProcedureId) -> bool {
        self.procedures[id.index()].role == Role::Main
    }

    fn body(
        &mut self,
        id: ProcedureId,
        block: Option<ast::Block>,
        parameters: Option<ast::ParamList>,
    ) -> Outline {
        self.owner = Some(id);
        let Procedure { range, name_range, .. } = self.procedures[id.index()];
        let first_step = self.steps.len();
        let start = self.step(Action::Skip, false, name_range, derived("start", "stop"));
        if self.dialect == Dialect::Extended {
            self.names.clear();
        }
        let (mut statements, mut epilogue) = self.enter_parameters(id, parameters);
        let mut nodes = block.iter().flat_map(ast::Block::statements).peekable();
        while let Some(ast::Stmt::Decl(node)) =
            nodes.next_if(|n| self.is_main(id) && matches!(n, ast::Stmt::Decl(_)))
        {
            epilogue.extend(node.declaration().and_then(|declaration| self.global(&declaration, range)));
        }
        self.initial_values.clear();
        statements.extend(self.sequence(&nodes.collect::<Vec<_>>(), block.as_ref()));
        statements.extend(epilogue.into_iter().rev());
        self.innermost_local = None;
        let stop = self.step(Action::Skip, false, TextRange::empty(range.end()), derived("stop", "start"));
        self.procedures[id.index()].steps = first_step..self.steps.len();
        Outline { start, statements, stop }
    }
}

fn derived(written: impl Into<String>, inverted: impl Into<String>) -> Spelling {
    Spelling::Derived(Box::new([written.into(), inverted.into()]))
}

/// The spelling of `local` (or `delocal`, if `closes`) before a declaration.
fn local_spelling(declaration: &str, closes: bool) -> Spelling {
    let keyword = if closes { SyntaxKind::DelocalKw } else { SyntaxKind::LocalKw };
    derived(
        format!("{} {declaration}", keyword.text()),
        format!("{} {declaration}", keyword.inverse().text()),
    )
}
